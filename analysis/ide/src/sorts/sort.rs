//! A sort is shared and carries a fingerprint, so one that is doubled many times stays small and compares at once.

use std::fmt;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use kernel::AtomSort;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use smol_str::SmolStr;

use crate::db::Item;
use crate::deep;

#[derive(Clone)]
pub(crate) struct Sort(Arc<Node>);

struct Node {
    head: Head,
    arguments: SmallVec<[Sort; 2]>,
    /// Sorts with equal fingerprints are taken to be equal: 128 bits do not collide by chance.
    fingerprint: u128,
    has_parameter: bool,
    has_variable: bool,
    has_error: bool,
    names_atom_sort: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Head {
    /// Stands in after a mistake, and agrees with every sort.
    Error,
    Bool,
    Int,
    String,
    /// `Atom`, or the sort that an item declares.
    Atom(Option<(Item, SmolStr)>),
    Data(Item, SmolStr),
    List,
    Option,
    Tuple,
    /// The arguments are the binder's sort and the body's.
    Abstraction,
    Parameter(u32, SmolStr),
    /// Not yet inferred.
    Variable(u32),
}

thread_local! {
    static COMMON: [Sort; 5] =
        [Head::Error, Head::Bool, Head::Int, Head::String, Head::Atom(None)].map(|head| Sort::new(head, []));
}

impl Sort {
    pub(crate) fn new(head: Head, arguments: impl IntoIterator<Item = Sort>) -> Sort {
        let arguments: SmallVec<[Sort; 2]> = arguments.into_iter().collect();
        let mut hasher = DefaultHasher::new();
        (&head, &arguments).hash(&mut hasher);
        let low = hasher.finish();
        hasher.write_u8(0);
        let any = |holds: fn(&Node) -> bool| arguments.iter().any(|argument| holds(&argument.0));
        Sort(Arc::new(Node {
            fingerprint: u128::from(hasher.finish()) << 64 | u128::from(low),
            has_parameter: matches!(head, Head::Parameter(..)) || any(|node| node.has_parameter),
            has_variable: matches!(head, Head::Variable(_)) || any(|node| node.has_variable),
            has_error: head == Head::Error || any(|node| node.has_error),
            names_atom_sort: matches!(head, Head::Atom(Some(_)))
                || any(|node| node.names_atom_sort),
            head,
            arguments,
        }))
    }

    pub(crate) fn error() -> Sort {
        COMMON.with(|common| common[0].clone())
    }

    pub(crate) fn bool() -> Sort {
        COMMON.with(|common| common[1].clone())
    }

    pub(crate) fn int() -> Sort {
        COMMON.with(|common| common[2].clone())
    }

    pub(crate) fn string() -> Sort {
        COMMON.with(|common| common[3].clone())
    }

    pub(crate) fn atom() -> Sort {
        COMMON.with(|common| common[4].clone())
    }

    pub(crate) fn head(&self) -> &Head {
        &self.0.head
    }

    pub(crate) fn arguments(&self) -> &[Sort] {
        &self.0.arguments
    }

    pub(crate) fn has_variable(&self) -> bool {
        self.0.has_variable
    }

    pub(crate) fn has_parameter(&self) -> bool {
        self.0.has_parameter
    }

    pub(crate) fn has_error(&self) -> bool {
        self.0.has_error
    }

    /// Whether this names a declared atom sort. Inference never guesses one, so moved text must state such a sort.
    pub(crate) fn names_atom_sort(&self) -> bool {
        self.0.names_atom_sort
    }

    pub(crate) fn as_atom_sort(&self) -> Option<AtomSort> {
        match self.head() {
            Head::Atom(declared) => Some(AtomSort::new(
                declared.as_ref().map_or(0, |(item, _)| item.number()),
            )),
            _ => None,
        }
    }

    /// This sort with `arguments` for its parameters.
    pub(crate) fn instantiate(&self, arguments: &[Sort]) -> Sort {
        fn go(sort: &Sort, arguments: &[Sort], known: &mut FxHashMap<Sort, Sort>) -> Sort {
            match sort.head() {
                _ if !sort.has_parameter() => sort.clone(),
                Head::Parameter(index, _) => arguments
                    .get(*index as usize)
                    .cloned()
                    .unwrap_or_else(Sort::error),
                head => known.get(sort).cloned().unwrap_or_else(|| {
                    let new = deep(|| {
                        Sort::new(
                            head.clone(),
                            sort.arguments().iter().map(|it| go(it, arguments, known)),
                        )
                    });
                    known.insert(sort.clone(), new.clone());
                    new
                }),
            }
        }
        go(self, arguments, &mut FxHashMap::default())
    }

    fn write(&self, text: &mut String) {
        const LONGEST: usize = 300;
        let (open, separator, close) = match self.head() {
            _ if text.len() > LONGEST => return text.push('…'),
            Head::Tuple => ("(", ", ", ")"),
            Head::Abstraction => ("", ". ", ""),
            head => {
                text.push_str(head.name());
                ("<", ", ", ">")
            }
        };
        for (index, argument) in self.arguments().iter().enumerate().take(LONGEST) {
            text.push_str(if index == 0 { open } else { separator });
            argument.write(text);
        }
        text.push_str(if self.arguments().is_empty() {
            ""
        } else {
            close
        });
    }
}

impl Head {
    pub(crate) fn name(&self) -> &str {
        match self {
            Head::Atom(Some((_, name))) | Head::Data(_, name) | Head::Parameter(_, name) => name,
            Head::Atom(None) => "Atom",
            Head::Bool => "Bool",
            Head::Int => "Int",
            Head::String => "String",
            Head::List => "List",
            Head::Option => "Option",
            Head::Error | Head::Variable(_) | Head::Tuple | Head::Abstraction => "_",
        }
    }

    /// The item that declares this sort.
    pub(crate) fn item(&self) -> Option<Item> {
        if let Head::Atom(Some((item, _))) | Head::Data(item, _) = self {
            Some(*item)
        } else {
            None
        }
    }
}

impl PartialEq for Sort {
    fn eq(&self, other: &Sort) -> bool {
        self.0.fingerprint == other.0.fingerprint
    }
}

impl Eq for Sort {}

impl Hash for Sort {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.fingerprint.hash(state);
    }
}

impl fmt::Display for Sort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        self.write(&mut text);
        f.write_str(&text)
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        if !self.arguments.is_empty() {
            deep(|| self.arguments.clear());
        }
    }
}

//! Sorts. Each is shared and carries a fingerprint, so one that is doubled many times stays small
//! and compares at once.

use std::fmt;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use smol_str::SmolStr;
use syntax::deep;

use crate::item::{AtomSort, Item};

/// A head, applied to sorts. Aliases have been replaced by what they mean.
#[derive(Clone)]
pub struct Sort(Arc<Node>);

/// The outermost part of a sort.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Head {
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
    /// `List<A>. S`. The arguments are `A` and `S`.
    ListAbstraction,
    /// The arguments are the sorts of the parameters, and last that of the result. No variable is
    /// ever solved by such a sort.
    Function,
    Parameter(u32, SmolStr),
    /// Not yet inferred.
    Variable(u32),
}

/// A sort, with what is often asked about all of its parts.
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

/// A sort is cut short after about this many bytes of text.
const LONGEST_TEXT: usize = 300;

// One of each for a thread, so that threads do not contend for their reference counts.
thread_local! {
    static ERROR: Sort = Sort::new(Head::Error, []);
    static BOOL: Sort = Sort::new(Head::Bool, []);
    static INT: Sort = Sort::new(Head::Int, []);
    static STRING: Sort = Sort::new(Head::String, []);
    static ATOM: Sort = Sort::new(Head::Atom(None), []);
}

impl Sort {
    pub fn new(head: Head, arguments: impl IntoIterator<Item = Sort>) -> Sort {
        let arguments: SmallVec<[Sort; 2]> = arguments.into_iter().collect();
        let mut node = Node {
            fingerprint: fingerprint(&head, &arguments),
            has_parameter: matches!(head, Head::Parameter(..)),
            has_variable: matches!(head, Head::Variable(_)),
            has_error: head == Head::Error,
            names_atom_sort: matches!(head, Head::Atom(Some(_))),
            head,
            arguments,
        };

        for Sort(argument) in &node.arguments {
            node.has_parameter |= argument.has_parameter;
            node.has_variable |= argument.has_variable;
            node.has_error |= argument.has_error;
            node.names_atom_sort |= argument.names_atom_sort;
        }
        Sort(Arc::new(node))
    }

    pub fn error() -> Sort {
        ERROR.with(Sort::clone)
    }

    pub fn bool() -> Sort {
        BOOL.with(Sort::clone)
    }

    pub fn int() -> Sort {
        INT.with(Sort::clone)
    }

    pub fn string() -> Sort {
        STRING.with(Sort::clone)
    }

    pub fn atom() -> Sort {
        ATOM.with(Sort::clone)
    }

    pub fn list(element: Sort) -> Sort {
        Sort::new(Head::List, [element])
    }

    pub fn function(parameters: impl IntoIterator<Item = Sort>, result: Sort) -> Sort {
        Sort::new(Head::Function, parameters.into_iter().chain([result]))
    }

    pub fn parameter(index: u32, name: impl Into<SmolStr>) -> Sort {
        Sort::new(Head::Parameter(index, name.into()), [])
    }

    pub fn head(&self) -> &Head {
        &self.0.head
    }

    pub fn arguments(&self) -> &[Sort] {
        &self.0.arguments
    }

    pub fn has_variable(&self) -> bool {
        self.0.has_variable
    }

    pub fn has_parameter(&self) -> bool {
        self.0.has_parameter
    }

    pub fn has_error(&self) -> bool {
        self.0.has_error
    }

    pub fn is_variable(&self) -> bool {
        matches!(self.head(), Head::Variable(_))
    }

    /// Whether nothing is known of it.
    pub fn is_open(&self) -> bool {
        matches!(
            self.head(),
            Head::Parameter(..) | Head::Variable(_) | Head::Error
        )
    }

    /// Whether all of it is known.
    pub fn is_ground(&self) -> bool {
        !(self.has_variable() || self.has_parameter() || self.has_error())
    }

    /// Whether this names a declared atom sort. Inference never guesses one, so moved text must
    /// state such a sort.
    pub fn names_atom_sort(&self) -> bool {
        self.0.names_atom_sort
    }

    pub fn as_atom_sort(&self) -> Option<AtomSort> {
        match self.head() {
            Head::Atom(Some((item, _))) => Some(AtomSort::Declared(*item)),
            Head::Atom(None) => Some(AtomSort::Builtin),
            _ => None,
        }
    }

    /// The sorts of the parameters and of the result, if this is the sort of a function.
    pub fn as_function(&self) -> Option<(&[Sort], &Sort)> {
        match (self.head(), self.arguments()) {
            (Head::Function, [parameters @ .., result]) => Some((parameters, result)),
            _ => None,
        }
    }

    /// The sort of the elements of a list. Any other sort is its own.
    pub fn element_or_self(&self) -> &Sort {
        match (self.head(), self.arguments()) {
            (Head::List, [element]) => element,
            _ => self,
        }
    }

    /// The atom sort, if this is that of one atom or of a list of atoms.
    pub fn atom_sort_of_one_or_list(&self) -> Option<AtomSort> {
        self.element_or_self().as_atom_sort()
    }

    /// This sort with `arguments` for its parameters.
    pub fn instantiate(&self, arguments: &[Sort]) -> Sort {
        self.instantiate_once(arguments, &mut FxHashMap::default())
    }

    /// `known` holds the parts that are done, since a part may be shared many times.
    fn instantiate_once(&self, arguments: &[Sort], known: &mut FxHashMap<Sort, Sort>) -> Sort {
        if !self.has_parameter() {
            return self.clone();
        }
        if let Head::Parameter(index, _) = *self.head() {
            let argument = arguments.get(index as usize);
            return argument.cloned().unwrap_or_else(Sort::error);
        }
        if let Some(instance) = known.get(self) {
            return instance.clone();
        }

        let instance = deep(|| {
            let parts = self.arguments().iter();
            let parts = parts.map(|part| part.instantiate_once(arguments, known));
            Sort::new(self.head().clone(), parts)
        });
        known.insert(self.clone(), instance.clone());
        instance
    }

    fn write(&self, text: &mut String) {
        if text.len() > LONGEST_TEXT {
            text.push('…');
            return;
        }
        if let Some((parameters, result)) = self.as_function() {
            write_all(parameters, ["fun(", ", ", "): "], text);
            return result.write(text);
        }
        match self.head() {
            Head::Tuple => self.write_arguments("(", ", ", ")", text),
            Head::Abstraction => self.write_arguments("", ". ", "", text),
            Head::ListAbstraction => self.write_arguments("List<", ">. ", "", text),
            head => {
                text.push_str(head.name());
                self.write_arguments("<", ", ", ">", text);
            }
        }
    }

    fn write_arguments(&self, open: &str, separator: &str, close: &str, text: &mut String) {
        write_all(self.arguments(), [open, separator, close], text);
    }
}

fn write_all(sorts: &[Sort], [open, separator, close]: [&str; 3], text: &mut String) {
    if sorts.is_empty() {
        return;
    }
    for (index, sort) in sorts.iter().enumerate().take(LONGEST_TEXT) {
        text.push_str(if index == 0 { open } else { separator });
        sort.write(text);
    }
    text.push_str(close);
}

fn fingerprint(head: &Head, arguments: &[Sort]) -> u128 {
    let mut hasher = DefaultHasher::new();
    head.hash(&mut hasher);
    arguments.hash(&mut hasher);
    let low = hasher.finish();

    hasher.write_u8(0);
    let high = hasher.finish();
    (u128::from(high) << 64) | u128::from(low)
}

impl Head {
    pub fn name(&self) -> &str {
        match self {
            Head::Atom(Some((_, name))) | Head::Data(_, name) | Head::Parameter(_, name) => name,
            Head::Atom(None) => "Atom",
            Head::Bool => "Bool",
            Head::Int => "Int",
            Head::String => "String",
            Head::List => "List",
            Head::Option => "Option",
            Head::Error
            | Head::Variable(_)
            | Head::Tuple
            | Head::Abstraction
            | Head::ListAbstraction
            | Head::Function => "_",
        }
    }

    /// The head of `bound. _`, where `bound` is a sort of atoms or of lists of them.
    pub fn of_abstraction(bound: &Sort) -> Head {
        match bound.head() {
            Head::List => Head::ListAbstraction,
            _ => Head::Abstraction,
        }
    }

    /// Whether its first argument is a sort of atoms that are bound in its second.
    pub fn binds(&self) -> bool {
        matches!(self, Head::Abstraction | Head::ListAbstraction)
    }

    /// The item that declares this sort.
    pub fn item(&self) -> Option<Item> {
        match self {
            Head::Atom(Some((item, _))) | Head::Data(item, _) => Some(*item),
            _ => None,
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

impl fmt::Debug for Sort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        if !self.arguments.is_empty() {
            deep(|| self.arguments.clear());
        }
    }
}

//! Plain values, read from printed text. They share no code with the product.
//!
//! Bound atoms are de Bruijn indices, so `==` is α-equivalence and substitution cannot capture.

use std::collections::BTreeSet;
use std::iter::Peekable;
use std::str::SplitWhitespace;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Plain {
    Free(String),
    Bound(usize),
    /// A constructor, an unknown or a judgement. A list has the head `[`, and a tuple `tuple`.
    Node(String, Vec<Plain>),
    Abstraction(Box<Plain>),
}

pub(super) fn node(head: &str, parts: &[&Plain]) -> Plain {
    Plain::Node(head.to_owned(), parts.iter().copied().cloned().collect())
}

impl Plain {
    pub(super) fn read(text: &str) -> Plain {
        let mut spaced = text.replace(',', " ");
        for sign in ["(", ")", "[", "]", "."] {
            spaced = spaced.replace(sign, &format!(" {sign} "));
        }
        // A bracket after a name gives it arguments, and one after a space starts a tuple.
        let spaced = spaced.replace("  ( ", " tuple ( ");
        let mut words = spaced.split_whitespace().peekable();
        let value = read_value(&mut words);
        assert_eq!(words.next(), None, "in {text}");
        value
    }

    /// The head and the parts. An atom or an abstraction has neither.
    pub(super) fn view(&self) -> (&str, &[Plain]) {
        match self {
            Plain::Node(head, parts) => (head, parts),
            _ => ("", &[]),
        }
    }

    pub(super) fn free_atoms(&self) -> BTreeSet<Plain> {
        match self {
            Plain::Free(_) => BTreeSet::from([self.clone()]),
            Plain::Bound(_) => BTreeSet::new(),
            Plain::Node(_, parts) => parts.iter().flat_map(Plain::free_atoms).collect(),
            Plain::Abstraction(body) => body.free_atoms(),
        }
    }

    /// An atom that is not free here.
    pub(super) fn fresh_atom(&self) -> Plain {
        let used = self.free_atoms();
        let mut atoms = (0..).map(|n| Plain::Free(format!("fresh{n}")));
        atoms.find(|it| !used.contains(it)).unwrap()
    }

    /// The abstraction of `atom`.
    pub(super) fn close(&self, atom: &Plain) -> Plain {
        let body = self.replace(0, &|part, depth| {
            (part == atom).then_some(Plain::Bound(depth))
        });
        Plain::Abstraction(Box::new(body))
    }

    /// The body of this abstraction, at `atom`.
    pub(super) fn open(&self, atom: &Plain) -> Plain {
        let Plain::Abstraction(body) = self else {
            panic!("{self:?} is no abstraction");
        };
        body.replace(0, &|part, depth| {
            (*part == Plain::Bound(depth)).then(|| atom.clone())
        })
    }

    /// The body of this abstraction, with `term` for its variable.
    pub(super) fn instantiate(&self, term: &Plain) -> Plain {
        let atom = self.fresh_atom();
        let variable = node("Var", &[&atom]);
        self.open(&atom)
            .replace(0, &|part, _| (*part == variable).then(|| term.clone()))
    }

    /// `new` is told how many binders are around each part.
    fn replace(&self, depth: usize, new: &dyn Fn(&Plain, usize) -> Option<Plain>) -> Plain {
        new(self, depth).unwrap_or_else(|| match self {
            Plain::Free(_) | Plain::Bound(_) => self.clone(),
            Plain::Node(head, parts) => {
                let parts = parts.iter().map(|it| it.replace(depth, new));
                Plain::Node(head.clone(), parts.collect())
            }
            Plain::Abstraction(body) => Plain::Abstraction(Box::new(body.replace(depth + 1, new))),
        })
    }
}

type Words<'a> = Peekable<SplitWhitespace<'a>>;

fn read_value(words: &mut Words<'_>) -> Plain {
    let word = words.next().unwrap().to_owned();
    if word == "[" {
        return Plain::Node(word, read_until("]", words));
    }
    if words.next_if_eq(&"(").is_some() {
        return Plain::Node(word, read_until(")", words));
    }
    if words.next_if_eq(&".").is_some() {
        return read_value(words).close(&Plain::Free(word));
    }
    if word.starts_with(char::is_lowercase) {
        return Plain::Free(word);
    }
    Plain::Node(word, Vec::new())
}

fn read_until(closer: &str, words: &mut Words<'_>) -> Vec<Plain> {
    let mut parts = Vec::new();
    while words.next_if_eq(&closer).is_none() {
        parts.push(read_value(words));
    }
    parts
}

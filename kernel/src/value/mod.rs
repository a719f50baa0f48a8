//! Values: how they are built and taken apart.

mod memo;
mod node;

use std::sync::Arc;

use crate::atom_set::AtomSet;
use crate::{Atom, Binders, Name};

pub(crate) use memo::Memo;
pub(crate) use node::{Children, Head, Node, is_worth_remembering};

/// An immutable tree that may bind atoms. Cloning shares it. `==` and `Hash` are α-equivalence.
#[derive(Clone)]
pub struct Value(pub(crate) Repr);

/// A constructor of a data sort.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Constructor {
    name: Name,
    sort: u32,
}

impl Constructor {
    /// `sort` is any number that tells apart the constructors that are spelled alike.
    pub fn new(name: impl Into<Name>, sort: u32) -> Constructor {
        Constructor {
            name: name.into(),
            sort,
        }
    }

    /// How this constructor is spelled.
    pub fn name(self) -> Name {
        self.name
    }
}

/// The outermost form of a value.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum View<'a> {
    /// An atom.
    Atom(Atom),
    /// An integer.
    Int(i64),
    /// A truth value.
    Bool(bool),
    /// A string.
    String(&'a str),
    /// A tuple and its parts.
    Tuple(&'a [Value]),
    /// The empty list.
    Nil,
    /// A list's first element, and the rest.
    Cons(&'a Value, &'a Value),
    /// A constructor and its fields.
    Construct(Constructor, &'a [Value]),
    /// An abstraction, with the binder that it happens to carry: an α-equivalent value may show
    /// another.
    Abstraction(Atom, &'a Value),
    /// An abstraction of a list of atoms.
    ListAbstraction(Binders<'a>),
}

/// How a value is stored: in place if it fits, or else in a shared node.
#[derive(Clone)]
pub(crate) enum Repr {
    Atom(Atom),
    Int(i64),
    Bool(bool),
    Node(Arc<Node>),
}

impl Value {
    /// `constructor(fields..)`
    pub fn construct(constructor: Constructor, fields: impl IntoIterator<Item = Value>) -> Value {
        Value::node(Head::Construct(constructor), fields.into_iter().collect())
    }

    /// `(parts..)`
    pub fn tuple(parts: impl IntoIterator<Item = Value>) -> Value {
        Value::node(Head::Tuple, parts.into_iter().collect())
    }

    /// `[elements..]`
    pub fn list(elements: impl IntoIterator<Item = Value, IntoIter: DoubleEndedIterator>) -> Value {
        let nil = Value::node(Head::Nil, Children::new());
        elements
            .into_iter()
            .rfold(nil, |rest, first| Value::cons(first, rest))
    }

    /// `first :: rest`
    pub fn cons(first: Value, rest: Value) -> Value {
        Value::node(Head::Cons, Children::from_buf([first, rest]))
    }

    /// `binder. body`, which takes `binder` out of the support of `body`.
    pub fn abstraction(binder: Atom, body: Value) -> Value {
        Value::node(Head::Abstraction, Children::from_buf([binder.into(), body]))
    }

    /// A leaf that prints as `text`, with no quotes.
    pub(crate) fn verbatim(text: String) -> Value {
        Value::node(Head::Verbatim(Arc::new(text)), Children::new())
    }

    pub(crate) fn node(head: Head, children: Children) -> Value {
        Value(Repr::Node(Arc::new(Node::new(head, children))))
    }

    /// The outermost form of this value.
    #[inline]
    pub fn view(&self) -> View<'_> {
        let node = match &self.0 {
            Repr::Atom(atom) => return View::Atom(*atom),
            Repr::Int(number) => return View::Int(*number),
            Repr::Bool(truth) => return View::Bool(*truth),
            Repr::Node(node) => node,
        };

        match (&node.head, &node.children[..]) {
            (Head::Construct(constructor), fields) => View::Construct(*constructor, fields),
            (Head::Abstraction, [Value(Repr::Atom(binder)), body]) => {
                View::Abstraction(*binder, body)
            }
            (Head::Cons, [first, rest]) => View::Cons(first, rest),
            (Head::Tuple, parts) => View::Tuple(parts),
            (Head::String(text) | Head::Verbatim(text), _) => View::String(text),
            (Head::Binders(count), [nested]) => View::ListAbstraction(Binders::new(*count, nested)),
            // But for the empty list, these always have the children above.
            (Head::Nil | Head::Abstraction | Head::Cons | Head::Binders(_), _) => View::Nil,
        }
    }

    /// The atom that this value is, if it is one.
    #[inline]
    pub fn as_atom(&self) -> Option<Atom> {
        if let Repr::Atom(atom) = self.0 {
            Some(atom)
        } else {
            None
        }
    }

    /// The elements of this list. Any other value has none.
    pub fn elements(&self) -> impl Iterator<Item = &Value> {
        let mut list = self;
        std::iter::from_fn(move || {
            let View::Cons(first, rest) = list.view() else {
                return None;
            };
            list = rest;
            Some(first)
        })
    }

    #[inline]
    pub(crate) fn as_node(&self) -> Option<&Arc<Node>> {
        if let Repr::Node(node) = &self.0 {
            Some(node)
        } else {
            None
        }
    }

    #[inline]
    pub(crate) fn as_abstraction(&self) -> Option<(Atom, &Value)> {
        if let View::Abstraction(binder, body) = self.view() {
            Some((binder, body))
        } else {
            None
        }
    }

    /// The free atoms, as a set.
    pub(crate) fn support_set(&self) -> AtomSet {
        match &self.0 {
            Repr::Node(node) => node.support.clone(),
            Repr::Atom(atom) => AtomSet::One(*atom),
            Repr::Int(_) | Repr::Bool(_) => AtomSet::Empty,
        }
    }

    /// A hash of everything but the atoms.
    pub(crate) fn shape(&self) -> u32 {
        match &self.0 {
            Repr::Atom(_) => 0,
            Repr::Int(number) => (number ^ number >> 32) as u32,
            Repr::Bool(truth) => u32::from(*truth),
            Repr::Node(node) => node.shape,
        }
    }
}

impl From<Atom> for Value {
    #[inline]
    fn from(atom: Atom) -> Value {
        Value(Repr::Atom(atom))
    }
}

impl From<i64> for Value {
    #[inline]
    fn from(number: i64) -> Value {
        Value(Repr::Int(number))
    }
}

impl From<bool> for Value {
    #[inline]
    fn from(truth: bool) -> Value {
        Value(Repr::Bool(truth))
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Value {
        Value::node(Head::String(Arc::new(text.to_owned())), Children::new())
    }
}

//! Values: how they are built and taken apart.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHasher};
use smallvec::{SmallVec, smallvec};

use crate::support::Support;
use crate::work::charge;
use crate::{Atom, Name, deep};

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
    /// An abstraction, with the binder that it happens to carry: an α-equivalent value may show another.
    Abstraction(Atom, &'a Value),
}

#[derive(Clone)]
pub(crate) enum Repr {
    Atom(Atom),
    Int(i64),
    Bool(bool),
    Node(Arc<Node>),
}

pub(crate) type Children = SmallVec<[Value; 2]>;

pub(crate) struct Node {
    pub(crate) head: Head,
    /// An abstraction's are its binder and its body.
    pub(crate) children: Children,
    pub(crate) support: Support,
    /// A hash of everything but the atoms.
    pub(crate) shape: u32,
    /// The number of nodes as a tree, up to `u16::MAX`.
    pub(crate) size: u16,
    /// Whether a binder in here is an atom that a user can name, and so can swap.
    pub(crate) binds_scoped_atom: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Head {
    Abstraction,
    Tuple,
    Nil,
    Cons,
    Construct(Constructor),
    String(Arc<String>),
    /// Text that prints as it is. Only the printing of terms with unknowns makes these.
    Verbatim(Arc<String>),
}

/// A value of at most this many nodes needs no thought for the stack or for sharing.
const SMALL: u16 = 48;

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
        elements
            .into_iter()
            .rfold(Value::node(Head::Nil, Children::new()), |rest, first| {
                Value::cons(first, rest)
            })
    }

    /// `first :: rest`
    pub fn cons(first: Value, rest: Value) -> Value {
        Value::node(Head::Cons, Children::from_buf([first, rest]))
    }

    /// `binder. body`, which takes `binder` out of the support of `body`.
    pub fn abstraction(binder: Atom, body: Value) -> Value {
        Value::node(Head::Abstraction, Children::from_buf([binder.into(), body]))
    }

    pub(crate) fn verbatim(text: String) -> Value {
        Value::node(Head::Verbatim(Arc::new(text)), smallvec![])
    }

    pub(crate) fn node(head: Head, children: Children) -> Value {
        charge(10 + children.len());
        let mut shape = FxHasher::with_seed(children.len() + 1);
        head.hash(&mut shape);
        let (mut support, mut size, mut binds_scoped_atom) = (Support::Empty, 1_u16, false);
        for child in &children {
            shape.write_u32(child.shape());
            size = size.saturating_add(child.as_node().map_or(1, |node| node.size));
            binds_scoped_atom |= child.as_node().is_some_and(|node| node.binds_scoped_atom);
        }
        if let (Head::Abstraction, [Value(Repr::Atom(binder)), body]) = (&head, &children[..]) {
            support = body.support_set().without(*binder);
            binds_scoped_atom |= binder.scope().is_some();
        } else {
            for child in &children {
                support = support.union(child.support_set());
            }
        }
        let shape = shape.finish() as u32;
        Value(Repr::Node(Arc::new(Node {
            head,
            children,
            support,
            shape,
            size,
            binds_scoped_atom,
        })))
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
            _ => View::Nil,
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

    /// The number of nodes that this value has as a tree, up to `u128::MAX`. An abstraction and its binder are one.
    pub fn size(&self) -> u128 {
        fn size(value: &Value, known: &mut FxHashMap<*const Node, u128>) -> u128 {
            let Some(node) = value.as_node() else {
                return 1;
            };
            if let Some(&size) = known.get(&Arc::as_ptr(node)) {
                return size;
            }
            let below = &node.children[usize::from(node.head == Head::Abstraction)..];
            let total = node.descend(|| {
                below
                    .iter()
                    .fold(1, |sum: u128, child| sum.saturating_add(size(child, known)))
            });
            if is_worth_remembering(node) {
                known.insert(Arc::as_ptr(node), total);
            }
            total
        }
        size(self, &mut FxHashMap::default())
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

    pub(crate) fn shape(&self) -> u32 {
        match &self.0 {
            Repr::Atom(_) => 0,
            Repr::Int(number) => (number ^ number >> 32) as u32,
            Repr::Bool(truth) => u32::from(*truth),
            Repr::Node(node) => node.shape,
        }
    }
}

impl Node {
    /// Runs a recursion into this node's children.
    #[inline]
    pub(crate) fn descend<T>(&self, level: impl FnOnce() -> T) -> T {
        if self.size <= SMALL {
            level()
        } else {
            deep(level)
        }
    }
}

/// Whether a walk may come to this node many times, and would lose much by working on it again.
#[inline]
pub(crate) fn is_worth_remembering(node: &Arc<Node>) -> bool {
    node.size > SMALL && Arc::strong_count(node) > 1
}

/// The results of a walk on shared nodes, which keep a value that is doubled many times small.
#[derive(Default)]
pub(crate) struct Memo(FxHashMap<*const Node, (Arc<Node>, Value)>);

impl Memo {
    #[inline]
    pub(crate) fn get(&self, node: &Arc<Node>) -> Option<Value> {
        if node.size <= SMALL {
            None
        } else {
            self.0
                .get(&Arc::as_ptr(node))
                .map(|(_, result)| result.clone())
        }
    }

    #[inline]
    pub(crate) fn put(&mut self, node: &Arc<Node>, result: Value) -> Value {
        if is_worth_remembering(node) {
            // Holding the node keeps its address from being used again.
            self.0
                .insert(Arc::as_ptr(node), (node.clone(), result.clone()));
        }
        result
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        if self.size <= SMALL {
            return;
        }
        let mut orphans: SmallVec<[Value; 8]> = self.children.drain(..).collect();
        while let Some(orphan) = orphans.pop() {
            if let Repr::Node(node) = orphan.0
                && node.size > SMALL
                && let Some(mut node) = Arc::into_inner(node)
            {
                orphans.extend(node.children.drain(..));
            }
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
        Value::node(Head::String(Arc::new(text.to_owned())), smallvec![])
    }
}

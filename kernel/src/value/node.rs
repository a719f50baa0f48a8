//! The shared part of a value, and the facts about it that are worked out once, as it is built.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use rustc_hash::FxHasher;
use smallvec::SmallVec;

use super::{Constructor, Repr, Value};
use crate::atom_set::AtomSet;
use crate::stack::deep;
use crate::work::charge;

/// A value that is not an atom, an integer or a truth value.
pub(crate) struct Node {
    pub(crate) head: Head,
    /// An abstraction's are its binder and its body.
    pub(crate) children: Children,
    pub(crate) support: AtomSet,
    /// A hash of everything but the atoms.
    pub(crate) shape: u32,
    /// The number of nodes as a tree, up to `u16::MAX`.
    pub(crate) size: u16,
    /// Whether a binder in here is an atom that a user can name, and so can swap.
    pub(crate) binds_scoped_atom: bool,
}

/// What a node is, apart from its children.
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
    /// This many of the abstractions directly below it are one list of binders.
    Binders(usize),
}

/// The values directly under a node. Two need no allocation of their own.
pub(crate) type Children = SmallVec<[Value; 2]>;

/// A value of at most this many nodes needs no thought for the stack or for sharing.
const SMALL: u16 = 48;

impl Node {
    #[inline]
    pub(super) fn new(head: Head, children: Children) -> Node {
        charge(10 + children.len());

        let mut shape = FxHasher::with_seed(children.len() + 1);
        head.hash(&mut shape);
        let mut size: u16 = 1;
        let mut binds_scoped_atom = false;
        for child in &children {
            shape.write_u32(child.shape());
            size = size.saturating_add(child.as_node().map_or(1, |node| node.size));
            binds_scoped_atom |= child.as_node().is_some_and(|node| node.binds_scoped_atom);
        }

        let mut support = AtomSet::Empty;
        if let (Head::Abstraction, [Value(Repr::Atom(binder)), body]) = (&head, &children[..]) {
            support = body.support_set().without(*binder);
            binds_scoped_atom |= binder.can_be_named();
        } else {
            for child in &children {
                support = support.union(child.support_set());
            }
        }

        Node {
            head,
            children,
            support,
            shape: shape.finish() as u32,
            size,
            binds_scoped_atom,
        }
    }

    /// Runs a recursion into this node's children.
    #[inline]
    pub(crate) fn descend<T>(&self, level: impl FnOnce() -> T) -> T {
        if self.is_small() {
            level()
        } else {
            deep(level)
        }
    }

    #[inline]
    pub(super) fn is_small(&self) -> bool {
        self.size <= SMALL
    }
}

/// Whether a walk may come to this node many times, and would lose much by working on it again.
#[inline]
pub(crate) fn is_worth_remembering(node: &Arc<Node>) -> bool {
    !node.is_small() && Arc::strong_count(node) > 1
}

impl Drop for Node {
    /// Frees a large value in a loop, since the default would recurse as deep as the value is.
    fn drop(&mut self) {
        if self.is_small() {
            return;
        }

        let mut orphans: SmallVec<[Value; 8]> = self.children.drain(..).collect();
        while let Some(orphan) = orphans.pop() {
            if let Repr::Node(node) = orphan.0
                && !node.is_small()
                && let Some(mut node) = Arc::into_inner(node)
            {
                orphans.extend(node.children.drain(..));
            }
        }
    }
}

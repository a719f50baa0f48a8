//! α-equivalence.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::value::{Head, Node, Repr, is_worth_remembering};
use crate::work::{charge, work_done};
use crate::{Atom, Value};

impl PartialEq for Value {
    /// α-equivalence: `a. s` equals `b. t` when they agree at a fresh atom.
    fn eq(&self, other: &Value) -> bool {
        Comparison::default().equal(self, other)
    }
}

impl Eq for Value {}

impl Value {
    /// Whether the two are α-equivalent, and also spell their binders alike, so that they print
    /// alike.
    pub fn is_identical(&self, other: &Value) -> bool {
        let mut comparison = Comparison {
            compares_spelling: true,
            ..Comparison::default()
        };
        comparison.equal(self, other)
    }

    /// Like [`Value::is_identical`], but false also if it would take more than about `steps` of
    /// [`work_done`] to tell.
    pub fn is_identical_within(&self, other: &Value, steps: u64) -> bool {
        let mut comparison = Comparison {
            compares_spelling: true,
            deadline: Some(work_done().saturating_add(steps)),
            ..Comparison::default()
        };
        comparison.equal(self, other)
    }
}

/// A walk over two values in step.
#[derive(Default)]
struct Comparison {
    compares_spelling: bool,
    /// Past this reading of `work_done`, what is left counts as different.
    deadline: Option<u64>,
    /// The enclosing binders of each side, with the binder that faces each on the other side.
    left_binders: FxHashMap<Atom, Atom>,
    right_binders: FxHashMap<Atom, Atom>,
    /// The shared pairs met so far. A result is kept only once its pair comes again.
    seen: FxHashSet<NodePair>,
    /// Pairs found equal, and how their free atoms then corresponded. No other correspondence makes
    /// them equal.
    equal_under: FxHashMap<NodePair, Vec<Correspondence>>,
}

/// The addresses of two nodes that face each other.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct NodePair {
    left: *const Node,
    right: *const Node,
}

/// A free atom of a node on the left, and what stood for it on the right.
struct Correspondence {
    atom: Atom,
    counterpart: Option<Atom>,
}

impl Comparison {
    fn equal(&mut self, left: &Value, right: &Value) -> bool {
        match (&left.0, &right.0) {
            (Repr::Atom(left), Repr::Atom(right)) => self.counterpart(*left) == Some(*right),
            (Repr::Int(left), Repr::Int(right)) => left == right,
            (Repr::Bool(left), Repr::Bool(right)) => left == right,
            (Repr::Node(left), Repr::Node(right)) => self.equal_nodes(left, right),
            _ => false,
        }
    }

    /// The atom on the right that stands for what `atom` stands for on the left.
    fn counterpart(&self, atom: Atom) -> Option<Atom> {
        if self.left_binders.is_empty() {
            return Some(atom);
        }
        match self.left_binders.get(&atom) {
            Some(&facing) if self.right_binders.get(&facing) == Some(&atom) => Some(facing),
            None if !self.right_binders.contains_key(&atom) => Some(atom),
            // An inner binder on the right hides the atom that would stand for it.
            _ => None,
        }
    }

    fn equal_nodes(&mut self, left: &Arc<Node>, right: &Arc<Node>) -> bool {
        charge(2);
        if Arc::ptr_eq(left, right) {
            return self.equals_itself(left);
        }
        if left.shape != right.shape
            || left.head != right.head
            || left.children.len() != right.children.len()
        {
            return false;
        }
        if self.deadline.is_some_and(|deadline| work_done() > deadline) {
            return false;
        }

        let pair = NodePair {
            left: Arc::as_ptr(left),
            right: Arc::as_ptr(right),
        };
        let may_recur = is_worth_remembering(left) || is_worth_remembering(right);
        let recurs = may_recur && !self.seen.insert(pair);
        if recurs {
            charge(left.support.len());
            if let Some(known) = self.equal_under.get(&pair) {
                return known
                    .iter()
                    .all(|then| self.counterpart(then.atom) == then.counterpart);
            }
        }

        let equal = left.descend(|| self.equal_children(left, right));
        if recurs && equal {
            let now = left.support.iter().map(|atom| Correspondence {
                atom,
                counterpart: self.counterpart(atom),
            });
            self.equal_under.insert(pair, now.collect());
        }
        equal
    }

    /// A node that is on both sides still differs if the two sides bind its atoms differently.
    fn equals_itself(&self, node: &Node) -> bool {
        if self.left_binders.is_empty() {
            return true;
        }
        charge(node.support.len());
        node.support
            .iter()
            .all(|atom| self.counterpart(atom) == Some(atom))
    }

    /// Compares two nodes whose heads agree.
    fn equal_children(&mut self, left: &Node, right: &Node) -> bool {
        match (&left.head, &left.children[..], &right.children[..]) {
            (Head::Abstraction, [Value(Repr::Atom(a)), s], [Value(Repr::Atom(b)), t]) => {
                self.equal_abstractions(*a, s, *b, t)
            }
            (_, lefts, rights) => lefts.iter().zip(rights).all(|(s, t)| self.equal(s, t)),
        }
    }

    /// `a. s == b. t`
    fn equal_abstractions(&mut self, a: Atom, s: &Value, b: Atom, t: &Value) -> bool {
        if a.sort() != b.sort() {
            return false;
        }
        if self.compares_spelling && (a.name() != b.name() || a.scope() != b.scope()) {
            return false;
        }
        // Binders that rename nothing, or bind nothing, need no entry.
        if (a == b && self.left_binders.is_empty()) || (a.is_fresh_for(s) && b.is_fresh_for(t)) {
            return self.equal(s, t);
        }

        charge(4);
        let hidden_on_left = self.left_binders.insert(a, b);
        let hidden_on_right = self.right_binders.insert(b, a);
        let equal = self.equal(s, t);
        restore(&mut self.left_binders, a, hidden_on_left);
        restore(&mut self.right_binders, b, hidden_on_right);
        equal
    }
}

/// Leaves `binder`, and brings back the entry that it hid.
fn restore(binders: &mut FxHashMap<Atom, Atom>, binder: Atom, hidden: Option<Atom>) {
    match hidden {
        Some(facing) => binders.insert(binder, facing),
        None => binders.remove(&binder),
    };
}

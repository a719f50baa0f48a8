//! α-equivalence, and a hash that respects it.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::value::{Node, Repr, is_worth_remembering};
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
    /// Whether the two are α-equivalent, and also spell their binders alike, so that they print alike.
    pub fn is_identical(&self, other: &Value) -> bool {
        Comparison {
            compares_spelling: true,
            ..Comparison::default()
        }
        .equal(self, other)
    }

    /// Like [`Value::is_identical`], but false also if it would take more than about `steps` of [`work_done`] to tell.
    pub fn is_identical_within(&self, other: &Value, steps: u64) -> bool {
        let deadline = Some(work_done().saturating_add(steps));
        Comparison {
            compares_spelling: true,
            deadline,
            ..Comparison::default()
        }
        .equal(self, other)
    }
}

type NodePair = (*const Node, *const Node);

#[derive(Default)]
struct Comparison {
    compares_spelling: bool,
    /// Past this reading of `work_done`, what is left counts as different.
    deadline: Option<u64>,
    /// The enclosing binders of each side, with the binder that faces each on the other side.
    left_binders: FxHashMap<Atom, Atom>,
    right_binders: FxHashMap<Atom, Atom>,
    seen: FxHashSet<NodePair>,
    /// Pairs found equal, and how their free atoms then corresponded. No other correspondence makes them equal.
    equal_under: FxHashMap<NodePair, Vec<(Atom, Option<Atom>)>>,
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
            Some(&facing) => (self.right_binders.get(&facing) == Some(&atom)).then_some(facing),
            None => (!self.right_binders.contains_key(&atom)).then_some(atom),
        }
    }

    fn equal_nodes(&mut self, left: &Arc<Node>, right: &Arc<Node>) -> bool {
        charge(2);
        if Arc::ptr_eq(left, right) {
            charge(if self.left_binders.is_empty() {
                0
            } else {
                left.support.len()
            });
            return self.left_binders.is_empty()
                || left
                    .support
                    .iter()
                    .all(|atom| self.counterpart(atom) == Some(atom));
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
        let pair = (Arc::as_ptr(left), Arc::as_ptr(right));
        let recurs =
            (is_worth_remembering(left) || is_worth_remembering(right)) && !self.seen.insert(pair);
        if recurs {
            charge(left.support.len());
            if let Some(atoms) = self.equal_under.get(&pair) {
                return atoms
                    .iter()
                    .all(|&(atom, counterpart)| self.counterpart(atom) == counterpart);
            }
        }
        let equal = left.descend(
            || match (&left.head, &left.children[..], &right.children[..]) {
                (
                    crate::value::Head::Abstraction,
                    [Value(Repr::Atom(a)), s],
                    [Value(Repr::Atom(b)), t],
                ) => self.equal_under_binders((*a, s), (*b, t)),
                (_, lefts, rights) => lefts
                    .iter()
                    .zip(rights)
                    .all(|(left, right)| self.equal(left, right)),
            },
        );
        if recurs && equal {
            let atoms = left
                .support
                .iter()
                .map(|atom| (atom, self.counterpart(atom)))
                .collect();
            self.equal_under.insert(pair, atoms);
        }
        equal
    }

    fn equal_under_binders(&mut self, (a, s): (Atom, &Value), (b, t): (Atom, &Value)) -> bool {
        if a.sort() != b.sort()
            || (self.compares_spelling && (a.name(), a.scope()) != (b.name(), b.scope()))
        {
            return false;
        }
        if (a == b && self.left_binders.is_empty()) || (a.is_fresh_for(s) && b.is_fresh_for(t)) {
            return self.equal(s, t);
        }
        charge(4);
        let hidden = (
            self.left_binders.insert(a, b),
            self.right_binders.insert(b, a),
        );
        let equal = self.equal(s, t);
        restore(&mut self.left_binders, a, hidden.0);
        restore(&mut self.right_binders, b, hidden.1);
        equal
    }
}

fn restore(binders: &mut FxHashMap<Atom, Atom>, binder: Atom, hidden: Option<Atom>) {
    match hidden {
        Some(facing) => binders.insert(binder, facing),
        None => binders.remove(&binder),
    };
}

impl Hash for Value {
    /// Hashes the whole shape, and the atoms of the first few hundred nodes: a bound atom by its binder's depth.
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u32(self.shape());
        hash_atoms(self, &mut Vec::new(), &mut 256, state);
    }
}

fn hash_atoms(
    value: &Value,
    binders: &mut Vec<Atom>,
    nodes_left: &mut u32,
    state: &mut impl Hasher,
) {
    match (&value.0, value.as_abstraction()) {
        _ if *nodes_left == 0 => {}
        (_, Some((binder, body))) => {
            *nodes_left -= 1;
            binders.push(binder);
            hash_atoms(body, binders, nodes_left, state);
            binders.pop();
        }
        (Repr::Node(node), _) => {
            *nodes_left -= 1;
            node.children
                .iter()
                .for_each(|child| hash_atoms(child, binders, nodes_left, state));
        }
        (Repr::Atom(atom), _) => binders
            .iter()
            .rposition(|binder| binder == atom)
            .ok_or(atom)
            .hash(state),
        (Repr::Int(_) | Repr::Bool(_), _) => {}
    }
}

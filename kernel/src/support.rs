//! Support and freshness. Each node holds its support, so freshness is a look-up.

use rustc_hash::FxHashSet;

use crate::value::Repr;
use crate::work::charge;
use crate::{Atom, Value};

impl Atom {
    /// `self # value`: whether this atom is outside the support of `value`.
    #[inline]
    pub fn is_fresh_for(self, value: &Value) -> bool {
        match &value.0 {
            Repr::Node(node) => !node.support.contains(self),
            Repr::Atom(atom) => *atom != self,
            Repr::Int(_) | Repr::Bool(_) => true,
        }
    }
}

impl Value {
    /// The atoms that occur free in this value, in order of first occurrence.
    pub fn support(&self) -> Vec<Atom> {
        let support = self.support_set();
        match support.in_order() {
            Some(atoms) => atoms.to_vec(),
            None => in_order_of_occurrence(self, support.iter().collect()),
        }
    }
}

/// What is left to do in a walk of a value.
enum Task<'a> {
    Visit(&'a Value),
    /// Looks again for an atom that a binder has hidden.
    LeaveBinder(Atom),
}

/// Orders the `missing` atoms as they first occur free. It enters only nodes that hold one.
fn in_order_of_occurrence(value: &Value, mut missing: FxHashSet<Atom>) -> Vec<Atom> {
    let mut found = Vec::new();
    let mut tasks = vec![Task::Visit(value)];
    while let Some(task) = tasks.pop() {
        match task {
            Task::LeaveBinder(binder) => {
                missing.insert(binder);
            }
            Task::Visit(Value(Repr::Atom(atom))) => {
                if missing.remove(atom) {
                    found.push(*atom);
                }
            }
            Task::Visit(value @ Value(Repr::Node(node))) if node.support.meets(&missing) => {
                charge(2);
                if let Some((binder, _)) = value.as_abstraction()
                    && missing.remove(&binder)
                {
                    tasks.push(Task::LeaveBinder(binder));
                }
                tasks.extend(node.children.iter().rev().map(Task::Visit));
            }
            Task::Visit(_) => {}
        }
    }
    found
}

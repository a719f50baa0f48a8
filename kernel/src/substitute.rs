//! Capture-avoiding substitution.

use rustc_hash::FxHashMap;

use crate::swap::freshen;
use crate::value::{Head, Memo, Node, Repr};
use crate::{Atom, Constructor, Value};

impl Value {
    /// `self[atom := replacement]`: replaces each `variable(atom)` in which `atom` is free. Nothing
    /// is captured.
    pub fn substitute(&self, variable: Constructor, atom: Atom, replacement: &Value) -> Value {
        Substitution::new(Target::Variable(variable), atom, replacement).apply(self)
    }

    /// Replaces each free `atom` itself, with another atom or any other value. Nothing is captured.
    pub fn replace(&self, atom: Atom, replacement: &Value) -> Value {
        Substitution::new(Target::Atom, atom, replacement).apply(self)
    }
}

/// One substitution, on its way through one value.
struct Substitution<'a> {
    target: Target,
    atom: Atom,
    replacement: &'a Value,
    memo: Memo,
    /// One for each binder that would capture, so that what was shared stays shared.
    stand_ins: FxHashMap<Atom, StandIn>,
}

/// What is replaced where the atom is free.
#[derive(Clone, Copy, PartialEq)]
enum Target {
    /// The atom itself.
    Atom,
    /// This constructor, applied to the atom alone.
    Variable(Constructor),
}

/// A fresh atom that takes the place of a binder.
struct StandIn {
    atom: Atom,
    /// The nodes into which it has been swapped.
    memo: Memo,
}

impl<'a> Substitution<'a> {
    fn new(target: Target, atom: Atom, replacement: &'a Value) -> Self {
        Substitution {
            target,
            atom,
            replacement,
            memo: Memo::default(),
            stand_ins: FxHashMap::default(),
        }
    }

    fn apply(&mut self, value: &Value) -> Value {
        if self.atom.is_fresh_for(value) {
            return value.clone();
        }
        let Repr::Node(node) = &value.0 else {
            return match self.target {
                Target::Atom => self.replacement.clone(),
                Target::Variable(_) => value.clone(),
            };
        };
        if self.is_variable(node) {
            return self.replacement.clone();
        }
        if let Some(known) = self.memo.get(node) {
            return known;
        }

        let result = node.descend(|| match value.as_abstraction() {
            Some((binder, body)) if !binder.is_fresh_for(self.replacement) => {
                self.under_stand_in(binder, body)
            }
            _ => {
                let children = node.children.iter().map(|child| self.apply(child));
                Value::node(node.head.clone(), children.collect())
            }
        });
        self.memo.put(node, &result);
        result
    }

    /// Whether `node` is the target's constructor around one atom.
    fn is_variable(&self, node: &Node) -> bool {
        match (&node.head, &node.children[..]) {
            (Head::Construct(constructor), [Value(Repr::Atom(_))]) => {
                self.target == Target::Variable(*constructor)
            }
            _ => false,
        }
    }

    /// Substitutes in `binder. body`, whose binder would capture an atom of the replacement.
    fn under_stand_in(&mut self, binder: Atom, body: &Value) -> Value {
        let stand_in = self
            .stand_ins
            .entry(binder)
            .or_insert_with(|| StandIn::new(binder));
        // An enclosing binder on the same atom may have put its stand-in into this body.
        if !stand_in.atom.is_fresh_for(body) {
            *stand_in = StandIn::new(binder);
        }

        let fresh = stand_in.atom;
        let body = freshen(body, binder, fresh, &mut stand_in.memo);
        Value::abstraction(fresh, self.apply(&body))
    }
}

impl StandIn {
    fn new(binder: Atom) -> StandIn {
        StandIn {
            atom: binder.fresh_copy(),
            memo: Memo::default(),
        }
    }
}

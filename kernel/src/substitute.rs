//! Capture-avoiding substitution.

use rustc_hash::FxHashMap;

use crate::swap::freshen;
use crate::value::{Head, Memo, Repr};
use crate::{Atom, Constructor, Value};

impl Value {
    /// `self[atom := replacement]`: replaces each `variable(atom)` in which `atom` is free. Nothing is captured.
    pub fn substitute(&self, variable: Constructor, atom: Atom, replacement: &Value) -> Value {
        Substitution::new(Some(variable), atom, replacement).apply(self)
    }

    /// Replaces each free `atom` itself, with another atom or any other value. Nothing is captured.
    pub fn replace(&self, atom: Atom, replacement: &Value) -> Value {
        Substitution::new(None, atom, replacement).apply(self)
    }
}

struct Substitution<'a> {
    variable: Option<Constructor>,
    atom: Atom,
    replacement: &'a Value,
    memo: Memo,
    /// One stand-in for each binder that would capture, so that what was shared stays shared.
    stand_ins: FxHashMap<Atom, (Atom, Memo)>,
}

impl<'a> Substitution<'a> {
    fn new(variable: Option<Constructor>, atom: Atom, replacement: &'a Value) -> Self {
        Substitution {
            variable,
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
            return if self.variable.is_none() {
                self.replacement
            } else {
                value
            }
            .clone();
        };
        if let (Head::Construct(constructor), [Value(Repr::Atom(_))]) =
            (&node.head, &node.children[..])
            && self.variable == Some(*constructor)
        {
            return self.replacement.clone();
        }
        if let Some(known) = self.memo.get(node) {
            return known;
        }
        let result = node.descend(|| match value.as_abstraction() {
            Some((binder, body)) if !binder.is_fresh_for(self.replacement) => {
                self.under_stand_in(binder, body)
            }
            _ => Value::node(
                node.head.clone(),
                node.children
                    .iter()
                    .map(|child| self.apply(child))
                    .collect(),
            ),
        });
        self.memo.put(node, result)
    }

    fn under_stand_in(&mut self, binder: Atom, body: &Value) -> Value {
        let (stand_in, memo) = self
            .stand_ins
            .entry(binder)
            .or_insert_with(|| (binder.fresh_copy(), Memo::default()));
        // An enclosing binder on the same atom may have put its stand-in into this body.
        if !stand_in.is_fresh_for(body) {
            (*stand_in, *memo) = (binder.fresh_copy(), Memo::default());
        }
        let (stand_in, body) = (*stand_in, freshen(body, binder, *stand_in, memo));
        Value::abstraction(stand_in, self.apply(&body))
    }
}

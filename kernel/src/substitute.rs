//! Capture-avoiding substitution.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::atom_set::AtomSet;
use crate::swap::{Freshening, freshen};
use crate::value::{Head, Memo, Node, Repr};
use crate::work::charge;
use crate::{Atom, Binders, Constructor, Value, View};

/// One part of a simultaneous substitution: `atom := value`.
#[derive(Clone, Debug)]
pub struct Replacement {
    /// The constructor that is replaced along with the atom. Without one, the atom itself is.
    variable: Option<Constructor>,
    atom: Atom,
    value: Value,
}

impl Replacement {
    /// Puts `value` for each `variable(atom)`, as [`Value::substitute`] does.
    pub fn of_variable(variable: Constructor, atom: Atom, value: Value) -> Replacement {
        Replacement {
            variable: Some(variable),
            atom,
            value,
        }
    }

    /// Puts `value` for `atom` itself, as [`Value::replace`] does.
    pub fn of_atom(atom: Atom, value: Value) -> Replacement {
        Replacement {
            variable: None,
            atom,
            value,
        }
    }
}

impl Value {
    /// `self[atom := replacement]`: replaces each `variable(atom)` in which `atom` is free. Nothing
    /// is captured.
    pub fn substitute(&self, variable: Constructor, atom: Atom, replacement: &Value) -> Value {
        let only = Replacement::of_variable(variable, atom, replacement.clone());
        Substitution::new(only).apply(self)
    }

    /// Replaces each free `atom` itself, with another atom or any other value. Nothing is captured.
    pub fn replace(&self, atom: Atom, replacement: &Value) -> Value {
        Substitution::new(Replacement::of_atom(atom, replacement.clone())).apply(self)
    }

    /// Makes all the `replacements` at once, in one pass, so what one puts in is left as it is.
    /// Of those for one atom, the first counts. Nothing is captured.
    pub fn substitute_all(&self, replacements: impl IntoIterator<Item = Replacement>) -> Value {
        let mut many = Many {
            atoms: FxHashSet::default(),
            by_atom: FxHashMap::default(),
            brought: AtomSet::Empty,
        };
        for replacement in replacements {
            charge(8);
            if !replacement.atom.is_fresh_for(self) && many.atoms.insert(replacement.atom) {
                many.brought = many.brought.union(replacement.value.support_set());
                many.by_atom.insert(replacement.atom, replacement);
            }
        }
        Substitution::new(many).apply(self)
    }
}

/// What a substitution replaces. One replacement is by far the commonest, and needs no table.
trait Replacements {
    fn of(&self, atom: Atom) -> Option<&Replacement>;

    /// Whether an atom that is replaced is free in `node`.
    fn reach(&self, node: &Node) -> bool;

    /// Whether `binder` would capture what is put in, or hide what is replaced.
    fn clash_with(&self, binder: Atom) -> bool;
}

impl Replacements for Replacement {
    fn of(&self, atom: Atom) -> Option<&Replacement> {
        if atom == self.atom { Some(self) } else { None }
    }

    fn reach(&self, node: &Node) -> bool {
        node.support.contains(self.atom)
    }

    /// No abstraction of the one atom is reached.
    fn clash_with(&self, binder: Atom) -> bool {
        !binder.is_fresh_for(&self.value)
    }
}

/// Replacements for different atoms.
struct Many {
    atoms: FxHashSet<Atom>,
    by_atom: FxHashMap<Atom, Replacement>,
    /// The support of all that is put in.
    brought: AtomSet,
}

impl Replacements for Many {
    fn of(&self, atom: Atom) -> Option<&Replacement> {
        self.by_atom.get(&atom)
    }

    fn reach(&self, node: &Node) -> bool {
        node.support.meets(&self.atoms)
    }

    fn clash_with(&self, binder: Atom) -> bool {
        self.brought.contains(binder) || self.atoms.contains(&binder)
    }
}

/// One substitution, on its way through one value.
struct Substitution<R> {
    replacements: R,
    memo: Memo,
    /// One for each binder that clashes, so that what was shared stays shared.
    stand_ins: FxHashMap<Atom, StandIn>,
    /// The same for the binders of a list that clash.
    list_stand_ins: FxHashMap<Vec<Atom>, Freshening>,
}

/// A fresh atom that takes the place of a binder.
struct StandIn {
    atom: Atom,
    /// The nodes into which it has been swapped.
    memo: Memo,
}

impl<R: Replacements> Substitution<R> {
    fn new(replacements: R) -> Self {
        Substitution {
            replacements,
            memo: Memo::default(),
            stand_ins: FxHashMap::default(),
            list_stand_ins: FxHashMap::default(),
        }
    }

    fn apply(&mut self, value: &Value) -> Value {
        let node = match &value.0 {
            Repr::Node(node) if self.replacements.reach(node) => node,
            Repr::Atom(atom) => return self.put_for(None, *atom).unwrap_or(value).clone(),
            Repr::Node(_) | Repr::Int(_) | Repr::Bool(_) => return value.clone(),
        };
        if let (Head::Construct(constructor), [Value(Repr::Atom(atom))]) =
            (&node.head, &node.children[..])
            && let Some(replacement) = self.put_for(Some(*constructor), *atom)
        {
            return replacement.clone();
        }
        if let Some(known) = self.memo.get(node) {
            return known;
        }

        let result = node.descend(|| match value.view() {
            View::Abstraction(binder, body) if self.replacements.clash_with(binder) => {
                self.under_stand_in(binder, body)
            }
            View::ListAbstraction(binders) => self.under_list(binders),
            _ => {
                let children = node.children.iter().map(|child| self.apply(child));
                Value::node(node.head.clone(), children.collect())
            }
        });
        self.memo.put(node, &result);
        result
    }

    /// What takes the place of `variable(atom)`, or of `atom` alone.
    fn put_for(&self, variable: Option<Constructor>, atom: Atom) -> Option<&Value> {
        let replacement = self.replacements.of(atom)?;
        if replacement.variable != variable {
            return None;
        }
        Some(&replacement.value)
    }

    /// Substitutes in `binder. body`, whose binder clashes.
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

    /// All the binders that clash get their stand-ins in one pass.
    fn under_list(&mut self, binders: Binders<'_>) -> Value {
        let mut atoms: Vec<Atom> = binders.atoms().collect();
        let mut body = binders.body().clone();

        let mut clashing = atoms.clone();
        clashing.retain(|&binder| self.replacements.clash_with(binder));
        if !clashing.is_empty() {
            let stand_ins = self.list_stand_ins.entry(clashing.clone());
            let stand_ins = stand_ins.or_insert_with(|| stand_ins_for(&clashing));
            if !stand_ins.is_fresh_for(&body) {
                *stand_ins = stand_ins_for(&clashing);
            }

            body = stand_ins.apply(&body);
            for atom in &mut atoms {
                *atom = stand_ins.image(*atom);
            }
        }
        Value::list_abstraction(atoms, self.apply(&body))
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

fn stand_ins_for(binders: &[Atom]) -> Freshening {
    let mut stand_ins = Freshening::default();
    for &binder in binders {
        stand_ins.add(binder);
    }
    stand_ins
}

//! Swapping, the one primitive, and concretion, which is a swap.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::atom_set::AtomSet;
use crate::value::{Memo, Node, Repr};
use crate::work::charge;
use crate::{Atom, Permutation, Value};

impl Value {
    /// `(a b) self`: exchanges two atoms everywhere, in binders too.
    ///
    /// A binder that [`Atom::fresh`] made may be left as it is where that gives an α-equivalent
    /// value.
    pub fn swap(&self, a: Atom, b: Atom) -> Value {
        if a == b {
            return self.clone();
        }

        let image = |atom: Atom| atom.swap(a, b);
        let may_be_binders = a.can_be_named() || b.can_be_named();
        let touches = |node: &Node| {
            node.support.contains(a)
                || node.support.contains(b)
                || (may_be_binders && node.binds_scoped_atom)
        };
        map_atoms(self, &image, &touches, &mut Memo::default())
    }

    /// `permutation · self`, in one pass.
    pub fn permute(&self, permutation: &Permutation) -> Value {
        if permutation.is_identity() {
            return self.clone();
        }

        let image = |atom: Atom| permutation.apply(atom);
        let touches = |node: &Node| node.binds_scoped_atom || moves_any(permutation, &node.support);
        map_atoms(self, &image, &touches, &mut Memo::default())
    }

    /// `self @ atom`: for an abstraction `x. t`, this is `(atom x) t`. Any other value gives
    /// `None`.
    ///
    /// If `atom` is not fresh for the abstraction, the result depends on which binder it happens to
    /// carry.
    pub fn concrete(&self, atom: Atom) -> Option<Value> {
        let (binder, body) = self.as_abstraction()?;
        Some(body.swap(atom, binder))
    }

    /// Takes an abstraction apart at a fresh atom, spelled like its binder. Any other value gives
    /// `None`.
    pub fn open(&self) -> Option<(Atom, Value)> {
        let (binder, body) = self.as_abstraction()?;
        let fresh = binder.fresh_copy();
        Some((fresh, freshen(body, binder, fresh, &mut Memo::default())))
    }
}

/// `(old fresh) value`, where `fresh` is known to be fresh for `value`.
pub(crate) fn freshen(value: &Value, old: Atom, fresh: Atom, memo: &mut Memo) -> Value {
    let image = |atom: Atom| atom.swap(old, fresh);
    let touches = |node: &Node| node.support.contains(old);
    map_atoms(value, &image, &touches, memo)
}

/// Swaps any number of atoms with fresh ones, all in one pass.
#[derive(Default)]
pub(crate) struct Freshening {
    old: FxHashSet<Atom>,
    /// Both ways, since a binder inside may be one of the fresh atoms by the time of a second use.
    partners: FxHashMap<Atom, Atom>,
    memo: Memo,
}

impl Freshening {
    /// Gives `old` a fresh partner, in the place of any that it had.
    pub(crate) fn add(&mut self, old: Atom) -> Atom {
        charge(8);
        let fresh = old.fresh_copy();
        self.old.insert(old);
        if let Some(former) = self.partners.insert(old, fresh) {
            self.partners.remove(&former);
        }
        self.partners.insert(fresh, old);
        fresh
    }

    pub(crate) fn image(&self, atom: Atom) -> Atom {
        self.partners.get(&atom).copied().unwrap_or(atom)
    }

    /// Whether no partner is free in `value`, as [`Freshening::apply`] needs.
    pub(crate) fn is_fresh_for(&self, value: &Value) -> bool {
        let mut old = self.old.iter();
        old.all(|&atom| self.image(atom).is_fresh_for(value))
    }

    pub(crate) fn apply(&mut self, value: &Value) -> Value {
        let mut memo = std::mem::take(&mut self.memo);
        let image = |atom: Atom| self.image(atom);
        let touches = |node: &Node| node.support.meets(&self.old);
        let result = map_atoms(value, &image, &touches, &mut memo);
        self.memo = memo;
        result
    }
}

/// Whether `permutation` moves one of `atoms`, in time proportional to the smaller of the two.
fn moves_any(permutation: &Permutation, atoms: &AtomSet) -> bool {
    if atoms.len() <= permutation.len() {
        atoms.iter().any(|atom| permutation.apply(atom) != atom)
    } else {
        permutation.moved().any(|atom| atoms.contains(atom))
    }
}

/// Applies a bijection to every atom, sharing the nodes that it does not touch.
fn map_atoms(
    value: &Value,
    image: &impl Fn(Atom) -> Atom,
    touches: &impl Fn(&Node) -> bool,
    memo: &mut Memo,
) -> Value {
    let node = match &value.0 {
        Repr::Atom(atom) => return image(*atom).into(),
        Repr::Node(node) if touches(node) => node,
        Repr::Node(_) | Repr::Int(_) | Repr::Bool(_) => return value.clone(),
    };
    if let Some(known) = memo.get(node) {
        return known;
    }

    let children = node.descend(|| {
        node.children
            .iter()
            .map(|child| map_atoms(child, image, touches, memo))
            .collect()
    });
    let result = Value::node(node.head.clone(), children);
    memo.put(node, &result);
    result
}

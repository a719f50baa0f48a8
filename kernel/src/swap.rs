//! Swapping, the one primitive, and concretion, which is a swap.

use crate::value::{Memo, Node, Repr};
use crate::{Atom, Permutation, Value};

impl Value {
    /// `(a b) self`: exchanges two atoms everywhere, in binders too.
    ///
    /// A binder that [`Atom::fresh`] made may be left as it is where that gives an α-equivalent value.
    pub fn swap(&self, a: Atom, b: Atom) -> Value {
        if a == b {
            return self.clone();
        }
        let may_be_binders = a.scope().is_some() || b.scope().is_some();
        let touches = |node: &Node| {
            node.support.contains(a)
                || node.support.contains(b)
                || (may_be_binders && node.binds_scoped_atom)
        };
        map_atoms(
            self,
            &|atom| atom.swap(a, b),
            &touches,
            &mut Memo::default(),
        )
    }

    /// `permutation · self`, in one pass.
    pub fn permute(&self, permutation: &Permutation) -> Value {
        if permutation.is_identity() {
            return self.clone();
        }
        let touches = |node: &Node| {
            node.binds_scoped_atom
                || if node.support.len() <= permutation.len() {
                    node.support
                        .iter()
                        .any(|atom| permutation.apply(atom) != atom)
                } else {
                    permutation.moved().any(|atom| node.support.contains(atom))
                }
        };
        map_atoms(
            self,
            &|atom| permutation.apply(atom),
            &touches,
            &mut Memo::default(),
        )
    }

    /// `self @ atom`: for an abstraction `x. t`, this is `(atom x) t`. Any other value gives `None`.
    ///
    /// If `atom` is not fresh for the abstraction, the result depends on which binder it happens to carry.
    pub fn concrete(&self, atom: Atom) -> Option<Value> {
        self.as_abstraction()
            .map(|(binder, body)| body.swap(atom, binder))
    }

    /// Takes an abstraction apart at a fresh atom, spelled like its binder. Any other value gives `None`.
    pub fn open(&self) -> Option<(Atom, Value)> {
        let (binder, body) = self.as_abstraction()?;
        let fresh = binder.fresh_copy();
        Some((fresh, freshen(body, binder, fresh, &mut Memo::default())))
    }
}

/// `(old fresh) value`, where `fresh` is known to be fresh for `value`.
pub(crate) fn freshen(value: &Value, old: Atom, fresh: Atom, memo: &mut Memo) -> Value {
    map_atoms(
        value,
        &|atom| atom.swap(old, fresh),
        &|node| node.support.contains(old),
        memo,
    )
}

/// Applies a bijection to every atom, sharing the nodes that it does not touch.
fn map_atoms(
    value: &Value,
    image: &impl Fn(Atom) -> Atom,
    touches: &impl Fn(&Node) -> bool,
    memo: &mut Memo,
) -> Value {
    match &value.0 {
        Repr::Atom(atom) => image(*atom).into(),
        Repr::Node(node) if touches(node) => memo.get(node).unwrap_or_else(|| {
            let children = node.descend(|| {
                node.children
                    .iter()
                    .map(|child| map_atoms(child, image, touches, memo))
                    .collect()
            });
            memo.put(node, Value::node(node.head.clone(), children))
        }),
        _ => value.clone(),
    }
}

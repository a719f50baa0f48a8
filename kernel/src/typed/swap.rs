//! Swapping.

use super::free_atoms::FreeAtoms;
use super::{Mapper, Nominal};
use crate::Atom;

/// `(a b) value`
pub(super) fn swap<T: Nominal>(value: &T, a: Atom, b: Atom) -> T {
    value.__map(&mut Swap { a, b })
}

/// `(old fresh) value` up to α, where `fresh` occurs nowhere in `value`.
pub(super) fn freshen<T: Nominal>(value: &T, old: Atom, fresh: Atom) -> T {
    value.__map(&mut Freshen { old, fresh })
}

struct Swap {
    a: Atom,
    b: Atom,
}

impl Mapper<'_> for Swap {
    #[inline]
    fn atom(&mut self, atom: Atom) -> Atom {
        atom.swap(self.a, self.b)
    }

    /// Even a binder that could stay is swapped, as concretion at an atom that is not fresh shows
    /// which it is.
    #[inline]
    fn may_change(&self, _: &[Atom], _: &FreeAtoms) -> bool {
        self.a != self.b
    }
}

struct Freshen {
    old: Atom,
    fresh: Atom,
}

impl Mapper<'_> for Freshen {
    #[inline]
    fn atom(&mut self, atom: Atom) -> Atom {
        if atom == self.old { self.fresh } else { atom }
    }

    #[inline]
    fn may_change(&self, binders: &[Atom], free: &FreeAtoms) -> bool {
        free.may_contain_despite(binders, self.old)
    }
}

//! What an abstraction knows of its body without a walk.

use super::free_atoms::FreeAtoms;
use super::{Nominal, Visitor};
use crate::Atom;

/// Facts about a value. Finding them stops at each abstraction in it, which has its own.
#[derive(Clone, Copy, Default)]
pub struct Summary {
    pub(super) free: FreeAtoms,
    /// A hash of all but the atoms, so α-equivalent values have the same.
    pub(super) shape: u32,
    /// Whether some part can be compared only by its own `==`.
    pub(super) is_opaque: bool,
}

impl Summary {
    /// The summary of `binders. body`.
    #[inline]
    pub(super) fn of(binders: &[Atom], body: &impl Nominal) -> Summary {
        let mut summary = Summary::default();
        body.__visit(&mut summary);
        for &binder in binders {
            summary.free.remove(binder);
        }
        summary
    }
}

impl Visitor for Summary {
    #[inline]
    fn atom(&mut self, atom: Atom) {
        self.free.insert(atom);
    }

    #[inline]
    fn abstraction(&mut self, _: &[Atom], _: &impl Nominal, inner: &Summary) {
        self.free.insert_all(&inner.free);
        self.number(inner.shape.into());
        self.is_opaque |= inner.is_opaque;
    }

    #[inline]
    fn number(&mut self, number: u64) {
        let mixed = self.shape.rotate_left(5) ^ number as u32;
        self.shape = mixed.wrapping_add(1).wrapping_mul(0x9e37_79b9);
    }

    fn text(&mut self, text: &str) {
        self.number(text.len() as u64);
    }

    #[inline]
    fn opaque(&mut self) {
        self.is_opaque = true;
    }

    fn unordered(&mut self, visit_elements: impl FnOnce(&mut Self)) {
        let shape = self.shape;
        visit_elements(self);
        self.shape = shape;
        self.opaque();
    }
}

//! A copy of an abstraction in which each binder is named after its depth.
//!
//! α-equivalent values have the same copy, so their type's own `==` and `Hash` can work on it.

use crate::Atom;
use crate::typed::free_atoms::FreeAtoms;
use crate::typed::levels::Levels;
use crate::typed::{Mapper, Nominal};

/// The mapper that makes such a copy.
#[derive(Default)]
pub(super) struct Canonical(Levels);

impl<'data> Mapper<'data> for Canonical {
    fn atom(&mut self, atom: Atom) -> Atom {
        match self.0.of(atom) {
            Some(level) => Atom::canonical(level, atom.sort()),
            None => atom,
        }
    }

    fn may_change(&self, _: &[Atom], _: &FreeAtoms) -> bool {
        true
    }

    fn abstraction<T: Nominal + 'data>(&mut self, binders: &mut [Atom], body: &T) -> T {
        self.0.enter(binders);
        let copy = body.__map(self);
        self.0.leave(binders.len());

        for (binder, level) in binders.iter_mut().zip(self.0.depth()..) {
            *binder = Atom::canonical(level, binder.sort());
        }
        copy
    }
}

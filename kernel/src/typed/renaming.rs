//! Putting fresh atoms for any number of others, in one pass.

use rustc_hash::FxHashMap;

use super::Mapper;
use super::free_atoms::{Filter, FreeAtoms};
use crate::Atom;

/// Fresh atoms, each of which stands in for an old one.
#[derive(Default)]
pub(super) struct Renaming {
    stand_ins: FxHashMap<Atom, Atom>,
    /// Holds at least the old atoms.
    filter: Filter,
}

impl Renaming {
    /// Puts each of `fresh` for the binder in its place. Of equal binders, the last one binds.
    pub(super) fn of(binders: &[Atom], fresh: &[Atom]) -> Renaming {
        let mut renaming = Renaming::default();
        for (&old, &fresh) in binders.iter().zip(fresh) {
            renaming.insert(old, fresh);
        }
        renaming
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.stand_ins.is_empty()
    }

    #[inline]
    pub(super) fn stand_in(&self, old: Atom) -> Option<Atom> {
        if self.is_empty() {
            return None;
        }
        self.stand_ins.get(&old).copied()
    }

    pub(super) fn insert(&mut self, old: Atom, fresh: Atom) {
        self.stand_ins.insert(old, fresh);
        self.filter = self.filter.union(Filter::of(old.tag()));
    }

    pub(super) fn remove(&mut self, old: Atom) {
        self.stand_ins.remove(&old);
        if self.is_empty() {
            self.filter = Filter::default();
        }
    }
}

impl Mapper<'_> for Renaming {
    #[inline]
    fn atom(&mut self, atom: Atom) -> Atom {
        self.stand_in(atom).unwrap_or(atom)
    }

    #[inline]
    fn may_change(&self, _: &[Atom], free: &FreeAtoms) -> bool {
        !self.is_empty() && free.may_meet(self.filter)
    }
}

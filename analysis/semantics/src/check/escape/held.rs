//! An upper bound on which new atoms a value holds.

use hir::body::{ExprId, LocalId};
use rpds::RedBlackTreeMap;

/// The new atoms in a value.
#[derive(Clone, Default)]
pub(super) struct Held {
    /// Those that are themselves part of the value.
    pub(super) surely: Atoms,
    pub(super) maybe: Atoms,
    /// Those that may be its binders. They are in no support, until a concretion that is not
    /// fresh lets them out.
    bound: Atoms,
}

/// Atoms, each with the place that it comes from.
type Atoms = RedBlackTreeMap<LocalId, ExprId>;

/// With more atoms than this, it costs too much to move them all to a new place.
const MOST_MOVED: usize = 8;

impl Held {
    /// The atom itself, written at `place`.
    pub(super) fn atom(atom: LocalId, place: ExprId) -> Held {
        Held {
            surely: Atoms::new().insert(atom, place),
            ..Held::default()
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.surely.is_empty() && self.maybe.is_empty() && self.bound.is_empty()
    }

    pub(super) fn free_atoms(&self) -> impl Iterator<Item = LocalId> {
        self.surely.keys().chain(self.maybe.keys()).copied()
    }

    pub(super) fn has_free(&self, atom: LocalId) -> bool {
        self.surely.contains_key(&atom) || self.maybe.contains_key(&atom)
    }

    pub(super) fn and(self, other: Held) -> Held {
        Held {
            surely: union(self.surely, other.surely),
            maybe: union(self.maybe, other.maybe),
            bound: union(self.bound, other.bound),
        }
    }

    /// What something computed from this may hold.
    pub(super) fn blurred(self) -> Held {
        Held {
            surely: Atoms::new(),
            maybe: union(self.surely, self.maybe),
            bound: self.bound,
        }
    }

    /// Points at a use of a variable, rather than at where it got its value.
    pub(super) fn placed_at(mut self, place: ExprId) -> Held {
        if self.maybe.size() <= MOST_MOVED {
            self.maybe = self.maybe.keys().map(|&atom| (atom, place)).collect();
        }
        self
    }

    pub(super) fn with(mut self, atom: LocalId, place: ExprId) -> Held {
        self.maybe.insert_mut(atom, place);
        self
    }

    pub(super) fn without(mut self, atom: LocalId) -> Held {
        self.surely.remove_mut(&atom);
        self.maybe.remove_mut(&atom);
        self
    }

    pub(super) fn keeping(self, mut keeps: impl FnMut(LocalId) -> bool) -> Held {
        let mut kept = self.clone();
        for atom in self.free_atoms() {
            if !keeps(atom) {
                kept = kept.without(atom);
            }
        }
        kept
    }

    /// This under the abstraction at `place`, which binds `atom`.
    pub(super) fn binding(mut self, atom: LocalId, place: ExprId) -> Held {
        self.bound.insert_mut(atom, place);
        self.without(atom)
    }

    /// This with any of its binders let out.
    pub(super) fn with_binders_free(mut self) -> Held {
        self.maybe = union(self.maybe, self.bound.clone());
        self
    }

    pub(super) fn exchanged(self, a: LocalId, b: LocalId) -> Held {
        Held {
            surely: exchange(&self.surely, a, b),
            maybe: exchange(&self.maybe, a, b),
            bound: exchange(&self.bound, a, b),
        }
    }
}

fn exchange(atoms: &Atoms, a: LocalId, b: LocalId) -> Atoms {
    let mut exchanged = atoms.remove(&a).remove(&b);
    if let Some(&place) = atoms.get(&a) {
        exchanged.insert_mut(b, place);
    }
    if let Some(&place) = atoms.get(&b) {
        exchanged.insert_mut(a, place);
    }
    exchanged
}

/// Adds the smaller to the larger, so that a long chain of unions stays cheap.
fn union(mut into: Atoms, from: Atoms) -> Atoms {
    if into.size() < from.size() {
        return union(from, into);
    }
    if into.ptr_eq(&from) {
        return into;
    }

    for (&atom, &place) in &from {
        if !into.contains_key(&atom) {
            into.insert_mut(atom, place);
        }
    }
    into
}

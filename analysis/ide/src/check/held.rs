//! An upper bound on which new atoms a value holds.

use rpds::RedBlackTreeMap;

use crate::body::{ExprId, LocalId};

/// Atoms, each with the place that it comes from.
type Atoms = RedBlackTreeMap<LocalId, ExprId>;

#[derive(Clone, Default)]
pub(super) struct Held {
    /// Those that are themselves part of the value.
    pub(super) surely: Atoms,
    pub(super) maybe: Atoms,
    /// Those that may be its binders. They are in no support, until a concretion that is not fresh lets them out.
    bound: Atoms,
}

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

    /// Points at a use of a variable, rather than at where it got its value. With many atoms that costs too much.
    pub(super) fn placed_at(self, place: ExprId) -> Held {
        if self.maybe.size() > 8 {
            return self;
        }
        Held {
            maybe: self.maybe.keys().map(|&atom| (atom, place)).collect(),
            ..self
        }
    }

    pub(super) fn with(self, atom: LocalId, place: ExprId) -> Held {
        Held {
            maybe: self.maybe.insert(atom, place),
            ..self
        }
    }

    pub(super) fn without(self, atom: LocalId) -> Held {
        Held {
            surely: self.surely.remove(&atom),
            maybe: self.maybe.remove(&atom),
            bound: self.bound,
        }
    }

    pub(super) fn keeping(self, mut keeps: impl FnMut(LocalId) -> bool) -> Held {
        self.free_atoms()
            .filter(|&atom| !keeps(atom))
            .fold(self.clone(), Held::without)
    }

    /// This under the abstraction at `place`, which binds `atom`.
    pub(super) fn binding(self, atom: LocalId, place: ExprId) -> Held {
        let bound = self.bound.insert(atom, place);
        Held {
            bound,
            ..self.without(atom)
        }
    }

    /// This with any of its binders let out.
    pub(super) fn with_binders_free(self) -> Held {
        Held {
            maybe: union(self.maybe, self.bound.clone()),
            ..self
        }
    }

    pub(super) fn exchanged(self, a: LocalId, b: LocalId) -> Held {
        let exchange = |held: &Atoms| {
            let moved = [(a, b), (b, a)]
                .into_iter()
                .filter_map(|(from, to)| Some((to, *held.get(&from)?)));
            moved.fold(held.remove(&a).remove(&b), |held, (atom, place)| {
                held.insert(atom, place)
            })
        };
        Held {
            surely: exchange(&self.surely),
            maybe: exchange(&self.maybe),
            bound: exchange(&self.bound),
        }
    }
}

fn union(a: Atoms, b: Atoms) -> Atoms {
    let (mut large, small) = if a.size() >= b.size() { (a, b) } else { (b, a) };
    if !large.ptr_eq(&small) {
        for (&atom, &place) in &small {
            if !large.contains_key(&atom) {
                large.insert_mut(atom, place);
            }
        }
    }
    large
}

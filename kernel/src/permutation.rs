//! Finite permutations of atoms.

use std::fmt;

use rpds::HashTrieMapSync;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::Atom;
use crate::work::charge;

type Images = HashTrieMapSync<Atom, Atom, FxBuildHasher>;

/// A bijection on atoms that moves finitely many. Cloning and inverting take constant time.
#[derive(Clone, Default)]
pub struct Permutation {
    /// The images of the atoms that move, forward and backward. The identity allocates nothing.
    images: Option<(Images, Images)>,
}

impl Permutation {
    /// The permutation that moves nothing.
    pub fn identity() -> Permutation {
        Permutation::default()
    }

    /// `(a b)`
    pub fn swap(a: Atom, b: Atom) -> Permutation {
        Permutation::identity().updated([(a, b), (b, a)].into_iter())
    }

    /// The image of `atom`.
    pub fn apply(&self, atom: Atom) -> Atom {
        self.images
            .as_ref()
            .and_then(|(forward, _)| forward.get(&atom).copied())
            .unwrap_or(atom)
    }

    /// The permutation that undoes this one.
    pub fn inverse(&self) -> Permutation {
        Permutation {
            images: self
                .images
                .clone()
                .map(|(forward, backward)| (backward, forward)),
        }
    }

    /// `self ∘ first`, in time proportional to the smaller of the two.
    pub fn after(&self, first: &Permutation) -> Permutation {
        if first.is_identity() {
            self.clone()
        } else if self.len() < first.len() {
            first.inverse().after(&self.inverse()).inverse()
        } else {
            self.clone().updated(
                first
                    .moved()
                    .map(|atom| (atom, self.apply(first.apply(atom)))),
            )
        }
    }

    /// Whether this moves nothing.
    pub fn is_identity(&self) -> bool {
        self.len() == 0
    }

    /// The atoms that this moves, in no particular order.
    pub fn moved(&self) -> impl Iterator<Item = Atom> {
        self.images
            .iter()
            .flat_map(|(forward, _)| forward.keys().copied())
    }

    pub(crate) fn len(&self) -> usize {
        self.images
            .as_ref()
            .map_or(0, |(forward, _)| forward.size())
    }

    fn updated(mut self, pairs: impl Iterator<Item = (Atom, Atom)>) -> Permutation {
        let empty = || Images::new_with_hasher_and_ptr_kind(FxBuildHasher);
        let (forward, backward) = self.images.get_or_insert_with(|| (empty(), empty()));
        for (atom, image) in pairs {
            charge(32);
            if atom == image {
                forward.remove_mut(&atom);
                backward.remove_mut(&atom);
            } else {
                forward.insert_mut(atom, image);
                backward.insert_mut(image, atom);
            }
        }
        self
    }
}

impl PartialEq for Permutation {
    fn eq(&self, other: &Permutation) -> bool {
        self.len() == other.len()
            && self
                .moved()
                .all(|atom| self.apply(atom) == other.apply(atom))
    }
}

impl Eq for Permutation {}

impl fmt::Display for Permutation {
    /// The fewest swaps that make it, each followed by a space, as they are written before a term.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut moved: Vec<Atom> = self.moved().collect();
        moved.sort_by(|a, b| a.name().as_str().cmp(b.name().as_str()));
        let mut written = FxHashSet::default();
        for start in moved {
            let mut atom = start;
            while written.insert(atom) && self.apply(atom) != start {
                write!(f, "({atom} <-> {}) ", self.apply(atom))?;
                atom = self.apply(atom);
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Permutation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{self}]")
    }
}

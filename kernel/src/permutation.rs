//! Finite permutations of atoms.

use std::fmt;

use rpds::HashTrieMapSync;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::Atom;
use crate::work::charge;

/// A bijection on atoms that moves finitely many. Cloning and inverting take constant time.
#[derive(Clone, Default)]
pub struct Permutation {
    /// The identity allocates nothing.
    images: Option<Images>,
}

/// Where the atoms that move go, and where they come from.
#[derive(Clone)]
struct Images {
    forward: AtomMap,
    backward: AtomMap,
}

/// A map whose copies share their memory.
type AtomMap = HashTrieMapSync<Atom, Atom, FxBuildHasher>;

impl Permutation {
    /// The permutation that moves nothing.
    pub fn identity() -> Permutation {
        Permutation::default()
    }

    /// `(a b)`
    pub fn swap(a: Atom, b: Atom) -> Permutation {
        let mut swap = Permutation::identity();
        swap.set(a, b);
        swap.set(b, a);
        swap
    }

    /// The image of `atom`.
    pub fn apply(&self, atom: Atom) -> Atom {
        self.images
            .as_ref()
            .and_then(|images| images.forward.get(&atom).copied())
            .unwrap_or(atom)
    }

    /// The permutation that undoes this one.
    pub fn inverse(&self) -> Permutation {
        let images = self.images.as_ref().map(|images| Images {
            forward: images.backward.clone(),
            backward: images.forward.clone(),
        });
        Permutation { images }
    }

    /// `self ∘ first`, in time proportional to the smaller of the two.
    pub fn after(&self, first: &Permutation) -> Permutation {
        if first.is_identity() {
            return self.clone();
        }
        if self.len() < first.len() {
            return first.inverse().after(&self.inverse()).inverse();
        }

        let mut composed = self.clone();
        for atom in first.moved() {
            composed.set(atom, self.apply(first.apply(atom)));
        }
        composed
    }

    /// Whether this moves nothing.
    pub fn is_identity(&self) -> bool {
        self.len() == 0
    }

    /// The atoms that this moves, in no particular order.
    pub fn moved(&self) -> impl Iterator<Item = Atom> {
        self.images
            .iter()
            .flat_map(|images| images.forward.keys().copied())
    }

    /// How many atoms this moves.
    pub(crate) fn len(&self) -> usize {
        self.images
            .as_ref()
            .map_or(0, |images| images.forward.size())
    }

    /// Sends `atom` to `image`. The caller's other calls must make this a bijection again.
    fn set(&mut self, atom: Atom, image: Atom) {
        charge(32);
        let images = self.images.get_or_insert_with(|| Images {
            forward: AtomMap::new_with_hasher_and_ptr_kind(FxBuildHasher),
            backward: AtomMap::new_with_hasher_and_ptr_kind(FxBuildHasher),
        });

        if atom == image {
            images.forward.remove_mut(&atom);
            images.backward.remove_mut(&atom);
        } else {
            images.forward.insert_mut(atom, image);
            images.backward.insert_mut(image, atom);
        }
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
        moved.sort_by_cached_key(Atom::to_string);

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

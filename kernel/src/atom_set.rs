//! Sets of atoms that are cheap to copy and extend, so that every node can hold its support.

use std::sync::Arc;

use rpds::HashTrieSetSync;
use rustc_hash::{FxBuildHasher, FxHashSet};
use smallvec::SmallVec;

use crate::Atom;
use crate::work::charge;

/// A set of atoms that shares its memory with the sets it was made from.
#[derive(Clone)]
pub(crate) enum AtomSet {
    Empty,
    One(Atom),
    Several(Arc<Several>),
}

/// The atoms of a set that does not fit in place.
#[derive(Clone)]
pub(crate) enum Several {
    /// In order of first occurrence.
    Few(SmallVec<[Atom; 4]>),
    Many(HashTrieSetSync<Atom, FxBuildHasher>),
}

/// A set with more atoms than this becomes a trie.
const MOST_FEW: usize = 16;
const STEPS_PER_TRIE_UPDATE: usize = 48;

impl AtomSet {
    #[inline]
    pub(crate) fn contains(&self, atom: Atom) -> bool {
        match self {
            AtomSet::Empty => false,
            AtomSet::One(only) => *only == atom,
            AtomSet::Several(several) => match &**several {
                Several::Few(atoms) => atoms.contains(&atom),
                Several::Many(atoms) => atoms.contains(&atom),
            },
        }
    }

    pub(crate) fn len(&self) -> usize {
        match self {
            AtomSet::Empty => 0,
            AtomSet::One(_) => 1,
            AtomSet::Several(several) => match &**several {
                Several::Few(atoms) => atoms.len(),
                Several::Many(atoms) => atoms.size(),
            },
        }
    }

    /// The atoms in order of first occurrence, if they are few enough for that to be kept.
    pub(crate) fn in_order(&self) -> Option<&[Atom]> {
        match self {
            AtomSet::Empty => Some(&[]),
            AtomSet::One(only) => Some(std::slice::from_ref(only)),
            AtomSet::Several(several) if let Several::Few(atoms) = &**several => Some(atoms),
            AtomSet::Several(_) => None,
        }
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = Atom> {
        let many = match self {
            AtomSet::Several(several) if let Several::Many(atoms) = &**several => Some(atoms),
            _ => None,
        };
        let few = self.in_order().unwrap_or_default();
        few.iter().chain(many.into_iter().flatten()).copied()
    }

    /// Whether the two sets have an atom in common.
    pub(crate) fn meets(&self, atoms: &FxHashSet<Atom>) -> bool {
        if self.len() <= atoms.len() {
            self.iter().any(|atom| atoms.contains(&atom))
        } else {
            atoms.iter().any(|&atom| self.contains(atom))
        }
    }

    /// Keeps the order if both sets have one. Otherwise it adds to the larger trie.
    #[inline]
    pub(crate) fn union(self, other: AtomSet) -> AtomSet {
        match (self, other) {
            (AtomSet::Empty, only) | (only, AtomSet::Empty) => only,
            (AtomSet::Several(left), AtomSet::Several(right)) if Arc::ptr_eq(&left, &right) => {
                AtomSet::Several(left)
            }
            (left, right) => match (left.in_order(), right.in_order()) {
                (Some(first), Some(second)) if second.starts_with(first) => right,
                (_, None) if left.len() < right.len() || left.in_order().is_some() => {
                    right.with_all(&left)
                }
                _ => left.with_all(&right),
            },
        }
    }

    fn with_all(mut self, others: &AtomSet) -> AtomSet {
        charge(others.len());
        for atom in others.iter() {
            if !self.contains(atom) {
                self.insert(atom);
            }
        }
        self
    }

    /// Adds an atom that the set lacks.
    fn insert(&mut self, atom: Atom) {
        charge(6 + self.len().min(MOST_FEW));
        match self {
            AtomSet::Empty => *self = AtomSet::One(atom),
            AtomSet::One(only) => {
                let both = SmallVec::from_slice(&[*only, atom]);
                *self = AtomSet::Several(Arc::new(Several::Few(both)));
            }
            AtomSet::Several(several) => match Arc::make_mut(several) {
                Several::Few(atoms) if atoms.len() < MOST_FEW => atoms.push(atom),
                Several::Few(atoms) => {
                    charge(STEPS_PER_TRIE_UPDATE * 4);
                    let mut many = HashTrieSetSync::new_with_hasher_with_ptr_kind(FxBuildHasher);
                    for &earlier in atoms.iter() {
                        many.insert_mut(earlier);
                    }
                    many.insert_mut(atom);
                    *several = Arc::new(Several::Many(many));
                }
                Several::Many(atoms) => {
                    charge(STEPS_PER_TRIE_UPDATE);
                    atoms.insert_mut(atom);
                }
            },
        }
    }

    pub(crate) fn without(mut self, atom: Atom) -> AtomSet {
        if !self.contains(atom) {
            return self;
        }
        if self.len() <= 2 {
            let remaining = self.iter().find(|&other| other != atom);
            return remaining.map_or(AtomSet::Empty, AtomSet::One);
        }

        if let AtomSet::Several(several) = &mut self {
            match Arc::make_mut(several) {
                Several::Few(atoms) => atoms.retain(|other| *other != atom),
                Several::Many(atoms) => {
                    charge(STEPS_PER_TRIE_UPDATE);
                    atoms.remove_mut(&atom);
                }
            }
        }
        self
    }
}

//! An atom in one word, for sets that must be small.

use std::num::NonZeroU64;

use super::{Atom, FRESH, SUPPLY, SUPPLY_NAME};
use crate::Name;

/// Stands for an atom. The common kinds of atom share their tag with no other.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Tag(NonZeroU64);

/// A unique tag has this bit or one above it.
const UNIQUE: u64 = 1 << 61;
/// An id below this fits between that bit and a name. It has scope 0, and one of the first sorts.
const SMALL_IDS: u64 = UNIQUE >> Name::BITS;

impl Atom {
    #[inline]
    pub(crate) fn tag(self) -> Tag {
        let is_known_by_id =
            self.id >= FRESH || (self.id >= SUPPLY && self.name == SUPPLY_NAME.into());
        let word = if is_known_by_id {
            self.id
        } else if self.id < SMALL_IDS {
            UNIQUE | self.id << Name::BITS | self.name.bits()
        } else {
            (scramble(self.id) ^ self.name.bits()) % UNIQUE
        };
        Tag(NonZeroU64::new(word).unwrap_or(NonZeroU64::MIN))
    }
}

impl Tag {
    /// Whether only one atom has this tag.
    #[inline]
    pub(crate) fn is_unique(self) -> bool {
        self.0.get() >= UNIQUE
    }

    /// A hash, any of whose bits may be used.
    #[inline]
    pub(crate) fn scrambled(self) -> u64 {
        scramble(self.0.get())
    }
}

/// Multiplies by the golden ratio, and folds the product so that low bits depend on high ones.
#[inline]
fn scramble(word: u64) -> u64 {
    let product = u128::from(word) * 0x9e37_79b9_7f4a_7c15;
    (product >> 64) as u64 ^ (product as u64).rotate_left(32)
}

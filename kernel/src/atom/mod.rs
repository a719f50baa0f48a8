//! Atoms: names as plain data.

mod tag;

use std::cell::Cell;
use std::cmp;
use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::Name;

pub(crate) use tag::Tag;

/// A name that can be compared, swapped and bound, and has no other structure.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Atom {
    /// From the top: whether it is fresh, its serial number or scope, and its sort. In an atom that
    /// is not fresh, the second bit says whether the number is one of the supply.
    id: u64,
    name: Name,
}

/// A family of atoms, such as term variables or type variables. Only atoms of one sort should be
/// swapped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct AtomSort(u32);

/// How many bits of an id, at the bottom, hold the sort.
const SORT_BITS: u32 = 24;
/// The bit of an id that is set in a fresh atom.
const FRESH: u64 = 1 << 63;
/// The bit below it, which is set in an atom of the supply.
const SUPPLY: u64 = 1 << 62;
/// How many bits of a number of the supply fit in an id. The name holds the others.
const SUPPLY_BITS: u32 = 62 - SORT_BITS;
/// What a binder on an atom of the supply is called.
const SUPPLY_NAME: &str = "x";
/// No atom of the supply is called this, so a canonical atom can share their bit.
const CANONICAL_NAME: &str = "<bound>";

impl AtomSort {
    /// The sort numbered 0, for languages that need only one.
    pub const DEFAULT: AtomSort = AtomSort(0);

    /// The sort with this number, of which the low 24 bits count.
    pub const fn new(number: u32) -> AtomSort {
        AtomSort(number & ((1 << SORT_BITS) - 1))
    }

    /// The low 24 bits of the number that this sort was made with.
    pub fn number(self) -> u32 {
        self.0
    }
}

impl Atom {
    /// The atom with this name and sort, in scope 0.
    pub fn new(name: impl Into<Name>, sort: AtomSort) -> Atom {
        Atom::scoped(0, name, sort)
    }

    /// The atom with this name and sort in `scope`. Atoms of two scopes differ even when they are
    /// spelled alike.
    pub fn scoped(scope: u32, name: impl Into<Name>, sort: AtomSort) -> Atom {
        Atom {
            id: u64::from(scope) << SORT_BITS | u64::from(sort.0),
            name: name.into(),
        }
    }

    /// An atom that differs from every other. Its name serves only to print it.
    pub fn fresh(name: impl Into<Name>, sort: AtomSort) -> Atom {
        Atom {
            id: FRESH | next_serial() << SORT_BITS | u64::from(sort.0),
            name: name.into(),
        }
    }

    /// The atom with this number in an endless series, none of which any other function gives. It
    /// prints as `supply(number)`.
    pub fn supply(number: u64, sort: AtomSort) -> Atom {
        let low = number & ((1 << SUPPLY_BITS) - 1);
        let name = match number >> SUPPLY_BITS {
            0 => SUPPLY_NAME.into(),
            high => format!("{SUPPLY_NAME}{high}").as_str().into(),
        };
        Atom {
            id: SUPPLY | low << SORT_BITS | u64::from(sort.0),
            name,
        }
    }

    /// The number that [`Atom::supply`] made this atom with, if it did.
    pub fn supply_number(self) -> Option<u64> {
        if self.id & (FRESH | SUPPLY) != SUPPLY {
            return None;
        }
        let high = self.name.as_str()[SUPPLY_NAME.len()..]
            .parse()
            .unwrap_or(0_u64);
        Some(high << SUPPLY_BITS | (self.id & !SUPPLY) >> SORT_BITS)
    }

    /// How this atom is spelled.
    pub fn name(self) -> Name {
        self.name
    }

    /// The sort of this atom.
    pub fn sort(self) -> AtomSort {
        AtomSort::new(self.id as u32)
    }

    /// The scope that this atom was made in, or `None` if it came from [`Atom::fresh`] or
    /// [`Atom::supply`].
    pub fn scope(self) -> Option<u32> {
        if self.id & (FRESH | SUPPLY) != 0 {
            return None;
        }
        Some((self.id >> SORT_BITS) as u32)
    }

    /// Whether this atom can be had again without being handed over.
    pub(crate) fn can_be_named(self) -> bool {
        self.id & FRESH == 0
    }

    /// A fresh atom with the name and sort of this one.
    pub(crate) fn fresh_copy(self) -> Atom {
        Atom::fresh(self.name, self.sort())
    }

    /// The atom that the binder at this depth has in a canonical copy of a typed value.
    pub(crate) fn canonical(depth: usize, sort: AtomSort) -> Atom {
        Atom {
            id: SUPPLY | (depth as u64) << SORT_BITS | u64::from(sort.0),
            name: CANONICAL_NAME.into(),
        }
    }

    pub(crate) fn is_canonical(self) -> bool {
        self.id & (FRESH | SUPPLY) == SUPPLY && self.name == CANONICAL_NAME.into()
    }

    /// All that tells this atom from others.
    #[inline]
    pub(crate) fn bits(self) -> [u64; 2] {
        [self.id, self.name.bits()]
    }

    /// `(a b) self`
    #[inline]
    pub(crate) fn swap(self, a: Atom, b: Atom) -> Atom {
        if self == a {
            b
        } else if self == b {
            a
        } else {
            self
        }
    }
}

/// Each thread takes serial numbers a block at a time, so that threads do not contend for the
/// counter.
fn next_serial() -> u64 {
    const BLOCK: u64 = 1 << 10;
    static NEXT_BLOCK: AtomicU64 = AtomicU64::new(0);
    thread_local!(static NEXT: Cell<u64> = const { Cell::new(0) });

    let mut serial = NEXT.get();
    if serial.is_multiple_of(BLOCK) {
        serial = NEXT_BLOCK.fetch_add(BLOCK, Ordering::Relaxed);
    }
    NEXT.set(serial + 1);
    serial
}

/// An order for sorted sets and maps. It has no meaning, and may change between releases.
impl Ord for Atom {
    fn cmp(&self, other: &Atom) -> cmp::Ordering {
        let by_name = || self.name.as_str().cmp(other.name.as_str());
        self.id.cmp(&other.id).then_with(by_name)
    }
}

impl PartialOrd for Atom {
    fn partial_cmp(&self, other: &Atom) -> Option<cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Atom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.supply_number() {
            Some(number) => write!(f, "supply({number})"),
            None => self.name.fmt(f),
        }
    }
}

impl fmt::Debug for Atom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}#{:x}", self.name, self.id)
    }
}

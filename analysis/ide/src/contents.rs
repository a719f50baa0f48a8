//! What the values of a sort can hold, and where.

use kernel::{AtomSort, Constructor};
use rustc_hash::FxHashMap;

/// Something that can stand free in a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Content {
    Atoms(AtomSort),
    /// The values of the sort parameter with this index.
    Parameter(u32),
    /// Whatever a field was meant to be, where its text has a mistake.
    Unknown,
}

/// Where in a value something can stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Spot {
    /// It is the whole value.
    Whole,
    /// It is always the one field of this constructor, as the atom of `Var(x)` is.
    Only(Constructor),
    Anywhere,
}

/// All that a data sort or an alias can hold, however deep.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Contents(FxHashMap<Content, Spot>);

impl Spot {
    /// The spot of a field of `constructor`, which has this many.
    pub(crate) fn of_field(constructor: Constructor, fields: usize) -> Spot {
        if fields == 1 {
            Spot::Only(constructor)
        } else {
            Spot::Anywhere
        }
    }

    /// The spot of the element of an `Option`.
    pub(crate) fn in_some() -> Spot {
        Spot::Only(Constructor::new("Some", 0))
    }

    /// Where this spot is in the whole, if it is a spot in a part that stands at `part`.
    pub(crate) fn within(self, part: Spot) -> Spot {
        if self == Spot::Whole { part } else { self }
    }

    /// A spot that covers both.
    pub(crate) fn or(self, other: Spot) -> Spot {
        if self == other { self } else { Spot::Anywhere }
    }
}

impl Contents {
    pub(crate) fn add(&mut self, content: Content, spot: Spot) {
        self.0
            .entry(content)
            .and_modify(|known| *known = known.or(spot))
            .or_insert(spot);
    }

    pub(crate) fn get(&self, content: Content) -> Option<Spot> {
        self.0.get(&content).copied()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (Content, Spot)> {
        self.0.iter().map(|(&content, &spot)| (content, spot))
    }
}

//! What the values of a sort can hold, and where.

use rustc_hash::FxHashMap;

use super::Item;

/// All that a data sort or an alias can hold, however deep.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Contents(FxHashMap<Content, Spot>);

/// Something that can stand free in a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Content {
    Atoms(AtomSort),
    /// The values of the sort parameter with this index.
    Parameter(u32),
    /// Whatever a field was meant to be, where its text has a mistake.
    Unknown,
}

/// Where in a value something can stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Spot {
    /// It is the whole value.
    Whole,
    /// It is always the one field of this constructor, as the atom of `Var(x)` is.
    Only(Constructor),
    Anywhere,
}

/// A sort of atoms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum AtomSort {
    /// `Atom`, which needs no declaration.
    Builtin,
    Declared(Item),
}

/// A constructor of a data sort or of `Option`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Constructor {
    None,
    Some,
    /// `variant` is the first variant of `data` that has the constructor's name.
    Declared {
        data: Item,
        variant: u32,
        /// Its place among the declarations of `data`.
        index: u32,
    },
}

impl Contents {
    pub fn add(&mut self, content: Content, spot: Spot) {
        let known = self.0.entry(content).or_insert(spot);
        *known = known.or(spot);
    }

    pub fn get(&self, content: Content) -> Option<Spot> {
        self.0.get(&content).copied()
    }

    pub fn iter(&self) -> impl Iterator<Item = (Content, Spot)> {
        self.0.iter().map(|(&content, &spot)| (content, spot))
    }
}

impl Spot {
    /// The spot of a field of `constructor`, which has this many.
    pub fn of_field(constructor: Constructor, fields: usize) -> Spot {
        if fields == 1 {
            Spot::Only(constructor)
        } else {
            Spot::Anywhere
        }
    }

    /// Where this spot is in the whole, if it is a spot in a part that stands at `part`.
    pub fn within(self, part: Spot) -> Spot {
        if self == Spot::Whole { part } else { self }
    }

    /// A spot that covers both.
    pub fn or(self, other: Spot) -> Spot {
        if self == other { self } else { Spot::Anywhere }
    }
}

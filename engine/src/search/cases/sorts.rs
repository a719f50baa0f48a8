//! What a search must know of sorts, to build their values.

use kernel::{AtomSort, Constructor};

/// Stands for a sort. Only its maker knows which, and equal sorts have equal ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SortId(pub usize);

/// Describes sorts on demand, as a recursive one may unfold for ever.
pub trait Sorts {
    fn structure(&mut self, sort: SortId) -> Structure;
}

/// What the values of a sort are made of.
pub enum Structure {
    Atom(AtomSort),
    Bool,
    Int,
    String,
    Abstraction { binder: AtomSort, body: SortId },
    ListAbstraction { binders: AtomSort, body: SortId },
    Tuple(Vec<SortId>),
    List { element: SortId },
    Data(Vec<Variant>),
}

/// One constructor of a data sort.
pub struct Variant {
    pub constructor: Constructor,
    pub fields: Vec<SortId>,
}

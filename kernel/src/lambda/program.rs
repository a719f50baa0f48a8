//! The code that the compiler writes, and that the machine and its collector read.

use crate::{Atom, Name};

/// A compiled term.
pub(super) struct Program {
    /// Each block is a header, its closures `(object header, count, registers..)`, its arguments
    /// and its head.
    pub(super) code: Vec<u32>,
    /// The address of the block for the whole term.
    pub(super) entry: usize,
    /// The first registers hold these, for good.
    pub(super) statics: Vec<Static>,
    /// How many registers the statics and the largest frame need.
    pub(super) registers: usize,
    pub(super) binder_names: Vec<Name>,
    pub(super) free_atoms: Vec<Atom>,
}

/// An object that is made once, before the program starts.
pub(super) enum Static {
    /// A function that captures nothing, by its object header.
    Function(u32),
    /// An index into `free_atoms`.
    FreeAtom(u32),
}

/// The words of a block's header.
pub(super) mod field {
    /// How many parameters the block has. A thunk has none.
    pub(in crate::lambda) const ARITY: usize = 0;
    /// How many variables a closure of the block holds.
    pub(in crate::lambda) const CAPTURED: usize = 1;
    /// The room that the closures which it makes take together.
    pub(in crate::lambda) const HEAP_WORDS: usize = 2;
    /// How many closures it makes.
    pub(in crate::lambda) const CLOSURES: usize = 3;
    /// How many arguments it pushes.
    pub(in crate::lambda) const ARGUMENTS: usize = 4;
    /// Where the names of its parameters start in `binder_names`.
    pub(in crate::lambda) const FIRST_NAME: usize = 5;
    /// The length of the header.
    pub(in crate::lambda) const COUNT: usize = 6;
}

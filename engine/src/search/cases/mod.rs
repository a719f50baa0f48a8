//! Cases: what they are made of, and how all those of a size are listed.

mod case;
mod enumerate;
mod grammar;
mod invented;
mod literals;
mod measure;
mod sizes;
mod sorts;
mod values;

pub(super) use case::{CaseAtom, Part, Text, Token, hash_of};
pub(super) use enumerate::{Enumeration, Next};
pub(super) use grammar::{Build, FormId, Grammar, Kind};
pub use literals::{Literals, Mentioned};
pub use sorts::{SortId, Sorts, Structure, Variant};

//! The user's own notation.
//!
//! | module | does |
//! |---|---|
//! | `declared` | makes a [`Notation`] of an item, or says what is wrong with it |
//! | `injections` | finds which sorts may stand for a sort, and how |
//! | `grammar` | compiles the notations that a file sees |
//! | `read` | finds the one reading of a quotation |
//!
//! `lower::nom::quotation` then makes ordinary expressions and patterns of a reading.

mod declared;
mod grammar;
mod injections;
mod read;
mod shape;

pub use declared::{Filling, Hole, Mistake, Notation, Part, notation_of};
pub use grammar::{Grammar, grammar_of};
pub use injections::{Injection, Route, Routes, may_be_same, variable_constructors};
pub use read::{
    Child, Expected, Failure, Fit, Phrase, PhraseId, PhraseKind, Question, Reading, Role,
};
pub use shape::Shape;

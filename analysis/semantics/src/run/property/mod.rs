//! `assert forall`: hands a property to the engine's search, and puts its report into words.

mod blame;
mod literals;
mod prepare;
mod searching;
mod wording;

pub use searching::Searcher;
pub(crate) use searching::{report, searchers};
pub(crate) use wording::searched;
pub use wording::{Searched, Unreached};

//! Patterns apart from their names: their forms, and examples of what they leave out.

mod example;
mod form;

pub use example::{Blank, Example};
pub(crate) use form::{Alternative, Form};

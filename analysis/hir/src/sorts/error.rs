//! What is said when sorts disagree.

use syntax::{Correction, TextRange};

use crate::item::Item;

/// A place in an item where sorts disagree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SortError {
    pub range: TextRange,
    pub message: String,
    pub related: Option<Related>,
    pub corrections: Vec<Correction>,
}

/// Another place that explains a mistake.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Related {
    pub item: Item,
    pub range: TextRange,
    pub message: String,
}

impl SortError {
    pub(super) fn new(range: TextRange, message: String) -> SortError {
        SortError {
            range,
            message,
            related: None,
            corrections: Vec::new(),
        }
    }
}

/// "1 argument", "2 arguments".
pub fn counted(count: usize, noun: &str) -> String {
    let ending = if count == 1 { "" } else { "s" };
    format!("{count} {noun}{ending}")
}

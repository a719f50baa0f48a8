//! Finds the one reading of a quotation.
//!
//! `chart` is an Earley parser. It finishes a form only if the next token can follow that, which
//! keeps it linear where forms nest to the right. Of two readings of the same stretch it goes on
//! with one, and notes the other as its rival, unless `sameness` finds that they spell one term.

mod binders;
mod chart;
mod expected;
mod reading;
mod sameness;
mod wording;

use syntax::notation::QuotedToken;

use self::chart::{Chart, Limits, Outcome};
pub use self::expected::Expected;
pub use self::reading::{Child, Phrase, PhraseId, PhraseKind, Reading, Role};
use super::grammar::Grammar;
use crate::sorts::Sort;

/// A quotation, and what is known of it beforehand.
#[derive(Clone, Copy)]
pub struct Question<'a> {
    pub tokens: &'a [QuotedToken<'a>],
    /// For each token, the holes that it fits unless the quotation binds it.
    pub fits: &'a [Fit],
    pub sort: Option<&'a Sort>,
    /// A pattern has no calls and no substitutions.
    pub is_pattern: bool,
}

/// The holes that an operand fits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fit {
    Any,
    Sort(Sort),
    /// Any, but the name means nothing unless the quotation binds it.
    Undeclared,
}

/// Why a quotation has not one reading.
pub enum Failure {
    /// Nothing can go on with the token at this index, which may be past the last.
    Stuck(usize),
    /// Two phrases for the same tokens.
    Ambiguous(Reading, [PhraseId; 2]),
    /// There were too many ways to go on.
    TooAmbiguous,
}

impl Grammar {
    pub fn read(&self, question: Question<'_>) -> Result<Reading, Failure> {
        let mut outcome = Chart::new(self, question, Limits::AcrossSorts).run();
        if let Outcome::Stuck(_) = outcome {
            outcome = Chart::new(self, question, Limits::WithinSort).run();
        }

        match outcome {
            Outcome::Read(mut reading) => match reading.first_ambiguity() {
                Some(both) => Err(Failure::Ambiguous(reading, both)),
                None => Ok(reading),
            },
            Outcome::Stuck(index) => Err(Failure::Stuck(index)),
            Outcome::OutOfSteps => Err(Failure::TooAmbiguous),
        }
    }

    /// Whether the tokens of `question` would start a reading if there were no levels.
    fn starts_reading_without_levels(&self, question: Question<'_>) -> bool {
        Chart::new(self, question, Limits::None)
            .expected()
            .is_some()
    }

    /// What can come after the tokens of `question`, unless they start no reading.
    pub fn expected_after(&self, question: Question<'_>) -> Option<Expected> {
        Chart::new(self, question, Limits::WithinSort).expected()
    }
}

//! What comes of a search.

use kernel::Value;

use super::reach::Landmark;
use crate::machine::{Halt, StaleConcretion};

/// All that a search has found.
#[derive(Debug)]
pub struct Report {
    pub verdict: Verdict,
    pub tally: Tally,
    /// All that the claim uses, each with whether some case has reached it.
    pub landmarks: Vec<(Landmark, bool)>,
    /// At most one for each place.
    pub warnings: Vec<StaleConcretion>,
}

impl Report {
    /// Whether the claim is false of some case, or meets an error on one.
    pub fn is_failure(&self) -> bool {
        match &self.verdict {
            Verdict::Halted { halt, .. } => !matches!(halt, Halt::OutOfFuel),
            verdict => matches!(verdict, Verdict::Counterexample(_)),
        }
    }
}

/// How a search has ended.
#[derive(Debug)]
pub enum Verdict {
    NoCounterexample,
    /// The values of the parameters. The plain evaluator has found the claim false of them.
    Counterexample(Vec<Value>),
    /// The claim has no value for this case. If it has run out of fuel, the search has gone on, and
    /// this is the smallest such case that it knows.
    Halted {
        halt: Halt,
        case: Vec<Value>,
    },
    /// The search has ended before it had tried what was asked.
    OutOfFuel,
    /// The sort of a parameter has no values.
    NoValues,
    /// Every case is larger than `upto`.
    NoneSmallEnough {
        upto: usize,
        least: usize,
    },
    /// No case has met the premise.
    NoneMetPremise,
}

/// What a search rests on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    /// Every case of this size or less has had an answer, and there are some of this size.
    pub exhaustive_size: Option<usize>,
    /// Whether no larger case exists.
    pub is_complete: bool,
    pub cases: u64,
    /// Whether the claim has a premise. Without one, all cases count as meeting it.
    pub has_premise: bool,
    pub met_premise: u64,
    /// The size of the largest of those.
    pub largest: usize,
    /// The cases that gave no answer.
    pub set_aside: u64,
}

impl Tally {
    /// Adds the cases of a search that has gone on beside this one.
    pub fn add(&mut self, other: &Tally) {
        self.cases += other.cases;
        self.met_premise += other.met_premise;
        self.largest = self.largest.max(other.largest);
        self.set_aside += other.set_aside;
    }
}

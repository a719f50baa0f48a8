//! What the cases of a search have come to, and the verdict that follows.

use super::cases::{Grammar, Part};
use super::judge::{Judge, Outcome};
use super::plan::Plan;
use super::quick::Stage;
use super::report::{Tally, Verdict};
use super::shrink::shrink;
use super::small::State;
use crate::machine::Halt;

/// A search with fewer cases than this has hardly begun.
const FEWEST_CASES: u64 = 100;

/// What a search has found so far.
pub(super) struct Findings {
    pub(super) tally: Tally,
    /// The first case that the claim is false of, or meets an error on.
    failure: Option<Finding>,
    /// The smallest case that has had no answer.
    slowest: Option<Finding>,
}

/// A case that is to be reported.
#[derive(Clone)]
struct Finding {
    case: Vec<Part>,
    outcome: Outcome,
    /// Whether it is one of the small cases. Then it is a smallest one, and has had all the fuel.
    is_small: bool,
    /// The steps that the search had taken before it.
    found_after: u64,
}

impl Findings {
    pub(super) fn new(plan: &Plan) -> Findings {
        Findings {
            tally: Tally {
                has_premise: plan.program.has_premise,
                ..Tally::default()
            },
            failure: None,
            slowest: None,
        }
    }

    pub(super) fn has_failure(&self) -> bool {
        self.failure.is_some()
    }

    pub(super) fn has_few_cases(&self) -> bool {
        self.tally.cases < FEWEST_CASES
    }

    /// Whether some case has had all the fuel, and has not ended.
    pub(super) fn has_endless_case(&self) -> bool {
        self.slowest.as_ref().is_some_and(|it| it.is_small)
    }

    /// A size counts as exhausted only if all cases up to it have had an answer.
    pub(super) fn note_sizes(&mut self, finished: Option<usize>, is_complete: bool) {
        if !self.has_endless_case() {
            self.tally.exhaustive_size = finished;
            self.tally.is_complete = is_complete;
        }
    }

    pub(super) fn note(
        &mut self,
        case: &[Part],
        outcome: Outcome,
        is_small: bool,
        found_after: u64,
        grammar: &Grammar,
    ) {
        self.tally.cases += 1;
        if matches!(
            outcome,
            Outcome::Holds(Stage::Settled | Stage::Tested) | Outcome::Fails
        ) {
            self.tally.met_premise += 1;
            self.tally.largest = self.tally.largest.max(grammar.size(case));
        }

        let finding = |outcome: Outcome| Finding {
            case: case.to_vec(),
            outcome,
            is_small,
            found_after,
        };
        match outcome {
            Outcome::Holds(_) => {}
            // That a large number overflows says nothing against the property.
            Outcome::Halts(Halt::Overflow(_)) if !is_small => self.tally.set_aside += 1,
            Outcome::Halts(Halt::OutOfFuel) => {
                self.tally.set_aside += 1;
                self.note_slow(finding(outcome), grammar);
            }
            Outcome::Fails | Outcome::Halts(_) => self.failure = Some(finding(outcome)),
        }
    }

    fn note_slow(&mut self, slow: Finding, grammar: &Grammar) {
        let rank = |it: &Finding| (!it.is_small, grammar.size(&it.case));
        if self
            .slowest
            .as_ref()
            .is_none_or(|known| rank(&slow) < rank(known))
        {
            self.slowest = Some(slow);
        }
    }

    /// Takes in those of a search beside this one. Of two failures, that after fewer steps counts.
    pub(super) fn absorb(&mut self, other: &Findings, grammar: &Grammar) {
        self.tally.add(&other.tally);
        let failures = self.failure.take().into_iter().chain(other.failure.clone());
        self.failure = failures.min_by_key(|it| (!it.is_small, it.found_after));
        if let Some(slow) = &other.slowest {
            self.note_slow(slow.clone(), grammar);
        }
    }

    /// `small` says how far the small cases have come.
    pub(super) fn verdict(&self, judge: &mut Judge<'_, '_>, small: State) -> Verdict {
        let plan = judge.plan;
        let worst = match (&self.failure, &self.slowest) {
            (Some(failure), _) => Some(failure.shrunk(judge)),
            (None, Some(slow)) => slow.looked_into(judge),
            (None, None) => None,
        };
        match worst {
            Some((case, Outcome::Halts(halt))) => {
                let case = plan.values(&case);
                return Verdict::Halted { halt, case };
            }
            Some((case, _)) => return Verdict::Counterexample(plan.values(&case)),
            None => {}
        }

        let is_finished = matches!(small, State::Done | State::Complete);
        match (plan.grammar.sort(plan.grammar.root).least, plan.upto) {
            (None, _) if is_finished => Verdict::NoValues,
            (Some(least), Some(upto)) if upto < least => Verdict::NoneSmallEnough { upto, least },
            (_, Some(_)) if !is_finished => Verdict::OutOfFuel,
            _ if self.tally.cases == self.tally.set_aside => Verdict::OutOfFuel,
            _ if small == State::GaveUp && self.has_few_cases() => Verdict::OutOfFuel,
            _ if self.tally.met_premise == 0 => Verdict::NoneMetPremise,
            _ => Verdict::NoCounterexample,
        }
    }
}

impl Finding {
    fn shrunk(&self, judge: &mut Judge<'_, '_>) -> (Vec<Part>, Outcome) {
        if self.is_small {
            return (self.case.clone(), self.outcome.clone());
        }
        shrink(judge, self.case.clone(), self.outcome.clone())
    }

    /// A large case that is slow may only need more than its allowance. If so, it is nothing to
    /// report.
    fn looked_into(&self, judge: &mut Judge<'_, '_>) -> Option<(Vec<Part>, Outcome)> {
        let (case, outcome) = self.shrunk(judge);
        if self.is_small {
            return Some((case, outcome));
        }
        match judge.insist(&case).outcome {
            Outcome::Holds(_) | Outcome::Halts(Halt::Overflow(_)) => None,
            endless @ Outcome::Halts(Halt::OutOfFuel) => Some((case, endless)),
            failure => Some(shrink(judge, case, failure)),
        }
    }
}

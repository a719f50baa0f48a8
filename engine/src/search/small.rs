//! The small cases, in order of size.

use super::cases::{Enumeration, Next, Part};
use super::plan::Plan;

/// How far the cases have been gone through.
pub(super) struct Small {
    cases: Enumeration,
    /// The size that is under way.
    size: usize,
    /// Whether it has had a case.
    has_case: bool,
    /// The last size that is finished, of those that have any.
    pub(super) finished: Option<usize>,
    pub(super) state: State,
    /// The case that is to be tried next.
    pub(super) case: Vec<Part>,
}

/// Whether there are more cases.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    /// The next one is yet to be found.
    Looking,
    Found,
    /// None is left that was asked for.
    Done,
    /// None is left at all.
    Complete,
    GaveUp,
}

impl Small {
    pub(super) fn new(plan: &Plan) -> Small {
        let mut small = Small {
            cases: Enumeration::default(),
            size: 0,
            has_case: false,
            finished: None,
            state: State::Looking,
            case: Vec::new(),
        };
        match plan.grammar.sort(plan.grammar.root).least {
            Some(least) => small.start(least, plan),
            None if plan.grammar.horizon.is_some() => small.state = State::GaveUp,
            None => small.state = State::Complete,
        }
        small
    }

    pub(super) fn has_more(&self) -> bool {
        matches!(self.state, State::Looking | State::Found)
    }

    /// Its state, for a search that ends here. One that ends without a case in sight has given up.
    pub(super) fn final_state(&self) -> State {
        match self.state {
            State::Looking if !self.has_case => State::GaveUp,
            state => state,
        }
    }

    /// Whether no case of the size that is under way has been found yet.
    pub(super) fn is_between_sizes(&self) -> bool {
        !self.has_case
    }

    /// Finds the next case, or else goes on to the next size. Gives the steps that this has taken.
    pub(super) fn look(&mut self, plan: &Plan) -> u64 {
        match self.cases.next(&plan.grammar, &mut self.case, plan.fuel) {
            Next::Case => {
                self.has_case = true;
                self.state = State::Found;
            }
            Next::GaveUp => self.state = State::GaveUp,
            Next::EndOfSize => {
                if std::mem::take(&mut self.has_case) {
                    self.finished = Some(self.size);
                }
                self.start(self.size.saturating_add(1), plan);
            }
        }
        self.cases.take_steps()
    }

    fn start(&mut self, size: usize, plan: &Plan) {
        let grammar = &plan.grammar;
        self.size = size;
        self.cases.start(size);
        let is_past_horizon = grammar.horizon.is_some_and(|horizon| size >= horizon);
        if size > grammar.sort(grammar.root).most && grammar.horizon.is_none() {
            self.state = State::Complete;
        } else if plan.upto.is_some_and(|upto| size > upto) {
            self.state = State::Done;
        } else if is_past_horizon || size == usize::MAX {
            self.state = State::GaveUp;
        }
    }
}

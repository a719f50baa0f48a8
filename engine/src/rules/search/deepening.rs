//! Iterative deepening. A round goes through the branches whose cost is within a bound. If it has
//! cut none, all have been seen.
//!
//! The bound grows so that each round takes about twice as long as the last. So a narrow tree of
//! any depth costs a few times its size, and a wide one is not entered too far.

use super::choices::Choice;
use super::{Search, Solving, Stop};

/// A branch costs the steps that it takes, and this much for each choice.
pub(super) const COST_OF_CHOICE: u64 = 1024;

/// Rounds of fewer steps than this say nothing of the tree.
const SHORT_ROUND: u64 = 1000;

/// A round is given up for a shallower one when it has taken this many times as long as the last.
const MOST_GROWTH: u64 = 16;

/// The rounds of a search.
pub(super) struct Deepening<'s> {
    is_bounded: bool,
    /// The first choice. All before it is forced, and is not done again.
    root: Option<Choice<'s>>,
    /// How much the first round allows.
    first_increase: u64,
    /// The bound of the last round that was finished.
    finished: u64,
    /// How much more this round allows.
    increase: u64,
    /// How many branches this round has cut.
    pub(super) cuts: u64,
    /// The least cost of one.
    cheapest_cut: u64,
    has_ever_cut: bool,
    /// The steps that had been spent when this round began.
    round_start: u64,
    last_round_steps: u64,
    is_given_up: bool,
}

impl<'s> Deepening<'s> {
    pub(super) fn new(is_bounded: bool) -> Deepening<'s> {
        Deepening {
            is_bounded,
            root: None,
            first_increase: 16 * COST_OF_CHOICE,
            finished: 0,
            increase: 0,
            cuts: 0,
            cheapest_cut: u64::MAX,
            has_ever_cut: false,
            round_start: 0,
            last_round_steps: SHORT_ROUND,
            is_given_up: false,
        }
    }

    /// Makes small derivations come first, at the price of more rounds.
    pub(super) fn start_shallow(&mut self) {
        self.first_increase = 2 * COST_OF_CHOICE;
    }

    pub(super) fn has_cut_a_branch(&self) -> bool {
        self.has_ever_cut
    }

    /// Starts the rounds afresh from `root`, when `spent` steps have been taken.
    pub(super) fn start_at(&mut self, root: Choice<'s>, spent: u64) {
        self.root = Some(root);
        self.finished = 0;
        self.increase = self.first_increase;
        self.cheapest_cut = u64::MAX;
        self.round_start = spent;
        self.last_round_steps = SHORT_ROUND;
    }

    /// The choice to start from again, unless the round that has ended saw all.
    pub(super) fn next_round(&mut self, spent: u64) -> Option<Choice<'s>> {
        if self.cuts == 0 {
            return None;
        }

        let steps = spent - self.round_start;
        if std::mem::take(&mut self.is_given_up) {
            self.increase /= 4;
        } else {
            self.finished = self
                .bound()
                .max(self.cheapest_cut.saturating_sub(COST_OF_CHOICE));
            if steps < SHORT_ROUND {
                self.increase = COST_OF_CHOICE;
            } else if steps < 2 * self.last_round_steps {
                self.increase = self.increase.saturating_mul(2);
            } else if steps > 4 * self.last_round_steps {
                self.increase /= 2;
            }
            self.last_round_steps = steps.max(SHORT_ROUND);
        }

        self.increase = self.increase.max(COST_OF_CHOICE);
        self.cuts = 0;
        self.cheapest_cut = u64::MAX;
        self.round_start = spent;
        self.root.clone()
    }

    #[inline]
    fn bound(&self) -> u64 {
        self.finished.saturating_add(self.increase)
    }

    fn cut(&mut self, cost: u64) {
        self.cuts += 1;
        self.cheapest_cut = self.cheapest_cut.min(cost);
        self.has_ever_cut = true;
    }
}

impl<'s> Search<'s> {
    #[inline]
    pub(super) fn keep_within_bound(&mut self) -> Solving<'s> {
        if !self.deepening.is_bounded || self.is_forced() {
            return Ok(());
        }
        let deepening = &mut self.deepening;
        if self.branch.cost <= deepening.bound() {
            return Ok(());
        }

        deepening.cut(self.branch.cost);
        let steps = self.budget.spent() - deepening.round_start;
        if deepening.increase > COST_OF_CHOICE && steps > MOST_GROWTH * deepening.last_round_steps {
            deepening.is_given_up = true;
            self.choices.clear();
        }
        Err(Stop::Dropped)
    }

    /// Of endless ways, a later one costs more. True if this one, at `index`, is past the bound, as
    /// all after it then are.
    pub(super) fn pay_for_place(&mut self, index: u32) -> bool {
        const PLACES_PER_CHOICE: u64 = 4;
        self.branch.cost += u64::from(index) * COST_OF_CHOICE / PLACES_PER_CHOICE;
        let is_past = self.deepening.is_bounded && self.branch.cost > self.deepening.bound();
        if is_past {
            self.deepening.cut(self.branch.cost);
        }
        is_past
    }
}

//! Says whether the claim holds of a case.

use kernel::View;

use super::cases::Part;
use super::plan::Plan;
use super::quick::{Answer, Quick, STEPS_PER_PLAIN_STEP, Spot, Stage};
use super::reach::Landmark;
use crate::budget::Budget;
use crate::machine::{Halt, Machine, StaleConcretion, Trace};

/// The steps that a case has, unless small cases have turned out to need more.
const FIRST_ALLOWANCE: u64 = 300_000;
const GROWTH_OF_ALLOWANCE: u64 = 6;
/// The quick machine frees nothing, so a longer run is left to the plain evaluator.
const MOST_ALLOWANCE: u64 = 12_000_000;

/// Runs cases.
pub(super) struct Judge<'a, 'm> {
    pub(super) plan: &'a Plan,
    pub(super) quick: Quick<'a, 'm>,
    notes: &'a mut Notes,
}

/// What a search keeps from one judge for the next.
pub(super) struct Notes {
    /// The steps that one case may take.
    allowance: u64,
    /// For each landmark, whether some case has reached it.
    pub(super) is_reached: Vec<bool>,
    /// At most one for each place.
    pub(super) warnings: Vec<StaleConcretion>,
}

/// What comes of one case, and the steps that it has taken.
pub(super) struct Trial {
    pub(super) outcome: Outcome,
    pub(super) steps: u64,
}

/// What the claim comes to on one case.
#[derive(Clone)]
pub(super) enum Outcome {
    Holds(Stage),
    Fails,
    Halts(Halt),
}

impl Notes {
    pub(super) fn new(plan: &Plan) -> Notes {
        Notes {
            allowance: FIRST_ALLOWANCE.min(plan.steps_of_fuel()),
            is_reached: vec![false; plan.landmarks.len()],
            warnings: Vec::new(),
        }
    }

    /// Takes in those of another search for the same property.
    pub(super) fn absorb(&mut self, other: &Notes) {
        self.add_reached(&other.is_reached);
        for warning in &other.warnings {
            self.warn(warning.clone());
        }
    }

    fn add_reached(&mut self, is_reached: &[bool]) {
        for (own, other) in self.is_reached.iter_mut().zip(is_reached) {
            *own |= other;
        }
    }

    fn warn(&mut self, warning: StaleConcretion) {
        if self.warnings.iter().all(|it| it.place != warning.place) {
            self.warnings.push(warning);
        }
    }
}

impl<'a, 'm> Judge<'a, 'm> {
    /// `budget` serves only to cancel.
    pub(super) fn new(
        plan: &'a Plan,
        notes: &'a mut Notes,
        machine: &'a mut Machine<'m>,
        budget: &Budget<'a>,
    ) -> Self {
        let quick = Quick::new(plan, machine, budget);
        Judge { plan, quick, notes }
    }

    pub(super) fn allowance(&self) -> u64 {
        self.notes.allowance
    }

    /// Runs `case` on the allowance.
    pub(super) fn try_case(&mut self, case: &[Part]) -> Trial {
        self.try_with(case, self.allowance())
    }

    /// Runs a case that has outrun the allowance, with all the fuel that an item has. If that is
    /// enough, later cases are allowed more.
    pub(super) fn insist(&mut self, case: &[Part]) -> Trial {
        let mut allowance = self.allowance();
        while allowance * GROWTH_OF_ALLOWANCE <= MOST_ALLOWANCE.min(self.plan.fuel) {
            allowance *= GROWTH_OF_ALLOWANCE;
            let trial = self.try_with(case, allowance);
            if !trial.is_too_long() {
                self.notes.allowance = allowance;
                return trial;
            }
        }
        let mut trial = self.try_plainly(case, self.plan.fuel, Stage::LetOff);
        trial.steps += allowance;
        trial
    }

    fn try_with(&mut self, case: &[Part], allowance: u64) -> Trial {
        self.quick.machine.trace.get_or_insert_default().clear();
        let (answer, stage) = self.quick.test(case, allowance);
        self.read_trace();

        let mut trial = match answer {
            Answer::Holds => Trial::of(Outcome::Holds(stage)),
            Answer::TooLong => Trial::of(Outcome::Halts(Halt::OutOfFuel)),
            Answer::Fails => {
                let confirmed = self.try_plainly(case, self.plan.fuel, stage);
                let is_refuted = matches!(confirmed.outcome, Outcome::Holds(_));
                debug_assert!(!is_refuted, "the two evaluators disagree");
                confirmed
            }
            Answer::Unsure => self.try_plainly(case, allowance.min(self.plan.fuel), stage),
        };
        trial.steps += self.quick.steps();
        trial
    }

    /// The quick machine has come to `stage` with the case. The plain evaluator knows no premises, so
    /// the case has the benefit of the doubt.
    fn try_plainly(&mut self, case: &[Part], fuel: u64, stage: Stage) -> Trial {
        let mut budget = self.quick.budget.apart(fuel);
        let values = budget.charge_for(|| self.plan.values(case));
        let outcome = match self
            .quick
            .machine
            .run(&self.plan.claim, &values, &mut budget)
        {
            Ok(truth) if matches!(truth.view(), View::Bool(false)) => Outcome::Fails,
            Ok(_) => Outcome::Holds(stage.max(Stage::Settled)),
            Err(halt) => Outcome::Halts(halt),
        };
        self.read_trace();
        let steps = budget.spent() * STEPS_PER_PLAIN_STEP;
        Trial { outcome, steps }
    }

    /// Takes what the plain evaluator has met, and adds it to the features of the case.
    fn read_trace(&mut self) {
        for warning in self.quick.machine.take_warnings() {
            self.notes.warn(warning);
        }

        let Some(Trace { arms, rules }) = &self.quick.machine.trace else {
            return;
        };
        let coverage = &mut self.quick.coverage;
        let index_of = |landmark: Landmark| self.plan.landmarks.index_of(landmark);
        for index in arms.iter().filter_map(|&arm| index_of(Landmark::Arm(arm))) {
            coverage.add(Spot::Landmark(index), 0);
        }
        for used in rules {
            let mut path = 0;
            for &(rule, premise) in used.below.iter().flatten() {
                path = path << 16 ^ index_of(Landmark::Rule(rule)).unwrap_or(0) << 3 ^ premise;
            }
            if let Some(index) = index_of(Landmark::Rule(used.rule)) {
                coverage.add(Spot::Landmark(index), path);
            }
        }
    }
}

impl Drop for Judge<'_, '_> {
    /// A search that is cancelled keeps what it has reached too.
    fn drop(&mut self) {
        self.notes.add_reached(&self.quick.coverage.is_reached);
    }
}

impl Trial {
    fn of(outcome: Outcome) -> Trial {
        Trial { outcome, steps: 0 }
    }

    pub(super) fn is_too_long(&self) -> bool {
        matches!(self.outcome, Outcome::Halts(Halt::OutOfFuel))
    }
}

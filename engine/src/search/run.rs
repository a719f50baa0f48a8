//! One search, case by case.

use std::sync::Arc;

use super::cases::Part;
use super::findings::Findings;
use super::guided::Guided;
use super::judge::{Judge, Notes, Outcome, Trial};
use super::plan::Plan;
use super::quick::with_room_for_walks;
use super::report::{Report, Tally};
use super::small::{Small, State};
use crate::budget::Budget;
use crate::machine::Machine;

/// The small cases have the search to themselves until a size ends past this many, or until they
/// have taken one part in so many of its usual steps.
const FIRST_CASES: u64 = 10_000;
const PARTS_FOR_FIRST_CASES: u64 = 8;
/// After that, they have one step in so many, of all the searches that go on side by side.
const PARTS_FOR_LATER_CASES: u64 = 20;

/// What each case costs, apart from making it and running it.
const STEPS_PER_CASE: u64 = 30;

/// A search under way. If a run of it is cancelled, it stands after its last whole case.
pub struct Search {
    plan: Arc<Plan>,
    notes: Notes,
    course: Course,
}

/// Which cases a search has tried, and what has come of them.
struct Course {
    /// Of the searches that go on side by side, only the first has these.
    small: Option<Small>,
    guided: Guided,
    /// How many searches go on side by side.
    searches: u64,
    is_past_first_cases: bool,
    steps: u64,
    /// How many of those went to the small cases.
    small_steps: u64,
    findings: Findings,
}

impl Search {
    /// The search that starts with the small cases.
    pub fn new(plan: Arc<Plan>, seed: u64) -> Search {
        Search::with(Some(Small::new(&plan)), plan, seed)
    }

    /// That search, and then others of larger cases only, `count` in all. With `upto`, no other can
    /// help.
    pub fn side_by_side(plan: &Arc<Plan>, seed: u64, count: usize) -> Vec<Search> {
        let grammar = &plan.grammar;
        let can_help = plan.upto.is_none() && grammar.sort(grammar.root).least.is_some();
        let mut seeds = fastrand::Rng::with_seed(seed);
        let mut searches = vec![Search::new(plan.clone(), seed)];
        while can_help && searches.len() < count {
            searches.push(Search::with(None, plan.clone(), seeds.u64(..)));
        }
        searches[0].course.searches = searches.len() as u64;
        searches
    }

    fn with(small: Option<Small>, plan: Arc<Plan>, seed: u64) -> Search {
        Search {
            notes: Notes::new(&plan),
            course: Course {
                small,
                guided: Guided::new(seed),
                searches: 1,
                is_past_first_cases: false,
                steps: 0,
                small_steps: 0,
                findings: Findings::new(&plan),
            },
            plan,
        }
    }

    pub fn steps(&self) -> u64 {
        self.course.steps
    }

    pub fn tally(&self) -> &Tally {
        &self.course.findings.tally
    }

    /// Whether more steps would change nothing.
    pub fn is_over(&self) -> bool {
        self.course.is_over(&self.plan)
    }

    /// Goes on until it is over, or has taken `steps` in all. `budget` serves only to cancel it.
    pub fn advance(&mut self, steps: u64, machine: &mut Machine<'_>, budget: &Budget<'_>) {
        let mut judge = Judge::new(&self.plan, &mut self.notes, machine, budget);
        let course = &mut self.course;
        with_room_for_walks(|| {
            while course.steps < steps && !course.is_over(judge.plan) {
                let taken = course.step(&mut judge);
                course.steps += taken;
                judge.quick.budget.pass(taken);
            }
        });
    }

    /// Goes on for as long as a search does that nobody has asked to be longer. If cases are slow,
    /// it goes on for the first few, as far as the fuel allows.
    pub fn advance_as_usual(&mut self, machine: &mut Machine<'_>, budget: &Budget<'_>) {
        self.advance(self.plan.usual_steps(), machine, budget);
        while self.has_hardly_begun() {
            self.advance(self.steps() + 1, machine, budget);
        }
    }

    /// Whether it has yet to do what is owed however short the time is: the sizes of an `upto`, or the
    /// first few cases, as far as the usual search would go for them.
    pub fn is_unfinished(&self) -> bool {
        let is_short_of_upto = self.plan.upto.is_some() && self.steps() < self.plan.usual_steps();
        is_short_of_upto || self.has_hardly_begun()
    }

    fn has_hardly_begun(&self) -> bool {
        self.course.findings.has_few_cases()
            && self.steps() < self.plan.steps_of_fuel()
            && self.course.small.as_ref().is_some_and(Small::has_more)
            && !self.is_over()
    }

    /// Takes in what a search beside this one has found.
    pub fn absorb(&mut self, other: &Search) {
        if self.tally().is_complete {
            return;
        }
        self.notes.absorb(&other.notes);
        self.course
            .findings
            .absorb(&other.course.findings, &self.plan.grammar);
    }

    /// What it has found so far, with any case made as small as it can be.
    pub fn report(&mut self, machine: &mut Machine<'_>, budget: &Budget<'_>) -> Report {
        let course = &self.course;
        let small = course
            .small
            .as_ref()
            .map_or(State::Looking, Small::final_state);
        let mut judge = Judge::new(&self.plan, &mut self.notes, machine, budget);
        let verdict = with_room_for_walks(|| course.findings.verdict(&mut judge, small));
        drop(judge);

        let landmarks = self.plan.landmarks.all.iter().copied();
        Report {
            verdict,
            tally: course.findings.tally,
            landmarks: landmarks.zip(self.notes.is_reached.clone()).collect(),
            warnings: self.notes.warnings.clone(),
        }
    }
}

impl Course {
    fn is_over(&self, plan: &Plan) -> bool {
        let has_nothing_left = self.small.as_ref().is_some_and(|small| match small.state {
            State::Looking | State::Found => false,
            State::Done | State::Complete => true,
            State::GaveUp => plan.upto.is_some() || self.findings.tally.cases == 0,
        });
        self.findings.has_failure() || has_nothing_left
    }

    /// Finds a case or tries one, and gives the steps that this has taken. Whatever can be cancelled
    /// comes before the first change.
    fn step(&mut self, judge: &mut Judge<'_, '_>) -> u64 {
        if !self.is_turn_of_small_cases(judge.plan) {
            return self.try_guided_case(judge);
        }
        let steps = self.go_on_with_small_cases(judge);
        self.small_steps += steps;
        steps
    }

    fn is_turn_of_small_cases(&mut self, plan: &Plan) -> bool {
        let Some(small) = self.small.as_ref().filter(|it| it.has_more()) else {
            return false;
        };
        let has_enough = small.is_between_sizes() && self.findings.tally.cases >= FIRST_CASES;
        let has_taken_long = self.steps > plan.usual_steps() / PARTS_FOR_FIRST_CASES
            && !self.findings.has_few_cases();
        self.is_past_first_cases |= plan.upto.is_none() && (has_enough || has_taken_long);

        let share = self.searches.min(PARTS_FOR_LATER_CASES / 2);
        !self.is_past_first_cases || self.small_steps < self.steps / PARTS_FOR_LATER_CASES * share
    }

    fn go_on_with_small_cases(&mut self, judge: &mut Judge<'_, '_>) -> u64 {
        let small = self.small.as_mut().expect("it is their turn");
        if small.state == State::Looking {
            let steps = small.look(judge.plan);
            self.findings
                .note_sizes(small.finished, small.state == State::Complete);
            return steps;
        }

        let mut trial = judge.try_case(&small.case);
        if trial.is_too_long() && !self.findings.has_endless_case() {
            let insisted = judge.insist(&small.case);
            // One case that never ends must not use up the search.
            if !insisted.is_too_long() {
                trial = insisted;
            }
        }
        let steps = learn(&mut self.guided, judge, &small.case, &trial);
        self.findings.note(
            &small.case,
            trial.outcome,
            true,
            self.steps,
            &judge.plan.grammar,
        );
        small.state = State::Looking;
        steps
    }

    fn try_guided_case(&mut self, judge: &mut Judge<'_, '_>) -> u64 {
        let known_size = self.small.as_ref().and_then(|it| it.finished);
        let proposal = self.guided.propose(judge, known_size);
        let mut steps = proposal.steps;
        if let Some(case) = proposal.new_case() {
            let trial = judge.try_case(case);
            steps += learn(&mut self.guided, judge, case, &trial);
            self.findings
                .note(case, trial.outcome, false, self.steps, &judge.plan.grammar);
        }
        self.guided.finish(proposal);
        steps
    }
}

/// Has `guided` learn from the case that `judge` has just tried. Gives all the steps of that case.
fn learn(guided: &mut Guided, judge: &mut Judge<'_, '_>, case: &[Part], trial: &Trial) -> u64 {
    let mut steps = STEPS_PER_CASE + trial.steps;
    if let (Outcome::Holds(stage), None) = (&trial.outcome, judge.plan.upto) {
        steps += guided.learn(judge, case, *stage);
    }
    steps
}

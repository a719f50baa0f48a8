//! The quick machine: an evaluator for many short runs, which can also run a sketch.
//!
//! It has its own [`code`] and its own [`terms`], which make it several times as fast as the plain
//! evaluator on small values. It reports no errors. Whatever is rare or large, and all relations,
//! it hands to the [`plain`] evaluator, which also has the last word on a case that fails.
//!
//! | to | see |
//! |---|---|
//! | run a case | [`load`], [`run`], [`primitives`], [`coverage`] |
//! | make a case of a sketch | [`complete`], and for that [`fill`], [`derived`], [`repair`], [`scope`], [`unload`] |
//! | tell which parts can stand for each other | [`classify`] |

mod classify;
mod code;
mod compile;
mod complete;
mod coverage;
mod derived;
mod fill;
mod load;
mod plain;
mod primitives;
mod repair;
mod run;
mod scope;
mod terms;
mod unload;

pub(super) use self::classify::Class;
pub(super) use self::code::Program;
pub(super) use self::coverage::{Coverage, FEATURES, Feature, Spot};
pub(super) use self::plain::STEPS_PER_PLAIN_STEP;

use self::classify::Calls;
use self::code::{Address, Entry, Slot};
use self::complete::Choices;
use self::run::TESTING;
use self::scope::FreeAtoms;
use self::terms::{Heap, Stop, Term};
use super::cases::{Grammar, Part};
use super::plan::Plan;
use crate::budget::Budget;
use crate::machine::{Code, Machine};

/// Runs the claim of one property.
pub(super) struct Quick<'a, 'm> {
    program: &'a Program,
    grammar: &'a Grammar,
    claim: &'a Code,
    pub(super) machine: &'a mut Machine<'m>,
    /// It serves only to cancel.
    pub(super) budget: Budget<'a>,
    free: FreeAtoms,

    // These belong to one run.
    heap: Heap,
    /// The frames. It has room past the last one.
    stack: Vec<Term>,
    callers: Vec<Caller>,
    at: Position,
    stage: Stage,
    stage_before_conclusion: Stage,
    pub(super) coverage: Coverage,
    choices: Choices,
    /// The pairs of terms that a run on a sketch has found to differ.
    mismatches: Vec<[Term; 2]>,
    calls: Calls,
}

/// Where a run stands.
#[derive(Clone, Copy, Default)]
struct Position {
    next: Address,
    /// Where the frame starts.
    frame: u32,
    /// A hash of the places of the last few calls that led here.
    path: u32,
}

/// A function that waits for the result of a call.
#[derive(Clone, Copy)]
struct Caller {
    at: Position,
    to: Slot,
}

/// How far a case gets with a claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Stage {
    /// It has not met the premise.
    LetOff,
    /// It has, but the claim then held with nothing to test.
    Settled,
    Tested,
}

/// What the quick machine says of a case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Answer {
    Holds,
    Fails,
    /// The claim meets an error, or needs the plain evaluator for another reason.
    Unsure,
    TooLong,
}

/// Does `work` on a stack that has room for the deepest walk of a quick machine.
pub(super) fn with_room_for_walks<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(24 << 20, 32 << 20, work)
}

impl<'a, 'm> Quick<'a, 'm> {
    pub(super) fn new(plan: &'a Plan, machine: &'a mut Machine<'m>, budget: &Budget<'a>) -> Self {
        let mut heap = plan.program.heap.clone();
        Quick {
            program: &plan.program,
            grammar: &plan.grammar,
            claim: &plan.claim,
            machine,
            budget: budget.apart(0),
            free: FreeAtoms::new(&plan.grammar, &mut heap),
            heap,
            stack: Vec::new(),
            callers: Vec::new(),
            at: Position::default(),
            stage: Stage::LetOff,
            stage_before_conclusion: Stage::LetOff,
            coverage: Coverage::new(plan.landmarks.len()),
            choices: Choices::default(),
            mismatches: Vec::new(),
            calls: Calls::default(),
        }
    }

    /// Runs the claim on `case`, and records what it goes through.
    pub(super) fn test(&mut self, case: &[Part], most_steps: u64) -> (Answer, Stage) {
        self.coverage.clear();
        self.stage = Stage::LetOff;
        let ending = self.load(case, most_steps).and_then(|whole| {
            self.start(self.program.claim, whole);
            self.resume::<TESTING>()
        });
        let answer = match ending {
            Ok(Term::TRUE) => Answer::Holds,
            Ok(_) => Answer::Fails,
            Err(Stop::TooLong) => Answer::TooLong,
            Err(Stop::Unsure | Stop::Need(_)) => Answer::Unsure,
        };
        (answer, self.stage)
    }

    /// The steps of the last run.
    pub(super) fn steps(&self) -> u64 {
        self.heap.steps
    }

    /// Makes ready to run `entry` on the parts of the tuple `whole`.
    fn start(&mut self, entry: Entry, whole: Term) {
        self.callers.clear();
        self.mismatches.clear();
        self.stage = Stage::LetOff;
        self.at = Position {
            next: self.program.entries[entry as usize],
            ..Position::default()
        };

        let parameters = self.heap.arity(self.heap.head(whole)) as usize;
        self.make_room(0);
        self.heap.unpack(whole, &mut self.stack[..parameters]);
    }
}

//! Makes a sketch into a case that meets the premise.
//!
//! The premise is run on the sketch. A hole is filled only when the run looks into it, and one layer
//! at a time; one that is compared is made equal. When the premise fails, all the ways to fill the
//! other holes fail with it, and a recent choice is made anew.
//!
//! What comes out is only likely to meet the premise, since it is not checked again here.

use fastrand::Rng;

use super::code::Op;
use super::fill::Tried;
use super::run::COMPLETING;
use super::terms::{Mark, Need, Stop, Term};
use super::{Caller, Position, Quick, Stage};
use crate::search::cases::{Kind, Part};
use crate::search::chance::one_in;

/// A sketch is given up after this many failures, since another is likelier to succeed.
const MOST_FAILURES: u32 = 5;
const MOST_REPAIRS: u32 = 3;
/// How often one choice is made.
const MOST_ATTEMPTS: u32 = 4;
/// A run with more choices than this is given up.
const MOST_CHOICES: usize = 256;

const STEPS_PER_CHOICE: u64 = 12;

/// The choices of a run, each with what it takes to go back to it.
#[derive(Default)]
pub(super) struct Choices {
    made: Vec<Choice>,
    stacks: Vec<Term>,
    callers: Vec<Caller>,
}

/// A point at which a run has needed to know more of a hole.
#[derive(Clone, Copy)]
struct Choice {
    need: Need,
    /// How many times it has been made.
    attempts: u32,
    tried: Tried,
    /// Whether it has been settled without giving the hole a form.
    was_granted: bool,
    at: Position,
    mark: Mark,
    /// Where its copies start in the tables of [`Choices`].
    stack: usize,
    callers: usize,
}

impl Choices {
    /// Drops all but the first `count`.
    fn truncate(&mut self, count: usize) {
        if let Some(first) = self.made.get(count) {
            self.stacks.truncate(first.stack);
            self.callers.truncate(first.callers);
            self.made.truncate(count);
        }
    }
}

impl Quick<'_, '_> {
    /// Puts a case in `case`, if it succeeds. Now and then that is one which fails the premise, as
    /// that may be a step on the way.
    pub(in crate::search) fn complete(
        &mut self,
        sketch: &[Part],
        most_steps: u64,
        rng: &mut Rng,
        case: &mut Vec<Part>,
    ) -> bool {
        let Ok(mut whole) = self.load(sketch, most_steps) else {
            return false;
        };
        (self.meet_premise(&mut whole, rng) || one_in(50, rng)) && self.unload(whole, rng, case)
    }

    /// Whether the holes of `whole` are filled in a way that is worth testing.
    fn meet_premise(&mut self, whole: &mut Term, rng: &mut Rng) -> bool {
        self.start_over(*whole);
        let mut repairs = 0;
        for _ in 0..=MOST_FAILURES {
            match self.run_with_choices(rng) {
                // The test will show what is wrong.
                Err(Stop::Unsure) => return true,
                Err(Stop::TooLong) => return one_in(4, rng),
                Ok(Stage::Tested) => return true,
                Ok(Stage::Settled) if one_in(12, rng) => return true,
                Ok(Stage::Settled | Stage::LetOff) | Err(Stop::Need(_)) => {}
            }

            if repairs < MOST_REPAIRS
                && (self.choices.made.is_empty() || rng.bool())
                && let Some(repaired) = self.repaired(*whole, rng)
            {
                repairs += 1;
                *whole = repaired;
                self.start_over(repaired);
            } else if !self.choose_again(rng) {
                break;
            }
        }
        false
    }

    fn start_over(&mut self, whole: Term) {
        self.choices.truncate(0);
        self.start(self.program.premise, whole);
    }

    /// Runs to the end, unless there is a need that no choice can meet.
    fn run_with_choices(&mut self, rng: &mut Rng) -> Result<Stage, Stop> {
        loop {
            match self.resume::<COMPLETING>() {
                Ok(_) => return Ok(self.stage),
                Err(Stop::Need(need)) if self.choices.made.len() < MOST_CHOICES => {
                    self.add_choice(need);
                    if !self.choose(rng) {
                        return Err(Stop::Need(need));
                    }
                }
                Err(stop) => return Err(stop),
            }
        }
    }

    fn add_choice(&mut self, need: Need) {
        let choices = &mut self.choices;
        choices.made.push(Choice {
            need,
            attempts: 0,
            tried: Tried::default(),
            was_granted: false,
            at: self.at,
            mark: self.heap.mark(),
            stack: choices.stacks.len(),
            callers: choices.callers.len(),
        });
        let top = self.at.frame as usize + self.program.most_slots;
        choices.stacks.extend_from_slice(&self.stack[..top]);
        choices.callers.extend_from_slice(&self.callers);
        self.heap.steps += STEPS_PER_CHOICE + top as u64 / 8;
    }

    /// Goes back to a recent choice that has another way, and takes that. An earlier one may be to
    /// blame, so some are passed over.
    fn choose_again(&mut self, rng: &mut Rng) -> bool {
        while let Some(&choice) = self.choices.made.last() {
            let last = self.choices.made.len() - 1;
            if choice.attempts < MOST_ATTEMPTS && (last == 0 || !one_in(8, rng)) {
                self.go_back_to(choice);
                if self.choose(rng) {
                    return true;
                }
            }
            self.choices.truncate(last);
        }
        false
    }

    /// `choice` must be the last.
    fn go_back_to(&mut self, choice: Choice) {
        let stack = &self.choices.stacks[choice.stack..];
        self.stack[..stack.len()].copy_from_slice(stack);
        self.callers.clear();
        self.callers
            .extend_from_slice(&self.choices.callers[choice.callers..]);
        self.at = choice.at;
        self.stage = Stage::LetOff;
        self.mismatches.clear();
        self.heap.undo(choice.mark);
        self.heap.steps += STEPS_PER_CHOICE + stack.len() as u64 / 8;
    }

    /// Makes the last choice, in a way that it has not been made.
    fn choose(&mut self, rng: &mut Rng) -> bool {
        let last = self.choices.made.len() - 1;
        let mut choice = self.choices.made[last];
        choice.attempts += 1;

        let is_made = match choice.need {
            Need::Derivation => self.derive_at_random(rng),
            Need::Form(hole) | Need::Freshness(hole, _) | Need::Equality { hole, .. } => {
                if !choice.was_granted && self.would_grant(choice.need, rng) {
                    choice.was_granted = true;
                    self.grant(choice) || self.fill(hole, &mut choice.tried, rng)
                } else {
                    self.fill(hole, &mut choice.tried, rng)
                }
            }
        };
        self.choices.made[last] = choice;
        is_made
    }

    /// A premise most often wants terms to be equal, and atoms to be fresh. But it compares atoms to
    /// look them up, and the first that it tries is no likelier than the others.
    fn would_grant(&self, need: Need, rng: &mut Rng) -> bool {
        let Need::Equality { hole, .. } = need else {
            return matches!(need, Need::Freshness(..)) && !one_in(4, rng);
        };
        let kind = &self.grammar.sort(self.heap.hole(hole).sort).kind;
        match (&self.program.ops[self.at.next as usize], kind) {
            (
                Op::Compare {
                    if_equal: false, ..
                }
                | Op::JumpIfEqual { truth: true, .. },
                _,
            ) => rng.bool(),
            (_, Kind::Atom(_)) => one_in(4, rng),
            _ => !one_in(8, rng),
        }
    }

    /// Makes the terms equal, or keeps the atoms out of the hole, if that can be done.
    fn grant(&mut self, choice: Choice) -> bool {
        self.heap.steps += STEPS_PER_CHOICE;
        match choice.need {
            Need::Equality { left, right, .. } if self.heap.unify(left, right) => return true,
            Need::Freshness(hole, atoms) => {
                self.heap.exclude(hole, atoms);
                return true;
            }
            Need::Equality { .. } | Need::Form(_) | Need::Derivation => {}
        }
        self.heap.undo(choice.mark);
        false
    }
}

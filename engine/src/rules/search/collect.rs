//! Freeing what a long derivation no longer needs. That can be done whenever the branch is forced,
//! since nothing will then be undone.
//!
//! Only the steps that still have goals are kept, so the derivation is lost.

use rustc_hash::FxHashMap;

use super::agenda::Need;
use super::goal::{Arms, Call, Frame, Goal, Origin, Replacement, Step, Task};
use super::{Next, Search};
use crate::rules::terms::{Cause, END, Mover, Span};

/// A search takes at least this many steps between collections. What they leave fits in a cache.
pub(super) const STEPS_BETWEEN_COLLECTIONS: u64 = 30_000;

/// It also takes this many times the steps of the last collection.
const STEPS_PER_STEP_OF_COLLECTION: u64 = 6;

/// The tables of a search, as they are being moved.
struct Collector<'c, 's> {
    mover: Mover<'c>,
    old_frames: &'c [Frame<'s>],
    old_steps: &'c [Step<'s>],
    old_replacements: &'c [Replacement],
    frames: Vec<Frame<'s>>,
    steps: Vec<Step<'s>>,
    replacements: Vec<Replacement>,
    /// For each old frame and step, its new place, or `END`.
    frame_places: Vec<u32>,
    step_places: Vec<u32>,
}

impl Search<'_> {
    /// Keeps every step, so that a derivation can be told.
    pub(in crate::rules) fn keep_derivations(&mut self) {
        self.next_collection = u64::MAX;
    }

    #[inline]
    pub(super) fn collect_if_due(&mut self) {
        if self.budget.spent() >= self.next_collection
            && matches!(self.next, Next::Goal)
            && self.is_forced()
            && self.branch.scope.is_none()
            && !self.branch.is_witnessing
        {
            self.collect();
        }
    }

    fn collect(&mut self) {
        let mut collector = Collector {
            mover: Mover::new(&mut self.heap),
            old_frames: &self.frames,
            old_steps: &self.steps,
            old_replacements: &self.replacements,
            frames: Vec::with_capacity(self.frames.len()),
            steps: Vec::with_capacity(self.steps.len()),
            replacements: Vec::new(),
            frame_places: vec![END; self.frames.len()],
            step_places: vec![END; self.steps.len()],
        };
        collector.question();
        let suspensions = self
            .agenda
            .compact(|goal, need| (collector.goal(goal), collector.need(need)));

        let Collector {
            mover,
            mut frames,
            steps,
            replacements,
            ..
        } = collector;
        // A closure has what it captures, and needs only the function of its frame.
        let frame_of_closure = |old: u32| {
            frames.push(Frame {
                slots: Span::default(),
                ..self.frames[old as usize]
            });
            frames.len() as u32 - 1
        };
        let mut causes = Vec::new();
        let mut cause_places = FxHashMap::default();
        let cause = |old: Cause| match self.causes.get(old.0 as usize) {
            Some(&(_, why)) => *cause_places.entry(old.0).or_insert_with(|| {
                causes.push((None, why));
                Cause(causes.len() as u32 - 1)
            }),
            None => old,
        };
        let watcher = |old: u32| Some(suspensions[old as usize]).filter(|&new| new != END);
        self.heap = mover.finish(frame_of_closure, watcher, cause);

        self.frames = frames;
        self.steps = steps;
        self.replacements = replacements;
        self.causes = causes;
        self.scopes.clear();
        let cost = std::mem::take(&mut self.heap.steps) + self.steps.len() as u64;
        let interval = (STEPS_PER_STEP_OF_COLLECTION * cost).max(STEPS_BETWEEN_COLLECTIONS);
        self.next_collection = self.budget.spent() + interval;
    }
}

impl<'s> Collector<'_, 's> {
    /// The question stays the first step, with the first frame. Only a query is asked for the values
    /// of its variables, so those of any other go unless a goal needs them.
    fn question(&mut self) {
        let question = self.old_steps[0];
        if question.rule.is_some() {
            self.step(0);
            return;
        }
        self.frames.push(Frame {
            slots: Span::default(),
            ..self.old_frames[0]
        });
        self.steps.push(question);
        self.step_places[0] = 0;
    }

    fn goal(&mut self, goal: Goal<'s>) -> Goal<'s> {
        Goal {
            task: self.task(goal.task),
            origin: Origin {
                step: self.step(goal.origin.step),
                frame: self.frame(goal.origin.frame),
                ..goal.origin
            },
            ..goal
        }
    }

    fn task(&mut self, mut task: Task<'s>) -> Task<'s> {
        let mover = &mut self.mover;
        match &mut task {
            Task::Derive(call) => *call = self.call(*call),
            Task::Premises(_) | Task::Either(_) => {}
            Task::Apply {
                operands, target, ..
            } => {
                *operands = mover.cells(*operands);
                *target = mover.term(*target);
            }
            Task::Arms(Arms {
                scrutinee,
                guard,
                target,
                ..
            }) => {
                *scrutinee = mover.term(*scrutinee);
                *guard = guard.map(|it| mover.term(it));
                *target = mover.term(*target);
            }
            Task::Substitute {
                operand,
                replacements,
                target,
            } => {
                *operand = mover.term(*operand);
                *target = mover.term(*target);
                let start = self.replacements.len();
                for old in &self.old_replacements[replacements.range()] {
                    let term = mover.term(old.term);
                    self.replacements.push(Replacement { term, ..*old });
                }
                *replacements = Span::from(start, &self.replacements);
            }
            Task::Branch {
                condition: one,
                target: other,
                ..
            }
            | Task::Differ(one, other)
            | Task::Fresh {
                atom: one,
                term: other,
            } => {
                *one = mover.term(*one);
                *other = mover.term(*other);
            }
            Task::NewAtoms { list: only, .. } | Task::Halted { target: only, .. } => {
                *only = mover.term(*only)
            }
        }
        task
    }

    fn call(&mut self, call: Call<'s>) -> Call<'s> {
        Call {
            arguments: self.mover.cells(call.arguments),
            ..call
        }
    }

    fn need(&mut self, need: Need) -> Need {
        match need {
            Need::Value(unknown) => Need::Value(self.mover.unknown(unknown)),
            Need::Truth(unknown) => Need::Truth(self.mover.unknown(unknown)),
            Need::Literal(unknown, literal) => {
                Need::Literal(self.mover.unknown(unknown), self.mover.term(literal))
            }
            Need::Choice(_) | Need::Nothing => need,
        }
    }

    fn step(&mut self, index: u32) -> u32 {
        if self.step_places[index as usize] == END {
            let old = self.old_steps[index as usize];
            let step = Step {
                frame: self.frame(old.frame),
                call: old.call.map(|call| self.call(call)),
                parent: self.old_steps[0].parent,
                ..old
            };
            self.step_places[index as usize] = self.steps.len() as u32;
            self.steps.push(step);
        }
        self.step_places[index as usize]
    }

    fn frame(&mut self, index: u32) -> u32 {
        if self.frame_places[index as usize] == END {
            let old = self.old_frames[index as usize];
            self.frame_places[index as usize] = self.frames.len() as u32;
            self.frames.push(Frame {
                slots: self.mover.slots(old.slots),
                ..old
            });
        }
        self.frame_places[index as usize]
    }
}

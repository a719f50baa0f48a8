//! Choices, and backtracking to them.

use std::rc::Rc;

use super::agenda::{self, Rank};
use super::deepening::COST_OF_CHOICE;
use super::goal::{Call, Either, Goal, Origin, Task};
use super::split::Split;
use super::{Branch, Next, Search, Solving, Stop};
use crate::rules::clause::Clause;
use crate::rules::terms::{self, Term, UnknownId};

/// A point at which a branch forked, and the ways on from it that are left.
#[derive(Clone)]
pub(super) struct Choice<'s> {
    mark: Mark,
    origin: Origin,
    fork: Fork<'s>,
    /// The index of the next way.
    next: u32,
    /// What [`Search::loose_ends`] was when the choice was made.
    loose_ends: u64,
}

/// The ways on from a choice.
#[derive(Clone)]
pub(super) enum Fork<'s> {
    Rules {
        call: Call<'s>,
        ancestor: Option<u32>,
        /// The clauses that are left, of which the first fits.
        candidates: &'s [u32],
        /// Whether the search below is known to end.
        is_finite: bool,
    },
    Either(Either),
    Values(Rc<Split>),
    /// A term of the sort `Bool` is true, or it is false.
    Truth(Term),
    /// The unknown that this suspension waits for is `literal`, or it is not.
    Literal {
        suspension: u32,
        unknown: UnknownId,
        literal: Term,
    },
    /// Some of the ways of another fork, in a random order.
    Drawn(Rc<[Alternative<'s>]>),
}

/// One of the ways on from a choice.
#[derive(Clone, Copy)]
pub(super) enum Alternative<'s> {
    Rule {
        call: Call<'s>,
        ancestor: Option<u32>,
        clause: &'s Clause,
    },
    Side {
        either: Either,
        is_left: bool,
    },
    Equal(Term, Term),
    Unlike {
        suspension: u32,
        unknown: UnknownId,
        literal: Term,
    },
}

/// The state of a branch at one time.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub(super) heap: terms::Mark,
    pub(super) agenda: agenda::Mark,
    frames: u32,
    steps: u32,
    ancestors: u32,
    causes: u32,
    replacements: u32,
    halts: u32,
    scopes: u32,
    branch: Branch,
}

impl<'s> Search<'s> {
    #[inline]
    pub(super) fn mark(&self) -> Mark {
        Mark {
            heap: self.heap.mark(),
            agenda: self.agenda.mark(),
            frames: self.frames.len() as u32,
            steps: self.steps.len() as u32,
            ancestors: self.ancestors.count(),
            causes: self.causes.len() as u32,
            replacements: self.replacements.len() as u32,
            halts: self.halts.len() as u32,
            scopes: self.scopes.len() as u32,
            branch: self.branch,
        }
    }

    pub(super) fn undo(&mut self, mark: &Mark) {
        self.heap.undo(&mark.heap);
        self.agenda.undo(&mark.agenda);
        self.frames.truncate(mark.frames as usize);
        self.steps.truncate(mark.steps as usize);
        self.ancestors.truncate(mark.ancestors);
        self.causes.truncate(mark.causes as usize);
        self.replacements.truncate(mark.replacements as usize);
        self.halts.truncate(mark.halts as usize);
        self.scopes.truncate(mark.scopes as usize);
        self.branch = mark.branch;
    }

    /// Makes the choice that a postponed goal needs.
    pub(super) fn choose(&mut self, goal: Goal<'s>, rank: Rank) -> Solving<'s> {
        self.blame = goal.origin;
        match goal.task {
            Task::Derive(call) => self.choose_rule(&call, rank, goal.origin),
            Task::Either(either) => self.fork(Fork::Either(either), goal.origin),
            _ => self.solve(goal),
        }
    }

    /// Goes on in each of several ways. The step must not have changed anything else.
    pub(super) fn fork(&mut self, fork: Fork<'s>, origin: Origin) -> Solving<'s> {
        let fork = self.perhaps_drawn(fork, origin);
        let is_first = self.is_forced();
        if is_first {
            self.branch.cost = 0;
        }
        let choice = Choice {
            mark: self.mark(),
            origin,
            fork,
            next: 0,
            loose_ends: self.loose_ends(),
        };
        if is_first {
            self.deepening.start_at(choice.clone(), self.budget.spent());
        }
        self.choices.push(choice);
        self.next = self.next_alternative();
        Ok(())
    }

    /// Goes back to the last choice that has a way left. False if there is none, in any round.
    pub(super) fn backtrack(&mut self) -> bool {
        if self.choices.is_empty() {
            let Some(mut first) = self.deepening.next_round(self.budget.spent()) else {
                return false;
            };
            first.loose_ends = self.loose_ends();
            self.choices.push(first);
        }
        let mark = self.choices[self.choices.len() - 1].mark;
        self.undo(&mark);
        self.next = self.next_alternative();
        true
    }

    /// Whether all other branches have been ruled out for good.
    #[inline]
    pub(super) fn is_forced(&self) -> bool {
        self.choices.is_empty() && self.deepening.cuts == 0
    }

    /// Counts the branches of this round that have ended without failing.
    fn loose_ends(&self) -> u64 {
        self.deepening.cuts + self.solutions
    }

    /// Takes the next way of the last choice, at which the branch must stand.
    fn next_alternative(&mut self) -> Next<'s> {
        let last = self.choices.len() - 1;
        let choice = &mut self.choices[last];
        let index = choice.next;
        choice.next += 1;
        self.blame = choice.origin;

        let mut fork = choice.fork.clone();
        let alternative = self.alternative_at(&mut fork, index);
        let is_last = match &fork {
            Fork::Rules { candidates, .. } => candidates.is_empty(),
            Fork::Either(_) | Fork::Truth(_) | Fork::Literal { .. } => index == 1,
            Fork::Drawn(ways) => ways.len() == index as usize + 1,
            Fork::Values(split) => match split.count() {
                Some(count) => count == index + 1,
                None => self.pay_for_place(index),
            },
        };

        // When all other ways have failed, the last is no choice. And a finite search needs no bound.
        let is_forced = is_last && self.choices[last].loose_ends == self.loose_ends();
        if !is_forced
            && !matches!(
                fork,
                Fork::Rules {
                    is_finite: true,
                    ..
                }
            )
        {
            self.branch.cost += COST_OF_CHOICE;
        }
        if is_last {
            self.choices.truncate(last);
        } else {
            self.choices[last].fork = fork;
        }
        Next::Take(alternative)
    }

    /// The way with this `index`, which is the next one that `fork` has.
    pub(super) fn alternative_at(&mut self, fork: &mut Fork<'s>, index: u32) -> Alternative<'s> {
        match *fork {
            Fork::Rules {
                call,
                ancestor,
                ref mut candidates,
                ..
            } => {
                let clause = &call.relation.clauses[candidates[0] as usize];
                *candidates = self.fitting(&call, &candidates[1..]);
                Alternative::Rule {
                    call,
                    ancestor,
                    clause,
                }
            }
            Fork::Either(either) => Alternative::Side {
                either,
                is_left: index == 0,
            },
            Fork::Truth(term) => Alternative::Equal(term, Term::truth(index == 0)),
            Fork::Literal {
                unknown, literal, ..
            } if index == 0 => Alternative::Equal(Term::Unknown(unknown), literal),
            Fork::Literal {
                suspension,
                unknown,
                literal,
            } => Alternative::Unlike {
                suspension,
                unknown,
                literal,
            },
            Fork::Drawn(ref ways) => ways[index as usize],
            Fork::Values(ref split) => {
                Alternative::Equal(Term::Unknown(split.unknown), self.value_at(split, index))
            }
        }
    }

    pub(super) fn take(&mut self, alternative: Alternative<'s>) -> Solving<'s> {
        let origin = self.blame;
        match alternative {
            Alternative::Rule {
                call,
                ancestor,
                clause,
            } => {
                if !self.use_rule(clause, &call, ancestor, origin)? {
                    return Err(Stop::Dropped);
                }
                Ok(())
            }
            Alternative::Side { either, is_left } => self.side(either, is_left, origin),
            Alternative::Equal(left, right) => Ok(self.heap.unify(left, right)?),
            Alternative::Unlike {
                suspension,
                unknown,
                literal,
            } => {
                self.agenda.wake(suspension);
                self.require_difference(Term::Unknown(unknown), literal, origin)
            }
        }
    }
}

//! Calls of relations: which rules could apply, and the use of one.

use smallvec::SmallVec;

use super::agenda::Rank;
use super::choices::{Fork, Mark};
use super::conclusion::Computed;
use super::goal::{Call, Goal, Origin, Step, Task};
use super::{Failure, Search, Solving, Stop, Strategy};
use crate::rules::findings::Part;
use crate::rules::relation::{Candidates, Rule};
use crate::rules::terms::{Head, Term, UnknownId};

impl<'s> Search<'s> {
    /// Uses the one rule that applies to `call`. If several may, the goal is postponed.
    #[inline]
    pub(super) fn derive(&mut self, goal: Goal<'s>, call: Call<'s>) -> Solving<'s> {
        let ancestor = self.ancestor_for(call, goal.origin)?;
        let candidates = self.candidates(call);
        // To unfold such a call tells nothing, and once it is ground a repeat can be seen.
        let is_blind = call.relation.rules.len() == 1 && call.relation.is_recursive;
        if is_blind && !self.is_ground(call) {
            return self.postpone_call(goal, call);
        }

        let rules = &call.relation.rules;
        let mut fitting = None;
        let mut has_failed_in_premise = false;
        for (place, &index) in candidates.iter().enumerate() {
            let rule = &*rules[index as usize];
            if place + 1 == candidates.len() && fitting.is_none() && !has_failed_in_premise {
                return self.use_only_rule(rule, call, ancestor, goal.origin);
            }

            let mark = self.mark();
            match self.try_rule(rule, call, ancestor, goal.origin, &mark) {
                Ok(true) if fitting.is_some() => {
                    self.undo(&mark);
                    return self.postpone_call(goal, call);
                }
                Ok(true) if place + 1 == candidates.len() => return Ok(()),
                Ok(true) => fitting = Some(rule),
                Ok(false) => {}
                Err(stop) => {
                    self.pass_over(stop)?;
                    has_failed_in_premise = true;
                }
            }
            self.undo(&mark);
        }

        self.blame = goal.origin;
        match fitting {
            Some(rule) => self.use_only_rule(rule, call, ancestor, goal.origin),
            None if has_failed_in_premise => Err(Stop::Dropped),
            None => Err(Stop::Failed(Failure::NoRule(call))),
        }
    }

    /// Uses a rule as far as it goes without another goal, and sees that each relation that it calls
    /// has a rule to go on with. So a guard, such as `n > 0` or `value(V)`, tells rules apart too.
    #[inline]
    fn try_rule(
        &mut self,
        rule: &'s Rule,
        call: Call<'s>,
        ancestor: Option<u32>,
        origin: Origin,
        mark: &Mark,
    ) -> Solving<'s, bool> {
        if !self.use_rule(rule, call, ancestor, origin)? {
            return Ok(false);
        }
        for index in self.agenda.added_since(&mark.agenda) {
            let premise = self.agenda.added(index);
            if let Task::Derive(call) = premise.task
                && self.candidates(call).is_empty()
            {
                self.blame = premise.origin;
                return Err(Stop::Failed(Failure::NoRule(call)));
            }
        }
        Ok(true)
    }

    /// Notes the failure of something that was only tried. A replay that is after it stops here.
    pub(super) fn pass_over(&mut self, stop: Stop<'s>) -> Solving<'s> {
        match stop {
            Stop::Failed(failure) if self.failures.note(failure, self.branch.progress) => Err(stop),
            Stop::Failed(_) | Stop::Dropped | Stop::Solved => Ok(()),
        }
    }

    pub(super) fn choose_rule(
        &mut self,
        call: Call<'s>,
        rank: Rank,
        origin: Origin,
    ) -> Solving<'s> {
        let ancestor = self.ancestor_for(call, origin)?;
        let candidates = self.candidates(call);
        if candidates.is_empty() {
            return Err(Stop::Failed(Failure::NoRule(call)));
        }
        if matches!(rank, Rank::Ground) && self.strategy != Strategy::Fair {
            self.enter_scope();
        }
        let fork = Fork::Rules {
            call,
            ancestor,
            candidates,
        };
        self.fork(fork, origin)
    }

    #[inline]
    fn use_only_rule(
        &mut self,
        rule: &'s Rule,
        call: Call<'s>,
        ancestor: Option<u32>,
        origin: Origin,
    ) -> Solving<'s> {
        let mark = self.heap.mark();
        if self.use_rule(rule, call, ancestor, origin)? {
            return Ok(());
        }
        // An explanation shows the goal as it was.
        self.heap.undo(&mark);
        self.blame = origin;
        Err(Stop::Failed(Failure::NoRule(call)))
    }

    /// False if the conclusion does not fit.
    #[inline]
    pub(super) fn use_rule(
        &mut self,
        rule: &'s Rule,
        call: Call<'s>,
        ancestor: Option<u32>,
        parent: Origin,
    ) -> Solving<'s, bool> {
        let at = self.start_step(rule, call, ancestor, parent);
        let mut computed = Computed::new();
        if self.conclude(rule, call, at, &mut computed).is_err() {
            return Ok(false);
        }

        self.branch.progress += 1;
        self.premises(rule, at)?;
        self.blame = at;
        for (expr, target) in computed {
            self.evaluate(expr, target, at)?;
        }
        self.start_name_lists(rule, at);
        Ok(true)
    }

    /// Gives the origin of the rule's conclusion.
    #[inline]
    pub(super) fn start_step(
        &mut self,
        rule: &'s Rule,
        call: Call<'s>,
        ancestor: Option<u32>,
        parent: Origin,
    ) -> Origin {
        let frame = self.new_frame(&rule.function, call.instance);
        self.steps.push(Step {
            rule: Some(rule),
            frame,
            call: Some(call),
            parent,
            ancestor,
        });
        Origin {
            step: self.steps.len() as u32 - 1,
            part: Part::Conclusion,
            frame,
        }
    }

    #[inline]
    pub(super) fn premises(&mut self, rule: &'s Rule, mut at: Origin) -> Solving<'s> {
        for (index, &premise) in (0..).zip(&rule.premises) {
            at.part = Part::Premise(index);
            self.blame = at;
            self.evaluate(premise, Term::TRUE, at)?;
        }
        Ok(())
    }

    #[inline]
    fn candidates(&mut self, call: Call<'s>) -> Candidates {
        let mut heads: SmallVec<[Option<Head>; 4]> = SmallVec::new();
        for index in 0..call.arguments.count as usize {
            heads.push(self.heap.head_of(self.argument(call, index)).ok());
        }
        let candidates = call.relation.candidates(&heads);
        self.heap.steps += candidates.len() as u64;
        candidates
    }

    #[inline]
    pub(super) fn argument(&self, call: Call<'s>, index: usize) -> Term {
        self.heap.stored(call.arguments)[index]
    }

    fn is_ground(&mut self, call: Call<'s>) -> bool {
        // The last arguments are most often the outputs.
        let mut indices = (0..call.arguments.count as usize).rev();
        indices.all(|index| self.heap.unknown_in(self.argument(call, index)).is_none())
    }

    /// The nearest goal that the premises of `call` must not repeat. It fails if it is a repeat
    /// itself.
    #[inline]
    fn ancestor_for(&mut self, call: Call<'s>, origin: Origin) -> Solving<'s, Option<u32>> {
        let parent = self.steps[origin.step as usize].ancestor;
        if !call.relation.may_repeat || !self.is_ground(call) {
            return Ok(parent);
        }

        let indices = 0..call.arguments.count as usize;
        let values = indices.map(|index| self.heap.value_of(self.argument(call, index)));
        let values = values.collect();
        match self
            .ancestors
            .add(parent, call.relation.id, values, &mut self.heap.steps)
        {
            None => Err(Stop::Failed(Failure::Repeats(call))),
            added => Ok(added),
        }
    }

    fn postpone_call(&mut self, goal: Goal<'s>, call: Call<'s>) -> Solving<'s> {
        let mut unknowns: SmallVec<[UnknownId; 4]> = SmallVec::new();
        let mut rank = Rank::Blind;
        for (index, column) in call.relation.columns.iter().enumerate() {
            let argument = self.argument(call, index);
            let unknown = self.heap.unknown_in(argument);
            unknowns.extend(unknown);

            let is_subject = index == call.relation.subject;
            let own = match unknown {
                None if is_subject && column.shrinks => Rank::Finite,
                None if is_subject => Rank::GroundSubject,
                None if column.shrinks && call.relation.is_recursive => Rank::FiniteBackwards,
                _ if self.heap.head_of(argument).is_err() => Rank::Blind,
                _ if is_subject => Rank::PartialSubject,
                _ => Rank::Partial,
            };
            rank = rank.min(own);
        }

        if unknowns.is_empty() {
            rank = Rank::Ground;
        }
        self.postpone(goal, rank, &unknowns)
    }
}

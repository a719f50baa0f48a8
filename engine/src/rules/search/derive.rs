//! Calls of relations: which rules could apply, and the use of one.

use smallvec::SmallVec;

use super::agenda::Rank;
use super::choices::{Fork, Mark};
use super::conclusion::Use;
use super::goal::{Call, Goal, Origin, Step, Task};
use super::{Failure, Search, Solving, Stop, Strategy};
use crate::rules::clause::{Clause, Premise};
use crate::rules::findings::Part;
use crate::rules::terms::{Head, Term, UnknownId};

/// Of a longer list, the end is not looked for.
const LONGEST_LIST_MEASURED: usize = 64;

impl<'s> Search<'s> {
    /// Uses the one rule that applies to `call`. If several may, the goal is postponed.
    #[inline]
    pub(super) fn derive(&mut self, goal: &Goal<'s>, call: &Call<'s>) -> Solving<'s> {
        let ancestor = self.ancestor_for(call, goal.origin)?;
        let relation = call.relation;
        // To unfold such a call tells nothing, and once it is ground a repeat can be seen.
        if relation.clauses.len() == 1 && relation.is_recursive && !self.is_ground(call) {
            return self.postpone_call(goal, call);
        }

        match *self.candidates(call) {
            [only] => self.use_only_rule(
                &relation.clauses[only as usize],
                call,
                ancestor,
                goal.origin,
            ),
            ref several => self.derive_by_one_of(several, goal, call, ancestor),
        }
    }

    fn derive_by_one_of(
        &mut self,
        candidates: &'s [u32],
        goal: &Goal<'s>,
        call: &Call<'s>,
        ancestor: Option<u32>,
    ) -> Solving<'s> {
        let clause_of = |index: u32| &call.relation.clauses[index as usize];
        let mut rest = self.fitting(call, candidates);
        let mut applies = None;
        let mut has_failed_in_premise = false;
        while let [first, later @ ..] = rest {
            let clause = clause_of(*first);
            rest = self.fitting(call, later);
            if rest.is_empty() && applies.is_none() && !has_failed_in_premise {
                return self.use_only_rule(clause, call, ancestor, goal.origin);
            }

            // What a trial finds out about the goal would be undone with it.
            if !clause.rule.names.is_empty() {
                self.open_arguments(call);
            }
            let mark = self.mark();
            match self.try_rule(clause, call, ancestor, goal.origin, &mark) {
                Ok(true) if applies.is_some() => {
                    self.undo(&mark);
                    return self.postpone_call(goal, call);
                }
                Ok(true) if rest.is_empty() => return Ok(()),
                Ok(true) => applies = Some(clause),
                Ok(false) => {}
                Err(stop) => {
                    self.pass_over(stop)?;
                    has_failed_in_premise = true;
                }
            }
            self.undo(&mark);
        }

        self.blame = goal.origin;
        match applies {
            Some(clause) => self.use_only_rule(clause, call, ancestor, goal.origin),
            None if has_failed_in_premise => Err(Stop::Dropped),
            None => Err(Stop::Failed(Failure::NoRule(*call))),
        }
    }

    /// Uses a rule as far as it goes without another goal, and sees that each relation that it calls
    /// has a rule to go on with. So a guard, such as `n > 0` or `value(V)`, tells rules apart too.
    fn try_rule(
        &mut self,
        clause: &'s Clause,
        call: &Call<'s>,
        ancestor: Option<u32>,
        origin: Origin,
        mark: &Mark,
    ) -> Solving<'s, bool> {
        if !self.use_rule(clause, call, ancestor, origin)? {
            return Ok(false);
        }
        for index in self.agenda.added_since(&mark.agenda) {
            let premise = self.agenda.added(index);
            if let Task::Derive(call) = premise.task
                && let candidates = self.candidates(&call)
                && self.fitting(&call, candidates).is_empty()
            {
                self.blame = premise.origin;
                return Err(Stop::Failed(Failure::NoRule(call)));
            }
        }
        Ok(true)
    }

    /// Notes the failure of something that was only tried. A replay that is after it stops here.
    fn pass_over(&mut self, stop: Stop<'s>) -> Solving<'s> {
        match stop {
            Stop::Failed(failure) if self.failures.note(failure, self.branch.progress) => Err(stop),
            Stop::Failed(_) | Stop::Dropped | Stop::Solved => Ok(()),
        }
    }

    pub(super) fn choose_rule(
        &mut self,
        call: &Call<'s>,
        rank: Rank,
        origin: Origin,
    ) -> Solving<'s> {
        let ancestor = self.ancestor_for(call, origin)?;
        let candidates = self.candidates(call);
        let candidates = self.fitting(call, candidates);
        if candidates.is_empty() {
            return Err(Stop::Failed(Failure::NoRule(*call)));
        }
        if rank == Rank::Ground && self.strategy != Strategy::Fair {
            self.enter_scope();
        }
        let fork = Fork::Rules {
            call: *call,
            ancestor,
            candidates,
            is_finite: rank == Rank::Finite || (rank == Rank::Ground && !call.relation.may_repeat),
        };
        self.fork(fork, origin)
    }

    #[inline]
    fn use_only_rule(
        &mut self,
        clause: &'s Clause,
        call: &Call<'s>,
        ancestor: Option<u32>,
        origin: Origin,
    ) -> Solving<'s> {
        let mark = self.heap.mark();
        if self.use_rule(clause, call, ancestor, origin)? {
            return Ok(());
        }
        // An explanation shows the goal as it was.
        self.heap.undo(&mark);
        self.blame = origin;
        Err(Stop::Failed(Failure::NoRule(*call)))
    }

    /// False if the conclusion does not fit.
    pub(super) fn use_rule(
        &mut self,
        clause: &'s Clause,
        call: &Call<'s>,
        ancestor: Option<u32>,
        parent: Origin,
    ) -> Solving<'s, bool> {
        let (used, at) = self.start_step(clause, call, ancestor, parent);
        if self.conclude(&used, call, at).is_err() {
            return Ok(false);
        }
        self.branch.progress.goals += 1;
        self.branch.progress.axioms += u32::from(clause.calls == 0);

        let in_conclusion = self.computed.len();
        for (index, premise) in (0..).zip(&clause.premises) {
            let part = Part::Premise(index);
            self.blame = Origin { part, ..at };
            self.premise(&used, premise, call, self.blame)?;
        }
        self.blame = at;
        self.evaluate_computed(0..in_conclusion, at)?;
        self.start_name_lists(&clause.rule, at);
        self.trace_rule(at);
        Ok(true)
    }

    /// `concluded` is what the clause is used for.
    #[inline]
    fn premise(
        &mut self,
        used: &Use<'s>,
        premise: &Premise,
        concluded: &Call<'s>,
        at: Origin,
    ) -> Solving<'s> {
        let (call, shapes) = match *premise {
            Premise::Call { call, arguments } => (call, arguments),
            Premise::Other(expr) => return self.evaluate(expr, Term::TRUE, at),
        };
        let earlier = self.computed.len();
        let arguments = self.arguments(used, shapes, at)?;
        self.evaluate_computed(earlier..self.computed.len(), at)?;

        let call = if call.relation == concluded.relation.id && call.generic_at.is_none() {
            Call {
                arguments,
                ..*concluded
            }
        } else {
            self.call_of(call, arguments, at)
        };
        self.agenda.add(Task::Derive(call).at(at));
        Ok(())
    }

    #[inline]
    fn evaluate_computed(&mut self, indices: std::ops::Range<usize>, at: Origin) -> Solving<'s> {
        for index in indices {
            let (expr, target) = self.computed[index];
            self.evaluate(expr, target, at)?;
        }
        Ok(())
    }

    /// Gives the use, and the origin of its conclusion.
    #[inline]
    pub(super) fn start_step(
        &mut self,
        clause: &'s Clause,
        call: &Call<'s>,
        ancestor: Option<u32>,
        parent: Origin,
    ) -> (Use<'s>, Origin) {
        self.computed.clear();
        let frame = self.new_frame(&clause.rule.function, call.instance);
        self.steps.push(Step {
            rule: Some(&clause.rule),
            frame,
            call: Some(*call),
            parent,
            ancestor,
        });
        let at = Origin {
            step: self.steps.len() as u32 - 1,
            part: Part::Conclusion,
            frame,
        };
        let frame = self.frame(at);
        (Use { clause, frame }, at)
    }

    /// The clauses that the index leaves for `call`, by the first argument that tells it anything.
    #[inline]
    fn candidates(&mut self, call: &Call<'s>) -> &'s [u32] {
        const FEW: usize = 8;
        let relation = call.relation;
        let mut fewest = &relation.all[..];
        for &index in &relation.telling {
            if let Ok(head) = self.heap.head_of(self.argument(call, index)) {
                let entry = relation.columns[index].clauses_for(head);
                if entry.len() < fewest.len() {
                    fewest = entry;
                }
                if fewest.len() <= FEW {
                    break;
                }
            }
        }
        fewest
    }

    /// The `candidates` from the first on whose heads all fit `call`.
    #[inline]
    pub(super) fn fitting(&mut self, call: &Call<'s>, mut candidates: &'s [u32]) -> &'s [u32] {
        while let [first, rest @ ..] = candidates {
            self.heap.steps += 1;
            let mut needed = call.relation.clauses[*first as usize].heads.iter();
            if !needed.any(|&(index, head)| self.contradicts(call, index, head)) {
                break;
            }
            candidates = rest;
        }
        candidates
    }

    /// Whether the argument at `index` is known to have another head than `head`.
    #[inline]
    pub(super) fn contradicts(&mut self, call: &Call<'s>, index: usize, head: Head) -> bool {
        let found = self.heap.head_of(self.argument(call, index));
        found.is_ok_and(|it| it != head)
    }

    #[inline]
    pub(super) fn argument(&self, call: &Call<'s>, index: usize) -> Term {
        self.heap.cell_at(call.arguments, index)
    }

    fn is_ground(&mut self, call: &Call<'s>) -> bool {
        // The last arguments are most often the outputs.
        let mut indices = (0..call.arguments.count as usize).rev();
        indices.all(|index| self.heap.unknown_in(self.argument(call, index)).is_none())
    }

    /// For each argument of `call`, whether it holds an unknown.
    pub(super) fn open_arguments(&mut self, call: &Call<'s>) -> SmallVec<[bool; 8]> {
        let indices = 0..call.arguments.count as usize;
        let is_open = |index| self.heap.unknown_in(self.argument(call, index)).is_some();
        indices.map(is_open).collect()
    }

    /// The nearest goal that the premises of `call` must not repeat. It fails if it is a repeat
    /// itself.
    #[inline]
    fn ancestor_for(&mut self, call: &Call<'s>, origin: Origin) -> Solving<'s, Option<u32>> {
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
            None => Err(Stop::Failed(Failure::Repeats(*call))),
            added => Ok(added),
        }
    }

    fn postpone_call(&mut self, goal: &Goal<'s>, call: &Call<'s>) -> Solving<'s> {
        let relation = call.relation;
        let mut unknowns: SmallVec<[UnknownId; 4]> = SmallVec::new();
        let mut rank = Rank::Blind;
        for (index, column) in relation.columns.iter().enumerate() {
            let argument = self.argument(call, index);
            let unknown = self.heap.unknown_in(argument);
            unknowns.extend(unknown);

            let is_subject = index == relation.subject;
            let is_bounded =
                column.shrinks && (unknown.is_none() || self.is_list_with_end(argument));
            let own = match unknown {
                _ if is_bounded && is_subject => Rank::Finite,
                None if is_subject => Rank::GroundSubject,
                _ if is_bounded && relation.is_recursive => Rank::FiniteBackwards,
                _ if self.heap.head_of(argument).is_err() => Rank::Blind,
                _ if is_subject => Rank::PartialSubject,
                _ => Rank::Partial,
            };
            rank = rank.min(own);
        }

        if unknowns.is_empty() {
            rank = Rank::Ground;
        }
        self.postpone(*goal, rank, &unknowns)
    }

    /// Whether `term` is a list whose length is known.
    fn is_list_with_end(&mut self, mut term: Term) -> bool {
        for _ in 0..LONGEST_LIST_MEASURED {
            term = self.heap.resolve(term);
            if self.heap.head(term) != Ok(Head::Cons) {
                return false;
            }
            term = self.heap.child(term, 1);
            if self.heap.unknown_in(term).is_none() {
                return true;
            }
        }
        false
    }
}

//! Calls of functions, and relations whose truth is wanted. What is plain goes to the machine.

use kernel::{Value, work_done};
use smallvec::SmallVec;

use crate::budget::Budget;
use crate::language::{Expr, ExprId};
use crate::machine::Halt;
use crate::rules::definitions::{Instance, Job};
use crate::rules::search::agenda::{Need, Rank};
use crate::rules::search::goal::{Goal, Origin, Task};
use crate::rules::search::{Failure, Search, Solving, Stop, Strategy};
use crate::rules::terms::{Clash, Head, Span, Term, Terms};

/// A computation that takes more steps than this is put off, since another premise may be there to
/// keep it from being needed. It has this many times more each time that it comes up again.
const FIRST_ALLOWANCE: u64 = 50_000;
const GROWTH_OF_ALLOWANCE: u64 = 8;

impl<'s> Search<'s> {
    pub(in crate::rules::search) fn apply(
        &mut self,
        goal: Goal<'s>,
        expr: ExprId,
        stored: Span,
        target: Term,
    ) -> Solving<'s> {
        let at = goal.origin;
        let operands = Terms::from_slice(self.heap.stored(stored));
        match &self.frame(at).function.exprs[expr] {
            Expr::Call { function, .. } => {
                let code = self.host.code(*function);
                // To find it may have taken other runs, which have budgets of their own.
                self.work_paid = work_done();
                if operands.iter().all(|&it| self.is_plain(it)) {
                    return self.compute(goal, Job::Call(code), &operands, target);
                }

                let source = code.source();
                let frame = self.new_frame(&source.function, Instance::OPEN);
                self.heap.fill(self.frames[frame as usize].slots, &operands);
                self.evaluate(source.body, target, Origin { frame, ..at })
            }
            Expr::CallClosure { .. } => self.call_closure(&operands, target, at),
            Expr::Relation { call, .. } if self.heap.truth(target) == Ok(true) => {
                let call = self.call_of(*call, stored, at);
                self.derive(&Task::Derive(call).at(at), &call)
            }
            Expr::Exists(exists) if self.heap.truth(target) == Ok(true) => self.exists(exists, at),
            Expr::Relation { .. } | Expr::Exists(_) => self.find_truth(goal, expr, stored, target),
            Expr::Substitute { pairs, .. } => {
                let kinds: Vec<_> = pairs.iter().map(|pair| pair.kind).collect();
                self.start_substitution(goal, &kinds, &operands, target)
            }
            Expr::Primitive { primitive, .. } => {
                self.primitive(goal, *primitive, &operands, target)
            }
            _ => unreachable!("no other form has operands to wait for"),
        }
    }

    /// Whether `term` is a value that the machine can take.
    pub(in crate::rules::search) fn is_plain(&mut self, term: Term) -> bool {
        self.heap.unknown_in(term).is_none()
            && !matches!(self.heap.head_of(term), Ok(Head::Closure { .. }))
    }

    /// The closure is the last of the `operands`.
    fn call_closure(&mut self, operands: &[Term], target: Term, at: Origin) -> Solving<'s> {
        let (&closure, arguments) = operands.split_last().expect("there is a closure");
        let closure = self.heap.resolve(closure);
        let Ok(Head::Closure { frame, expr }) = self.heap.head(closure) else {
            unreachable!("only a closure has the sort of a function")
        };
        let home = self.frames[frame as usize];
        let Expr::Closure(written) = &home.function.exprs[expr] else {
            unreachable!("a closure is made from one")
        };

        let frame = self.new_frame(home.function, home.instance);
        let slots = self.frames[frame as usize].slots;
        let terms = arguments.iter().copied().chain(self.heap.children(closure));
        for (&variable, term) in written
            .parameters
            .iter()
            .chain(&written.captured)
            .zip(terms)
        {
            self.heap.initialize(slots, variable, term);
        }
        self.evaluate(written.body, target, Origin { frame, ..at })
    }

    /// Has the machine do `job` on `operands`, which are plain.
    pub(super) fn compute(
        &mut self,
        goal: Goal<'s>,
        job: Job<'_>,
        operands: &[Term],
        target: Term,
    ) -> Solving<'s> {
        let values: SmallVec<[Value; 4]> =
            operands.iter().map(|&it| self.heap.value_of(it)).collect();
        match self.with_allowance(goal, |search, budget| search.host.run(job, &values, budget)) {
            Ok(value) => {
                let value = self.heap.known(value);
                // An explanation is clearer with the whole result than with the part that differs.
                self.heap.unify(value, target).map_err(|clash| match clash {
                    Clash::Differ(..) => Clash::Differ(value, target).into(),
                    other => other.into(),
                })
            }
            Err(halt) => self.put_off_or_halt(goal, halt, target),
        }
    }

    /// Decides a relation or an `exists` that is not known to have to hold.
    fn find_truth(
        &mut self,
        goal: Goal<'s>,
        expr: ExprId,
        stored: Span,
        target: Term,
    ) -> Solving<'s> {
        let at = goal.origin;
        let operands = Terms::from_slice(self.heap.stored(stored));
        let wanted = self.heap.truth(target);
        let found = self.with_allowance(goal, |search, budget| {
            search.decide(expr, &operands, at, budget)
        });

        match (found, &self.frame(at).function.exprs[expr]) {
            (Ok(Ok(true)), Expr::Relation { call, .. }) if wanted == Ok(false) => Err(
                Stop::Failed(Failure::Holds(self.call_of(*call, stored, at))),
            ),
            (Ok(Ok(truth)), _) => Ok(self.heap.unify(Term::truth(truth), target)?),
            (Ok(Err(unknown)), _) => {
                self.wait_for_either(goal, unknown, wanted.err());
                Ok(())
            }
            (Err(halt), _) => self.put_off_or_halt(goal, halt, target),
        }
    }

    /// Does `work`, which pays for the kernel's steps itself, on the budget that `goal` has earned.
    fn with_allowance<T>(
        &mut self,
        goal: Goal<'s>,
        work: impl FnOnce(&mut Self, &mut Budget<'s>) -> T,
    ) -> T {
        self.budget.charge(work_done() - self.work_paid);
        let growth = GROWTH_OF_ALLOWANCE.saturating_pow(goal.delays.into());
        let allowance = FIRST_ALLOWANCE.saturating_mul(growth);
        let mut budget = self.budget.apart(allowance.min(self.budget.left()));

        let result = work(self, &mut budget);
        self.budget.charge(budget.spent());
        self.work_paid = work_done();
        result
    }

    fn put_off_or_halt(&mut self, goal: Goal<'s>, halt: Halt, target: Term) -> Solving<'s> {
        match halt {
            Halt::OutOfFuel if self.strategy == Strategy::Fair => self.agenda.add(goal.delayed()),
            Halt::OutOfFuel => self.wait(goal.delayed(), Need::Choice(Rank::Longer), &[]),
            _ => return self.halt_at(halt, target, goal.origin),
        }
        Ok(())
    }
}

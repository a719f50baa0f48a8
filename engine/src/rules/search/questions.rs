//! How a search starts: with a query, or with one goal whose truth is wanted.
//!
//! The truth of a goal with unknowns is found by a search of its own, in which they are *rigid*. If
//! that search needs the value of one, the goal waits for it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::goal::{Origin, Step, Task};
use super::{Search, Solving, Strategy};
use crate::budget::Budget;
use crate::deep;
use crate::language::{Expr, ExprId, Function};
use crate::machine::Halt;
use crate::rules::Operand;
use crate::rules::definitions::Instance;
use crate::rules::findings::Part;
use crate::rules::portfolio::{Portfolio, Verdict};
use crate::rules::relation::Rule;
use crate::rules::terms::{Cause, Head, Term, Terms, UnknownId};

impl<'s> Search<'s> {
    pub(in crate::rules) fn pose_query(&mut self, query: &'s Rule) {
        let at = self.first_step(&query.function, Instance::OPEN, Some(query));
        let frame = self.frame(at);
        for &variable in &query.variables {
            self.new_variable(&frame, variable);
        }
        self.agenda.add(Task::Premises(query).at(at));
        self.agenda.end_step();
        self.deepening.start_shallow();
    }

    pub(super) fn goals_of_query(&mut self, query: &'s Rule, mut at: Origin) -> Solving<'s> {
        for (index, &goal) in (0..).zip(&query.premises) {
            at.part = Part::Premise(index);
            self.blame = at;
            self.evaluate(goal, Term::TRUE, at)?;
        }
        Ok(())
    }

    /// Asks for a derivation of `expr`, a call of a relation or an `exists`.
    pub(in crate::rules) fn pose_plain(
        &mut self,
        function: &'s Function,
        expr: ExprId,
        operands: &[Operand<'s>],
    ) {
        let at = self.first_step(function, Instance::OPEN, None);
        let operands: Terms = operands.iter().map(|it| self.import(it)).collect();
        self.pose(expr, &operands, at);
    }

    pub(super) fn import(&mut self, operand: &Operand<'s>) -> Term {
        let closure = match operand {
            Operand::Value(value) => return self.heap.known(value.clone()),
            Operand::Closure(closure) => closure,
        };
        let captured = closure.captured.iter();
        let captured: Terms = captured.map(|it| deep(|| self.import(it))).collect();
        let head = Head::Closure {
            frame: self.new_frame(closure.function, Instance::OPEN),
            expr: closure.expr,
        };
        self.heap.node(head, &captured)
    }

    /// Whether `expr`, a call of a relation or an `exists`, holds of `operands`, or else the unknown
    /// that this depends on.
    pub(super) fn decide(
        &mut self,
        expr: ExprId,
        operands: &[Term],
        at: Origin,
        budget: &mut Budget<'s>,
    ) -> Result<Result<bool, UnknownId>, Halt> {
        let mut seen = FxHashSet::default();
        let mut unknowns = self.heap.unknowns_in(operands);
        unknowns.retain(|&unknown| seen.insert(unknown));

        let parent = budget.apart(0);
        let start = |strategy: Strategy| {
            let mut inner = Search::new(self.host, strategy, &parent);
            let frame = self.frame(at);
            let inner_at = inner.first_step(frame.function, frame.instance, None);
            let mut copier = Copier::new(self, &mut inner, &unknowns);
            let copies: Terms = operands.iter().map(|&term| copier.copy(term)).collect();
            inner.pose(expr, &copies, inner_at);
            inner
        };
        Ok(match deep(|| Portfolio::new(start).decide(budget))? {
            Verdict::Decided(truth) => Ok(truth),
            Verdict::Blocked(index) => Err(unknowns[index]),
        })
    }

    pub(super) fn first_step(
        &mut self,
        function: &'s Function,
        instance: Instance,
        rule: Option<&'s Rule>,
    ) -> Origin {
        const STEPS_TO_START: u64 = 40;
        self.heap.steps += STEPS_TO_START;
        let at = Origin {
            step: 0,
            part: Part::Premise(0),
            frame: self.new_frame(function, instance),
        };
        self.steps.push(Step {
            rule,
            frame: at.frame,
            call: None,
            parent: at,
            ancestor: None,
        });
        at
    }

    pub(super) fn pose(&mut self, expr: ExprId, operands: &[Term], at: Origin) {
        let frame = self.frame(at);
        if let Expr::Exists(exists) = &frame.function.exprs[expr] {
            for (&variable, &term) in exists.captured.iter().zip(operands) {
                self.heap.initialize(frame.slots, variable, term);
            }
        }
        let task = Task::Apply {
            expr,
            operands: self.heap.store(operands),
            target: Term::TRUE,
        };
        self.agenda.add(task.at(at));
        self.agenda.end_step();
    }
}

/// Copies terms from one search to another, in which their unknowns are rigid.
struct Copier<'c, 's> {
    from: &'c mut Search<'s>,
    to: &'c mut Search<'s>,
    copies: FxHashMap<Term, Term>,
}

impl<'c, 's> Copier<'c, 's> {
    /// `to` must have no unknowns yet.
    fn new(from: &'c mut Search<'s>, to: &'c mut Search<'s>, unknowns: &[UnknownId]) -> Self {
        let mut copies = FxHashMap::default();
        for &unknown in unknowns {
            let copy = to.heap.new_unknown(from.heap.source(unknown));
            for atom in from.heap.fresh_atoms(unknown) {
                to.heap.add_freshness(atom, copy, Cause::BINDER);
            }
            copies.insert(Term::Unknown(unknown), Term::Unknown(copy));
        }
        to.heap.freeze();
        Copier { from, to, copies }
    }

    fn copy(&mut self, term: Term) -> Term {
        if let Some(&copy) = self.copies.get(&term) {
            return copy;
        }
        let copy = deep(|| self.copy_form(term));
        self.copies.insert(term, copy);
        copy
    }

    fn copy_form(&mut self, term: Term) -> Term {
        if self.from.is_plain(term) {
            return self.to.heap.known(self.from.heap.value_of(term));
        }

        let resolved = self.from.heap.resolve(term);
        let head = match self.from.heap.head(resolved) {
            Err(unknown) => {
                let mut copy = self.copies[&Term::Unknown(unknown)];
                let permutation = self.from.heap.suspended_on(resolved);
                for (one, other) in self.from.heap.swaps_of(permutation, |_| true) {
                    copy = self.to.heap.swap(one, other, copy);
                }
                return copy;
            }
            Ok(Head::Closure { frame, expr }) => {
                let frame = self.from.frames[frame as usize];
                let frame = self.to.new_frame(frame.function, frame.instance);
                Head::Closure { frame, expr }
            }
            Ok(head) => head,
        };
        let children = self.from.heap.children(resolved).into_iter();
        let children: Terms = children.map(|child| self.copy(child)).collect();
        self.to.heap.node(head, &children)
    }
}

//! The evaluator for partial values.
//!
//! An expression is evaluated *into* a target, with which its value must unify; a premise has the
//! target `true`. A part that cannot be done yet becomes a goal, and an unknown stands for its
//! value meanwhile. So what is known of a result is known at once, and a call is never a recursion.

mod arms;
mod calls;
mod primitives;
mod substitute;

use kernel::Atom;

use super::agenda::Need;
use super::goal::{Arms, Call, Either, Origin, Task};
use super::{Failure, Search, Solving, Stop, below};
use crate::language::{Exists, Expr, ExprId, Place, Primitive, RelationCall, Variable};
use crate::machine::Halt;
use crate::rules::definitions::Instance;
use crate::rules::terms::{Cause, Head, Source, Span, Term, Terms};

impl<'s> Search<'s> {
    #[inline]
    pub(super) fn evaluate(&mut self, expr: ExprId, target: Term, at: Origin) -> Solving<'s> {
        below(self.frame(at).function, || {
            self.evaluate_form(expr, target, at)
        })
    }

    fn evaluate_form(&mut self, expr: ExprId, target: Term, at: Origin) -> Solving<'s> {
        self.heap.steps += 1;
        let form = &self.frame(at).function.exprs[expr];
        match *form {
            Expr::Relation {
                call,
                ref arguments,
            } if target == Term::TRUE => {
                let arguments = self.terms_of(arguments, at)?;
                let arguments = self.heap.store(&arguments);
                let call = self.call_of(call, arguments, at);
                self.agenda.add(Task::Derive(call).at(at));
                Ok(())
            }
            Expr::Exists(ref exists) if target == Term::TRUE => self.exists(exists, at),
            Expr::Exists(ref exists) => {
                let captured: Terms = exists
                    .captured
                    .iter()
                    .map(|&it| self.read(it, at))
                    .collect();
                self.add_application(expr, &captured, target, at)
            }
            Expr::Primitive {
                primitive: Primitive::Not,
                ref operands,
            } if let Ok(truth) = self.heap.truth(target) => {
                self.evaluate(operands[0], Term::truth(!truth), at)
            }
            Expr::Primitive {
                primitive,
                ref operands,
            } if !matches!(primitive, Primitive::Substitute(_)) => {
                let operands = self.terms_of(operands, at)?;
                self.start_primitive(expr, primitive, &operands, target, at)
            }
            Expr::CallClosure {
                closure,
                ref arguments,
            } => {
                let mut operands = self.terms_of(arguments, at)?;
                operands.push(self.read(closure, at));
                self.add_application(expr, &operands, target, at)
            }
            Expr::Call { .. }
            | Expr::Relation { .. }
            | Expr::Substitute { .. }
            | Expr::Primitive { .. } => {
                let operands = self.terms_of(&form.children(), at)?;
                self.add_application(expr, &operands, target, at)
            }
            Expr::If { .. } => self.conditional(expr, target, at),
            Expr::Match { scrutinee, .. } => {
                let arms = Arms {
                    expr,
                    scrutinee: self.term_of(scrutinee, at)?,
                    arm: 0,
                    way: 0,
                    guard: None,
                    target,
                };
                self.arms(arms, at)
            }
            Expr::New {
                atom,
                name,
                sort,
                body,
            } => {
                let new = self.invent(name, sort);
                self.bind_new_atom(atom, new, at)?;
                self.evaluate(body, target, at)
            }
            Expr::Confine { atom, body, .. } => {
                self.confine(atom, target, at)?;
                self.evaluate(body, target, at)
            }
            Expr::Hole(place) => self.halt_at(Halt::Hole(place), target, at),
            Expr::Value(_) | Expr::Variable(_) | Expr::Closure(_) => {
                let term = self.term_of(expr, at)?;
                Ok(self.heap.unify(term, target)?)
            }
            Expr::Unknown { .. } | Expr::Unwrap(_) => unreachable!("a search is given neither"),
        }
    }

    /// The value of `expr`, as far as it is known.
    #[inline]
    pub(super) fn term_of(&mut self, expr: ExprId, at: Origin) -> Solving<'s, Term> {
        let frame = self.frame(at);
        if let Expr::Variable(variable) = frame.function.exprs[expr] {
            return Ok(self.read(variable, at));
        }
        below(frame.function, || self.term_of_form(expr, at))
    }

    fn term_of_form(&mut self, expr: ExprId, at: Origin) -> Solving<'s, Term> {
        match &self.frame(at).function.exprs[expr] {
            Expr::Value(exact) => return Ok(self.heap.known(exact.value.clone())),
            Expr::Closure(closure) => {
                let captured: Terms = closure
                    .captured
                    .iter()
                    .map(|&it| self.read(it, at))
                    .collect();
                let frame = at.frame;
                return Ok(self.heap.node(Head::Closure { frame, expr }, &captured));
            }
            &Expr::New {
                atom,
                name,
                sort,
                body,
            } => {
                let new = self.invent(name, sort);
                self.bind_new_atom(atom, new, at)?;
                return self.term_of(body, at);
            }
            Expr::Primitive {
                primitive,
                operands,
            } if !matches!(primitive, Primitive::Substitute(_)) => {
                let operands = self.terms_of(operands, at)?;
                if let Some(term) = self.at_once(*primitive, &operands) {
                    return Ok(term);
                }
                let result = self.heap.unknown(Source::Result);
                self.start_primitive(expr, *primitive, &operands, result, at)?;
                return Ok(result);
            }
            _ => {}
        }

        let result = self.heap.unknown(Source::Result);
        self.evaluate_form(expr, result, at)?;
        Ok(result)
    }

    #[inline]
    fn terms_of(&mut self, exprs: &[ExprId], at: Origin) -> Solving<'s, Terms> {
        let mut terms = Terms::new();
        for &expr in exprs {
            terms.push(self.term_of(expr, at)?);
        }
        Ok(terms)
    }

    #[inline]
    pub(super) fn read(&self, variable: Variable, at: Origin) -> Term {
        self.heap.read(self.frame(at).slots, variable)
    }

    fn add_application(
        &mut self,
        expr: ExprId,
        operands: &[Term],
        target: Term,
        at: Origin,
    ) -> Solving<'s> {
        let task = Task::Apply {
            expr,
            operands: self.heap.store(operands),
            target,
        };
        self.agenda.add(task.at(at));
        Ok(())
    }

    #[inline]
    pub(super) fn call_of(&self, call: RelationCall, arguments: Span, at: Origin) -> Call<'s> {
        let frame = self.frame(at);
        let instance = call.generic_at.map_or(Instance::OPEN, |site| {
            let function = frame.function.id;
            self.host
                .sorts()
                .instance_at(Place { function, site }, frame.instance)
        });
        Call {
            relation: self.host.relation(call.relation),
            arguments,
            instance,
        }
    }

    fn exists(&mut self, exists: &Exists, at: Origin) -> Solving<'s> {
        let frame = self.frame(at);
        for &variable in &exists.variables {
            let unknown = self.unknown_for(&frame, variable);
            self.heap.assign(frame.slots, variable, unknown);
        }
        self.evaluate(exists.body, Term::TRUE, at)
    }

    fn bind_new_atom(&mut self, variable: Variable, atom: Atom, at: Origin) -> Solving<'s> {
        self.require_fresh_for_frame(atom, at)?;
        let term = self.heap.known(atom.into());
        self.heap.assign(self.frame(at).slots, variable, term);
        Ok(())
    }

    /// No variable that is there already may come to hold the new `atom`.
    fn require_fresh_for_frame(&mut self, atom: Atom, at: Origin) -> Solving<'s> {
        let slots = self.frame(at).slots;
        self.heap.steps += u64::from(slots.count / 16);
        for index in 0..slots.count as usize {
            if let Some(term @ (Term::Unknown(_) | Term::Node(_))) = self.heap.slots(slots)[index]
                && self.heap.unknown_in(term).is_some()
            {
                self.heap.require_fresh(atom, term, Cause::BINDER)?;
            }
        }
        Ok(())
    }

    /// Keeps the atom of `variable`, or those of its list, out of `result`.
    fn confine(&mut self, variable: Variable, result: Term, at: Origin) -> Solving<'s> {
        // It has no value if it belongs to an alternative that did not match.
        let Some(confined) = self.heap.slot(self.frame(at).slots, variable) else {
            return Ok(());
        };
        for atom in self.heap.atoms_in(&[confined]) {
            self.heap.require_fresh(atom, result, Cause::BINDER)?;
        }
        Ok(())
    }

    /// Where the target is a truth value, `and`, `or` and `=>` are what they are in logic.
    fn conditional(&mut self, expr: ExprId, target: Term, at: Origin) -> Solving<'s> {
        let branches = self.branches(expr, at);
        if let Ok(truth) = self.heap.truth(target) {
            if let Some(forced) = branches.condition_for(truth) {
                self.evaluate(branches.condition, Term::truth(forced), at)?;
                return self.evaluate(branches.taken_if(forced), Term::truth(truth), at);
            }
            if branches.then_literal == Some(truth) {
                let either = Either {
                    left: branches.condition,
                    right: branches.otherwise,
                    truth,
                };
                return self.either(either, at);
            }
        }
        let condition = self.term_of(branches.condition, at)?;
        self.branch(expr, condition, target, at)
    }

    pub(super) fn branch(
        &mut self,
        expr: ExprId,
        condition: Term,
        target: Term,
        at: Origin,
    ) -> Solving<'s> {
        let branches = self.branches(expr, at);
        let unknown = match self.heap.truth(condition) {
            Ok(truth) => return self.evaluate(branches.taken_if(truth), target, at),
            Err(unknown) => unknown,
        };

        let wanted = self.heap.head_of(target);
        if let Ok(Head::Bool(truth)) = wanted
            && let Some(forced) = branches.condition_for(truth)
        {
            self.heap.unify(condition, Term::truth(forced))?;
            return self.evaluate(branches.taken_if(forced), target, at);
        }

        let goal = Task::Branch {
            expr,
            condition,
            target,
        }
        .at(at);
        let may_be_forced = branches
            .then_literal
            .or(branches.otherwise_literal)
            .is_some();
        self.wait_for_either(goal, unknown, wanted.err().filter(|_| may_be_forced));
        Ok(())
    }

    fn branches(&self, expr: ExprId, at: Origin) -> Branches {
        let exprs = &self.frame(at).function.exprs;
        let Expr::If {
            condition,
            then,
            otherwise,
        } = exprs[expr]
        else {
            unreachable!("only an `if` has branches")
        };
        let literal = |branch: ExprId| match &exprs[branch] {
            Expr::Value(exact) if let Head::Bool(truth) = Head::of_value(&exact.value) => {
                Some(truth)
            }
            _ => None,
        };
        Branches {
            condition,
            then,
            otherwise,
            then_literal: literal(then),
            otherwise_literal: literal(otherwise),
        }
    }

    /// It is no choice if one side fails at once, or holds as things stand.
    fn either(&mut self, either: Either, at: Origin) -> Solving<'s> {
        for is_left in [false, true] {
            let mark = self.mark();
            let time = self.heap.time();
            let outcome = self.side(either, is_left, at);
            if outcome.is_ok()
                && !self.agenda.has_grown_since(&mark.agenda)
                && self.open_demands(time).is_empty()
            {
                return Ok(());
            }
            self.undo(&mark);
            if outcome.is_err() {
                // That one side fails says little: it is the whole that does.
                let other = self.side(either, !is_left, at);
                return other.map_err(|_| Stop::Failed(Failure::False));
            }
        }
        self.agenda.add(Task::Either(either).at(at));
        Ok(())
    }

    pub(super) fn side(&mut self, either: Either, is_left: bool, at: Origin) -> Solving<'s> {
        if is_left {
            self.evaluate(either.left, Term::TRUE, at)
        } else {
            self.evaluate(either.right, Term::truth(either.truth), at)
        }
    }

    /// The error counts only if the other goals of the branch hold.
    fn halt_at(&mut self, halt: Halt, target: Term, at: Origin) -> Solving<'s> {
        let task = Task::Halted {
            halt: self.halts.len() as u32,
            target,
        };
        self.halts.push(halt);
        self.wait(task.at(at), Need::Nothing, &[]);
        Ok(())
    }
}

/// The parts of an `if`.
struct Branches {
    condition: ExprId,
    then: ExprId,
    otherwise: ExprId,
    /// The truth value that a branch is, if it is written as one.
    then_literal: Option<bool>,
    otherwise_literal: Option<bool>,
}

impl Branches {
    fn taken_if(&self, condition: bool) -> ExprId {
        if condition { self.then } else { self.otherwise }
    }

    /// What the condition must be for the whole to be `truth`, if one branch cannot be that.
    fn condition_for(&self, truth: bool) -> Option<bool> {
        if self.otherwise_literal == Some(!truth) {
            Some(true)
        } else if self.then_literal == Some(!truth) {
            Some(false)
        } else {
            None
        }
    }
}

//! What each primitive does with partial values. Any that is not named here waits for ground ones.

use std::cmp::Ordering;

use kernel::{Atom, Value};

use crate::language::{ExprId, PairKind, Primitive};
use crate::rules::definitions::Job;
use crate::rules::findings::Why;
use crate::rules::search::agenda::Need;
use crate::rules::search::constraints::Trial;
use crate::rules::search::goal::{Goal, Origin, Task};
use crate::rules::search::{Failure, Search, Solving, Stop};
use crate::rules::terms::{Head, Source, Term, UnknownId};
use crate::search::Structure;

impl<'s> Search<'s> {
    /// What `primitive` makes of `parts`, if it only puts them together, and knows enough of them.
    #[inline]
    fn put_together(&mut self, primitive: Primitive, parts: &[Term]) -> Option<Term> {
        Some(match primitive {
            Primitive::Construct(constructor) => {
                self.heap.node(Head::Construct(constructor), parts)
            }
            Primitive::Tuple => self.heap.node(Head::Tuple, parts),
            Primitive::Cons => self.heap.node(Head::Cons, parts),
            Primitive::List => self.heap.list(parts, Term::NIL),
            Primitive::Abstract => {
                let binder = self.heap.atom(parts[1]).ok()?;
                self.heap.abstraction(binder, parts[0])
            }
            _ => return None,
        })
    }

    /// The value of `primitive`, if that takes next to no work and cannot fail.
    #[inline]
    pub(super) fn at_once(&mut self, primitive: Primitive, operands: &[Term]) -> Option<Term> {
        if let Some(built) = self.put_together(primitive, operands) {
            return Some(built);
        }
        let &[left, right] = operands else {
            return None;
        };
        let (Ok(Head::Int(left)), Ok(Head::Int(right))) =
            (self.heap.head_of(left), self.heap.head_of(right))
        else {
            return None;
        };

        let number = match primitive {
            Primitive::Equal => return Some(Term::truth(left == right)),
            Primitive::NotEqual => return Some(Term::truth(left != right)),
            Primitive::Less => return Some(Term::truth(left < right)),
            Primitive::LessEqual => return Some(Term::truth(left <= right)),
            Primitive::Greater => return Some(Term::truth(left > right)),
            Primitive::GreaterEqual => return Some(Term::truth(left >= right)),
            Primitive::Add(_) => left.checked_add(right)?,
            Primitive::Subtract(_) => left.checked_sub(right)?,
            Primitive::Multiply(_) => left.checked_mul(right)?,
            _ => return None,
        };
        Some(self.heap.known(number.into()))
    }

    #[inline]
    pub(super) fn start_primitive(
        &mut self,
        expr: ExprId,
        primitive: Primitive,
        operands: &[Term],
        target: Term,
        at: Origin,
    ) -> Solving<'s> {
        if let Some(term) = self.at_once(primitive, operands) {
            return Ok(self.heap.unify(term, target)?);
        }
        let task = Task::Apply {
            expr,
            operands: self.heap.store(operands),
            target,
        };
        self.primitive(task.at(at), primitive, operands, target)
    }

    pub(super) fn primitive(
        &mut self,
        goal: Goal<'s>,
        primitive: Primitive,
        operands: &[Term],
        target: Term,
    ) -> Solving<'s> {
        if let Some(term) = self.at_once(primitive, operands) {
            return Ok(self.heap.unify(term, target)?);
        }

        match (primitive, operands) {
            (Primitive::Equal, &[left, right]) => {
                return self.compare(goal, [left, right], true, target);
            }
            (Primitive::NotEqual, &[left, right]) => {
                return self.compare(goal, [left, right], false, target);
            }
            (Primitive::Fresh, &[atom, term]) => return self.freshness(goal, atom, term, target),
            (Primitive::Not, &[operand]) => return self.negation(goal, operand, target),
            (Primitive::ConcreteFresh, &[abstraction, atom]) => {
                return self.concretion(goal, abstraction, atom, target, true);
            }
            (Primitive::Substitute(variable), _) => {
                let kind = PairKind {
                    variable,
                    lists: None,
                };
                return self.start_substitution(goal, &[kind], operands, target);
            }
            _ => {}
        }

        let Some(unknown) = operands.iter().find_map(|&it| self.heap.unknown_in(it)) else {
            let function = self.frame(goal.origin).function.id;
            return self.compute(goal, Job::Apply(primitive, function), operands, target);
        };
        let result = match (primitive, operands) {
            (Primitive::Concrete(_), &[abstraction, atom]) => {
                return self.concretion(goal, abstraction, atom, target, false);
            }
            (Primitive::AbstractList, &[body, binders]) => {
                return self.abstract_list(goal, body, binders, target);
            }
            (Primitive::Append, &[front, back]) => return self.append(goal, front, back, target),
            (Primitive::Length, &[list]) => return self.length(goal, list, target),
            (Primitive::Add(_) | Primitive::Subtract(_), &[left, right]) => {
                return self.sum(goal, primitive, [left, right], target, unknown);
            }
            // With a binder that is known, it would have been put together at once.
            (Primitive::Abstract, &[_, binder]) => {
                Err(self.heap.unknown_in(binder).unwrap_or(unknown))
            }
            (Primitive::Swap, &[one, other, operand]) => self.swap(one, other, operand),
            (Primitive::Reverse, &[list]) => self.reverse(list),
            (Primitive::Zip, &[left, right]) => self.zip(left, right),
            _ => Err(unknown),
        };
        match result {
            Ok(term) => Ok(self.heap.unify(term, target)?),
            Err(unknown) => self.wait_for(goal, unknown),
        }
    }

    /// `==` if `is_equality`, or else `!=`.
    fn compare(
        &mut self,
        goal: Goal<'s>,
        [left, right]: [Term; 2],
        is_equality: bool,
        target: Term,
    ) -> Solving<'s> {
        match self.heap.truth(target) {
            Ok(truth) if truth == is_equality => Ok(self.heap.unify(left, right)?),
            Ok(_) => self.require_difference(left, right, goal.origin),
            Err(open) => {
                let trial = self.try_equal(left, right);
                self.settle(goal, trial, is_equality, target, open)
            }
        }
    }

    /// Makes `target`, which is the unknown `open`, say whether `trial` holds, or whether it fails.
    fn settle(
        &mut self,
        goal: Goal<'s>,
        trial: Trial,
        if_holds: bool,
        target: Term,
        open: UnknownId,
    ) -> Solving<'s> {
        match trial {
            Trial::Holds => self.heap.unify(Term::truth(if_holds), target)?,
            Trial::Fails => self.heap.unify(Term::truth(!if_holds), target)?,
            Trial::Depends(mut on) => {
                on.unknowns.push(open);
                self.wait(goal, Need::Truth(on.unknowns[0]), &on.unknowns);
            }
        }
        Ok(())
    }

    fn freshness(&mut self, goal: Goal<'s>, atom: Term, term: Term, target: Term) -> Solving<'s> {
        let wanted = self.heap.truth(target);
        if wanted == Ok(true) {
            return self.require_freshness(atom, term, goal.origin);
        }

        match (self.heap.atom(atom), wanted) {
            (Ok(atom), Err(open)) => {
                let trial = self.try_fresh(atom, term);
                self.settle(goal, trial, true, target, open)
            }
            (Ok(atom), Ok(_)) => match self.try_fresh(atom, term) {
                Trial::Fails => Ok(()),
                Trial::Holds => Err(Stop::Failed(Failure::False)),
                Trial::Depends(on) => {
                    self.wait(goal, Need::Value(on.unknowns[0]), &on.unknowns);
                    Ok(())
                }
            },
            (Err(unknown), Err(open)) => {
                self.wait(goal, Need::Truth(unknown), &[unknown, open]);
                Ok(())
            }
            (Err(unknown), Ok(_)) => self.wait_for(goal, unknown),
        }
    }

    fn negation(&mut self, goal: Goal<'s>, operand: Term, target: Term) -> Solving<'s> {
        match (self.heap.truth(operand), self.heap.truth(target)) {
            (Ok(truth), _) => self.heap.unify(Term::truth(!truth), target)?,
            (_, Ok(truth)) => self.heap.unify(operand, Term::truth(!truth))?,
            (Err(unknown), Err(open)) => self.wait_for_either(goal, unknown, Some(open)),
        }
        Ok(())
    }

    /// With one operand and the result, the other operand follows.
    fn sum(
        &mut self,
        goal: Goal<'s>,
        primitive: Primitive,
        [left, right]: [Term; 2],
        target: Term,
        unknown: UnknownId,
    ) -> Solving<'s> {
        let result = match self.heap.head_of(target) {
            Ok(Head::Int(result)) => result,
            other => {
                self.wait_for_either(goal, unknown, other.err());
                return Ok(());
            }
        };

        let is_sum = matches!(primitive, Primitive::Add(_));
        let (open, value) = match (self.heap.head_of(left), self.heap.head_of(right)) {
            (Ok(Head::Int(known)), _) if is_sum => (right, result.checked_sub(known)),
            (Ok(Head::Int(known)), _) => (right, known.checked_sub(result)),
            (_, Ok(Head::Int(known))) if is_sum => (left, result.checked_sub(known)),
            (_, Ok(Head::Int(known))) => (left, result.checked_add(known)),
            (_, other) => {
                self.wait_for_either(goal, unknown, other.err());
                return Ok(());
            }
        };
        let value = value.ok_or(Stop::Failed(Failure::False))?;
        let value = self.heap.known(value.into());
        Ok(self.heap.unify(value, open)?)
    }

    fn swap(&mut self, one: Term, other: Term, operand: Term) -> Result<Term, UnknownId> {
        let one = self.heap.atom(one)?;
        let other = self.heap.atom(other)?;
        Ok(self.heap.swap(one, other, operand))
    }

    /// `abstraction @ atom`. In a rule it `demands_freshness`.
    fn concretion(
        &mut self,
        goal: Goal<'s>,
        abstraction: Term,
        atom: Term,
        target: Term,
        demands_freshness: bool,
    ) -> Solving<'s> {
        let atom = match self.heap.atom(atom) {
            Ok(atom) => atom,
            Err(unknown) => return self.wait_for(goal, unknown),
        };
        if demands_freshness {
            let why = Why::Concretion(self.frame(goal.origin).function.id);
            let cause = self.cause(goal.origin, why);
            self.heap.require_fresh(atom, abstraction, cause)?;
        }

        // An unknown has only one form here, so to give it that is no guess.
        if let Err(unknown) = self.heap.head_of(abstraction) {
            let Some(Structure::Abstraction { body, .. }) = self.structure_of(unknown) else {
                return self.wait_for(goal, unknown);
            };
            let binder = match self.try_fresh(atom, abstraction) {
                Trial::Holds => atom,
                Trial::Fails | Trial::Depends(_) => self.invent(atom.name(), atom.sort()),
            };
            let body = self.heap.unknown(Source::Part(body));
            let form = self.heap.abstraction(binder, body);
            self.heap.unify(form, abstraction)?;
        }
        let body = self.heap.open_at(abstraction, atom);
        Ok(self.heap.unify(body, target)?)
    }

    /// `(binders). body`. If the result is known, the list gets its length from that.
    fn abstract_list(
        &mut self,
        goal: Goal<'s>,
        body: Term,
        binders: Term,
        target: Term,
    ) -> Solving<'s> {
        let (elements, rest) = self.heap.spine(binders);
        if let Err(unknown) = self.heap.head(rest) {
            match self.heap.head_of(target) {
                Ok(Head::Binders(count))
                    if self.give_length(rest, i64::from(count) - elements.len() as i64)? =>
                {
                    self.agenda.add(goal);
                }
                other => self.wait_for_either(goal, unknown, other.err()),
            }
            return Ok(());
        }

        let atoms = elements.into_iter().map(|it| self.heap.atom(it));
        match atoms.collect::<Result<Vec<Atom>, UnknownId>>() {
            Ok(atoms) => {
                let abstraction = self.heap.list_abstraction(&atoms, body);
                Ok(self.heap.unify(abstraction, target)?)
            }
            Err(unknown) => self.wait_for(goal, unknown),
        }
    }

    /// Makes `list`, an unknown, one of `length` unknowns. False if their sort is not known, or
    /// they are too many to make at once.
    fn give_length(&mut self, list: Term, length: i64) -> Solving<'s, bool> {
        const MOST_ELEMENTS: i64 = 1 << 16;
        if length < 0 {
            return Err(Stop::Failed(Failure::False));
        }
        let structure = self
            .heap
            .head(list)
            .err()
            .and_then(|it| self.structure_of(it));
        let (Some(Structure::List { element }), true) = (structure, length <= MOST_ELEMENTS) else {
            return Ok(false);
        };

        let elements: Vec<Term> = (0..length)
            .map(|_| self.heap.unknown(Source::Part(element)))
            .collect();
        let whole = self.heap.list(&elements, Term::NIL);
        self.heap.unify(whole, list)?;
        Ok(true)
    }

    fn length(&mut self, goal: Goal<'s>, list: Term, target: Term) -> Solving<'s> {
        let (elements, rest) = self.heap.spine(list);
        let so_far = elements.len() as i64;
        let Err(unknown) = self.heap.head(rest) else {
            let length = self.heap.known(Value::from(so_far));
            return Ok(self.heap.unify(length, target)?);
        };
        match self.heap.head_of(target) {
            Ok(Head::Int(length)) if self.give_length(rest, length.saturating_sub(so_far))? => {}
            other => self.wait_for_either(goal, unknown, other.err()),
        }
        Ok(())
    }

    /// The elements that `front` starts with are in the result at once.
    fn append(&mut self, mut goal: Goal<'s>, front: Term, back: Term, target: Term) -> Solving<'s> {
        let (elements, rest) = self.heap.spine(front);
        let (end, is_finished) = match (self.heap.head(rest), self.heap.head_of(back)) {
            (Ok(Head::String), Err(unknown)) => return self.wait_for(goal, unknown),
            (Ok(_), _) => (back, true),
            (Err(_), Ok(Head::Nil)) => (rest, true),
            (Err(unknown), _) if elements.is_empty() => return self.wait_for(goal, unknown),
            (Err(_), _) => (self.heap.unknown(Source::Result), false),
        };

        if !is_finished
            && let Task::Apply {
                operands, target, ..
            } = &mut goal.task
        {
            *operands = self.heap.store(&[rest, back]);
            *target = end;
            self.agenda.add(goal);
        }
        let whole = self.heap.list(&elements, end);
        Ok(self.heap.unify(whole, target)?)
    }

    fn reverse(&mut self, list: Term) -> Result<Term, UnknownId> {
        let (mut elements, rest) = self.heap.spine(list);
        self.heap.head(rest)?;
        elements.reverse();
        Ok(self.heap.list(&elements, Term::NIL))
    }

    /// Only the shorter list must be known to its end.
    fn zip(&mut self, left: Term, right: Term) -> Result<Term, UnknownId> {
        let (lefts, left_rest) = self.heap.spine(left);
        let (rights, right_rest) = self.heap.spine(right);
        let left_end = self.heap.head(left_rest);
        let right_end = self.heap.head(right_rest);
        match lefts.len().cmp(&rights.len()) {
            Ordering::Less => left_end?,
            Ordering::Equal => left_end.or(right_end)?,
            Ordering::Greater => right_end?,
        };

        let pairs = lefts.into_iter().zip(rights);
        let pairs: Vec<Term> = pairs
            .map(|(left, right)| self.heap.node(Head::Tuple, &[left, right]))
            .collect();
        Ok(self.heap.list(&pairs, Term::NIL))
    }
}

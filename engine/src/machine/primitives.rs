//! What each primitive does.

use kernel::{Atom, AtomSort, Replacement, Value, View};

use super::{Halt, Machine, StaleConcretion, lists};
use crate::budget::Budget;
use crate::language::{FunctionId, PairKind, Place, Primitive, Site};

impl Machine<'_> {
    /// Takes the `count` operands of `primitive` off the stack, and gives its result. As a call, this
    /// would slow the evaluator by a tenth.
    #[inline(always)]
    pub(crate) fn apply(
        &mut self,
        primitive: Primitive,
        count: usize,
        function: FunctionId,
        budget: &mut Budget<'_>,
    ) -> Result<Value, Halt> {
        let first = self.stack.len() - count;
        let place = |site: Site| Place { function, site };

        Ok(match primitive {
            Primitive::Construct(constructor) => {
                Value::construct(constructor, self.stack.drain(first..))
            }
            Primitive::Tuple => Value::tuple(self.stack.drain(first..)),
            Primitive::List => Value::list(self.stack.drain(first..)),
            Primitive::Cons => {
                let [element, rest] = self.pop_two();
                Value::cons(element, rest)
            }
            Primitive::Append => {
                let [front, back] = self.pop_two();
                append(front, back, budget)?
            }
            Primitive::Length => lists::length(&self.pop(), budget),
            Primitive::Sum(site) => lists::sum(&self.pop(), place(site), budget)?,
            Primitive::Reverse => lists::reverse(&self.pop(), budget)?,
            Primitive::Unique => lists::unique(&self.pop(), budget)?,
            Primitive::Range => {
                let [from, below] = self.pop_two();
                lists::range(number(&from), number(&below), budget)?
            }
            Primitive::Zip => {
                let [left, right] = self.pop_two();
                lists::zip(&left, &right, budget)?
            }
            Primitive::Not => matches!(self.pop().view(), View::Bool(false)).into(),
            Primitive::Equal => {
                let [left, right] = self.pop_two();
                (left == right).into()
            }
            Primitive::NotEqual => {
                let [left, right] = self.pop_two();
                (left != right).into()
            }
            Primitive::Less => self.compare(i64::lt),
            Primitive::LessEqual => self.compare(i64::le),
            Primitive::Greater => self.compare(i64::gt),
            Primitive::GreaterEqual => self.compare(i64::ge),
            Primitive::Add(site) => self.calculate(i64::checked_add, place(site))?,
            Primitive::Subtract(site) => self.calculate(i64::checked_sub, place(site))?,
            Primitive::Multiply(site) => self.calculate(i64::checked_mul, place(site))?,
            Primitive::Divide(site) => self.divide(quotient, place(site))?,
            Primitive::Remainder(site) => self.divide(remainder, place(site))?,
            Primitive::Supply(sort, site) => {
                let number = number(&self.pop());
                let Ok(natural) = number.try_into() else {
                    return Err(Halt::NegativeSupply(place(site), number));
                };
                Atom::supply(natural, sort).into()
            }
            Primitive::FirstFresh(sort) => first_fresh(&self.pop(), sort, budget).into(),
            Primitive::Fresh => {
                let [name, value] = self.pop_two();
                atom(&name).is_fresh_for(&value).into()
            }
            Primitive::Support(sort) => {
                let support = self.pop().support().into_iter();
                Value::list(support.filter(|it| it.sort() == sort).map(Value::from))
            }
            Primitive::Swap => {
                let operand = self.pop();
                let [one, other] = self.pop_two();
                operand.swap(atom(&other), atom(&one))
            }
            Primitive::Abstract => {
                let [body, binder] = self.pop_two();
                Value::abstraction(atom(&binder), body)
            }
            Primitive::AbstractList => {
                let [body, binders] = self.pop_two();
                Value::list_abstraction(atoms(&binders), body)
            }
            Primitive::Concrete(site) => {
                let [abstraction, name] = self.pop_two();
                self.concrete(&abstraction, atom(&name), place(site))
            }
            Primitive::ConcreteFresh => unreachable!("a rule is searched, and never run"),
            Primitive::Substitute(variable) => {
                let replacement = self.pop();
                let [operand, name] = self.pop_two();
                match variable {
                    Some(variable) => operand.substitute(variable, atom(&name), &replacement),
                    None => operand.replace(atom(&name), &replacement),
                }
            }
        })
    }

    /// Takes an operand and the sides of its `pairs` off the stack, and gives the result.
    pub(crate) fn substitute_all(
        &mut self,
        pairs: &[PairKind],
        function: FunctionId,
    ) -> Result<Value, Halt> {
        let sides = self.stack.split_off(self.stack.len() - 2 * pairs.len());
        let mut replacements = Vec::new();
        for (kind, [old, new]) in pairs.iter().zip(sides.as_chunks().0) {
            let replacement = |(old, new): (&Value, &Value)| match kind.variable {
                Some(variable) => Replacement::of_variable(variable, atom(old), new.clone()),
                None => Replacement::of_atom(atom(old), new.clone()),
            };
            if let Some(site) = kind.lists {
                check_lengths(old, new, Place { function, site })?;
                replacements.extend(old.elements().zip(new.elements()).map(replacement));
            } else {
                replacements.push(replacement((old, new)));
            }
        }
        Ok(self.pop().substitute_all(replacements))
    }

    /// The top two values, in the order in which they were pushed.
    #[inline]
    fn pop_two(&mut self) -> [Value; 2] {
        let second = self.pop();
        [self.pop(), second]
    }

    #[inline]
    fn compare(&mut self, holds: impl Fn(&i64, &i64) -> bool) -> Value {
        let [left, right] = self.pop_two();
        holds(&number(&left), &number(&right)).into()
    }

    #[inline]
    fn calculate(
        &mut self,
        operation: impl Fn(i64, i64) -> Option<i64>,
        place: Place,
    ) -> Result<Value, Halt> {
        let [left, right] = self.pop_two();
        match operation(number(&left), number(&right)) {
            Some(result) => Ok(result.into()),
            None => Err(Halt::Overflow(place)),
        }
    }

    fn divide(
        &mut self,
        operation: impl Fn(i64, i64) -> Option<i64>,
        place: Place,
    ) -> Result<Value, Halt> {
        if number(self.top()) == 0 {
            return Err(Halt::DivisionByZero(place));
        }
        self.calculate(operation, place)
    }

    fn concrete(&mut self, abstraction: &Value, atom: Atom, place: Place) -> Value {
        const MOST_WARNINGS: usize = 16;
        if !atom.is_fresh_for(abstraction)
            && self.warned.len() < MOST_WARNINGS
            && !self.warned.contains(&place)
        {
            self.warned.push(place);
            self.warnings.push(StaleConcretion {
                place,
                atom,
                abstraction: abstraction.clone(),
            });
        }
        let result = abstraction.concrete(atom);
        result.expect("the operand has the sort of an abstraction")
    }
}

fn append(front: Value, back: Value, budget: &mut Budget<'_>) -> Result<Value, Halt> {
    match (front.view(), back.view()) {
        (View::String(front), View::String(back)) => {
            // Paid for first, since a string that is doubled soon outgrows the memory.
            budget.spend((front.len() + back.len()) as u64)?;
            Ok([front, back].concat().as_str().into())
        }
        (_, View::Nil) => Ok(front),
        _ => {
            let elements: Vec<&Value> = front.elements().collect();
            let prepend = |rest: Value, element: &Value| Value::cons(element.clone(), rest);
            Ok(elements.into_iter().rfold(back, prepend))
        }
    }
}

fn first_fresh(value: &Value, sort: AtomSort, budget: &mut Budget<'_>) -> Atom {
    let mut number = 0;
    while !Atom::supply(number, sort).is_fresh_for(value) {
        number += 1;
    }
    budget.charge(2 * number);
    Atom::supply(number, sort)
}

fn check_lengths(atoms: &Value, replacements: &Value, place: Place) -> Result<(), Halt> {
    let atoms = atoms.elements().count();
    let replacements = replacements.elements().count();
    if atoms == replacements {
        return Ok(());
    }
    Err(Halt::LengthMismatch {
        place,
        atoms,
        replacements,
    })
}

/// Rounded down.
fn quotient(dividend: i64, divisor: i64) -> Option<i64> {
    let towards_zero = dividend.checked_div(divisor)?;
    let is_inexact_and_negative = dividend % divisor != 0 && (dividend < 0) != (divisor < 0);
    Some(towards_zero - i64::from(is_inexact_and_negative))
}

/// It has the sign of the divisor.
fn remainder(dividend: i64, divisor: i64) -> Option<i64> {
    let like_dividend = dividend.wrapping_rem(divisor);
    if like_dividend != 0 && (like_dividend < 0) != (divisor < 0) {
        return Some(like_dividend + divisor);
    }
    Some(like_dividend)
}

pub(crate) fn atoms(list: &Value) -> Vec<Atom> {
    list.elements().map(atom).collect()
}

pub(crate) fn atom(value: &Value) -> Atom {
    value.as_atom().expect("the operand has an atom sort")
}

#[inline]
pub(crate) fn number(value: &Value) -> i64 {
    match value.view() {
        View::Int(number) => number,
        _ => unreachable!("the operand has the sort `Int`"),
    }
}

//! What each primitive does.

use kernel::{Atom, Value, View};

use super::{Halt, Machine, Place, StaleConcretion};
use crate::language::{FunctionId, Primitive, Site};

impl Machine<'_> {
    /// Takes the `count` operands of `primitive` off the stack, and gives its result.
    #[inline]
    pub(super) fn apply(
        &mut self,
        primitive: Primitive,
        count: usize,
        function: FunctionId,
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
                append(front, back)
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
            Primitive::Concrete(site) => {
                let [abstraction, name] = self.pop_two();
                self.concrete(&abstraction, atom(&name), place(site))
            }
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

fn append(front: Value, back: Value) -> Value {
    if matches!(back.view(), View::Nil) {
        return front;
    }
    let elements: Vec<&Value> = front.elements().collect();
    let prepend = |rest: Value, element: &Value| Value::cons(element.clone(), rest);
    elements.into_iter().rfold(back, prepend)
}

pub(crate) fn atom(value: &Value) -> Atom {
    value.as_atom().expect("the operand has an atom sort")
}

#[inline]
fn number(value: &Value) -> i64 {
    match value.view() {
        View::Int(number) => number,
        _ => unreachable!("the operand has the sort `Int`"),
    }
}

//! The evaluator of `.nom`. Its stacks are on the heap, so recursion has no limit but the budget.

use kernel::{Atom, Printer, Value, View, work_done};
use rustc_hash::FxHashMap;
use syntax::TextRange;

use super::compile::{Code, Matcher, Op, compile, function_code};
use crate::body::{Expr, ExprId, LocalId, Operator};
use crate::db::{Item, Linked, Settings};
use crate::deep;
use crate::diagnostic::{Code as Kind, Problem};

/// Why a run ended without a value.
pub(super) enum Halt {
    OutOfFuel,
    Overflow(Item, ExprId),
    Escape(Item, LocalId, Atom, Value),
}

/// Runs the expressions of one item, on one budget.
pub(super) struct Machine<'db> {
    pub(super) linked: Linked<'db>,
    pub(super) problems: Vec<Problem>,
    pub(super) fuel: u64,
    pub(super) spent: u64,
    /// The budget ends when `spent` passes this.
    pub(super) deadline: u64,
    next_poll: u64,
    functions: FxHashMap<Item, &'db Code>,
    stack: Vec<Value>,
    warned: Vec<(Item, ExprId)>,
}

/// The most bytes of a value that a message shows.
pub(super) const LONGEST_SHOWN: usize = 200;
const POLL_EVERY: u64 = 1 << 13;

impl<'db> Machine<'db> {
    pub(super) fn new(linked: Linked<'db>) -> Machine<'db> {
        let fuel = Settings::get(linked.db).fuel(linked.db);
        let (problems, functions, stack, warned) = Default::default();
        Machine {
            linked,
            problems,
            fuel,
            spent: 0,
            deadline: fuel,
            next_poll: 0,
            functions,
            stack,
            warned,
        }
    }

    pub(super) fn evaluate(&mut self, expr: ExprId) -> Result<Value, Halt> {
        self.run(&compile(self.linked, expr), &[])
    }

    pub(super) fn spend(&mut self, steps: u64) -> Result<(), Halt> {
        self.spent += steps;
        if self.spent >= self.next_poll {
            self.next_poll = self.spent + POLL_EVERY;
            self.linked.db.unwind_if_revision_cancelled();
        }
        if self.spent > self.deadline {
            Err(Halt::OutOfFuel)
        } else {
            Ok(())
        }
    }

    pub(super) fn run<'c>(&mut self, entry: &'c Code, arguments: &[Value]) -> Result<Value, Halt>
    where
        'db: 'c,
    {
        let mut callers: Vec<(&'c Code, u32, u32)> = Vec::new();
        let (mut code, mut next, mut frame, mut work) = (entry, 0, 0, work_done());
        self.stack.clear();
        self.stack.extend_from_slice(arguments);
        self.stack.resize(code.slots, false.into());
        loop {
            let op = &code.ops[next];
            next += 1;
            match *op {
                Op::Push(ref exact) => self.stack.push(exact.value.clone()),
                Op::Load(slot) => self.stack.push(self.stack[frame + slot as usize].clone()),
                Op::Fresh(slot, name, sort) => {
                    self.stack[frame + slot as usize] = Atom::fresh(name, sort).into()
                }
                Op::Jump(target) => next = target as usize,
                Op::JumpUnless(target) => {
                    if matches!(self.pop().view(), View::Bool(false)) {
                        next = target as usize;
                    }
                }
                Op::Match(pattern, target) => {
                    if matches(
                        code,
                        pattern,
                        &self.stack[self.stack.len() - 1],
                        &mut self.spent,
                    ) {
                        let value = self.pop();
                        bind(code, pattern, &value, &mut self.stack[frame..]);
                    } else {
                        next = target as usize;
                    }
                }
                Op::CheckEscape(slot, local) => {
                    let (atom, result) = (
                        atom(&self.stack[frame + slot as usize]),
                        &self.stack[self.stack.len() - 1],
                    );
                    if !atom.is_fresh_for(result) {
                        return Err(Halt::Escape(code.item, local, atom, result.clone()));
                    }
                }
                Op::Call {
                    function,
                    arguments,
                    is_tail,
                } => {
                    let first_argument = self.stack.len() - arguments as usize;
                    if is_tail {
                        self.stack.drain(frame..first_argument);
                    } else {
                        callers.push((code, next as u32, (first_argument - frame) as u32));
                        frame = first_argument;
                    }
                    if function != code.item {
                        code = self.function(function);
                        // Compiling it may have run other items, which have budgets of their own.
                        work = work_done();
                    }
                    next = 0;
                    self.stack.resize(frame + code.slots, false.into());
                    self.spent += 2 + code.slots as u64;
                }
                Op::Return => {
                    let result = self.pop();
                    self.stack.truncate(frame);
                    let Some((caller, resume, frame_size)) = callers.pop() else {
                        return Ok(result);
                    };
                    (code, next, frame) = (caller, resume as usize, frame - frame_size as usize);
                    self.stack.push(result);
                }
                _ => {
                    let result = self.operate(op, code.item)?;
                    self.stack.push(result);
                }
            }
            let before = std::mem::replace(&mut work, work_done());
            self.spend(1 + work - before)?;
        }
    }

    fn function(&mut self, item: Item) -> &'db Code {
        let code = || {
            function_code(self.linked.db, item)
                .as_ref()
                .expect("only functions are called")
        };
        self.functions.entry(item).or_insert_with(code)
    }

    fn pop(&mut self) -> Value {
        self.stack.pop().expect("the code keeps the stack balanced")
    }

    fn operate(&mut self, op: &Op, item: Item) -> Result<Value, Halt> {
        let height = self.stack.len();
        Ok(match *op {
            Op::Construct(constructor, fields) => {
                Value::construct(constructor, self.stack.drain(height - fields as usize..))
            }
            Op::Tuple(parts) => Value::tuple(self.stack.drain(height - parts as usize..)),
            Op::List(elements) => Value::list(self.stack.drain(height - elements as usize..)),
            Op::Not => matches!(self.pop().view(), View::Bool(false)).into(),
            Op::Support(sort) => Value::list(
                self.pop()
                    .support()
                    .into_iter()
                    .filter(|it| it.sort() == sort)
                    .map(Value::from),
            ),
            Op::Abstract => Value::abstraction(atom(&self.pop()), self.pop()),
            Op::Swap => self.pop().swap(atom(&self.pop()), atom(&self.pop())),
            Op::Substitute(variable) => match (self.pop(), atom(&self.pop()), self.pop(), variable)
            {
                (replacement, atom, operand, Some(variable)) => {
                    operand.substitute(variable, atom, &replacement)
                }
                (replacement, atom, operand, None) => operand.replace(atom, &replacement),
            },
            Op::Concrete(site) => {
                let (atom, abstraction) = (atom(&self.pop()), self.pop());
                if !atom.is_fresh_for(&abstraction) {
                    self.warn_of_concretion(item, site, atom, &abstraction);
                }
                abstraction
                    .concrete(atom)
                    .expect("the operand has the sort of an abstraction")
            }
            Op::Binary(operator, site) => {
                let (right, left) = (self.pop(), self.pop());
                binary(operator, left, right).ok_or(Halt::Overflow(item, site))?
            }
            _ => unreachable!("`run` does the other operations"),
        })
    }

    fn warn_of_concretion(&mut self, item: Item, site: ExprId, atom: Atom, abstraction: &Value) {
        const MOST_WARNINGS: usize = 16;
        if self.warned.len() < MOST_WARNINGS && !self.warned.contains(&(item, site)) {
            self.warned.push((item, site));
            let body = item.body(self.linked.db);
            let written = match body[site].kind {
                Expr::Concrete(_, atom) if let Expr::Name(name) = body[atom].kind => {
                    body.name_of(name).as_str()
                }
                _ => "_",
            };
            let [atom, abstraction] = show_with_atom(atom, written, abstraction);
            let message = format!(
                "`{atom}` is not fresh for `{abstraction}`, so the result depends on its binder's name"
            );
            self.report_at(Kind::ConcretionNotFresh, item, body[site].range, message);
        }
    }

    pub(super) fn report(&mut self, halt: Halt) {
        let Linked { db, body, .. } = self.linked;
        match halt {
            Halt::OutOfFuel => {
                let message = format!(
                    "this did not end within {} steps; `--fuel` or the editor setting allows more",
                    self.fuel
                );
                self.problems
                    .push(Problem::new(Kind::OutOfFuel, body.name_range(), message));
            }
            Halt::Overflow(item, site) => {
                let message = "integer overflow: an `Int` has 64 bits".to_owned();
                self.report_at(Kind::Limit, item, item.body(db)[site].range, message);
            }
            Halt::Escape(item, local, atom, result) => {
                let local = &item.body(db)[local];
                let [atom, result] = show_with_atom(atom, &local.name, &result);
                let message =
                    format!("the new atom `{atom}` escapes: it is free in the result `{result}`");
                self.report_at(Kind::Escape, item, local.range, message);
            }
        }
    }

    /// What goes wrong in another item is reported on this one, with the place inside as a related location.
    fn report_at(&mut self, kind: Kind, item: Item, range: TextRange, message: String) {
        self.problems.push(if item == self.linked.item {
            Problem::new(kind, range, message)
        } else {
            let inside = format!("here, in `{}`", item.body(self.linked.db).name());
            Problem::new(kind, self.linked.body.name_range(), message).related(item, range, inside)
        });
    }
}

/// Values for one message, in which different atoms have different names.
pub(super) fn show<const N: usize>(values: [&Value; N]) -> [String; N] {
    let mut printer = Printer::new(LONGEST_SHOWN);
    values.map(|value| printer.print(value))
}

/// An atom and a value that holds it. An atom that was made while running is spelled like the binder that it was opened
/// from, so it is given the name that is `written` for it here.
fn show_with_atom(atom: Atom, written: &str, value: &Value) -> [String; 2] {
    let shown = if atom.scope().is_none() && written != "_" {
        Atom::fresh(written, atom.sort())
    } else {
        atom
    };
    show([&shown.into(), &value.swap(atom, shown)])
}

pub(super) fn atom(value: &Value) -> Atom {
    value.as_atom().expect("the operand has an atom sort")
}

/// Gives `None` on overflow.
fn binary(operator: Operator, left: Value, right: Value) -> Option<Value> {
    Some(match (operator, left.view(), right.view()) {
        (Operator::Add, View::Int(a), View::Int(b)) => a.checked_add(b)?.into(),
        (Operator::Subtract, View::Int(a), View::Int(b)) => a.checked_sub(b)?.into(),
        (Operator::Multiply, View::Int(a), View::Int(b)) => a.checked_mul(b)?.into(),
        (Operator::Less, View::Int(a), View::Int(b)) => (a < b).into(),
        (Operator::LessEqual, View::Int(a), View::Int(b)) => (a <= b).into(),
        (Operator::Greater, View::Int(a), View::Int(b)) => (a > b).into(),
        (Operator::GreaterEqual, View::Int(a), View::Int(b)) => (a >= b).into(),
        (Operator::Equal, ..) => (left == right).into(),
        (Operator::NotEqual, ..) => (left != right).into(),
        (Operator::Fresh, View::Atom(atom), _) => atom.is_fresh_for(&right).into(),
        (Operator::Cons, ..) => Value::cons(left, right),
        (Operator::Append, _, View::Nil) => left,
        (Operator::Append, ..) => {
            let elements: Vec<&Value> = left.elements().collect();
            elements
                .into_iter()
                .rfold(right, |rest, first| Value::cons(first.clone(), rest))
        }
        _ => unreachable!("the operands have the operator's sorts"),
    })
}

/// No test looks at an atom, so binders are opened only once the whole pattern is known to match.
fn matches(code: &Code, pattern: u32, value: &Value, spent: &mut u64) -> bool {
    *spent += 1;
    let mut all = |parts: &[u32], values: &mut dyn Iterator<Item = &Value>| {
        below(code, || {
            parts
                .iter()
                .zip(values)
                .all(|(&part, value)| matches(code, part, value, spent))
        })
    };
    match (&code.patterns[pattern as usize], value.view()) {
        (Matcher::Any | Matcher::Bind(_), _) => true,
        (Matcher::Equal(literal), _) => literal.value == *value,
        (Matcher::Construct(wanted, parts), View::Construct(found, fields)) => {
            *wanted == found && all(parts, &mut fields.iter())
        }
        (Matcher::Parts(parts), View::Tuple(values)) => all(parts, &mut values.iter()),
        (Matcher::Parts(parts), View::Cons(first, rest)) => {
            all(parts, &mut [first, rest].into_iter())
        }
        (Matcher::Open(_, inner), View::Abstraction(_, body)) => {
            all(&[*inner], &mut [body].into_iter())
        }
        _ => false,
    }
}

fn bind(code: &Code, pattern: u32, value: &Value, frame: &mut [Value]) {
    below(code, || {
        match (&code.patterns[pattern as usize], value.view()) {
            (Matcher::Bind(slot), _) => frame[*slot as usize] = value.clone(),
            (
                Matcher::Construct(_, parts) | Matcher::Parts(parts),
                View::Construct(_, values) | View::Tuple(values),
            ) => {
                parts
                    .iter()
                    .zip(values)
                    .for_each(|(&part, value)| bind(code, part, value, frame));
            }
            (Matcher::Parts(parts), View::Cons(first, rest)) => {
                parts
                    .iter()
                    .zip([first, rest])
                    .for_each(|(&part, value)| bind(code, part, value, frame));
            }
            (Matcher::Open(slot, inner), _) if let Some((atom, body)) = value.open() => {
                frame[*slot as usize] = atom.into();
                bind(code, *inner, &body, frame);
            }
            _ => {}
        }
    });
}

/// Goes one level down a pattern. Only code with many patterns can have a deep one.
#[inline]
fn below<T>(code: &Code, level: impl FnOnce() -> T) -> T {
    if code.patterns.len() < 256 {
        level()
    } else {
        deep(level)
    }
}

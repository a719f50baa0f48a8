//! The evaluator: a stack machine with tail calls. Its stacks are on the heap, so recursion has no
//! limit but the budget.

mod closures;
mod code;
mod compile;
mod lists;
mod patterns;
mod primitives;
mod relations;
mod trace;

use std::rc::Rc;

use kernel::{Atom, Value, View, work_done};
use rustc_hash::FxHashMap;

use crate::budget::{Budget, OutOfFuel};
use crate::language::{ExprId, Function, FunctionId, PatternId, Place};
use crate::rules::{Definitions, Relation};
use code::{Op, Position};
use patterns::Matcher;

pub use code::Code;
pub(crate) use code::Source;
pub(crate) use primitives::{atom, atoms, number};
pub(crate) use trace::{RuleUse, Trace};

/// Runs code. One machine may run many expressions, and warns of each place once.
pub struct Machine<'a> {
    find_function: Box<dyn Fn(FunctionId) -> &'a Code + 'a>,
    /// The functions that have been found.
    functions: FxHashMap<FunctionId, &'a Code>,
    definitions: Option<Rc<dyn Definitions<'a> + 'a>>,
    /// The relations that have been found.
    relations: FxHashMap<FunctionId, &'a Relation>,
    /// The frames of variables, each with the operands that are being worked on above it.
    stack: Vec<Value>,
    warned: Vec<Place>,
    warnings: Vec<StaleConcretion>,
    /// It is kept only while a property is searched.
    pub(crate) trace: Option<Trace>,
}

/// Why a run ended without a value.
#[derive(Clone, Debug)]
pub enum Halt {
    OutOfFuel,
    /// A number does not fit in 64 bits.
    Overflow(Place),
    DivisionByZero(Place),
    /// The supply was asked for the atom with this number.
    NegativeSupply(Place, i64),
    /// A substitution has lists of two lengths.
    LengthMismatch {
        place: Place,
        atoms: usize,
        replacements: usize,
    },
    Hole(Place),
    /// A search would have to try the values of a sort parameter.
    OpenSort,
    /// An atom is free in a result that it must be fresh for.
    Escape {
        place: Place,
        atom: Atom,
        result: Value,
    },
}

/// A concretion at an atom that is not fresh. Its result depends on the name of a binder.
#[derive(Clone, Debug)]
pub struct StaleConcretion {
    pub place: Place,
    pub atom: Atom,
    pub abstraction: Value,
}

/// A function that waits for the result of a call.
struct Caller<'c> {
    code: &'c Code,
    resume: usize,
    /// Where its frame starts.
    frame: usize,
}

impl From<OutOfFuel> for Halt {
    fn from(_: OutOfFuel) -> Halt {
        Halt::OutOfFuel
    }
}

impl<'a> Machine<'a> {
    /// `find_function` is asked once for each function that is called.
    pub fn new(find_function: impl Fn(FunctionId) -> &'a Code + 'a) -> Machine<'a> {
        Machine {
            find_function: Box::new(find_function),
            functions: FxHashMap::default(),
            definitions: None,
            relations: FxHashMap::default(),
            stack: Vec::new(),
            warned: Vec::new(),
            warnings: Vec::new(),
            trace: None,
        }
    }

    /// The value of an expression that uses no variable from outside it.
    pub fn evaluate(
        &mut self,
        function: &Function,
        expr: ExprId,
        budget: &mut Budget<'_>,
    ) -> Result<Value, Halt> {
        self.run(&Code::compile(function, expr), &[], budget)
    }

    /// The value of `entry`, with `arguments` for its parameters. Each instruction costs a step,
    /// and so does each step that the kernel takes for it.
    pub fn run(
        &mut self,
        entry: &Code,
        arguments: &[Value],
        budget: &mut Budget<'_>,
    ) -> Result<Value, Halt> {
        let mut callers: Vec<Caller<'_>> = Vec::new();
        let mut code = entry;
        let mut next = 0;
        let mut frame = 0;
        let mut work_counted = work_done();
        self.stack.clear();
        self.stack.extend_from_slice(arguments);
        self.stack.resize(code.slots, false.into());

        loop {
            let op = &code.ops[next];
            next += 1;
            match *op {
                Op::Push(ref exact) => self.stack.push(exact.value.clone()),
                Op::Load(variable) => {
                    let value = self.stack[frame + variable.0 as usize].clone();
                    self.stack.push(value);
                }
                Op::NewAtom { atom, name, sort } => {
                    self.stack[frame + atom.0 as usize] = Atom::fresh(name, sort).into();
                }
                Op::Apply {
                    primitive,
                    operands,
                } => {
                    let result = self.apply(primitive, operands as usize, code.id, budget)?;
                    self.stack.push(result);
                }
                Op::Substitute(ref pairs) => {
                    let result = self.substitute_all(pairs, code.id)?;
                    self.stack.push(result);
                }
                Op::Decide { expr, operands } => {
                    let truth = self.decide(code, entry, expr, operands as usize, budget)?;
                    self.stack.push(truth.into());
                    work_counted = work_done();
                }
                Op::Close(index) => self.stack.push(self.close(code, entry, index, frame)),
                Op::Hole(place) => return Err(Halt::Hole(place)),
                Op::Commit(arm) => {
                    self.stack.truncate(self.stack.len() - 2);
                    self.trace_arm(code.id, arm);
                }
                Op::Unwrap(target) => {
                    if let View::Construct(_, [field]) = self.top().view() {
                        *self.top_mut() = field.clone();
                        next = target as usize;
                    }
                }
                Op::Jump(target) => next = target as usize,
                Op::JumpUnless(target) => {
                    if matches!(self.pop().view(), View::Bool(false)) {
                        next = target as usize;
                    }
                }
                Op::Match {
                    pattern,
                    arm,
                    otherwise,
                } => {
                    let patterns = &code.patterns;
                    let mut matcher = Matcher { patterns, budget };
                    if matcher.ways(pattern, self.top()) > 0 {
                        let value = self.pop();
                        matcher.bind(pattern, &value, 0, &mut self.stack[frame..]);
                        self.trace_arm(code.id, arm);
                    } else {
                        next = otherwise as usize;
                    }
                }
                Op::MatchAgain { pattern, otherwise } => {
                    let patterns = &code.patterns;
                    if !self.match_again(Matcher { patterns, budget }, pattern, frame) {
                        next = otherwise as usize;
                    }
                }
                Op::Confine { atom, site } => {
                    let function = code.id;
                    self.confine(frame + atom.0 as usize, Place { function, site })?;
                }
                Op::Call {
                    function,
                    arguments,
                    position,
                } => {
                    let caller = Caller {
                        code,
                        resume: next,
                        frame,
                    };
                    frame = self.start_frame(arguments, position, caller, &mut callers);
                    if function != code.id {
                        code = self.function(function);
                        // To find it may have taken other runs, which have budgets of their own.
                        work_counted = work_done();
                    }
                    next = 0;
                    self.stack.resize(frame + code.slots, false.into());
                    budget.charge(2 + code.slots as u64);
                }
                Op::CallClosure {
                    arguments,
                    position,
                } => {
                    let closure = self.pop();
                    let caller = Caller {
                        code,
                        resume: next,
                        frame,
                    };
                    frame = self.start_frame(arguments, position, caller, &mut callers);
                    let (home, start) = self.enter_closure(&closure, entry, frame);
                    code = home;
                    next = start as usize;
                    budget.charge(2 + code.slots as u64);
                }
                Op::Return => {
                    let result = self.pop();
                    self.stack.truncate(frame);
                    let Some(caller) = callers.pop() else {
                        return Ok(result);
                    };
                    code = caller.code;
                    next = caller.resume;
                    frame = caller.frame;
                    self.stack.push(result);
                }
            }

            let work = work_done();
            budget.spend(1 + work - work_counted)?;
            work_counted = work;
        }
    }

    /// The warnings since this was last asked.
    pub fn take_warnings(&mut self) -> Vec<StaleConcretion> {
        std::mem::take(&mut self.warnings)
    }

    pub(crate) fn function(&mut self, id: FunctionId) -> &'a Code {
        let find = || (self.find_function)(id);
        self.functions.entry(id).or_insert_with(find)
    }

    /// Gives where the frame of a call starts, with the top `arguments` at its bottom. Unless it
    /// takes the place of the caller's, the caller waits.
    #[inline]
    fn start_frame<'c>(
        &mut self,
        arguments: u32,
        position: Position,
        caller: Caller<'c>,
        callers: &mut Vec<Caller<'c>>,
    ) -> usize {
        let first_argument = self.stack.len() - arguments as usize;
        if position == Position::Tail {
            self.stack.drain(caller.frame..first_argument);
            return caller.frame;
        }
        callers.push(caller);
        first_argument
    }

    /// Whether [`Op::MatchAgain`] finds another way.
    fn match_again(
        &mut self,
        mut matcher: Matcher<'_, '_>,
        pattern: PatternId,
        frame: usize,
    ) -> bool {
        let tried = number(&self.pop());
        let value = self.top().clone();
        if matcher.ways(pattern, &value) <= tried as u64 {
            return false;
        }
        matcher.bind(pattern, &value, tried as u64, &mut self.stack[frame..]);
        self.stack.push((tried + 1).into());
        true
    }

    /// Halts if the top value holds the atom, or one of the list, at `index` of the stack. Neither
    /// is there if it belongs to an alternative that did not match.
    fn confine(&self, index: usize, place: Place) -> Result<(), Halt> {
        let confined = &self.stack[index];
        let all = std::iter::once(confined).chain(confined.elements());
        let mut atoms = all.filter_map(Value::as_atom);
        let Some(atom) = atoms.find(|atom| !atom.is_fresh_for(self.top())) else {
            return Ok(());
        };
        Err(Halt::Escape {
            place,
            atom,
            result: self.top().clone(),
        })
    }

    #[inline]
    fn top(&self) -> &Value {
        &self.stack[self.stack.len() - 1]
    }

    #[inline]
    fn top_mut(&mut self) -> &mut Value {
        let last = self.stack.len() - 1;
        &mut self.stack[last]
    }

    #[inline]
    fn pop(&mut self) -> Value {
        self.stack.pop().expect("the code keeps the stack balanced")
    }
}

//! The evaluator: a stack machine with tail calls. Its stacks are on the heap, so recursion has no
//! limit but the budget.

mod code;
mod patterns;
mod primitives;

use kernel::{Atom, Value, View, work_done};
use rustc_hash::FxHashMap;

use crate::budget::{Budget, OutOfFuel};
use crate::language::{ExprId, Function, FunctionId, Site};
use code::{Address, Op, Position};

pub use code::Code;
pub(crate) use primitives::atom;

/// Runs code. One machine may run many expressions, and warns of each place once.
pub struct Machine<'a> {
    find_function: Box<dyn Fn(FunctionId) -> &'a Code + 'a>,
    /// The functions that have been found.
    functions: FxHashMap<FunctionId, &'a Code>,
    /// The frames of variables, each with the operands that are being worked on above it.
    stack: Vec<Value>,
    warned: Vec<Place>,
    warnings: Vec<StaleConcretion>,
}

/// Why a run ended without a value.
#[derive(Debug)]
pub enum Halt {
    OutOfFuel,
    /// A number does not fit in 64 bits.
    Overflow(Place),
    /// An atom is free in a result that it must be fresh for.
    Escape {
        place: Place,
        atom: Atom,
        result: Value,
    },
}

/// A site, and the function that it is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub function: FunctionId,
    pub site: Site,
}

/// A concretion at an atom that is not fresh. Its result depends on the name of a binder.
#[derive(Debug)]
pub struct StaleConcretion {
    pub place: Place,
    pub atom: Atom,
    pub abstraction: Value,
}

/// A function that waits for the result of a call.
struct Caller<'c> {
    code: &'c Code,
    resume: Address,
    /// How far below its callee's frame its own starts.
    frame_size: u32,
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
            stack: Vec::new(),
            warned: Vec::new(),
            warnings: Vec::new(),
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
                    let result = self.apply(primitive, operands as usize, code.id)?;
                    self.stack.push(result);
                }
                Op::Jump(target) => next = target as usize,
                Op::JumpUnless(target) => {
                    if matches!(self.pop().view(), View::Bool(false)) {
                        next = target as usize;
                    }
                }
                Op::Match { pattern, otherwise } => {
                    if patterns::matches(&code.patterns, pattern, self.top(), budget) {
                        let value = self.pop();
                        patterns::bind(&code.patterns, pattern, &value, &mut self.stack[frame..]);
                    } else {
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
                    let first_argument = self.stack.len() - arguments as usize;
                    if position == Position::Tail {
                        self.stack.drain(frame..first_argument);
                    } else {
                        callers.push(Caller {
                            code,
                            resume: next as Address,
                            frame_size: (first_argument - frame) as u32,
                        });
                        frame = first_argument;
                    }

                    if function != code.id {
                        code = self.function(function);
                        // To find it may have taken other runs, which have budgets of their own.
                        work_counted = work_done();
                    }
                    next = 0;
                    self.stack.resize(frame + code.slots, false.into());
                    budget.charge(2 + code.slots as u64);
                }
                Op::Return => {
                    let result = self.pop();
                    self.stack.truncate(frame);
                    let Some(caller) = callers.pop() else {
                        return Ok(result);
                    };
                    code = caller.code;
                    next = caller.resume as usize;
                    frame -= caller.frame_size as usize;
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

    fn function(&mut self, id: FunctionId) -> &'a Code {
        let find = || (self.find_function)(id);
        self.functions.entry(id).or_insert_with(find)
    }

    /// Halts if the top value holds the atom at `index` of the stack.
    fn confine(&self, index: usize, place: Place) -> Result<(), Halt> {
        let atom = atom(&self.stack[index]);
        if atom.is_fresh_for(self.top()) {
            return Ok(());
        }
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
    fn pop(&mut self) -> Value {
        self.stack.pop().expect("the code keeps the stack balanced")
    }
}

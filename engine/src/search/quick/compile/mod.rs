//! From the core language to the code of the quick machine.

mod arms;
mod exprs;
mod premise;

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use self::premise::Stance;
use super::code::{Address, ClosureCode, Entry, Op, Operand, Program, Slot};
use super::coverage::Spot;
use super::terms::{Head, Heap, Shape, Term};
use crate::language::{Expr, ExprId, Function, FunctionId, Place, Site, Variable};
use crate::search::cases::{Build, Grammar};
use crate::search::reach::{Landmark, Reach};

/// Alternatives in patterns multiply code. Past this size, what is left gives up.
const MOST_OPS: usize = 1 << 21;

impl Program {
    pub(in crate::search) fn compile(reach: &Reach<'_>, grammar: &Grammar) -> Program {
        let mut heap = Heap::new(&grammar.support);
        let forms = grammar.all_forms().iter();
        let form_heads = forms.map(|form| head_of(form.build, form.fields.len(), &mut heap));
        let program = Program {
            form_heads: form_heads.collect(),
            ops: Vec::new(),
            entries: Vec::new(),
            closures: Vec::new(),
            claim: 0,
            premise: 0,
            most_slots: 0,
            heap,
            has_premise: false,
        };

        let mut compiler = Compiler {
            reach,
            program,
            is_for_premise: false,
            entries: FxHashMap::default(),
            waiting: VecDeque::new(),
            function: &reach.source(reach.claim).function,
            variables: Vec::new(),
            stance: Stance::Plain,
            is_in_conclusion: false,
            top: 0,
        };
        let claim = Body::Function(reach.claim, Stance::CLAIM);
        compiler.program.claim = compiler.all_from(claim);
        compiler.entries.clear();
        compiler.is_for_premise = true;
        compiler.program.premise = compiler.all_from(claim);
        compiler.program.heap.keep_as_constants();
        compiler.program
    }
}

fn head_of(build: Build, arity: usize, heap: &mut Heap) -> Head {
    let shape = match build {
        Build::Construct(constructor) => Shape::Construct(constructor),
        Build::Tuple => Shape::Tuple,
        Build::Nil => Shape::Nil,
        Build::Cons => Shape::Cons,
        Build::Bool(truth) => Shape::Bool(truth),
    };
    heap.head_for(shape, arity)
}

/// A program under construction.
struct Compiler<'a> {
    reach: &'a Reach<'a>,
    program: Program,
    /// Whether the code is for [`Program::premise`].
    is_for_premise: bool,
    entries: FxHashMap<Body, Entry>,
    /// The bodies that have an entry and no code yet, in the order of their entries.
    waiting: VecDeque<Body>,

    // These belong to the body that is being compiled.
    function: &'a Function,
    variables: Vec<Operand>,
    /// That of the whole body, which is also that of an early return.
    stance: Stance,
    /// Whether the expression at hand is within a conclusion that has started in this body.
    is_in_conclusion: bool,
    /// The first slot that is not in use.
    top: Slot,
}

/// Code that has a frame of its own.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Body {
    Function(FunctionId, Stance),
    Closure(FunctionId, ExprId),
}

/// Where the value of an expression goes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Target {
    Slot(Slot),
    /// It is the function's result.
    Caller,
}

/// An instruction whose target is yet to be filled in by [`Compiler::land`].
struct PendingJump(usize);

impl Compiler<'_> {
    /// Compiles `first`, and all that it calls.
    fn all_from(&mut self, first: Body) -> Entry {
        let entry = self.entry(first);
        while let Some(body) = self.waiting.pop_front() {
            self.body(body);
        }
        entry
    }

    fn entry(&mut self, body: Body) -> Entry {
        let next = (self.program.entries.len() + self.waiting.len()) as Entry;
        *self.entries.entry(body).or_insert_with(|| {
            self.waiting.push_back(body);
            next
        })
    }

    fn body(&mut self, body: Body) {
        let (Body::Function(id, _) | Body::Closure(id, _)) = body;
        let source = self.reach.source(id);
        self.function = &source.function;
        self.variables.clear();
        let unset = Operand::Constant(Term::FALSE);
        self.variables
            .resize(self.function.variables as usize, unset);
        self.top = 0;
        self.program.entries.push(self.here());

        match body {
            Body::Function(_, stance) => {
                self.stance = stance;
                self.receive((0..self.function.parameters as u32).map(Variable));
                self.expr(source.written_body, Target::Caller, stance);
            }
            Body::Closure(_, expr) => {
                let Expr::Closure(closure) = &source.function.exprs[expr] else {
                    unreachable!("a closure is made from one")
                };
                self.stance = Stance::Plain;
                self.receive(closure.parameters.iter().chain(&closure.captured).copied());
                self.expr(closure.body, Target::Caller, Stance::Plain);
            }
        }
    }

    /// Gives each of `variables` the next slot.
    fn receive(&mut self, variables: impl Iterator<Item = Variable>) {
        for variable in variables {
            self.variables[variable.0 as usize] = Operand::Slot(self.take_slots(1));
        }
    }

    /// The head of the closures that `expr` makes.
    fn closure_head(&mut self, expr: ExprId, captured: usize) -> Head {
        let function = self.function.id;
        let entry = self.entry(Body::Closure(function, expr));
        let shape = Shape::Closure(self.program.closures.len() as u32);
        self.program.closures.push(ClosureCode {
            entry,
            function,
            expr,
        });
        self.program.heap.head_for(shape, captured)
    }

    /// Gives the first of them.
    fn take_slots(&mut self, count: usize) -> Slot {
        let first = self.top;
        self.top += count as Slot;
        self.program.most_slots = self.program.most_slots.max(self.top as usize);
        first
    }

    fn read(&self, variable: Variable) -> Operand {
        self.variables[variable.0 as usize]
    }

    /// Marks the start of a branch, which may be the arm at `site`.
    fn mark_branch(&mut self, site: Option<Site>) {
        if self.is_for_premise {
            return;
        }
        let function = self.function.id;
        let arm = site.map(|site| Landmark::Arm(Place { function, site }));
        let index = arm.and_then(|arm| self.reach.landmarks.index_of(arm));
        self.emit(Op::Reach(
            index.map_or(Spot::Branch(self.here()), Spot::Landmark),
        ));
    }

    fn is_too_large(&self) -> bool {
        self.program.ops.len() > MOST_OPS
    }

    /// The address of the next instruction.
    fn here(&self) -> Address {
        self.program.ops.len() as Address
    }

    fn emit(&mut self, op: Op) {
        self.program.ops.push(op);
    }

    fn jump(&mut self, op: Op) -> PendingJump {
        self.emit(op);
        PendingJump(self.program.ops.len() - 1)
    }

    /// A jump past the branches that follow, unless the branch has returned.
    fn leave_branch(&mut self, target: Target) -> Option<PendingJump> {
        (target != Target::Caller).then(|| self.jump(Op::Jump(0)))
    }

    /// Makes `jumps` lead to the next instruction.
    fn land(&mut self, jumps: impl IntoIterator<Item = PendingJump>) {
        let here = self.here();
        for jump in jumps {
            if let Op::Jump(target)
            | Op::JumpIf { target, .. }
            | Op::JumpIfEqual { target, .. }
            | Op::Test {
                otherwise: target, ..
            } = &mut self.program.ops[jump.0]
            {
                *target = here;
            }
        }
    }
}

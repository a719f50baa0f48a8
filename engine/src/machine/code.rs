//! The code of the stack machine, and its compiler.

use kernel::{AtomSort, Name};
use la_arena::Arena;

use crate::deep;
use crate::exact::Exact;
use crate::language::{
    Arm, Expr, ExprId, Function, FunctionId, Pattern, PatternId, Primitive, Site, Variable,
};

/// One expression of a function, ready to run.
#[derive(PartialEq, Eq)]
pub struct Code {
    pub(super) id: FunctionId,
    pub(super) ops: Vec<Op>,
    pub(super) patterns: Arena<Pattern>,
    /// The size of a frame, which has a slot for each variable.
    pub(super) slots: usize,
}

/// An index into [`Code::ops`].
pub(super) type Address = u32;

/// One instruction. Its operands are on the stack, the last on top.
#[derive(PartialEq, Eq)]
pub(super) enum Op {
    Push(Exact),
    Load(Variable),
    NewAtom {
        atom: Variable,
        name: Name,
        sort: AtomSort,
    },
    Apply {
        primitive: Primitive,
        operands: u32,
    },
    Call {
        function: FunctionId,
        arguments: u32,
        position: Position,
    },
    Return,
    Jump(Address),
    JumpUnless(Address),
    /// Takes the top value apart, or leaves it and jumps.
    Match {
        pattern: PatternId,
        otherwise: Address,
    },
    /// The top value must not hold `atom`.
    Confine {
        atom: Variable,
        site: Site,
    },
}

/// What becomes of an expression's value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Position {
    /// It is the function's result, so a call there needs no frame of its own.
    Tail,
    Operand,
}

impl Code {
    /// Compiles `expr`, which holds no unknown.
    pub fn compile(function: &Function, expr: ExprId) -> Code {
        let mut compiler = Compiler {
            function,
            code: Code {
                id: function.id,
                ops: Vec::with_capacity(32),
                patterns: Arena::new(),
                slots: function.parameters,
            },
        };
        compiler.expr(expr, Position::Tail);
        compiler.emit(Op::Return);
        compiler.code
    }
}

/// Code under construction.
struct Compiler<'a> {
    function: &'a Function,
    code: Code,
}

/// An instruction whose target is yet to be filled in by [`Compiler::land`].
struct PendingJump(usize);

impl Compiler<'_> {
    fn expr(&mut self, expr: ExprId, position: Position) {
        deep(|| self.form(expr, position));
    }

    fn form(&mut self, expr: ExprId, position: Position) {
        match self.function.exprs[expr] {
            Expr::Value(ref value) => self.emit(Op::Push(value.clone())),
            Expr::Variable(variable) => {
                self.reserve(variable);
                self.emit(Op::Load(variable));
            }
            Expr::Unknown { .. } => unreachable!("an unknown is solved for, and never run"),
            Expr::Call {
                function,
                ref arguments,
            } => {
                let arguments = self.operands(arguments);
                self.emit(Op::Call {
                    function,
                    arguments,
                    position,
                });
            }
            Expr::Primitive {
                primitive,
                ref operands,
            } => {
                let operands = self.operands(operands);
                self.emit(Op::Apply {
                    primitive,
                    operands,
                });
            }
            Expr::If {
                condition,
                then,
                otherwise,
            } => {
                self.expr(condition, Position::Operand);
                let to_otherwise = self.jump(Op::JumpUnless(0));
                self.expr(then, position);
                let to_end = self.leave_branch(position);
                self.land(to_otherwise);
                self.expr(otherwise, position);
                self.land(to_end);
            }
            Expr::Match {
                scrutinee,
                ref arms,
            } => {
                self.expr(scrutinee, Position::Operand);
                self.arms(arms, position);
            }
            Expr::New {
                atom,
                name,
                sort,
                body,
            } => {
                self.reserve(atom);
                self.emit(Op::NewAtom { atom, name, sort });
                self.expr(body, position);
            }
            Expr::Confine { atom, site, body } => {
                self.expr(body, Position::Operand);
                self.emit(Op::Confine { atom, site });
            }
        }
    }

    /// Gives how many there are.
    fn operands(&mut self, operands: &[ExprId]) -> u32 {
        for &operand in operands {
            self.expr(operand, Position::Operand);
        }
        operands.len() as u32
    }

    fn arms(&mut self, arms: &[Arm], position: Position) {
        let mut to_end = Vec::new();
        for arm in arms {
            let pattern = self.pattern(arm.pattern);
            let to_next_arm = self.jump(Op::Match {
                pattern,
                otherwise: 0,
            });
            self.expr(arm.result, position);
            to_end.push(self.leave_branch(position));
            self.land(to_next_arm);
        }
        for jump in to_end {
            self.land(jump);
        }
    }

    /// Copies a pattern into the code, which outlives its function.
    fn pattern(&mut self, pattern: PatternId) -> PatternId {
        let mut copy = self.function.patterns[pattern].clone();
        if let Some(variable) = copy.variable() {
            self.reserve(variable);
        }

        let parts: Vec<&mut PatternId> = match &mut copy {
            Pattern::Any | Pattern::Bind(_) | Pattern::Equal(_) => Vec::new(),
            Pattern::Construct { fields: parts, .. } | Pattern::Tuple(parts) => {
                parts.iter_mut().collect()
            }
            Pattern::Cons { first, rest } => vec![first, rest],
            Pattern::Open { body, .. } => vec![body],
        };
        for part in parts {
            *part = deep(|| self.pattern(*part));
        }
        self.code.patterns.alloc(copy)
    }

    /// Makes a frame large enough to hold `variable`.
    fn reserve(&mut self, variable: Variable) {
        self.code.slots = self.code.slots.max(variable.0 as usize + 1);
    }

    fn emit(&mut self, op: Op) {
        self.code.ops.push(op);
    }

    fn jump(&mut self, op: Op) -> PendingJump {
        self.emit(op);
        PendingJump(self.code.ops.len() - 1)
    }

    fn leave_branch(&mut self, position: Position) -> PendingJump {
        match position {
            Position::Tail => self.jump(Op::Return),
            Position::Operand => self.jump(Op::Jump(0)),
        }
    }

    /// Makes `jump` lead to the next instruction.
    fn land(&mut self, jump: PendingJump) {
        let here = self.code.ops.len() as Address;
        if let Op::Jump(target)
        | Op::JumpUnless(target)
        | Op::Match {
            otherwise: target, ..
        } = &mut self.code.ops[jump.0]
        {
            *target = here;
        }
    }
}

//! From the core language to the code of the stack machine.

use la_arena::Arena;

use super::code::{Address, ClosureCode, Code, Op, Position, Source};
use crate::deep;
use crate::exact::Exact;
use crate::language::{Arm, Closure, Expr, ExprId, Function, Pair, PatternId, Site, Variable};

impl Code {
    /// Compiles `expr`, which holds no unknown.
    pub fn compile(function: &Function, expr: ExprId) -> Code {
        let mut compiler = Compiler {
            function,
            code: Code {
                id: function.id,
                ops: Vec::with_capacity(32),
                patterns: Arena::new(),
                closures: Vec::new(),
                slots: function.parameters,
                source: None,
            },
        };
        compiler.expr(expr, Position::Tail);
        compiler.emit(Op::Return);

        let mut code = compiler.code;
        let has_search = code.ops.iter().any(|op| matches!(op, Op::Decide { .. }));
        if has_search || function.parameters > 0 || !code.closures.is_empty() {
            let mut function = function.clone();
            let body = function.without_early_returns(&[expr])[0];
            code.source = Some(Box::new(Source {
                function,
                body,
                written_body: expr,
            }));
        }
        code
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
            Expr::Variable(variable) => self.load(variable),
            Expr::Hole(place) => self.emit(Op::Hole(place)),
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
            Expr::Relation { ref arguments, .. } => {
                let operands = self.operands(arguments);
                self.emit(Op::Decide { expr, operands });
            }
            Expr::Exists(ref exists) => {
                for &variable in &exists.captured {
                    self.load(variable);
                }
                let operands = exists.captured.len() as u32;
                self.emit(Op::Decide { expr, operands });
            }
            Expr::Closure(ref closure) => self.closure(expr, closure),
            Expr::CallClosure {
                closure,
                ref arguments,
            } => {
                let arguments = self.operands(arguments);
                self.load(closure);
                self.emit(Op::CallClosure {
                    arguments,
                    position,
                });
            }
            Expr::Substitute { operand, ref pairs } => self.substitution(operand, pairs),
            Expr::Unwrap(option) => {
                self.expr(option, Position::Operand);
                let to_rest = self.jump(Op::Unwrap(0));
                self.emit(Op::Return);
                self.land(to_rest);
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

    fn load(&mut self, variable: Variable) {
        self.reserve(variable);
        self.emit(Op::Load(variable));
    }

    fn closure(&mut self, expr: ExprId, closure: &Closure) {
        for &variable in closure.parameters.iter().chain(&closure.captured) {
            self.reserve(variable);
        }

        let past_body = self.jump(Op::Jump(0));
        let start = self.here();
        self.expr(closure.body, Position::Tail);
        self.emit(Op::Return);
        self.land(past_body);

        self.emit(Op::Close(self.code.closures.len() as u32));
        self.code.closures.push(ClosureCode {
            expr,
            start,
            parameters: closure.parameters.clone(),
            captured: closure.captured.clone(),
        });
    }

    fn substitution(&mut self, operand: ExprId, pairs: &[Pair]) {
        self.expr(operand, Position::Operand);
        for pair in pairs {
            self.operands(&[pair.atom, pair.replacement]);
        }
        self.emit(Op::Substitute(pairs.iter().map(|it| it.kind).collect()));
    }

    fn arms(&mut self, arms: &[Arm], position: Position) {
        let mut to_end = Vec::new();
        for arm in arms {
            let pattern = self.pattern(arm.pattern);
            let to_next_arm = match arm.guard {
                Some(guard) => self.guarded_match(pattern, guard, arm.site),
                None => self.jump(Op::Match {
                    pattern,
                    arm: arm.site,
                    otherwise: 0,
                }),
            };
            self.expr(arm.result, position);
            to_end.push(self.leave_branch(position));
            self.land(to_next_arm);
        }
        for jump in to_end {
            self.land(jump);
        }
    }

    /// Tries `guard` on each way in which `pattern` matches. The jump is taken if it fails on all.
    fn guarded_match(
        &mut self,
        pattern: PatternId,
        guard: ExprId,
        arm: Option<Site>,
    ) -> PendingJump {
        self.emit(Op::Push(Exact::plain(0)));
        let again = self.here();
        let to_next_arm = self.jump(Op::MatchAgain {
            pattern,
            otherwise: 0,
        });
        self.expr(guard, Position::Operand);
        self.emit(Op::JumpUnless(again));
        self.emit(Op::Commit(arm));
        to_next_arm
    }

    /// Copies a pattern into the code, which outlives its function.
    fn pattern(&mut self, pattern: PatternId) -> PatternId {
        let mut copy = self.function.patterns[pattern].clone();
        for &variable in copy.variables() {
            self.reserve(variable);
        }
        for part in copy.parts_mut() {
            *part = deep(|| self.pattern(*part));
        }
        self.code.patterns.alloc(copy)
    }

    /// Makes a frame large enough to hold `variable`.
    fn reserve(&mut self, variable: Variable) {
        self.code.slots = self.code.slots.max(variable.0 as usize + 1);
    }

    /// The address of the next instruction.
    fn here(&self) -> Address {
        self.code.ops.len() as Address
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
        let here = self.here();
        if let Op::Jump(target)
        | Op::JumpUnless(target)
        | Op::Unwrap(target)
        | Op::MatchAgain {
            otherwise: target, ..
        }
        | Op::Match {
            otherwise: target, ..
        } = &mut self.code.ops[jump.0]
        {
            *target = here;
        }
    }
}

//! The code of each form of expression.

use super::premise::{Excuse, Stance};
use super::{Body, Compiler, PendingJump, Target};
use crate::deep;
use crate::language::{Expr, ExprId, PairKind, Primitive, option_constructor};
use crate::search::quick::code::{
    Call, Entry, Op, Operand, PairCode, Question, Slot, Substitution,
};
use crate::search::quick::terms::{Head, Shape, Term};
use kernel::Value;

impl Compiler<'_> {
    /// Leaves the slots in use as they were.
    pub(super) fn expr(&mut self, expr: ExprId, target: Target, stance: Stance) {
        let top = self.top;
        let inner = self.enter(expr, stance);
        if inner == stance {
            deep(|| self.form(expr, target, stance));
        } else if !self.is_for_premise {
            self.is_in_conclusion = true;
            deep(|| self.form(expr, target, inner));
            self.is_in_conclusion = false;
        }
        self.top = top;
    }

    fn form(&mut self, expr: ExprId, target: Target, stance: Stance) {
        let to = match target {
            Target::Slot(slot) => slot,
            Target::Caller => self.next_slot(),
        };
        let op = match self.function.exprs[expr] {
            Expr::Value(_) | Expr::Variable(_) => {
                let operand = self.operand(expr);
                return self.deliver(operand, target);
            }
            Expr::If { .. } => return self.conditional(expr, target, stance),
            Expr::Match { .. } => return self.arms(expr, target, stance),
            Expr::New {
                atom, sort, body, ..
            } => {
                self.emit(Op::New { to: self.top, sort });
                self.receive([atom].into_iter());
                return self.expr(body, target, stance);
            }
            Expr::Confine { body, .. } if self.is_for_premise => {
                return self.expr(body, target, Stance::Plain);
            }
            Expr::Confine { atom, body, .. } => {
                let value = self.operand(body);
                let atoms = self.read(atom);
                self.emit(Op::Confine { atoms, value });
                return self.deliver(value, target);
            }
            Expr::Unwrap(option) => return self.unwrap(option, target),
            Expr::Call {
                function,
                ref arguments,
            } => {
                let arguments = self.operands(arguments);
                let entry = self.entry(Body::Function(
                    function,
                    self.stance_of_callee(function, stance),
                ));
                let call = self.call(Some(entry), arguments);
                if target == Target::Caller {
                    return self.emit(Op::TailCall(call));
                }
                Op::Call { to, call }
            }
            Expr::CallClosure {
                closure,
                ref arguments,
            } => {
                let mut operands = self.operands(arguments).into_vec();
                operands.push(self.read(closure));
                let call = self.call(None, operands.into());
                Op::Call { to, call }
            }
            Expr::Closure(ref closure) => Op::Build {
                to,
                head: self.closure_head(expr, closure.captured.len()),
                parts: closure.captured.iter().map(|&it| self.read(it)).collect(),
            },
            Expr::Relation { .. } | Expr::Exists(_) => self.question(expr, to, false),
            Expr::Substitute { ref pairs, .. } => {
                let operands = self.operands(&self.function.exprs[expr].children());
                self.substitution(to, pairs.iter().map(|pair| pair.kind), operands)
            }
            Expr::Primitive {
                primitive,
                ref operands,
            } => self.primitive(expr, primitive, operands, to, stance),
            Expr::Hole(_) | Expr::Unknown { .. } => Op::GiveUp,
        };
        self.emit(op);
        self.deliver(Operand::Slot(to), target);
    }

    fn deliver(&mut self, from: Operand, target: Target) {
        match target {
            Target::Slot(to) if from == Operand::Slot(to) => {}
            Target::Slot(to) => self.emit(Op::Move { to, from }),
            Target::Caller => self.emit(Op::Return {
                result: from,
                parameters: self.function.parameters.min(self.top as usize) as u32,
            }),
        }
    }

    /// The slot that is taken next.
    fn next_slot(&mut self) -> Slot {
        self.top = self.take_slots(1);
        self.top
    }

    /// Where the value of `expr` can be read. That may take a slot.
    pub(super) fn operand(&mut self, expr: ExprId) -> Operand {
        self.operand_in(expr, Stance::Plain)
    }

    fn operand_in(&mut self, expr: ExprId, stance: Stance) -> Operand {
        match (&self.function.exprs[expr], stance) {
            (Expr::Variable(variable), Stance::Plain) => self.read(*variable),
            (Expr::Value(exact), Stance::Plain) => self.constant(&exact.value),
            _ => {
                self.expr(expr, Target::Slot(self.top), stance);
                Operand::Slot(self.take_slots(1))
            }
        }
    }

    pub(super) fn constant(&mut self, value: &Value) -> Operand {
        let term = self.program.heap.import_constant(value);
        if term.is_none() {
            self.emit(Op::GiveUp);
        }
        Operand::Constant(term.unwrap_or(Term::FALSE))
    }

    pub(super) fn slot_of(&mut self, from: Operand) -> Slot {
        match from {
            Operand::Slot(slot) => slot,
            Operand::Constant(_) => {
                self.emit(Op::Move { to: self.top, from });
                self.take_slots(1)
            }
        }
    }

    fn operands(&mut self, exprs: &[ExprId]) -> Box<[Operand]> {
        exprs.iter().map(|&expr| self.operand(expr)).collect()
    }

    fn call(&self, entry: Option<Entry>, arguments: Box<[Operand]>) -> Call {
        Call {
            entry,
            frame: self.top,
            arguments,
            is_from_walk: self.reach.is_walk(self.function.id),
        }
    }

    fn conditional(&mut self, expr: ExprId, target: Target, stance: Stance) {
        let [condition, then, otherwise] = self.function.exprs[expr].children()[..] else {
            unreachable!("an `if` has three parts")
        };
        let (stance_of_condition, stance) = self.stances_in_if(expr, stance);
        let to_otherwise = match stance_of_condition {
            Stance::Plain => self.jumps_if(condition, false),
            _ => vec![self.jump_on_value(condition, false, stance_of_condition)],
        };

        self.mark_branch(None);
        self.branch(expr, then, target, stance);
        let to_end = self.leave_branch(target);

        self.land(to_otherwise);
        self.mark_branch(None);
        self.branch(expr, otherwise, target, stance);
        self.land(to_end);
    }

    /// Jumps that are taken if `condition` is `truth`. The commonest conditions make no value.
    pub(super) fn jumps_if(&mut self, condition: ExprId, truth: bool) -> Vec<PendingJump> {
        let top = self.top;
        let jumps = deep(|| match self.function.exprs[condition] {
            Expr::If {
                condition: first,
                then,
                otherwise,
            } if !truth && self.literal(otherwise) == Some(Excuse::Truth(false)) => {
                let mut jumps = self.jumps_if(first, false);
                self.mark_branch(None);
                jumps.extend(self.jumps_if(then, false));
                jumps
            }
            Expr::Primitive {
                primitive: Primitive::Not,
                ref operands,
            } if !self.is_question(operands[0]) => self.jumps_if(operands[0], !truth),
            Expr::Primitive {
                primitive: primitive @ (Primitive::Equal | Primitive::NotEqual),
                ref operands,
            } => {
                let sides = [self.operand(operands[0]), self.operand(operands[1])];
                let truth = truth == (primitive == Primitive::Equal);
                vec![self.jump(Op::JumpIfEqual {
                    sides,
                    truth,
                    target: 0,
                })]
            }
            _ => vec![self.jump_on_value(condition, truth, Stance::Plain)],
        });
        self.top = top;
        jumps
    }

    fn jump_on_value(&mut self, condition: ExprId, truth: bool, stance: Stance) -> PendingJump {
        let top = self.top;
        let on = self.operand_in(condition, stance);
        self.top = top;
        self.jump(Op::JumpIf {
            on,
            truth,
            target: 0,
        })
    }

    fn is_question(&self, expr: ExprId) -> bool {
        matches!(
            self.function.exprs[expr],
            Expr::Relation { .. } | Expr::Exists(_)
        )
    }

    fn unwrap(&mut self, option: ExprId, target: Target) {
        let option = self.operand(option);
        let on = self.slot_of(option);
        let none = Shape::Construct(option_constructor("None"));
        let some = Shape::Construct(option_constructor("Some"));
        let heap = &mut self.program.heap;
        let [none, some] = [heap.head_for(none, 0), heap.head_for(some, 1)];

        let (_, to_some) = self.test(on, none);
        if self.is_in_conclusion && self.stance.excuse() == Some(Excuse::None) {
            self.emit(Op::Retract);
        }
        self.let_off(self.stance, false);
        self.deliver(option, Target::Caller);
        self.land([to_some]);
        let (content, never) = self.test(on, some);
        self.land([never]);
        self.deliver(Operand::Slot(content), target);
    }

    fn question(&mut self, expr: ExprId, to: Slot, is_denied: bool) -> Op {
        let operands = match &self.function.exprs[expr] {
            Expr::Exists(exists) => exists.captured.iter().map(|&it| self.read(it)).collect(),
            call => self.operands(&call.children()),
        };
        let question = Box::new(Question {
            function: self.function.id,
            expr,
            operands,
            is_denied,
        });
        Op::Decide { to, question }
    }

    fn substitution(
        &mut self,
        to: Slot,
        kinds: impl IntoIterator<Item = PairKind>,
        operands: Box<[Operand]>,
    ) -> Op {
        let heap = &mut self.program.heap;
        let pair = |kind: PairKind| PairCode {
            variable: kind
                .variable
                .map(|it| heap.head_for(Shape::Construct(it), 1)),
            is_of_lists: kind.lists.is_some(),
        };
        let pairs = kinds.into_iter().map(pair).collect();
        let substitution = Box::new(Substitution { pairs, operands });
        Op::Substitute { to, substitution }
    }

    fn primitive(
        &mut self,
        whole: ExprId,
        primitive: Primitive,
        exprs: &[ExprId],
        to: Slot,
        stance: Stance,
    ) -> Op {
        if let (Primitive::Not, &[denied]) = (primitive, exprs)
            && self.is_question(denied)
        {
            let decide = self.question(denied, to, true);
            self.emit(decide);
            let operands = [Operand::Slot(to)].into();
            return Op::Apply {
                to,
                primitive,
                operands,
            };
        }

        let operand = |&it: &ExprId| self.operand_in(it, self.stance_of_operand(whole, it, stance));
        let operands: Box<[Operand]> = exprs.iter().map(operand).collect();
        let heap = &mut self.program.heap;
        let head = match primitive {
            Primitive::Construct(it) => heap.head_for(Shape::Construct(it), exprs.len()),
            Primitive::Tuple => heap.head_for(Shape::Tuple, exprs.len()),
            Primitive::Cons => Head::CONS,
            Primitive::Equal | Primitive::NotEqual => {
                return Op::Compare {
                    to,
                    sides: [operands[0], operands[1]],
                    if_equal: primitive == Primitive::Equal,
                };
            }
            Primitive::Substitute(variable) => {
                let lists = None;
                return self.substitution(to, [PairKind { variable, lists }], operands);
            }
            _ => {
                return Op::Apply {
                    to,
                    primitive,
                    operands,
                };
            }
        };
        let parts = operands;
        Op::Build { to, head, parts }
    }
}

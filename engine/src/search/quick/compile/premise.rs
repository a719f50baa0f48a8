//! Where a claim's premise ends, and its conclusion starts.
//!
//! The value of a claim is that of one of its branches, or of a function that it ends in. A branch
//! that is just `true`, beside one that tests something, *lets a case off*. That is so in `p => q`,
//! and in `match type_of(t) { None -> true, Some(ty) -> .. }`. Any other branch is a conclusion.
//!
//! The search steers clear of all that lets a case off. But it says that a case has failed the
//! premise only where a reader would.

use kernel::{Value, View};

use super::{Compiler, Target};
use crate::language::{Expr, ExprId, FunctionId, Primitive, option_constructor};
use crate::search::quick::code::Op;

/// How an expression bears on the claim.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Stance {
    /// It is within a premise or a conclusion.
    Plain,
    /// If it has the value `excuse`, the claim holds.
    Decisive { excuse: Excuse, premises: Premises },
}

/// A value that lets a case off.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Excuse {
    Truth(bool),
    None,
}

/// Which of the branches that let a case off belong to a premise.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Premises {
    All,
    /// After a `=>` or an `or`, only those of another `=>`.
    Stated,
    /// Under a `not`.
    NotAny,
    /// Nor do any in a recursive function, which is followed for one call.
    InRecursion,
}

impl Stance {
    pub(super) const CLAIM: Stance = Stance::Decisive {
        excuse: Excuse::Truth(true),
        premises: Premises::All,
    };

    pub(super) fn excuse(self) -> Option<Excuse> {
        match self {
            Stance::Plain => None,
            Stance::Decisive { excuse, .. } => Some(excuse),
        }
    }

    /// The same, but with no more premises than `most`.
    fn with_only(self, most: Premises) -> Stance {
        match self {
            Stance::Plain => self,
            Stance::Decisive { excuse, premises } => Stance::Decisive {
                excuse,
                premises: premises.max(most),
            },
        }
    }

    fn with_excuse(self, excuse: Excuse) -> Stance {
        match self {
            Stance::Plain => self,
            Stance::Decisive { premises, .. } => Stance::Decisive { excuse, premises },
        }
    }
}

impl Compiler<'_> {
    /// The stance in which to compile `expr`. If it is a conclusion, that is marked here.
    pub(super) fn enter(&mut self, expr: ExprId, stance: Stance) -> Stance {
        if stance == Stance::Plain || self.may_let_off(expr, stance) {
            return stance;
        }
        self.emit(Op::Conclude);
        Stance::Plain
    }

    fn may_let_off(&self, expr: ExprId, stance: Stance) -> bool {
        let is_test = |branch: ExprId| self.literal(branch).is_none();
        match &self.function.exprs[expr] {
            Expr::New { .. } => true,
            Expr::Match { arms, .. } => arms.iter().any(|arm| is_test(arm.result)),
            &Expr::If {
                then, otherwise, ..
            } => self.is_implication(expr) || is_test(then) || is_test(otherwise),
            // Past a premise, what is computed for the arguments is most likely the test itself.
            Expr::Call { arguments, .. } => match stance {
                Stance::Decisive {
                    premises: Premises::All,
                    ..
                } => true,
                Stance::Decisive {
                    premises: Premises::InRecursion,
                    ..
                } => false,
                _ => !arguments
                    .iter()
                    .any(|&it| self.has(it, |it| matches!(it, Expr::Call { .. }))),
            },
            Expr::Primitive { operands, .. } => operands
                .iter()
                .any(|&it| self.stance_of_operand(expr, it, stance) != Stance::Plain),
            _ => false,
        }
    }

    /// The stance of the body of a function that is called in `stance`.
    pub(super) fn stance_of_callee(&self, callee: FunctionId, stance: Stance) -> Stance {
        if self.reach.is_recursive(callee) {
            return stance.with_only(Premises::InRecursion);
        }
        stance
    }

    /// `not p` and `e != Some(..)` hand the decision on.
    pub(super) fn stance_of_operand(
        &self,
        whole: ExprId,
        operand: ExprId,
        stance: Stance,
    ) -> Stance {
        let Expr::Primitive {
            primitive,
            ref operands,
        } = self.function.exprs[whole]
        else {
            return Stance::Plain;
        };
        match (primitive, stance.excuse(), &operands[..]) {
            _ if !matches!(
                self.function.exprs[operand],
                Expr::Call { .. } | Expr::If { .. } | Expr::Match { .. }
            ) =>
            {
                Stance::Plain
            }
            (Primitive::Not, Some(Excuse::Truth(truth)), _) => stance
                .with_excuse(Excuse::Truth(!truth))
                .with_only(Premises::NotAny),
            (Primitive::NotEqual, Some(Excuse::Truth(true)), &[left, right])
                if operand == left && self.is_some_literal(right) =>
            {
                stance.with_excuse(Excuse::None)
            }
            _ => Stance::Plain,
        }
    }

    /// The stances of the condition of an `if`, and of its branches.
    pub(super) fn stances_in_if(&self, expr: ExprId, stance: Stance) -> (Stance, Stance) {
        let [condition, then, otherwise] = self.function.exprs[expr].children()[..] else {
            unreachable!("an `if` has three parts")
        };
        let is_claim = stance.excuse() == Some(Excuse::Truth(true));
        let is_and = self.literal(otherwise) == Some(Excuse::Truth(false));
        let is_or = self.literal(then) == Some(Excuse::Truth(true)) && !self.is_denial(condition);
        (
            if is_claim && is_and {
                stance
            } else {
                Stance::Plain
            },
            if is_or || self.is_implication(expr) {
                stance.with_only(Premises::Stated)
            } else {
                stance
            },
        )
    }

    /// One branch of the `if` or the `match` at `whole`.
    pub(super) fn branch(&mut self, whole: ExprId, branch: ExprId, target: Target, stance: Stance) {
        if stance == Stance::Plain || self.literal(branch) != stance.excuse() {
            return self.expr(branch, target, stance);
        }
        let is_stated =
            self.is_implication(whole) && self.function.exprs[whole].children()[2] == branch;
        self.let_off(stance, is_stated);
        self.expr(branch, target, Stance::Plain);
    }

    /// Marks a way out of the claim. It `is_stated` if the left of a `=>` has failed.
    pub(super) fn let_off(&mut self, stance: Stance, is_stated: bool) {
        match stance {
            Stance::Decisive {
                premises: Premises::All,
                ..
            } => self.program.has_premise = true,
            Stance::Decisive {
                premises: Premises::Stated,
                ..
            } if is_stated => self.program.has_premise = true,
            Stance::Decisive { .. } => self.emit(Op::Settle),
            Stance::Plain => {}
        }
    }

    fn is_implication(&self, expr: ExprId) -> bool {
        self.function.implications.binary_search(&expr).is_ok()
    }

    /// Whether `expr` is `not ..` or `.. == None`, which before an `or` is a premise turned round.
    fn is_denial(&self, expr: ExprId) -> bool {
        match &self.function.exprs[expr] {
            Expr::Primitive {
                primitive: Primitive::Equal,
                operands,
            } => operands
                .iter()
                .any(|&it| self.literal(it) == Some(Excuse::None)),
            Expr::Primitive { primitive, .. } => *primitive == Primitive::Not,
            _ => false,
        }
    }

    /// Whether `expr` is `Some(true)` or `Some(false)`.
    fn is_some_literal(&self, expr: ExprId) -> bool {
        let Expr::Primitive {
            primitive,
            operands,
        } = &self.function.exprs[expr]
        else {
            return false;
        };
        *primitive == Primitive::Construct(option_constructor("Some"))
            && matches!(self.literal(operands[0]), Some(Excuse::Truth(_)))
    }

    /// Whether `expr`, or any expression in it, `is_wanted`.
    pub(super) fn has(&self, expr: ExprId, is_wanted: impl Fn(&Expr) -> bool) -> bool {
        let mut unvisited = vec![expr];
        while let Some(next) = unvisited.pop() {
            if is_wanted(&self.function.exprs[next]) {
                return true;
            }
            unvisited.extend(self.function.exprs[next].children());
        }
        false
    }

    /// The truth value or the `None` that `expr` is, if it is written as one.
    pub(super) fn literal(&self, expr: ExprId) -> Option<Excuse> {
        let Expr::Value(exact) = &self.function.exprs[expr] else {
            return None;
        };
        if let View::Bool(truth) = exact.value.view() {
            return Some(Excuse::Truth(truth));
        }
        (exact.value == Value::construct(option_constructor("None"), [])).then_some(Excuse::None)
    }
}

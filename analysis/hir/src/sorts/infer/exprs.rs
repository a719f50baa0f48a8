//! The sort of each form of expression.

use syntax::{Operator, TextRange, deep};

use super::substitution::Substitution;
use super::{Inferrer, LooseKind};
use crate::body::{Expr, ExprId, LocalId, LocalKind};
use crate::sorts::sort::{Head, Sort};
use crate::sorts::written::{written, written_atom_sort};

impl Inferrer<'_> {
    pub(super) fn check(&mut self, expr: ExprId, expected: &Sort) {
        let loosened = self.loosened(LooseKind::Expr(expr), expected);
        let expected = loosened.as_ref().unwrap_or(expected);
        self.result.exprs[expr] = expected.clone();
        deep(|| match expected.head() {
            Head::Function => self.function_argument(expr, expected),
            _ => self.check_form(expr, expected),
        });
    }

    pub(super) fn infer(&mut self, expr: ExprId) -> Sort {
        let sort = self.solver.any();
        self.check(expr, &sort);
        sort
    }

    pub(super) fn check_all(&mut self, exprs: &[ExprId], expected: &Sort) {
        for &expr in exprs {
            self.check(expr, expected);
        }
    }

    pub(super) fn check_each(&mut self, exprs: &[ExprId], expected: &[Sort]) {
        for (&expr, expected) in exprs.iter().zip(expected) {
            self.check(expr, expected);
        }
    }

    /// Branches or operands that are all wrong in the same way are one mistake.
    pub(super) fn check_alike(&mut self, exprs: impl IntoIterator<Item = ExprId>, expected: &Sort) {
        let start = self.result.errors.len();
        let mut are_all_wrong = true;
        for (index, expr) in exprs.into_iter().enumerate() {
            self.check(expr, expected);

            let found = &self.result.errors[start..];
            are_all_wrong &= found.len() == index + 1
                && found[index].range == self.linked.body[expr].range
                && found[index].message == found[0].message;
        }

        if are_all_wrong {
            self.result.errors.truncate(start + 1);
        }
    }

    /// After a mistake: looks inside `parts`, and lets nothing more follow from it.
    pub(super) fn give_up(&mut self, parts: &[ExprId], expected: &Sort) {
        if !self.solver.is_atom(expected) {
            self.solver.unify(expected, &Sort::error());
        }
        for &part in parts {
            let kind = &self.linked.body[part].kind;
            if self.may_be_function(part) {
                if let Expr::Fun(_) = kind {
                    self.check(part, &Sort::error());
                }
            } else {
                self.infer(part);
            }
        }
    }

    fn infer_atom(&mut self, expr: ExprId) -> Sort {
        let sort = self.solver.any_atom();
        self.check(expr, &sort);
        sort
    }

    fn check_form(&mut self, expr: ExprId, expected: &Sort) {
        let range = self.linked.body[expr].range;
        match self.linked.body[expr].kind {
            Expr::Missing
            | Expr::Lambda { .. }
            | Expr::Apply { .. }
            | Expr::RecursiveLet { .. } => self.give_up(&[], expected),
            Expr::Hole => {}
            Expr::Fun(arm) => self.misplaced_fun(range, arm, expected),
            Expr::Try(option) => self.unwrap(range, option, expected),
            Expr::Name(name) if self.is_function(name) => {
                self.misplaced_function(range, name, expected);
            }
            Expr::Name(name) => {
                let sort = self.sort_of_name(name);
                self.agree(range, expected, &sort);
            }
            Expr::Literal(ref literal) => self.agree_literal(range, expected, literal),
            Expr::Call {
                callee,
                ref arguments,
            } => self.call(range, callee, arguments, expected),
            Expr::Construct {
                constructor,
                ref fields,
            } => match self.fields(range, constructor, fields.len(), expected) {
                Some(sorts) => self.check_each(fields, &sorts),
                None => self.give_up(fields, expected),
            },
            Expr::Tuple { ref parts } => {
                let tuple = self.shaped(range, expected, Head::Tuple, parts.len());
                self.check_each(parts, tuple.arguments());
            }
            Expr::List { ref elements } => {
                let list = self.shaped(range, expected, Head::List, 1);
                self.check_all(elements, &list.arguments()[0]);
            }
            Expr::Ascribe { inner, sort } => {
                let sort = written(self.linked, sort, &mut self.result.errors);
                self.agree(range, expected, &sort);
                self.check(inner, &sort);
            }
            Expr::Match {
                scrutinee,
                ref arms,
            } => self.arms(scrutinee, arms, expected),
            Expr::Let { source, arm } => self.arms(source, &[arm], expected),
            Expr::If {
                condition,
                then,
                otherwise,
            } => {
                self.check(condition, &Sort::bool());
                self.check_alike([then, otherwise], expected);
            }
            Expr::New { atom, body } => {
                self.result.locals[atom] = self.sort_of_new(atom);
                self.check(body, expected);
            }
            Expr::Exists {
                ref variables,
                body,
            } => self.exists(range, variables, body, expected),
            Expr::Binary {
                operator,
                left,
                right,
            } => self.binary(range, operator, left, right, expected),
            Expr::Not(operand) => {
                self.agree(range, expected, &Sort::bool());
                self.check(operand, &Sort::bool());
            }
            Expr::Negate(operand) => {
                self.agree(range, expected, &Sort::int());
                self.check(operand, &Sort::int());
            }
            Expr::Swap {
                left,
                right,
                operand,
            } => {
                let atoms = self.infer_atom(left);
                self.check(right, &atoms);
                self.check(operand, expected);
            }
            Expr::Abstraction { binder, body } => self.abstraction(range, binder, body, expected),
            Expr::ListAbstraction { ref binders, body } => {
                let sort = self.shaped(range, expected, Head::ListAbstraction, 2);
                for &binder in binders {
                    self.binder(range, binder, &sort.arguments()[0]);
                }
                self.check(body, &sort.arguments()[1]);
            }
            Expr::AbstractAll { atoms, body } => {
                let sort = self.shaped(range, expected, Head::ListAbstraction, 2);
                self.check(atoms, &Sort::list(sort.arguments()[0].clone()));
                self.check(body, &sort.arguments()[1]);
            }
            Expr::Concrete { abstraction, atom } => {
                let atoms = self.solver.any_atom();
                let sort = Sort::new(Head::Abstraction, [atoms.clone(), expected.clone()]);
                self.check(abstraction, &sort);
                self.check(atom, &atoms);
            }
            Expr::Substitute { operand, ref pairs } => {
                self.check(operand, expected);
                for &pair in pairs {
                    self.infer(pair.atom);
                    self.infer(pair.replacement);
                    self.add_substitution(Substitution { expr, pair });
                }
            }
        }
    }

    /// The sort of a `++` where `expected` is wanted: a string, or else a list.
    pub(super) fn joined(&mut self, range: TextRange, expected: &Sort) -> Sort {
        if *self.solver.shallow(expected).head() == Head::String {
            return Sort::string();
        }
        self.shaped(range, expected, Head::List, 1)
    }

    fn sort_of_new(&mut self, atom: LocalId) -> Sort {
        if let LocalKind::New(Some(sort)) = self.linked.body[atom].kind {
            return written_atom_sort(self.linked, sort, &mut self.result.errors);
        }
        self.solver.any_atom()
    }

    fn binary(
        &mut self,
        range: TextRange,
        operator: Operator,
        left: ExprId,
        right: ExprId,
        expected: &Sort,
    ) {
        match operator {
            Operator::Implies | Operator::Iff | Operator::Or | Operator::And => {
                self.agree(range, expected, &Sort::bool());
                self.check_alike([left, right], &Sort::bool());
            }
            Operator::Less | Operator::LessEqual | Operator::Greater | Operator::GreaterEqual => {
                self.agree(range, expected, &Sort::bool());
                self.check_alike([left, right], &Sort::int());
            }
            Operator::Add | Operator::Subtract | Operator::Multiply => {
                self.agree(range, expected, &Sort::int());
                self.check_alike([left, right], &Sort::int());
            }
            Operator::Equal | Operator::NotEqual => {
                let operands = self.solver.any();
                self.agree(range, expected, &Sort::bool());
                self.check_alike([left, right], &operands);
            }
            Operator::Fresh => {
                self.agree(range, expected, &Sort::bool());
                self.infer_atom(left);
                self.infer(right);
            }
            Operator::Append => {
                let mut sort = self.solver.shallow(expected);
                if let Head::Variable(_) = sort.head() {
                    self.joins.push((range, sort.clone()));
                } else {
                    sort = self.joined(range, &sort);
                }
                self.check_alike([left, right], &sort);
            }
            Operator::Cons => {
                let list = self.shaped(range, expected, Head::List, 1);
                self.check(left, &list.arguments()[0]);
                self.check(right, &list);
            }
        }
    }
}

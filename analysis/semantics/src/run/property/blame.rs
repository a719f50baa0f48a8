//! Finds the part of a conclusion that fails on a counterexample, and says what it came to.

use engine::Halt;
use hir::body::{Arm, Expr, ExprId, Literal, LocalId, Ref};
use hir::sorts::Related;
use hir::{DeclKind, Item};
use kernel::{Atom, Value, View};
use syntax::Operator;

use crate::Semantics;
use crate::naming::kernel_atom_sort;
use crate::print::code;
use crate::problem::Problem;
use crate::run::explain::false_goal;
use crate::run::runner::Runner;
use crate::run::show::{show, show_difference, show_sides};

/// A longer expression is not quoted.
const LONGEST_QUOTED: usize = 80;

/// The way down to the part that fails.
struct Descent<'db> {
    sema: &'db Semantics,
    /// Runs the item that `expr` is in, and knows the values of the locals around it.
    runner: Runner<'db>,
    /// It is false.
    expr: ExprId,
    /// What the last `match` or `if` on the way has looked at.
    scrutinee: Option<ExprId>,
}

/// Adds to `problem` why `claim` is false of `case`. If that takes more than `fuel`, it says less.
pub(super) fn blame(
    sema: &Semantics,
    item: Item,
    claim: ExprId,
    case: &[Value],
    fuel: u64,
    problem: &mut Problem,
) {
    let mut descent = Descent {
        sema,
        runner: runner_with(sema, item, case.to_vec()),
        expr: claim,
        scrutinee: None,
    };
    while let Ok(Some(inner)) = descent.step() {
        descent.expr = inner;
    }

    descent.runner.budget.allow(fuel);
    let inside = descent.runner.linked;
    if descent.is_plain_false() && descent.scrutinee.is_none() {
        return;
    }
    if inside.item != item || descent.expr != claim {
        let range = inside.body[descent.expr].range;
        problem.related.push(Related {
            item: inside.item,
            range,
            message: "this is false".to_owned(),
        });
        if let (Some(text), false) = (descent.quote(descent.expr), descent.is_plain_false()) {
            problem.message += &format!("\n{text} is false");
        }
    }
    if let Ok(Some(details)) = descent.details(problem) {
        problem.message += &format!("\n{details}");
    }
}

/// A runner for an item whose parameters have these `values`.
fn runner_with(sema: &Semantics, item: Item, values: Vec<Value>) -> Runner<'_> {
    let mut runner = Runner::new(sema.linked(item));
    let parameters = sema.body(item).parameters.iter().map(|it| it.local);
    runner.translator.given.extend(parameters.zip(values));
    runner
}

impl Descent<'_> {
    /// The part of `expr` that makes it false, if there is one to go on with.
    fn step(&mut self) -> Result<Option<ExprId>, Halt> {
        let linked = self.runner.linked;
        Ok(Some(match linked.body[self.expr].kind {
            Expr::Ascribe { inner, .. } => inner,
            Expr::Binary {
                operator,
                left,
                right,
            } => match operator {
                Operator::And if !self.holds(left)? => left,
                Operator::And | Operator::Implies => right,
                // Both sides are false, and the last most often says why.
                Operator::Or if is_compound(&linked.body[right].kind) => right,
                _ => return Ok(None),
            },
            Expr::If {
                condition,
                then,
                otherwise,
            } => {
                self.scrutinee = Some(condition);
                if self.holds(condition)? {
                    then
                } else {
                    otherwise
                }
            }
            Expr::Match {
                scrutinee,
                ref arms,
            } => self.arm_taken(scrutinee, arms)?,
            Expr::Let { source, arm } => self.arm_taken(source, &[arm])?,
            Expr::New { atom, body } => {
                let sort = kernel_atom_sort(linked.inference().of_local(atom));
                let name = linked.body[atom].name.as_str();
                let new = Atom::fresh(name, sort.unwrap_or(kernel::AtomSort::DEFAULT));
                self.runner.translator.given.insert(atom, new.into());
                body
            }
            Expr::Call {
                callee,
                ref arguments,
            } => return self.enter(callee, arguments),
            _ => return Ok(None),
        }))
    }

    fn holds(&mut self, expr: ExprId) -> Result<bool, Halt> {
        Ok(matches!(
            self.runner.evaluate(expr)?.view(),
            View::Bool(true)
        ))
    }

    /// The result of the arm that is taken. The locals of its pattern get their values.
    fn arm_taken(&mut self, scrutinee: ExprId, arms: &[Arm]) -> Result<ExprId, Halt> {
        self.scrutinee = Some(scrutinee);
        let (index, locals) = self.runner.arm_taken(scrutinee, arms)?;
        self.runner.translator.given.extend(locals);
        Ok(arms[index].result)
    }

    /// Goes into a function of the user's, unless it is recursive: the call then says more.
    fn enter(&mut self, callee: Ref, arguments: &[ExprId]) -> Result<Option<ExprId>, Halt> {
        let linked = self.runner.linked;
        let is_function = |&it: &ExprId| linked.inference().of_expr(it).as_function().is_some();
        let Some(function) = linked.decl(callee).filter(|decl| {
            decl.kind == DeclKind::Function
                && decl.item.cycle(linked.db).is_none()
                && !decl.item.is_in_prelude(linked.db)
                && !arguments.iter().any(is_function)
        }) else {
            return Ok(None);
        };

        let values = arguments.iter().map(|&it| self.runner.evaluate(it));
        let values = values.collect::<Result<_, _>>()?;
        let left = self.runner.budget.left();
        self.runner = runner_with(self.sema, function.item, values);
        self.runner.budget.allow(left);
        self.scrutinee = None;
        Ok(self.runner.linked.body.value())
    }

    fn is_plain_false(&self) -> bool {
        self.runner.linked.body[self.expr].kind == Expr::Literal(Literal::Bool(false))
    }

    /// What the parts of the expression that fails have come to.
    fn details(&mut self, problem: &mut Problem) -> Result<Option<String>, Halt> {
        let body = self.runner.linked.body;
        let mut expr = self.expr;
        if let Some(why) = false_goal(&mut self.runner, expr) {
            problem.related.extend(why.related);
            return Ok(Some(why.message));
        }
        if let Expr::Not(denied) = body[expr].kind {
            expr = denied;
        }

        match body[expr].kind {
            Expr::Binary {
                operator,
                left,
                right,
            } if !matches!(operator, Operator::And | Operator::Or | Operator::Implies) => {
                let linked = self.runner.linked;
                let values = [&self.runner.evaluate(left)?, &self.runner.evaluate(right)?];
                if operator == Operator::Equal && values[0] != values[1] {
                    return Ok(Some(show_difference(
                        linked,
                        [left, right],
                        values,
                        &self.runner.budget,
                    )));
                }
                Ok(Some(show_sides(linked, [left, right], values)))
            }
            Expr::Call { ref arguments, .. } => self.values_of(arguments),
            Expr::Literal(_) => self.values_of(self.scrutinee.clone().as_slice()),
            _ => Ok(None),
        }
    }

    /// A line for each of `exprs` whose value the message does not show already.
    fn values_of(&mut self, exprs: &[ExprId]) -> Result<Option<String>, Halt> {
        let linked = self.runner.linked;
        let is_parameter = |local: LocalId| {
            linked.body.value().is_none()
                && linked.body.parameters.iter().any(|it| it.local == local)
        };
        let mut lines = Vec::new();
        for &expr in exprs {
            if linked.inference().of_expr(expr).as_function().is_some()
                || matches!(linked.body[expr].kind, Expr::Name(Ref::Local(it)) if is_parameter(it))
            {
                continue;
            }
            let value = show(linked, expr, &self.runner.evaluate(expr)?);
            if let Some(text) = self.quote(expr).filter(|text| *text != value) {
                lines.push(format!("{text} is {value}"));
            }
        }
        Ok(Some(lines.join("\n")).filter(|text| !text.is_empty()))
    }

    fn quote(&self, expr: ExprId) -> Option<String> {
        let linked = self.runner.linked;
        let text = &self.sema.text(linked.item)[linked.body[expr].range];
        let is_short = text.chars().count() <= LONGEST_QUOTED && !text.contains(['\n', '\r']);
        (is_short && !linked.body.is_implied(expr)).then(|| code(text))
    }
}

/// Whether `expr` has branches, or compares two sides.
fn is_compound(expr: &Expr) -> bool {
    matches!(
        expr,
        Expr::Match { .. }
            | Expr::Let { .. }
            | Expr::If { .. }
            | Expr::Binary { .. }
            | Expr::Exists { .. }
    )
}

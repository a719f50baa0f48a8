//! `assert`: whether each goal holds, and if not, why.

use engine::Halt;
use hir::body::ExprId;
use kernel::View;
use syntax::Operator;

use super::runner::Runner;
use super::show::{show, show_difference};
use super::{explain, judgement};
use crate::check::holds_unknown;
use crate::naming::show_atoms;
use crate::problem::{Code, Problem};

pub(super) fn check(
    runner: &mut Runner<'_>,
    assumptions: &[ExprId],
    goals: &[ExprId],
) -> Result<(), Halt> {
    let holds = holds_unknown(runner.linked.body);
    let mut with_unknowns = Vec::new();
    for &goal in goals {
        if holds[goal] {
            with_unknowns.push(goal);
        } else {
            check_closed(runner, goal)?;
        }
    }
    judgement::check(runner, assumptions, &with_unknowns)
}

/// A freshness or a comparison can say more than that it is false.
fn check_closed(runner: &mut Runner<'_>, goal: ExprId) -> Result<(), Halt> {
    let goal_expr = &runner.linked.body[goal];
    if let Some((atom, term)) = goal_expr.kind.sides(Operator::Fresh) {
        return check_fresh(runner, goal, atom, term);
    }

    let message = if let Some((left, right)) = goal_expr.kind.sides(Operator::Equal) {
        let values = [&runner.evaluate(left)?, &runner.evaluate(right)?];
        if values[0] == values[1] {
            return Ok(());
        }
        let difference = show_difference(runner.linked, [left, right], values, &runner.budget);
        format!("the two sides are not α-equivalent\n{difference}")
    } else if let Some((left, right)) = goal_expr.kind.sides(Operator::NotEqual) {
        let value = runner.evaluate(left)?;
        if value != runner.evaluate(right)? {
            return Ok(());
        }
        format!(
            "the two sides are α-equivalent: both are {}",
            show(runner.linked, left, &value)
        )
    } else if let View::Bool(false) = runner.evaluate(goal)?.view() {
        if let Some(problem) = explain::false_goal(runner, goal) {
            runner.report(problem);
            return Ok(());
        }
        "this assertion is false".to_owned()
    } else {
        return Ok(());
    };

    runner.report(Problem::new(
        Code::AssertionFailed,
        goal_expr.range,
        message,
    ));
    Ok(())
}

fn check_fresh(
    runner: &mut Runner<'_>,
    goal: ExprId,
    left: ExprId,
    right: ExprId,
) -> Result<(), Halt> {
    let atom = runner.evaluate(left)?.as_atom();
    let atom = atom.expect("the left of `#` has an atom sort");
    let term = runner.evaluate(right)?;
    if atom.is_fresh_for(&term) {
        return Ok(());
    }

    let body = runner.linked.body;
    let support = show_atoms(&term.support());
    let message = format!("`{atom}` is not fresh for this term, whose support is {support}");
    let problem = Problem::new(Code::NotFresh, body[goal].range, message);
    runner.report(problem.with_free_atom(atom, body[right].range));
    Ok(())
}

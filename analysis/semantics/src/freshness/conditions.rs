//! The conditions under which a place in an item is reached.

use hir::body::{Body, Expr, ExprId};
use syntax::{Operator, TextRange};

/// The condition in `expr` that decides whether `place` is reached, and how it then came out.
pub(super) fn condition_for(body: &Body, expr: ExprId, place: TextRange) -> Option<(ExprId, bool)> {
    let is_inside = |part: ExprId| body[part].range.contains_range(place);
    let kind = &body[expr].kind;

    if let Expr::If {
        condition, then, ..
    } = *kind
        && !is_inside(condition)
    {
        return Some((condition, is_inside(then)));
    }
    if let Some(arm) = kind.own_arms().iter().find(|arm| is_inside(arm.result)) {
        return Some((arm.guard?, true));
    }

    let short_circuits = [
        (Operator::And, true),
        (Operator::Implies, true),
        (Operator::Or, false),
    ];
    for (operator, outcome) in short_circuits {
        if let Some((left, right)) = kind.sides(operator)
            && is_inside(right)
        {
            return Some((left, outcome));
        }
    }
    None
}

//! Substitutions whose sorts show that they can never replace anything.

use hir::Linked;
use hir::body::{Expr, ExprId};
use hir::sorts::{can_hold, can_hold_variable, has_unknown_contents};

use crate::problem::{Code, Problem};

pub(super) fn check(linked: Linked<'_>, problems: &mut Vec<Problem>) {
    for expr in linked.body.expr_ids() {
        problems.extend(without_effect(linked, expr));
    }
}

fn without_effect(linked: Linked<'_>, expr: ExprId) -> Option<Problem> {
    let Linked { db, body, .. } = linked;
    let Expr::Substitute {
        operand,
        atom,
        replacement,
    } = body[expr].kind
    else {
        return None;
    };

    let inference = linked.inference();
    let operand = inference.of_expr(operand);
    let atoms = inference.of_expr(atom);
    let atom_sort = atoms.as_atom_sort()?;
    if has_unknown_contents(db, operand) {
        return None;
    }

    let missing = if let Some(variable) = inference.variable_constructor(expr) {
        let owner = inference.of_expr(replacement);
        if can_hold_variable(db, operand, owner, variable, atom_sort) {
            return None;
        }
        format!("`{}({atoms})`", variable.name(db))
    } else {
        if can_hold(db, operand, atom_sort) {
            return None;
        }
        format!("free `{atoms}`")
    };

    let message =
        format!("this substitution has no effect: `{operand}` can hold no {missing} to replace");
    Some(Problem::new(Code::NoEffect, body[expr].range, message))
}

//! Substitutions whose sorts show that they can never replace anything.

use hir::Linked;
use hir::body::{Expr, ExprId, Pair};
use hir::sorts::{can_hold, can_hold_variable, has_unknown_contents};

use crate::problem::{Code, Problem};

pub(super) fn check(linked: Linked<'_>, problems: &mut Vec<Problem>) {
    for (id, expr) in linked.body.exprs.iter() {
        if let Expr::Substitute { pairs, .. } = &expr.kind {
            for &pair in pairs {
                problems.extend(without_effect(linked, id, pair, pairs.len() == 1));
            }
        }
    }
}

fn without_effect(linked: Linked<'_>, expr: ExprId, pair: Pair, is_alone: bool) -> Option<Problem> {
    let Linked { db, body, .. } = linked;
    let inference = linked.inference();
    let operand = inference.of_expr(expr);
    let atoms = inference.of_expr(pair.atom).element_or_self();
    let atom_sort = atoms.as_atom_sort()?;
    if has_unknown_contents(db, operand) {
        return None;
    }

    let missing = if let Some(variable) = inference.variable_constructor(pair) {
        let owner = inference.of_expr(pair.replacement).element_or_self();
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
    let range = if is_alone {
        body[expr].range
    } else {
        body[pair.atom].range.cover(body[pair.replacement].range)
    };
    Some(Problem::new(Code::NoEffect, range, message))
}

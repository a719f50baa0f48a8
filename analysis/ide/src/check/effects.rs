//! Substitutions whose sorts show that they can never replace anything.

use crate::body::Expr;
use crate::db::Linked;
use crate::diagnostic::{Code, Problem};
use crate::sorts::{Inference, can_hold, can_hold_variable, has_unknown_contents};

pub(super) fn check(linked: Linked<'_>, inference: &Inference, problems: &mut Vec<Problem>) {
    let Linked { db, body, .. } = linked;
    for expr in body.expr_ids() {
        let Expr::Substitute(operand, atom, replacement) = body[expr].kind else {
            continue;
        };
        let [operand, atoms, replacement] =
            [operand, atom, replacement].map(|part| inference.of_expr(part));
        let Some(atom_sort) = atoms
            .as_atom_sort()
            .filter(|_| !has_unknown_contents(db, operand))
        else {
            continue;
        };
        let missing = match inference.variable_constructors.get(&expr) {
            Some(&variable)
                if !can_hold_variable(db, operand, replacement, variable, atom_sort) =>
            {
                format!("`{}({atoms})`", variable.name())
            }
            None if !can_hold(db, operand, atom_sort) => format!("free `{atoms}`"),
            _ => continue,
        };
        let message = format!(
            "this substitution has no effect: `{operand}` can hold no {missing} to replace"
        );
        problems.push(Problem::new(Code::NoEffect, body[expr].range, message));
    }
}

//! Substitutions whose sorts show that they can never replace anything, and calls of `supp` whose
//! sorts show that they can never find what was meant.

use hir::body::{Expr, ExprId, Pair};
use hir::sorts::{Sort, can_hold, can_hold_variable, declared_atom_sorts_in, has_unknown_contents};
use hir::{AtomSort, Builtin, Linked};
use rustc_hash::FxHashSet;

use crate::problem::{Code, Fix, Problem};

pub(super) fn check(linked: Linked<'_>, problems: &mut Vec<Problem>) {
    // An expression comes after its children, so from the end each ascription is met first.
    let mut ascribed = FxHashSet::default();
    for (id, expr) in linked.body.exprs.iter().rev() {
        if let Expr::Ascribe { inner, .. } = expr.kind {
            ascribed.insert(inner);
        }
        if let Expr::Call { callee, arguments } = &expr.kind
            && linked.builtin(*callee) == Some(Builtin::Supp)
            && !ascribed.contains(&id)
        {
            problems.extend(empty_support(linked, id, arguments[0]));
        }
        if let Expr::Substitute { pairs, .. } = &expr.kind {
            for &pair in pairs {
                problems.extend(without_effect(linked, id, pair, pairs.len() == 1));
            }
        }
    }
}

/// `supp(operand)` lists `Atom`s, but the operand can hold only atoms of other sorts.
fn empty_support(linked: Linked<'_>, call: ExprId, operand: ExprId) -> Option<Problem> {
    let db = linked.db;
    let inference = linked.inference();
    let sort = inference.of_expr(operand);
    let listed = inference.of_expr(call).atom_sort_of_one_or_list()?;
    if listed != AtomSort::Builtin || can_hold(db, sort, listed) || has_unknown_contents(db, sort) {
        return None;
    }

    let held = declared_atom_sorts_in(db, sort);
    let name = held.first()?.head().name();
    let message = format!(
        "this `supp` lists `Atom`s, which `{sort}` cannot hold, so it is always `[]`: \
         ask for another sort, as in `(supp(..): List<{name}>)`"
    );
    let problem = Problem::new(Code::NoEffect, linked.body[call].range, message);
    if !inference.is_guessed_support(call) {
        return Some(problem);
    }
    Some(problem.with_fix(Fix::Ascribe(
        call,
        held.into_iter().map(Sort::list).collect(),
    )))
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

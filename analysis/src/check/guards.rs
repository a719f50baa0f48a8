//! The freshness that a condition shows.

use crate::body::{Body, Expr, ExprId, LocalId, Operator, Ref};
use crate::sorts::Inference;

/// The pairs `atom # variable` that hold when `condition` comes out as `outcome`. Atoms are given by their roots.
pub(crate) fn shown_fresh(body: &Body, inference: &Inference, condition: ExprId, outcome: bool) -> Vec<(Ref, LocalId)> {
    let (mut facts, mut known) = (Vec::new(), vec![(condition, outcome)]);
    let mut add = |atom: ExprId, holder: ExprId| {
        if let Expr::Name(atom) = body[atom].kind {
            facts.extend(
                variables_in(body, inference, holder).into_iter().map(|variable| (inference.root(atom), variable)),
            );
        }
    };
    while let Some((condition, outcome)) = known.pop() {
        match (&body[condition].kind, outcome) {
            (&Expr::Not(inner), _) => known.push((inner, !outcome)),
            (&Expr::Binary(Operator::And, left, right), true) | (&Expr::Binary(Operator::Or, left, right), false) => {
                known.extend([(left, outcome), (right, outcome)]);
            }
            (&Expr::Binary(Operator::Implies, left, right), false) => known.extend([(left, true), (right, false)]),
            (&Expr::Binary(Operator::Fresh, atom, holder), true) => {
                add(atom, holder);
                if inference.of_expr(holder).as_atom_sort().is_some() {
                    add(holder, atom);
                }
            }
            (&Expr::Binary(Operator::NotEqual, left, right), true)
            | (&Expr::Binary(Operator::Equal, left, right), false)
                if inference.of_expr(left).as_atom_sort().is_some() =>
            {
                add(left, right);
                add(right, left);
            }
            _ => {}
        }
    }
    facts
}

/// The variables whose supports are wholly in that of `expr`.
fn variables_in(body: &Body, inference: &Inference, expr: ExprId) -> Vec<LocalId> {
    let (mut variables, mut parts) = (Vec::new(), vec![expr]);
    while let Some(part) = parts.pop() {
        match body[part].kind {
            Expr::Name(name) => variables.extend(inference.root(name).local()),
            Expr::Construct(..) | Expr::Tuple(_) | Expr::List(_) | Expr::Ascribe(..) => {
                parts.extend(body[part].kind.parts())
            }
            Expr::Binary(Operator::Cons | Operator::Append, left, right) => parts.extend([left, right]),
            _ => {}
        }
    }
    variables
}

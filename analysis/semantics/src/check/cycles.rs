//! Constants and aliases that depend on themselves, and relations that do so in a way which gives
//! them no least meaning.

use hir::body::{Body, Expr, ExprId, Ref};
use hir::{DeclKind, Linked};
use rustc_hash::FxHashSet;
use syntax::Operator;

use crate::problem::{Code, Problem};

/// How many other members of a cycle are pointed out.
const MOST_RELATED: usize = 8;

/// A cycle is one mistake, so only its first member that may not be in one reports it.
pub(super) fn check(linked: Linked<'_>, problems: &mut Vec<Problem>) {
    if linked.body.as_rule().is_some() {
        return problems.extend(unfounded_call(linked));
    }
    if !is_cyclic(linked) {
        return;
    }
    let Linked { db, item, .. } = linked;
    let members = item.group(db);
    let first = members.iter().find(|it| !may_recur(it.body(db)));
    if first != Some(&item) {
        return;
    }

    let outline = linked.outline;
    let message = format!("`{}` depends on itself", outline.name());
    let mut problem = Problem::new(Code::CyclicDefinition, outline.name_range(), message);
    for &other in members.iter().filter(|&&it| it != item).take(MOST_RELATED) {
        let outline = other.outline(db);
        let message = format!("through `{}`", outline.name());
        problem = problem.with_related(other, outline.name_range(), message);
    }
    problems.push(problem);
}

pub(super) fn is_cyclic(linked: Linked<'_>) -> bool {
    linked.item.cycle(linked.db).is_some() && !may_recur(linked.body)
}

fn may_recur(body: &Body) -> bool {
    body.is_function() || body.is_relation() || body.as_rule().is_some()
}

/// The first use in a rule of what depends on its relation, other than as a plain premise.
fn unfounded_call(linked: Linked<'_>) -> Option<Problem> {
    let Linked { db, item, body, .. } = linked;
    let rule = body.as_rule()?;
    let cycle = item.cycle(db).as_ref()?;
    let mut allowed = positive_places(body, &rule.premises);
    allowed.extend(rule.conclusion);

    body.exprs.iter().find_map(|(id, expr)| {
        let (Expr::Call {
            callee: name @ Ref::Global(_),
            ..
        }
        | Expr::Name(name)) = expr.kind
        else {
            return None;
        };
        let decl = linked.decl(name).filter(|decl| decl.kind.is_callable())?;
        let is_in_cycle = decl
            .item
            .cycle(db)
            .as_ref()
            .is_some_and(|it| it[0] == cycle[0]);
        if !is_in_cycle || (decl.kind == DeclKind::Relation && allowed.contains(&id)) {
            return None;
        }

        let own = linked.name(linked.outline.concluded()?);
        let used = linked.name_of(name);
        let how = if decl.kind == DeclKind::Function {
            format!("through the function `{used}`: make that a relation")
        } else if body
            .exprs_around(expr.range)
            .any(|it| matches!(body[it].kind, Expr::Not(_)))
        {
            "through `not`, so no least relation is closed under its rules".to_owned()
        } else {
            "here, where a call is more than a premise: it may do so only under `and`, `or`, \
             `exists` and `new`, right of `=>`, and in a branch"
                .to_owned()
        };
        let problem = Problem::new(
            Code::CyclicDefinition,
            expr.range,
            format!("`{own}` depends on itself {how}"),
        );
        if used == own {
            return Some(problem);
        }
        Some(problem.with_related(
            decl.item,
            decl.range(db),
            format!("`{used}` depends on `{own}`"),
        ))
    })
}

/// The parts of `premises` that must hold for them to, or that are one way for them to.
fn positive_places(body: &Body, premises: &[ExprId]) -> FxHashSet<ExprId> {
    let mut places = FxHashSet::default();
    let mut unvisited = premises.to_vec();
    while let Some(expr) = unvisited.pop() {
        places.insert(expr);
        match body[expr].kind {
            Expr::Binary {
                operator: Operator::And | Operator::Or,
                left,
                right,
            } => unvisited.extend([left, right]),
            Expr::Binary {
                operator: Operator::Implies,
                right: inner,
                ..
            }
            | Expr::Exists { body: inner, .. }
            | Expr::New { body: inner, .. }
            | Expr::Ascribe { inner, .. } => unvisited.push(inner),
            Expr::If {
                then, otherwise, ..
            } => unvisited.extend([then, otherwise]),
            ref other => {
                let arms = other.arms().into_iter().flat_map(|(_, arms)| arms);
                unvisited.extend(arms.map(|arm| arm.result));
            }
        }
    }
    places
}

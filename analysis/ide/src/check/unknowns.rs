//! Where unknowns may stand.

use crate::body::{Body, Expr, ExprId, ItemKind, LocalKind, Operator, Ref};
use crate::db::Linked;
use crate::diagnostic::{Code, Cure, Problem};
use crate::sorts::Inference;

/// For each expression, whether there is an unknown in it.
pub(crate) fn holds_unknown(body: &Body) -> Vec<bool> {
    let mut holds: Vec<bool> = Vec::with_capacity(body.exprs.len());
    for expr in &body.exprs {
        let is_unknown = matches!(expr.kind, Expr::Name(Ref::Local(local)) if body[local].kind == LocalKind::Unknown);
        holds.push(is_unknown || expr.kind.parts().iter().any(|part| holds[part.index()]));
    }
    holds
}

pub(super) fn check(linked: Linked<'_>, inference: &Inference, problems: &mut Vec<Problem>) {
    let body = linked.body;
    let first_unknown = body
        .locals
        .iter()
        .find(|local| local.kind == LocalKind::Unknown);
    let (assumptions, goals) = match (&body.kind, first_unknown) {
        (ItemKind::Assert { assumptions, .. }, None) if assumptions.is_empty() => return,
        (ItemKind::Assert { assumptions, goals }, _) => (&assumptions[..], goals),
        (ItemKind::Unify { goals }, _) => (&[][..], goals),
        (_, None) => return,
        (_, Some(unknown)) => {
            let message = format!(
                "the unknown `{}` may stand only in a plain `assert` or in `unify`",
                unknown.name
            );
            return problems.push(Problem::new(Code::MisplacedUnknown, unknown.range, message));
        }
    };
    let holds = holds_unknown(body);
    for &assumption in assumptions {
        if !matches!(body[assumption].kind, Expr::Binary(Operator::Fresh, _, term) if holds[term.index()])
        {
            let message = "an assumption says that an atom is fresh for an unknown, as in `a # ?X`";
            problems.push(Problem::new(
                Code::MisplacedUnknown,
                body[assumption].range,
                message,
            ));
        } else {
            problems.extend(misplaced(linked, inference, &holds, assumption));
        }
    }
    let must_be_constraint =
        |goal: &ExprId| holds[goal.index()] || matches!(body.kind, ItemKind::Unify { .. });
    problems.extend(
        goals
            .iter()
            .filter(|goal| must_be_constraint(goal))
            .filter_map(|&goal| misplaced(linked, inference, &holds, goal)),
    );
}

/// The first thing above an unknown that may not be there.
fn misplaced(
    linked: Linked<'_>,
    inference: &Inference,
    holds: &[bool],
    goal: ExprId,
) -> Option<Problem> {
    let body = linked.body;
    let problem = |expr: ExprId, message: &str| {
        Some(Problem::new(
            Code::MisplacedUnknown,
            body[expr].range,
            message,
        ))
    };
    let mut terms = match body[goal].kind {
        Expr::Binary(Operator::Equal, left, right) => vec![right, left],
        Expr::Binary(Operator::Fresh, atom, _) if holds[atom.index()] => {
            return problem(atom, "no unknown may stand left of `#`");
        }
        Expr::Binary(Operator::Fresh, _, term) => vec![term],
        _ => {
            return problem(
                goal,
                "a goal of `unify`, or one with unknowns, is `s == t` or `a # t`",
            );
        }
    };
    while let Some(term) = terms.pop() {
        match body[term].kind {
            _ if !holds[term.index()] => continue,
            Expr::Name(_)
            | Expr::Construct(..)
            | Expr::Tuple(_)
            | Expr::List(_)
            | Expr::Ascribe(..) => {}
            Expr::Binary(Operator::Cons, ..) => {}
            Expr::Swap(a, b, _) if !holds[a.index()] && !holds[b.index()] => {}
            Expr::Abstraction(binder, _)
                if matches!(inference.root(Ref::Local(binder)), Ref::Global(_)) => {}
            Expr::Abstraction(binder, _) => {
                let message = format!(
                    "`{}` is above an unknown, so it must be a declared atom",
                    body[binder].name
                );
                return Some(
                    Problem::new(Code::MisplacedUnknown, body[binder].range, message)
                        .cure(Cure::DeclareBinder(binder)),
                );
            }
            _ => {
                return problem(
                    term,
                    "only constructors, tuples, lists, and swaps and abstractions of declared atoms may be above an unknown",
                );
            }
        }
        terms.extend(body[term].kind.parts().into_iter().rev());
    }
    None
}

//! One step of β or η in a λ-term.

use syntax::TextSize;

use super::Change;
use super::inline::substituted;
use super::site::Site;
use crate::body::{Expr, ExprId, Ref};

/// `(\x. body) argument` to `body[x := argument]`
pub(super) fn beta(site: &Site<'_>) -> Option<Change> {
    let (redex, binder, body, argument) =
        site.selected()
            .find_map(|expr| match site.body[expr].kind {
                Expr::Apply(function, argument)
                    if let Expr::Lambda(binder, body) = site.body[function].kind =>
                {
                    Some((expr, binder, body, argument))
                }
                _ => None,
            })?;
    let edit = site.rewrite(redex, &substituted(site, body, binder, argument)?)?;
    Some((
        format!("Contract the β-redex on `{}`", site.body[binder].name),
        vec![edit],
    ))
}

/// `\x. function x` to `function`, where `x` is fresh for `function`.
pub(super) fn eta(site: &Site<'_>) -> Option<Change> {
    const NEAREST: usize = 16;
    let body = site.body;
    let around = body.exprs_around(site.selection).take(NEAREST);
    let (lambda, binder, function) = around
        .flat_map(|expr| [Some(expr), inner_lambda(site, expr)])
        .flatten()
        .find_map(|expr| {
            let Expr::Lambda(binder, inner) = body[expr].kind else {
                return None;
            };
            let Expr::Apply(function, argument) = body[inner].kind else {
                return None;
            };
            let is_fresh = || {
                body.occurrences_in(body[function].range)
                    .iter()
                    .all(|it| it.target != Ref::Local(binder))
            };
            (body[argument].kind == Expr::Name(Ref::Local(binder)) && is_fresh())
                .then_some((expr, binder, function))
        })?;
    let mut edit = site.rewrite(lambda, &site.fragment(function, Vec::new()))?;
    if body[lambda].range.start() == body[binder].range.start() {
        // The last of several binders goes, and the dot stays.
        let before = site.text[..body[binder].range.start().into()].trim_end_matches(' ');
        edit = site.edit(
            body[lambda].range.cover_offset(TextSize::of(before)),
            format!(". {}", edit.text.trim_start()),
        );
    }
    Some((format!("η-reduce `{}`", body[binder].name), vec![edit]))
}

fn inner_lambda(site: &Site<'_>, expr: ExprId) -> Option<ExprId> {
    if let Expr::Lambda(_, inner) = site.body[expr].kind {
        Some(inner)
    } else {
        None
    }
}

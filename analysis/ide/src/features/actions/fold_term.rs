//! Replace a term by a definition that is α-equivalent to it.

use super::Change;
use super::site::{Fragment, Site};
use crate::body::{Expr, ExprId};

pub(super) fn fold_term(site: &Site<'_>) -> Option<Change> {
    const NEAREST: usize = 4;
    let is_term = |&expr: &ExprId| match &site.body[expr].kind {
        Expr::Construct(_, fields) => !fields.is_empty(),
        kind => matches!(
            kind,
            Expr::Abstraction(..) | Expr::Lambda(..) | Expr::Apply(..)
        ),
    };
    site.selected()
        .filter(is_term)
        .take(NEAREST)
        .find_map(|expr| {
            let matches = site.snapshot.equivalent_definitions(
                site.linked.item,
                site.body[expr].range.start(),
                &[expr],
            );
            let has_sort = |item| {
                !site.is_nom()
                    || site.snapshot.signature(item).sort == *site.inference.of_expr(expr)
            };
            let usable = matches.into_iter().find(|it| {
                it.item
                    .is_none_or(|item| has_sort(item) && !site.is_needed_by(item))
            })?;
            let edit = site.rewrite(expr, &Fragment::closed(usable.name.as_str()))?;
            Some((
                format!("Replace with the α-equivalent `{}`", usable.name),
                vec![edit],
            ))
        })
}

//! Replaces a term by a definition that is α-equivalent to it.

use hir::body::{Expr, ExprId};
use syntax::print::Fragment;

use super::Change;
use super::site::Site;
use crate::common::equivalents::{Equivalent, equivalent_definitions};

/// How many of the terms around the cursor are tried.
const NEAREST: usize = 4;

pub(super) fn fold_term(site: &Site<'_>) -> Option<Change> {
    let terms = site
        .selected()
        .filter(|&expr| is_compound(&site.body[expr].kind));
    terms.take(NEAREST).find_map(|expr| fold(site, expr))
}

fn is_compound(expr: &Expr) -> bool {
    if let Expr::Construct { fields, .. } = expr {
        return !fields.is_empty();
    }
    !expr.binders().is_empty() || matches!(expr, Expr::Apply { .. })
}

fn fold(site: &Site<'_>, expr: ExprId) -> Option<Change> {
    let offset = site.body[expr].range.start();
    let equivalents = equivalent_definitions(site.sema, site.item(), offset, &[expr]);
    let name = &equivalents
        .iter()
        .find(|it| can_stand_for(site, it, expr))?
        .name;

    let edit = site.rewrite(expr, &Fragment::primary(name.as_str()))?;
    Some(Change::new(
        format!("Replace with the α-equivalent `{name}`"),
        vec![edit],
    ))
}

/// Whether it has the sort of `expr`, and would make no cycle.
fn can_stand_for(site: &Site<'_>, equivalent: &Equivalent, expr: ExprId) -> bool {
    let Some(item) = equivalent.item else {
        return true;
    };
    let has_sort =
        !site.is_nom() || site.sema.signature(item).sort == *site.inference.of_expr(expr);
    has_sort && !site.is_needed_by(item)
}

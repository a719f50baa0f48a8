//! The fix for a `supp` that lists the wrong atoms: state its sort.

use hir::body::ExprId;
use hir::sorts::Sort;
use syntax::print::Fragment;

use super::Change;
use super::site::Site;

pub(super) fn ascribe(site: &Site<'_>, expr: ExprId, sort: &Sort) -> Option<Change> {
    let sort = site.write_sort(sort)?;
    let edit = site.replace(expr, &Fragment::ascription(&site.fragment(expr), &sort));
    Some(Change::new(format!("State the sort `{sort}`"), vec![edit]))
}

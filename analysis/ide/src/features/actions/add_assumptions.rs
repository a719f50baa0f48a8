//! The fix for `needs-freshness`.

use syntax::ast::{AssertItem, AstNode};

use super::Change;
use super::site::Site;

pub(super) fn add_assumptions(site: &Site<'_>, missing: &str) -> Option<Change> {
    let tree = site.sema.tree(site.item());
    let assertion = AssertItem::cast(tree.root())?;

    let edit = match assertion.assumptions() {
        Some(assumptions) => match assumptions.facts().last() {
            Some(last) => site.insert(last.range().end(), format!(", {missing}")),
            None => site.insert(assumptions.range().start(), format!("{missing} ")),
        },
        None => site.insert(assertion.keyword()?.range.end(), format!(" {missing} |-")),
    };
    Some(Change::new(format!("Assume `{missing}`"), vec![edit]))
}

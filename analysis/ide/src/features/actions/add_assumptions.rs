//! The fix for `needs-freshness`.

use syntax::{NodeKind, TokenKind};

use super::Change;
use super::site::Site;

pub(super) fn add_assumptions(site: &Site<'_>, missing: &str) -> Option<Change> {
    let tree = site.snapshot.tree(site.linked.item);
    let edit = match tree.root().node(NodeKind::Assumptions) {
        Some(assumptions) => match assumptions.nodes().last() {
            Some(last) => site.insert(last.range().end(), format!(", {missing}")),
            None => site.insert(assumptions.range().start(), format!("{missing} ")),
        },
        None => site.insert(
            tree.root().token(TokenKind::AssertKw)?.range.end(),
            format!(" {missing} |-"),
        ),
    };
    Some((format!("Assume `{missing}`"), vec![edit]))
}

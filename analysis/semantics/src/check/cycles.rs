//! Constants and aliases that depend on themselves.

use hir::Linked;

use crate::problem::{Code, Problem};

/// How many other members of a cycle are pointed out.
const MOST_RELATED: usize = 8;

/// A cycle is one mistake, so only its first member that is no function reports it.
pub(super) fn check(linked: Linked<'_>, problems: &mut Vec<Problem>) {
    if !is_cyclic(linked) {
        return;
    }
    let Linked { db, item, .. } = linked;
    let members = item.group(db);
    let first = members.iter().find(|it| !it.body(db).is_function());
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

/// Only functions may be recursive.
pub(super) fn is_cyclic(linked: Linked<'_>) -> bool {
    linked.item.cycle(linked.db).is_some() && !linked.body.is_function()
}

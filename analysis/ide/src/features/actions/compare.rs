//! The fix for `hidden-name`, and for a variable that is twice in a pattern: a guard.

use hir::body::{LocalId, Ref};
use syntax::print::Fragment;
use syntax::{Level, Operator, TextRange};

use super::Change;
use super::site::Site;
use crate::common::fresh_names::FreshNames;

/// Gives `variable` another name, and compares it with what its own name meant before.
pub(super) fn compare(site: &Site<'_>, variable: LocalId) -> Option<Change> {
    let body = site.body;
    let (_, arm) = body.arm_binding(variable)?;
    let old = &body[variable].name;
    let new = FreshNames::new(site.sema, site.item()).for_local(&body[variable]);
    let test = Fragment::binary(
        Operator::Equal,
        &Fragment::primary(new.as_str()),
        &Fragment::primary(old.as_str()),
    );

    let mut edits = Vec::new();
    for occurrence in body.occurrences_in(body[arm.pattern].range) {
        if occurrence.target == Ref::Local(variable) {
            edits.push(site.edit(occurrence.range, new.clone()));
        }
    }
    edits.push(match arm.guard {
        Some(guard) => {
            let rest = site.fragment(guard).at(Level::And);
            site.edit(body[guard].range, format!("{test} and {rest}"))
        }
        // The scope starts after the pattern's brackets.
        None => site.edit(
            TextRange::empty(body.scope_of(variable).start()),
            format!(" if {test}"),
        ),
    });
    Some(Change::new(format!("Compare in a guard: `{test}`"), edits))
}

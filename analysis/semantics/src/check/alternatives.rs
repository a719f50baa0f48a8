//! Whether all the alternatives of a pattern `p | q` bind the same names, in the same way.

use std::collections::BTreeSet;

use hir::Linked;
use hir::body::{Body, LocalId, Pattern, PatternId};
use syntax::{TextRange, deep};

use crate::problem::{Code, Problem};

pub(super) fn check(linked: Linked<'_>, problems: &mut Vec<Problem>) {
    let body = linked.body;
    if !body.has_alternatives() {
        return;
    }

    for expr in body.exprs.values() {
        for arm in expr.kind.own_arms() {
            if let Err(problem) = bound_by(body, arm.pattern) {
                problems.push(*problem);
            }
        }
    }
}

/// The named locals that `pattern` binds, or the first thing wrong with them.
fn bound_by(body: &Body, pattern: PatternId) -> Result<BTreeSet<LocalId>, Box<Problem>> {
    let kind = &body[pattern].kind;
    let mut children = Vec::new();
    for child in kind.children() {
        children.push((child, deep(|| bound_by(body, child))?));
    }

    let mut all = BTreeSet::new();
    for &local in kind.locals() {
        let is_variable = matches!(kind, Pattern::Bind(_) | Pattern::As { .. });
        if is_variable == body[local].is_new() {
            let name = &body[local].name;
            let message = format!(
                "`{name}` is a new atom in one alternative and not in another: write an arm for each"
            );
            return Err(mismatch(body[pattern].range, message));
        }
        if body[local].name != "_" {
            all.insert(local);
        }
    }
    for (_, locals) in &children {
        all.extend(locals);
    }

    if let Pattern::Or { .. } = kind {
        for (child, locals) in &children {
            if let Some(&lacking) = all.difference(locals).next() {
                let name = &body[lacking].name;
                let mut message =
                    format!("this alternative does not bind `{name}`, but another does");
                if let Pattern::Abstraction { .. } = body[children[0].0].kind {
                    message.push_str("; for alternatives under a binder, write `x. (p | q)`");
                }
                return Err(mismatch(body[*child].range, message));
            }
        }
    }
    Ok(all)
}

fn mismatch(range: TextRange, message: String) -> Box<Problem> {
    Box::new(Problem::new(Code::SortMismatch, range, message))
}

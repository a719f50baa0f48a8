//! Variables of patterns that were meant as comparisons: `Var(a) -> true` matches every `Var`.

use hir::body::{LocalId, LocalKind, Ref};
use hir::sorts::signature;
use hir::{DeclKind, Item, Linked};
use rustc_hash::{FxHashMap, FxHashSet};
use syntax::TextRange;

use crate::problem::{Code, Fix, Problem};

pub(super) fn check(linked: Linked<'_>, problems: &mut Vec<Problem>) {
    let body = linked.body;
    if body.patterns.is_empty() {
        return;
    }

    let uses = body.occurrences.iter().filter(|it| !it.is_declaration);
    let mut used: FxHashSet<Ref> = uses.map(|it| it.target).collect();
    used.extend(body.locals.values().filter_map(|local| local.outer()));
    let mentions = linked.outline.mentions.iter();
    let globals: FxHashMap<_, _> = mentions
        .map(|(id, it)| (&it.key, Ref::Global(id)))
        .collect();

    for (id, local) in body.locals.iter() {
        let LocalKind::Variable {
            source,
            is_let: false,
        } = local.kind
        else {
            continue;
        };
        if used.contains(&Ref::Local(id)) || local.name.starts_with('_') {
            continue;
        }

        let global = || globals.get(&local.key()).copied();
        let matched = body.occurrences_in(body[source].range);
        if let Some(hidden) = local.hides.map(Ref::Local).or_else(global)
            && let Some((item, range)) = place_if_comparable(linked, hidden, id)
            && !matched.iter().any(|it| it.target == hidden)
        {
            let name = &local.name;
            let message = format!(
                "this `{name}` is a new variable, which matches anything: \
                 to compare with the `{name}` outside, use a guard"
            );
            let problem = Problem::new(Code::HiddenName, local.range, message);
            let problem = problem.with_related(item, range, format!("it hides this `{name}`"));
            problems.push(problem.with_fix(Fix::Compare(id)));
        }
    }
}

/// Where `hidden` is declared, if it is an atom or a variable of the same sort as `variable`.
fn place_if_comparable(
    linked: Linked<'_>,
    hidden: Ref,
    variable: LocalId,
) -> Option<(Item, TextRange)> {
    let inference = linked.inference();
    let sort = inference.of_local(variable);
    if let Ref::Local(local) = hidden {
        if inference.of_local(local) != sort {
            return None;
        }
        return Some((linked.item, linked.body[local].range));
    }

    let decl = linked.decl(hidden)?;
    if decl.kind != DeclKind::Atom || signature(linked.db, decl.item).sort != *sort {
        return None;
    }
    Some((decl.item, decl.range(linked.db)))
}

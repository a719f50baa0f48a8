//! Unused names that were meant as the one that they hide: `Var(a) -> true` matches every `Var`, and
//! `[xs]. t` binds none of the atoms of `xs`.

use hir::body::{Expr, LocalId, LocalKind, Ref};
use hir::sorts::{Head, signature};
use hir::{DeclKind, Item, Linked};
use rustc_hash::{FxHashMap, FxHashSet};
use syntax::TextRange;

use crate::problem::{Code, Fix, Problem};

pub(super) fn check(linked: Linked<'_>, problems: &mut Vec<Problem>) {
    let body = linked.body;
    let mut listed_binders = Vec::new();
    for expr in body.exprs.values() {
        if let Expr::ListAbstraction { binders, .. } = &expr.kind {
            listed_binders.extend(binders);
        }
    }
    if body.patterns.is_empty() && listed_binders.is_empty() {
        return;
    }

    let uses = body.occurrences.iter().filter(|it| !it.is_declaration);
    let mut used: FxHashSet<Ref> = uses.map(|it| it.target).collect();
    used.extend(body.locals.values().filter_map(|local| local.outer()));
    listed_binders.retain(|&binder| !used.contains(&Ref::Local(binder)));
    problems.extend(
        listed_binders
            .iter()
            .filter_map(|&it| hidden_list(linked, it)),
    );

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

/// The warning for an unused binder of `[x, y]. t`, if it hides a variable that is a list of atoms.
fn hidden_list(linked: Linked<'_>, binder: LocalId) -> Option<Problem> {
    let binder = &linked.body[binder];
    let hidden = binder.outer()?.local()?;
    let sort = linked.inference().of_local(hidden);
    if *sort.head() != Head::List || sort.atom_sort_of_one_or_list().is_none() {
        return None;
    }

    let name = &binder.name;
    let message =
        format!("this `{name}` is one new atom: to bind the list `{name}`, write `({name}). ..`");
    let problem = Problem::new(Code::HiddenName, binder.range, message);
    let range = linked.body[hidden].range;
    Some(problem.with_related(linked.item, range, format!("it hides this `{name}`")))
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

//! What can be wrong with a rule alone: its place, its label, and its variables.

use hir::body::{LocalId, LocalKind, Ref};
use hir::sorts::signature;
use hir::{Db, Decl, DeclKind, Item, Linked, Namespace};
use rustc_hash::FxHashMap;
use syntax::Correction;

use crate::problem::{Code, Problem};

/// A rule is in the file of its relation, whose other rules have other labels.
pub(super) fn check_place(linked: Linked<'_>, problems: &mut Vec<Problem>) {
    let Linked {
        db, item, outline, ..
    } = linked;
    let Some(relation) = item.concluded_relation(db) else {
        return;
    };
    let name = relation.outline(db).name();
    let declared = relation.outline(db).name_range();

    if outline.name().starts_with(&format!("{name}(")) {
        let message = "this is read as the label: put one before it, as in `rule beta`";
        problems.push(Problem::new(Code::Syntax, outline.name_range(), message));
    }

    match first_with_labels(db, relation).get(&item) {
        None => {
            let conclusion = linked.body.as_rule().and_then(|rule| rule.conclusion);
            let range = conclusion.map_or(outline.range, |it| linked.body[it].range);
            let message =
                format!("`{name}` is declared in another file, and its rules must be there too");
            let problem = Problem::new(Code::UnknownName, range, message);
            problems.push(problem.with_related(relation, declared, "declared here"));
        }
        Some(&first) if first != item => {
            let message = format!("`{name}` has two rules called `{}`", outline.name());
            let problem = Problem::new(Code::Duplicate, outline.name_range(), message);
            problems.push(problem.with_related(
                first,
                first.outline(db).name_range(),
                "the first is here",
            ));
        }
        Some(_) => {}
    }
}

/// For each rule of `relation`, the first one with its label.
#[salsa::tracked]
fn first_with_labels(db: &dyn Db, relation: Item) -> FxHashMap<Item, Item> {
    let mut by_label = FxHashMap::default();
    let mut firsts = FxHashMap::default();
    for &rule in relation.rules(db) {
        firsts.insert(
            rule,
            *by_label.entry(rule.outline(db).name()).or_insert(rule),
        );
    }
    firsts
}

pub(super) fn check_variables(linked: Linked<'_>, problems: &mut Vec<Problem>) {
    let body = linked.body;
    if body.as_rule().is_none() {
        return;
    }

    let values = linked
        .outline
        .mentions
        .iter()
        .filter(|(_, it)| it.key.namespace == Namespace::Value);
    let declared = values.filter_map(|(id, it)| Some((&it.key.name, linked.link(id).decl()?)));
    let declared: FxHashMap<_, Decl> = declared.collect();
    for (id, local) in body.locals.iter() {
        if local.kind == LocalKind::RuleVariable
            && let Some(&decl) = declared.get(&local.name)
        {
            problems.extend(hidden_constant(linked, id, decl));
        }
    }

    problems.extend(
        body.rule_names()
            .into_iter()
            .filter_map(|name| escaping_name(linked, name)),
    );
    problems.extend(mistyped_variable(linked));
}

/// `step(M, M1) --- step(App(M, N), App(M', N))`: a premise gives a value that nothing uses, and
/// the conclusion has one that nothing gives.
fn mistyped_variable(linked: Linked<'_>) -> Option<Problem> {
    let body = linked.body;
    let conclusion = body[body.as_rule()?.conclusion?].range;
    let mut counts: FxHashMap<Ref, usize> = FxHashMap::default();
    for occurrence in &body.occurrences {
        *counts.entry(occurrence.target).or_default() += 1;
    }

    let stem_and_sort = |id: LocalId| {
        let first_letter = body[id].name.chars().next();
        (first_letter, linked.inference().of_local(id))
    };
    let lone = body.local_ids().filter(|&id| {
        body[id].kind == LocalKind::RuleVariable
            && !body[id].name.starts_with('_')
            && counts.get(&Ref::Local(id)) == Some(&1)
    });
    let (concluded, given): (Vec<LocalId>, Vec<LocalId>) =
        lone.partition(|&id| conclusion.contains_range(body[id].range));
    let concluded: FxHashMap<_, LocalId> = concluded
        .into_iter()
        .map(|id| (stem_and_sort(id), id))
        .collect();

    given.into_iter().find_map(|id| {
        let meant = &body[*concluded.get(&stem_and_sort(id))?].name;
        let local = &body[id];
        let message = format!(
            "the variable `{}` occurs only here, and `{meant}` only in the conclusion",
            local.name
        );
        let correction = Correction::write(local.range, meant.as_str());
        Some(Problem::new(Code::Unused, local.range, message).with_corrections(vec![correction]))
    })
}

fn hidden_constant(linked: Linked<'_>, variable: LocalId, decl: Decl) -> Option<Problem> {
    // The rule does not depend on the constant, which may well depend on it.
    let is_in_cycle = decl.item.cycle(linked.db).is_some();
    if decl.kind != DeclKind::Constant || is_in_cycle {
        return None;
    }
    let constant = signature(linked.db, decl.item);
    let sort = linked.inference().of_local(variable);
    let is_generic = constant.generics > 0 && constant.sort.head() == sort.head();
    if constant.sort != *sort && !is_generic {
        return None;
    }

    let local = &linked.body[variable];
    let name = &local.name;
    let call_at = |range| match linked.body.quotation_around(range) {
        Some(_) => format!("$({name}())"),
        None => format!("{name}()"),
    };
    let call = call_at(local.range);
    let message = format!(
        "this `{name}` is a variable of the rule, which matches anything: \
         for the constant, write `{call}`"
    );
    let places = linked
        .body
        .occurrences
        .iter()
        .filter(|it| it.target == Ref::Local(variable));
    let correction = Correction {
        title: format!("Write `{call}`"),
        edits: places.map(|it| (it.range, call_at(it.range))).collect(),
    };
    let is_name = linked.body.rule_names().contains(&variable);
    let problem = Problem::new(Code::HiddenName, local.range, message).with_related(
        decl.item,
        decl.range(linked.db),
        format!("it hides this `{name}`"),
    );
    (!is_name).then(|| problem.with_corrections(vec![correction]))
}

fn escaping_name(linked: Linked<'_>, name: LocalId) -> Option<Problem> {
    let body = linked.body;
    let mut parts = body.parts_outside(name).into_iter();
    let free = parts.find(|&part| body.rule_variable_at(part) == Some(name))?;
    let name = &body[name].name;
    let message = format!(
        "`{name}` escapes: the rule uses it as a binder, so it is fresh for the conclusion, and \
         the rule can never apply. For an atom that outlives the rule, write `f @ {name}`"
    );
    Some(Problem::new(Code::Escape, body[free].range, message))
}

//! Extract the selection as a definition. The locals that it uses become parameters.

use smol_str::SmolStr;
use syntax::{NodeKind, TextRange, TextSize};

use super::Change;
use super::site::{Form, Fragment, Site};
use super::transplant::free_names;
use crate::TextEdit;
use crate::body::{Expr, ExprId, Key, LocalId, LocalKind, Namespace, Ref};
use crate::equivalents::Denotations;
use crate::features::describe::listed;
use crate::features::rename::FreshNames;
use crate::run::runs_cleanly;

pub(super) fn extract(site: &Site<'_>) -> Option<Change> {
    let (body, expr) = (site.body, selected_expr(site)?);
    let range = body[expr].range;
    let free = free_names(site, range);
    let values = free
        .iter()
        .filter(|(key, _)| key.namespace == Namespace::Value);
    let mut locals: Vec<LocalId> = values.filter_map(|(_, name)| name.local()).collect();
    locals.sort();
    let uses_own_group = free
        .values()
        .filter_map(|&name| site.linked.decl(name))
        .any(|decl| decl.is_definition() && site.is_needed_by(decl.item));
    let has_unknown = body.occurrences_in(range).iter().any(|it| {
        it.target
            .local()
            .is_some_and(|it| body[it].kind == LocalKind::Unknown)
    });
    if has_unknown || (uses_own_group && (locals.is_empty() || !site.is_nom())) {
        return None;
    }
    let name = unused_name(site);
    let (text, names) = (
        site.fragment(expr, Vec::new()).text,
        locals.iter().map(|&local| body[local].name.to_string()),
    );
    if !site.is_nom() {
        let arguments: String = names.map(|name| format!(" {name}")).collect();
        let binders = if locals.is_empty() {
            String::new()
        } else {
            format!("\\{}. ", arguments.trim_start())
        };
        let value = if text.contains(['\n', '\r']) {
            format!("{binders}({text})")
        } else {
            format!("{binders}{text}")
        };
        let call = Fragment {
            text: format!("{name}{arguments}"),
            form: if locals.is_empty() {
                Form::Closed
            } else {
                Form::Application
            },
        };
        return Some((
            format!("Extract as `{name}`"),
            vec![
                insert_binding(site, &format!("{name} = {value}"))?,
                site.replace(expr, &call),
            ],
        ));
    }
    if changes_a_binder(site, range, &locals)
        || (locals.is_empty() && !makes_a_sound_constant(site, expr))
    {
        return None;
    }
    let parameter = |&local: &LocalId| {
        Some(format!(
            "{}: {}",
            body[local].name,
            site.write_sort(site.inference.of_local(local))?
        ))
    };
    let parameters: Vec<String> = locals.iter().map(parameter).collect::<Option<_>>()?;
    let sort = site.inference.of_expr(expr);
    let annotation = if locals.is_empty() && !sort.names_atom_sort() {
        String::new()
    } else {
        format!(": {}", site.write_sort(sort)?)
    };
    let rest = format!("{}{annotation} = {text}", listed("(", parameters, ")"));
    let generics = body
        .sort_parameters()
        .iter()
        .map(|parameter| parameter.name.to_string());
    let is_needed = |name: &String| {
        syntax::lex(body.language, &rest)
            .any(|it| syntax::normalize(&rest[it.start..it.end]) == *name)
    };
    let definition = format!(
        "def {name}{}{rest}",
        listed("<", generics.filter(is_needed), ">")
    );
    let call = Fragment::closed(format!("{name}{}", listed("(", names, ")")));
    Some((
        format!("Extract as `{name}`"),
        vec![site.insert_item(&definition), site.replace(expr, &call)],
    ))
}

/// A constant is always run, even if it comes from a branch that never was.
fn makes_a_sound_constant(site: &Site<'_>, expr: ExprId) -> bool {
    let (body, range) = (site.body, site.body[expr].range);
    let is_inside = |local: LocalId| range.contains_range(body[local].range);
    let has_own_atom = |local: LocalId| {
        site.inference
            .root(Ref::Local(local))
            .local()
            .is_none_or(is_inside)
    };
    let runs_alone = || {
        body.local_ids()
            .filter(|&it| is_inside(it))
            .all(has_own_atom)
    };
    Denotations::new(site.linked).get(expr).is_some()
        || (runs_alone() && runs_cleanly(site.linked, expr))
}

/// The expression that the selection is, give or take white space and brackets.
fn selected_expr(site: &Site<'_>) -> Option<ExprId> {
    let selected = site
        .text
        .get(std::ops::Range::<usize>::from(site.selection))?;
    let is_padding = |c: char| c.is_whitespace() || c == '(' || c == ')';
    let start = site.selection.end() - TextSize::of(selected.trim_start_matches(is_padding));
    let core = TextRange::at(start, TextSize::of(selected.trim_matches(is_padding)));
    let expr = site
        .body
        .exprs_around(core)
        .next()
        .filter(|_| !core.is_empty())?;
    let is_all = site.text[site.body[expr].range]
        .trim_matches(is_padding)
        .len()
        == usize::from(core.len());
    let is_worth_it = !matches!(site.body[expr].kind, Expr::Name(_)) && site.stands_alone(expr);
    (is_all && is_worth_it).then_some(expr)
}

/// Whether an untied binder in `range` would find another meaning for its name in the new definition.
fn changes_a_binder(site: &Site<'_>, range: TextRange, parameters: &[LocalId]) -> bool {
    let mut inside = site
        .body
        .local_ids()
        .filter(|&it| range.contains_range(site.body[it].range) && !site.ties.is_tied(it));
    inside.any(|binder| match site.body[binder].outer() {
        Some(Ref::Local(outer)) if !range.contains_range(site.body[outer].range) => {
            let leans = site.inference.of_local(binder).names_atom_sort();
            let is_declared = site
                .snapshot
                .atom_called(site.linked.item, &site.body[binder].name)
                .is_some();
            if parameters.contains(&outer) {
                site.body[outer].outer().is_some()
            } else {
                leans || is_declared
            }
        }
        _ => false,
    })
}

/// A name that no file which would see it mentions.
fn unused_name(site: &Site<'_>) -> SmolStr {
    let (workspace, base) = (&site.snapshot.workspace, SmolStr::new("extracted"));
    let mut fresh = FreshNames::new(site.snapshot, site.linked.item);
    let is_mentioned = |name: &SmolStr| {
        let mut files = workspace.files_seeing(workspace.places[&site.linked.item].file);
        files.any(|file| {
            workspace
                .file(file)
                .mentioned
                .contains_key(&Key::value(name.clone()))
        })
    };
    let mut name = if fresh.is_fresh(Namespace::Value, &base) {
        base.clone()
    } else {
        fresh.numbered(Namespace::Value, &base)
    };
    while is_mentioned(&name) {
        name = fresh.numbered(Namespace::Value, &base);
    }
    name
}

/// Puts `name = term` where this `.lam` item can see it, and it can see what the item does.
fn insert_binding(site: &Site<'_>, binding: &str) -> Option<TextEdit> {
    let tree = site.snapshot.tree(site.linked.item);
    let first = tree.root().nodes().next()?.range().start();
    let source = site
        .snapshot
        .source(site.snapshot.workspace.places[&site.linked.item].file);
    let before = &source.text()[source
        .line(source.line_of(site.start + first))
        .start()
        .into()..(site.start + first).into()];
    Some(match tree.root().kind() {
        NodeKind::LetBodyItem if before.is_empty() => return None,
        NodeKind::LetBodyItem => site.insert(first, format!("let {binding} in ")),
        NodeKind::DefinitionItem | NodeKind::TermItem if before.is_empty() => {
            site.insert_item(binding)
        }
        _ if before.trim().is_empty() => {
            site.insert(first, format!("{binding};{}{before}", site.newline()))
        }
        _ => site.insert(first, format!("{binding}; ")),
    })
}

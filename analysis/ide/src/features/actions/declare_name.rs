//! Fixes for a name that means nothing: import it, declare it as an atom, or correct its spelling.

use hir::body::{Expr, ExprId, LocalId, Ref};
use hir::sorts::Sort;
use hir::{Builtin, FileId, Key};
use syntax::{Language, TextRange, TextSize, is_capital_variable};

use super::site::Site;
use super::{Change, ImportPath};
use crate::edit::TextEdit;
use crate::features::imports::{Import, imports};

const MOST_IMPORTS_OFFERED: usize = 8;
const MOST_SPELLINGS_OFFERED: usize = 3;
const MOST_USES_RESPELT: usize = 64;

/// Comparing names takes quadratic time, so longer names get no other spelling.
const LONGEST_NAME_RESPELT: usize = 100;
const MOST_BYTES_APART: usize = 8;

pub(super) fn resolve(
    site: &Site<'_>,
    range: TextRange,
    import_path: ImportPath<'_>,
) -> Vec<Change> {
    let Some(occurrence) = site.body.occurrence_at(range.start()) else {
        return Vec::new();
    };
    let name = occurrence.target;
    let key = site.linked.key_of(name);

    let mut changes = Vec::new();
    if site.is_nom() {
        for path in paths_that_declare(site, &key, import_path) {
            changes.push(add_import(site, &path));
        }
        let is_use = |&expr: &ExprId| site.body[expr].kind == Expr::Name(name);
        if let Some(expr) = site.body.expr_ids().find(is_use) {
            changes.extend(declare_atom(site, &key.name, site.inference.of_expr(expr)));
        }
    }
    for spelling in similar_names(site, &key, range.start()) {
        changes.push(respell(site, name, spelling, range.start()));
    }
    changes
}

pub(super) fn declare_binder(site: &Site<'_>, binder: LocalId) -> Option<Change> {
    let local = &site.body[binder];
    if site.is_declared(&local.key()) || is_capital_variable(&local.name) {
        return None;
    }
    declare_atom(site, &local.name, site.inference.of_local(binder))
}

fn declare_atom(site: &Site<'_>, name: &str, sort: &Sort) -> Option<Change> {
    let edit = site.insert_item(&site.declare_atom(name, sort)?);
    Some(Change::new(
        format!("Declare the atom `{name}`"),
        vec![edit],
    ))
}

fn paths_that_declare(site: &Site<'_>, key: &Key, import_path: ImportPath<'_>) -> Vec<String> {
    let workspace = site.sema.workspace();
    // An import of one of these would make a cycle.
    let dependents = workspace.dependents(site.file());
    let is_candidate = |id: &FileId| {
        let file = workspace.file(*id);
        file.language() == Language::Nom && file.declares(key) && !dependents.contains(id)
    };

    let candidates = workspace.file_ids().filter(is_candidate);
    let mut paths: Vec<String> = candidates.filter_map(import_path).collect();
    paths.sort();
    paths.truncate(MOST_IMPORTS_OFFERED);
    paths
}

fn add_import(site: &Site<'_>, path: &str) -> Change {
    let line = format!("import {}", Import::literal(path));
    let edit = match imports(site.sema, site.file()).last() {
        Some(last) => TextEdit::new(
            TextRange::empty(last.range.end()),
            format!("{}{line}", site.newline()),
        ),
        None => {
            let first = site.sema.file(site.file()).entries()[0].item;
            Site::new(site.sema, first).insert_item(&line)
        }
    };
    Change::new(format!("Import `{path}`"), vec![edit])
}

/// The few names in scope that are nearest to `key`, with about one slip in three letters at most.
fn similar_names<'a>(site: &Site<'a>, key: &Key, offset: TextSize) -> Vec<&'a str> {
    let length = key.name.chars().count();
    if length > LONGEST_NAME_RESPELT {
        return Vec::new();
    }

    let lowercase = key.name.to_lowercase();
    let mut near = Vec::new();
    for name in names_in_scope(site, key, offset) {
        if name.len().abs_diff(key.name.len()) > MOST_BYTES_APART {
            continue;
        }
        let distance = strsim::osa_distance(&lowercase, &name.to_lowercase());
        if distance <= (length + 1) / 3 {
            near.push((distance, name));
        }
    }

    near.sort_unstable();
    near.dedup();
    near.truncate(MOST_SPELLINGS_OFFERED);
    near.into_iter().map(|(_, name)| name).collect()
}

/// All that are in the namespace of `key`.
fn names_in_scope<'a>(site: &Site<'a>, key: &Key, offset: TextSize) -> Vec<&'a str> {
    let mut names = Vec::new();
    for (_, local) in site.body.locals_in_scope(offset) {
        if local.namespace() == key.namespace {
            names.push(local.name.as_str());
        }
    }
    for (declared, _) in site.sema.workspace().visible(site.item()) {
        if declared.namespace == key.namespace {
            names.push(declared.name.as_str());
        }
    }
    for builtin in Builtin::ALL {
        if site.is_nom() && builtin.namespace() == key.namespace {
            names.push(builtin.name());
        }
    }
    names
}

/// Changes the uses of `name` where `spelling` means what it does at `offset`.
fn respell(site: &Site<'_>, name: Ref, spelling: &str, offset: TextSize) -> Change {
    let key = Key::new(site.linked.key_of(name).namespace, spelling);
    let meant = site.body.local_at(&key, offset);

    let mut edits = Vec::new();
    let uses = site.body.occurrences.iter().filter(|it| it.target == name);
    for occurrence in uses.take(MOST_USES_RESPELT) {
        if site.body.local_at(&key, occurrence.range.start()) == meant {
            edits.push(site.edit(occurrence.range, spelling));
        }
    }
    Change::new(format!("Change to `{spelling}`"), edits)
}

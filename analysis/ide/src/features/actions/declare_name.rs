//! Fixes for a name that means nothing: correct its spelling, import it, or declare it as an atom.

use syntax::{TextRange, TextSize};

use super::Change;
use super::site::Site;
use crate::body::{Expr, Key, LocalId, Ref};
use crate::db::Builtin;
use crate::sorts::{Head, Sort};
use crate::{FileId, Import, Language, TextEdit};

pub(super) fn resolve(
    site: &Site<'_>,
    range: TextRange,
    import_path: &dyn Fn(FileId) -> Option<String>,
) -> Vec<Change> {
    let Some(name) = site
        .body
        .occurrence_at(range.start())
        .map(|occurrence| occurrence.target)
    else {
        return Vec::new();
    };
    let key = site.body.key_of(name);
    let mut changes = if site.is_nom() {
        imports(site, &key, import_path)
    } else {
        Vec::new()
    };
    let as_value = site
        .body
        .expr_ids()
        .find(|&expr| site.is_nom() && site.body[expr].kind == Expr::Name(name));
    changes.extend(
        as_value.and_then(|expr| declare_atom(site, &key.name, site.inference.of_expr(expr))),
    );
    changes.extend(respellings(site, name, &key, range.start()));
    changes
}

pub(super) fn declare_binder(site: &Site<'_>, binder: LocalId) -> Option<Change> {
    let is_unknown = site
        .resolve(&site.body.key_of(Ref::Local(binder)))
        .decl()
        .is_none();
    declare_atom(
        site,
        &site.body[binder].name,
        site.inference.of_local(binder),
    )
    .filter(|_| is_unknown)
}

fn declare_atom(site: &Site<'_>, name: &str, sort: &Sort) -> Option<Change> {
    let declaration = match sort.head() {
        Head::Atom(Some(_)) => format!("atom {name}: {}", site.write_sort(sort)?),
        Head::Atom(None) | Head::Variable(_) | Head::Error => format!("atom {name}"),
        _ => return None,
    };
    Some((
        format!("Declare the atom `{name}`"),
        vec![site.insert_item(&declaration)],
    ))
}

fn imports(
    site: &Site<'_>,
    key: &Key,
    import_path: &dyn Fn(FileId) -> Option<String>,
) -> Vec<Change> {
    const MOST_OFFERED: usize = 8;
    let workspace = &site.snapshot.workspace;
    let own = workspace.places[&site.linked.item].file;
    // An import of one of these would make a cycle.
    let dependents = workspace.dependents(own);
    let declaring = workspace.file_ids().filter(|&file| {
        let other = workspace.file(file);
        other.language == Language::Nom
            && other.declared.contains_key(key)
            && !dependents.contains(&file)
    });
    let mut paths: Vec<String> = declaring.filter_map(import_path).collect();
    paths.sort();
    let add_import = |path: String| {
        let line = format!("import {}", Import::literal(&path));
        let edit = match site.snapshot.imports(own).last() {
            Some(last) => TextEdit {
                range: TextRange::empty(last.range.end()),
                text: format!("{}{line}", site.newline()).into(),
            },
            None => site
                .other(workspace.file(own).entries[0].item)?
                .insert_item(&line),
        };
        Some((format!("Import `{path}`"), vec![edit]))
    };
    paths
        .into_iter()
        .take(MOST_OFFERED)
        .filter_map(add_import)
        .collect()
}

fn respellings(site: &Site<'_>, name: Ref, key: &Key, offset: TextSize) -> Vec<Change> {
    const MOST_OFFERED: usize = 3;
    let locals = site
        .body
        .locals
        .iter()
        .filter(|it| it.namespace() == key.namespace && it.scope.contains_inclusive(offset));
    let declared = site
        .snapshot
        .workspace
        .visible(site.linked.item)
        .filter(|(other, _)| other.namespace == key.namespace);
    let builtins = Builtin::ALL
        .iter()
        .filter(|it| site.is_nom() && it.0 == key.namespace)
        .map(|it| it.1);
    let names = locals
        .map(|it| it.name.as_str())
        .chain(declared.map(|(other, _)| other.name.as_str()))
        .chain(builtins);
    let length = key.name.chars().count();
    let distance =
        |other: &str| strsim::osa_distance(&key.name.to_lowercase(), &other.to_lowercase());
    let similar = names.filter(|other| other.len().abs_diff(key.name.len()) <= 8 && length <= 100);
    let mut near: Vec<(usize, &str)> = similar
        .map(|other| (distance(other), other))
        .filter(|(it, _)| *it <= (length + 1) / 3)
        .collect();
    near.sort_unstable();
    near.dedup();
    let change_to = |(_, other): (usize, &str)| {
        let uses = site.body.occurrences.iter().filter(|it| it.target == name);
        let is_in_scope = |at: TextSize| {
            site.body.local_at(
                &Key {
                    name: other.into(),
                    ..key.clone()
                },
                at,
            )
        };
        let edits = uses
            .take(64)
            .filter(|it| is_in_scope(it.range.start()) == is_in_scope(offset))
            .map(|it| site.edit(it.range, other));
        (format!("Change to `{other}`"), edits.collect())
    };
    near.into_iter().take(MOST_OFFERED).map(change_to).collect()
}

//! The terms of the workspace that are α-equivalent to a definition: go to implementation, and the
//! code lens. The implementations of a relation are its rules.

use hir::body::{LocalId, Ref};
use hir::{DeclKind, FileId, FilePosition, FileRange, Item};
use kernel::{Value, View};
use semantics::{Semantics, term_hash};
use syntax::TextRange;

use crate::caches::{Caches, TermId};
use crate::common::cursor::{binder_at, occurrence_at};

pub(crate) fn implementations(
    sema: &Semantics,
    caches: &Caches,
    position: FilePosition,
) -> Vec<FileRange> {
    if let Some(rules) = rules_at(sema, position) {
        return rules;
    }
    let Some((own, value)) = term_at(sema, position) else {
        return Vec::new();
    };
    let mut candidates = candidates(sema, caches, &value, usize::MAX);
    candidates.retain(|&term| term != own);
    candidates.sort_by_key(|term| term.item.number());

    let mut places = Vec::new();
    for of_one_item in candidates.chunk_by(|one, next| one.item == next.item) {
        places.extend(equal_among(sema, of_one_item, &value));
    }
    places.sort_by_key(FileRange::sort_key);
    places
}

pub(crate) fn repeated_definitions(
    sema: &Semantics,
    caches: &Caches,
    file: FileId,
) -> Vec<TextRange> {
    let mut names = Vec::new();
    for entry in sema.file(file).entries() {
        if sema.body(entry.item).is_constant()
            && let Some(value) = sema.constant_value(entry.item)
            && !matches!(value.view(), View::Int(_) | View::Bool(_))
            && candidates(sema, caches, &value, 2).len() > 1
        {
            names.push(sema.outline(entry.item).name_range() + entry.start);
        }
    }
    names
}

fn rules_at(sema: &Semantics, position: FilePosition) -> Option<Vec<FileRange>> {
    let (item, occurrence) = occurrence_at(sema, position)?;
    let relation = sema.linked(item).decl(occurrence.target)?;
    let rules = relation.item.rules(sema.db()).iter();
    let labels = rules.map(|&rule| sema.locate(rule, sema.outline(rule).name_range()));
    (relation.kind == DeclKind::Relation).then(|| labels.collect())
}

/// The terms that hash like `value`, up to `most`. Only a comparison says which are equal.
fn candidates(sema: &Semantics, caches: &Caches, value: &Value, most: usize) -> Vec<TermId> {
    let stale = caches.terms().stale();
    for item in stale {
        let terms = sema.contained(|| sema.hashed_terms(item));
        caches.terms().record(item, terms.unwrap_or_default());
    }

    let hash = term_hash(value);
    caches.terms().with_hash(hash).take(most).collect()
}

/// The places of those `terms`, all of one item, that equal `value`.
fn equal_among(sema: &Semantics, terms: &[TermId], value: &Value) -> Vec<FileRange> {
    let mut denotations = None;
    let mut places = Vec::new();
    for &TermId { item, expr } in terms {
        if let Some(expr) = expr {
            let denotations = denotations.get_or_insert_with(|| sema.denotations(item));
            if denotations.get(expr) == Some(value) {
                places.push(sema.locate(item, sema.body(item)[expr].range));
            }
        } else if sema.constant_value(item).as_ref() == Some(value) {
            places.push(sema.locate(item, sema.outline(item).name_range()));
        }
    }
    places
}

fn term_at(sema: &Semantics, position: FilePosition) -> Option<(TermId, Value)> {
    if let Some((item, binder)) = binder_at(sema, position) {
        return term_of_local(sema, item, binder);
    }
    let (item, occurrence) = occurrence_at(sema, position)?;
    if let Ref::Local(local) = occurrence.target {
        return term_of_local(sema, item, local);
    }

    let decl = sema.linked(item).decl(occurrence.target)?;
    if decl.kind != DeclKind::Constant {
        return None;
    }
    let item = decl.item;
    Some((TermId { item, expr: None }, sema.constant_value(item)?))
}

/// The value of a `let`, or the term that a binder heads.
fn term_of_local(sema: &Semantics, item: Item, local: LocalId) -> Option<(TermId, Value)> {
    let body = sema.body(item);
    let expr = match body.recursive_bindings().find(|&(it, _)| it == local) {
        Some((_, value)) => value,
        None => *body.headed_by(local).first()?,
    };
    let value = sema.denotations(item).get(expr)?.clone();

    let is_whole_constant = body.is_constant() && body.value() == Some(expr);
    let expr = if is_whole_constant { None } else { Some(expr) };
    Some((TermId { item, expr }, value))
}

//! Go to definition, and to the definition of a sort.

use hir::body::{LocalId, Ref};
use hir::sorts::Sort;
use hir::{DeclKind, FilePosition, FileRange, Item, Link};
use rustc_hash::FxHashSet;
use semantics::Semantics;
use syntax::{Language, TextRange};

use super::imports::imports;
use crate::common::cursor::{binder_at, occurrence_at, sign_at};
use crate::common::equivalents::equivalents_of_binder;
use crate::common::symbol::Symbol;

pub(crate) fn definition(sema: &Semantics, position: FilePosition) -> Vec<FileRange> {
    if let Some((item, binder)) = binder_at(sema, position) {
        return from_binder(sema, item, binder);
    }
    if let Some((item, occurrence)) = occurrence_at(sema, position) {
        return declarations_of(sema, item, occurrence.target);
    }
    if let Some((_, sign)) = sign_at(sema, position) {
        return vec![sema.locate(sign.notation, sema.outline(sign.notation).range)];
    }
    Vec::from_iter(imported_file(sema, position))
}

pub(crate) fn type_definition(sema: &Semantics, position: FilePosition) -> Vec<FileRange> {
    let Some((item, occurrence)) = occurrence_at(sema, position) else {
        return Vec::new();
    };
    let linked = sema.linked(item);
    if linked.outline.language == Language::Lam {
        return Vec::new();
    }
    if let Ref::Local(local) = occurrence.target {
        return declarations_in(sema, sema.inference(item).of_local(local));
    }

    let Some(decl) = linked.decl(occurrence.target) else {
        return Vec::new();
    };
    if let DeclKind::AtomSort | DeclKind::Data { .. } = decl.kind {
        return vec![sema.locate_decl(decl)];
    }
    declarations_in(sema, &sema.signature(decl.item).sort)
}

fn from_binder(sema: &Semantics, item: Item, binder: LocalId) -> Vec<FileRange> {
    if let Some(outer) = sema.body(item)[binder].outer()
        && sema.ties(item).is_tied(binder)
    {
        return declarations_of(sema, item, outer);
    }

    let equivalents = equivalents_of_binder(sema, item, binder);
    if equivalents.is_empty() {
        return declarations_of(sema, item, Ref::Local(binder));
    }
    equivalents.into_iter().map(|it| it.place).collect()
}

fn declarations_of(sema: &Semantics, item: Item, name: Ref) -> Vec<FileRange> {
    if let Ref::Global(mention) = name
        && let Link::Ambiguous(decls) = sema.linked(item).link(mention)
    {
        return decls.iter().map(|&decl| sema.locate_decl(decl)).collect();
    }

    let head = Symbol::of(sema, item, name).and_then(|symbol| symbol.head(sema));
    Vec::from_iter(head)
}

fn imported_file(sema: &Semantics, position: FilePosition) -> Option<FileRange> {
    let mut imports = imports(sema, position.file).into_iter();
    let import = imports.find(|it| it.range.contains_inclusive(position.offset))?;
    Some(FileRange {
        file: import.target?,
        range: TextRange::default(),
    })
}

/// The declarations of the sorts that make up `sort`, in the order in which it is written.
fn declarations_in(sema: &Semantics, sort: &Sort) -> Vec<FileRange> {
    let mut places = Vec::new();
    let mut unvisited = vec![sort];
    let mut seen = FxHashSet::default();
    while let Some(sort) = unvisited.pop() {
        if let Some(item) = sort.head().item() {
            let place = sema.locate(item, sema.outline(item).name_range());
            if !places.contains(&place) {
                places.push(place);
            }
        }
        for part in sort.arguments().iter().rev() {
            if seen.insert(part) {
                unvisited.push(part);
            }
        }
    }
    places
}

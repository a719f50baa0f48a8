//! The declarations of a file, and a search among those of the workspace.

use hir::body::ItemKind;
use hir::{Decl, DeclKind, FileId, FileRange, Item};
use semantics::Semantics;
use smol_str::SmolStr;
use syntax::TextRange;

use crate::common::describe::on_one_line;
use crate::common::{NameKind, is_subsequence};

/// A declaration, as a list of symbols shows it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OutlineEntry {
    pub name: SmolStr,
    pub kind: NameKind,
    /// Where its name is.
    pub place: FileRange,
    /// The whole declaration.
    pub extent: TextRange,
    pub children: Vec<OutlineEntry>,
}

const MOST_FOUND: usize = 256;

pub(crate) fn outline(sema: &Semantics, file: FileId) -> Vec<OutlineEntry> {
    let mut outline = Vec::new();
    for entry in sema.file(file).entries() {
        let mut decls = sema.linked(entry.item).own_decls();
        let Some(first) = decls.next() else {
            let is_in_relation = entry
                .item
                .concluded_relation(sema.db())
                .is_some_and(|it| sema.file_of(it) == file);
            outline.extend(OutlineEntry::of_label(sema, entry.item).filter(|_| !is_in_relation));
            outline.extend(OutlineEntry::of_notation(sema, entry.item));
            continue;
        };

        let mut first_entry = OutlineEntry::of(sema, first);
        let others = decls.map(|decl| OutlineEntry::of(sema, decl));
        if let DeclKind::Data { .. } = first.kind {
            first_entry.children = others.collect();
            outline.push(first_entry);
        } else if first.kind == DeclKind::Relation {
            first_entry.add_rules(sema, entry.item);
            outline.push(first_entry);
        } else {
            outline.push(first_entry);
            outline.extend(others);
        }
    }
    outline
}

pub(crate) fn search_declarations(sema: &Semantics, query: &str) -> Vec<OutlineEntry> {
    let mut found: Vec<OutlineEntry> = Vec::new();
    for id in sema.workspace().file_ids() {
        let file = sema.file(id);
        for key in file.declared() {
            if is_subsequence(query, &key.name) {
                let decls = file.declarations(key).iter();
                found.extend(decls.map(|&decl| OutlineEntry::of(sema, decl)));
            }
        }
        let labels = file.entries().iter();
        let labels = labels.filter_map(|entry| OutlineEntry::of_label(sema, entry.item));
        found.extend(labels.filter(|it| is_subsequence(query, &it.name)));
    }

    found.sort_by_cached_key(|it| {
        (
            !it.name.starts_with(query),
            it.name.len(),
            it.place.sort_key(),
        )
    });
    found.truncate(MOST_FOUND);
    found
}

impl OutlineEntry {
    /// That of a rule, or of an assertion with a name.
    pub(super) fn of_label(sema: &Semantics, item: Item) -> Option<OutlineEntry> {
        let outline = sema.outline(item);
        let label = outline.label.as_ref()?;
        Some(OutlineEntry {
            name: label.name.clone(),
            kind: NameKind::Label,
            place: sema.locate(item, label.range),
            extent: sema.locate(item, outline.range).range,
            children: Vec::new(),
        })
    }

    /// It goes by its template.
    fn of_notation(sema: &Semantics, item: Item) -> Option<OutlineEntry> {
        let outline = sema.outline(item);
        if !outline.is_notation || outline.error.is_some() {
            return None;
        }
        let ItemKind::Notation(notation) = &sema.body(item).kind else {
            return None;
        };
        Some(OutlineEntry {
            name: on_one_line(&sema.text(item)[notation.template]).into(),
            kind: NameKind::Sign,
            place: sema.locate(item, notation.template),
            extent: sema.locate(item, outline.range).range,
            children: Vec::new(),
        })
    }

    /// The entry also comes to cover the rules that directly follow the relation.
    fn add_rules(&mut self, sema: &Semantics, relation: Item) {
        let index_of = |item: Item| sema.workspace().place(item).index;
        let mut next = index_of(relation) + 1;
        for &rule in relation.rules(sema.db()) {
            let Some(child) = OutlineEntry::of_label(sema, rule) else {
                continue;
            };
            if index_of(rule) == next {
                self.extent = self.extent.cover(child.extent);
                next += 1;
            }
            self.children.push(child);
        }
    }

    pub(super) fn of(sema: &Semantics, decl: Decl) -> OutlineEntry {
        let place = sema.locate_decl(decl);
        let extent = if let DeclKind::Atom | DeclKind::Constructor { .. } = decl.kind {
            place.range
        } else {
            sema.locate(decl.item, sema.outline(decl.item).range).range
        };

        OutlineEntry {
            name: decl.key(sema.db()).name.clone(),
            kind: NameKind::of_decl(decl.kind),
            place,
            extent,
            children: Vec::new(),
        }
    }
}

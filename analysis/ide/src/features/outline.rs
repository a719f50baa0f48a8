//! The declarations of a file, and a search among those of the workspace.

use smol_str::SmolStr;
use syntax::TextRange;

use super::NameKind;
use crate::body::DeclKind;
use crate::db::Decl;
use crate::{FileId, FileRange, Snapshot};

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

impl Snapshot {
    pub fn outline(&self, file: FileId) -> Vec<OutlineEntry> {
        let mut outline = Vec::new();
        for (item, _) in self.items_in(file, None) {
            let linked = self.linked(item);
            let mut entries = (0..linked.body.declarations.len())
                .map(|index| self.outline_entry(linked.own(index)));
            match linked.body.declarations.first().map(|first| first.kind) {
                Some(DeclKind::Data { .. }) => {
                    outline.extend(entries.next().map(|data| OutlineEntry {
                        children: entries.collect(),
                        ..data
                    }))
                }
                _ => outline.extend(entries),
            }
        }
        outline
    }

    /// The best few declarations whose names hold the letters of `query` in order.
    pub fn search_declarations(&self, query: &str) -> Vec<OutlineEntry> {
        const MOST_FOUND: usize = 256;
        let declared = self.workspace.files.iter().flat_map(|file| &file.declared);
        let matching = declared.filter(|(key, _)| is_subsequence(query, &key.name));
        let mut found: Vec<_> = matching
            .flat_map(|(key, decls)| decls.iter().map(move |&decl| (key, decl)))
            .collect();
        found.sort_by_cached_key(|&(key, decl)| {
            (
                !key.name.starts_with(query),
                key.name.len(),
                self.declaration(decl).sort_key(),
            )
        });
        found
            .into_iter()
            .take(MOST_FOUND)
            .map(|(_, decl)| self.outline_entry(decl))
            .collect()
    }

    pub(super) fn outline_entry(&self, decl: Decl) -> OutlineEntry {
        let place = self.declaration(decl);
        let whole = self
            .workspace
            .locate(decl.item, decl.item.body(&self.db).range)
            .range;
        let extent = if matches!(decl.kind, DeclKind::Atom | DeclKind::Constructor { .. }) {
            place.range
        } else {
            whole
        };
        OutlineEntry {
            name: decl.key(&self.db).name.clone(),
            kind: decl.kind.into(),
            place,
            extent,
            children: Vec::new(),
        }
    }
}

/// Whether `name` holds the letters of `query` in order, in either case.
pub(super) fn is_subsequence(query: &str, name: &str) -> bool {
    let mut letters = name.chars().flat_map(char::to_lowercase);
    query
        .chars()
        .flat_map(char::to_lowercase)
        .all(|wanted| letters.any(|letter| letter == wanted))
}

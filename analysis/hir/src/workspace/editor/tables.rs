//! Keeps a file's tables of declared and mentioned names in step with its items.

use rustc_hash::FxHashSet;

use super::Editor;
use crate::files::FileId;
use crate::item::{Decl, Item};

impl Editor<'_> {
    /// `item` must have its place already.
    pub(super) fn declare(&mut self, id: FileId, item: Item) {
        let places = &self.workspace.places;
        let pending = &mut self.workspace.pending;
        let file = &mut self.workspace.files[id.index()];
        let is_all_relinked = pending.files.contains(&id) && file.importers.is_empty();

        let outline = item.outline(self.db);
        for (index, declaration) in (0..).zip(&outline.declarations) {
            let key = &outline[declaration.mention].key;
            let kind = declaration.kind;
            let decls = file.declared.entry(key.clone()).or_default();
            let position = decls.partition_point(|it| places[it.item].index <= places[item].index);
            decls.insert(position, Decl { item, index, kind });

            if !is_all_relinked {
                pending.names.insert((id, key.clone()));
            }
        }
    }

    pub(super) fn undeclare(&mut self, id: FileId, item: Item) {
        let file = &mut self.workspace.files[id.index()];
        for key in item.outline(self.db).declared_keys() {
            if let Some(decls) = file.declared.get_mut(key) {
                decls.retain(|decl| decl.item != item);
                if decls.is_empty() {
                    file.declared.remove(key);
                }
            }
            self.workspace.pending.names.insert((id, key.clone()));
        }
    }

    pub(super) fn add_mentions(&mut self, id: FileId, item: Item) {
        let file = self.workspace.file_mut(id);
        let outline = item.outline(self.db);
        for mention in outline.mentions.values() {
            // Most names are in the table already, and `entry` would clone each key.
            if let Some(items) = file.mentioned.get_mut(&mention.key) {
                items.insert(item);
            } else {
                let items = FxHashSet::from_iter([item]);
                file.mentioned.insert(mention.key.clone(), items);
            }
        }

        if outline.import.is_some() {
            file.import_items.insert(item);
        }
        if outline.is_notation {
            file.notation_items.insert(item);
        }
        if outline.has_quoted_conclusion() {
            file.quoted_rules.insert(item);
        }
        if outline.label.is_some() && outline.rule.is_none() {
            file.named_assertions.insert(item);
        }
        self.note_place(id, item);
    }

    pub(super) fn remove_mentions(&mut self, id: FileId, item: Item) {
        let file = self.workspace.file_mut(id);
        for mention in item.outline(self.db).mentions.values() {
            if let Some(items) = file.mentioned.get_mut(&mention.key) {
                items.remove(&item);
                if items.is_empty() {
                    file.mentioned.remove(&mention.key);
                }
            }
        }

        file.import_items.remove(&item);
        file.named_assertions.remove(&item);
        file.notation_items.remove(&item);
        file.quoted_rules.remove(&item);
        self.workspace.pending.retired.insert((id, item));
        self.note_place(id, item);
    }
}

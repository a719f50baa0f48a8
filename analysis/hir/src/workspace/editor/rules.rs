//! Keeps each relation's list of rules in step with its file.

use std::mem::take;

use salsa::Setter;

use super::Editor;
use crate::files::FileId;
use crate::item::Item;
use crate::outline::DeclKind;

impl Editor<'_> {
    /// If the place of `item` matters, notes that it has come, gone or moved.
    pub(super) fn note_place(&mut self, file: FileId, item: Item) {
        let outline = item.outline(self.db);
        if outline.is_notation || outline.has_quoted_conclusion() {
            self.workspace.pending.notations.insert(file);
        }
        if outline.import.is_some() {
            self.workspace.pending.importers.insert(file);
        }
        if let Some(relation) = outline.concluded() {
            let key = outline[relation].key.clone();
            self.workspace.pending.relations.insert((file, key));
        }
    }

    /// The relations whose rules have been noted since this was last asked.
    pub(super) fn relations_with_other_rules(&mut self) -> Vec<Item> {
        let mut relations = Vec::new();
        for (file, key) in take(&mut self.workspace.pending.relations) {
            let decls = self.workspace.file(file).declarations(&key).iter();
            let decls = decls.filter(|decl| decl.kind == DeclKind::Relation);
            relations.extend(decls.map(|decl| decl.item));
        }
        relations
    }

    /// The rules must have their links and their uses already.
    pub(super) fn find_rules(&mut self, stale: &[Item]) {
        for &item in stale {
            let outline = item.outline(self.db);
            let mut rules = Vec::new();
            if let Some(declaration) = outline.declarations.first()
                && declaration.kind == DeclKind::Relation
            {
                let file = self.workspace.place(item).file;
                let file = self.workspace.file(file);
                rules.extend(file.mentioning(&outline[declaration.mention].key));
                rules.extend(&file.quoted_rules);
                rules.retain(|rule| rule.concluded_relation(self.db) == Some(item));
                rules.sort_by_cached_key(|&rule| self.workspace.place(rule).index);
                rules.dedup();
            }
            self.set_rules(item, rules);
        }
    }

    pub(super) fn set_rules(&mut self, item: Item, rules: Vec<Item>) {
        if *item.rules(self.db) != rules {
            item.set_rules(self.db).to(rules);
        }
    }
}

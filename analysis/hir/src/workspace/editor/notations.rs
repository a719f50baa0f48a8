//! Keeps each file's list of notations in step, and finds what items with quotations depend on.
//!
//! The text of a quotation tells only roughly: any word may be a name, and any notation in scope
//! may be used. That is enough to order most items. A rule, and an item that seems to be in a
//! cycle, is read here to find out exactly.

use std::mem::take;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use rustc_hash::FxHashSet;
use salsa::Setter;
use syntax::deep;

use super::Editor;
use crate::files::FileId;
use crate::item::{Item, Uses};
use crate::lower::uses_of;
use crate::workspace::components::components;

impl Editor<'_> {
    /// The items of the files whose notations, or rules in notation, have come, gone or moved.
    pub(super) fn items_with_other_notations(&mut self) -> Vec<Item> {
        let mut affected = FxHashSet::default();
        for file in take(&mut self.workspace.pending.notations) {
            affected.extend(self.workspace.files_seeing(file));
        }
        let importers = take(&mut self.workspace.pending.importers);

        let mut items = Vec::new();
        for &file in affected.union(&importers) {
            if self.list_notations(file) || affected.contains(&file) {
                items.extend(self.workspace.file(file).entries.iter().map(|it| it.item));
            }
        }
        items
    }

    /// Those of its imports in the order in which they are written, and then its own. Says whether
    /// that is a change.
    fn list_notations(&mut self, id: FileId) -> bool {
        let workspace = &*self.workspace;
        let file = workspace.file(id);
        let mut imports: Vec<_> = file.written_imports(self.db).collect();
        imports.sort_by_key(|&(item, _)| workspace.place(item).index);
        let imported = imports
            .iter()
            .filter_map(|(_, it)| file.import_target(&it.path)?.clone().ok());

        let mut items = Vec::new();
        let mut seen = FxHashSet::default();
        for source in imported.chain([id]).filter(|&it| seen.insert(it)) {
            let start = items.len();
            items.extend(&workspace.file(source).notation_items);
            items[start..].sort_by_key(|&item| workspace.place(item).index);
        }
        let has_failed_import = file.imports.iter().any(|(_, target)| target.is_err());

        let notations = file.notations;
        let has_changed = *notations.items(self.db) != items
            || notations.has_failed_import(self.db) != has_failed_import;
        if has_changed {
            notations.set_items(self.db).to(items);
            notations
                .set_has_failed_import(self.db)
                .to(has_failed_import);
        }
        has_changed
    }

    /// Finds the functions and relations that the `stale` items may call by notation.
    pub(super) fn find_callees(&mut self, stale: &[Item]) {
        let all: FxHashSet<_> = stale.iter().map(|it| it.notations(self.db)).collect();
        for notations in all {
            let links = notations
                .items(self.db)
                .iter()
                .flat_map(|it| it.links(self.db).values());
            let decls = links
                .filter_map(|link| link.decl())
                .filter(|it| it.kind.is_callable());
            let callees: Vec<Item> = decls.map(|decl| decl.item).collect();
            if *notations.callees(self.db) != callees {
                notations.set_callees(self.db).to(callees);
            }
        }
    }

    /// Finds the relation of each `stale` rule that has quotations.
    pub(super) fn read_rules(&mut self, stale: &[Item]) {
        let is_quoting_rule = |item: &Item| {
            let outline = item.outline(self.db);
            outline.has_quotations && outline.rule.is_some()
        };
        let rules = stale.iter().copied().filter(is_quoting_rule);
        let found: Vec<_> = rules.map(|rule| (rule, self.exact_uses(rule))).collect();
        for (rule, uses) in found {
            self.set_uses(rule, uses);
        }
    }

    /// Finds what the other `stale` items depend on, where the rough answer makes a cycle.
    pub(super) fn read_cycles(&mut self, stale: &[Item]) {
        let db = &*self.db;
        let is_rule = |item: Item| item.outline(db).rule.is_some();
        let has_quotations = |item: Item| item.outline(db).has_quotations;
        let mut found = Vec::new();
        found.extend(
            stale
                .iter()
                .filter(|&&it| !has_quotations(it))
                .map(|&it| (it, None)),
        );

        if found.len() < stale.len() {
            let roughly = |item: Item| {
                item.dependencies_given(db, item.uses(db).as_ref().filter(|_| is_rule(item)))
            };
            for members in components(stale, roughly) {
                let is_cycle = members.len() > 1 || roughly(members[0]).any(|it| it == members[0]);
                for item in members
                    .into_iter()
                    .filter(|&it| has_quotations(it) && !is_rule(it))
                {
                    found.push((item, is_cycle.then(|| self.exact_uses(item)).flatten()));
                }
            }
        }
        for (item, uses) in found {
            self.set_uses(item, uses);
        }
    }

    /// A panic is met again when the item is checked, and is reported there.
    fn exact_uses(&self, item: Item) -> Option<Arc<Uses>> {
        catch_unwind(AssertUnwindSafe(|| {
            deep(|| uses_of(&*self.db, item).clone())
        }))
        .ok()
    }

    pub(super) fn set_uses(&mut self, item: Item, uses: Option<Arc<Uses>>) {
        if *item.uses(self.db) != uses {
            item.set_uses(self.db).to(uses);
        }
    }
}

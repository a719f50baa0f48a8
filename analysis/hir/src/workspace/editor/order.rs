//! Cycles and depths among the stale items, so that no query meets a cycle of queries; and cycles
//! of imports.

use std::sync::Arc;

use salsa::Setter;

use super::Editor;
use crate::files::FileId;
use crate::item::Item;
use crate::workspace::components::components;

impl Editor<'_> {
    /// `stale` holds all users of its items, so a cycle is wholly in it or wholly outside.
    pub(super) fn order(&mut self, stale: &[Item]) {
        let db = &*self.db;
        for mut members in components(stale, |item| item.possible_dependencies(db)) {
            members.sort_by_key(|&member| self.workspace.place(member).sort_key());
            self.order_component(&members);
        }
    }

    /// Finds which files import each other.
    pub(super) fn order_files(&mut self) {
        let files: Vec<FileId> = self.workspace.file_ids().collect();
        for members in components(&files, |file| self.workspace.file(file).imported()) {
            for &member in &members {
                self.workspace.file_mut(member).circle = members[0];
            }
        }
    }

    /// `members` are in source order, and all that they depend on has its depth already.
    fn order_component(&mut self, members: &[Item]) {
        let places = &mut self.workspace.places;
        let position = |item: &Item| places[*item].sort_key();
        let mut is_cycle = false;
        let mut depth = 0;
        for member in members {
            for other in member.possible_dependencies(self.db) {
                let among_members = members.binary_search_by_key(&position(&other), position);
                if among_members.is_ok() {
                    is_cycle = true;
                } else {
                    depth = depth.max(places[other].depth + 1);
                }
            }
        }

        for &member in members {
            places[member].depth = depth;
        }
        let cycle = if is_cycle { Some(members.into()) } else { None };
        self.set_cycle(members, cycle);
    }

    /// All members hold one list, so its items are compared only once.
    fn set_cycle(&mut self, members: &[Item], new: Option<Arc<[Item]>>) {
        let old = members[0].cycle(self.db);
        let cycle = if *old == new { old.clone() } else { new };

        let address = |cycle: &Option<Arc<[Item]>>| cycle.as_ref().map(Arc::as_ptr);
        for member in members {
            if address(member.cycle(self.db)) != address(&cycle) {
                member.set_cycle(self.db).to(cycle.clone());
            }
        }
    }
}

//! Cycles and depths among the stale items, so that no query meets a cycle of queries; and cycles of imports.

use std::sync::Arc;

use salsa::Setter;

use super::host::Editor;
use crate::FileId;
use crate::components::each_component;
use crate::db::{Item, Linked};

impl Editor<'_> {
    /// `stale` holds all users of its items, so a cycle is wholly in it or wholly outside.
    pub(super) fn order(&mut self, stale: &[Item]) {
        let db = &*self.db;
        let places = &mut self.workspace.places;
        let dependencies = |item: Item| Linked::new(db, item).dependencies();
        let mut regrouped: Vec<(Item, Option<Arc<[Item]>>)> = Vec::new();
        each_component(stale, dependencies, |members| {
            let position = |item: &Item| (places[item].file, places[item].index);
            members.sort_by_key(position);
            let mut is_cycle = false;
            let mut depth = 0;
            for other in members.iter().flat_map(|&member| dependencies(member)) {
                if members
                    .binary_search_by_key(&position(&other), position)
                    .is_ok()
                {
                    is_cycle = true;
                } else {
                    depth = depth.max(places[&other].depth + 1);
                }
            }

            // All members hold one list, so it is compared once.
            let new: Option<Arc<[Item]>> = is_cycle.then(|| (&*members).into());
            let old = members[0].cycle(db);
            let cycle = if *old == new { old } else { &new };
            for member in members.iter() {
                places[member].depth = depth;
                if member.cycle(db).as_ref().map(Arc::as_ptr) != cycle.as_ref().map(Arc::as_ptr) {
                    regrouped.push((*member, cycle.clone()));
                }
            }
        });
        for (item, cycle) in regrouped {
            item.set_cycle(self.db).to(cycle);
        }
    }

    /// Finds which files import each other.
    pub(super) fn order_files(&mut self) {
        let workspace = &*self.workspace;
        let files: Vec<FileId> = workspace.file_ids().collect();
        let mut circles = Vec::new();
        each_component(
            &files,
            |file| workspace.file(file).imported(),
            |members| circles.extend(members.iter().map(|&member| (member, members[0]))),
        );
        for (file, circle) in circles {
            self.workspace.file_mut(file).circle = circle;
        }
    }
}

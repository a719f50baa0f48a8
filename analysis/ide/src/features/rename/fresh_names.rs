//! Names that mean nothing anywhere in an item.

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::{SmolStr, format_smolstr};

use crate::Snapshot;
use crate::body::{Key, Namespace};
use crate::db::{Item, Link};

pub(crate) struct FreshNames<'a> {
    snapshot: &'a Snapshot,
    item: Item,
    taken: FxHashSet<SmolStr>,
    last_number: FxHashMap<SmolStr, u32>,
}

impl<'a> FreshNames<'a> {
    pub(crate) fn new(snapshot: &'a Snapshot, item: Item) -> FreshNames<'a> {
        let mut names = FreshNames {
            snapshot,
            item,
            taken: FxHashSet::default(),
            last_number: FxHashMap::default(),
        };
        names.avoid_those_of(item);
        names
    }

    pub(crate) fn avoid_those_of(&mut self, item: Item) {
        let body = item.body(&self.snapshot.db);
        self.taken
            .extend(body.locals.iter().map(|local| local.name.clone()));
        self.taken
            .extend(body.mentions.iter().map(|mention| mention.key.name.clone()));
    }

    pub(crate) fn is_fresh(&self, namespace: Namespace, name: &SmolStr) -> bool {
        let meaning = self.snapshot.workspace.resolve(
            self.item,
            &Key {
                namespace,
                name: name.clone(),
            },
        );
        !self.taken.contains(name) && matches!(meaning, Link::Unknown | Link::Excused)
    }

    /// `name` plus the smallest number from 1 that is neither in scope nor used in the item.
    pub(crate) fn numbered(&mut self, namespace: Namespace, name: &SmolStr) -> SmolStr {
        loop {
            let number = self
                .last_number
                .entry(name.clone())
                .and_modify(|number| *number += 1)
                .or_insert(1);
            let candidate = format_smolstr!("{name}{number}");
            if self.is_fresh(namespace, &candidate) {
                self.taken.insert(candidate.clone());
                return candidate;
            }
        }
    }
}

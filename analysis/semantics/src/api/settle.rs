//! Asks the queries of a long chain of definitions from the bottom up, so that none has far to
//! recurse.

use std::sync::Mutex;

use hir::Item;
use hir::sorts::compute_interface;
use rustc_hash::FxHashSet;
use syntax::Language;

use super::{Semantics, lock};
use crate::denotation::unfolded;
use crate::run::{Export, export, support};

/// Recursion is safe for a chain of this length.
const SHALLOW: u32 = 32;

impl Semantics {
    /// After this, the sorts of `item` may be asked for, and its checks.
    pub(super) fn settle_sorts(&self, item: Item) {
        let settled = &self.revision.sorted;
        for below in self.unsettled(item, settled) {
            self.compute_sorts(below);
            lock(settled).insert(below);
        }
    }

    /// After this, any query may be asked about `item`, those that run it among them.
    pub(crate) fn settle_values(&self, item: Item) {
        let settled = &self.revision.run;
        for below in self.unsettled(item, settled) {
            self.compute_sorts(below);
            // The item that was asked about runs only if the question needs it.
            if below != item {
                self.compute_value(below);
                lock(settled).insert(below);
            }
        }
    }

    /// The deep items among `item` and its dependencies that are not `settled`, lowest first.
    fn unsettled(&self, item: Item, settled: &Mutex<FxHashSet<Item>>) -> Vec<Item> {
        let depth = |item: Item| self.workspace.place(item).depth;
        let is_unsettled = |item: Item| depth(item) > SHALLOW && !lock(settled).contains(&item);
        if !is_unsettled(item) {
            return Vec::new();
        }

        let mut found = vec![item];
        let mut seen = FxHashSet::from_iter([item]);
        let mut visited = 0;
        while let Some(&user) = found.get(visited) {
            for used in user.possible_dependencies(&self.db) {
                if is_unsettled(used) && seen.insert(used) {
                    found.push(used);
                }
            }
            visited += 1;
        }

        found.sort_by_cached_key(|&item| depth(item));
        found
    }

    fn compute_sorts(&self, item: Item) {
        if item.outline(&self.db).language == Language::Nom {
            compute_interface(&self.db, item);
        }
    }

    fn compute_value(&self, item: Item) {
        if !matches!(export(&self.db, item), Export::Constant(_)) {
            support(&self.db, item);
        }
        if item.outline(&self.db).language == Language::Lam {
            unfolded(&self.db, item);
        }
    }
}

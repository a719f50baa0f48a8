//! The terms of the workspace, by their α-hash.

use hir::Item;
use hir::body::ExprId;
use rustc_hash::{FxHashMap, FxHashSet};
use semantics::HashedTerm;

/// An index that is brought up to date only when it is searched.
#[derive(Default)]
pub(crate) struct TermIndex {
    stale: FxHashSet<Item>,
    by_hash: FxHashMap<u64, FxHashSet<TermId>>,
    by_item: FxHashMap<Item, Vec<HashedTerm>>,
}

/// A term of an item.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct TermId {
    pub(crate) item: Item,
    /// None is the value of a constant.
    pub(crate) expr: Option<ExprId>,
}

impl TermIndex {
    pub(crate) fn stale(&self) -> Vec<Item> {
        self.stale.iter().copied().collect()
    }

    pub(crate) fn with_hash(&self, hash: u64) -> impl Iterator<Item = TermId> {
        self.by_hash.get(&hash).into_iter().flatten().copied()
    }

    pub(crate) fn record(&mut self, item: Item, terms: Vec<HashedTerm>) {
        self.forget(item);
        if self.stale.is_empty() {
            // An empty table that was once large is slow to go through.
            self.stale.shrink_to(16);
        }

        for &HashedTerm { hash, expr } in &terms {
            let with_hash = self.by_hash.entry(hash).or_default();
            with_hash.insert(TermId { item, expr });
        }
        self.by_item.insert(item, terms);
    }

    pub(super) fn mark_stale(&mut self, item: Item) {
        self.stale.insert(item);
    }

    pub(super) fn forget(&mut self, item: Item) {
        self.stale.remove(&item);
        for HashedTerm { hash, expr } in self.by_item.remove(&item).unwrap_or_default() {
            if let Some(with_hash) = self.by_hash.get_mut(&hash) {
                with_hash.remove(&TermId { item, expr });
                if with_hash.is_empty() {
                    self.by_hash.remove(&hash);
                }
            }
        }
    }
}

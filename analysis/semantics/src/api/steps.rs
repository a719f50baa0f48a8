//! The questions about reductions that are written out.

use hir::Item;
use hir::body::LocalId;
use rustc_hash::FxHashSet;
use syntax::{Step, TextRange};

use super::Semantics;
use crate::steps::{self, Verdict};

impl Semantics {
    /// What comes of checking `item`, which is a proof.
    pub fn verdict(&self, item: Item) -> &Verdict {
        self.settle_values(item);
        steps::verdict(&self.db, item)
    }

    /// The steps, each with the term after it, that contract the redex at `selection` in the last
    /// term of a proof.
    pub fn next_steps(&self, item: Item, selection: TextRange) -> Option<Vec<(Step, String)>> {
        self.settle_values(item);
        steps::next_steps(&self.db, item, selection)
    }

    /// The `binders` of a proof, which have one name, and those that are the same in its other
    /// terms.
    pub fn same_binders(&self, item: Item, binders: &[LocalId]) -> FxHashSet<LocalId> {
        self.settle_values(item);
        steps::same_binders(&self.db, item, binders)
    }

    /// Gives `on_line` each line of the reduction of a λ-term in normal order, while it says to go
    /// on. Says whether the budget sufficed, unless the item may not be run.
    pub fn trace(&self, item: Item, on_line: &mut dyn FnMut(&str) -> bool) -> Option<bool> {
        self.settle_values(item);
        Some(steps::trace(&self.db, item, on_line)?.is_ok())
    }
}

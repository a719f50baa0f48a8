//! The problems of the items of one file. Each item's are kept until it is stale.

use std::sync::Arc;

use hir::Item;
use rustc_hash::{FxHashMap, FxHashSet};
use semantics::{Code, Problem, Searched, has_error};

/// Diagnostics are found in stages, so that quick ones never wait for slow ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// Syntax, names, sorts and patterns.
    Static,
    /// Constants, assertions and ties.
    Run,
    Properties,
}

impl Stage {
    pub const ALL: [Stage; 3] = [Stage::Static, Stage::Run, Stage::Properties];
}

/// What each stage has found in a file, and which items it must look at again.
#[derive(Default)]
pub(crate) struct DiagnosticCache {
    stale: [FxHashSet<Item>; Stage::ALL.len()],
    /// Only for the items in which anything was found.
    found: FxHashMap<Item, Findings>,
    /// For each property that may run.
    searches: FxHashMap<Item, Arc<Searched>>,
}

/// What each stage last found in one item.
#[derive(Default)]
pub(crate) struct Findings([Vec<Problem>; Stage::ALL.len()]);

impl DiagnosticCache {
    pub(crate) fn stale(&self, stage: Stage) -> &FxHashSet<Item> {
        &self.stale[stage as usize]
    }

    pub(crate) fn found(&self) -> &FxHashMap<Item, Findings> {
        &self.found
    }

    /// What the search of a property last came to. It may be stale.
    pub(crate) fn search(&self, item: Item) -> Option<&Arc<Searched>> {
        self.searches.get(&item)
    }

    pub(crate) fn current_searches(&self) -> impl Iterator<Item = &Searched> {
        let stale = self.stale(Stage::Properties);
        let current = self
            .searches
            .iter()
            .filter(|(item, _)| !stale.contains(item));
        current.map(|(_, searched)| &**searched)
    }

    pub(crate) fn record_search(&mut self, item: Item, searched: Option<Searched>) {
        match searched {
            Some(searched) => self.searches.insert(item, Arc::new(searched)),
            None => self.searches.remove(&item),
        };
    }

    pub(crate) fn record(&mut self, item: Item, stage: Stage, problems: Vec<Problem>) {
        let stale = &mut self.stale[stage as usize];
        if stale.remove(&item) && stale.is_empty() {
            // An empty table that was once large is slow to go through.
            stale.shrink_to(16);
        }
        if problems.is_empty() && !self.found.contains_key(&item) {
            return;
        }

        let Findings(stages) = self.found.entry(item).or_default();
        if stage == Stage::Static && has_error(&problems) {
            stages[Stage::Properties as usize].clear();
        }
        stages[stage as usize] = problems;
        if stages.iter().all(Vec::is_empty) {
            self.found.remove(&item);
        }
    }

    /// What was found stays on show until the item is checked again, so that nothing flickers.
    pub(super) fn mark_stale(&mut self, item: Item) {
        for stale in &mut self.stale {
            stale.insert(item);
        }
    }

    pub(super) fn forget(&mut self, item: Item) {
        for stale in &mut self.stale {
            stale.remove(&item);
        }
        self.found.remove(&item);
        self.searches.remove(&item);
    }
}

impl Findings {
    pub(crate) fn has_static_error(&self) -> bool {
        has_error(&self.0[Stage::Static as usize])
    }

    /// The problems of the stages up to `last`, less those that say nothing new.
    pub(crate) fn up_to(&self, last: Stage) -> Vec<&Problem> {
        let stages = &self.0[..=last as usize];
        let mut later = stages[1..].iter().flatten();
        let has_escaped = later.any(|problem| problem.code == Code::Escape);

        let mut problems = Vec::new();
        for stage in stages {
            problems.extend(stage);
            // A panic comes again in each later stage.
            if stage.iter().any(|problem| problem.code == Code::Internal) {
                break;
            }
        }

        // An escape that happened makes the warning that it might needless.
        if has_escaped {
            problems.retain(|problem| problem.code != Code::MayEscape);
        }
        problems
    }
}

//! The diagnostics of items. Each one's are kept until it is stale, so an edit costs only the items that it reaches.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use syntax::Language;

use crate::body::ItemKind;
use crate::db::Item;
use crate::diagnostic::{Code, Diagnostic, Problem, has_error};
use crate::run::{equivariance_problem, outcome, search};
use crate::workspace::lock;
use crate::{FileId, Snapshot};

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

#[derive(Default)]
pub(crate) struct Ledger {
    stale: [FxHashSet<Item>; 3],
    /// What each stage last found, for the items in which it found anything.
    pub(crate) found: FxHashMap<Item, [Vec<Problem>; 3]>,
}

impl Ledger {
    /// What was found stays on show until the item is checked again, so that nothing flickers.
    pub(crate) fn mark_stale(&mut self, item: Item) {
        self.stale
            .iter_mut()
            .for_each(|stale| _ = stale.insert(item));
    }

    pub(crate) fn forget(&mut self, item: Item) {
        self.stale
            .iter_mut()
            .for_each(|stale| _ = stale.remove(&item));
        self.found.remove(&item);
    }

    fn record(&mut self, item: Item, stage: Stage, problems: Vec<Problem>) {
        let stale = &mut self.stale[stage as usize];
        if stale.remove(&item) && stale.is_empty() {
            // An empty table that was once large is slow to go through.
            stale.shrink_to(16);
        }
        if !problems.is_empty() || self.found.contains_key(&item) {
            let found = self.found.entry(item).or_default();
            if stage == Stage::Static && has_error(&problems) {
                found[Stage::Properties as usize].clear();
            }
            found[stage as usize] = problems;
            if found.iter().all(Vec::is_empty) {
                self.found.remove(&item);
            }
        }
    }
}

impl Snapshot {
    /// All diagnostics of `file`, in source order.
    pub fn diagnostics(&self, file: FileId) -> Vec<Diagnostic> {
        Stage::ALL
            .into_iter()
            .for_each(|stage| self.advance(file, stage));
        self.diagnostics_so_far(file)
    }

    /// Brings one stage of the diagnostics of `file` up to date.
    pub fn advance(&self, file: FileId, stage: Stage) {
        const WORTH_SHARING: usize = 512;
        let stale = self.stale_items(&[file], stage);
        if stale.len() >= WORTH_SHARING && stage != Stage::Properties {
            return self.examine_in_parallel(&stale, stage);
        }
        stale.into_iter().for_each(|item| self.examine(item, stage));
    }

    /// Brings all diagnostics of `files` up to date, on all cores.
    pub fn advance_all(&self, files: &[FileId]) {
        Stage::ALL
            .into_iter()
            .for_each(|stage| self.examine_in_parallel(&self.stale_items(files, stage), stage));
    }

    pub fn is_up_to_date(&self, file: FileId, stage: Stage) -> bool {
        lock(&self.workspace.file(file).ledger).stale[stage as usize].is_empty()
    }

    fn stale_items(&self, files: &[FileId], stage: Stage) -> Vec<Item> {
        let mut items: Vec<Item> = Vec::new();
        files.iter().for_each(|&file| {
            items.extend(&lock(&self.workspace.file(file).ledger).stale[stage as usize])
        });
        items.sort_by_cached_key(|item| {
            self.workspace
                .places
                .get(item)
                .map(|it| (it.depth, it.file, it.index))
        });
        items
    }

    fn examine_in_parallel(&self, items: &[Item], stage: Stage) {
        let examine = |snapshot: &mut Snapshot, &item: &Item| snapshot.examine(item, stage);
        if stage == Stage::Properties {
            // No item depends on a property, and one may take as long as all the others.
            return items
                .par_iter()
                .with_max_len(1)
                .for_each_with(self.clone(), examine);
        }
        // Items of one depth do not wait for each other.
        for level in
            items.chunk_by(|a, b| self.workspace.places[a].depth == self.workspace.places[b].depth)
        {
            match level.len() {
                ..8 => level.iter().for_each(|&item| self.examine(item, stage)),
                _ => level.par_iter().for_each_with(self.clone(), examine),
            }
        }
    }

    fn examine(&self, item: Item, stage: Stage) {
        let problems = match self.contained(|| crate::deep(|| self.find_problems(item, stage))) {
            Ok(problems) => problems,
            Err(_) if self.uses_failing_item(item, stage) => Vec::new(),
            Err(panic) => vec![Problem::internal(item.body(&self.db).name_range(), &panic)],
        };
        lock(
            &self
                .workspace
                .file(self.workspace.places[&item].file)
                .ledger,
        )
        .record(item, stage, problems);
    }

    fn find_problems(&self, item: Item, stage: Stage) -> Vec<Problem> {
        let body = item.body(&self.db);
        match stage {
            Stage::Static => self.checked(item).problems.clone(),
            Stage::Run if body.language == Language::Nom && self.checked(item).is_sound => {
                let db = self.ready(item).db;
                let ran = outcome(db, item)
                    .problems
                    .iter()
                    .chain(&self.ties(item).problems);
                ran.cloned()
                    .chain(equivariance_problem(db, item))
                    .map(|problem| self.explained(item, problem))
                    .collect()
            }
            Stage::Properties if matches!(body.kind, ItemKind::Property { .. }) => {
                search(self.ready(item).db, item).problems.clone()
            }
            Stage::Run | Stage::Properties => Vec::new(),
        }
    }

    /// Whether the work panics on something in the same file that `item` uses. That is where it is reported.
    fn uses_failing_item(&self, item: Item, stage: Stage) -> bool {
        let own = self.workspace.places[&item];
        let is_below = |other: &Item| {
            let place = self.workspace.places[other];
            place.file == own.file && place.depth < own.depth
        };
        let stage = if stage == Stage::Static {
            Stage::Static
        } else {
            Stage::Run
        };
        let mut used = self.linked(item).dependencies().filter(is_below);
        used.any(|other| self.contained(|| self.find_problems(other, stage)).is_err())
    }

    /// The problems of one item, from the stages that are never slow for long.
    pub(crate) fn problems(&self, item: Item) -> Vec<Problem> {
        [Stage::Static, Stage::Run]
            .into_iter()
            .for_each(|stage| self.examine(item, stage));
        let ledger = lock(
            &self
                .workspace
                .file(self.workspace.places[&item].file)
                .ledger,
        );
        ledger
            .found
            .get(&item)
            .map_or_else(Vec::new, |found| merged(found).cloned().collect())
    }
}

/// An escape that happened makes the warning that it might needless, and a panic comes again in each later stage.
pub(crate) fn merged(found: &[Vec<Problem>]) -> impl Iterator<Item = &Problem> {
    let has_escaped = found[1..]
        .iter()
        .flatten()
        .any(|problem| problem.code == Code::Escape);
    let last = found
        .iter()
        .position(|stage| stage.iter().any(|problem| problem.code == Code::Internal));
    let stages = &found[..=last.unwrap_or(found.len() - 1)];
    stages
        .iter()
        .flatten()
        .filter(move |problem| !(has_escaped && problem.code == Code::MayEscape))
}

//! The diagnostics of a file. Each item's are kept until it is stale, so an edit costs only the items that it reaches.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use syntax::{Language, TextRange};

use crate::body::ItemKind;
use crate::db::{Item, Link};
use crate::diagnostic::{Code, Cure, Diagnostic, Problem, has_error};
use crate::run::{equivariance_problem, outcome, search};
use crate::workspace::{File, lock};
use crate::{FileId, MAX_FILE_BYTES, Snapshot};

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
    found: FxHashMap<Item, [Vec<Problem>; 3]>,
}

impl Ledger {
    /// What was found stays on show until the item is checked again, so that nothing flickers.
    pub(crate) fn mark_stale(&mut self, item: Item) {
        self.stale.iter_mut().for_each(|stale| _ = stale.insert(item));
    }

    pub(crate) fn forget(&mut self, item: Item) {
        self.stale.iter_mut().for_each(|stale| _ = stale.remove(&item));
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
        Stage::ALL.into_iter().for_each(|stage| self.advance(file, stage));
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
        Stage::ALL.into_iter().for_each(|stage| self.examine_in_parallel(&self.stale_items(files, stage), stage));
    }

    pub fn is_up_to_date(&self, file: FileId, stage: Stage) -> bool {
        lock(&self.workspace.file(file).ledger).stale[stage as usize].is_empty()
    }

    fn stale_items(&self, files: &[FileId], stage: Stage) -> Vec<Item> {
        let mut items: Vec<Item> = Vec::new();
        files.iter().for_each(|&file| items.extend(&lock(&self.workspace.file(file).ledger).stale[stage as usize]));
        items.sort_by_cached_key(|item| self.workspace.places.get(item).map(|it| (it.depth, it.file, it.index)));
        items
    }

    fn examine_in_parallel(&self, items: &[Item], stage: Stage) {
        let examine = |snapshot: &mut Snapshot, &item: &Item| snapshot.examine(item, stage);
        if stage == Stage::Properties {
            // No item depends on a property, and one may take as long as all the others.
            return items.par_iter().with_max_len(1).for_each_with(self.clone(), examine);
        }
        // Items of one depth do not wait for each other.
        for level in items.chunk_by(|a, b| self.workspace.places[a].depth == self.workspace.places[b].depth) {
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
        lock(&self.workspace.file(self.workspace.places[&item].file).ledger).record(item, stage, problems);
    }

    fn find_problems(&self, item: Item, stage: Stage) -> Vec<Problem> {
        let body = item.body(&self.db);
        match stage {
            Stage::Static => self.checked(item).problems.clone(),
            Stage::Run if body.language == Language::Nom && self.checked(item).is_sound => {
                let db = self.ready(item).db;
                let ran = outcome(db, item).problems.iter().chain(&self.ties(item).problems);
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
        let stage = if stage == Stage::Static { Stage::Static } else { Stage::Run };
        let mut used = self.linked(item).dependencies().filter(is_below);
        used.any(|other| self.contained(|| self.find_problems(other, stage)).is_err())
    }

    /// The problems of one item, from the stages that are never slow for long.
    pub(crate) fn problems(&self, item: Item) -> Vec<Problem> {
        [Stage::Static, Stage::Run].into_iter().for_each(|stage| self.examine(item, stage));
        let ledger = lock(&self.workspace.file(self.workspace.places[&item].file).ledger);
        ledger.found.get(&item).map_or_else(Vec::new, |found| merged(found).cloned().collect())
    }

    /// The diagnostics of `file`, where a stage that is not up to date gives what it found before.
    pub fn diagnostics_so_far(&self, id: FileId) -> Vec<Diagnostic> {
        let file = self.workspace.file(id);
        let mut diagnostics = self.import_diagnostics(id);
        diagnostics.extend(self.unused_bindings(file));
        if file.source.text().len() > MAX_FILE_BYTES {
            diagnostics.push(Diagnostic::too_large());
        }
        let ledger = lock(&file.ledger);
        let mut found: Vec<_> =
            ledger.found.iter().map(|(item, found)| (self.workspace.places[item].index, found)).collect();
        found.sort_by_key(|(index, _)| *index);
        let is_broken = |found: &[Vec<Problem>; 3]| has_error(&found[Stage::Static as usize]);
        let broken_lets: FxHashSet<u32> = found
            .iter()
            .filter(|(_, found)| is_broken(found))
            .filter_map(|(index, _)| file.entries[*index as usize].let_start)
            .collect();
        let mut free_in_lets = FxHashSet::default();
        for (index, found) in found {
            let entry = file.entries[index as usize];
            // To the user, a top-level `let` is one item.
            let is_new = |problem: &&Problem| match (&problem.cure, entry.let_start) {
                (Some(Cure::Free(name)), Some(start)) => {
                    !broken_lets.contains(&start) && free_in_lets.insert((start, name.clone()))
                }
                _ => true,
            };
            diagnostics.extend(merged(found).filter(is_new).map(|problem| self.diagnostic(entry.item, problem)));
        }
        diagnostics.sort_by_key(|diagnostic| diagnostic.range.start());
        diagnostics
    }

    pub(crate) fn diagnostic(&self, item: Item, problem: &Problem) -> Diagnostic {
        let related = problem.related.iter().filter(|(item, ..)| self.workspace.places.get(item).is_some());
        Diagnostic {
            code: problem.code,
            range: self.workspace.locate(item, problem.range).range,
            message: problem.message.clone(),
            related: related
                .map(|(item, range, message)| (self.workspace.locate(*item, *range), message.clone()))
                .collect(),
        }
    }

    fn import_diagnostics(&self, id: FileId) -> Vec<Diagnostic> {
        let file = self.workspace.file(id);
        let diagnostic = |item: &Item| {
            let ItemKind::Import { path, range } = &item.body(&self.db).kind else { return None };
            let (code, message) = match file.import_target(path)? {
                Err(why) => (Code::Import, format!("cannot import `{path}`: {why}")),
                Ok(target) if self.workspace.file(*target).circle == file.circle => {
                    (Code::Import, format!("importing `{path}` leads back to this file"))
                }
                Ok(target) if !self.uses(file, *target) => (Code::Unused, format!("nothing from `{path}` is used")),
                Ok(_) => return None,
            };
            Some(self.diagnostic(*item, &Problem::new(code, *range, message)))
        };
        file.import_items.iter().filter_map(diagnostic).collect()
    }

    fn uses(&self, file: &File, imported: FileId) -> bool {
        let declared = &self.workspace.file(imported).declared;
        let is_used =
            |key| declared.contains_key(key) && file.mentioned.contains_key(key) && !file.declared.contains_key(key);
        if declared.len() < file.mentioned.len() {
            declared.keys().any(is_used)
        } else {
            file.mentioned.keys().any(is_used)
        }
    }

    /// The bindings of top-level `let`s that nothing uses. A library may have thousands, and only the first are shown.
    fn unused_bindings(&self, file: &File) -> Vec<Diagnostic> {
        const MOST_SHOWN: usize = 50;
        const MOST_USERS_SEARCHED: usize = 16;
        let unused = |item: Item| {
            let linked = self.linked(item);
            let declaration = linked.body.declarations.first().filter(|_| linked.body.error.is_none())?;
            let (key, link) = (&linked.body[declaration.mention].key, Link::Decl(linked.own(0)));
            let users = file.mentioned.get(key).filter(|users| users.len() <= MOST_USERS_SEARCHED)?;
            let is_used =
                key.name.starts_with('_') || users.iter().any(|&it| it != item && it.links(&self.db).contains(&link));
            let problem =
                || Problem::new(Code::Unused, declaration.range, format!("the binding `{}` is never used", key.name));
            (!is_used).then(|| self.diagnostic(item, &problem()))
        };
        let entries = if file.language == Language::Lam { &file.entries[..] } else { &[] };
        entries
            .iter()
            .filter(|entry| entry.let_start.is_some())
            .filter_map(|entry| unused(entry.item))
            .take(MOST_SHOWN)
            .collect()
    }
}

/// An escape that happened makes the warning that it might needless, and a panic comes again in each later stage.
fn merged(found: &[Vec<Problem>; 3]) -> impl Iterator<Item = &Problem> {
    let has_escaped = found[1..].iter().flatten().any(|problem| problem.code == Code::Escape);
    let last = found.iter().position(|stage| stage.iter().any(|problem| problem.code == Code::Internal));
    let stages = &found[..=last.unwrap_or(Stage::Properties as usize)];
    stages.iter().flatten().filter(move |problem| !(has_escaped && problem.code == Code::MayEscape))
}

impl Diagnostic {
    /// What a file past [`MAX_FILE_BYTES`] gets.
    pub fn too_large() -> Diagnostic {
        let message = format!("this file is larger than {} MiB", MAX_FILE_BYTES >> 20);
        Diagnostic { code: Code::Limit, range: TextRange::default(), message, related: Vec::new() }
    }
}

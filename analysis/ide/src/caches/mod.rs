//! What is kept outside the database, so that an edit costs only the items that it reaches.
//!
//! A query for a whole file or workspace would be checked item by item after each edit. These
//! tables are told which items are stale.

mod diagnostics;
mod terms;

use std::sync::{Mutex, MutexGuard, PoisonError};

use hir::workspace::{Relinked, Workspace};
use hir::{FileId, Item};

pub use diagnostics::Stage;
pub(crate) use diagnostics::{DiagnosticCache, Findings};
pub(crate) use terms::{TermId, TermIndex};

/// The caches of one host, which its snapshots fill.
pub(crate) struct Caches {
    /// One for each file.
    diagnostics: Vec<Mutex<DiagnosticCache>>,
    terms: Mutex<TermIndex>,
}

impl Default for Caches {
    /// With a cache for the prelude, which is never stale and so stays empty.
    fn default() -> Caches {
        Caches {
            diagnostics: vec![Mutex::default()],
            terms: Mutex::default(),
        }
    }
}

impl Caches {
    pub(crate) fn diagnostics(&self, file: FileId) -> MutexGuard<'_, DiagnosticCache> {
        lock(&self.diagnostics[file.index()])
    }

    pub(crate) fn terms(&self) -> MutexGuard<'_, TermIndex> {
        lock(&self.terms)
    }

    pub(crate) fn add_file(&mut self) {
        self.diagnostics.push(Mutex::default());
    }

    pub(crate) fn follow(&self, workspace: &Workspace, relinked: Relinked) {
        for (file, item) in relinked.retired {
            self.diagnostics(file).forget(item);
            self.terms().forget(item);
        }
        for item in relinked.stale {
            self.mark_stale(workspace.place(item).file, item);
        }
    }

    pub(crate) fn mark_all_stale(&self, workspace: &Workspace) {
        for file in workspace.file_ids() {
            for entry in workspace.file(file).entries() {
                self.mark_stale(file, entry.item);
            }
        }
    }

    fn mark_stale(&self, file: FileId, item: Item) {
        self.diagnostics(file).mark_stale(item);
        self.terms().mark_stale(item);
    }
}

/// A cancelled query unwinds through these locks, and leaves what they guard whole.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

//! The owner of the files, through which all changes go.

use std::sync::Arc;

use hir::workspace::ImportTarget;
use hir::{FileId, Source};
use rustc_hash::FxHashSet;
use semantics::Store;
use syntax::{Language, Switches, TextRange};

use crate::caches::Caches;
use crate::parsed::Parsed;
use crate::snapshot::Snapshot;

/// Files and their texts. A change cancels all [`Snapshot`]s, and waits until they are dropped.
#[derive(Default)]
pub struct Host {
    store: Store,
    caches: Arc<Caches>,
}

impl Host {
    /// A host that gives `observe` the name of each query that it executes, for tests of
    /// incrementality and of panics.
    pub fn observed(observe: impl Fn(String) + Send + Sync + 'static) -> Host {
        Host {
            store: Store::observed(observe),
            caches: Arc::default(),
        }
    }

    /// A new, empty file.
    pub fn add_file(&mut self, language: Language) -> FileId {
        let file = self.store.editor().add_file(language);
        let caches = Arc::get_mut(&mut self.caches);
        let caches = caches.expect("a snapshot drops its caches before its database");
        caches.add_file();
        file
    }

    pub fn source(&self, file: FileId) -> &Source {
        self.store.workspace().file(file).source()
    }

    pub fn language(&self, file: FileId) -> Language {
        self.store.workspace().file(file).language()
    }

    /// Replaces `range`, whose ends must lie between characters.
    pub fn edit(&mut self, file: FileId, range: TextRange, text: &str) {
        self.store.editor().edit(file, range, text);
    }

    /// Replaces the whole text. Only the part that differs is analysed again.
    pub fn set_text(&mut self, file: FileId, text: &str) {
        if let Some((range, new)) = self.source(file).difference(text) {
            self.edit(file, range, new);
        }
    }

    /// Replaces the whole text, and the language, by a file that was parsed elsewhere.
    pub fn set_parsed(&mut self, file: FileId, parsed: Parsed) {
        self.store.editor().set_parsed(file, parsed.0);
    }

    /// The paths that `file` imports, as they are written, sorted.
    pub fn import_paths(&self, file: FileId) -> Vec<String> {
        self.store.import_paths(file)
    }

    /// What was last given to [`Host::set_imports`].
    pub fn imports(&self, file: FileId) -> &[(String, ImportTarget)] {
        self.store.workspace().file(file).imports()
    }

    /// Says which file each of the [`Host::import_paths`] leads to, or why there is none.
    pub fn set_imports(&mut self, file: FileId, imports: Vec<(String, ImportTarget)>) {
        if self.imports(file) != imports {
            self.store.editor().set_imports(file, imports);
        }
    }

    /// `file` and the files that import it, directly or not.
    pub fn dependents(&self, file: FileId) -> FxHashSet<FileId> {
        self.store.workspace().dependents(file)
    }

    /// Ends the work on all snapshots, as a change does.
    pub fn cancel_snapshots(&mut self) {
        self.store.cancel();
    }

    /// Sets the budget of each item, in steps. Zero lifts it.
    pub fn set_fuel(&mut self, fuel: u64) {
        let fuel = if fuel == 0 { u64::MAX } else { fuel };
        if self.store.set_fuel(fuel) {
            self.caches.mark_all_stale(self.store.workspace());
        }
    }

    /// Gives these switches to all λ files, besides those that they ask for.
    pub fn set_switches(&mut self, switches: Switches) {
        self.store.editor().set_switches(switches);
    }

    /// Makes values print as constructors, even where they have a notation.
    pub fn print_plain(&mut self) {
        self.store.print_plain();
        self.caches.mark_all_stale(self.store.workspace());
    }

    /// The files as they are now, for reading on any thread.
    pub fn snapshot(&mut self) -> Snapshot {
        if let Some(relinked) = self.store.link() {
            self.caches.follow(self.store.workspace(), relinked);
        }
        Snapshot::new(self.caches.clone(), self.store.semantics())
    }
}

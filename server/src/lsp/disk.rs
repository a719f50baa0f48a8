//! Keeps the closed files in step with the disk: the index of the workspace, and a watch for changes.
//!
//! The server always watches for itself. A client that watches covers only its folders, and not all clients do.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{channel, sync_channel};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use analysis::Language;
use notify::{EventKind, RecommendedWatcher, RecursiveMode, Watcher};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use tower_lsp::lsp_types::Url;

use super::progress::Progress;
use super::server::{Server, lock};
use crate::files::{Loaded, Stamp, canonical, language_of, walk};

#[derive(Default)]
pub(super) struct Disk {
    /// Held during a search of the folders, for which the requests that need all files wait.
    scanning: Mutex<()>,
    is_indexed: AtomicBool,
    watcher: Mutex<Option<RecommendedWatcher>>,
    watched: Mutex<FxHashSet<PathBuf>>,
}

impl Disk {
    pub(super) fn is_indexed(&self) -> bool {
        self.is_indexed.load(Ordering::Acquire)
    }

    /// Returns the folders that are new to the watch. What changed in them just before has not been reported.
    ///
    /// If the system allows no more watches, a rename still checks every file.
    fn watch(&self, mut folders: Vec<PathBuf>) -> Vec<PathBuf> {
        let Some(watcher) = &mut *lock(&self.watcher) else { return Vec::new() };
        folders.retain(|folder| lock(&self.watched).insert(folder.clone()));
        folders.iter().for_each(|folder| _ = watcher.watch(folder, RecursiveMode::NonRecursive));
        folders
    }

    /// The source files below `folder`, which is watched from before they are listed.
    fn list(&self, folder: &Path) -> Vec<PathBuf> {
        let found = walk(folder, None, &mut |entering| _ = self.watch(vec![entering.real.to_owned()]));
        found.files.into_iter().map(|file| file.spelled).collect()
    }
}

impl Server {
    pub(super) fn start_watching(self: &Arc<Self>) {
        let ((sender, events), server) = (channel(), self.clone());
        *lock(&self.disk.watcher) = notify::recommended_watcher(sender).ok();
        _ = std::thread::Builder::new().stack_size(crate::STACK_BYTES).spawn(move || {
            // An editor is about to open its documents. With a head start for them, none is parsed twice.
            std::thread::sleep(Duration::from_millis(10));
            server.scan(false);
            while let Ok(first) = events.recv() {
                let all = [first].into_iter().chain(events.try_iter()).flatten();
                let changes: Vec<notify::Event> =
                    all.filter(|event| !matches!(event.kind, EventKind::Access(_))).collect();
                if changes.iter().any(notify::Event::need_rescan) {
                    server.scan(true);
                }
                server.notice(changes.into_iter().flat_map(|event| event.paths).collect());
            }
        });
    }

    pub(super) fn reindex(self: &Arc<Self>) {
        let server = self.clone();
        self.disk.is_indexed.store(false, Ordering::Release);
        self.runtime.spawn_blocking(move || server.scan(true));
    }

    /// Watches the folders of imported files, which may lie outside the workspace.
    pub(super) fn watch_imports(&self) {
        let folders: FxHashSet<PathBuf> = self.state().project.import_folders().collect();
        // The folder of a missing file may itself be yet to come.
        let existing =
            folders.iter().filter_map(|folder| folder.ancestors().find(|above| above.is_dir()).map(Path::to_owned));
        let new: FxHashSet<PathBuf> = self.disk.watch(existing.collect()).into_iter().collect();
        if !new.is_empty() {
            let is_in_new = |path: &&Path| path.parent().is_some_and(|folder| new.contains(folder));
            let unsure = self.change(|state| {
                state.project.link_all();
                state.project.closed_files().map(|(path, _)| path).filter(is_in_new).map(Path::to_owned).collect()
            });
            self.reread(&unsure);
            self.watch_imports();
        }
    }

    /// Takes in what has happened to these paths.
    pub(super) fn notice(&self, paths: FxHashSet<PathBuf>) {
        let touches_a_watch = !lock(&self.disk.watched).is_disjoint(&paths);
        if self.reread(&paths) || touches_a_watch {
            // A folder that was deleted or moved has lost its watch, even if another has taken its place.
            lock(&self.disk.watched).retain(|folder| !paths.iter().any(|path| folder.starts_with(path)));
            self.scan(true);
            self.watch_imports();
        }
    }

    /// Reads again those of `paths` that are known files. Returns whether the others call for a search of the folders.
    pub(super) fn reread(&self, paths: &FxHashSet<PathBuf>) -> bool {
        let (mut state, mut has_changed, mut needs_search) = (self.state(), false, false);
        for (spelled, path) in paths.iter().map(|spelled| (spelled, canonical(spelled))) {
            let (is_in_folder, project) = (state.is_in_folder(&path), &mut state.project);
            // A file outside the folders comes back only if something imports it, which a search finds out.
            match project.file_at(&path).filter(|&file| is_in_folder || project.unreadable(file).is_none()) {
                Some(file) => has_changed |= project.insert(Loaded::read(path.clone()), project.host.language(file)),
                None if project.file_at(&path).is_some() || may_hold_sources(spelled) => needs_search = true,
                None => {
                    needs_search |= !path.exists() && project.closed_files().any(|(file, _)| file.starts_with(&path))
                }
            }
            needs_search |= *spelled != path;
        }
        if has_changed {
            state.project.link_all();
            drop(state);
            self.after_disk_change();
        }
        needs_search
    }

    /// Reads again what a document imports, directly or not, in case a change to it is yet to be reported.
    pub(super) fn reread_imports(&self, uri: &Url) {
        let mut state = self.state();
        let (mut unvisited, mut paths) = (Vec::from_iter(state.file_for(uri)), FxHashSet::default());
        while let Some(file) = unvisited.pop() {
            let imported = state.project.host.imports(file).iter().filter_map(|(_, target)| target.clone().ok());
            unvisited.extend(
                imported.filter(|&it| state.project.path(it).is_some_and(|path| paths.insert(path.to_owned()))),
            );
        }
        drop(state);
        self.reread(&paths);
    }

    /// Reads all source files that are new or have changed, on all cores. Unless `again`, does so only once.
    pub(super) fn scan(&self, again: bool) {
        let _scanning = lock(&self.disk.scanning);
        if self.disk.is_indexed() && !again {
            return;
        }
        let folders = self.state().folders();
        let listed = folders.iter().flat_map(|folder| self.disk.list(folder));
        let mut found: Vec<_> = listed.filter_map(|path| Some((canonical(&path), language_of(&path)?))).collect();
        let state = self.state();
        let known: FxHashMap<PathBuf, Option<Stamp>> =
            state.project.closed_files().map(|(path, stamp)| (path.to_owned(), stamp)).collect();
        found.retain(|(path, _)| {
            state.project.file_at(path).is_none_or(|file| state.project.unreadable(file).is_some())
        });
        drop(state);

        let changed = known.into_iter().filter(|(path, stamp)| !stamp.is_some_and(|stamp| stamp.vouches_for(path)));
        self.reread(&changed.map(|(path, _)| path).collect());
        let progress =
            (!self.disk.is_indexed() && !found.is_empty()).then(|| Progress::begin(self, found.len())).flatten();
        let has_changed = self.take_in(&found, &folders, progress.as_ref());
        self.change(|state| {
            state.project.link_all();
            self.disk.is_indexed.store(state.folders() == folders, Ordering::Release);
        });
        drop(progress);
        if has_changed {
            self.after_disk_change();
        }
    }

    /// Parses each batch of files while the one before goes in, so no edit waits long. Returns whether any was new.
    fn take_in(&self, files: &[(PathBuf, Language)], folders: &[PathBuf], progress: Option<&Progress>) -> bool {
        const BATCH: usize = 32;
        let parse = |(path, language): &(PathBuf, Language)| {
            progress.inspect(|progress| progress.step());
            (Loaded::read(path.clone()).parsed(*language), *language)
        };
        let insert = |batch: Vec<(Loaded, Language)>| {
            let mut state = self.state();
            // If the folders have changed, these files may be unwanted, and another search is on its way.
            let wanted = if state.folders() == folders { batch } else { Vec::new() };
            wanted.into_iter().fold(false, |any, (loaded, language)| any | state.project.insert_new(loaded, language))
        };
        // The pool is its own, so that the open documents never queue behind the index.
        let pool = (files.len() > 1).then(|| rayon::ThreadPoolBuilder::new().stack_size(crate::STACK_BYTES).build());
        let Some(Ok(pool)) = pool else { return insert(files.iter().map(parse).collect()) };
        let (sender, batches) = sync_channel(1);
        pool.in_place_scope(|scope| {
            scope.spawn(move |_| {
                _ = files.chunks(BATCH).try_for_each(|batch| sender.send(batch.par_iter().map(parse).collect()));
            });
            batches.into_iter().fold(false, |any, batch| any | insert(batch))
        })
    }

    fn after_disk_change(&self) {
        self.publisher.wake();
        self.watch_imports();
        self.refresh_annotations();
    }
}

fn may_hold_sources(path: &Path) -> bool {
    language_of(path).is_some() || path.is_dir() || path.ends_with(".gitignore")
}

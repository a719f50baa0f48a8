//! Keeps the closed files in step with the disk: the index of the workspace, and a watch for changes.
//!
//! The server always watches for itself. A client that watches covers only its folders, and not all clients do.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::channel;
use std::sync::{Arc, Mutex};

use analysis::Language;
use notify::{EventKind, RecommendedWatcher, RecursiveMode, Watcher};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::json;
use tower_lsp::lsp_types::request::WorkDoneProgressCreate;
use tower_lsp::lsp_types::{NumberOrString, Url, WorkDoneProgressCreateParams};

use super::server::{Server, lock};
use crate::files::{Loaded, Stamp, canonical, language_of, walk};

#[derive(Default)]
pub(super) struct Disk {
    /// Held during a search of the folders, for which the requests that need all files wait.
    scanning: Mutex<()>,
    is_indexed: AtomicBool,
    watcher: Mutex<Option<RecommendedWatcher>>,
    watched_for_imports: Mutex<FxHashSet<PathBuf>>,
}

impl Disk {
    pub(super) fn is_indexed(&self) -> bool {
        self.is_indexed.load(Ordering::Acquire)
    }

    /// If the system allows no more watches, a rename still checks every file.
    fn watch<'a>(&self, folders: impl IntoIterator<Item = &'a PathBuf>) {
        if let Some(watcher) = lock(&self.watcher).as_mut() {
            folders.into_iter().for_each(|folder| _ = watcher.watch(folder, RecursiveMode::NonRecursive));
        }
    }
}

impl Server {
    pub(super) fn start_watching(self: &Arc<Self>) {
        let ((sender, events), server) = (channel(), self.clone());
        *lock(&self.disk.watcher) = notify::recommended_watcher(sender).ok();
        _ = std::thread::Builder::new().stack_size(crate::STACK_BYTES).spawn(move || {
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
        let new: Vec<PathBuf> =
            existing.filter(|folder| lock(&self.disk.watched_for_imports).insert(folder.clone())).collect();
        self.disk.watch(&new);
    }

    /// Takes in what has happened to these paths.
    pub(super) fn notice(&self, paths: FxHashSet<PathBuf>) {
        if self.reread(&paths) {
            lock(&self.disk.watched_for_imports).clear();
            self.scan(true);
        }
    }

    /// Reads again those of `paths` that are known files. Returns whether the others call for a search of the folders.
    pub(super) fn reread(&self, paths: &FxHashSet<PathBuf>) -> bool {
        let (mut state, mut has_changed, mut needs_search) = (self.state(), false, false);
        for (spelled, path) in paths.iter().map(|spelled| (spelled, canonical(spelled))) {
            let project = &mut state.project;
            match project.file_at(&path) {
                Some(file) => has_changed |= project.insert(Loaded::read(path.clone()), project.host.language(file)),
                None if language_of(spelled).is_some() || path.is_dir() || spelled.ends_with(".gitignore") => {
                    needs_search = true
                }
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
        let (folders, mut found) = (self.state().folders(), Vec::new());
        for below in folders.iter().map(|folder| walk(folder)) {
            self.disk.watch(&below.folders);
            found.extend(below.files.iter().filter_map(|path| Some((canonical(path), language_of(path)?))));
        }
        let state = self.state();
        let known: FxHashMap<PathBuf, Option<Stamp>> =
            state.project.closed_files().map(|(path, stamp)| (path.to_owned(), stamp)).collect();
        found.retain(|(path, _)| {
            state.project.file_at(path).is_none_or(|file| state.project.unreadable(file).is_some())
        });
        drop(state);

        let changed = known.into_iter().filter(|(path, stamp)| stamp.is_none() || Stamp::of(path) != *stamp);
        self.reread(&changed.map(|(path, _)| path).collect());
        let progress =
            (!self.disk.is_indexed() && !found.is_empty()).then(|| Progress::begin(self, found.len())).flatten();
        let loaded = parse_all(&found, progress.as_ref());
        let has_changed = self.change(|state| {
            let inserted = loaded
                .into_iter()
                .zip(&found)
                .map(|(loaded, (_, language))| state.project.insert_new(loaded, *language));
            let has_changed = inserted.fold(false, |any, it| any | it);
            state.project.link_all();
            has_changed
        });
        self.disk.is_indexed.store(true, Ordering::Release);
        drop(progress);
        if has_changed {
            self.after_disk_change();
        }
    }

    fn after_disk_change(&self) {
        self.publisher.wake();
        self.watch_imports();
        self.refresh_annotations();
    }
}

/// The pool is its own, so that the open documents never queue behind the index.
fn parse_all(files: &[(PathBuf, Language)], progress: Option<&Progress>) -> Vec<Loaded> {
    let parse = |(path, language): &(PathBuf, Language)| {
        progress.inspect(|progress| progress.step());
        Loaded::read(path.clone()).parsed(*language)
    };
    match (files.len() > 1).then(|| rayon::ThreadPoolBuilder::new().stack_size(crate::STACK_BYTES).build()) {
        Some(Ok(pool)) => pool.install(|| files.par_iter().map(parse).collect()),
        _ => files.iter().map(parse).collect(),
    }
}

/// A report of the indexing to the client. It ends when this is dropped.
struct Progress {
    percentages: tokio::sync::mpsc::UnboundedSender<usize>,
    done: AtomicUsize,
    total: usize,
}

impl Progress {
    fn begin(server: &Server, total: usize) -> Option<Progress> {
        static SERIAL: AtomicUsize = AtomicUsize::new(0);
        let token = NumberOrString::String(format!("nominal/index/{}", SERIAL.fetch_add(1, Ordering::Relaxed)));
        let (client, output) =
            server.can("/window/workDoneProgress").then(|| (server.client.clone(), server.output.clone()))?;
        let (percentages, mut reports) = tokio::sync::mpsc::unbounded_channel();
        server.runtime.spawn(async move {
            let report = |value| output.notify("$/progress", &json!({ "token": token, "value": value }).to_string());
            if client.send_request::<WorkDoneProgressCreate>(WorkDoneProgressCreateParams { token: token.clone() }).await.is_ok() {
                report(json!({ "kind": "begin", "title": "Indexing", "message": analysis::counted(total, "file"), "percentage": 0 }));
                while let Some(percentage) = reports.recv().await {
                    report(json!({ "kind": "report", "percentage": percentage }));
                }
                report(json!({ "kind": "end" }));
            }
        });
        Some(Progress { percentages, done: AtomicUsize::new(0), total })
    }

    fn step(&self) {
        let done = self.done.fetch_add(1, Ordering::Relaxed);
        let [before, after] = [done, done + 1].map(|done| done * 10 / self.total * 10);
        if before < after {
            _ = self.percentages.send(after);
        }
    }
}

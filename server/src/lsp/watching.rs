//! The thread that keeps the index in step with the disk.
//!
//! The server always watches for itself: a client that watches covers only its folders, and not all clients do. The
//! system reports on the folders that were listed. What lies outside them, or leads to them, is probed now and then.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use rustc_hash::FxHashSet;

use super::server::Server;
use crate::files::{Change, Coverage, Found, IGNORE_FILES, Probe, Watcher, language_of};

/// An editor is about to open its documents, or a tool to write more files.
const HEAD_START: Duration = Duration::from_millis(10);
const PROBE_INTERVAL: Duration = Duration::from_millis(250);
/// How often to search again, if the system has no more watches to give.
const SEARCH_INTERVAL: Duration = Duration::from_secs(2);
/// Looking for changes may take one part in this many of the time.
const IDLE_FACTOR: u32 = 50;

/// The way to the thread, once it has started.
#[derive(Default)]
pub(super) struct Watching(OnceLock<Sender<Change>>);

impl Server {
    pub(super) fn start_watching(self: &Arc<Self>) {
        let (sender, changes) = channel();
        if self.watching.0.set(sender.clone()).is_err() {
            return;
        }
        self.spawn_thread(move |server| {
            loop {
                std::thread::sleep(HEAD_START);
                // The search will see all that has happened so far.
                changes.try_iter().count();
                let sender = sender.clone();
                let mut watcher =
                    Watcher::new(Coverage::BEST, move |change| _ = sender.send(change));
                let started = Instant::now();
                let found =
                    server.search(server.index.pause(), &mut |folder| watcher.watch(folder));
                let deadline =
                    Instant::now() + SEARCH_INTERVAL.max(started.elapsed() * IDLE_FACTOR);
                server.follow_changes(
                    &found,
                    &changes,
                    Some(deadline).filter(|_| !watcher.is_complete()),
                );
            }
        });
    }

    /// Has the folders searched again.
    pub(super) fn reindex(&self) {
        self.index.outdate();
        if let Some(sender) = self.watching.0.get() {
            _ = sender.send(Change::Unknown);
        }
    }

    /// Takes in changes to the files that were `found`, until one calls for a new search, or until the deadline.
    fn follow_changes(&self, found: &Found, changes: &Receiver<Change>, deadline: Option<Instant>) {
        let mut next_probing = Instant::now() + PROBE_INTERVAL;
        while deadline.is_none_or(|deadline| Instant::now() < deadline) {
            let first = changes
                .recv_timeout(next_probing.saturating_duration_since(Instant::now()))
                .ok();
            let Some(files) = changed_files(found, first.into_iter().chain(changes.try_iter()))
            else {
                return;
            };
            if !files.is_empty() && !self.reread(files.iter().map(PathBuf::as_path)) {
                return;
            }

            let now = Instant::now();
            if now >= next_probing {
                if found.probes.iter().any(Probe::has_changed) {
                    return;
                }
                let loose_imports = self.state().project.loose_imports().to_vec();
                if loose_imports.iter().any(Probe::has_changed) {
                    self.relink();
                    next_probing = Instant::now() + PROBE_INTERVAL;
                } else {
                    next_probing = Instant::now()
                        + PROBE_INTERVAL
                            .max(now.elapsed() * IDLE_FACTOR)
                            .min(SEARCH_INTERVAL);
                }
            }
        }
    }
}

/// The source files among `changes`, or `None` if the folders themselves may now hold other ones.
fn changed_files(
    found: &Found,
    changes: impl Iterator<Item = Change>,
) -> Option<FxHashSet<PathBuf>> {
    let mut files = FxHashSet::default();
    for change in changes {
        let (path, is_entry) = match change {
            Change::Entry(path) => (path, true),
            Change::Contents(path) => (path, false),
            Change::Unknown => return None,
        };
        let is_in_listed_folder = path
            .parent()
            .is_some_and(|folder| found.folders.contains(folder));
        let is_folder =
            || found.folders.contains(&path) || (is_in_listed_folder && may_lead_to_files(&path));
        let is_ignore_file =
            is_in_listed_folder && IGNORE_FILES.iter().any(|name| path.ends_with(name));
        if is_ignore_file || (is_entry && is_folder()) {
            return None;
        }
        if is_in_listed_folder && language_of(&path).is_some() {
            files.insert(path);
        }
    }
    Some(files)
}

fn may_lead_to_files(path: &Path) -> bool {
    path.is_dir() || path.is_symlink() || path.ends_with(".git")
}

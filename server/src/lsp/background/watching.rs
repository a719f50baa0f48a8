//! The thread that keeps the index in step with the disk.
//!
//! The server always watches for itself: a client that watches covers only its folders, and not all
//! clients do. The system reports on the folders that were listed. What lies outside them, or leads
//! to them, is probed now and then.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::{Duration, Instant};

use rustc_hash::FxHashSet;

use super::{indexing, spawn_thread};
use crate::files::{Change, Coverage, Found, IGNORE_FILES, Probe, Watcher, is_searched_for};
use crate::lsp::state::Server;

/// An editor is about to open its documents, or a tool to write more files.
const HEAD_START: Duration = Duration::from_millis(10);
const PROBE_INTERVAL: Duration = Duration::from_millis(250);
/// How often to search again, if the system has no more watches to give.
const SEARCH_INTERVAL: Duration = Duration::from_secs(2);
/// Looking for changes may take one part in this many of the time.
const IDLE_FACTOR: u32 = 50;

pub(crate) fn start(server: &Arc<Server>) {
    let (sender, changes) = channel();
    if server.watching.set(sender.clone()).is_err() {
        return;
    }

    spawn_thread(server, move |server| {
        loop {
            search_and_follow(server, sender.clone(), &changes);
        }
    });
}

/// Searches the folders, and follows the changes in them until it is time to search again.
fn search_and_follow(server: &Server, sender: Sender<Change>, changes: &Receiver<Change>) {
    std::thread::sleep(HEAD_START);
    // The search will see all that has happened so far.
    while changes.try_recv().is_ok() {}

    let mut watcher = Watcher::new(Coverage::BEST, move |change| _ = sender.send(change));
    let started = Instant::now();
    let found = indexing::search(server, server.index.pause(), &mut |folder| {
        watcher.watch(folder)
    });

    let mut deadline = None;
    if !watcher.is_complete() {
        deadline = Some(Instant::now() + SEARCH_INTERVAL.max(started.elapsed() * IDLE_FACTOR));
    }
    follow_changes(server, &found, changes, deadline);
}

/// Takes in changes to the files that were `found`, until one calls for a new search, or until the
/// deadline.
fn follow_changes(
    server: &Server,
    found: &Found,
    changes: &Receiver<Change>,
    deadline: Option<Instant>,
) {
    let mut next_probing = Instant::now() + PROBE_INTERVAL;
    while deadline.is_none_or(|deadline| Instant::now() < deadline) {
        let first = changes.recv_timeout(next_probing.saturating_duration_since(Instant::now()));
        let Some(files) = changed_files(found, first.into_iter().chain(changes.try_iter())) else {
            return;
        };
        if !files.is_empty() && !indexing::reread(server, &files) {
            return;
        }

        let started = Instant::now();
        if started < next_probing {
            continue;
        }
        if found.probes.iter().any(Probe::has_changed) {
            return;
        }

        let loose_imports = server.documents().project.loose_imports().to_vec();
        let rest = if loose_imports.iter().any(Probe::has_changed) {
            indexing::relink(server);
            PROBE_INTERVAL
        } else {
            (started.elapsed() * IDLE_FACTOR).clamp(PROBE_INTERVAL, SEARCH_INTERVAL)
        };
        next_probing = Instant::now() + rest;
    }
}

/// The source files among `changes`, or `None` if the folders themselves may now hold other ones.
fn changed_files(
    found: &Found,
    changes: impl Iterator<Item = Change>,
) -> Option<FxHashSet<PathBuf>> {
    let mut files = FxHashSet::default();
    for change in changes {
        let path = match change {
            Change::Unknown => return None,
            Change::Entry(path) if may_lead_to_files(found, &path) => return None,
            Change::Entry(path) | Change::Contents(path) => path,
        };
        if !is_in_listed_folder(found, &path) {
            continue;
        }

        if IGNORE_FILES.iter().any(|name| path.ends_with(name)) {
            return None;
        }
        if is_searched_for(&path) {
            files.insert(path);
        }
    }
    Some(files)
}

fn may_lead_to_files(found: &Found, path: &Path) -> bool {
    if found.folders.contains(path) {
        return true;
    }
    is_in_listed_folder(found, path)
        && (path.is_dir() || path.is_symlink() || path.ends_with(".git"))
}

fn is_in_listed_folder(found: &Found, path: &Path) -> bool {
    path.parent()
        .is_some_and(|folder| found.folders.contains(folder))
}

//! Searches the workspace's folders, and reads files again, so that the closed files are as they
//! are on the disk.

use std::path::{Path, PathBuf};
use std::sync::MutexGuard;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::sync_channel;

use ide::Language;
use rayon::ThreadPoolBuilder;
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use tower_lsp::lsp_types::Url;

use super::progress::Progress;
use crate::files::{Entering, Found, Loaded, Project, SourceFile, canonical, walk};
use crate::lsp::state::Server;

/// How many files go into the project under one lock.
const BATCH: usize = 32;

/// Waits until the index is complete, and does the search itself if no other thread is at it.
pub(crate) fn complete(server: &Server) {
    while !server.index.is_complete() {
        let paused = server.index.pause();
        if !server.index.is_complete() {
            search(server, paused, &mut |_| {});
        }
    }
}

/// Reads all source files that are new or have changed, and lets go of those that have left.
pub(crate) fn search(
    server: &Server,
    _paused: MutexGuard<'_, ()>,
    on_folder: &mut dyn FnMut(Entering<'_>),
) -> Found {
    let outdatings = server.index.outdatings();
    let mut documents = server.documents();
    let mut has_changed = documents.resolve_paths_again();
    let folders = documents.folders.paths();
    drop(documents);

    let mut found = Found::default();
    for folder in &folders {
        found.append(walk(folder, None, on_folder));
    }

    let mut new = Vec::new();
    let mut documents = server.documents();
    // If the folders have changed, these files may be unwanted, and another search is on its way.
    if documents.folders.paths() == folders {
        new = list(&mut documents.project, &found);
    }
    drop(documents);

    has_changed |= reread_changed(server);
    let mut progress = None;
    if !server.index.is_complete() && !new.is_empty() {
        progress = begin_progress(server, new.len());
    }
    has_changed |= take_in(server, &new, progress.as_ref());
    has_changed |= server.documents().project.link_all();

    server.index.catch_up(outdatings);
    if has_changed {
        announce_change(server);
    }
    found
}

/// Reads again the known files at `paths`. Returns whether each was a listed file that is still
/// there, so that no search is called for.
pub(crate) fn reread<'a>(server: &Server, paths: impl IntoIterator<Item = &'a PathBuf>) -> bool {
    let mut documents = server.documents();
    let project = &mut documents.project;
    let mut has_changed = false;
    let mut are_all_known = true;
    for path in paths {
        match project.file_at(&canonical(path)) {
            Some(file) if project.is_listed(file) => {
                are_all_known &= path.symlink_metadata().is_ok_and(|it| it.is_file());
                has_changed |= project.reread(file);
            }
            _ => are_all_known = false,
        }
    }
    if has_changed || !are_all_known {
        has_changed |= project.link_all();
    }
    drop(documents);

    if has_changed {
        announce_change(server);
    }
    are_all_known
}

/// Follows the paths of the documents and all imports again, as links and unlisted files may have
/// changed.
pub(crate) fn relink(server: &Server) {
    let mut documents = server.documents();
    let mut has_changed = documents.resolve_paths_again();
    has_changed |= documents.project.link_all();
    drop(documents);

    if has_changed {
        announce_change(server);
    }
}

/// Reads again what a document imports, directly or not, in case a change to it is yet to be
/// reported.
pub(crate) fn reread_imports(server: &Server, uri: &Url) {
    relink(server);

    let documents = server.documents();
    let mut unvisited = Vec::from_iter(documents.known_file(uri));
    let mut seen = FxHashSet::default();
    let mut paths = Vec::new();
    while let Some(file) = unvisited.pop() {
        for (_, target) in documents.project.host.imports(file) {
            if let &Ok(target) = target
                && seen.insert(target)
            {
                unvisited.push(target);
                paths.extend(documents.project.path(target).map(Path::to_owned));
            }
        }
    }
    drop(documents);

    reread(server, &paths);
}

/// Makes the files that were `found` the listed ones. Gives those that are yet to be read.
fn list<'a>(project: &mut Project, found: &'a Found) -> Vec<&'a SourceFile> {
    project.unlist(|_| false);
    project.passed_over = found.passed_over.iter().map(|it| it.real.clone()).collect();

    let mut seen = FxHashSet::default();
    let mut unread = Vec::new();
    for source in &found.files {
        let file = project.list(source);
        if project.unreadable(file).is_some() && seen.insert(file) {
            unread.push(source);
        }
    }
    unread
}

/// Reads again the closed files whose stamps do not vouch for them. Returns whether any differed.
fn reread_changed(server: &Server) -> bool {
    let mut closed = Vec::new();
    for (file, path, stamp) in server.documents().project.closed_files() {
        closed.push((file, path.to_owned(), stamp));
    }

    let mut has_changed = false;
    for (file, path, stamp) in closed {
        if !stamp.is_some_and(|stamp| stamp.vouches_for(&path)) {
            has_changed |= server.documents().project.reread(file);
        }
    }
    has_changed
}

/// Parses each batch of files while the one before goes in, so no edit waits long. Returns whether
/// any was new.
fn take_in(server: &Server, files: &[&SourceFile], progress: Option<&Progress>) -> bool {
    let taken = AtomicUsize::new(0);
    let parse = |file: &&SourceFile| {
        if let Some(progress) = progress {
            let tenths = (taken.fetch_add(1, Ordering::Relaxed) + 1) * 10 / files.len();
            progress.report(tenths as f64 / 10.0, || None);
        }
        (
            Loaded::read(file.real.clone()).parsed(file.language),
            file.language,
        )
    };

    // The pool is its own, so that the open documents never queue behind the index.
    if files.len() > 1
        && let Ok(pool) = ThreadPoolBuilder::new()
            .stack_size(crate::STACK_BYTES)
            .build()
    {
        let (sender, batches) = sync_channel(1);
        let mut has_new = false;
        pool.in_place_scope(|scope| {
            scope.spawn(move |_| {
                for batch in files.chunks(BATCH) {
                    if sender.send(batch.par_iter().map(parse).collect()).is_err() {
                        break;
                    }
                }
            });
            for batch in batches {
                has_new |= insert(server, batch);
            }
        });
        return has_new;
    }
    insert(server, files.iter().map(parse).collect())
}

/// Returns whether any of the files was new.
fn insert(server: &Server, batch: Vec<(Loaded, Language)>) -> bool {
    let mut documents = server.documents();
    let mut has_new = false;
    for (loaded, language) in batch {
        has_new |= documents.project.insert_new(loaded, language);
    }
    has_new
}

/// The client does not know of a change that came from the disk.
fn announce_change(server: &Server) {
    server.update_diagnostics();
    server.refresh_annotations();
}

fn begin_progress(server: &Server, files: usize) -> Option<Progress> {
    static SERIAL: AtomicUsize = AtomicUsize::new(0);

    let token = format!("nominal/index/{}", SERIAL.fetch_add(1, Ordering::Relaxed));
    let begin = serde_json::json!({ "title": "Indexing", "message": ide::counted(files, "file") });
    Progress::begin(server, token, begin)
}

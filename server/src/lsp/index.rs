//! The index: a search of the workspace's folders, after which the closed files are as they are on the disk.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::sync_channel;
use std::sync::{Mutex, MutexGuard};

use ide::FileId;
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use tower_lsp::lsp_types::Url;

use super::progress::Progress;
use super::server::{Server, lock};
use crate::files::{Entering, Found, Loaded, SourceFile, Stamp, canonical, walk};

#[derive(Default)]
pub(super) struct Index {
    /// Held during a search, in which some files have their text but not yet their imports.
    searching: Mutex<()>,
    /// How often the index has been found out of date, and one more than that count when the last search began.
    outdatings: AtomicU64,
    caught_up: AtomicU64,
}

impl Index {
    pub(super) fn is_complete(&self) -> bool {
        self.caught_up.load(Ordering::SeqCst) > self.outdatings.load(Ordering::SeqCst)
    }

    /// Makes the requests that need all files wait for another search.
    pub(super) fn outdate(&self) {
        self.outdatings.fetch_add(1, Ordering::SeqCst);
    }

    /// Waits for a search to end, and keeps the next from starting.
    pub(super) fn pause(&self) -> MutexGuard<'_, ()> {
        lock(&self.searching)
    }
}

impl Server {
    pub(super) fn complete_index(&self) {
        let paused = self.index.pause();
        if !self.index.is_complete() {
            self.search(paused, &mut |_| {});
        }
    }

    /// Reads all source files that are new or have changed, and lets go of those that have left.
    pub(super) fn search(
        &self,
        _paused: MutexGuard<'_, ()>,
        on_folder: &mut dyn FnMut(Entering<'_>),
    ) -> Found {
        let outdatings = self.index.outdatings.load(Ordering::SeqCst);
        let (mut has_changed, folders) = {
            let mut state = self.state();
            (state.resolve_paths_again(), state.folders())
        };
        let mut found = Found::default();
        for folder in &folders {
            found.append(walk(folder, None, on_folder));
        }

        let mut new: Vec<&SourceFile> = Vec::new();
        let mut state = self.state();
        // If the folders have changed, these files may be unwanted, and another search is on its way.
        if state.folders() == folders {
            state.project.unlist(|_| false);
            let mut seen = FxHashSet::default();
            for source in &found.files {
                let file = state.project.list(source);
                if state.project.unreadable(file).is_some() && seen.insert(file) {
                    new.push(source);
                }
            }
        }
        let read: Vec<(FileId, PathBuf, Option<Stamp>)> = state
            .project
            .closed_files()
            .map(|(file, path, stamp)| (file, path.to_owned(), stamp))
            .collect();
        drop(state);

        for (file, path, stamp) in read {
            if !stamp.is_some_and(|stamp| stamp.vouches_for(&path)) {
                has_changed |= self.state().project.reread(file);
            }
        }
        let progress = (!self.index.is_complete() && !new.is_empty())
            .then(|| Progress::begin(self, new.len()))
            .flatten();
        has_changed |= self.take_in(&new, progress.as_ref());
        has_changed |= self.state().project.link_all();
        self.index.caught_up.store(outdatings + 1, Ordering::SeqCst);
        self.after_reading(has_changed);
        found
    }

    /// Parses each batch of files while the one before goes in, so no edit waits long. Returns whether any was new.
    fn take_in(&self, files: &[&SourceFile], progress: Option<&Progress>) -> bool {
        const BATCH: usize = 32;
        let parse = |file: &&SourceFile| {
            progress.inspect(|progress| progress.step());
            (
                Loaded::read(file.real.clone()).parsed(file.language),
                file.language,
            )
        };
        let insert = |batch: Vec<_>| {
            let project = &mut self.state().project;
            batch.into_iter().fold(false, |any, (loaded, language)| {
                any | project.insert_new(loaded, language)
            })
        };
        // The pool is its own, so that the open documents never queue behind the index.
        let pool = (files.len() > 1).then(|| {
            rayon::ThreadPoolBuilder::new()
                .stack_size(crate::STACK_BYTES)
                .build()
        });
        let Some(Ok(pool)) = pool else {
            return insert(files.iter().map(parse).collect());
        };
        let (sender, batches) = sync_channel(1);
        pool.in_place_scope(|scope| {
            scope.spawn(move |_| {
                _ = files
                    .chunks(BATCH)
                    .try_for_each(|batch| sender.send(batch.par_iter().map(parse).collect()));
            });
            batches
                .into_iter()
                .fold(false, |any, batch| any | insert(batch))
        })
    }

    /// Reads again the known files at `paths`. Returns whether each was a listed file that is still there, so that no
    /// search is called for.
    pub(super) fn reread<'a>(&self, paths: impl IntoIterator<Item = &'a Path>) -> bool {
        let mut state = self.state();
        let mut has_changed = false;
        let mut are_all_known = true;
        for path in paths {
            let file = state.project.file_at(&canonical(path));
            let is_plain_file = path.symlink_metadata().is_ok_and(|it| it.is_file());
            are_all_known &=
                is_plain_file && file.is_some_and(|file| state.project.is_listed(file));
            if let Some(file) = file.filter(|&file| state.project.is_listed(file)) {
                has_changed |= state.project.reread(file);
            }
        }
        if has_changed || !are_all_known {
            has_changed |= state.project.link_all();
        }
        drop(state);
        self.after_reading(has_changed);
        are_all_known
    }

    /// Follows the paths of the documents and all imports again, as links and unlisted files may have changed.
    pub(super) fn relink(&self) {
        let mut state = self.state();
        let has_changed = state.resolve_paths_again() | state.project.link_all();
        drop(state);
        self.after_reading(has_changed);
    }

    /// Reads again what a document imports, directly or not, in case a change to it is yet to be reported.
    pub(super) fn reread_imports(&self, uri: &Url) {
        self.relink();
        let state = self.state();
        let mut unvisited = Vec::from_iter(state.known_file(uri));
        let mut imported = FxHashSet::default();
        while let Some(file) = unvisited.pop() {
            let targets = state
                .project
                .host
                .imports(file)
                .iter()
                .filter_map(|(_, target)| target.clone().ok());
            unvisited.extend(targets.filter(|&target| imported.insert(target)));
        }
        let paths: Vec<PathBuf> = imported
            .into_iter()
            .filter_map(|it| state.project.path(it))
            .map(Path::to_owned)
            .collect();
        drop(state);
        self.reread(paths.iter().map(PathBuf::as_path));
    }

    fn after_reading(&self, has_changed: bool) {
        if has_changed {
            self.publisher.wake();
            self.refresh_annotations();
        }
    }
}

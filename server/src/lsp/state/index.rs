//! Whether the closed files are as they are on the disk.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard};

use crate::lsp::sync::lock;

/// How far the search of the workspace's folders has come.
#[derive(Default)]
pub(crate) struct Index {
    /// Held during a search, in which some files have their text but not yet their imports.
    searching: Mutex<()>,
    /// How often the index has been found out of date.
    outdatings: AtomicU64,
    /// One more than `outdatings` was when the last search that has ended began.
    caught_up: AtomicU64,
}

impl Index {
    pub(crate) fn is_complete(&self) -> bool {
        self.caught_up.load(Ordering::SeqCst) > self.outdatings()
    }

    /// Makes the requests that need all files wait for another search.
    pub(super) fn outdate(&self) {
        self.outdatings.fetch_add(1, Ordering::SeqCst);
    }

    pub(crate) fn outdatings(&self) -> u64 {
        self.outdatings.load(Ordering::SeqCst)
    }

    /// Notes the end of a search that began after so many `outdatings`.
    pub(crate) fn catch_up(&self, outdatings: u64) {
        self.caught_up.store(outdatings + 1, Ordering::SeqCst);
    }

    /// Waits for a search to end, and keeps the next from starting.
    pub(crate) fn pause(&self) -> MutexGuard<'_, ()> {
        lock(&self.searching)
    }
}

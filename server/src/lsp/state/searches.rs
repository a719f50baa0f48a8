//! The long searches that the user has started.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

use ide::AssertionId;

use crate::lsp::sync::lock;

/// The searches that are under way.
#[derive(Default)]
pub(crate) struct Searches {
    running: Mutex<Vec<Arc<RunningSearch>>>,
    started: AtomicU64,
    /// Whether the client has been given a hint that only says that a search is not done.
    pub(crate) owes_hints: AtomicBool,
}

/// One of them.
pub(crate) struct RunningSearch {
    /// It counts from 1, and is also the seed.
    pub(crate) number: u64,
    assertion: AssertionId,
    is_stopped: AtomicBool,
}

impl Searches {
    pub(crate) fn next_number(&self) -> u64 {
        self.started.fetch_add(1, Ordering::Relaxed) + 1
    }

    pub(crate) fn add(&self, number: u64, assertion: AssertionId) -> Arc<RunningSearch> {
        let search = Arc::new(RunningSearch {
            number,
            assertion,
            is_stopped: AtomicBool::new(false),
        });
        lock(&self.running).push(search.clone());
        search
    }

    pub(crate) fn remove(&self, number: u64) {
        lock(&self.running).retain(|search| search.number != number);
    }

    /// The number of a search of this assertion, if one is under way.
    pub(crate) fn number_for(&self, assertion: AssertionId) -> Option<u64> {
        let running = lock(&self.running);
        let search = running
            .iter()
            .find(|search| search.assertion == assertion)?;
        Some(search.number)
    }

    /// Has a search end with what it has found so far.
    pub(crate) fn stop(&self, number: u64) {
        for search in lock(&self.running).iter().filter(|it| it.number == number) {
            search.stop();
        }
    }
}

impl RunningSearch {
    pub(crate) fn stop(&self) {
        self.is_stopped.store(true, Ordering::Relaxed);
    }

    pub(crate) fn is_stopped(&self) -> bool {
        self.is_stopped.load(Ordering::Relaxed)
    }
}

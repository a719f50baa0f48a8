//! Locks and signals between threads.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// Ignores poisoning: a handler that panicked has had its error reply, and the server carries on.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A flag by which any thread tells one other that there is work.
#[derive(Default)]
pub(super) struct Signal {
    is_raised: Mutex<bool>,
    raised: Condvar,
}

impl Signal {
    pub(super) fn raise(&self) {
        *lock(&self.is_raised) = true;
        self.raised.notify_one();
    }

    /// Waits until it is raised, and lowers it.
    pub(super) fn wait(&self) {
        let waited = self
            .raised
            .wait_while(lock(&self.is_raised), |is_raised| !*is_raised);
        *waited.unwrap_or_else(PoisonError::into_inner) = false;
    }

    /// Waits until it has not been raised for the length of `pause`.
    pub(super) fn wait_for_pause(&self, pause: Duration) {
        std::thread::sleep(pause);
        while std::mem::take(&mut *lock(&self.is_raised)) {
            std::thread::sleep(pause);
        }
    }
}

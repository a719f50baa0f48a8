//! A flag by which any thread tells one other that there is work.

use std::sync::{Condvar, Mutex, PoisonError};
use std::time::Duration;

use super::server::lock;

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

//! Lets the caller stop a solver that has worked long enough.

use super::Failure;
use crate::work::{charge, work_done};

/// The steps of one solution, which are the work done since its `start`.
pub(super) struct Meter<'a> {
    start: u64,
    go_on: &'a mut dyn FnMut(u64) -> bool,
}

impl<'a> Meter<'a> {
    pub(super) fn new(go_on: &'a mut dyn FnMut(u64) -> bool) -> Meter<'a> {
        Meter {
            start: work_done(),
            go_on,
        }
    }

    /// Counts `steps`, with all the work on values and permutations since the last time.
    pub(super) fn spend(&mut self, steps: usize) -> Result<(), Failure> {
        charge(steps);
        if (self.go_on)(work_done().wrapping_sub(self.start)) {
            Ok(())
        } else {
            Err(Failure::Interrupted)
        }
    }
}

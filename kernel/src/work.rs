//! A deterministic measure of effort, from which callers build budgets.

use std::cell::Cell;

thread_local!(static WORK: Cell<u64> = const { Cell::new(0) });

/// The steps that operations on values have taken on this thread so far.
///
/// The difference of two readings grows in proportion to the time and the memory spent between
/// them, but does not depend on the machine. The exact figures may change between releases.
#[inline]
pub fn work_done() -> u64 {
    WORK.get()
}

/// Adds `steps` to the work that this thread has done.
#[inline]
pub(crate) fn charge(steps: usize) {
    WORK.set(WORK.get().wrapping_add(steps as u64));
}

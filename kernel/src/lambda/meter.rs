//! Counting the normaliser's steps, and asking the caller now and then whether to go on.

use super::Stopped;

/// The steps of one normalisation.
pub(super) struct Meter<'a> {
    steps: u64,
    /// The count at which `go_on` is next asked.
    next_report: u64,
    go_on: &'a mut dyn FnMut(u64) -> bool,
}

const REPORT_EVERY: u64 = 1 << 12;

impl<'a> Meter<'a> {
    pub(super) fn new(go_on: &'a mut dyn FnMut(u64) -> bool) -> Meter<'a> {
        Meter {
            steps: 0,
            next_report: REPORT_EVERY,
            go_on,
        }
    }

    #[inline]
    pub(super) fn spend(&mut self, steps: usize) -> Result<(), Stopped> {
        self.spend_checking(steps, || true)
    }

    /// Like `spend`, but before each report it also checks that the work still `fits` in memory.
    #[inline(always)]
    pub(super) fn spend_checking(
        &mut self,
        steps: usize,
        fits: impl FnOnce() -> bool,
    ) -> Result<(), Stopped> {
        self.steps += steps as u64;
        if self.steps < self.next_report {
            Ok(())
        } else if fits() {
            self.report()
        } else {
            Err(Stopped::TooLarge)
        }
    }

    #[cold]
    fn report(&mut self) -> Result<(), Stopped> {
        self.next_report = self.steps + REPORT_EVERY;
        if (self.go_on)(self.steps) {
            Ok(())
        } else {
            Err(Stopped::Interrupted)
        }
    }
}

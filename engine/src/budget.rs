//! What limits all work that can run long.

use std::rc::Rc;

/// Counts steps against a limit, and now and then asks whether the work is still wanted.
///
/// Steps are not time, so a budget ends at the same point on every machine.
pub struct Budget<'a> {
    spent: u64,
    /// The budget ends when `spent` passes this.
    limit: u64,
    next_poll: u64,
    poll: Rc<dyn Fn() + 'a>,
}

/// The end of a [`Budget`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfFuel;

const STEPS_BETWEEN_POLLS: u64 = 1 << 13;

impl<'a> Budget<'a> {
    /// A budget of `limit` steps. `poll` cancels the work by unwinding.
    pub fn new(limit: u64, poll: impl Fn() + 'a) -> Budget<'a> {
        Budget {
            spent: 0,
            limit,
            next_poll: 0,
            poll: Rc::new(poll),
        }
    }

    /// A budget of its own for a part of the work, which is cancelled with this one.
    pub fn apart(&self, limit: u64) -> Budget<'a> {
        Budget {
            spent: 0,
            limit,
            next_poll: 0,
            poll: self.poll.clone(),
        }
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }

    pub fn limit(&self) -> u64 {
        self.limit
    }

    pub fn left(&self) -> u64 {
        self.limit.saturating_sub(self.spent)
    }

    pub fn has_run_out(&self) -> bool {
        self.spent > self.limit
    }

    /// Counts `steps`, and says whether the work may go on.
    #[inline]
    pub fn spend(&mut self, steps: u64) -> Result<(), OutOfFuel> {
        self.spent += steps;
        if self.spent >= self.next_poll {
            self.next_poll = self.spent + STEPS_BETWEEN_POLLS;
            (self.poll)();
        }
        if self.has_run_out() {
            Err(OutOfFuel)
        } else {
            Ok(())
        }
    }

    /// Counts `steps` in the middle of work that cannot stop. The next [`Budget::spend`] sees them.
    #[inline]
    pub fn charge(&mut self, steps: u64) {
        self.spent += steps;
    }

    /// Does `work`, and charges the steps that the kernel takes for it.
    pub fn charge_for<T>(&mut self, work: impl FnOnce() -> T) -> T {
        let before = kernel::work_done();
        let result = work();
        self.charge(kernel::work_done() - before);
        result
    }

    /// Allows `steps` from here on, however many were left.
    pub fn allow(&mut self, steps: u64) {
        self.limit = self.spent.saturating_add(steps);
    }

    /// Counts `steps` of work that has a limit of its own, so that it can be cancelled.
    pub(crate) fn pass(&mut self, steps: u64) {
        self.limit = self.limit.saturating_add(steps);
        self.spend(steps).ok();
    }

    /// This budget as the kernel asks for one: given the steps so far, it says whether to go on.
    pub(crate) fn meter(&mut self) -> impl FnMut(u64) -> bool {
        let mut counted = 0;
        move |so_far| {
            let new = so_far - counted;
            counted = so_far;
            self.spend(new).is_ok()
        }
    }
}

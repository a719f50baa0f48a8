//! Work that ends early: because it is cancelled, or because of a fault of our own.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use salsa::Database as _;
use syntax::deep;

use super::Semantics;

/// Cancels the work of one reader.
pub struct Cancellation(salsa::CancellationToken);

impl Cancellation {
    pub fn cancel(&self) {
        self.0.cancel();
    }
}

impl Semantics {
    /// Runs `work`, unless a change or a [`Cancellation`] stops it.
    pub fn unless_cancelled<T>(&self, work: impl FnOnce() -> T) -> Option<T> {
        salsa::Cancelled::catch(AssertUnwindSafe(|| deep(work))).ok()
    }

    pub fn cancellation(&self) -> Cancellation {
        Cancellation(self.db.cancellation_token())
    }

    /// Unwinds to [`Semantics::unless_cancelled`] if the work is no longer wanted.
    pub fn check_cancelled(&self) {
        self.db.unwind_if_revision_cancelled();
    }

    /// Runs the work on one item, or gives the message of its panic, so that the other items can
    /// go on.
    pub fn contained<T>(&self, mut work: impl FnMut() -> T) -> Result<T, String> {
        loop {
            let payload = match catch_unwind(AssertUnwindSafe(&mut work)) {
                Ok(result) => return Ok(result),
                Err(payload) => payload,
            };
            match payload.downcast_ref::<salsa::Cancelled>() {
                // The thread that had the query was stopped or failed. Running it here shows which.
                Some(salsa::Cancelled::PropagatedPanic) => self.check_cancelled(),
                Some(_) => resume_unwind(payload),
                None => return Err(panic_message(&*payload)),
            }
        }
    }
}

fn panic_message(payload: &(dyn Any + Send)) -> String {
    if let Some(formatted) = payload.downcast_ref::<String>() {
        return formatted.clone();
    }
    let literal = payload.downcast_ref::<&str>().copied();
    literal.unwrap_or("a panic").to_owned()
}

//! [`Semantics`]: the one door to the queries.
//!
//! Salsa follows a chain of queries by recursion, so each method first settles what its item
//! depends on. A query that is asked in another way can overflow the stack.

mod cancel;
mod meaning;
mod places;
mod settle;
mod steps;
mod trials;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use hir::workspace::Workspace;
use hir::{Database, Db, Item};
use rustc_hash::FxHashSet;

pub use cancel::Cancellation;

use crate::trails::Trails;

/// The program at one moment, for reading on any thread.
#[derive(Clone)]
pub struct Semantics {
    // The store waits for `db` to be dropped, and then counts on having `workspace` to itself:
    // keep this order.
    workspace: Arc<Workspace>,
    revision: Arc<Revision>,
    db: Database,
}

/// What the readers of one revision share.
#[derive(Default)]
pub(crate) struct Revision {
    /// The deep items whose sorts are up to date.
    sorted: Mutex<FxHashSet<Item>>,
    /// The deep items whose values are up to date too.
    run: Mutex<FxHashSet<Item>>,
    trails: Mutex<Trails>,
}

impl Semantics {
    pub(crate) fn new(workspace: Arc<Workspace>, revision: Arc<Revision>, db: Database) -> Self {
        Semantics {
            workspace,
            revision,
            db,
        }
    }

    /// For reading inputs, such as the name of a declaration.
    pub fn db(&self) -> &dyn Db {
        &self.db
    }

    pub fn workspace(&self) -> &Workspace {
        &self.workspace
    }
}

/// A cancelled query unwinds through these locks, and leaves what they guard whole.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

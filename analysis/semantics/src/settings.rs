//! The budget that work is given.

use engine::Budget;
use hir::Db;

/// The budget of each item, in steps. It ends a divergent one within about a second.
pub const DEFAULT_FUEL: u64 = 50_000_000;

/// What the user has chosen, as an input of the database.
#[salsa::input(singleton)]
pub(crate) struct Settings {
    /// The budget of each item, in steps.
    #[returns(copy)]
    pub(crate) fuel: u64,
}

pub(crate) fn fuel(db: &dyn Db) -> u64 {
    Settings::get(db).fuel(db)
}

/// A budget of `limit` steps, for work that a change to the database cancels.
pub(crate) fn budget(db: &dyn Db, limit: u64) -> Budget<'_> {
    Budget::new(limit, move || db.unwind_if_revision_cancelled())
}

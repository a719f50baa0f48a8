//! What the user has chosen: the budget that work is given, and how values print.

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
    /// Whether values print as constructors, even where they have a notation.
    #[returns(copy)]
    pub(crate) prints_plain: bool,
}

pub(crate) fn prints_plain(db: &dyn Db) -> bool {
    Settings::get(db).prints_plain(db)
}

pub(crate) fn fuel(db: &dyn Db) -> u64 {
    Settings::get(db).fuel(db)
}

/// A budget of `limit` steps, for work that a change to the database cancels.
pub(crate) fn budget(db: &dyn Db, limit: u64) -> Budget<'_> {
    Budget::new(limit, move || db.unwind_if_revision_cancelled())
}

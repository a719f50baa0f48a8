//! Values as the results of queries.

use kernel::Value;

/// A value that equals another only if they also print alike, so that salsa keeps no stale spelling.
#[derive(Clone)]
pub(crate) struct Exact {
    pub(crate) value: Value,
    /// The steps that it took to make from the values of other items.
    effort: u64,
}

impl Exact {
    pub(crate) fn new(value: Value, effort: u64) -> Exact {
        Exact { value, effort }
    }

    /// A value that takes no work to make.
    pub(crate) fn plain(value: impl Into<Value>) -> Exact {
        Exact::new(value.into(), 0)
    }
}

impl PartialEq for Exact {
    fn eq(&self, other: &Exact) -> bool {
        is_unchanged(&self.value, &other.value, self.effort.max(other.effort))
    }
}

impl Eq for Exact {}

/// Whether a comparison that costs no more than it took to make these values shows that they are the same.
///
/// After an edit at the root of a chain of definitions, a whole comparison would go down to the root from each of them.
/// To say "changed" in error only costs their users another run.
pub(crate) fn is_unchanged(old: &Value, new: &Value, effort: u64) -> bool {
    old.is_identical_within(new, effort.saturating_add(128))
}

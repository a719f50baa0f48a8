//! Values that are compared to decide whether work must be done again.

use kernel::Value;

/// A value that equals another only if they also print alike, so that no cache keeps a stale
/// spelling.
///
/// A comparison gives up, and says that they differ, once it has cost more than it took to make
/// them. After an edit at the root of a chain of definitions, a whole comparison would go down to
/// the root from each of them. To say "changed" in error only costs their users another run.
#[derive(Clone)]
pub struct Exact {
    pub value: Value,
    /// The steps that it took to make from the values that it was given.
    effort: u64,
}

impl Exact {
    pub fn new(value: Value, effort: u64) -> Exact {
        Exact { value, effort }
    }

    /// A value that takes no work to make.
    pub fn plain(value: impl Into<Value>) -> Exact {
        Exact::new(value.into(), 0)
    }
}

impl PartialEq for Exact {
    fn eq(&self, other: &Exact) -> bool {
        const ALWAYS_ALLOWED: u64 = 128;
        let allowed = self.effort.max(other.effort).saturating_add(ALWAYS_ALLOWED);
        self.value.is_identical_within(&other.value, allowed)
    }
}

impl Eq for Exact {}

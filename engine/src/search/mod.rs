//! The search for a counterexample to a property.
//!
//! - A [`Plan`] is all that is known of a property beforehand. Any number of searches may share it.
//! - A [`Search`] tries the [`small`] cases in order of size, and then larger ones that the premise
//!   and the cases so far have [`guided`] it to. It can be paused, and is the same however often it is.
//! - The [`judge`] runs each case on the [`quick`] machine, and a doubtful one on the plain evaluator.
//! - A large counterexample is made to [`shrink`].

mod cases;
mod chance;
mod findings;
mod guided;
mod judge;
mod plan;
mod quick;
mod reach;
mod report;
mod run;
mod shrink;
mod small;

pub use cases::{Literals, Mentioned, SortId, Sorts, Structure, Variant};
pub use plan::{Plan, Property};
pub use reach::{Landmark, Library};
pub use report::{Report, Tally, Verdict};
pub use run::Search;

//! A small core language, and what runs it. Internal to `nominal`: this API may change in any
//! release.
//!
//! A [`language::Function`] is compiled to [`Code`], which a [`Machine`] runs. [`unify`] solves
//! goals with unknowns, [`rules`] finds derivations, [`search`] looks for counterexamples,
//! [`normalize`] finds the normal form of a λ-term, and [`reduction`] takes single steps. Each
//! spends from a [`Budget`].
//!
//! This crate must not know of text, of ranges or of salsa. It reports places by ids that mean
//! nothing to it, and it trusts that what it is given is well sorted.

mod budget;
mod difference;
mod exact;
mod lambda;
pub mod language;
mod machine;
pub mod reduction;
pub mod rules;
pub mod search;
pub mod unify;

pub use budget::{Budget, OutOfFuel};
pub use difference::first_difference;
pub use exact::Exact;
pub use lambda::normalize;
pub use language::Place;
pub use machine::{Code, Halt, Machine, StaleConcretion};

/// Runs one level of a recursion whose depth the user chooses, on a new stack segment if this one
/// is nearly full.
#[inline]
fn deep<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(1 << 20, 32 << 20, level)
}

//! Reductions of λ-terms one step at a time, as people write them: with the names of binders.
//!
//! | module | has |
//! |---|---|
//! | `terms` | the terms, each stored once, so that "identical" is `==` and unfolding copies nothing |
//! | `substitute` | substitution, with or without renaming |
//! | `redexes` | where the redexes are, and their contraction |
//! | `reach` | whether one term reduces to another in any number of steps |

mod reach;
mod redexes;
mod substitute;
mod terms;

pub use redexes::{Path, Strategy, Turn};
pub use terms::{Form, Name, Term, Terms};

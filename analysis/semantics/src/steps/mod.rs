//! Reductions that are written out: those of Elsa's proofs, and those that `eval --steps` prints.
//!
//! | module | has |
//! |---|---|
//! | `script` | the terms of a proof, as they are written and with their definitions unfolded |
//! | `judge` | whether a step holds |
//! | `faults`, `explain` | the first fault of a proof, and its words |
//! | `next_step` | the steps that would go on from its last term |
//! | `binders` | which binders of its terms are the same one |
//! | `trace` | a whole reduction in normal order |
//! | `print` | terms as text |

mod binders;
mod explain;
mod faults;
mod judge;
mod next_step;
mod print;
mod script;
mod trace;

pub(crate) use binders::same_binders;
pub use faults::Verdict;
pub(crate) use faults::verdict;
pub(crate) use next_step::next_steps;
pub use print::in_elsa_syntax;
pub(crate) use trace::trace;

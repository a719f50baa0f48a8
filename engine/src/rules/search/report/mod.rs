//! What a search has to say of the branch that it is on.

mod answer;
mod derivation;
mod explain;
mod painter;

pub(super) use self::explain::{Failures, Progress};

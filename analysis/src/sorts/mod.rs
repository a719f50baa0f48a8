//! Sorts: what they are, what declarations say, and what is inferred.

mod infer;
mod signatures;
mod solver;
mod sort;

pub(crate) use infer::{Inference, infer};
pub(crate) use signatures::{Signature, Variant, can_hold, signature, variants};
pub(crate) use sort::{Head, Sort};

//! Sorts: what they are, what declarations say, and what is inferred.

mod holding;
mod infer;
mod signatures;
mod solver;
mod sort;

pub(crate) use holding::{
    can_hold, can_hold_variable, has_unknown_contents, sorts_around_variable, spot_of_atoms,
};
pub(crate) use infer::{Inference, generic_replacements, infer};
pub(crate) use signatures::{Signature, Variant, signature, variants};
pub(crate) use sort::{Head, Sort};

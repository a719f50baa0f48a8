//! The binding graph. Occurrences resolve lexically; a tie is an extra edge, computed from supports.

mod flow;
mod supports;
mod tie;
mod trails;

pub(crate) use flow::{Flow, Origin};
pub(crate) use supports::{declared_atom, show_atoms, support, written_support};
pub(crate) use tie::{Ties, may_be_tied, ties};
pub(crate) use trails::Trails;

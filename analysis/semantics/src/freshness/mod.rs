//! What is known to be fresh at a place in an item, without running anything.

mod aliases;
mod conditions;
mod failed_guards;
mod guards;

pub(crate) use aliases::Identity;
pub(crate) use guards::Guards;

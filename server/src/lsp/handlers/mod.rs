//! From the answers of the analysis to those of the protocol, in the forms that the client can take.

pub(super) mod annotations;
pub(super) mod assistance;
pub(super) mod diagnostics;
pub(super) mod edits;
pub(super) mod navigation;
pub(super) mod structure;
pub(super) mod tokens;

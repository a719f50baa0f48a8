//! The bytes between client and server. This knows nothing of the server's state.

pub(super) mod framing;
mod json;
mod output;
pub(super) mod spellings;

pub(super) use json::Json;
pub(super) use output::Output;

//! The language server. Each module uses only those below it:
//!
//! - `main_loop` reads the messages, and sees that each request gets one reply;
//! - `handlers` has a function for each method of the protocol;
//! - `background` has the threads that index, watch the disk and publish diagnostics;
//! - `state` is what all of these share;
//! - `transport`, `uris` and `sync` know nothing of the rest.
//!
//! The conversions between the protocol's types and those of `ide` are in the crate `protocol`.

mod background;
mod handlers;
mod main_loop;
mod state;
mod sync;
mod transport;
mod uris;

pub(crate) use main_loop::serve;

//! The language server. Each module uses only those below it:
//!
//! - `main_loop` reads the messages, and sees that each request gets one reply;
//! - `handlers` has a function for each method of the protocol;
//! - `background` has the threads that index, watch the disk and publish diagnostics;
//! - `state` is what all of these share;
//! - `from_proto` and `to_proto` convert between the protocol's types and those of `ide`, with the
//!   help of a `view`, the `settings` and the client's `capabilities`;
//! - `transport` and `sync` know nothing of the rest.

mod background;
mod capabilities;
mod from_proto;
mod handlers;
mod main_loop;
mod settings;
mod state;
mod sync;
mod to_proto;
mod transport;
mod view;

pub(crate) use main_loop::serve;

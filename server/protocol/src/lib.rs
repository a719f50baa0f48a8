//! Conversions between the plain data of `ide` and the types of the Language Server Protocol.
//! Internal to `nominal`: this API may change in any release.
//!
//! The server and the playground both answer through these. So this crate knows nothing of threads,
//! of the disk, or of how messages travel.

mod capabilities;
pub mod from_proto;
mod settings;
pub mod to_proto;
mod view;

pub use capabilities::ClientCapabilities;
pub use settings::Settings;
pub use view::{Links, Name, View};

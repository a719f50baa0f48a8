//! The work that no request asks for.

pub(super) mod diagnostics;
pub(super) mod indexing;
pub(super) mod progress;
pub(super) mod watching;

use std::sync::Arc;

use super::state::Server;

/// Starts a thread that has room on its stack for the analysis.
fn spawn_thread(server: &Arc<Server>, work: impl FnOnce(&Server) + Send + 'static) {
    let server = server.clone();
    let thread = std::thread::Builder::new().stack_size(crate::STACK_BYTES);
    _ = thread.spawn(move || work(&server));
}

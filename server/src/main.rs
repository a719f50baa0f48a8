//! The command `nominal`: the language server, the command line, and the disk. Its Rust API is
//! internal.
//!
//! Both the server and the command line are thin users of `ide`, and know nothing of trees or
//! queries.

mod cli;
mod explain;
mod files;
mod lsp;

use std::process::ExitCode;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Analysis grows its stack as it needs. With this much to start from, it seldom has to.
const STACK_BYTES: usize = 8 << 20;

fn main() -> ExitCode {
    // If this fails, rayon starts its own pool when it is needed.
    _ = rayon::ThreadPoolBuilder::new()
        .stack_size(STACK_BYTES)
        .build_global();
    cli::run()
}

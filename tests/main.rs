//! End to end: the real binary, on the command line and over the protocol.

mod cases;
mod client;
mod clients;
mod command;
mod corpus;
mod diffs;
mod disk;
mod docs;
mod documents;
mod elsa_scripts;
mod examples;
mod features;
mod files;
mod ignoring;
mod lambda_files;
mod membership;
mod other_files;
#[cfg(debug_assertions)]
mod panics;
mod planted;
mod prelude;
mod protocol;
mod random_edits;
mod size;
mod support;
mod testing;
mod workspace;

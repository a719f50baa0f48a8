//! What the client was last sent, so that it is told only what is new.

use std::sync::Mutex;

use ide::FileId;
use rustc_hash::FxHashMap;
use tower_lsp::lsp_types::{Diagnostic, Url};

/// The diagnostics that the client shows.
#[derive(Default)]
pub(crate) struct SentDiagnostics {
    /// For the open documents, and for the closed files that have any.
    pub(crate) pushed: Mutex<FxHashMap<Url, Shown>>,
    pub(crate) pulled: Mutex<FxHashMap<FileId, Shown>>,
}

/// What the client got for one revision of a file.
#[derive(PartialEq)]
pub(crate) struct Shown {
    pub(crate) revision: u64,
    pub(crate) diagnostics: Vec<Diagnostic>,
}

/// The semantic tokens that the client has.
#[derive(Default)]
pub(crate) struct SentTokens {
    /// The number of the last result.
    pub(crate) serial: u64,
    /// The last tokens for each document, with the number of that result.
    pub(crate) by_document: FxHashMap<Url, (u64, Vec<u32>)>,
}

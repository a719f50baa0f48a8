//! What `.nom` and `.lam` files mean, and the editor features built on that. Internal to `nominal`: this API may
//! change in any release.
//!
//! A [`Host`] takes changes, and hands out [`Snapshot`]s that answer questions in plain data. This crate knows
//! nothing of the LSP, of JSON or of the disk.

mod binding;
mod body;
mod check;
mod components;
mod contents;
mod db;
mod diagnostic;
mod equivalents;
mod features;
mod file_diagnostics;
mod ledger;
mod run;
mod snapshot;
mod sorts;
mod source;
mod workspace;

pub use diagnostic::{Code, Diagnostic, Severity, counted};
pub use features::*;
pub use ledger::Stage;
pub use snapshot::{Cancellation, Snapshot};
pub use source::{LineColumn, Source, Unit};
pub use syntax::{Language, TextRange, TextSize};
pub use workspace::{Host, Parsed};

use syntax::deep;

/// The budget of each item, in steps. It ends a divergent one within about a second.
pub const DEFAULT_FUEL: u64 = 50_000_000;

/// A larger file is not read.
pub const MAX_FILE_BYTES: usize = 64 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FilePosition {
    pub file: FileId,
    pub offset: TextSize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FileRange {
    pub file: FileId,
    pub range: TextRange,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextEdit {
    pub range: TextRange,
    pub text: smol_str::SmolStr,
}

impl FileId {
    /// Files are numbered from 0, in the order in which they were added.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl FileRange {
    fn sort_key(&self) -> (FileId, TextSize) {
        (self.file, self.range.start())
    }
}

impl TextEdit {
    /// `text` after `edits`, which are in order and do not overlap.
    pub fn apply(edits: &[TextEdit], text: &str) -> String {
        let (mut edited, mut copied) = (String::with_capacity(text.len()), 0);
        for edit in edits {
            edited.extend([&text[copied..edit.range.start().into()], &edit.text]);
            copied = edit.range.end().into();
        }
        edited + &text[copied..]
    }
}

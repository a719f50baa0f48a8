//! The editor features for `.nom` and `.lam` files. Internal to `nominal`: this API may change in
//! any release.
//!
//! A [`Host`] takes changes, and hands out [`Snapshot`]s that answer questions in plain data. This
//! layer knows nothing of the LSP, of JSON or of the disk, and asks no query but through
//! [`semantics::Semantics`].

mod caches;
mod common;
mod diagnostic;
mod edit;
mod features;
mod host;
mod parsed;
mod snapshot;

pub use caches::Stage;
pub use common::NameKind;
pub use diagnostic::Diagnostic;
pub use edit::TextEdit;
pub use features::actions::{Action, ActionKind};
pub use features::assertions::{
    Assertion, AssertionId, LongSearch, SearchProgress, Status, TestResult,
};
pub use features::call_hierarchy::Calls;
pub use features::completion::{Completion, Completions};
pub use features::diagnostics::NextItem;
pub use features::dialect::DialectInfo;
pub use features::document::graph::{DEFAULT_MOST_NODES, GraphFormat, Picture};
pub use features::document::{FocusChoice, Latex, LiveView, Paper, Section};
pub use features::evaluate::{Printed, ProofResult};
pub use features::folds::{Fold, FoldKind};
pub use features::highlighting::Highlight;
pub use features::hover::Hover;
pub use features::imports::Import;
pub use features::inlay_hints::{HintKind, InlayHint, Unsearched};
pub use features::outline::OutlineEntry;
pub use features::references::Reference;
pub use features::rename::{Refusal, RenameNote, Renamed};
pub use features::results::ItemResult;
pub use features::signature_help::SignatureHelp;
pub use hir::sorts::counted;
pub use hir::workspace::PRELUDE;
pub use hir::{FileId, FilePosition, FileRange, LineColumn, MAX_FILE_BYTES, Source, Unit};
pub use host::Host;
pub use parsed::Parsed;
pub use semantics::{Cancellation, Code, DEFAULT_FUEL, Severity, Tally};
pub use snapshot::Snapshot;
pub use syntax::{Language, Misread, Switch, Switches, TextRange, TextSize};

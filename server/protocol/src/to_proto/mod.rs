//! From the answers of `ide` to the protocol's types, in the forms that the client can take.

mod assistance;
mod diagnostics;
mod edits;
mod markup;
mod offer;
mod places;
mod structure;
mod testing;
pub mod tokens;
mod views;

pub use assistance::{
    completion_list, hover, inlay_hint, lens_command, path_completion, signature_help,
};
pub use diagnostics::diagnostic;
pub use edits::{code_action, code_action_kind, refusal, rename_note, text_edits, workspace_edit};
pub use offer::{SOURCE_FILES, server_capabilities};
pub use places::{location, locations, range, ranges};
pub use structure::{call_item, flat_symbol, folding_range, highlight, outline, selection_range};
pub use testing::{SEARCH_FURTHER, STOP_SEARCH, assertion, search_lens, test_result};
pub use views::{live_view, results};

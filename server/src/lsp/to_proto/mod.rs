//! From the answers of `ide` to the protocol's types, in the forms that the client can take.

mod assistance;
mod diagnostics;
mod edits;
mod markup;
mod offer;
mod places;
mod structure;
mod testing;
pub(super) mod tokens;

pub(super) use assistance::{
    completion, hover, inlay_hint, lens_command, path_completion, signature_help,
};
pub(super) use diagnostics::diagnostic;
pub(super) use edits::{
    code_action, code_action_kind, failure, refusal, rename_note, text_edits, workspace_edit,
};
pub(super) use offer::{SOURCE_FILES, server_capabilities};
pub(super) use places::{location, locations, range, ranges};
pub(super) use structure::{
    call_item, flat_symbol, folding_range, highlight, outline, selection_range,
};
pub(super) use testing::{SEARCH_FURTHER, STOP_SEARCH, assertion, search_lens, test_result};

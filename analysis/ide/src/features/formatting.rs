//! Formatting.

use hir::MAX_FILE_BYTES;
use syntax::{Language, TextRange};

use crate::edit::TextEdit;

/// The edits that format the items which touch `range`, or all.
pub(crate) fn format(language: Language, text: &str, range: Option<TextRange>) -> Vec<TextEdit> {
    if text.len() > MAX_FILE_BYTES {
        return Vec::new();
    }
    let edits = syntax::format(language, text, range).into_iter();
    edits.map(|it| TextEdit::new(it.range, it.text)).collect()
}

//! Formatting.

use hir::MAX_FILE_BYTES;
use syntax::{Language, Misread, TextRange};

use crate::edit::TextEdit;

/// The edits that format the items which touch `range`, or all.
pub(crate) fn format(
    language: Language,
    text: &str,
    range: Option<TextRange>,
) -> Result<Vec<TextEdit>, Misread> {
    if text.len() > MAX_FILE_BYTES {
        return Ok(Vec::new());
    }
    let edits = syntax::format(language, text, range)?.into_iter();
    Ok(edits.map(|it| TextEdit::new(it.range, it.text)).collect())
}

//! Changes to a file's text, as features propose them.

use smol_str::SmolStr;
use syntax::TextRange;

/// Puts `text` in the place of `range`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextEdit {
    pub range: TextRange,
    pub text: SmolStr,
}

impl TextEdit {
    pub(crate) fn new(range: TextRange, text: impl Into<SmolStr>) -> TextEdit {
        let text = text.into();
        TextEdit { range, text }
    }

    /// `text` after `edits`, which are in order and do not overlap.
    pub fn apply(edits: &[TextEdit], text: &str) -> String {
        let mut edited = String::with_capacity(text.len());
        let mut copied = 0;
        for edit in edits {
            edited.push_str(&text[copied..edit.range.start().into()]);
            edited.push_str(&edit.text);
            copied = edit.range.end().into();
        }
        edited.push_str(&text[copied..]);
        edited
    }
}

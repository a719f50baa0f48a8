//! Formatting.

use syntax::{Language, TextRange};

use crate::{FileId, MAX_FILE_BYTES, Parsed, Snapshot, TextEdit};

impl Snapshot {
    /// The edits that format the items which touch `range`, or all.
    pub fn format(&self, file: FileId, range: Option<TextRange>) -> Vec<TextEdit> {
        let file = self.workspace.file(file);
        format(file.language, file.source.text(), range)
    }
}

impl Parsed {
    /// The edits that format the whole file.
    pub fn format(&self) -> Vec<TextEdit> {
        format(self.language, self.source().text(), None)
    }
}

fn format(language: Language, text: &str, range: Option<TextRange>) -> Vec<TextEdit> {
    if text.len() > MAX_FILE_BYTES {
        return Vec::new();
    }
    let edits = syntax::format(language, text, range).into_iter();
    edits
        .map(|edit| TextEdit {
            range: edit.range,
            text: edit.text.into(),
        })
        .collect()
}

//! Formatting.

use syntax::TextRange;

use crate::{FileId, MAX_FILE_BYTES, Snapshot, TextEdit};

impl Snapshot {
    /// The edits that format the items which touch `range`, or all.
    pub fn format(&self, file: FileId, range: Option<TextRange>) -> Vec<TextEdit> {
        let file = self.workspace.file(file);
        let text = Some(file.source.text()).filter(|text| text.len() <= MAX_FILE_BYTES);
        let edits = text.into_iter().flat_map(|text| syntax::format(file.language, text, range));
        edits.map(|edit| TextEdit { range: edit.range, text: edit.text.into() }).collect()
    }
}

//! A snapshot as the client sees it: the conversions between the protocol's places and those of the analysis.

use std::sync::Arc;

use ide::{
    FileId, FilePosition, FileRange, LineColumn, Snapshot, Source, TextRange, TextSize, Unit,
};
use tower_lsp::lsp_types::{
    DocumentChanges, Location, OneOf, OptionalVersionedTextDocumentIdentifier, Position, Range,
    TextDocumentEdit, TextEdit, Url, WorkspaceEdit,
};

use super::capabilities::Abilities;
use super::settings::Settings;
use super::state::Name;

/// Whoever holds one must not wait for the server's state: a change holds that while it waits for the snapshot.
#[derive(Clone)]
pub(crate) struct View {
    pub(super) names: Arc<Vec<Name>>,
    pub(super) settings: Arc<Settings>,
    pub(super) client: Arc<Abilities>,
    pub(super) unit: Unit,
    pub(super) snapshot: Snapshot,
}

fn offset(source: &Source, Position { line, character }: Position, unit: Unit) -> TextSize {
    source.offset(
        LineColumn {
            line,
            column: character,
        },
        unit,
    )
}

/// A range that runs backwards is turned round.
pub(super) fn text_range(source: &Source, range: Range, unit: Unit) -> TextRange {
    TextRange::empty(offset(source, range.start, unit))
        .cover_offset(offset(source, range.end, unit))
}

impl View {
    pub(super) fn name(&self, file: FileId) -> &Name {
        &self.names[file.index()]
    }

    pub(super) fn uri(&self, file: FileId) -> Url {
        self.name(file).uri.clone()
    }

    pub(super) fn file_position(&self, file: FileId, position: Position) -> FilePosition {
        FilePosition {
            file,
            offset: offset(self.snapshot.source(file), position, self.unit),
        }
    }

    pub(super) fn text_range(&self, file: FileId, range: Range) -> TextRange {
        text_range(self.snapshot.source(file), range, self.unit)
    }

    pub(super) fn position(&self, file: FileId, offset: TextSize) -> Position {
        let LineColumn { line, column } = self.snapshot.source(file).line_column(offset, self.unit);
        Position {
            line,
            character: column,
        }
    }

    pub(super) fn range(&self, file: FileId, range: TextRange) -> Range {
        Range {
            start: self.position(file, range.start()),
            end: self.position(file, range.end()),
        }
    }

    pub(super) fn location(&self, FileRange { file, range }: FileRange) -> Location {
        Location {
            uri: self.uri(file),
            range: self.range(file, range),
        }
    }

    pub(super) fn locations(&self, places: impl IntoIterator<Item = FileRange>) -> Vec<Location> {
        places
            .into_iter()
            .map(|place| self.location(place))
            .collect()
    }

    pub(super) fn edits(&self, file: FileId, edits: &[ide::TextEdit]) -> Vec<TextEdit> {
        edits
            .iter()
            .map(|edit| TextEdit {
                range: self.range(file, edit.range),
                new_text: edit.text.to_string(),
            })
            .collect()
    }

    /// Where the client can check versions, it is given them, so that it applies no edit to newer text.
    pub(super) fn workspace_edit(
        &self,
        files: impl IntoIterator<Item = (FileId, Vec<ide::TextEdit>)>,
    ) -> WorkspaceEdit {
        let files = files
            .into_iter()
            .map(|(file, edits)| (self.name(file), self.edits(file, &edits)));
        if !self.client.has("/workspace/workspaceEdit/documentChanges") {
            return WorkspaceEdit::new(
                files
                    .map(|(name, edits)| (name.uri.clone(), edits))
                    .collect(),
            );
        }
        let changes = files.map(|(name, edits)| TextDocumentEdit {
            text_document: OptionalVersionedTextDocumentIdentifier {
                uri: name.uri.clone(),
                version: name.version,
            },
            edits: edits.into_iter().map(OneOf::Left).collect(),
        });
        WorkspaceEdit {
            document_changes: Some(DocumentChanges::Edits(changes.collect())),
            ..WorkspaceEdit::default()
        }
    }
}

//! From the protocol's types to those of `ide`.

use ide::{FileId, FilePosition, FocusChoice, LineColumn, Source, TextRange, TextSize, Unit};
use lsp_types::{Position, Range, TextDocumentIdentifier};
use serde::Deserialize;

use crate::view::View;

/// A graph takes no more clicks than this into account.
const MOST_EXPANDED: usize = 100;

/// The parameters of `nominal/view`, `nominal/page` and `nominal/evaluate`.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct CursorParams {
    pub text_document: TextDocumentIdentifier,
    position: Option<Position>,
    relation: Option<String>,
    expanded: Option<Vec<usize>>,
}

impl CursorParams {
    pub fn cursor(&self, view: &View, file: FileId) -> Option<FilePosition> {
        Some(position(view, file, self.position?))
    }

    pub fn focus_choice(&self) -> FocusChoice {
        let clicked = self.expanded.iter().flatten().copied();
        FocusChoice {
            relation: self.relation.clone(),
            expanded: clicked.take(MOST_EXPANDED).collect(),
            ..FocusChoice::default()
        }
    }
}

pub fn position(view: &View, file: FileId, position: Position) -> FilePosition {
    let offset = offset(view.snapshot.source(file), position, view.unit());
    FilePosition { file, offset }
}

pub fn range(view: &View, file: FileId, range: Range) -> TextRange {
    range_in(view.snapshot.source(file), range, view.unit())
}

/// A range that runs backwards is turned round.
pub fn range_in(source: &Source, range: Range, unit: Unit) -> TextRange {
    let start = offset(source, range.start, unit);
    let end = offset(source, range.end, unit);
    TextRange::new(start.min(end), start.max(end))
}

fn offset(source: &Source, position: Position, unit: Unit) -> TextSize {
    let place = LineColumn {
        line: position.line,
        column: position.character,
    };
    source.offset(place, unit)
}

//! Offsets as lines and columns, and files as URIs.

use ide::{FileId, FileRange, TextRange, TextSize};
use lsp_types::{Location, Position, Range};

use crate::view::View;

pub(super) fn position(view: &View, file: FileId, offset: TextSize) -> Position {
    let place = view.snapshot.source(file).line_column(offset, view.unit());
    Position::new(place.line, place.column)
}

pub fn range(view: &View, file: FileId, range: TextRange) -> Range {
    Range {
        start: position(view, file, range.start()),
        end: position(view, file, range.end()),
    }
}

pub fn ranges(view: &View, file: FileId, ranges: &[TextRange]) -> Vec<Range> {
    ranges.iter().map(|&it| range(view, file, it)).collect()
}

pub fn location(view: &View, place: FileRange) -> Location {
    Location {
        uri: view.uri(place.file),
        range: range(view, place.file, place.range),
    }
}

pub fn locations(view: &View, places: impl IntoIterator<Item = FileRange>) -> Vec<Location> {
    places
        .into_iter()
        .map(|place| location(view, place))
        .collect()
}

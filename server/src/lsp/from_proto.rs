//! From the protocol's types to those of `ide` and of the disk.

use std::path::{Path, PathBuf};

use ide::{FileId, FilePosition, Language, LineColumn, Source, TextRange, TextSize, Unit};
use tower_lsp::lsp_types::{Position, Range, TextDocumentItem, Url};

use super::view::View;
use crate::files::{canonical, language_of};

pub(super) fn position(view: &View, file: FileId, position: Position) -> FilePosition {
    let offset = offset(view.snapshot.source(file), position, view.unit());
    FilePosition { file, offset }
}

pub(super) fn range(view: &View, file: FileId, range: Range) -> TextRange {
    range_in(view.snapshot.source(file), range, view.unit())
}

/// A range that runs backwards is turned round.
pub(super) fn range_in(source: &Source, range: Range, unit: Unit) -> TextRange {
    let start = offset(source, range.start, unit);
    let end = offset(source, range.end, unit);
    TextRange::new(start.min(end), start.max(end))
}

/// The path that `uri` spells, with no link followed.
pub(super) fn spelled_path(uri: &Url) -> Option<PathBuf> {
    if uri.scheme() != "file" {
        return None;
    }
    uri.to_file_path().ok()
}

/// The path that `uri` leads to.
pub(super) fn real_path(uri: &Url) -> Option<PathBuf> {
    Some(canonical(&spelled_path(uri)?))
}

/// The extension counts before what the client says.
pub(super) fn language(document: &TextDocumentItem) -> Language {
    if let Some(language) = language_of(Path::new(document.uri.path())) {
        return language;
    }
    match document.language_id.as_str() {
        "lambda" | "lam" | "lc" | "elsa" => Language::Lam,
        _ => Language::Nom,
    }
}

fn offset(source: &Source, position: Position, unit: Unit) -> TextSize {
    let place = LineColumn {
        line: position.line,
        column: position.character,
    };
    source.offset(place, unit)
}

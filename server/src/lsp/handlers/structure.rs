//! Symbols, folds, selections and links.

use ide::{FileId, FoldKind, NameKind, OutlineEntry};
use serde::Serialize;
use tower_lsp::lsp_types::{
    DocumentLink, FoldingRange, FoldingRangeKind, Location, Position, Range, SelectionRange,
    SymbolKind,
};

use crate::lsp::view::View;

/// The protocol's two forms of a symbol. Those of lsp-types cannot be built without naming a deprecated field.
#[derive(Serialize)]
#[serde(untagged, rename_all_fields = "camelCase")]
pub(crate) enum Symbol {
    Flat {
        name: String,
        kind: SymbolKind,
        location: Location,
    },
    Nested {
        name: String,
        kind: SymbolKind,
        range: Range,
        selection_range: Range,
        children: Vec<Symbol>,
    },
}

/// Only the kinds of the first version of the protocol, which every client knows.
pub(super) fn symbol_kind(kind: NameKind) -> SymbolKind {
    match kind {
        NameKind::Function => SymbolKind::FUNCTION,
        NameKind::Constant => SymbolKind::CONSTANT,
        NameKind::Constructor => SymbolKind::CONSTRUCTOR,
        NameKind::Sort => SymbolKind::ENUM,
        _ => SymbolKind::VARIABLE,
    }
}

pub(crate) fn outline(view: &View, file: FileId) -> Vec<Symbol> {
    let entries = view.snapshot.outline(file);
    if view
        .client
        .has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport")
    {
        return entries.iter().map(|entry| nested(view, entry)).collect();
    }
    entries
        .iter()
        .flat_map(|entry| [entry].into_iter().chain(&entry.children))
        .map(|entry| flat(view, entry))
        .collect()
}

pub(crate) fn search(view: &View, query: &str) -> Vec<Symbol> {
    view.snapshot
        .search_declarations(query)
        .iter()
        .map(|entry| flat(view, entry))
        .collect()
}

fn flat(view: &View, entry: &OutlineEntry) -> Symbol {
    Symbol::Flat {
        name: entry.name.to_string(),
        kind: symbol_kind(entry.kind),
        location: view.location(entry.place),
    }
}

fn nested(view: &View, entry: &OutlineEntry) -> Symbol {
    let [range, selection_range] =
        [entry.extent, entry.place.range].map(|range| view.range(entry.place.file, range));
    let children = entry
        .children
        .iter()
        .map(|child| nested(view, child))
        .collect();
    Symbol::Nested {
        name: entry.name.to_string(),
        kind: symbol_kind(entry.kind),
        range,
        selection_range,
        children,
    }
}

pub(crate) fn folds(view: &View, file: FileId) -> Vec<FoldingRange> {
    let most = view
        .client
        .0
        .pointer("/textDocument/foldingRange/rangeLimit")
        .and_then(|limit| limit.as_u64());
    let folds = view.snapshot.folds(file).into_iter().map(|fold| {
        let kind = match fold.kind {
            FoldKind::Code => None,
            FoldKind::Comment => Some(FoldingRangeKind::Comment),
            FoldKind::Imports => Some(FoldingRangeKind::Imports),
        };
        FoldingRange {
            start_line: fold.first_line,
            end_line: fold.last_line,
            kind,
            ..FoldingRange::default()
        }
    });
    folds
        .take(most.map_or(usize::MAX, |most| most as usize))
        .collect()
}

pub(crate) fn selection(view: &View, file: FileId, position: Position) -> SelectionRange {
    let ranges = view.snapshot.selections(view.file_position(file, position));
    let inside = |parent: Option<SelectionRange>, range| {
        Some(SelectionRange {
            range: view.range(file, range),
            parent: parent.map(Box::new),
        })
    };
    ranges
        .into_iter()
        .rfold(None, inside)
        .unwrap_or(SelectionRange {
            range: Range::new(position, position),
            parent: None,
        })
}

pub(crate) fn links(view: &View, file: FileId) -> Vec<DocumentLink> {
    let link = |import: ide::Import| {
        Some(DocumentLink {
            range: view.range(file, import.range),
            target: Some(view.uri(import.target?)),
            tooltip: None,
            data: None,
        })
    };
    view.snapshot
        .imports(file)
        .into_iter()
        .filter_map(link)
        .collect()
}

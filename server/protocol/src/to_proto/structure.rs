//! Symbols, calls, highlights, folds and selections.

use ide::{FileId, Fold, FoldKind, NameKind, OutlineEntry, Reference, TextRange};
use lsp_types::{
    CallHierarchyItem, DocumentHighlight, DocumentHighlightKind, FoldingRange, FoldingRangeKind,
    Location, Range, SelectionRange, SymbolKind,
};
use serde::Serialize;

use super::places::{location, range};
use crate::view::View;

/// The protocol's two forms of a symbol. Those of lsp-types cannot be built without naming a
/// deprecated field.
#[derive(Serialize)]
#[serde(untagged, rename_all_fields = "camelCase")]
pub enum Symbol {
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

pub fn outline(view: &View, entries: &[OutlineEntry]) -> Vec<Symbol> {
    if view
        .client
        .has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport")
    {
        return nested_symbols(view, entries);
    }

    let mut symbols = Vec::new();
    for entry in entries {
        symbols.push(flat_symbol(view, entry));
        symbols.extend(entry.children.iter().map(|child| flat_symbol(view, child)));
    }
    symbols
}

pub fn flat_symbol(view: &View, entry: &OutlineEntry) -> Symbol {
    Symbol::Flat {
        name: entry.name.to_string(),
        kind: symbol_kind(entry.kind),
        location: location(view, entry.place),
    }
}

pub fn call_item(view: &View, entry: &OutlineEntry) -> CallHierarchyItem {
    let file = entry.place.file;
    CallHierarchyItem {
        name: entry.name.to_string(),
        kind: symbol_kind(entry.kind),
        tags: None,
        detail: None,
        uri: view.uri(file),
        range: range(view, file, entry.extent),
        selection_range: range(view, file, entry.place.range),
        data: None,
    }
}

pub fn highlight(view: &View, reference: &Reference) -> DocumentHighlight {
    let kind = if reference.is_declaration {
        DocumentHighlightKind::WRITE
    } else {
        DocumentHighlightKind::READ
    };
    DocumentHighlight {
        range: range(view, reference.place.file, reference.place.range),
        kind: Some(kind),
    }
}

pub fn folding_range(fold: &Fold) -> FoldingRange {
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
}

/// The first of `ranges`, each of which is inside the next.
pub fn selection_range(view: &View, file: FileId, ranges: &[TextRange]) -> Option<SelectionRange> {
    let mut selection = None;
    for &inner in ranges.iter().rev() {
        selection = Some(SelectionRange {
            range: range(view, file, inner),
            parent: selection.map(Box::new),
        });
    }
    selection
}

fn nested_symbols(view: &View, entries: &[OutlineEntry]) -> Vec<Symbol> {
    let nested = |entry: &OutlineEntry| Symbol::Nested {
        name: entry.name.to_string(),
        kind: symbol_kind(entry.kind),
        range: range(view, entry.place.file, entry.extent),
        selection_range: range(view, entry.place.file, entry.place.range),
        children: nested_symbols(view, &entry.children),
    };
    entries.iter().map(nested).collect()
}

/// Only the kinds of the first version of the protocol, which every client knows.
fn symbol_kind(kind: NameKind) -> SymbolKind {
    match kind {
        NameKind::Function => SymbolKind::FUNCTION,
        NameKind::Relation => SymbolKind::INTERFACE,
        NameKind::Label => SymbolKind::METHOD,
        NameKind::Sign | NameKind::Keyword | NameKind::Comment => SymbolKind::OPERATOR,
        NameKind::Constant => SymbolKind::CONSTANT,
        NameKind::Constructor => SymbolKind::CONSTRUCTOR,
        NameKind::Sort => SymbolKind::ENUM,
        NameKind::BoundAtom
        | NameKind::FreeAtom
        | NameKind::TiedAtom
        | NameKind::ClosingAtom
        | NameKind::Variable
        | NameKind::SortParameter
        | NameKind::Unknown => SymbolKind::VARIABLE,
    }
}

//! References, highlights and the call hierarchy.

use ide::{FilePosition, OutlineEntry};
use tower_lsp::lsp_types::{
    CallHierarchyIncomingCall, CallHierarchyItem, CallHierarchyOutgoingCall, DocumentHighlight,
    DocumentHighlightKind, Location, TextDocumentIdentifier, TextDocumentPositionParams,
};

use super::structure::symbol_kind;
use crate::lsp::view::View;

pub(crate) fn references(
    view: &View,
    position: FilePosition,
    with_declaration: bool,
) -> Vec<Location> {
    let references = view.snapshot.references(position, false).into_iter();
    view.locations(
        references
            .filter(|it| with_declaration || !it.is_declaration)
            .map(|it| it.place),
    )
}

pub(crate) fn highlights(view: &View, position: FilePosition) -> Vec<DocumentHighlight> {
    let highlight = |reference: ide::Reference| DocumentHighlight {
        range: view.range(position.file, reference.place.range),
        kind: Some(if reference.is_declaration {
            DocumentHighlightKind::WRITE
        } else {
            DocumentHighlightKind::READ
        }),
    };
    view.snapshot
        .references(position, true)
        .into_iter()
        .map(highlight)
        .collect()
}

pub(crate) fn callable(view: &View, position: FilePosition) -> Option<Vec<CallHierarchyItem>> {
    Some(vec![call_item(view, view.snapshot.callable_at(position)?)])
}

pub(crate) fn place_of(item: CallHierarchyItem) -> TextDocumentPositionParams {
    TextDocumentPositionParams::new(
        TextDocumentIdentifier { uri: item.uri },
        item.selection_range.start,
    )
}

pub(crate) fn incoming_calls(
    view: &View,
    position: FilePosition,
) -> Option<Vec<CallHierarchyIncomingCall>> {
    let calls = view
        .snapshot
        .incoming_calls(position)
        .into_iter()
        .map(|calls| CallHierarchyIncomingCall {
            from_ranges: calls
                .ranges
                .iter()
                .map(|&range| view.range(calls.other.place.file, range))
                .collect(),
            from: call_item(view, calls.other),
        });
    Some(calls.collect())
}

pub(crate) fn outgoing_calls(
    view: &View,
    position: FilePosition,
) -> Option<Vec<CallHierarchyOutgoingCall>> {
    let calls = view
        .snapshot
        .outgoing_calls(position)
        .into_iter()
        .map(|calls| CallHierarchyOutgoingCall {
            from_ranges: calls
                .ranges
                .iter()
                .map(|&range| view.range(position.file, range))
                .collect(),
            to: call_item(view, calls.other),
        });
    Some(calls.collect())
}

fn call_item(view: &View, entry: OutlineEntry) -> CallHierarchyItem {
    let Location {
        uri,
        range: selection_range,
    } = view.location(entry.place);
    let (name, kind, range) = (
        entry.name.into(),
        symbol_kind(entry.kind),
        view.range(entry.place.file, entry.extent),
    );
    CallHierarchyItem {
        name,
        kind,
        tags: None,
        detail: None,
        uri,
        range,
        selection_range,
        data: None,
    }
}

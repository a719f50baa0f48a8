//! Symbols, folds, selections, links, and how a file writes its comments.

use std::sync::Arc;

use ide::{FileId, Import};
use protocol::{View, from_proto, to_proto};
use serde::Deserialize;
use serde_json::json;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{
    DocumentLink, DocumentLinkParams, DocumentSymbolParams, FoldingRange, FoldingRangeParams,
    Position, Range, SelectionRange, SelectionRangeParams, TextDocumentIdentifier,
    WorkspaceSymbolParams,
};

use super::ask::{self, Reach};
use crate::lsp::state::Server;
use crate::lsp::transport::Json;

pub(super) async fn outline(server: Arc<Server>, params: DocumentSymbolParams) -> Result<Json> {
    let answer = |view: &View, file| to_proto::outline(view, &view.snapshot.outline(file));
    ask::about(&server, &params.text_document.uri, Reach::File, answer).await
}

pub(super) async fn search(server: Arc<Server>, params: WorkspaceSymbolParams) -> Result<Json> {
    let answer = move |view: &View| {
        let entries = view.snapshot.search_declarations(&params.query);
        let symbols: Vec<_> = entries
            .iter()
            .map(|it| to_proto::flat_symbol(view, it))
            .collect();
        Json::of(symbols)
    };
    ask::workspace(&server, Reach::Workspace, answer).await
}

pub(super) async fn folds(server: Arc<Server>, params: FoldingRangeParams) -> Result<Json> {
    let answer = |view: &View, file| -> Vec<FoldingRange> {
        let mut folds = view.snapshot.folds(file);
        if let Some(most) = view.client.number("/textDocument/foldingRange/rangeLimit") {
            folds.truncate(most as usize);
        }
        folds.iter().map(to_proto::folding_range).collect()
    };
    ask::about(&server, &params.text_document.uri, Reach::File, answer).await
}

pub(super) async fn selections(server: Arc<Server>, params: SelectionRangeParams) -> Result<Json> {
    let answer = move |view: &View, file| -> Vec<SelectionRange> {
        params
            .positions
            .iter()
            .map(|&at| selection(view, file, at))
            .collect()
    };
    ask::about(&server, &params.text_document.uri, Reach::File, answer).await
}

pub(super) async fn links(server: Arc<Server>, params: DocumentLinkParams) -> Result<Json> {
    let answer = |view: &View, file| -> Vec<DocumentLink> {
        let imports = view.snapshot.imports(file);
        imports
            .iter()
            .filter_map(|import| link(view, file, import))
            .collect()
    };
    ask::about(&server, &params.text_document.uri, Reach::File, answer).await
}

/// The protocol wants a range for each position, if only an empty one.
fn selection(view: &View, file: FileId, position: Position) -> SelectionRange {
    let ranges = view
        .snapshot
        .selections(from_proto::position(view, file, position));
    to_proto::selection_range(view, file, &ranges).unwrap_or(SelectionRange {
        range: Range::new(position, position),
        parent: None,
    })
}

fn link(view: &View, file: FileId, import: &Import) -> Option<DocumentLink> {
    Some(DocumentLink {
        range: to_proto::range(view, file, import.range),
        target: Some(view.uri(import.target?)),
        tooltip: None,
        data: None,
    })
}

/// The parameters of `nominal/dialect`.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct DialectParams {
    text_document: TextDocumentIdentifier,
}

pub(super) async fn dialect(server: Arc<Server>, params: DialectParams) -> Result<Json> {
    let answer = |view: &View, file| {
        let dialect = view.snapshot.dialect(file);
        json!({
            "isElsa": dialect.is_elsa,
            "lineComment": dialect.line_comment,
            "blockComment": dialect.block_comment,
        })
    };
    ask::about(&server, &params.text_document.uri, Reach::File, answer).await
}

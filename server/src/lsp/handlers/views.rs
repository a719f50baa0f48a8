//! Typeset documents, derivations and results, for a panel, a browser or a split.

use std::sync::Arc;

use ide::FileId;
use protocol::from_proto::CursorParams;
use protocol::{View, to_proto};
use serde_json::json;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::TextDocumentPositionParams;

use super::ask::{self, Reach};
use crate::lsp::state::Server;
use crate::lsp::transport::Json;

pub(super) async fn live(server: Arc<Server>, params: CursorParams) -> Result<Json> {
    let uri = params.text_document.uri.clone();
    let answer = move |view: &View, file: FileId| {
        let cursor = params.cursor(view, file);
        let live = view
            .snapshot
            .live_view(file, cursor, &params.focus_choice());
        to_proto::live_view(view, live)
    };
    ask::about(&server, &uri, Reach::File, answer).await
}

pub(super) async fn evaluate(server: Arc<Server>, params: CursorParams) -> Result<Json> {
    let uri = params.text_document.uri.clone();
    let answer = move |view: &View, file: FileId| {
        let cursor = params.cursor(view, file).map(|it| it.offset);
        to_proto::results(view, file, view.snapshot.results(file, cursor))
    };
    ask::about(&server, &uri, Reach::File, answer).await
}

pub(super) async fn page(server: Arc<Server>, params: CursorParams) -> Result<Json> {
    let uri = params.text_document.uri.clone();
    let path = uri.to_file_path().unwrap_or_else(|()| uri.path().into());
    let title = path
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned();
    let answer = move |view: &View, file: FileId| {
        let html = match params.cursor(view, file) {
            Some(cursor) => view.snapshot.focus_page(cursor, &title)?,
            None => view.snapshot.html_page(file, &title),
        };
        Some(json!({ "html": html }))
    };
    ask::about(&server, &uri, Reach::File, answer).await
}

pub(super) async fn derivations(
    server: Arc<Server>,
    params: TextDocumentPositionParams,
) -> Result<Json> {
    let answer =
        |view: &View, position| Some(json!({ "text": view.snapshot.derivation_text(position)? }));
    ask::at(&server, params, Reach::File, answer).await
}

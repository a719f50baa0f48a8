//! Typeset documents and derivations, for a panel, a browser or a split.

use std::sync::Arc;

use ide::{FileId, FocusChoice, Section};
use serde::Deserialize;
use serde_json::{Map, Value, json};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{Position, TextDocumentIdentifier, TextDocumentPositionParams};

use super::ask::{self, Reach};
use crate::lsp::state::Server;
use crate::lsp::transport::Json;
use crate::lsp::view::View;
use crate::lsp::{from_proto, to_proto};

/// A graph takes no more clicks than this into account.
const MOST_EXPANDED: usize = 100;

/// The parameters of `nominal/view` and `nominal/page`.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct ViewParams {
    text_document: TextDocumentIdentifier,
    position: Option<Position>,
    relation: Option<String>,
    expanded: Option<Vec<usize>>,
}

pub(super) async fn live(server: Arc<Server>, params: ViewParams) -> Result<Json> {
    let choice = FocusChoice {
        relation: params.relation,
        expanded: params
            .expanded
            .into_iter()
            .flatten()
            .take(MOST_EXPANDED)
            .collect(),
        ..FocusChoice::default()
    };
    let answer = move |view: &View, file: FileId| {
        let position = params
            .position
            .map(|it| from_proto::position(view, file, it));
        let live = view.snapshot.live_view(file, position, &choice);
        let block =
            |it: &Section| json!({ "id": it.id, "html": it.html, "isBroken": it.is_broken });
        let place = |(id, place)| (id, json!(to_proto::location(view, place)));
        json!({
            "style": live.style,
            "blocks": live.sections.iter().map(block).collect::<Value>(),
            "places": live.places.into_iter().map(place).collect::<Map<String, Value>>(),
            "current": live.current,
            "focus": live.focus.map(|it| json!({ "id": it.id, "html": it.html })),
            "isPending": live.is_pending,
        })
    };
    ask::about(&server, &params.text_document.uri, Reach::File, answer).await
}

pub(super) async fn page(server: Arc<Server>, params: ViewParams) -> Result<Json> {
    let uri = &params.text_document.uri;
    let path = uri.to_file_path().unwrap_or_else(|()| uri.path().into());
    let title = path
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned();
    let answer = move |view: &View, file: FileId| {
        let html = match params.position {
            Some(at) => view
                .snapshot
                .focus_page(from_proto::position(view, file, at), &title)?,
            None => view.snapshot.html_page(file, &title),
        };
        Some(json!({ "html": html }))
    };
    ask::about(&server, uri, Reach::File, answer).await
}

pub(super) async fn derivations(
    server: Arc<Server>,
    params: TextDocumentPositionParams,
) -> Result<Json> {
    let answer =
        |view: &View, position| Some(json!({ "text": view.snapshot.derivation_text(position)? }));
    ask::at(&server, params, Reach::File, answer).await
}

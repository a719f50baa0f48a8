//! Semantic tokens: whole, as a difference from an earlier result, or in a range.

use std::sync::Arc;

use ide::FileId;
use protocol::to_proto::tokens::{Tokens, difference, encode};
use protocol::{View, from_proto};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{
    SemanticTokensDeltaParams, SemanticTokensParams, SemanticTokensRangeParams, Url,
};

use super::ask::{self, Reach};
use crate::lsp::state::Server;
use crate::lsp::sync::lock;
use crate::lsp::transport::Json;

pub(super) async fn full(server: Arc<Server>, params: SemanticTokensParams) -> Result<Json> {
    since(server, &params.text_document.uri, None).await
}

pub(super) async fn delta(server: Arc<Server>, params: SemanticTokensDeltaParams) -> Result<Json> {
    since(
        server,
        &params.text_document.uri,
        params.previous_result_id.parse().ok(),
    )
    .await
}

pub(super) async fn in_range(
    server: Arc<Server>,
    params: SemanticTokensRangeParams,
) -> Result<Json> {
    let answer = move |view: &View, file| {
        let range = from_proto::range(view, file, params.range);
        let data = &encode(view, file, &view.snapshot.highlights(file, Some(range)));
        Json::of(Tokens::InRange { data })
    };
    ask::about_in_json(&server, &params.text_document.uri, Reach::File, answer).await
}

async fn since(server: Arc<Server>, uri: &Url, previous: Option<u64>) -> Result<Json> {
    let shared = server.clone();
    let answer = move |view: &View, file| tokens(&shared, view, file, previous);
    ask::about_in_json(&server, uri, Reach::File, answer).await
}

/// A file's tokens, or their difference from the `previous` result if that is still known.
fn tokens(server: &Server, view: &View, file: FileId, previous: Option<u64>) -> Json {
    let new = encode(view, file, &view.snapshot.highlights(file, None));
    let name = view.name(file);
    let mut sent = lock(&server.sent_tokens);
    sent.serial += 1;
    let serial = sent.serial;

    let result_id = serial.to_string();
    let json = match sent.by_document.remove(&name.uri) {
        Some((number, old)) if Some(number) == previous => {
            let edits = difference(&old, &new);
            Json::of(Tokens::Delta { result_id, edits })
        }
        _ => Json::of(Tokens::Full {
            result_id,
            data: &new,
        }),
    };

    let is_open = name.version.is_some();
    if is_open {
        sent.by_document.insert(name.uri.clone(), (serial, new));
    }
    json
}

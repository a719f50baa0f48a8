//! Inlay hints and code lenses.

use std::sync::Arc;

use ide::FileId;
use serde_json::json;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{CodeLens, CodeLensParams, InlayHint, InlayHintParams};

use super::ask::{self, Reach, Visit};
use crate::lsp::state::Server;
use crate::lsp::transport::Json;
use crate::lsp::view::View;
use crate::lsp::{from_proto, to_proto};

pub(super) async fn inlay_hints(server: Arc<Server>, params: InlayHintParams) -> Result<Json> {
    let answer = move |view: &View, file| -> Vec<InlayHint> {
        let range = from_proto::range(view, file, params.range);
        let hints = view.snapshot.inlay_hints(file, range, &view.settings.hints);
        hints
            .into_iter()
            .map(|hint| to_proto::inlay_hint(view, file, hint))
            .collect()
    };
    ask::about(&server, &params.text_document.uri, Reach::File, answer).await
}

pub(super) async fn lenses(server: Arc<Server>, params: CodeLensParams) -> Result<Json> {
    ask::about(
        &server,
        &params.text_document.uri,
        Reach::Workspace,
        unresolved_lenses,
    )
    .await
}

/// The terms are compared and listed only when the client resolves a lens, which it does for those
/// on the screen.
pub(super) async fn resolve_lens(server: Arc<Server>, mut lens: CodeLens) -> Result<Json> {
    let Ok(uri) = serde_json::from_value(lens.data.clone().unwrap_or_default()) else {
        return Err(Error::invalid_params("this lens is not ours"));
    };

    let answer = move |view: &View, file| {
        let position = from_proto::position(view, file, lens.range.start);
        to_proto::lens_command(view, position, view.snapshot.implementations(position))
    };
    lens.command = match Visit::new(&server, &uri) {
        Some(visit) => Some(visit.ask(Reach::Workspace, answer).await?),
        None => None,
    };
    Ok(Json::of(lens))
}

fn unresolved_lenses(view: &View, file: FileId) -> Vec<CodeLens> {
    if !view.settings.shows_lenses {
        return Vec::new();
    }

    let lens = |range| CodeLens {
        range: to_proto::range(view, file, range),
        command: None,
        data: Some(json!(view.uri(file))),
    };
    view.snapshot
        .repeated_definitions(file)
        .into_iter()
        .map(lens)
        .collect()
}

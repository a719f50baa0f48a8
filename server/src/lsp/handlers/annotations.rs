//! Inlay hints and code lenses.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use ide::{FileId, FileRange, HintKind, Unsearched};
use protocol::{View, from_proto, to_proto};
use serde_json::json;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{CodeLens, CodeLensParams, InlayHint, InlayHintParams};

use super::ask::{self, Reach, Visit};
use crate::lsp::state::Server;
use crate::lsp::transport::Json;

/// Most often that is enough for a property or two.
const PATIENCE_FOR_SEARCHES: Duration = Duration::from_secs(1);

pub(super) async fn inlay_hints(server: Arc<Server>, params: InlayHintParams) -> Result<Json> {
    let asked = Instant::now();
    let shared = server.clone();
    let answer = move |view: &View, file| -> Vec<InlayHint> {
        let range = from_proto::range(view, file, params.range);
        let place = FileRange { file, range };
        let unsearched = wait_for_searches(&shared, view, place, asked);
        let hints = view
            .snapshot
            .inlay_hints(place, &view.settings.hints, unsearched);
        hints
            .into_iter()
            .map(|hint| to_proto::inlay_hint(view, file, hint))
            .collect()
    };
    ask::about(&server, &params.text_document.uri, Reach::File, answer).await
}

/// The other hints wait only so long for those of properties, if the client can be told to ask again.
fn wait_for_searches(server: &Server, view: &View, place: FileRange, asked: Instant) -> Unsearched {
    let is_searched_anyway =
        view.client.is_told_of_diagnostics() && view.name(place.file).version.is_some();
    if !is_searched_anyway
        || !view.client.refreshes_hints()
        || !view.settings.hints.contains(&HintKind::Property)
    {
        return Unsearched::Search;
    }
    while view.snapshot.has_unsearched(place) {
        if asked.elapsed() > PATIENCE_FOR_SEARCHES {
            server.searches.owes_hints.store(true, Ordering::SeqCst);
            server.open_files_changed.raise();
            break;
        }
        view.snapshot.check_cancelled();
        std::thread::sleep(Duration::from_millis(1));
    }
    Unsearched::SaySo
}

pub(super) async fn lenses(server: Arc<Server>, params: CodeLensParams) -> Result<Json> {
    let shared = server.clone();
    let answer = move |view: &View, file| {
        let mut lenses = unresolved_lenses(view, file);
        lenses.extend(search_lenses(&shared, view, file));
        lenses
    };
    ask::about(&server, &params.text_document.uri, Reach::Workspace, answer).await
}

fn search_lenses(server: &Server, view: &View, file: FileId) -> Vec<CodeLens> {
    if !view.settings.shows_search_lens {
        return Vec::new();
    }
    let properties = view
        .snapshot
        .assertions(file)
        .into_iter()
        .filter(|it| it.is_open_ended);
    properties
        .map(|it| to_proto::search_lens(view, file, &it, server.searches.number_for(it.id)))
        .collect()
}

/// The terms are compared and listed only when the client resolves a lens, which it does for those
/// on the screen.
pub(super) async fn resolve_lens(server: Arc<Server>, mut lens: CodeLens) -> Result<Json> {
    if lens.command.is_some() && lens.data.is_none() {
        return Ok(Json::of(lens));
    }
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
    if !view.settings.shows_equivalents_lens {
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

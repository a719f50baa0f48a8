//! Hover, completion and signature help.

use std::sync::Arc;

use ide::{Completions, FileId, FilePosition, FileRange, TextRange, TextSize};
use protocol::{View, to_proto};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{CompletionList, CompletionParams, HoverParams, SignatureHelpParams};

use super::ask::{self, Reach};
use crate::files::importable_names;
use crate::lsp::state::Server;
use crate::lsp::transport::Json;

pub(super) async fn hover(server: Arc<Server>, params: HoverParams) -> Result<Json> {
    let answer = |view: &View, position: FilePosition| {
        let hover = view.snapshot.hover(position)?;
        Some(to_proto::hover(view, position.file, &hover))
    };
    ask::at(
        &server,
        params.text_document_position_params,
        Reach::File,
        answer,
    )
    .await
}

pub(super) async fn signature_help(
    server: Arc<Server>,
    params: SignatureHelpParams,
) -> Result<Json> {
    let answer = |view: &View, position| {
        let help = view.snapshot.signature_help(position)?;
        Some(to_proto::signature_help(view, help))
    };
    ask::at(
        &server,
        params.text_document_position_params,
        Reach::File,
        answer,
    )
    .await
}

pub(super) async fn completion(server: Arc<Server>, params: CompletionParams) -> Result<Json> {
    let trigger = params.context.and_then(|context| context.trigger_character);
    // After `"` or `/`, only a path is worth offering.
    let wants_only_paths = trigger.is_some_and(|sign| sign != "?");

    let answer = move |view: &View, position| completions(view, position, wants_only_paths);
    ask::at(&server, params.text_document_position, Reach::File, answer).await
}

fn completions(
    view: &View,
    position: FilePosition,
    wants_only_paths: bool,
) -> Option<CompletionList> {
    match view.snapshot.completions(position)? {
        Completions::ImportPath(typed) => paths(view, position.file, typed),
        Completions::Names { .. } if wants_only_paths => None,
        Completions::Names {
            replaced,
            candidates,
            is_cut,
        } => {
            let replaced = FileRange {
                file: position.file,
                range: replaced,
            };
            Some(to_proto::completion_list(
                view, replaced, candidates, is_cut,
            ))
        }
    }
}

/// What may follow the folders that have been `typed` in an import.
fn paths(view: &View, file: FileId, typed: TextRange) -> Option<CompletionList> {
    let text = &view.snapshot.source(file).text()[typed];
    let folder = text.trim_end_matches(|c| c != '/');
    let last_name = TextRange::new(typed.start() + TextSize::of(folder), typed.end());
    let replaced = to_proto::range(view, file, last_name);

    let names = importable_names(view.path(file)?, view.snapshot.language(file), folder)?;
    let items = names
        .into_iter()
        .map(|name| to_proto::path_completion(replaced, name));
    Some(CompletionList {
        is_incomplete: false,
        items: items.collect(),
    })
}

//! Definitions, references, highlights and the call hierarchy.

use std::sync::Arc;

use ide::{Calls, FilePosition, FileRange, Snapshot};
use protocol::{View, to_proto};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{
    CallHierarchyIncomingCall, CallHierarchyIncomingCallsParams, CallHierarchyItem,
    CallHierarchyOutgoingCall, CallHierarchyOutgoingCallsParams, CallHierarchyPrepareParams,
    DocumentHighlight, DocumentHighlightParams, GotoDefinitionParams, ReferenceParams,
    TextDocumentIdentifier, TextDocumentPositionParams,
};

use super::ask::{self, Reach};
use crate::lsp::state::Server;
use crate::lsp::transport::Json;

pub(super) async fn definition(server: Arc<Server>, params: GotoDefinitionParams) -> Result<Json> {
    go_to(&server, params, Reach::File, Snapshot::definition).await
}

pub(super) async fn type_definition(
    server: Arc<Server>,
    params: GotoDefinitionParams,
) -> Result<Json> {
    go_to(&server, params, Reach::File, Snapshot::type_definition).await
}

pub(super) async fn implementations(
    server: Arc<Server>,
    params: GotoDefinitionParams,
) -> Result<Json> {
    go_to(&server, params, Reach::Workspace, Snapshot::implementations).await
}

pub(super) async fn references(server: Arc<Server>, params: ReferenceParams) -> Result<Json> {
    let answer = move |view: &View, position| {
        let mut references = view.snapshot.references(position, false);
        if !params.context.include_declaration {
            references.retain(|reference| !reference.is_declaration);
        }
        Json::of(to_proto::locations(
            view,
            references.iter().map(|it| it.place),
        ))
    };

    let place = params.text_document_position;
    let answered = ask::about_class(&server, place, Reach::Workspace, answer).await?;
    Ok(answered.unwrap_or_else(Json::null))
}

pub(super) async fn highlights(
    server: Arc<Server>,
    params: DocumentHighlightParams,
) -> Result<Json> {
    let answer = |view: &View, position| -> Vec<DocumentHighlight> {
        let references = view.snapshot.references(position, true);
        references
            .iter()
            .map(|it| to_proto::highlight(view, it))
            .collect()
    };
    ask::at(
        &server,
        params.text_document_position_params,
        Reach::File,
        answer,
    )
    .await
}

pub(super) async fn callable(
    server: Arc<Server>,
    params: CallHierarchyPrepareParams,
) -> Result<Json> {
    let answer = |view: &View, position| {
        let entry = view.snapshot.callable_at(position)?;
        Some([to_proto::call_item(view, &entry)])
    };
    ask::at(
        &server,
        params.text_document_position_params,
        Reach::File,
        answer,
    )
    .await
}

pub(super) async fn incoming_calls(
    server: Arc<Server>,
    params: CallHierarchyIncomingCallsParams,
) -> Result<Json> {
    let answer = |view: &View, position| -> Vec<CallHierarchyIncomingCall> {
        let convert = |calls: &Calls| CallHierarchyIncomingCall {
            from: to_proto::call_item(view, &calls.other),
            from_ranges: to_proto::ranges(view, calls.other.place.file, &calls.ranges),
        };
        view.snapshot
            .incoming_calls(position)
            .iter()
            .map(convert)
            .collect()
    };
    ask::at(&server, place_of(params.item), Reach::Workspace, answer).await
}

pub(super) async fn outgoing_calls(
    server: Arc<Server>,
    params: CallHierarchyOutgoingCallsParams,
) -> Result<Json> {
    let answer = |view: &View, position: FilePosition| -> Vec<CallHierarchyOutgoingCall> {
        let convert = |calls: &Calls| CallHierarchyOutgoingCall {
            to: to_proto::call_item(view, &calls.other),
            from_ranges: to_proto::ranges(view, position.file, &calls.ranges),
        };
        view.snapshot
            .outgoing_calls(position)
            .iter()
            .map(convert)
            .collect()
    };
    ask::at(&server, place_of(params.item), Reach::File, answer).await
}

async fn go_to(
    server: &Arc<Server>,
    params: GotoDefinitionParams,
    reach: Reach,
    find: fn(&Snapshot, FilePosition) -> Vec<FileRange>,
) -> Result<Json> {
    let answer = move |view: &View, position| {
        let places = find(&view.snapshot, position);
        if places.is_empty() {
            return None;
        }
        Some(to_proto::locations(view, places))
    };
    ask::at(server, params.text_document_position_params, reach, answer).await
}

fn place_of(item: CallHierarchyItem) -> TextDocumentPositionParams {
    TextDocumentPositionParams::new(
        TextDocumentIdentifier::new(item.uri),
        item.selection_range.start,
    )
}

//! The requests that change text: rename, code actions, formatting, and moving files.

use std::sync::Arc;

use ide::{Code, FileId, FilePosition, FileRange, Import, Language, TextEdit};
use protocol::{View, from_proto, to_proto};
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, DocumentFormattingParams,
    DocumentRangeFormattingParams, FileRename, MessageType, NumberOrString, Range,
    RenameFilesParams, RenameParams, ShowMessageParams, TextDocumentPositionParams, Url,
    WorkspaceEdit,
};

use super::ask::{self, Reach, Visit};
use crate::files::{Moves, import_path, left_out_warning};
use crate::lsp::background::indexing;
use crate::lsp::state::Server;
use crate::lsp::transport::Json;
use crate::lsp::uris::spelled_path;

/// The protocol's `RequestFailed`, which lsp-types lacks.
const REQUEST_FAILED: ErrorCode = ErrorCode::ServerError(-32803);

/// What came of a rename.
struct Attempt {
    edit: Result<Json>,
    /// What else the edit renames.
    note: Option<String>,
    /// The file that declares the name, if other files may use that.
    home: Option<FileId>,
    old_name: String,
}

pub(super) async fn prepare_rename(
    server: Arc<Server>,
    place: TextDocumentPositionParams,
) -> Result<Json> {
    let Some(visit) = Visit::new(&server, &place.text_document.uri) else {
        return Ok(Json::null());
    };

    let answer = move |view: &View, file| {
        let position = from_proto::position(view, file, place.position);
        match view.snapshot.prepare_rename(position) {
            Ok(range) => Ok(Json::of(to_proto::range(view, file, range))),
            Err(refusal) => Err(failure(to_proto::refusal(view, refusal))),
        }
    };
    visit.ask(Reach::File, answer).await?
}

pub(super) async fn rename(server: Arc<Server>, params: RenameParams) -> Result<Json> {
    let place = params.text_document_position;
    indexing::reread_imports(&server, &place.text_document.uri);

    let answer = move |view: &View, position| try_rename(view, position, &params.new_name);
    let Some(attempt) = ask::about_class(&server, place, Reach::FreshWorkspace, answer).await?
    else {
        return Ok(Json::null());
    };

    let mut left_out = None;
    if let Some(home) = attempt.home {
        let documents = server.documents();
        let project = &documents.project;
        let unread_user = || match project.host.language(home) {
            Language::Lam => project.unread_user_of(&attempt.old_name),
            Language::Nom => None,
        };
        if let Some(reason) = project.obstacle_to_renaming(home).or_else(unread_user) {
            return Err(failure(reason));
        }
        left_out = documents
            .left_out(home)
            .map(|it| left_out_warning(it.display()));
    }

    let edit = attempt.edit?;
    for (typ, message) in [
        (MessageType::WARNING, left_out),
        (MessageType::INFO, attempt.note),
    ] {
        if let Some(message) = message {
            let params = ShowMessageParams { typ, message };
            server.output.notify("window/showMessage", params);
        }
    }
    Ok(edit)
}

pub(super) async fn code_actions(server: Arc<Server>, params: CodeActionParams) -> Result<Json> {
    // To offer an import, the server must know all files.
    let unknown_name = Some(NumberOrString::String(
        Code::UnknownName.as_str().to_owned(),
    ));
    let lacks_name = params
        .context
        .diagnostics
        .iter()
        .any(|it| it.code == unknown_name);
    let reach = if lacks_name {
        Reach::Workspace
    } else {
        Reach::File
    };

    let answer = move |view: &View, file| {
        let range = from_proto::range(view, file, params.range);
        actions(
            view,
            FileRange { file, range },
            params.context.only.as_deref(),
        )
    };
    ask::about(&server, &params.text_document.uri, reach, answer).await
}

pub(super) async fn format(server: Arc<Server>, params: DocumentFormattingParams) -> Result<Json> {
    format_in(&server, &params.text_document.uri, None).await
}

pub(super) async fn format_range(
    server: Arc<Server>,
    params: DocumentRangeFormattingParams,
) -> Result<Json> {
    format_in(&server, &params.text_document.uri, Some(params.range)).await
}

/// Mends the imports of the files that are about to move, and those that lead to them.
pub(super) async fn move_files(server: Arc<Server>, params: RenameFilesParams) -> Result<Json> {
    let answer = move |view: &View| Json::of(mend_imports(view, &params.files));
    ask::workspace(&server, Reach::FreshWorkspace, answer).await
}

async fn format_in(server: &Arc<Server>, uri: &Url, range: Option<Range>) -> Result<Json> {
    let Some(visit) = Visit::new(server, uri) else {
        return Ok(Json::null());
    };
    let answer = move |view: &View, file| {
        let range = range.map(|range| from_proto::range(view, file, range));
        match view.snapshot.format(file, range) {
            Ok(edits) => Ok(Json::of(to_proto::text_edits(view, file, &edits))),
            Err(misread) => Err(failure(format!("not formatted: {misread}"))),
        }
    };
    visit.ask(Reach::File, answer).await?
}

fn try_rename(view: &View, position: FilePosition, new_name: &str) -> Attempt {
    let mut note = None;
    let edit = match view.snapshot.rename(position, new_name) {
        Ok(renamed) => {
            note = renamed.note.map(|it| to_proto::rename_note(view, &it));
            Ok(Json::of(to_proto::workspace_edit(view, renamed.edits)))
        }
        Err(refusal) => Err(failure(to_proto::refusal(view, refusal))),
    };
    let home = view.snapshot.exporting_file(position);
    let range = view.snapshot.prepare_rename(position).unwrap_or_default();
    let old_name = view.snapshot.source(position.file).text()[range].to_owned();
    Attempt {
        edit,
        note,
        home,
        old_name,
    }
}

fn actions(view: &View, place: FileRange, only: Option<&[CodeActionKind]>) -> Vec<CodeAction> {
    let path_to = |other| import_path(view.path(place.file)?, view.path(other)?);
    let mut actions = Vec::new();
    for action in view.snapshot.actions(place, &path_to) {
        let kind = to_proto::code_action_kind(action.kind);
        if only.is_none_or(|only| only.iter().any(|wanted| is_under(&kind, wanted))) {
            actions.push(to_proto::code_action(view, place.file, action));
        }
    }
    actions
}

/// Kinds are dotted paths, and the empty one is above them all.
fn is_under(kind: &CodeActionKind, wanted: &CodeActionKind) -> bool {
    let rest = kind.as_str().strip_prefix(wanted.as_str());
    wanted.as_str().is_empty() || rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

fn mend_imports(view: &View, renames: &[FileRename]) -> Option<WorkspaceEdit> {
    let path = |uri: &str| spelled_path(&Url::parse(uri).ok()?);
    let moves = Moves::new(
        renames
            .iter()
            .filter_map(|it| path(&it.old_uri).zip(path(&it.new_uri))),
    );

    let mut files = Vec::new();
    for file in view.snapshot.files() {
        let imports = view.snapshot.imports(file);
        let edits: Vec<TextEdit> = imports
            .iter()
            .filter_map(|it| mend_import(view, &moves, file, it))
            .collect();
        if !edits.is_empty() {
            files.push((file, edits));
        }
    }

    if files.is_empty() {
        return None;
    }
    Some(to_proto::workspace_edit(view, files))
}

fn mend_import(view: &View, moves: &Moves, file: FileId, import: &Import) -> Option<TextEdit> {
    let path = moves.mended_import(view.path(file)?, &import.path, view.path(import.target?)?)?;
    Some(TextEdit {
        range: import.range,
        text: Import::literal(&path).into(),
    })
}

fn failure(reason: String) -> Error {
    Error {
        code: REQUEST_FAILED,
        message: reason.into(),
        data: None,
    }
}

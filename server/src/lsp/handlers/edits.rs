//! The requests that change text: rename, code actions, formatting, and moving files.

use std::path::Path;

use ide::{ActionKind, FileId, FilePosition, FileRange, Import, Refusal};
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::{
    CodeAction, CodeActionKind, CodeActionResponse, FileRename, PrepareRenameResponse, Range,
    TextEdit, Url, WorkspaceEdit,
};

use super::diagnostics;
use crate::files::{Moves, import_path};
use crate::lsp::state::spelled_path;
use crate::lsp::view::View;

/// The protocol's `RequestFailed`, which lsp-types lacks.
const REQUEST_FAILED: ErrorCode = ErrorCode::ServerError(-32803);

pub(crate) fn prepare_rename(view: &View, position: FilePosition) -> Result<PrepareRenameResponse> {
    let range = view
        .snapshot
        .prepare_rename(position)
        .map_err(|refusal| refused(view, refusal))?;
    Ok(PrepareRenameResponse::Range(
        view.range(position.file, range),
    ))
}

pub(crate) fn rename(view: &View, position: FilePosition, new_name: &str) -> Result<WorkspaceEdit> {
    Ok(view.workspace_edit(
        view.snapshot
            .rename(position, new_name)
            .map_err(|refusal| refused(view, refusal))?,
    ))
}

fn refused(view: &View, Refusal { reason, place }: Refusal) -> Error {
    let place = place.map(|FileRange { file, range }| {
        let start = view
            .snapshot
            .source(file)
            .line_column(range.start(), ide::Unit::Character);
        let name = view
            .name(file)
            .path
            .as_deref()
            .and_then(Path::file_name)
            .map(|name| name.to_string_lossy());
        format!(
            " ({}:{}:{})",
            name.unwrap_or_else(|| view.name(file).uri.path().into()),
            start.line + 1,
            start.column + 1
        )
    });
    failed(reason + &place.unwrap_or_default())
}

pub(crate) fn failed(reason: String) -> Error {
    Error {
        code: REQUEST_FAILED,
        message: reason.into(),
        data: None,
    }
}

pub(crate) fn actions(
    view: &View,
    file: FileId,
    range: Range,
    only: Option<&[CodeActionKind]>,
) -> CodeActionResponse {
    let path_to = |other: FileId| {
        import_path(
            view.name(file).path.as_ref()?,
            view.name(other).path.as_ref()?,
        )
    };
    let convert = |action: ide::Action| {
        let kind = match action.kind {
            ActionKind::QuickFix => CodeActionKind::QUICKFIX,
            ActionKind::Rewrite => CodeActionKind::REFACTOR_REWRITE,
            ActionKind::Inline => CodeActionKind::REFACTOR_INLINE,
            ActionKind::Extract => CodeActionKind::REFACTOR_EXTRACT,
        };
        only.is_none_or(|only| only.iter().any(|wanted| is_under(&kind, wanted)))
            .then(|| CodeAction {
                title: action.title,
                kind: Some(kind),
                diagnostics: action
                    .fixes
                    .map(|fixed| vec![diagnostics::convert(view, file, fixed)]),
                edit: Some(view.workspace_edit([(file, action.edits)])),
                ..CodeAction::default()
            })
    };
    let actions = view.snapshot.actions(
        FileRange {
            file,
            range: view.text_range(file, range),
        },
        &path_to,
    );
    actions
        .into_iter()
        .filter_map(convert)
        .map(Into::into)
        .collect()
}

/// Kinds are dotted paths, and the empty one is above them all.
fn is_under(kind: &CodeActionKind, wanted: &CodeActionKind) -> bool {
    let rest = kind.as_str().strip_prefix(wanted.as_str());
    wanted.as_str().is_empty() || rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

pub(crate) fn format(view: &View, file: FileId, range: Option<Range>) -> Vec<TextEdit> {
    view.edits(
        file,
        &view
            .snapshot
            .format(file, range.map(|range| view.text_range(file, range))),
    )
}

/// Mends the imports of the files that are about to move, and those that lead to them.
pub(crate) fn move_files(view: &View, moves: &[FileRename]) -> Option<WorkspaceEdit> {
    let path = |uri: &str| spelled_path(&Url::parse(uri).ok()?);
    let moves = Moves::new(
        moves
            .iter()
            .filter_map(|it| path(&it.old_uri).zip(path(&it.new_uri))),
    );
    let mended = |file: FileId, import: Import| {
        let [importer, target] = [file, import.target?].map(|file| view.name(file).path.as_deref());
        let path = moves.mended_import(importer?, &import.path, target?)?;
        Some(ide::TextEdit {
            range: import.range,
            text: Import::literal(&path).into(),
        })
    };
    let edits_of = |file: FileId| {
        (
            file,
            view.snapshot
                .imports(file)
                .into_iter()
                .filter_map(|it| mended(file, it))
                .collect::<Vec<_>>(),
        )
    };
    let files: Vec<_> = view
        .snapshot
        .files()
        .map(edits_of)
        .filter(|(_, edits)| !edits.is_empty())
        .collect();
    (!files.is_empty()).then(|| view.workspace_edit(files))
}

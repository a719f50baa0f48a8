//! Edits, code actions, and what is said of a rename.

use std::path::Path;

use ide::{Action, ActionKind, FileId, FileRange, Refusal, RenameNote, Unit};
use lsp_types::{
    CodeAction, CodeActionKind, DocumentChanges, OneOf, OptionalVersionedTextDocumentIdentifier,
    TextDocumentEdit, TextEdit, WorkspaceEdit,
};

use super::diagnostics::diagnostic;
use super::places::range;
use crate::view::View;

pub fn text_edits(view: &View, file: FileId, edits: &[ide::TextEdit]) -> Vec<TextEdit> {
    let convert = |edit: &ide::TextEdit| TextEdit {
        range: range(view, file, edit.range),
        new_text: edit.text.to_string(),
    };
    edits.iter().map(convert).collect()
}

/// Where the client can check versions, it is given them, so that it applies no edit to newer text.
pub fn workspace_edit(
    view: &View,
    files: impl IntoIterator<Item = (FileId, Vec<ide::TextEdit>)>,
) -> WorkspaceEdit {
    let files = files.into_iter();
    if !view.client.has("/workspace/workspaceEdit/documentChanges") {
        let changes = files.map(|(file, edits)| (view.uri(file), text_edits(view, file, &edits)));
        return WorkspaceEdit::new(changes.collect());
    }

    let changes = files.map(|(file, edits)| document_edit(view, file, &edits));
    WorkspaceEdit {
        document_changes: Some(DocumentChanges::Edits(changes.collect())),
        ..WorkspaceEdit::default()
    }
}

pub fn code_action(view: &View, file: FileId, action: Action) -> CodeAction {
    CodeAction {
        title: action.title,
        kind: Some(code_action_kind(action.kind)),
        diagnostics: action
            .fixes
            .map(|fixed| vec![diagnostic(view, file, fixed)]),
        edit: Some(workspace_edit(view, [(file, action.edits)])),
        ..CodeAction::default()
    }
}

pub fn code_action_kind(kind: ActionKind) -> CodeActionKind {
    match kind {
        ActionKind::QuickFix => CodeActionKind::QUICKFIX,
        ActionKind::Rewrite => CodeActionKind::REFACTOR_REWRITE,
        ActionKind::Inline => CodeActionKind::REFACTOR_INLINE,
        ActionKind::Extract => CodeActionKind::REFACTOR_EXTRACT,
    }
}

/// An error has no place of its own, so its message names the one that is in the way.
pub fn refusal(view: &View, refusal: Refusal) -> String {
    match refusal.place {
        Some(place) => with_place(view, &refusal.reason, place),
        None => refusal.reason,
    }
}

/// A message to show on its own.
pub fn rename_note(view: &View, note: &RenameNote) -> String {
    let mut sentence = with_place(view, &note.text, note.place) + ".";
    sentence[..1].make_ascii_uppercase();
    sentence
}

fn with_place(view: &View, text: &str, place: FileRange) -> String {
    let name = match view.path(place.file).and_then(Path::file_name) {
        Some(name) => name.to_string_lossy(),
        None => view.name(place.file).uri.path().into(),
    };
    let start = view
        .snapshot
        .source(place.file)
        .line_column(place.range.start(), Unit::Character);
    format!("{text} ({name}:{}:{})", start.line + 1, start.column + 1)
}

fn document_edit(view: &View, file: FileId, edits: &[ide::TextEdit]) -> TextDocumentEdit {
    let edits = text_edits(view, file, edits);
    TextDocumentEdit {
        text_document: OptionalVersionedTextDocumentIdentifier {
            uri: view.uri(file),
            version: view.name(file).version,
        },
        edits: edits.into_iter().map(OneOf::Left).collect(),
    }
}

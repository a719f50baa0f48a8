//! What the page can ask. `src/analysis/questions.ts` has the same list, with the answers' types.

use ide::{Completions, FileId, FilePosition, FileRange};
use lsp_types::Position;
use protocol::View;
use protocol::from_proto::{self, CursorParams};
use protocol::to_proto::{self, tokens};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::running;

/// A question about the file as it is now.
#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub(crate) enum Question {
    /// The diagnostics that show without running anything.
    Check,
    /// The other diagnostics and the hints, as far as they are known without a search.
    Run,
    /// The same, after the search of one more property.
    Search,
    Results,
    View(CursorParams),
    Colours,
    Format,
    Hover {
        position: Position,
    },
    Completion {
        position: Position,
    },
    Definition {
        position: Position,
    },
    Occurrences {
        position: Position,
    },
    PrepareRename {
        position: Position,
    },
    Rename {
        position: Position,
        name: String,
    },
}

pub(crate) fn answer(view: &View, file: FileId, question: Question) -> Value {
    let snapshot = &view.snapshot;
    let at = |position| from_proto::position(view, file, position);
    match question {
        Question::Check => running::check(view, file),
        Question::Run => running::run(view, file),
        Question::Search => running::search(view, file),
        Question::Results => to_proto::results(view, file, snapshot.results(file, None)),
        Question::View(params) => {
            let cursor = params.cursor(view, file);
            to_proto::live_view(
                view,
                snapshot.live_view(file, cursor, &params.focus_choice()),
            )
        }
        Question::Colours => json!({
            "legend": { "tokenTypes": tokens::TYPES, "tokenModifiers": tokens::MODIFIERS },
            "data": tokens::encode(view, file, &snapshot.highlights_with_tokens(file)),
        }),
        Question::Format => match snapshot.format(file, None) {
            Ok(edits) => json!({ "edits": to_proto::text_edits(view, file, &edits) }),
            Err(misread) => json!({ "refusal": misread.to_string() }),
        },
        Question::Hover { position } => {
            let hover = snapshot.hover(at(position));
            json!(hover.map(|it| to_proto::hover(view, file, &it)))
        }
        Question::Completion { position } => completions(view, at(position)),
        Question::Definition { position } => {
            json!(to_proto::locations(view, snapshot.definition(at(position))))
        }
        Question::Occurrences { position } => {
            let references = snapshot.references(at(position), true);
            references
                .iter()
                .map(|it| json!(to_proto::highlight(view, it)))
                .collect()
        }
        Question::PrepareRename { position } => match snapshot.prepare_rename(at(position)) {
            Ok(range) => json!({ "range": to_proto::range(view, file, range) }),
            Err(refusal) => json!({ "refusal": to_proto::refusal(view, refusal) }),
        },
        Question::Rename { position, name } => rename(view, at(position), &name),
    }
}

fn completions(view: &View, position: FilePosition) -> Value {
    match view.snapshot.completions(position) {
        Some(Completions::Names {
            replaced,
            candidates,
            is_cut,
        }) => {
            let replaced = FileRange {
                file: position.file,
                range: replaced,
            };
            json!(to_proto::completion_list(
                view, replaced, candidates, is_cut
            ))
        }
        Some(Completions::ImportPath(_)) | None => Value::Null,
    }
}

fn rename(view: &View, position: FilePosition, name: &str) -> Value {
    match view.snapshot.rename(position, name) {
        Ok(mut renamed) => {
            let edits = renamed.edits.remove(&position.file).unwrap_or_default();
            json!({
                "edits": to_proto::text_edits(view, position.file, &edits),
                "note": renamed.note.map(|it| to_proto::rename_note(view, &it)),
            })
        }
        Err(refusal) => json!({ "refusal": to_proto::refusal(view, refusal) }),
    }
}

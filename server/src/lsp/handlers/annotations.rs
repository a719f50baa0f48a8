//! Inlay hints and code lenses.

use ide::{FileId, FilePosition, HintKind, counted};
use serde_json::json;
use tower_lsp::lsp_types::{CodeLens, Command, InlayHint, InlayHintKind, Range};

use crate::lsp::capabilities::SHOW_REFERENCES;
use crate::lsp::view::View;

pub(crate) fn inlay_hints(view: &View, file: FileId, range: Range) -> Vec<InlayHint> {
    let hints = view
        .snapshot
        .inlay_hints(file, view.text_range(file, range), &view.settings.hints);
    let convert = |hint: ide::InlayHint| InlayHint {
        position: view.position(file, hint.offset),
        label: hint.label.into(),
        kind: (hint.kind == HintKind::Sort).then_some(InlayHintKind::TYPE),
        text_edits: None,
        tooltip: None,
        padding_left: Some(hint.kind != HintKind::Sort),
        padding_right: None,
        data: None,
    };
    hints.into_iter().map(convert).collect()
}

/// The terms are compared and listed only when the client resolves a lens, which it does for those on the screen.
pub(crate) fn lenses(view: &View, file: FileId) -> Vec<CodeLens> {
    let ranges = if view.settings.shows_lenses {
        view.snapshot.repeated_definitions(file)
    } else {
        Vec::new()
    };
    ranges
        .into_iter()
        .map(|range| CodeLens {
            range: view.range(file, range),
            command: None,
            data: Some(json!(view.uri(file))),
        })
        .collect()
}

pub(crate) fn lens_command(
    view: &View,
    FilePosition { file, offset }: FilePosition,
) -> Option<Command> {
    let places = view.snapshot.implementations(FilePosition { file, offset });
    let title = counted(places.len(), "α-equivalent term");
    if !view
        .client
        .lists("/experimental/commands/commands", SHOW_REFERENCES)
    {
        return Some(Command {
            title,
            command: String::new(),
            arguments: None,
        });
    }
    let arguments = vec![
        json!(view.uri(file)),
        json!(view.position(file, offset)),
        json!(view.locations(places)),
    ];
    Some(Command {
        title,
        command: SHOW_REFERENCES.to_owned(),
        arguments: Some(arguments),
    })
}

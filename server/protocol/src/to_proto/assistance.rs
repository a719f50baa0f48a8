//! Hovers, completions, signatures, inlay hints and code lenses.

use ide::{
    Completion, FileId, FilePosition, FileRange, HintKind, Import, NameKind, Source, TextRange,
    counted,
};
use lsp_types::{
    Command, CompletionItem, CompletionItemKind, CompletionList, Documentation, Hover,
    HoverContents, InlayHint, InlayHintKind, InlayHintTooltip, InsertTextFormat, MarkupContent,
    MarkupKind, ParameterInformation, ParameterLabel, Range, SignatureHelp, SignatureInformation,
    TextEdit,
};
use serde_json::json;

use super::markup::{self, Display};
use super::places::{locations, position, range};
use crate::view::View;

/// The command by which our editor plugins show a list of places.
const SHOW_REFERENCES: &str = "nominal.showReferences";

pub fn hover(view: &View, file: FileId, hover: &ide::Hover) -> Hover {
    let display = if !view
        .client
        .lists("/textDocument/hover/contentFormat", "markdown")
    {
        Display::PlainText
    } else if view.client.has("/general/markdown") {
        // A client that renders Markdown names its parser.
        Display::RenderedMarkdown
    } else {
        Display::HighlightedMarkdown
    };

    let kind = match display {
        Display::PlainText => MarkupKind::PlainText,
        Display::HighlightedMarkdown | Display::RenderedMarkdown => MarkupKind::Markdown,
    };
    let value = markup::hover(hover, view.name(file).language, display);
    Hover {
        contents: HoverContents::Markup(MarkupContent { kind, value }),
        range: Some(range(view, file, hover.range)),
    }
}

/// `is_cut` says that there are more candidates than these.
pub fn completion_list(
    view: &View,
    replaced: FileRange,
    candidates: Vec<Completion>,
    is_cut: bool,
) -> CompletionList {
    let replaced = range(view, replaced.file, replaced.range);
    let ranked = candidates.into_iter().enumerate();
    let items = ranked.map(|(rank, it)| completion(view, replaced, rank, it));
    CompletionList {
        is_incomplete: is_cut,
        items: items.collect(),
    }
}

/// The client is to show the candidates in the order of their `rank`.
fn completion(view: &View, replaced: Range, rank: usize, candidate: Completion) -> CompletionItem {
    let mut item = CompletionItem {
        label: candidate.label.to_string(),
        kind: Some(
            candidate
                .kind
                .map_or(CompletionItemKind::KEYWORD, completion_kind),
        ),
        detail: candidate.detail,
        documentation: candidate.documentation.map(Documentation::String),
        sort_text: Some(format!("{rank:04}")),
        ..CompletionItem::default()
    };

    let mut text = item.label.clone();
    if let Some(snippet) = candidate.snippet
        && view
            .client
            .has("/textDocument/completion/completionItem/snippetSupport")
    {
        text = snippet;
        item.insert_text_format = Some(InsertTextFormat::SNIPPET);
    }
    item.text_edit = Some(TextEdit::new(replaced, text).into());
    item
}

/// The name of a file or a folder, to go between the quotes of an import.
pub fn path_completion(replaced: Range, name: String) -> CompletionItem {
    let literal = Import::literal(&name);
    let between_quotes = literal[1..literal.len() - 1].to_owned();
    CompletionItem {
        label: name,
        kind: Some(CompletionItemKind::FILE),
        text_edit: Some(TextEdit::new(replaced, between_quotes).into()),
        ..CompletionItem::default()
    }
}

pub fn signature_help(view: &View, help: ide::SignatureHelp) -> SignatureHelp {
    let label = Source::new(help.label.clone());
    let parameters = help
        .parameters
        .iter()
        .map(|&range| parameter(view, &label, range));

    let signature = SignatureInformation {
        label: help.label,
        documentation: help.documentation.map(Documentation::String),
        parameters: Some(parameters.collect()),
        active_parameter: None,
    };
    SignatureHelp {
        signatures: vec![signature],
        active_signature: Some(0),
        active_parameter: Some(help.active as u32),
    }
}

pub fn inlay_hint(view: &View, file: FileId, hint: ide::InlayHint) -> InlayHint {
    let kind = match hint.kind {
        HintKind::Sort => Some(InlayHintKind::TYPE),
        HintKind::Support | HintKind::Result | HintKind::Property | HintKind::Freshness => None,
    };
    InlayHint {
        position: position(view, file, hint.offset),
        label: hint.label.into(),
        kind,
        text_edits: None,
        tooltip: (!hint.details.is_empty())
            .then(|| InlayHintTooltip::String(hint.details.join("\n"))),
        padding_left: Some(hint.kind != HintKind::Sort),
        padding_right: None,
        data: None,
    }
}

/// What the lens `at` a definition says and does, given the `equivalents` of that.
pub fn lens_command(view: &View, at: FilePosition, equivalents: Vec<FileRange>) -> Command {
    let title = counted(equivalents.len(), "α-equivalent term");
    if !view
        .client
        .lists("/experimental/commands/commands", SHOW_REFERENCES)
    {
        return Command::new(title, String::new(), None);
    }

    let arguments = vec![
        json!(view.uri(at.file)),
        json!(position(view, at.file, at.offset)),
        json!(locations(view, equivalents)),
    ];
    Command::new(title, SHOW_REFERENCES.to_owned(), Some(arguments))
}

fn completion_kind(kind: NameKind) -> CompletionItemKind {
    match kind {
        NameKind::Sign => CompletionItemKind::OPERATOR,
        NameKind::Keyword | NameKind::Comment => CompletionItemKind::KEYWORD,
        NameKind::Function | NameKind::Relation | NameKind::Label => CompletionItemKind::FUNCTION,
        NameKind::Constructor => CompletionItemKind::CONSTRUCTOR,
        NameKind::Constant => CompletionItemKind::VALUE,
        NameKind::Sort | NameKind::SortParameter => CompletionItemKind::ENUM,
        NameKind::BoundAtom
        | NameKind::FreeAtom
        | NameKind::TiedAtom
        | NameKind::ClosingAtom
        | NameKind::Variable
        | NameKind::Unknown => CompletionItemKind::VARIABLE,
    }
}

/// The parameter in this range of the label of a `signature`.
fn parameter(view: &View, signature: &Source, range: TextRange) -> ParameterInformation {
    const TAKES_OFFSETS: &str =
        "/textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport";

    let column = |offset| signature.line_column(offset, view.unit()).column;
    let label = if view.client.has(TAKES_OFFSETS) {
        ParameterLabel::LabelOffsets([column(range.start()), column(range.end())])
    } else {
        ParameterLabel::Simple(signature.text()[range].to_owned())
    };
    ParameterInformation {
        label,
        documentation: None,
    }
}

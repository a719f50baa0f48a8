//! Hover, completion and signature help.

use ide::{Completion, Completions, FileId, FilePosition, Language, NameKind, TextRange, TextSize};
use tower_lsp::lsp_types::{
    CompletionItem, CompletionItemKind, CompletionList, CompletionResponse, Documentation, Hover,
    HoverContents, InsertTextFormat, MarkupContent, MarkupKind, ParameterInformation,
    ParameterLabel, SignatureHelp, SignatureInformation, TextEdit,
};

use crate::files::language_of;
use crate::lsp::markup::{self, Display};
use crate::lsp::view::View;

pub(crate) fn hover(view: &View, position: FilePosition) -> Option<Hover> {
    let hover = view.snapshot.hover(position)?;
    // A client that renders Markdown names its parser.
    let display = match view
        .client
        .lists("/textDocument/hover/contentFormat", "markdown")
    {
        true if view.client.has("/general/markdown") => Display::RenderedMarkdown,
        true => Display::HighlightedMarkdown,
        false => Display::PlainText,
    };
    let kind = if display == Display::PlainText {
        MarkupKind::PlainText
    } else {
        MarkupKind::Markdown
    };
    let value = markup::hover(&hover, view.name(position.file).language, display);
    Some(Hover {
        contents: HoverContents::Markup(MarkupContent { kind, value }),
        range: Some(view.range(position.file, hover.range)),
    })
}

/// After `"` or `/`, which `is_path_sign` says was just typed, only a path is worth offering.
pub(crate) fn completion(
    view: &View,
    position: FilePosition,
    is_path_sign: bool,
) -> Option<CompletionResponse> {
    let (items, is_incomplete) = match view.snapshot.completions(position)? {
        Completions::ImportPath(typed) => (paths(view, position.file, typed)?, false),
        Completions::Names { .. } if is_path_sign => return None,
        Completions::Names {
            replaced,
            candidates,
            is_cut,
        } => (
            candidates
                .into_iter()
                .enumerate()
                .map(|(rank, it)| item(view, position.file, replaced, rank, it))
                .collect(),
            is_cut,
        ),
    };
    Some(CompletionResponse::List(CompletionList {
        is_incomplete,
        items,
    }))
}

fn item(
    view: &View,
    file: FileId,
    replaced: TextRange,
    rank: usize,
    candidate: Completion,
) -> CompletionItem {
    let snippet = candidate.snippet.filter(|_| {
        view.client
            .has("/textDocument/completion/completionItem/snippetSupport")
    });
    let kind = match candidate.kind {
        None => CompletionItemKind::KEYWORD,
        Some(NameKind::Function) => CompletionItemKind::FUNCTION,
        Some(NameKind::Constructor) => CompletionItemKind::CONSTRUCTOR,
        Some(NameKind::Constant) => CompletionItemKind::VALUE,
        Some(NameKind::Sort | NameKind::SortParameter) => CompletionItemKind::ENUM,
        Some(_) => CompletionItemKind::VARIABLE,
    };
    CompletionItem {
        kind: Some(kind),
        detail: candidate.detail,
        documentation: candidate.documentation.map(Documentation::String),
        sort_text: Some(format!("{rank:04}")),
        insert_text_format: snippet.as_ref().map(|_| InsertTextFormat::SNIPPET),
        text_edit: Some(
            TextEdit::new(
                view.range(file, replaced),
                snippet.unwrap_or_else(|| candidate.label.to_string()),
            )
            .into(),
        ),
        label: candidate.label.into(),
        ..CompletionItem::default()
    }
}

/// The folders and `.nom` files in the folder that has been typed so far.
fn paths(view: &View, file: FileId, typed: TextRange) -> Option<Vec<CompletionItem>> {
    let (own, text) = (
        view.name(file).path.as_ref()?,
        &view.snapshot.source(file).text()[typed],
    );
    let folder = &text[..text.rfind('/').map_or(0, |slash| slash + 1)];
    let range = view.range(
        file,
        TextRange::new(typed.start() + TextSize::of(folder), typed.end()),
    );
    let offer = |entry: std::fs::DirEntry| {
        let (path, name) = (
            entry.path(),
            entry
                .file_name()
                .into_string()
                .ok()
                .filter(|name| !name.starts_with('.'))?,
        );
        let is_source = language_of(&path) == Some(Language::Nom) && path != *own;
        let label = if path.is_dir() {
            name + "/"
        } else {
            is_source.then_some(name)?
        };
        let literal = ide::Import::literal(&label);
        let text_edit = Some(TextEdit::new(range, literal[1..literal.len() - 1].to_owned()).into());
        Some(CompletionItem {
            label,
            kind: Some(CompletionItemKind::FILE),
            text_edit,
            ..CompletionItem::default()
        })
    };
    let mut items: Vec<CompletionItem> = own
        .parent()?
        .join(folder)
        .read_dir()
        .ok()?
        .flatten()
        .filter_map(offer)
        .collect();
    items.sort_by(|a, b| a.label.cmp(&b.label));
    Some(items)
}

pub(crate) fn signature_help(view: &View, position: FilePosition) -> Option<SignatureHelp> {
    let ide::SignatureHelp {
        label,
        parameters,
        active,
        documentation,
    } = view.snapshot.signature_help(position)?;
    let takes_offsets = view.client.has(
        "/textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport",
    );
    let source = ide::Source::new(label.clone());
    let parameter = |range: TextRange| {
        let offsets =
            [range.start(), range.end()].map(|offset| source.line_column(offset, view.unit).column);
        let label = if takes_offsets {
            ParameterLabel::LabelOffsets(offsets)
        } else {
            ParameterLabel::Simple(label[range].to_owned())
        };
        ParameterInformation {
            label,
            documentation: None,
        }
    };
    let parameters = Some(parameters.into_iter().map(parameter).collect());
    let signature = SignatureInformation {
        label,
        documentation: documentation.map(Documentation::String),
        parameters,
        active_parameter: None,
    };
    Some(SignatureHelp {
        signatures: vec![signature],
        active_signature: Some(0),
        active_parameter: Some(active as u32),
    })
}

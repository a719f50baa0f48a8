//! Semantic tokens. Their types are standard ones, so that ordinary themes tell bound, free and tied atoms apart.

use std::sync::Mutex;

use ide::{FileId, NameKind, TextRange};
use rustc_hash::FxHashMap;
use tower_lsp::lsp_types::{Range, Url};

use crate::lsp::output::to_json;
use crate::lsp::server::lock;
use crate::lsp::view::View;

pub(crate) const TYPES: [&str; 8] = [
    "parameter",
    "enumMember",
    "macro",
    "variable",
    "function",
    "struct",
    "type",
    "typeParameter",
];
pub(crate) const MODIFIERS: [&str; 4] = ["declaration", "bound", "free", "tied"];

#[derive(Default)]
pub(crate) struct SentTokens(Mutex<Sent>);

#[derive(Default)]
struct Sent {
    serial: u64,
    /// The last tokens for each document, with the serial number of that result.
    sent: FxHashMap<Url, (u64, Vec<u32>)>,
}

impl SentTokens {
    /// The JSON of a file's tokens, or of their difference from the `previous` result if that is still known.
    pub(crate) fn since(&self, view: &View, file: FileId, previous: Option<u64>) -> String {
        let new = encode(view, file, None);
        let Sent { serial, sent } = &mut *lock(&self.0);
        *serial += 1;
        let rest = match sent
            .remove(&view.name(file).uri)
            .filter(|(number, _)| Some(*number) == previous)
        {
            Some((_, old)) => format!(r#""edits":[{}]"#, difference(&old, &new)),
            None => format!(r#""data":{}"#, to_json(&new)),
        };
        sent.extend(
            view.name(file)
                .version
                .map(|_| (view.uri(file), (*serial, new))),
        );
        format!(r#"{{"resultId":"{serial}",{rest}}}"#)
    }

    pub(crate) fn forget(&self, uri: &Url) {
        lock(&self.0).sent.remove(uri);
    }
}

pub(crate) fn in_range(view: &View, file: FileId, range: Range) -> String {
    format!(
        r#"{{"data":{}}}"#,
        to_json(encode(view, file, Some(view.text_range(file, range))))
    )
}

/// One edit of whole tokens, or none.
fn difference(old: &[u32], new: &[u32]) -> String {
    let start = 5 * old
        .chunks(5)
        .zip(new.chunks(5))
        .take_while(|(a, b)| a == b)
        .count();
    let end = 5 * old[start..]
        .rchunks(5)
        .zip(new[start..].rchunks(5))
        .take_while(|(a, b)| a == b)
        .count();
    let (deleted, data) = (
        old.len() - start - end,
        to_json(&new[start..new.len() - end]),
    );
    if old == new {
        String::new()
    } else {
        format!(r#"{{"start":{start},"deleteCount":{deleted},"data":{data}}}"#)
    }
}

fn encode(view: &View, file: FileId, range: Option<TextRange>) -> Vec<u32> {
    let (mut data, mut line, mut column) = (Vec::new(), 0, 0);
    for highlight in view.snapshot.highlights(file, range) {
        let (token_type, modifier) = match highlight.kind {
            NameKind::BoundAtom => ("parameter", "bound"),
            NameKind::FreeAtom => ("enumMember", "free"),
            NameKind::TiedAtom => ("macro", "tied"),
            NameKind::Variable => ("variable", ""),
            NameKind::Constant | NameKind::Function => ("function", ""),
            NameKind::Constructor => ("struct", ""),
            NameKind::Sort => ("type", ""),
            NameKind::SortParameter | NameKind::Unknown => ("typeParameter", ""),
        };
        let token_type = TYPES.iter().position(|&it| it == token_type).unwrap_or(0) as u32;
        let modifiers = MODIFIERS
            .iter()
            .position(|&it| it == modifier)
            .map_or(0, |bit| 1 << bit)
            | u32::from(highlight.is_declaration);
        let Range { start, end } = view.range(file, highlight.range);
        let from = if start.line == line { column } else { 0 };
        data.extend([
            start.line - line,
            start.character - from,
            end.character - start.character,
            token_type,
            modifiers,
        ]);
        (line, column) = (start.line, start.character);
    }
    data
}

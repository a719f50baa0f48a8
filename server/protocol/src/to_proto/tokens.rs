//! Semantic tokens. Their types are standard ones, so that ordinary themes tell bound, free and
//! tied atoms apart.

use ide::{FileId, Highlight, NameKind};
use lsp_types::{Position, Range};
use serde::Serialize;

use super::places::range;
use crate::view::View;

pub const TYPES: [&str; 10] = [
    "parameter",
    "enumMember",
    "macro",
    "variable",
    "function",
    "struct",
    "type",
    "typeParameter",
    "keyword",
    "comment",
];
pub const MODIFIERS: [&str; 5] = ["declaration", "bound", "free", "tied", "closing"];

/// How many numbers one token takes.
const WIDTH: usize = 5;

/// The protocol's results. Those of lsp-types would need a copy of the numbers.
#[derive(Serialize)]
#[serde(untagged, rename_all_fields = "camelCase")]
pub enum Tokens<'a> {
    Full {
        result_id: String,
        data: &'a [u32],
    },
    Delta {
        result_id: String,
        edits: Vec<Edit<'a>>,
    },
    InRange {
        data: &'a [u32],
    },
}

/// A replacement in the numbers of an earlier result.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Edit<'a> {
    start: usize,
    delete_count: usize,
    data: &'a [u32],
}

/// Each token's place counts from that of the one before.
pub fn encode(view: &View, file: FileId, highlights: &[Highlight]) -> Vec<u32> {
    let mut data = Vec::with_capacity(WIDTH * highlights.len());
    let mut last = Position::default();
    for highlight in highlights {
        let Range { start, end } = range(view, file, highlight.range);
        let last_column = if start.line == last.line {
            last.character
        } else {
            0
        };
        data.extend([
            start.line - last.line,
            start.character - last_column,
            end.character - start.character,
            token_type(highlight.kind),
            modifiers(highlight),
        ]);
        last = start;
    }
    data
}

/// One edit of whole tokens, or none.
pub fn difference<'a>(old: &[u32], new: &'a [u32]) -> Vec<Edit<'a>> {
    if old == new {
        return Vec::new();
    }

    let forwards = old.chunks(WIDTH).zip(new.chunks(WIDTH));
    let same_before = WIDTH * forwards.take_while(|(a, b)| a == b).count();
    let old = &old[same_before..];
    let new = &new[same_before..];

    let backwards = old.rchunks(WIDTH).zip(new.rchunks(WIDTH));
    let same_after = WIDTH * backwards.take_while(|(a, b)| a == b).count();
    vec![Edit {
        start: same_before,
        delete_count: old.len() - same_after,
        data: &new[..new.len() - same_after],
    }]
}

fn token_type(kind: NameKind) -> u32 {
    let name = match kind {
        NameKind::BoundAtom => "parameter",
        NameKind::FreeAtom => "enumMember",
        NameKind::TiedAtom | NameKind::ClosingAtom => "macro",
        NameKind::Variable => "variable",
        NameKind::Constant | NameKind::Function | NameKind::Relation | NameKind::Label => {
            "function"
        }
        NameKind::Constructor => "struct",
        NameKind::Sort => "type",
        NameKind::Sign | NameKind::Keyword => "keyword",
        NameKind::Comment => "comment",
        NameKind::SortParameter | NameKind::Unknown => "typeParameter",
    };
    index_in(&TYPES, name)
}

/// A set of bits.
fn modifiers(highlight: &Highlight) -> u32 {
    let bit = |name| 1 << index_in(&MODIFIERS, name);
    let of_atom = match highlight.kind {
        NameKind::BoundAtom => bit("bound"),
        NameKind::FreeAtom => bit("free"),
        NameKind::TiedAtom => bit("tied"),
        NameKind::ClosingAtom => bit("tied") | bit("closing"),
        _ => 0,
    };
    if highlight.is_declaration {
        return of_atom | bit("declaration");
    }
    of_atom
}

fn index_in(legend: &[&str], name: &str) -> u32 {
    let index = legend.iter().position(|&listed| listed == name);
    index.expect("the legend lists each name that is used") as u32
}

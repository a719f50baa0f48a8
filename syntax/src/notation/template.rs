//! The holes and signs of a notation's template.

use rowan::{TextRange, TextSize};

use super::{closes_bracket, may_split_off, opens_bracket};
use crate::lexer::{continues_identifier, is_space, run, starts_identifier};
use crate::tree::Token;

/// A hole or a sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Piece<'a> {
    pub kind: PieceKind,
    pub text: &'a str,
    pub range: TextRange,
    pub follows_space: bool,
}

/// What a piece of a template is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PieceKind {
    Hole,
    Sign,
    /// A Greek letter directly before a hole. It splits off the words of a quotation.
    Letter,
    /// `…` or `...`, which is a sign like any other unless it follows the hole of a list.
    Ellipsis,
}

/// The pieces between the backticks of `template`. A word that `is_variable` is a hole.
pub fn template_pieces(template: Token<'_>, is_variable: impl Fn(&str) -> bool) -> Vec<Piece<'_>> {
    let inside = &template.text[1..];
    let inside = inside.strip_suffix('`').unwrap_or(inside);
    let first = template.range.start() + TextSize::of('`');

    let mut pieces = Vec::new();
    let mut end = 0;
    loop {
        let start = end + run(&inside[end..], is_space);
        let Some((kind, length)) = piece(&inside[start..], &is_variable) else {
            return pieces;
        };
        let text = &inside[start..start + length];
        pieces.push(Piece {
            kind,
            text,
            range: TextRange::at(first + TextSize::new(start as u32), TextSize::of(text)),
            follows_space: start > end && !pieces.is_empty(),
        });
        end = start + length;
    }
}

/// The kind and the length of the piece that `rest` starts with.
fn piece(rest: &str, is_variable: impl Fn(&str) -> bool) -> Option<(PieceKind, usize)> {
    let first = rest.chars().next()?;
    if starts_identifier(first) {
        let word = &rest[..run(rest, continues_identifier)];
        return Some(if is_variable(word) {
            (PieceKind::Hole, word.len())
        } else if may_split_off(first) && is_variable(&word[first.len_utf8()..]) {
            (PieceKind::Letter, first.len_utf8())
        } else {
            (PieceKind::Sign, word.len())
        });
    }
    if first.is_ascii_digit() {
        return Some((PieceKind::Sign, run(rest, |c| c.is_ascii_digit())));
    }
    if let Some(length) = ellipsis_length(rest) {
        return Some((PieceKind::Ellipsis, length));
    }
    if stands_alone(first) {
        return Some((PieceKind::Sign, first.len_utf8()));
    }

    let ends_run = |&(index, c): &(usize, char)| {
        is_space(c)
            || starts_identifier(c)
            || c.is_ascii_digit()
            || stands_alone(c)
            || ellipsis_length(&rest[index..]).is_some()
    };
    let end = rest.char_indices().find(ends_run);
    Some((PieceKind::Sign, end.map_or(rest.len(), |(index, _)| index)))
}

fn ellipsis_length(rest: &str) -> Option<usize> {
    let mut spellings = ["…", "..."].into_iter();
    spellings.find(|it| rest.starts_with(it)).map(str::len)
}

fn stands_alone(c: char) -> bool {
    matches!(c, ',' | ';') || opens_bracket(c) || closes_bracket(c)
}

//! The tokens of an Elsa script.

use unicode_normalization::char::is_combining_mark;

use super::{comment, flat_comment, run};
use crate::step::Step;
use crate::vocabulary::TokenKind;

/// The token that `rest` starts with, and its length.
pub(super) fn token(first: char, rest: &str) -> (TokenKind, usize) {
    if first.is_alphanumeric() {
        let word = &rest[..run(rest, continues_name)];
        let kind = match word {
            "let" => TokenKind::LetKw,
            "eval" => TokenKind::EvalKw,
            "conf" => TokenKind::ConfKw,
            _ if first.is_alphabetic() => TokenKind::Name,
            _ => TokenKind::Stray,
        };
        return (kind, word.len());
    }
    if let Some(length) = operator_length(rest) {
        return match Step::parse(&rest[..length]) {
            Some(_) => (TokenKind::Step, length),
            None => (TokenKind::Stray, length),
        };
    }

    match rest.as_bytes() {
        [b'-', b'-', ..] => comment(rest),
        [b'{', b'-', ..] => flat_comment(rest, "-}"),
        [b'-', b'>', ..] => (TokenKind::Dot, 2),
        [b'\\', ..] => (TokenKind::Backslash, 1),
        [b'=', ..] => (TokenKind::Equals, 1),
        [b':', ..] => (TokenKind::Colon, 1),
        _ => (TokenKind::Stray, first.len_utf8()),
    }
}

fn continues_name(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '#' | '\'') || is_combining_mark(c)
}

/// The length of what has the shape of a step's operator, whether or not Elsa has it.
fn operator_length(rest: &str) -> Option<usize> {
    let closer = match rest.as_bytes()[0] {
        b'=' => '>',
        b'<' => '=',
        _ => return None,
    };
    let inside = run(&rest[1..], |c| {
        c.is_alphanumeric() || matches!(c, '*' | '~' | ':')
    });
    rest[1 + inside..].starts_with(closer).then_some(inside + 2)
}

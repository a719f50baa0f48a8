//! Finds the end of a quotation or of a `$(..)`. Each may hold the other.

use crate::lexer::{is_space, string};

/// What has been opened.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Opening {
    Backtick,
    /// The bracket of a `$(`, or one inside that.
    Bracket,
}

/// How far a quotation or a `$(..)` goes.
#[derive(Clone, Copy)]
pub(crate) struct Extent {
    pub(crate) length: usize,
    pub(crate) is_closed: bool,
}

/// `rest` starts just after the `opening`. What is still open at text in the first column is
/// unclosed, so that it cannot swallow the items below.
pub(crate) fn extent(opening: Opening, rest: &str) -> Extent {
    let bytes = rest.as_bytes();
    let mut innermost = opening;
    let mut around = Vec::new();
    let mut at = 0;
    while at < bytes.len() {
        let mut opened = None;
        match (bytes[at], innermost) {
            (b'`', Opening::Backtick) | (b')', Opening::Bracket) => match around.pop() {
                Some(outer) => innermost = outer,
                None => {
                    return Extent {
                        length: at + 1,
                        is_closed: true,
                    };
                }
            },
            (b'`', Opening::Bracket) => opened = Some(Opening::Backtick),
            (b'(', Opening::Bracket) => opened = Some(Opening::Bracket),
            (b'(', Opening::Backtick) if rest[..at].ends_with('$') => {
                opened = Some(Opening::Bracket);
            }
            (b'"', _) => at += string(&rest[at..]).1 - 1,
            (b'\n' | b'\r', _) if !rest[at + 1..].starts_with(is_space) => break,
            _ => {}
        }
        if let Some(inner) = opened {
            around.push(std::mem::replace(&mut innermost, inner));
        }
        at += 1;
    }
    Extent {
        length: rest[..at].trim_end_matches(is_space).len(),
        is_closed: false,
    }
}

/// The length of `inside`, a part of a quotation, up to its first `$(`.
pub(crate) fn plain_length(inside: &str) -> usize {
    let bytes = inside.as_bytes();
    let mut at = 0;
    while at < bytes.len() && !bytes[at..].starts_with(b"$(") {
        at += match bytes[at] {
            b'"' => string(&inside[at..]).1,
            _ => 1,
        };
    }
    at
}

//! Comments that start with `//` or `#`.

use rowan::{TextRange, TextSize};

use super::{Failure, error};
use crate::ast::NodeKind;
use crate::tree::{Correction, Node, SyntaxError};
use crate::vocabulary::TokenKind;

/// The error for the comments in an item that the lexer has let pass.
pub(super) fn foreign(root: Node<'_>) -> Option<SyntaxError> {
    let mut edits = Vec::new();
    let mut first = None;
    for token in root.leaves() {
        if token.kind == TokenKind::Comment && !token.text.starts_with("--") {
            let words = token.text.trim_start_matches(['/', '#']);
            let sign = &token.text[..token.text.len() - words.len()];
            let range = TextRange::at(token.range.start(), TextSize::of(sign));
            first.get_or_insert((range, sign));
            edits.push((range, "--".to_owned()));
        }
    }

    let (range, sign) = first?;
    let title = "Write `--`".to_owned();
    let message = format!("a comment starts with `--`, not `{sign}`");
    error(range, message, [Correction { title, edits }])
}

/// A comment that the lexer could not tell from a freshness.
pub(super) fn hash(failure: &Failure<'_>) -> Option<SyntaxError> {
    let mut index = failure.at.min(failure.tokens.len().checked_sub(1)?);
    while failure.tokens[index].text != "#" {
        if failure.starts_line(index) {
            return None;
        }
        index -= 1;
    }

    let sign = failure.tokens[index];
    let is_operator = failure.parent(sign) == Some(NodeKind::Chain);
    let is_in_first_column = index == 0 || failure.gap_before(index).ends_with(['\n', '\r']);
    if is_operator && !is_in_first_column {
        return None;
    }
    let message = "a comment starts with `--`: `#` says that an atom is fresh";
    error(sign.range, message, [Correction::write(sign.range, "--")])
}

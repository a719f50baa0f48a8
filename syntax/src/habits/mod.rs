//! Errors of `.nom` that come from the habits of other languages, and of paper.
//!
//! The parser knows only what it expected. Once an item has failed, these look at its tokens for
//! what was meant, and say how that is written here.

mod arguments;
mod arms;
mod binders;
mod comments;
mod patterns;
mod rules;
mod signs;

use rowan::{TextRange, TextSize};

use crate::ast::NodeKind;
use crate::tree::{Correction, ErrorKind, Node, SyntaxError, Token};
use crate::vocabulary::TokenKind;

/// An item that does not parse.
struct Failure<'a> {
    root: Node<'a>,
    text: String,
    /// All but white space and comments.
    tokens: Vec<Token<'a>>,
    /// The index of the token that the parser failed at. It may be past the last.
    at: usize,
}

/// Recognises one habit.
type Habit = fn(&Failure<'_>) -> Option<SyntaxError>;

/// The more telling come first.
const HABITS: &[Habit] = &[
    comments::hash,
    rules::missing_label,
    rules::foreign_bar,
    rules::label_beside_bar,
    rules::prolog_clause,
    rules::result_of_relation,
    rules::exists_without_sort,
    rules::inner_forall,
    signs::foreign_operator,
    signs::latex,
    binders::lambda,
    binders::substitution,
    binders::before_dot,
    arms::case_of,
    patterns::after_pattern,
    patterns::function_sort,
    arms::missing_comma,
    arms::foreign_sign,
    arguments::fields,
    arguments::side_by_side,
];

/// A better error for the item at `root`, whose parser first failed at `offset`, if it did.
pub(crate) fn explain(root: Node<'_>, offset: Option<TextSize>) -> Option<SyntaxError> {
    if let Some(error) = comments::foreign(root) {
        return Some(error);
    }

    let offset = offset?;
    let tokens: Vec<Token<'_>> = root.leaves().filter(|it| !it.kind.is_trivia()).collect();
    let failure = Failure {
        root,
        text: root.leaves().map(|token| token.text).collect(),
        at: tokens.partition_point(|token| token.range.start() < offset),
        tokens,
    };
    HABITS.iter().find_map(|habit| habit(&failure))
}

impl<'a> Failure<'a> {
    fn current(&self) -> Option<Token<'a>> {
        self.token(self.at)
    }

    fn previous(&self) -> Option<Token<'a>> {
        self.token(self.at.checked_sub(1)?)
    }

    fn token(&self, index: usize) -> Option<Token<'a>> {
        self.tokens.get(index).copied()
    }

    fn is(&self, index: usize, kind: TokenKind) -> bool {
        self.token(index).is_some_and(|token| token.kind == kind)
    }

    /// The text between the token at `index` and the one before it.
    fn gap_before(&self, index: usize) -> &str {
        let start = index.checked_sub(1).map(|it| self.tokens[it].range.end());
        let end = self
            .token(index)
            .map_or(TextSize::of(&self.text), |it| it.range.start());
        &self.text[TextRange::new(start.unwrap_or_default(), end)]
    }

    fn starts_line(&self, index: usize) -> bool {
        index == 0 || self.gap_before(index).contains(['\n', '\r'])
    }

    /// From the start of the token at `first` to the end of the one at `last`.
    fn span(&self, first: usize, last: usize) -> TextRange {
        self.tokens[first].range.cover(self.tokens[last].range)
    }

    /// The kind of the node that `token` is directly in.
    fn parent(&self, token: Token<'_>) -> Option<NodeKind> {
        Some(self.root.covering(token.range).last()?.kind())
    }

    /// The index of the innermost bracket that is open before the token at `index`.
    fn opener_around(&self, index: usize) -> Option<usize> {
        let mut open = Vec::new();
        for (index, token) in self.tokens[..index].iter().enumerate() {
            if token.kind.is_opener() {
                open.push(index);
            } else if token.kind.is_closer() {
                open.pop();
            }
        }
        open.pop()
    }

    /// The indices of the tokens directly inside the bracket at `opener`, and last of its closer.
    /// Of an inner bracket, only the opener is among them.
    fn inside(&self, opener: usize) -> Vec<usize> {
        let mut direct = Vec::new();
        let mut depth = 0_usize;
        for (index, token) in self.tokens.iter().enumerate().skip(opener + 1) {
            if depth == 0 {
                direct.push(index);
            }
            if token.kind.is_opener() {
                depth += 1;
            } else if token.kind.is_closer() {
                let Some(outer) = depth.checked_sub(1) else {
                    break;
                };
                depth = outer;
            }
        }
        direct
    }

    /// The index of the closer of the bracket at `opener`.
    fn closer_of(&self, opener: usize) -> Option<usize> {
        let last = self.inside(opener).pop()?;
        Some(last).filter(|&it| self.tokens[it].kind.is_closer())
    }
}

fn error(
    range: TextRange,
    message: impl Into<String>,
    corrections: impl IntoIterator<Item = Correction>,
) -> Option<SyntaxError> {
    Some(SyntaxError {
        range,
        message: message.into(),
        kind: ErrorKind::Malformed,
        corrections: corrections.into_iter().collect(),
    })
}

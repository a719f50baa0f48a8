//! Operators as other languages spell them, and signs as LaTeX names them.

use rowan::{TextRange, TextSize};

use super::{Failure, error};
use crate::tree::{Correction, SyntaxError};
use crate::vocabulary::TokenKind;

/// Each with ours. One that starts like another comes before it.
const OPERATORS: &[(&str, &str)] = &[
    ("<==>", "<=>"),
    ("==>", "=>"),
    ("===", "=="),
    ("!==", "!="),
    ("/=", "!="),
    ("<>", "!="),
    ("&&", "and"),
    ("||", "or"),
    ("/\\", "and"),
    ("\\/", "or"),
    ("&", "and"),
    ("!", "not"),
];

/// The names of the signs that `.nom` has, each with what is written for it.
const LATEX: &[(&str, &str)] = &[
    ("forall", "∀"),
    ("exists", "∃"),
    ("new", "И"),
    ("swap", "↔"),
    ("leftrightarrow", "↔"),
    ("approx", "≈"),
    ("napprox", "≉"),
    ("neq", "!="),
    ("ne", "!="),
    ("leq", "<="),
    ("geq", ">="),
    ("fresh", "♯"),
    ("sharp", "♯"),
    ("vdash", "⊢"),
    ("to", "→"),
    ("rightarrow", "→"),
    ("implies", "⇒"),
    ("Rightarrow", "⇒"),
    ("iff", "⇔"),
    ("Leftrightarrow", "⇔"),
    ("coloneq", "≔"),
    ("cons", "∷"),
    ("land", "and"),
    ("wedge", "and"),
    ("lor", "or"),
    ("vee", "or"),
    ("neg", "not"),
];

/// From α on. The gap is that of the final ς.
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi \
                     omicron pi rho _ sigma tau upsilon phi chi psi omega";

pub(super) fn foreign_operator(failure: &Failure<'_>) -> Option<SyntaxError> {
    let current = failure.current()?;
    // The first part of the operator may have been a right one.
    let (range, foreign, mut ours) = [failure.previous(), Some(current)]
        .into_iter()
        .flatten()
        .find_map(|token| operator_at(&failure.text, token.range.start(), current.range))?;
    if foreign == "||" && range.start() < current.range.start() {
        ours = "|";
    }

    let mut correction = Correction::write(range, ours);
    if ours.starts_with(char::is_alphabetic) {
        correction.edits = vec![(range, spaced(&failure.text, range, ours))];
    }
    let message = format!("`{foreign}` is no operator: write `{ours}`");
    error(range, message, [correction])
}

/// The foreign operator that starts at `start` and covers `token`.
fn operator_at(
    text: &str,
    start: TextSize,
    token: TextRange,
) -> Option<(TextRange, &'static str, &'static str)> {
    let rest = &text[start.into()..];
    let &(foreign, ours) = OPERATORS.iter().find(|(it, _)| rest.starts_with(it))?;
    let range = TextRange::at(start, TextSize::of(foreign));
    if !range.contains_range(token) {
        return None;
    }
    Some((range, foreign, ours))
}

/// `word`, with the spaces that it needs in the place of `range`.
fn spaced(text: &str, range: TextRange, word: &str) -> String {
    let is_apart = |c: char| c.is_whitespace();
    let has_room_before = text[..range.start().into()].ends_with(|c| is_apart(c) || c == '(');
    let has_room_after = text[range.end().into()..].starts_with(is_apart);
    let before = if has_room_before { "" } else { " " };
    let after = if has_room_after { "" } else { " " };
    format!("{before}{word}{after}")
}

pub(super) fn latex(failure: &Failure<'_>) -> Option<SyntaxError> {
    let backslash = failure.current().filter(|it| it.text == "\\")?;
    let word = failure.token(failure.at + 1)?;
    // `\to. x` is a function, and `\lambda x. x` is meant as one.
    if backslash.range.end() != word.range.start()
        || word.text == "lambda"
        || (failure.is(failure.at + 2, TokenKind::Dot) && greek(word.text).is_none())
    {
        return None;
    }

    let sign = match LATEX.iter().find(|(name, _)| *name == word.text) {
        Some((_, sign)) => sign.to_string(),
        None => greek(word.text)?,
    };
    let range = backslash.range.cover(word.range);
    let plain = if word.kind.is_keyword() {
        format!(" or `{}`", word.text)
    } else {
        String::new()
    };
    let message = format!("`\\{}` only names a sign: write `{sign}`{plain}", word.text);
    error(range, message, [Correction::write(range, sign)])
}

fn greek(name: &str) -> Option<String> {
    let lowercase = name.to_lowercase();
    let mut letters = GREEK.split_whitespace().zip('α'..);
    let (_, letter) = letters.find(|&(it, _)| it == lowercase && it != "_")?;
    if name == lowercase {
        return Some(letter.to_string());
    }
    Some(letter.to_uppercase().to_string())
}

//! Binders, substitutions and projections, as paper has them.

use rowan::TextRange;

use super::{Failure, error};
use crate::ast::NodeKind;
use crate::tree::{Correction, SyntaxError};
use crate::vocabulary::TokenKind;

/// `\x. e`, `λ x. e`, `λx y. e` or `\x -> e`. A plain `λx. e` parses, with a binder called `λx`.
pub(super) fn lambda(failure: &Failure<'_>) -> Option<SyntaxError> {
    let current = failure.current()?;
    let is_lambda = |text: &str| text.starts_with(['λ', 'ƛ']) || text == "lambda";
    let first = if current.text == "\\" {
        failure.at
    } else if is_lambda(failure.previous()?.text) && !failure.starts_line(failure.at) {
        failure.at - 1
    } else {
        return None;
    };

    let (names, end) = names_after_lambda(failure, first);
    let ending = failure.token(end).filter(|_| !names.is_empty())?;
    let sign = failure.tokens[first].text.chars().next()?;
    let sign = if sign == 'l' {
        "lambda".to_owned()
    } else {
        sign.to_string()
    };
    let range = failure.span(first, end);

    let (message, meant) = match (ending.kind, &names[..]) {
        (TokenKind::Arrow, [only]) => (FUNCTION, Some(format!("fun {only} ->"))),
        (TokenKind::Arrow, _) => (FUNCTION, Some(format!("fun ({}) ->", names.join(", ")))),
        (TokenKind::Dot, [only]) => (BINDER, Some(format!("{only}."))),
        (TokenKind::Dot | TokenKind::Colon, _) => (BINDER, None),
        _ => return None,
    };
    let mut message = format!("there is no `{sign}` here: {message}");
    let mut corrections = Vec::from_iter(meant.map(|meant| Correction::write(range, meant)));
    if let (TokenKind::Dot, [only]) = (ending.kind, &names[..])
        && is_in_call(failure, first)
    {
        message += &format!(", and {FUNCTION}");
        corrections.insert(0, Correction::write(range, format!("fun {only} ->")));
    }
    error(range, message, corrections)
}

/// Whether the token at `index` is directly inside the brackets of a call.
fn is_in_call(failure: &Failure<'_>, index: usize) -> bool {
    let opener = failure.opener_around(index);
    opener.is_some_and(|it| failure.parent(failure.tokens[it]) == Some(NodeKind::Call))
}

const FUNCTION: &str = "a function is `fun x -> body`";
const BINDER: &str = "a binder is `x. body`, inside its constructor as in `Lam(x. body)`";

/// The names that the λ at `first` binds, and the index of the token after them.
fn names_after_lambda<'a>(failure: &Failure<'a>, first: usize) -> (Vec<&'a str>, usize) {
    let mut names = Vec::new();
    if let Some(name) = failure.tokens[first].text.strip_prefix(['λ', 'ƛ']) {
        names.push(name);
    }
    let mut end = first + 1;
    while let Some(token) = failure.token(end)
        && matches!(
            token.kind,
            TokenKind::Name | TokenKind::Upper | TokenKind::Underscore
        )
    {
        names.push(token.text);
        end += 1;
    }
    names.retain(|name| !name.is_empty() && *name != "lambda");
    (names, end)
}

/// `t[n/a]`, `[n/a]t` or `t[a -> n]`.
pub(super) fn substitution(failure: &Failure<'_>) -> Option<SyntaxError> {
    let sign = failure.current()?;
    let opener = failure.opener_around(failure.at)?;
    let is_suffix = match failure.parent(failure.tokens[opener])? {
        NodeKind::Substitution => true,
        NodeKind::List => false,
        _ => return None,
    };

    if is_suffix
        && matches!(sign.text, "=" | "->" | "→" | "↦")
        && failure.closer_of(opener).is_some()
    {
        let message = format!(
            "a substitution is `t[a := n]`: write `:=`, not `{}`",
            sign.text
        );
        return error(sign.range, message, [Correction::write(sign.range, ":=")]);
    }
    if sign.text != "/" {
        return None;
    }

    let closer = failure.closer_of(opener)?;
    let range = failure.span(opener, closer);
    let has_term_after = failure
        .token(closer + 1)
        .is_some_and(|it| it.kind.starts_operand());
    match turned_round(failure, opener) {
        Some(pairs) if is_suffix => {
            let message = format!("a substitution names the atom first: write `{pairs}`");
            error(range, message, [Correction::write(range, pairs)])
        }
        Some(pairs) if has_term_after => error(
            range,
            format!("a substitution comes after its term: write `t{pairs}`"),
            None,
        ),
        _ => None,
    }
}

/// `[a := m, b := n]` for the `[m/a, n/b]` at `opener`.
fn turned_round(failure: &Failure<'_>, opener: usize) -> Option<String> {
    let mut pairs = Vec::new();
    let mut start = opener;
    let mut slash = None;
    for index in failure.inside(opener) {
        let token = failure.tokens[index];
        if token.text == "/" {
            slash = Some(index);
        } else if token.kind == TokenKind::Comma || token.kind.is_closer() {
            let slash = slash
                .take()
                .filter(|&it| start + 1 < it && it + 1 < index)?;
            let replacement = &failure.text[failure.span(start + 1, slash - 1)];
            let atom = &failure.text[failure.span(slash + 1, index - 1)];
            pairs.push(format!("{atom} := {replacement}"));
            start = index;
        }
    }
    Some(format!("[{}]", pairs.join(", ")))
}

/// `1.5`, `f(x).0`, `(x, y). e` or `[f(x)]. e`.
pub(super) fn before_dot(failure: &Failure<'_>) -> Option<SyntaxError> {
    let dot = failure.current().filter(|it| it.kind == TokenKind::Dot)?;
    if let Some(number) = failure.token(failure.at + 1)
        && number.kind == TokenKind::Int
        && number.range.start() == dot.range.end()
    {
        if let Some(whole) = failure.previous().filter(|it| it.kind == TokenKind::Int) {
            let message = "there are no fractions: every number is an `Int`";
            return error(whole.range.cover(number.range), message, None);
        }
        let message = "a tuple has no numbered fields: write `first(p)`, `second(p)` or `let (x, y) = p in ..`";
        return error(dot.range.cover(number.range), message, None);
    }

    let closer = failure.previous()?;
    let opener = failure.tokens[failure.opener_around(failure.at - 1)?];
    let whole = opener.range.cover(closer.range);
    let inner = TextRange::new(opener.range.end(), closer.range.start());
    match failure.parent(closer)? {
        NodeKind::Tuple if closer.kind.is_closer() => {
            let meant = format!("[{}]", &failure.text[inner]);
            let message = "several binders go in square brackets, as in `[x, y]. body`";
            error(whole, message, [Correction::write(whole, meant)])
        }
        NodeKind::List if closer.kind.is_closer() => {
            let meant = format!("({})", &failure.text[whole]);
            let message = "`[x, y]. body` takes names: to bind what an expression gives, write `(atoms). body`";
            error(whole, message, [Correction::write(whole, meant)])
        }
        _ => None,
    }
}

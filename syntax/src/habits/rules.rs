//! Relations and rules as Prolog, Ott and paper write them.

use rowan::{TextRange, TextSize};

use super::{Failure, error};
use crate::tree::{Correction, SyntaxError};
use crate::vocabulary::TokenKind;

/// `exists M. p`, where `exists` is read as a name.
pub(super) fn exists_without_sort(failure: &Failure<'_>) -> Option<SyntaxError> {
    let keyword = failure.previous().filter(|it| it.text == "exists")?;
    let variable = failure.current()?;
    if !matches!(variable.kind, TokenKind::Name | TokenKind::Upper) {
        return None;
    }
    let message = format!(
        "`exists` needs the sorts of its variables, in brackets: `exists ({}: Term). ..`",
        variable.text
    );
    error(keyword.range.cover(variable.range), message, [])
}

/// `forall` in a premise, or under another form.
pub(super) fn inner_forall(failure: &Failure<'_>) -> Option<SyntaxError> {
    let keyword = failure.current()?;
    if keyword.kind != TokenKind::ForallKw || !failure.is(failure.at + 1, TokenKind::OpenParen) {
        return None;
    }
    let message = "`forall` can only start an `assert`: here, write `not exists (..). not p`, \
                   or `new x. p` for all atoms that are fresh";
    error(keyword.range, message, [])
}

/// `rel r(Term): Bool`.
pub(super) fn result_of_relation(failure: &Failure<'_>) -> Option<SyntaxError> {
    let is_after_sorts = failure.previous()?.kind == TokenKind::CloseParen;
    if !(failure.is(0, TokenKind::RelKw)
        && is_after_sorts
        && failure.is(failure.at, TokenKind::Colon))
    {
        return None;
    }
    let range = failure.span(failure.at, failure.tokens.len() - 1);
    let message = "a relation has no result: it holds or not. What it gives is one more argument";
    error(range, message, [])
}

/// `rule step(M, N) --- ..`, whose first premise is cut in two.
pub(super) fn missing_label(failure: &Failure<'_>) -> Option<SyntaxError> {
    let label = failure.token(1).filter(|it| it.kind == TokenKind::Label)?;
    if label.text.matches('(').count() <= label.text.matches(')').count() {
        return None;
    }
    let message = "a rule starts with a label, as in `rule beta`";
    error(label.range, message, [])
}

/// `conclusion :- premises.`
pub(super) fn prolog_clause(failure: &Failure<'_>) -> Option<SyntaxError> {
    let is_neck = |colon: &TextSize| failure.text[(*colon).into()..].starts_with(":-");
    let colon = if failure.is(0, TokenKind::RuleKw) {
        Some(failure.current()?.range.start()).filter(is_neck)?
    } else {
        // With no keyword, the parser fails at the head of the clause.
        if !failure.starts_line(failure.at) || !failure.is(failure.at + 1, TokenKind::OpenParen) {
            return None;
        }
        let after_head = failure.token(failure.closer_of(failure.at + 1)? + 1)?;
        Some(after_head.range.start()).filter(is_neck)?
    };
    let message =
        "the premises come first, then a bar, then the conclusion: `rule label p, q --- r(x)`";
    error(TextRange::at(colon, TextSize::of(":-")), message, [])
}

/// A bar of `=` or `_`.
pub(super) fn foreign_bar(failure: &Failure<'_>) -> Option<SyntaxError> {
    let has_bar = failure
        .tokens
        .iter()
        .any(|it| it.kind == TokenKind::RuleBar);
    if !failure.is(0, TokenKind::RuleKw) || has_bar {
        return None;
    }
    let is_stroke = |c: char| matches!(c, '=' | '_' | '—' | '–');
    let mut lines = failure.text.split_inclusive('\n').scan(0, |end, line| {
        *end += line.len();
        Some((*end - line.trim_start().len(), line.trim()))
    });
    let (start, bar) =
        lines.find(|(_, it)| it.chars().count() >= 3 && it.chars().all(is_stroke))?;
    let range = TextRange::at(TextSize::try_from(start).ok()?, TextSize::of(bar));
    let message = "the bar of a rule is drawn with dashes: `---`";
    error(range, message, [Correction::write(range, "---")])
}

/// `------ (T-App)` and `------ :: app`.
pub(super) fn label_beside_bar(failure: &Failure<'_>) -> Option<SyntaxError> {
    let first = failure.current()?;
    let is_beside =
        failure.previous()?.kind == TokenKind::RuleBar && !failure.starts_line(failure.at);
    let next_line = (failure.at + 1..failure.tokens.len()).find(|&it| failure.starts_line(it))?;
    let is_conclusion =
        failure.is(next_line, TokenKind::Name) && failure.is(next_line + 1, TokenKind::OpenParen);
    if !is_beside || !is_conclusion {
        return None;
    }
    let range = first.range.cover(failure.tokens[next_line - 1].range);
    let message = "nothing stands beside the bar: the label goes after `rule`, and a side condition \
                   among the premises";
    error(range, message, [])
}

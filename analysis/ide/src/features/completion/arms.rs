//! All the arms of a `match` that has none yet.

use semantics::{Example, Semantics};
use syntax::TokenKind;

use super::expected::expected_sort;
use super::wanted::Wanted;
use super::{Completion, Word};
use crate::common::new_arms::PatternWriter;

pub(super) fn in_empty_match(
    sema: &Semantics,
    word: &Word<'_>,
    wanted: Wanted,
) -> Option<Completion> {
    if wanted != Wanted::Pattern || !word.follows(TokenKind::OpenBrace) || has_arm_after(sema, word)
    {
        return None;
    }
    let sort = expected_sort(sema, word, wanted)?;
    let writer = PatternWriter::new(sema, word.item, word.previous()?.range.start());
    let forms = Example::of_each_form(sema.db(), sort);
    let patterns: Vec<String> = forms.iter().map(|it| writer.write(it, sort)).collect();
    if patterns.is_empty() {
        return None;
    }

    // The label is what a client without snippets inserts.
    let plain: Vec<String> = patterns.iter().map(|it| format!("{it} -> _")).collect();
    let lines = (1..)
        .zip(&patterns)
        .map(|(stop, it)| format!("{it} -> ${{{stop}:_}},"));
    // An editor indents each line of a snippet as far as the one where it starts.
    let lines = Vec::from_iter(lines);
    let snippet = if word.lead.trim().is_empty() {
        lines.join("\n")
    } else {
        format!("\n  {}\n", lines.join("\n  "))
    };
    Some(Completion {
        detail: Some(format!("all the arms for {sort}")),
        snippet: Some(snippet),
        fits: true,
        ..Completion::plain(&plain.join(", "))
    })
}

fn has_arm_after(sema: &Semantics, word: &Word<'_>) -> bool {
    let end = usize::from(word.offset) + word.prefix.len();
    let rest = sema.text(word.item).get(end..).unwrap_or_default();
    let next = syntax::lex(word.language, rest).find(|token| !token.kind.is_trivia());
    next.is_some_and(|token| token.kind != TokenKind::CloseBrace)
}

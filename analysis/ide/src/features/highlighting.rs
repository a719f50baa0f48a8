//! Semantic highlighting: which names are bound, free or tied, what is a sign, and what an editor's
//! grammar cannot know of a file's dialect.

use hir::body::{Body, ItemKind, LocalId, LocalKind, Ref};
use hir::{FileId, Item, Linked};
use semantics::{Semantics, Ties};
use syntax::{Language, TextRange, TextSize, TokenKind};

use crate::common::NameKind;

/// One name, and how to colour it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Highlight {
    pub range: TextRange,
    pub kind: NameKind,
    pub is_declaration: bool,
}

pub(crate) fn highlights(
    sema: &Semantics,
    file: FileId,
    within: Option<TextRange>,
) -> Vec<Highlight> {
    let is_wanted =
        |range: TextRange| within.is_none_or(|within| within.intersect(range).is_some());
    let mut highlights = Vec::new();
    for entry in sema.entries_in(file, within) {
        let linked = sema.linked(entry.item);
        let Ok(ties) = sema.contained(|| sema.ties(entry.item)) else {
            continue;
        };

        let first = highlights.len();
        let names_of_rule = linked.body.rule_names();
        for occurrence in &linked.body.occurrences {
            let range = occurrence.range + entry.start;
            if is_wanted(range)
                && occurrence.is_written()
                && let Some(kind) = kind_of(linked, ties, &names_of_rule, occurrence.target)
            {
                highlights.push(Highlight {
                    range,
                    kind,
                    is_declaration: occurrence.is_declaration,
                });
            }
        }

        let names = highlights.len();
        let signs = signs(linked.body)
            .into_iter()
            .map(|it| (it, NameKind::Sign));
        for (range, kind) in signs.chain(tokens_of_dialect(sema, entry.item)) {
            if is_wanted(range + entry.start) {
                highlights.push(Highlight {
                    range: range + entry.start,
                    kind,
                    is_declaration: linked.outline.is_notation,
                });
            }
        }
        if highlights.len() > names {
            highlights[first..].sort_by_key(|it| it.range.start());
        }
    }
    highlights
}

/// The names, and also the keywords, comments and labels, for an editor that has no grammar.
pub(crate) fn highlights_with_tokens(sema: &Semantics, file: FileId) -> Vec<Highlight> {
    let mut all = highlights(sema, file, None);
    for entry in sema.file(file).entries() {
        let tree = sema.tree(entry.item);
        for token in tree.root().leaves() {
            let kind = match token.kind {
                TokenKind::Comment => NameKind::Comment,
                TokenKind::Label => NameKind::Label,
                TokenKind::Backslash | TokenKind::RuleBar => NameKind::Keyword,
                kind if kind.is_keyword() => NameKind::Keyword,
                _ => continue,
            };
            let ranges = lines(token.text, entry.start + token.range.start());
            all.extend(ranges.map(|range| Highlight {
                range,
                kind,
                is_declaration: false,
            }));
        }
    }

    // Where both have a say, the analysis knows better, and a stable sort leaves it first.
    all.sort_by_key(|it| it.range.start());
    all.dedup_by(|later, first| later.range.start() < first.range.end());
    all
}

/// Those of a template, or of the quotations.
fn signs(body: &Body) -> Vec<TextRange> {
    let ItemKind::Notation(notation) = &body.kind else {
        return body.signs().iter().map(|it| it.range).collect();
    };
    let signs = notation.pieces.iter().filter(|it| it.variable.is_none());
    signs.map(|it| it.range).collect()
}

/// The comments and keywords that the plain dialect does not have.
fn tokens_of_dialect(sema: &Semantics, item: Item) -> Vec<(TextRange, NameKind)> {
    let mut found = Vec::new();
    if sema.dialect(item).is_plain() {
        return found;
    }

    let body = sema.body(item);
    let tree = sema.tree(item);
    for token in tree.root().leaves() {
        let plain_spellings = token.kind.spellings(Language::Lam);
        match token.kind {
            _ if plain_spellings.iter().any(|it| token.text.starts_with(it)) => {}
            TokenKind::Comment => {
                found.extend(
                    lines(token.text, token.range.start()).map(|it| (it, NameKind::Comment)),
                );
            }
            // An import may define `print` after all.
            TokenKind::EvalKw if !body.occurrences_in(token.range).is_empty() => {}
            TokenKind::Backslash | TokenKind::Step => found.push((token.range, NameKind::Keyword)),
            kind if kind.is_keyword() => found.push((token.range, NameKind::Keyword)),
            _ => {}
        }
    }
    found
}

/// Those that are not empty, of a `text` at `start`. Not all editors take a token of several.
fn lines(text: &str, start: TextSize) -> impl Iterator<Item = TextRange> {
    let mut next = start;
    let ranges = text.split(['\n', '\r']).map(move |line| {
        let range = TextRange::at(next, TextSize::of(line));
        next = range.end() + TextSize::of('\n');
        range
    });
    ranges.filter(|range| !range.is_empty())
}

fn kind_of(
    linked: Linked<'_>,
    ties: &Ties,
    names_of_rule: &[LocalId],
    name: Ref,
) -> Option<NameKind> {
    if name
        .local()
        .is_some_and(|local| names_of_rule.binary_search(&local).is_ok())
    {
        return Some(NameKind::BoundAtom);
    }
    if name.local().is_some_and(|local| ties.is_tied(local)) {
        let head = ties.head(name).local().map(|it| linked.body[it].kind);
        return Some(match head {
            Some(LocalKind::New(_) | LocalKind::NewList) => NameKind::ClosingAtom,
            _ => NameKind::TiedAtom,
        });
    }
    NameKind::of(linked, name)
}

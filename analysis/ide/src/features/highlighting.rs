//! Semantic highlighting: which names are bound, free or tied, and what is a sign.

use hir::body::{Body, ItemKind, LocalId, Ref};
use hir::{FileId, Linked};
use semantics::{Semantics, Ties};
use syntax::TextRange;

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
        for range in signs(linked.body)
            .into_iter()
            .map(|it| it + entry.start)
            .filter(|&it| is_wanted(it))
        {
            highlights.push(Highlight {
                range,
                kind: NameKind::Sign,
                is_declaration: linked.outline.is_notation,
            });
        }
        if highlights.len() > names {
            highlights[first..].sort_by_key(|it| it.range.start());
        }
    }
    highlights
}

/// Those of a template, or of the quotations.
fn signs(body: &Body) -> Vec<TextRange> {
    let ItemKind::Notation(notation) = &body.kind else {
        return body.signs().iter().map(|it| it.range).collect();
    };
    let signs = notation.pieces.iter().filter(|it| it.variable.is_none());
    signs.map(|it| it.range).collect()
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
        return Some(NameKind::TiedAtom);
    }
    NameKind::of(linked, name)
}

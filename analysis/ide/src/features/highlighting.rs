//! Semantic highlighting: which names are bound, free or tied.

use hir::body::{LocalId, Ref};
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
    let mut highlights = Vec::new();
    for entry in sema.entries_in(file, within) {
        let linked = sema.linked(entry.item);
        let Ok(ties) = sema.contained(|| sema.ties(entry.item)) else {
            continue;
        };

        let names_of_rule = linked.body.rule_names();
        for occurrence in &linked.body.occurrences {
            let range = occurrence.range + entry.start;
            if within.is_none_or(|within| within.intersect(range).is_some())
                && let Some(kind) = kind_of(linked, ties, &names_of_rule, occurrence.target)
            {
                highlights.push(Highlight {
                    range,
                    kind,
                    is_declaration: occurrence.is_declaration,
                });
            }
        }
    }
    highlights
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

//! Which items use a definition, and which definitions an item uses.

use hir::body::{Expr, Occurrence};
use hir::notation::notation_of;
use hir::{Decl, FilePosition, Item};
use rustc_hash::FxHashMap;
use semantics::Semantics;
use syntax::TextRange;

use super::outline::OutlineEntry;
use crate::common::NameKind;
use crate::common::cursor::{label_at, occurrence_at, sign_at};
use crate::common::notation_uses::{notations_of, uses_of_notations};
use crate::common::symbol::Symbol;

/// The uses of one definition in one item.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Calls {
    /// The caller or the callee.
    pub other: OutlineEntry,
    /// The uses, in the caller's file.
    pub ranges: Vec<TextRange>,
}

/// An item that declares nothing goes by this many characters of its text.
const LONGEST_NAME: usize = 40;

pub(crate) fn callable_at(sema: &Semantics, position: FilePosition) -> Option<OutlineEntry> {
    Some(OutlineEntry::of(sema, definition_at(sema, position)?))
}

pub(crate) fn incoming_calls(sema: &Semantics, position: FilePosition) -> Vec<Calls> {
    let Some(decl) = definition_at(sema, position) else {
        return Vec::new();
    };
    let symbol = Symbol::Declared(decl);

    let mut callers: Vec<Item> = symbol.users(sema, None).iter().map(|it| it.item).collect();
    let by_notation = uses_of_notations(sema, &notations_of(sema, decl), None);
    callers.extend(by_notation.iter().map(|&(item, _)| item));
    callers.sort_by_key(|item| item.number());
    callers.dedup();

    let mut calls = Vec::new();
    for item in callers {
        let linked = sema.linked(item);
        let mut ranges = Vec::new();
        for &occurrence in &linked.body.occurrences {
            if linked.decl(occurrence.target) == Some(decl) && is_call(sema, item, occurrence) {
                ranges.push(sema.locate(item, occurrence.range).range);
            }
        }
        if !ranges.is_empty() {
            let other = caller(sema, item);
            calls.push(Calls { other, ranges });
        }
    }
    calls.sort_by_key(|calls| calls.other.place.sort_key());
    calls
}

pub(crate) fn outgoing_calls(sema: &Semantics, position: FilePosition) -> Vec<Calls> {
    let Some((item, _)) = sema.item_at(position) else {
        return Vec::new();
    };

    let mut uses: FxHashMap<Decl, Vec<TextRange>> = FxHashMap::default();
    for &part in std::iter::once(&item).chain(item.rules(sema.db())) {
        let linked = sema.linked(part);
        for &occurrence in &linked.body.occurrences {
            if is_call(sema, part, occurrence)
                && let Some(decl) = linked.decl(occurrence.target)
                && decl.is_definition()
            {
                let range = sema.locate(part, occurrence.range).range;
                uses.entry(decl).or_default().push(range);
            }
        }
    }

    let mut calls = Vec::new();
    for (decl, ranges) in uses {
        let other = OutlineEntry::of(sema, decl);
        calls.push(Calls { other, ranges });
    }
    calls.sort_by_key(|calls| calls.ranges[0].start());
    calls
}

/// A rule does not call the relation that it concludes, nor a notation what it stands for.
fn is_call(sema: &Semantics, item: Item, occurrence: Occurrence) -> bool {
    let body = sema.body(item);
    let conclusion = body.as_rule().and_then(|rule| rule.conclusion);
    let is_concluded = conclusion.is_some_and(|it| {
        let is_callee =
            matches!(body[it].kind, Expr::Call { callee, .. } if callee == occurrence.target);
        is_callee && body[it].range.contains_range(occurrence.range)
    });
    !occurrence.is_declaration && !is_concluded && !sema.outline(item).is_notation
}

/// The label of a rule stands for its relation, and a sign for the head of its notation.
fn definition_at(sema: &Semantics, position: FilePosition) -> Option<Decl> {
    if let Some((rule, _)) = label_at(sema, position) {
        return Some(sema.linked(rule.concluded_relation(sema.db())?).own(0));
    }
    let Some((item, occurrence)) = occurrence_at(sema, position) else {
        let (_, sign) = sign_at(sema, position)?;
        return notation_of(sema.db(), sign.notation)
            .as_ref()
            .ok()?
            .head
            .callee();
    };
    let decl = sema.linked(item).decl(occurrence.target);
    decl.filter(|decl| decl.is_definition())
}

fn caller(sema: &Semantics, item: Item) -> OutlineEntry {
    let linked = sema.linked(item);
    if let Some(decl) = linked.own_decls().next() {
        return OutlineEntry::of(sema, decl);
    }

    if let Some(labelled) = OutlineEntry::of_label(sema, item) {
        return labelled;
    }

    let place = sema.locate(item, linked.outline.range);
    let text = &sema.text(item)[linked.outline.range];
    let first_line = text.chars().take_while(|it| !it.is_control());
    OutlineEntry {
        name: first_line.take(LONGEST_NAME).collect(),
        kind: NameKind::Constant,
        place,
        extent: place.range,
        children: Vec::new(),
    }
}

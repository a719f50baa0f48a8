//! Which items use a definition, and which definitions an item uses.

use hir::{Decl, FilePosition, Item};
use rustc_hash::FxHashMap;
use semantics::Semantics;
use syntax::TextRange;

use super::outline::OutlineEntry;
use crate::common::NameKind;
use crate::common::cursor::occurrence_at;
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

    let mut calls = Vec::new();
    for user in symbol.users(sema, None) {
        let mut ranges = Vec::new();
        for occurrence in symbol.occurrences_in(sema, user) {
            if !occurrence.is_declaration {
                ranges.push(sema.locate(user.item, occurrence.range).range);
            }
        }
        if !ranges.is_empty() {
            let other = caller(sema, user.item);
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
    let linked = sema.linked(item);

    let mut uses: FxHashMap<Decl, Vec<TextRange>> = FxHashMap::default();
    for occurrence in &linked.body.occurrences {
        if !occurrence.is_declaration
            && let Some(decl) = linked.decl(occurrence.target)
            && decl.is_definition()
        {
            let range = sema.locate(item, occurrence.range).range;
            uses.entry(decl).or_default().push(range);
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

fn definition_at(sema: &Semantics, position: FilePosition) -> Option<Decl> {
    let (item, occurrence) = occurrence_at(sema, position)?;
    let decl = sema.linked(item).decl(occurrence.target);
    decl.filter(|decl| decl.is_definition())
}

fn caller(sema: &Semantics, item: Item) -> OutlineEntry {
    let linked = sema.linked(item);
    if let Some(decl) = linked.own_decls().next() {
        return OutlineEntry::of(sema, decl);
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

//! Which items use a definition, and which definitions an item uses.

use rustc_hash::FxHashMap;
use syntax::TextRange;

use super::references::Symbol;
use super::{NameKind, OutlineEntry};
use crate::db::{Decl, Item};
use crate::{FilePosition, Snapshot};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Calls {
    /// The caller or the callee.
    pub other: OutlineEntry,
    /// The uses, in the caller's file.
    pub ranges: Vec<TextRange>,
}

impl Snapshot {
    /// The definition that the name at `position` refers to.
    pub fn callable_at(&self, position: FilePosition) -> Option<OutlineEntry> {
        self.definition_at(position)
            .map(|decl| self.outline_entry(decl))
    }

    pub fn incoming_calls(&self, position: FilePosition) -> Vec<Calls> {
        let Some(symbol) = self.definition_at(position).map(Symbol::Declared) else {
            return Vec::new();
        };
        let calls_from = |(item, name)| {
            let uses = self
                .class_in(item, name, &symbol)
                .filter(|it| !it.is_declaration);
            let ranges: Vec<TextRange> = uses
                .map(|it| self.workspace.locate(item, it.range).range)
                .collect();
            (!ranges.is_empty()).then(|| Calls {
                other: self.caller(item),
                ranges,
            })
        };
        let mut calls: Vec<Calls> = self
            .users(&symbol, None)
            .into_iter()
            .filter_map(calls_from)
            .collect();
        calls.sort_by_key(|calls| calls.other.place.sort_key());
        calls
    }

    /// The definitions that the item at `position` uses.
    pub fn outgoing_calls(&self, position: FilePosition) -> Vec<Calls> {
        let Some((item, _)) = self.item_at(position) else {
            return Vec::new();
        };
        let (linked, mut uses) = (
            self.linked(item),
            FxHashMap::<Decl, Vec<TextRange>>::default(),
        );
        for occurrence in linked
            .body
            .occurrences
            .iter()
            .filter(|it| !it.is_declaration)
        {
            if let Some(decl) = linked
                .decl(occurrence.target)
                .filter(|decl| decl.is_definition())
            {
                uses.entry(decl)
                    .or_default()
                    .push(self.workspace.locate(item, occurrence.range).range);
            }
        }
        let mut calls: Vec<Calls> = uses
            .into_iter()
            .map(|(decl, ranges)| Calls {
                other: self.outline_entry(decl),
                ranges,
            })
            .collect();
        calls.sort_by_key(|calls| calls.ranges[0].start());
        calls
    }

    fn definition_at(&self, position: FilePosition) -> Option<Decl> {
        let (item, occurrence) = self.occurrence_at(position)?;
        self.linked(item)
            .decl(occurrence.target)
            .filter(|decl| decl.is_definition())
    }

    /// An item that declares nothing goes by the start of its text.
    fn caller(&self, item: Item) -> OutlineEntry {
        let linked = self.linked(item);
        if !linked.body.declarations.is_empty() {
            return self.outline_entry(linked.own(0));
        }
        let place = self.workspace.locate(item, linked.body.range);
        let name = self.text(item)[linked.body.range]
            .chars()
            .take_while(|c| !c.is_control())
            .take(40)
            .collect();
        OutlineEntry {
            name,
            kind: NameKind::Constant,
            place,
            extent: place.range,
            children: Vec::new(),
        }
    }
}

//! Puts a run of new items in the place of old ones. A new item takes over the identity of an old
//! one where it can, and with it all that was computed.

use std::ops::Range;

use rustc_hash::FxHashMap;
use salsa::Setter;
use syntax::{Context, Language, TextSize};

use super::Editor;
use crate::db::Db;
use crate::files::FileId;
use crate::item::{Contents, Item, Links, ParsedItem};
use crate::lower::blank_item;
use crate::outline::Outline;
use crate::workspace::file::{Entry, Role};
use crate::workspace::parsed::NewItem;

impl Editor<'_> {
    pub(super) fn replace_items(&mut self, id: FileId, replaced: Range<usize>, new: Vec<NewItem>) {
        let old = self.workspace.file(id).entries[replaced.clone()].to_vec();
        let lets_change = lets_change(&old, &new);
        let forebears = match_items(self.db, &old, &new);
        let keeps_order = forebears.iter().flatten().is_sorted();
        self.delete_heirless(id, &old, &forebears);

        let mut entries = Vec::with_capacity(new.len());
        let mut undeclared = Vec::new();
        for (index, new) in new.into_iter().enumerate() {
            let forebear = forebears[index].map(|index| old[index].item);
            let mut keeps_declarations = false;
            if let Some(item) = forebear {
                keeps_declarations =
                    keeps_order && declare_alike(item.outline(self.db), &new.parsed.outline);
                if !keeps_declarations {
                    self.undeclare(id, item);
                }
            }

            let item = self.store(id, forebear, new.parsed);
            if !keeps_order {
                self.note_place(id, item);
            }
            if !keeps_declarations {
                undeclared.push(item);
            }
            entries.push(Entry {
                item,
                start: new.start,
                role: new.role,
                let_start: old.get(index).and_then(|entry| entry.let_start),
            });
        }

        self.splice_entries(id, replaced, entries, lets_change);
        for item in undeclared {
            self.declare(id, item);
        }
    }

    fn delete_heirless(&mut self, id: FileId, old: &[Entry], forebears: &[Option<usize>]) {
        let mut has_heir = vec![false; old.len()];
        for &index in forebears.iter().flatten() {
            has_heir[index] = true;
        }
        for (entry, has_heir) in old.iter().zip(has_heir) {
            if !has_heir {
                self.delete(id, entry.item);
            }
        }
    }

    fn splice_entries(
        &mut self,
        id: FileId,
        replaced: Range<usize>,
        entries: Vec<Entry>,
        lets_change: bool,
    ) {
        let file = &mut self.workspace.files[id.index()];
        let count_changes = entries.len() != replaced.len();
        file.entries.splice(replaced.clone(), entries);

        let moved_end = if count_changes {
            file.entries.len()
        } else {
            replaced.end
        };
        for index in replaced.start..moved_end {
            let item = file.entries[index].item;
            self.workspace.places.put(item, id, index as u32);
        }

        if file.language() == Language::Lam && (lets_change || count_changes) {
            number_lets(&mut file.entries);
            if lets_change {
                // What its importers see may change too.
                let seeing: Vec<FileId> = self.workspace.files_seeing(id).collect();
                self.workspace.pending.files.extend(seeing);
            }
        }
    }

    /// Gives new text to `forebear`, or else to an item that is not in use.
    fn store(&mut self, id: FileId, forebear: Option<Item>, parsed: ParsedItem) -> Item {
        let notations = self.workspace.file(id).notations;
        let item = if let Some(item) = forebear {
            if *item.parsed(self.db) == parsed {
                return item;
            }
            self.remove_mentions(id, item);
            item.set_parsed(self.db).to(parsed);
            item
        } else if let Some(item) = self.workspace.pending.spare_items.pop() {
            item.set_parsed(self.db).to(parsed);
            item.set_notations(self.db).to(notations);
            item
        } else {
            let is_in_prelude = id == FileId::PRELUDE;
            Item::new(
                self.db,
                parsed,
                Links::new(),
                None,
                Contents::default(),
                Vec::new(),
                is_in_prelude,
                notations,
                None,
            )
        };

        self.add_mentions(id, item);
        self.workspace.pending.edited.insert(item);
        item
    }

    fn delete(&mut self, id: FileId, item: Item) {
        self.undeclare(id, item);
        self.remove_mentions(id, item);
        self.workspace.places.remove(item);
        self.workspace.pending.edited.remove(&item);

        item.set_parsed(self.db).to(blank_item());
        item.set_links(self.db).to(Links::new());
        item.set_cycle(self.db).to(None);
        self.set_rules(item, Vec::new());
        self.set_uses(item, None);
        self.workspace.pending.spare_items.push(item);
    }
}

/// For each new item, the index of the old one whose identity it takes over: an equal one at
/// either end of the run, or else the next one of the same name. One of the same length too has the
/// first claim, so an item with no name is not robbed by one that is typed above it.
fn match_items(db: &dyn Db, old: &[Entry], new: &[NewItem]) -> Vec<Option<usize>> {
    let are_equal = |(old, new): &(&Entry, &NewItem)| *old.item.parsed(db) == new.parsed;
    let same_start = old.iter().zip(new).take_while(are_equal).count();
    let from_end = old[same_start..].iter().rev();
    let from_end = from_end.zip(new[same_start..].iter().rev());
    let same_end = from_end.take_while(are_equal).count();

    let mut forebears: Vec<Option<usize>> = (0..same_start).map(Some).collect();
    forebears.resize(new.len() - same_end, None);
    let mut has_heir = vec![false; old.len()];
    for minds_length in [true, false] {
        let mut by_likeness: FxHashMap<_, Vec<usize>> = FxHashMap::default();
        let unmatched = (same_start..old.len() - same_end).filter(|&index| !has_heir[index]);
        for index in unmatched.rev() {
            let key = likeness(old[index].item.outline(db), minds_length);
            by_likeness.entry(key).or_default().push(index);
        }

        for (item, forebear) in new.iter().zip(&mut forebears) {
            let key = likeness(&item.parsed.outline, minds_length);
            if forebear.is_none()
                && let Some(index) = by_likeness.get_mut(&key).and_then(Vec::pop)
            {
                *forebear = Some(index);
                has_heir[index] = true;
            }
        }
    }
    forebears.extend((old.len() - same_end..old.len()).map(Some));
    forebears
}

fn likeness(outline: &Outline, minds_length: bool) -> (&str, Option<TextSize>) {
    (outline.name(), minds_length.then(|| outline.range.len()))
}

fn declare_alike(old: &Outline, new: &Outline) -> bool {
    let old_kinds = old.declarations.iter().map(|it| it.kind);
    let new_kinds = new.declarations.iter().map(|it| it.kind);
    old_kinds.eq(new_kinds) && old.declared_keys().eq(new.declared_keys())
}

/// Whether a top-level `let` may now start or end elsewhere.
fn lets_change(old: &[Entry], new: &[NewItem]) -> bool {
    let place_in_let = |role: Role| (role.is_in_let, role.next_context);
    let old_roles = old.iter().map(|entry| place_in_let(entry.role));
    let new_roles = new.iter().map(|item| place_in_let(item.role));
    let mut all_roles = old_roles.clone().chain(new_roles.clone());
    all_roles.any(|(is_in_let, _)| is_in_let) && !old_roles.eq(new_roles)
}

fn number_lets(entries: &mut [Entry]) {
    let mut open_let = None;
    for (index, entry) in (0..).zip(entries) {
        if open_let.is_none() && entry.role.is_in_let {
            open_let = Some(index);
        }
        entry.let_start = open_let;
        if entry.role.next_context != Context::InLet {
            open_let = None;
        }
    }
}

//! From a change of text to a change of items. An edit reparses only the items around it.

use std::ops::Range;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use salsa::Setter;
use syntax::{Context, LOOKAHEAD_ITEMS, Language, NodeKind, TextRange, TextSize, Tree};

use super::host::Editor;
use super::{Entry, Role, lock};
use crate::body::{Body, DeclKind, ItemKind, Key};
use crate::contents::Contents;
use crate::db::{Decl, Item};
use crate::diagnostic::{Diagnostic, Problem};
use crate::{FileId, MAX_FILE_BYTES, Source};

/// A whole file, parsed without a host, and so on any thread.
pub struct Parsed {
    pub(crate) language: Language,
    source: Source,
    items: Vec<NewItem>,
}

struct NewItem {
    start: TextSize,
    role: Role,
    body: Body,
}

impl Parsed {
    pub fn new(language: Language, text: String) -> Parsed {
        let items = parse_all(language, &text);
        Parsed {
            language,
            source: Source::new(text),
            items,
        }
    }

    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The errors that need no analysis: those of syntax, and text that is past a limit.
    pub fn syntax_errors(&self) -> impl Iterator<Item = Diagnostic> {
        self.items.iter().filter_map(|item| {
            let Problem {
                code,
                range,
                message,
                ..
            } = Problem::of_syntax(item.body.error.as_ref()?);
            Some(Diagnostic {
                code,
                range: range + item.start,
                message,
                related: Vec::new(),
            })
        })
    }
}

/// A file past the limit has no items.
fn parse_all(language: Language, text: &str) -> Vec<NewItem> {
    const BATCH: usize = 256;
    let mut trees = syntax::parse_file(
        language,
        if text.len() > MAX_FILE_BYTES {
            ""
        } else {
            text
        },
    );
    let lower = |(start, tree): (TextSize, Tree)| NewItem::new(language, start, &tree);
    let mut items: Vec<NewItem> = trees.by_ref().take(BATCH).map(lower).collect();
    if items.len() == BATCH {
        // One thread finds where each item ends, while the others lower those before it.
        let batches = std::iter::from_fn(|| {
            Some(trees.by_ref().take(BATCH).collect::<Vec<_>>()).filter(|b| !b.is_empty())
        });
        items.par_extend(
            batches
                .par_bridge()
                .flat_map_iter(|batch| batch.into_iter().map(lower)),
        );
        items.sort_by_cached_key(|item| item.start);
    }
    items
}

impl NewItem {
    fn new(language: Language, start: TextSize, tree: &Tree) -> NewItem {
        let is_in_let = matches!(
            tree.root().kind(),
            NodeKind::BindingItem | NodeKind::LetBodyItem
        );
        NewItem {
            start,
            role: Role {
                is_in_let,
                next_context: tree.next_context(),
                has_read_far: tree.has_read_far(),
            },
            body: Body::lower(language, tree),
        }
    }
}

impl Editor<'_> {
    pub(super) fn set_parsed(&mut self, id: FileId, parsed: Parsed) {
        let file = self.workspace.file_mut(id);
        (file.language, file.source) = (parsed.language, parsed.source);
        let all = 0..file.entries.len();
        self.changes.files.insert(id);
        self.replace_items(id, all, parsed.items);
    }

    pub(super) fn edit(&mut self, id: FileId, range: TextRange, text: &str) {
        let file = self.workspace.file_mut(id);
        file.source.replace(range, text);
        let (language, new_text) = (file.language, file.source.text());
        if file.entries.is_empty() || new_text.len() > MAX_FILE_BYTES {
            let (all, items) = (0..file.entries.len(), parse_all(language, new_text));
            return self.replace_items(id, all, items);
        }
        let near = file
            .index_at(range.start())
            .saturating_sub(LOOKAHEAD_ITEMS + 1);
        let earlier = if language == Language::Lam {
            &file.entries[..near]
        } else {
            &[]
        };
        let first = earlier
            .iter()
            .position(|entry| entry.role.has_read_far)
            .unwrap_or(near);
        let moved = |start: TextSize| start - range.len() + TextSize::of(text);
        let (mut offset, mut context) = (file.entries[first].start, file.context_before(first));
        // An item may be kept only if the byte before it is as it was: that byte says if it starts a line.
        let mut kept = file
            .entries
            .partition_point(|entry| entry.start <= range.end() + TextSize::of('\u{feff}'));
        let mut items = Vec::new();
        loop {
            kept += file.entries[kept..]
                .iter()
                .take_while(|entry| moved(entry.start) < offset)
                .count();
            let next_kept = file
                .entries
                .get(kept)
                .map(|entry| (moved(entry.start), file.context_before(kept)));
            if next_kept == Some((offset, context)) || offset == TextSize::of(new_text) {
                break;
            }
            let tree = syntax::parse_item(language, new_text, offset, context);
            items.push(NewItem::new(language, offset, &tree));
            (offset, context) = (offset + tree.root().range().len(), tree.next_context());
        }
        if range.len() != TextSize::of(text) {
            file.entries[kept..]
                .iter_mut()
                .for_each(|entry| entry.start = moved(entry.start));
        }
        self.replace_items(id, first..kept, items);
    }

    fn replace_items(&mut self, id: FileId, replaced: Range<usize>, items: Vec<NewItem>) {
        let old = self.workspace.file(id).entries[replaced.clone()].to_vec();
        let heirs = self.match_items(&old, &items);
        let in_let = |role: Role| role.is_in_let;
        let lets_change = old
            .iter()
            .map(|entry| entry.role)
            .chain(items.iter().map(|new| new.role))
            .any(in_let)
            && !old
                .iter()
                .map(|entry| entry.role)
                .eq(items.iter().map(|new| new.role));
        let keeps_order = heirs.iter().flatten().is_sorted();

        let mut is_inherited = vec![false; old.len()];
        heirs
            .iter()
            .flatten()
            .for_each(|&index| is_inherited[index] = true);
        for (entry, _) in old
            .iter()
            .zip(is_inherited)
            .filter(|(_, is_inherited)| !is_inherited)
        {
            self.delete(id, entry.item);
        }
        let mut entries = Vec::with_capacity(items.len());
        let mut undeclared = Vec::new();
        for (index, (NewItem { start, role, body }, heir)) in
            items.into_iter().zip(heirs).enumerate()
        {
            let heir = heir.map(|index| old[index].item);
            let keeps_declarations = heir.is_some_and(|item| {
                keeps_order && declared_names(item.body(self.db)).eq(declared_names(&body))
            });
            if let Some(item) = heir.filter(|_| !keeps_declarations) {
                self.undeclare(id, item);
            }
            let item = self.store(id, heir, body);
            undeclared.extend((!keeps_declarations).then_some(item));
            entries.push(Entry {
                item,
                start,
                role,
                let_start: old.get(index).and_then(|entry| entry.let_start),
            });
        }

        let file = &mut self.workspace.files[id.index()];
        let count_changes = entries.len() != old.len();
        let renumbered = replaced.start..if count_changes {
            usize::MAX
        } else {
            replaced.end
        };
        file.entries.splice(replaced, entries);
        for (index, entry) in file
            .entries
            .iter()
            .enumerate()
            .take(renumbered.end)
            .skip(renumbered.start)
        {
            self.workspace.places.put(entry.item, id, index as u32);
        }
        if file.language == Language::Lam && (lets_change || count_changes) {
            number_lets(&mut file.entries);
            self.changes.files.extend(lets_change.then_some(id));
        }
        undeclared
            .into_iter()
            .for_each(|item| self.declare(id, item));
    }

    /// For each new item, the old one whose identity, and so whose results, it takes over.
    fn match_items(&self, old: &[Entry], new: &[NewItem]) -> Vec<Option<usize>> {
        let body = |index: usize| old[index].item.body(self.db);
        let mut heirs = vec![None; new.len()];
        let most = old.len().min(new.len());
        let same_start = (0..most)
            .take_while(|&index| *body(index) == new[index].body)
            .count();
        let same_end = (1..=most - same_start)
            .take_while(|n| *body(old.len() - n) == new[new.len() - n].body)
            .count();
        (0..same_start).for_each(|index| heirs[index] = Some(index));
        (1..=same_end).for_each(|n| heirs[new.len() - n] = Some(old.len() - n));

        let mut by_name: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
        for index in (same_start..old.len() - same_end).rev() {
            by_name.entry(body(index).name()).or_default().push(index);
        }
        for index in same_start..new.len() - same_end {
            heirs[index] = by_name.get_mut(new[index].body.name()).and_then(Vec::pop);
        }
        heirs
    }

    /// Gives a body to `heir`, or else to an item that is not in use.
    fn store(&mut self, id: FileId, heir: Option<Item>, body: Body) -> Item {
        let item = match heir.or_else(|| self.changes.spare_items.pop()) {
            Some(item) if heir.is_some() && *item.body(self.db) == body => return item,
            Some(item) => {
                self.forget_body(id, item);
                item.set_body(self.db).to(body);
                item
            }
            None => Item::new(self.db, body, Box::default(), None, Contents::default()),
        };
        let (file, body) = (self.workspace.file_mut(id), item.body(self.db));
        for mention in &body.mentions {
            match file.mentioned.get_mut(&mention.key) {
                Some(items) => _ = items.insert(item),
                None => {
                    _ = file
                        .mentioned
                        .insert(mention.key.clone(), [item].into_iter().collect())
                }
            }
        }
        file.import_items
            .extend(matches!(body.kind, ItemKind::Import { .. }).then_some(item));
        self.changes.edited.insert(item);
        item
    }

    fn forget_body(&mut self, id: FileId, item: Item) {
        let file = self.workspace.file_mut(id);
        for mention in &item.body(self.db).mentions {
            if file
                .mentioned
                .get_mut(&mention.key)
                .is_some_and(|items| items.remove(&item) && items.is_empty())
            {
                file.mentioned.remove(&mention.key);
            }
        }
        file.import_items.remove(&item);
        lock(&file.ledger).forget(item);
        lock(&self.workspace.terms).forget(item);
    }

    fn delete(&mut self, id: FileId, item: Item) {
        self.undeclare(id, item);
        self.forget_body(id, item);
        self.workspace.places.remove(item);
        self.changes.edited.remove(&item);
        item.set_body(self.db).to(Body::blank(Language::Nom));
        item.set_links(self.db).to(Box::default());
        item.set_cycle(self.db).to(None);
        self.changes.spare_items.push(item);
    }

    fn undeclare(&mut self, id: FileId, item: Item) {
        let file = self.workspace.file_mut(id);
        for (key, _) in declared_names(item.body(self.db)) {
            if let Some(decls) = file.declared.get_mut(key) {
                decls.retain(|decl| decl.item != item);
                if decls.is_empty() {
                    file.declared.remove(key);
                }
            }
            self.changes.names.insert((id, key.clone()));
        }
    }

    fn declare(&mut self, id: FileId, item: Item) {
        let (places, file) = (
            &self.workspace.places,
            &mut self.workspace.files[id.index()],
        );
        let is_all_relinked = self.changes.files.contains(&id) && file.importers.is_empty();
        for (index, (key, kind)) in declared_names(item.body(self.db)).enumerate() {
            let decls = file.declared.entry(key.clone()).or_default();
            let position =
                decls.partition_point(|other| places[&other.item].index <= places[&item].index);
            decls.insert(
                position,
                Decl {
                    item,
                    index: index as u32,
                    kind,
                },
            );
            if !is_all_relinked {
                self.changes.names.insert((id, key.clone()));
            }
        }
    }
}

fn declared_names(body: &Body) -> impl Iterator<Item = (&Key, DeclKind)> {
    body.declarations
        .iter()
        .map(|declaration| (&body[declaration.mention].key, declaration.kind))
}

fn number_lets(entries: &mut [Entry]) {
    let mut open_let = None;
    for (index, entry) in entries.iter_mut().enumerate() {
        entry.let_start = open_let.or(entry.role.is_in_let.then_some(index as u32));
        open_let = entry
            .let_start
            .filter(|_| entry.role.next_context == Context::InLet);
    }
}

//! Files as runs of items, and the look-up of names across them.
//!
//! These tables live outside salsa and are mended in place. A table in a query would be read by every item, and
//! salsa would check them all after each edit.

mod contents;
mod host;
mod link;
mod order;
mod places;
mod reparse;

use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use syntax::{Context, Language, TextRange, TextSize};

use crate::body::Key;
use crate::db::{Builtin, Decl, Item, Link};
use crate::equivalents::TermIndex;
use crate::ledger::Ledger;
use crate::{FileId, FileRange, Source};

pub use host::Host;
pub(crate) use places::{Place, Places};
pub use reparse::Parsed;

#[derive(Default)]
pub(crate) struct Workspace {
    pub(crate) files: Vec<File>,
    pub(crate) places: Places,
    pub(crate) terms: Mutex<TermIndex>,
}

pub(crate) struct File {
    pub(crate) language: Language,
    pub(crate) source: Source,
    pub(crate) entries: Vec<Entry>,
    /// The declarations of each name, in source order.
    pub(crate) declared: FxHashMap<Key, SmallVec<[Decl; 1]>>,
    /// The items that mention each name.
    pub(crate) mentioned: FxHashMap<Key, FxHashSet<Item>>,
    pub(crate) import_items: FxHashSet<Item>,
    /// The file that each imported path leads to, or why there is none.
    pub(crate) imports: Vec<(String, Result<FileId, String>)>,
    pub(crate) importers: FxHashSet<FileId>,
    /// One of the files that this one both leads to and is led to by imports, the same for them all.
    pub(crate) circle: FileId,
    pub(crate) ledger: Mutex<Ledger>,
}

#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub(crate) item: Item,
    pub(crate) start: TextSize,
    pub(crate) role: Role,
    /// For a part of a top-level `let`, the index of the item that starts that `let`.
    pub(crate) let_start: Option<u32>,
}

/// How an item of `.lam` stands to the items around it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Role {
    pub(crate) is_in_let: bool,
    pub(crate) next_context: Context,
    pub(crate) has_read_far: bool,
}

/// A cancelled query unwinds through these locks, and leaves what they guard whole.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Workspace {
    pub(crate) fn file(&self, file: FileId) -> &File {
        &self.files[file.index()]
    }

    fn file_mut(&mut self, file: FileId) -> &mut File {
        &mut self.files[file.index()]
    }

    pub(crate) fn file_ids(&self) -> impl Iterator<Item = FileId> + use<> {
        (0..self.files.len() as u32).map(FileId)
    }

    fn mark_stale(&self, items: impl IntoIterator<Item = Item>) {
        let mut terms = lock(&self.terms);
        for item in items {
            lock(&self.file(self.places[&item].file).ledger).mark_stale(item);
            terms.mark_stale(item);
        }
    }

    /// Where a range of `item` lies in its file.
    pub(crate) fn locate(&self, item: Item, range: TextRange) -> FileRange {
        let Place { file, index, .. } = self.places[&item];
        FileRange {
            file,
            range: range + self.file(file).entries[index as usize].start,
        }
    }

    /// `file` and the files that import it.
    pub(crate) fn files_seeing(&self, file: FileId) -> impl Iterator<Item = FileId> {
        [file].into_iter().chain(
            self.file(file)
                .importers
                .iter()
                .copied()
                .filter(move |&other| other != file),
        )
    }

    /// `file` and the files that import it, directly or not.
    pub(crate) fn dependents(&self, file: FileId) -> FxHashSet<FileId> {
        let mut found = FxHashSet::from_iter([file]);
        let mut unvisited = vec![file];
        while let Some(next) = unvisited.pop() {
            unvisited.extend(
                self.file(next)
                    .importers
                    .iter()
                    .filter(|&&importer| found.insert(importer)),
            );
        }
        found
    }

    /// The items of `file` that mention `key`, in source order.
    pub(crate) fn mentioning_in_order(&self, file: FileId, key: &Key) -> Vec<Item> {
        let mut items: Vec<Item> = self.file(file).mentioning(key).collect();
        items.sort_by_cached_key(|item| self.places[item].index);
        items
    }

    /// What `key` means to `item`.
    pub(crate) fn resolve(&self, item: Item, key: &Key) -> Link {
        self.resolve_at(self.places[&item], key, None)
    }

    /// What `key` would mean at `place` without the declaration `gone`.
    pub(crate) fn resolve_at(&self, place: Place, key: &Key, gone: Option<Decl>) -> Link {
        let file = self.file(place.file);
        let stays = |decl: &&Decl| Some(**decl) != gone;
        if file.language == Language::Lam {
            let declared = file.declarations(key);
            let reached =
                declared.partition_point(|decl| self.places[&decl.item].index <= place.index);
            let mut latest_first = declared[..reached].iter().rev().filter(stays);
            let visible =
                latest_first.find(|decl| file.sees(place.index, self.places[&decl.item].index));
            return visible.map_or(Link::Unknown, |&decl| Link::Decl(decl));
        }
        if let Some(&own) = file.declarations(key).iter().find(stays) {
            return Link::Decl(own);
        }
        let mut imported = file
            .imported()
            .filter_map(|other| self.file(other).declarations(key).iter().find(stays));
        match (imported.next(), Builtin::called(key)) {
            (Some(&first), _) => match imported.find(|&&other| other != first) {
                Some(&second) => Link::Ambiguous(Box::new([first, second])),
                None => Link::Decl(first),
            },
            (None, Some(builtin)) => Link::Builtin(builtin),
            (None, None) if file.imports.iter().any(|(_, target)| target.is_err()) => Link::Excused,
            (None, None) => Link::Unknown,
        }
    }

    /// Every declaration that `item` can name, in no particular order.
    pub(crate) fn visible(&self, item: Item) -> impl Iterator<Item = (&Key, Decl)> {
        let place = self.places[&item];
        let mut files: Vec<FileId> = self
            .file(place.file)
            .imported()
            .chain([place.file])
            .collect();
        files.sort();
        files.dedup();
        files.into_iter().flat_map(move |file| {
            self.file(file).declared.keys().filter_map(move |key| {
                let decl = self.resolve_at(place, key, None).decl()?;
                (self.places[&decl.item].file == file).then_some((key, decl))
            })
        })
    }
}

impl File {
    fn new(id: FileId, language: Language) -> File {
        File {
            language,
            source: Source::default(),
            entries: Vec::new(),
            declared: FxHashMap::default(),
            mentioned: FxHashMap::default(),
            import_items: FxHashSet::default(),
            imports: Vec::new(),
            importers: FxHashSet::default(),
            circle: id,
            ledger: Mutex::default(),
        }
    }

    pub(crate) fn declarations(&self, key: &Key) -> &[Decl] {
        self.declared.get(key).map_or(&[], |decls| decls)
    }

    pub(crate) fn mentioning(&self, key: &Key) -> impl Iterator<Item = Item> + use<'_> {
        self.mentioned.get(key).into_iter().flatten().copied()
    }

    pub(crate) fn imported(&self) -> impl Iterator<Item = FileId> {
        self.imports
            .iter()
            .filter_map(|(_, target)| target.as_ref().ok().copied())
    }

    pub(crate) fn import_target(&self, path: &str) -> Option<&Result<FileId, String>> {
        self.imports
            .iter()
            .find(|(imported, _)| imported == path)
            .map(|(_, target)| target)
    }

    /// In `.lam`: whether the item at index `user` is in the scope of the definition at index `definition`.
    pub(crate) fn sees(&self, user: u32, definition: u32) -> bool {
        let let_start = self.entries[definition as usize].let_start;
        definition <= user
            && (let_start.is_none() || let_start == self.entries[user as usize].let_start)
    }

    /// The index of the item that holds `offset`, or 0 in an empty file.
    pub(crate) fn index_at(&self, offset: TextSize) -> usize {
        self.entries
            .partition_point(|entry| entry.start <= offset)
            .saturating_sub(1)
    }

    /// An item with the comments above it and the rest of its last line.
    pub(crate) fn extent(&self, index: usize) -> TextRange {
        let end = self
            .entries
            .get(index + 1)
            .map_or(TextSize::of(self.source.text()), |next| next.start);
        TextRange::new(self.entries[index].start, end)
    }

    pub(crate) fn context_before(&self, index: usize) -> Context {
        index.checked_sub(1).map_or(Context::TopLevel, |previous| {
            self.entries[previous].role.next_context
        })
    }
}

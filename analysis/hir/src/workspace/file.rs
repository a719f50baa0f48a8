//! One file: its text, its items in order, and its tables of names.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use syntax::{Context, Dialect, Language, Switches, TextRange, TextSize};

use crate::db::Db;
use crate::files::FileId;
use crate::item::{Decl, Item, Notations};
use crate::name::Key;
use crate::outline::Import;
use crate::source::Source;

/// A file of the workspace.
pub struct File {
    /// With all the switches that apply to it.
    pub(super) dialect: Dialect,
    /// Those that its own comments ask for.
    pub(super) own_switches: Switches,
    pub(super) source: Source,
    pub(super) entries: Vec<Entry>,
    /// The declarations of each name, in source order.
    pub(super) declared: FxHashMap<Key, SmallVec<[Decl; 1]>>,
    /// The items that mention each name.
    pub(super) mentioned: FxHashMap<Key, FxHashSet<Item>>,
    pub(super) import_items: FxHashSet<Item>,
    pub(super) named_assertions: FxHashSet<Item>,
    pub(super) notation_items: FxHashSet<Item>,
    /// The rules whose conclusions are quotations.
    pub(super) quoted_rules: FxHashSet<Item>,
    pub(super) notations: Notations,
    pub(super) imports: Vec<(String, ImportTarget)>,
    /// In a λ file, its `import` items in order, each with its file unless it fails.
    pub(super) placed_imports: Vec<(Item, Option<FileId>)>,
    pub(super) importers: FxHashSet<FileId>,
    /// One of the files that this one both leads to and is led to by imports, the same for them
    /// all.
    pub(super) circle: FileId,
}

/// The file that an imported path leads to, or why there is none.
pub type ImportTarget = Result<FileId, String>;

/// An item in its file.
#[derive(Clone, Copy)]
pub struct Entry {
    pub item: Item,
    pub start: TextSize,
    /// For a part of a top-level `let`, the index of the item that starts that `let`.
    pub let_start: Option<u32>,
    pub(super) role: Role,
}

/// How an item of `.lam` stands to the items around it.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Role {
    pub(super) is_in_let: bool,
    pub(super) next_context: Context,
    pub(super) has_read_far: bool,
    pub(super) has_clue: bool,
    pub(super) is_proof: bool,
}

impl File {
    pub(super) fn new(id: FileId, language: Language, notations: Notations) -> File {
        File {
            dialect: Dialect::plain(language),
            own_switches: Switches::default(),
            source: Source::default(),
            entries: Vec::new(),
            declared: FxHashMap::default(),
            mentioned: FxHashMap::default(),
            import_items: FxHashSet::default(),
            named_assertions: FxHashSet::default(),
            notation_items: FxHashSet::default(),
            quoted_rules: FxHashSet::default(),
            notations,
            imports: Vec::new(),
            placed_imports: Vec::new(),
            importers: FxHashSet::default(),
            circle: id,
        }
    }

    pub fn language(&self) -> Language {
        self.dialect.language
    }

    /// With all the switches that apply to the file.
    pub fn dialect(&self) -> &Dialect {
        &self.dialect
    }

    /// Whether it is plain, and has nothing that another dialect would read otherwise.
    pub fn is_surely_plain(&self) -> bool {
        self.dialect.is_plain() && !self.entries.iter().any(|entry| entry.role.has_clue)
    }

    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The notations that it sees.
    pub fn notations(&self) -> Notations {
        self.notations
    }

    /// The items, in source order.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// The names that the file declares, in no particular order.
    pub fn declared(&self) -> impl ExactSizeIterator<Item = &Key> {
        self.declared.keys()
    }

    pub fn declares_notation(&self) -> bool {
        !self.notation_items.is_empty()
    }

    pub fn declares(&self, key: &Key) -> bool {
        self.declared.contains_key(key)
    }

    /// The declarations of `key`, in source order.
    pub fn declarations(&self, key: &Key) -> &[Decl] {
        self.declared.get(key).map_or(&[], |decls| decls)
    }

    /// The names that any item mentions, in no particular order.
    pub fn mentioned(&self) -> impl ExactSizeIterator<Item = &Key> {
        self.mentioned.keys()
    }

    pub fn mentions(&self, key: &Key) -> bool {
        self.mentioned.contains_key(key)
    }

    pub fn mentioning(&self, key: &Key) -> impl Iterator<Item = Item> + use<'_> {
        self.mentioned.get(key).into_iter().flatten().copied()
    }

    /// The `import` items, each with its path, in no particular order.
    pub fn written_imports<'db>(
        &self,
        db: &'db dyn Db,
    ) -> impl Iterator<Item = (Item, &'db Import)> {
        let items = self.import_items.iter();
        items.filter_map(move |&item| Some((item, item.outline(db).import.as_deref()?)))
    }

    /// The proofs, and the assertions that have names, in no particular order.
    pub fn named_assertions(&self) -> impl Iterator<Item = Item> + use<'_> {
        self.named_assertions.iter().copied()
    }

    /// Each imported path, with where it leads.
    pub fn imports(&self) -> &[(String, ImportTarget)] {
        &self.imports
    }

    pub fn imported(&self) -> impl Iterator<Item = FileId> {
        let targets = self.imports.iter().map(|(_, target)| target);
        targets.flatten().copied()
    }

    pub fn import_target(&self, path: &str) -> Option<&ImportTarget> {
        let (_, target) = self.imports.iter().find(|(written, _)| written == path)?;
        Some(target)
    }

    /// Whether each of the two files imports the other, directly or not.
    pub fn is_in_circle_with(&self, other: &File) -> bool {
        self.circle == other.circle
    }

    /// In `.lam`: whether the item at index `user` is in the scope of the definition at index
    /// `definition`.
    pub fn sees(&self, user: u32, definition: u32) -> bool {
        definition <= user && self.is_open_at(user, definition)
    }

    /// Whether the definition at index `definition` is in no `let`, or in the same as the item at
    /// index `user`.
    pub fn is_open_at(&self, user: u32, definition: u32) -> bool {
        let let_start = self.entries[definition as usize].let_start;
        let_start.is_none() || let_start == self.entries[user as usize].let_start
    }

    /// The index of the item that holds `offset`, or 0 in an empty file.
    pub fn index_at(&self, offset: TextSize) -> usize {
        let started = self.entries.partition_point(|entry| entry.start <= offset);
        started.saturating_sub(1)
    }

    /// An item with the comments above it and the rest of its last line.
    pub fn extent(&self, index: usize) -> TextRange {
        let end = match self.entries.get(index + 1) {
            Some(next) => next.start,
            None => TextSize::of(self.source.text()),
        };
        TextRange::new(self.entries[index].start, end)
    }

    /// The context in which the item at `index` is parsed.
    pub fn context_before(&self, index: usize) -> Context {
        match index.checked_sub(1) {
            Some(previous) => self.entries[previous].role.next_context,
            None => Context::TopLevel,
        }
    }
}

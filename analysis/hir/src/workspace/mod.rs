//! Files as runs of items, and the look-up of names across them.
//!
//! These tables live outside salsa and are mended in place. A table in a query would be read by
//! every item, and salsa would check them all after each edit.

mod components;
mod editor;
mod file;
mod parsed;
mod places;
mod resolve;
mod resolve_lam;

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;
use syntax::{Language, Switches, TextRange, Tree};

pub use editor::{Editor, Relinked};
pub use file::{Entry, File, ImportTarget};
pub use parsed::Parsed;
pub use places::Place;

use self::editor::Pending;
use self::places::Places;
use crate::db::{Database, Db};
use crate::files::{FileId, FileRange};
use crate::item::Item;
use crate::name::Key;

/// The text of the prelude: a file of `.nom` that is built in, and that every other one sees.
pub const PRELUDE: &str = include_str!("prelude.nom");

/// All files, and where each item is. Only an [`Editor`] changes it.
pub struct Workspace {
    files: Vec<File>,
    places: Places,
    /// Those that the user has given to all λ files.
    switches: Switches,
    pending: Pending,
}

impl Workspace {
    /// A workspace with nothing but the prelude.
    pub fn new(db: &mut Database) -> Workspace {
        let mut workspace = Workspace {
            files: Vec::new(),
            places: Places::default(),
            switches: Switches::default(),
            pending: Pending::default(),
        };
        let mut editor = Editor::new(db, &mut workspace);
        let file = editor.add_file(Language::Nom);
        editor.set_parsed(file, Parsed::new(Language::Nom, PRELUDE.to_owned()));
        editor.link();
        workspace
    }

    pub fn file(&self, file: FileId) -> &File {
        &self.files[file.index()]
    }

    /// All files but the prelude.
    pub fn file_ids(&self) -> impl Iterator<Item = FileId> + use<> {
        (1..self.files.len() as u32).map(FileId)
    }

    pub fn place(&self, item: Item) -> Place {
        self.places[item]
    }

    /// False once `item` is deleted.
    pub fn contains(&self, item: Item) -> bool {
        self.places.contains(item)
    }

    /// Where a range of `item` lies in its file.
    pub fn locate(&self, item: Item, range: TextRange) -> FileRange {
        let Place { file, index, .. } = self.place(item);
        let range = range + self.file(file).entries[index as usize].start;
        FileRange { file, range }
    }

    /// The text that the ranges of `item` count in.
    pub fn text(&self, item: Item) -> &str {
        let place = self.place(item);
        let file = self.file(place.file);
        &file.source.text()[file.extent(place.index as usize)]
    }

    /// Trees take most of an item's memory and few features read them, so they are parsed again
    /// on demand.
    pub fn tree(&self, item: Item) -> Tree {
        let place = self.place(item);
        let file = self.file(place.file);
        let index = place.index as usize;
        let start = file.entries[index].start;
        let context = file.context_before(index);
        syntax::parse_item(&file.dialect, file.source.text(), start, context)
    }

    /// `file` and the files that import it, as each file of `.nom` does the prelude. A λ file passes
    /// on what it imports.
    pub fn files_seeing(&self, file: FileId) -> impl Iterator<Item = FileId> {
        let home = self.file(file);
        let mut importers: Vec<FileId> = home.importers.iter().copied().collect();
        if home.language() == Language::Lam && !importers.is_empty() {
            importers = self.dependents(file).into_iter().collect();
        }

        let all = self.file_ids().take_while(move |_| file == FileId::PRELUDE);
        let all = all.filter(|&it| self.file(it).language() == Language::Nom);
        let seeing = importers.into_iter().chain(all);
        std::iter::once(file).chain(seeing.filter(move |&other| other != file))
    }

    /// `files` and those that they import, directly or not, in order.
    pub fn with_imported(&self, files: impl IntoIterator<Item = FileId>) -> Vec<FileId> {
        let mut unvisited: Vec<FileId> = files.into_iter().collect();
        let mut found = BTreeSet::new();
        while let Some(next) = unvisited.pop() {
            if found.insert(next) {
                unvisited.extend(self.file(next).imported());
            }
        }
        found.into_iter().collect()
    }

    /// `file` and the files that import it, directly or not.
    pub fn dependents(&self, file: FileId) -> FxHashSet<FileId> {
        let mut found = FxHashSet::from_iter([file]);
        let mut unvisited = vec![file];
        while let Some(next) = unvisited.pop() {
            for &importer in &self.file(next).importers {
                if found.insert(importer) {
                    unvisited.push(importer);
                }
            }
        }
        found
    }

    /// The items that mention `key` in `file`, or in a file that imports it.
    pub fn mentioning_from(&self, file: FileId, key: &Key) -> impl Iterator<Item = Item> {
        self.files_seeing(file)
            .flat_map(move |file| self.file(file).mentioning(key))
    }

    /// The items of `file` that mention `key`, in source order.
    pub fn mentioning_in_order(&self, file: FileId, key: &Key) -> Vec<Item> {
        let mut items: Vec<Item> = self.file(file).mentioning(key).collect();
        items.sort_by_cached_key(|&item| self.place(item).index);
        items
    }

    /// The paths that `file` imports, as they are written, sorted.
    pub fn import_paths(&self, db: &dyn Db, file: FileId) -> Vec<String> {
        let mut paths = Vec::new();
        for (_, import) in self.file(file).written_imports(db) {
            paths.push(import.path.clone());
        }
        paths.sort();
        paths.dedup();
        paths
    }

    fn file_mut(&mut self, file: FileId) -> &mut File {
        &mut self.files[file.index()]
    }
}

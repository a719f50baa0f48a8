//! Changes to the workspace. They pile up until [`Editor::link`] makes the database agree.

mod contents;
mod dialects;
mod link;
mod notations;
mod order;
mod reparse;
mod replace;
mod rules;
mod tables;

use rustc_hash::FxHashSet;
use syntax::Language;

use super::Workspace;
use super::file::{File, ImportTarget};
use super::parsed::Parsed;
use crate::db::Database;
use crate::files::FileId;
use crate::item::{Item, Notations};
use crate::name::Key;

/// A workspace and its database, while nothing else reads them.
pub struct Editor<'a> {
    db: &'a mut Database,
    workspace: &'a mut Workspace,
}

/// What those who keep results outside the database must do after [`Editor::link`].
pub struct Relinked {
    /// Drop all that was kept for these items in these files: their text is gone.
    pub retired: Vec<(FileId, Item)>,
    /// Then look at these again: they, or something that they use, may have changed.
    pub stale: Vec<Item>,
}

/// What has happened since names were last linked.
#[derive(Default)]
pub(super) struct Pending {
    /// Items whose text is new.
    edited: FxHashSet<Item>,
    /// Items whose text in a file is gone.
    retired: FxHashSet<(FileId, Item)>,
    /// Names whose declarations in a file came, went or moved.
    names: FxHashSet<(FileId, Key)>,
    /// Names whose rules in a file came, went or moved.
    relations: FxHashSet<(FileId, Key)>,
    /// Files in which notations, or rules in notation, came, went or moved.
    notations: FxHashSet<FileId>,
    /// Files in which any name may mean something else.
    files: FxHashSet<FileId>,
    /// Files whose imports came, went or moved.
    importers: FxHashSet<FileId>,
    has_new_imports: bool,
    /// Whether some λ file may have to be read with other switches.
    has_new_switches: bool,
    /// Salsa never frees an input, so those of deleted items are used again.
    spare_items: Vec<Item>,
}

impl<'a> Editor<'a> {
    pub fn new(db: &'a mut Database, workspace: &'a mut Workspace) -> Editor<'a> {
        Editor { db, workspace }
    }

    /// A new, empty file.
    pub fn add_file(&mut self, language: Language) -> FileId {
        let id = FileId(self.workspace.files.len() as u32);
        let notations = Notations::new(self.db, Vec::new(), Vec::new(), false);
        self.workspace.pending.has_new_switches |= language == Language::Lam;
        self.workspace
            .files
            .push(File::new(id, language, notations));
        id
    }

    /// Replaces the whole text, and the language, by a file that was parsed elsewhere.
    pub fn set_parsed(&mut self, id: FileId, parsed: Parsed) {
        let file = self.workspace.file_mut(id);
        file.own_switches = parsed.dialect.switches;
        file.dialect = parsed.dialect;
        file.source = parsed.source;
        let all = 0..file.entries.len();
        let is_lam = file.language() == Language::Lam;

        self.workspace.pending.has_new_switches |= is_lam;
        self.workspace.pending.files.insert(id);
        self.replace_items(id, all, parsed.items);
    }

    /// Says which file each imported path leads to, or why there is none.
    pub fn set_imports(&mut self, id: FileId, imports: Vec<(String, ImportTarget)>) {
        let workspace = &mut *self.workspace;
        let old: Vec<FileId> = workspace.file(id).imported().collect();
        workspace.file_mut(id).imports = imports;
        let new: Vec<FileId> = workspace.file(id).imported().collect();

        for imported in old {
            workspace.file_mut(imported).importers.remove(&id);
        }
        for imported in new {
            workspace.file_mut(imported).importers.insert(id);
        }
        workspace.pending.files.insert(id);
        workspace.pending.importers.insert(id);
        workspace.pending.has_new_imports = true;
        workspace.pending.has_new_switches = true;
    }
}

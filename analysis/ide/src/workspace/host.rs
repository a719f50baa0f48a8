//! The one owner of the database, through which all changes go.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use salsa::{Database as _, Setter};
use syntax::{Language, TextRange, TextSize};

use super::{File, Parsed, Workspace};
use crate::body::{ItemKind, Key};
use crate::db::{Database, Item, Settings};
use crate::{DEFAULT_FUEL, FileId, Snapshot, Source};

/// Files and their texts. A change cancels all [`Snapshot`]s, and waits until they are dropped.
pub struct Host {
    db: Database,
    workspace: Arc<Workspace>,
    changes: Changes,
    current: Option<Arc<crate::snapshot::Shared>>,
}

/// What has happened since names were last linked.
#[derive(Default)]
pub(super) struct Changes {
    /// Items whose bodies are new.
    pub(super) edited: FxHashSet<Item>,
    /// Names whose declarations in a file came, went or moved.
    pub(super) names: FxHashSet<(FileId, Key)>,
    /// Files in which any name may mean something else.
    pub(super) files: FxHashSet<FileId>,
    pub(super) has_new_imports: bool,
    /// Salsa never frees an input, so those of deleted items are used again.
    pub(super) spare_items: Vec<Item>,
}

/// A host that no snapshot is reading.
pub(super) struct Editor<'a> {
    pub(super) db: &'a mut Database,
    pub(super) workspace: &'a mut Workspace,
    pub(super) changes: &'a mut Changes,
}

impl Default for Host {
    fn default() -> Host {
        Host::with_database(Database::default())
    }
}

impl Host {
    /// A host that gives `observe` the name of each query that it executes, for tests of incrementality and of
    /// panics.
    pub fn observed(observe: impl Fn(String) + Send + Sync + 'static) -> Host {
        let on_event = move |event: salsa::Event| {
            if let salsa::EventKind::WillExecute { database_key } = event.kind {
                observe(format!("{database_key:?}"));
            }
        };
        Host::with_database(Database {
            storage: salsa::Storage::new(Some(Box::new(on_event))),
        })
    }

    fn with_database(db: Database) -> Host {
        Settings::new(&db, DEFAULT_FUEL);
        Host {
            db,
            workspace: Arc::default(),
            changes: Changes::default(),
            current: None,
        }
    }

    /// A new, empty file.
    pub fn add_file(&mut self, language: Language) -> FileId {
        let files = &mut self.editor().workspace.files;
        let id = FileId(files.len() as u32);
        files.push(File::new(id, language));
        id
    }

    pub fn source(&self, file: FileId) -> &Source {
        &self.workspace.file(file).source
    }

    pub fn language(&self, file: FileId) -> Language {
        self.workspace.file(file).language
    }

    /// Replaces `range`, whose ends must lie between characters.
    pub fn edit(&mut self, file: FileId, range: TextRange, text: &str) {
        self.editor().edit(file, range, text);
    }

    /// Replaces the whole text. Only the part that differs is analysed again.
    pub fn set_text(&mut self, file: FileId, text: &str) {
        let old = self.source(file).text();
        let start = old.floor_char_boundary(
            old.bytes()
                .zip(text.bytes())
                .take_while(|(a, b)| a == b)
                .count(),
        );
        let same_end = old[start..]
            .bytes()
            .rev()
            .zip(text[start..].bytes().rev())
            .take_while(|(a, b)| a == b)
            .count();
        let end = old.ceil_char_boundary(old.len() - same_end);
        let new = &text[start..text.len() - (old.len() - end)];
        if start < end || !new.is_empty() {
            self.edit(
                file,
                TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32)),
                new,
            );
        }
    }

    /// Replaces the whole text, and the language, by a file that was parsed elsewhere.
    pub fn set_parsed(&mut self, file: FileId, parsed: Parsed) {
        self.editor().set_parsed(file, parsed);
    }

    /// The paths that `file` imports, as they are written, sorted.
    pub fn import_paths(&self, file: FileId) -> Vec<String> {
        let path_of = |item: &Item| match &item.body(&self.db).kind {
            ItemKind::Import { path, .. } => Some(path.clone()),
            _ => None,
        };
        let mut paths: Vec<String> = self
            .workspace
            .file(file)
            .import_items
            .iter()
            .filter_map(path_of)
            .collect();
        paths.sort();
        paths.dedup();
        paths
    }

    /// What was last given to [`Host::set_imports`].
    pub fn imports(&self, file: FileId) -> &[(String, Result<FileId, String>)] {
        &self.workspace.file(file).imports
    }

    /// Says which file each of the [`Host::import_paths`] leads to, or why there is none.
    pub fn set_imports(&mut self, file: FileId, imports: Vec<(String, Result<FileId, String>)>) {
        if self.imports(file) == imports {
            return;
        }
        let Editor {
            workspace, changes, ..
        } = self.editor();
        for old in workspace.file(file).imported().collect::<Vec<_>>() {
            workspace.file_mut(old).importers.remove(&file);
        }
        for (_, new) in &imports {
            new.iter()
                .for_each(|&new| _ = workspace.file_mut(new).importers.insert(file));
        }
        workspace.file_mut(file).imports = imports;
        changes.files.insert(file);
        changes.has_new_imports = true;
    }

    /// `file` and the files that import it, directly or not.
    pub fn dependents(&self, file: FileId) -> FxHashSet<FileId> {
        self.workspace.dependents(file)
    }

    /// Ends the work on all snapshots, as a change does.
    pub fn cancel_snapshots(&mut self) {
        self.editor();
    }

    /// Sets the budget of each item, in steps. Zero lifts it.
    pub fn set_fuel(&mut self, fuel: u64) {
        let (settings, fuel) = (
            Settings::get(&self.db),
            if fuel == 0 { u64::MAX } else { fuel },
        );
        if settings.fuel(&self.db) != fuel {
            let Editor { db, workspace, .. } = self.editor();
            settings.set_fuel(db).to(fuel);
            workspace.mark_stale(
                workspace
                    .files
                    .iter()
                    .flat_map(|file| &file.entries)
                    .map(|entry| entry.item),
            );
        }
    }

    /// The files as they are now, for reading on any thread.
    pub fn snapshot(&mut self) -> Snapshot {
        if self.current.is_none() {
            self.editor().link();
        }
        Snapshot::new(
            self.workspace.clone(),
            self.current.get_or_insert_default().clone(),
            self.db.clone(),
        )
    }

    fn editor(&mut self) -> Editor<'_> {
        if self.current.take().is_some() {
            self.db.trigger_cancellation();
        }
        let workspace = Arc::get_mut(&mut self.workspace)
            .expect("a snapshot drops its workspace before its database");
        Editor {
            db: &mut self.db,
            workspace,
            changes: &mut self.changes,
        }
    }
}

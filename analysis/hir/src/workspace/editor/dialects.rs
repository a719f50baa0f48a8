//! Keeps in step what decides how a λ file is read: its dialect, its switches and its imports.

use std::mem::take;

use rustc_hash::{FxHashMap, FxHashSet};
use syntax::{Dialect, Language, Switch, Switches};

use super::Editor;
use crate::files::{FileId, MAX_FILE_BYTES};
use crate::workspace::parsed::parse_all;

impl Editor<'_> {
    /// Gives these switches to all λ files.
    pub fn set_switches(&mut self, switches: Switches) {
        self.workspace.switches = switches;
        self.workspace.pending.has_new_switches = true;
    }

    /// Has a file read as if it asked for these `switches`, until its text changes.
    pub fn assume_switches(&mut self, id: FileId, switches: Switches) {
        self.workspace.file_mut(id).own_switches = switches;
        self.workspace.pending.has_new_switches = true;
    }

    /// After an edit of a λ file: reads all of it again if its dialect has changed, and says so.
    pub(super) fn follow_dialect(&mut self, id: FileId) -> bool {
        let file = self.workspace.file_mut(id);
        let text = file.source.text();
        if text.len() > MAX_FILE_BYTES {
            return false;
        }

        let mut dialect = syntax::dialect_of(Language::Lam, text);
        let has_new_switches = dialect.switches != file.own_switches;
        file.own_switches = dialect.switches;
        if !dialect.is_elsa {
            dialect.switches = file.dialect.switches;
        }
        let has_changed = dialect != file.dialect;
        self.workspace.pending.has_new_switches |= has_new_switches || has_changed;
        if has_changed {
            self.read_in(id, dialect);
        }
        has_changed
    }

    /// Gives each λ file the switches of the user, its own, and those of the files that import it.
    pub(super) fn spread_switches(&mut self) {
        if !take(&mut self.workspace.pending.has_new_switches) {
            return;
        }
        let workspace = &*self.workspace;
        let mut inherited: FxHashMap<FileId, Switches> = FxHashMap::default();
        for switch in Switch::ALL {
            let asks = |&file: &FileId| workspace.file(file).own_switches.has(switch);
            for file in workspace.with_imported(workspace.file_ids().filter(asks)) {
                let switches = inherited.entry(file).or_default();
                *switches = switches.union(switch.into());
            }
        }

        for id in self.workspace.file_ids() {
            let dialect = &self.workspace.file(id).dialect;
            let switches = inherited.get(&id).copied().unwrap_or_default();
            let switches = switches.union(self.workspace.switches);
            let takes_switches = dialect.language == Language::Lam && !dialect.is_elsa;
            if takes_switches && dialect.switches != switches {
                let mut dialect = dialect.clone();
                dialect.switches = switches;
                self.read_in(id, dialect);
            }
        }
    }

    /// Lists again the imports of the λ files in which, or below which, one has come, gone or moved.
    pub(super) fn place_imports(&mut self) {
        let workspace = &*self.workspace;
        let mut affected = FxHashSet::default();
        for &file in &workspace.pending.importers {
            if workspace.file(file).language() == Language::Lam && !affected.contains(&file) {
                affected.extend(workspace.dependents(file));
            }
        }

        for id in affected {
            self.place_imports_of(id);
            self.workspace.pending.files.insert(id);
        }
    }

    /// An import that leads back to its file brings nothing.
    fn place_imports_of(&mut self, id: FileId) {
        let workspace = &*self.workspace;
        let file = workspace.file(id);
        let mut placed = Vec::new();
        for (item, import) in file.written_imports(self.db) {
            match file.import_target(&import.path) {
                Some(&Ok(target)) if !file.is_in_circle_with(workspace.file(target)) => {
                    placed.push((item, Some(target)));
                }
                Some(Err(_)) | None if import.is_optional => {}
                Some(_) | None => placed.push((item, None)),
            }
        }
        placed.sort_by_key(|&(item, _)| workspace.place(item).index);
        self.workspace.file_mut(id).placed_imports = placed;
    }

    fn read_in(&mut self, id: FileId, dialect: Dialect) {
        let file = self.workspace.file_mut(id);
        let items = parse_all(&dialect, file.source.text());
        let all = 0..file.entries.len();
        file.dialect = dialect;

        self.workspace.pending.files.insert(id);
        self.replace_items(id, all, items);
    }
}

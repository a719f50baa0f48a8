//! The documents that the client has open, laid over the files of the project.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ide::{FileId, Language, Switches, Unit};
use protocol::{Name, Settings, from_proto};
use rustc_hash::FxHashMap;
use tower_lsp::lsp_types::{DidChangeTextDocumentParams, TextDocumentItem, Url};

use super::folders::Folders;
use super::names::Names;
use crate::files::{Project, is_prelude_copy, is_searched_for, language_of};
use crate::lsp::uris::{self, real_path};

/// All that a view is made from. It changes under one lock.
pub(crate) struct Documents {
    pub(crate) project: Project,
    pub(crate) settings: Arc<Settings>,
    /// Those of the command line.
    pub(super) given_switches: Switches,
    pub(crate) folders: Folders,
    /// Whether an edit has changed what another document imports, since the client was last told
    /// to ask again.
    pub(crate) has_stale_importers: bool,
    open: FxHashMap<Url, Document>,
    names: Names,
    /// The files of untitled buffers that were closed, to be used again.
    spare_files: Vec<FileId>,
}

/// A buffer of the client's.
struct Document {
    file: FileId,
    version: i32,
    /// Its text, while another document on the same file, reached through a link, holds the file's.
    set_aside: Option<String>,
}

/// The file that a request means.
pub(crate) struct Visited {
    pub(crate) file: FileId,
    pub(crate) revision: u64,
    /// Whether finding it changed any text.
    pub(crate) has_changed: bool,
}

/// Questions.
impl Documents {
    pub(super) fn new() -> Documents {
        Documents {
            project: Project::default(),
            settings: Arc::new(Settings::new(&serde_json::Value::Null)),
            given_switches: Switches::default(),
            folders: Folders::default(),
            has_stale_importers: false,
            open: FxHashMap::default(),
            names: Names::default(),
            spare_files: Vec::new(),
        }
    }

    pub(super) fn names(&mut self) -> Arc<Vec<Name>> {
        self.names.add_new(&self.project, &self.folders);
        self.names.all()
    }

    /// The open files, the one that was last edited first.
    pub(crate) fn open_files(&self) -> Vec<FileId> {
        let active = self
            .open
            .values()
            .filter(|document| document.set_aside.is_none());
        let mut files: Vec<FileId> = active.map(|document| document.file).collect();
        files.sort_by_key(|&file| Reverse(self.names.revision_of(file)));
        files
    }

    pub(crate) fn known_file(&self, uri: &Url) -> Option<FileId> {
        match self.open.get(uri) {
            Some(document) => Some(document.file),
            None => self.project.file_at(&real_path(uri)?),
        }
    }

    /// The path of `file`, if it is in one of the folders and yet no search finds it there.
    pub(crate) fn left_out(&self, file: FileId) -> Option<&Path> {
        let path = self.project.path(file)?;
        let is_source = path.is_file() && is_searched_for(path);
        if is_source && self.folders.hold(path) && !self.project.is_listed(file) {
            return Some(path);
        }
        None
    }

    /// Whether another document imports `file`, directly or not.
    fn has_open_importer(&self, file: FileId) -> bool {
        let open = self.open.values().map(|document| document.file);
        let others: Vec<FileId> = open.filter(|&other| other != file).collect();
        if others.is_empty() {
            return false;
        }
        let dependents = self.project.host.dependents(file);
        others.iter().any(|other| dependents.contains(other))
    }
}

/// Changes.
impl Documents {
    pub(crate) fn open(&mut self, item: TextDocumentItem) {
        // Requests about the copy are answered from the prelude itself, which no edit changes.
        if real_path(&item.uri).is_some_and(|path| is_prelude_copy(&path)) {
            return;
        }
        let language = uris::language(&item);
        self.close(&item.uri);
        self.open_as(item.uri, language, item.version, item.text);
    }

    pub(crate) fn edit(&mut self, params: DidChangeTextDocumentParams, unit: Unit) {
        let uri = params.text_document.uri;
        let version = params.text_document.version;
        let Some(file) = self.activate(&uri) else {
            return;
        };

        let host = &mut self.project.host;
        for change in params.content_changes {
            match change.range {
                Some(range) => {
                    let range = from_proto::range_in(host.source(file), range, unit);
                    host.edit(file, range, &change.text);
                }
                None => host.set_text(file, &change.text),
            }
        }

        if let Some(document) = self.open.get_mut(&uri) {
            document.version = version;
        }
        self.has_stale_importers = self.has_stale_importers || self.has_open_importer(file);
        self.revise(file, uri, Some(version));
        self.project.link(file);
    }

    pub(crate) fn close(&mut self, uri: &Url) {
        let Some(Document {
            file,
            set_aside: None,
            ..
        }) = self.open.remove(uri)
        else {
            return;
        };
        let has_open_importer = self.has_open_importer(file);

        if let Some((other, _)) = self.open.iter().find(|(_, other)| other.file == file) {
            self.activate(&other.clone());
            self.has_stale_importers |= has_open_importer;
            return;
        }

        let has_changed = self.project.close(file);
        self.has_stale_importers |= has_changed && has_open_importer;
        self.project.link_all();
        if self.project.path(file).is_none() {
            self.spare_files.push(file);
        }
        self.revise(file, self.folders.spell(self.project.path(file)), None);
    }

    pub(crate) fn change_folders(&mut self, added: Vec<Url>, removed: &[Url]) {
        let removed: Vec<PathBuf> = removed.iter().filter_map(real_path).collect();
        self.folders.remove(&removed);
        for uri in added {
            self.folders.add(uri);
        }

        let is_removed = |path: &Path| removed.iter().any(|folder| path.starts_with(folder));
        self.project
            .unlist(|path| self.folders.hold(path) || !is_removed(path));
        self.project.link_all();
        self.spell_closed_files();
    }

    /// Follows the folders and documents whose paths now lead elsewhere. Returns whether there
    /// were any.
    pub(crate) fn resolve_paths_again(&mut self) -> bool {
        let have_folders_moved = self.folders.resolve_again();
        if have_folders_moved {
            self.spell_closed_files();
        }

        let mut moved = Vec::new();
        for (uri, document) in &self.open {
            if real_path(uri).as_deref() != self.project.path(document.file) {
                moved.push(uri.clone());
            }
        }
        for uri in &moved {
            self.reopen(uri);
        }
        have_folders_moved || !moved.is_empty()
    }

    /// Finds the file that a request means. One that is not open is read from the disk. It stays in
    /// the project until the request [leaves](Project::leave) it.
    pub(crate) fn visit(&mut self, uri: &Url) -> Option<Visited> {
        let revision_before = self.names.latest_revision();
        let open = self.activate(uri);
        let file = open.or_else(|| self.file_on_disk(uri))?;
        self.project.visit(file);

        let mut has_changed = self.names.latest_revision() != revision_before;
        if open.is_none() && self.project.reread(file) {
            self.project.link_all();
            has_changed = true;
        }

        self.names.add_new(&self.project, &self.folders);
        Some(Visited {
            file,
            revision: self.names.revision_of(file),
            has_changed,
        })
    }

    fn file_on_disk(&mut self, uri: &Url) -> Option<FileId> {
        let path = real_path(uri)?;
        if is_prelude_copy(&path) {
            return Some(FileId::PRELUDE);
        }
        if !path.is_file() {
            return None;
        }
        if let Some(file) = self.project.file_at(&path)
            && self.project.unreadable(file).is_none()
        {
            return Some(file);
        }

        let language = language_of(&path)?;
        Some(self.project.add(Some(path), language))
    }

    fn open_as(&mut self, uri: Url, language: Language, version: i32, text: String) {
        let path = real_path(&uri);
        let file = if path.is_none()
            && let Some(spare) = self.spare_files.pop()
        {
            spare
        } else {
            self.project.add(path, language)
        };

        self.set_aside(file);
        let is_new_text = self.project.open(file, language, text);
        self.project.link_all();

        let document = Document {
            file,
            version,
            set_aside: None,
        };
        self.open.insert(uri.clone(), document);
        self.has_stale_importers |= is_new_text && self.has_open_importer(file);
        self.revise(file, uri, Some(version));
    }

    /// Puts a document on the file that its URI now leads to.
    fn reopen(&mut self, uri: &Url) {
        let document = &self.open[uri];
        let version = document.version;
        let language = self.project.host.language(document.file);
        let text = match &document.set_aside {
            Some(text) => text.clone(),
            None => self.project.host.source(document.file).text().to_owned(),
        };

        self.close(uri);
        self.open_as(uri.clone(), language, version, text);
    }

    /// Makes the text of this document that of its file.
    fn activate(&mut self, uri: &Url) -> Option<FileId> {
        let document = self.open.get(uri)?;
        let file = document.file;
        let version = document.version;
        if document.set_aside.is_none() {
            return Some(file);
        }

        self.set_aside(file);
        let text = self.open.get_mut(uri)?.set_aside.take()?;
        self.project.host.set_text(file, &text);
        self.project.link(file);
        self.revise(file, uri.clone(), Some(version));
        Some(file)
    }

    /// Lets each document on `file` keep its text, as another is about to take the file.
    fn set_aside(&mut self, file: FileId) {
        for document in self.open.values_mut() {
            if document.file == file && document.set_aside.is_none() {
                document.set_aside = Some(self.project.host.source(file).text().to_owned());
            }
        }
    }

    fn revise(&mut self, file: FileId, uri: Url, version: Option<i32>) {
        // Even if the text is the same, nothing may go on speaking of the file as it was.
        self.project.host.cancel_snapshots();
        self.names.add_new(&self.project, &self.folders);
        self.names.revise(&self.project, file, uri, version);
    }

    fn spell_closed_files(&mut self) {
        self.project.host.cancel_snapshots();
        self.names.spell_closed_files(&self.folders);
    }
}

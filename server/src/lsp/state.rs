//! The folders and the documents that the client has open, and what it calls each file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ide::{FileId, Language, Unit};
use rustc_hash::FxHashMap;
use tower_lsp::lsp_types::{TextDocumentContentChangeEvent, TextDocumentItem, Url};

use super::settings::Settings;
use super::view::text_range;
use crate::files::{Project, canonical, language_of};

pub(super) struct State {
    pub(super) project: Project,
    pub(super) settings: Arc<Settings>,
    /// Whether an edit has changed what another document imports, since the client was last told to ask again.
    pub(super) has_stale_importers: bool,
    /// The workspace folders, as the client spells them and as they are.
    folders: Vec<(Url, PathBuf)>,
    documents: FxHashMap<Url, Document>,
    names: Arc<Vec<Name>>,
    /// The files of untitled buffers that were closed, to be used again.
    spare_files: Vec<FileId>,
    revision: u64,
}

struct Document {
    file: FileId,
    version: i32,
    /// Its text, while another document on the same file, reached through a link, holds the file's.
    set_aside: Option<String>,
}

/// How to speak to the client of a file.
#[derive(Clone)]
pub(super) struct Name {
    pub(super) uri: Url,
    pub(super) path: Option<PathBuf>,
    pub(super) language: Language,
    /// The client's version, if it has the file open.
    pub(super) version: Option<i32>,
    /// Grows whenever the client opens, edits or closes the file.
    pub(super) revision: u64,
}

/// The path that `uri` spells, with no link followed.
pub(super) fn spelled_path(uri: &Url) -> Option<PathBuf> {
    uri.to_file_path().ok().filter(|_| uri.scheme() == "file")
}

fn real_path(uri: &Url) -> Option<PathBuf> {
    spelled_path(uri).map(|path| canonical(&path))
}

impl State {
    pub(super) fn new() -> State {
        State {
            project: Project::default(),
            settings: Arc::new(Settings::new(&serde_json::Value::Null)),
            has_stale_importers: false,
            folders: Vec::new(),
            documents: FxHashMap::default(),
            names: Arc::default(),
            spare_files: Vec::new(),
            revision: 0,
        }
    }

    /// The workspace folders, as the client spells them.
    pub(super) fn folders(&self) -> Vec<PathBuf> {
        self.folders
            .iter()
            .filter_map(|(uri, _)| spelled_path(uri))
            .collect()
    }

    /// The path of `file`, if it is in one of the folders and yet no search finds it there.
    pub(super) fn left_out(&self, file: FileId) -> Option<&Path> {
        let path = self
            .project
            .path(file)
            .filter(|path| !self.project.is_listed(file) && path.is_file())?;
        let is_inside = self
            .folders
            .iter()
            .any(|(_, folder)| path.starts_with(folder));
        (is_inside && language_of(path).is_some()).then_some(path)
    }

    pub(super) fn change_folders(&mut self, added: impl IntoIterator<Item = Url>, removed: &[Url]) {
        let removed: Vec<PathBuf> = removed.iter().filter_map(real_path).collect();
        self.folders
            .retain(|(uri, _)| real_path(uri).is_some_and(|path| !removed.contains(&path)));
        self.folders.extend(
            added
                .into_iter()
                .filter_map(|uri| Some((uri.clone(), real_path(&uri)?))),
        );
        self.project.unlist(|path| {
            self.folders
                .iter()
                .any(|(_, folder)| path.starts_with(folder))
                || !removed.iter().any(|folder| path.starts_with(folder))
        });
        self.project.link_all();
        self.spell_closed_files();
    }

    /// Follows the folders and documents whose paths now lead elsewhere. Returns whether there were any.
    pub(super) fn resolve_paths_again(&mut self) -> bool {
        let mut have_folders_moved = false;
        for (uri, path) in &mut self.folders {
            if let Some(real) = real_path(uri).filter(|real| real != path) {
                *path = real;
                have_folders_moved = true;
            }
        }
        if have_folders_moved {
            self.spell_closed_files();
        }

        let has_moved =
            |(uri, it): &(&Url, &Document)| real_path(uri).as_deref() != self.project.path(it.file);
        let moved: Vec<Url> = self
            .documents
            .iter()
            .filter(has_moved)
            .map(|(uri, _)| uri.clone())
            .collect();
        for uri in &moved {
            let Document {
                file,
                version,
                ref set_aside,
            } = self.documents[uri];
            let text = set_aside
                .as_deref()
                .unwrap_or(self.project.host.source(file).text())
                .to_owned();
            let language = self.project.host.language(file);
            self.close(uri);
            self.open_as(uri.clone(), language, version, text);
        }
        have_folders_moved || !moved.is_empty()
    }

    /// The open files, the one that was last edited first.
    pub(super) fn open_files(&self) -> Vec<FileId> {
        let mut files: Vec<FileId> = self
            .documents
            .values()
            .filter(|it| it.set_aside.is_none())
            .map(|it| it.file)
            .collect();
        files.sort_by_key(|file| std::cmp::Reverse(self.names[file.index()].revision));
        files
    }

    pub(super) fn names(&mut self) -> Arc<Vec<Name>> {
        for file in self.project.files().skip(self.names.len()) {
            let (path, language) = (self.project.path(file), self.project.host.language(file));
            let name = Name {
                uri: self.spell(path),
                path: path.map(Path::to_owned),
                language,
                version: None,
                revision: 0,
            };
            Arc::make_mut(&mut self.names).push(name);
        }
        self.names.clone()
    }

    fn spell_closed_files(&mut self) {
        self.project.host.cancel_snapshots();
        let mut names = Vec::clone(&self.names);
        for name in names.iter_mut().filter(|name| name.version.is_none()) {
            name.uri = self.spell(name.path.as_deref());
        }
        self.names = Arc::new(names);
    }

    /// A file in a workspace folder is spelled like that folder.
    fn spell(&self, path: Option<&Path>) -> Url {
        let below = |(uri, folder): &(Url, PathBuf)| {
            let (mut uri, names) = (uri.clone(), path?.strip_prefix(folder).ok()?.iter());
            uri.path_segments_mut().ok()?.pop_if_empty().extend(
                names
                    .map(|name| name.to_str())
                    .collect::<Option<Vec<_>>>()?,
            );
            Some(uri)
        };
        let uri = self
            .folders
            .iter()
            .find_map(below)
            .or_else(|| Url::from_file_path(path?).ok());
        uri.unwrap_or_else(|| Url::parse("untitled:closed").expect("this is a URL"))
    }

    pub(super) fn known_file(&self, uri: &Url) -> Option<FileId> {
        self.documents
            .get(uri)
            .map(|document| document.file)
            .or_else(|| self.project.file_at(&real_path(uri)?))
    }

    /// The file that a request means, and whether finding it changed anything. One that is not open is read from the
    /// disk. It stays in the project until the request [leaves](Project::leave) it.
    pub(super) fn visit(&mut self, uri: &Url) -> Option<(FileId, bool)> {
        let revision = self.revision;
        if let Some(file) = self.activate(uri) {
            self.project.visit(file);
            return Some((file, self.revision != revision));
        }
        let path = real_path(uri).filter(|path| path.is_file())?;
        let known = self
            .project
            .file_at(&path)
            .filter(|&file| self.project.unreadable(file).is_none());
        let file =
            known.or_else(|| Some(self.project.add(Some(path.clone()), language_of(&path)?)))?;
        self.project.visit(file);
        let has_changed = self.project.reread(file);
        if has_changed {
            self.project.link_all();
        }
        Some((file, has_changed))
    }

    pub(super) fn open(
        &mut self,
        TextDocumentItem {
            uri,
            language_id,
            version,
            text,
        }: TextDocumentItem,
    ) {
        let declared = if ["lambda", "lam", "lc"].contains(&language_id.as_str()) {
            Language::Lam
        } else {
            Language::Nom
        };
        let language = language_of(Path::new(uri.path())).unwrap_or(declared);
        self.close(&uri);
        self.open_as(uri, language, version, text);
    }

    fn open_as(&mut self, uri: Url, language: Language, version: i32, text: String) {
        let path = real_path(&uri);
        let file = self
            .spare_files
            .pop_if(|_| path.is_none())
            .unwrap_or_else(|| self.project.add(path, language));
        self.set_aside(file);
        let is_new_text = self.project.open(file, language, text);
        self.project.link_all();
        self.documents.insert(
            uri.clone(),
            Document {
                file,
                version,
                set_aside: None,
            },
        );
        self.has_stale_importers |= is_new_text && self.has_open_importer(file);
        self.touch(file, uri, Some(version));
    }

    pub(super) fn change(
        &mut self,
        uri: Url,
        version: i32,
        changes: Vec<TextDocumentContentChangeEvent>,
        unit: Unit,
    ) {
        let Some(file) = self.activate(&uri) else {
            return;
        };
        for change in changes {
            let host = &mut self.project.host;
            match change.range {
                Some(range) => host.edit(
                    file,
                    text_range(host.source(file), range, unit),
                    &change.text,
                ),
                None => host.set_text(file, &change.text),
            }
        }
        self.documents
            .entry(uri.clone())
            .and_modify(|document| document.version = version);
        self.has_stale_importers = self.has_stale_importers || self.has_open_importer(file);
        self.touch(file, uri, Some(version));
        self.project.link(file);
    }

    pub(super) fn close(&mut self, uri: &Url) {
        let Some(Document {
            file,
            set_aside: None,
            ..
        }) = self.documents.remove(uri)
        else {
            return;
        };
        let has_open_importer = self.has_open_importer(file);
        if let Some(other) = self
            .documents
            .iter()
            .find(|(_, it)| it.file == file)
            .map(|(uri, _)| uri.clone())
        {
            self.activate(&other);
            self.has_stale_importers |= has_open_importer;
            return;
        }
        self.has_stale_importers |= self.project.close(file) && has_open_importer;
        self.project.link_all();
        if self.project.path(file).is_none() {
            self.spare_files.push(file);
        }
        self.touch(file, self.spell(self.project.path(file)), None);
    }

    /// Whether another document imports `file`, directly or not.
    fn has_open_importer(&self, file: FileId) -> bool {
        let mut others = self
            .documents
            .values()
            .map(|it| it.file)
            .filter(|&other| other != file)
            .peekable();
        others.peek().is_some() && {
            let dependents = self.project.host.dependents(file);
            others.any(|other| dependents.contains(&other))
        }
    }

    /// Makes the text of this document that of its file.
    fn activate(&mut self, uri: &Url) -> Option<FileId> {
        let &Document {
            file,
            version,
            ref set_aside,
        } = self.documents.get(uri)?;
        if set_aside.is_some() {
            self.set_aside(file);
            self.project
                .host
                .set_text(file, &self.documents.get_mut(uri)?.set_aside.take()?);
            self.project.link(file);
            self.touch(file, uri.clone(), Some(version));
        }
        Some(file)
    }

    fn set_aside(&mut self, file: FileId) {
        for document in self.documents.values_mut().filter(|it| it.file == file) {
            document
                .set_aside
                .get_or_insert_with(|| self.project.host.source(file).text().to_owned());
        }
    }

    fn touch(&mut self, file: FileId, uri: Url, version: Option<i32>) {
        // Even if the text is the same, nothing may go on speaking of the file as it was.
        self.project.host.cancel_snapshots();
        self.revision += 1;
        drop(self.names());
        let language = self.project.host.language(file);
        let name = &mut Arc::make_mut(&mut self.names)[file.index()];
        *name = Name {
            uri,
            path: name.path.take(),
            language,
            version,
            revision: self.revision,
        };
    }
}

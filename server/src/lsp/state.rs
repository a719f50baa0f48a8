//! The documents that the client has open, and what it calls each file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use analysis::{FileId, Language, Unit};
use rustc_hash::FxHashMap;
use tower_lsp::lsp_types::{TextDocumentContentChangeEvent, TextDocumentItem, Url};

use super::settings::Settings;
use super::view::text_range;
use crate::files::{Loaded, Project, canonical, language_of};

pub(super) struct State {
    pub(super) project: Project,
    pub(super) settings: Arc<Settings>,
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

pub(super) fn path_of(uri: &Url) -> Option<PathBuf> {
    uri.to_file_path().ok().filter(|_| uri.scheme() == "file").map(|path| canonical(&path))
}

fn is_below(folders: &[(Url, PathBuf)], path: &Path) -> bool {
    folders.iter().any(|(_, folder)| path.starts_with(folder))
}

impl State {
    pub(super) fn new() -> State {
        let (project, folders, documents, names, spare_files) = Default::default();
        State {
            project,
            settings: Arc::new(Settings::new(&serde_json::Value::Null)),
            folders,
            documents,
            names,
            spare_files,
            revision: 0,
        }
    }

    pub(super) fn folders(&self) -> Vec<PathBuf> {
        self.folders.iter().map(|(_, path)| path.clone()).collect()
    }

    pub(super) fn is_in_folder(&self, path: &Path) -> bool {
        is_below(&self.folders, path)
    }

    pub(super) fn change_folders(&mut self, added: impl IntoIterator<Item = Url>, removed: &[Url]) {
        let removed: Vec<PathBuf> = removed.iter().filter_map(path_of).collect();
        self.folders.retain(|(_, path)| !removed.contains(path));
        self.folders.extend(added.into_iter().filter_map(|uri| Some((uri.clone(), path_of(&uri)?))));
        self.project
            .unload(|path| removed.iter().any(|folder| path.starts_with(folder)) && !is_below(&self.folders, path));
    }

    /// The open files, the one that was last edited first.
    pub(super) fn open_files(&self) -> Vec<FileId> {
        let mut files: Vec<FileId> =
            self.documents.values().filter(|it| it.set_aside.is_none()).map(|it| it.file).collect();
        files.sort_by_key(|file| std::cmp::Reverse(self.names[file.index()].revision));
        files
    }

    pub(super) fn names(&mut self) -> Arc<Vec<Name>> {
        for file in self.project.files().skip(self.names.len()) {
            let (path, language) = (self.project.path(file), self.project.host.language(file));
            let name =
                Name { uri: self.spell(path), path: path.map(Path::to_owned), language, version: None, revision: 0 };
            Arc::make_mut(&mut self.names).push(name);
        }
        self.names.clone()
    }

    /// A file in a workspace folder is spelled like that folder.
    fn spell(&self, path: Option<&Path>) -> Url {
        let below = |(uri, folder): &(Url, PathBuf)| {
            let (mut uri, names) = (uri.clone(), path?.strip_prefix(folder).ok()?.iter());
            uri.path_segments_mut()
                .ok()?
                .pop_if_empty()
                .extend(names.map(|name| name.to_str()).collect::<Option<Vec<_>>>()?);
            Some(uri)
        };
        let uri = self.folders.iter().find_map(below).or_else(|| Url::from_file_path(path?).ok());
        uri.unwrap_or_else(|| Url::parse("untitled:closed").expect("this is a URL"))
    }

    /// The file that a request means. One that is not open is read from the disk, if it is there.
    pub(super) fn file_for(&mut self, uri: &Url) -> Option<FileId> {
        if self.documents.contains_key(uri) {
            return self.activate(uri);
        }
        let path = path_of(uri)?;
        if let Some(language) = language_of(&path).filter(|_| path.is_file())
            && self.project.insert(Loaded::read(path.clone()), language)
        {
            self.project.link_all();
        }
        self.project.file_at(&path).filter(|&file| self.project.unreadable(file).is_none())
    }

    pub(super) fn open(&mut self, TextDocumentItem { uri, language_id, version, text }: TextDocumentItem) {
        let declared =
            if ["lambda", "lam", "lc"].contains(&language_id.as_str()) { Language::Lam } else { Language::Nom };
        let (language, path) = (language_of(Path::new(uri.path())).unwrap_or(declared), path_of(&uri));
        let known =
            self.documents.remove(&uri).map(|it| it.file).or_else(|| self.spare_files.pop_if(|_| path.is_none()));
        let file = known.unwrap_or_else(|| self.project.add(path, language));
        self.set_aside(file);
        self.project.open(file, language, text);
        self.project.link_all();
        self.documents.insert(uri.clone(), Document { file, version, set_aside: None });
        self.touch(file, uri, Some(version));
    }

    /// Returns whether the document's imports changed.
    pub(super) fn change(
        &mut self,
        uri: Url,
        version: i32,
        changes: Vec<TextDocumentContentChangeEvent>,
        unit: Unit,
    ) -> bool {
        let Some(file) = self.activate(&uri) else { return false };
        for change in changes {
            let host = &mut self.project.host;
            match change.range {
                Some(range) => host.edit(file, text_range(host.source(file), range, unit), &change.text),
                None => host.set_text(file, &change.text),
            }
        }
        self.documents.entry(uri.clone()).and_modify(|document| document.version = version);
        self.touch(file, uri, Some(version));
        self.project.link(file)
    }

    pub(super) fn close(&mut self, uri: &Url) {
        let Some(Document { file, set_aside: None, .. }) = self.documents.remove(uri) else { return };
        if let Some(other) = self.documents.iter().find(|(_, it)| it.file == file).map(|(uri, _)| uri.clone()) {
            self.activate(&other);
            return;
        }
        self.project.close(file);
        self.project.link_all();
        self.spare_files.extend(self.project.path(file).is_none().then_some(file));
        self.touch(file, uri.clone(), None);
    }

    /// Makes the text of this document that of its file.
    fn activate(&mut self, uri: &Url) -> Option<FileId> {
        let &Document { file, version, ref set_aside } = self.documents.get(uri)?;
        if set_aside.is_some() {
            self.set_aside(file);
            self.project.host.set_text(file, &self.documents.get_mut(uri)?.set_aside.take()?);
            self.project.link(file);
            self.touch(file, uri.clone(), Some(version));
        }
        Some(file)
    }

    fn set_aside(&mut self, file: FileId) {
        for document in self.documents.values_mut().filter(|it| it.file == file) {
            document.set_aside.get_or_insert_with(|| self.project.host.source(file).text().to_owned());
        }
    }

    fn touch(&mut self, file: FileId, uri: Url, version: Option<i32>) {
        self.revision += 1;
        drop(self.names());
        let name = &mut Arc::make_mut(&mut self.names)[file.index()];
        (name.uri, name.version, name.revision, name.language) =
            (uri, version, self.revision, self.project.host.language(file));
    }
}

//! The analysis host, with the path and the state of each of its files.
//!
//! A file belongs to the project while an editor has it open, a search has listed it, a request is about it, or a file
//! that belongs imports it. Any other file is empty, so that no feature finds or edits it.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use ide::{FileId, Host, Language, Parsed};
use rustc_hash::FxHashMap;

use super::paths::tidy;
use super::read::read;
use super::{Probe, SourceFile, Stamp, Unreadable, canonical, language_of, read_text};

pub(crate) struct Project {
    pub(crate) host: Host,
    by_path: FxHashMap<PathBuf, FileId>,
    files: Vec<(FileId, Origin)>,
    /// The imports that lead to no listed file, or to one by way of a link.
    loose_imports: Vec<Probe>,
}

struct Origin {
    /// The canonical path. An untitled buffer has none.
    path: Option<PathBuf>,
    state: State,
    is_listed: bool,
    /// How many requests are about it.
    visits: usize,
}

enum State {
    /// An editor holds the text, whatever is on the disk.
    Open,
    Read(Option<Stamp>),
    Unreadable(Unreadable),
}

/// A file as it is on the disk. Reading and parsing it need no project, and so can be done on any thread.
pub(crate) struct Loaded {
    path: PathBuf,
    stamp: Option<Stamp>,
    content: Result<Content, Unreadable>,
}

enum Content {
    Text(String),
    Parsed(Parsed),
}

/// One pass over the imports of all files.
#[derive(Default)]
struct Linking {
    /// Where each path leads, before it is made canonical. Many files import the same one.
    targets: FxHashMap<PathBuf, Result<FileId, String>>,
    has_changed: bool,
}

impl Loaded {
    /// `path` is canonical.
    pub(crate) fn read(path: PathBuf) -> Loaded {
        let stamp = Stamp::of(&path);
        Loaded {
            content: read_text(&path).map(Content::Text),
            path,
            stamp,
        }
    }

    pub(crate) fn parsed(self, language: Language) -> Loaded {
        let parse = |content| {
            if let Content::Text(text) = content {
                Content::Parsed(Parsed::new(language, text))
            } else {
                content
            }
        };
        Loaded {
            content: self.content.map(parse),
            ..self
        }
    }
}

impl Default for Project {
    fn default() -> Project {
        Project {
            host: new_host(),
            by_path: FxHashMap::default(),
            files: Vec::new(),
            loose_imports: Vec::new(),
        }
    }
}

/// No known input makes the analysis panic. So that tests can see one, a debug build panics in the query that the
/// environment names.
fn new_host() -> Host {
    match std::env::var("NOMINAL_PANIC_IN")
        .ok()
        .filter(|_| cfg!(debug_assertions))
    {
        Some(doomed) => {
            Host::observed(move |query| assert!(!query.starts_with(&doomed), "planted in {doomed}"))
        }
        None => Host::default(),
    }
}

impl Project {
    fn origin(&self, file: FileId) -> &Origin {
        &self.files[file.index()].1
    }

    fn origin_mut(&mut self, file: FileId) -> &mut Origin {
        &mut self.files[file.index()].1
    }

    pub(crate) fn path(&self, file: FileId) -> Option<&Path> {
        self.origin(file).path.as_deref()
    }

    /// The file with this canonical path.
    pub(crate) fn file_at(&self, path: &Path) -> Option<FileId> {
        self.by_path.get(path).copied()
    }

    pub(crate) fn files(&self) -> impl ExactSizeIterator<Item = FileId> {
        self.files.iter().map(|(file, _)| *file)
    }

    pub(crate) fn is_listed(&self, file: FileId) -> bool {
        self.origin(file).is_listed
    }

    pub(crate) fn unreadable(&self, file: FileId) -> Option<&Unreadable> {
        if let State::Unreadable(why) = &self.origin(file).state {
            Some(why)
        } else {
            None
        }
    }

    /// Why renaming a name that other files can import might leave out one of its users.
    pub(crate) fn obstacle_to_renaming(&self) -> Option<String> {
        let hides_text =
            |why: &Unreadable| matches!(why, Unreadable::TooLarge | Unreadable::Forbidden);
        let may_import = |&file: &FileId| self.host.language(file) == Language::Nom;
        self.files()
            .filter(may_import)
            .filter(|&file| self.unreadable(file).is_some_and(hides_text))
            .find_map(|file| {
                // It may have gone since.
                let (path, why) = self
                    .path(file)
                    .and_then(|path| Some((path, read(path).err().filter(hides_text)?)))?;
                Some(format!(
                    "{} may use this name, but cannot be read: {why}",
                    path.display()
                ))
            })
    }

    /// The files whose text comes from the disk, each with its path and the stamp that it had.
    pub(crate) fn closed_files(&self) -> impl Iterator<Item = (FileId, &Path, Option<Stamp>)> {
        self.files
            .iter()
            .filter_map(|(file, origin)| match origin.state {
                State::Read(stamp) => Some((*file, origin.path.as_deref()?, stamp)),
                State::Open | State::Unreadable(_) => None,
            })
    }

    /// Probes for the imports that no watch on the listed folders covers. When one changes, call `link_all`.
    pub(crate) fn loose_imports(&self) -> &[Probe] {
        &self.loose_imports
    }

    /// The file with this canonical path, which is added if it is new.
    pub(crate) fn add(&mut self, path: Option<PathBuf>, language: Language) -> FileId {
        path.as_ref()
            .and_then(|path| self.file_at(path))
            .unwrap_or_else(|| {
                let file = self.host.add_file(language);
                self.by_path.extend(path.clone().map(|path| (path, file)));
                let state = State::Unreadable(Unreadable::Missing);
                self.files.push((
                    file,
                    Origin {
                        path,
                        state,
                        is_listed: false,
                        visits: 0,
                    },
                ));
                file
            })
    }

    /// Records that a search has found this file.
    pub(crate) fn list(&mut self, found: &SourceFile) -> FileId {
        let file = self.add(Some(found.real.clone()), found.language);
        self.origin_mut(file).is_listed = true;
        file
    }

    /// Forgets what searches have found, but for the paths that `stays` holds of. Call `link_all` afterwards.
    pub(crate) fn unlist(&mut self, stays: impl Fn(&Path) -> bool) {
        for (_, origin) in &mut self.files {
            origin.is_listed &= origin.path.as_deref().is_some_and(&stays);
        }
    }

    /// Keeps `file` until `leave`.
    pub(crate) fn visit(&mut self, file: FileId) {
        self.origin_mut(file).visits += 1;
    }

    /// Returns whether anything changed.
    pub(crate) fn leave(&mut self, file: FileId) -> bool {
        self.origin_mut(file).visits -= 1;
        !self.origin(file).is_wanted() && self.link_all()
    }

    /// Gives `file` an editor's text. Returns whether that is new. Call `link_all` afterwards.
    pub(crate) fn open(&mut self, file: FileId, language: Language, text: String) -> bool {
        let is_new = self.unreadable(file).is_some() || text != self.host.source(file).text();
        self.origin_mut(file).state = State::Open;
        if self.host.language(file) == language {
            self.host.set_text(file, &text);
        } else {
            self.host.set_parsed(file, Parsed::new(language, text));
        }
        is_new
    }

    /// Goes back to what is on the disk. Returns whether that differs. Call `link_all` afterwards.
    pub(crate) fn close(&mut self, file: FileId) -> bool {
        self.origin_mut(file).state = State::Read(None);
        self.reread(file)
    }

    /// Takes in a closed file as it is now. Returns whether anything changed. Call `link_all` afterwards.
    pub(crate) fn reread(&mut self, file: FileId) -> bool {
        match self.path(file) {
            Some(path) if canonical(path) == path => {
                self.insert(Loaded::read(path.to_owned()), self.host.language(file))
            }
            // What the path leads to now is another file, with a path of its own.
            _ => !matches!(self.origin(file).state, State::Open) && self.empty(file),
        }
    }

    /// Returns whether it had any text.
    fn empty(&mut self, file: FileId) -> bool {
        let was_readable = self.unreadable(file).is_none();
        self.origin_mut(file).state = State::Unreadable(Unreadable::Missing);
        self.host.set_text(file, "");
        self.host.set_imports(file, Vec::new());
        was_readable
    }

    /// Takes in a file, unless an editor has it open. Returns whether anything changed. Call `link_all` afterwards.
    pub(crate) fn insert(
        &mut self,
        Loaded {
            path,
            stamp,
            content,
        }: Loaded,
        language: Language,
    ) -> bool {
        let file = self.add(Some(path), language);
        let was_unreadable = self.unreadable(file).cloned();
        let state = &mut self.origin_mut(file).state;
        if matches!(state, State::Open) {
            return false;
        }
        *state = content
            .as_ref()
            .map_or_else(|why| State::Unreadable(why.clone()), |_| State::Read(stamp));
        let is_new = |text: &str| was_unreadable.is_some() || text != self.host.source(file).text();
        let has_changed = match &content {
            Ok(Content::Text(text)) => is_new(text),
            Ok(Content::Parsed(parsed)) => is_new(parsed.source().text()),
            Err(why) => was_unreadable.as_ref() != Some(why),
        };
        match content {
            Ok(Content::Parsed(parsed)) if has_changed => self.host.set_parsed(file, parsed),
            Ok(Content::Parsed(_)) => {}
            Ok(Content::Text(text)) => self.host.set_text(file, &text),
            Err(_) => self.host.set_text(file, ""),
        }
        has_changed
    }

    /// Like `insert`, for a listed file that was read a while ago. If it has been read or unlisted since, that stands.
    pub(crate) fn insert_new(&mut self, loaded: Loaded, language: Language) -> bool {
        let is_awaited = |file: FileId| self.is_listed(file) && self.unreadable(file).is_some();
        self.file_at(&loaded.path).is_some_and(is_awaited) && self.insert(loaded, language)
    }

    /// Follows all imports again, and empties the files that no longer belong. Returns whether anything changed.
    pub(crate) fn link_all(&mut self) -> bool {
        self.loose_imports.clear();
        let mut linking = Linking::default();
        let mut belongs: Vec<bool> = self
            .files
            .iter()
            .map(|(_, origin)| origin.is_wanted())
            .collect();
        let mut unvisited: VecDeque<FileId> =
            self.files().filter(|file| belongs[file.index()]).collect();
        while let Some(file) = unvisited.pop_front() {
            let mut imports = Vec::new();
            for written in self.host.import_paths(file) {
                let target = self.import(file, &written, &mut linking);
                belongs.resize(self.files.len(), false);
                if let Ok(target) = target
                    && !std::mem::replace(&mut belongs[target.index()], true)
                {
                    unvisited.push_back(target);
                }
                imports.push((written, target));
            }
            linking.has_changed |= self.host.imports(file) != imports;
            self.host.set_imports(file, imports);
        }
        for file in self
            .files()
            .filter(|file| !belongs[file.index()])
            .collect::<Vec<_>>()
        {
            linking.has_changed |= self.empty(file);
        }
        linking.has_changed
    }

    /// Follows the imports of a file that was edited, if they have changed.
    pub(crate) fn link(&mut self, file: FileId) {
        if !self.host.import_paths(file).iter().eq(self
            .host
            .imports(file)
            .iter()
            .map(|(path, _)| path))
        {
            self.link_all();
        }
    }

    fn import(
        &mut self,
        from: FileId,
        written: &str,
        linking: &mut Linking,
    ) -> Result<FileId, String> {
        let folder = self
            .path(from)
            .and_then(Path::parent)
            .or(Path::new(written).is_absolute().then_some(Path::new("")));
        let spelled = folder
            .ok_or("this file is not saved, so there is no folder to look in")?
            .join(written);
        if let Some(known) = linking.targets.get(&spelled) {
            return known.clone();
        }
        let target = self.load_import(&spelled, &mut linking.has_changed);
        linking.targets.insert(spelled, target.clone());
        target
    }

    fn load_import(&mut self, spelled: &Path, has_changed: &mut bool) -> Result<FileId, String> {
        let path = canonical(spelled);
        if [spelled, &path].into_iter().find_map(language_of) == Some(Language::Lam) {
            return Err("only `.nom` files can be imported".to_owned());
        }
        let known = self.file_at(&path);
        let is_listed = known.is_some_and(|file| self.is_listed(file));
        if !is_listed || tidy(PathBuf::new(), spelled) != path {
            self.loose_imports.push(Probe::take(spelled));
        }
        let is_current = |&file: &FileId| match self.origin(file).state {
            State::Open => true,
            State::Read(stamp) => is_listed || stamp.is_some_and(|stamp| stamp.vouches_for(&path)),
            State::Unreadable(_) => false,
        };
        if let Some(file) = known.filter(is_current) {
            return Ok(file);
        }
        let loaded = Loaded::read(path.clone());
        // A path that is half typed leaves no file behind.
        if let Err(why) = &loaded.content {
            return Err(why.to_string());
        }
        *has_changed |= self.insert(loaded, Language::Nom);
        Ok(self.add(Some(path), Language::Nom))
    }
}

impl Origin {
    /// Whether it belongs even if nothing imports it.
    fn is_wanted(&self) -> bool {
        self.is_listed || self.visits > 0 || matches!(self.state, State::Open)
    }
}

//! The analysis host, with the path and the state of each of its files.

use std::path::{Path, PathBuf};

use analysis::{FileId, Host, Language, Parsed};
use rustc_hash::FxHashMap;

use super::read::read;
use super::{Stamp, Unreadable, canonical, language_of, read_text};

#[derive(Default)]
pub(crate) struct Project {
    pub(crate) host: Host,
    by_path: FxHashMap<PathBuf, FileId>,
    files: Vec<(FileId, Origin)>,
}

struct Origin {
    /// The canonical path. An untitled buffer has none.
    path: Option<PathBuf>,
    state: State,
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

impl Loaded {
    /// `path` is canonical.
    pub(crate) fn read(path: PathBuf) -> Loaded {
        let stamp = Stamp::of(&path);
        Loaded { content: read_text(&path).map(Content::Text), path, stamp }
    }

    pub(crate) fn parsed(self, language: Language) -> Loaded {
        let parse = |content| {
            if let Content::Text(text) = content { Content::Parsed(Parsed::new(language, text)) } else { content }
        };
        Loaded { content: self.content.map(parse), ..self }
    }
}

impl Project {
    pub(crate) fn path(&self, file: FileId) -> Option<&Path> {
        self.files[file.index()].1.path.as_deref()
    }

    /// The file with this canonical path.
    pub(crate) fn file_at(&self, path: &Path) -> Option<FileId> {
        self.by_path.get(path).copied()
    }

    pub(crate) fn files(&self) -> impl ExactSizeIterator<Item = FileId> {
        self.files.iter().map(|(file, _)| *file)
    }

    pub(crate) fn unreadable(&self, file: FileId) -> Option<&Unreadable> {
        if let State::Unreadable(why) = &self.files[file.index()].1.state { Some(why) } else { None }
    }

    /// Why renaming a name that other files can import might leave out one of its users.
    pub(crate) fn obstacle_to_renaming(&self) -> Option<String> {
        let hides_text = |why: &Unreadable| matches!(why, Unreadable::TooLarge | Unreadable::Forbidden);
        let may_import = |&file: &FileId| self.host.language(file) == Language::Nom;
        self.files().filter(may_import).filter(|&file| self.unreadable(file).is_some_and(hides_text)).find_map(|file| {
            // It may have gone since.
            let (path, why) = self.path(file).and_then(|path| Some((path, read(path).err().filter(hides_text)?)))?;
            Some(format!("{} may use this name, but cannot be read: {why}", path.display()))
        })
    }

    /// The files whose text comes from the disk, each with the stamp that it had.
    pub(crate) fn closed_files(&self) -> impl Iterator<Item = (&Path, Option<Stamp>)> {
        self.files.iter().filter_map(|(_, origin)| match origin.state {
            State::Read(stamp) => Some((origin.path.as_deref()?, stamp)),
            State::Open | State::Unreadable(_) => None,
        })
    }

    /// The file with this canonical path, which is added if it is new.
    pub(crate) fn add(&mut self, path: Option<PathBuf>, language: Language) -> FileId {
        path.as_ref().and_then(|path| self.file_at(path)).unwrap_or_else(|| {
            let file = self.host.add_file(language);
            self.by_path.extend(path.clone().map(|path| (path, file)));
            self.files.push((file, Origin { path, state: State::Unreadable(Unreadable::Missing) }));
            file
        })
    }

    /// Gives `file` an editor's text. Call `link_all` afterwards.
    pub(crate) fn open(&mut self, file: FileId, language: Language, text: String) {
        self.files[file.index()].1.state = State::Open;
        if self.host.language(file) == language {
            self.host.set_text(file, &text);
        } else {
            self.host.set_parsed(file, Parsed::new(language, text));
        }
    }

    /// Goes back to what is on the disk. Call `link_all` afterwards.
    pub(crate) fn close(&mut self, file: FileId) {
        self.files[file.index()].1.state = State::Unreadable(Unreadable::Missing);
        match self.path(file) {
            Some(path) => _ = self.insert(Loaded::read(path.to_owned()), self.host.language(file)),
            None => self.host.set_text(file, ""),
        }
    }

    /// Empties the closed files whose paths are no longer wanted, but for those that are still imported.
    pub(crate) fn unload(&mut self, is_unwanted: impl Fn(&Path) -> bool) {
        for (file, origin) in &mut self.files {
            if !matches!(origin.state, State::Open) && origin.path.as_deref().is_some_and(&is_unwanted) {
                origin.state = State::Unreadable(Unreadable::Missing);
                self.host.set_text(*file, "");
            }
        }
        self.link_all();
    }

    /// Takes in a file, unless an editor has it open. Returns whether anything changed. Call `link_all` afterwards.
    pub(crate) fn insert(&mut self, Loaded { path, stamp, content }: Loaded, language: Language) -> bool {
        let file = self.add(Some(path), language);
        let (was_unreadable, state) = (self.unreadable(file).cloned(), &mut self.files[file.index()].1.state);
        if matches!(state, State::Open) {
            return false;
        }
        *state = content.as_ref().map_or_else(|why| State::Unreadable(why.clone()), |_| State::Read(stamp));
        let has_changed = match &content {
            Ok(Content::Text(text)) => was_unreadable.is_some() || text != self.host.source(file).text(),
            Ok(Content::Parsed(parsed)) => {
                was_unreadable.is_some() || parsed.source().text() != self.host.source(file).text()
            }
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

    /// Like `insert`, for a file that was read a while ago: if it has been read since, that text stays.
    pub(crate) fn insert_new(&mut self, loaded: Loaded, language: Language) -> bool {
        self.file_at(&loaded.path).is_none_or(|file| self.unreadable(file).is_some()) && self.insert(loaded, language)
    }

    /// Follows the imports of all files again, as files may have come or gone.
    pub(crate) fn link_all(&mut self) {
        let mut next = 0;
        while let Some(&(file, _)) = self.files.get(next) {
            self.follow_imports(file);
            next += 1;
        }
    }

    /// Follows the imports of a file that was edited, if they have changed. Returns whether they had.
    pub(crate) fn link(&mut self, file: FileId) -> bool {
        let have_changed =
            !self.host.import_paths(file).iter().eq(self.host.imports(file).iter().map(|(path, _)| path));
        if have_changed {
            self.link_all();
        }
        have_changed
    }

    fn follow_imports(&mut self, file: FileId) {
        let imports =
            self.host.import_paths(file).into_iter().map(|path| (path.clone(), self.import(file, &path))).collect();
        self.host.set_imports(file, imports);
    }

    fn import(&mut self, from: FileId, written: &str) -> Result<FileId, String> {
        let folder =
            self.path(from).and_then(Path::parent).or(Path::new(written).is_absolute().then_some(Path::new("")));
        let path = canonical(&folder.ok_or("this file is not saved, so there is no folder to look in")?.join(written));
        if [Path::new(written), &path].into_iter().find_map(language_of) == Some(Language::Lam) {
            return Err("only `.nom` files can be imported".to_owned());
        }
        if self.file_at(&path).is_none_or(|file| self.unreadable(file).is_some()) {
            let loaded = Loaded::read(path.clone());
            // A path that is half typed leaves no file behind.
            if let Err(why) = &loaded.content {
                return Err(why.to_string());
            }
            self.insert(loaded, Language::Nom);
        }
        Ok(self.add(Some(path), Language::Nom))
    }

    /// The folders in which imported files are, or would be.
    pub(crate) fn import_folders(&self) -> impl Iterator<Item = PathBuf> {
        let folders = self.files().filter_map(|file| Some((file, self.path(file)?.parent()?)));
        let paths = folders.flat_map(move |(file, folder)| {
            self.host.imports(file).iter().map(move |(written, target)| match target {
                Ok(target) => self.path(*target).map(Path::to_owned),
                Err(_) => Some(canonical(&folder.join(written))),
            })
        });
        paths.flatten().filter_map(|path| path.parent().map(Path::to_owned))
    }
}

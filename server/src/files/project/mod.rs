//! The analysis host, with the path and the state of each of its files.
//!
//! A file belongs to the project while an editor has it open, a search has listed it, a request is
//! about it, or a file that belongs imports it. Any other file is empty, so that no feature finds
//! or edits it.

mod imports;
mod texts;

use std::path::{Path, PathBuf};

use ide::{FileId, Host, Language};
use rustc_hash::FxHashMap;

use super::read::{Unreadable, read, read_text};
use super::stamp::{Probe, Stamp};
use super::walk::SourceFile;
pub(crate) use texts::Loaded;

/// The files that are analysed, and where each comes from.
pub(crate) struct Project {
    pub(crate) host: Host,
    by_path: FxHashMap<PathBuf, FileId>,
    /// One for each file of the host, in order.
    origins: Vec<Origin>,
    /// The imports that lead to no listed file, or to one by way of a link.
    loose_imports: Vec<Probe>,
    /// The `.lambda` and `.lamb` files that searches have come across.
    pub(crate) passed_over: Vec<PathBuf>,
}

/// Where a file comes from, and why it is kept.
struct Origin {
    file: FileId,
    /// The canonical path. An untitled buffer has none.
    path: Option<PathBuf>,
    state: State,
    is_listed: bool,
    /// How many requests are about it.
    visits: usize,
}

/// Where a file's text comes from.
enum State {
    /// An editor holds the text, whatever is on the disk.
    Open,
    /// It is the prelude.
    BuiltIn,
    Read(Option<Stamp>),
    Unreadable(Unreadable),
}

impl Default for Project {
    fn default() -> Project {
        Project {
            host: new_host(),
            by_path: FxHashMap::default(),
            origins: vec![Origin::new(FileId::PRELUDE, None, State::BuiltIn)],
            loose_imports: Vec::new(),
            passed_over: Vec::new(),
        }
    }
}

impl Project {
    pub(crate) fn path(&self, file: FileId) -> Option<&Path> {
        self.origin(file).path.as_deref()
    }

    /// The file with this canonical path.
    pub(crate) fn file_at(&self, path: &Path) -> Option<FileId> {
        self.by_path.get(path).copied()
    }

    pub(crate) fn files(&self) -> impl ExactSizeIterator<Item = FileId> {
        self.origins.iter().map(|origin| origin.file)
    }

    pub(crate) fn is_listed(&self, file: FileId) -> bool {
        self.origin(file).is_listed
    }

    pub(crate) fn unreadable(&self, file: FileId) -> Option<&Unreadable> {
        match &self.origin(file).state {
            State::Unreadable(why) => Some(why),
            State::Open | State::BuiltIn | State::Read(_) => None,
        }
    }

    /// Why renaming a name that other files can import from `home` might leave out one of its users.
    pub(crate) fn obstacle_to_renaming(&self, home: FileId) -> Option<String> {
        let hides_text =
            |why: &Unreadable| matches!(why, Unreadable::TooLarge | Unreadable::Forbidden);
        for file in self.files() {
            let may_import = self.host.language(file) == self.host.language(home);
            if !may_import || !self.unreadable(file).is_some_and(hides_text) {
                continue;
            }

            // It may have gone since.
            if let Some(path) = self.path(file)
                && let Err(why) = read(path)
                && hides_text(&why)
            {
                let path = path.display();
                return Some(format!(
                    "{path} may use this name, but cannot be read: {why}"
                ));
            }
        }
        None
    }

    /// The same, for the files that searches pass over. One of them may use `name`.
    pub(crate) fn unread_user_of(&self, name: &str) -> Option<String> {
        let is_read = |path: &Path| {
            self.file_at(path)
                .is_some_and(|it| self.unreadable(it).is_none())
        };
        let may_use = |text: String| {
            text.contains(name) && (text.contains("import") || text.contains("include"))
        };
        let mut unread = self.passed_over.iter().filter(|path| !is_read(path));
        let path = unread
            .find(|path| read_text(path).is_ok_and(may_use))?
            .display();
        Some(format!(
            "{path} may use this name, but is read only while it is open: open it first"
        ))
    }

    /// The files whose text comes from the disk, each with its path and the stamp that it had.
    pub(crate) fn closed_files(&self) -> impl Iterator<Item = (FileId, &Path, Option<Stamp>)> {
        self.origins.iter().filter_map(|origin| match origin.state {
            State::Read(stamp) => Some((origin.file, origin.path.as_deref()?, stamp)),
            State::Open | State::BuiltIn | State::Unreadable(_) => None,
        })
    }

    /// The file with this canonical path, which is added if it is new.
    pub(crate) fn add(&mut self, path: Option<PathBuf>, language: Language) -> FileId {
        if let Some(path) = &path
            && let Some(known) = self.file_at(path)
        {
            return known;
        }

        let file = self.host.add_file(language);
        if let Some(path) = &path {
            self.by_path.insert(path.clone(), file);
        }
        let state = State::Unreadable(Unreadable::Missing);
        self.origins.push(Origin::new(file, path, state));
        file
    }

    /// Records that a search has found this file.
    pub(crate) fn list(&mut self, found: &SourceFile) -> FileId {
        let file = self.add(Some(found.real.clone()), found.language);
        self.origin_mut(file).is_listed = true;
        file
    }

    /// Forgets what searches have found, but for the paths that `stays` holds of. Call `link_all`
    /// afterwards.
    pub(crate) fn unlist(&mut self, stays: impl Fn(&Path) -> bool) {
        for origin in &mut self.origins {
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
        if self.origin(file).is_wanted() {
            return false;
        }
        self.link_all()
    }

    fn origin(&self, file: FileId) -> &Origin {
        &self.origins[file.index()]
    }

    fn origin_mut(&mut self, file: FileId) -> &mut Origin {
        &mut self.origins[file.index()]
    }
}

impl Origin {
    fn new(file: FileId, path: Option<PathBuf>, state: State) -> Origin {
        Origin {
            file,
            path,
            state,
            is_listed: false,
            visits: 0,
        }
    }

    /// Whether its text comes from elsewhere than the disk.
    fn is_in_memory(&self) -> bool {
        matches!(self.state, State::Open | State::BuiltIn)
    }

    /// Whether it belongs even if nothing imports it.
    fn is_wanted(&self) -> bool {
        self.is_listed || self.visits > 0 || self.is_in_memory()
    }
}

/// No known input makes the analysis panic. So that tests can see one, a debug build panics in the
/// query that the environment names.
fn new_host() -> Host {
    if cfg!(debug_assertions)
        && let Ok(doomed) = std::env::var("NOMINAL_PANIC_IN")
    {
        return Host::observed(move |query| {
            assert!(!query.starts_with(&doomed), "planted in {doomed}")
        });
    }
    Host::default()
}

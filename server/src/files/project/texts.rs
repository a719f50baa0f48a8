//! Gives files their text, from an editor or from the disk. Call `link_all` after any of these.

use std::path::PathBuf;

use ide::{FileId, Language, Parsed};

use super::{Project, State};
use crate::files::paths::canonical;
use crate::files::read::{Unreadable, read_text};
use crate::files::stamp::Stamp;

/// A file as it is on the disk. Reading and parsing it need no project, and so can be done on any
/// thread.
pub(crate) struct Loaded {
    path: PathBuf,
    stamp: Option<Stamp>,
    content: Content,
}

/// What came of reading a file.
enum Content {
    Text(String),
    Parsed(Parsed),
    Unreadable(Unreadable),
}

impl Loaded {
    /// `path` is canonical.
    pub(crate) fn read(path: PathBuf) -> Loaded {
        let stamp = Stamp::of(&path);
        let content = match read_text(&path) {
            Ok(text) => Content::Text(text),
            Err(why) => Content::Unreadable(why),
        };
        Loaded {
            path,
            stamp,
            content,
        }
    }

    pub(crate) fn parsed(mut self, language: Language) -> Loaded {
        if let Content::Text(text) = self.content {
            self.content = Content::Parsed(Parsed::new(language, text));
        }
        self
    }

    pub(super) fn unreadable(&self) -> Option<&Unreadable> {
        match &self.content {
            Content::Unreadable(why) => Some(why),
            Content::Text(_) | Content::Parsed(_) => None,
        }
    }
}

impl Project {
    /// Gives `file` an editor's text. Returns whether that is new.
    pub(crate) fn open(&mut self, file: FileId, language: Language, text: String) -> bool {
        let is_new = self.is_new_text(file, &text);
        self.origin_mut(file).state = State::Open;
        if self.host.language(file) == language {
            self.host.set_text(file, &text);
        } else {
            self.host.set_parsed(file, Parsed::new(language, text));
        }
        is_new
    }

    /// Goes back to what is on the disk. Returns whether that differs.
    pub(crate) fn close(&mut self, file: FileId) -> bool {
        self.origin_mut(file).state = State::Read(None);
        self.reread(file)
    }

    /// Takes in a closed file as it is now. Returns whether anything changed.
    pub(crate) fn reread(&mut self, file: FileId) -> bool {
        if self.origin(file).is_in_memory() {
            return false;
        }
        match self.path(file) {
            Some(path) if canonical(path) == path => {
                self.insert(Loaded::read(path.to_owned()), self.host.language(file))
            }
            // What the path leads to now is another file, with a path of its own.
            _ => self.empty(file),
        }
    }

    /// Takes in a file, unless an editor has it open. Returns whether anything changed.
    pub(crate) fn insert(&mut self, loaded: Loaded, language: Language) -> bool {
        let file = self.add(Some(loaded.path), language);
        if self.origin(file).is_in_memory() {
            return false;
        }

        let has_changed = match &loaded.content {
            Content::Text(text) => self.is_new_text(file, text),
            Content::Parsed(parsed) => self.is_new_text(file, parsed.source().text()),
            Content::Unreadable(why) => self.unreadable(file) != Some(why),
        };
        self.origin_mut(file).state = State::Read(loaded.stamp);
        match loaded.content {
            Content::Text(text) => self.host.set_text(file, &text),
            Content::Parsed(parsed) if has_changed => self.host.set_parsed(file, parsed),
            Content::Parsed(_) => {}
            Content::Unreadable(why) => {
                self.origin_mut(file).state = State::Unreadable(why);
                self.host.set_text(file, "");
            }
        }
        has_changed
    }

    /// Like `insert`, for a listed file that was read a while ago. If it has been read or unlisted
    /// since, that stands.
    pub(crate) fn insert_new(&mut self, loaded: Loaded, language: Language) -> bool {
        match self.file_at(&loaded.path) {
            Some(file) if self.is_listed(file) && self.unreadable(file).is_some() => {
                self.insert(loaded, language)
            }
            _ => false,
        }
    }

    /// Returns whether it had any text.
    pub(super) fn empty(&mut self, file: FileId) -> bool {
        let was_readable = self.unreadable(file).is_none();
        self.origin_mut(file).state = State::Unreadable(Unreadable::Missing);
        self.host.set_text(file, "");
        self.host.set_imports(file, Vec::new());
        was_readable
    }

    fn is_new_text(&self, file: FileId, text: &str) -> bool {
        self.unreadable(file).is_some() || text != self.host.source(file).text()
    }
}

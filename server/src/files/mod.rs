//! The disk: finding, reading and safely rewriting source files, and keeping the analysis in step
//! with them.

mod cache;
mod encoding;
mod ignoring;
mod moves;
mod paths;
mod project;
mod read;
mod stamp;
mod walk;
mod watcher;
mod write;

pub(crate) use cache::{cache_folder, is_prelude_copy, prelude_copy};
pub(crate) use encoding::{Encoding, encode};
pub(crate) use ignoring::{IGNORE_FILES, left_out_warning, repository_of};
pub(crate) use moves::Moves;
pub(crate) use paths::{canonical, import_path, importable_names, is_searched_for, language_of};
pub(crate) use project::{Loaded, Project};
pub(crate) use read::{Unreadable, encoding_of, read_text};
pub(crate) use stamp::Probe;
pub(crate) use walk::{Entering, Found, SourceFile, walk};
pub(crate) use watcher::{Change, Coverage, Watcher};
pub(crate) use write::{Rewrite, write_all};

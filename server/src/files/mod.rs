//! The disk: finding, reading and safely rewriting source files, and keeping the analysis in step with them.

mod encoding;
mod ignoring;
mod paths;
mod project;
mod read;
mod stamp;
mod walk;
mod write;

pub(crate) use encoding::{Encoding, encode};
pub(crate) use ignoring::repository_of;
pub(crate) use paths::{canonical, import_path, language_of};
pub(crate) use project::{Loaded, Project};
pub(crate) use read::{Unreadable, encoding_of, read_text};
pub(crate) use stamp::{Probe, Stamp};
pub(crate) use walk::{SourceFile, walk};
pub(crate) use write::{Rewrite, write_all};

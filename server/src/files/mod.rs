//! The disk: finding, reading and safely rewriting source files, and keeping the analysis in step with them.

mod encoding;
mod paths;
mod project;
mod read;
mod write;

pub(crate) use paths::{canonical, import_path, language_of, walk};
pub(crate) use project::{Loaded, Project};
pub(crate) use read::{Stamp, Unreadable};
pub(crate) use write::{Rewrite, write_all};

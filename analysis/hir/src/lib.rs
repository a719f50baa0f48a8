//! What a program says: its files and items, what each name refers to, and the sort of each
//! expression. Internal to `nominal`: this API may change in any release.
//!
//! This layer knows no values and runs nothing. Its queries see one [`Item`] and what that item's
//! names are linked to, never a file or an offset, so an edit recomputes little.

pub mod body;
mod db;
mod files;
mod item;
mod linked;
mod lower;
mod name;
pub mod notation;
mod outline;
pub mod sorts;
mod source;
pub mod workspace;

pub use db::{Database, Db};
pub use files::{FileId, FilePosition, FileRange, MAX_FILE_BYTES};
pub use item::{AtomSort, Constructor, Content, Contents, Decl, Item, Link, Notations, Spot};
pub use linked::Linked;
pub use lower::Trial;
pub use name::{Builtin, Key, Namespace};
pub use outline::{DeclKind, Declaration, Import, Label, Mention, MentionId, Outline};
pub use source::{LineColumn, Source, Unit};

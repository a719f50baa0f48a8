//! Links: a file's answers to an item's mentions.

use syntax::TextRange;

use super::Item;
use crate::db::Db;
use crate::name::{Builtin, Key};
use crate::outline::DeclKind;

/// What a mention means in its file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Link {
    Decl(Decl),
    Builtin(Builtin),
    /// Two imports bring the name.
    Ambiguous(Box<[Decl; 2]>),
    Unknown,
    /// Unknown, but an import that failed might have brought it.
    MaybeImported,
    /// Unknown, but its λ file defines it further down, or in another `let`.
    OutOfScope,
}

/// One declared name, anywhere in the workspace.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Decl {
    pub item: Item,
    /// Its place among the item's declarations.
    pub index: u32,
    pub kind: DeclKind,
}

impl Link {
    /// In a λ file: whether the name is a free atom.
    pub fn is_free(&self) -> bool {
        matches!(self, Link::Unknown | Link::OutOfScope)
    }

    /// Whether the name has no meaning, as far as is known.
    pub fn is_unknown(&self) -> bool {
        matches!(self, Link::Unknown | Link::MaybeImported | Link::OutOfScope)
    }

    pub fn decl(&self) -> Option<Decl> {
        match self {
            Link::Decl(decl) => Some(*decl),
            Link::Builtin(_)
            | Link::Ambiguous(_)
            | Link::Unknown
            | Link::MaybeImported
            | Link::OutOfScope => None,
        }
    }
}

impl Decl {
    /// Where the name is written, from the start of its item.
    pub fn range(self, db: &dyn Db) -> TextRange {
        self.item.outline(db).declarations[self.index as usize].range
    }

    pub fn key(self, db: &dyn Db) -> &Key {
        let outline = self.item.outline(db);
        &outline[outline.declarations[self.index as usize].mention].key
    }

    pub fn is_definition(self) -> bool {
        self.kind == DeclKind::Constant || self.kind.is_callable()
    }
}

//! Semantic highlighting: which names are bound, free or tied.

use syntax::{Language, TextRange};

use crate::body::{DeclKind, LocalKind, Namespace, Ref};
use crate::db::{Link, Linked};
use crate::{FileId, Snapshot};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameKind {
    BoundAtom,
    FreeAtom,
    TiedAtom,
    Variable,
    Constant,
    Function,
    Constructor,
    Sort,
    SortParameter,
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Highlight {
    pub range: TextRange,
    pub kind: NameKind,
    pub is_declaration: bool,
}

impl Snapshot {
    /// The names that touch `range`, or all, in source order.
    pub fn highlights(&self, file: FileId, range: Option<TextRange>) -> Vec<Highlight> {
        let mut highlights = Vec::new();
        for (item, start) in self.items_in(file, range) {
            let linked = self.linked(item);
            let Ok(ties) = self.contained(|| self.ties(item)) else {
                continue;
            };
            for occurrence in &linked.body.occurrences {
                let is_tied = occurrence
                    .target
                    .local()
                    .is_some_and(|local| ties.is_tied(local));
                let kind = if is_tied {
                    Some(NameKind::TiedAtom)
                } else {
                    NameKind::of(linked, occurrence.target)
                };
                let highlight = kind.map(|kind| Highlight {
                    range: occurrence.range + start,
                    kind,
                    is_declaration: occurrence.is_declaration,
                });
                highlights
                    .extend(highlight.filter(|it| {
                        range.is_none_or(|range| range.intersect(it.range).is_some())
                    }));
            }
        }
        highlights
    }
}

impl NameKind {
    pub(crate) fn of(linked: Linked<'_>, name: Ref) -> Option<NameKind> {
        Some(match name {
            Ref::Local(local) => match linked.body[local].kind {
                LocalKind::Binder(_) | LocalKind::Lambda | LocalKind::New(_) => NameKind::BoundAtom,
                LocalKind::Parameter(_) | LocalKind::Variable { .. } => NameKind::Variable,
                LocalKind::Recursive => NameKind::Constant,
                LocalKind::SortParameter => NameKind::SortParameter,
                LocalKind::Unknown => NameKind::Unknown,
            },
            Ref::Global(mention) => match linked.link(mention) {
                Link::Decl(decl) => decl.kind.into(),
                Link::Builtin(_) => linked.body[mention].key.namespace.into(),
                _ if linked.body.language == Language::Lam => NameKind::FreeAtom,
                _ => return None,
            },
        })
    }
}

impl From<DeclKind> for NameKind {
    fn from(kind: DeclKind) -> NameKind {
        match kind {
            DeclKind::Atom => NameKind::FreeAtom,
            DeclKind::Constant => NameKind::Constant,
            DeclKind::Function => NameKind::Function,
            DeclKind::Constructor { .. } => NameKind::Constructor,
            DeclKind::AtomSort | DeclKind::Alias | DeclKind::Data { .. } => NameKind::Sort,
        }
    }
}

/// The kind of what is built in.
impl From<Namespace> for NameKind {
    fn from(namespace: Namespace) -> NameKind {
        match namespace {
            Namespace::Value => NameKind::Function,
            Namespace::Constructor => NameKind::Constructor,
            Namespace::Sort => NameKind::Sort,
        }
    }
}

//! The kinds of name that an editor shows in different colours or with different icons.

use hir::body::{LocalKind, Ref};
use hir::{DeclKind, Link, Linked, Namespace};
use syntax::Language;

/// What a name stands for, as far as a reader cares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameKind {
    BoundAtom,
    FreeAtom,
    TiedAtom,
    /// Tied to an atom that `new` or a pattern opened, which its binder closes again.
    ClosingAtom,
    Variable,
    Constant,
    Function,
    Relation,
    /// The label of a rule, or the name of an assertion.
    Label,
    Constructor,
    Sort,
    SortParameter,
    Unknown,
    /// A sign of a notation.
    Sign,
    /// What only its dialect makes a keyword, such as `print`, or an operator of a proof.
    Keyword,
    /// One line of a comment that only its dialect makes one.
    Comment,
}

impl NameKind {
    /// Leaves ties aside. None for a name that means nothing.
    pub(crate) fn of(linked: Linked<'_>, name: Ref) -> Option<NameKind> {
        let link = match name {
            Ref::Local(local) => return Some(NameKind::of_local(linked.body[local].kind)),
            Ref::Global(mention) => linked.link(mention),
        };

        match link {
            Link::Decl(decl) => Some(NameKind::of_decl(decl.kind)),
            Link::Builtin(builtin) => Some(NameKind::of_builtin(builtin.namespace())),
            Link::Ambiguous(_) | Link::Unknown | Link::MaybeImported | Link::OutOfScope => {
                match linked.outline.language {
                    Language::Lam => Some(NameKind::FreeAtom),
                    Language::Nom => None,
                }
            }
        }
    }

    pub(crate) fn of_local(kind: LocalKind) -> NameKind {
        match kind {
            LocalKind::Binder(_) | LocalKind::Lambda | LocalKind::New(_) | LocalKind::NewList => {
                NameKind::BoundAtom
            }
            LocalKind::Parameter
            | LocalKind::FunParameter
            | LocalKind::Variable { .. }
            | LocalKind::RuleVariable
            | LocalKind::Witness => NameKind::Variable,
            LocalKind::Recursive => NameKind::Constant,
            LocalKind::SortParameter { .. } => NameKind::SortParameter,
            LocalKind::Unknown => NameKind::Unknown,
        }
    }

    pub(crate) fn of_decl(kind: DeclKind) -> NameKind {
        match kind {
            DeclKind::Atom => NameKind::FreeAtom,
            DeclKind::Constant => NameKind::Constant,
            DeclKind::Function => NameKind::Function,
            DeclKind::Relation => NameKind::Relation,
            DeclKind::Constructor { .. } => NameKind::Constructor,
            DeclKind::AtomSort | DeclKind::Alias | DeclKind::Data { .. } => NameKind::Sort,
        }
    }

    pub(crate) fn of_builtin(namespace: Namespace) -> NameKind {
        match namespace {
            Namespace::Value => NameKind::Function,
            Namespace::Constructor => NameKind::Constructor,
            Namespace::Sort => NameKind::Sort,
        }
    }
}

//! The names that an item binds for itself, their scopes, and where names are written.

use la_arena::Idx;
use smol_str::SmolStr;
use syntax::TextRange;

use super::{ExprId, SortExprId};
use crate::name::{Key, Namespace};
use crate::outline::MentionId;

/// One of a body's locals.
pub type LocalId = Idx<Local>;

/// One of a body's scopes.
pub type ScopeId = Idx<Scope>;

/// A name that is bound inside an item.
#[derive(Debug, PartialEq, Eq)]
pub struct Local {
    pub name: SmolStr,
    pub kind: LocalKind,
    pub range: TextRange,
    pub scope: ScopeId,
    /// The local of the same name that it hides.
    pub hides: Option<LocalId>,
}

/// What binds a local.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LocalKind {
    SortParameter {
        index: u32,
    },
    Parameter,
    /// Bound by the pattern of a `fun`.
    FunParameter,
    /// Bound by a pattern, to a part of `source`.
    Variable {
        source: ExprId,
        is_let: bool,
    },
    /// The atom of `new x`, or one of the pattern `x. p` or `[x, y]. p`.
    New(Option<SortExprId>),
    /// The atoms of the pattern `(xs). p`.
    NewList,
    /// The binder of an abstraction, with what its name means just outside.
    Binder(Ref),
    /// `?x`, which is bound for the whole item where it is first written.
    Unknown,
    /// A variable of a rule or a notation, bound for all of it. Where the rule uses it as a binder,
    /// the abstraction has it for that, and binds no local of its own.
    RuleVariable,
    /// Bound by `exists`.
    Witness,
    Lambda,
    /// Bound by a `let` of `.lam`.
    Recursive,
}

/// A stretch of an item in which some locals are visible. The scopes form a tree, whose root is
/// the whole item.
#[derive(Debug, PartialEq, Eq)]
pub struct Scope {
    pub parent: Option<ScopeId>,
    pub range: TextRange,
    /// The holes in that range which a notation puts outside the binder.
    pub gaps: Box<[TextRange]>,
}

/// A parameter of a function or a property, or a variable of `exists`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Parameter {
    pub local: LocalId,
    pub sort: SortExprId,
}

/// What a name refers to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Ref {
    Local(LocalId),
    Global(MentionId),
}

/// One place where a name is written, or where a notation stands for a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Occurrence {
    pub range: TextRange,
    pub target: Ref,
    pub is_declaration: bool,
}

impl Occurrence {
    /// False for the callee of a notation, which has an empty range at the start of that.
    pub fn is_written(&self) -> bool {
        !self.range.is_empty()
    }
}

impl Local {
    pub fn namespace(&self) -> Namespace {
        if self.is_sort_parameter() {
            Namespace::Sort
        } else {
            Namespace::Value
        }
    }

    pub fn key(&self) -> Key {
        Key::new(self.namespace(), self.name.clone())
    }

    pub fn is_called(&self, key: &Key) -> bool {
        self.name == key.name && self.namespace() == key.namespace
    }

    pub fn is_sort_parameter(&self) -> bool {
        matches!(self.kind, LocalKind::SortParameter { .. })
    }

    /// Whether this stands for a value that only a run can tell.
    pub fn is_variable(&self) -> bool {
        matches!(
            self.kind,
            LocalKind::Parameter
                | LocalKind::FunParameter
                | LocalKind::Variable { .. }
                | LocalKind::NewList
                | LocalKind::Unknown
                | LocalKind::RuleVariable
                | LocalKind::Witness
        )
    }

    /// Whether this stands for what a `new` picks, or a pattern opens an abstraction at.
    pub fn is_new(&self) -> bool {
        matches!(self.kind, LocalKind::New(_) | LocalKind::NewList)
    }

    /// For the binder of an abstraction, what its name means just outside.
    pub fn outer(&self) -> Option<Ref> {
        let LocalKind::Binder(outer) = self.kind else {
            return None;
        };
        Some(outer)
    }
}

impl Ref {
    pub fn local(self) -> Option<LocalId> {
        match self {
            Ref::Local(local) => Some(local),
            Ref::Global(_) => None,
        }
    }
}

//! Patterns.

use la_arena::Idx;
use smallvec::smallvec;

use super::{Children, Literal, LocalId, Spanned};
use crate::outline::MentionId;

/// One of a body's patterns.
pub type PatternId = Idx<Spanned<Pattern>>;

/// A pattern. `[p, q]` has become `p :: q :: []`.
#[derive(Debug, PartialEq, Eq)]
pub enum Pattern {
    /// `_`, or a gap that a syntax error left.
    Wildcard,
    Bind(LocalId),
    Literal(Literal),
    Construct {
        constructor: MentionId,
        fields: Box<[PatternId]>,
    },
    Tuple {
        parts: Box<[PatternId]>,
    },
    Nil,
    Cons {
        head: PatternId,
        tail: PatternId,
    },
    /// `binder. body`, which opens an abstraction at a new atom.
    Abstraction {
        binder: LocalId,
        body: PatternId,
    },
    /// `binders. body`, where `binders` is a `NewList` or `NewAtoms`.
    ListAbstraction {
        binders: PatternId,
        body: PatternId,
    },
    /// `(xs)` before a dot, which fits any number of binders.
    NewList(LocalId),
    /// `[x, y]` before a dot, which fits that many.
    NewAtoms(Box<[LocalId]>),
    /// `alternative | alternative`. A name that several of them bind is one local.
    Or {
        alternatives: Box<[PatternId]>,
    },
    /// `inner as whole`
    As {
        inner: PatternId,
        whole: LocalId,
    },
}

impl Pattern {
    pub fn matches_anything(&self) -> bool {
        matches!(
            self,
            Pattern::Wildcard | Pattern::Bind(_) | Pattern::NewList(_)
        )
    }

    /// The locals that this pattern itself binds, as against its children.
    pub fn locals(&self) -> &[LocalId] {
        match self {
            Pattern::Bind(local)
            | Pattern::Abstraction { binder: local, .. }
            | Pattern::NewList(local)
            | Pattern::As { whole: local, .. } => std::slice::from_ref(local),
            Pattern::NewAtoms(atoms) => atoms,
            Pattern::Wildcard
            | Pattern::Literal(_)
            | Pattern::Construct { .. }
            | Pattern::Tuple { .. }
            | Pattern::Nil
            | Pattern::Cons { .. }
            | Pattern::ListAbstraction { .. }
            | Pattern::Or { .. } => &[],
        }
    }

    /// Whether its children match the value that it does, and not parts of it.
    pub fn is_transparent(&self) -> bool {
        matches!(self, Pattern::Or { .. } | Pattern::As { .. })
    }

    /// The patterns directly inside this one, in source order.
    pub fn children(&self) -> Children<PatternId> {
        match *self {
            Pattern::Wildcard
            | Pattern::Bind(_)
            | Pattern::Literal(_)
            | Pattern::Nil
            | Pattern::NewList(_)
            | Pattern::NewAtoms(_) => {
                smallvec![]
            }
            Pattern::Construct { ref fields, .. } => fields[..].into(),
            Pattern::Tuple { ref parts } => parts[..].into(),
            Pattern::Cons { head, tail } => smallvec![head, tail],
            Pattern::Abstraction { body, .. } => smallvec![body],
            Pattern::ListAbstraction { binders, body } => smallvec![binders, body],
            Pattern::Or { ref alternatives } => alternatives[..].into(),
            Pattern::As { inner, .. } => smallvec![inner],
        }
    }
}

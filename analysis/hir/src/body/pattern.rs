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
}

impl Pattern {
    pub fn matches_anything(&self) -> bool {
        matches!(self, Pattern::Wildcard | Pattern::Bind(_))
    }

    /// The patterns directly inside this one, in source order.
    pub fn children(&self) -> Children<PatternId> {
        match *self {
            Pattern::Wildcard | Pattern::Bind(_) | Pattern::Literal(_) | Pattern::Nil => {
                smallvec![]
            }
            Pattern::Construct { ref fields, .. } => fields[..].into(),
            Pattern::Tuple { ref parts } => parts[..].into(),
            Pattern::Cons { head, tail } => smallvec![head, tail],
            Pattern::Abstraction { body, .. } => smallvec![body],
        }
    }
}

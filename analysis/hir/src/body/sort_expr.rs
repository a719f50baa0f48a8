//! Sorts as they are written.

use la_arena::Idx;

use super::{Ref, Spanned};

/// One of the sorts that a body writes.
pub type SortExprId = Idx<Spanned<SortExpr>>;

/// A written sort, whose names are not yet looked into.
#[derive(Debug, PartialEq, Eq)]
pub enum SortExpr {
    /// Stands where a syntax error left a gap.
    Missing,
    Named {
        name: Ref,
        arguments: Box<[SortExprId]>,
    },
    Abstraction {
        binder: SortExprId,
        body: SortExprId,
    },
    Function {
        parameters: Box<[SortExprId]>,
        result: SortExprId,
    },
    Tuple {
        parts: Box<[SortExprId]>,
    },
}

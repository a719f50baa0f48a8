//! Sorts as they are written.

use la_arena::Idx;

use super::{Ref, Spanned};
use crate::sorts::Sort;

/// One of the sorts that a body writes.
pub type SortExprId = Idx<Spanned<SortExpr>>;

/// A written sort, whose names are not yet looked into.
#[derive(Debug, PartialEq, Eq)]
pub enum SortExpr {
    /// Stands where a syntax error left a gap.
    Missing,
    /// The sort that the head of a notation states, where that is used.
    Given(Sort),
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

//! A list of expressions in 16 bytes. Expressions are most of a workspace's memory, and these lists set their size.

use std::ops::Deref;

use super::{ExprId, Ids};

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Operands {
    /// A length, and room for that many or more.
    Few(u8, [ExprId; FEW]),
    Many(Box<Ids<ExprId>>),
}

const FEW: usize = 3;

impl FromIterator<ExprId> for Operands {
    fn from_iter<I: IntoIterator<Item = ExprId>>(exprs: I) -> Operands {
        let exprs = Ids::from_iter(exprs);
        if exprs.len() > FEW {
            return Operands::Many(Box::new(exprs));
        }
        Operands::Few(
            exprs.len() as u8,
            std::array::from_fn(|index| exprs.get(index).copied().unwrap_or(ExprId(0))),
        )
    }
}

impl Deref for Operands {
    type Target = [ExprId];

    fn deref(&self) -> &[ExprId] {
        match self {
            Operands::Few(length, exprs) => &exprs[..usize::from(*length)],
            Operands::Many(exprs) => exprs,
        }
    }
}

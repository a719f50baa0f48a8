//! What values and expressions have in common for printing: the forms that a notation can stand
//! for.

use std::ops::Index;

use hir::body::Literal;
use hir::sorts::Sort;
use hir::{Constructor, Decl};
use smol_str::SmolStr;
use syntax::Level;

use super::piece::Piece;

/// An index of some [`Terms`].
pub(super) type TermId = usize;

/// A tree of terms. It is flat, so that dropping a deep one does not recurse.
#[derive(Default)]
pub(super) struct Terms(Vec<Term>);

/// One node of such a tree.
pub(super) struct Term {
    pub(super) kind: Kind,
    pub(super) sort: Option<Sort>,
}

/// The form of a term.
pub(super) enum Kind {
    Name(Piece, Known),
    Literal(Literal, Piece),
    Construct {
        constructor: Option<Constructor>,
        name: SmolStr,
        fields: Vec<TermId>,
    },
    Call {
        callee: Option<Decl>,
        name: SmolStr,
        arguments: Vec<TermId>,
    },
    Tuple(Vec<TermId>),
    Nil,
    Cons(TermId, TermId),
    Abstraction(TermId, TermId),
    /// The first is a list of names.
    ListAbstraction(TermId, TermId),
    /// The first is any list of atoms.
    AbstractAll(TermId, TermId),
    /// The operand, and each atom with its replacement.
    Substitute(TermId, Vec<(TermId, TermId)>),
    /// What no notation can stand for.
    Other(Level, Vec<Bit>),
}

/// What the reader of a quotation would know of the sort of a name.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Known {
    Sort,
    /// Its binder gives it a sort, in the quotation or outside.
    Binder,
    /// Only the rest of its item can give it one.
    Nothing,
}

/// A part of a form that no notation can stand for.
pub(super) enum Bit {
    Piece(Piece),
    /// It is bracketed if it is looser than this.
    Term(TermId, Level),
    Space,
    /// A space where a part starts that may get a line of its own.
    Part,
}

pub(super) fn sign(text: &str) -> Bit {
    Bit::Piece(Piece::sign(text))
}

impl Terms {
    pub(super) fn add(&mut self, kind: Kind, sort: Option<&Sort>) -> TermId {
        let sort = sort.filter(|it| !it.is_open()).cloned();
        self.0.push(Term { kind, sort });
        self.0.len() - 1
    }

    /// Text that is printed as it is.
    pub(super) fn add_verbatim(
        &mut self,
        piece: Piece,
        level: Level,
        sort: Option<&Sort>,
    ) -> TermId {
        self.add(Kind::Other(level, vec![Bit::Piece(piece)]), sort)
    }

    /// The list of `elements` that ends in `rest`, or else after them.
    pub(super) fn add_list(
        &mut self,
        elements: &[TermId],
        rest: Option<TermId>,
        sort: Option<&Sort>,
    ) -> TermId {
        let end = rest.unwrap_or_else(|| self.add(Kind::Nil, sort));
        let cons = |rest, &first| self.add(Kind::Cons(first, rest), sort);
        elements.iter().rfold(end, cons)
    }

    /// The elements that `list` starts with, and what follows unless it ends there.
    pub(super) fn elements(&self, mut list: TermId) -> (Vec<TermId>, Option<TermId>) {
        let mut elements = Vec::new();
        while let Kind::Cons(first, rest) = self[list].kind {
            elements.push(first);
            list = rest;
        }
        (
            elements,
            Some(list).filter(|&it| !matches!(self[it].kind, Kind::Nil)),
        )
    }

    pub(super) fn sorts(&self) -> impl Iterator<Item = Option<&Sort>> {
        self.0.iter().map(|it| it.sort.as_ref())
    }
}

impl Index<TermId> for Terms {
    type Output = Term;

    fn index(&self, id: TermId) -> &Term {
        &self.0[id]
    }
}

//! A notation as it is written, and the traces that quotations leave in a body.

use smol_str::SmolStr;
use syntax::notation::PieceKind;
use syntax::{Grouping, SyntaxError, TextRange, TextSize};

use super::{Body, ExprId, LocalId};
use crate::item::Item;
use crate::sorts::Sort;

/// `notation head = template side level`. The variables of the head are bound as a rule's are.
#[derive(Debug, PartialEq, Eq)]
pub struct WrittenNotation {
    pub head: ExprId,
    pub template: TextRange,
    pub pieces: Vec<WrittenPiece>,
    pub level: u32,
    pub side: Grouping,
}

/// A hole or a sign of a template.
#[derive(Debug, PartialEq, Eq)]
pub struct WrittenPiece {
    pub kind: PieceKind,
    pub text: SmolStr,
    pub range: TextRange,
    pub follows_space: bool,
    pub variable: Option<LocalId>,
}

/// What the expressions and patterns of a body do not tell of the quotations that they come from.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Quoted {
    /// Each comes before those in its splices.
    pub quotations: Vec<Quotation>,
    /// In source order.
    pub signs: Vec<Sign>,
    /// Each use of a notation, by its first sign or else its whole text.
    pub uses: Vec<Sign>,
    /// The expressions that have no text of their own, such as the abstraction in `λx:A. M`. In
    /// order.
    pub(crate) implied: Vec<ExprId>,
    /// All that is to be reported. A mistake in a declaration may excuse a quotation.
    pub errors: Vec<SyntaxError>,
}

/// One quotation.
#[derive(Debug, PartialEq, Eq)]
pub struct Quotation {
    /// With its backticks.
    pub range: TextRange,
    /// What is inside each `$(..)`.
    pub splices: Vec<TextRange>,
    /// The sort that it was read at, if one was needed.
    pub sort: Option<Sort>,
    /// Whether all of it is injected into the sort that its place expects.
    pub depends_on_sort: bool,
}

/// A sign in a quotation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sign {
    pub range: TextRange,
    pub notation: Item,
}

impl Body {
    pub fn quotations(&self) -> &[Quotation] {
        self.quoted.as_ref().map_or(&[], |it| &it.quotations)
    }

    pub fn signs(&self) -> &[Sign] {
        self.quoted.as_ref().map_or(&[], |it| &it.signs)
    }

    pub fn notation_uses(&self) -> &[Sign] {
        self.quoted.as_ref().map_or(&[], |it| &it.uses)
    }

    /// The sign under the cursor.
    pub fn sign_at(&self, offset: TextSize) -> Option<Sign> {
        let started = self
            .signs()
            .partition_point(|it| it.range.start() <= offset);
        let last = self.signs()[..started].last()?;
        last.range.contains_inclusive(offset).then_some(*last)
    }

    /// The quotation whose notation `range` is written in. A `$(..)` is ordinary text again.
    pub fn quotation_around(&self, range: TextRange) -> Option<&Quotation> {
        let is_around =
            |it: &&Quotation| it.range.start() < range.start() && range.end() <= it.range.end();
        let innermost = self
            .quotations()
            .iter()
            .filter(is_around)
            .min_by_key(|it| it.range.len())?;
        let is_spliced = innermost.splices.iter().any(|it| it.contains_range(range));
        (!is_spliced).then_some(innermost)
    }

    /// Whether `expr` comes from the head of a notation, and has no text of its own.
    pub fn is_implied(&self, expr: ExprId) -> bool {
        let quoted = self.quoted.as_ref();
        quoted.is_some_and(|it| it.implied.binary_search(&expr).is_ok())
    }
}

//! What the lowering of an item with quotations knows of sorts, and what it leaves open.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use syntax::notation::Unknowns;
use syntax::{TextRange, TextSize};

use crate::body::LocalId;
use crate::db::Db;
use crate::item::Item;
use crate::notation::{Grammar, Route};
use crate::sorts::{LoosePlace, Sort};

/// What one walk through an item reads its quotations by.
#[derive(Clone, Copy)]
pub(super) struct Quoting<'a> {
    pub(super) db: &'a dyn Db,
    pub(super) grammar: &'a Grammar,
    pub(super) unknowns: Unknowns,
    pub(super) parameters: &'a [Sort],
    /// Whether the sort of a declaration may be asked for, without going round in a circle.
    pub(super) may_ask: &'a dyn Fn(Item) -> bool,
    pub(super) learned: &'a Learned,
}

/// What earlier walks, and the inferences between them, have found.
#[derive(Default)]
pub(super) struct Learned {
    /// The sorts that are expected of quotations, by where those start.
    pub(super) expected: FxHashMap<TextSize, Sort>,
    /// The ways in which each loose phrase can be injected, by its range. There should be one.
    pub(super) routes: FxHashMap<TextRange, Vec<Arc<Route>>>,
}

/// What one walk finds out beside the body.
#[derive(Default)]
pub(super) struct Findings {
    pub(super) loose: Vec<Loose>,
    /// The sorts of the locals whose sorts need no inference.
    pub(super) sorts: FxHashMap<LocalId, Sort>,
    pub(super) has_ambiguity: bool,
}

/// A phrase that may need an injection, or a quotation that may need its expected sort. Only
/// inference can tell.
pub(super) struct Loose {
    pub(super) place: LoosePlace,
    pub(super) range: TextRange,
    /// If it is a whole quotation, where that starts.
    pub(super) quotation: Option<TextSize>,
}

//! Runs the searches for a property: the usual one, and any longer ones that are asked for.

use std::sync::Arc;

use engine::search::{Report, Search, Tally};
use hir::{Db, Item};

use super::prepare::{Prepared, prepared};
use super::wording::{Searched, searched};
use crate::Semantics;
use crate::api::lock;
use crate::settings::budget;

/// The usual search for a counterexample.
#[salsa::tracked(no_eq)]
fn search(db: &dyn Db, item: Item) -> Option<Arc<Report>> {
    let prepared = prepared(db, item).as_ref()?;
    let mut machine = prepared.machine(db);
    let budget = budget(db, u64::MAX);

    let mut paused = lock(&prepared.paused);
    let search = paused.get_or_insert_with(|| Search::new(prepared.plan.clone(), 0));
    search.advance_as_usual(&mut machine, &budget);
    let report = search.report(&mut machine, &budget);
    *paused = None;
    Some(Arc::new(report))
}

/// What the longest search of a property has found. There is none for an item that is no property,
/// or may not run.
pub(crate) fn report(db: &dyn Db, item: Item) -> Option<Arc<Report>> {
    let usual = search(db, item).clone()?;
    let further = lock(&prepared(db, item).as_ref()?.further).clone();
    Some(further.filter(|it| says_more(it, &usual)).unwrap_or(usual))
}

fn says_more(new: &Report, known: &Report) -> bool {
    !known.is_failure() && (new.is_failure() || new.tally.cases > known.tally.cases)
}

/// One of the searches that go on side by side for a property. It outlasts the [`Semantics`] that
/// made it, and can go on with a later one.
pub struct Searcher {
    prepared: Arc<Prepared>,
    search: Search,
}

/// At least one, and as many as `count` if more can help. With `seed` 0, the first goes the way of
/// the usual search.
pub(crate) fn searchers(db: &dyn Db, item: Item, seed: u64, count: usize) -> Option<Vec<Searcher>> {
    let prepared = prepared(db, item).as_ref()?;
    let searches = Search::side_by_side(&prepared.plan, seed, count).into_iter();
    let searcher = |search: Search| Searcher {
        prepared: prepared.clone(),
        search,
    };
    Some(searches.map(searcher).collect())
}

impl Searcher {
    pub fn item(&self) -> Item {
        self.prepared.item
    }

    /// Whether its property is still there, and means what it did.
    pub fn is_current(&self, sema: &Semantics) -> bool {
        if !sema.workspace().contains(self.item()) {
            return false;
        }
        sema.settle_values(self.item());
        let now = prepared(sema.db(), self.item()).as_ref();
        now.is_some_and(|now| Arc::ptr_eq(now, &self.prepared))
    }

    pub fn steps(&self) -> u64 {
        self.search.steps()
    }

    /// Whether it should go on however short the time is.
    pub fn is_unfinished(&self) -> bool {
        self.search.is_unfinished()
    }

    pub fn tally(&self) -> &Tally {
        self.search.tally()
    }

    /// Whether it has found a counterexample or an error, or has no case left.
    pub fn is_over(&self) -> bool {
        self.search.is_over()
    }

    /// Goes on until it is over, or has taken `steps` in all. It must be current.
    pub fn advance(&mut self, sema: &Semantics, steps: u64) {
        let mut machine = self.prepared.machine(sema.db());
        self.search
            .advance(steps, &mut machine, &budget(sema.db(), u64::MAX));
    }

    /// Takes in what `other` has found.
    pub fn absorb(&mut self, other: Searcher) {
        self.search.absorb(&other.search);
    }

    /// What it has found. That becomes the property's result, if it is more than was known.
    pub fn conclude(&mut self, sema: &Semantics) -> Searched {
        let mut machine = self.prepared.machine(sema.db());
        let report = self
            .search
            .report(&mut machine, &budget(sema.db(), u64::MAX));
        let searched = searched(sema, self.item(), &report);
        let mut further = lock(&self.prepared.further);
        if further
            .as_ref()
            .is_none_or(|known| says_more(&report, known))
        {
            *further = Some(Arc::new(report));
        }
        searched
    }
}

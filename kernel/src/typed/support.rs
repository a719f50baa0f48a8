//! Support and freshness.

use rustc_hash::FxHashSet;

use super::levels::Levels;
use super::summary::Summary;
use super::{Nominal, Visitor};
use crate::stack::deep;
use crate::{Atom, AtomSort};

pub(super) fn support(value: &impl Nominal) -> Vec<Atom> {
    Support::of(value).in_order
}

pub(super) fn is_fresh(value: &impl Nominal, atom: Atom) -> bool {
    let mut search = Search {
        atom,
        is_found: false,
    };
    value.__visit(&mut search);
    !search.is_found
}

pub(super) fn fresh_atom(value: &impl Nominal, sort: AtomSort) -> Atom {
    let taken = Support::of(value).seen;
    let mut supply = (0..).map(|number| Atom::supply(number, sort));
    let first = supply.find(|atom| !taken.contains(atom));
    first.expect("a support is finite")
}

/// The free atoms that a walk has met.
#[derive(Default)]
struct Support {
    in_order: Vec<Atom>,
    seen: FxHashSet<Atom>,
    levels: Levels,
}

impl Support {
    fn of(value: &impl Nominal) -> Support {
        let mut support = Support::default();
        value.__visit(&mut support);
        support
    }
}

impl Visitor for Support {
    fn atom(&mut self, atom: Atom) {
        if self.levels.of(atom).is_none() && self.seen.insert(atom) {
            self.in_order.push(atom);
        }
    }

    fn abstraction(&mut self, binders: &[Atom], body: &impl Nominal, summary: &Summary) {
        if summary.free.is_empty() {
            return;
        }
        self.levels.enter(binders);
        deep(|| body.__visit(self));
        self.levels.leave(binders.len());
    }
}

/// A search for a free occurrence of one atom.
struct Search {
    atom: Atom,
    is_found: bool,
}

impl Visitor for Search {
    #[inline]
    fn atom(&mut self, atom: Atom) {
        self.is_found |= atom == self.atom;
    }

    fn abstraction(&mut self, binders: &[Atom], body: &impl Nominal, summary: &Summary) {
        if !self.is_found && summary.free.may_contain_despite(binders, self.atom) {
            deep(|| body.__visit(self));
        }
    }
}

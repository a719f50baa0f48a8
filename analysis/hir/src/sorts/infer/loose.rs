//! Inference in a body whose quotations may still need injections.
//!
//! A *loose* phrase need not have the sort that its place expects: it is enough if that can be
//! injected. Once all else is known, each variable gets the narrowest sort that its places ask for,
//! and each open place the widest that is put there.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::substitution::Substitution;
use super::{Inference, Inferrer};
use crate::body::{ExprId, PatternId};
use crate::item::Item;
use crate::linked::Linked;
use crate::notation::{Routes, may_be_same, variable_constructors};
use crate::sorts::sort::Sort;

/// A loose phrase.
pub(crate) struct LoosePlace {
    pub(crate) kind: LooseKind,
    /// Its sort, if its notation says what that is.
    pub(crate) own: Option<Sort>,
}

/// Where a loose phrase is.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum LooseKind {
    Expr(ExprId),
    Pattern(PatternId),
    /// After the `:=` of a substitution, where no sort is expected.
    Replacement {
        atom: ExprId,
        replacement: ExprId,
    },
}

/// What inference finds for a loose phrase.
#[derive(Clone)]
pub(crate) struct LooseSorts {
    pub(crate) own: Sort,
    pub(crate) expected: Sort,
}

/// What a loose inference has beyond the usual one.
pub(super) struct Loosening<'a> {
    /// The index of each place, and its own sort if that is known.
    places: FxHashMap<LooseKind, (usize, Option<&'a Sort>)>,
    sorts: Vec<LooseSorts>,
    pub(super) may_ask: &'a dyn Fn(Item) -> bool,
    routes_into: &'a dyn Fn(&Sort) -> Arc<Routes>,
}

/// A longer chain of variables that give each other their sorts gets no injections at its end.
const MOST_ROUNDS: usize = 16;

/// The sorts in a body, and those of each of its loose `places`.
pub(crate) fn infer_loosely(
    linked: Linked<'_>,
    places: &[&LoosePlace],
    may_ask: &dyn Fn(Item) -> bool,
    routes_into: &dyn Fn(&Sort) -> Arc<Routes>,
) -> (Inference, Vec<LooseSorts>) {
    let unknown = LooseSorts {
        own: Sort::error(),
        expected: Sort::error(),
    };
    let numbered = places.iter().enumerate();
    let late_atoms = FxHashSet::default();
    let mut inferrer = Inferrer::new(linked, &|_| false, &|_| Vec::new(), &late_atoms);
    inferrer.loosening = Some(Loosening {
        places: numbered
            .map(|(index, it)| (it.kind, (index, it.own.as_ref())))
            .collect(),
        sorts: vec![unknown; places.len()],
        may_ask,
        routes_into,
    });
    inferrer.infer_item();

    let mut sorts = inferrer
        .loosening
        .take()
        .map(|it| it.sorts)
        .unwrap_or_default();
    for (sorts, place) in sorts.iter_mut().zip(places) {
        if let LooseKind::Replacement { replacement, .. } = place.kind {
            sorts.own = inferrer.result.of_expr(replacement).clone();
        }
    }
    let all = sorts
        .iter_mut()
        .flat_map(|it| [&mut it.own, &mut it.expected]);
    inferrer.solver.resolve_all(all);
    (inferrer.result, sorts)
}

impl Inferrer<'_> {
    /// The sort to check a phrase against, where `expected` is wanted, if the phrase is loose.
    pub(super) fn loosened(&mut self, place: LooseKind, expected: &Sort) -> Option<Sort> {
        let loosening = self.loosening.as_mut()?;
        let &(index, own) = loosening.places.get(&place)?;
        let own = own.cloned().unwrap_or_else(|| self.solver.any());
        loosening.sorts[index] = LooseSorts {
            own: own.clone(),
            expected: expected.clone(),
        };
        Some(own)
    }

    pub(super) fn settle_loose(&mut self) {
        let Some(loosening) = &self.loosening else {
            return;
        };
        let routes_into = loosening.routes_into;
        let mut open = loosening.sorts.clone();

        for _ in 0..MOST_ROUNDS {
            open.retain_mut(|it| !self.settle_if_known(it));
            let solved = self.solver.solved();
            self.choose_own_sorts(&open, routes_into);
            if self.solver.solved() == solved {
                self.choose_expected_sorts(&open, routes_into);
            }
            if self.solver.solved() == solved {
                break;
            }
        }
        for sorts in open {
            self.solver.unify(&sorts.own, &sorts.expected);
        }
    }

    /// Brings `sorts` up to date, and says whether nothing is left to choose.
    fn settle_if_known(&mut self, sorts: &mut LooseSorts) -> bool {
        sorts.own = self.solver.so_far(&sorts.own);
        sorts.expected = self.solver.so_far(&sorts.expected);
        if sorts.own.has_error() || sorts.expected.has_error() {
            return true;
        }
        if sorts.own.is_variable() || sorts.expected.is_variable() {
            return false;
        }
        if may_be_same(&sorts.own, &sorts.expected) {
            self.solver.unify(&sorts.own, &sorts.expected);
        }
        true
    }

    /// Gives each variable the narrowest sort that its places expect.
    fn choose_own_sorts(
        &mut self,
        open: &[LooseSorts],
        routes_into: &dyn Fn(&Sort) -> Arc<Routes>,
    ) {
        let mut substituted = FxHashSet::default();
        let mut replacements = FxHashSet::default();
        for Substitution { pair, .. } in &self.substitutions {
            substituted.insert(self.solver.shallow(&self.result.exprs[pair.atom]));
            replacements.insert(self.solver.shallow(&self.result.exprs[pair.replacement]));
        }

        for (own, wanted) in grouped(open.iter().map(|it| (&it.own, &it.expected))) {
            let mut candidates: Vec<Sort> = wanted.iter().map(|&it| it.clone()).collect();
            if self.solver.is_atom(own) || substituted.contains(own) {
                candidates.extend(routes_into(wanted[0]).sources().cloned());
                candidates.retain(|it| it.atom_sort_of_one_or_list().is_some());
                candidates.sort_by_key(|it| *it != Sort::atom());
            } else if replacements.contains(own) {
                // Only what has variables can take the place of one.
                candidates.extend(routes_into(wanted[0]).sources().cloned());
                candidates.sort_by_key(|it| variable_constructors(self.linked.db, it).is_empty());
            }
            let fits_all = |own: &&Sort| wanted.iter().all(|it| reaches(own, it, routes_into));
            self.solver
                .unify(own, candidates.iter().find(fits_all).unwrap_or(wanted[0]));
        }
    }

    /// Gives each open place the widest sort that is put there.
    fn choose_expected_sorts(
        &mut self,
        open: &[LooseSorts],
        routes_into: &dyn Fn(&Sort) -> Arc<Routes>,
    ) {
        for (expected, given) in grouped(open.iter().map(|it| (&it.expected, &it.own))) {
            let takes_all = |wide: &&&Sort| given.iter().all(|it| reaches(it, wide, routes_into));
            self.solver
                .unify(expected, given.iter().find(takes_all).unwrap_or(&given[0]));
        }
    }
}

fn reaches(from: &Sort, into: &Sort, routes_into: &dyn Fn(&Sort) -> Arc<Routes>) -> bool {
    may_be_same(from, into) || routes_into(into).from(from).next().is_some()
}

/// Each variable that is first in some of `pairs`, with the known sorts that are second, in order.
fn grouped<'a>(
    pairs: impl Iterator<Item = (&'a Sort, &'a Sort)>,
) -> Vec<(&'a Sort, Vec<&'a Sort>)> {
    let mut groups: Vec<(&Sort, Vec<&Sort>)> = Vec::new();
    let mut indices = FxHashMap::default();
    for (variable, known) in pairs.filter(|(one, other)| one.is_variable() && !other.is_variable())
    {
        let index = *indices.entry(variable).or_insert(groups.len());
        if index == groups.len() {
            groups.push((variable, Vec::new()));
        }
        if !groups[index].1.contains(&known) {
            groups[index].1.push(known);
        }
    }
    groups
}

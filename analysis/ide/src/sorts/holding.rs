//! Where the values of a sort can hold atoms.

use std::collections::VecDeque;

use kernel::{AtomSort, Constructor};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::{Head, Sort, Variant, variants};
use crate::contents::{Content, Spot};
use crate::db::{Db, Item};

/// Whether a value of `sort` may have an atom of `atoms` in its support.
pub(crate) fn can_hold(db: &dyn Db, sort: &Sort, atoms: AtomSort) -> bool {
    spot_of_atoms(db, sort, atoms).is_some()
}

/// Where a free atom of `atoms` can stand in a value of `sort`. A sort that is left open can hold it anywhere.
pub(crate) fn spot_of_atoms(db: &dyn Db, sort: &Sort, atoms: AtomSort) -> Option<Spot> {
    spot_of(db, sort, Content::Atoms(atoms))
}

/// Whether a mistake in a declaration leaves it unknown what `sort` holds, or else `sort` is left open.
pub(crate) fn has_unknown_contents(db: &dyn Db, sort: &Sort) -> bool {
    spot_of(db, sort, Content::Unknown).is_some()
}

fn spot_of(db: &dyn Db, sort: &Sort, content: Content) -> Option<Spot> {
    let mut found: Option<Spot> = None;
    let mut unvisited: SmallVec<[(&Sort, Spot); 4]> = smallvec![(sort, Spot::Whole)];
    let mut seen = FxHashSet::default();
    while let Some((sort, spot)) = unvisited.pop() {
        let own = match sort.head() {
            Head::Atom(_) => {
                (sort.as_atom_sort().map(Content::Atoms) == Some(content)).then_some(spot)
            }
            Head::Data(item, _) => item.contents(db).get(content),
            Head::Parameter(..) | Head::Variable(_) => Some(Spot::Anywhere),
            _ => None,
        };
        if let Some(own) = own {
            found = Some(found.map_or(own, |other| other.or(own)));
        }
        for (index, argument) in (0..).zip(sort.arguments()) {
            let spot = match sort.head() {
                Head::Data(item, _) => item.contents(db).get(Content::Parameter(index)),
                Head::Option => Some(Spot::in_some()),
                // What is bound is in no support.
                Head::Abstraction if index == 0 => None,
                _ => Some(Spot::Anywhere),
            };
            unvisited.extend(
                spot.map(|spot| (argument, spot))
                    .filter(|&part| seen.insert(part)),
            );
        }
    }
    found
}

/// Whether a value of `sort` may hold `variable(a)`, a constructor of `owner`, with `a` a free atom of `atoms`.
pub(crate) fn can_hold_variable(
    db: &dyn Db,
    sort: &Sort,
    owner: &Sort,
    variable: Constructor,
    atoms: AtomSort,
) -> bool {
    let is_open = |sort: &Sort| {
        matches!(
            sort.head(),
            Head::Parameter(..) | Head::Variable(_) | Head::Error
        )
    };
    let is_variable = |variant: &Variant| {
        variant.constructor == variable
            && variant
                .fields
                .iter()
                .any(|it| is_open(it) || it.as_atom_sort() == Some(atoms))
    };
    spot_of_atoms(db, sort, atoms) == Some(Spot::Only(variable))
        || sorts_around_variable(db, sort, variable, atoms).any(|part| {
            is_open(&part)
                || (part.head() == owner.head() && variants(db, &part).iter().any(is_variable))
        })
}

/// `sort` and the sorts inside it, nearest first, but for those that plainly cannot hold `variable(a)`.
///
/// A sort that holds itself at ever larger arguments has no end of them. The error sort stands for the rest.
pub(crate) fn sorts_around_variable<'db>(
    db: &'db dyn Db,
    sort: &Sort,
    variable: Constructor,
    atoms: AtomSort,
) -> impl Iterator<Item = Sort> + use<'db> {
    const MOST_INSTANCES: usize = 512;
    let mut unvisited = VecDeque::from([sort.clone()]);
    let mut seen = FxHashSet::from_iter([sort.clone()]);
    let mut instances: FxHashMap<Item, usize> = FxHashMap::default();
    let may_hold = move |part: &Sort| {
        spot_of_atoms(db, part, atoms)
            .is_some_and(|spot| spot == Spot::Anywhere || spot == Spot::Only(variable))
    };
    std::iter::from_fn(move || {
        let sort = unvisited.pop_front()?;
        let parts = match sort.head() {
            Head::Data(item, _) => {
                if *instances
                    .entry(*item)
                    .and_modify(|count| *count += 1)
                    .or_insert(1)
                    > MOST_INSTANCES
                {
                    return Some(Sort::error());
                }
                variants(db, &sort)
                    .into_iter()
                    .flat_map(|variant| variant.fields)
                    .collect()
            }
            _ => sort.arguments().to_vec(),
        };
        unvisited.extend(
            parts
                .into_iter()
                .filter(|part| may_hold(part) && seen.insert(part.clone())),
        );
        Some(sort)
    })
}

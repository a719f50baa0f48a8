//! Where the values of a sort can hold atoms.

use kernel::AtomSort;
use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::{Head, Sort};
use crate::contents::{Content, Spot};
use crate::db::Db;

/// Whether a value of `sort` may have an atom of `atoms` in its support.
pub(crate) fn can_hold(db: &dyn Db, sort: &Sort, atoms: AtomSort) -> bool {
    spot_of_atoms(db, sort, atoms).is_some()
}

/// Where a free atom of `atoms` can stand in a value of `sort`. A sort that is left open can hold it anywhere.
pub(crate) fn spot_of_atoms(db: &dyn Db, sort: &Sort, atoms: AtomSort) -> Option<Spot> {
    let mut found: Option<Spot> = None;
    let mut unvisited: SmallVec<[(&Sort, Spot); 4]> = smallvec![(sort, Spot::Whole)];
    let mut seen = FxHashSet::default();
    while let Some((sort, spot)) = unvisited.pop() {
        let own = match sort.head() {
            Head::Atom(_) => (sort.as_atom_sort() == Some(atoms)).then_some(spot),
            Head::Data(item, _) => item.contents(db).get(Content::Atoms(atoms)),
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
            unvisited.extend(spot.map(|spot| (argument, spot)).filter(|&part| seen.insert(part)));
        }
    }
    found
}

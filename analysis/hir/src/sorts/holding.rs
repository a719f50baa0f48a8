//! Where the values of a sort can hold atoms.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::signature;
use super::signatures::{Variant, variants};
use super::sort::{Head, Sort};
use crate::db::Db;
use crate::item::{AtomSort, Constructor, Content, Item, Spot};

/// Whether a value of `sort` may have an atom of `atoms` in its support.
pub fn can_hold(db: &dyn Db, sort: &Sort, atoms: AtomSort) -> bool {
    spot_of_atoms(db, sort, atoms).is_some()
}

/// Where a free atom of `atoms` can stand in a value of `sort`. A sort that is left open can hold
/// it anywhere.
pub fn spot_of_atoms(db: &dyn Db, sort: &Sort, atoms: AtomSort) -> Option<Spot> {
    spot_of(db, sort, Content::Atoms(atoms))
}

/// The declared atom sorts that a value of `sort` may have in its support, by name.
pub fn declared_atom_sorts_in(db: &dyn Db, sort: &Sort) -> Vec<Sort> {
    let mut named = FxHashSet::default();
    let mut unvisited = vec![sort];
    let mut seen = FxHashSet::default();
    while let Some(part) = unvisited.pop() {
        named.extend(part.as_atom_sort());
        if let Head::Data(item, _) = part.head() {
            for (content, _) in item.contents(db).iter() {
                if let Content::Atoms(atoms) = content {
                    named.insert(atoms);
                }
            }
        }
        unvisited.extend(part.arguments().iter().filter(|&it| seen.insert(it)));
    }

    let mut held = Vec::new();
    for atoms in named {
        if let AtomSort::Declared(item) = atoms
            && can_hold(db, sort, atoms)
        {
            held.push(signature(db, item).sort.clone());
        }
    }
    held.sort_by_cached_key(Sort::to_string);
    held
}

/// Whether a mistake in a declaration leaves it unknown what `sort` holds, or else `sort` is left
/// open.
pub fn has_unknown_contents(db: &dyn Db, sort: &Sort) -> bool {
    spot_of(db, sort, Content::Unknown).is_some()
}

/// Whether a value of `sort` may hold `variable(a)`, a constructor of `owner`, with `a` a free
/// atom of `atoms`.
pub fn can_hold_variable(
    db: &dyn Db,
    sort: &Sort,
    owner: &Sort,
    variable: Constructor,
    atoms: AtomSort,
) -> bool {
    if spot_of_atoms(db, sort, atoms) == Some(Spot::Only(variable)) {
        return true;
    }

    let takes_atom = |field: &Sort| field.is_open() || field.as_atom_sort() == Some(atoms);
    let is_variable = |it: &Variant| it.constructor == variable && it.fields.iter().any(takes_atom);
    SortsAroundVariable::new(db, sort, variable, atoms).any(|part| {
        part.is_open()
            || (part.head() == owner.head() && variants(db, &part).iter().any(is_variable))
    })
}

fn spot_of(db: &dyn Db, sort: &Sort, content: Content) -> Option<Spot> {
    let mut found: Option<Spot> = None;
    let mut unvisited: SmallVec<[(&Sort, Spot); 4]> = smallvec![(sort, Spot::Whole)];
    let mut seen = FxHashSet::default();

    while let Some((sort, spot)) = unvisited.pop() {
        if let Some(own) = spot_in_head(db, sort, spot, content) {
            found = Some(found.map_or(own, |other| other.or(own)));
        }
        for (index, argument) in (0..).zip(sort.arguments()) {
            if let Some(spot) = spot_of_argument(db, sort.head(), index)
                && seen.insert((argument, spot))
            {
                unvisited.push((argument, spot));
            }
        }
    }
    found
}

/// Where `sort`, which stands at `spot`, holds `content` whatever its arguments are.
fn spot_in_head(db: &dyn Db, sort: &Sort, spot: Spot, content: Content) -> Option<Spot> {
    match sort.head() {
        Head::Atom(_) if sort.as_atom_sort().map(Content::Atoms) == Some(content) => Some(spot),
        Head::Data(item, _) => item.contents(db).get(content),
        Head::Parameter(..) | Head::Variable(_) | Head::Function => Some(Spot::Anywhere),
        _ => None,
    }
}

/// Where the values of the argument at `index` stand in a value of a sort with this head.
fn spot_of_argument(db: &dyn Db, head: &Head, index: u32) -> Option<Spot> {
    match head {
        Head::Data(item, _) => item.contents(db).get(Content::Parameter(index)),
        Head::Option => Some(Spot::Only(Constructor::Some)),
        // What is bound is in no support.
        _ if head.binds() && index == 0 => None,
        _ => Some(Spot::Anywhere),
    }
}

/// A sort and the sorts inside it, nearest first, but for those that plainly cannot hold
/// `variable(a)`.
///
/// A sort that holds itself at ever larger arguments has no end of them. The error sort stands
/// for the rest.
pub(super) struct SortsAroundVariable<'db> {
    db: &'db dyn Db,
    variable: Constructor,
    atoms: AtomSort,
    unvisited: VecDeque<Sort>,
    seen: FxHashSet<Sort>,
    instances: FxHashMap<Item, usize>,
}

const MOST_INSTANCES: usize = 512;

impl<'db> SortsAroundVariable<'db> {
    pub(super) fn new(
        db: &'db dyn Db,
        sort: &Sort,
        variable: Constructor,
        atoms: AtomSort,
    ) -> SortsAroundVariable<'db> {
        SortsAroundVariable {
            db,
            variable,
            atoms,
            unvisited: VecDeque::from([sort.clone()]),
            seen: FxHashSet::from_iter([sort.clone()]),
            instances: FxHashMap::default(),
        }
    }

    fn visit_later(&mut self, part: &Sort) {
        let spot = spot_of_atoms(self.db, part, self.atoms);
        let may_hold = spot == Some(Spot::Anywhere) || spot == Some(Spot::Only(self.variable));
        if may_hold && self.seen.insert(part.clone()) {
            self.unvisited.push_back(part.clone());
        }
    }
}

impl Iterator for SortsAroundVariable<'_> {
    type Item = Sort;

    fn next(&mut self) -> Option<Sort> {
        let sort = self.unvisited.pop_front()?;
        let Head::Data(item, _) = *sort.head() else {
            for argument in sort.arguments() {
                self.visit_later(argument);
            }
            return Some(sort);
        };

        let instances = self.instances.entry(item).or_default();
        *instances += 1;
        if *instances > MOST_INSTANCES {
            return Some(Sort::error());
        }

        for variant in variants(self.db, &sort) {
            for field in &variant.fields {
                self.visit_later(field);
            }
        }
        Some(sort)
    }
}

//! How an atom gets into a support: a shortest chain of definitions down to an occurrence.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hir::sorts::Related;
use hir::{Db, Item, Linked};
use kernel::Atom;
use rustc_hash::FxHashMap;
use syntax::TextRange;

use crate::flow::{Lead, Source, sources};
use crate::naming::{is_whole_supply, show_atom, whole_supply};
use crate::run::support;

/// The chains that have been followed in one revision. Many failures may lead down the same one.
#[derive(Default)]
pub(crate) struct Trails(FxHashMap<(Item, Atom), Option<Step>>);

/// The first step of a chain.
#[derive(Clone, Copy)]
struct Step {
    item: Item,
    place: TextRange,
    /// The definition at `place`, unless the atom itself is there.
    next: Option<Item>,
    /// How many steps follow.
    distance: usize,
    /// Where the steps that are shown at the far end begin.
    far_end: Item,
}

/// The middle of a longer chain is left out.
const SHOWN_AT_EACH_END: usize = 6;

impl Trails {
    /// The places from `range` of `item` down to an occurrence of `atom`.
    pub(crate) fn explain(
        &mut self,
        db: &dyn Db,
        item: Item,
        range: TextRange,
        atom: Atom,
    ) -> Vec<Related> {
        let leads = leads(db, item, range, atom);
        self.follow(db, &leads, atom);

        let mut labels = Vec::new();
        let mut current = self.first_step(item, &leads, atom);
        while let Some(step) = current {
            labels.push(step.label(db, atom));
            let Some(mut next) = step.next else {
                break;
            };
            if labels.len() == SHOWN_AT_EACH_END && step.distance > SHOWN_AT_EACH_END {
                next = step.far_end;
            }
            current = self.0[&(next, atom)];
        }
        labels
    }

    /// Finds the steps of all the definitions that `start` leads to, nearest to an occurrence
    /// first.
    fn follow(&mut self, db: &dyn Db, start: &[Lead], atom: Atom) {
        let mut new = self.unfollowed(db, start, atom);
        let items: Vec<Item> = new.keys().copied().collect();

        let mut users: FxHashMap<Item, Vec<usize>> = FxHashMap::default();
        let mut nearest = BinaryHeap::new();
        for (index, &item) in items.iter().enumerate() {
            for used in new[&item].iter().filter_map(Lead::definition) {
                users.entry(used).or_default().push(index);
            }
            if let Some(step) = self.first_step(item, &new[&item], atom) {
                nearest.push(Reverse((step.distance, index)));
            }
        }

        while let Some(Reverse((distance, index))) = nearest.pop() {
            let item = items[index];
            let Some(leads) = new.remove(&item) else {
                continue;
            };
            let step = self.first_step(item, &leads, atom);
            self.0.insert((item, atom), step);
            for user in users.remove(&item).unwrap_or_default() {
                nearest.push(Reverse((distance + 1, user)));
            }
        }

        for item in new.into_keys() {
            self.0.insert((item, atom), None);
        }
    }

    /// The leads of each definition that `start` leads to, and that has not been followed before.
    fn unfollowed(&self, db: &dyn Db, start: &[Lead], atom: Atom) -> FxHashMap<Item, Vec<Lead>> {
        let mut new = FxHashMap::default();
        let mut unvisited: Vec<Item> = start.iter().filter_map(Lead::definition).collect();
        while let Some(item) = unvisited.pop() {
            if self.0.contains_key(&(item, atom)) || new.contains_key(&item) {
                continue;
            }
            let leads = leads(db, item, item.outline(db).range, atom);
            unvisited.extend(leads.iter().filter_map(Lead::definition));
            new.insert(item, leads);
        }
        new
    }

    /// The first of the shortest ways on from `item`, among those that are known.
    fn first_step(&self, item: Item, leads: &[Lead], atom: Atom) -> Option<Step> {
        let steps = leads.iter().filter_map(|it| self.step_by(item, it, atom));
        steps.min_by_key(|step| step.distance)
    }

    fn step_by(&self, item: Item, lead: &Lead, atom: Atom) -> Option<Step> {
        let mut step = Step {
            item,
            place: lead.place,
            next: lead.definition(),
            distance: 0,
            far_end: item,
        };

        if let Some(next) = step.next {
            let rest = self.0.get(&(next, atom))?.as_ref()?;
            step.distance = rest.distance + 1;
            if step.distance >= SHOWN_AT_EACH_END {
                step.far_end = rest.far_end;
            }
        }
        Some(step)
    }
}

impl Step {
    fn label(&self, db: &dyn Db, atom: Atom) -> Related {
        let is_supply = is_whole_supply(atom);
        let atom = show_atom(atom);
        let message = match self.next {
            Some(next) => {
                let name = next.outline(db).name();
                format!("`{atom}` is in the support of `{name}`")
            }
            None if is_supply => "this may be any atom of the supply".to_owned(),
            None => format!("`{atom}` occurs free here"),
        };
        Related {
            item: self.item,
            range: self.place,
            message,
        }
    }
}

/// The occurrence of `atom` in `range`, or else the definitions there that have it in their
/// support.
fn leads(db: &dyn Db, item: Item, range: TextRange, atom: Atom) -> Vec<Lead> {
    let mut leads = sources(Linked::new(db, item), range);
    let supply = atom.supply_number().map(|_| whole_supply(atom.sort()));
    let brings = |other: Atom| other == atom || Some(other) == supply;
    let is_occurrence = |lead: &&Lead| matches!(lead.source, Source::Atom(it) if brings(it));
    if let Some(&occurrence) = leads.iter().find(is_occurrence) {
        return vec![occurrence];
    }

    let has_atom = |used: Item| support(db, used).atoms.iter().any(|&it| brings(it));
    leads.retain(|lead| lead.definition().is_some_and(has_atom));
    leads
}

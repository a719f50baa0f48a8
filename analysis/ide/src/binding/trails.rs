//! How an atom gets into a support: a shortest chain of definitions down to an occurrence.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use kernel::Atom;
use rustc_hash::FxHashMap;
use syntax::TextRange;

use super::support;
use super::supports::{Source, sources};
use crate::db::{Db, Item, Linked};

/// The middle of a longer chain is left out.
const SHOWN_AT_EACH_END: u32 = 6;

/// The chains that have been followed in one revision. Many failures may lead down the same one.
#[derive(Default)]
pub(crate) struct Trails(FxHashMap<(Item, Atom), Option<Step>>);

/// The first step of a chain.
#[derive(Clone, Copy)]
struct Step {
    place: TextRange,
    /// The definition at `place`, unless the atom itself is there.
    next: Option<Item>,
    /// How many steps follow.
    distance: u32,
    /// Where the steps that are shown at the far end begin.
    far_end: Item,
}

impl Trails {
    /// The places from `range` of `item` down to an occurrence of `atom`, each with its label.
    pub(crate) fn explain(
        &mut self,
        db: &dyn Db,
        item: Item,
        range: TextRange,
        atom: Atom,
    ) -> Vec<(Item, TextRange, String)> {
        let leads = leads(db, item, range, atom);
        self.follow(db, &leads, atom);

        let mut labels = Vec::new();
        let mut current = self.first_step(item, &leads, atom).map(|step| (item, step));
        while let Some((item, step)) = current {
            let Some(mut next) = step.next else {
                labels.push((item, step.place, format!("`{atom}` occurs free here")));
                break;
            };
            labels.push((
                item,
                step.place,
                format!("`{atom}` is in the support of `{}`", next.body(db).name()),
            ));
            if labels.len() == SHOWN_AT_EACH_END as usize && step.distance > SHOWN_AT_EACH_END {
                next = step.far_end;
            }
            current = self.0[&(next, atom)].map(|step| (next, step));
        }
        labels
    }

    /// Finds the steps of all the definitions that `start` leads to, nearest to an occurrence first.
    fn follow(&mut self, db: &dyn Db, start: &[(TextRange, Source)], atom: Atom) {
        let mut new: FxHashMap<Item, Vec<(TextRange, Source)>> = FxHashMap::default();
        let mut unvisited: Vec<Item> = definitions(start).collect();
        while let Some(item) = unvisited.pop() {
            if !self.0.contains_key(&(item, atom)) && !new.contains_key(&item) {
                let leads = leads(db, item, item.body(db).range, atom);
                unvisited.extend(definitions(&leads));
                new.insert(item, leads);
            }
        }

        let items: Vec<Item> = new.keys().copied().collect();
        let mut users: FxHashMap<Item, Vec<usize>> = FxHashMap::default();
        let mut nearest = BinaryHeap::new();
        for (index, &item) in items.iter().enumerate() {
            for used in definitions(&new[&item]) {
                users.entry(used).or_default().push(index);
            }
            nearest.extend(
                self.first_step(item, &new[&item], atom)
                    .map(|step| Reverse((step.distance, index))),
            );
        }
        while let Some(Reverse((distance, index))) = nearest.pop() {
            let item = items[index];
            let Some(leads) = new.remove(&item) else {
                continue;
            };
            self.0
                .insert((item, atom), self.first_step(item, &leads, atom));
            nearest.extend(
                users
                    .get(&item)
                    .into_iter()
                    .flatten()
                    .map(|&user| Reverse((distance + 1, user))),
            );
        }
        self.0
            .extend(new.into_keys().map(|item| ((item, atom), None)));
    }

    /// The first of the shortest ways on from `item`, among those that are known.
    fn first_step(&self, item: Item, leads: &[(TextRange, Source)], atom: Atom) -> Option<Step> {
        let step_by = |&(place, source): &(TextRange, Source)| match source {
            Source::Atom(_) => Some(Step {
                place,
                next: None,
                distance: 0,
                far_end: item,
            }),
            Source::Definition(next) => {
                let rest = (*self.0.get(&(next, atom))?)?;
                let distance = rest.distance + 1;
                let far_end = if distance < SHOWN_AT_EACH_END {
                    item
                } else {
                    rest.far_end
                };
                Some(Step {
                    place,
                    next: Some(next),
                    distance,
                    far_end,
                })
            }
        };
        leads
            .iter()
            .filter_map(step_by)
            .min_by_key(|step| step.distance)
    }
}

/// The occurrence of `atom` in `range`, or else the definitions there that have it in their support.
fn leads(db: &dyn Db, item: Item, range: TextRange, atom: Atom) -> Vec<(TextRange, Source)> {
    let mut sources = sources(Linked::new(db, item), range);
    if let Some(&occurrence) = sources
        .iter()
        .find(|(_, source)| *source == Source::Atom(atom))
    {
        return vec![occurrence];
    }
    sources
        .retain(|&(_, source)| matches!(source, Source::Definition(used) if support(db, used).atoms.contains(&atom)));
    sources
}

fn definitions(leads: &[(TextRange, Source)]) -> impl Iterator<Item = Item> {
    leads.iter().filter_map(|&(_, source)| {
        if let Source::Definition(item) = source {
            Some(item)
        } else {
            None
        }
    })
}

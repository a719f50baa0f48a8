//! Cycles and depths among the stale items, by Tarjan's algorithm. No query then meets a cycle of queries.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use salsa::Setter;

use super::host::Editor;
use crate::db::{Item, Linked};

/// The number of an item whose group is complete.
const DONE: usize = usize::MAX;
/// The number of a stale item that the search has yet to reach.
const UNSEEN: usize = usize::MAX - 1;

impl Editor<'_> {
    /// `stale` holds all users of its items, so a cycle is wholly in it or wholly outside.
    pub(super) fn order(&mut self, stale: &[Item]) {
        let mut groups: Vec<(Item, Option<Arc<[Item]>>)> = Vec::new();
        let db = &*self.db;
        let mut numbers: FxHashMap<Item, usize> = stale.iter().map(|&item| (item, UNSEEN)).collect();
        let (mut open, mut path) = (Vec::new(), Vec::new());
        for &root in stale {
            let mut entering = Some(root).filter(|root| numbers[root] == UNSEEN);
            loop {
                if let Some(item) = entering.take() {
                    numbers.insert(item, open.len());
                    path.push((item, open.len(), Linked::new(db, item).dependencies()));
                    open.push(item);
                }
                let Some((item, lowest, dependencies)) = path.last_mut() else { break };
                if let Some(next) = dependencies.next() {
                    match numbers.get(&next) {
                        Some(&UNSEEN) => entering = Some(next),
                        Some(&number) => *lowest = number.min(*lowest),
                        None => {}
                    }
                    continue;
                }
                let (number, lowest) = (numbers[item], *lowest);
                path.pop();
                if lowest < number {
                    path.last_mut().into_iter().for_each(|(_, outer, _)| *outer = lowest.min(*outer));
                    continue;
                }
                let (places, members) = (&mut self.workspace.places, &mut open[number..]);
                let dependencies = || members.iter().flat_map(|&member| Linked::new(db, member).dependencies());
                let is_cycle = members.len() > 1 || dependencies().any(|other| other == members[0]);
                let outside = dependencies().filter(|other| numbers.get(other).is_none_or(|&number| number == DONE));
                let depth = outside.map(|other| places[&other].depth + 1).max().unwrap_or(0);
                members.sort_by_key(|member| (places[member].file, places[member].index));
                let cycle: Option<Arc<[Item]>> = is_cycle.then(|| (&*members).into());
                // All members hold one list, so it is compared once.
                let old = members[0].cycle(db).clone().filter(|old| Some(old) == cycle.as_ref());
                for member in open.drain(number..) {
                    numbers.insert(member, DONE);
                    places[&member].depth = depth;
                    if member.cycle(db).as_ref().map(Arc::as_ptr) != old.as_ref().or(cycle.as_ref()).map(Arc::as_ptr) {
                        groups.push((member, old.clone().or(cycle.clone())));
                    }
                }
            }
        }
        drop(path);
        for (item, cycle) in groups {
            item.set_cycle(self.db).to(cycle);
        }
    }
}

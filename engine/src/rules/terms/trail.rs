//! The record of changes to a heap: how they are undone, and who is told of them.

use kernel::Atom;
use smallvec::SmallVec;

use super::{Contents, Heap, Link, UnknownId, linked};

/// A change, with what it takes to undo it.
#[derive(Clone, Copy)]
pub(super) enum Change {
    Bound(UnknownId),
    Watched { unknown: UnknownId, before: u32 },
    Freshened(UnknownId),
    Searched { node: u32, before: Contents },
    Assigned { slot: u32 },
}

/// The state of a heap at one time.
#[derive(Clone, Copy)]
pub(in crate::rules) struct Mark {
    trail: u32,
    unknowns: u32,
    nodes: u32,
    cells: u32,
    values: u32,
    slots: u32,
    moves: u32,
}

/// What a unification has asked of an unknown.
#[derive(Clone, Copy)]
pub(in crate::rules) enum Demand {
    Value(UnknownId),
    Freshness(UnknownId, Atom),
}

impl Heap {
    #[inline]
    pub(in crate::rules) fn mark(&self) -> Mark {
        Mark {
            trail: self.trail.len() as u32,
            unknowns: self.unknowns.len() as u32,
            nodes: self.nodes.len() as u32,
            cells: self.cells.len() as u32,
            values: self.values.len() as u32,
            slots: self.slots.len() as u32,
            moves: self.moves.len() as u32,
        }
    }

    /// Takes back all that has happened since `mark`.
    pub(in crate::rules) fn undo(&mut self, mark: &Mark) {
        for index in (mark.trail as usize..self.trail.len()).rev() {
            self.take_back(self.trail[index]);
        }
        self.trail.truncate(mark.trail as usize);
        self.unknowns.truncate(mark.unknowns as usize);
        self.nodes.truncate(mark.nodes as usize);
        self.cells.truncate(mark.cells as usize);
        self.values.truncate(mark.values as usize);
        self.slots.truncate(mark.slots as usize);
        self.moves.truncate(mark.moves as usize);
    }

    #[inline]
    fn take_back(&mut self, change: Change) {
        match change {
            Change::Bound(unknown) => self.cell_mut(unknown).binding = None,
            Change::Watched { unknown, before } => {
                self.watchers.pop();
                self.cell_mut(unknown).watchers = before;
            }
            Change::Freshened(unknown) => {
                let link = self.freshness.pop().expect("the trail has one for each");
                self.fresh_pairs.remove(&(unknown, link.element.0));
                self.cell_mut(unknown).freshness = link.next;
            }
            Change::Searched { node, before } => self.nodes[node as usize].contents = before,
            Change::Assigned { slot } => self.slots[slot as usize] = None,
        }
    }

    /// Counts the changes so far.
    #[inline]
    pub(in crate::rules) fn time(&self) -> usize {
        self.trail.len()
    }

    /// What has been asked of unknowns since `time`.
    pub(in crate::rules) fn demands_since(&self, time: usize) -> SmallVec<[Demand; 4]> {
        let mut demands = SmallVec::new();
        let mut links = self.freshness.iter().rev();
        for change in self.trail[time..].iter().rev() {
            match *change {
                Change::Bound(unknown) => demands.push(Demand::Value(unknown)),
                Change::Freshened(unknown) => {
                    let link = links.next().expect("the trail has one for each");
                    demands.push(Demand::Freshness(unknown, link.element.0));
                }
                Change::Watched { .. } | Change::Searched { .. } | Change::Assigned { .. } => {}
            }
        }
        demands.reverse();
        demands
    }

    /// Makes [`Heap::watchers_since`] give `watcher` once `unknown` has a value. The latest
    /// watchers are dropped unless they are still live, or an unknown that is passed down a long
    /// derivation would gather one for each step.
    #[inline]
    pub(in crate::rules) fn watch(
        &mut self,
        unknown: UnknownId,
        watcher: u32,
        is_live: impl Fn(u32) -> bool,
    ) {
        let first = self.watchers.len() as u32;
        let before = std::mem::replace(&mut self.cell_mut(unknown).watchers, first);
        let mut next = before;
        while let Some(link) = self.watchers.get(next as usize)
            && !is_live(link.element)
        {
            next = link.next;
        }
        self.watchers.push(Link {
            element: watcher,
            next,
        });
        self.trail.push(Change::Watched { unknown, before });
    }

    pub(in crate::rules) fn watchers_of(&self, unknown: UnknownId) -> impl Iterator<Item = u32> {
        linked(&self.watchers, self.cell(unknown).watchers)
    }

    /// Adds to `found` the watchers of the unknowns that were given values since `time`.
    #[inline]
    pub(in crate::rules) fn watchers_since(&self, time: usize, found: &mut Vec<u32>) {
        for change in &self.trail[time..] {
            if let Change::Bound(unknown) = *change {
                found.extend(self.watchers_of(unknown));
            }
        }
    }
}

//! The ground goals that a goal is needed for. One that repeats any of them is of no use: if it had
//! a derivation, that would do for the ancestor.

use std::hash::BuildHasher;

use kernel::Value;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use crate::language::FunctionId;

/// The ground goals of a branch, as a tree, and one path in that tree as a table.
#[derive(Default)]
pub(super) struct Ancestors {
    all: Vec<Ancestor>,
    /// From the root on. Goals mostly come depth first, so it seldom has to move far.
    path: Vec<u32>,
    /// The last one on the path with each hash.
    by_hash: FxHashMap<u64, u32>,
}

/// A goal that was ground when it was taken.
struct Ancestor {
    relation: FunctionId,
    arguments: SmallVec<[Value; 2]>,
    hash: u64,
    parent: Option<u32>,
    depth: u32,
    /// The nearest of its own ancestors with the same hash.
    same_hash: Option<u32>,
}

impl Ancestors {
    pub(super) fn footprint(&self) -> usize {
        size_of_val(&self.all[..]) + self.path.len() * size_of::<[u64; 4]>()
    }

    #[inline]
    pub(super) fn count(&self) -> u32 {
        self.all.len() as u32
    }

    #[inline]
    pub(super) fn truncate(&mut self, count: u32) {
        while self.path.last().is_some_and(|&last| last >= count) {
            self.shorten_path();
        }
        self.all.truncate(count as usize);
    }

    /// Adds a goal that is needed for `parent`, unless it repeats that or an ancestor of that.
    pub(super) fn add(
        &mut self,
        parent: Option<u32>,
        relation: FunctionId,
        arguments: SmallVec<[Value; 2]>,
        steps: &mut u64,
    ) -> Option<u32> {
        const STEPS_TO_HASH: u64 = 24;
        *steps += STEPS_TO_HASH + self.move_path_to(parent);

        let hash = FxBuildHasher.hash_one((relation, &arguments));
        let same_hash = self.by_hash.get(&hash).copied();
        let mut next = same_hash;
        while let Some(index) = next {
            let other = &self.all[index as usize];
            if other.relation == relation && other.arguments == arguments {
                return None;
            }
            next = other.same_hash;
        }

        self.all.push(Ancestor {
            relation,
            arguments,
            hash,
            parent,
            depth: self.path.len() as u32,
            same_hash,
        });
        Some(self.count() - 1)
    }

    /// Gives how far it had to move.
    fn move_path_to(&mut self, end: Option<u32>) -> u64 {
        let mut missing: SmallVec<[u32; 4]> = SmallVec::new();
        let mut next = end;
        while let Some(index) = next
            && self.path.get(self.all[index as usize].depth as usize) != Some(&index)
        {
            missing.push(index);
            next = self.all[index as usize].parent;
        }

        let shared = next.map_or(0, |index| self.all[index as usize].depth as usize + 1);
        let distance = self.path.len() - shared + missing.len();
        while self.path.len() > shared {
            self.shorten_path();
        }
        for &index in missing.iter().rev() {
            self.path.push(index);
            self.by_hash.insert(self.all[index as usize].hash, index);
        }
        distance as u64
    }

    fn shorten_path(&mut self) {
        let Some(index) = self.path.pop() else {
            return;
        };
        let last = &self.all[index as usize];
        match last.same_hash {
            Some(earlier) => self.by_hash.insert(last.hash, earlier),
            None => self.by_hash.remove(&last.hash),
        };
    }
}

//! Support and freshness. Each node holds its support, so freshness is a look-up.

use std::sync::Arc;

use rpds::HashTrieSetSync;
use rustc_hash::{FxBuildHasher, FxHashSet};
use smallvec::SmallVec;

use crate::value::Repr;
use crate::work::charge;
use crate::{Atom, Value};

impl Atom {
    /// `self # value`: whether this atom is outside the support of `value`.
    #[inline]
    pub fn is_fresh_for(self, value: &Value) -> bool {
        match &value.0 {
            Repr::Node(node) => !node.support.contains(self),
            Repr::Atom(atom) => *atom != self,
            Repr::Int(_) | Repr::Bool(_) => true,
        }
    }
}

impl Value {
    /// The atoms that occur free in this value, in order of first occurrence.
    pub fn support(&self) -> Vec<Atom> {
        let support = self.support_set();
        if let Some(atoms) = support.in_order() {
            return atoms.to_vec();
        }
        let (mut found, mut missing): (Vec<Atom>, FxHashSet<Atom>) =
            (Vec::new(), support.iter().collect());
        enum Task<'a> {
            Visit(&'a Value),
            LeaveBinder(Atom),
        }
        let mut tasks = vec![Task::Visit(self)];
        while let Some(task) = tasks.pop() {
            match task {
                Task::LeaveBinder(atom) => missing.extend([atom]),
                Task::Visit(Value(Repr::Atom(atom))) => found.extend(missing.take(atom)),
                Task::Visit(value @ Value(Repr::Node(node))) if node.support.meets(&missing) => {
                    charge(2);
                    if let Some((binder, _)) = value
                        .as_abstraction()
                        .filter(|(binder, _)| missing.contains(binder))
                    {
                        missing.remove(&binder);
                        tasks.push(Task::LeaveBinder(binder));
                    }
                    tasks.extend(node.children.iter().rev().map(Task::Visit));
                }
                Task::Visit(_) => {}
            }
        }
        found
    }

    pub(crate) fn support_set(&self) -> Support {
        match &self.0 {
            Repr::Node(node) => node.support.clone(),
            Repr::Atom(atom) => Support::One(*atom),
            Repr::Int(_) | Repr::Bool(_) => Support::Empty,
        }
    }
}

/// A set of atoms that shares its memory with the sets it was made from.
#[derive(Clone)]
pub(crate) enum Support {
    Empty,
    One(Atom),
    Several(Arc<Several>),
}

#[derive(Clone)]
pub(crate) enum Several {
    /// In order of first occurrence.
    Few(SmallVec<[Atom; 4]>),
    Many(HashTrieSetSync<Atom, FxBuildHasher>),
}

const MOST_FEW: usize = 16;
const STEPS_PER_TRIE_UPDATE: usize = 48;

impl Support {
    #[inline]
    pub(crate) fn contains(&self, atom: Atom) -> bool {
        match self {
            Support::Empty => false,
            Support::One(only) => *only == atom,
            Support::Several(several) => match &**several {
                Several::Few(atoms) => atoms.contains(&atom),
                Several::Many(atoms) => atoms.contains(&atom),
            },
        }
    }

    pub(crate) fn len(&self) -> usize {
        match self {
            Support::Empty => 0,
            Support::One(_) => 1,
            Support::Several(several) => match &**several {
                Several::Few(atoms) => atoms.len(),
                Several::Many(atoms) => atoms.size(),
            },
        }
    }

    /// The atoms in order of first occurrence, if they are few enough for that to be kept.
    fn in_order(&self) -> Option<&[Atom]> {
        match self {
            Support::Empty => Some(&[]),
            Support::One(only) => Some(std::slice::from_ref(only)),
            Support::Several(several) if let Several::Few(atoms) = &**several => Some(atoms),
            Support::Several(_) => None,
        }
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = Atom> {
        let many = match self {
            Support::Several(several) if let Several::Many(atoms) = &**several => Some(atoms),
            _ => None,
        };
        self.in_order()
            .unwrap_or_default()
            .iter()
            .chain(many.into_iter().flatten())
            .copied()
    }

    fn meets(&self, atoms: &FxHashSet<Atom>) -> bool {
        if self.len() <= atoms.len() {
            self.iter().any(|atom| atoms.contains(&atom))
        } else {
            atoms.iter().any(|&atom| self.contains(atom))
        }
    }

    #[inline]
    pub(crate) fn union(self, other: Support) -> Support {
        match (self, other) {
            (Support::Empty, only) | (only, Support::Empty) => only,
            (Support::Several(left), Support::Several(right)) if Arc::ptr_eq(&left, &right) => {
                Support::Several(left)
            }
            (left, right) => match (left.in_order(), right.in_order()) {
                (Some(first), Some(second)) if second.starts_with(first) => right,
                (_, None) if left.len() < right.len() || left.in_order().is_some() => {
                    right.with_all(&left)
                }
                _ => left.with_all(&right),
            },
        }
    }

    fn with_all(mut self, others: &Support) -> Support {
        charge(others.len());
        for atom in others.iter() {
            if !self.contains(atom) {
                self.insert(atom);
            }
        }
        self
    }

    fn insert(&mut self, atom: Atom) {
        charge(6 + self.len().min(MOST_FEW));
        match self {
            Support::Empty => *self = Support::One(atom),
            Support::One(only) => {
                *self = Support::Several(Arc::new(Several::Few([*only, atom][..].into())))
            }
            Support::Several(several) => match Arc::make_mut(several) {
                Several::Few(atoms) if atoms.len() < MOST_FEW => atoms.push(atom),
                Several::Few(atoms) => {
                    charge(STEPS_PER_TRIE_UPDATE * 4);
                    let mut many = HashTrieSetSync::new_with_hasher_with_ptr_kind(FxBuildHasher);
                    atoms
                        .iter()
                        .chain([&atom])
                        .for_each(|&atom| many.insert_mut(atom));
                    *several = Arc::new(Several::Many(many));
                }
                Several::Many(atoms) => {
                    charge(STEPS_PER_TRIE_UPDATE);
                    atoms.insert_mut(atom);
                }
            },
        }
    }

    pub(crate) fn without(mut self, atom: Atom) -> Support {
        if !self.contains(atom) {
            return self;
        }
        if self.len() <= 2 {
            return self
                .iter()
                .find(|&other| other != atom)
                .map_or(Support::Empty, Support::One);
        }
        if let Support::Several(several) = &mut self {
            match Arc::make_mut(several) {
                Several::Few(atoms) => atoms.retain(|other| *other != atom),
                Several::Many(atoms) => {
                    charge(STEPS_PER_TRIE_UPDATE);
                    atoms.remove_mut(&atom);
                }
            }
        }
        self
    }
}

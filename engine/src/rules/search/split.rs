//! When all goals wait: which unknown to split, and the values that it is split into.

use std::rc::Rc;

use kernel::{Atom, AtomSort, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use super::agenda::{Need, Suspension};
use super::choices::Fork;
use super::goal::{Goal, Origin, Task};
use super::{Search, Solving, Stop};
use crate::machine::Halt;
use crate::rules::terms::{Head, Source, Term, Terms, UnknownId};
use crate::search::{SortId, Structure};

/// What an atom that a split makes up is called.
const NEW_ATOM: &str = "x";

/// The outermost forms that an unknown may have.
pub(super) struct Split {
    pub(super) unknown: UnknownId,
    structure: Structure,
    /// For an atom: those that the search has met. Any other is as good as one new one.
    atoms: Vec<Atom>,
    /// But for those of the supply, if the program can tell them apart.
    has_supply: bool,
}

impl Split {
    /// How many parts the form at `index` has.
    pub(super) fn parts_at(&self, index: u32) -> usize {
        match &self.structure {
            Structure::Data(variants) => variants[index as usize].fields.len(),
            Structure::List { .. } => 2 * index as usize,
            _ => 0,
        }
    }

    /// How many forms there are, unless there is no end to them.
    pub(super) fn count(&self) -> Option<u32> {
        match &self.structure {
            Structure::Atom(_) if !self.has_supply => Some(self.atoms.len() as u32 + 1),
            Structure::Abstraction { .. } | Structure::Tuple(_) => Some(1),
            Structure::Bool | Structure::List { .. } => Some(2),
            Structure::Data(variants) => Some(variants.len() as u32),
            Structure::Atom(_)
            | Structure::Int
            | Structure::String
            | Structure::ListAbstraction { .. } => None,
        }
    }
}

impl<'s> Search<'s> {
    /// The goals that are suspended, oldest first.
    pub(super) fn waiting(&mut self) -> Vec<(u32, Suspension<'s>)> {
        let (waiting, looked_at) = self.agenda.waiting();
        self.heap.steps += (waiting.len() + looked_at / 8) as u64;
        waiting
    }

    pub(super) fn split_or_finish(&mut self) -> Solving<'s> {
        let waiting = self.waiting();
        if let Some((index, suspension)) = self.goal_to_unblock(&waiting) {
            return self.unblock(index, suspension, &waiting);
        }

        let Some((unknown, origin)) = self.unknown_to_witness(&waiting)? else {
            return self.finish();
        };
        self.start_witnessing();
        self.split(unknown, &waiting, origin)
    }

    /// Splits for the oldest goal that waits, though others are ready, if the forms to try are few
    /// and do not depend on what those others hold.
    pub(super) fn split_early(&mut self) -> Solving<'s> {
        let waiting = self.waiting();
        let Some((index, suspension)) = self.goal_to_unblock(&waiting) else {
            return Ok(());
        };
        let is_simple = match suspension.need {
            Need::Value(unknown) => matches!(
                self.structure_of(unknown),
                Some(
                    Structure::Bool
                        | Structure::Tuple(_)
                        | Structure::List { .. }
                        | Structure::Data(_)
                        | Structure::Abstraction { .. }
                )
            ),
            _ => true,
        };
        if !is_simple {
            return Ok(());
        }
        self.unblock(index, suspension, &waiting)
    }

    fn unblock(
        &mut self,
        index: u32,
        Suspension { goal, need, .. }: Suspension<'s>,
        waiting: &[(u32, Suspension<'s>)],
    ) -> Solving<'s> {
        match (need, goal.task.target()) {
            (Need::Truth(_), Some(target)) => self.fork(Fork::Truth(target), goal.origin),
            (Need::Literal(unknown, literal), _) => {
                let fork = Fork::Literal {
                    suspension: index,
                    unknown,
                    literal,
                };
                self.fork(fork, goal.origin)
            }
            _ => {
                let unknown = need.unknown().expect("it was picked for its unknown");
                self.split(unknown, waiting, goal.origin)
            }
        }
    }

    /// The oldest goal that waits for an unknown which no other goal will compute.
    fn goal_to_unblock(
        &mut self,
        waiting: &[(u32, Suspension<'s>)],
    ) -> Option<(u32, Suspension<'s>)> {
        let mut computed_by: FxHashMap<UnknownId, Option<u32>> = FxHashMap::default();
        for (index, suspension) in waiting {
            for unknown in self
                .heap
                .unknowns_in(suspension.goal.task.target().as_slice())
            {
                let only = computed_by.entry(unknown).or_insert(Some(*index));
                *only = only.filter(|other| other == index);
            }
        }

        let blocked = waiting
            .iter()
            .filter_map(|entry| Some((entry, entry.1.need.unknown()?)));
        let is_free = |index: u32, unknown| {
            computed_by
                .get(&unknown)
                .is_none_or(|&only| only == Some(index))
        };
        if let Some((entry, _)) = blocked
            .clone()
            .find(|&(entry, unknown)| is_free(entry.0, unknown))
        {
            return Some(*entry);
        }
        if waiting
            .iter()
            .any(|(_, it)| matches!(it.goal.task, Task::Halted { .. }))
        {
            return None;
        }

        // They wait for each other.
        let lacks_sort = |unknown| self.heap.source(unknown) == Source::Result;
        let first = blocked.min_by_key(|&(_, unknown)| lacks_sort(unknown));
        first.map(|(entry, _)| *entry)
    }

    fn split(
        &mut self,
        unknown: UnknownId,
        waiting: &[(u32, Suspension<'s>)],
        origin: Origin,
    ) -> Solving<'s> {
        self.spare_if_rigid(unknown)?;
        let Some(structure) = self.structure_of(unknown) else {
            self.halt.get_or_insert(Halt::OpenSort);
            return Err(Stop::Dropped);
        };

        if let Structure::List { element } = structure
            && !self.host.sorts().has_values(element)
        {
            return Ok(self.heap.unify(Term::Unknown(unknown), Term::NIL)?);
        }

        let mut split = Split {
            unknown,
            structure,
            atoms: Vec::new(),
            has_supply: false,
        };
        if let Structure::Atom(sort) = split.structure {
            split.atoms = self.atoms_met(sort, waiting);
            split.has_supply = self.host.sorts().uses_supply(sort);
        }
        if split.count() == Some(0) {
            return Err(Stop::Dropped);
        }
        self.fork(Fork::Values(Rc::new(split)), origin)
    }

    /// The atoms that the question, the program or a waiting goal can tell from a new one.
    fn atoms_met(&mut self, sort: AtomSort, waiting: &[(u32, Suspension<'s>)]) -> Vec<Atom> {
        let mut terms = Vec::new();
        let mut atoms = Vec::new();
        let mut frames = FxHashSet::default();
        for frame in waiting
            .iter()
            .map(|(_, it)| it.goal.origin.frame)
            .chain([0])
        {
            if frames.insert(frame) {
                terms.extend(
                    self.heap
                        .slots(self.frames[frame as usize].slots)
                        .iter()
                        .flatten(),
                );
            }
        }
        for (_, suspension) in waiting {
            self.gather(suspension.goal, &mut terms, &mut atoms);
        }

        atoms.extend(self.heap.atoms_in(&terms));
        atoms.extend(self.host.sorts().support());
        let mut seen = FxHashSet::default();
        atoms.retain(|&atom| atom.sort() == sort && seen.insert(atom));
        atoms
    }

    /// Adds all that `goal` holds outside its frame.
    fn gather(&self, goal: Goal<'s>, terms: &mut Vec<Term>, atoms: &mut Vec<Atom>) {
        terms.extend(goal.task.target());
        match goal.task {
            Task::Apply { operands, .. } => terms.extend(self.heap.stored(operands)),
            Task::Arms(arms) => terms.push(arms.scrutinee),
            Task::Substitute {
                operand,
                replacements,
                ..
            } => {
                terms.push(operand);
                for replacement in &self.replacements[replacements.range()] {
                    atoms.push(replacement.atom);
                    terms.push(replacement.term);
                }
            }
            Task::Differ(one, other)
            | Task::Fresh {
                atom: one,
                term: other,
            } => terms.extend([one, other]),
            Task::Derive(_)
            | Task::Premises(_)
            | Task::Branch { .. }
            | Task::Either(_)
            | Task::NewAtoms { .. }
            | Task::Halted { .. } => {}
        }
    }

    /// The form at `index` of a split, with new unknowns for its parts.
    pub(super) fn value_at(&mut self, split: &Split, index: u32) -> Term {
        match &split.structure {
            Structure::Atom(sort) => {
                let atom = match (index as usize).checked_sub(split.atoms.len()) {
                    None => split.atoms[index as usize],
                    Some(0) => Atom::fresh(NEW_ATOM, *sort),
                    Some(later) => Atom::supply(later as u64 - 1, *sort),
                };
                self.heap.known(atom.into())
            }
            Structure::Bool => Term::truth(index == 1),
            Structure::Int => self.heap.known(nth_integer(index).into()),
            Structure::String => self.heap.known(Value::from(nth_string(index).as_str())),
            Structure::Abstraction { binder, body } => {
                let body = self.heap.unknown(Source::Part(*body));
                let binder = self.invent(NEW_ATOM.into(), *binder);
                self.heap.abstraction(binder, body)
            }
            Structure::ListAbstraction { binders, body } => {
                let body = self.heap.unknown(Source::Part(*body));
                let atoms = (0..index).map(|_| self.invent(NEW_ATOM.into(), *binders));
                let atoms: Vec<Atom> = atoms.collect();
                self.heap.list_abstraction(&atoms, body)
            }
            Structure::Tuple(parts) => self.with_unknown_parts(Head::Tuple, parts),
            Structure::List { .. } if index == 0 => Term::NIL,
            Structure::List { element } => {
                let first = self.heap.unknown(Source::Part(*element));
                let sort = self.sort_of(split.unknown).expect("it has a structure");
                let rest = self.heap.unknown(Source::Part(sort));
                self.heap.node(Head::Cons, &[first, rest])
            }
            Structure::Data(variants) => {
                let variant = &variants[index as usize];
                self.with_unknown_parts(Head::Construct(variant.constructor), &variant.fields)
            }
        }
    }

    fn with_unknown_parts(&mut self, head: Head, sorts: &[SortId]) -> Term {
        let parts: Terms = sorts
            .iter()
            .map(|&it| self.heap.unknown(Source::Part(it)))
            .collect();
        self.heap.node(head, &parts)
    }

    pub(super) fn sort_of(&self, unknown: UnknownId) -> Option<SortId> {
        match self.heap.source(unknown) {
            Source::Variable {
                function,
                variable,
                instance,
            } => Some(self.host.sorts().sort_of(function, variable, instance)),
            Source::Part(sort) => Some(sort),
            Source::Result => None,
        }
    }

    pub(super) fn structure_of(&mut self, unknown: UnknownId) -> Option<Structure> {
        const STEPS_TO_LOOK_UP: u64 = 16;
        self.heap.steps += STEPS_TO_LOOK_UP;
        self.host.sorts().structure(self.sort_of(unknown)?)
    }

    /// Whether this search may give `unknown` any of infinitely many values.
    pub(super) fn has_endless_values(&mut self, unknown: UnknownId) -> bool {
        let sort = self.sort_of(unknown);
        self.heap.rigid_index(unknown).is_none()
            && sort.is_some_and(|it| self.host.sorts().is_endless(it))
    }
}

impl Need {
    /// The unknown that is in the way.
    fn unknown(self) -> Option<UnknownId> {
        match self {
            Need::Value(unknown) | Need::Literal(unknown, _) | Need::Truth(unknown) => {
                Some(unknown)
            }
            Need::Choice(_) | Need::Nothing => None,
        }
    }
}

/// 0, 1, -1, 2, -2, …
fn nth_integer(index: u32) -> i64 {
    let size = i64::from(index.div_ceil(2));
    if index % 2 == 1 { size } else { -size }
}

/// `""`, `"a"`, `"b"`, …, through the printable characters of ASCII, and then the pairs of them.
fn nth_string(mut index: u32) -> String {
    const FIRST: u8 = b' ';
    const COUNT: u32 = 95;
    let mut string = String::new();
    while index > 0 {
        let place = (index - 1 + u32::from(b'a' - FIRST)) % COUNT;
        string.push(char::from(FIRST + place as u8));
        index = (index - 1) / COUNT;
    }
    string
}

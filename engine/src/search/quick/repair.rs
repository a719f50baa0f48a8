//! Mends a sketch on which the premise has failed because two things differ.
//!
//! If one of the two is a part of the sketch, such as the type of a parameter, the other is put in
//! its place. That helps where a change calls for another, and where a hole has had to be filled
//! before it was compared.

use fastrand::Rng;
use smallvec::SmallVec;

use super::Quick;
use super::terms::{Head, Stop, Term};
use crate::search::SortId;
use crate::search::cases::Kind;
use crate::search::chance::one_of;

/// Only the last few of the comparisons that have failed can be to blame.
const MOST_SUSPECTS: usize = 4;

/// How far down two terms are gone through for parts that differ, and for how many.
const MOST_DEPTH: u32 = 3;
const MOST_PATCHES: usize = 16;

/// A term, and what could take its place.
#[derive(Clone, Copy)]
struct Patch {
    old: Term,
    new: Term,
}

type Patches = SmallVec<[Patch; MOST_PATCHES]>;

/// The parts directly inside a term, with their sorts.
type Parts = SmallVec<[(Term, SortId); 4]>;

impl Quick<'_, '_> {
    /// A function that gives `false`, or a constant such as `No`, has most likely compared its last
    /// two arguments. They are still in the frame that starts at `frame`.
    #[inline]
    pub(super) fn note_result(&mut self, result: Term, frame: usize, parameters: usize) {
        let head = self.heap.head(result);
        if (head == Head::FALSE || (head.is_data() && self.heap.arity(head) == 0))
            && let [.., left, right] = self.stack[frame..frame + parameters]
        {
            self.mismatches.push([left, right]);
        }
    }

    /// The sketch `whole` with one part replaced, if any may be to blame.
    pub(super) fn repaired(&mut self, whole: Term, rng: &mut Rng) -> Option<Term> {
        let mut wishes = Patches::new();
        for &[left, right] in self.mismatches.iter().rev().take(MOST_SUSPECTS) {
            self.add_wishes(left, right, MOST_DEPTH, &mut wishes);
        }
        if wishes.is_empty() {
            return None;
        }

        let mut possible = Patches::new();
        self.add_possible(whole, self.grammar.root, &wishes, &mut possible, 0)
            .ok()?;
        self.patched(whole, *one_of(&possible, rng)?, 0).ok()
    }

    /// Either term could be made the other. If they have one head, so could their children.
    fn add_wishes(&self, left: Term, right: Term, depth: u32, wishes: &mut Patches) {
        let [left, right] = [left, right].map(|it| self.heap.follow(it));
        let [head, other] = [left, right].map(|it| self.heap.head(it));
        let is_same = left == right || (head == other && self.heap.arity(head) == 0);
        if is_same || !head.is_data() || !other.is_data() || wishes.len() >= MOST_PATCHES {
            return;
        }

        wishes.extend([(left, right), (right, left)].map(|(old, new)| Patch { old, new }));
        if head == other && depth > 0 {
            for (left, right) in self.heap.children(left).zip(self.heap.children(right)) {
                self.add_wishes(left, right, depth - 1, wishes);
            }
        }
    }

    /// Adds the `wishes` that would replace `term`, or a part of it, by something of its sort.
    fn add_possible(
        &mut self,
        term: Term,
        sort: SortId,
        wishes: &[Patch],
        possible: &mut Patches,
        depth: u32,
    ) -> Result<(), Stop> {
        let depth = self.heap.descend(depth)?;
        let term = self.heap.follow(term);
        for &wish in wishes.iter().filter(|it| it.old == term) {
            if self.has_sort(wish.new, sort, depth)? {
                possible.push(wish);
            }
        }
        for (part, sort) in self.parts_of(term, sort).unwrap_or_default() {
            self.add_possible(part, sort, wishes, possible, depth)?;
        }
        Ok(())
    }

    fn has_sort(&mut self, term: Term, sort: SortId, depth: u32) -> Result<bool, Stop> {
        let depth = self.heap.descend(depth)?;
        let Some(parts) = self.parts_of(self.heap.follow(term), sort) else {
            return Ok(false);
        };
        for (part, sort) in parts {
            if !self.has_sort(part, sort, depth)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// There are none if the outermost form of `term` is not of `sort`.
    fn parts_of(&mut self, term: Term, sort: SortId) -> Option<Parts> {
        self.heap.steps += 3;
        let heap = &self.heap;
        let head = heap.head(term);
        let mut parts = Parts::new();
        match self.grammar.sort(sort).kind {
            _ if head == Head::HOLE => return (heap.hole(term).sort == sort).then_some(parts),
            Kind::Int if head == Head::INT => {}
            Kind::String if head == Head::STRING => {}
            Kind::Atom(atoms) if head == Head::ATOM && heap.sort_of_atom(term) == atoms => {}
            Kind::Binder {
                atoms,
                body,
                is_list,
            } if head
                == if is_list {
                    Head::BINDERS
                } else {
                    Head::ABSTRACTION
                } =>
            {
                let (binders, inner) = heap.binders_and_body(term);
                if binders.iter().any(|&it| heap.sort_of_atom(it) != atoms) {
                    return None;
                }
                parts.push((inner, body));
            }
            _ => {
                let fields = &self.grammar.form(self.form_with(sort, head)?).fields;
                parts.extend(heap.children(term).zip(fields.iter().copied()));
            }
        }
        Some(parts)
    }

    fn patched(&mut self, term: Term, patch: Patch, depth: u32) -> Result<Term, Stop> {
        let depth = self.heap.descend(depth)?;
        let term = self.heap.follow(term);
        if term == patch.old {
            return Ok(patch.new);
        }
        let mut children: SmallVec<[Term; 4]> = self.heap.children(term).collect();
        for child in &mut children {
            *child = self.patched(*child, patch, depth)?;
        }
        Ok(match (self.heap.head(term), &children[..]) {
            (_, []) => term,
            (Head::ABSTRACTION, &[atom, body]) => self.heap.abstraction(atom, body),
            (head, _) => self.heap.node(head, &children),
        })
    }
}

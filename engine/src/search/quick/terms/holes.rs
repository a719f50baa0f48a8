//! Holes: the parts of a sketch that are yet to be chosen. An operation that must look into one
//! stops, says what it needs, and is done again when the hole has been changed.

use super::{Atoms, Head, Heap, Stop, Term};
use crate::search::SortId;

/// What a hole's first content is until it has a value. No node starts at this index.
const UNFILLED: u32 = 1;

/// What is known of a hole.
#[derive(Clone, Copy)]
pub(in crate::search::quick) struct Hole {
    pub(in crate::search::quick) sort: SortId,
    /// About how much larger than its smallest value it should be.
    pub(in crate::search::quick) room: u32,
    /// The list of the atoms that are bound around it, innermost first.
    pub(in crate::search::quick) scope: Term,
    /// The atoms that it may hold.
    pub(in crate::search::quick) atoms: Atoms,
}

/// What an operation must know to go on.
#[derive(Clone, Copy)]
pub(in crate::search::quick) enum Need {
    /// The outermost form of this hole.
    Form(Term),
    /// Whether it holds any of these atoms.
    Freshness(Term, Atoms),
    /// Whether two terms are equal, which depends on `hole` among others.
    Equality { left: Term, right: Term, hole: Term },
    /// Values for all the holes in a call of a relation.
    Derivation,
}

/// The state of a heap at one time.
#[derive(Clone, Copy)]
pub(in crate::search::quick) struct Mark {
    words: usize,
    trail: usize,
}

impl Heap {
    pub(in crate::search::quick) fn new_hole(&mut self, hole: Hole) -> Term {
        let contents = [UNFILLED, hole.sort.0 as u32, hole.room, hole.scope.0];
        self.leaf(Head::HOLE, hole.atoms | Atoms::HOLE, contents)
    }

    pub(in crate::search::quick) fn hole(&self, term: Term) -> Hole {
        Hole {
            sort: SortId(self.content(term, 1) as usize),
            room: self.content(term, 2),
            scope: self.child(term, 3),
            atoms: self.atoms(term),
        }
    }

    /// Goes from a hole to its value, as often as that can be done.
    #[inline]
    pub(in crate::search::quick) fn follow(&self, mut term: Term) -> Term {
        while self.head(term) == Head::HOLE && self.content(term, 0) != UNFILLED {
            term = self.child(term, 0);
        }
        term
    }

    /// `term`, with its outermost form in view.
    #[inline]
    pub(in crate::search::quick) fn known(&self, term: Term) -> Result<Term, Stop> {
        let term = self.follow(term);
        if self.head(term) == Head::HOLE {
            return Err(Stop::Need(Need::Form(term)));
        }
        Ok(term)
    }

    /// Goes on only if `hole` can hold none of `atoms`.
    pub(super) fn spare(&self, hole: Term, atoms: Atoms) -> Result<(), Stop> {
        if self.atoms(hole).meets(atoms) {
            return Err(Stop::Need(Need::Freshness(hole, atoms)));
        }
        Ok(())
    }

    pub(in crate::search::quick) fn fill(&mut self, hole: Term, value: Term) {
        self.change(hole.0 + 2, value.0);
    }

    /// Keeps `atoms` out of `hole`.
    pub(in crate::search::quick) fn exclude(&mut self, hole: Term, atoms: Atoms) {
        let left = self.atoms(hole).without(atoms) | Atoms::HOLE;
        self.change(hole.0 + 1, left.0);
    }

    fn change(&mut self, index: u32, word: u32) {
        let old = std::mem::replace(&mut self.words[index as usize], word);
        self.trail.push((index, old));
    }

    pub(in crate::search::quick) fn mark(&self) -> Mark {
        Mark {
            words: self.words.len(),
            trail: self.trail.len(),
        }
    }

    pub(in crate::search::quick) fn undo(&mut self, mark: Mark) {
        for (index, old) in self.trail.drain(mark.trail..).rev() {
            self.words[index as usize] = old;
        }
        self.words.truncate(mark.words);
    }

    /// Tries to fill holes so that two terms are equal. If it fails, some may have been changed.
    pub(in crate::search::quick) fn unify(&mut self, left: Term, right: Term) -> bool {
        loop {
            match self.compare(left, right, 0) {
                Ok(is_equal) => return is_equal,
                Err(Stop::Need(Need::Freshness(hole, atoms))) => self.exclude(hole, atoms),
                Err(Stop::Need(Need::Equality { left, right, hole })) => {
                    let value = if hole == left { right } else { left };
                    if !self.fits_in(hole, value, self.atoms(hole), 0) {
                        return false;
                    }
                    self.fill(hole, value);
                }
                Err(_) => return false,
            }
        }
    }

    /// Whether `term` can be kept to the `allowed` atoms, and does not hold `hole`.
    fn fits_in(&mut self, hole: Term, term: Term, allowed: Atoms, depth: u32) -> bool {
        let term = self.follow(term);
        let strangers = self.atoms(term).without(allowed);
        if !self.atoms(term).meets(Atoms::HOLE) {
            return strangers == Atoms::NONE;
        }
        let Ok(depth) = self.descend(depth) else {
            return false;
        };
        match self.head(term) {
            Head::HOLE => {
                self.exclude(term, strangers);
                term != hole
            }
            Head::ABSTRACTION => {
                let allowed = allowed | self.atoms(self.child(term, 0));
                self.fits_in(hole, self.child(term, 1), allowed, depth)
            }
            head => (0..self.arity(head))
                .all(|index| self.fits_in(hole, self.child(term, index), allowed, depth)),
        }
    }
}

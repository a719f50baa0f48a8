//! Atoms as small numbers, and sets of them as the bits of a word.
//!
//! A computation can see only the atoms that are free in its variables, and those that the program
//! names. So an atom is as good as new if it is none of those, and the same few numbers serve again
//! and again. Most abstractions can then be opened at their own binder, with no copying.

use std::ops::{BitAnd, BitOr, BitOrAssign};

use kernel::{Atom, AtomSort};

use super::{Head, Heap, Stop, Term};

/// At most this many bits are kept for the atoms that the program names.
pub(super) const MOST_RESERVED: usize = 6;

/// Which atom a term is. Among the terms that one computation sees, the sort makes no difference.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::search::quick) struct Number(pub(in crate::search::quick) u32);

/// A set of atoms. It is exact unless it has [`Atoms::HIGH`] or [`Atoms::HOLE`], and then it may be
/// too large.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::search::quick) struct Atoms(pub(super) u32);

impl Number {
    /// The numbers from here on have no bit of their own.
    const FIRST_HIGH: Number = Number(30);
    /// From here on are the named atoms that have no bit of their own, by index.
    const FIRST_NAMED: Number = Number(1 << 24);
    pub(super) const FIRST_USED_ONCE: Number = Number(1 << 25);

    #[inline]
    pub(in crate::search::quick) fn bit(self) -> Atoms {
        Atoms(1 << self.min(Number::FIRST_HIGH).0)
    }
}

impl Atoms {
    pub(in crate::search::quick) const NONE: Atoms = Atoms(0);
    pub(in crate::search::quick) const ALL: Atoms = Atoms(u32::MAX);
    /// Any of the atoms that have no bit of their own.
    pub(super) const HIGH: Atoms = Atoms(1 << Number::FIRST_HIGH.0);
    /// The term was built over a hole.
    pub(in crate::search::quick) const HOLE: Atoms = Atoms(1 << 31);

    #[inline]
    pub(in crate::search::quick) fn meets(self, other: Atoms) -> bool {
        self & other != Atoms::NONE
    }

    #[inline]
    pub(in crate::search::quick) fn without(self, other: Atoms) -> Atoms {
        Atoms(self.0 & !other.0)
    }

    #[inline]
    pub(super) fn less_bound(self, binder: Number) -> Atoms {
        self.without(binder.bit().without(Atoms::HIGH))
    }
}

impl BitOr for Atoms {
    type Output = Atoms;

    #[inline]
    fn bitor(self, other: Atoms) -> Atoms {
        Atoms(self.0 | other.0)
    }
}

impl BitOrAssign for Atoms {
    #[inline]
    fn bitor_assign(&mut self, other: Atoms) {
        self.0 |= other.0;
    }
}

impl BitAnd for Atoms {
    type Output = Atoms;

    #[inline]
    fn bitand(self, other: Atoms) -> Atoms {
        Atoms(self.0 & other.0)
    }
}

impl Heap {
    /// The free atoms of `term`.
    #[inline]
    pub(in crate::search::quick) fn atoms(&self, term: Term) -> Atoms {
        Atoms(self.words[term.0 as usize + 1])
    }

    #[inline]
    pub(super) fn set_atoms(&mut self, term: Term, atoms: Atoms) {
        self.words[term.0 as usize + 1] = atoms.0;
    }

    #[inline]
    pub(in crate::search::quick) fn atoms_of_all(&self, terms: &[Term]) -> Atoms {
        let each = terms.iter().map(|&term| self.atoms(term));
        each.fold(Atoms::NONE, Atoms::bitor)
    }

    #[inline]
    pub(in crate::search::quick) fn atom(&mut self, number: Number, sort: AtomSort) -> Term {
        self.leaf(Head::ATOM, number.bit(), [number.0, sort.number()])
    }

    #[inline]
    pub(in crate::search::quick) fn number(&self, atom: Term) -> Number {
        Number(self.content(atom, 0))
    }

    #[inline]
    pub(in crate::search::quick) fn sort_of_atom(&self, atom: Term) -> AtomSort {
        AtomSort::new(self.content(atom, 1))
    }

    /// The least number that no named atom has.
    pub(in crate::search::quick) fn first_unreserved(&self) -> Number {
        Number(self.reserved)
    }

    /// The number of an atom that the program can name.
    pub(in crate::search::quick) fn number_of_named(&mut self, atom: Atom) -> Number {
        let known = self.named.iter().position(|&it| it == atom);
        let index = known.unwrap_or(self.named.len()) as u32;
        if known.is_none() {
            self.named.push(atom);
        }
        self.steps += u64::from(index / 4);
        if index < self.reserved {
            return Number(index);
        }
        Number(Number::FIRST_NAMED.0 + index)
    }

    /// The atom with this number, if the program can name it, and its index among those.
    pub(in crate::search::quick) fn named(&self, number: Number) -> Option<(usize, Atom)> {
        let index = if number.0 < self.reserved {
            number.0
        } else {
            number.0.checked_sub(Number::FIRST_NAMED.0)?
        };
        Some((index as usize, *self.named.get(index as usize)?))
    }

    /// An atom that the program cannot name, and that is not among `seen`.
    #[inline]
    pub(in crate::search::quick) fn new_atom(&mut self, sort: AtomSort, seen: Atoms) -> Term {
        let mut number = Number((seen | self.reserved_atoms()).0.trailing_ones());
        if number >= Number::FIRST_HIGH {
            number = self.next_number;
            self.next_number.0 += 1;
        }
        self.atom(number, sort)
    }

    #[inline]
    fn reserved_atoms(&self) -> Atoms {
        Atoms((1 << self.reserved) - 1)
    }

    /// Takes an abstraction apart at an atom that is new to a computation which has `seen` these.
    #[inline]
    pub(in crate::search::quick) fn open(
        &mut self,
        abstraction: Term,
        seen: Atoms,
    ) -> Result<[Term; 2], Stop> {
        let binder = self.child(abstraction, 0);
        let body = self.child(abstraction, 1);
        let taken = seen | self.reserved_atoms() | Atoms::HIGH;
        if !taken.meets(self.atoms(binder)) {
            return Ok([binder, body]);
        }
        let atom = self.new_atom(self.sort_of_atom(binder), seen | self.atoms(body));
        Ok([atom, self.rename(body, self.number(binder), atom, 0)?])
    }

    /// Whether the atom with this number is free in `term`.
    #[inline]
    pub(in crate::search::quick) fn is_free(
        &mut self,
        number: Number,
        term: Term,
        depth: u32,
    ) -> Result<bool, Stop> {
        let atoms = self.atoms(term);
        if !atoms.meets(number.bit()) {
            return Ok(false);
        }
        if !atoms.meets(Atoms::HOLE) && number < Number::FIRST_HIGH {
            return Ok(true);
        }
        self.look_for(number, term, depth)
    }

    /// Adds to `found` the atoms of `sort` that are free in `term`, and not `bound`, each once and in
    /// the order in which they occur.
    pub(in crate::search::quick) fn add_support(
        &mut self,
        term: Term,
        sort: AtomSort,
        bound: &mut Vec<Number>,
        found: &mut Vec<Term>,
        depth: u32,
    ) -> Result<(), Stop> {
        if self.atoms(term) == Atoms::NONE {
            return Ok(());
        }
        let depth = self.descend(depth)?;
        let term = self.known(term)?;
        match self.head(term) {
            Head::ATOM => {
                let number = self.number(term);
                self.steps += (bound.len() + found.len()) as u64 / 4;
                let is_new =
                    !bound.contains(&number) && found.iter().all(|&it| self.number(it) != number);
                if is_new && self.sort_of_atom(term) == sort {
                    found.push(term);
                }
            }
            Head::ABSTRACTION => {
                bound.push(self.number(self.child(term, 0)));
                self.add_support(self.child(term, 1), sort, bound, found, depth)?;
                bound.pop();
            }
            head => {
                for index in 0..self.arity(head) {
                    self.add_support(self.child(term, index), sort, bound, found, depth)?;
                }
            }
        }
        Ok(())
    }

    fn look_for(&mut self, number: Number, term: Term, depth: u32) -> Result<bool, Stop> {
        let depth = self.descend(depth)?;
        let term = self.follow(term);
        match self.head(term) {
            Head::HOLE => self.spare(term, number.bit()).map(|()| false),
            Head::ATOM => Ok(self.number(term) == number),
            Head::ABSTRACTION if self.number(self.child(term, 0)) == number => Ok(false),
            head => {
                for index in 0..self.arity(head) {
                    if self.is_free(number, self.child(term, index), depth)? {
                        return Ok(true);
                    }
                }
                Ok(false)
            }
        }
    }
}

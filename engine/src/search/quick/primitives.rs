//! The operations that the quick machine does itself.

use kernel::Atom;
use smallvec::SmallVec;

use super::Quick;
use super::code::PairCode;
use super::terms::{Atoms, Head, Replacement, Shape, Stop, Term};
use crate::language::Primitive;

impl Quick<'_, '_> {
    #[inline]
    pub(super) fn apply(&mut self, primitive: Primitive, operands: &[Term]) -> Result<Term, Stop> {
        let heap = &mut self.heap;
        Ok(match (primitive, operands) {
            (Primitive::List, _) => heap.list(operands, Term::NIL),
            (Primitive::Not, &[truth]) => Term::truth(heap.known(truth)? == Term::FALSE),
            (Primitive::Less, _) => Term::truth(self.on_numbers(operands, |m, n| m < n)?),
            (Primitive::LessEqual, _) => Term::truth(self.on_numbers(operands, |m, n| m <= n)?),
            (Primitive::Greater, _) => Term::truth(self.on_numbers(operands, |m, n| m > n)?),
            (Primitive::GreaterEqual, _) => Term::truth(self.on_numbers(operands, |m, n| m >= n)?),
            (Primitive::Add(_), _) => self.calculate(operands, i64::checked_add)?,
            (Primitive::Subtract(_), _) => self.calculate(operands, i64::checked_sub)?,
            (Primitive::Multiply(_), _) => self.calculate(operands, i64::checked_mul)?,
            (Primitive::Abstract, &[body, atom]) => heap.abstraction(heap.known(atom)?, body),
            (Primitive::Fresh, &[atom, term]) => {
                Term::truth(!heap.is_free(heap.number(heap.known(atom)?), term, 0)?)
            }
            (Primitive::Swap, &[one, other, term]) => self.swap(one, other, term)?,
            (Primitive::Concrete(_), &[abstraction, atom]) => self.concrete(abstraction, atom)?,
            (Primitive::Length, &[list]) => {
                let length = heap.elements(list)?.len();
                heap.int(length as i64)
            }
            (Primitive::Append, &[front, back])
                if heap.head(heap.known(front)?) != Head::STRING =>
            {
                let elements = heap.elements(front)?;
                heap.list(&elements, back)
            }
            (Primitive::AbstractList, &[body, atoms]) => {
                let atoms = self.atoms_of_list(atoms)?;
                self.heap.binders(&atoms, body)
            }
            (Primitive::Support(sort), &[term]) => {
                let mut atoms = Vec::new();
                heap.add_support(term, sort, &mut Vec::new(), &mut atoms, 0)?;
                heap.list(&atoms, Term::NIL)
            }
            (Primitive::FirstFresh(sort), &[term]) => self.first_fresh(sort, term)?,
            (Primitive::Zip, &[lefts, rights]) => {
                let pair = heap.head_for(Shape::Tuple, 2);
                let sides = heap
                    .elements(lefts)?
                    .into_iter()
                    .zip(heap.elements(rights)?);
                let pairs: Vec<Term> = sides
                    .map(|(left, right)| heap.small_node(pair, [left, right]))
                    .collect();
                heap.list(&pairs, Term::NIL)
            }
            _ => self.apply_plainly(primitive, operands)?,
        })
    }

    #[inline]
    fn on_numbers<T>(&self, operands: &[Term], result: impl Fn(i64, i64) -> T) -> Result<T, Stop> {
        let left = self.heap.int_of(self.heap.known(operands[0])?);
        let right = self.heap.int_of(self.heap.known(operands[1])?);
        Ok(result(left, right))
    }

    #[inline]
    fn calculate(
        &mut self,
        operands: &[Term],
        operation: impl Fn(i64, i64) -> Option<i64>,
    ) -> Result<Term, Stop> {
        let result = self.on_numbers(operands, operation)?;
        Ok(self.heap.int(result.ok_or(Stop::Unsure)?))
    }

    fn first_fresh(&mut self, sort: kernel::AtomSort, term: Term) -> Result<Term, Stop> {
        let mut number = 0;
        loop {
            self.heap.spend(4)?;
            let atom = self.heap.named_atom(Atom::supply(number, sort));
            if !self.heap.is_free(self.heap.number(atom), term, 0)? {
                return Ok(atom);
            }
            number += 1;
        }
    }

    fn swap(&mut self, one: Term, other: Term, term: Term) -> Result<Term, Stop> {
        let one = self.heap.known(one)?;
        let other = self.heap.known(other)?;
        let replacements = [(one, other), (other, one)].map(|(old, new)| Replacement {
            variable: None,
            atom: self.heap.number(old),
            term: new,
        });
        self.heap.substitute(term, &replacements, 0)
    }

    /// At an atom that is not fresh, the plain evaluator has a warning to give.
    fn concrete(&mut self, abstraction: Term, atom: Term) -> Result<Term, Stop> {
        let heap = &mut self.heap;
        let abstraction = heap.known(abstraction)?;
        let atom = heap.known(atom)?;
        if heap.is_free(heap.number(atom), abstraction, 0)? {
            return Err(Stop::Unsure);
        }
        let binder = heap.number(heap.child(abstraction, 0));
        let body = heap.child(abstraction, 1);
        if binder == heap.number(atom) {
            return Ok(body);
        }
        heap.rename(body, binder, atom, 0)
    }

    /// The operands are a term, and then the two sides of each of `pairs`.
    pub(super) fn substitute(
        &mut self,
        pairs: &[PairCode],
        operands: &[Term],
    ) -> Result<Term, Stop> {
        let mut replacements: SmallVec<[Replacement; 2]> = SmallVec::new();
        for (pair, &[old, new]) in pairs.iter().zip(operands[1..].as_chunks().0) {
            let mut sides: SmallVec<[(Term, Term); 1]> = SmallVec::new();
            if pair.is_of_lists {
                let atoms = self.atoms_of_list(old)?;
                let terms = self.heap.elements(new)?;
                if atoms.len() != terms.len() {
                    return Err(Stop::Unsure);
                }
                sides.extend(atoms.into_iter().zip(terms));
            } else {
                sides.push((self.heap.known(old)?, new));
            }
            replacements.extend(sides.into_iter().map(|(atom, term)| Replacement {
                variable: pair.variable,
                atom: self.heap.number(atom),
                term,
            }));
        }
        self.heap.substitute(operands[0], &replacements, 0)
    }

    fn atoms_of_list(&mut self, list: Term) -> Result<Vec<Term>, Stop> {
        let elements = self.heap.elements(list)?;
        elements.iter().map(|&it| self.heap.known(it)).collect()
    }

    /// Gives the list of new atoms, and the body.
    pub(super) fn open_list(
        &mut self,
        abstraction: Term,
        mut seen: Atoms,
    ) -> Result<[Term; 2], Stop> {
        let heap = &mut self.heap;
        let mut body = heap.child(abstraction, 1);
        let mut atoms = Vec::new();
        for _ in 0..heap.int_of(heap.child(abstraction, 0)) {
            heap.spend(2)?;
            let [atom, inner] = heap.open(body, seen)?;
            seen |= heap.atoms(atom);
            atoms.push(atom);
            body = inner;
        }
        Ok([heap.list(&atoms, Term::NIL), body])
    }

    /// Stops if `value` holds the atom, or one of the list. It is neither if it belongs to an
    /// alternative that did not match.
    #[inline]
    pub(super) fn confine(&mut self, atoms: Term, value: Term) -> Result<(), Stop> {
        let heap = &mut self.heap;
        if !heap.atoms(atoms).meets(heap.atoms(value)) {
            return Ok(());
        }
        let mut confined = heap.elements(atoms)?;
        if heap.head(atoms) == Head::ATOM {
            confined.push(atoms);
        }
        for atom in confined {
            if heap.is_free(heap.number(atom), value, 0)? {
                return Err(Stop::Unsure);
            }
        }
        Ok(())
    }
}

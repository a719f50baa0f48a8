//! The result of normalisation.

use std::fmt;

use rustc_hash::FxHashMap;

use super::cells::{Cells, Kind};
use super::{Term, print};
use crate::{Atom, AtomSort, Name};

/// A term in β-normal form. It prints as `.lam` source, with a number added to a binder only where
/// it would capture.
#[derive(Clone, Debug)]
pub struct NormalForm {
    cells: Cells,
    binder_names: Vec<Name>,
    free_atoms: Vec<Atom>,
}

impl NormalForm {
    pub(super) fn new(cells: Cells, binder_names: Vec<Name>, free_atoms: Vec<Atom>) -> NormalForm {
        NormalForm {
            cells,
            binder_names,
            free_atoms,
        }
    }

    /// The number of variables, λs and applications.
    pub fn size(&self) -> usize {
        self.cells.len()
    }

    /// This normal form as a term, which takes some thirty times the memory.
    pub fn to_term(&self) -> Term {
        let mut atoms: FxHashMap<usize, Atom> = FxHashMap::default();
        for (position, cell) in self.cells.iter() {
            if let Kind::Lambda(name) = cell.kind() {
                let atom = Atom::fresh(self.binder_names[name], AtomSort::DEFAULT);
                atoms.insert(position, atom);
            }
        }

        let mut built: Vec<Term> = Vec::new();
        let pop =
            |built: &mut Vec<Term>| built.pop().expect("the cells are a term in prefix order");
        for (position, cell) in self.cells.iter().rev() {
            let term = match cell.kind() {
                Kind::Apply => Term::apply(pop(&mut built), pop(&mut built)),
                Kind::Lambda(_) => Term::lambda(atoms[&position], pop(&mut built)),
                Kind::Bound(binder) => Term::variable(atoms[&binder]),
                Kind::Free(atom) => Term::variable(self.free_atoms[atom]),
            };
            built.push(term);
        }
        pop(&mut built)
    }

    /// The text, cut short after about `limit` bytes, in which case it says so.
    pub fn print(&self, limit: usize) -> String {
        print::print(&self.cells, &self.binder_names, &self.free_atoms, limit)
    }
}

impl fmt::Display for NormalForm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.print(usize::MAX))
    }
}

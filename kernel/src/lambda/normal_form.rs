//! Normal forms: four bytes a node, in prefix order.

use std::fmt;

use rustc_hash::FxHashMap;

use super::Term;
use crate::print::CUT_SHORT;
use crate::spellings::Spellings;
use crate::{Atom, AtomSort, Name};

/// A term in β-normal form. It prints as `.lam` source, with a number added to a binder only where it would capture.
#[derive(Clone, Debug)]
pub struct NormalForm {
    cells: Cells,
    binder_names: Vec<Name>,
    free_atoms: Vec<Atom>,
}

/// A node: its kind in two bits, and a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Cell(pub(super) u32);

/// Cells in blocks, so that a long result is never copied as it grows.
#[derive(Clone, Debug, Default)]
pub(super) struct Cells {
    full: Vec<Vec<Cell>>,
    last: Vec<Cell>,
}

const BLOCK: usize = 1 << 16;

impl Cells {
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.full.len() * BLOCK + self.last.len()
    }

    #[inline]
    pub(super) fn push(&mut self, cell: Cell) {
        if self.last.len() == BLOCK {
            self.start_block();
        }
        self.last.push(cell);
    }

    #[cold]
    fn start_block(&mut self) {
        self.full
            .push(std::mem::replace(&mut self.last, Vec::with_capacity(BLOCK)));
    }

    /// Each cell with its position.
    fn iter(&self) -> impl DoubleEndedIterator<Item = (usize, Cell)> {
        (0..self.len()).map(|position| {
            (
                position,
                self.full.get(position / BLOCK).unwrap_or(&self.last)[position % BLOCK],
            )
        })
    }
}

enum Kind {
    Apply,
    /// With an index into `binder_names`.
    Lambda(usize),
    /// With the position of its λ.
    Bound(usize),
    /// With an index into `free_atoms`.
    Free(usize),
}

impl Cell {
    pub(super) const APPLY: Cell = Cell(0);

    pub(super) fn lambda(name: u32) -> Cell {
        Cell(name << 2 | 1)
    }

    pub(super) fn bound(binder: usize) -> Cell {
        Cell((binder as u32) << 2 | 2)
    }

    pub(super) fn free(atom: u32) -> Cell {
        Cell(atom << 2 | 3)
    }

    fn kind(self) -> Kind {
        let number = (self.0 >> 2) as usize;
        match self.0 & 3 {
            0 => Kind::Apply,
            1 => Kind::Lambda(number),
            2 => Kind::Bound(number),
            _ => Kind::Free(number),
        }
    }
}

/// What is left to do when a subterm has been printed.
enum Then {
    PrintArgument,
    CloseBracket,
    LeaveBinder(Box<(Cell, Option<Cell>)>),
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
                atoms.insert(
                    position,
                    Atom::fresh(self.binder_names[name], AtomSort::DEFAULT),
                );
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
        let (marks, mut next_use) = self.ends_and_uses();
        let (mut spellings, mut names) =
            (Spellings::default(), FxHashMap::<Cell, String>::default());
        for (atom, variable) in self.free_atoms.iter().zip((0..).map(Cell::free)) {
            if next_use.contains_key(&variable) {
                let name = spellings.choose(atom.name().as_str(), |_, holder| holder.is_none());
                spellings.take(name.clone(), variable);
                names.insert(variable, name);
            }
        }
        let (mut text, mut pending, mut is_argument) = (String::new(), Vec::new(), false);
        for (position, cell) in self.cells.iter() {
            if text.len() > limit {
                return text + CUT_SHORT;
            }
            if std::mem::take(&mut is_argument)
                && matches!(cell.kind(), Kind::Apply | Kind::Lambda(_))
            {
                text.push('(');
                pending.push(Then::CloseBracket);
            }
            match cell.kind() {
                Kind::Apply => pending.push(Then::PrintArgument),
                Kind::Lambda(wanted) => {
                    let name = spellings.choose(self.binder_names[wanted].as_str(), |_, holder| {
                        holder
                            .and_then(|holder| next_use.get(&holder))
                            .is_none_or(|&next| next >= marks[position])
                    });
                    text.extend(["\\", &name, ". "]);
                    let variable = Cell::bound(position);
                    pending.push(Then::LeaveBinder(Box::new((
                        variable,
                        spellings.take(name.clone(), variable),
                    ))));
                    names.insert(variable, name);
                }
                Kind::Bound(_) | Kind::Free(_) => {
                    text.push_str(&names[&cell]);
                    next_use.insert(cell, marks[position]);
                    while !is_argument && let Some(then) = pending.pop() {
                        match then {
                            Then::PrintArgument => is_argument = true,
                            Then::CloseBracket => text.push(')'),
                            Then::LeaveBinder(left) => {
                                spellings.release(names.remove(&left.0).unwrap_or_default(), left.1)
                            }
                        }
                    }
                    text.extend(is_argument.then_some(' '));
                }
            }
        }
        text
    }

    /// For each λ its end, and for each variable its next use; and the first use of every variable.
    fn ends_and_uses(&self) -> (Vec<u32>, FxHashMap<Cell, u32>) {
        let mut marks = vec![0; self.cells.len()];
        let (mut first_use, mut ends) = (FxHashMap::default(), Vec::new());
        for (position, cell) in self.cells.iter().rev() {
            match cell.kind() {
                Kind::Apply => drop(ends.pop()),
                Kind::Lambda(_) => marks[position] = ends[ends.len() - 1],
                Kind::Bound(_) | Kind::Free(_) => {
                    marks[position] = first_use.insert(cell, position as u32).unwrap_or(u32::MAX);
                    ends.push(position as u32 + 1);
                }
            }
        }
        (marks, first_use)
    }
}

impl fmt::Display for NormalForm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.print(usize::MAX))
    }
}

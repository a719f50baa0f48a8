//! Normal forms as `.lam` source. A variable is known here by the cell that stands for it.

use rustc_hash::FxHashMap;

use super::cells::{Cell, Cells, Kind};
use crate::print::CUT_SHORT;
use crate::spellings::Spellings;
use crate::{Atom, Name};

/// The text of the term in `cells`, cut short after about `limit` bytes.
pub(super) fn print(
    cells: &Cells,
    binder_names: &[Name],
    free_atoms: &[Atom],
    limit: usize,
) -> String {
    let mut printer = Printer {
        text: String::new(),
        pending: Vec::new(),
        uses: Uses::of(cells),
        spellings: Spellings::default(),
        names: FxHashMap::default(),
    };
    printer.name_free_atoms(free_atoms);

    let mut place = Place::Elsewhere;
    for (position, cell) in cells.iter() {
        if printer.text.len() > limit {
            return printer.text + CUT_SHORT;
        }

        let kind = cell.kind();
        if place == Place::Argument && matches!(kind, Kind::Apply | Kind::Lambda(_)) {
            printer.text.push('(');
            printer.pending.push(Then::CloseBracket);
        }
        place = match kind {
            Kind::Apply => {
                printer.pending.push(Then::PrintArgument);
                Place::Elsewhere
            }
            Kind::Lambda(name) => {
                printer.enter_binder(position, binder_names[name]);
                Place::Elsewhere
            }
            Kind::Bound(_) | Kind::Free(_) => {
                printer.write_variable(position, cell);
                printer.end_subterms()
            }
        };
    }
    printer.text
}

/// A text that is being written from left to right.
struct Printer {
    text: String,
    pending: Vec<Then>,
    uses: Uses,
    spellings: Spellings<Cell>,
    /// The name of each variable in scope.
    names: FxHashMap<Cell, String>,
}

/// Where a subterm stands. Only an argument needs brackets.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Argument,
    Elsewhere,
}

/// What is left to do when a subterm has been printed.
enum Then {
    PrintArgument,
    CloseBracket,
    LeaveBinder {
        variable: Cell,
        /// The variable that has the same name outside.
        hidden: Option<Cell>,
    },
}

impl Printer {
    /// Names those of `free_atoms` that normalisation has left in the term.
    fn name_free_atoms(&mut self, free_atoms: &[Atom]) {
        for (atom, variable) in free_atoms.iter().zip((0..).map(Cell::free)) {
            if self.uses.next.contains_key(&variable) {
                let wanted = atom.name();
                let name = self
                    .spellings
                    .choose(wanted.as_str(), |_, holder| holder.is_none());
                self.spellings.take(name.clone(), variable);
                self.names.insert(variable, name);
            }
        }
    }

    /// Writes the λ at `position`, with a name that captures nothing in its body.
    fn enter_binder(&mut self, position: usize, wanted: Name) {
        let name = self.spellings.choose(wanted.as_str(), |_, holder| {
            holder.is_none_or(|holder| !self.uses.occurs_under(holder, position))
        });
        self.text.extend(["\\", &name, ". "]);

        let variable = Cell::bound(position);
        let hidden = self.spellings.take(name.clone(), variable);
        self.names.insert(variable, name);
        self.pending.push(Then::LeaveBinder { variable, hidden });
    }

    fn write_variable(&mut self, position: usize, variable: Cell) {
        self.text.push_str(&self.names[&variable]);
        self.uses.pass(variable, position);
    }

    /// Ends the subterms that end with the last variable, and returns the place of the next one.
    fn end_subterms(&mut self) -> Place {
        while let Some(then) = self.pending.pop() {
            match then {
                Then::PrintArgument => {
                    self.text.push(' ');
                    return Place::Argument;
                }
                Then::CloseBracket => self.text.push(')'),
                Then::LeaveBinder { variable, hidden } => {
                    let name = self.names.remove(&variable).unwrap_or_default();
                    self.spellings.release(name, hidden);
                }
            }
        }
        Place::Elsewhere
    }
}

/// Where the variables occur in the part of a term that is still to be printed.
struct Uses {
    /// By position: for a λ its end, and for a variable its next use.
    marks: Vec<u32>,
    /// The position at which each variable next occurs.
    next: FxHashMap<Cell, u32>,
}

/// The next use of a variable after its last.
const NEVER: u32 = u32::MAX;

impl Uses {
    fn of(cells: &Cells) -> Uses {
        let mut marks = vec![0; cells.len()];
        let mut next = FxHashMap::default();
        // The ends of the whole subterms to the right, nearest last.
        let mut ends = Vec::new();
        for (position, cell) in cells.iter().rev() {
            match cell.kind() {
                // An application ends where its argument does.
                Kind::Apply => {
                    ends.pop();
                }
                Kind::Lambda(_) => marks[position] = ends[ends.len() - 1],
                Kind::Bound(_) | Kind::Free(_) => {
                    marks[position] = next.insert(cell, position as u32).unwrap_or(NEVER);
                    ends.push(position as u32 + 1);
                }
            }
        }
        Uses { marks, next }
    }

    /// Whether `variable` occurs in the λ that printing has reached, which is at `position`.
    fn occurs_under(&self, variable: Cell, position: usize) -> bool {
        self.next
            .get(&variable)
            .is_some_and(|&next| next < self.marks[position])
    }

    /// Moves past the use of `variable` at `position`.
    fn pass(&mut self, variable: Cell, position: usize) {
        self.next.insert(variable, self.marks[position]);
    }
}

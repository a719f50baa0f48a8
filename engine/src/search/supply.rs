//! The atoms of the supply in a case. A property that uses the supply can tell those from all
//! others, so each free atom of a case is also tried as each of the first few.

use std::ops::ControlFlow;

use kernel::{Atom, Replacement, Value};

use crate::deep;

/// The ways to put atoms of the supply for the interchangeable atoms of one case.
pub(super) struct Variations<'a> {
    pub(super) case: &'a [Value],
    /// How many atoms of the supply are tried, from 0.
    pub(super) reach: u64,
    /// The atoms that cases have already: the property's support, and those that are put in.
    pub(super) taken: Vec<Atom>,
    pub(super) replacements: Vec<Replacement>,
}

impl Variations<'_> {
    /// Visits the case with each of `atoms` left as it is, or made one of the supply.
    pub(super) fn each<T>(
        &mut self,
        atoms: &[Atom],
        visit: &mut dyn FnMut(&[Value]) -> ControlFlow<T>,
    ) -> ControlFlow<T> {
        let Some((&first, others)) = atoms.split_first() else {
            let vary = |value: &Value| value.substitute_all(self.replacements.iter().cloned());
            return visit(&Vec::from_iter(self.case.iter().map(vary)));
        };

        deep(|| self.each(others, visit))?;
        for number in 0..self.reach {
            let supplied = Atom::supply(number, first.sort());
            if self.taken.contains(&supplied) {
                continue;
            }
            self.taken.push(supplied);
            self.replacements
                .push(Replacement::of_atom(first, supplied.into()));
            deep(|| self.each(others, visit))?;
            self.replacements.pop();
            self.taken.pop();
        }
        ControlFlow::Continue(())
    }
}

//! The atoms that a part of a case can have: those that are free in any case, and those that are
//! bound around it.
//!
//! A scope is a list of atoms on the heap, innermost first. A binder's number follows from its depth.

use kernel::AtomSort;
use smallvec::SmallVec;

use super::Quick;
use super::terms::{Atoms, Head, Heap, Hole, Number, Term};
use crate::search::SortId;
use crate::search::cases::Grammar;

/// The sorts of atoms share this many numbers for those that are made up.
const ROOM_FOR_INVENTED: usize = 8;

/// The atoms that any case may have free. They are among the constants of the heap.
pub(super) struct FreeAtoms {
    /// For each sort of atoms in the grammar, those that the property names.
    pub(super) declared: Vec<Vec<Term>>,
    /// The same for the first few that are made up.
    pub(super) invented: Vec<Vec<Term>>,
    /// For each sort of the grammar, which of all these its values can hold.
    held: Vec<Atoms>,
    /// The number of an outermost binder.
    first_bound: u32,
}

impl FreeAtoms {
    pub(super) fn new(grammar: &Grammar, heap: &mut Heap) -> FreeAtoms {
        let sorts = &grammar.atom_sorts;
        let each = (ROOM_FOR_INVENTED / sorts.len().max(2)).max(1);
        let mut free = FreeAtoms {
            declared: Vec::new(),
            invented: Vec::new(),
            held: Vec::new(),
            first_bound: heap.first_unreserved().0,
        };
        for &sort in sorts {
            let declared = grammar.support.iter().filter(|it| it.sort() == sort);
            free.declared
                .push(declared.map(|&it| heap.named_atom(it)).collect());
            let numbers = free.first_bound..free.first_bound + each as u32;
            free.first_bound = numbers.end;
            free.invented
                .push(numbers.map(|it| heap.atom(Number(it), sort)).collect());
        }
        heap.keep_as_constants();

        for sort in (0..grammar.sort_count()).map(SortId) {
            let mut held = Atoms::NONE;
            for &atoms in &grammar.sort(sort).holds {
                let index = grammar.index_of_atoms(atoms);
                held |= heap.atoms_of_all(&free.declared[index]);
                held |= heap.atoms_of_all(&free.invented[index]);
            }
            free.held.push(held);
        }
        free
    }
}

impl Quick<'_, '_> {
    /// `scope`, with one more atom at its front.
    pub(super) fn with_binder(&mut self, sort: AtomSort, scope: Term) -> Term {
        let innermost = self.atoms_in_scope(scope).next();
        let number = innermost.map_or(self.free.first_bound, |it| self.heap.number(it).0 + 1);
        let atom = self.heap.atom(Number(number), sort);
        self.heap.small_node(Head::CONS, [atom, scope])
    }

    pub(super) fn atoms_in_scope(&self, mut scope: Term) -> impl Iterator<Item = Term> {
        std::iter::from_fn(move || {
            let atom = (scope != Term::NIL).then(|| self.heap.child(scope, 0))?;
            scope = self.heap.child(scope, 1);
            Some(atom)
        })
    }

    /// New binders for the place of `hole`, and the place under them.
    pub(super) fn under_new_binders(
        &mut self,
        mut hole: Hole,
        sort: AtomSort,
        count: usize,
    ) -> (SmallVec<[Term; 2]>, Hole) {
        let mut binders = SmallVec::new();
        for _ in 0..count {
            hole.scope = self.with_binder(sort, hole.scope);
            binders.push(self.heap.child(hole.scope, 0));
        }
        hole.atoms |= self.heap.atoms_of_all(&binders);
        (binders, hole)
    }

    /// A new hole that may hold all that is in `scope`, or free.
    pub(super) fn hole_in(&mut self, scope: Term, sort: SortId, room: u32) -> Term {
        let anything = Hole {
            sort,
            room,
            scope,
            atoms: Atoms::ALL,
        };
        self.hole_within(anything, sort, room)
    }

    /// A new hole, which holds no atom that `outer` may not.
    pub(super) fn hole_within(&mut self, outer: Hole, sort: SortId, room: u32) -> Term {
        let holds = &self.grammar.sort(sort).holds;
        let mut atoms = self.free.held[sort.0];
        for atom in self.atoms_in_scope(outer.scope) {
            if holds.contains(&self.heap.sort_of_atom(atom)) {
                atoms |= self.heap.atoms(atom);
            }
        }
        self.heap.steps += 4;
        self.heap.new_hole(Hole {
            sort,
            room,
            scope: outer.scope,
            atoms: atoms & outer.atoms,
        })
    }
}

//! Capture-avoiding substitution. Renaming and swapping are substitutions of atoms for atoms.

use super::{Atoms, Head, Heap, Number, Stop, Term};

/// `atom := term`
#[derive(Clone, Copy)]
pub(in crate::search::quick) struct Replacement {
    /// The constructor that is replaced along with the atom.
    pub(in crate::search::quick) variable: Option<Head>,
    pub(in crate::search::quick) atom: Number,
    pub(in crate::search::quick) term: Term,
}

/// Replacements that are made all at once. Of those for one atom, the first counts.
struct Substitution<'a> {
    replacements: &'a [Replacement],
    replaced: Atoms,
    /// A binder on one of these must make way.
    involved: Atoms,
}

impl Substitution<'_> {
    /// What takes the place of `variable(atom)`, or of `atom` alone.
    #[inline]
    fn put_for(&self, variable: Option<Head>, atom: Number) -> Option<Term> {
        let first = self.replacements.iter().find(|it| it.atom == atom)?;
        (first.variable == variable).then_some(first.term)
    }
}

impl Heap {
    pub(in crate::search::quick) fn substitute(
        &mut self,
        term: Term,
        replacements: &[Replacement],
        depth: u32,
    ) -> Result<Term, Stop> {
        let mut replaced = Atoms::NONE;
        let mut brought = Atoms::NONE;
        for replacement in replacements {
            replaced |= replacement.atom.bit();
            brought |= self.atoms(replacement.term);
        }
        let substitution = Substitution {
            replacements,
            replaced,
            involved: replaced | brought,
        };
        self.apply(&substitution, term, depth)
    }

    /// `term` with the atom `new` wherever `old` is free.
    pub(in crate::search::quick) fn rename(
        &mut self,
        term: Term,
        old: Number,
        new: Term,
        depth: u32,
    ) -> Result<Term, Stop> {
        let replacement = Replacement {
            variable: None,
            atom: old,
            term: new,
        };
        self.substitute(term, &[replacement], depth)
    }

    #[inline]
    fn apply(&mut self, with: &Substitution<'_>, term: Term, depth: u32) -> Result<Term, Stop> {
        if !self.atoms(term).meets(with.replaced) {
            return Ok(term);
        }
        self.rebuild(with, self.follow(term), depth)
    }

    fn rebuild(&mut self, with: &Substitution<'_>, term: Term, depth: u32) -> Result<Term, Stop> {
        let depth = self.descend(depth)?;
        let head = self.head(term);
        match head {
            Head::HOLE => return self.spare(term, with.replaced).map(|()| term),
            Head::ATOM => return Ok(with.put_for(None, self.number(term)).unwrap_or(term)),
            Head::ABSTRACTION => return self.under_binder(with, term, depth),
            _ => {}
        }

        let arity = self.arity(head);
        if arity == 0 {
            return Ok(term);
        }
        let first = self.follow(self.child(term, 0));
        if self.head(first) == Head::ATOM
            && let Some(replacement) = with.put_for(Some(head), self.number(first))
        {
            return Ok(replacement);
        }

        self.steps += u64::from(arity);
        let copy = self.words.len();
        let original = term.0 as usize;
        self.words
            .extend_from_within(original..original + 2 + arity as usize);
        let mut atoms = Atoms::NONE;
        for index in 0..arity {
            let child = self.apply(with, self.child(term, index), depth)?;
            atoms |= self.atoms(child);
            self.words[copy + 2 + index as usize] = child.0;
        }
        self.set_atoms(Term(copy as u32), atoms);
        Ok(Term(copy as u32))
    }

    fn under_binder(
        &mut self,
        with: &Substitution<'_>,
        abstraction: Term,
        depth: u32,
    ) -> Result<Term, Stop> {
        let mut binder = self.child(abstraction, 0);
        let mut body = self.child(abstraction, 1);
        if with.involved.meets(self.atoms(binder)) {
            let old = self.number(binder);
            binder = self.new_atom(self.sort_of_atom(binder), with.involved | self.atoms(body));
            body = self.rename(body, old, binder, depth)?;
        }
        let body = self.apply(with, body, depth)?;
        Ok(self.abstraction(binder, body))
    }
}

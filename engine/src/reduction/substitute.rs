//! Substitution on terms with names.

use rustc_hash::FxHashMap;

use super::terms::{Form, Name, Term, Terms};
use crate::budget::OutOfFuel;
use crate::deep;

/// One substitution under way.
struct Substitution<'a> {
    name: Name,
    value: Term,
    /// A binder with one of these names, which are in order, is renamed if `name` is under it.
    avoided: &'a [Name],
    done: FxHashMap<Term, Term>,
}

impl Terms<'_> {
    /// `term[name := value]`. A binder is renamed only if it would capture.
    pub fn substitute(&mut self, term: Term, name: Name, value: Term) -> Result<Term, OutOfFuel> {
        let avoided = self.free_names(value);
        self.substitute_avoiding(term, name, value, &avoided)
    }

    /// The same, where just the binders with the `avoided` names are renamed.
    pub(super) fn substitute_avoiding(
        &mut self,
        term: Term,
        name: Name,
        value: Term,
        avoided: &[Name],
    ) -> Result<Term, OutOfFuel> {
        let mut substitution = Substitution {
            name,
            value,
            avoided,
            done: FxHashMap::default(),
        };
        substitution.apply(self, term)
    }

    /// The binder and the body of `\binder. body`, with a binder that is not among the `avoided`.
    pub(super) fn apart_from(
        &mut self,
        binder: Name,
        body: Term,
        avoided: &[Name],
    ) -> Result<(Name, Term), OutOfFuel> {
        let is_avoided = |name: Name| avoided.binary_search(&name).is_ok();
        if !is_avoided(binder) {
            return Ok((binder, body));
        }
        let is_fresh = |terms: &Self, name| !is_avoided(name) && !terms.is_free_in(name, body);
        let fresh = self.numbered(binder, is_fresh);
        Ok((fresh, self.rename(body, binder, fresh)?))
    }

    pub(super) fn rename(&mut self, term: Term, old: Name, new: Name) -> Result<Term, OutOfFuel> {
        let variable = self.make(Form::Variable(new));
        self.substitute(term, old, variable)
    }
}

impl Substitution<'_> {
    fn apply(&mut self, terms: &mut Terms<'_>, term: Term) -> Result<Term, OutOfFuel> {
        if !terms.is_free_in(self.name, term) {
            return Ok(term);
        }
        if let Some(&known) = self.done.get(&term) {
            return Ok(known);
        }
        terms.budget.spend(1)?;

        let form = match terms.form(term) {
            Form::Variable(_) => return Ok(self.value),
            Form::Constant(_) => return Ok(term),
            Form::Lambda(binder, body) => deep(|| {
                let (binder, body) = terms.apart_from(binder, body, self.avoided)?;
                Ok(Form::Lambda(binder, self.apply(terms, body)?))
            })?,
            Form::Apply(function, argument) => deep(|| {
                let function = self.apply(terms, function)?;
                Ok(Form::Apply(function, self.apply(terms, argument)?))
            })?,
        };
        let result = terms.make(form);
        self.done.insert(term, result);
        Ok(result)
    }
}

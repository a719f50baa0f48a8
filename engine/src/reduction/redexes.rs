//! Where the redexes of a term are, and what comes of contracting one.
//!
//! A redex is *blocked* if its argument would land under a binder of one of its free names.

use rustc_hash::FxHashSet;

use super::terms::{Form, Name, Term, Terms};
use crate::budget::OutOfFuel;
use crate::deep;

/// The way from a term to one of its parts.
pub type Path = Vec<Turn>;

/// The way from a term to one of its children.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Turn {
    Body,
    Function,
    Argument,
}

/// Which redex is contracted first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    /// The leftmost outermost.
    Normal,
    /// The leftmost innermost.
    Applicative,
}

/// What a walk does at a part of a term.
enum Visit {
    Stop,
    Enter,
    Pass,
}

const STEPS_PER_VISIT: u64 = 4;
const STEPS_PER_PATH: u64 = 16;

/// Finding redexes.
impl Terms<'_> {
    /// The part of `term` at the end of `path`.
    pub fn at(&self, term: Term, path: &[Turn]) -> Term {
        path.iter().fold(term, |term, &turn| self.child(term, turn))
    }

    /// The binder, the body and the argument, if `term` is a β-redex.
    pub fn as_redex(&self, term: Term) -> Option<(Name, Term, Term)> {
        if let Form::Apply(function, argument) = self.form(term)
            && let Form::Lambda(binder, body) = self.form(function)
        {
            return Some((binder, body, argument));
        }
        None
    }

    /// The `f` of `\x. f x`, if `term` is an η-redex.
    pub fn eta_reduct(&self, term: Term) -> Option<Term> {
        if let Form::Lambda(binder, body) = self.form(term)
            && let Form::Apply(function, argument) = self.form(body)
            && self.form(argument) == Form::Variable(binder)
            && !self.is_free_in(binder, function)
        {
            return Some(function);
        }
        None
    }

    /// All the parts of `term` that are `wanted`, from the left and the outside.
    pub fn paths_to(
        &mut self,
        term: Term,
        wanted: impl Fn(&Self, Term) -> bool,
    ) -> Result<Vec<Path>, OutOfFuel> {
        let mut found = Vec::new();
        self.walk(term, |terms, part, path| {
            if wanted(terms, part) {
                terms.budget.charge(path.len() as u64 + STEPS_PER_PATH);
                found.push(path.to_vec());
            }
            Visit::Enter
        })?;
        Ok(found)
    }

    /// The redex that `strategy` takes, whether or not it is blocked.
    pub fn first_redex(&mut self, mut term: Term, strategy: Strategy) -> Option<Path> {
        if !self.has_redex(term) {
            return None;
        }
        let mut path = Path::new();
        while strategy == Strategy::Applicative || self.as_redex(term).is_none() {
            let Some((turn, child)) = self.children(term).find(|&(_, it)| self.has_redex(it))
            else {
                break;
            };
            path.push(turn);
            term = child;
        }
        self.budget.charge(path.len() as u64);
        Some(path)
    }

    /// The same, where blocked redexes are passed over: in normal order, with all inside them.
    pub fn first_unblocked_redex(
        &mut self,
        term: Term,
        strategy: Strategy,
    ) -> Result<Option<Path>, OutOfFuel> {
        let mut path = Path::new();
        let is_found = self.seek_unblocked(term, strategy, &mut path, &mut FxHashSet::default())?;
        Ok(is_found.then_some(path))
    }

    /// A redex that is under no λ.
    pub fn redex_outside_lambdas(&mut self, term: Term) -> Result<Option<Path>, OutOfFuel> {
        let mut seen = FxHashSet::default();
        self.walk(term, |terms, part, _| match terms.form(part) {
            _ if terms.as_redex(part).is_some() => Visit::Stop,
            Form::Apply(..) if seen.insert(part) => Visit::Enter,
            _ => Visit::Pass,
        })
    }

    /// The redex at the head of `term`, under its leading λs.
    pub fn head_redex(&mut self, mut term: Term) -> Option<Path> {
        let mut path = Path::new();
        while self.as_redex(term).is_none() {
            let (turn, child) = self.children(term).next()?;
            path.push(turn);
            term = child;
        }
        self.budget.charge(path.len() as u64);
        Some(path)
    }

    /// If `redex` is blocked: the way from it to a λ that would capture.
    pub fn capturing_lambda(&mut self, redex: Term) -> Result<Option<Path>, OutOfFuel> {
        let Some((name, body, argument)) = self.as_redex(redex) else {
            return Ok(None);
        };
        let mut seen = FxHashSet::default();
        let in_body = self.walk(body, |terms, part, _| match terms.form(part) {
            _ if !terms.is_free_in(name, part) || !seen.insert(part) => Visit::Pass,
            Form::Lambda(binder, _) if terms.is_free_in(binder, argument) => Visit::Stop,
            _ => Visit::Enter,
        })?;
        Ok(in_body.map(|path| [&[Turn::Function, Turn::Body], &path[..]].concat()))
    }

    /// From the left.
    pub fn children(&self, term: Term) -> impl DoubleEndedIterator<Item = (Turn, Term)> + use<> {
        let children = match self.form(term) {
            Form::Variable(_) | Form::Constant(_) => [None, None],
            Form::Lambda(_, body) => [Some((Turn::Body, body)), None],
            Form::Apply(function, argument) => [
                Some((Turn::Function, function)),
                Some((Turn::Argument, argument)),
            ],
        };
        children.into_iter().flatten()
    }

    fn child(&self, term: Term, turn: Turn) -> Term {
        let child = self.children(term).find(|&(it, _)| it == turn);
        child.expect("a path leads to a part of its term").1
    }

    /// Goes through `term` from the left and the outside. Gives the path at which `visit` stops.
    fn walk(
        &mut self,
        term: Term,
        mut visit: impl FnMut(&mut Self, Term, &[Turn]) -> Visit,
    ) -> Result<Option<Path>, OutOfFuel> {
        let mut path = Path::new();
        let mut unvisited = vec![(0, None, term)];
        while let Some((depth, turn, part)) = unvisited.pop() {
            self.budget.spend(STEPS_PER_VISIT)?;
            path.truncate(depth);
            path.extend(turn);
            match visit(self, part, &path) {
                Visit::Stop => return Ok(Some(path)),
                Visit::Pass => {}
                Visit::Enter => {
                    let children = self.children(part).rev();
                    unvisited.extend(children.map(|(turn, it)| (path.len(), Some(turn), it)));
                }
            }
        }
        Ok(None)
    }

    /// Adds the way to the redex to `path`, if there is one. There is none in the terms `seen`.
    fn seek_unblocked(
        &mut self,
        term: Term,
        strategy: Strategy,
        path: &mut Path,
        seen: &mut FxHashSet<Term>,
    ) -> Result<bool, OutOfFuel> {
        if !self.has_redex(term) || !seen.insert(term) {
            return Ok(false);
        }
        self.budget.spend(STEPS_PER_VISIT)?;

        let is_redex = self.as_redex(term).is_some();
        if strategy == Strategy::Applicative || !is_redex {
            for (turn, child) in self.children(term) {
                path.push(turn);
                if deep(|| self.seek_unblocked(child, strategy, path, seen))? {
                    return Ok(true);
                }
                path.pop();
            }
        }
        Ok(is_redex && self.capturing_lambda(term)?.is_none())
    }
}

/// Contracting them. Each `path` leads to a β-redex of its `term`.
impl Terms<'_> {
    /// Binders that would capture are renamed.
    pub fn contract(&mut self, term: Term, path: &[Turn]) -> Result<Term, OutOfFuel> {
        let (name, body, argument) = self.redex_at(term, path);
        let contracted = self.substitute(body, name, argument)?;
        self.replace(term, path, contracted)
    }

    /// What someone gets who overlooks a capture.
    pub fn contract_carelessly(&mut self, term: Term, path: &[Turn]) -> Result<Term, OutOfFuel> {
        let (name, body, argument) = self.redex_at(term, path);
        let contracted = self.substitute_avoiding(body, name, argument, &[])?;
        self.replace(term, path, contracted)
    }

    /// `term` with new names for the binders that block the redex.
    pub fn unblock(&mut self, term: Term, path: &[Turn]) -> Result<Term, OutOfFuel> {
        let (name, body, argument) = self.redex_at(term, path);
        let itself = self.make(Form::Variable(name));
        let body = self.substitute_avoiding(body, name, itself, &self.free_names(argument))?;

        let function = self.make(Form::Lambda(name, body));
        let redex = self.make(Form::Apply(function, argument));
        self.replace(term, path, redex)
    }

    /// Puts `part` at the end of any `path`, where the binders on the way may capture its names.
    pub fn replace(&mut self, term: Term, path: &[Turn], part: Term) -> Result<Term, OutOfFuel> {
        self.replace_avoiding(term, path, part, &[])
    }

    /// The same, where those binders are renamed instead.
    pub fn unfold(&mut self, term: Term, path: &[Turn], value: Term) -> Result<Term, OutOfFuel> {
        self.replace_avoiding(term, path, value, &self.free_names(value))
    }

    fn replace_avoiding(
        &mut self,
        term: Term,
        path: &[Turn],
        part: Term,
        avoided: &[Name],
    ) -> Result<Term, OutOfFuel> {
        let Some((&turn, rest)) = path.split_first() else {
            return Ok(part);
        };
        self.budget.spend(1)?;

        let form = deep(|| match (self.form(term), turn) {
            (Form::Lambda(binder, body), _) => {
                let (binder, body) = self.apart_from(binder, body, avoided)?;
                let body = self.replace_avoiding(body, rest, part, avoided)?;
                Ok(Form::Lambda(binder, body))
            }
            (Form::Apply(function, argument), Turn::Function) => {
                let function = self.replace_avoiding(function, rest, part, avoided)?;
                Ok(Form::Apply(function, argument))
            }
            (Form::Apply(function, argument), _) => {
                let argument = self.replace_avoiding(argument, rest, part, avoided)?;
                Ok(Form::Apply(function, argument))
            }
            (Form::Variable(_) | Form::Constant(_), _) => {
                unreachable!("a path leads to a part of its term")
            }
        })?;
        Ok(self.make(form))
    }

    fn redex_at(&self, term: Term, path: &[Turn]) -> (Name, Term, Term) {
        let redex = self.as_redex(self.at(term, path));
        redex.expect("the path leads to a redex")
    }
}

//! What is known to be fresh at a place, from the conditions around it.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::aliases::{Aliases, Term};
use crate::body::{DeclKind, Expr, ExprId, LocalId, LocalKind, Operator, Pattern, PatternId, Ref};
use crate::db::Linked;
use crate::deep;
use crate::sorts::{Inference, can_hold, signature};

/// How far one fact or one question is followed. A long chain of `let`s would otherwise take quadratic time.
const MOST_TERMS: usize = 256;

/// The facts `atom # term` that have been assumed.
pub(crate) struct Guards<'a> {
    linked: Linked<'a>,
    inference: &'a Inference,
    aliases: Aliases,
    /// In the order in which they were assumed.
    facts: Vec<(Term, Term)>,
    fresh_for: FxHashMap<Term, Vec<Term>>,
    /// The terms that are known to match a pattern, the innermost last.
    matches: Vec<(Term, PatternId)>,
}

/// A point to go back to, when the scope of some facts ends.
pub(crate) struct Mark {
    facts: usize,
    matches: usize,
}

impl<'a> Guards<'a> {
    pub(crate) fn new(linked: Linked<'a>, inference: &'a Inference) -> Guards<'a> {
        let aliases = Aliases::new(linked.body, inference);
        Guards {
            linked,
            inference,
            aliases,
            facts: Vec::new(),
            fresh_for: FxHashMap::default(),
            matches: Vec::new(),
        }
    }

    pub(crate) fn of_expr(&self, expr: ExprId) -> Term {
        self.aliases.of_expr(expr)
    }

    pub(crate) fn of_name(&self, name: Ref) -> Term {
        self.aliases.of_root(self.inference.root(name))
    }

    pub(crate) fn mark(&self) -> Mark {
        Mark {
            facts: self.facts.len(),
            matches: self.matches.len(),
        }
    }

    pub(crate) fn forget_since(&mut self, mark: Mark) {
        self.matches.truncate(mark.matches);
        for (_, term) in self.facts.drain(mark.facts..) {
            self.fresh_for.get_mut(&term).and_then(Vec::pop);
        }
    }

    /// Assumes the freshness that is shown when `condition` comes out as `outcome`.
    pub(crate) fn assume(&mut self, condition: ExprId, outcome: bool) {
        let mut known = vec![(condition, outcome)];
        let mut seen = FxHashSet::default();
        while let Some((condition, outcome)) = known.pop() {
            let Term::Expr(condition) = self.of_expr(condition) else {
                continue;
            };
            if !seen.insert((condition, outcome)) {
                continue;
            }
            match (&self.linked.body[condition].kind, outcome) {
                (&Expr::Not(inner), _) => known.push((inner, !outcome)),
                (&Expr::Binary(Operator::And, left, right), true)
                | (&Expr::Binary(Operator::Or, left, right), false) => {
                    known.extend([(left, outcome), (right, outcome)]);
                }
                (&Expr::Binary(Operator::Implies, left, right), false) => {
                    known.extend([(left, true), (right, false)])
                }
                (&Expr::Binary(Operator::Fresh | Operator::NotEqual, left, right), true)
                | (&Expr::Binary(Operator::Equal, left, right), false)
                    if self.is_atom(left) =>
                {
                    self.assume_tested(self.of_expr(left), self.of_expr(right));
                    if self.is_atom(right) {
                        self.assume_tested(self.of_expr(right), self.of_expr(left));
                    }
                }
                _ => {}
            }
        }
    }

    pub(super) fn assume_match(&mut self, source: ExprId, pattern: PatternId) {
        if !self.linked.body[pattern].kind.parts().is_empty() {
            self.matches.push((self.of_expr(source), pattern));
        }
    }

    /// Assumes `atom # term`, and so the same of each matched term whose parts are all fresh now.
    fn assume_tested(&mut self, atom: Term, term: Term) {
        const NEAREST_MATCHES: usize = 8;
        self.assume_fresh(atom, term);
        for index in (0..self.matches.len()).rev().take(NEAREST_MATCHES) {
            let (whole, pattern) = self.matches[index];
            if self.shows_fresh_for_parts(atom, pattern) {
                self.assume_fresh(atom, whole);
            }
        }
    }

    fn shows_fresh_for_parts(&self, atom: Term, pattern: PatternId) -> bool {
        match &self.linked.body[pattern].kind {
            Pattern::Wildcard => false,
            Pattern::Bind(variable) => self.shows_fresh(atom, self.of_name(Ref::Local(*variable))),
            other => deep(|| {
                other
                    .parts()
                    .iter()
                    .all(|&part| self.shows_fresh_for_parts(atom, part))
            }),
        }
    }

    fn is_atom(&self, expr: ExprId) -> bool {
        self.inference.of_expr(expr).as_atom_sort().is_some()
    }

    /// Assumes `atom # term`, and so the same of what `term` is built from.
    pub(super) fn assume_fresh(&mut self, atom: Term, term: Term) {
        let mut unvisited = VecDeque::from([term]);
        for _ in 0..MOST_TERMS {
            let Some(term) = unvisited.pop_front() else {
                break;
            };
            let atoms = self.fresh_for.entry(term).or_default();
            if atoms.last() == Some(&atom) {
                continue;
            }
            atoms.push(atom);
            self.facts.push((atom, term));
            let Term::Expr(expr) = term else { continue };
            let kind = &self.linked.body[expr].kind;
            if let Expr::Construct(..)
            | Expr::Tuple(_)
            | Expr::List(_)
            | Expr::Binary(Operator::Cons | Operator::Append, ..) = kind
            {
                unvisited.extend(kind.parts().iter().map(|&part| self.of_expr(part)));
            }
        }
    }

    /// The atoms that were assumed fresh for this very term.
    pub(super) fn assumed_fresh_for(&self, term: Term) -> &[Term] {
        self.fresh_for.get(&term).map_or(&[], Vec::as_slice)
    }

    /// The atoms of the facts, the latest first.
    pub(super) fn guarded_atoms(&self) -> impl Iterator<Item = Term> {
        self.facts.iter().rev().map(|&(atom, _)| atom)
    }

    /// Whether `atom # term` follows from the facts, and from what `term` is made of or taken out of.
    pub(crate) fn shows_fresh(&self, atom: Term, term: Term) -> bool {
        let mut unvisited = vec![term];
        let mut seen = FxHashSet::default();
        while let Some(term) = unvisited.pop() {
            if !seen.insert(term) || self.assumed_fresh_for(term).contains(&atom) {
                continue;
            }
            match self.reasons(atom, term) {
                Some(reasons) if seen.len() + unvisited.len() <= MOST_TERMS => {
                    unvisited.extend(reasons)
                }
                _ => return false,
            }
        }
        true
    }

    /// Terms such that `atom` is fresh for `term` if it is fresh for them all.
    fn reasons(&self, atom: Term, term: Term) -> Option<Vec<Term>> {
        let made = self.made_atom(atom);
        match term {
            _ if term == atom => None,
            Term::Expr(expr) => match &self.linked.body[expr].kind {
                // A function may bring any atom that was not made here.
                Expr::Call(..) if made.is_none() => None,
                kind => Some(
                    kind.parts()
                        .iter()
                        .map(|&part| self.of_expr(part))
                        .collect(),
                ),
            },
            Term::Name(Ref::Local(local)) if self.is_apart(atom, local) => Some(Vec::new()),
            Term::Name(Ref::Local(variable)) => {
                // An atom that the pattern brought out may have been bound in the whole.
                let body = self.linked.body;
                let is_older = match atom {
                    Term::Name(Ref::Local(atom)) => {
                        atom < variable && body[atom].scope != body[variable].scope
                    }
                    Term::Name(Ref::Global(_)) => true,
                    Term::Expr(_) => false,
                };
                self.aliases
                    .whole_of(variable)
                    .filter(|_| is_older)
                    .map(|whole| vec![whole])
            }
            Term::Name(Ref::Global(_)) => (made.is_some()
                || (self.is_declared_atom(atom) && self.is_declared_atom(term)))
            .then(Vec::new),
        }
    }

    /// Whether `local`, which is not `atom` itself, cannot hold it whatever the conditions say.
    fn is_apart(&self, atom: Term, local: LocalId) -> bool {
        let Term::Name(name) = atom else { return false };
        let is_made = self.made_atom(Term::Name(Ref::Local(local))).is_some();
        let is_apart_in_time = match self.made_atom(atom) {
            Some(atom) => is_made || local < atom,
            None => is_made && name.local().is_none_or(|variable| variable < local),
        };
        let sort = self.inference.of_local(local);
        let atoms = match name {
            Ref::Local(atom) => self.inference.of_local(atom).as_atom_sort(),
            Ref::Global(_) => self
                .linked
                .decl(name)
                .and_then(|it| signature(self.linked.db, it.item).sort.as_atom_sort()),
        };
        is_apart_in_time || atoms.is_some_and(|atoms| !can_hold(self.linked.db, sort, atoms))
    }

    /// The `new`, pattern or binder that made this atom, fresh for all that there was.
    fn made_atom(&self, term: Term) -> Option<LocalId> {
        let Term::Name(Ref::Local(local)) = term else {
            return None;
        };
        matches!(
            self.linked.body[local].kind,
            LocalKind::New(_) | LocalKind::Binder(_)
        )
        .then_some(local)
    }

    fn is_declared_atom(&self, term: Term) -> bool {
        matches!(term, Term::Name(name) if self.linked.decl(name).is_some_and(|decl| decl.kind == DeclKind::Atom))
    }
}

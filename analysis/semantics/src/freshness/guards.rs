//! What is known to be fresh at a place, from the conditions around it.

use std::collections::VecDeque;

use hir::body::{Arm, Expr, ExprId, LocalId, LocalKind, Pattern, PatternId, Ref, Term};
use hir::sorts::{Inference, can_hold, signature};
use hir::{AtomSort, Builtin, DeclKind, Linked};
use rustc_hash::{FxHashMap, FxHashSet};
use syntax::{Operator, TextRange, deep};

use super::aliases::{Aliases, Identity};
use super::conditions::condition_for;
use super::failed_guards::counterparts;

/// The facts `atom # term` that have been assumed.
pub(crate) struct Guards<'a> {
    linked: Linked<'a>,
    inference: &'a Inference,
    aliases: Aliases,
    /// If so, a variable may lie under a binder that its pattern writes later.
    has_alternatives: bool,
    /// In the order in which they were assumed.
    facts: Vec<Fact>,
    fresh_for: FxHashMap<Identity, Vec<Identity>>,
    /// The terms that are known to match a pattern, the innermost last.
    matches: Vec<(Identity, PatternId)>,
}

/// A point to go back to, when the scope of some facts ends.
pub(crate) struct Mark {
    facts: usize,
    matches: usize,
}

/// `atom # term`
struct Fact {
    atom: Identity,
    term: Identity,
}

/// How far one fact or one question is followed. A long chain of `let`s would otherwise take
/// quadratic time.
const MOST_TERMS: usize = 256;

/// How many of the matches around a test are asked whether it settles them.
const NEAREST_MATCHES: usize = 8;

/// How many of the expressions around a place are searched for conditions.
const NEAREST_CONDITIONS: usize = 64;

impl<'a> Guards<'a> {
    pub(crate) fn new(linked: Linked<'a>) -> Guards<'a> {
        let inference = linked.inference();
        let mut guards = Guards {
            linked,
            inference,
            aliases: Aliases::new(linked.body, inference),
            has_alternatives: linked.body.has_alternatives(),
            facts: Vec::new(),
            fresh_for: FxHashMap::default(),
            matches: Vec::new(),
        };

        // `fresh(e) # e` holds everywhere.
        for (id, expr) in linked.body.exprs.iter() {
            if let Expr::Call { callee, arguments } = &expr.kind
                && linked.builtin(*callee) == Some(Builtin::Fresh)
                && let [operand] = arguments[..]
            {
                guards.assume_fresh(guards.of_expr(id), guards.of_expr(operand));
            }
        }
        guards
    }

    pub(crate) fn of_expr(&self, expr: ExprId) -> Identity {
        self.aliases.of_expr(expr)
    }

    pub(crate) fn of_name(&self, name: Ref) -> Identity {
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
        for fact in self.facts.drain(mark.facts..) {
            if let Some(atoms) = self.fresh_for.get_mut(&fact.term) {
                atoms.pop();
            }
        }
    }

    /// Assumes the freshness that is shown when `condition` comes out as `outcome`.
    pub(crate) fn assume(&mut self, condition: ExprId, outcome: bool) {
        let mut known = vec![(condition, outcome)];
        let mut seen = FxHashSet::default();
        while let Some((condition, outcome)) = known.pop() {
            let Identity::Expr(condition) = self.of_expr(condition) else {
                continue;
            };
            if !seen.insert((condition, outcome)) {
                continue;
            }

            let kind = &self.linked.body[condition].kind;
            if let Expr::Not(inner) = *kind {
                known.push((inner, !outcome));
            }
            let Expr::Binary {
                operator,
                left,
                right,
            } = *kind
            else {
                continue;
            };
            match (operator, outcome) {
                (Operator::And, true) | (Operator::Or, false) => {
                    known.extend([(left, outcome), (right, outcome)]);
                }
                (Operator::Implies, false) => known.extend([(left, true), (right, false)]),
                (Operator::Fresh | Operator::NotEqual, true) | (Operator::Equal, false) => {
                    self.assume_apart(left, right);
                }
                _ => {}
            }
        }
    }

    /// Assumes the conditions under which `place` is reached.
    pub(crate) fn assume_around(&mut self, place: TextRange) {
        let body = self.linked.body;
        for expr in body.exprs_around(place).take(NEAREST_CONDITIONS) {
            if let Some((condition, outcome)) = condition_for(body, expr, place) {
                self.assume(condition, outcome);
            }
        }
    }

    /// Assumes that the guard of `earlier` was false, if a value that matches `later` came to it.
    pub(crate) fn assume_passed_over(&mut self, earlier: Arm, later: PatternId) {
        let Some(guard) = earlier.guard else {
            return;
        };
        let Some(locals) = counterparts(self.linked, earlier.pattern, later) else {
            return;
        };
        let identity = |local| self.of_name(Ref::Local(local));
        let pairs = locals
            .into_iter()
            .map(|(old, new)| (identity(old), identity(new)));
        let renaming: FxHashMap<Identity, Identity> = pairs.collect();
        let renamed = |old| renaming.get(&old).copied().unwrap_or(old);

        let known = self.facts.len();
        self.assume(guard, false);
        for index in known..self.facts.len() {
            let Fact { atom, term } = self.facts[index];
            self.assume_tested(renamed(atom), renamed(term));
        }
    }

    pub(crate) fn assume_match(&mut self, source: ExprId, pattern: PatternId) {
        if !self.linked.body[pattern].kind.children().is_empty() {
            self.matches.push((self.of_expr(source), pattern));
        }
    }

    /// Assumes `atom # term`, and so the same of what `term` is built from.
    pub(crate) fn assume_fresh(&mut self, atom: Identity, term: Identity) {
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
            self.facts.push(Fact { atom, term });

            if let Identity::Expr(expr) = term
                && keeps_all_atoms(&self.linked.body[expr].kind)
            {
                unvisited.extend(self.children_of(expr));
            }
        }
    }

    /// `expr`, and the terms that it is put together from, whose atoms it has too.
    pub(crate) fn parts_of(&self, expr: ExprId) -> Vec<Identity> {
        let mut parts = vec![self.of_expr(expr)];
        let mut next = 0;
        while let Some(&part) = parts.get(next)
            && next < MOST_TERMS
        {
            if let Identity::Expr(expr) = part
                && keeps_all_atoms(&self.linked.body[expr].kind)
            {
                parts.extend(self.children_of(expr));
            }
            next += 1;
        }
        parts
    }

    /// The atoms that were assumed fresh for this very term.
    pub(crate) fn assumed_fresh_for(&self, term: Identity) -> &[Identity] {
        self.fresh_for.get(&term).map_or(&[], Vec::as_slice)
    }

    /// The atoms of the facts, the latest first.
    pub(crate) fn guarded_atoms(&self) -> impl Iterator<Item = Identity> {
        self.facts.iter().rev().map(|fact| fact.atom)
    }

    /// Whether `atom # term` follows from the facts, and from what `term` is made of or taken out
    /// of.
    pub(crate) fn shows_fresh(&self, atom: Identity, term: Identity) -> bool {
        let mut unvisited = vec![term];
        let mut seen = FxHashSet::default();
        while let Some(term) = unvisited.pop() {
            if !seen.insert(term) || self.assumed_fresh_for(term).contains(&atom) {
                continue;
            }
            if seen.len() + unvisited.len() > MOST_TERMS {
                return false;
            }
            let Some(reasons) = self.reasons(atom, term) else {
                return false;
            };
            unvisited.extend(reasons);
        }
        true
    }

    /// Assumes `left # right` if `left` is an atom, and the converse too if both are.
    fn assume_apart(&mut self, left: ExprId, right: ExprId) {
        if !self.is_atom(left) {
            return;
        }
        self.assume_tested(self.of_expr(left), self.of_expr(right));
        if self.is_atom(right) {
            self.assume_tested(self.of_expr(right), self.of_expr(left));
        }
    }

    /// Assumes `atom # term`, and so the same of each matched term whose parts are all fresh now.
    fn assume_tested(&mut self, atom: Identity, term: Identity) {
        self.assume_fresh(atom, term);
        for index in (0..self.matches.len()).rev().take(NEAREST_MATCHES) {
            let (whole, pattern) = self.matches[index];
            if self.shows_fresh_for_parts(atom, pattern) {
                self.assume_fresh(atom, whole);
            }
        }
    }

    fn shows_fresh_for_parts(&self, atom: Identity, pattern: PatternId) -> bool {
        let pattern = &self.linked.body[pattern].kind;
        if let Pattern::Bind(variable) = *pattern {
            return self.shows_fresh(atom, self.of_name(Ref::Local(variable)));
        }

        let mut children = pattern.children().into_iter();
        *pattern != Pattern::Wildcard
            && deep(|| children.all(|child| self.shows_fresh_for_parts(atom, child)))
    }

    /// Terms such that `atom` is fresh for `term` if it is fresh for them all.
    fn reasons(&self, atom: Identity, term: Identity) -> Option<Vec<Identity>> {
        if term == atom {
            return None;
        }
        let is_made = self.made_atom(atom).is_some();

        match term {
            Identity::Expr(expr) => {
                // A function may bring any atom that was not made here.
                if !is_made && matches!(self.linked.body[expr].kind, Expr::Call { .. }) {
                    return None;
                }
                Some(self.children_of(expr))
            }
            Identity::Name(Ref::Local(variable)) => {
                if self.is_apart(atom, variable) {
                    return Some(Vec::new());
                }
                // An atom that the pattern brought out may have been bound in the whole.
                if !self.is_older(atom, variable) {
                    return None;
                }
                Some(vec![self.aliases.whole_of(variable)?])
            }
            Identity::Name(Ref::Global(_)) => {
                let are_declared = self.is_declared_atom(atom) && self.is_declared_atom(term);
                if !is_made && !are_declared {
                    return None;
                }
                Some(Vec::new())
            }
        }
    }

    /// Whether `atom` had its value before the pattern that binds `variable` was matched.
    fn is_older(&self, atom: Identity, variable: LocalId) -> bool {
        let body = self.linked.body;
        match atom {
            Identity::Name(Ref::Local(atom)) => {
                atom < variable && body[atom].scope != body[variable].scope
            }
            Identity::Name(Ref::Global(_)) => true,
            Identity::Expr(_) => false,
        }
    }

    /// Whether `local`, which is not `atom` itself, cannot hold it whatever the conditions say.
    fn is_apart(&self, atom: Identity, local: LocalId) -> bool {
        let Identity::Name(name) = atom else {
            return false;
        };

        let is_local_made = self.made_atom(Identity::of_local(local)).is_some();
        let is_apart_in_time = match self.made_atom(atom) {
            Some(atom) => {
                let body = self.linked.body;
                let may_be_under = self.has_alternatives && body[local].scope == body[atom].scope;
                is_local_made || (local < atom && !may_be_under)
            }
            None => is_local_made && name.local().is_none_or(|variable| variable < local),
        };

        let sort = self.inference.of_local(local);
        let cannot_hold = |atoms| !can_hold(self.linked.db, sort, atoms);
        is_apart_in_time || self.atom_sort_of(name).is_some_and(cannot_hold)
    }

    fn atom_sort_of(&self, name: Ref) -> Option<AtomSort> {
        let sort = match name {
            Ref::Local(local) => self.inference.of_local(local),
            Ref::Global(_) => &signature(self.linked.db, self.linked.decl(name)?.item).sort,
        };
        sort.atom_sort_of_one_or_list()
    }

    /// The `new`, pattern or binder that made this atom, fresh for all that there was.
    fn made_atom(&self, term: Identity) -> Option<LocalId> {
        let local = term.local()?;
        match self.linked.body[local].kind {
            LocalKind::New(_) | LocalKind::NewList | LocalKind::Binder(_) => Some(local),
            _ => None,
        }
    }

    fn is_atom(&self, expr: ExprId) -> bool {
        self.inference.of_expr(expr).as_atom_sort().is_some()
    }

    fn is_declared_atom(&self, term: Identity) -> bool {
        let Identity::Name(name) = term else {
            return false;
        };
        let decl = self.linked.decl(name);
        decl.is_some_and(|decl| decl.kind == DeclKind::Atom)
    }

    fn children_of(&self, expr: ExprId) -> Vec<Identity> {
        let children = self.linked.body[expr].kind.children();
        children.iter().map(|&child| self.of_expr(child)).collect()
    }
}

/// Whether the support of `expr` is known to include those of all its children.
fn keeps_all_atoms(expr: &Expr) -> bool {
    let is_data = matches!(
        expr.as_term(),
        Some(Term::Construct { .. } | Term::Tuple(_) | Term::List(_) | Term::Cons { .. })
    );
    is_data || expr.sides(Operator::Append).is_some()
}

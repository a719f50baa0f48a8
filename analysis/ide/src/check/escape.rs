//! Whether the atom of a `new` or of a pattern `x. p` may be in the support of its result.
//!
//! Each expression gets an upper bound on which of these atoms it holds.

use kernel::AtomSort;
use rustc_hash::FxHashMap;
use syntax::TextRange;

use super::Guards;
use super::aliases::Term;
use super::held::Held;
use super::leftovers::Leftovers;
use crate::body::{Expr, ExprId, Literal, LocalId, LocalKind, Pattern, PatternId, Ref, within};
use crate::contents::Spot;
use crate::db::{Link, Linked};
use crate::deep;
use crate::diagnostic::{Code, Cure, Problem};
use crate::sorts::{Inference, Sort, can_hold, spot_of_atoms};

pub(super) fn check(linked: Linked<'_>, inference: &Inference, problems: &mut Vec<Problem>) {
    let body = linked.body;
    if !body
        .locals
        .iter()
        .any(|local| matches!(local.kind, LocalKind::New(_)))
    {
        return;
    }
    let mut is_part = vec![false; body.exprs.len()];
    for part in body.exprs.iter().flat_map(|expr| expr.kind.parts()) {
        is_part[part.index()] = true;
    }
    let mut analysis = Analysis::new(linked, inference, problems);
    for root in body.expr_ids().filter(|expr| !is_part[expr.index()]) {
        analysis.held(root);
    }
}

struct Analysis<'a> {
    linked: Linked<'a>,
    inference: &'a Inference,
    problems: &'a mut Vec<Problem>,
    guards: Guards<'a>,
    leftovers: Leftovers<'a>,
    /// Where each name is written, under any of its aliases.
    mentions: FxHashMap<Term, Vec<TextRange>>,
    /// The sorts of the atoms that are followed.
    sorts: Vec<AtomSort>,
    variables: Vec<Held>,
}

/// An arm, while its pattern is gone through.
struct Arm {
    result: ExprId,
    /// The atoms at which the pattern opens abstractions.
    opened: Vec<LocalId>,
}

impl<'a> Analysis<'a> {
    fn new(
        linked: Linked<'a>,
        inference: &'a Inference,
        problems: &'a mut Vec<Problem>,
    ) -> Analysis<'a> {
        let body = linked.body;
        let guards = Guards::new(linked, inference);
        let mut mentions: FxHashMap<Term, Vec<TextRange>> = FxHashMap::default();
        for occurrence in body.occurrences.iter().filter(|it| !it.is_declaration) {
            mentions
                .entry(guards.of_name(occurrence.target))
                .or_default()
                .push(occurrence.range);
        }
        let mut sorts = Vec::new();
        for atom in body
            .local_ids()
            .filter(|&local| matches!(body[local].kind, LocalKind::New(_)))
        {
            sorts.extend(
                inference
                    .of_local(atom)
                    .as_atom_sort()
                    .filter(|sort| !sorts.contains(sort)),
            );
        }
        let variables = vec![Held::default(); body.locals.len()];
        Analysis {
            linked,
            inference,
            problems,
            guards,
            leftovers: Leftovers::new(linked),
            mentions,
            sorts,
            variables,
        }
    }

    fn held(&mut self, expr: ExprId) -> Held {
        let held = deep(|| self.held_by_form(expr));
        let fresh = self.guards.assumed_fresh_for(self.guards.of_expr(expr));
        let held = fresh
            .iter()
            .filter_map(|&atom| self.new_atom(atom))
            .fold(held, Held::without);
        self.fitting(held, self.inference.of_expr(expr))
    }

    /// Leaves out the atoms that `sort` cannot hold.
    fn fitting(&self, held: Held, sort: &Sort) -> Held {
        if held.is_empty() {
            return held;
        }
        let fitting: Vec<AtomSort> = self
            .sorts
            .iter()
            .copied()
            .filter(|&it| can_hold(self.linked.db, sort, it))
            .collect();
        self.of_sorts(held, &fitting)
    }

    /// Leaves out the atoms that a value of `sort` cannot hold if it matches `own`, and none of `earlier`.
    fn left_over(
        &mut self,
        held: Held,
        sort: &Sort,
        own: PatternId,
        earlier: &[PatternId],
    ) -> Held {
        if held.is_empty() {
            return held;
        }
        let sorts = self.sorts.iter().copied();
        let fitting: Vec<AtomSort> = sorts
            .filter(|&atoms| self.leftovers.can_hold(sort, own, earlier, atoms))
            .collect();
        self.of_sorts(held, &fitting)
    }

    fn of_sorts(&self, held: Held, sorts: &[AtomSort]) -> Held {
        match sorts.len() {
            0 => Held::default(),
            count if count == self.sorts.len() => held,
            _ => held.keeping(|atom| {
                self.inference
                    .of_local(atom)
                    .as_atom_sort()
                    .is_some_and(|it| sorts.contains(&it))
            }),
        }
    }

    fn held_by_form(&mut self, expr: ExprId) -> Held {
        let body = self.linked.body;
        match body[expr].kind {
            Expr::Name(name) => match self.inference.root(name) {
                Ref::Local(atom) if matches!(body[atom].kind, LocalKind::New(_)) => {
                    Held::atom(atom, expr)
                }
                Ref::Local(variable) => self.held_by_variable(variable, expr),
                Ref::Global(_) => Held::default(),
            },
            Expr::Call(function, ref arguments) => {
                let held = self.all(arguments).blurred();
                if matches!(function, Ref::Global(name) if matches!(self.linked.link(name), Link::Builtin(_)))
                {
                    return held;
                }
                held.keeping(|atom| {
                    let mentions = self
                        .mentions
                        .get(&term_of(atom))
                        .map_or(&[][..], Vec::as_slice);
                    within(mentions, body[expr].range, |&range| range).is_empty()
                })
            }
            Expr::If(condition, then, otherwise) => {
                self.held(condition);
                self.given(condition, true, then)
                    .and(self.given(condition, false, otherwise))
            }
            Expr::Match(scrutinee, ref arms) => self.arms(scrutinee, arms),
            Expr::Let(pattern, source, result) => self.arms(source, &[(pattern, result)]),
            Expr::New(atom, result) => {
                let held = self.held(result);
                self.leave(atom, result, held)
            }
            Expr::Abstraction(binder, inner) => {
                match self.new_atom(self.guards.of_name(Ref::Local(binder))) {
                    Some(atom) => self.held(inner).binding(atom, expr),
                    None => self.held(inner),
                }
            }
            Expr::Swap(a, b, operand) => self.swap(a, b, operand),
            Expr::Concrete(abstraction, atom) => self.concretion(abstraction, atom).blurred(),
            Expr::Substitute(operand, atom, replacement) => {
                self.held(atom);
                let gone = self
                    .named_atom(atom)
                    .filter(|&atom| self.replaces_all(expr, atom));
                let kept = gone.into_iter().fold(self.held(operand), Held::without);
                kept.and(self.held(replacement)).blurred()
            }
            ref built => self.all(&built.parts()),
        }
    }

    /// The variable may have been bound before the conditions that speak of its source.
    fn held_by_variable(&self, variable: LocalId, place: ExprId) -> Held {
        const NEAREST_FACTS: usize = 64;
        let mut held = self.variables[variable.index()].clone();
        for guarded in self.guards.guarded_atoms().take(NEAREST_FACTS) {
            if let Some(atom) = self.new_atom(guarded)
                && held.maybe.contains_key(&atom)
                && self.guards.shows_fresh(guarded, self.guards.of_expr(place))
            {
                held = held.without(atom);
            }
        }
        held.placed_at(place)
    }

    /// `(x <-> y) t` holds `x` just if `t` holds `y`.
    fn swap(&mut self, a: ExprId, b: ExprId, operand: ExprId) -> Held {
        match (self.named_atom(a), self.named_atom(b)) {
            (Some(one), Some(other)) if self.is_itself(a) && self.is_itself(b) => {
                self.held(operand).exchanged(one, other)
            }
            (Some(one), Some(other)) => self.held(operand).exchanged(one, other).blurred(),
            (one, other) => {
                let held = self.all(&[operand, a, b]).blurred();
                let partner = if one.is_some() { b } else { a };
                let is_fresh = || {
                    self.guards
                        .shows_fresh(self.guards.of_expr(partner), self.guards.of_expr(operand))
                };
                match one.or(other) {
                    Some(atom) if is_fresh() => held.without(atom),
                    _ => held,
                }
            }
        }
    }

    /// `(y. t) @ a` is `(a <-> y) t`, which holds `y` if `t` holds `a`.
    fn concretion(&mut self, abstraction: ExprId, atom: ExprId) -> Held {
        let held = self.held(abstraction);
        let is_fresh = match self.named_atom(atom) {
            Some(atom) => !held.surely.contains_key(&atom) && !held.maybe.contains_key(&atom),
            None => self
                .guards
                .shows_fresh(self.guards.of_expr(atom), self.guards.of_expr(abstraction)),
        };
        let held = match self.linked.body[abstraction].kind {
            _ if is_fresh => held,
            Expr::Abstraction(binder, _) => {
                match self.new_atom(self.guards.of_name(Ref::Local(binder))) {
                    Some(binder) => held.with(binder, abstraction),
                    None => held,
                }
            }
            _ => held.with_binders_free(),
        };
        held.and(self.held(atom))
    }

    /// Whether `atom` can stand nowhere in the operand but where `substitution` replaces it.
    fn replaces_all(&self, substitution: ExprId, atom: LocalId) -> bool {
        let Some(&variable) = self.inference.variable_constructors.get(&substitution) else {
            return true;
        };
        let atoms = self.inference.of_local(atom).as_atom_sort();
        let spot = atoms.and_then(|atoms| {
            spot_of_atoms(self.linked.db, self.inference.of_expr(substitution), atoms)
        });
        spot.is_none_or(|spot| spot == Spot::Only(variable))
    }

    fn all(&mut self, parts: &[ExprId]) -> Held {
        parts
            .iter()
            .fold(Held::default(), |held, &part| held.and(self.held(part)))
    }

    fn new_atom(&self, term: Term) -> Option<LocalId> {
        let Term::Name(Ref::Local(local)) = term else {
            return None;
        };
        matches!(self.linked.body[local].kind, LocalKind::New(_)).then_some(local)
    }

    fn named_atom(&self, expr: ExprId) -> Option<LocalId> {
        self.new_atom(self.guards.of_expr(expr))
    }

    /// Whether `expr` is an atom's own name. What takes an alias to see is only ever warned of.
    fn is_itself(&self, expr: ExprId) -> bool {
        matches!(self.linked.body[expr].kind, Expr::Name(name) if Term::Name(self.inference.root(name)) == self.guards.of_expr(expr))
    }

    fn given(&mut self, condition: ExprId, outcome: bool, branch: ExprId) -> Held {
        let mark = self.guards.mark();
        self.guards.assume(condition, outcome);
        let held = self.held(branch);
        self.guards.forget_since(mark);
        held
    }

    fn arms(&mut self, scrutinee: ExprId, arms: &[(PatternId, ExprId)]) -> Held {
        let body = self.linked.body;
        let parts: Vec<(ExprId, Held)> = match &body[scrutinee].kind {
            Expr::Tuple(parts) => parts
                .iter()
                .map(|&part| (part, self.held(part).blurred()))
                .collect(),
            _ => vec![(scrutinee, self.held(scrutinee).blurred())],
        };
        let whole = parts
            .iter()
            .fold(Held::default(), |whole, (_, part)| whole.and(part.clone()));
        let patterns: Vec<PatternId> = arms.iter().map(|&(pattern, _)| pattern).collect();

        let mut all = Held::default();
        for (index, &(pattern, result)) in arms.iter().enumerate() {
            let earlier = &patterns[..index];
            let mark = self.guards.mark();
            let mut arm = Arm {
                result,
                opened: Vec::new(),
            };
            match &body[pattern].kind {
                Pattern::Tuple(patterns) if parts.len() > 1 => {
                    let earlier = self.leftovers.of_parts(pattern, earlier);
                    for ((&pattern, (part, held)), earlier) in
                        patterns.iter().zip(&parts).zip(earlier)
                    {
                        self.take_apart(*part, held, pattern, &earlier, &mut arm);
                    }
                }
                _ => self.take_apart(scrutinee, &whole, pattern, earlier, &mut arm),
            }
            let held = self.held(result);
            self.guards.forget_since(mark);
            all = all.and(
                arm.opened
                    .into_iter()
                    .fold(held, |held, atom| self.leave(atom, result, held)),
            );
        }
        all
    }

    /// Assumes what it shows of `source` that `pattern` matches it and none of `earlier` does, and binds the variables.
    fn take_apart(
        &mut self,
        source: ExprId,
        held: &Held,
        pattern: PatternId,
        earlier: &[PatternId],
        arm: &mut Arm,
    ) {
        let truth_of = |pattern: &PatternId| match self.linked.body[*pattern].kind {
            Pattern::Literal(Literal::Bool(truth)) => Some(truth),
            _ => None,
        };
        if let Some(outcome) =
            truth_of(&pattern).or_else(|| earlier.first().and_then(truth_of).map(|truth| !truth))
        {
            self.guards.assume(source, outcome);
        }
        self.guards.assume_match(source, pattern);
        let left = self.left_over(
            held.clone(),
            self.inference.of_expr(source),
            pattern,
            earlier,
        );
        if left.maybe.size() < held.maybe.size() {
            for atom in held
                .free_atoms()
                .filter(|atom| !left.maybe.contains_key(atom))
            {
                self.guards
                    .assume_fresh(term_of(atom), self.guards.of_expr(source));
            }
        }
        self.bind(pattern, earlier, &left, arm);
    }

    fn bind(&mut self, pattern: PatternId, earlier: &[PatternId], held: &Held, arm: &mut Arm) {
        let kind = &self.linked.body[pattern].kind;
        let mut held = held.clone();
        match *kind {
            Pattern::Bind(variable) => {
                let sort = self.inference.of_local(variable);
                self.variables[variable.index()] = self.left_over(held, sort, pattern, earlier);
                return;
            }
            Pattern::Abstraction(atom, _) => {
                arm.opened.push(atom);
                held = held.with(atom, arm.result);
            }
            _ => {}
        }
        for (&part, earlier) in kind
            .parts()
            .iter()
            .zip(self.leftovers.of_parts(pattern, earlier))
        {
            deep(|| self.bind(part, &earlier, &held, arm));
        }
    }

    /// Reports `atom` if the result of its scope holds it.
    fn leave(&mut self, atom: LocalId, result: ExprId, held: Held) -> Held {
        let Linked { item, body, .. } = self.linked;
        let name = if body[atom].name == "_" {
            "the atom of `_`".to_owned()
        } else {
            format!("`{}`", body[atom].name)
        };
        let problem = match (held.surely.get(&atom), held.maybe.get(&atom)) {
            (Some(&place), _) => Problem::new(
                Code::Escape,
                body[place].range,
                format!("{name} escapes: it is part of the result"),
            ),
            (_, Some(&place)) => {
                let message = format!("{name} may escape: the result may have it in its support");
                Problem::new(Code::MayEscape, body[place].range, message)
                    .cure(Cure::Contain(atom, result))
            }
            _ => return held,
        };
        self.problems.push(problem.related(
            item,
            body[atom].range,
            "this atom is new, and means nothing outside",
        ));
        held.without(atom)
    }
}

fn term_of(atom: LocalId) -> Term {
    Term::Name(Ref::Local(atom))
}

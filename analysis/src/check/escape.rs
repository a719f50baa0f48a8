//! Whether the atom of a `new` or of a pattern `x. p` may be in the support of its result.
//!
//! Each expression gets an upper bound on which of these atoms it holds.

use rpds::RedBlackTreeMap;
use rustc_hash::FxHashMap;

use super::shown_fresh;
use crate::body::{Expr, ExprId, Literal, LocalId, LocalKind, Pattern, PatternId, Ref, within};
use crate::db::{Link, Linked};
use crate::deep;
use crate::diagnostic::{Code, Cure, Problem};
use crate::sorts::{Inference, Sort, can_hold};

pub(super) fn check(linked: Linked<'_>, inference: &Inference, problems: &mut Vec<Problem>) {
    let body = linked.body;
    if !body.locals.iter().any(|local| matches!(local.kind, LocalKind::New(_))) {
        return;
    }
    let mut mentions: FxHashMap<Ref, Vec<syntax::TextRange>> = FxHashMap::default();
    for occurrence in body.occurrences.iter().filter(|it| !it.is_declaration) {
        mentions.entry(inference.root(occurrence.target)).or_default().push(occurrence.range);
    }
    let mut sorts = Vec::new();
    for atom in body.local_ids().filter(|&local| matches!(body[local].kind, LocalKind::New(_))) {
        sorts.extend(inference.of_local(atom).as_atom_sort().filter(|sort| !sorts.contains(sort)));
    }
    let variables = vec![Held::default(); body.locals.len()];
    let mut analysis =
        Analysis { linked, inference, problems, mentions, sorts, variables, guards: FxHashMap::default() };
    let mut is_part = vec![false; body.exprs.len()];
    body.exprs.iter().flat_map(|expr| expr.kind.parts()).for_each(|part| is_part[part.index()] = true);
    body.expr_ids().filter(|expr| !is_part[expr.index()]).for_each(|root| _ = analysis.held(root));
}

/// The atoms that an expression may hold, each with the place that it comes from.
#[derive(Clone, Default)]
struct Held {
    /// Those that are themselves part of it.
    surely: RedBlackTreeMap<LocalId, ExprId>,
    maybe: RedBlackTreeMap<LocalId, ExprId>,
}

fn union(a: RedBlackTreeMap<LocalId, ExprId>, b: RedBlackTreeMap<LocalId, ExprId>) -> RedBlackTreeMap<LocalId, ExprId> {
    let (mut large, small) = if a.size() >= b.size() { (a, b) } else { (b, a) };
    if !large.ptr_eq(&small) {
        for (&atom, &place) in &small {
            if !large.contains_key(&atom) {
                large.insert_mut(atom, place);
            }
        }
    }
    large
}

impl Held {
    fn and(self, other: Held) -> Held {
        Held { surely: union(self.surely, other.surely), maybe: union(self.maybe, other.maybe) }
    }

    /// What something computed from this may hold.
    fn blurred(self) -> Held {
        Held { surely: RedBlackTreeMap::new(), maybe: union(self.surely, self.maybe) }
    }

    /// Points at a use of a variable, rather than at where it got its value. With many atoms that costs too much.
    fn placed_at(self, place: ExprId) -> Held {
        if self.maybe.size() > 8 {
            return self;
        }
        Held { maybe: self.maybe.keys().map(|&atom| (atom, place)).collect(), ..self }
    }

    fn without(self, atom: LocalId) -> Held {
        Held { surely: self.surely.remove(&atom), maybe: self.maybe.remove(&atom) }
    }

    fn keeping(self, keeps: impl Fn(LocalId) -> bool) -> Held {
        let atoms = self.surely.keys().chain(self.maybe.keys()).copied();
        atoms.filter(|&atom| !keeps(atom)).fold(self.clone(), Held::without)
    }

    fn exchanged(self, a: LocalId, b: LocalId) -> Held {
        let exchange = |held: &RedBlackTreeMap<LocalId, ExprId>| {
            let moved = [(a, b), (b, a)].into_iter().filter_map(|(from, to)| Some((to, *held.get(&from)?)));
            moved.fold(held.remove(&a).remove(&b), |held, (atom, place)| held.insert(atom, place))
        };
        Held { surely: exchange(&self.surely), maybe: exchange(&self.maybe) }
    }
}

struct Analysis<'a> {
    linked: Linked<'a>,
    inference: &'a Inference,
    problems: &'a mut Vec<Problem>,
    mentions: FxHashMap<Ref, Vec<syntax::TextRange>>,
    /// The sorts of the atoms that are followed.
    sorts: Vec<kernel::AtomSort>,
    variables: Vec<Held>,
    /// For each variable, the atoms that the enclosing conditions have shown fresh for it.
    guards: FxHashMap<LocalId, Vec<Ref>>,
}

impl Analysis<'_> {
    fn held(&mut self, expr: ExprId) -> Held {
        let held = deep(|| self.held_by_form(expr));
        self.fitting(held, self.inference.of_expr(expr))
    }

    /// Leaves out the atoms that `sort` cannot hold.
    fn fitting(&self, held: Held, sort: &Sort) -> Held {
        if held.surely.is_empty() && held.maybe.is_empty() {
            return held;
        }
        let fitting: Vec<_> = self.sorts.iter().filter(|&&atoms| can_hold(self.linked.db, sort, atoms)).collect();
        match fitting.len() {
            0 => Held::default(),
            count if count == self.sorts.len() => held,
            _ => held
                .keeping(|atom| self.inference.of_local(atom).as_atom_sort().is_some_and(|it| fitting.contains(&&it))),
        }
    }

    fn held_by_form(&mut self, expr: ExprId) -> Held {
        let body = self.linked.body;
        match body[expr].kind {
            Expr::Name(name) => match (self.new_atom(name), self.inference.root(name)) {
                (Some(atom), _) => Held { surely: RedBlackTreeMap::new().insert(atom, expr), ..Held::default() },
                (_, Ref::Local(variable)) => {
                    let fresh =
                        self.guards.get(&variable).into_iter().flatten().filter_map(|&atom| self.new_atom(atom));
                    fresh.fold(self.variables[variable.index()].clone(), Held::without).placed_at(expr)
                }
                _ => Held::default(),
            },
            Expr::Call(function, ref arguments) => {
                let held = self.all(arguments).blurred();
                if matches!(function, Ref::Global(name) if matches!(self.linked.link(name), Link::Builtin(_))) {
                    return held;
                }
                held.keeping(|atom| {
                    let mentions = self.mentions.get(&Ref::Local(atom)).map_or(&[][..], |ranges| ranges);
                    within(mentions, body[expr].range, |&range| range).is_empty()
                })
            }
            Expr::If(condition, then, otherwise) => {
                self.held(condition);
                self.given(condition, true, then).and(self.given(condition, false, otherwise))
            }
            Expr::Match(scrutinee, ref arms) => self.arms(scrutinee, arms),
            Expr::Let(pattern, source, result) => self.arms(source, &[(pattern, result)]),
            Expr::New(atom, result) => {
                let held = self.held(result);
                self.leave(atom, result, held)
            }
            Expr::Abstraction(binder, inner) => {
                self.new_atom(Ref::Local(binder)).into_iter().fold(self.held(inner), Held::without)
            }
            Expr::Swap(a, b, operand) => match (self.named_atom(a), self.named_atom(b)) {
                (Some(a), Some(b)) => self.held(operand).exchanged(a, b),
                _ => self.all(&[operand, a, b]).blurred(),
            },
            Expr::Concrete(abstraction, atom) => self.all(&[abstraction, atom]).blurred(),
            Expr::Substitute(operand, atom, replacement) => {
                self.held(atom);
                let kept = self.named_atom(atom).into_iter().fold(self.held(operand), Held::without);
                kept.and(self.held(replacement)).blurred()
            }
            ref built => self.all(&built.parts()),
        }
    }

    fn all(&mut self, parts: &[ExprId]) -> Held {
        parts.iter().fold(Held::default(), |held, &part| held.and(self.held(part)))
    }

    fn new_atom(&self, name: Ref) -> Option<LocalId> {
        let Ref::Local(local) = self.inference.root(name) else { return None };
        matches!(self.linked.body[local].kind, LocalKind::New(_)).then_some(local)
    }

    fn named_atom(&self, expr: ExprId) -> Option<LocalId> {
        if let Expr::Name(name) = self.linked.body[expr].kind { self.new_atom(name) } else { None }
    }

    fn given(&mut self, condition: ExprId, outcome: bool, branch: ExprId) -> Held {
        let facts = shown_fresh(self.linked.body, self.inference, condition, outcome);
        facts.iter().for_each(|&(atom, variable)| self.guards.entry(variable).or_default().push(atom));
        let held = self.held(branch);
        facts.iter().for_each(|(_, variable)| _ = self.guards.get_mut(variable).and_then(Vec::pop));
        held
    }

    fn arms(&mut self, scrutinee: ExprId, arms: &[(PatternId, ExprId)]) -> Held {
        let body = self.linked.body;
        let parts: Vec<Held> = match &body[scrutinee].kind {
            Expr::Tuple(parts) => parts.iter().map(|&part| self.held(part).blurred()).collect(),
            _ => vec![self.held(scrutinee).blurred()],
        };
        let whole = parts.iter().cloned().fold(Held::default(), Held::and);
        arms.iter().fold(Held::default(), |all, &(pattern, result)| {
            let mut opened = Vec::new();
            match &body[pattern].kind {
                Pattern::Tuple(patterns) if parts.len() > 1 => {
                    patterns.iter().zip(&parts).for_each(|(&it, held)| self.bind(it, held, result, &mut opened));
                }
                _ => self.bind(pattern, &whole, result, &mut opened),
            }
            let held = match body[pattern].kind {
                Pattern::Literal(Literal::Bool(outcome)) => self.given(scrutinee, outcome, result),
                _ => self.held(result),
            };
            all.and(opened.into_iter().fold(held, |held, atom| self.leave(atom, result, held)))
        })
    }

    fn bind(&mut self, pattern: PatternId, held: &Held, result: ExprId, opened: &mut Vec<LocalId>) {
        deep(|| match self.linked.body[pattern].kind {
            Pattern::Bind(variable) => {
                self.variables[variable.index()] = self.fitting(held.clone(), self.inference.of_local(variable));
            }
            Pattern::Abstraction(atom, inner) => {
                opened.push(atom);
                self.bind(inner, &Held { maybe: held.maybe.insert(atom, result), ..Held::default() }, result, opened);
            }
            ref other => other.parts().iter().for_each(|&part| self.bind(part, held, result, opened)),
        });
    }

    /// Reports `atom` if the result of its scope holds it.
    fn leave(&mut self, atom: LocalId, result: ExprId, held: Held) -> Held {
        let Linked { item, body, .. } = self.linked;
        let name = if body[atom].name == "_" { "the atom of `_`".to_owned() } else { format!("`{}`", body[atom].name) };
        let problem = match (held.surely.get(&atom), held.maybe.get(&atom)) {
            (Some(&place), _) => {
                Problem::new(Code::Escape, body[place].range, format!("{name} escapes: it is part of the result"))
            }
            (_, Some(&place)) => {
                let message = format!("{name} may escape: the result may have it in its support");
                Problem::new(Code::MayEscape, body[place].range, message).cure(Cure::Contain(atom, result))
            }
            _ => return held,
        };
        self.problems.push(problem.related(item, body[atom].range, "this atom is new, and means nothing outside"));
        held.without(atom)
    }
}

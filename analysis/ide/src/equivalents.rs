//! Terms up to α: what an expression denotes with constants unfolded, and an index of the workspace by α-hash.

use std::hash::BuildHasher;

use kernel::lambda::Term;
use kernel::{Atom, AtomSort, Value};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smol_str::SmolStr;
use syntax::{Language, TextSize};

use crate::binding::declared_atom;
use crate::body::{Body, DeclKind, Expr, ExprId, LocalId, LocalKind, Operator, Ref};
use crate::check::checked;
use crate::db::{Db, Item, Linked};
use crate::run::{Export, export, free_atom, is_unchanged, outcome};
use crate::sorts::Inference;
use crate::workspace::lock;
use crate::{FileRange, Snapshot};

/// The value of each expression that is built from constants without calls, branches or β-reduction.
pub(crate) struct Denotations {
    values: Vec<Option<Value>>,
    /// The atom that stands for each local.
    pub(crate) atoms: Vec<Atom>,
}

impl Denotations {
    pub(crate) fn new(linked: Linked<'_>) -> Denotations {
        let body = linked.body;
        if body.language == Language::Lam {
            let atoms = stand_ins(body, |_| None);
            let values = lambda_terms(linked, &atoms)
                .into_iter()
                .map(|term| Some(term?.as_value().clone()))
                .collect();
            return Denotations { values, atoms };
        }
        const MOST_WORK: u64 = 20_000_000;
        let inference = &checked(linked.db, linked.item).inference;
        let atoms = stand_ins(body, |local| inference.of_local(local).as_atom_sort());
        let (mut it, mut work) = (
            Denotations {
                values: Vec::with_capacity(body.exprs.len()),
                atoms,
            },
            0,
        );
        for expr in body.expr_ids() {
            let before = kernel::work_done();
            it.values.push(if work < MOST_WORK {
                it.denote(linked, inference, expr)
            } else {
                None
            });
            // The work behind a name is another item's.
            work += if matches!(body[expr].kind, Expr::Name(_)) {
                0
            } else {
                kernel::work_done() - before
            };
        }
        it
    }

    pub(crate) fn get(&self, expr: ExprId) -> Option<&Value> {
        self.values[expr.index()].as_ref()
    }

    fn denote(&self, linked: Linked<'_>, inference: &Inference, expr: ExprId) -> Option<Value> {
        let name = |name: Ref| match (inference.root(name), linked.decl(inference.root(name))) {
            (Ref::Local(local), _) => matches!(
                linked.body[local].kind,
                LocalKind::Binder(_) | LocalKind::New(_)
            )
            .then(|| self.atoms[local.index()].into()),
            (_, Some(decl)) if decl.kind == DeclKind::Constant => {
                constant_value(linked.db, decl.item)
            }
            (_, decl) => declared_atom(linked.db, decl?).map(Value::from),
        };
        let kind = &linked.body[expr].kind;
        let parts: Vec<Value> = kind
            .parts()
            .iter()
            .map(|&part| self.get(part).cloned())
            .collect::<Option<_>>()?;
        Some(match (kind, &parts[..]) {
            (Expr::Name(target), _) => name(*target)?,
            (Expr::Literal(literal), _) => literal.value(),
            (Expr::Construct(constructor, _), _) => {
                let (sort, index) = linked.constructor(*constructor)?;
                Value::construct(sort.variants[index].constructor, parts)
            }
            (Expr::Tuple(_), _) => Value::tuple(parts),
            (Expr::List(_), _) => Value::list(parts),
            (Expr::Binary(Operator::Cons, ..), [first, rest]) => {
                Value::cons(first.clone(), rest.clone())
            }
            (Expr::Ascribe(..), [inner]) => inner.clone(),
            (Expr::Abstraction(binder, _), [inner]) => {
                Value::abstraction(name(Ref::Local(*binder))?.as_atom()?, inner.clone())
            }
            (Expr::Swap(..), [a, b, operand]) => operand.swap(a.as_atom()?, b.as_atom()?),
            (Expr::Concrete(..), [abstraction, atom]) => {
                abstraction.concrete(atom.as_atom().filter(|it| it.is_fresh_for(abstraction))?)?
            }
            (Expr::Substitute(..), [operand, atom, replacement]) => {
                match inference.variable_constructors.get(&expr) {
                    Some(&variable) => operand.substitute(variable, atom.as_atom()?, replacement),
                    None => operand.replace(atom.as_atom()?, &replacement.as_atom()?.into()),
                }
            }
            _ => return None,
        })
    }
}

fn stand_ins(body: &Body, sort: impl Fn(LocalId) -> Option<AtomSort>) -> Vec<Atom> {
    body.local_ids()
        .map(|it| {
            Atom::fresh(
                body[it].name.as_str(),
                sort(it).unwrap_or(AtomSort::DEFAULT),
            )
        })
        .collect()
}

/// What a constant of either language unfolds to.
pub(crate) fn constant_value(db: &dyn Db, item: Item) -> Option<Value> {
    match item.body(db).language {
        Language::Lam => unfolded(db, item)
            .as_ref()
            .map(|it| it.term.as_value().clone()),
        Language::Nom if let Export::Constant(exact) = export(db, item) => {
            Some(exact.value.clone())
        }
        Language::Nom => outcome(db, item).value().cloned(),
    }
}

/// A definition of `.lam`, with those that it uses put in.
pub(crate) struct Unfolded {
    term: Term,
    /// About the steps that it took to make from theirs.
    effort: u64,
}

impl PartialEq for Unfolded {
    fn eq(&self, other: &Unfolded) -> bool {
        is_unchanged(
            self.term.as_value(),
            other.term.as_value(),
            self.effort.max(other.effort),
        )
    }
}

impl Eq for Unfolded {}

#[salsa::tracked]
pub(crate) fn unfolded(db: &dyn Db, item: Item) -> Option<Unfolded> {
    const STEPS_PER_EXPR: u64 = 24;
    let linked = Linked::new(db, item);
    let term = lambda_terms(linked, &stand_ins(linked.body, |_| None))
        .pop()?
        .filter(|_| linked.body.error.is_none())?;
    Some(Unfolded {
        term: tie_knot(own_name(item), term),
        effort: STEPS_PER_EXPR * linked.body.exprs.len() as u64,
    })
}

fn own_name(item: Item) -> Atom {
    Atom::scoped(item.number(), "", AtomSort::DEFAULT)
}

/// A definition that uses itself unfolds to a `let`.
fn tie_knot(name: Atom, term: Term) -> Term {
    if name.is_fresh_for(term.as_value()) {
        term
    } else {
        Term::recursive_let(name, term, Term::variable(name))
    }
}

fn lambda_terms(linked: Linked<'_>, atoms: &[Atom]) -> Vec<Option<Term>> {
    let body = linked.body;
    let mut locals: Vec<Option<Term>> = atoms
        .iter()
        .map(|&atom| Some(Term::variable(atom)))
        .collect();
    let bound_to: FxHashMap<ExprId, LocalId> = bindings(body)
        .map(|(binder, value)| (value, binder))
        .collect();
    let mut terms: Vec<Option<Term>> = Vec::with_capacity(body.exprs.len());
    for expr in body.expr_ids() {
        let part = |part: ExprId| terms[part.index()].clone();
        let term = match body[expr].kind {
            Expr::Name(Ref::Local(local)) => locals[local.index()].clone(),
            Expr::Name(name) => match linked.decl(name) {
                Some(decl) if decl.item == linked.item => Some(Term::variable(own_name(decl.item))),
                Some(decl) => unfolded(linked.db, decl.item)
                    .as_ref()
                    .map(|it| it.term.clone()),
                None => Some(Term::variable(free_atom(body.name_of(name)))),
            },
            Expr::Lambda(binder, inner) => {
                part(inner).map(|inner| Term::lambda(atoms[binder.index()], inner))
            }
            Expr::Apply(function, argument) => part(function)
                .zip(part(argument))
                .map(|(f, a)| Term::apply(f, a)),
            Expr::RecursiveLet(_, _, inner) => part(inner),
            _ => None,
        };
        if let Some(binder) = bound_to.get(&expr) {
            locals[binder.index()] = term
                .clone()
                .map(|term| tie_knot(atoms[binder.index()], term));
        }
        terms.push(term);
    }
    terms
}

/// The `let` bindings of a `.lam` item.
pub(crate) fn bindings(body: &Body) -> impl Iterator<Item = (LocalId, ExprId)> {
    body.exprs.iter().filter_map(|expr| match expr.kind {
        Expr::RecursiveLet(binder, value, _) => Some((binder, value)),
        _ => None,
    })
}

/// The terms that a binder heads: its abstraction, and the constructor directly around that.
pub(crate) fn headed_by(body: &Body, binder: LocalId) -> Vec<ExprId> {
    let is_headed = |&expr: &ExprId| matches!(body[expr].kind, Expr::Abstraction(it, _) | Expr::Lambda(it, _) if it == binder);
    let Some(abstraction) = body.expr_ids().find(is_headed) else {
        return Vec::new();
    };
    let is_around = |&expr: &ExprId| matches!(&body[expr].kind, Expr::Construct(_, fields) if fields.contains(&abstraction));
    body.expr_ids()
        .find(is_around)
        .into_iter()
        .chain([abstraction])
        .collect()
}

/// A definition that is α-equivalent to some term.
pub(crate) struct Match {
    pub(crate) name: SmolStr,
    pub(crate) place: FileRange,
    /// Its item, unless it is a local binding.
    pub(crate) item: Option<Item>,
}

/// A term of an item. `None` is the value of a constant.
pub(crate) type TermId = (Item, Option<ExprId>);

#[derive(Default)]
pub(crate) struct TermIndex {
    stale: FxHashSet<Item>,
    by_hash: FxHashMap<u64, FxHashSet<TermId>>,
    by_item: FxHashMap<Item, Vec<(u64, Option<ExprId>)>>,
}

impl TermIndex {
    pub(crate) fn mark_stale(&mut self, item: Item) {
        self.stale.insert(item);
    }

    pub(crate) fn forget(&mut self, item: Item) {
        self.stale.remove(&item);
        for (hash, expr) in self.by_item.remove(&item).unwrap_or_default() {
            if self
                .by_hash
                .get_mut(&hash)
                .is_some_and(|terms| terms.remove(&(item, expr)) && terms.is_empty())
            {
                self.by_hash.remove(&hash);
            }
        }
    }
}

impl Snapshot {
    /// What a constant unfolds to, if it has a value.
    pub(crate) fn value_of_constant(&self, item: Item) -> Option<Value> {
        self.contained(|| constant_value(self.ready(item).db, item))
            .ok()?
    }

    /// The other constants that `item` can name whose values are among `values`, in source order.
    pub(crate) fn equivalent_constants(&self, item: Item, values: &[&Value]) -> Vec<Match> {
        if values.is_empty() {
            return Vec::new();
        }
        let others = self
            .workspace
            .visible(item)
            .filter(|(_, decl)| decl.kind == DeclKind::Constant && decl.item != item);
        let equal = others.filter(|(_, decl)| {
            self.value_of_constant(decl.item)
                .is_some_and(|it| values.contains(&&it))
        });
        let mut matches: Vec<Match> = equal
            .map(|(key, decl)| Match {
                name: key.name.clone(),
                place: self.declaration(decl),
                item: Some(decl.item),
            })
            .collect();
        matches.sort_by_key(|it| it.place.sort_key());
        matches
    }

    /// The definitions and `let` bindings, visible at `offset` of `item`, that are α-equivalent to one of `terms`.
    pub(crate) fn equivalent_definitions(
        &self,
        item: Item,
        offset: TextSize,
        terms: &[ExprId],
    ) -> Vec<Match> {
        let (body, denotations) = (item.body(&self.db), Denotations::new(self.ready(item)));
        let values: Vec<&Value> = terms
            .iter()
            .filter_map(|&term| denotations.get(term))
            .collect();
        let in_scope = body
            .local_ids()
            .filter(|&local| body[local].scope.contains_inclusive(offset));
        let visible: FxHashMap<&str, LocalId> = in_scope
            .map(|local| (body[local].name.as_str(), local))
            .collect();
        let mut matches = self.equivalent_constants(item, &values);
        matches.retain(|it| !visible.contains_key(it.name.as_str()));
        for (binder, value) in bindings(body)
            .filter(|&(binder, _)| visible.get(body[binder].name.as_str()) == Some(&binder))
        {
            if !body[value].range.contains_inclusive(offset)
                && denotations
                    .get(value)
                    .is_some_and(|it| values.contains(&it))
            {
                let place = self.workspace.locate(item, body[binder].range);
                matches.push(Match {
                    name: body[binder].name.clone(),
                    place,
                    item: None,
                });
            }
        }
        matches.sort_by_key(|it| it.place.sort_key());
        matches
    }

    /// The terms of the workspace that hash like `value`, up to `most`. Only a comparison says which are equal.
    pub(crate) fn candidates(&self, value: &Value, most: usize) -> Vec<TermId> {
        let stale: Vec<Item> = lock(&self.workspace.terms).stale.iter().copied().collect();
        for item in stale {
            let terms = self
                .contained(|| self.indexed_terms(item))
                .unwrap_or_default();
            let mut index = lock(&self.workspace.terms);
            index.forget(item);
            terms.iter().for_each(|&(hash, expr)| {
                _ = index.by_hash.entry(hash).or_default().insert((item, expr))
            });
            index.by_item.insert(item, terms);
        }
        let mut index = lock(&self.workspace.terms);
        index.stale.shrink_to(16);
        index
            .by_hash
            .get(&FxBuildHasher.hash_one(value))
            .into_iter()
            .flatten()
            .copied()
            .take(most)
            .collect()
    }

    /// A constant's value, a whole term that is evaluated, and each closed term that a binder heads.
    fn indexed_terms(&self, item: Item) -> Vec<(u64, Option<ExprId>)> {
        let linked @ Linked { db, body, .. } = self.ready(item);
        let whole = body
            .is_constant()
            .then(|| constant_value(db, item))
            .flatten();
        let mut terms: Vec<_> = whole
            .map(|value| (FxBuildHasher.hash_one(value), None))
            .into_iter()
            .collect();
        let denotations = Denotations::new(linked);
        let is_binder =
            |expr: ExprId| matches!(body[expr].kind, Expr::Abstraction(..) | Expr::Lambda(..));
        let mut first_binder: Vec<TextSize> = Vec::with_capacity(body.exprs.len());
        for expr in body.expr_ids() {
            let parts = body[expr].kind.parts();
            let own = match (
                &body[expr].kind,
                denotations.get(expr).and_then(Value::as_atom),
            ) {
                (Expr::Name(Ref::Local(local)), Some(atom)) if atom.scope().is_none() => {
                    body[*local].range.start()
                }
                _ => TextSize::new(u32::MAX),
            };
            first_binder.push(
                parts
                    .iter()
                    .map(|part| first_binder[part.index()])
                    .fold(own, TextSize::min),
            );
            let is_wanted = match body[expr].kind {
                Expr::Name(_) | Expr::Literal(_) => false,
                _ if body.value() == Some(expr) => !body.is_constant(),
                Expr::Construct(..) => parts.iter().any(|&part| is_binder(part)),
                _ => is_binder(expr),
            };
            if is_wanted && first_binder[expr.index()] >= body[expr].range.start() {
                terms.extend(
                    denotations
                        .get(expr)
                        .map(|value| (FxBuildHasher.hash_one(value), Some(expr))),
                );
            }
        }
        terms
    }
}

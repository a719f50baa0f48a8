//! The values of `.lam`: β-normal forms.

use kernel::lambda::{NormalForm, Term};
use kernel::{Atom, AtomSort};
use rustc_hash::FxHashSet;

use super::may_run;
use crate::body::{Expr, ExprId, Ref};
use crate::db::{Db, Item, Linked, Settings};

/// The editor's budget for one term. It is spent in a millisecond or two.
const QUICK_STEPS: u64 = 300_000;

pub(crate) fn free_atom(name: &str) -> Atom {
    Atom::new(name, AtomSort::DEFAULT)
}

/// The normal form of a definition or a bare term, if it is found quickly.
#[salsa::tracked(no_eq)]
pub(crate) fn quick_normal_form(db: &dyn Db, item: Item) -> Option<NormalForm> {
    let budget = QUICK_STEPS.min(Settings::get(db).fuel(db));
    closed_term(db, item, budget as usize / 16)?
        .normalize(|steps| steps < budget)
        .ok()
}

/// An item's term, under a `let` for each definition that it needs, unless they have more than `most_nodes` in all.
pub(crate) fn closed_term(db: &dyn Db, item: Item, mut most_nodes: usize) -> Option<Term> {
    if !may_run(db, item) {
        return None;
    }
    let (mut needed, mut seen) = (Vec::new(), FxHashSet::from_iter([item]));
    let mut path = vec![(item, Linked::new(db, item).dependencies())];
    while let Some((user, dependencies)) = path.last_mut() {
        match dependencies.find(|&next| seen.insert(next)) {
            Some(next) => {
                most_nodes = most_nodes.checked_sub(next.body(db).exprs.len())?;
                path.push((next, Linked::new(db, next).dependencies()));
            }
            None => {
                needed.push(*user);
                path.pop();
            }
        }
    }
    let name = |item: Item| Atom::scoped(item.number(), "", AtomSort::DEFAULT);
    needed
        .into_iter()
        .rev()
        .try_fold(Term::variable(name(item)), |body, definition| {
            Some(Term::recursive_let(
                name(definition),
                open_term(Linked::new(db, definition), name)?,
                body,
            ))
        })
}

fn open_term(linked: Linked<'_>, definition: impl Fn(Item) -> Atom) -> Option<Term> {
    let body = linked.body;
    let atoms: Vec<Atom> = body
        .locals
        .iter()
        .map(|local| Atom::fresh(local.name.as_str(), AtomSort::DEFAULT))
        .collect();
    let mut terms: Vec<Term> = Vec::with_capacity(body.exprs.len());
    for expr in &body.exprs {
        let part = |part: ExprId| terms[part.index()].clone();
        terms.push(match expr.kind {
            Expr::Name(Ref::Local(local)) => Term::variable(atoms[local.index()]),
            Expr::Name(name) => Term::variable(linked.decl(name).map_or_else(
                || free_atom(body.name_of(name)),
                |decl| definition(decl.item),
            )),
            Expr::Lambda(binder, inner) => Term::lambda(atoms[binder.index()], part(inner)),
            Expr::Apply(function, argument) => Term::apply(part(function), part(argument)),
            Expr::RecursiveLet(binder, value, inner) => {
                Term::recursive_let(atoms[binder.index()], part(value), part(inner))
            }
            _ => return None,
        });
    }
    terms.pop()
}

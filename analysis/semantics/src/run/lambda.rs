//! The values of `.lam`: β-normal forms.

use hir::body::{ExprId, LambdaTerm, Ref, index_of};
use hir::{Db, Item, Linked};
use kernel::AtomSort;
use kernel::lambda::{NormalForm, Term};
use rustc_hash::FxHashSet;

use super::may_run;
use crate::naming::{definition_atom, free_atom, stand_ins};
use crate::settings::{budget, fuel};

/// The editor's budget for one term. It is spent in a millisecond or two.
const QUICK_STEPS: u64 = 300_000;

/// Building a node of a term takes about as long as this many steps.
const STEPS_PER_NODE: u64 = 16;

/// The normal form of a definition or a bare term, if it is found quickly.
#[salsa::tracked(no_eq)]
pub(crate) fn quick_normal_form(db: &dyn Db, item: Item) -> Option<NormalForm> {
    let steps = QUICK_STEPS.min(fuel(db));
    let term = closed_term(db, item, (steps / STEPS_PER_NODE) as usize)?;
    // The form must be found in fewer than `steps`.
    let mut budget = budget(db, steps - 1);
    engine::normalize(&term, &mut budget, |_| {}).ok()
}

/// An item's term, under a `let` for each definition that it needs, unless they have more than
/// `most_nodes` in all.
pub(crate) fn closed_term(db: &dyn Db, item: Item, most_nodes: usize) -> Option<Term> {
    if !may_run(db, item) {
        return None;
    }

    let mut term = Term::variable(definition_atom(item));
    for definition in needed(db, item, most_nodes)?.into_iter().rev() {
        let value = open_term(Linked::new(db, definition))?;
        term = Term::recursive_let(definition_atom(definition), value, term);
    }
    Some(term)
}

/// `item` and the definitions that it needs, each after those that it uses.
fn needed(db: &dyn Db, item: Item, most_nodes: usize) -> Option<Vec<Item>> {
    let mut needed = Vec::new();
    let mut nodes = 0;
    let mut seen = FxHashSet::from_iter([item]);
    let mut path = vec![(item, item.dependencies(db))];

    while let Some((user, dependencies)) = path.last_mut() {
        let Some(next) = dependencies.next() else {
            needed.push(*user);
            path.pop();
            continue;
        };
        if seen.insert(next) {
            nodes += next.body(db).exprs.len();
            if nodes > most_nodes {
                return None;
            }
            path.push((next, next.dependencies(db)));
        }
    }
    Some(needed)
}

/// An item's own term, in which the definitions that it uses are free.
fn open_term(linked: Linked<'_>) -> Option<Term> {
    let atoms = stand_ins(linked.body, |_| AtomSort::DEFAULT);
    let atom_of = |name: Ref| match (name, linked.decl(name)) {
        (Ref::Local(local), _) => atoms[local],
        (Ref::Global(_), Some(decl)) => definition_atom(decl.item),
        (Ref::Global(mention), None) => free_atom(linked.name(mention)),
    };

    let mut terms: Vec<Term> = Vec::with_capacity(linked.body.exprs.len());
    for expr in linked.body.exprs.values() {
        let child = |child: ExprId| terms[index_of(child)].clone();
        let term = match expr.kind.as_lambda()? {
            LambdaTerm::Variable(name) => Term::variable(atom_of(name)),
            LambdaTerm::Lambda { binder, body } => {
                Term::lambda(atom_of(Ref::Local(binder)), child(body))
            }
            LambdaTerm::Apply { function, argument } => {
                Term::apply(child(function), child(argument))
            }
            LambdaTerm::Let {
                binder,
                value,
                body,
            } => Term::recursive_let(atom_of(Ref::Local(binder)), child(value), child(body)),
        };
        terms.push(term);
    }
    terms.pop()
}

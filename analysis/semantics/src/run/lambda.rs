//! The values of `.lam`: β-normal forms.

use hir::body::{ExprId, LambdaTerm, Ref, index_of};
use hir::{Db, Item, Linked};
use kernel::lambda::{NormalForm, Term};
use kernel::{Atom, AtomSort};
use rustc_hash::FxHashSet;

use super::may_run;
use crate::naming::{definition_atom, free_atom, stand_ins};
use crate::numerals::compact_numeral;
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
    if !may_run(db, item) || item.body(db).value().is_none() {
        return None;
    }

    let mut term = Term::variable(definition_atom(item));
    for first in needed(db, item, most_nodes)?.into_iter().rev() {
        let mut bindings = Vec::new();
        for &member in first.group(db) {
            bindings.push((definition_atom(member), open_term(Linked::new(db, member))?));
        }
        term = mutual_let(bindings, term);
    }
    Some(term)
}

/// The first item of the group of `item`, and of each group that it needs, each after those that it
/// uses.
pub(crate) fn needed(db: &dyn Db, item: Item, most_nodes: usize) -> Option<Vec<Item>> {
    let uses_of = |first: Item| {
        let members = first.group(db).iter();
        let used = members.flat_map(|member| member.dependencies(db));
        let firsts: Vec<Item> = used.map(|it| it.group(db)[0]).collect();
        (first, firsts.into_iter())
    };
    let nodes_of = |member: &Item| member.body(db).exprs.len();

    let own = item.group(db)[0];
    let mut nodes = item.group(db).iter().map(nodes_of).sum::<usize>() - nodes_of(&item);
    let mut needed = Vec::new();
    let mut seen = FxHashSet::from_iter([own]);
    let mut path = vec![uses_of(own)];
    while let Some((user, dependencies)) = path.last_mut() {
        if nodes > most_nodes {
            return None;
        }
        let Some(next) = dependencies.next() else {
            needed.push(*user);
            path.pop();
            continue;
        };
        if seen.insert(next) {
            nodes += next.group(db).iter().map(nodes_of).sum::<usize>();
            path.push(uses_of(next));
        }
    }
    Some(needed)
}

/// `body` under `bindings` that may all use each other. The kernel's `let` binds one name, so that
/// is given a tree of pairs with all the values.
fn mutual_let(bindings: Vec<(Atom, Term)>, body: Term) -> Term {
    if let [(name, value)] = &bindings[..] {
        return Term::recursive_let(*name, value.clone(), body);
    }
    let all = nameless();
    let tree = unpack(all, &bindings, pack(&bindings));
    Term::recursive_let(all, tree, unpack(all, &bindings, body))
}

/// The values as a tree of pairs `\pick. pick left right`.
fn pack(bindings: &[(Atom, Term)]) -> Term {
    if let [(_, value)] = bindings {
        return value.clone();
    }
    let (first_half, second_half) = bindings.split_at(bindings.len() / 2);
    let [pick, left, right] = [(); 3].map(|()| nameless());
    let picked = [left, right].map(Term::variable).into_iter();
    let pair = Term::lambda(pick, picked.fold(Term::variable(pick), Term::apply));

    // Outside the λ, each value is worked out once.
    let pair = Term::recursive_let(right, pack(second_half), pair);
    Term::recursive_let(left, pack(first_half), pair)
}

/// `body`, where the names of `bindings` stand for the leaves of `tree`.
fn unpack(tree: Atom, bindings: &[(Atom, Term)], mut body: Term) -> Term {
    if let [(name, _)] = bindings {
        return Term::recursive_let(*name, Term::variable(tree), body);
    }
    let (first_half, second_half) = bindings.split_at(bindings.len() / 2);
    let [left, right] = [(); 2].map(|()| nameless());
    for (side, half) in [(left, first_half), (right, second_half)] {
        let pick = Term::lambda(left, Term::lambda(right, Term::variable(side)));
        let subtree = nameless();
        let picked = Term::apply(Term::variable(tree), pick);
        body = Term::recursive_let(subtree, picked, unpack(subtree, half, body));
    }
    body
}

fn nameless() -> Atom {
    Atom::fresh("", AtomSort::DEFAULT)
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
            LambdaTerm::Numeral(number) => compact_numeral(number),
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

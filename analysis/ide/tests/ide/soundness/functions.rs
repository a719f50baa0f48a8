//! Typing and reduction as functions on plain values.

use std::collections::BTreeSet;

use super::plain::{Plain, node};

pub(super) fn lookup(atom: &Plain, context: &Plain) -> Option<Plain> {
    let mut entries = context.view().1.iter().map(|entry| entry.view().1);
    entries.find(|it| it[0] == *atom).map(|it| it[1].clone())
}

pub(super) fn type_of(context: &Plain, term: &Plain) -> Option<Plain> {
    match term.view() {
        ("Var", [x]) => lookup(x, context),
        ("Lam", [from, scope]) => {
            let x = node("", &[context, term]).fresh_atom();
            let mut entries = context.view().1.to_vec();
            entries.push(node("tuple", &[&x, from]));
            let to = type_of(&Plain::Node("[".to_owned(), entries), &scope.open(&x))?;
            Some(node("Arrow", &[from, &to]))
        }
        ("App", [function, argument]) => match type_of(context, function)?.view() {
            ("Arrow", [from, to]) if *from == type_of(context, argument)? => Some(to.clone()),
            _ => None,
        },
        _ => panic!("{term:?} is no term"),
    }
}

/// All that one step of β or η leads to.
pub(super) fn reducts(term: &Plain) -> BTreeSet<Plain> {
    let mut all = BTreeSet::new();
    match term.view() {
        ("App", [m, n]) => {
            if let ("Lam", [_, scope]) = m.view() {
                all.insert(scope.instantiate(n));
            }
            all.extend(reducts(m).iter().map(|m| node("App", &[m, n])));
            all.extend(reducts(n).iter().map(|n| node("App", &[m, n])));
        }
        ("Lam", [sort, scope]) => {
            let x = term.fresh_atom();
            let body = scope.open(&x);
            if let ("App", [m, n]) = body.view()
                && *n == node("Var", &[&x])
                && !m.free_atoms().contains(&x)
            {
                all.insert(m.clone());
            }
            let bodies = reducts(&body);
            all.extend(bodies.iter().map(|it| node("Lam", &[sort, &it.close(&x)])));
        }
        _ => {}
    }
    all
}

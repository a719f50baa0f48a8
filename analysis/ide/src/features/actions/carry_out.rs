//! Replace a swap, a concretion or a substitution by its result.

use kernel::{Atom, AtomSort, Printer, Value, View};

use super::Change;
use super::site::{Form, Fragment, Site};
use crate::binding::declared_atom;
use crate::body::{Expr, Key, LocalKind, Namespace, Ref};
use crate::db::Link;
use crate::equivalents::Denotations;
use crate::sorts::signature;

const MOST_NODES: u128 = 2000;

pub(super) fn carry_out(site: &Site<'_>) -> Option<Change> {
    let (expr, noun) = site
        .selected()
        .find_map(|expr| match site.body[expr].kind {
            Expr::Swap(..) => Some((expr, "swap")),
            Expr::Concrete(..) => Some((expr, "concretion")),
            Expr::Substitute(..) => Some((expr, "substitution")),
            _ => None,
        })?;
    let (denotations, offset) = (Denotations::new(site.linked), site.body[expr].range.start());
    let value = denotations
        .get(expr)
        .filter(|value| value.size() <= MOST_NODES && can_name_constructors(site, value))?;
    if site.mentions_escaping_atom(expr)
        && value.support().iter().any(|atom| atom.scope().is_none())
    {
        return None;
    }
    let local_called = |name: &str| site.body.local_at(&Key::value(name), offset);
    let atom_called = |name: &str| -> Option<Atom> {
        match local_called(name).map(|local| site.inference.root(Ref::Local(local))) {
            Some(Ref::Local(local)) => Some(denotations.atoms[local.index()]),
            Some(global) => declared_atom(site.linked.db, site.linked.decl(global)?),
            None => site.snapshot.atom_called(site.linked.item, name),
        }
    };
    if value
        .support()
        .iter()
        .any(|&atom| atom_called(atom.name().as_str()) != Some(atom))
    {
        return None;
    }
    // The free atoms are printed under the names that they have here, whether or not those are declared.
    let is_free = |name: &str| atom_called(name).is_some_and(|atom| !atom.is_fresh_for(value));
    let mut printer = Printer::new(usize::MAX).with_declared(|name| match local_called(name) {
        _ if is_free(name) => None,
        Some(local) if !matches!(site.body[local].kind, LocalKind::Binder(_)) => {
            Some(Atom::new(name, AtomSort::new(u32::MAX)))
        }
        _ => atom_called(name),
    });
    let form = if matches!(value.view(), View::Abstraction(..) | View::Int(..0)) {
        Form::Open
    } else {
        Form::Closed
    };
    let result = site.with_sort_of(
        expr,
        Fragment {
            text: printer.print(value),
            form,
        },
    )?;
    Some((
        format!("Carry out the {noun}"),
        vec![site.rewrite(expr, &result)?],
    ))
}

fn can_name_constructors(site: &Site<'_>, value: &Value) -> bool {
    let mut parts = vec![value];
    while let Some(part) = parts.pop() {
        match part.view() {
            View::Construct(constructor, fields) => {
                let is_meant = match site.resolve(&Key {
                    namespace: Namespace::Constructor,
                    name: constructor.name().as_str().into(),
                }) {
                    Link::Decl(decl) => signature(site.linked.db, decl.item)
                        .variants
                        .iter()
                        .any(|it| it.constructor == constructor),
                    link => matches!(link, Link::Builtin(_)),
                };
                if !is_meant {
                    return false;
                }
                parts.extend(fields);
            }
            View::Tuple(fields) => parts.extend(fields),
            View::Cons(first, rest) => parts.extend([first, rest]),
            View::Abstraction(_, body) => parts.push(body),
            _ => {}
        }
    }
    true
}

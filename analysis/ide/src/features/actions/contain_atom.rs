//! Fixes for `may-escape`: bind the atom again, or test that it is fresh.

use super::Change;
use super::site::{Form, Fragment, Site};
use crate::body::{Expr, ExprId, LocalId, Namespace, Ref};
use crate::features::rename::FreshNames;
use crate::sorts::{Head, Sort, variants};

pub(super) fn contain(site: &Site<'_>, atom: LocalId, result: ExprId) -> Vec<Change> {
    let (body, sort) = (site.body, site.inference.of_expr(result));
    let mut fresh = FreshNames::new(site.snapshot, site.linked.item);
    let is_anonymous = body[atom].name == "_";
    let name = if is_anonymous {
        fresh.numbered(Namespace::Value, &"x".into())
    } else {
        body[atom].name.clone()
    };
    let change = |title: String, text: String, form: Form| {
        let naming = is_anonymous.then(|| site.edit(body[atom].range, name.clone()));
        (
            title,
            naming
                .into_iter()
                .chain([site.replace(result, &Fragment { text, form })])
                .collect(),
        )
    };
    let old = site.fragment(result, Vec::new());
    let operand = if old.form == Form::Closed {
        old.text.clone()
    } else {
        format!("({})", old.text)
    };

    let abstraction = Sort::new(
        Head::Abstraction,
        [site.inference.of_local(atom).clone(), sort.clone()],
    );
    let binding = variants(site.linked.db, sort)
        .into_iter()
        .filter(|it| it.fields == [abstraction.clone()]);
    let rebind = |constructor| {
        change(
            format!("Bind `{name}` again with `{constructor}`"),
            format!("{constructor}({name}. {operand})"),
            Form::Closed,
        )
    };
    let mut changes: Vec<Change> = binding
        .map(|variant| rebind(variant.constructor.name()))
        .collect();
    if let Some(otherwise) = fallback(site, atom, result) {
        let text = match body[result].kind {
            Expr::Name(_) => format!("if {name} # {operand} then {operand} else {otherwise}"),
            _ => {
                let value = fresh.numbered(Namespace::Value, &"result".into());
                format!(
                    "let {value} = {} in if {name} # {value} then {value} else {otherwise}",
                    old.text
                )
            }
        };
        changes.push(change(
            format!("Test that `{name}` is fresh, and else give `{otherwise}`"),
            text,
            Form::Open,
        ));
    }
    changes
}

/// A result that cannot hold the atom: an empty one, or a parameter.
fn fallback(site: &Site<'_>, atom: LocalId, result: ExprId) -> Option<String> {
    let (body, sort) = (site.body, site.inference.of_expr(result));
    let place = body[result].range;
    let is_usable = |&local: &LocalId| {
        local < atom
            && site.inference.of_local(local) == sort
            && body.local_at(&body.key_of(Ref::Local(local)), place.start()) == Some(local)
    };
    match sort.head() {
        Head::Option => Some("None".to_owned()),
        Head::List => Some("[]".to_owned()),
        _ => body
            .parameters()
            .map(|(local, _)| local)
            .find(is_usable)
            .map(|local| body[local].name.to_string()),
    }
}

//! Fixes for `may-escape`: bind the atom again, or test that it is fresh.

use hir::Namespace;
use hir::body::{Expr, ExprId, LocalId, LocalKind};
use hir::sorts::{Head, Sort};
use smol_str::SmolStr;
use syntax::Level;
use syntax::Operator;
use syntax::print::Fragment;

use super::Change;
use super::site::Site;
use crate::common::fresh_names::FreshNames;

pub(super) fn contain(site: &Site<'_>, atom: LocalId, result: ExprId) -> Vec<Change> {
    let mut fresh = FreshNames::new(site.sema, site.item());
    let mut name = site.body[atom].name.clone();
    let mut naming = Vec::new();
    if name == "_" {
        name = fresh.numbered(Namespace::Value, &"x".into());
        naming.push(site.edit(site.body[atom].range, name.clone()));
    }
    let change = |title: String, new: Fragment| {
        let mut edits = naming.clone();
        edits.push(site.replace(result, &new));
        Change::new(title, edits)
    };

    let is_list = site.body[atom].kind == LocalKind::NewList;
    let binder = if is_list {
        format!("({name})")
    } else {
        name.to_string()
    };
    let old = site.fragment(result);
    let mut changes = Vec::new();
    for constructor in binding_constructors(site, atom, result) {
        let abstraction = Fragment::abstraction(&binder, &old.at(Level::Primary));
        let title = format!("Bind `{name}` again with `{constructor}`");
        changes.push(change(title, Fragment::call(&constructor, [abstraction])));
    }

    if !is_list && let Some(otherwise) = fallback(site, atom, result) {
        let new = if let Expr::Name(_) = site.body[result].kind {
            if_fresh(&name, &old, &otherwise)
        } else {
            let variable = fresh.numbered(Namespace::Value, &"result".into());
            let test = if_fresh(&name, &Fragment::primary(variable.as_str()), &otherwise);
            Fragment::let_in(&variable, &old, &test)
        };
        changes.push(change(
            format!("Test that `{name}` is fresh, and else give `{otherwise}`"),
            new,
        ));
    }
    changes
}

/// The constructors of the result's sort that do nothing but bind an atom like this one.
fn binding_constructors(site: &Site<'_>, atom: LocalId, result: ExprId) -> Vec<SmolStr> {
    let sort = site.inference.of_expr(result);
    let bound = site.inference.of_local(atom);
    let fields = [Sort::new(
        Head::of_abstraction(bound),
        [bound.element_or_self().clone(), sort.clone()],
    )];

    let variants = site.sema.variants(sort).into_iter();
    variants
        .filter(|it| it.fields == fields)
        .map(|it| it.name)
        .collect()
}

/// `if atom # value then value else otherwise`
fn if_fresh(atom: &str, value: &Fragment, otherwise: &Fragment) -> Fragment {
    let test = Fragment::binary(Operator::Fresh, &Fragment::primary(atom), value);
    Fragment::conditional(&test, value, otherwise)
}

/// A result that cannot hold the atom: an empty one, or a parameter.
fn fallback(site: &Site<'_>, atom: LocalId, result: ExprId) -> Option<Fragment> {
    let sort = site.inference.of_expr(result);
    let is_usable = |&local: &LocalId| {
        local < atom
            && site.inference.of_local(local) == sort
            && site.is_visible_at(local, site.body[result].range.start())
    };

    match sort.head() {
        Head::Option => Some(Fragment::primary("None")),
        Head::List => Some(Fragment::primary("[]")),
        _ => {
            let local = site
                .body
                .parameters
                .iter()
                .map(|it| it.local)
                .find(is_usable)?;
            Some(Fragment::primary(site.body[local].name.as_str()))
        }
    }
}

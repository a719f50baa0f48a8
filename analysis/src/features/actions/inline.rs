//! Inline a constant at one use, or a `let` at its uses.

use super::Change;
use super::site::{Fragment, Site};
use super::transplant::transplant;
use crate::body::{DeclKind, Expr, ExprId, LocalId, Pattern, Ref};
use crate::equivalents::bindings;

pub(super) fn definition(site: &Site<'_>) -> Option<Change> {
    let (place, name) = name_at(site)?;
    let edits = match name {
        Ref::Local(local) => {
            let (_, value) = bindings(site.body).find(|&(binder, _)| binder == local)?;
            let is_recursive = site.body.occurrences_in(site.body[value].range).iter().any(|it| it.target == name);
            transplant(site, &[place], None, site, Some(value).filter(|_| !is_recursive)?)?
        }
        global => {
            let constant = site.linked.decl(global).filter(|decl| decl.kind == DeclKind::Constant)?.item;
            let is_plain = constant.cycle(site.linked.db).is_none() && site.snapshot.checked(constant).is_sound;
            let from = site.other(constant).filter(|from| is_plain && from.body.sort_parameters().is_empty())?;
            transplant(site, &[place], None, &from, from.body.value()?)?
        }
    };
    Some((format!("Inline `{}`", site.body.name_of(name)), edits))
}

pub(super) fn binding(site: &Site<'_>) -> Option<Change> {
    let body = site.body;
    let variable = body.occurrence_at(site.selection.start())?.target.local()?;
    let (whole, source, result) = body.expr_ids().find_map(|expr| match body[expr].kind {
        Expr::Let(pattern, source, result) if body[pattern].kind == Pattern::Bind(variable) => {
            Some((expr, source, result))
        }
        _ => None,
    })?;
    // A binder with the variable's name means what it does because the variable is there.
    if body.locals.iter().any(|local| local.outer() == Some(Ref::Local(variable))) {
        return None;
    }
    let edit = site.rewrite(whole, &substituted(site, result, variable, source)?)?;
    Some((format!("Inline `{}`", body[variable].name), vec![edit]))
}

/// The text of `scope` with a copy of `source` for each use of `local`.
pub(super) fn substituted(site: &Site<'_>, scope: ExprId, local: LocalId, source: ExprId) -> Option<Fragment> {
    let is_use = |&expr: &ExprId| site.body[expr].kind == Expr::Name(Ref::Local(local));
    if is_use(&scope) {
        return site.with_sort_of(scope, site.fragment(source, Vec::new()));
    }
    let uses: Vec<ExprId> = site.body.expr_ids().filter(is_use).collect();
    const LONGEST_RESULT: usize = 1 << 20;
    if uses.len() * usize::from(site.body[source].range.len()) > LONGEST_RESULT {
        return None;
    }
    Some(site.fragment(scope, transplant(site, &uses, Some(local), site, source)?))
}

fn name_at(site: &Site<'_>) -> Option<(ExprId, Ref)> {
    site.selected().find_map(|expr| if let Expr::Name(name) = site.body[expr].kind { Some((expr, name)) } else { None })
}

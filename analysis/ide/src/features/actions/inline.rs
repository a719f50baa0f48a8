//! Inline a constant at one use or at all, or a `let` at its uses.

use syntax::TextSize;

use super::Change;
use super::site::{Fragment, Site};
use super::transplant::transplant;
use crate::body::{Expr, ExprId, LocalId, Pattern, Ref};
use crate::db::Linked;
use crate::equivalents::bindings;
use crate::features::references::Symbol;

pub(super) fn definition(site: &Site<'_>) -> Option<Change> {
    let (place, name) = name_at(site)?;
    let edits = match name {
        Ref::Local(local) => {
            let (_, value) = bindings(site.body).find(|&(binder, _)| binder == local)?;
            transplant(
                site,
                &[place],
                None,
                site,
                Some(value).filter(|_| !occurs_in(site, local, value))?,
            )?
        }
        global => {
            let from = site
                .other(site.linked.decl(global)?.item)
                .filter(is_plain_constant)?;
            transplant(site, &[place], None, &from, from.body.value()?)?
        }
    };
    Some((format!("Inline `{}`", site.body.name_of(name)), edits))
}

/// The definition stays, as other files may use it.
pub(super) fn all_uses(site: &Site<'_>) -> Option<Change> {
    const MOST_USERS: usize = 64;
    if !site
        .body
        .name_range()
        .contains_inclusive(site.selection.start())
        || !is_plain_constant(site)
    {
        return None;
    }
    let (snapshot, own) = (site.snapshot, site.linked.item);
    let symbol = Symbol::Declared(site.linked.own(0));
    let users = snapshot.users(&symbol, Some(snapshot.workspace.places[&own].file));
    if users.len() > MOST_USERS {
        return None;
    }
    let mut edits = Vec::new();
    for (item, name) in users {
        let user = site
            .other(item)
            .filter(|_| snapshot.checked(item).is_sound)?;
        let uses = uses_of(&user, name, site.body.range.len())?;
        if !uses.is_empty() {
            edits.extend(transplant(&user, &uses, None, site, site.body.value()?)?);
        }
    }
    (!edits.is_empty()).then(|| {
        (
            format!("Inline all uses of `{}` in this file", site.body.name()),
            edits,
        )
    })
}

fn is_plain_constant(site: &Site<'_>) -> bool {
    let Linked { db, item, body, .. } = site.linked;
    let is_named_constant = body.is_constant() && !body.declarations.is_empty();
    is_named_constant
        && item.cycle(db).is_none()
        && site.snapshot.checked(item).is_sound
        && body.sort_parameters().is_empty()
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
    if body
        .locals
        .iter()
        .any(|local| local.outer() == Some(Ref::Local(variable)))
    {
        return None;
    }
    if site.mentions_escaping_atom(source) {
        return None;
    }
    let edit = site.rewrite(whole, &substituted(site, result, variable, source)?)?;
    Some((format!("Inline `{}`", body[variable].name), vec![edit]))
}

/// A `let` binding of `.lam`, from its name.
pub(super) fn lambda_binding(site: &Site<'_>) -> Option<Change> {
    let body = site.body;
    let binder = body
        .occurrence_at(site.selection.start())
        .filter(|it| it.is_declaration)?
        .target
        .local()?;
    let (whole, value, rest) = body.expr_ids().find_map(|expr| match body[expr].kind {
        Expr::RecursiveLet(it, value, rest) if it == binder && !occurs_in(site, it, value) => {
            Some((expr, value, rest))
        }
        _ => None,
    })?;
    let new = substituted(site, rest, binder, value)?;
    let mut edit = site.rewrite(whole, &new)?;
    if !site.stands_alone(whole) {
        // The `let` before it goes on with the next binding, or with its body.
        let text = match new
            .text
            .strip_prefix("let ")
            .filter(|_| !site.stands_alone(rest))
        {
            Some(bindings) => bindings.to_owned(),
            None => format!("in {}", new.text),
        };
        edit = site.edit(body[whole].range, text);
    }
    Some((format!("Inline `{}`", body[binder].name), vec![edit]))
}

/// The text of `scope` with a copy of `source` for each use of `local`.
pub(super) fn substituted(
    site: &Site<'_>,
    scope: ExprId,
    local: LocalId,
    source: ExprId,
) -> Option<Fragment> {
    if site.body[scope].kind == Expr::Name(Ref::Local(local)) {
        return site.with_sort_of(scope, site.fragment(source, Vec::new()));
    }
    let uses = uses_of(site, Ref::Local(local), site.body[source].range.len())?;
    Some(site.fragment(scope, transplant(site, &uses, Some(local), site, source)?))
}

/// Gives `None` if a copy of this length at each use would make too much text.
fn uses_of(site: &Site<'_>, name: Ref, length: TextSize) -> Option<Vec<ExprId>> {
    const LONGEST_RESULT: usize = 1 << 20;
    let uses: Vec<ExprId> = site
        .body
        .expr_ids()
        .filter(|&expr| site.body[expr].kind == Expr::Name(name))
        .collect();
    (uses.len() * usize::from(length) <= LONGEST_RESULT).then_some(uses)
}

fn occurs_in(site: &Site<'_>, local: LocalId, expr: ExprId) -> bool {
    site.body
        .occurrences_in(site.body[expr].range)
        .iter()
        .any(|it| it.target == Ref::Local(local))
}

fn name_at(site: &Site<'_>) -> Option<(ExprId, Ref)> {
    site.selected().find_map(|expr| {
        if let Expr::Name(name) = site.body[expr].kind {
            Some((expr, name))
        } else {
            None
        }
    })
}

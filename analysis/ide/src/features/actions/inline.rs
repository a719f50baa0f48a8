//! Inlines a constant at one use or at all, or a `let` at its uses.

use hir::body::{Expr, ExprId, LocalId, Pattern, Ref};
use syntax::TextSize;
use syntax::print::Fragment;

use super::Change;
use super::site::Site;
use super::transplant::Transplant;
use crate::common::symbol::Symbol;
use crate::edit::TextEdit;

const MOST_USERS: usize = 64;

/// How many bytes the copies in one item may have together.
const LONGEST_RESULT: usize = 1 << 20;

/// The constant, or the `let` of `.lam`, at the use under the cursor.
pub(super) fn definition(site: &Site<'_>) -> Option<Change> {
    let (place, name) = selected_name(site)?;
    let edits = match name {
        Ref::Local(local) => {
            let (_, value) = site
                .body
                .recursive_bindings()
                .find(|&(binder, _)| binder == local)?;
            if site.occurs_in(local, value) {
                return None;
            }
            copy(site, value, site, &[place])?
        }
        Ref::Global(_) => {
            let from = Site::new(site.sema, site.linked.decl(name)?.item);
            copy(&from, constant_value(&from)?, site, &[place])?
        }
    };
    Some(Change::new(
        format!("Inline `{}`", site.linked.name_of(name)),
        edits,
    ))
}

/// The definition stays, as other files may use it.
pub(super) fn all_uses(site: &Site<'_>) -> Option<Change> {
    let outline = site.linked.outline;
    if !outline
        .name_range()
        .contains_inclusive(site.selection.start())
    {
        return None;
    }
    let value = constant_value(site)?;
    let users = Symbol::Declared(site.linked.own(0)).users(site.sema, Some(site.file()));
    if users.len() > MOST_USERS {
        return None;
    }

    let mut edits = Vec::new();
    for user in users {
        if !site.sema.checked(user.item).is_sound {
            return None;
        }
        let to = Site::new(site.sema, user.item);
        let uses = uses_of(&to, user.name, site.range().len())?;
        if !uses.is_empty() {
            // The names and the binders of the value would mean something else there.
            if to.body.as_rule().is_some() {
                return None;
            }
            edits.extend(copy(site, value, &to, &uses)?);
        }
    }

    if edits.is_empty() {
        return None;
    }
    Some(Change::new(
        format!("Inline all uses of `{}` in this file", outline.name()),
        edits,
    ))
}

/// A `let` of `.nom` that binds one variable, from any occurrence of that.
pub(super) fn binding(site: &Site<'_>) -> Option<Change> {
    let body = site.body;
    let variable = site.selected_local()?;
    // A binder with the variable's name means what it does because the variable is there.
    if body
        .locals
        .values()
        .any(|local| local.outer() == Some(Ref::Local(variable)))
    {
        return None;
    }

    for (whole, expr) in body.exprs.iter() {
        if let Expr::Let { source, arm } = expr.kind
            && body[arm.pattern].kind == Pattern::Bind(variable)
            && !site.mentions_escaping_atom(source)
            && !body.may_return_from(source)
        {
            let edit = site.rewrite(whole, &substituted(site, arm.result, variable, source)?)?;
            return Some(Change::new(
                format!("Inline `{}`", body[variable].name),
                vec![edit],
            ));
        }
    }
    None
}

/// A `let` binding of `.lam`, from its name.
pub(super) fn lambda_binding(site: &Site<'_>) -> Option<Change> {
    let occurrence = site.body.occurrence_at(site.selection.start())?;
    if !occurrence.is_declaration {
        return None;
    }

    for (whole, expr) in site.body.exprs.iter() {
        if let Expr::RecursiveLet {
            binder,
            value,
            body,
        } = expr.kind
            && occurrence.target == Ref::Local(binder)
            && !site.occurs_in(binder, value)
        {
            let new = substituted(site, body, binder, value)?;
            let edit = replace_binding(site, whole, body, &new)?;
            return Some(Change::new(
                format!("Inline `{}`", site.body[binder].name),
                vec![edit],
            ));
        }
    }
    None
}

/// The text of `scope` with a copy of `source` for each use of `local`.
pub(super) fn substituted(
    site: &Site<'_>,
    scope: ExprId,
    local: LocalId,
    source: ExprId,
) -> Option<Fragment> {
    if site.body[scope].kind == Expr::Name(Ref::Local(local)) {
        return site.with_sort_of(scope, site.fragment(source));
    }

    let transplant = Transplant {
        from: site,
        source,
        to: site,
        uses: &uses_of(site, Ref::Local(local), site.body[source].range.len())?,
        going: Some(local),
    };
    Some(site.edited_fragment(scope, transplant.edits()?))
}

/// Puts `new`, which was made from `rest`, in the place of the binding `whole` and its scope.
fn replace_binding(
    site: &Site<'_>,
    whole: ExprId,
    rest: ExprId,
    new: &Fragment,
) -> Option<TextEdit> {
    let edit = site.rewrite(whole, new)?;
    if site.stands_alone(whole) {
        return Some(edit);
    }

    // The `let` before it goes on with the next binding, or with its body.
    let text = match new.text().strip_prefix("let ") {
        Some(bindings) if !site.stands_alone(rest) => bindings.to_owned(),
        _ => format!("in {new}"),
    };
    Some(site.edit(site.body[whole].range, text))
}

fn copy(from: &Site<'_>, source: ExprId, to: &Site<'_>, uses: &[ExprId]) -> Option<Vec<TextEdit>> {
    let transplant = Transplant {
        from,
        source,
        to,
        uses,
        going: None,
    };
    transplant.edits()
}

/// The right side of a constant that is named, sound, not generic and not recursive.
fn constant_value(site: &Site<'_>) -> Option<ExprId> {
    let is_plain = site.body.is_constant()
        && !site.linked.outline.declarations.is_empty()
        && site.body.sort_parameters.is_empty()
        && site.item().cycle(site.sema.db()).is_none()
        && site.sema.checked(site.item()).is_sound;
    if !is_plain {
        return None;
    }
    site.body.value()
}

/// None if a copy of this length at each use would make too much text.
fn uses_of(site: &Site<'_>, name: Ref, length: TextSize) -> Option<Vec<ExprId>> {
    let is_use = |&expr: &ExprId| site.body[expr].kind == Expr::Name(name);
    let uses: Vec<ExprId> = site.body.expr_ids().filter(is_use).collect();
    if uses.len() * usize::from(length) > LONGEST_RESULT {
        return None;
    }
    Some(uses)
}

fn selected_name(site: &Site<'_>) -> Option<(ExprId, Ref)> {
    for expr in site.selected() {
        if let Expr::Name(name) = site.body[expr].kind {
            return Some((expr, name));
        }
    }
    None
}

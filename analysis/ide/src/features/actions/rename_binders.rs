//! Actions that give binders new names.

use hir::body::{LocalId, LocalKind, Ref};
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::Change;
use super::site::Site;
use crate::common::fresh_names::{FreshNames, locals_that_lose_sorts};
use crate::common::symbol::Symbol;
use crate::features::rename::rename_symbol;

pub(super) fn freshen(site: &Site<'_>) -> Option<Change> {
    let binder = site.selected_local()?;
    if !is_free_binder(site, binder) {
        return None;
    }

    let name = FreshNames::new(site.sema, site.item()).for_local(&site.body[binder]);
    let mut renamed = rename_symbol(site.sema, Symbol::Local(site.item(), binder), &name).ok()?;
    let edits = renamed.edits.remove(&site.file())?;
    Some(Change::new(
        format!("Give this binder the fresh name `{name}`"),
        edits,
    ))
}

/// Barendregt's convention: no binder of the item has the name of another, or of anything else
/// that is in scope.
pub(super) fn make_distinct(site: &Site<'_>) -> Option<Change> {
    let mut taken = names_that_stay(site);
    let mut fresh = FreshNames::new(site.sema, site.item());
    let mut names = FxHashMap::default();
    for (id, local) in site.body.locals.iter() {
        if !is_free_binder(site, id) {
            continue;
        }
        if !taken.insert(&local.name) || site.is_declared(&local.key()) {
            names.insert(id, fresh.for_local(local));
        }
    }
    if names.is_empty() {
        return None;
    }

    let moved = names.keys().copied().collect();
    if site.is_nom() && !locals_that_lose_sorts(site.sema, site.item(), &moved).is_empty() {
        return None;
    }
    Some(Change::new(
        "Make all binders distinct",
        site.renamed(&names, site.range()),
    ))
}

/// The fix for `may-capture`: the binder, and those on the same atom inside it, get a name that
/// means nothing outside.
pub(super) fn untie(site: &Site<'_>, binder: LocalId) -> Change {
    let body = site.body;
    let name = FreshNames::new(site.sema, site.item()).for_local(&body[binder]);
    let atom = site.inference.root(Ref::Local(binder));

    let mut edits = Vec::new();
    for occurrence in body.occurrences_in(body[binder].range.cover(body.scope_of(binder))) {
        if site.inference.root(occurrence.target) == atom {
            edits.push(site.edit(occurrence.range, name.clone()));
        }
    }
    Change::new(format!("Bind the new atom `{name}` instead"), edits)
}

/// Whether `local` binds an atom, has a name, and is not tied.
fn is_free_binder(site: &Site<'_>, local: LocalId) -> bool {
    let kind = site.body[local].kind;
    let binds_atom = matches!(
        kind,
        LocalKind::Binder(_) | LocalKind::Lambda | LocalKind::New(_)
    );
    binds_atom && !site.ties.is_tied(local) && site.body[local].name != "_"
}

/// The names of the variables, and of what the item uses from outside.
fn names_that_stay<'a>(site: &Site<'a>) -> FxHashSet<&'a SmolStr> {
    let mut names = FxHashSet::default();
    for (id, local) in site.body.locals.iter() {
        if !is_free_binder(site, id) && !site.ties.is_tied(id) {
            names.insert(&local.name);
        }
    }
    for mention in site.linked.outline.mentions.values() {
        if mention.is_used {
            names.insert(&mention.key.name);
        }
    }
    names
}

//! Actions that give binders new names.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Change;
use super::site::Site;
use crate::body::{LocalId, LocalKind, Namespace, Ref};
use crate::db::Link;
use crate::features::references::Symbol;
use crate::features::rename::{FreshNames, keeps_sorts};

fn is_free_binder(site: &Site<'_>, local: LocalId) -> bool {
    let binds_atom = matches!(
        site.body[local].kind,
        LocalKind::Binder(_) | LocalKind::Lambda | LocalKind::New(_)
    );
    binds_atom && !site.ties.is_tied(local) && site.body[local].name != "_"
}

fn binder_at(site: &Site<'_>) -> Option<LocalId> {
    site.body
        .occurrence_at(site.selection.start())?
        .target
        .local()
        .filter(|&local| is_free_binder(site, local))
}

pub(super) fn freshen(site: &Site<'_>) -> Option<Change> {
    let (binder, item) = (binder_at(site)?, site.linked.item);
    let name =
        FreshNames::new(site.snapshot, item).numbered(Namespace::Value, &site.body[binder].name);
    let (_, edits) = site
        .snapshot
        .rename_symbol(Symbol::Local(item, binder), &name)
        .ok()?
        .pop_first()?;
    Some((format!("Give this binder the fresh name `{name}`"), edits))
}

/// Barendregt's convention: no binder of the item has the name of another, or of anything else that is in scope.
pub(super) fn make_distinct(site: &Site<'_>) -> Option<Change> {
    let (body, mut fresh) = (site.body, FreshNames::new(site.snapshot, site.linked.item));
    let (binders, others): (Vec<LocalId>, Vec<LocalId>) = body
        .local_ids()
        .partition(|&local| is_free_binder(site, local));
    let variables = others
        .iter()
        .filter(|&&local| !site.ties.is_tied(local))
        .map(|&local| &body[local].name);
    let mut taken: FxHashSet<_> = variables
        .chain(
            body.mentions
                .iter()
                .filter(|it| it.is_used)
                .map(|it| &it.key.name),
        )
        .collect();
    let mut names = FxHashMap::default();
    for binder in binders {
        let is_in_scope = matches!(
            site.resolve(&body.key_of(Ref::Local(binder))),
            Link::Decl(_) | Link::Ambiguous(_)
        );
        if !taken.insert(&body[binder].name) || is_in_scope {
            names.insert(binder, fresh.numbered(Namespace::Value, &body[binder].name));
        }
    }
    if names.is_empty()
        || (site.is_nom()
            && keeps_sorts(
                site.linked,
                site.inference,
                &names.keys().copied().collect(),
            )
            .is_err())
    {
        return None;
    }
    Some((
        "Make all binders distinct".to_owned(),
        site.renamed(&names, body.range),
    ))
}

/// The cure for `may-capture`: the binder, and those on the same atom inside it, get a name that means nothing outside.
pub(super) fn untie(site: &Site<'_>, binder: LocalId) -> Option<Change> {
    let body = site.body;
    let name = FreshNames::new(site.snapshot, site.linked.item)
        .numbered(Namespace::Value, &body[binder].name);
    let inside = body.occurrences_in(body[binder].range.cover(body[binder].scope));
    let same_atom = inside
        .iter()
        .filter(|it| site.inference.root(it.target) == site.inference.root(Ref::Local(binder)));
    let edits = same_atom
        .map(|it| site.edit(it.range, name.clone()))
        .collect();
    Some((format!("Bind the new atom `{name}` instead"), edits))
}

//! Copies an expression to other places so that it captures, and is captured, exactly as before.

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;
use syntax::TextRange;

use super::site::Site;
use crate::TextEdit;
use crate::body::{DeclKind, Expr, ExprId, Key, LocalId, Ref, within};
use crate::db::Link;
use crate::features::rename::{FreshNames, keeps_sorts};

/// The edits to `site` that put `source` of `from` in the place of each of `uses`, and move the locals in the way.
/// The caller removes the local that is `going`.
pub(super) fn transplant(
    site: &Site<'_>,
    uses: &[ExprId],
    going: Option<LocalId>,
    from: &Site<'_>,
    source: ExprId,
) -> Option<Vec<TextEdit>> {
    let (body, range, is_same_item) = (
        site.body,
        from.body[source].range,
        site.linked.item == from.linked.item,
    );
    let mut places: Vec<TextRange> = uses.iter().map(|&it| body[it].range).collect();
    places.sort_by_key(|place| place.start());
    // The locals that a copy comes under, and that the source is not under.
    let is_crossed = |&local: &LocalId| {
        let is_over_source = is_same_item && body[local].scope.contains_range(range);
        !is_over_source && !within(&places, body[local].scope, |&it| it).is_empty()
    };
    let crossed: Vec<LocalId> = body
        .local_ids()
        .filter(|&local| Some(local) != going)
        .filter(is_crossed)
        .collect();
    let mut fresh = FreshNames::new(site.snapshot, site.linked.item);
    fresh.avoid_those_of(from.linked.item);

    let free = free_names(from, range);
    let keeps_meaning = |(key, name): (&Key, &Ref)| match name {
        Ref::Global(mention) => site.resolve(key) == *from.linked.link(*mention),
        Ref::Local(_) => true,
    };
    if !free.iter().all(keeps_meaning) {
        return None;
    }
    let mut moved: Vec<LocalId> = Vec::new();
    for &local in &crossed {
        let Some(&name) = free.get(&body.key_of(Ref::Local(local))) else {
            continue;
        };
        let (own, theirs) = (
            site.inference.root(Ref::Local(local)),
            from.inference.root(name),
        );
        let is_same_atom = if is_same_item {
            own == theirs
        } else {
            site.linked.decl(own).is_some()
        };
        moved.extend(
            site.ties
                .head(Ref::Local(local))
                .local()
                .filter(|_| !is_same_atom),
        );
    }
    let mut edits = site.renamed(&new_names(site, moved, body.range, &mut fresh)?, body.range);

    let crossed_names: FxHashSet<&SmolStr> =
        crossed.iter().map(|&local| &body[local].name).collect();
    let would_be_tied = |&binder: &LocalId| {
        let (local, link) = (
            &from.body[binder],
            site.resolve(&from.body.key_of(Ref::Local(binder))),
        );
        let is_other_atom = match local.outer() {
            Some(Ref::Global(mention)) => {
                let is_atom = |link: &Link| {
                    link.decl().is_none_or(|it| it.kind == DeclKind::Atom) && *link != Link::Unknown
                };
                link != *from.linked.link(mention)
                    && (is_atom(&link) || is_atom(from.linked.link(mention)))
            }
            _ => false,
        };
        range.contains_range(local.range)
            && local.outer().is_some()
            && !from.ties.is_tied(binder)
            && (is_other_atom || crossed_names.contains(&local.name))
    };
    let own_names = new_names(
        from,
        from.body.local_ids().filter(would_be_tied).collect(),
        range,
        &mut fresh,
    )?;
    let copy = from.fragment(source, from.renamed(&own_names, range));
    for &place in uses {
        let is_name = matches!(from.body[source].kind, Expr::Name(_));
        edits.push(site.replace(
            place,
            &if is_name {
                copy.clone()
            } else {
                site.with_sort_of(place, copy.clone())?
            },
        ));
    }
    Some(edits)
}

/// The names in `range` that mean something outside it. A tied binder is a use of what it is tied to.
pub(super) fn free_names(site: &Site<'_>, range: TextRange) -> FxHashMap<Key, Ref> {
    let is_outside = |name: Ref| {
        name.local()
            .is_none_or(|local| !range.contains_range(site.body[local].range))
    };
    let free = site
        .body
        .occurrences_in(range)
        .iter()
        .filter_map(|occurrence| match occurrence.target {
            Ref::Local(binder) if occurrence.is_declaration => site.body[binder]
                .outer()
                .filter(|_| site.ties.is_tied(binder)),
            name => Some(name),
        });
    free.filter(|&name| is_outside(name))
        .map(|name| (site.body.key_of(name), name))
        .collect()
}

/// New names for `locals`, and for the untied binders in `range` that they hide something from.
fn new_names(
    site: &Site<'_>,
    locals: Vec<LocalId>,
    range: TextRange,
    fresh: &mut FreshNames<'_>,
) -> Option<FxHashMap<LocalId, SmolStr>> {
    let (body, mut moved) = (site.body, FxHashSet::from_iter(locals));
    for binder in body
        .local_ids()
        .filter(|&it| range.contains_range(body[it].range) && !site.ties.is_tied(it))
    {
        let outer = body[binder]
            .outer()
            .and_then(|outer| site.ties.head(outer).local());
        moved.extend(outer.filter(|outer| moved.contains(outer)).map(|_| binder));
    }
    if site.is_nom() {
        keeps_sorts(site.linked, site.inference, &moved).ok()?;
    }
    let in_order = body.local_ids().filter(|local| moved.contains(local));
    Some(
        in_order
            .map(|local| {
                (
                    local,
                    fresh.numbered(body[local].namespace(), &body[local].name),
                )
            })
            .collect(),
    )
}

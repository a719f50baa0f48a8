//! The part of a rename that lies in one item: which locals must move, and whether the new name is fresh.

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;
use syntax::{Language, TextRange};

use super::{FreshNames, Refusal, Rename, Symbol};
use crate::binding::{Flow, Origin, declared_atom, support};
use crate::body::{DeclKind, Key, LocalId, Ref, within};
use crate::db::{Item, Link, Linked};
use crate::sorts::{Inference, infer};

/// What would change in an item.
#[derive(Default)]
struct Plan {
    /// Untied binders that take the new name too, because only their name gives them their sort.
    followers: FxHashSet<Ref>,
    moved: FxHashSet<LocalId>,
    /// The binders that would no longer abstract the atom that their name means outside.
    detached: FxHashSet<LocalId>,
}

/// What a name stands for, as far as a binder with that name is concerned.
#[derive(Clone)]
enum Meaning {
    NoAtom,
    /// A binder on it is always tied, or is an error.
    Binding,
    /// One atom, which had all these origins before the rename.
    Atom(Vec<Origin>),
}

impl Rename<'_> {
    /// `head` is the item's name for what is renamed, if it has one.
    pub(super) fn in_item(&mut self, item: Item, head: Option<Ref>) -> Result<(), Refusal> {
        let (snapshot, body) = (self.snapshot, item.body(&self.snapshot.db));
        match head {
            Some(Ref::Local(local)) => self.check_not_free(item, Some(local), body[local].scope)?,
            _ if body.language == Language::Nom
                && body.mentions.iter().any(|it| it.key == self.new)
                && !self.has_own_new(item) =>
            {
                self.check_not_free(item, None, body.range)?;
            }
            _ => {}
        }
        let mut plan = Plan::default();
        if body
            .locals
            .iter()
            .any(|local| local.is_called(&self.new) || local.is_called(&self.old))
        {
            while self
                .make_way(item, head, &mut plan)
                .and_then(|()| self.add_followers(item, head, &mut plan))?
            {}
        }
        let symbol = self.symbol.clone();
        for occurrence in head
            .into_iter()
            .flat_map(|head| snapshot.class_in(item, head, &symbol))
        {
            self.replace(item, occurrence.range, self.spelling.clone());
        }
        if !plan.moved.is_empty() || !plan.followers.is_empty() {
            let (ties, mut fresh) = (snapshot.ties(item), FreshNames::new(snapshot, item));
            let mut names: FxHashMap<Ref, SmolStr> = plan
                .followers
                .iter()
                .map(|&it| (it, self.spelling.clone()))
                .collect();
            for local in body.local_ids().filter(|local| plan.moved.contains(local)) {
                let numbered = std::iter::repeat_with(|| {
                    fresh.numbered(body[local].namespace(), &body[local].name)
                });
                names.extend(
                    numbered
                        .take(2)
                        .find(|name| *name != self.new.name)
                        .map(|name| (Ref::Local(local), name)),
                );
            }
            for (range, name) in body
                .occurrences
                .iter()
                .filter_map(|it| Some((it.range, names.get(&ties.head(it.target))?)))
            {
                self.replace(item, range, name.clone());
            }
        }
        Ok(())
    }

    fn has_own_new(&self, item: Item) -> bool {
        let workspace = &self.snapshot.workspace;
        !workspace
            .file(workspace.places[&item].file)
            .declarations(&self.new)
            .is_empty()
    }

    /// Refuses if `scope` uses the new name for something from outside `local`, or from outside the item.
    pub(super) fn check_not_free(
        &self,
        item: Item,
        local: Option<LocalId>,
        scope: TextRange,
    ) -> Result<(), Refusal> {
        let (body, ties, new) = (
            item.body(&self.snapshot.db),
            self.snapshot.ties(item),
            &self.new,
        );
        if let Some(sibling) = local.and_then(|_| {
            body.locals
                .iter()
                .find(|it| it.scope == scope && it.is_called(new))
        }) {
            return self.refuse(
                item,
                sibling.range,
                format!("`{}` is already bound beside it", new.name),
            );
        }
        let is_outside = |name: Ref| name.local().is_none_or(|other| Some(other) < local);
        let is_new = |name: Ref| *body.name_of(name) == new.name && body.key_of(name) == *new;
        match body
            .occurrences_in(scope)
            .iter()
            .find(|it| is_new(it.target) && is_outside(ties.head(it.target)))
        {
            Some(free) => self.refuse(
                item,
                free.range,
                format!(
                    "`{}` is not fresh here: this use of it would be captured",
                    new.name
                ),
            ),
            None => Ok(()),
        }
    }

    /// Goes through the locals that have the old or the new name, from the outside in, and moves those in the way.
    fn make_way(&self, item: Item, head: Option<Ref>, plan: &mut Plan) -> Result<(), Refusal> {
        let (linked @ Linked { db, body, .. }, ties) =
            (self.snapshot.ready(item), self.snapshot.ties(item));
        let is_member =
            |name: Ref| Some(ties.head(name)) == head || plan.followers.contains(&ties.head(name));
        let uses: Vec<TextRange> = body
            .occurrences
            .iter()
            .filter(|it| is_member(it.target))
            .map(|it| it.range)
            .collect();
        let is_inner = |local: LocalId| Some(local) > head.and_then(Ref::local);
        let capturers = body
            .local_ids()
            .filter(|&it| is_inner(it) && body[it].is_called(&self.new));
        let capturers =
            capturers.filter(|&it| !within(&uses, body[it].scope, |&range| range).is_empty());
        (plan.moved, plan.detached) = (
            capturers
                .filter_map(|it| ties.head(Ref::Local(it)).local())
                .collect(),
            FxHashSet::default(),
        );
        if body.language == Language::Lam {
            return Ok(());
        }

        let (inference, support_of) = (&self.snapshot.checked(item).inference, |item| {
            &support(db, item).atoms[..]
        });
        let mut flow = Flow::new(linked, inference, &support_of);
        // What the old and the new name mean after the rename, with the scope of each meaning, innermost last.
        let mut meanings =
            [&self.old, &self.new].map(|key| vec![(body.range, self.global_meaning(item, key))]);
        for local in body
            .local_ids()
            .filter(|&it| body[it].is_called(&self.old) || body[it].is_called(&self.new))
        {
            let (name, scope) = (Ref::Local(local), body[local].scope);
            let meanings =
                &mut meanings[usize::from(is_member(name) || body[local].is_called(&self.new))];
            meanings.truncate(
                1 + meanings
                    .iter()
                    .rposition(|(outer, _)| outer.contains_range(scope))
                    .unwrap_or(0),
            );
            let outside = meanings[meanings.len() - 1].1.clone();
            let is_free_binder = body[local].outer().is_some()
                && !ties.is_tied(local)
                && !plan.followers.contains(&name);
            if is_free_binder && !plan.moved.contains(&local) {
                match self.harm(&mut flow, linked, inference, local, &outside) {
                    Some((range, why)) if Some(name) == head => {
                        return self.refuse(item, range, why);
                    }
                    Some(_) => _ = plan.moved.insert(local),
                    None => {}
                }
            }
            let is_moved = ties
                .head(name)
                .local()
                .is_some_and(|head| plan.moved.contains(&head));
            if is_free_binder
                && inference.reuses_atom(local)
                && (is_moved || matches!(outside, Meaning::NoAtom))
            {
                plan.detached.insert(local);
            }
            let meaning = match (flow.origin(name), outside) {
                (None, _) => Meaning::NoAtom,
                _ if body[local].outer().is_none() => Meaning::Binding,
                (Some(own), Meaning::Atom(origins)) if origins.contains(&own) => {
                    Meaning::Atom(origins)
                }
                (Some(own), Meaning::Atom(origins)) => Meaning::Atom([origins, vec![own]].concat()),
                (Some(own), _) => Meaning::Atom(vec![own]),
            };
            meanings.extend((!is_moved).then_some((scope, meaning)));
        }
        Ok(())
    }

    /// What `key` means to `item` after the rename, where no local hides it.
    fn global_meaning(&self, item: Item, key: &Key) -> Meaning {
        let (workspace, db) = (&self.snapshot.workspace, &self.snapshot.db);
        let renamed = if let Symbol::Declared(decl) = self.symbol {
            Some(decl)
        } else {
            None
        };
        let link = match (
            workspace.resolve_at(workspace.places[&item], key, renamed),
            renamed,
        ) {
            (other, Some(decl)) if *key == self.new && !self.has_own_new(item) => match other {
                Link::Decl(rival)
                    if workspace.places[&decl.item].file != workspace.places[&item].file =>
                {
                    Link::Ambiguous([decl, rival].into())
                }
                _ => Link::Decl(decl),
            },
            (link, _) => link,
        };
        match link {
            Link::Decl(decl) => declared_atom(db, decl).map_or(Meaning::NoAtom, |atom| {
                Meaning::Atom(vec![Origin::Declared(atom)])
            }),
            Link::Ambiguous(decls) if decls.iter().any(|decl| decl.kind == DeclKind::Atom) => {
                Meaning::Binding
            }
            _ => Meaning::NoAtom,
        }
    }

    /// Why an untied binder cannot have a name that means this outside it.
    fn harm(
        &self,
        flow: &mut Flow<'_>,
        linked: Linked<'_>,
        inference: &Inference,
        binder: LocalId,
        outside: &Meaning,
    ) -> Option<(TextRange, String)> {
        let (body, new, own) = (linked.body, &self.new.name, flow.origin(Ref::Local(binder)));
        let outer_place = || {
            body.local_at(&self.new, body[binder].range.start())
                .map_or(body[binder].range, |it| body[it].range)
        };
        let origins = match outside {
            Meaning::NoAtom => return None,
            Meaning::Binding => {
                return Some((
                    outer_place(),
                    format!(
                        "`{new}` already stands for an atom here: the binder would be tied to it"
                    ),
                ));
            }
            Meaning::Atom(origins) => origins,
        };
        origins.iter().filter(|&&origin| Some(origin) != own).find_map(|&origin| {
            if inference.of_local(binder).as_atom_sort().is_some_and(|sort| Some(sort) != flow.sort_of(origin)) {
                return Some((
                    outer_place(),
                    format!("`{new}` is already an atom of another sort: the binder would be ill-sorted"),
                ));
            }
            let holder = flow.holders(binder, origin).next()?;
            Some((
                holder.range,
                format!("`{new}` is not fresh here: the binder would capture it in `{}`", body.name_of(holder.target)),
            ))
        })
    }

    /// Checks that no binder loses its sort. Returns whether more binders must take the new name for that.
    fn add_followers(
        &self,
        item: Item,
        head: Option<Ref>,
        plan: &mut Plan,
    ) -> Result<bool, Refusal> {
        let (linked, ties) = (self.snapshot.linked(item), self.snapshot.ties(item));
        let Err(changed) = keeps_sorts(
            linked,
            &self.snapshot.checked(item).inference,
            &plan.detached,
        ) else {
            return Ok(false);
        };
        let is_member =
            |name: Ref| Some(ties.head(name)) == head || plan.followers.contains(&ties.head(name));
        let can_follow = |&binder: &LocalId| {
            plan.detached.contains(&binder) && linked.body[binder].outer().is_some_and(is_member)
        };
        let mut followers: Vec<LocalId> = changed.iter().copied().filter(can_follow).collect();
        if followers.is_empty() {
            followers.extend(plan.detached.iter().copied().filter(can_follow));
        }
        if followers.is_empty() {
            let local = &linked.body[changed[0]];
            return self.refuse(
                item,
                local.range,
                format!(
                    "only its name gives this `{}` its sort: state the sort first",
                    local.name
                ),
            );
        }
        plan.followers.extend(followers.into_iter().map(Ref::Local));
        Ok(true)
    }
}

/// Whether all locals keep their atom sorts if the `detached` binders get new names. If not, gives those that do not.
pub(crate) fn keeps_sorts(
    linked: Linked<'_>,
    before: &Inference,
    detached: &FxHashSet<LocalId>,
) -> Result<(), Vec<LocalId>> {
    if !detached
        .iter()
        .any(|&binder| before.reuses_atom(binder) && before.of_local(binder).names_atom_sort())
    {
        return Ok(());
    }
    let after = infer(
        linked,
        &|binder| detached.contains(&binder),
        &mut Vec::new(),
    );
    let has_changed = |&local: &LocalId| {
        before.of_local(local).as_atom_sort() != after.of_local(local).as_atom_sort()
    };
    let changed: Vec<LocalId> = linked.body.local_ids().filter(has_changed).collect();
    if changed.is_empty() {
        Ok(())
    } else {
        Err(changed)
    }
}

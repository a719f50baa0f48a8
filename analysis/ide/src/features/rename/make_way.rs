//! Finds the locals of an item that are in the way of a rename.
//!
//! A local that would capture the renamed name must move. So must an untied binder that would
//! become tied, since a binder on an atom's name abstracts that very atom.

use hir::body::{Body, LocalId, Ref, starting_in};
use hir::sorts::Inference;
use hir::{DeclKind, Item, Key, Link, Linked};
use rustc_hash::FxHashSet;
use semantics::{Flow, Origin, Ties};
use syntax::{Language, TextRange};

use super::{Refusal, Rename};
use crate::common::fresh_names::locals_that_lose_sorts;

/// What must change in an item, besides the renamed class.
#[derive(Default)]
pub(super) struct Plan {
    /// Untied binders that take the new name too, because only their name gives them their sort.
    pub(super) followers: FxHashSet<Ref>,
    pub(super) moved: FxHashSet<LocalId>,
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

/// What one name means after the rename, from the whole item inwards.
struct Meanings {
    global: Meaning,
    /// Each with the local that gives it.
    local: Vec<(LocalId, Meaning)>,
}

/// Works out the plan for one item.
struct Planner<'a> {
    rename: &'a Rename<'a>,
    linked: Linked<'a>,
    ties: &'a Ties,
    /// The item's name for what is renamed.
    head: Option<Ref>,
    plan: Plan,
}

pub(super) fn make_way(
    rename: &Rename<'_>,
    item: Item,
    head: Option<Ref>,
) -> Result<Plan, Refusal> {
    let linked = rename.sema.linked(item);
    let request = rename.request;
    let mut locals = linked.body.locals.values();
    if !locals.any(|local| local.is_called(&request.new) || local.is_called(&request.old)) {
        return Ok(Plan::default());
    }

    let mut planner = Planner {
        rename,
        linked,
        ties: rename.sema.ties(item),
        head,
        plan: Plan::default(),
    };
    // Each follower may put more locals in the way.
    loop {
        planner.plan.moved = planner.capturers();
        planner.plan.detached.clear();
        if linked.outline.language == Language::Lam {
            return Ok(planner.plan);
        }

        planner.move_harmed_binders()?;
        let followers = planner.more_followers()?;
        if followers.is_empty() {
            return Ok(planner.plan);
        }
        planner
            .plan
            .followers
            .extend(followers.into_iter().map(Ref::Local));
    }
}

impl<'a> Planner<'a> {
    /// Whether `name` gets the new name.
    fn is_renamed(&self, name: Ref) -> bool {
        let head = self.ties.head(name);
        Some(head) == self.head || self.plan.followers.contains(&head)
    }

    /// The inner locals that have the new name, and a renamed name in their scope.
    fn capturers(&self) -> FxHashSet<LocalId> {
        let body = self.linked.body;
        let renamed = body
            .occurrences
            .iter()
            .filter(|it| self.is_renamed(it.target));
        let uses: Vec<TextRange> = renamed.map(|it| it.range).collect();
        let own = self.head.and_then(Ref::local);

        let mut capturers = FxHashSet::default();
        for (id, local) in body.locals.iter() {
            if own.is_none_or(|own| own < id)
                && local.is_called(&self.rename.request.new)
                && starting_in(&uses, body.scope_of(id), |&range| range)
                    .iter()
                    .any(|&it| body.is_in_scope(id, it))
            {
                capturers.extend(self.ties.head(Ref::Local(id)).local());
            }
        }
        capturers
    }

    /// Goes through the locals that have the old or the new name, from the outside in.
    fn move_harmed_binders(&mut self) -> Result<(), Refusal> {
        let request = self.rename.request;
        let body = self.linked.body;
        let mut flow = self.rename.sema.flow(self.linked.item, self.inference());
        let mut of_old = Meanings::new(self.global_meaning(&request.old));
        let mut of_new = Meanings::new(self.global_meaning(&request.new));

        for (id, local) in body.locals.iter() {
            if !local.is_called(&request.old) && !local.is_called(&request.new) {
                continue;
            }
            let meanings = if self.is_renamed(Ref::Local(id)) || local.is_called(&request.new) {
                &mut of_new
            } else {
                &mut of_old
            };

            let outside = meanings.around(body, id);
            if self.is_free_binder(id) {
                self.place_binder(&mut flow, id, &outside)?;
            }
            if !self.is_moved(id) {
                let inside = match flow.origin(Ref::Local(id)) {
                    None => Meaning::NoAtom,
                    Some(_) if local.outer().is_none() => Meaning::Binding,
                    Some(origin) => outside.with_origin(origin),
                };
                meanings.local.push((id, inside));
            }
        }
        Ok(())
    }

    /// Whether `local` is the binder of an abstraction that is neither tied nor a follower.
    fn is_free_binder(&self, local: LocalId) -> bool {
        self.linked.body[local].outer().is_some()
            && !self.ties.is_tied(local)
            && !self.plan.followers.contains(&Ref::Local(local))
    }

    fn is_moved(&self, local: LocalId) -> bool {
        let head = self.ties.head(Ref::Local(local)).local();
        head.is_some_and(|head| self.plan.moved.contains(&head))
    }

    /// Moves a free binder if its name would do harm, and notes if it gets detached.
    fn place_binder(
        &mut self,
        flow: &mut Flow<'_>,
        binder: LocalId,
        outside: &Meaning,
    ) -> Result<(), Refusal> {
        if !self.plan.moved.contains(&binder)
            && let Some(refusal) = self.harm(flow, binder, outside)
        {
            if self.head == Some(Ref::Local(binder)) {
                return Err(refusal);
            }
            self.plan.moved.insert(binder);
        }

        if self.inference().reuses_atom(binder)
            && (self.is_moved(binder) || matches!(outside, Meaning::NoAtom))
        {
            self.plan.detached.insert(binder);
        }
        Ok(())
    }

    /// Why an untied binder cannot have a name that means this outside it.
    fn harm(&self, flow: &mut Flow<'_>, binder: LocalId, outside: &Meaning) -> Option<Refusal> {
        let new = &self.rename.request.new.name;
        let origins = match outside {
            Meaning::NoAtom => return None,
            Meaning::Binding => {
                let reason = format!(
                    "`{new}` already stands for an atom here: the binder would be tied to it"
                );
                return Some(self.refusal(self.place_of_outer(binder), reason));
            }
            Meaning::Atom(origins) => origins,
        };

        let own_origin = flow.origin(Ref::Local(binder));
        let own_sort = self.inference().of_local(binder).as_atom_sort();
        for &origin in origins {
            if Some(origin) == own_origin {
                continue;
            }
            if own_sort.is_some() && own_sort != flow.sort_of(origin) {
                let reason = format!(
                    "`{new}` is already an atom of another sort: the binder would be ill-sorted"
                );
                return Some(self.refusal(self.place_of_outer(binder), reason));
            }
            if let Some(holder) = flow.first_holder(binder, origin) {
                let name = self.linked.name_of(holder.target);
                let reason =
                    format!("`{new}` is not fresh here: the binder would capture it in `{name}`");
                return Some(self.refusal(holder.range, reason));
            }
        }
        None
    }

    /// Where the new name is bound around `binder`, or else the binder itself.
    fn place_of_outer(&self, binder: LocalId) -> TextRange {
        let body = self.linked.body;
        let outer = body.local_at(&self.rename.request.new, body[binder].range.start());
        body[outer.unwrap_or(binder)].range
    }

    /// What `key` means after the rename, where no local hides it.
    fn global_meaning(&self, key: &Key) -> Meaning {
        match self.link_after_rename(key) {
            Link::Decl(decl) => match self.rename.sema.declared_atom(decl) {
                Some(atom) => Meaning::Atom(vec![Origin::Declared(atom)]),
                None => Meaning::NoAtom,
            },
            Link::Ambiguous(decls) if decls.iter().any(|decl| decl.kind == DeclKind::Atom) => {
                Meaning::Binding
            }
            Link::Ambiguous(_)
            | Link::Builtin(_)
            | Link::Unknown
            | Link::MaybeImported
            | Link::OutOfScope => Meaning::NoAtom,
        }
    }

    fn link_after_rename(&self, key: &Key) -> Link {
        let sema = self.rename.sema;
        let item = self.linked.item;
        let renamed = self.rename.request.symbol.decl();
        let other = sema
            .workspace()
            .resolve_at(sema.workspace().place(item), key, renamed);

        let Some(renamed) = renamed else {
            return other;
        };
        if *key != self.rename.request.new || self.rename.has_own_new(item) {
            return other;
        }
        match other.decl() {
            Some(rival) if sema.file_of(renamed.item) != sema.file_of(item) => {
                Link::Ambiguous(Box::new([renamed, rival]))
            }
            _ => Link::Decl(renamed),
        }
    }

    /// The binders that must take the new name too, so that no local loses its sort.
    fn more_followers(&self) -> Result<Vec<LocalId>, Refusal> {
        let body = self.linked.body;
        let detached = &self.plan.detached;
        let losers = locals_that_lose_sorts(self.rename.sema, self.linked.item, detached);
        let Some(&first_loser) = losers.first() else {
            return Ok(Vec::new());
        };

        let can_follow = |binder: &LocalId| {
            detached.contains(binder) && body[*binder].outer().is_some_and(|it| self.is_renamed(it))
        };
        let mut followers: Vec<LocalId> = losers.into_iter().filter(can_follow).collect();
        if followers.is_empty() {
            followers.extend(detached.iter().copied().filter(can_follow));
        }

        if followers.is_empty() {
            let name = &body[first_loser].name;
            let reason =
                format!("only its name gives this `{name}` its sort: state the sort first");
            return Err(self.refusal(body[first_loser].range, reason));
        }
        Ok(followers)
    }

    fn inference(&self) -> &'a Inference {
        self.rename.sema.inference(self.linked.item)
    }

    fn refusal(&self, range: TextRange, reason: String) -> Refusal {
        self.rename.refusal(self.linked.item, range, reason)
    }
}

impl Meaning {
    /// The meaning inside a binder whose atom comes from `origin`.
    fn with_origin(self, origin: Origin) -> Meaning {
        let mut origins = match self {
            Meaning::Atom(origins) => origins,
            Meaning::NoAtom | Meaning::Binding => Vec::new(),
        };
        if !origins.contains(&origin) {
            origins.push(origin);
        }
        Meaning::Atom(origins)
    }
}

impl Meanings {
    fn new(global: Meaning) -> Meanings {
        let local = Vec::new();
        Meanings { global, local }
    }

    /// The meaning just outside the scope of `local`. Forgets those whose scopes have ended.
    fn around(&mut self, body: &Body, local: LocalId) -> Meaning {
        while let Some((outer, meaning)) = self.local.last() {
            if body.is_in_scope(*outer, body.scope_of(local)) {
                return meaning.clone();
            }
            self.local.pop();
        }
        self.global.clone()
    }
}

//! Which binders are tied to what their names mean outside, and what that lets them capture.
//!
//! Occurrences resolve lexically. A tie is an extra edge, computed from supports: a binder that
//! captures an atom must be renamed with it.

use hir::body::{LocalId, LocalKind, Occurrence, Ref};
use hir::{Db, Item, Linked};
use la_arena::ArenaMap;
use rustc_hash::FxHashSet;

use crate::flow::{Flow, Origin};
use crate::freshness::Guards;
use crate::problem::{Code, Fix, Problem};
use crate::run::support;

/// The ties of one item.
#[derive(Default, PartialEq, Eq)]
pub struct Ties {
    /// For each tied binder, the declaration or untied local that heads its class.
    heads: ArenaMap<LocalId, Ref>,
    pub problems: Vec<Problem>,
}

/// How many of the names that may hold a binder's atom are looked at.
const MOST_HOLDERS: usize = 32;

impl Ties {
    pub(crate) fn none() -> &'static Ties {
        static NONE: Ties = Ties {
            heads: ArenaMap::new(),
            problems: Vec::new(),
        };
        &NONE
    }

    /// The declaration or untied local whose name `name` shares.
    pub fn head(&self, name: Ref) -> Ref {
        let head = name.local().and_then(|local| self.heads.get(local));
        head.copied().unwrap_or(name)
    }

    pub fn is_tied(&self, local: LocalId) -> bool {
        self.heads.contains_idx(local)
    }
}

/// Most items have no binder whose name means anything outside, and so need no analysis at all.
pub(crate) fn may_be_tied(linked: Linked<'_>) -> bool {
    let mut outer_names = linked.body.locals.values().filter_map(|it| it.outer());
    outer_names.any(|outer| match outer {
        Ref::Local(_) => true,
        Ref::Global(_) => linked.decl(outer).is_some_and(|it| !it.is_definition()),
    })
}

#[salsa::tracked]
pub(crate) fn ties(db: &dyn Db, item: Item) -> Ties {
    let linked = Linked::new(db, item);
    let inference = linked.inference();
    let mut search = Search {
        linked,
        flow: Flow::new(linked, inference, move |it| &support(db, it).atoms),
        guards: None,
        capturing: FxHashSet::default(),
        ties: Ties::default(),
    };

    for binder in linked.body.local_ids() {
        if inference.reuses_atom(binder) {
            search.binder(binder);
        }
    }
    search.ties
}

/// The search for the ties of one item, from the outermost binders in.
struct Search<'a> {
    linked: Linked<'a>,
    flow: Flow<'a>,
    /// Made when they are first needed.
    guards: Option<Guards<'a>>,
    capturing: FxHashSet<LocalId>,
    ties: Ties,
}

impl Search<'_> {
    fn binder(&mut self, binder: LocalId) {
        let body = self.linked.body;
        let Some(outer) = body[binder].outer() else {
            return;
        };
        let Some(origin) = self.flow.origin(Ref::Local(binder)) else {
            return;
        };

        // A binder on a variable or a `new` atom always means that atom.
        if outer.local().is_some_and(|it| body[it].outer().is_none()) {
            self.tie(binder, outer);
            return;
        }
        let holders = self.flow.holders(binder, origin, MOST_HOLDERS);
        if holders.is_empty() {
            return;
        }
        self.tie(binder, outer);

        if let Origin::Declared(_) = origin
            && let Some(problem) = self.capture(binder, &holders)
        {
            // The innermost binder does the capturing, but the outermost is the one to mend.
            if outer.local().is_none_or(|it| !self.capturing.contains(&it)) {
                self.ties.problems.push(problem);
            }
            self.capturing.insert(binder);
        }
    }

    fn tie(&mut self, binder: LocalId, outer: Ref) {
        self.ties.heads.insert(binder, self.ties.head(outer));
    }

    /// What there is to say of a binder on a declared atom, which `holders` may hold.
    fn capture(&mut self, binder: LocalId, holders: &[Occurrence]) -> Option<Problem> {
        let local = &self.linked.body[binder];
        let name = &local.name;
        let problem;
        let holder;

        if let Some(unguarded) = self.first_unguarded(binder, holders) {
            holder = unguarded;
            let variable = self.linked.name_of(holder.target);
            let message = format!(
                "`{name}` is a declared atom, so this binder captures it if `{variable}` holds it"
            );
            problem = Problem::new(Code::MayCapture, local.range, message)
                .with_fix(Fix::RenameBinder(binder));
        } else {
            holder = *holders.iter().find(|it| self.variable(it).is_none())?;
            let definition = self.linked.name_of(holder.target);
            let message = format!("this binder captures the `{name}` in `{definition}`");
            problem = Problem::new(Code::Capture, local.range, message);
        }

        let message = format!("`{name}` may be free in this");
        Some(problem.with_related(self.linked.item, holder.range, message))
    }

    /// In a function: the first variable among `holders` that no condition shows to be safe.
    fn first_unguarded(&mut self, binder: LocalId, holders: &[Occurrence]) -> Option<Occurrence> {
        if !self.linked.body.is_function() {
            return None;
        }
        for holder in holders {
            if let Some(variable) = self.variable(holder)
                && !self.is_guarded(binder, variable)
            {
                return Some(*holder);
            }
        }
        None
    }

    fn variable(&self, holder: &Occurrence) -> Option<LocalId> {
        let local = self.linked.inference().root(holder.target).local()?;
        if self.linked.body[local].kind == LocalKind::Unknown {
            return None;
        }
        Some(local)
    }

    /// Whether the conditions around `binder` have shown that its atom is fresh for `variable`.
    fn is_guarded(&mut self, binder: LocalId, variable: LocalId) -> bool {
        let linked = self.linked;
        let guards = self.guards.get_or_insert_with(|| Guards::new(linked));

        let mark = guards.mark();
        guards.assume_around(linked.body[binder].range);
        let atom = guards.of_name(Ref::Local(binder));
        let is_guarded = guards.shows_fresh(atom, guards.of_name(Ref::Local(variable)));
        guards.forget_since(mark);
        is_guarded
    }
}

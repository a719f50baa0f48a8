//! Which binders are tied to what their names mean outside, and what that lets them capture.

use rustc_hash::FxHashSet;

use super::{Flow, Origin, support};
use crate::body::{Body, Expr, ExprId, LocalId, LocalKind, Occurrence, Operator, Ref};
use crate::check::{Guards, checked};
use crate::db::{Db, Item, Linked};
use crate::diagnostic::{Code, Cure, Problem};
use crate::sorts::Inference;

#[derive(PartialEq, Eq)]
pub(crate) struct Ties {
    /// For each local, the declaration or untied local that heads its class. Empty if nothing is tied.
    heads: Vec<Ref>,
    pub(crate) problems: Vec<Problem>,
}

impl Ties {
    pub(crate) const NONE: Ties = Ties {
        heads: Vec::new(),
        problems: Vec::new(),
    };

    /// The declaration or untied local whose name `name` shares.
    pub(crate) fn head(&self, name: Ref) -> Ref {
        if let Ref::Local(local) = name {
            self.heads.get(local.index()).copied().unwrap_or(name)
        } else {
            name
        }
    }

    pub(crate) fn is_tied(&self, local: LocalId) -> bool {
        self.head(Ref::Local(local)) != Ref::Local(local)
    }
}

/// Most items have no binder whose name means anything outside, and so need no analysis at all.
pub(crate) fn may_be_tied(linked: Linked<'_>) -> bool {
    let means_something = |outer| {
        matches!(outer, Ref::Local(_)) || linked.decl(outer).is_some_and(|it| !it.is_definition())
    };
    linked
        .body
        .locals
        .iter()
        .filter_map(|local| local.outer())
        .any(means_something)
}

#[salsa::tracked]
pub(crate) fn ties(db: &dyn Db, item: Item) -> Ties {
    let (linked, inference) = (Linked::new(db, item), &checked(db, item).inference);
    let (body, support_of) = (linked.body, |item| &support(db, item).atoms[..]);
    let mut flow = Flow::new(linked, inference, &support_of);
    let mut ties = Ties {
        heads: body.local_ids().map(Ref::Local).collect(),
        problems: Vec::new(),
    };
    let mut warned = FxHashSet::default();
    let mut guards = None;
    for binder in body
        .local_ids()
        .filter(|&local| inference.reuses_atom(local))
    {
        let (Some(outer), Some(origin)) = (body[binder].outer(), flow.origin(Ref::Local(binder)))
        else {
            continue;
        };
        let is_on_variable = matches!(outer, Ref::Local(local) if body[local].outer().is_none());
        let holders: Vec<Occurrence> = if is_on_variable {
            Vec::new()
        } else {
            flow.holders(binder, origin).take(32).collect()
        };
        if is_on_variable || !holders.is_empty() {
            ties.heads[binder.index()] = ties.head(outer);
        }
        // The innermost binder does the capturing, but the outermost is the one to mend.
        let is_first = !matches!(outer, Ref::Local(local) if warned.contains(&local));
        let is_guarded = |variable: LocalId| {
            is_guarded(
                body,
                guards.get_or_insert_with(|| Guards::new(linked, inference)),
                binder,
                variable,
            )
        };
        if matches!(origin, Origin::Declared(_))
            && let Some(problem) = capture(linked, inference, binder, &holders, is_guarded)
        {
            warned.insert(binder);
            ties.problems.extend(is_first.then_some(problem));
        }
    }
    ties
}

fn capture(
    linked: Linked<'_>,
    inference: &Inference,
    binder: LocalId,
    holders: &[Occurrence],
    mut is_guarded: impl FnMut(LocalId) -> bool,
) -> Option<Problem> {
    let Linked { item, body, .. } = linked;
    let (name, range) = (&body[binder].name, body[binder].range);
    let variable = |holder: &Occurrence| match inference.root(holder.target) {
        Ref::Local(local) if body[local].kind != LocalKind::Unknown => Some(local),
        _ => None,
    };
    let is_unguarded = |holder: &&Occurrence| variable(holder).is_some_and(|it| !is_guarded(it));
    let (holder, problem) = match holders
        .iter()
        .filter(|_| body.is_function())
        .find(is_unguarded)
    {
        Some(holder) => {
            let message = format!(
                "`{name}` is a declared atom, so this binder captures it if `{}` holds it",
                body.name_of(holder.target)
            );
            (
                holder,
                Problem::new(Code::MayCapture, range, message).cure(Cure::RenameBinder(binder)),
            )
        }
        None => {
            let holder = holders.iter().find(|holder| variable(holder).is_none())?;
            let message = format!(
                "this binder captures the `{name}` in `{}`",
                body.name_of(holder.target)
            );
            (holder, Problem::new(Code::Capture, range, message))
        }
    };
    Some(problem.related(item, holder.range, format!("`{name}` may be free in this")))
}

/// Whether the conditions around `binder` have shown that its atom is fresh for `variable`.
fn is_guarded(body: &Body, guards: &mut Guards<'_>, binder: LocalId, variable: LocalId) -> bool {
    const NEAREST: usize = 64;
    let place = body[binder].range;
    let is_inside = |branch: ExprId| body[branch].range.contains_range(place);
    let mark = guards.mark();
    for expr in body.exprs_around(place).take(NEAREST) {
        match body[expr].kind {
            Expr::If(condition, then, _) if !is_inside(condition) => {
                guards.assume(condition, is_inside(then))
            }
            Expr::Binary(Operator::And | Operator::Implies, left, right) if is_inside(right) => {
                guards.assume(left, true)
            }
            Expr::Binary(Operator::Or, left, right) if is_inside(right) => {
                guards.assume(left, false)
            }
            _ => {}
        }
    }
    let is_guarded = guards.shows_fresh(
        guards.of_name(Ref::Local(binder)),
        guards.of_name(Ref::Local(variable)),
    );
    guards.forget_since(mark);
    is_guarded
}

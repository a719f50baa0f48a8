//! All that is found wrong in an item without running anything.

mod aliases;
mod coverage;
mod effects;
mod escape;
mod guards;
mod held;
mod leftovers;
mod names;
mod unknowns;

use syntax::Language;

use crate::db::{Db, Item, Link, Linked};
use crate::diagnostic::{Code, Problem, has_error};
use crate::sorts::{Inference, infer, signature};

pub(crate) use guards::Guards;
pub(crate) use unknowns::holds_unknown;

#[derive(PartialEq, Eq)]
pub(crate) struct Checked {
    pub(crate) inference: Inference,
    pub(crate) problems: Vec<Problem>,
    /// Whether this item, taken alone, may be run. A fault that is reported elsewhere can prevent it.
    pub(crate) is_sound: bool,
}

#[salsa::tracked]
pub(crate) fn checked(db: &dyn Db, item: Item) -> Checked {
    let linked = Linked::new(db, item);
    let (body, mut problems) = (linked.body, Vec::new());
    names::check(linked, &mut problems);
    let (mut inference, mut is_sound) = (Inference::default(), true);
    if body.language == Language::Nom {
        inference = infer(linked, &|_| false, &mut problems);
        if has_error(&problems) && uses_guess(linked) {
            problems.retain(|problem| problem.code != Code::SortMismatch);
            is_sound = false;
        }
        is_sound &= !is_cyclic(linked)
            && !body
                .mentions
                .iter()
                .zip(linked.links)
                .any(|(mention, link)| mention.is_used && *link == Link::Excused)
            && !body
                .expr_ids()
                .any(|expr| inference.of_expr(expr).has_error());
        if is_sound && body.error.is_none() && !has_error(&problems) {
            unknowns::check(linked, &inference, &mut problems);
            coverage::check(linked, &mut problems);
            if !problems.is_empty() && uses_guess(linked) {
                problems.retain(|problem| {
                    !matches!(problem.code, Code::MissingCase | Code::UnreachableCase)
                });
                is_sound = false;
            }
            effects::check(linked, &inference, &mut problems);
            escape::check(linked, &inference, &mut problems);
        }
        problems.extend(cycle_problem(linked));
    }
    if let Some(error) = &body.error {
        problems = vec![Problem::of_syntax(error)];
    }
    Checked {
        inference,
        is_sound: is_sound && !has_error(&problems),
        problems,
    }
}

/// Whether the item uses a name whose declaration is too broken to say how it should be used.
fn uses_guess(
    Linked {
        db,
        item,
        body,
        links,
    }: Linked<'_>,
) -> bool {
    let used = body
        .mentions
        .iter()
        .zip(links)
        .filter(|(mention, _)| mention.is_used);
    used.filter_map(|(_, link)| link.decl())
        .any(|decl| decl.item != item && signature(db, decl.item).is_guessed)
}

fn is_cyclic(Linked { db, item, body, .. }: Linked<'_>) -> bool {
    item.cycle(db).is_some() && !body.is_function()
}

/// A cycle is one mistake, so only its first member that is no function reports it.
fn cycle_problem(linked @ Linked { db, item, body, .. }: Linked<'_>) -> Option<Problem> {
    let members = item.cycle(db).as_deref().filter(|_| is_cyclic(linked))?;
    members
        .iter()
        .find(|member| !member.body(db).is_function())
        .filter(|&&first| first == item)?;
    let name = body.name();
    let mut problem = Problem::new(
        Code::CyclicDefinition,
        body.name_range(),
        format!("`{name}` depends on itself"),
    );
    for &other in members.iter().filter(|&&other| other != item).take(8) {
        problem = problem.related(
            other,
            other.body(db).name_range(),
            format!("through `{}`", other.body(db).name()),
        );
    }
    Some(problem)
}

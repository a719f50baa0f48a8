//! All that is found wrong without running anything. Each check has a module of its own.

mod alternatives;
mod coverage;
mod cycles;
mod duplicates;
mod effects;
mod escape;
mod habits;
mod hidden_names;
mod holes;
mod imports;
mod lambda;
mod notation;
mod rules;
mod unknowns;
mod unresolved;
mod unused;

use hir::sorts::signature;
use hir::{Db, Item, Link, Linked};
use syntax::{ErrorKind, Language};

pub(crate) use duplicates::repeated_assertions;
pub(crate) use imports::{import_errors, unused_imports};
pub(crate) use unknowns::holds_unknown;
pub(crate) use unused::unused_bindings;

use crate::problem::{Code, Problem, has_error};

/// What the checks have found in one item.
#[derive(PartialEq, Eq)]
pub struct Checked {
    pub problems: Vec<Problem>,
    /// Whether this item, taken alone, may be run. A fault that is reported elsewhere can prevent
    /// it.
    pub is_sound: bool,
}

#[salsa::tracked]
pub(crate) fn checked(db: &dyn Db, item: Item) -> Checked {
    let linked = Linked::new(db, item);
    if let Some(error) = &linked.outline.error {
        let errors = match (error.kind, &linked.body.quoted) {
            (ErrorKind::Notation, Some(quoted)) => &quoted.errors,
            _ => std::slice::from_ref(&**error),
        };
        return Checked {
            problems: errors.iter().map(Problem::of_syntax).collect(),
            is_sound: false,
        };
    }

    let mut checked = Checked {
        problems: Vec::new(),
        is_sound: true,
    };
    unresolved::check(linked, &mut checked.problems);
    match linked.outline.language {
        Language::Nom if linked.outline.is_notation => notation::check(linked, &mut checked),
        Language::Nom => check_nom(linked, &mut checked),
        Language::Lam => check_lam(linked, &mut checked),
    }

    checked.is_sound &= !has_error(&checked.problems);
    checked
}

fn check_lam(linked: Linked<'_>, checked: &mut Checked) {
    if linked.outline.is_elsa {
        return duplicates::check_declarations(linked, &mut checked.problems);
    }
    unused::check(linked, &mut checked.problems);
    lambda::check(linked, &mut checked.problems);
    checked.is_sound &= !uses_missing_import(linked);
}

fn check_nom(linked: Linked<'_>, checked: &mut Checked) {
    duplicates::check(linked, &mut checked.problems);
    if !has_error(&checked.problems) {
        alternatives::check(linked, &mut checked.problems);
    }
    unused::check(linked, &mut checked.problems);
    rules::check_place(linked, &mut checked.problems);

    let sort_errors = linked.inference().errors.iter();
    checked.problems.extend(sort_errors.map(Problem::of_sorts));
    if has_error(&checked.problems) {
        forgive_if_guessed(linked, &[Code::SortMismatch], checked);
        habits::explain(linked, &mut checked.problems);
    }

    checked.is_sound &= !cycles::is_cyclic(linked) && !uses_missing_import(linked);
    checked.is_sound &= !has_unknown_sort(linked);

    // These checks trust the names and the sorts.
    if checked.is_sound && !has_error(&checked.problems) {
        unknowns::check(linked, &mut checked.problems);
        coverage::check(linked, &mut checked.problems);
        if !checked.problems.is_empty() {
            forgive_if_guessed(linked, &[Code::MissingCase, Code::UnreachableCase], checked);
        }
        hidden_names::check(linked, &mut checked.problems);
        rules::check_variables(linked, &mut checked.problems);
        holes::check(linked, &mut checked.problems);
        effects::check(linked, &mut checked.problems);
        escape::check(linked, &mut checked.problems);
    }

    cycles::check(linked, &mut checked.problems);
}

/// Drops the problems with these `codes`, if the item uses a name whose declaration is too broken
/// to say how it should be used.
fn forgive_if_guessed(linked: Linked<'_>, codes: &[Code], checked: &mut Checked) {
    let uses_guess = used_links(linked)
        .filter_map(Link::decl)
        .any(|decl| decl.item != linked.item && signature(linked.db, decl.item).is_guessed);

    if uses_guess {
        checked.problems.retain(|it| !codes.contains(&it.code));
        checked.is_sound = false;
    }
}

fn uses_missing_import(linked: Linked<'_>) -> bool {
    used_links(linked).any(|link| *link == Link::MaybeImported)
}

fn has_unknown_sort(linked: Linked<'_>) -> bool {
    let inference = linked.inference();
    let mut exprs = linked.body.expr_ids();
    exprs.any(|expr| inference.of_expr(expr).has_error())
}

fn used_links(linked: Linked<'_>) -> impl Iterator<Item = &Link> {
    let mentions = linked.outline.mentions.iter();
    mentions
        .filter(|(_, mention)| mention.is_used)
        .map(move |(id, _)| linked.link(id))
}

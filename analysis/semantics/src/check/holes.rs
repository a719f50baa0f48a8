//! Holes: what each must be filled with, and what there is to fill it with.

use hir::body::{Expr, ExprId, ItemKind, LocalId, Ref};
use hir::sorts::{Head, Sort, can_hold, signature};
use hir::{AtomSort, DeclKind, Linked};
use rustc_hash::FxHashSet;

use crate::freshness::Guards;
use crate::problem::{Code, Problem};

/// The later holes of an item tell only their sort, since the rest takes a walk through the item.
const MOST_DESCRIBED: usize = 100;

/// How many of the innermost variables are listed, and how many declared atoms are looked at.
const MOST_NAMES: usize = 24;

pub(super) fn check(linked: Linked<'_>, problems: &mut Vec<Problem>) {
    let body = linked.body;
    let holes = body.expr_ids().filter(|&it| body[it].kind == Expr::Hole);
    let mut guards = None;
    for (index, hole) in holes.enumerate() {
        let sort = linked.inference().of_expr(hole);
        let mut message = match sort.head() {
            Head::Variable(_) => "this hole may have any sort".to_owned(),
            _ => format!("this hole wants `{sort}`"),
        };
        if matches!(body.kind, ItemKind::Query(_)) {
            message += ": in a query, write an unknown `?X`, or `not exists (x: ..). ..` for none";
        }
        if index < MOST_DESCRIBED {
            let guards = guards.get_or_insert_with(|| Guards::new(linked));
            message += &surroundings(linked, guards, hole);
        }
        problems.push(Problem::new(Code::Hole, body[hole].range, message));
    }
}

/// A line for the variables in scope and one for what is fresh, if there is anything to say.
fn surroundings(linked: Linked<'_>, guards: &mut Guards<'_>, hole: ExprId) -> String {
    let body = linked.body;
    let mut variables = visible(linked, hole);
    let is_cut = variables.len() > MOST_NAMES;
    variables.truncate(MOST_NAMES);
    variables.reverse();

    let mark = guards.mark();
    guards.assume_around(body[hole].range);
    let facts = freshness(linked, guards, &variables);
    guards.forget_since(mark);

    let mut text = String::new();
    if !variables.is_empty() {
        let describe =
            |&it: &LocalId| format!("`{}: {}`", body[it].name, linked.inference().of_local(it));
        let described: Vec<String> = variables.iter().map(describe).collect();
        let earlier = if is_cut { "…, " } else { "" };
        text += &format!("\nin scope: {earlier}{}", described.join(", "));
    }
    if !facts.is_empty() {
        text += &format!("\nknown: {}", facts.join(", "));
    }
    text
}

/// The locals that `hole` can name, innermost first.
fn visible(linked: Linked<'_>, hole: ExprId) -> Vec<LocalId> {
    let mut names = FxHashSet::default();
    let mut visible = Vec::new();
    for (id, local) in linked
        .body
        .locals_in_scope(linked.body[hole].range.start())
        .rev()
    {
        if !local.is_sort_parameter() && local.name != "_" && names.insert(&local.name) {
            visible.push(id);
        }
    }
    visible
}

/// For each atom that is fresh for any of `variables`, such as `x # t` or `x # (s, t)`. What the
/// sorts alone rule out is not worth saying.
fn freshness(linked: Linked<'_>, guards: &Guards<'_>, variables: &[LocalId]) -> Vec<String> {
    let mut facts = Vec::new();
    for (name, atoms) in atoms_among(linked, variables) {
        let is_worth_saying = |&&variable: &&LocalId| {
            let sort = linked.inference().of_local(variable);
            // Of two atoms, the later one is said to be fresh for the earlier.
            let is_later = name.local().is_some_and(|atom| atom < variable);
            can_hold(linked.db, sort, atoms)
                && !(is_later && sort.as_atom_sort().is_some())
                && guards.shows_fresh(guards.of_name(name), guards.of_name(Ref::Local(variable)))
        };
        let terms = variables.iter().filter(is_worth_saying);
        let terms: Vec<&str> = terms.map(|&it| linked.body[it].name.as_str()).collect();

        let name = linked.name_of(name);
        match terms[..] {
            [] => {}
            [only] => facts.push(format!("`{name} # {only}`")),
            _ => facts.push(format!("`{name} # ({})`", terms.join(", "))),
        }
    }
    facts
}

/// The declared atoms that the item uses, and those of `variables` that are atoms or new lists.
fn atoms_among(linked: Linked<'_>, variables: &[LocalId]) -> Vec<(Ref, AtomSort)> {
    let mut named: Vec<(Ref, &Sort)> = Vec::new();
    for (id, mention) in linked.outline.mentions.iter() {
        let is_hidden = variables
            .iter()
            .any(|&it| linked.body[it].is_called(&mention.key));
        if let Some(decl) = linked.link(id).decl()
            && decl.kind == DeclKind::Atom
            && !is_hidden
            && named.len() < MOST_NAMES
        {
            named.push((Ref::Global(id), &signature(linked.db, decl.item).sort));
        }
    }
    for &variable in variables {
        let mut sort = linked.inference().of_local(variable);
        if linked.body[variable].is_new() {
            sort = sort.element_or_self();
        }
        named.push((Ref::Local(variable), sort));
    }

    let with_atom_sort = |(name, sort): (Ref, &Sort)| Some((name, sort.as_atom_sort()?));
    named.into_iter().filter_map(with_atom_sort).collect()
}

//! Parameters and bindings that nothing uses.

use hir::body::{LocalKind, Ref};
use hir::workspace::File;
use hir::{Db, Item, Link, Linked};
use rustc_hash::FxHashMap;
use syntax::{Language, TextRange};

use crate::problem::{Code, Problem};

/// A library may have thousands of unused bindings, and only the first are shown.
const MOST_SHOWN: usize = 50;

/// A name that more items than this mention is taken to be used.
const MOST_USERS_SEARCHED: usize = 16;

pub(super) fn check(linked: Linked<'_>, problems: &mut Vec<Problem>) {
    let body = linked.body;
    let mut unused: FxHashMap<Ref, &str> = FxHashMap::default();
    for (id, local) in body.locals.iter() {
        if local.name.starts_with('_') {
            continue;
        }
        if let Some(noun) = noun_if_checked(local.kind) {
            unused.insert(Ref::Local(id), noun);
        }
        // A binder uses the atom that it abstracts.
        if let Some(outer) = local.outer() {
            unused.remove(&outer);
        }
    }
    if unused.is_empty() {
        return;
    }

    for occurrence in &body.occurrences {
        if !occurrence.is_declaration {
            unused.remove(&occurrence.target);
        }
    }
    for occurrence in &body.occurrences {
        // Each alternative of a pattern binds it, and only the first is reported.
        if let Some(noun) = unused.remove(&occurrence.target) {
            let name = linked.name_of(occurrence.target);
            problems.push(never_used(noun, name, occurrence.range));
        }
    }
}

/// The bindings of the top-level `let`s of `file` that nothing uses.
pub(crate) fn unused_bindings(db: &dyn Db, file: &File) -> Vec<(Item, Problem)> {
    if file.language() != Language::Lam {
        return Vec::new();
    }

    let mut found = Vec::new();
    for entry in file.entries() {
        if entry.let_start.is_some()
            && let Some(problem) = unused_binding(Linked::new(db, entry.item), file)
        {
            found.push((entry.item, problem));
        }
        if found.len() == MOST_SHOWN {
            break;
        }
    }
    found
}

fn unused_binding(linked: Linked<'_>, file: &File) -> Option<Problem> {
    let declaration = linked.outline.declarations.first()?;
    let key = &linked.outline[declaration.mention].key;
    if linked.outline.error.is_some() || key.name.starts_with('_') {
        return None;
    }
    if file.mentioning(key).nth(MOST_USERS_SEARCHED).is_some() {
        return None;
    }

    let own = Link::Decl(linked.own(0));
    let uses = |user: Item| user.links(linked.db).values().any(|link| *link == own);
    if file.mentioning(key).any(|it| it != linked.item && uses(it)) {
        return None;
    }
    Some(never_used("binding", &key.name, declaration.range))
}

fn noun_if_checked(kind: LocalKind) -> Option<&'static str> {
    match kind {
        LocalKind::Parameter | LocalKind::FunParameter => Some("parameter"),
        LocalKind::Witness => Some("variable"),
        LocalKind::Variable { is_let: true, .. } | LocalKind::Recursive => Some("binding"),
        LocalKind::Variable { is_let: false, .. }
        | LocalKind::SortParameter { .. }
        | LocalKind::New(_)
        | LocalKind::NewList
        | LocalKind::Binder(_)
        | LocalKind::Unknown
        | LocalKind::RuleVariable
        | LocalKind::Lambda => None,
    }
}

fn never_used(noun: &str, name: &str, range: TextRange) -> Problem {
    let message = format!("the {noun} `{name}` is never used");
    Problem::new(Code::Unused, range, message)
}

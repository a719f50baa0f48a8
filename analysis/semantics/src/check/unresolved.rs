//! Names that mean nothing, or two things.

use hir::body::{Body, ItemKind, LocalId, LocalKind, Occurrence, Ref};
use hir::{Decl, DeclKind, Key, Link, Linked, MentionId, Namespace};
use rustc_hash::FxHashSet;
use syntax::{Language, TextRange, is_capital_variable};

use super::lambda::MOST_RUN_TOGETHER;
use crate::problem::{Code, Fix, Problem};

/// How many binders before a free letter are searched for one that holds it.
const NEARBY_BINDERS: usize = 32;

/// Each name is reported once, where it is first used.
pub(super) fn check(linked: Linked<'_>, problems: &mut Vec<Problem>) {
    let mut reported = FxHashSet::default();
    for occurrence in &linked.body.occurrences {
        let Some(mention) = used_mention(linked, occurrence) else {
            continue;
        };
        let key = &linked.outline[mention].key;
        let range = occurrence.range;

        match linked.link(mention) {
            Link::Decl(_) | Link::Builtin(_) | Link::MaybeImported => {}
            Link::Ambiguous(decls) => {
                if reported.insert(mention) {
                    problems.push(ambiguous(linked, key, range, decls));
                }
            }
            Link::Unknown | Link::OutOfScope if linked.body.as_proof().is_some() => {}
            Link::Unknown | Link::OutOfScope => {
                if reported.insert(mention) {
                    problems.push(match linked.outline.language {
                        Language::Nom => unknown(linked.body, key, range),
                        Language::Lam if linked.outline.is_elsa => unbound(linked, mention, range),
                        Language::Lam => free_atom(linked.body, &key.name, range),
                    });
                }
            }
        }
    }
}

/// The mention whose meaning `occurrence` relies on.
fn used_mention(linked: Linked<'_>, occurrence: &Occurrence) -> Option<MentionId> {
    match occurrence.target {
        Ref::Global(mention) if !occurrence.is_declaration => Some(mention),
        Ref::Local(binder) if occurrence.is_declaration => ambiguous_atom_of(linked, binder),
        Ref::Global(_) | Ref::Local(_) => None,
    }
}

/// A binder uses an ambiguous atom only if its body mentions something that it could capture
/// through.
fn ambiguous_atom_of(linked: Linked<'_>, binder: LocalId) -> Option<MentionId> {
    let body = linked.body;
    let Ref::Global(mention) = body[binder].outer()? else {
        return None;
    };
    let Link::Ambiguous(decls) = linked.link(mention) else {
        return None;
    };
    if decls.iter().all(|decl| decl.kind != DeclKind::Atom) {
        return None;
    }

    let may_hold_atom = |occurrence: &Occurrence| match occurrence.target {
        Ref::Local(local) => body[local].outer().is_none(),
        Ref::Global(other) => linked.link(other).decl().is_some_and(Decl::is_definition),
    };
    if !body.occurrences_in_scope(binder).any(may_hold_atom) {
        return None;
    }
    Some(mention)
}

fn ambiguous(linked: Linked<'_>, key: &Key, range: TextRange, decls: &[Decl; 2]) -> Problem {
    let message = format!("two imports bring `{}`", key.name);
    let mut problem = Problem::new(Code::AmbiguousName, range, message);
    for decl in decls {
        problem = problem.with_related(decl.item, decl.range(linked.db), "one is declared here");
    }
    problem
}

fn unknown(body: &Body, key: &Key, range: TextRange) -> Problem {
    let noun = match key.namespace {
        Namespace::Value => "name",
        Namespace::Constructor => "constructor",
        Namespace::Sort => "sort",
    };
    let mut message = format!("unknown {noun} `{}`", key.name);
    if key.namespace == Namespace::Constructor && looks_like_variable(body, &key.name, range) {
        message.push_str(": a variable starts without a capital, or is one capital as in `M1`");
    }
    if matches!(body.kind, ItemKind::Query(_)) && is_capital_variable(&key.name) {
        message += &format!(": for an unknown, write `?{}`", key.name);
    }
    Problem::new(Code::UnknownName, range, message)
}

/// Whether this is a name such as `Ms` in a pattern or a rule, which was likely meant to name a list.
fn looks_like_variable(body: &Body, name: &str, range: TextRange) -> bool {
    name.strip_suffix('s').is_some_and(is_capital_variable)
        && (body.as_rule().is_some() || body.patterns.values().any(|it| it.range == range))
}

/// A `let` of an Elsa script may have no free name.
fn unbound(linked: Linked<'_>, mention: MentionId, range: TextRange) -> Problem {
    let name = linked.name(mention);
    let why = if name == linked.outline.name() {
        "a `let` cannot use itself; for recursion, use a fixed-point combinator".to_owned()
    } else if *linked.link(mention) == Link::OutOfScope {
        "a `let` sees only those above it, so move its definition up".to_owned()
    } else {
        advice(linked.body, name, range).unwrap_or("a `let` may have no free name".to_owned())
    };
    let message = format!("unknown name `{name}`: {why}");
    Problem::new(Code::UnknownName, range, message)
}

fn free_atom(body: &Body, name: &str, range: TextRange) -> Problem {
    let message = match advice(body, name, range) {
        Some(advice) => format!("`{name}` is free: {advice}"),
        None => format!("`{name}` is free"),
    };
    Problem::new(Code::FreeAtom, range, message).with_fix(Fix::Free(name.into()))
}

/// The likely slip that left `name` free.
fn advice(body: &Body, name: &str, range: TextRange) -> Option<String> {
    if let Some(word) = binder_run_together(body, name, range) {
        let letters: Vec<String> = word.chars().map(String::from).collect();
        let spaced = letters.join(" ");
        return Some(format!(
            "`\\{word}` binds the one name `{word}`; write `\\{spaced}` to bind each letter"
        ));
    }
    if name == "lambda" {
        return Some("write `\\` or `λ` to start a function".to_owned());
    }

    if name == "≡" {
        return Some("write `=` to define a name".to_owned());
    }

    let explanation = name.chars().find_map(syntax::look_alike)?;
    Some(explanation.to_string())
}

/// The `xy` of `\xy. x`, for the free `letter` at `range`.
fn binder_run_together<'a>(body: &'a Body, letter: &str, range: TextRange) -> Option<&'a str> {
    if letter.chars().count() != 1 {
        return None;
    }

    let before = body.locals_before(range.start());
    for id in before.rev().take(NEARBY_BINDERS) {
        let word = &body[id].name;
        let is_around =
            body[id].kind == LocalKind::Lambda && body.scope_of(id).contains_range(range);
        let is_short_word =
            word.chars().count() <= MOST_RUN_TOGETHER && word.chars().all(char::is_alphabetic);
        if is_around && is_short_word && word.contains(letter) {
            return Some(word);
        }
    }
    None
}

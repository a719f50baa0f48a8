//! Names that are unknown, ambiguous, declared twice or never used.

use rustc_hash::{FxHashMap, FxHashSet};
use syntax::{Language, TextRange};

use crate::body::{Body, DeclKind, LocalKind, MentionId, Namespace, Ref};
use crate::db::{Decl, Link, Linked};
use crate::diagnostic::{Code, Cure, Problem};

pub(super) fn check(linked: Linked<'_>, problems: &mut Vec<Problem>) {
    unresolved(linked, problems);
    if linked.body.language == Language::Nom {
        duplicates(linked, problems);
    }
    unused(linked.body, problems);
}

/// Each name is reported once, where it is first used.
fn unresolved(linked: Linked<'_>, problems: &mut Vec<Problem>) {
    let (body, mut reported) = (linked.body, FxHashSet::default());
    for occurrence in &body.occurrences {
        let mention = match occurrence.target {
            Ref::Global(mention) if !occurrence.is_declaration => mention,
            Ref::Local(local) if occurrence.is_declaration => match body[local].outer() {
                Some(Ref::Global(mention))
                    if is_ambiguous_binder(linked, mention, body[local].scope) =>
                {
                    mention
                }
                _ => continue,
            },
            _ => continue,
        };
        let (key, range) = (&body[mention].key, occurrence.range);
        match linked.link(mention) {
            Link::Decl(_) | Link::Builtin(_) | Link::Excused => {}
            _ if !reported.insert(mention) => {}
            Link::Ambiguous(decls) => {
                let problem = Problem::new(
                    Code::AmbiguousName,
                    range,
                    format!("two imports bring `{}`", key.name),
                );
                let declared = |it: Problem, decl: &Decl| {
                    it.related(decl.item, decl.range(linked.db), "one is declared here")
                };
                problems.push(decls.iter().fold(problem, declared));
            }
            Link::Unknown if body.language == Language::Lam => {
                problems.push(free_atom(body, &key.name, range))
            }
            Link::Unknown => {
                let noun = match key.namespace {
                    Namespace::Value => "name",
                    Namespace::Constructor => "constructor",
                    Namespace::Sort => "sort",
                };
                problems.push(Problem::new(
                    Code::UnknownName,
                    range,
                    format!("unknown {noun} `{}`", key.name),
                ));
            }
        }
    }
}

/// A binder uses an ambiguous atom only if its body mentions something that it could capture through.
fn is_ambiguous_binder(linked: Linked<'_>, mention: MentionId, scope: TextRange) -> bool {
    matches!(linked.link(mention), Link::Ambiguous(decls) if decls.iter().any(|decl| decl.kind == DeclKind::Atom))
        && linked
            .body
            .occurrences_in(scope)
            .iter()
            .any(|occurrence| match occurrence.target {
                Ref::Local(local) => linked.body[local].outer().is_none(),
                global => linked.decl(global).is_some_and(Decl::is_definition),
            })
}

fn free_atom(body: &Body, name: &str, range: TextRange) -> Problem {
    let nearby = &body.locals[..body
        .locals
        .partition_point(|local| local.range.start() < range.start())];
    let run_together = nearby.iter().rev().take(32).find(|local| {
        let is_short_word =
            local.name.chars().count() <= 4 && local.name.chars().all(char::is_alphabetic);
        let holds_letter = is_short_word && name.chars().count() == 1 && local.name.contains(name);
        local.kind == LocalKind::Lambda && local.scope.contains_range(range) && holds_letter
    });
    let advice = match (run_together, name.chars().find_map(syntax::look_alike)) {
        (Some(binder), _) => {
            let letters: Vec<String> = binder.name.chars().map(String::from).collect();
            format!(
                ": `\\{0}` binds the one name `{0}`; write `\\{1}` to bind each letter",
                binder.name,
                letters.join(" ")
            )
        }
        _ if name == "lambda" => ": write `\\` or `λ` to start a function".to_owned(),
        (_, Some(explanation)) => format!(": {explanation}"),
        _ => String::new(),
    };
    Problem::new(Code::FreeAtom, range, format!("`{name}` is free{advice}"))
        .cure(Cure::Free(name.into()))
}

fn duplicates(linked @ Linked { db, item, body, .. }: Linked<'_>, problems: &mut Vec<Problem>) {
    let mut report = |name: &str, range, first_item, first_range| {
        let problem = Problem::new(
            Code::Duplicate,
            range,
            format!("`{name}` is declared twice"),
        );
        problems.push(problem.related(first_item, first_range, "first declared here"));
    };
    for (index, declaration) in body.declarations.iter().enumerate() {
        if let Some(first) = linked
            .link(declaration.mention)
            .decl()
            .filter(|&first| first != linked.own(index))
        {
            report(
                linked.name(declaration.mention),
                declaration.range,
                first.item,
                first.range(db),
            );
        }
    }
    for local in &body.locals {
        // The names of one pattern or one parameter list have one scope.
        if let Some(first) = local
            .hides
            .map(|hidden| &body[hidden])
            .filter(|hidden| hidden.scope == local.scope)
        {
            report(&local.name, local.range, item, first.range);
        }
    }
}

fn unused(body: &Body, problems: &mut Vec<Problem>) {
    let mut unused = FxHashMap::default();
    for id in body
        .local_ids()
        .filter(|&id| !body[id].name.starts_with('_'))
    {
        match body[id].kind {
            LocalKind::Parameter(_) => _ = unused.insert(Ref::Local(id), "parameter"),
            LocalKind::Variable { is_let: true, .. } | LocalKind::Recursive => {
                _ = unused.insert(Ref::Local(id), "binding")
            }
            LocalKind::Binder(outer) => _ = unused.remove(&outer),
            _ => {}
        }
    }
    if !unused.is_empty() {
        body.occurrences
            .iter()
            .filter(|it| !it.is_declaration)
            .for_each(|it| _ = unused.remove(&it.target));
        for (occurrence, noun) in body
            .occurrences
            .iter()
            .filter_map(|it| Some((it, unused.get(&it.target)?)))
        {
            let message = format!(
                "the {noun} `{}` is never used",
                body.name_of(occurrence.target)
            );
            problems.push(Problem::new(Code::Unused, occurrence.range, message));
        }
    }
}

//! Completion inside a quotation: the signs, the forms and the names that can come next.

use hir::body::LocalKind;
use hir::notation::{Expected, Notation, Part, may_be_same};
use hir::sorts::Sort;
use hir::{Decl, DeclKind, Item, Link};
use semantics::Semantics;

use super::{Completion, MOST_CANDIDATES};
use crate::common::NameKind;
use crate::common::describe::{documentation, heading, notation_heading};
use crate::common::quoted_cursor::QuotedCursor;

/// None where the user is choosing a new name.
pub(super) fn in_quotation(sema: &Semantics, cursor: &QuotedCursor) -> Option<Vec<Completion>> {
    // After a mistake, any name or form may be meant.
    let anything = Expected {
        sorts: vec![Sort::error()],
        ..Expected::default()
    };
    let expected = cursor.expected.as_ref().unwrap_or(&anything);
    if expected.wants_binder && expected.sorts.is_empty() && expected.signs.is_empty() {
        return None;
    }

    let grammar = sema.grammar(cursor.item);
    let mut candidates = Vec::new();
    if !expected.sorts.is_empty() {
        candidates.extend(names(sema, cursor, expected));
    }
    for sort in &expected.sorts {
        let is_offered = |it: &&Notation| {
            matches!(it.parts[0], Part::Sign { .. })
                && !(cursor.is_pattern && it.head.callee().is_some())
        };
        for notation in grammar.notations_for(sort).filter(is_offered) {
            let form = form(sema, notation);
            if !candidates.contains(&form) {
                candidates.push(form);
            }
        }
    }
    for &sign in &expected.signs {
        candidates.push(Completion {
            kind: Some(NameKind::Sign),
            fits: true,
            ..Completion::plain(grammar.signs.text(sign))
        });
    }
    Some(candidates)
}

/// Those that the quotation binds, then the other locals, then what is declared.
fn names(sema: &Semantics, cursor: &QuotedCursor, expected: &Expected) -> Vec<Completion> {
    let item = cursor.item;
    let body = sema.body(item);
    let grammar = sema.grammar(item);
    let mut candidates: Vec<Completion> = Vec::new();
    let mut offer = |candidate: Completion, sort: &Sort| {
        let takes = |wanted: &Sort| {
            !wanted.is_open()
                && (may_be_same(wanted, sort)
                    || grammar
                        .routes_into(sema.db(), wanted)
                        .from(sort)
                        .next()
                        .is_some())
        };
        if candidates.len() < MOST_CANDIDATES
            && grammar.signs.sign_in(&candidate.label).is_none()
            && candidates.iter().all(|it| it.label != candidate.label)
        {
            let fits = expected.sorts.iter().any(takes);
            candidates.push(Completion { fits, ..candidate });
        }
    };
    let local = |name: &str, kind: NameKind, sort: &Sort| Completion {
        kind: Some(kind),
        detail: Some(sort.to_string()),
        ..Completion::plain(name)
    };

    for (name, sort) in expected.bound.iter().filter(|_| !cursor.is_pattern) {
        offer(local(name, NameKind::BoundAtom, sort), sort);
    }
    for (id, it) in body
        .locals_in_scope(cursor.start)
        .rev()
        .filter(|_| !cursor.is_pattern)
    {
        let sort = sema.inference(item).of_local(id);
        let is_being_typed = it.range.start() == cursor.word.start();
        let is_value =
            !matches!(it.kind, LocalKind::SortParameter { .. }) && sort.as_function().is_none();
        if is_value && !is_being_typed && it.name != "_" {
            offer(local(&it.name, NameKind::of_local(it.kind), sort), sort);
        }
    }

    let prefix = cursor.prefix(sema);
    let mut declared = sema.workspace().visible(item);
    declared.retain(|&(_, decl)| is_operand(sema, item, decl, cursor.is_pattern));
    declared.sort_by_key(|(key, _)| (!key.name.starts_with(prefix), &key.name));
    for (key, decl) in declared.into_iter().take(MOST_CANDIDATES) {
        let candidate = Completion {
            kind: Some(NameKind::of_decl(decl.kind)),
            detail: Some(heading(sema, decl)),
            documentation: documentation(sema, decl.item),
            ..Completion::plain(&key.name)
        };
        offer(candidate, &sema.signature(decl.item).sort);
    }
    candidates
}

/// Whether the name of `decl` stands for it in a quotation of `item`.
fn is_operand(sema: &Semantics, item: Item, decl: Decl, is_pattern: bool) -> bool {
    match decl.kind {
        DeclKind::Atom | DeclKind::Constant => !is_pattern && sema.body(item).as_rule().is_none(),
        DeclKind::Constructor { .. } => sema
            .variant(&Link::Decl(decl))
            .is_some_and(|it| it.fields.is_empty()),
        DeclKind::Function
        | DeclKind::Relation
        | DeclKind::AtomSort
        | DeclKind::Alias
        | DeclKind::Data { .. } => false,
    }
}

/// The whole template of `notation`, with a place to fill for each hole.
fn form(sema: &Semantics, notation: &Notation) -> Completion {
    let snippet = notation.template_with(|part| match part {
        Part::Sign { text, .. } => text
            .replace('\\', "\\\\")
            .replace('$', "\\$")
            .replace('}', "\\}"),
        Part::Hole { index, .. } => format!("${{{}:{}}}", index + 1, notation.holes[*index].name),
    });
    Completion {
        kind: Some(NameKind::Sign),
        detail: Some(notation_heading(sema, notation.item)),
        snippet: Some(snippet).filter(|_| !notation.holes.is_empty()),
        documentation: documentation(sema, notation.item),
        fits: true,
        ..Completion::plain(&notation.template())
    }
}

//! What brings atoms into the support of a piece of text.

use hir::body::{Expr, LocalId, Occurrence, Ref};
use hir::{Builtin, Item, Linked, MentionId};
use kernel::Atom;
use rustc_hash::FxHashSet;
use syntax::{Language, TextRange};

use super::{Flow, Origin};
use crate::naming::{declared_atom, free_atom, kernel_atom_sort, whole_supply};

/// An atom, or a definition whose support is brought along.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Source {
    Atom(Atom),
    Definition(Item),
}

/// A source, and where it is first named.
#[derive(Clone, Copy)]
pub(crate) struct Lead {
    pub(crate) place: TextRange,
    pub(crate) source: Source,
}

/// Each atom and definition that the text at `range` depends on. A relation depends on its rules.
pub(crate) fn sources(linked: Linked<'_>, range: TextRange) -> Vec<Lead> {
    let mut flow = match linked.outline.language {
        // A tie through a definition adds no atom that the definition does not bring anyway.
        Language::Nom => Some(Flow::new(linked, linked.inference(), |_| &[])),
        Language::Lam => None,
    };

    let mut leads = Vec::new();
    let mut seen = FxHashSet::default();
    for occurrence in linked.body.occurrences_in(range) {
        if let Some(source) = source_at(linked, flow.as_mut(), occurrence)
            && seen.insert(source)
        {
            let place = occurrence.range;
            leads.push(Lead { place, source });
        }
    }
    for (place, sort) in uses_of_supply(linked) {
        let source = Source::Atom(whole_supply(sort));
        if range.contains_range(place) && seen.insert(source) {
            leads.push(Lead { place, source });
        }
    }
    if linked.body.is_relation() {
        let place = linked.outline.name_range();
        let rules = linked.item.rules(linked.db).iter();
        leads.extend(rules.map(|&rule| Lead {
            place,
            source: Source::Definition(rule),
        }));
    }
    leads
}

/// Where the item uses `supply` or `fresh`, and for which sort.
pub(super) fn uses_of_supply(linked: Linked<'_>) -> Vec<(TextRange, kernel::AtomSort)> {
    let mut uses = Vec::new();
    if !linked.uses_builtin(Builtin::uses_supply) {
        return uses;
    }

    for (id, expr) in linked.body.exprs.iter() {
        if let Expr::Call { callee: name, .. } | Expr::Name(name) = expr.kind
            && linked.builtin(name).is_some_and(Builtin::uses_supply)
        {
            let sort = linked.inference().of_expr(id);
            let result = sort.as_function().map_or(sort, |(_, result)| result);
            uses.extend(kernel_atom_sort(result).map(|sort| (expr.range, sort)));
        }
    }
    uses
}

fn source_at(linked: Linked<'_>, flow: Option<&mut Flow<'_>>, it: &Occurrence) -> Option<Source> {
    match it.target {
        Ref::Local(binder) if it.is_declaration => captured_atom(flow?, binder),
        Ref::Global(mention) if !it.is_declaration => named_source(linked, mention),
        Ref::Local(_) | Ref::Global(_) => None,
    }
}

/// A binder depends on a declared atom if it may capture it from a variable.
fn captured_atom(flow: &mut Flow<'_>, binder: LocalId) -> Option<Source> {
    let origin = flow.origin(Ref::Local(binder))?;
    let Origin::Declared(atom) = origin else {
        return None;
    };
    flow.first_holder(binder, origin)?;
    Some(Source::Atom(atom))
}

fn named_source(linked: Linked<'_>, mention: MentionId) -> Option<Source> {
    match (linked.link(mention).decl(), linked.outline.language) {
        (Some(decl), _) if decl.is_definition() => Some(Source::Definition(decl.item)),
        (Some(decl), _) => declared_atom(linked.db, decl).map(Source::Atom),
        (None, Language::Lam) => Some(Source::Atom(free_atom(linked.name(mention)))),
        (None, Language::Nom) => None,
    }
}

impl Lead {
    pub(crate) fn definition(&self) -> Option<Item> {
        match self.source {
            Source::Definition(item) => Some(item),
            Source::Atom(_) => None,
        }
    }
}

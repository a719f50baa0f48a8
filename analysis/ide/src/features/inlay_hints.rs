//! Inlay hints: supports, inferred sorts, results, implied freshness, and how far a property was
//! searched.

use hir::body::{ItemKind, LocalKind};
use hir::{FileId, Item};
use semantics::{Semantics, show_atoms};
use syntax::{Language, TextRange, TextSize};

use crate::common::constant_index::ConstantIndex;
use crate::common::implied_freshness::implied_freshness;
use crate::common::quick_value::QuickValue;

/// A kind of hint, which the user can turn on or off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HintKind {
    Support,
    Sort,
    Result,
    Property,
    Freshness,
}

/// A label to show at a place in the text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InlayHint {
    pub offset: TextSize,
    pub kind: HintKind,
    pub label: String,
}

const LONGEST_RESULT: usize = 80;

/// How many of the definitions that equal a result are named.
const MOST_NAMES: usize = 3;

pub(crate) fn inlay_hints(
    sema: &Semantics,
    file: FileId,
    range: TextRange,
    kinds: &[HintKind],
) -> Vec<InlayHint> {
    let mut hints = Vec::new();
    // Made when a result first needs it.
    let mut constants = None;
    for entry in sema.entries_in(file, Some(range)) {
        if sema.outline(entry.item).error.is_some() {
            continue;
        }
        for &kind in kinds {
            let found = sema.contained(|| hints_of(sema, entry.item, kind, &mut constants));
            for mut hint in found.unwrap_or_default() {
                hint.offset += entry.start;
                hints.push(hint);
            }
        }
    }

    hints.retain(|hint| range.contains_inclusive(hint.offset));
    hints.sort_by_key(|hint| hint.offset);
    hints
}

/// The offsets count from the start of `item`.
fn hints_of<'a>(
    sema: &'a Semantics,
    item: Item,
    kind: HintKind,
    constants: &mut Option<ConstantIndex<'a>>,
) -> Vec<InlayHint> {
    let label = match kind {
        HintKind::Sort => return sort_hints(sema, item),
        HintKind::Support => support_label(sema, item),
        HintKind::Result => result_label(sema, item, constants),
        HintKind::Freshness => freshness_label(sema, item),
        HintKind::Property => property_label(sema, item),
    };

    let offset = sema.outline(item).range.end();
    Vec::from_iter(label.map(|label| InlayHint {
        offset,
        kind,
        label,
    }))
}

fn support_label(sema: &Semantics, item: Item) -> Option<String> {
    let (ItemKind::Def { .. } | ItemKind::Relation { .. }) = sema.body(item).kind else {
        return None;
    };
    let support = sema.support(item);
    let relation = if support.is_bound { "⊆" } else { "=" };
    Some(format!("supp {relation} {}", show_atoms(&support.atoms)))
}

fn result_label<'a>(
    sema: &'a Semantics,
    item: Item,
    constants: &mut Option<ConstantIndex<'a>>,
) -> Option<String> {
    let (ItemKind::Eval { .. } | ItemKind::Unify { .. } | ItemKind::Query(_)) =
        sema.body(item).kind
    else {
        return None;
    };
    let value = QuickValue::of(sema, item, LONGEST_RESULT)?;

    let mut label = format!("⇒ {}", value.text);
    if let Some(term) = &value.term {
        let constants = constants.get_or_insert_with(|| ConstantIndex::new(sema, item));
        for name in constants.names_for(item, term, MOST_NAMES) {
            label += &format!(" = {name}");
        }
    }
    Some(label)
}

fn freshness_label(sema: &Semantics, item: Item) -> Option<String> {
    sema.body(item).as_rule()?;
    let conditions = implied_freshness(sema, item);
    Some(format!("where {}", conditions.join(", "))).filter(|_| !conditions.is_empty())
}

fn property_label(sema: &Semantics, item: Item) -> Option<String> {
    let ItemKind::Property { .. } = sema.body(item).kind else {
        return None;
    };
    sema.search(item).summary.clone()
}

/// The sorts that the text leaves out: of a constant, of variables and of unknowns.
fn sort_hints(sema: &Semantics, item: Item) -> Vec<InlayHint> {
    let outline = sema.outline(item);
    if outline.language == Language::Lam {
        return Vec::new();
    }

    let inference = sema.inference(item);
    let mut named = Vec::new();
    if let Some(signature) = &inference.generalized {
        named.push((outline.name_range(), &signature.sort));
    }
    for (id, local) in sema.body(item).locals.iter() {
        if let LocalKind::Variable { .. }
        | LocalKind::FunParameter
        | LocalKind::Unknown
        | LocalKind::RuleVariable = local.kind
        {
            named.push((local.range, inference.of_local(id)));
        }
    }

    let mut hints = Vec::new();
    for (name, sort) in named {
        if !sort.has_error() {
            hints.push(InlayHint {
                offset: name.end(),
                kind: HintKind::Sort,
                label: format!(": {sort}"),
            });
        }
    }
    hints
}

//! Inlay hints: supports, inferred sorts, results, implied freshness, and how far a property was
//! searched.

use hir::body::{Expr, ItemKind, LocalKind};
use hir::{FileRange, Item, Key};
use semantics::{Semantics, Verdict, show_atoms};
use smol_str::SmolStr;
use syntax::{Language, TextSize};

use crate::caches::{Caches, Stage};
use crate::common::constant_index::ConstantIndex;
use crate::common::evidence;
use crate::common::implied_freshness::implied_freshness;
use crate::common::proofs::NOT_CHECKED;
use crate::common::quick_value::{QuickValue, ends_broken_let};
use crate::features::diagnostics::{is_being_searched, is_property, searched};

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
    /// Lines that say more, with code between backticks.
    pub details: Vec<String>,
}

/// What to do about the hint of a property whose search is not yet done.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unsearched {
    Search,
    SaySo,
}

const LONGEST_RESULT: usize = 80;
const NO_QUICK_NORMAL_FORM: &str = "no normal form found within the editor's budget";

/// How many of the definitions that equal a result are named.
const MOST_NAMES: usize = 3;

pub(crate) fn inlay_hints(
    sema: &Semantics,
    caches: &Caches,
    place: FileRange,
    kinds: &[HintKind],
    unsearched: Unsearched,
) -> Vec<InlayHint> {
    let FileRange { file, range } = place;
    let mut hints = Vec::new();
    // Made when a result first needs it.
    let mut constants = None;
    for entry in sema.entries_in(file, Some(range)) {
        let item = entry.item;
        if sema.contained(|| sema.linked(item).outline.error.is_none()) != Ok(true) {
            continue;
        }
        for &kind in kinds {
            let found = sema.contained(|| match kind {
                HintKind::Sort => sort_hints(sema, item),
                HintKind::Property => Vec::from_iter(property_hint(sema, caches, item, unsearched)),
                HintKind::Support => at_end(sema, item, kind, support_label(sema, item)),
                HintKind::Result => {
                    at_end(sema, item, kind, result_label(sema, item, &mut constants))
                }
                HintKind::Freshness => at_end(sema, item, kind, freshness_label(sema, item)),
            });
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
fn at_end(sema: &Semantics, item: Item, kind: HintKind, label: Option<String>) -> Vec<InlayHint> {
    let offset = sema.outline(item).range.end();
    Vec::from_iter(label.map(|label| InlayHint {
        offset,
        kind,
        label,
        details: Vec::new(),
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
    if sema.body(item).as_proof().is_some() {
        return verdict_label(sema, item);
    }
    let (ItemKind::Eval { .. } | ItemKind::Unify { .. } | ItemKind::Query(_)) =
        sema.body(item).kind
    else {
        return None;
    };
    let Some(value) = QuickValue::of(sema, item, LONGEST_RESULT) else {
        let is_lam = sema.outline(item).language == Language::Lam;
        let has_run = is_lam && sema.may_run(item) && !ends_broken_let(sema, item);
        return has_run.then(|| NO_QUICK_NORMAL_FORM.to_owned());
    };

    let mut names: Vec<String> = Vec::new();
    if let Some(term) = &value.term {
        let constants = constants.get_or_insert_with(|| ConstantIndex::new(sema, item));
        let mut equal = constants.names_for(item, term, MOST_NAMES + 1);
        equal.retain(|&name| Some(name) != evaluated_name(sema, item));
        names.extend(equal.iter().take(MOST_NAMES).map(|name| name.to_string()));
    }
    if let Some(digits) = value.number(sema, item).map(|number| number.to_string())
        && !names.contains(&digits)
        && evaluated_name(sema, item).is_none_or(|name| *name != digits)
    {
        // The file may give those digits another meaning.
        let is_taken = sema
            .workspace()
            .resolve(item, &Key::value(&digits))
            .decl()
            .is_some();
        names.push(if is_taken {
            format!("the numeral {digits}")
        } else {
            digits
        });
    }

    names.insert(0, format!("⇒ {}", value.text));
    Some(names.join(" = "))
}

/// The name, if that is all that `item` evaluates. To say that the result equals it says nothing.
fn evaluated_name(sema: &Semantics, item: Item) -> Option<&SmolStr> {
    let linked = sema.linked(item);
    match linked.body[linked.body.value()?].kind {
        Expr::Name(name) => Some(linked.name_of(name)),
        _ => None,
    }
}

/// A fault is a diagnostic, and needs no hint.
fn verdict_label(sema: &Semantics, proof: Item) -> Option<String> {
    match sema.verdict(proof) {
        Verdict::Holds => Some("✓ ok".to_owned()),
        Verdict::Unchecked => Some(NOT_CHECKED.to_owned()),
        Verdict::Fault(_) => None,
    }
}

fn freshness_label(sema: &Semantics, item: Item) -> Option<String> {
    sema.body(item).as_rule()?;
    let conditions = implied_freshness(sema, item);
    Some(format!("where {}", conditions.join(", "))).filter(|_| !conditions.is_empty())
}

fn property_hint(
    sema: &Semantics,
    caches: &Caches,
    item: Item,
    unsearched: Unsearched,
) -> Option<InlayHint> {
    let ItemKind::Property { .. } = sema.body(item).kind else {
        return None;
    };
    let mut hint = InlayHint {
        offset: sema.outline(item).range.end(),
        kind: HintKind::Property,
        label: "searching…".to_owned(),
        details: Vec::new(),
    };
    if unsearched == Unsearched::SaySo && is_being_searched(sema, caches, item) {
        return Some(hint);
    }

    let searched = searched(sema, caches, item).filter(|it| it.has_run_through)?;
    hint.label = evidence::in_brief(&searched.tally);
    hint.details = evidence::as_sentences(sema, item, &searched);
    Some(hint)
}

/// Whether some property in `place` has no hint yet.
pub(crate) fn has_unsearched(sema: &Semantics, caches: &Caches, place: FileRange) -> bool {
    let stale = Vec::from_iter(
        caches
            .diagnostics(place.file)
            .stale(Stage::Properties)
            .iter()
            .copied(),
    );
    stale.into_iter().any(|item| {
        let range = sema.locate(item, sema.outline(item).range).range;
        place.range.intersect(range).is_some() && is_property(sema, item)
    })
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
    let body = sema.body(item);
    for (id, local) in body.locals.iter() {
        // In a quotation, a sort would seem to be part of the notation.
        if body.quotation_around(local.range).is_none()
            && let LocalKind::Variable { .. }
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
                details: Vec::new(),
            });
        }
    }
    hints
}

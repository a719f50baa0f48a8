//! What the cursor is on.

use hir::body::{Expr, LocalId, LocalKind, Occurrence, Sign};
use hir::{FilePosition, Item, Label};
use semantics::Semantics;
use syntax::TextSize;

pub(crate) fn occurrence_at(
    sema: &Semantics,
    position: FilePosition,
) -> Option<(Item, Occurrence)> {
    let (item, offset) = sema.item_at(position)?;
    Some((item, sema.body(item).occurrence_at(offset)?))
}

/// The sign of a quotation at `position`.
pub(crate) fn sign_at(sema: &Semantics, position: FilePosition) -> Option<(Item, Sign)> {
    let (item, offset) = sema.item_at(position)?;
    Some((item, sema.body(item).sign_at(offset)?))
}

/// The rule or the assertion whose label is at `position`.
pub(crate) fn label_at(sema: &Semantics, position: FilePosition) -> Option<(Item, &Label)> {
    let (item, offset) = sema.item_at(position)?;
    let label = sema.outline(item).label.as_deref()?;
    label
        .range
        .contains_inclusive(offset)
        .then_some((item, label))
}

/// The binder of an abstraction or a λ, if the cursor is on it or on its `λ`.
pub(crate) fn binder_at(sema: &Semantics, position: FilePosition) -> Option<(Item, LocalId)> {
    let (item, offset) = sema.item_at(position)?;
    let body = sema.body(item);
    for expr in body.exprs.values() {
        if let Expr::Lambda { binder, .. } = expr.kind
            && expr.range.start() == offset
        {
            return Some((item, binder));
        }
    }

    let occurrence = body.occurrence_at(offset)?;
    let local = occurrence.target.local()?;
    let is_binder = matches!(body[local].kind, LocalKind::Binder(_) | LocalKind::Lambda);
    if !is_binder || !occurrence.is_declaration {
        return None;
    }
    Some((item, local))
}

/// The item at `position` and the offset within it, where the blank space after an unfinished
/// item belongs to that item.
pub(crate) fn item_being_typed(
    sema: &Semantics,
    position: FilePosition,
) -> Option<(Item, TextSize)> {
    let (item, offset) = sema.item_at(position)?;
    let range = sema.outline(item).range;
    let is_in_blank = range.is_empty() || offset < range.start();

    let file = sema.file(position.file);
    let earlier = &file.entries()[..file.index_at(position.offset)];
    if is_in_blank
        && let Some(previous) = earlier.last()
        && sema.outline(previous.item).error.is_some()
    {
        return Some((previous.item, position.offset - previous.start));
    }
    Some((item, offset))
}

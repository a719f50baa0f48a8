//! What a later arm learns from the guard of an earlier one that was false.

use hir::Linked;
use hir::body::{LocalId, Pattern, PatternId};

use crate::patterns::Form;

/// If `earlier` plainly matches all that `later` does: each of its locals with the one of `later`
/// that stands at the same place.
pub(super) fn counterparts(
    linked: Linked<'_>,
    earlier: PatternId,
    later: PatternId,
) -> Option<Vec<(LocalId, LocalId)>> {
    let mut found = Vec::new();
    let mut unvisited = vec![(earlier, later)];
    while let Some((earlier, later)) = unvisited.pop() {
        let (one, other) = (&linked.body[earlier].kind, &linked.body[later].kind);
        if one.matches_anything() {
            if other.matches_anything() || matches!(other, Pattern::As { .. }) {
                found.extend(paired(one.locals(), other.locals()));
            }
        } else if let Pattern::As { inner, .. } = *other {
            unvisited.push((earlier, inner));
        } else if Form::of(linked, earlier)? == Form::of(linked, later)? {
            found.extend(paired(one.locals(), other.locals()));
            unvisited.extend(paired(&one.children(), &other.children()));
        } else {
            return None;
        }
    }
    Some(found)
}

fn paired<T: Copy>(left: &[T], right: &[T]) -> impl Iterator<Item = (T, T)> {
    left.iter().copied().zip(right.iter().copied())
}

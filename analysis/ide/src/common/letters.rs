//! Editing a run of letters that, under the switch `letters`, is several names.

use hir::{Item, Key, Link};
use semantics::Semantics;
use smol_str::{SmolStr, format_smolstr};
use syntax::{Switch, TextRange};

/// A longer run has too many parts to try.
const LONGEST_RUN: usize = 24;

/// `name` for the place of the name at `range`, with spaces if it cannot be part of the run there.
pub(crate) fn set_apart(sema: &Semantics, item: Item, range: TextRange, name: &SmolStr) -> SmolStr {
    let is_letter = name.chars().count() == 1 && name.starts_with(char::is_lowercase);
    if is_letter || !sema.outline(item).switches.has(Switch::Letters) {
        return name.clone();
    }

    let body = sema.body(item);
    let place = body
        .occurrences
        .partition_point(|it| it.range.start() < range.start());
    let neighbours = &body.occurrences[place.saturating_sub(1)..];
    let neighbours = &neighbours[..neighbours.len().min(3)];
    let space_if = |is_needed: bool| if is_needed { " " } else { "" };
    let before = space_if(neighbours.iter().any(|it| it.range.end() == range.start()));
    let after = space_if(neighbours.iter().any(|it| it.range.start() == range.end()));
    format_smolstr!("{before}{name}{after}")
}

/// Whether each part of each run in `item` would still be its letters if it stood alone.
pub(crate) fn may_cut_runs(sema: &Semantics, item: Item) -> bool {
    let body = sema.body(item);
    let is_one_name = |word: &str| {
        let mut bindings = body.recursive_bindings();
        sema.workspace().resolve(item, &Key::value(word)) != Link::Unknown
            || bindings.any(|(binder, _)| body[binder].name == word)
    };

    let runs = body
        .occurrences
        .chunk_by(|one, next| one.range.end() == next.range.start());
    runs.filter(|run| run.len() > 1).all(|run| {
        let mut parts = (2..run.len()).flat_map(|length| run.windows(length));
        run.len() <= LONGEST_RUN
            && parts.all(|part| {
                let word = &sema.text(item)[part[0].range.cover(part[part.len() - 1].range)];
                !is_one_name(word)
            })
    })
}

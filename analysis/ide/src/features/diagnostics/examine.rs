//! Looks at the stale items again, and records what each stage finds.

use hir::body::ItemKind;
use hir::{FileId, Item};
use rayon::prelude::*;
use semantics::{Problem, Searched, Semantics};
use syntax::{TextRange, deep};

use crate::caches::{Caches, Stage};

/// One file with fewer stale items is examined on one thread.
const WORTH_SHARING: usize = 512;

/// So are fewer items of one depth.
const WORTH_SHARING_AT_A_DEPTH: usize = 8;

/// Brings one stage of the diagnostics of `file` up to date.
pub(crate) fn advance(sema: &Semantics, caches: &Caches, file: FileId, stage: Stage) {
    let stale = stale_items(sema, caches, &[file], stage);
    if stale.len() >= WORTH_SHARING && stage != Stage::Properties {
        examine_by_depth(sema, caches, &stale, stage);
        return;
    }
    for item in stale {
        examine(sema, caches, item, stage);
    }
}

/// Brings one stage of the diagnostics of `files` up to date, on all cores.
pub(crate) fn advance_all(sema: &Semantics, caches: &Caches, files: &[FileId], stage: Stage) {
    let stale = stale_items(sema, caches, files, stage);
    if stage != Stage::Properties {
        return examine_by_depth(sema, caches, &stale, stage);
    }

    // No item depends on a property, and one may take as long as all the others.
    let one_by_one = stale.par_iter().with_max_len(1);
    one_by_one.for_each_with(sema.clone(), |sema, &item| {
        examine(sema, caches, item, Stage::Properties);
    });
}

/// An item that is about to be examined.
pub struct NextItem {
    pub range: TextRange,
    pub is_property: bool,
}

pub(crate) fn advance_while(
    sema: &Semantics,
    caches: &Caches,
    file: FileId,
    stage: Stage,
    mut goes_on: impl FnMut(NextItem) -> bool,
) {
    for item in stale_items(sema, caches, &[file], stage) {
        let next = NextItem {
            range: sema.locate(item, sema.outline(item).range).range,
            is_property: is_property(sema, item),
        };
        if !goes_on(next) {
            return;
        }
        examine(sema, caches, item, stage);
    }
}

pub(crate) fn is_property(sema: &Semantics, item: Item) -> bool {
    sema.contained(|| matches!(sema.body(item).kind, ItemKind::Property { .. })) == Ok(true)
}

pub(crate) fn examine(sema: &Semantics, caches: &Caches, item: Item, stage: Stage) {
    let (problems, searched) = match sema.contained(|| deep(|| find_problems(sema, item, stage))) {
        Ok(found) => found,
        Err(_) if uses_failing_item(sema, item, stage) => (Vec::new(), None),
        Err(panic) => (
            vec![Problem::internal(sema.outline(item).name_range(), &panic)],
            None,
        ),
    };
    let mut cache = caches.diagnostics(sema.file_of(item));
    if stage == Stage::Properties {
        cache.record_search(item, searched);
    }
    cache.record(item, stage, problems);
}

/// Each comes after all that it depends on.
fn stale_items(sema: &Semantics, caches: &Caches, files: &[FileId], stage: Stage) -> Vec<Item> {
    let mut items: Vec<Item> = Vec::new();
    for &file in files {
        items.extend(caches.diagnostics(file).stale(stage));
    }

    items.sort_by_cached_key(|&item| {
        let place = sema.workspace().place(item);
        (place.depth, place.sort_key())
    });
    items
}

/// Items of one depth do not wait for each other, so they are examined in parallel.
fn examine_by_depth(sema: &Semantics, caches: &Caches, items: &[Item], stage: Stage) {
    let depth = |item: &Item| sema.workspace().place(*item).depth;
    for level in items.chunk_by(|one, next| depth(one) == depth(next)) {
        if level.len() < WORTH_SHARING_AT_A_DEPTH {
            for &item in level {
                examine(sema, caches, item, stage);
            }
        } else {
            level.par_iter().for_each_with(sema.clone(), |sema, &item| {
                examine(sema, caches, item, stage);
            });
        }
    }
}

/// For a property, the last stage also gives all that its search has come to.
fn find_problems(sema: &Semantics, item: Item, stage: Stage) -> (Vec<Problem>, Option<Searched>) {
    match stage {
        Stage::Static => (sema.checked(item).problems.clone(), None),
        Stage::Run => (sema.run_problems(item), None),
        Stage::Properties if matches!(sema.body(item).kind, ItemKind::Property { .. }) => {
            let searched = sema.search(item);
            let problems = searched.as_ref().map(|it| it.problems.clone());
            (problems.unwrap_or_default(), searched)
        }
        Stage::Properties => (Vec::new(), None),
    }
}

/// Whether the work panics on something in the same file that `item` uses. That is where it is
/// reported.
fn uses_failing_item(sema: &Semantics, item: Item, stage: Stage) -> bool {
    let own = sema.workspace().place(item);
    let stage = match stage {
        Stage::Static => Stage::Static,
        Stage::Run | Stage::Properties => Stage::Run,
    };

    item.dependencies(sema.db()).any(|used| {
        let place = sema.workspace().place(used);
        let is_below = place.file == own.file && place.depth < own.depth;
        is_below && sema.contained(|| find_problems(sema, used, stage)).is_err()
    })
}

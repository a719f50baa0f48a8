//! The diagnostics of a file: what was found in its items, and what concerns the file as a whole.

mod causes;
mod examine;
mod unknown_forms;
mod unreached;

use std::sync::Arc;

use hir::{FileId, Item, MAX_FILE_BYTES};
use rustc_hash::FxHashSet;
use semantics::{Fix, Problem, Searched, Semantics, Severity};
use syntax::ErrorKind;

use self::causes::Causes;
pub use self::examine::NextItem;
pub(crate) use self::examine::{advance, advance_all, advance_while, examine, is_property};
pub(crate) use self::unknown_forms::UnknownForms;
pub(crate) use self::unreached::unreached;
use crate::caches::{Caches, Findings, Stage};
use crate::diagnostic::Diagnostic;

pub(crate) fn all(sema: &Semantics, caches: &Caches, file: FileId) -> Vec<Diagnostic> {
    for stage in Stage::ALL {
        advance(sema, caches, file, stage);
    }
    so_far(sema, caches, file)
}

pub(crate) fn so_far(sema: &Semantics, caches: &Caches, file: FileId) -> Vec<Diagnostic> {
    let mut diagnostics = placed(sema, &sema.unused_items(file));
    diagnostics.extend(Causes::new(sema, file).skipped_commands());
    diagnostics.extend(recorded(sema, caches, file, Stage::Properties));
    diagnostics.sort_by_key(|diagnostic| diagnostic.range.start());
    diagnostics
}

pub(crate) fn without_running(sema: &Semantics, caches: &Caches, file: FileId) -> Vec<Diagnostic> {
    advance(sema, caches, file, Stage::Static);
    let mut diagnostics = recorded(sema, caches, file, Stage::Static);
    diagnostics.retain(|diagnostic| diagnostic.code.severity() < Severity::Hint);
    diagnostics.sort_by_key(|diagnostic| diagnostic.range.start());
    diagnostics
}

/// The problems of one item. Only the stages that are never slow for long are brought up to date.
pub(crate) fn problems_of(sema: &Semantics, caches: &Caches, item: Item) -> Vec<Problem> {
    examine(sema, caches, item, Stage::Static);
    examine(sema, caches, item, Stage::Run);

    let file = sema.file_of(item);
    let causes = Causes::new(sema, file);
    let cache = caches.diagnostics(file);
    let findings = cache.found().get(&item).into_iter();
    let problems = findings.flat_map(|findings| findings.up_to(Stage::Properties));
    problems
        .filter_map(|it| causes.complete(item, it))
        .collect()
}

/// What the search of a property comes to, if it may run.
pub(crate) fn searched(sema: &Semantics, caches: &Caches, item: Item) -> Option<Arc<Searched>> {
    if is_being_searched(sema, caches, item) {
        examine(sema, caches, item, Stage::Properties);
    }
    caches.diagnostics(sema.file_of(item)).search(item).cloned()
}

/// Whether to ask for [`searched`] may take long.
pub(crate) fn is_being_searched(sema: &Semantics, caches: &Caches, item: Item) -> bool {
    let cache = caches.diagnostics(sema.file_of(item));
    cache.stale(Stage::Properties).contains(&item)
}

/// The errors of the file as a whole, and what the stages up to `last` found in its items.
fn recorded(sema: &Semantics, caches: &Caches, id: FileId, last: Stage) -> Vec<Diagnostic> {
    let file = sema.file(id);
    let mut diagnostics = placed(sema, &sema.file_errors(id));
    if file.source().text().len() > MAX_FILE_BYTES {
        diagnostics.push(Diagnostic::too_large());
    }

    let cache = caches.diagnostics(id);
    let index_of = |item: Item| sema.workspace().place(item).index as usize;
    let let_of = |item: Item| file.entries()[index_of(item)].let_start;
    let mut found: Vec<(&Item, &Findings)> = cache.found().iter().collect();
    found.sort_by_cached_key(|&(&item, _)| index_of(item));

    let broken = found.iter().filter(|(_, it)| it.has_static_error());
    let broken_lets: FxHashSet<u32> = broken.filter_map(|&(&item, _)| let_of(item)).collect();
    let mut free_in_lets = FxHashSet::default();
    let causes = Causes::new(sema, id);
    let mut unknown_forms = UnknownForms::new(file.source());
    for (&item, findings) in found {
        for problem in findings.up_to(last) {
            // To the user a top-level `let` is one item, which reports a free name once, and
            // not at all if it is broken.
            if let Some(Fix::Free(name)) = &problem.fix
                && let Some(start) = let_of(item)
                && (broken_lets.contains(&start) || !free_in_lets.insert((start, name)))
            {
                continue;
            }
            let Some(problem) = causes.complete(item, problem) else {
                continue;
            };

            let diagnostic = Diagnostic::of(sema, item, &problem);
            let error = sema.outline(item).error.as_ref();
            if error.is_some_and(|error| error.kind == ErrorKind::UnknownForm) {
                unknown_forms.add(diagnostic);
            } else {
                diagnostics.push(diagnostic);
            }
        }
    }
    diagnostics.extend(unknown_forms.into_diagnostics());
    diagnostics
}

fn placed(sema: &Semantics, problems: &[(Item, Problem)]) -> Vec<Diagnostic> {
    let place = |(item, problem): &(Item, Problem)| Diagnostic::of(sema, *item, problem);
    problems.iter().map(place).collect()
}

//! The rules and arms that the cases of no property have reached.

use hir::{FileId, Item};
use rustc_hash::FxHashMap;
use semantics::{Code, Semantics};
use syntax::TextRange;

use crate::caches::Caches;
use crate::diagnostic::Diagnostic;

/// Only the properties count whose searches are up to date, and have not been cut short by a failure.
pub(crate) fn unreached(sema: &Semantics, caches: &Caches, file: FileId) -> Vec<Diagnostic> {
    let mut missed_by_all: FxHashMap<Item, Vec<TextRange>> = FxHashMap::default();
    for other in sema.workspace().dependents(file) {
        let cache = caches.diagnostics(other);
        for searched in cache.current_searches().filter(|it| it.has_run_through) {
            for &item in searched.used.iter().filter(|&&it| sema.file_of(it) == file) {
                let own = searched.unreached.iter().filter(|it| it.item == item);
                let own: Vec<TextRange> = own.map(|it| it.range).collect();
                let missed = missed_by_all.entry(item).or_insert_with(|| own.clone());
                missed.retain(|range| own.contains(range));
            }
        }
    }

    let mut diagnostics = Vec::new();
    for (item, ranges) in missed_by_all {
        diagnostics.extend(ranges.into_iter().map(|range| Diagnostic {
            code: Code::Unreached,
            range: sema.locate(item, range).range,
            message: "no case of a property has reached this".to_owned(),
            related: Vec::new(),
        }));
    }
    diagnostics.sort_by_key(|diagnostic| diagnostic.range.start());
    diagnostics
}

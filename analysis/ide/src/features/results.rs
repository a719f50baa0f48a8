//! The results of a file's items in full, for an editor to list.

use hir::body::starting_in;
use hir::{FileId, FilePosition};
use semantics::{Semantics, Severity};
use syntax::{TextRange, TextSize};

use super::diagnostics;
use super::evaluate::{Printed, evaluate, evaluated_items, proofs};
use crate::caches::{Caches, Stage};
use crate::diagnostic::Diagnostic;

/// What one item comes to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ItemResult {
    pub range: TextRange,
    /// The result, or why there is none.
    pub text: String,
    pub is_error: bool,
}

/// Those of all items, or only of the one at `cursor` if that gives a result.
pub(crate) fn results(
    sema: &Semantics,
    caches: &Caches,
    file: FileId,
    cursor: Option<TextSize>,
) -> Vec<ItemResult> {
    diagnostics::advance(sema, caches, file, Stage::Static);
    diagnostics::advance(sema, caches, file, Stage::Run);
    let found = diagnostics::so_far(sema, caches, file);

    let mut items = evaluated_items(sema, file);
    let mut proofs = proofs(sema, file, &found);
    let has_cursor = |range: TextRange| cursor.is_some_and(|it| range.contains_inclusive(it));
    if items.iter().any(|&it| has_cursor(it)) || proofs.iter().any(|it| has_cursor(it.range)) {
        items.retain(|&it| has_cursor(it));
        proofs.retain(|it| has_cursor(it.range));
    }

    let mut results = Vec::new();
    for range in items {
        let offset = range.start();
        let result = evaluate(sema, FilePosition { file, offset }, Printed::Whole, |_| {});
        let is_error = result.is_err();
        let text = match result {
            Ok(text) => text,
            Err(Some(why)) => why.message,
            Err(None) => why_no_result(&found, range),
        };
        results.push(ItemResult {
            range,
            text,
            is_error,
        });
    }
    for proof in proofs {
        results.push(ItemResult {
            range: proof.range,
            text: proof.verdict(),
            is_error: proof.fault.is_some(),
        });
    }
    results
}

fn why_no_result(found: &[Diagnostic], item: TextRange) -> String {
    // What is missing at the end of an item is reported just after it.
    let with_end = TextRange::new(item.start(), item.end() + TextSize::of(' '));
    let own = starting_in(found, with_end, |it| it.range).iter();
    match own.min_by_key(|it| it.code.severity()) {
        Some(problem) if problem.code.severity() < Severity::Hint => problem.message.clone(),
        _ => "this has no result, as something that it uses has an error or a hole".to_owned(),
    }
}

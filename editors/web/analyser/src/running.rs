//! The stages of the diagnostics, in steps that are short enough to wait for.

use std::cell::Cell;

use ide::{Diagnostic, FileId, Stage, Unsearched};
use lsp_types::Range;
use protocol::{View, to_proto};
use serde_json::{Value, json};
use wasm_bindgen::prelude::wasm_bindgen;

thread_local! {
    static RUNNING_ITEM: Cell<Option<Range>> = const { Cell::new(None) };
}

/// The range of the item that is being run, as JSON. A browser's stack is small and cannot grow. If
/// it overflows, this says which item to leave out.
#[wasm_bindgen(js_name = runningItem)]
pub fn running_item() -> String {
    json!(RUNNING_ITEM.get()).to_string()
}

pub(crate) fn check(view: &View, file: FileId) -> Value {
    diagnostics(view, file, view.snapshot.static_diagnostics(file))
}

pub(crate) fn run(view: &View, file: FileId) -> Value {
    view.snapshot.advance(file, Stage::Static);
    advance(view, file, Stage::Run, usize::MAX);
    progress(view, file)
}

pub(crate) fn search(view: &View, file: FileId) -> Value {
    advance(view, file, Stage::Properties, 1);
    progress(view, file)
}

fn advance(view: &View, file: FileId, stage: Stage, most_properties: usize) {
    let mut properties = 0;
    view.snapshot.advance_while(file, stage, |item| {
        RUNNING_ITEM.set(Some(to_proto::range(view, file, item.range)));
        properties += usize::from(item.is_property);
        properties <= most_properties
    });
    RUNNING_ITEM.set(None);
}

/// What running and searching have found so far.
fn progress(view: &View, file: FileId) -> Value {
    let snapshot = &view.snapshot;
    let whole = snapshot.whole(file);
    let is_searching = snapshot.has_unsearched(whole);
    if !is_searching {
        // An item that is no longer a property may still have a counterexample.
        snapshot.advance(file, Stage::Properties);
    }

    // Both lists are in source order.
    let mut checked = snapshot.static_diagnostics(file).into_iter().peekable();
    let mut found = snapshot.diagnostics_so_far(file);
    found.retain(|diagnostic| checked.next_if_eq(diagnostic).is_none());

    let hints = snapshot.inlay_hints(whole, &view.settings.hints, Unsearched::SaySo);
    let hints = hints
        .into_iter()
        .map(|it| to_proto::inlay_hint(view, file, it));
    json!({
        "diagnostics": diagnostics(view, file, found),
        "hints": Vec::from_iter(hints),
        "isSearching": is_searching,
    })
}

fn diagnostics(view: &View, file: FileId, found: Vec<Diagnostic>) -> Value {
    let convert = |it| json!(to_proto::diagnostic(view, file, it));
    found.into_iter().map(convert).collect()
}

//! Every question that an editor can ask. Each is answered by a module under `features`.

use std::sync::Arc;

use hir::{FileId, FilePosition, FileRange, Source};
use semantics::{Cancellation, Semantics};
use syntax::{Language, Misread, TextRange, TextSize};

use crate::caches::{Caches, Stage};
use crate::diagnostic::Diagnostic;
use crate::edit::TextEdit;
use crate::features::actions::{self, Action};
use crate::features::assertions::{self, Assertion, LongSearch, SearchProgress, TestResult};
use crate::features::call_hierarchy::{self, Calls};
use crate::features::completion::{self, Completions};
use crate::features::diagnostics::{self, NextItem};
use crate::features::dialect::{self, DialectInfo};
use crate::features::document::graph::{self, GraphFormat, Picture};
use crate::features::document::{self, FocusChoice, Latex, LiveView, Paper};
use crate::features::evaluate::{self, Printed, ProofResult};
use crate::features::folds::{self, Fold};
use crate::features::highlighting::{self, Highlight};
use crate::features::hover::{self, Hover};
use crate::features::imports::{self, Import};
use crate::features::inlay_hints::{self, HintKind, InlayHint, Unsearched};
use crate::features::outline::{self, OutlineEntry};
use crate::features::references::{self, Reference};
use crate::features::rename::{self, Refusal, Renamed};
use crate::features::results::{self, ItemResult};
use crate::features::signature_help::{self, SignatureHelp};
use crate::features::{definition, formatting, implementations, selections};

/// The files as they are between two changes. It may be sent to another thread.
#[derive(Clone)]
pub struct Snapshot {
    // The host waits for `sema` to be dropped, and then counts on having `caches` to itself: keep
    // this order.
    caches: Arc<Caches>,
    sema: Semantics,
}

/// Files and cancellation.
impl Snapshot {
    pub(crate) fn new(caches: Arc<Caches>, sema: Semantics) -> Snapshot {
        Snapshot { caches, sema }
    }

    /// All files but the prelude.
    pub fn files(&self) -> impl Iterator<Item = FileId> {
        self.sema.workspace().file_ids()
    }

    pub fn source(&self, file: FileId) -> &Source {
        self.sema.file(file).source()
    }

    pub fn whole(&self, file: FileId) -> FileRange {
        let range = TextRange::up_to(TextSize::of(self.source(file).text()));
        FileRange { file, range }
    }

    pub fn language(&self, file: FileId) -> Language {
        self.sema.file(file).language()
    }

    pub fn is_elsa(&self, file: FileId) -> bool {
        self.sema.file(file).dialect().is_elsa
    }

    pub fn dialect(&self, file: FileId) -> DialectInfo {
        dialect::dialect_info(&self.sema, file)
    }

    /// The imports of `file`, in source order.
    pub fn imports(&self, file: FileId) -> Vec<Import> {
        imports::imports(&self.sema, file)
    }

    /// Runs `work`, unless a change or a [`Cancellation`] stops it.
    pub fn unless_cancelled<T>(&self, work: impl FnOnce(&Snapshot) -> T) -> Option<T> {
        self.sema.unless_cancelled(|| work(self))
    }

    pub fn cancellation(&self) -> Cancellation {
        self.sema.cancellation()
    }

    /// Unwinds to [`Snapshot::unless_cancelled`] if the work is no longer wanted.
    pub fn check_cancelled(&self) {
        self.sema.check_cancelled();
    }
}

/// Diagnostics and results.
impl Snapshot {
    /// All diagnostics of `file`, in source order.
    pub fn diagnostics(&self, file: FileId) -> Vec<Diagnostic> {
        diagnostics::all(&self.sema, &self.caches, file)
    }

    /// The diagnostics of `file`, where a stage that is not up to date gives what it found before.
    pub fn diagnostics_so_far(&self, file: FileId) -> Vec<Diagnostic> {
        diagnostics::so_far(&self.sema, &self.caches, file)
    }

    /// The errors and warnings of `file` that show without running anything, in source order.
    pub fn static_diagnostics(&self, file: FileId) -> Vec<Diagnostic> {
        diagnostics::without_running(&self.sema, &self.caches, file)
    }

    /// Brings one stage of the diagnostics of `file` up to date.
    pub fn advance(&self, file: FileId, stage: Stage) {
        diagnostics::advance(&self.sema, &self.caches, file, stage);
    }

    /// The same for `files`, on all cores.
    pub fn advance_all(&self, files: &[FileId], stage: Stage) {
        diagnostics::advance_all(&self.sema, &self.caches, files, stage);
    }

    /// The same for one file, an item at a time, for a caller that has no threads and cannot unwind.
    /// It ends before the first item for which `goes_on` says no.
    pub fn advance_while(&self, file: FileId, stage: Stage, goes_on: impl FnMut(NextItem) -> bool) {
        diagnostics::advance_while(&self.sema, &self.caches, file, stage, goes_on);
    }

    /// Hints for the rules and arms of `file` that the searches so far have used, and not reached.
    pub fn unreached(&self, file: FileId) -> Vec<Diagnostic> {
        diagnostics::unreached(&self.sema, &self.caches, file)
    }

    pub fn is_up_to_date(&self, file: FileId, stage: Stage) -> bool {
        self.caches.diagnostics(file).stale(stage).is_empty()
    }

    /// The items of `file` that give a result.
    pub fn evaluated_items(&self, file: FileId) -> Vec<TextRange> {
        evaluate::evaluated_items(&self.sema, file)
    }

    /// The result of the item at `position`. `on_progress` is given the steps that a λ-term has
    /// taken so far.
    ///
    /// With no result, the error says why, unless that is among the file's diagnostics.
    pub fn evaluate(
        &self,
        position: FilePosition,
        printed: Printed,
        on_progress: impl FnMut(u64),
    ) -> Result<String, Option<Diagnostic>> {
        evaluate::evaluate(&self.sema, position, printed, on_progress)
    }

    /// Gives `on_line` each line of the reduction of the λ-term at `position`, or of the first term
    /// of a proof, while it says to go on. The error is as for [`Snapshot::evaluate`].
    pub fn trace(
        &self,
        position: FilePosition,
        on_line: &mut dyn FnMut(&str) -> bool,
    ) -> Result<(), Option<Diagnostic>> {
        evaluate::trace(&self.sema, position, on_line)
    }

    /// What the item at `cursor` comes to, if it gives a result, or else all that do.
    pub fn results(&self, file: FileId, cursor: Option<TextSize>) -> Vec<ItemResult> {
        results::results(&self.sema, &self.caches, file, cursor)
    }

    /// What comes of each proof of an Elsa script, in order.
    pub fn proofs(&self, file: FileId) -> Vec<ProofResult> {
        evaluate::proofs(&self.sema, file, &self.diagnostics(file))
    }
}

/// Assertions as tests.
impl Snapshot {
    /// In source order.
    pub fn assertions(&self, file: FileId) -> Vec<Assertion> {
        assertions::assertions(&self.sema, file)
    }

    /// What comes of the assertion at `position`. For a property, that is its longest search.
    pub fn test_result(&self, position: FilePosition) -> Option<TestResult> {
        let (item, _) = self.sema.item_at(position)?;
        assertions::known_result(&self.sema, &self.caches, item)
    }

    /// The same for the property of `search`, unless that has changed since the search started.
    pub fn result_of_search(&self, search: &LongSearch) -> Option<TestResult> {
        assertions::known_result(&self.sema, &self.caches, search.current_item(&self.sema)?)
    }

    /// A new search of the property at `position`, if that may run.
    pub fn start_search(
        &self,
        position: FilePosition,
        seed: u64,
        threads: usize,
    ) -> Option<LongSearch> {
        assertions::start(&self.sema, position, seed, threads)
    }

    /// Goes on with `search` until it is over, or `goes_on` says no. Each thread asks that often.
    pub fn advance_search(
        &self,
        search: &mut LongSearch,
        goes_on: &(dyn Fn(SearchProgress) -> bool + Sync),
    ) {
        assertions::advance(&self.sema, search, goes_on);
    }

    /// What `search` has found, unless its property has changed since it started.
    pub fn finish_search(&self, search: &mut LongSearch) -> Option<TestResult> {
        assertions::finish(&self.sema, &self.caches, search)
    }
}

/// Navigation.
impl Snapshot {
    /// From an occurrence its binder, from a tied binder what it is tied to, and from any other
    /// binder the definitions that are α-equivalent to the term which it heads.
    pub fn definition(&self, position: FilePosition) -> Vec<FileRange> {
        definition::definition(&self.sema, position)
    }

    /// The declarations of the sorts that make up the sort of the name at `position`.
    pub fn type_definition(&self, position: FilePosition) -> Vec<FileRange> {
        definition::type_definition(&self.sema, position)
    }

    /// The class of the name at `position`, in source order, across the workspace or in its own
    /// file.
    pub fn references(&self, position: FilePosition, only_in_file: bool) -> Vec<Reference> {
        let only_in = if only_in_file {
            Some(position.file)
        } else {
            None
        };
        references::references(&self.sema, position, only_in)
    }

    /// The file that declares the name at `position`, if other files may use that name.
    pub fn exporting_file(&self, position: FilePosition) -> Option<FileId> {
        references::exporting_file(&self.sema, position)
    }

    /// The other terms that are α-equivalent to the definition at `position`, or to the term that
    /// its binder heads.
    pub fn implementations(&self, position: FilePosition) -> Vec<FileRange> {
        implementations::implementations(&self.sema, &self.caches, position)
    }

    /// The names of the constants in `file` whose hash another term has too.
    pub fn repeated_definitions(&self, file: FileId) -> Vec<TextRange> {
        implementations::repeated_definitions(&self.sema, &self.caches, file)
    }

    /// The definition that the name at `position` refers to.
    pub fn callable_at(&self, position: FilePosition) -> Option<OutlineEntry> {
        call_hierarchy::callable_at(&self.sema, position)
    }

    /// The items that use the definition at `position`.
    pub fn incoming_calls(&self, position: FilePosition) -> Vec<Calls> {
        call_hierarchy::incoming_calls(&self.sema, position)
    }

    /// The definitions that the item at `position` uses.
    pub fn outgoing_calls(&self, position: FilePosition) -> Vec<Calls> {
        call_hierarchy::outgoing_calls(&self.sema, position)
    }

    pub fn outline(&self, file: FileId) -> Vec<OutlineEntry> {
        outline::outline(&self.sema, file)
    }

    /// The best few declarations whose names hold the letters of `query` in order.
    pub fn search_declarations(&self, query: &str) -> Vec<OutlineEntry> {
        outline::search_declarations(&self.sema, query)
    }
}

/// What is shown in and around the text.
impl Snapshot {
    pub fn hover(&self, position: FilePosition) -> Option<Hover> {
        hover::hover(&self.sema, position)
    }

    /// The names that touch `range`, or all, in source order.
    pub fn highlights(&self, file: FileId, range: Option<TextRange>) -> Vec<Highlight> {
        highlighting::highlights(&self.sema, file, range)
    }

    /// The names, keywords, comments and labels, in source order.
    pub fn highlights_with_tokens(&self, file: FileId) -> Vec<Highlight> {
        highlighting::highlights_with_tokens(&self.sema, file)
    }

    /// The hints of these kinds in `place`, in source order.
    pub fn inlay_hints(
        &self,
        place: FileRange,
        kinds: &[HintKind],
        unsearched: Unsearched,
    ) -> Vec<InlayHint> {
        inlay_hints::inlay_hints(&self.sema, &self.caches, place, kinds, unsearched)
    }

    /// Whether some property in `place` is yet to be searched.
    pub fn has_unsearched(&self, place: FileRange) -> bool {
        inlay_hints::has_unsearched(&self.sema, &self.caches, place)
    }

    pub fn signature_help(&self, position: FilePosition) -> Option<SignatureHelp> {
        signature_help::signature_help(&self.sema, position)
    }

    /// At most one fold for each line that starts one, in source order.
    pub fn folds(&self, file: FileId) -> Vec<Fold> {
        folds::folds(&self.sema, file)
    }

    /// Ranges around `position`, each inside the next.
    pub fn selections(&self, position: FilePosition) -> Vec<TextRange> {
        selections::selections(&self.sema, position)
    }
}

/// Documents and pictures.
impl Snapshot {
    /// The document of `file`, as a page that needs nothing from elsewhere.
    pub fn html_page(&self, file: FileId, title: &str) -> String {
        document::page(&self.sema, &self.caches, file, title)
    }

    /// The same for pdflatex.
    pub fn latex(&self, file: FileId, paper: Paper<'_>) -> Latex {
        document::latex(&self.sema, &self.caches, file, paper)
    }

    /// The same for a panel, with derivations or a graph for the cursor. It waits for no search.
    pub fn live_view(
        &self,
        file: FileId,
        cursor: Option<FilePosition>,
        choice: &FocusChoice,
    ) -> LiveView {
        document::live_view(&self.sema, &self.caches, file, cursor, choice)
    }

    /// A page with only the derivations or the graph for `position`.
    pub fn focus_page(&self, position: FilePosition, title: &str) -> Option<String> {
        document::focus_page(&self.sema, &self.caches, position, title)
    }

    /// The derivations for `position` as text, or why there are none.
    pub fn derivation_text(&self, position: FilePosition) -> Option<String> {
        document::derivation_text(&self.sema, &self.caches, position)
    }

    /// Up to `most` terms that the `eval` or the λ-term at `position` reduces to.
    pub fn graph(
        &self,
        position: FilePosition,
        relation: Option<&str>,
        most: usize,
        format: GraphFormat,
    ) -> Result<Picture, String> {
        graph::draw_graph(&self.sema, position, relation, most, format)
    }

    /// The sorts whose terms something that the item at `position` sees can reduce.
    pub fn reduced_sorts(&self, position: FilePosition) -> Vec<String> {
        graph::reduced_sorts(&self.sema, position)
    }
}

/// Changes to the text.
impl Snapshot {
    pub fn completions(&self, position: FilePosition) -> Option<Completions> {
        completion::completions(&self.sema, position)
    }

    /// The range of the name that a rename at `position` would start from.
    pub fn prepare_rename(&self, position: FilePosition) -> Result<TextRange, Refusal> {
        rename::prepare_rename(&self.sema, position)
    }

    pub fn rename(&self, position: FilePosition, new_name: &str) -> Result<Renamed, Refusal> {
        rename::rename(&self.sema, position, new_name)
    }

    /// The actions for a cursor or a selection. `import_path` says how this file would import
    /// another.
    pub fn actions(
        &self,
        place: FileRange,
        import_path: &dyn Fn(FileId) -> Option<String>,
    ) -> Vec<Action> {
        actions::actions(&self.sema, &self.caches, place, import_path)
    }

    /// The edits that format the items which touch `range`, or all.
    pub fn format(&self, file: FileId, range: Option<TextRange>) -> Result<Vec<TextEdit>, Misread> {
        if file == FileId::PRELUDE {
            return Ok(Vec::new());
        }
        let file = self.sema.file(file);
        formatting::format(file.language(), file.source().text(), range)
    }
}

//! Diagnostics for the open documents: pushed, or pulled if the client says that it pulls, but never both.
//!
//! One thread finds them, a round for each change, so those of an old version never follow those of a newer one.

use std::panic::AssertUnwindSafe;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant};

use analysis::{Code, FileId, Severity, Stage};
use rustc_hash::FxHashMap;
use tower_lsp::lsp_types::{
    CodeDescription, Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, NumberOrString,
    PublishDiagnosticsParams, Url,
};

use super::output::to_json;
use super::server::{Server, lock};
use super::view::View;

/// Diagnostics are sent as soon as they are complete. While they are not, what is known is sent this often.
const PATIENCE: Duration = Duration::from_millis(100);

#[derive(Default)]
pub(super) struct Publisher {
    is_wanted: Mutex<bool>,
    wanted: Condvar,
    shown: Mutex<FxHashMap<FileId, Shown>>,
}

/// What the client last got for a file.
#[derive(PartialEq)]
struct Shown {
    uri: Url,
    revision: u64,
    diagnostics: Vec<Diagnostic>,
}

impl Publisher {
    pub(super) fn wake(&self) {
        *lock(&self.is_wanted) = true;
        self.wanted.notify_one();
    }

    fn wait(&self) {
        *self
            .wanted
            .wait_while(lock(&self.is_wanted), |is_wanted| !*is_wanted)
            .unwrap_or_else(PoisonError::into_inner) = false;
    }
}

impl Server {
    pub(super) fn start_diagnostics(self: &Arc<Self>) {
        let (server, client) = (self.clone(), &self.abilities().0);
        if client.pulls_diagnostics() && !client.refreshes_diagnostics() {
            return;
        }
        _ = std::thread::Builder::new().stack_size(crate::STACK_BYTES).spawn(move || {
            loop {
                server.publisher.wait();
                if let Ok(None) = std::panic::catch_unwind(AssertUnwindSafe(|| server.round())) {
                    server.publisher.wake();
                }
            }
        });
    }

    /// Gives `None` if a change cancelled it.
    fn round(&self) -> Option<()> {
        let (view, files) = {
            let mut state = self.state();
            (self.view(&mut state), state.open_files())
        };
        let is_open = |file: &FileId, shown: &Shown| files.contains(file) && shown.uri == view.name(*file).uri;
        for (_, closed) in lock(&self.publisher.shown).extract_if(|file, shown| !is_open(file, shown)) {
            self.push(&view, closed.uri, Vec::new(), None);
        }
        std::thread::scope(|scope| {
            let ((_working, finished), files, interim) = (channel::<()>(), &files, view.clone());
            scope.spawn(move || {
                while finished.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                    let known = files.iter().filter(|&&file| interim.snapshot.is_up_to_date(file, Stage::Static));
                    known.for_each(|&file| _ = interim.snapshot.unless_cancelled(|_| self.publish(&interim, file)));
                }
            });
            view.snapshot.unless_cancelled(|snapshot| {
                files.iter().for_each(|&file| snapshot.advance(file, Stage::Static));
                for &file in files {
                    [Stage::Run, Stage::Properties].into_iter().for_each(|stage| snapshot.advance(file, stage));
                    self.publish(&view, file);
                }
            })
        })
    }

    fn publish(&self, view: &View, file: FileId) {
        let mut all = lock(&self.publisher.shown);
        let now = shown(view, file);
        if view.client.pulls_diagnostics() {
            // After its own edit the client asks anyway.
            if all.get(&file).is_some_and(|last| last.revision == now.revision && *last != now) {
                let client = self.client.clone();
                self.runtime.spawn(async move { client.workspace_diagnostic_refresh().await });
                all.insert(file, now);
            }
        } else if all.get(&file) != Some(&now) {
            self.push(view, now.uri.clone(), now.diagnostics.clone(), view.name(file).version);
            all.insert(file, now);
        }
    }

    fn push(&self, view: &View, uri: Url, diagnostics: Vec<Diagnostic>, version: Option<i32>) {
        if !view.client.pulls_diagnostics() {
            self.output.notify(
                "textDocument/publishDiagnostics",
                to_json(PublishDiagnosticsParams { uri, diagnostics, version }),
            );
        }
    }

    /// A client that can be told to ask again need not wait for a slow search.
    pub(super) fn pull(&self, view: &View, file: FileId) -> Vec<Diagnostic> {
        let (snapshot, started) = (&view.snapshot, Instant::now());
        snapshot.advance(file, Stage::Static);
        if view.client.refreshes_diagnostics() && view.name(file).version.is_some() {
            while !snapshot.is_up_to_date(file, Stage::Properties) && started.elapsed() < 2 * PATIENCE {
                snapshot.check_cancelled();
                std::thread::sleep(Duration::from_micros(200));
            }
        } else {
            [Stage::Run, Stage::Properties].into_iter().for_each(|stage| snapshot.advance(file, stage));
        }
        let mut all = lock(&self.publisher.shown);
        all.entry(file).insert_entry(shown(view, file)).get().diagnostics.clone()
    }
}

fn shown(view: &View, file: FileId) -> Shown {
    let diagnostics = view.snapshot.diagnostics_so_far(file).into_iter().map(|it| convert(view, file, it)).collect();
    Shown { uri: view.uri(file), revision: view.name(file).revision, diagnostics }
}

pub(super) fn convert(view: &View, file: FileId, diagnostic: analysis::Diagnostic) -> Diagnostic {
    let analysis::Diagnostic { code, range, message, related } = diagnostic;
    let takes = |what: &str| {
        ["publishDiagnostics", "diagnostic"]
            .iter()
            .any(|how| view.client.0["textDocument"][how].get(what).is_some_and(|it| *it != false))
    };
    let related = related
        .into_iter()
        .map(|(place, message)| DiagnosticRelatedInformation { location: view.location(place), message });
    let page = takes("codeDescriptionSupport").then(|| crate::explain::page(code)).flatten();
    Diagnostic {
        range: view.range(file, range),
        severity: Some(match code.severity() {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Hint => DiagnosticSeverity::HINT,
        }),
        code: Some(NumberOrString::String(code.as_str().to_owned())),
        code_description: page.and_then(|page| Url::from_file_path(page).ok()).map(|href| CodeDescription { href }),
        source: Some("nominal".to_owned()),
        message,
        related_information: (related.len() > 0 && takes("relatedInformation")).then(|| related.collect()),
        tags: (matches!(code, Code::Unused | Code::UnreachableCase) && takes("tagSupport"))
            .then(|| vec![DiagnosticTag::UNNECESSARY]),
        data: None,
    }
}

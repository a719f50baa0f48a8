//! When diagnostics are found, and how they reach the client.
//!
//! Those of open documents are pushed, or pulled if the client says that it pulls. Those of closed files are always
//! pushed, and come only from the checks that run nothing. Each kind has a thread, with a round for each change. A change
//! waits for the rounds to end, so old diagnostics never follow newer ones.

use std::panic::AssertUnwindSafe;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use ide::{FileId, Stage};
use rustc_hash::{FxHashMap, FxHashSet};
use tower_lsp::lsp_types::{Diagnostic, PublishDiagnosticsParams, Url};

use super::handlers::diagnostics::convert;
use super::output::to_json;
use super::server::{Server, lock};
use super::signal::Signal;
use super::view::View;
use crate::files::Unreadable;

/// Diagnostics are sent as soon as they are complete. While they are not, what is known is sent this often.
const PATIENCE: Duration = Duration::from_millis(100);
/// The work on other files waits for a pause this long in the changes.
const PAUSE: Duration = Duration::from_millis(50);

#[derive(Default)]
pub(super) struct Publisher {
    for_open_files: Signal,
    for_closed_files: Signal,
    /// What was last pushed, for the open documents and for the closed files that have anything.
    pushed: Mutex<FxHashMap<Url, Shown>>,
    /// What the client last pulled.
    pulled: Mutex<FxHashMap<FileId, Shown>>,
}

/// What the client got for a file.
#[derive(PartialEq)]
struct Shown {
    revision: u64,
    diagnostics: Vec<Diagnostic>,
}

impl Publisher {
    pub(super) fn wake(&self) {
        self.for_open_files.raise();
        self.for_closed_files.raise();
    }
}

impl Server {
    pub(super) fn start_diagnostics(self: &Arc<Self>) {
        let client = &self.abilities().0;
        if !client.pulls_diagnostics() || client.refreshes_diagnostics() {
            self.spawn_thread(|server| {
                repeat(&server.publisher.for_open_files, || {
                    server.round_of_open_files()
                })
            });
        }
        self.spawn_thread(|server| {
            repeat(&server.publisher.for_closed_files, || {
                server.round_of_closed_files()
            })
        });
    }

    fn round_of_open_files(&self) -> Option<()> {
        let (view, files) = {
            let mut state = self.state();
            (self.view(&mut state), state.open_files())
        };
        std::thread::scope(|scope| {
            let ((_working, finished), files, interim) = (channel::<()>(), &files, view.clone());
            scope.spawn(move || {
                while finished.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                    let known = files
                        .iter()
                        .filter(|&&file| interim.snapshot.is_up_to_date(file, Stage::Static));
                    known.for_each(|&file| {
                        _ = interim
                            .snapshot
                            .unless_cancelled(|_| self.publish(&interim, file))
                    });
                }
            });
            view.snapshot.unless_cancelled(|snapshot| {
                files
                    .iter()
                    .for_each(|&file| snapshot.advance(file, Stage::Static));
                for &file in files {
                    [Stage::Run, Stage::Properties]
                        .into_iter()
                        .for_each(|stage| snapshot.advance(file, stage));
                    self.publish(&view, file);
                }
            })
        })
    }

    fn round_of_closed_files(&self) -> Option<()> {
        self.publisher.for_closed_files.wait_for_pause(PAUSE);
        if std::mem::take(&mut self.state().has_stale_importers) {
            self.refresh_annotations();
        }
        let (view, open, mut closed, too_large) = {
            let _paused = self.index.pause();
            let mut state = self.state();
            let project = &state.project;
            let closed: Vec<FileId> = project.closed_files().map(|(file, ..)| file).collect();
            let too_large: Vec<FileId> = project
                .files()
                .filter(|&file| project.unreadable(file) == Some(&Unreadable::TooLarge))
                .collect();
            (self.view(&mut state), state.open_files(), closed, too_large)
        };

        lock(&self.publisher.pulled).retain(|file, _| open.contains(file));
        let mut pushed_open = &open[..];
        if view.client.pulls_diagnostics() {
            pushed_open = &[];
            closed.extend(self.in_background(&view, &open));
        }
        let kept: FxHashSet<&Url> = [pushed_open, &closed, &too_large]
            .into_iter()
            .flatten()
            .map(|&file| &view.name(file).uri)
            .collect();
        for (uri, _) in lock(&self.publisher.pushed).extract_if(|uri, _| !kept.contains(uri)) {
            self.push(uri, Vec::new(), None);
        }

        view.snapshot.unless_cancelled(|snapshot| {
            for &file in &open {
                snapshot.advance(file, Stage::Static);
            }
            for &file in &closed {
                snapshot.check_cancelled();
                self.publish_closed(&view, file, snapshot.static_diagnostics(file));
            }
            for &file in &too_large {
                self.publish_closed(&view, file, vec![ide::Diagnostic::too_large()]);
            }
        })
    }

    /// VS Code opens files for a peek or a rename, and pulls nothing for them until they are shown. They count as closed.
    /// Nothing new is pushed for the first of `open`, the latest, as its pull may be on the way.
    fn in_background(&self, view: &View, open: &[FileId]) -> Vec<FileId> {
        let mut files = open.to_vec();
        files.retain(|file| !lock(&self.publisher.pulled).contains_key(file));
        files.retain(|&file| {
            file != open[0] || lock(&self.publisher.pushed).contains_key(&view.name(file).uri)
        });
        files
    }

    fn publish(&self, view: &View, file: FileId) {
        let name = view.name(file);
        if view.client.pulls_diagnostics() {
            let mut pulled = lock(&self.publisher.pulled);
            let now = shown_so_far(view, file);
            // After its own edit the client asks anyway.
            if pulled
                .get(&file)
                .is_some_and(|last| last.revision == now.revision && *last != now)
            {
                let client = self.client.clone();
                self.runtime
                    .spawn(async move { client.workspace_diagnostic_refresh().await });
                pulled.insert(file, now);
            }
        } else {
            let mut pushed = lock(&self.publisher.pushed);
            let now = shown_so_far(view, file);
            if pushed.get(&name.uri) != Some(&now) {
                self.push(name.uri.clone(), now.diagnostics.clone(), name.version);
                pushed.insert(name.uri.clone(), now);
            }
        }
    }

    fn publish_closed(&self, view: &View, file: FileId, diagnostics: Vec<ide::Diagnostic>) {
        let uri = &view.name(file).uri;
        let now = shown(view, file, diagnostics);
        let mut pushed = lock(&self.publisher.pushed);
        if pushed
            .get(uri)
            .map_or(now.diagnostics.is_empty(), |last| *last == now)
        {
            return;
        }
        self.push(uri.clone(), now.diagnostics.clone(), None);
        if now.diagnostics.is_empty() {
            pushed.remove(uri);
        } else {
            pushed.insert(uri.clone(), now);
        }
    }

    fn push(&self, uri: Url, diagnostics: Vec<Diagnostic>, version: Option<i32>) {
        let params = PublishDiagnosticsParams {
            uri,
            diagnostics,
            version,
        };
        self.output
            .notify("textDocument/publishDiagnostics", to_json(params));
    }

    /// Answers a pull that came at `asked`. A client that can be told to ask again need not wait for a slow search.
    pub(super) fn pull(&self, view: &View, file: FileId, asked: Instant) -> Vec<Diagnostic> {
        let snapshot = &view.snapshot;
        snapshot.advance(file, Stage::Static);
        if view.client.refreshes_diagnostics() && view.name(file).version.is_some() {
            while !snapshot.is_up_to_date(file, Stage::Properties) && asked.elapsed() < 2 * PATIENCE
            {
                snapshot.check_cancelled();
                std::thread::sleep(Duration::from_micros(200));
            }
        } else {
            [Stage::Run, Stage::Properties]
                .into_iter()
                .for_each(|stage| snapshot.advance(file, stage));
        }
        let mut pulled = lock(&self.publisher.pulled);
        let now = shown_so_far(view, file);
        let diagnostics = now.diagnostics.clone();
        if pulled.insert(file, now).is_none() {
            // What was pushed while the file was closed can go now.
            self.publisher.for_closed_files.raise();
        }
        diagnostics
    }
}

/// Runs `round` whenever the signal is raised, and again if a change cancelled it, which it shows by giving `None`.
fn repeat(signal: &Signal, round: impl Fn() -> Option<()>) {
    loop {
        signal.wait();
        if let Ok(None) = std::panic::catch_unwind(AssertUnwindSafe(&round)) {
            signal.raise();
        }
    }
}

fn shown_so_far(view: &View, file: FileId) -> Shown {
    shown(view, file, view.snapshot.diagnostics_so_far(file))
}

fn shown(view: &View, file: FileId, diagnostics: Vec<ide::Diagnostic>) -> Shown {
    let diagnostics = diagnostics
        .into_iter()
        .map(|it| convert(view, file, it))
        .collect();
    Shown {
        revision: view.name(file).revision,
        diagnostics,
    }
}

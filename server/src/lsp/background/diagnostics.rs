//! When diagnostics are found, and how they reach the client.
//!
//! Those of open documents are pushed, or pulled if the client says that it pulls. Those of closed
//! files are always pushed, and come only from the checks that run nothing. Each kind has a thread,
//! with a round for each change. A change waits for the rounds to end, so old diagnostics never
//! follow newer ones.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use ide::{FileId, Stage};
use protocol::{View, to_proto};
use rustc_hash::FxHashSet;
use tower_lsp::lsp_types::{Diagnostic, PublishDiagnosticsParams, Url};

use super::spawn_thread;
use crate::files::Unreadable;
use crate::lsp::state::{Server, Shown};
use crate::lsp::sync::{Signal, lock};

/// Diagnostics are sent as soon as they are complete. While they are not, what is known is sent
/// this often.
const PATIENCE: Duration = Duration::from_millis(100);
/// The work on other files waits for a pause this long in the changes.
const PAUSE: Duration = Duration::from_millis(50);
/// How often a pull looks whether the thread for open files has finished.
const PULL_INTERVAL: Duration = Duration::from_micros(200);

/// The files of a round, by how their diagnostics are found.
struct Files {
    /// The one that was last edited comes first.
    open: Vec<FileId>,
    closed: Vec<FileId>,
    too_large: Vec<FileId>,
}

pub(crate) fn start(server: &Arc<Server>) {
    if server.capabilities().is_told_of_diagnostics() {
        spawn_thread(server, |server| {
            repeat(&server.open_files_changed, || round_of_open_files(server));
        });
    }
    spawn_thread(server, |server| {
        repeat(&server.closed_files_changed, || {
            round_of_closed_files(server)
        });
    });
}

/// Answers a pull that came at `asked`. A client that can be told to ask again need not wait for a
/// slow search.
pub(crate) fn pull(server: &Server, view: &View, file: FileId, asked: Instant) -> Vec<Diagnostic> {
    let snapshot = &view.snapshot;
    snapshot.advance(file, Stage::Static);
    if view.client.refreshes_diagnostics() && view.name(file).version.is_some() {
        while !snapshot.is_up_to_date(file, Stage::Properties) && asked.elapsed() < 2 * PATIENCE {
            snapshot.check_cancelled();
            std::thread::sleep(PULL_INTERVAL);
        }
    } else {
        snapshot.advance(file, Stage::Run);
        snapshot.advance(file, Stage::Properties);
    }

    let mut pulled = lock(&server.sent_diagnostics.pulled);
    let now = shown_so_far(view, file);
    let diagnostics = now.diagnostics.clone();
    if pulled.insert(file, now).is_none() {
        // What was pushed while the file was closed can go now.
        server.closed_files_changed.raise();
    }
    diagnostics
}

/// Runs `round` whenever the signal is raised, and again if a change cancelled it, which it shows
/// by giving `None`.
fn repeat(signal: &Signal, round: impl Fn() -> Option<()>) {
    loop {
        signal.wait();
        if let Ok(None) = catch_unwind(AssertUnwindSafe(&round)) {
            signal.raise();
        }
    }
}

fn round_of_open_files(server: &Server) -> Option<()> {
    let mut documents = server.documents();
    let view = server.view(&mut documents);
    let files = &documents.open_files();
    drop(documents);

    std::thread::scope(|scope| {
        // The other thread stops when this sender is dropped.
        let (_working, finished) = channel();
        let other_view = view.clone();
        scope.spawn(move || publish_meanwhile(server, &other_view, files, &finished));

        view.snapshot.unless_cancelled(|snapshot| {
            for &file in files {
                snapshot.advance(file, Stage::Static);
            }
            // No search holds up any other diagnostic, in any file.
            for &file in files {
                snapshot.advance(file, Stage::Run);
                if !snapshot.has_unsearched(snapshot.whole(file)) {
                    snapshot.advance(file, Stage::Properties);
                    publish_open(server, &view, file);
                }
            }
            for &file in files
                .iter()
                .filter(|&&it| !snapshot.is_up_to_date(it, Stage::Properties))
            {
                snapshot.advance(file, Stage::Properties);
                publish_open(server, &view, file);
            }
            after_searches(server, &view, files);
        })
    })
}

fn after_searches(server: &Server, view: &View, files: &[FileId]) {
    if server.searches.owes_hints.swap(false, Ordering::SeqCst) {
        server.refresh_hints();
    }
    // What is faded in one file depends on the properties of others.
    if view.settings.fades_unreached {
        for &file in files {
            publish_open(server, view, file);
        }
    }
}

/// Sends what is known so far, now and then, until the round has `finished`.
fn publish_meanwhile(server: &Server, view: &View, files: &[FileId], finished: &Receiver<()>) {
    while finished.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
        for &file in files {
            if view.snapshot.is_up_to_date(file, Stage::Static) {
                view.snapshot
                    .unless_cancelled(|_| publish_open(server, view, file));
            }
        }
    }
}

fn round_of_closed_files(server: &Server) -> Option<()> {
    server.closed_files_changed.wait_for_pause(PAUSE);
    if std::mem::take(&mut server.documents().has_stale_importers) {
        server.refresh_annotations();
    }

    let (view, mut files) = view_between_searches(server);
    lock(&server.sent_diagnostics.pulled).retain(|file, _| files.open.contains(file));
    if view.client.pulls_diagnostics() {
        files
            .closed
            .extend(never_pulled(server, &view, &files.open));
    }
    withdraw_others(server, &view, &files);

    view.snapshot.unless_cancelled(|snapshot| {
        for &file in &files.open {
            snapshot.advance(file, Stage::Static);
        }
        for &file in &files.closed {
            snapshot.check_cancelled();
            publish_closed(server, &view, file, snapshot.static_diagnostics(file));
        }
        for &file in &files.too_large {
            publish_closed(server, &view, file, vec![ide::Diagnostic::too_large()]);
        }
    })
}

fn view_between_searches(server: &Server) -> (View, Files) {
    let _paused = server.index.pause();
    let mut documents = server.documents();
    let project = &documents.project;
    let is_too_large = |&file: &FileId| project.unreadable(file) == Some(&Unreadable::TooLarge);

    let files = Files {
        open: documents.open_files(),
        closed: project.closed_files().map(|(file, ..)| file).collect(),
        too_large: project.files().filter(is_too_large).collect(),
    };
    (server.view(&mut documents), files)
}

/// VS Code opens files for a peek or a rename, and pulls nothing for them until they are shown.
/// They count as closed.
fn never_pulled(server: &Server, view: &View, open: &[FileId]) -> Vec<FileId> {
    let sent = &server.sent_diagnostics;
    let mut files = Vec::new();
    for &file in open {
        let is_pulled = lock(&sent.pulled).contains_key(&file);
        let is_pushed = lock(&sent.pushed).contains_key(&view.name(file).uri);
        // Nothing new is pushed for the latest file, as its pull may be on the way.
        if !is_pulled && (is_pushed || file != open[0]) {
            files.push(file);
        }
    }
    files
}

/// Clears what was pushed for files that get no more pushes.
fn withdraw_others(server: &Server, view: &View, files: &Files) {
    let uri_of = |&file: &FileId| &view.name(file).uri;
    let mut kept: FxHashSet<&Url> = files
        .closed
        .iter()
        .chain(&files.too_large)
        .map(uri_of)
        .collect();
    if !view.client.pulls_diagnostics() {
        kept.extend(files.open.iter().map(uri_of));
    }

    for (uri, _) in lock(&server.sent_diagnostics.pushed).extract_if(|uri, _| !kept.contains(uri)) {
        push(server, uri, Vec::new(), None);
    }
}

fn publish_open(server: &Server, view: &View, file: FileId) {
    if view.client.pulls_diagnostics() {
        ask_for_pull(server, view, file);
        return;
    }

    let name = view.name(file);
    let mut pushed = lock(&server.sent_diagnostics.pushed);
    let now = shown_so_far(view, file);
    if pushed.get(&name.uri) != Some(&now) {
        push(
            server,
            name.uri.clone(),
            now.diagnostics.clone(),
            name.version,
        );
        pushed.insert(name.uri.clone(), now);
    }
}

/// Tells the client to pull again, if what it has is out of date. After its own edit it asks
/// anyway.
fn ask_for_pull(server: &Server, view: &View, file: FileId) {
    let mut pulled = lock(&server.sent_diagnostics.pulled);
    let now = shown_so_far(view, file);
    if let Some(last) = pulled.get_mut(&file)
        && last.revision == now.revision
        && *last != now
    {
        server.ask_client(async |client| client.workspace_diagnostic_refresh().await);
        *last = now;
    }
}

fn publish_closed(server: &Server, view: &View, file: FileId, found: Vec<ide::Diagnostic>) {
    let uri = &view.name(file).uri;
    let now = shown(view, file, found);
    let mut pushed = lock(&server.sent_diagnostics.pushed);
    let is_news = match pushed.get(uri) {
        Some(last) => *last != now,
        None => !now.diagnostics.is_empty(),
    };
    if !is_news {
        return;
    }

    push(server, uri.clone(), now.diagnostics.clone(), None);
    if now.diagnostics.is_empty() {
        pushed.remove(uri);
    } else {
        pushed.insert(uri.clone(), now);
    }
}

fn push(server: &Server, uri: Url, diagnostics: Vec<Diagnostic>, version: Option<i32>) {
    let params = PublishDiagnosticsParams::new(uri, diagnostics, version);
    server
        .output
        .notify("textDocument/publishDiagnostics", params);
}

fn shown_so_far(view: &View, file: FileId) -> Shown {
    let mut found = view.snapshot.diagnostics_so_far(file);
    if view.settings.fades_unreached {
        found.extend(view.snapshot.unreached(file));
    }
    shown(view, file, found)
}

fn shown(view: &View, file: FileId, found: Vec<ide::Diagnostic>) -> Shown {
    let converted = found
        .into_iter()
        .map(|it| to_proto::diagnostic(view, file, it));
    Shown {
        revision: view.name(file).revision,
        diagnostics: converted.collect(),
    }
}

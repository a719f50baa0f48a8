//! What the server's threads share, and how a request gets its view.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use ide::{Cancellation, FileId, Unit};
use serde_json::Value;
use tower_lsp::Client;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::Url;

use super::capabilities::Abilities;
use super::diagnostics::Publisher;
use super::handlers::tokens::SentTokens;
use super::index::Index;
use super::output::Output;
use super::settings::Settings;
use super::state::State;
use super::view::View;
use super::watching::Watching;

pub(super) struct Server {
    pub(super) client: Client,
    pub(super) output: Output,
    pub(super) runtime: tokio::runtime::Handle,
    pub(super) publisher: Publisher,
    pub(super) index: Index,
    pub(super) watching: Watching,
    pub(super) tokens: SentTokens,
    abilities: OnceLock<(Arc<Abilities>, Unit)>,
    state: Mutex<State>,
}

/// Which files a request must see as they are on the disk.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reach {
    /// Its own, and those that it imports.
    File,
    /// All: it waits for the index.
    Workspace,
    /// All, and each is checked against the disk first, as the answer will change files.
    FreshWorkspace,
}

/// A handler that panicked has had its error reply, and the server carries on.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Stops the work of a request whose future is dropped, which is what `$/cancelRequest` does.
#[derive(Default)]
struct CancelOnDrop(Option<Cancellation>);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.iter().for_each(Cancellation::cancel);
    }
}

/// The file that a request is about. It stays in the project for as long as this lives.
pub(super) struct Visit {
    server: Arc<Server>,
    pub(super) file: FileId,
    /// The revision of the file that the request's positions count in.
    revision: u64,
}

impl Drop for Visit {
    fn drop(&mut self) {
        if self.server.state().project.leave(self.file) {
            self.server.publisher.wake();
        }
    }
}

impl Server {
    pub(super) fn new(client: Client, output: Output) -> Arc<Server> {
        Arc::new(Server {
            client,
            output,
            runtime: tokio::runtime::Handle::current(),
            publisher: Publisher::default(),
            index: Index::default(),
            watching: Watching::default(),
            tokens: SentTokens::default(),
            abilities: OnceLock::new(),
            state: Mutex::new(State::new()),
        })
    }

    /// Starts a thread that has room on its stack for the analysis.
    pub(super) fn spawn_thread(self: &Arc<Self>, work: impl FnOnce(&Server) + Send + 'static) {
        let server = self.clone();
        _ = std::thread::Builder::new()
            .stack_size(crate::STACK_BYTES)
            .spawn(move || work(&server));
    }

    pub(super) fn introduce(&self, capabilities: Value) {
        let abilities = Abilities(capabilities);
        let unit = abilities.unit();
        _ = self.abilities.set((Arc::new(abilities), unit));
    }

    pub(super) fn is_introduced(&self) -> bool {
        self.abilities.get().is_some()
    }

    pub(super) fn abilities(&self) -> &(Arc<Abilities>, Unit) {
        self.abilities.get_or_init(|| (Arc::default(), Unit::Utf16))
    }

    pub(super) fn can(&self, pointer: &str) -> bool {
        self.abilities().0.has(pointer)
    }

    pub(super) fn state(&self) -> MutexGuard<'_, State> {
        lock(&self.state)
    }

    /// Makes a change, and has the diagnostics brought up to date.
    pub(super) fn change<T>(&self, change: impl FnOnce(&mut State) -> T) -> T {
        let result = change(&mut self.state());
        self.publisher.wake();
        result
    }

    pub(super) fn view(&self, state: &mut State) -> View {
        let (client, unit) = self.abilities().clone();
        View {
            names: state.names(),
            settings: state.settings.clone(),
            client,
            unit,
            snapshot: state.project.host.snapshot(),
        }
    }

    pub(super) fn configure(&self, json: &Value) {
        let settings = Settings::new(json);
        if *self.state().settings != settings {
            self.change(|state| {
                state.project.host.set_fuel(settings.fuel);
                state.settings = Arc::new(settings);
            });
            self.refresh_annotations();
        }
    }

    /// Asks the client to fetch again what it shows, after a change that was not its own edit.
    pub(super) fn refresh_annotations(&self) {
        let [tokens, hints, lenses] = ["semanticTokens", "inlayHint", "codeLens"]
            .map(|it| self.can(&format!("/workspace/{it}/refreshSupport")));
        let [for_tokens, for_hints, for_lenses] = [(); 3].map(|()| self.client.clone());
        // A handler that waits for the client can deadlock, so requests to the client are always spawned.
        tokens.then(|| {
            self.runtime
                .spawn(async move { for_tokens.semantic_tokens_refresh().await })
        });
        hints.then(|| {
            self.runtime
                .spawn(async move { for_hints.inlay_hint_refresh().await })
        });
        lenses.then(|| {
            self.runtime
                .spawn(async move { for_lenses.code_lens_refresh().await })
        });
    }

    /// Gives `None` if there is no document at `uri`.
    pub(super) fn visit(self: &Arc<Self>, uri: &Url) -> Option<Visit> {
        let mut state = self.state();
        let (file, has_changed) = state.visit(uri)?;
        let revision = state.names()[file.index()].revision;
        let is_readable = state.project.unreadable(file).is_none();
        drop(state);
        if has_changed {
            self.publisher.wake();
        }
        Some(Visit {
            server: self.clone(),
            file,
            revision,
        })
        .filter(|_| is_readable)
    }

    /// Answers a request about the document at `uri`, with `None` if there is no such document.
    pub(super) async fn ask<T, F>(
        self: &Arc<Self>,
        uri: &Url,
        reach: Reach,
        answer: F,
    ) -> Result<Option<T>>
    where
        T: Send + 'static,
        F: Fn(&View, FileId) -> Option<T> + Send + Sync + 'static,
    {
        let Some(visit) = self.visit(uri) else {
            return Ok(None);
        };
        self.ask_about(&visit, reach, answer).await
    }

    /// Answers a request whose positions hold only until the client changes the file.
    pub(super) async fn ask_about<T, F>(
        self: &Arc<Self>,
        visit: &Visit,
        reach: Reach,
        answer: F,
    ) -> Result<T>
    where
        T: Send + 'static,
        F: Fn(&View, FileId) -> T + Send + Sync + 'static,
    {
        let &Visit { file, revision, .. } = visit;
        let answer = move |view: &View| match view.name(file).revision == revision {
            true => Ok(answer(view, file)),
            false => Err(Error::content_modified()),
        };
        self.ask_workspace(reach, answer).await?
    }

    /// Runs `answer` off the loop's thread, and again whenever a change cancels it.
    pub(super) async fn ask_workspace<T, F>(self: &Arc<Self>, reach: Reach, answer: F) -> Result<T>
    where
        T: Send + 'static,
        F: Fn(&View) -> T + Send + Sync + 'static,
    {
        if reach == Reach::FreshWorkspace
            || (reach == Reach::Workspace && !self.index.is_complete())
        {
            let server = self.clone();
            let search = move || {
                if reach == Reach::FreshWorkspace {
                    server.search(server.index.pause(), &mut |_| {});
                }
                while !server.index.is_complete() {
                    server.complete_index();
                }
            };
            tokio::task::spawn_blocking(search)
                .await
                .map_err(|_| Error::internal_error())?;
        }
        let (answer, mut guard) = (Arc::new(answer), CancelOnDrop::default());
        loop {
            let (view, answer) = (self.view(&mut self.state()), answer.clone());
            guard.0 = Some(view.snapshot.cancellation());
            let attempt = tokio::task::spawn_blocking(move || {
                view.snapshot.unless_cancelled(|_| answer(&view))
            });
            if let Some(answered) = attempt.await.map_err(|_| Error::internal_error())? {
                return Ok(answered);
            }
        }
    }
}

//! What the server's threads share.

mod documents;
mod folders;
mod index;
mod names;
mod searches;
mod sent;

use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock};

use ide::Switches;
use protocol::{ClientCapabilities, Settings, View};
use serde_json::Value;
use tower_lsp::Client;

use super::sync::{Signal, lock};
use super::transport::Output;
use super::uris::LINKS;
use crate::files::Change;
pub(super) use documents::Documents;
use index::Index;
pub(super) use searches::RunningSearch;
use searches::Searches;
pub(super) use sent::{SentDiagnostics, SentTokens, Shown};

/// The ways to the client, what it has open, and what it has been told.
pub(super) struct Server {
    pub(super) client: Client,
    pub(super) output: Output,
    pub(super) runtime: tokio::runtime::Handle,
    pub(super) index: Index,
    pub(super) searches: Searches,
    pub(super) sent_diagnostics: SentDiagnostics,
    pub(super) sent_tokens: Mutex<SentTokens>,
    /// These wake the two threads that find diagnostics.
    pub(super) open_files_changed: Signal,
    pub(super) closed_files_changed: Signal,
    /// The way to the thread that watches the disk, once that has started.
    pub(super) watching: OnceLock<Sender<Change>>,
    capabilities: OnceLock<Arc<ClientCapabilities>>,
    documents: Mutex<Documents>,
}

impl Server {
    pub(super) fn new(client: Client, output: Output) -> Arc<Server> {
        Arc::new(Server {
            client,
            output,
            runtime: tokio::runtime::Handle::current(),
            index: Index::default(),
            searches: Searches::default(),
            sent_diagnostics: SentDiagnostics::default(),
            sent_tokens: Mutex::default(),
            open_files_changed: Signal::default(),
            closed_files_changed: Signal::default(),
            watching: OnceLock::new(),
            capabilities: OnceLock::new(),
            documents: Mutex::new(Documents::new()),
        })
    }

    pub(super) fn introduce(&self, capabilities: ClientCapabilities) {
        _ = self.capabilities.set(Arc::new(capabilities));
    }

    /// Whether `initialize` has come.
    pub(super) fn is_introduced(&self) -> bool {
        self.capabilities.get().is_some()
    }

    pub(super) fn capabilities(&self) -> &Arc<ClientCapabilities> {
        self.capabilities
            .get_or_init(|| Arc::new(ClientCapabilities::new(Value::Null)))
    }

    pub(super) fn documents(&self) -> MutexGuard<'_, Documents> {
        lock(&self.documents)
    }

    pub(super) fn view(&self, documents: &mut Documents) -> View {
        View {
            names: documents.names(),
            settings: documents.settings.clone(),
            client: self.capabilities().clone(),
            links: LINKS,
            snapshot: documents.project.host.snapshot(),
        }
    }

    /// Makes a change, and has the diagnostics brought up to date.
    pub(super) fn change(&self, change: impl FnOnce(&mut Documents)) {
        change(&mut self.documents());
        self.update_diagnostics();
    }

    /// Takes the switches of the command line, which hold whatever the settings are.
    pub(super) fn give_switches(&self, switches: Switches) {
        let mut documents = self.documents();
        documents.given_switches = switches;
        documents.project.host.set_switches(switches);
    }

    pub(super) fn configure(&self, json: &Value) {
        let settings = Settings::new(json);
        if *self.documents().settings == settings {
            return;
        }

        self.change(|documents| {
            documents.project.host.set_fuel(settings.fuel);
            let switches = settings.switches.union(documents.given_switches);
            documents.project.host.set_switches(switches);
            documents.settings = Arc::new(settings);
        });
        self.refresh_annotations();
    }

    pub(super) fn update_diagnostics(&self) {
        self.open_files_changed.raise();
        self.closed_files_changed.raise();
    }

    /// Has the folders searched again.
    pub(super) fn reindex(&self) {
        self.index.outdate();
        if let Some(sender) = self.watching.get() {
            _ = sender.send(Change::Unknown);
        }
    }

    /// Asks the client to fetch again what it shows, after a change that was not its own edit.
    pub(super) fn refresh_annotations(&self) {
        if self
            .capabilities()
            .has("/workspace/semanticTokens/refreshSupport")
        {
            self.ask_client(async |client| client.semantic_tokens_refresh().await);
        }
        self.refresh_hints();
        self.refresh_lenses();
    }

    pub(super) fn refresh_hints(&self) {
        if self.capabilities().refreshes_hints() {
            self.ask_client(async |client| client.inlay_hint_refresh().await);
        }
    }

    pub(super) fn refresh_lenses(&self) {
        if self
            .capabilities()
            .has("/workspace/codeLens/refreshSupport")
        {
            self.ask_client(async |client| client.code_lens_refresh().await);
        }
    }

    /// Sends a request and does not wait: a handler that waits for the client can deadlock.
    pub(super) fn ask_client<Asking>(&self, request: impl FnOnce(Client) -> Asking)
    where
        Asking: Future<Output: Send> + Send + 'static,
    {
        self.runtime.spawn(request(self.client.clone()));
    }
}

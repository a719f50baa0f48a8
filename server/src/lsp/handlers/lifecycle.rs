//! The start of the conversation, and the client's notifications.

use std::path::PathBuf;
use std::sync::Arc;

use protocol::{ClientCapabilities, Settings, to_proto};
use serde_json::json;
use tower_lsp::LanguageServer;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{
    ConfigurationItem, DidChangeConfigurationParams, DidChangeTextDocumentParams,
    DidChangeWatchedFilesParams, DidChangeWorkspaceFoldersParams, DidCloseTextDocumentParams,
    DidOpenTextDocumentParams, InitializeParams, InitializeResult, InitializedParams, Registration,
    ServerInfo, Url, WorkspaceFolder,
};

use crate::lsp::background::{diagnostics, indexing, watching};
use crate::lsp::state::Server;
use crate::lsp::sync::lock;
use crate::lsp::uris::spelled_path;

/// The server, as tower-lsp calls it.
pub(crate) struct Backend(pub(crate) Arc<Server>);

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let server = &self.0;
        // The transport has put all the capabilities here.
        let capabilities = params.capabilities.experimental.unwrap_or_default();
        server.introduce(ClientCapabilities::new(capabilities));
        if let Some(id) = params.process_id {
            exit_with_process(id);
        }

        let mut folders = uris(params.workspace_folders.unwrap_or_default());
        if folders.is_empty() {
            folders.extend(params.root_uri);
        }
        server.documents().change_folders(folders, &[]);
        server.configure(&params.initialization_options.unwrap_or_default());
        diagnostics::start(server);

        let offer = to_proto::server_capabilities(server.capabilities());
        Ok(InitializeResult {
            capabilities: serde_json::from_value(offer).map_err(|_| Error::internal_error())?,
            server_info: Some(ServerInfo {
                name: "nominal".to_owned(),
                version: Some(env!("CARGO_PKG_VERSION").to_owned()),
            }),
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        watching::start(&self.0);
        fetch_settings(&self.0);
        ask_client_to_watch(&self.0);
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.0
            .change(|documents| documents.open(params.text_document));
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        let unit = self.0.capabilities().unit();
        self.0.change(|documents| documents.edit(params, unit));
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        let uri = &params.text_document.uri;
        self.0.change(|documents| documents.close(uri));
        lock(&self.0.sent_tokens).by_document.remove(uri);
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        let settings = params.settings;
        if Settings::are_in(&settings) {
            self.0.configure(&settings);
        } else if settings.as_object().is_none_or(|others| others.is_empty()) {
            fetch_settings(&self.0);
        }
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let added = uris(params.event.added);
        let removed = uris(params.event.removed);
        self.0
            .change(|documents| documents.change_folders(added, &removed));
        self.0.reindex();
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        let changes = params.changes.iter();
        let paths: Vec<PathBuf> = changes
            .filter_map(|change| spelled_path(&change.uri))
            .collect();
        if !indexing::reread(&self.0, &paths) {
            self.0.reindex();
        }
    }
}

fn uris(folders: Vec<WorkspaceFolder>) -> Vec<Url> {
    folders.into_iter().map(|folder| folder.uri).collect()
}

fn fetch_settings(server: &Arc<Server>) {
    if !server.capabilities().has("/workspace/configuration") {
        return;
    }

    let section = ConfigurationItem {
        scope_uri: None,
        section: Some("nominal".to_owned()),
    };
    let configured = server.clone();
    server.ask_client(|client| async move {
        for settings in client
            .configuration(vec![section])
            .await
            .unwrap_or_default()
        {
            if settings.is_object() {
                configured.configure(&settings);
            }
        }
    });
}

fn ask_client_to_watch(server: &Server) {
    const METHOD: &str = "workspace/didChangeWatchedFiles";

    if !server
        .capabilities()
        .has("/workspace/didChangeWatchedFiles/dynamicRegistration")
    {
        return;
    }
    let registration = Registration {
        id: METHOD.to_owned(),
        method: METHOD.to_owned(),
        register_options: Some(json!({ "watchers": [{ "globPattern": to_proto::SOURCE_FILES }] })),
    };
    server.ask_client(|client| async move { client.register_capability(vec![registration]).await });
}

/// The client's children may keep our input open after it has gone.
#[cfg(unix)]
fn exit_with_process(id: u32) {
    use rustix::io::Errno;
    use rustix::process::{Pid, test_kill_process};

    let Some(process) = i32::try_from(id).ok().and_then(Pid::from_raw) else {
        return;
    };
    let exists = move || test_kill_process(process) != Err(Errno::SRCH);
    // From inside a container, the client's process may not be visible at all.
    if !exists() {
        return;
    }

    std::thread::spawn(move || {
        while exists() {
            std::thread::sleep(std::time::Duration::from_secs(1));
        }
        std::process::exit(1);
    });
}

/// Here only the end of the input shows that the client has gone.
#[cfg(not(unix))]
fn exit_with_process(_id: u32) {}

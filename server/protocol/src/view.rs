//! A snapshot, with what it takes to speak of it to the client.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ide::{Code, FileId, Language, Snapshot, Unit};
use lsp_types::Url;

use crate::capabilities::ClientCapabilities;
use crate::settings::Settings;

/// Whoever holds one must not wait for the server's state: a change holds that while it waits for
/// the snapshot.
#[derive(Clone)]
pub struct View {
    /// One for each file.
    pub names: Arc<Vec<Name>>,
    pub settings: Arc<Settings>,
    pub client: Arc<ClientCapabilities>,
    pub links: Links,
    pub snapshot: Snapshot,
}

/// Where the client can open the texts that come with the analysis, if anywhere.
#[derive(Clone, Copy)]
pub struct Links {
    pub prelude: fn() -> Option<Url>,
    /// The manual's section on a diagnostic.
    pub explanation: fn(Code) -> Option<Url>,
}

/// How to speak to the client of a file.
#[derive(Clone)]
pub struct Name {
    pub uri: Url,
    pub path: Option<PathBuf>,
    pub language: Language,
    /// The client's version, if it has the file open.
    pub version: Option<i32>,
    /// Grows whenever the client opens, edits or closes the file.
    pub revision: u64,
}

impl View {
    pub fn name(&self, file: FileId) -> &Name {
        &self.names[file.index()]
    }

    pub fn uri(&self, file: FileId) -> Url {
        if file == FileId::PRELUDE
            && let Some(uri) = (self.links.prelude)()
        {
            return uri;
        }
        self.name(file).uri.clone()
    }

    pub fn path(&self, file: FileId) -> Option<&Path> {
        self.name(file).path.as_deref()
    }

    /// What the client counts columns in.
    pub fn unit(&self) -> Unit {
        self.client.unit()
    }
}

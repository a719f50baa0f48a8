//! A snapshot, with what it takes to speak of it to the client.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ide::{FileId, Language, Snapshot, Unit};
use tower_lsp::lsp_types::Url;

use super::capabilities::ClientCapabilities;
use super::settings::Settings;
use crate::files::prelude_copy;

/// Whoever holds one must not wait for the server's state: a change holds that while it waits for
/// the snapshot.
#[derive(Clone)]
pub(super) struct View {
    /// One for each file.
    pub(super) names: Arc<Vec<Name>>,
    pub(super) settings: Arc<Settings>,
    pub(super) client: Arc<ClientCapabilities>,
    pub(super) snapshot: Snapshot,
}

/// How to speak to the client of a file.
#[derive(Clone)]
pub(super) struct Name {
    pub(super) uri: Url,
    pub(super) path: Option<PathBuf>,
    pub(super) language: Language,
    /// The client's version, if it has the file open.
    pub(super) version: Option<i32>,
    /// Grows whenever the client opens, edits or closes the file.
    pub(super) revision: u64,
}

impl View {
    pub(super) fn name(&self, file: FileId) -> &Name {
        &self.names[file.index()]
    }

    pub(super) fn uri(&self, file: FileId) -> Url {
        if file == FileId::PRELUDE
            && let Some(uri) = prelude_copy().and_then(|path| Url::from_file_path(path).ok())
        {
            return uri;
        }
        self.name(file).uri.clone()
    }

    pub(super) fn path(&self, file: FileId) -> Option<&Path> {
        self.name(file).path.as_deref()
    }

    /// What the client counts columns in.
    pub(super) fn unit(&self) -> Unit {
        self.client.unit()
    }
}

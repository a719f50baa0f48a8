//! The workspace folders, and how the client spells the files in them.

use std::path::{Path, PathBuf};

use tower_lsp::lsp_types::Url;

use crate::lsp::uris::{real_path, spelled_path};

/// The folders that the client has open.
#[derive(Default)]
pub(crate) struct Folders(Vec<Folder>);

/// A folder as the client spells it, and as it is.
struct Folder {
    uri: Url,
    real: PathBuf,
}

impl Folders {
    /// As the client spells them.
    pub(crate) fn paths(&self) -> Vec<PathBuf> {
        self.0
            .iter()
            .filter_map(|folder| spelled_path(&folder.uri))
            .collect()
    }

    pub(super) fn hold(&self, path: &Path) -> bool {
        self.0.iter().any(|folder| path.starts_with(&folder.real))
    }

    pub(super) fn add(&mut self, uri: Url) {
        if let Some(real) = real_path(&uri) {
            self.0.push(Folder { uri, real });
        }
    }

    pub(super) fn remove(&mut self, paths: &[PathBuf]) {
        self.0
            .retain(|folder| real_path(&folder.uri).is_some_and(|path| !paths.contains(&path)));
    }

    /// Follows the links to each folder again. Returns whether any now leads elsewhere.
    pub(super) fn resolve_again(&mut self) -> bool {
        let mut has_moved = false;
        for folder in &mut self.0 {
            if let Some(real) = real_path(&folder.uri)
                && real != folder.real
            {
                folder.real = real;
                has_moved = true;
            }
        }
        has_moved
    }

    /// The URI of a file that is not open. One in a folder is spelled like that folder.
    pub(super) fn spell(&self, path: Option<&Path>) -> Url {
        if let Some(path) = path {
            if let Some(uri) = self.0.iter().find_map(|folder| folder.spell(path)) {
                return uri;
            }
            if let Ok(uri) = Url::from_file_path(path) {
                return uri;
            }
        }
        Url::parse("untitled:closed").expect("this is a URL")
    }
}

impl Folder {
    fn spell(&self, path: &Path) -> Option<Url> {
        let below = path.strip_prefix(&self.real).ok()?;
        let names: Vec<&str> = below
            .iter()
            .map(|name| name.to_str())
            .collect::<Option<_>>()?;

        let mut uri = self.uri.clone();
        uri.path_segments_mut().ok()?.pop_if_empty().extend(names);
        Some(uri)
    }
}

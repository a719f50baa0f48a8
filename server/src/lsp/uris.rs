//! Between the client's URIs and the disk.

use std::path::{Path, PathBuf};

use ide::Language;
use protocol::Links;
use tower_lsp::lsp_types::{TextDocumentItem, Url};

use crate::explain;
use crate::files::{canonical, language_of, prelude_copy};

/// What the binary carries with it is written to the user's cache, when a link first needs it.
pub(super) const LINKS: Links = Links {
    prelude: || Url::from_file_path(prelude_copy()?).ok(),
    explanation: |code| Url::from_file_path(explain::page(code)?).ok(),
};

/// The path that `uri` spells, with no link followed.
pub(super) fn spelled_path(uri: &Url) -> Option<PathBuf> {
    if uri.scheme() != "file" {
        return None;
    }
    uri.to_file_path().ok()
}

/// The path that `uri` leads to.
pub(super) fn real_path(uri: &Url) -> Option<PathBuf> {
    Some(canonical(&spelled_path(uri)?))
}

/// The extension counts before what the client says.
pub(super) fn language(document: &TextDocumentItem) -> Language {
    if let Some(language) = language_of(Path::new(document.uri.path())) {
        return language;
    }
    match document.language_id.as_str() {
        "lambda" | "lam" | "lc" | "elsa" => Language::Lam,
        _ => Language::Nom,
    }
}

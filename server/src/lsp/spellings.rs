//! The client's own spelling of URIs.
//!
//! `Url` tidies what it reads: it escapes spaces and accents, and drops `localhost`. A client that compares URIs as
//! text would not know its documents again, so the tidying is undone in each message on its way out.

use rustc_hash::FxHashMap;
use serde_json::Value;
use tower_lsp::lsp_types::Url;

use super::output::to_json;

/// From the tidy form to the client's, both as they stand between the quotes of JSON.
#[derive(Default)]
pub(super) struct Spellings {
    documents: FxHashMap<String, String>,
    /// Without a `/` at the end.
    folders: FxHashMap<String, String>,
}

pub(super) enum Spelled {
    Document(String),
    Folder(String),
}

/// The URIs that a message from the client introduces.
pub(super) fn introduced(method: &str, params: &Value) -> Vec<Spelled> {
    let text = |uri: &Value| uri.as_str().map(str::to_owned);
    let folders = match method {
        "textDocument/didOpen" => {
            return Vec::from_iter(text(&params["textDocument"]["uri"]).map(Spelled::Document));
        }
        "initialize" => &params["workspaceFolders"],
        "workspace/didChangeWorkspaceFolders" => &params["event"]["added"],
        _ => return Vec::new(),
    };
    let uris = folders
        .as_array()
        .into_iter()
        .flatten()
        .map(|folder| &folder["uri"]);
    [&params["rootUri"]]
        .into_iter()
        .chain(uris)
        .filter_map(text)
        .map(Spelled::Folder)
        .collect()
}

impl Spellings {
    pub(super) fn learn(&mut self, spelled: &Spelled) {
        let (Spelled::Document(own) | Spelled::Folder(own)) = spelled;
        let Ok(tidy) = Url::parse(own) else { return };
        let [tidy, own] =
            [to_json(tidy), to_json(own)].map(|json| json[1..json.len() - 1].to_owned());
        match spelled {
            Spelled::Folder(_) if tidy == own => {}
            Spelled::Folder(_) => {
                self.folders.insert(
                    tidy.trim_end_matches('/').to_owned(),
                    own.trim_end_matches('/').to_owned(),
                );
            }
            Spelled::Document(_) if tidy == own && self.folders.is_empty() => {
                _ = self.documents.remove(&tidy)
            }
            Spelled::Document(_) => _ = self.documents.insert(tidy, own),
        }
    }

    pub(super) fn restore(&self, json: String) -> String {
        if self.documents.is_empty() && self.folders.is_empty() {
            return json;
        }
        let mut restored = String::with_capacity(json.len());
        for piece in json.split('"') {
            // After an escaped quote comes more of the user's text.
            let own = if restored.ends_with("\\\"") {
                None
            } else {
                self.own_spelling(piece)
            };
            restored.extend(own.unwrap_or([piece, ""]).into_iter().chain(["\""]));
        }
        restored.pop();
        restored
    }

    fn own_spelling<'a>(&'a self, uri: &'a str) -> Option<[&'a str; 2]> {
        let in_folder = |(tidy, own): (&String, &'a String)| {
            Some([
                own.as_str(),
                uri.strip_prefix(tidy.as_str())
                    .filter(|rest| rest.starts_with('/'))?,
            ])
        };
        self.documents
            .get(uri)
            .map(|own| [own.as_str(), ""])
            .or_else(|| self.folders.iter().find_map(in_folder))
    }
}

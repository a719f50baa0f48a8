//! The client's own spelling of URIs.
//!
//! `Url` tidies what it reads: it escapes spaces and accents, and drops `localhost`. A client that
//! compares URIs as text would not know its documents again, so the tidying is undone in each
//! message on its way out.

use rustc_hash::FxHashMap;
use serde::Serialize;
use serde_json::Value;
use tower_lsp::lsp_types::Url;

use super::json::Json;

/// A URI as the client wrote it.
pub(crate) enum Spelled {
    Document(String),
    Folder(String),
}

/// The URIs that a message from the client introduces.
pub(crate) fn introduced(method: &str, params: &Value) -> Vec<Spelled> {
    let text = |uri: &Value| uri.as_str().map(str::to_owned);
    let folders = match method {
        "textDocument/didOpen" => {
            let uri = text(&params["textDocument"]["uri"]);
            return Vec::from_iter(uri.map(Spelled::Document));
        }
        "initialize" => &params["workspaceFolders"],
        "workspace/didChangeWorkspaceFolders" => &params["event"]["added"],
        _ => return Vec::new(),
    };

    let folders = folders.as_array().into_iter().flatten();
    std::iter::once(&params["rootUri"])
        .chain(folders.map(|folder| &folder["uri"]))
        .filter_map(text)
        .map(Spelled::Folder)
        .collect()
}

/// From the tidy form to the client's, both as they stand between the quotes of JSON.
#[derive(Default)]
pub(super) struct Spellings {
    documents: FxHashMap<String, String>,
    /// Without a `/` at the end.
    folders: FxHashMap<String, String>,
}

impl Spellings {
    pub(super) fn learn(&mut self, spelled: &Spelled) {
        let (Spelled::Document(own) | Spelled::Folder(own)) = spelled;
        let Ok(tidy) = Url::parse(own) else { return };
        let tidy = between_quotes(tidy);
        let own = between_quotes(own);

        match spelled {
            Spelled::Folder(_) if tidy == own => {}
            Spelled::Folder(_) => {
                self.folders.insert(
                    tidy.trim_end_matches('/').to_owned(),
                    own.trim_end_matches('/').to_owned(),
                );
            }
            Spelled::Document(_) if tidy == own && self.folders.is_empty() => {
                self.documents.remove(&tidy);
            }
            Spelled::Document(_) => {
                self.documents.insert(tidy, own);
            }
        }
    }

    pub(super) fn restore(&self, json: Json) -> Json {
        if self.documents.is_empty() && self.folders.is_empty() {
            return json;
        }

        let mut restored = String::with_capacity(json.0.len());
        for piece in json.0.split('"') {
            // After an escaped quote comes more of the user's text.
            if !restored.ends_with("\\\"")
                && let Some((own, rest)) = self.own_spelling(piece)
            {
                restored.push_str(own);
                restored.push_str(rest);
            } else {
                restored.push_str(piece);
            }
            restored.push('"');
        }
        restored.pop();
        Json(restored)
    }

    /// The client's spelling of the start of `uri`, and the rest of `uri`.
    fn own_spelling<'a>(&'a self, uri: &'a str) -> Option<(&'a str, &'a str)> {
        if let Some(own) = self.documents.get(uri) {
            return Some((own, ""));
        }
        for (tidy, own) in &self.folders {
            if let Some(rest) = uri.strip_prefix(tidy.as_str())
                && rest.starts_with('/')
            {
                return Some((own, rest));
            }
        }
        None
    }
}

fn between_quotes(string: impl Serialize) -> String {
    let Json(quoted) = Json::of(string);
    quoted[1..quoted.len() - 1].to_owned()
}

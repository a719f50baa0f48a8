//! The analysis of one file, as the playground's workers call it. Internal to `nominal`.
//!
//! It has no feature of its own: `ide` finds each answer, and `protocol` gives it the form that the
//! language server would.

mod questions;
mod running;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use ide::{FileId, Host, Language};
use lsp_types::Url;
use protocol::{ClientCapabilities, Links, Name, Settings, View};
use serde_json::{Value, json};
use wasm_bindgen::prelude::wasm_bindgen;

pub use running::running_item;

/// In WebAssembly, `stacker` knows the size of a stack only if it made that. Otherwise each walk of
/// the analysis would make its own.
const STACK_BYTES: usize = 64 << 20;

const NO_IMPORTS: &str = "the playground has only this one file";

/// A file, and all that is known of it.
#[wasm_bindgen]
pub struct Analyser {
    host: Host,
    file: FileId,
    /// Those of the prelude and of the file.
    names: Arc<Vec<Name>>,
}

#[wasm_bindgen]
impl Analyser {
    /// An empty file. Messages call it by `uri`.
    #[wasm_bindgen(constructor)]
    pub fn new(uri: &str, is_lambda: bool) -> Result<Analyser, String> {
        let language = if is_lambda {
            Language::Lam
        } else {
            Language::Nom
        };
        let mut host = Host::default();
        let file = host.add_file(language);
        let names = vec![
            name("nominal:prelude.nom", Language::Nom)?,
            name(uri, language)?,
        ];
        Ok(Analyser {
            host,
            file,
            names: Arc::new(names),
        })
    }

    /// Only the part that differs is analysed again.
    #[wasm_bindgen(js_name = setText)]
    pub fn set_text(&mut self, text: &str) {
        stacker::grow(STACK_BYTES, || self.host.set_text(self.file, text));

        let paths = self.host.import_paths(self.file).into_iter();
        let imports = paths.map(|path| (path, Err(NO_IMPORTS.to_owned())));
        self.host.set_imports(self.file, imports.collect());
    }

    /// Takes a question, and gives its answer, both as JSON.
    pub fn ask(&mut self, question: &str) -> Result<String, String> {
        let question = serde_json::from_str(question).map_err(|error| error.to_string())?;
        let answer = stacker::grow(STACK_BYTES, || {
            questions::answer(&self.view(), self.file, question)
        });
        Ok(answer.to_string())
    }

    fn view(&mut self) -> View {
        View {
            names: self.names.clone(),
            settings: Arc::new(Settings::new(&Value::Null)),
            client: Arc::new(capabilities()),
            links: Links {
                prelude: || None,
                explanation: |_| None,
            },
            snapshot: self.host.snapshot(),
        }
    }
}

/// WebAssembly cannot unwind, so a panic ends the worker. This lets it say why.
#[wasm_bindgen(start)]
pub fn throw_panics() {
    std::panic::set_hook(Box::new(|panic| {
        wasm_bindgen::throw_str(&panic.to_string())
    }));
}

fn name(uri: &str, language: Language) -> Result<Name, String> {
    Ok(Name {
        uri: Url::parse(uri).map_err(|error| error.to_string())?,
        path: None,
        language,
        version: None,
        revision: 0,
    })
}

/// What the page can show.
fn capabilities() -> ClientCapabilities {
    ClientCapabilities::new(json!({
        "general": { "markdown": { "parser": "markdown-it" } },
        "textDocument": {
            "completion": { "completionItem": { "snippetSupport": true } },
            "diagnostic": { "relatedInformation": true },
            "hover": { "contentFormat": ["markdown"] },
        },
    }))
}

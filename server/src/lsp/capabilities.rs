//! What the client can take, and what the server therefore offers.

use ide::Unit;
use serde_json::{Value, json};

use super::handlers::tokens;

pub(super) const SOURCE_FILES: &str = "**/*.{nom,lam,lc}";
pub(super) const SHOW_REFERENCES: &str = "nominal.showReferences";

/// The capabilities that the client sent.
#[derive(Default)]
pub(super) struct Abilities(pub(super) Value);

impl Abilities {
    /// Whether the capability at this JSON pointer is there, and is not `false`.
    pub(super) fn has(&self, pointer: &str) -> bool {
        !matches!(
            self.0.pointer(pointer),
            None | Some(Value::Null | Value::Bool(false))
        )
    }

    pub(super) fn lists(&self, pointer: &str, entry: impl Into<Value>) -> bool {
        self.0
            .pointer(pointer)
            .and_then(Value::as_array)
            .is_some_and(|entries| entries.contains(&entry.into()))
    }

    pub(super) fn unit(&self) -> Unit {
        let offered = self
            .0
            .pointer("/general/positionEncodings")
            .and_then(Value::as_array);
        let unit = |name: &Value| {
            ENCODINGS
                .into_iter()
                .find(|(known, _)| name == known)
                .map(|(_, unit)| unit)
        };
        offered
            .into_iter()
            .flatten()
            .find_map(unit)
            .unwrap_or(Unit::Utf16)
    }

    pub(super) fn pulls_diagnostics(&self) -> bool {
        self.has("/textDocument/diagnostic")
    }

    pub(super) fn refreshes_diagnostics(&self) -> bool {
        self.has("/workspace/diagnostics/refreshSupport")
            || self.has("/workspace/diagnostic/refreshSupport")
    }

    /// The features of the first versions of the protocol go to every client: not all that use them say so.
    pub(super) fn offer(&self) -> Value {
        let only_if = |pointer: &str, offer: Value| {
            if self.has(pointer) {
                offer
            } else {
                Value::Null
            }
        };
        let encoding = ENCODINGS
            .into_iter()
            .find(|&(_, unit)| unit == self.unit())
            .map(|(name, _)| name);
        let moves = json!({ "filters": [
            { "scheme": "file", "pattern": { "glob": SOURCE_FILES, "matches": "file" } },
            { "scheme": "file", "pattern": { "glob": "**", "matches": "folder" } },
        ] });
        let actions = json!({ "codeActionKinds": ["quickfix", "refactor.rewrite", "refactor.inline", "refactor.extract"] });
        let diagnostics = json!({ "interFileDependencies": true, "workspaceDiagnostics": false });
        let folders = json!({ "supported": true, "changeNotifications": true });
        let with_option_if = |pointer: &str, option: &str| {
            if self.has(pointer) {
                json!({ option: true })
            } else {
                json!(true)
            }
        };
        let rename = with_option_if("/textDocument/rename/prepareSupport", "prepareProvider");
        let full_tokens =
            with_option_if("/textDocument/semanticTokens/requests/full/delta", "delta");
        json!({
            "positionEncoding": only_if("/general/positionEncodings", json!(encoding)),
            "textDocumentSync": { "openClose": true, "change": 2 },
            "hoverProvider": true,
            "definitionProvider": true,
            "typeDefinitionProvider": true,
            "implementationProvider": true,
            "referencesProvider": true,
            "documentHighlightProvider": true,
            "documentSymbolProvider": true,
            "workspaceSymbolProvider": true,
            "documentFormattingProvider": true,
            "documentRangeFormattingProvider": true,
            "completionProvider": { "triggerCharacters": ["\"", "/", "?"] },
            "signatureHelpProvider": { "triggerCharacters": ["(", ","] },
            "renameProvider": rename,
            "codeActionProvider": only_if("/textDocument/codeAction/codeActionLiteralSupport", actions),
            "codeLensProvider": only_if("/textDocument/codeLens", json!({ "resolveProvider": true })),
            "documentLinkProvider": only_if("/textDocument/documentLink", json!({})),
            "foldingRangeProvider": only_if("/textDocument/foldingRange", json!(true)),
            "selectionRangeProvider": only_if("/textDocument/selectionRange", json!(true)),
            "callHierarchyProvider": only_if("/textDocument/callHierarchy", json!(true)),
            "inlayHintProvider": only_if("/textDocument/inlayHint", json!(true)),
            "diagnosticProvider": only_if("/textDocument/diagnostic", diagnostics),
            "semanticTokensProvider": only_if("/textDocument/semanticTokens", json!({
                "legend": { "tokenTypes": tokens::TYPES, "tokenModifiers": tokens::MODIFIERS },
                "range": only_if("/textDocument/semanticTokens/requests/range", json!(true)),
                "full": full_tokens,
            })),
            "workspace": {
                "workspaceFolders": only_if("/workspace/workspaceFolders", folders),
                "fileOperations": only_if("/workspace/fileOperations/willRename", json!({ "willRename": moves })),
            },
        })
    }
}

const ENCODINGS: [(&str, Unit); 3] = [
    ("utf-8", Unit::Utf8),
    ("utf-16", Unit::Utf16),
    ("utf-32", Unit::Character),
];

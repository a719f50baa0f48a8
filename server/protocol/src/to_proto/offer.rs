//! What the server offers to a client.

use serde_json::{Value, json};

use super::testing::{SEARCH_FURTHER, STOP_SEARCH};
use super::tokens;
use crate::capabilities::ClientCapabilities;

pub const SOURCE_FILES: &str = "**/*.{nom,lam,lc}";

/// The features of the first versions of the protocol go to every client: not all that use them
/// say so. The later ones go to those that ask.
pub fn server_capabilities(client: &ClientCapabilities) -> Value {
    let mut offer = json!({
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
        "renameProvider": true,
        "executeCommandProvider": { "commands": [SEARCH_FURTHER, STOP_SEARCH] },
        "workspace": workspace(client),
    });
    if client.has("/general/positionEncodings") {
        offer["positionEncoding"] = json!(client.encoding());
    }

    let action_kinds = [
        "quickfix",
        "refactor.rewrite",
        "refactor.inline",
        "refactor.extract",
    ];
    let actions = json!({ "codeActionKinds": action_kinds });
    let diagnostics = json!({ "interFileDependencies": true, "workspaceDiagnostics": false });
    let later_features = [
        (
            "rename/prepareSupport",
            "renameProvider",
            json!({ "prepareProvider": true }),
        ),
        (
            "codeAction/codeActionLiteralSupport",
            "codeActionProvider",
            actions,
        ),
        (
            "codeLens",
            "codeLensProvider",
            json!({ "resolveProvider": true }),
        ),
        ("documentLink", "documentLinkProvider", json!({})),
        ("foldingRange", "foldingRangeProvider", json!(true)),
        ("selectionRange", "selectionRangeProvider", json!(true)),
        ("callHierarchy", "callHierarchyProvider", json!(true)),
        ("inlayHint", "inlayHintProvider", json!(true)),
        ("diagnostic", "diagnosticProvider", diagnostics),
        (
            "semanticTokens",
            "semanticTokensProvider",
            semantic_tokens(client),
        ),
    ];
    for (capability, provider, options) in later_features {
        if client.has(&format!("/textDocument/{capability}")) {
            offer[provider] = options;
        }
    }
    offer
}

fn semantic_tokens(client: &ClientCapabilities) -> Value {
    let mut options = json!({
        "legend": { "tokenTypes": tokens::TYPES, "tokenModifiers": tokens::MODIFIERS },
        "full": true,
    });
    if client.has("/textDocument/semanticTokens/requests/full/delta") {
        options["full"] = json!({ "delta": true });
    }
    if client.has("/textDocument/semanticTokens/requests/range") {
        options["range"] = json!(true);
    }
    options
}

fn workspace(client: &ClientCapabilities) -> Value {
    let mut options = json!({});
    if client.has("/workspace/workspaceFolders") {
        options["workspaceFolders"] = json!({ "supported": true, "changeNotifications": true });
    }
    if client.has("/workspace/fileOperations/willRename") {
        let filters = json!([
            { "scheme": "file", "pattern": { "glob": SOURCE_FILES, "matches": "file" } },
            { "scheme": "file", "pattern": { "glob": "**", "matches": "folder" } },
        ]);
        options["fileOperations"] = json!({ "willRename": { "filters": filters } });
    }
    options
}

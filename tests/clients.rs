//! Each editor that we have recorded is offered, and sent, only what it supports.

use serde_json::{Value, json};

use crate::client::text::{edits_by_uri, position};
use crate::client::{Client, capabilities, strings};
use crate::support::Folder;

/// What the server may offer, and the capability that the client needs for it.
const OFFERS: [(&str, &str); 15] = [
    ("/positionEncoding", "/general/positionEncodings"),
    (
        "/renameProvider/prepareProvider",
        "/textDocument/rename/prepareSupport",
    ),
    (
        "/codeActionProvider",
        "/textDocument/codeAction/codeActionLiteralSupport",
    ),
    ("/codeLensProvider", "/textDocument/codeLens"),
    ("/documentLinkProvider", "/textDocument/documentLink"),
    ("/foldingRangeProvider", "/textDocument/foldingRange"),
    ("/selectionRangeProvider", "/textDocument/selectionRange"),
    ("/callHierarchyProvider", "/textDocument/callHierarchy"),
    ("/inlayHintProvider", "/textDocument/inlayHint"),
    ("/diagnosticProvider", "/textDocument/diagnostic"),
    ("/semanticTokensProvider", "/textDocument/semanticTokens"),
    (
        "/semanticTokensProvider/range",
        "/textDocument/semanticTokens/requests/range",
    ),
    (
        "/semanticTokensProvider/full/delta",
        "/textDocument/semanticTokens/requests/full/delta",
    ),
    ("/workspace/workspaceFolders", "/workspace/workspaceFolders"),
    (
        "/workspace/fileOperations",
        "/workspace/fileOperations/willRename",
    ),
];

fn has(json: &Value, pointer: &str) -> bool {
    json.pointer(pointer)
        .is_some_and(|it| !it.is_null() && *it != false)
}

/// The capability that a client needs to be sent this method.
fn needed_for(method: &str) -> String {
    match method {
        "client/registerCapability" => {
            "/workspace/didChangeWatchedFiles/dynamicRegistration".to_owned()
        }
        "$/progress" | "window/workDoneProgress/create" => "/window/workDoneProgress".to_owned(),
        "workspace/diagnostic/refresh" => "/workspace/diagnostics/refreshSupport".to_owned(),
        _ if method.ends_with("/refresh") => format!("/{method}Support"),
        _ => format!("/{method}"),
    }
}

fn check_client(editor: &str, encoding: Option<&str>) {
    let main = "import \"lib.nom\"\ndef twice(n: Int): Int = n + n\nassert a # a\n";
    let folder = Folder::with(&[
        ("main.nom", main),
        ("lib.nom", "atom a\n"),
        ("other.nom", "atom b\n"),
    ]);
    let mut client = Client::spawn();
    let mut params = capabilities::recorded(editor);
    params["rootUri"] = json!(folder.uri(""));
    params["workspaceFolders"][0]["uri"] = json!(folder.uri(""));
    let can = |pointer: &str| has(&params["capabilities"], pointer);
    client.initialize(params.clone());
    assert_eq!(client.offer["positionEncoding"].as_str(), encoding);
    for (offer, needed) in OFFERS {
        assert_eq!(has(&client.offer, offer), can(needed), "{offer}");
    }

    let uri = client.open_file(&folder, "main.nom");
    let diagnostics = if can("/textDocument/diagnostic") {
        client.wait_for("diagnostics", |client| {
            Some(client.ask_about("diagnostic", &uri)["items"].take())
                .filter(|it| strings(it, "code") == ["not-fresh"])
        })
    } else {
        client.wait_for_codes(&uri, &["not-fresh"])
    };
    assert_eq!(
        has(&diagnostics, "/0/codeDescription"),
        can("/textDocument/publishDiagnostics/codeDescriptionSupport")
    );

    let edit = client.rename(&uri, &position(2, 7), "c").unwrap();
    let takes_versions = can("/workspace/workspaceEdit/documentChanges");
    assert_eq!(
        [has(&edit, "/documentChanges"), has(&edit, "/changes")],
        [takes_versions, !takes_versions]
    );
    assert_eq!(edits_by_uri(&edit).len(), 2);

    let items = client.ask_at("completion", &uri, &position(2, 11))["items"].take();
    let has_snippets = items
        .as_array()
        .unwrap()
        .iter()
        .any(|item| item["insertTextFormat"] == 2);
    assert_eq!(
        has_snippets,
        can("/textDocument/completion/completionItem/snippetSupport")
    );

    client.shut_down();
    for method in client
        .heard
        .iter()
        .map(|message| message["method"].as_str().unwrap())
    {
        assert!(can(&needed_for(method)), "{editor} was sent {method}");
        assert!(method != "textDocument/publishDiagnostics" || !can("/textDocument/diagnostic"));
    }
}

#[test]
fn vs_code_gets_only_what_it_supports() {
    check_client("vscode-1.100.3", Some("utf-16"));
}

#[test]
fn neovim_gets_only_what_it_supports() {
    check_client("neovim-0.11.4", Some("utf-8"));
}

#[test]
fn old_neovim_gets_only_what_it_supports() {
    check_client("neovim-0.7.2", None);
}

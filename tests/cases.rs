//! The inputs in `cases/`, each with its right answer.
//!
//! In a source file, `--! code` marks each error or warning on its line, and `--= solvable` a verdict of `unify`.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::client::text::{apply, edits_by_uri, position, unmark};
use crate::client::{Client, REQUEST_FAILED, capabilities, strings};
use crate::support::{Folder, repository};

fn check_sources(group: &str) {
    let entries: Vec<_> = repository()
        .join("tests/cases")
        .join(group)
        .read_dir()
        .unwrap()
        .flatten()
        .collect();
    assert!(!entries.is_empty());
    for entry in entries {
        let (name, text) = (
            entry.file_name().into_string().unwrap(),
            std::fs::read_to_string(entry.path()).unwrap(),
        );
        let folder = Folder::with(&[(&name, &text)]);
        folder.check_marked(&name);
        let verdicts: Vec<&str> = text
            .split("--= ")
            .skip(1)
            .filter_map(|it| it.split_whitespace().next())
            .collect();
        if !verdicts.is_empty() {
            let answers = folder.run(&["eval", &name]).stdout;
            assert_eq!(answers.lines().count(), verdicts.len());
            for (number, (answer, verdict)) in (1..).zip(answers.lines().zip(verdicts)) {
                assert_eq!(
                    !answer.starts_with("no unifier"),
                    verdict == "solvable",
                    "problem {number}: {answer}"
                );
            }
        }
    }
}

fn check_in_editor(group: &str) {
    let all: Value = toml::from_str(include_str!("cases/editor.toml")).unwrap();
    for (title, case) in all[group].as_object().unwrap() {
        check_editor_case(title, case, all["prelude"].as_str().unwrap());
    }
}

fn check_editor_case(title: &str, case: &Value, prelude: &str) {
    let whole = |name: &str, text: &Value| {
        [
            if name == "main.nom" { prelude } else { "" },
            text.as_str().unwrap(),
        ]
        .concat()
    };
    let (folder, mut texts, mut marks) = (Folder::with(&[]), BTreeMap::new(), BTreeMap::new());
    for (name, marked) in case
        .as_object()
        .unwrap()
        .iter()
        .filter(|(key, _)| key.contains('.'))
    {
        let (text, positions) = unmark(&whole(name, marked));
        folder.write(name, &text);
        texts.insert(folder.uri(name), text);
        marks.extend(
            positions
                .into_iter()
                .map(|(number, position)| (number, (folder.uri(name), position))),
        );
    }
    let (mut client, (uri, cursor)) = (Client::start(&folder, capabilities::vscode()), &marks[&0]);
    client.open(uri, &texts[uri]);
    let Some(new_name) = case["to"].as_str() else {
        let targets = client.ask_at("definition", uri, cursor);
        let starts = targets
            .as_array()
            .into_iter()
            .flatten()
            .map(|it| json!([it["uri"], it["range"]["start"]]));
        return assert_eq!(starts.collect::<Value>(), json!([marks[&1]]), "{title}");
    };
    match (
        client.rename(uri, cursor, new_name),
        case["after"].as_object(),
    ) {
        (Err(refusal), None) => assert_eq!(refusal["code"], REQUEST_FAILED, "{title}"),
        (Ok(edit), Some(after)) => {
            let edited = |(uri, edits): (String, Value)| {
                (uri.clone(), apply(&texts[&uri], &edits, "utf-16"))
            };
            let got: BTreeMap<_, _> = edits_by_uri(&edit).into_iter().map(edited).collect();
            assert_eq!(
                got,
                after
                    .iter()
                    .map(|(name, text)| (folder.uri(name), whole(name, text)))
                    .collect(),
                "{title}"
            );
        }
        (answer, _) => panic!("{title}: {answer:?}"),
    }
}

#[test]
fn terms() {
    check_sources("terms");
}

#[test]
fn functions() {
    check_sources("functions");
}

#[test]
fn unknowns() {
    check_sources("unknowns");
}

#[test]
fn faults() {
    check_sources("faults");
}

#[test]
fn lambda() {
    check_sources("lambda");
}

#[test]
fn definition() {
    check_in_editor("definition");
}

#[test]
fn rename() {
    check_in_editor("rename");
}

#[test]
fn patterns() {
    check_in_editor("patterns");
}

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
    let (mut client, mut params) = (Client::spawn(), capabilities::recorded(editor));
    params["rootUri"] = json!(folder.uri(""));
    params["workspaceFolders"][0]["uri"] = json!(folder.uri(""));
    let can = |pointer: &str| has(&params["capabilities"], pointer);
    client.initialize(params.clone());
    assert_eq!(client.offer["positionEncoding"].as_str(), encoding);
    OFFERS
        .iter()
        .for_each(|(offer, needed)| assert_eq!(has(&client.offer, offer), can(needed), "{offer}"));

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

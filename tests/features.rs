//! The protocol's side of each editor feature. What the features find is tested in `ide`.

use expect_test::expect;
use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

use crate::client::text::{apply, covered, edits_by_uri, position, range};
use crate::client::{Client, capabilities, requests, strings};
use crate::support::Folder;

const URI: &str = "untitled:main.nom";
const PUBLISH: &str = "textDocument/publishDiagnostics";

fn serving(capabilities: Value, text: &str) -> Client {
    let mut client = Client::in_folders(&[], capabilities);
    client.open(URI, text);
    client
}

fn numbers(list: &Value) -> Vec<usize> {
    serde_json::from_value(list.clone()).unwrap()
}

fn hints(client: &mut Client) -> Vec<String> {
    strings(&client.ask_about("inlayHint", URI), "label")
}

#[test]
fn tokens_tell_bound_free_and_tied_atoms_apart_by_standard_types() {
    let mut client = serving(
        capabilities::vscode(),
        "atom a\ndef t = a\neval (x. x, a. t, a)",
    );
    let types = client.offer["semanticTokensProvider"]["legend"]["tokenTypes"]
        .as_array()
        .unwrap()
        .clone();
    let standard = capabilities::vscode()["textDocument"]["semanticTokens"]["tokenTypes"].take();
    assert!(
        types
            .iter()
            .all(|it| standard.as_array().unwrap().contains(it))
    );
    let last_line = json!({ "textDocument": { "uri": URI }, "range": range((2, 0), (2, 20)) });
    let data = numbers(&client.ask("textDocument/semanticTokens/range", last_line)["data"]);
    let found: Value = data
        .chunks(5)
        .map(|token| json!([token[0], token[1], types[token[3]]]))
        .collect();
    assert_eq!(
        found,
        json!([
            [2, 6, "parameter"],
            [0, 3, "parameter"],
            [0, 3, "macro"],
            [0, 3, "function"],
            [0, 3, "enumMember"]
        ])
    );
}

#[test]
fn token_deltas_add_up_to_the_whole() {
    let mut client = serving(capabilities::vscode(), "atom a\neval a\neval a\n");
    let first = client.ask_about("semanticTokens/full", URI);
    let mut data = numbers(&first["data"]);
    let mut id = first["resultId"].clone();
    for text in [
        "atom a\neval a\neval a\neval a\n",
        "atom a\neval x. x\neval a\n",
        "atom a\neval x. x\neval a",
        "",
    ] {
        client.replace(URI, text);
        let params = json!({ "textDocument": { "uri": URI }, "previousResultId": id });
        let delta = client.ask("textDocument/semanticTokens/full/delta", params);
        for edit in delta["edits"].as_array().unwrap() {
            let [start, count] =
                ["start", "deleteCount"].map(|key| edit[key].as_u64().unwrap() as usize);
            data.splice(start..start + count, numbers(&edit["data"]));
        }
        id = delta["resultId"].clone();
        assert_eq!(
            data,
            numbers(&client.ask_about("semanticTokens/range", URI)["data"])
        );
    }
    assert_eq!(
        client.ask_about("semanticTokens/full/delta", URI)["data"],
        json!([]),
        "an unknown result gives all"
    );
}

#[test]
fn pushed_settings_take_effect_at_once() {
    let text = "def count(n: Int): Int = if n == 0 then 0 else count(n - 1)\neval count(100000)";
    let mut client = serving(capabilities::pushed(), text);
    client.wait_for_codes(URI, &[]);
    assert_eq!(hints(&mut client), ["⇒ 0"]);
    let settings = json!({ "nominal": { "fuel": 1000, "inlayHints": { "supports": true } } });
    client.configure(settings);
    assert_eq!(hints(&mut client), ["supp = {}"]);
    client.wait_for_codes(URI, &["out-of-fuel"]);
    client.wait_to_hear("workspace/inlayHint/refresh");
    client.configure(json!({ "fuel": "plenty" }));
    client.wait_for_codes(URI, &[]);
}

#[test]
fn the_settings_of_another_extension_leave_ours_alone() {
    let mut client = serving(capabilities::pushed(), "def n = 1");
    client.configure(json!({ "inlayHints.sorts": true }));
    for others in [
        json!({ "python": { "fuel": 1 } }),
        json!({ "inlayHints": { "typeHints": false } }),
    ] {
        client.configure(others);
        assert_eq!(hints(&mut client), [": Int"]);
    }
    client.configure(json!({ "nominal": {} }));
    assert!(hints(&mut client).is_empty());
}

#[test]
fn settings_are_fetched_when_the_client_only_says_that_they_changed() {
    let mut client = serving(capabilities::vscode(), "def n = 1\neval n");
    assert_eq!(
        client.wait_to_hear("workspace/configuration")["items"][0]["section"],
        "nominal"
    );
    client.settings = json!({ "inlayHints": { "sorts": true, "results": false } });
    client.configure(json!(null));
    client.wait_until("the new hints", |client| hints(client) == [": Int"]);
}

#[test]
fn indexing_reports_progress() {
    let folder = Folder::with(&[]);
    for number in 0..30 {
        folder.write(&format!("{number}.nom"), "atom a");
    }
    let mut client = Client::start(&folder, capabilities::vscode());
    let token = client.wait_to_hear("window/workDoneProgress/create")["token"].take();
    client.wait_until("the end", |client| {
        client
            .heard_of("$/progress")
            .any(|it| it["value"]["kind"] == "end")
    });

    let reports: Vec<&Value> = client.heard_of("$/progress").collect();
    assert!(reports.iter().all(|it| it["token"] == token));
    assert_eq!(
        json!([reports[0]["value"]["kind"], reports[0]["value"]["message"]]),
        json!(["begin", "30 files"])
    );
    let percentages: Vec<u64> = reports
        .iter()
        .filter_map(|it| it["value"]["percentage"].as_u64())
        .collect();
    assert!(
        percentages.is_sorted() && percentages.last() == Some(&100),
        "{percentages:?}"
    );
}

#[test]
fn moving_a_file_or_a_folder_mends_imports() {
    let main = "import \"lib/terms.nom\"";
    let lib = "import \"atoms.nom\"";
    let folder = Folder::with(&[
        ("main.nom", main),
        ("lib/terms.nom", lib),
        ("lib/atoms.nom", "atom a"),
    ]);
    let mut client = Client::start(&folder, capabilities::vscode());
    let mut moved = |from: &str, to: &str| {
        let files = json!([{ "oldUri": folder.uri(from), "newUri": folder.uri(to) }]);
        let edits =
            edits_by_uri(&client.ask("workspace/willRenameFiles", json!({ "files": files })));
        [("main.nom", main), ("lib/terms.nom", lib)].map(|(name, text)| {
            edits
                .get(&folder.uri(name))
                .map_or(text.to_owned(), |it| apply(text, it, "utf-16"))
        })
    };
    assert_eq!(
        moved("lib/terms.nom", "my terms.nom"),
        ["import \"my terms.nom\"", "import \"lib/atoms.nom\""]
    );
    assert_eq!(
        moved("lib", "src/deep"),
        ["import \"src/deep/terms.nom\"", lib]
    );
    assert_eq!(moved("main.nom", "start.nom"), [main, lib]);
}

#[test]
fn import_paths_are_completed_and_linked() {
    let folder = Folder::with(&[
        ("lib/terms.nom", ""),
        ("lib/a.lam", ""),
        ("other.nom", ""),
        ("main.nom", "import \""),
    ]);
    let mut client = Client::start(&folder, capabilities::vscode());
    let uri = client.open_file(&folder, "main.nom");
    assert_eq!(
        strings(
            &client.ask_at("completion", &uri, &position(0, 8))["items"],
            "label"
        ),
        ["lib/", "other.nom"]
    );

    client.replace(&uri, "import \"lib/te\"");
    let items = client.ask_at("completion", &uri, &position(0, 14))["items"].take();
    assert_eq!(strings(&items, "label"), ["terms.nom"]);
    client.replace(
        &uri,
        &apply(
            "import \"lib/te\"",
            &json!([items[0]["textEdit"]]),
            "utf-16",
        ),
    );
    assert_eq!(
        strings(&client.ask_about("documentLink", &uri), "target"),
        [folder.uri("lib/terms.nom")]
    );
}

#[test]
fn a_lens_resolves_to_the_equivalent_terms() {
    let folder = Folder::with(&[
        ("main.lam", "id = \\x. x\nk = \\x y. x\n"),
        ("closed.lam", "same = \\y. y\n"),
    ]);
    for commands in [json!([]), json!(["nominal.showReferences"])] {
        let mut capabilities = capabilities::vscode();
        capabilities["experimental"] = json!({ "commands": { "commands": commands } });
        let mut client = Client::start(&folder, capabilities);
        let uri = client.open_file(&folder, "main.lam");
        let lenses = client.ask_about("codeLens", &uri);
        assert_eq!(lenses.as_array().unwrap().len(), 1);
        let command = client.ask("codeLens/resolve", lenses[0].clone())["command"].take();
        assert_eq!(command["title"], "1 α-equivalent term");
        assert_eq!(command["command"], commands[0].as_str().unwrap_or(""));
        let places = client.ask_at("implementation", &uri, &position(0, 0));
        assert_eq!(strings(&places, "uri"), [folder.uri("closed.lam")]);
        assert!(commands[0].is_null() || command["arguments"][2] == places);

        client.configure(json!({ "codeLens.equivalents": false }));
        assert_eq!(client.ask_about("codeLens", &uri), json!([]));
    }
}

#[test]
fn diagnostics_are_pulled_or_pushed_but_never_both() {
    let text = "atom a\ndef t = a\nassert a # t";
    let pushed = serving(capabilities::pushed(), text).wait_for_codes(URI, &["not-fresh"]);
    assert_eq!(covered(text, &pushed[0]["range"], "utf-16"), "a # t");
    let mut client = serving(capabilities::pulling(), text);
    let pulled = client.ask_about("diagnostic", URI)["items"].take();
    for key in ["range", "severity", "message", "relatedInformation"] {
        assert!(
            !pushed[0][key].is_null() && pushed[0][key] == pulled[0][key],
            "{key}"
        );
    }
    client.close(URI);
    client.shut_down();
    assert_eq!(client.heard_of(PUBLISH).count(), 0);
}

#[test]
fn a_client_that_pulls_is_told_when_an_import_changes() {
    let folder = Folder::with(&[
        ("lib.nom", "def n = 1"),
        ("main.nom", "import \"lib.nom\"\nassert n == 1"),
    ]);
    let mut client = Client::start(&folder, capabilities::vscode());
    let uri = client.open_file(&folder, "main.nom");
    assert!(client.pull_codes(&uri).is_empty());
    folder.write("lib.nom", "def n = 2");
    client.wait_to_hear("workspace/diagnostic/refresh");
    client.wait_until("the failure", |client| {
        client.pull_codes(&uri) == ["assertion-failed"]
    });
    assert_eq!(client.heard_of(PUBLISH).count(), 0);
}

#[test]
fn a_code_links_to_its_explanation() {
    let mut client = serving(capabilities::pushed(), "eval missing");
    let link = client.wait_for_codes(URI, &["unknown-name"])[0]["codeDescription"]["href"].take();
    let page = Url::parse(link.as_str().unwrap())
        .unwrap()
        .to_file_path()
        .unwrap();
    assert!(page.starts_with(&client.cache.root));
    assert_eq!(
        std::fs::read_to_string(page).unwrap(),
        client.cache.run(&["explain", "unknown-name"]).stdout
    );
}

#[test]
fn a_client_that_declares_nothing_gets_the_plainest_forms() {
    let mut client = serving(
        json!({}),
        "data T = Leaf | Node(T, T)\ndef f(n: Int): T = Node(Leaf, Leaf)",
    );
    let hint = client.wait_for_codes(URI, &["unused"])[0].take();
    assert!(
        hint["severity"] == 4 && hint["tags"].is_null() && hint["codeDescription"].is_null(),
        "{hint}"
    );
    assert_eq!(
        client.ask_at("hover", URI, &position(1, 4))["contents"]["kind"],
        "plaintext"
    );
    let symbols = client.ask_about("documentSymbol", URI);
    assert_eq!(strings(&symbols, "name"), ["T", "Leaf", "Node", "f"]);
    assert_eq!(symbols[1]["location"]["uri"], URI);
    let help = client.ask_at("signatureHelp", URI, &position(1, 30));
    assert_eq!(
        strings(&help["signatures"][0]["parameters"], "label"),
        ["T", "T"]
    );
    client.shut_down();
    assert!(
        client
            .heard
            .iter()
            .all(|message| message["method"] == PUBLISH)
    );
}

#[test]
fn the_users_text_in_a_hover_stays_text() {
    let comment = "# [run](command:x) ![i](i.png) <b>*b*</b> `a*b`";
    let text = format!("-- {comment}\n-- ```\ndef s = \"````\"");
    let hover = |capabilities| {
        serving(capabilities, &text).ask_at("hover", URI, &position(2, 4))["contents"]["value"]
            .take()
    };
    let markdown = hover(capabilities::vscode()).as_str().unwrap().to_owned();
    let escaped =
        "\\# \\[run\\](command:x) !\\[i\\](i.png) \\<b\\>\\*b\\*\\</b\\> `a*b`\n\\`\\`\\`";
    assert!(
        markdown.starts_with("`````nominal\n") && markdown.ends_with(escaped),
        "{markdown}"
    );
    assert!(
        hover(capabilities::counting_in("utf-16"))
            .as_str()
            .unwrap()
            .contains(comment)
    );
}

#[test]
fn lists_and_addresses_in_a_comment_keep_their_look() {
    let comment = [
        "Steps:",
        "1. open",
        "2) close",
        "    x_1",
        "1.5 (https://example.org/a_(b~c)). www.a_b.org",
    ];
    let text = comment.map(|line| format!("-- {line}\n")).concat()
        + "def s = 1\n-- Plain, with `a_b`.\ndef t = 1";
    let hover = |capabilities, line| {
        let mut hover = serving(capabilities, &text).ask_at("hover", URI, &position(line, 4));
        hover["contents"]["value"]
            .take()
            .as_str()
            .unwrap()
            .split("\n\n")
            .last()
            .unwrap()
            .to_owned()
    };
    assert_eq!(
        hover(capabilities::vscode(), 5),
        "Steps:  \n1\\. open  \n2\\) close  \n\u{a0}\u{a0}\u{a0}\u{a0}x\\_1\n\
         1.5 (<https://example.org/a_(b~c)>). www\\.a\\_b.org"
    );
    let neovim = || capabilities::recorded("neovim-0.11.4")["capabilities"].take();
    assert_eq!(
        hover(neovim(), 5),
        format!("```text\n{}\n```", comment.join("\n"))
    );
    assert_eq!(hover(neovim(), 7), "Plain, with `a_b`.");
}

#[test]
fn the_users_text_in_a_completion_stays_text() {
    let uri = "untitled:main.lam";
    let mut client = Client::in_folders(&[], capabilities::vscode());
    client.open(uri, "-- *cost*\n$1 = \\x. x\n$");
    let items = client.ask_at("completion", uri, &position(2, 1))["items"].take();
    let item = items
        .as_array()
        .unwrap()
        .iter()
        .find(|item| item["label"] == "$1")
        .unwrap();
    assert_eq!(
        json!([
            item["textEdit"]["newText"],
            item["insertTextFormat"],
            item["documentation"]
        ]),
        json!(["$1", null, "*cost*"])
    );
}

#[test]
fn signature_help_gives_offsets_in_the_negotiated_encoding() {
    for (encoding, column) in [("utf-8", 12), ("utf-16", 10)] {
        let mut client = serving(
            capabilities::counting_in(encoding),
            "def 𝕗(𝕒: Int, b: Int): Int = 𝕒 + b\neval 𝕗(1, 2)",
        );
        let help = client.ask_at("signatureHelp", URI, &position(1, column));
        let signature = &help["signatures"][0];
        let edges = numbers(&signature["parameters"][1]["label"]);
        assert_eq!(help["activeParameter"], 1);
        assert_eq!(
            covered(
                signature["label"].as_str().unwrap(),
                &range((0, edges[0]), (0, edges[1])),
                encoding
            ),
            "b: Int"
        );
    }
}

#[test]
fn a_quick_fix_cures_its_diagnostic() {
    let folder = Folder::with(&[
        ("lib/atoms.nom", "atom wanted"),
        ("main.nom", "eval wanted\n"),
    ]);
    let mut client = Client::start(&folder, capabilities::pulling());
    let uri = client.open_file(&folder, "main.nom");
    let mut params = requests::at(&uri, &position(0, 6));
    let diagnostics = client.ask_about("diagnostic", &uri)["items"].take();
    params["context"] = json!({ "diagnostics": diagnostics, "only": ["quickfix"] });
    let actions = client.ask("textDocument/codeAction", params.clone());
    assert!(
        strings(&actions, "title")
            .iter()
            .any(|title| title.contains("lib/atoms.nom")),
        "{actions}"
    );
    for action in actions.as_array().unwrap() {
        assert_eq!(
            (&action["kind"], &action["diagnostics"]),
            (&json!("quickfix"), &params["context"]["diagnostics"])
        );
        client.replace(
            &uri,
            &apply(
                "eval wanted\n",
                &edits_by_uri(&action["edit"])[&uri],
                "utf-16",
            ),
        );
        assert!(client.pull_codes(&uri).is_empty(), "{action}");
    }
}

#[test]
fn a_kind_of_action_is_matched_by_whole_segments() {
    let mut client = serving(capabilities::vscode(), "def n = 1\neval n");
    let mut params = requests::at(URI, &position(1, 5));
    for (kind, count) in [
        ("", 1),
        ("refactor", 1),
        ("refactor.inline", 1),
        ("refactor.in", 0),
        ("ref", 0),
    ] {
        params["context"]["only"] = json!([kind]);
        assert_eq!(
            client
                .ask("textDocument/codeAction", params.clone())
                .as_array()
                .unwrap()
                .len(),
            count,
            "{kind}"
        );
    }
}

#[test]
fn formatting_covers_a_document_or_a_range() {
    let text = "atom   a\r\natom   b\r\n";
    let mut client = serving(capabilities::vscode(), text);
    assert_eq!(
        apply(text, &client.ask_about("formatting", URI), "utf-16"),
        "atom a\r\natom b\r\n"
    );
    let mut params = requests::about(URI);
    params["range"] = range((1, 1), (1, 8));
    assert_eq!(
        apply(
            text,
            &client.ask("textDocument/rangeFormatting", params),
            "utf-16"
        ),
        "atom   a\r\natom b\r\n"
    );
}

#[test]
fn calls_are_followed_across_files() {
    let folder = Folder::with(&[
        ("lib.nom", "def inner(n: Int): Int = n"),
        (
            "user.nom",
            "import \"lib.nom\"\ndef outer(n: Int): Int = inner(n)",
        ),
    ]);
    let mut client = Client::start(&folder, capabilities::vscode());
    let inner = client.ask_at(
        "prepareCallHierarchy",
        &folder.uri("lib.nom"),
        &position(0, 4),
    )[0]
    .take();
    let incoming = client.ask("callHierarchy/incomingCalls", json!({ "item": inner }));
    assert_eq!(incoming[0]["fromRanges"], json!([range((1, 25), (1, 30))]));
    let outgoing = client.ask(
        "callHierarchy/outgoingCalls",
        json!({ "item": incoming[0]["from"] }),
    );
    assert_eq!(
        outgoing,
        json!([{ "to": inner, "fromRanges": incoming[0]["fromRanges"] }])
    );
}

#[test]
fn structure_comes_in_the_clients_form() {
    let text = "data T =\n  | Leaf\n  | Node(T, T)\ndef t =\n  Node(Leaf, Leaf)\neval t\n";
    let mut capabilities = capabilities::vscode();
    capabilities["textDocument"]["foldingRange"]["rangeLimit"] = json!(1);
    let mut client = serving(capabilities, text);
    assert_eq!(
        strings(
            &client.ask_about("documentSymbol", URI)[0]["children"],
            "name"
        ),
        ["Leaf", "Node"]
    );
    assert_eq!(
        client.ask_about("foldingRange", URI),
        json!([{ "startLine": 0, "endLine": 2 }])
    );
    assert_eq!(
        client.ask_at("typeDefinition", URI, &position(5, 5))[0]["range"],
        range((0, 5), (0, 6))
    );
    let highlights = client.ask_at("documentHighlight", URI, &position(5, 5));
    assert_eq!(
        json!([highlights[0]["kind"], highlights[1]["kind"]]),
        json!([3, 2])
    );

    let selections = client.ask_at("selectionRange", URI, &position(4, 8));
    let growing = std::iter::successors(selections.get(0), |it| it.get("parent"));
    let selected: Vec<&str> = growing
        .map(|it| covered(text, &it["range"], "utf-16"))
        .collect();
    assert!(
        selected[0] == "Leaf" && selected.contains(&"Node(Leaf, Leaf)"),
        "{selected:?}"
    );
}

#[test]
fn a_rename_that_moves_a_binder_says_so() {
    let mut client = serving(capabilities::pushed(), "eval x. y. (x, y)");
    client.rename(URI, &position(0, 5), "z").unwrap();
    client.rename(URI, &position(0, 5), "y").unwrap();

    let text = "To keep the meaning, this also renames `y` to `y1` (main.nom:1:9).";
    let messages: Vec<_> = client.heard_of("window/showMessage").collect();
    assert_eq!(messages, [&json!({ "type": 3, "message": text })]);
}

/// A line for each result, with where it is and whether it is an error.
fn evaluate(client: &mut Client, params: Value) -> String {
    let mut lines = String::new();
    for result in client.ask("nominal/evaluate", params).as_array().unwrap() {
        let line = &result["range"]["start"]["line"];
        let mark = if result["isError"] == true {
            "✗"
        } else {
            "✓"
        };
        lines += &format!("{line} {mark} {}\n", result["text"].as_str().unwrap());
    }
    lines
}

#[test]
fn evaluation_gives_whole_results_or_says_why_not() {
    let text = "def broken = nothing\neval range(0, 25)\neval broken\neval 1 + true\neval 1 +";
    let mut client = serving(capabilities::pushed(), text);

    let all = evaluate(&mut client, requests::about(URI));
    expect![[r#"
        1 ✓ [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24]
        2 ✗ this has no result, as something that it uses has an error or a hole
        3 ✗ expected `Int`, found `Bool`
        4 ✗ expected an expression after `+`
    "#]].assert_eq(&all);
    let at = |line| requests::at(URI, &position(line, 3));
    assert_eq!(
        evaluate(&mut client, at(3)),
        "3 ✗ expected `Int`, found `Bool`\n"
    );
    assert_eq!(evaluate(&mut client, at(0)), all);
}

#[test]
fn evaluation_covers_terms_and_proofs() {
    let mut client = Client::in_folders(&[], capabilities::pushed());
    client.open("untitled:a.lam", "(\\x. x) (\\y. y)\n(\\x. x x) (\\x. x x)");
    client.open(
        "untitled:b.lc",
        "eval right :\n  (\\x -> x) y\n  =b> y\neval wrong :\n  x\n  =b> y",
    );

    let mut all = evaluate(&mut client, requests::about("untitled:a.lam"));
    all += &evaluate(&mut client, requests::about("untitled:b.lc"));
    expect![[r#"
        0 ✓ \y. y
        1 ✗ no normal form was found within 50000000 steps; `--fuel` or the editor setting allows more
        0 ✓ right: ok
        3 ✗ wrong: invalid-step
    "#]]
    .assert_eq(&all);
}

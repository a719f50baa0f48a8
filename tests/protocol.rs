//! Framing, order, cancellation and the end of the server, under clients that make mistakes.

use serde_json::{Value, json};

use crate::client::text::{position, range};
use crate::client::{
    CONTENT_MODIFIED, Client, REQUEST_CANCELLED, REQUEST_FAILED, capabilities, requests, strings,
};
use crate::support::Folder;

const URI: &str = "untitled:main.nom";
const PARSE_ERROR: i64 = -32700;
const INVALID_REQUEST: i64 = -32600;
const METHOD_NOT_FOUND: i64 = -32601;
const INVALID_PARAMS: i64 = -32602;
const NOT_INITIALIZED: i64 = -32002;

fn serving(text: &str) -> Client {
    let mut client = Client::in_folders(&[], capabilities::pulling());
    client.open(URI, text);
    client
}

/// A server whose diagnostics take for ever.
fn spinning(capabilities: Value) -> Client {
    let mut client = Client::spawn();
    client.initialize(
        json!({ "capabilities": capabilities, "initializationOptions": { "fuel": 0 } }),
    );
    client.open(URI, "def spin(n: Int): Int = spin(n)\neval spin(0)\n");
    client
}

fn declared(client: &mut Client) -> Vec<String> {
    strings(&client.ask_about("documentSymbol", URI), "name")
}

/// The text of a request for all symbols.
fn symbol_search(id: Value) -> String {
    let params = json!({ "query": "" });
    json!({ "jsonrpc": "2.0", "id": id, "method": "workspace/symbol", "params": params })
        .to_string()
}

fn check_carries_on_after(code: i64, send: impl FnOnce(&mut Client)) {
    let mut client = serving("atom a");
    send(&mut client);
    assert_eq!(declared(&mut client), ["a"]);
    let errors: Vec<_> = client
        .heard
        .iter()
        .filter_map(|it| Some(json!([it["id"], it.get("error")?["code"]])))
        .collect();
    assert_eq!(errors, [json!([null, code])]);
    client.shut_down();
}

#[test]
fn edits_and_requests_keep_their_order() {
    let mut client = serving("atom a0000");
    let mut asked = Vec::new();
    for number in 1..=1000 {
        client.edit(URI, range((0, 0), (0, 0)), &format!("atom a{number:04}\n"));
        client.edit(URI, range((1, 0), (2, 0)), "");
        let id = client.begin("textDocument/documentSymbol", requests::about(URI));
        asked.push((number, id));
    }

    for (number, id) in asked {
        match client.reply(id) {
            Ok(symbols) => assert_eq!(strings(&symbols, "name"), [format!("a{number:04}")]),
            Err(error) => assert!(
                error["code"] == CONTENT_MODIFIED && number < 1000,
                "{error}"
            ),
        }
    }
    client.shut_down();
}

#[test]
fn cancellation_is_read_while_many_requests_are_pending() {
    let mut client = spinning(capabilities::pulling());
    let ids: Vec<i64> = (0..12)
        .map(|_| client.begin("textDocument/diagnostic", requests::about(URI)))
        .collect();
    assert_eq!(declared(&mut client), ["spin"]);
    for id in ids.into_iter().rev() {
        client.cancel(id);
        assert_eq!(client.reply(id).unwrap_err()["code"], REQUEST_CANCELLED);
    }
    client.replace(URI, "assert 1 == 2");
    assert_eq!(client.pull_codes(URI), ["assertion-failed"]);
    client.shut_down();
}

#[test]
fn cancelling_one_request_spares_another_that_shares_its_work() {
    let mut client = serving("def spin(n: Int): Int = spin(n)\neval spin(0)\n");
    let first = client.begin("textDocument/diagnostic", requests::about(URI));
    let second = client.begin("textDocument/diagnostic", requests::about(URI));
    declared(&mut client);
    client.cancel(first);
    assert_eq!(
        strings(&client.reply(second).unwrap()["items"], "code"),
        ["out-of-fuel"]
    );
    client.shut_down();
}

#[test]
fn cancelling_what_is_not_pending_does_nothing() {
    let mut client = serving("atom a");
    let id = client.begin("textDocument/documentSymbol", requests::about(URI));
    client.reply(id).unwrap();
    client.cancel(id);
    client.cancel(9999);
    client.shut_down();
}

#[test]
fn the_id_of_a_pending_request_cannot_be_used_again() {
    let mut client = spinning(capabilities::pulling());
    let params = requests::about(URI);
    let endless = json!({
        "jsonrpc": "2.0",
        "id": "same",
        "method": "textDocument/diagnostic",
        "params": params,
    });
    client.send_body(endless.to_string().as_bytes());
    client.send_body(symbol_search(json!("same")).as_bytes());

    let codes = |client: &Client| -> Vec<Value> {
        let replies = client.heard.iter().filter(|it| it["id"] == "same");
        replies.map(|it| it["error"]["code"].clone()).collect()
    };
    client.wait_until("the refusal", |client| !codes(client).is_empty());
    client.notify("$/cancelRequest", json!({ "id": "same" }));
    client.wait_until("the cancellation", |client| codes(client).len() == 2);
    assert_eq!(codes(&client), [INVALID_REQUEST, REQUEST_CANCELLED]);
}

#[test]
fn an_edit_ends_a_run_that_would_never_end() {
    let mut client = spinning(capabilities::pushed());
    client.wait_for_codes(URI, &[]);
    client.replace(URI, "eval missing");
    client.wait_for_codes(URI, &["unknown-name"]);
}

#[test]
fn bad_json_is_a_parse_error() {
    for body in [
        &b"{\"id\": 7, \"method\""[..],
        b"",
        b"\xff\xfe",
        &[b'['; 100_000],
    ] {
        check_carries_on_after(PARSE_ERROR, |client| client.send_body(body));
    }
}

#[test]
fn json_that_is_no_message_is_an_invalid_request() {
    for body in ["[]", "7", "null", "{}", r#"{"method": 7}"#] {
        check_carries_on_after(INVALID_REQUEST, |client| client.send_body(body.as_bytes()));
    }
}

#[test]
fn a_bad_header_is_a_parse_error() {
    for header in [
        "Content-Length: many",
        "Content-Length: -2",
        "Content-Type: text/plain",
        "nonsense",
    ] {
        check_carries_on_after(PARSE_ERROR, |client| {
            client.send_bytes(format!("{header}\r\n\r\n{{}}").as_bytes())
        });
    }
}

#[test]
fn a_length_past_the_cap_swallows_nothing() {
    for length in ["201326593", "99999999999999", "99999999999999999999999999"] {
        let message = format!("Content-Length: {length}\r\n\r\n{}", "x".repeat(200_000));
        check_carries_on_after(PARSE_ERROR, |client| client.send_bytes(message.as_bytes()));
    }
}

#[test]
fn headers_come_in_any_case_and_order_and_in_pieces() {
    let mut client = serving("atom a");
    let kind = "Content-Type: application/vscode-jsonrpc; charset=utf-8\r\n";
    for header in [
        "content-length:#\r\n",
        &format!("{kind}CONTENT-LENGTH: #\r\n"),
        &format!("Content-Length: #\r\n{kind}"),
    ] {
        let id = client.new_id();
        let body = symbol_search(json!(id));
        let header = header.replace('#', &body.len().to_string());
        for byte in format!("{header}\r\n{body}").bytes() {
            client.send_bytes(&[byte]);
        }
        assert_eq!(strings(&client.reply(id).unwrap(), "name"), ["a"]);
    }
}

#[test]
fn bad_utf8_and_lone_surrogates_take_one_column() {
    for bad in [&b"\xff"[..], br"\ud835", br"\udd52"] {
        let mut client = serving("");
        let change = json!({
            "textDocument": { "uri": URI, "version": 2 },
            "contentChanges": [{ "text": "eval \"#\" atom a" }],
        });
        let message =
            json!({ "jsonrpc": "2.0", "method": "textDocument/didChange", "params": change })
                .to_string();
        let (before, after) = message.split_once('#').unwrap();
        client.send_body(&[before.as_bytes(), bad, br"\ud835\udd52", after.as_bytes()].concat());
        assert_eq!(
            client.ask_about("documentSymbol", URI)[0]["selectionRange"],
            range((0, 16), (0, 17))
        );
    }
}

#[test]
fn an_id_may_be_a_string() {
    let mut client = serving("atom a");
    client.send_body(symbol_search(json!("\"one\"")).as_bytes());
    let reply = client.wait_for("the reply", |client| {
        client
            .heard
            .iter()
            .find(|it| it["id"] == "\"one\"")
            .cloned()
    });
    assert_eq!(strings(&reply["result"], "name"), ["a"]);
}

#[test]
fn unknown_methods_and_bad_parameters_get_errors() {
    let mut client = serving("atom a");
    for method in ["$/unknown", "unknown", "textDocument/documentColor"] {
        client.notify(method, json!({}));
        assert_eq!(
            client.request(method, requests::about(URI)).unwrap_err()["code"],
            METHOD_NOT_FOUND,
            "{method}"
        );
    }
    for params in [
        Value::Null,
        json!([]),
        requests::at(URI, &json!({ "line": -1, "character": 0 })),
    ] {
        client.notify("textDocument/didChange", params.clone());
        assert_eq!(
            client.request("textDocument/hover", params).unwrap_err()["code"],
            INVALID_PARAMS
        );
    }
    assert_eq!(declared(&mut client), ["a"]);
    client.shut_down();
}

#[test]
fn requests_out_of_turn_get_errors() {
    let mut client = Client::spawn();
    let hover = requests::at(URI, &position(0, 0));
    assert_eq!(
        client
            .request("textDocument/hover", hover.clone())
            .unwrap_err()["code"],
        NOT_INITIALIZED
    );
    client.initialize(json!({ "capabilities": {} }));
    assert_eq!(
        client
            .request("initialize", json!({ "capabilities": {} }))
            .unwrap_err()["code"],
        INVALID_REQUEST
    );
    client.ask("shutdown", json!({}));
    assert_eq!(
        client.request("textDocument/hover", hover).unwrap_err()["code"],
        INVALID_REQUEST
    );
}

#[test]
fn an_initialize_that_fails_leaves_no_trace() {
    let mut client = Client::spawn();
    let params = json!({ "capabilities": capabilities::counting_in("utf-8"), "rootUri": 7 });
    assert_eq!(
        client.request("initialize", params).unwrap_err()["code"],
        INVALID_PARAMS
    );
    client.initialize(json!({ "capabilities": capabilities::pushed() }));
    assert_eq!(client.offer["positionEncoding"], "utf-16");
}

#[test]
fn a_capability_of_an_unforeseen_shape_does_not_stop_the_start() {
    let mut capabilities = capabilities::pushed();
    capabilities["textDocument"]["hover"]["contentFormat"] = json!(["asciidoc", "markdown"]);
    // Lua has one empty table for both `{}` and `[]`.
    capabilities["workspace"]["symbol"]["symbolKind"]["valueSet"] = json!({});
    let mut client = Client::in_folders(&[], capabilities);
    client.open(URI, "atom a");
    assert_eq!(
        client.ask_at("hover", URI, &position(0, 5))["contents"]["kind"],
        "markdown"
    );
}

#[test]
fn a_parameter_that_we_have_no_use_for_does_not_stop_the_start() {
    let folder = Folder::with(&[("lib.nom", "atom a")]);
    let mut client = Client::spawn();
    client.initialize(json!({
        "capabilities": {},
        "trace": "compact",
        "clientInfo": { "version": 1 },
        "processId": -1,
        "workspaceFolders": [{ "uri": folder.uri("") }],
    }));
    client.notify("$/setTrace", json!({ "value": "compact" }));
    client.wait_for_symbols(&["a"]);
}

#[test]
fn a_client_that_never_answers_holds_up_nothing() {
    let folder = Folder::with(&[("lib.nom", "atom b")]);
    let mut client = Client::spawn();
    client.answers_requests = false;
    client.initialize(json!({ "capabilities": capabilities::vscode(), "rootUri": folder.uri("") }));
    client.open(URI, "atom a");
    for fuel in 1..200 {
        client.configure(json!({ "fuel": fuel }));
        client.configure(json!(null));
    }
    client.send_body(br#"{"jsonrpc": "2.0", "id": 123456, "result": null}"#);
    client.wait_for_symbols(&["a", "b"]);
    client.shut_down();
}

#[test]
fn positions_past_the_end_mean_the_end() {
    let mut client = serving("atom a\r\natom b");
    client.edit(URI, range((0, 99), (0, 999)), "1");
    client.edit(URI, range((99, 0), (99, 99)), "2");
    assert_eq!(declared(&mut client), ["a1", "b2"]);
    assert_eq!(
        client.ask_at("prepareRename", URI, &position(0, 99)),
        range((0, 5), (0, 7))
    );
    let far = u32::MAX as usize;
    for (method, params) in [position(0, far), position(far, 0), position(far, far)]
        .iter()
        .flat_map(|it| requests::all_at(URI, it))
    {
        client.ask(&method, params);
    }
}

#[test]
fn a_range_that_runs_backwards_or_splits_a_character_does_no_harm() {
    let mut client = serving("atom abc, 𝕒");
    client.edit(URI, range((0, 8), (0, 6)), "");
    client.edit(URI, range((0, 9), (0, 9)), "x");
    assert_eq!(declared(&mut client), ["a", "x𝕒"]);
}

#[test]
fn requests_on_unknown_documents_find_nothing() {
    let folder = Folder::with(&[("notes.txt", "atom a"), ("folder.nom/empty", "")]);
    let mut client = Client::start(&folder, capabilities::pulling());
    for uri in [
        &folder.uri("missing.nom"),
        &folder.uri("notes.txt"),
        &folder.uri("folder.nom"),
        URI,
    ] {
        client.replace(uri, "atom a");
        client.close(uri);
        for (method, params) in [
            requests::all_about(uri),
            requests::all_at(uri, &position(0, 5)),
        ]
        .concat()
        {
            let answer = client.ask(&method, params);
            match method.as_str() {
                "textDocument/diagnostic" => assert_eq!(answer["items"], json!([])),
                "workspace/symbol" => assert_eq!(answer, json!([])),
                "codeLens/resolve" => assert_eq!(answer["command"], Value::Null),
                _ => assert_eq!(answer, Value::Null, "{method}"),
            }
        }
    }
    client.shut_down();
}

#[test]
fn a_refusal_gives_the_reason_and_the_place() {
    let refusal = serving("atom a\natom b")
        .rename(URI, &position(0, 5), "b")
        .unwrap_err();
    assert_eq!(refusal["code"], REQUEST_FAILED);
    let message = refusal["message"].as_str().unwrap();
    assert!(
        message.contains("`b`") && message.ends_with("(main.nom:2:6)"),
        "{message}"
    );
}

#[test]
fn old_diagnostics_never_follow_newer_ones() {
    let mut client = Client::in_folders(&[], capabilities::pushed());
    let text = |version: u64| {
        let work = version % 7 * 3000;
        format!(
            "def count(n: Int): Int = if n == 0 then 0 else count(n - 1)\n\
             eval count({work})\neval v{version}"
        )
    };
    client.open(URI, &text(1));
    for version in 2..=500 {
        client.replace(URI, &text(version));
        if version % 25 == 0 {
            client.wait_for_codes(URI, &["unknown-name"]);
        }
    }
    client.shut_down();
    let mut newest = 0;
    for pushed in client.heard_of("textDocument/publishDiagnostics") {
        let version = pushed["version"].as_u64().unwrap();
        assert!(version >= newest, "{version} came after {newest}");
        assert!(
            strings(&pushed["diagnostics"], "message")[0].contains(&format!("`v{version}`")),
            "{pushed}"
        );
        newest = version;
    }
    assert_eq!(newest, 500);
}

#[test]
fn exit_works_with_the_input_open_and_work_running() {
    spinning(capabilities::pushed()).shut_down();
}

#[test]
fn exit_without_shutdown_fails() {
    let mut never_initialized = Client::spawn();
    never_initialized
        .request("shutdown", Value::Null)
        .unwrap_err();
    for mut client in [serving("atom a"), never_initialized] {
        client.notify("exit", Value::Null);
        assert_eq!(client.wait_for_exit(), 1);
    }
}

#[test]
fn the_end_of_the_input_ends_the_server() {
    for last_words in ["", "Content-Len", "Content-Length: 100\r\n\r\n{"] {
        let mut client = spinning(capabilities::pushed());
        client.send_bytes(last_words.as_bytes());
        client.process.stdin = None;
        assert_eq!(client.wait_for_exit(), 1);
    }
}

#[cfg(unix)]
#[test]
fn the_end_of_the_clients_process_ends_the_server() {
    // Any process will do for the editor.
    let editor = Client::spawn();
    let mut client = Client::spawn();
    client.initialize(json!({ "capabilities": {}, "processId": editor.process.id() }));
    drop(editor);
    assert_eq!(client.wait_for_exit(), 1);
}

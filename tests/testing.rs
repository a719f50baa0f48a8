//! Assertions as tests: `nominal test`, and the same through the server.

use serde_json::{Value, json};

use crate::client::requests::about;
use crate::client::{Client, REQUEST_CANCELLED, capabilities, strings};
use crate::support::{Folder, Ran};

const LEMMAS: &str = r#"data Term = Var(Atom) | App(Term, Term) | Lam(Atom. Term)
def spin(n: Int): Bool = spin(n)
assert sums: 1 + 1 == 2
assert "<&>" == "\"λ"
assert free: forall (t: Term, x: Atom). x # t
assert forall (t: Term) upto 3. t != t => false
assert swaps: forall (t: Term, x: Atom, y: Atom). x # t and y # t => (x <-> y) t == t
assert forall (b: Bool). b or spin(0)
assert missing == 1
"#;

const ENDLESS: &str = "def other = 1\nassert forall (ns: List<Int>). reverse(reverse(ns)) == ns\n";

fn run(folder: &Folder, options: &str) -> Ran {
    let line = format!("test --seconds 0.2 --fuel 100000 {options}");
    folder.run(&Vec::from_iter(line.split_whitespace()))
}

fn objects(output: &str) -> Vec<Value> {
    output
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

#[test]
fn json_has_an_object_for_each_assertion() {
    let ran = run(&Folder::with(&[("lemmas.nom", LEMMAS)]), "--format json");
    let results = objects(&ran.stdout);
    let outline = |it: &Value| json!([it["file"], it["line"], it["name"], it["status"]]);
    assert_eq!(
        Vec::from_iter(results.iter().map(outline)),
        [
            json!(["lemmas.nom", 3, "sums", "passed"]),
            json!(["lemmas.nom", 4, null, "failed"]),
            json!(["lemmas.nom", 5, "free", "failed"]),
            json!(["lemmas.nom", 6, null, "vacuous"]),
            json!(["lemmas.nom", 7, "swaps", "passed"]),
            json!(["lemmas.nom", 8, null, "unknown"]),
            json!(["lemmas.nom", 9, null, "unknown"]),
        ]
    );
    assert_eq!(ran.status, 1);
    assert!(results.iter().all(|it| it["seconds"].is_number()));
    assert_eq!(results[0].get("cases"), None);
    assert_eq!(
        results[2]["counterexample"],
        json!({ "t": "Var(a)", "x": "a" })
    );

    let counts = |it: &Value| json!([it["exhaustive_size"], it["cases"], it["met_premise"]]);
    assert_eq!(counts(&results[3]), json!([3, 8, 0]));
    let [met, cases] = ["met_premise", "cases"].map(|key| results[4][key].as_u64().unwrap());
    assert!(0 < met && met < cases, "{}", results[4]);
}

#[test]
fn people_get_a_line_for_each_and_then_what_went_wrong() {
    let ran = run(&Folder::with(&[("lemmas.nom", LEMMAS)]), "--jobs 1");
    for wanted in [
        "passed  lemmas.nom:3 sums\n",
        "vacuous lemmas.nom:6 forall (t: Term) upto 3. t != t => false (",
        "met the premise, the largest of size",
        "error[counterexample]: this fails for t = Var(a), x = a\n --> lemmas.nom:5:",
        "error[unknown-name]",
        "ran 7 assertions: 2 passed, 2 failed, 1 vacuous, 2 unknown\n",
    ] {
        assert!(ran.stdout.contains(wanted), "{wanted}\n{}", ran.stdout);
    }
    assert_eq!(ran.stderr, "");
}

#[test]
fn junit_keeps_the_text_of_the_user_as_text() {
    let ran = run(&Folder::with(&[("lemmas.nom", LEMMAS)]), "--format junit");
    let report = quick_junit::Report::deserialize_from_str(&ran.stdout).unwrap();
    assert_eq!([report.tests, report.failures, report.errors], [7, 2, 1]);
    assert_eq!(ran.stdout.matches("<skipped").count(), 2);
    assert_eq!(
        report.test_suites[0].test_cases[1].name.as_str(),
        r#""<&>" == "\"λ""#
    );
}

#[test]
fn junit_has_the_errors_of_a_broken_file() {
    let folder = Folder::with(&[("a.nom", "\ndef f = missing"), ("b.nom", "assert 1")]);
    let ran = run(&folder, "--format junit");
    let report = quick_junit::Report::deserialize_from_str(&ran.stdout).unwrap();
    assert_eq!([report.tests, report.errors], [2, 2]);
    let name = &report.test_suites[0].test_cases[0].name;
    assert_eq!(name.as_str(), "unknown-name on line 2");
}

#[test]
fn the_first_cases_are_tried_however_short_the_time() {
    let slow = "def count(n: Int): Int = if n <= 0 then 0 else count(n - 1)
        assert forall (n: Int). count(100000) == 0 and n < 10";
    let folder = Folder::with(&[("slow.nom", slow)]);
    let ran = folder.run(&["test", "--seconds=0.000001", "--jobs=1", "--format=json"]);
    assert_eq!(
        objects(&ran.stdout)[0]["counterexample"],
        json!({"n": "10"})
    );
}

#[test]
fn it_exits_as_check_does() {
    let folder = Folder::with(&[
        ("fine.nom", "assert forall (b: Bool). b or not b"),
        ("vacuous.nom", "assert forall (b: Bool). b != b => b"),
        ("broken.nom", "def f = missing\nassert true"),
        ("none.lam", "\\x. x"),
    ]);
    for (options, status) in [
        ("fine.nom none.lam --deny-warnings", 0),
        ("vacuous.nom", 0),
        ("vacuous.nom --deny-warnings", 1),
        ("broken.nom", 1),
        ("absent.nom", 2),
        ("fine.nom --jobs 0", 2),
    ] {
        assert_eq!(run(&folder, options).status, status, "{options}");
    }
    for seconds in ["0", "-1", "nan", "1e99", "soon"] {
        assert_eq!(
            folder
                .run(&["test", "fine.nom", &format!("--seconds={seconds}")])
                .status,
            2
        );
    }

    // What is no result stays off the standard output.
    let ran = run(&folder, "broken.nom --format json");
    assert_eq!(strings(&json!(objects(&ran.stdout)), "status"), ["passed"]);
    assert!(ran.stderr.contains("unknown-name"));
}

fn run_at(uri: &str, line: u32, seconds: f64) -> Value {
    json!({ "textDocument": { "uri": uri }, "position": { "line": line, "character": 0 }, "seconds": seconds })
}

#[test]
fn the_server_lists_and_runs_assertions_in_closed_files_too() {
    let folder = Folder::with(&[("lemmas.nom", LEMMAS)]);
    let uri = folder.uri("lemmas.nom");
    let mut client = Client::start(&folder, capabilities::vscode());
    let all = client.ask("nominal/assertions", json!({}));
    assert_eq!(
        strings(&all, "title")[..3],
        ["sums", r#""<&>" == "\"λ""#, "free"]
    );
    assert_eq!(client.ask("nominal/assertions", about(&uri)), all);

    let mut status_at =
        |line| client.ask("nominal/runAssertion", run_at(&uri, line, 0.1))["status"].take();
    let statuses = json!([1, 2, 3, 4, 5, 6, 8].map(&mut status_at));
    assert_eq!(
        statuses,
        json!([
            null, "passed", "failed", "failed", "vacuous", "passed", "unknown"
        ])
    );
    assert!(
        client
            .request("nominal/runAssertion", run_at(&uri, 2, -1.0))
            .is_err()
    );
}

/// A client whose one property is being searched from its lens, and the id of that request.
fn searching() -> (Client, String, i64) {
    let folder = Folder::with(&[]);
    let uri = folder.uri("main.nom");
    let mut client = Client::start(&folder, capabilities::pushed());
    client.open(&uri, ENDLESS);
    let mut command = lens(&mut client, &uri);
    assert_eq!(command["title"], "Search further");
    command["arguments"][0]["seconds"] = json!(1e6);

    let id = client.begin("workspace/executeCommand", command);
    client.wait_until("progress", |client| {
        client
            .heard_of("$/progress")
            .any(|it| it["value"]["cancellable"] == true)
    });
    (client, uri, id)
}

fn lens(client: &mut Client, uri: &str) -> Value {
    client.ask_about("codeLens", uri)[0]["command"].take()
}

#[test]
fn a_search_from_the_lens_holds_up_nothing_and_outlasts_an_edit_elsewhere() {
    let (mut client, uri, id) = searching();
    client.replace(&uri, &format!("assert 1 == 2\n{ENDLESS}"));
    client.wait_for_codes(&uri, &["assertion-failed"]);

    let stop = lens(&mut client, &uri);
    assert_eq!(stop["title"], "Stop searching");
    client.ask("workspace/executeCommand", stop);
    assert_eq!(client.reply(id).unwrap()["status"], "passed");
    client.wait_until("the lens", |client| {
        lens(client, &uri)["title"] == "Search further"
    });
}

#[test]
fn a_search_ends_when_it_is_cancelled_or_its_property_changes() {
    let (mut client, _, id) = searching();
    client.notify(
        "window/workDoneProgress/cancel",
        json!({ "token": "nominal/search/1" }),
    );
    assert_eq!(client.reply(id).unwrap()["status"], "passed");

    let (mut client, uri, id) = searching();
    client.cancel(id);
    assert_eq!(client.reply(id).unwrap_err()["code"], REQUEST_CANCELLED);
    client.wait_until("the lens", |client| {
        lens(client, &uri)["title"] == "Search further"
    });

    let (mut client, uri, id) = searching();
    client.replace(&uri, &ENDLESS.replace("== ns", "== ns ++ []"));
    assert_eq!(client.reply(id), Ok(Value::Null));
}

#[test]
fn other_hints_and_diagnostics_do_not_wait_for_a_search() {
    let folder = Folder::with(&[]);
    let [slow, other] = ["slow.nom", "other.nom"].map(|name| folder.uri(name));
    let mut client = Client::start(&folder, capabilities::pushed());
    client.configure(json!({ "fuel": 0 }));
    client.open(&other, "assert 1 == 2");
    client.open(
        &slow,
        "eval 1 + 1\nassert forall (ns: List<Int>) upto 99. ns == ns\nassert 2 == 3",
    );
    client.wait_for_codes(&slow, &["assertion-failed"]);
    client.replace(&other, "assert true");
    client.replace(
        &slow,
        "eval 1 + 2\nassert forall (ns: List<Int>) upto 99. ns == ns",
    );
    client.wait_for_codes(&other, &[]);
    assert_eq!(
        strings(&client.ask_about("inlayHint", &slow), "label"),
        ["⇒ 3", "searching…"]
    );

    client.heard.clear();
    client.replace(&slow, "assert forall (b: Bool). b == b");
    client.wait_to_hear("workspace/inlayHint/refresh");
}

#[test]
fn what_no_case_reaches_fades_if_the_user_wants_that() {
    let folder = Folder::with(&[]);
    let uri = folder.uri("main.nom");
    let mut client = Client::start(&folder, capabilities::pushed());
    client.open(
        &uri,
        "assert forall (n: Int) upto 2. match n { 9 -> n > 0, _ -> n < 9 }",
    );
    client.wait_for_codes(&uri, &[]);
    client.configure(json!({ "fadeUnreached": true }));
    let faded = client.wait_for_codes(&uri, &["unreached"]);
    assert!(faded.to_string().contains(r#""tags":[1]"#), "{faded}");
}

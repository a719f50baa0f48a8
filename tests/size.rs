//! Every command and request on inputs that are deep, long or exponential, and on those past the
//! limits.
//!
//! Nothing is timed here, but quadratic work on most of these would outlast the client's patience.

use std::ops::Range;

use serde_json::{Value, json};

use crate::client::text::{apply, edits_by_uri, position, range, unmark};
use crate::client::{Client, REQUEST_FAILED, capabilities, requests, strings};
use crate::support::Folder;

const PRELUDE: &str = "data Term = Var(Atom) | App(Term, Term) | Lam(Atom. Term)\natom a, b\n";
const DEPTH: usize = 9_000;
const WIDTH: usize = 300_000;
const LENGTH: usize = 50_000;

const HINT: u64 = 4;
/// The marks before this one are on names.
const FIRST_MARK_ON_NO_NAME: usize = 2;
const NEED_A_NAME: [&str; 5] = [
    "textDocument/definition",
    "textDocument/references",
    "textDocument/documentHighlight",
    "textDocument/prepareRename",
    "textDocument/rename",
];

fn is_refused_rename(method: &str, error: &Value) -> bool {
    ["textDocument/prepareRename", "textDocument/rename"].contains(&method)
        && error["code"] == REQUEST_FAILED
}

fn each(numbers: Range<usize>, piece: impl Fn(usize) -> String) -> String {
    numbers.map(piece).collect()
}

/// `marked` is free of errors and evaluates to `value`. Each mark gets every request, and the name
/// at `$0` is renamed.
fn check(name: &str, marked: &str, value: &str) {
    let (text, marks) = unmark(marked);
    let folder = Folder::with(&[(name, &text)]);
    assert_eq!(json!(folder.check(name)), json!([]));
    let ran = folder.run(&["eval", name]);
    assert!(
        ran.status == 0 && ran.stdout.trim_end() == value,
        "{:.300}{:.300}",
        ran.stdout,
        ran.stderr
    );

    let mut client = Client::start(&folder, capabilities::pulling());
    let settings = json!({ "inlayHints": { "sorts": true, "supports": true } });
    client.configure(settings);
    let uri = client.open_file(&folder, name);
    let at_marks = marks
        .values()
        .flat_map(|position| requests::all_at(&uri, position));
    for (method, params) in at_marks.chain(requests::all_about(&uri)) {
        let names_something = marks
            .iter()
            .any(|(&mark, at)| mark < FIRST_MARK_ON_NO_NAME && params["position"] == *at);
        match client.request(&method, params) {
            Ok(answer) if method == "textDocument/hover" => assert!(answer["contents"].is_object()),
            Ok(answer) if method == "textDocument/diagnostic" => {
                assert!(
                    answer["items"]
                        .as_array()
                        .unwrap()
                        .iter()
                        .all(|it| it["severity"] == HINT),
                    "{answer:.300}"
                );
            }
            Ok(answer) if names_something && NEED_A_NAME.contains(&method.as_str()) => {
                assert!(
                    !answer.is_null() && answer != json!([]),
                    "{method} found nothing"
                );
            }
            Ok(_) => {}
            Err(error) => assert!(
                !names_something && is_refused_rename(&method, &error),
                "{method}: {error}"
            ),
        }
    }
    let edits = edits_by_uri(&client.rename(&uri, &marks[&0], "renamed").unwrap());
    client.edit(&uri, range((0, 0), (0, 0)), ")\n");
    assert!(client.pull_codes(&uri).contains(&"syntax".to_owned()));
    #[cfg(target_os = "linux")]
    assert!(peak_mebibytes(&client) < 2048);
    client.shut_down();

    let [line, column] = ["line", "character"].map(|key| marks[&0][key].as_u64().unwrap() + 1);
    assert_eq!(
        folder
            .run(&[
                "rename",
                &format!("{name}:{line}:{column}"),
                "renamed",
                "--write"
            ])
            .status,
        0
    );
    let renamed = std::fs::read_to_string(folder.root.join(name)).unwrap();
    assert!(renamed != text && renamed == apply(&text, &edits[&uri], "utf-16"));
    assert_eq!(folder.run(&["fmt"]).status, 0);
}

#[cfg(target_os = "linux")]
fn peak_mebibytes(client: &Client) -> usize {
    let status = std::fs::read_to_string(format!("/proc/{}/status", client.process.id())).unwrap();
    status
        .split_once("VmHWM:")
        .unwrap()
        .1
        .split_whitespace()
        .next()
        .unwrap()
        .parse::<usize>()
        .unwrap()
        >> 10
}

#[test]
fn deep_constructors() {
    let term = |x: &str| {
        format!(
            "Lam(x. {}Var({x}){}",
            "App(Var(a), ".repeat(DEPTH),
            ")".repeat(DEPTH + 1)
        )
    };
    check(
        "main.nom",
        &format!("{PRELUDE}def t = {}\neval $1t\n", term("$0x")),
        &term("x"),
    );
}

#[test]
fn deep_binders() {
    let binders = each(0..DEPTH, |n| format!("Lam(y{n}. "));
    let term = |x: &str| format!("Lam({x}. {binders}Var(x){}", ")".repeat(DEPTH + 1));
    check(
        "main.nom",
        &format!("{PRELUDE}def t = {}\neval $1t\n", term("$0x")),
        &term("x"),
    );
}

#[test]
fn deep_lambdas() {
    let open = each(0..DEPTH, |n| format!("x (\\y{n}. "));
    let close = ")".repeat(DEPTH);
    check(
        "main.lam",
        &format!("t = \\$1x. {open}$0x{close}\nt (\\f. \\z. z)\n"),
        "\\z. z",
    );
}

#[test]
fn many_arguments() {
    let arguments = " x".repeat(WIDTH - 1);
    check(
        "main.lam",
        &format!("t = \\x. x{arguments} $0x\nt (\\y. y)\n"),
        "\\y. y",
    );
}

#[test]
fn a_long_list() {
    let elements = "b, ".repeat(WIDTH - 1);
    check(
        "main.nom",
        &format!("{PRELUDE}def t = [{elements}$0a]\neval supp(t)\n"),
        "[b, a]",
    );
}

#[test]
fn many_lets() {
    let lets = each(1..LENGTH, |n| {
        format!("  let v{n} = App(v{}, Var(b)) in\n", n - 1)
    });
    let text = format!(
        "{PRELUDE}def t =\n  let v0 = Var(a) in\n{lets}  $0v{}\neval supp(t)\n",
        LENGTH - 1
    );
    check("main.nom", &text, "[a, b]");
}

#[test]
fn many_bindings_of_one_let() {
    let bindings = each(1..LENGTH, |n| format!("    v{n} = \\x. v{} x;\n", n - 1));
    check(
        "main.lam",
        &format!("let v0 = \\x. x;\n{bindings}in $0v{}\n", LENGTH - 1),
        "\\x. x",
    );
}

#[test]
fn a_chain_of_definitions() {
    let chain = each(1..LENGTH, |n| {
        format!("def d{n} = App(d{}, Var(b))\n", n - 1)
    });
    let last = LENGTH - 1;
    let text = format!(
        "{PRELUDE}def d0 = Var(a)\n{chain}eval supp(d{last})\nassert a # Lam($0a. d{last})\n"
    );
    check("main.nom", &text, "[a, b]");
}

#[test]
fn a_chain_of_lambda_definitions() {
    let chain = each(1..LENGTH, |n| format!("d{n} = \\x. d{} x\n", n - 1));
    check(
        "main.lam",
        &format!("d0 = \\x. x\n{chain}$0d{}\n", LENGTH - 1),
        "\\x. x",
    );
}

#[test]
fn a_value_doubled_a_hundred_times() {
    let doubled = |d: &str| {
        let doublings = each(0..100, |n| {
            format!("def {d}{} = App({d}{n}, {d}{n})\n", n + 1)
        });
        format!("def {d}0 = App(Var(a), Lam({d}. Var({d})))\n{doublings}")
    };
    let uses = "assert $1d100 == e100\nassert b # d100\n\
                assert $2(a <-> b) d100 == e100[a $3:= Var(b)]\n\
                assert Lam($0a. d100) == Lam(b. (a <-> b) e100)\neval supp(d100[a := Var(b)])\n";
    check(
        "main.nom",
        &[PRELUDE, &doubled("d"), &doubled("e"), uses].concat(),
        "[b]",
    );
}

#[test]
fn a_lambda_term_doubled_a_hundred_times() {
    let doublings = each(0..100, |n| format!("d{} = \\f. f d{n} d{n}\n", n + 1));
    check(
        "main.lam",
        &format!("d0 = \\x. x\n{doublings}(\\$1x. \\y. y) $0d100\n"),
        "\\y. y",
    );
}

/// The file gets one `limit` error, and the server carries on.
fn check_limit(name: &str, text: &str) {
    let folder = Folder::with(&[(name, text)]);
    assert_eq!(strings(&folder.check(name).into(), "code"), ["limit"]);
    for command in [
        &["eval", name][..],
        &["fmt"],
        &["rename", &format!("{name}:1:1"), "renamed"],
    ] {
        assert_eq!(folder.run(command).status, 1, "{command:?}");
    }
    assert!(std::fs::read_to_string(folder.root.join(name)).unwrap() == text);

    let mut client = Client::start(&folder, capabilities::pulling());
    let uri = client.open_file(&folder, name);
    assert_eq!(client.pull_codes(&uri), ["limit"]);
    for (method, params) in [
        requests::all_about(&uri),
        requests::all_at(&uri, &position(0, 5000)),
    ]
    .concat()
    {
        assert!(
            client
                .request(&method, params)
                .err()
                .is_none_or(|error| is_refused_rename(&method, &error)),
            "{method}"
        );
    }
    client.replace(&uri, ")");
    assert_eq!(client.pull_codes(&uri), ["syntax"]);
    client.shut_down();
}

#[test]
fn a_million_open_brackets() {
    check_limit("main.nom", &format!("eval {}", "([".repeat(500_000)));
    check_limit("main.lam", &"(".repeat(1_000_000));
}

#[test]
fn binders_past_the_limit() {
    check_limit("main.nom", &format!("eval {}1", "x. ".repeat(10_001)));
    check_limit("main.lam", &format!("{}x", "\\x. ".repeat(10_001)));
}

#[test]
fn a_file_past_the_limit() {
    check_limit(
        "main.nom",
        &format!("-- {}\n", "x".repeat(1020)).repeat((64 << 10) + 1),
    );
}

#[test]
fn long_quotations() {
    let notations = "notation App(M, N) = `M → N` right 5\nnotation Lam(x. M) = `λx. M`\n";
    let binders = each(1..DEPTH / 2, |n| format!("λx{n}. "));
    let arrows = each(1..DEPTH, |_| "a → ".to_owned());
    for term in [
        format!("`λ$0x. {binders}$1x`"),
        format!("`λ$0x. {arrows}$1x`"),
    ] {
        let value = term.replace("$0", "").replace("$1", "");
        check(
            "long.nom",
            &format!("{PRELUDE}{notations}eval {term}"),
            &value,
        );
    }
}

use expect_test::expect;
use serde_json::{Value, json};

use crate::Analyser;

fn analysing(text: &str) -> Analyser {
    let mut analyser = Analyser::new("playground:main.nom", false).unwrap();
    analyser.set_text(text);
    analyser
}

fn ask(analyser: &mut Analyser, kind: &str) -> Value {
    let answer = analyser.ask(&json!({ "kind": kind }).to_string()).unwrap();
    serde_json::from_str(&answer).unwrap()
}

fn strings(list: &Value, key: &str) -> Vec<String> {
    let text = |it: &Value| it[key].as_str().unwrap().to_owned();
    list.as_array().unwrap().iter().map(text).collect()
}

#[test]
fn each_diagnostic_is_in_one_answer() {
    let mut analyser = analysing("assert 1 == 2 eval nothing assert false eval 1 + true");
    let checked = ask(&mut analyser, "check");
    assert_eq!(strings(&checked, "code"), ["unknown-name", "sort-mismatch"]);
    let run = ask(&mut analyser, "run");
    assert_eq!(
        strings(&run["diagnostics"], "code"),
        ["assertion-failed"; 2]
    );
}

#[test]
fn properties_are_searched_one_at_a_time() {
    let mut analyser =
        analysing("assert forall (p: Bool). p\nassert forall (q: Bool). not q\neval 1");
    let mut steps = Vec::new();
    for kind in ["run", "search", "search"] {
        let progress = ask(&mut analyser, kind);
        let found = strings(&progress["diagnostics"], "code").len();
        steps.push((found, progress["isSearching"] == true));
    }
    assert_eq!(steps, [(0, true), (1, true), (2, false)]);

    analyser.set_text("assert true\nassert true\neval 1");
    assert_eq!(ask(&mut analyser, "run")["diagnostics"], json!([]));
}

#[test]
fn an_import_is_an_error_that_says_why() {
    let checked = ask(&mut analysing("import \"other.nom\""), "check");
    expect!["cannot import `other.nom`: the playground has only this one file"]
        .assert_eq(&strings(&checked, "message").join("\n"));
}

/// The type of each token.
fn colours(text: &str) -> String {
    let colours = ask(&mut analysing(text), "colours");
    let data: Vec<usize> = serde_json::from_value(colours["data"].clone()).unwrap();
    let name = |token: &[usize]| colours["legend"]["tokenTypes"][token[3]].as_str().unwrap();
    data.chunks(5).map(name).collect::<Vec<_>>().join(" ")
}

#[test]
fn keywords_and_comments_have_colours_too() {
    expect!["keyword function type keyword function keyword function comment"]
        .assert_eq(&colours("rel r(Int) rule R --- r(0) -- so"));
    expect!["keyword keyword variable type variable"]
        .assert_eq(&colours("eval exists (p: Bool). p"));
    expect!["comment"].assert_eq(&colours("-- alone"));
}

//! `nominal doc`, `nominal graph` and the requests of the live view. What they draw is tested in
//! `ide`.

use serde_json::json;

use crate::client::text::position;
use crate::client::{Client, capabilities};
use crate::support::Folder;

const COUNTING: &str = "\
data Nat = Zero | Succ(Nat)
notation Zero = `0`
notation Succ(n) = `n⁺` left 9
rel step(Nat, Nat)
rule down --- step(`n⁺`, n)
def two = `0⁺⁺`
query step(two, ?N)
";

fn sample() -> Folder {
    Folder::with(&[
        ("count.nom", COUNTING),
        ("wrong.nom", "eval 1 +\n"),
        ("id.lam", "id = \\x. x\n"),
    ])
}

#[test]
fn a_document_goes_to_standard_output_or_to_a_file() {
    let folder = sample();
    assert!(
        folder
            .run(&["doc", "count.nom"])
            .stdout
            .starts_with("<!DOCTYPE html>")
    );
    let whole = folder.run(&["doc", "count.nom", "--format", "latex", "--standalone"]);
    assert!(whole.stdout.starts_with(r"\documentclass"));

    let ran = folder.run(&["doc", "count.nom", "--output", "count.tex"]);
    assert_eq!((ran.status, ran.stdout.as_str()), (0, ""));
    let written = std::fs::read_to_string(folder.root.join("count.tex")).unwrap();
    assert!(written.contains("{rule}{step/down}"));
}

#[test]
fn a_file_with_an_error_is_still_set_and_no_source_is_overwritten() {
    let folder = sample();
    let ran = folder.run(&["doc", "wrong.nom"]);
    assert!(ran.status == 1 && ran.stdout.contains("eval 1 +") && ran.stderr.contains("syntax"));

    assert_eq!(
        folder
            .run(&["doc", "count.nom", "--output", "count.nom"])
            .status,
        2
    );
    assert_eq!(
        std::fs::read_to_string(folder.root.join("count.nom")).unwrap(),
        COUNTING
    );
}

#[test]
fn the_term_of_a_graph_is_an_expression_or_is_in_notation() {
    let folder = sample();
    let by_name = folder.run(&["graph", "count.nom", "two"]);
    assert_eq!(by_name.stdout.matches("[label=\"down\"]").count(), 2);
    for term in ["Succ(Succ(Zero))", "`0⁺⁺`", "0⁺⁺"] {
        assert_eq!(
            folder.run(&["graph", "count.nom", term]).stdout,
            by_name.stdout
        );
    }
    assert!(
        folder
            .run(&["graph", "id.lam", "id y", "--format", "svg"])
            .stdout
            .starts_with("<svg")
    );

    let cut = folder.run(&["graph", "count.nom", "two", "--max", "2"]);
    assert!(cut.status == 0 && cut.stderr.contains("stopped at 2 terms"));
    assert_eq!(folder.run(&["graph", "count.nom", "three"]).status, 1);
    assert_eq!(
        folder
            .run(&["graph", "count.nom", "two", "--relation", "none"])
            .status,
        2
    );
}

#[test]
fn eval_prints_constructors_on_request() {
    let folder = sample();
    assert_eq!(folder.run(&["eval", "count.nom"]).stdout, "?N := `0⁺`\n");
    assert_eq!(
        folder.run(&["eval", "--plain", "count.nom"]).stdout,
        "?N := Succ(Zero)\n"
    );
}

#[test]
fn the_server_draws_for_any_editor() {
    let folder = sample();
    let mut client = Client::start(&folder, capabilities::pulling());
    let uri = client.open_file(&folder, "count.nom");
    let at = |line| json!({ "textDocument": { "uri": uri }, "position": position(line, 5) });

    let view = client.ask("nominal/view", at(4));
    assert_eq!(view["current"], "rule-step-down");
    assert_eq!(
        view["places"]["rule-step-down"]["range"]["start"],
        position(4, 5)
    );
    assert!(view["focus"].is_null());

    let graph = client.ask("nominal/page", at(5));
    assert!(graph["html"].as_str().unwrap().contains("<svg"));
    let derivations = client.ask("nominal/derivations", at(6));
    assert!(
        derivations["text"]
            .as_str()
            .unwrap()
            .contains("[down] step(`0⁺⁺`, `0⁺`)")
    );
    assert!(client.ask("nominal/derivations", at(0)).is_null());
    client.shut_down();
}

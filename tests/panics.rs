//! A panic in one item is the error `internal`. A debug build panics in the query that the
//! environment names.

use std::process::Command;

use serde_json::json;

use crate::client::{Client, capabilities};
use crate::support::{BINARY, Folder};

const PLANTED: [(&str, &str); 2] = [("NOMINAL_PANIC_IN", "search"), ("RUST_BACKTRACE", "0")];
const TEXT: &str = "assert forall (b: Bool). b or not b\nassert 1 == 2\neval 3\n";

#[test]
fn a_command_reports_it_with_the_rest() {
    let folder = Folder::with(&[("main.nom", TEXT)]);
    for command in ["check", "eval"] {
        let output = Command::new(BINARY)
            .args([command, "main.nom"])
            .envs(PLANTED)
            .current_dir(&folder.root)
            .output()
            .unwrap();
        let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert_eq!(output.status.code(), Some(1), "{printed}");
        assert!(
            printed.contains("error[internal]") && printed.contains("error[assertion-failed]"),
            "{printed}"
        );
    }
}

#[test]
fn the_server_reports_it_with_the_rest() {
    let uri = "untitled:main.nom";
    let mut client = Client::spawn_with(&PLANTED);
    client.initialize(json!({ "capabilities": capabilities::pushed() }));
    client.open(uri, TEXT);
    client.wait_for_codes(uri, &["internal", "assertion-failed"]);
    assert_eq!(client.ask_about("inlayHint", uri)[0]["label"], "⇒ 3");
    client.replace(uri, "eval 3");
    client.wait_for_codes(uri, &[]);
}

//! What the editor shows of the files that an edit is not in.

use serde_json::{Value, json};

use crate::client::text::range;
use crate::client::{Client, capabilities, requests, strings};
use crate::support::Folder;

const PUBLISH: &str = "textDocument/publishDiagnostics";
const REFRESHES: [&str; 3] = [
    "workspace/inlayHint/refresh",
    "workspace/semanticTokens/refresh",
    "workspace/codeLens/refresh",
];

fn chain() -> Folder {
    Folder::with(&[
        ("base.nom", "def n = 1"),
        ("middle.nom", "import \"base.nom\"\ndef m = n"),
        ("far/end.nom", "import \"../middle.nom\"\neval m + 1"),
    ])
}

#[test]
fn breaking_a_definition_shows_in_closed_files_until_it_is_mended() {
    for capabilities in [
        capabilities::pushed(),
        capabilities::vscode(),
        capabilities::pulling(),
    ] {
        let folder = chain();
        let mut client = Client::start(&folder, capabilities);
        let base = client.open_file(&folder, "base.nom");
        let end = folder.uri("far/end.nom");
        client.replace(&base, "def n = true");
        client.wait_for_codes(&end, &["sort-mismatch"]);
        client.replace(&base, "def n = 2");
        client.wait_for_codes(&end, &[]);
        client.replace(&base, "");
        client.wait_for_codes(&folder.uri("middle.nom"), &["unknown-name"]);
        client.close(&base);
        client.wait_for_codes(&folder.uri("middle.nom"), &[]);
    }
}

#[test]
fn a_closed_file_gets_the_checks_that_run_nothing_for_as_long_as_it_belongs() {
    let text = "def spin(n: Int, unused: Int): Int = spin(n, 0)\nassert 1 == 2\neval oops";
    let folder = Folder::with(&[("main.nom", text), ("term.lam", "free")]);
    let mut client = Client::start(&folder, capabilities::pushed());
    let uri = folder.uri("main.nom");
    client.wait_for_codes(&uri, &["unknown-name"]);
    client.wait_for_codes(&folder.uri("term.lam"), &["free-atom"]);
    client.open_file(&folder, "main.nom");
    client.wait_for_codes(&uri, &["unused", "assertion-failed", "unknown-name"]);
    client.close(&uri);
    client.wait_for_codes(&uri, &["unknown-name"]);

    folder.write(".gitignore", "main.nom");
    client.wait_for_codes(&uri, &[]);
    std::fs::remove_file(folder.root.join("term.lam")).unwrap();
    client.wait_for_codes(&folder.uri("term.lam"), &[]);
}

#[test]
fn a_client_that_pulls_is_pushed_a_files_diagnostics_only_while_it_does_not_ask() {
    let folder = Folder::with(&[("main.nom", "eval oops")]);
    let mut client = Client::start(&folder, capabilities::vscode());
    let uri = folder.uri("main.nom");
    client.wait_for_codes(&uri, &["unknown-name"]);
    client.open_file(&folder, "main.nom");
    assert_eq!(client.pull_codes(&uri), ["unknown-name"]);
    client.wait_for_codes(&uri, &[]);
    client.close(&uri);
    client.wait_for_codes(&uri, &["unknown-name"]);
}

#[test]
fn a_file_that_is_open_but_never_pulled_counts_as_closed() {
    let folder = chain();
    let mut client = Client::start(&folder, capabilities::vscode());
    let base = client.open_file(&folder, "base.nom");
    let end = client.open_file(&folder, "far/end.nom");
    client.replace(&base, "def n = true");
    client.wait_for_codes(&end, &["sort-mismatch"]);
    client.replace(&base, "def n = 2");
    client.wait_for_codes(&end, &[]);
}

#[test]
fn closed_files_do_not_wait_for_a_run_that_never_ends() {
    let folder = Folder::with(&[("main.nom", "def spin(n: Int): Int = spin(n)\neval spin(0)")]);
    let mut client = Client::start(&folder, capabilities::pushed());
    client.settings = json!({ "fuel": 0 });
    client.configure(json!(client.settings));
    client.open_file(&folder, "main.nom");
    folder.write("new.nom", "eval oops");
    client.wait_for_codes(&folder.uri("new.nom"), &["unknown-name"]);
}

#[test]
fn a_file_is_never_blamed_for_imports_that_are_yet_to_be_followed() {
    let folder = Folder::with(&[("lib.nom", "atom a"), ("zz.nom", "eval oops")]);
    for number in 0..300 {
        folder.write(
            &format!("user{number}.nom"),
            format!("import \"lib.nom\"\n{}", "eval a\n".repeat(100)),
        );
    }
    let mut client = Client::start(&folder, capabilities::pushed());
    client.wait_for_codes(&folder.uri("zz.nom"), &["unknown-name"]);
    assert_eq!(client.heard_of(PUBLISH).count(), 1);
}

#[test]
fn a_pull_during_typing_gets_a_report() {
    for capabilities in [capabilities::vscode(), capabilities::pulling()] {
        let mut client = Client::in_folders(&[], capabilities);
        let uri = "untitled:main.nom";
        let count = "def count(n: Int): Int = if n == 0 then 0 else count(n - 1)";
        client.open(uri, &format!("eval oops\n{count}\neval count(200000)"));
        let mut pulls = Vec::new();
        for digit in (1..=9).cycle().take(100) {
            pulls.push(client.begin("textDocument/diagnostic", requests::about(uri)));
            client.edit(uri, range((2, 16), (2, 17)), &digit.to_string());
        }
        for id in pulls {
            assert_eq!(
                strings(&client.reply(id).unwrap()["items"], "code"),
                ["unknown-name"]
            );
        }
    }
}

fn refresh_counts(client: &Client) -> [usize; 3] {
    REFRESHES.map(|method| client.heard_of(method).count())
}

fn wait_for_refresh_after(client: &mut Client, action: impl FnOnce(&mut Client)) {
    // Whatever is on its way from before comes ahead of this answer.
    client.ask("workspace/symbol", json!({ "query": "" }));
    let before = refresh_counts(client);
    action(client);
    client.wait_until("a refresh of each kind", |client| {
        refresh_counts(client)
            .iter()
            .zip(before)
            .all(|(&now, before)| now > before)
    });
}

#[test]
fn editing_an_import_or_closing_it_unsaved_refreshes_its_importers() {
    let folder = chain();
    // With no folder there is no index, whose end would bring a refresh of its own.
    let mut client = Client::in_folders(&[], capabilities::vscode());
    let end = client.open_file(&folder, "far/end.nom");
    let base = client.open_file(&folder, "base.nom");
    let hints =
        |client: &mut Client| Value::from(strings(&client.ask_about("inlayHint", &end), "label"));
    assert_eq!(
        (hints(&mut client), refresh_counts(&client)),
        (json!(["⇒ 2"]), [0; 3])
    );

    wait_for_refresh_after(&mut client, |client| client.replace(&base, "def n = 41"));
    assert_eq!(hints(&mut client), json!(["⇒ 42"]));
    wait_for_refresh_after(&mut client, |client| client.close(&base));
    assert_eq!(hints(&mut client), json!(["⇒ 2"]));
    wait_for_refresh_after(&mut client, |client| client.open(&base, "def n = 6"));
    assert_eq!(hints(&mut client), json!(["⇒ 7"]));
}

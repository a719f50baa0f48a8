//! Files that change on the disk while the server runs. The client here never reports a change
//! unless a test does.

use std::fs;

use serde_json::json;

use crate::client::text::{apply, edits_by_uri, position};
use crate::client::{Client, REQUEST_FAILED, capabilities};
use crate::support::Folder;

/// A server that has indexed `folder`, which declares `names`, and has its `main.nom` open.
fn watching(folder: &Folder, names: &[&str]) -> (Client, String) {
    let mut client = Client::start(
        folder,
        capabilities::without(capabilities::pushed(), "workspace", "didChangeWatchedFiles"),
    );
    client.wait_for_symbols(names);
    let uri = client.open_file(folder, "main.nom");
    (client, uri)
}

fn relocate(folder: &Folder, from: &str, to: &str) {
    fs::rename(folder.root.join(from), folder.root.join(to)).unwrap();
}

#[test]
fn an_import_is_created_changed_moved_and_deleted() {
    let folder = Folder::with(&[("main.nom", "import \"lib.nom\"\nassert n == 1")]);
    let (mut client, main) = watching(&folder, &[]);
    client.wait_for_codes(&main, &["import"]);
    folder.write("lib.nom", "def n = 2");
    client.wait_for_codes(&main, &["assertion-failed"]);
    folder.write("lib.nom", "def n = 1");
    client.wait_for_codes(&main, &[]);
    relocate(&folder, "lib.nom", "moved.nom");
    client.wait_for_codes(&main, &["import"]);
    client.wait_for_symbols(&["n"]);
    relocate(&folder, "moved.nom", "lib.nom");
    client.wait_for_codes(&main, &[]);
    fs::remove_file(folder.root.join("lib.nom")).unwrap();
    client.wait_for_codes(&main, &["import"]);
    client.wait_for_symbols(&[]);
}

#[test]
fn a_folder_is_created_moved_replaced_and_deleted() {
    let folder = Folder::with(&[("main.nom", "import \"a/b/lib.nom\"\nassert n == 1")]);
    let (mut client, main) = watching(&folder, &[]);
    client.wait_for_codes(&main, &["import"]);
    folder.write("a/b/lib.nom", "def n = 2");
    client.wait_for_codes(&main, &["assertion-failed"]);
    relocate(&folder, "a", "moved");
    client.wait_for_codes(&main, &["import"]);
    folder.write("moved/b/lib.nom", "atom moved");
    client.wait_for_symbols(&["moved"]);
    for _ in 0..5 {
        folder.write("a/b/lib.nom", "def n = 2");
        client.wait_for_codes(&main, &["assertion-failed"]);
        folder.write("a/b/lib.nom", "def n = 1");
        client.wait_for_codes(&main, &[]);
        fs::remove_dir_all(folder.root.join("a")).unwrap();
    }
    client.wait_for_codes(&main, &["import"]);
}

#[test]
fn an_import_outside_the_workspace_is_watched() {
    let folder = Folder::with(&[("in/main.nom", "import \"../out/lib.nom\"\nassert n == 1")]);
    let mut client = Client::in_folders(&[&folder.uri("in")], capabilities::pushed());
    let main = client.open_file(&folder, "in/main.nom");
    client.wait_for_codes(&main, &["import"]);
    for _ in 0..5 {
        folder.write("out/lib.nom", "def n = 2");
        client.wait_for_codes(&main, &["assertion-failed"]);
        // As an editor saves.
        folder.write("out/draft", "def n = 1");
        relocate(&folder, "out/draft", "out/lib.nom");
        client.wait_for_codes(&main, &[]);
        fs::remove_dir_all(folder.root.join("out")).unwrap();
        client.wait_for_codes(&main, &["import"]);
    }
}

#[test]
fn the_watch_outlives_the_root_and_the_folders_above_it() {
    for replaced in ["top/in", "top"] {
        let folder = Folder::with(&[("top/in/lib.nom", "atom first")]);
        let mut client = Client::in_folders(&[&folder.uri("top/in")], capabilities::pushed());
        client.wait_for_symbols(&["first"]);
        relocate(&folder, replaced, "old");
        folder.write("top/in/lib.nom", "atom second");
        client.wait_for_symbols(&["second"]);
        folder.write("top/in/lib.nom", "atom third");
        client.wait_for_symbols(&["third"]);

        fs::remove_dir_all(folder.root.join(replaced)).unwrap();
        client.wait_for_symbols(&[]);
        folder.write("top/in/lib.nom", "atom fourth");
        client.wait_for_symbols(&["fourth"]);
    }
}

#[test]
fn an_outside_import_is_followed_after_a_folder_above_it_is_replaced() {
    let folder = Folder::with(&[
        ("in/main.nom", "import \"../a/b/c/lib.nom\""),
        ("a/b/c/lib.nom", "atom first"),
    ]);
    let mut client = Client::in_folders(&[&folder.uri("in")], capabilities::pushed());
    client.wait_for_symbols(&["first"]);
    relocate(&folder, "a", "old");
    for name in ["second", "latest"] {
        folder.write("a/b/c/lib.nom", format!("atom {name}"));
        client.wait_for_symbols(&[name]);
    }
}

#[test]
fn folders_that_come_as_fast_as_in_a_checkout_are_all_watched() {
    let folder = Folder::with(&[("main.nom", "")]);
    let (mut client, _) = watching(&folder, &[]);
    let path = |number: usize| format!("{}/{number}/deep/er/lib.nom", number % 7);
    for prefix in ["a", "b"] {
        let names: Vec<String> = (100..250)
            .map(|number| format!("{prefix}{number}"))
            .collect();
        for (number, name) in names.iter().enumerate() {
            folder.write(&path(number), format!("atom {name}"));
        }
        client.wait_for_symbols(&Vec::from_iter(names.iter().map(String::as_str)));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn no_change_is_lost_when_the_queue_of_events_overflows() {
    let folder = Folder::with(&[("main.nom", ""), ("sub/lib.nom", "atom old")]);
    let (mut client, _) = watching(&folder, &["old"]);
    let signal = |name: &str| {
        std::process::Command::new("kill")
            .args([name, &client.process.id().to_string()])
            .status()
    };
    let room = fs::read_to_string("/proc/sys/fs/inotify/max_queued_events").unwrap();
    assert!(signal("-STOP").unwrap().success());
    for number in 0..room.trim().parse::<usize>().unwrap().min(100_000) {
        folder.write(["one.txt", "two.txt"][number % 2], "");
    }
    relocate(&folder, "sub", "moved");
    folder.write("sub/lib.nom", "atom next");
    assert!(signal("-CONT").unwrap().success());

    client.wait_for_symbols(&["next", "old"]);
    folder.write("sub/lib.nom", "atom newer");
    folder.write("moved/lib.nom", "atom older");
    client.wait_for_symbols(&["newer", "older"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_folder_that_leaves_is_no_longer_watched() {
    let folder = Folder::with(&[("main.nom", ""), ("a/b/lib.nom", "atom a")]);
    let (mut client, _) = watching(&folder, &["a"]);
    let wait_for_watches = |client: &mut Client, count: usize| {
        client.wait_until(&format!("{count} watches"), |client| {
            let descriptors = fs::read_dir(format!("/proc/{}/fdinfo", client.process.id()))
                .unwrap()
                .flatten();
            let facts: String = descriptors
                .flat_map(|entry| fs::read_to_string(entry.path()))
                .collect();
            facts.matches("inotify wd:").count() == count
        });
    };
    wait_for_watches(&mut client, 3);
    folder.write(".gitignore", "a/");
    wait_for_watches(&mut client, 1);
}

#[test]
fn the_diagnostics_of_a_deleted_file_go_when_its_buffer_does() {
    let folder = Folder::with(&[("main.nom", "atom a\nassert a # a")]);
    let (mut client, main) = watching(&folder, &["a"]);
    client.wait_for_codes(&main, &["not-fresh"]);
    fs::remove_file(folder.root.join("main.nom")).unwrap();
    client.close(&main);
    client.wait_for_codes(&main, &[]);
    client.wait_for_symbols(&[]);
}

#[test]
fn a_report_from_the_client_takes_effect_before_the_next_request() {
    let folder = Folder::with(&[
        ("main.nom", "import \"lib.nom\"\nassert n == 1"),
        ("lib.nom", "def n = 1"),
    ]);
    let mut client = Client::start(&folder, capabilities::pulling());
    let registration = client.wait_to_hear("client/registerCapability");
    assert_eq!(
        registration["registrations"][0]["method"],
        "workspace/didChangeWatchedFiles"
    );
    let main = client.open_file(&folder, "main.nom");
    for number in 0..20 {
        // Emptying the file first would let the server's own watch see it half written.
        folder.write("draft", format!("def n = {}", number % 2));
        relocate(&folder, "draft", "lib.nom");
        let changes = json!([{ "uri": folder.uri("lib.nom"), "type": 2 }]);
        client.notify(
            "workspace/didChangeWatchedFiles",
            json!({ "changes": changes }),
        );
        assert_eq!(client.pull_codes(&main).is_empty(), number % 2 == 1);
    }
}

#[test]
fn a_rename_never_uses_stale_text() {
    let folder = Folder::with(&[
        ("main.nom", "import \"lib.nom\"\neval a"),
        ("lib.nom", "atom a"),
    ]);
    let (mut client, main) = watching(&folder, &["a"]);
    for round in 0..30 {
        let before = " ".repeat(round);
        let after = " ".repeat(30 - round);
        let user = format!("import \"../lib.nom\" eval {before}@{after}");
        let files = [
            ("lib.nom".to_owned(), format!("atom {before}@{after}")),
            (format!("{round}/user.nom"), user),
        ];
        for (name, text) in &files {
            folder.write(name, text.replace('@', "a"));
        }
        let edits = edits_by_uri(&client.rename(&main, &position(1, 5), "c").unwrap());
        assert_eq!(edits.len(), 3, "round {round}");
        for (name, text) in files {
            assert_eq!(
                apply(
                    &text.replace('@', "a"),
                    &edits[&folder.uri(&name)],
                    "utf-16"
                ),
                text.replace('@', "c")
            );
        }
        fs::remove_dir_all(folder.root.join(round.to_string())).unwrap();
    }
}

#[test]
fn a_rename_is_refused_while_a_file_that_may_use_the_name_cannot_be_read() {
    let folder = Folder::with(&[("main.nom", "atom a\neval x. x")]);
    fs::File::create(folder.root.join("huge.nom"))
        .unwrap()
        .set_len(65 << 20)
        .unwrap();
    let (mut client, main) = watching(&folder, &["a"]);
    let refusal = client.rename(&main, &position(0, 5), "c").unwrap_err();
    assert!(
        refusal["code"] == REQUEST_FAILED
            && refusal["message"].as_str().unwrap().contains("huge.nom"),
        "{refusal}"
    );
    client.rename(&main, &position(1, 5), "y").unwrap();
    assert_eq!(folder.run(&["rename", "main.nom:1:6", "c"]).status, 1);

    // A `.lam` file imports nothing.
    relocate(&folder, "huge.nom", "huge.lam");
    client.rename(&main, &position(0, 5), "c").unwrap();
    assert_eq!(folder.run(&["rename", "main.nom:1:6", "c"]).status, 0);
}

//! Folders, URIs and buffers.

use serde_json::{Value, json};

use crate::client::text::{apply, edits_by_uri, position};
use crate::client::{Client, capabilities, strings};
use crate::support::Folder;

const USER: &str = "import \"lib.nom\"\neval a\n";

fn renamed_files(client: &mut Client, uri: &str, position: &Value) -> Vec<String> {
    edits_by_uri(&client.rename(uri, position, "c").unwrap())
        .into_keys()
        .collect()
}

fn change_folders(client: &mut Client, added: &[&Folder], removed: &[&Folder]) {
    let list = |folders: &[&Folder]| {
        folders
            .iter()
            .map(|it| json!({ "uri": it.uri(""), "name": "" }))
            .collect::<Value>()
    };
    let event = json!({ "added": list(added), "removed": list(removed) });
    client.notify(
        "workspace/didChangeWorkspaceFolders",
        json!({ "event": event }),
    );
}

#[test]
fn an_untitled_buffer_has_the_language_that_the_client_gives_it() {
    let mut client = Client::in_folders(&[], capabilities::pushed());
    let uri = "untitled:Untitled-1";
    client.open_as("lambda", uri, "\\x. x y");
    client.wait_for_codes(uri, &["free-atom"]);
    assert_eq!(renamed_files(&mut client, uri, &position(0, 1)), [uri]);
    client.close(uri);
    client.wait_for_codes(uri, &[]);
    client.open_as("nominal", uri, "atom a\nassert a # a");
    client.wait_for_codes(uri, &["not-fresh"]);
    client.close(uri);
    client.wait_for_symbols(&[]);
}

#[test]
fn an_untitled_buffer_imports_only_by_absolute_paths() {
    let folder = Folder::with(&[("lib.nom", "atom a")]);
    let mut client = Client::start(&folder, capabilities::pulling());
    let uri = "untitled:Untitled-1";
    client.open(uri, "import \"lib.nom\"");
    assert_eq!(client.pull_codes(uri), ["import"]);
    client.replace(
        uri,
        &format!(
            "import {}\nassert a # a",
            json!(folder.root.join("lib.nom"))
        ),
    );
    assert_eq!(client.pull_codes(uri), ["not-fresh"]);
}

#[test]
fn a_buffer_of_another_scheme_is_not_the_file_at_its_path() {
    let folder = Folder::with(&[("lib.nom", "atom a"), ("main.nom", USER)]);
    let mut client = Client::start(&folder, capabilities::pulling());
    client.open(
        &folder.uri("lib.nom").replacen("file:", "git:", 1),
        "atom old",
    );
    assert!(client.pull_codes(&folder.uri("main.nom")).is_empty());
}

#[test]
fn a_file_needs_no_folder_around_it() {
    let folder = Folder::with(&[("lib.nom", "atom a"), ("main.nom", USER)]);
    let elsewhere = Folder::with(&[]);
    for folders in [
        &[elsewhere.uri("").as_str()][..],
        &[],
        &[elsewhere.uri("missing").as_str()],
    ] {
        let mut client = Client::in_folders(folders, capabilities::pulling());
        let uri = client.open_file(&folder, "main.nom");
        assert!(client.pull_codes(&uri).is_empty());
        assert_eq!(
            renamed_files(&mut client, &uri, &position(1, 5)),
            [folder.uri("lib.nom"), uri]
        );
    }
}

#[test]
fn a_rename_reaches_into_every_folder() {
    let folder = Folder::with(&[
        ("one/lib.nom", "atom a"),
        ("two/user.nom", "import \"../one/lib.nom\" eval a"),
    ]);
    // A folder inside another adds no second copy of its files.
    let uris = ["one", "two", "two"].map(|name| folder.uri(name));
    let mut client =
        Client::in_folders(&uris.each_ref().map(String::as_str), capabilities::vscode());
    let uri = client.open_file(&folder, "one/lib.nom");
    assert_eq!(
        client
            .ask_at("references", &uri, &position(0, 5))
            .as_array()
            .unwrap()
            .len(),
        2
    );
    assert_eq!(
        renamed_files(&mut client, &uri, &position(0, 5)),
        [uri, folder.uri("two/user.nom")]
    );
}

#[test]
fn folders_come_and_go() {
    let first = Folder::with(&[("one.nom", "atom a")]);
    let second = Folder::with(&[("two.nom", "atom b")]);
    let mut client = Client::start(&first, capabilities::vscode());
    client.wait_for_symbols(&["a"]);
    change_folders(&mut client, &[&second], &[]);
    assert_eq!(
        strings(
            &client.ask("workspace/symbol", json!({ "query": "b" })),
            "name"
        ),
        ["b"]
    );
    second.write("three.nom", "atom c");
    client.wait_for_symbols(&["a", "b", "c"]);

    change_folders(&mut client, &[], &[&second]);
    client.wait_for_symbols(&["a"]);
    second.write("two.nom", "atom changed");
    first.write("one.nom", "atom later");
    client.wait_for_symbols(&["later"]);
    change_folders(&mut client, &[&second], &[&first]);
    client.wait_for_symbols(&["c", "changed"]);
}

#[test]
fn ignored_and_hidden_files_are_indexed_only_when_imported() {
    let folder = Folder::with(&[
        (".gitignore", "build/\n"),
        ("build/ignored.nom", "atom ignored"),
        ("build/lib.nom", "atom imported"),
        (".cache/hidden.nom", "atom hidden"),
        ("main.nom", "import \"build/lib.nom\""),
    ]);
    Client::start(&folder, capabilities::vscode()).wait_for_symbols(&["imported"]);
}

#[cfg(unix)]
#[test]
fn answers_spell_uris_as_the_client_does() {
    let folder = Folder::with(&[("c: é/a b.nom", USER), ("c: é/lib.nom", "atom a")]);
    for (scheme, folder_name, file_name) in [
        ("file://", "c%3A%20%C3%A9", "a%20b.nom"),
        ("file://", "c:%20%c3%a9", "%61%20b.nom"),
        ("file://", "c: é", "a b.nom"),
        ("file:", "c:%20é", "a%20b.nom"),
        ("file://localhost", "c:%20%C3%A9", "a%20b.nom"),
    ] {
        let root = format!(
            "{}/{folder_name}",
            crate::client::uri_of(&folder.root).replacen("file://", scheme, 1)
        );
        let uri = format!("{root}/{file_name}");
        let closed = format!("{root}/lib.nom");
        let mut client = Client::in_folders(&[&root], capabilities::pushed());
        client.open(&uri, &format!("{USER}assert a # a"));
        client.wait_for_codes(&uri, &["not-fresh"]);
        assert_eq!(
            client.ask_at("definition", &uri, &position(1, 5))[0]["uri"],
            closed
        );
        assert_eq!(
            renamed_files(&mut client, &uri, &position(1, 5)),
            [uri.as_str(), &closed]
        );
        client.close(&uri);
        client.wait_for_codes(&uri, &[]);
    }
}

#[test]
fn drive_letters_and_hosts_keep_their_spelling() {
    let mut client = Client::in_folders(&[], capabilities::pushed());
    for uri in [
        "file:///c%3A/absent/one.nom",
        "file:///C:/absent/two.nom",
        "vscode-vfs://Host/é/three.nom",
    ] {
        client.open(uri, "atom a\nassert a # a");
        client.wait_for_codes(uri, &["not-fresh"]);
        assert_eq!(renamed_files(&mut client, uri, &position(0, 5)), [uri]);
    }
}

#[test]
fn an_open_buffer_wins_over_the_disk_until_it_is_closed() {
    let folder = Folder::with(&[("lib.nom", "atom a"), ("main.nom", USER)]);
    let mut client = Client::start(&folder, capabilities::pushed());
    let main = client.open_file(&folder, "main.nom");
    let lib = client.open_file(&folder, "lib.nom");
    client.replace(&lib, "atom unsaved");
    client.wait_for_codes(&main, &["unused", "unknown-name"]);

    folder.write("lib.nom", "atom a, saved");
    folder.write("later.nom", "atom later");
    client.wait_for_symbols(&["later", "unsaved"]);
    client.close(&lib);
    client.wait_for_codes(&main, &[]);
    client.wait_for_symbols(&["a", "later", "saved"]);
}

#[test]
fn a_buffer_that_was_never_saved_can_be_imported() {
    let folder = Folder::with(&[("main.nom", "import \"lib.nom\"")]);
    let mut client = Client::start(&folder, capabilities::pushed());
    let main = client.open_file(&folder, "main.nom");
    client.wait_for_codes(&main, &["import"]);
    client.open(&folder.uri("lib.nom"), "atom a");
    client.wait_for_codes(&main, &["unused"]);
    client.close(&folder.uri("lib.nom"));
    client.wait_for_codes(&main, &["import"]);
}

#[test]
fn a_rename_gives_the_versions_of_open_files() {
    let folder = Folder::with(&[("lib.nom", "atom a"), ("main.nom", "")]);
    let mut client = Client::start(&folder, capabilities::vscode());
    let main = client.open_file(&folder, "main.nom");
    client.replace(&main, USER);
    let edit = client.rename(&main, &position(1, 5), "c").unwrap();
    let documents: Vec<&Value> = edit["documentChanges"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| &it["textDocument"])
        .collect();
    assert!(
        documents.contains(&&json!({ "uri": main, "version": 2 })),
        "{edit}"
    );
    assert!(
        documents.contains(&&json!({ "uri": folder.uri("lib.nom"), "version": null })),
        "{edit}"
    );
    assert_eq!(
        apply(USER, &edits_by_uri(&edit)[&main], "utf-16"),
        USER.replace("eval a", "eval c")
    );
}

#[test]
fn importing_a_folder_is_an_error() {
    let folder = Folder::with(&[
        ("lib.nom/inside", ""),
        ("main.nom", "import \"lib.nom\" import \"\" import \"..\""),
    ]);
    let mut client = Client::start(&folder, capabilities::pulling());
    assert_eq!(client.pull_codes(&folder.uri("main.nom")), ["import"; 3]);
}

#[cfg(unix)]
mod on_unix {
    use std::os::unix::fs::symlink;

    use super::*;

    #[test]
    fn importing_a_pipe_or_a_device_is_an_error() {
        let folder = Folder::with(&[(
            "main.nom",
            "import \"pipe.nom\" --! import\nimport \"/dev/zero\" --! import\n",
        )]);
        assert!(
            std::process::Command::new("mkfifo")
                .arg(folder.root.join("pipe.nom"))
                .status()
                .unwrap()
                .success()
        );
        let mut client = Client::start(&folder, capabilities::pulling());
        let uri = client.open_file(&folder, "main.nom");
        assert_eq!(client.pull_codes(&uri), ["import"; 2]);
        client.wait_for_symbols(&[]);
        folder.check_marked("main.nom");
        assert_eq!(folder.run(&["check", "pipe.nom"]).status, 2);
    }

    #[test]
    fn a_file_reached_through_links_is_one_file() {
        let main =
            "import \"real/lib.nom\" import \"linked/lib.nom\" import \"alias.nom\"\nassert a == a";
        let folder = Folder::with(&[("real/lib.nom", "atom a"), ("main.nom", main)]);
        symlink("real", folder.root.join("linked")).unwrap();
        symlink("real/lib.nom", folder.root.join("alias.nom")).unwrap();
        let mut client = Client::start(&folder, capabilities::pulling());
        let uri = client.open_file(&folder, "main.nom");
        assert!(
            !client
                .pull_codes(&uri)
                .contains(&"ambiguous-name".to_owned())
        );
        client.wait_for_symbols(&["a"]);
        assert_eq!(
            renamed_files(&mut client, &uri, &position(1, 7)),
            [uri.clone(), folder.uri("real/lib.nom")]
        );
        let alias = client.open_file(&folder, "alias.nom");
        assert_eq!(
            renamed_files(&mut client, &uri, &position(1, 7)),
            [alias, uri]
        );
    }

    #[test]
    fn two_buffers_on_one_file_each_keep_their_text() {
        let folder = Folder::with(&[("lib.nom", "atom a")]);
        symlink("lib.nom", folder.root.join("alias.nom")).unwrap();
        let mut client = Client::start(&folder, capabilities::pulling());
        let lib = client.open_file(&folder, "lib.nom");
        let alias = client.open_file(&folder, "alias.nom");
        client.replace(&lib, "atom one");
        client.replace(&alias, "atom two");
        for (uri, name) in [(&lib, "one"), (&alias, "two")] {
            assert_eq!(
                strings(&client.ask_about("documentSymbol", uri), "name"),
                [name]
            );
        }
        client.close(&alias);
        client.wait_for_symbols(&["one"]);
    }

    #[test]
    fn a_linked_workspace_keeps_its_spelling() {
        let folder = Folder::with(&[("real/lib.nom", "atom a"), ("real/main.nom", USER)]);
        symlink("real", folder.root.join("linked")).unwrap();
        let mut client = Client::in_folders(&[&folder.uri("linked")], capabilities::vscode());
        let uri = client.open_file(&folder, "linked/main.nom");
        assert_eq!(
            renamed_files(&mut client, &uri, &position(1, 5)),
            [folder.uri("linked/lib.nom"), uri]
        );
    }

    #[test]
    fn loops_of_links_end() {
        let folder = Folder::with(&[
            ("in/main.nom", "import \"knot.nom\" --! import\natom a"),
            ("out/b.nom", "atom b"),
        ]);
        for (target, link) in [
            ("knot.nom", "in/knot.nom"),
            (".", "in/here"),
            ("../out", "in/out"),
            ("../in", "out/in"),
        ] {
            symlink(target, folder.root.join(link)).unwrap();
        }
        Client::in_folders(&[&folder.uri("in")], capabilities::vscode())
            .wait_for_symbols(&["a", "b"]);
        assert_eq!(strings(&folder.check("in").into(), "code"), ["import"]);
    }
}

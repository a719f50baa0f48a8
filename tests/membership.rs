//! Files leave the workspace, and paths come to lead elsewhere. A rename edits each file that
//! belongs, once.

use std::fs;

use crate::client::text::{apply, edits_by_uri, position};
use crate::client::{Client, capabilities};
use crate::support::Folder;

const USER: &str = "import \"lib.nom\"\neval a\n";

/// A server on the folder `in`, with its `lib.nom` open.
fn serving(files: &[(&str, &str)]) -> (Folder, Client) {
    let folder = Folder::with(files);
    folder.write("in/lib.nom", "atom a\n");
    let mut client = Client::in_folders(&[&folder.uri("in")], capabilities::pushed());
    client.open_file(&folder, "in/lib.nom");
    (folder, client)
}

/// The files that a rename of `a` edits. Each edit must be right for the text on the disk.
fn renamed(folder: &Folder, client: &mut Client) -> Vec<String> {
    let edits = edits_by_uri(
        &client
            .rename(&folder.uri("in/lib.nom"), &position(0, 5), "c")
            .unwrap(),
    );
    let names = edits.iter().map(|(uri, edits)| {
        let name = uri
            .strip_prefix(&folder.uri(""))
            .unwrap()
            .trim_start_matches('/');
        let text = fs::read_to_string(folder.root.join(name)).unwrap();
        assert_eq!(
            apply(&text, edits, "utf-16"),
            text.replace(" a\n", " c\n"),
            "{name}"
        );
        name.to_owned()
    });
    names.collect()
}

#[test]
fn a_file_that_is_newly_ignored_leaves_and_can_come_back() {
    for ignore_file in ["in/.gitignore", "in/.ignore"] {
        let (folder, mut client) = serving(&[("in/user.nom", &format!("{USER}atom mine"))]);
        client.wait_for_symbols(&["a", "mine"]);
        folder.write(ignore_file, "user.nom");
        assert_eq!(renamed(&folder, &mut client), ["in/lib.nom"]);
        folder.write(ignore_file, "");
        client.wait_for_symbols(&["a", "mine"]);
        folder.write(ignore_file, "user.nom");
        client.wait_for_symbols(&["a"]);
    }
}

#[test]
fn an_outside_or_ignored_file_belongs_only_while_it_is_open_or_asked_about() {
    let outside = USER.replace("lib", "../in/lib");
    let (folder, mut client) = serving(&[
        ("in/.gitignore", "old.nom"),
        ("in/old.nom", USER),
        ("out/user.nom", &outside),
    ]);
    for name in ["in/old.nom", "out/user.nom"] {
        let uri = client.open_file(&folder, name);
        assert_eq!(renamed(&folder, &mut client), ["in/lib.nom", name]);
        client.close(&uri);
        assert_eq!(renamed(&folder, &mut client), ["in/lib.nom"]);

        assert_eq!(
            edits_by_uri(&client.rename(&uri, &position(1, 5), "c").unwrap()).len(),
            2
        );
        assert_eq!(renamed(&folder, &mut client), ["in/lib.nom"]);
    }
}

#[test]
fn outside_files_leave_when_nothing_imports_them_any_more() {
    let (folder, mut client) = serving(&[
        ("in/main.nom", "import \"../out/one.nom\"\n"),
        (
            "out/one.nom",
            "import \"two.nom\" import \"../in/lib.nom\" eval a\n",
        ),
        (
            "out/two.nom",
            "import \"one.nom\" import \"../in/lib.nom\" eval a\n",
        ),
    ]);
    assert_eq!(
        renamed(&folder, &mut client),
        ["in/lib.nom", "out/one.nom", "out/two.nom"]
    );
    let main = client.open_file(&folder, "in/main.nom");
    client.replace(&main, "");
    assert_eq!(renamed(&folder, &mut client), ["in/lib.nom"]);
    client.close(&main);
    assert_eq!(renamed(&folder, &mut client).len(), 3);
}

#[test]
fn a_change_of_letter_case_leaves_one_file() {
    let (folder, mut client) = serving(&[("in/user.nom", USER)]);
    assert_eq!(renamed(&folder, &mut client), ["in/lib.nom", "in/user.nom"]);
    fs::rename(
        folder.root.join("in/user.nom"),
        folder.root.join("in/User.nom"),
    )
    .unwrap();
    folder.write("in/User.nom", format!("-- a comment\n{USER}"));
    assert_eq!(renamed(&folder, &mut client), ["in/User.nom", "in/lib.nom"]);
}

#[cfg(unix)]
mod links {
    use std::os::unix::fs::symlink;

    use serde_json::json;

    use super::*;

    fn replace_by_link(folder: &Folder, name: &str, target: &str) {
        fs::rename(folder.root.join(name), folder.root.join("trash")).unwrap();
        symlink(target, folder.root.join(name)).unwrap();
    }

    #[test]
    fn a_file_or_folder_that_is_replaced_by_a_link_leaves_no_ghost() {
        let user = USER.replace("lib", "../lib");
        let other = format!("-- a long comment\n-- and more of it\n{user}");
        for (name, target) in [("in/old/user.nom", "../new/user.nom"), ("in/old", "new")] {
            let (folder, mut client) =
                serving(&[("in/old/user.nom", &user), ("in/new/user.nom", &other)]);
            assert_eq!(renamed(&folder, &mut client).len(), 3);
            replace_by_link(&folder, name, target);
            assert_eq!(
                renamed(&folder, &mut client),
                ["in/lib.nom", "in/new/user.nom"]
            );
        }
    }

    #[test]
    fn an_open_document_follows_its_path() {
        let (folder, mut client) = serving(&[("in/real.nom", "atom a\n"), ("in/user.nom", USER)]);
        assert_eq!(renamed(&folder, &mut client), ["in/lib.nom", "in/user.nom"]);
        replace_by_link(&folder, "in/lib.nom", "real.nom");
        assert_eq!(renamed(&folder, &mut client), ["in/lib.nom", "in/user.nom"]);
        client.wait_for_symbols(&["a"]);
    }

    #[test]
    fn a_file_gets_its_own_uri_back_when_its_link_is_closed() {
        let (folder, mut client) = serving(&[("in/user.nom", USER)]);
        symlink("user.nom", folder.root.join("in/alias.nom")).unwrap();
        let alias = client.open_file(&folder, "in/alias.nom");
        assert_eq!(
            renamed(&folder, &mut client),
            ["in/alias.nom", "in/lib.nom"]
        );
        client.close(&alias);
        assert_eq!(renamed(&folder, &mut client), ["in/lib.nom", "in/user.nom"]);
    }

    #[test]
    fn moving_a_link_mends_the_imports_that_go_through_it_and_no_others() {
        let main = "import \"real/lib.nom\" import \"alias.nom\" import \"linked/lib.nom\"";
        let folder = Folder::with(&[
            ("main.nom", main),
            ("real/lib.nom", "import \"more.nom\""),
            ("real/more.nom", ""),
        ]);
        symlink("real/lib.nom", folder.root.join("alias.nom")).unwrap();
        symlink("real", folder.root.join("linked")).unwrap();
        let mut client = Client::start(&folder, capabilities::vscode());
        let mut moved = |from: &str, to: &str| {
            let files = json!([{ "oldUri": folder.uri(from), "newUri": folder.uri(to) }]);
            let edits =
                edits_by_uri(&client.ask("workspace/willRenameFiles", json!({ "files": files })));
            assert_eq!(Vec::from_iter(edits.keys()), [&folder.uri("main.nom")]);
            apply(main, &edits[&folder.uri("main.nom")], "utf-16")
                .replace("import ", "")
                .replace('"', "")
        };
        assert_eq!(
            moved("alias.nom", "other.nom"),
            "real/lib.nom other.nom linked/lib.nom"
        );
        assert_eq!(
            moved("linked", "other"),
            "real/lib.nom alias.nom other/lib.nom"
        );
        assert_eq!(
            moved("main.nom", "src/main.nom"),
            "../real/lib.nom ../alias.nom ../linked/lib.nom"
        );
        // These leave a link that leads nowhere.
        assert_eq!(
            moved("alias.nom", "src/alias.nom"),
            "real/lib.nom real/lib.nom linked/lib.nom"
        );
        assert_eq!(
            moved("real", "true"),
            "true/lib.nom true/lib.nom true/lib.nom"
        );
    }
}

#[test]
fn the_rename_command_covers_the_project_that_it_is_run_in() {
    for (library, has_git) in [
        ("../shared", true),
        ("../shared", false),
        ("submodule", true),
    ] {
        let folder = Folder::with(&[(
            "project/user.nom",
            &format!("import \"{library}/lib.nom\"\neval a\n"),
        )]);
        folder.write(&format!("project/{library}/lib.nom"), "atom a\n");
        if has_git {
            folder.write("project/.git/HEAD", "");
            folder.write(&format!("project/{library}/.git/HEAD"), "");
        }
        let place = format!("{library}/lib.nom:1:6");
        let ran = crate::support::run_in(
            &folder.root.join("project"),
            &["rename", &place, "c", "--write"],
        );
        assert_eq!(ran.stderr, "changed 2 names in 2 files\n", "{library}");
    }
}

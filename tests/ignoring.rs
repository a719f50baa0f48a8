//! Which ignore files count.

use crate::client::text::{edits_by_uri, position};
use crate::client::{Client, capabilities};
use crate::support::{Folder, run_in};

/// The files that `nominal check path` finds from the folder `from`, if each has an error.
fn checked(folder: &Folder, from: &str, path: &str) -> Vec<String> {
    let ran = run_in(
        &folder.root.join(from),
        &["check", "--format", "json", path],
    );
    let file = |line: &str| {
        serde_json::from_str::<serde_json::Value>(line).unwrap()["file"]
            .as_str()
            .unwrap()
            .replace('\\', "/")
    };
    ran.stdout.lines().map(file).collect()
}

#[test]
fn an_ignore_file_above_the_project_hides_nothing() {
    for (name, has_git) in [
        (".gitignore", true),
        (".ignore", true),
        (".gitignore", false),
        (".ignore", false),
    ] {
        let user = "import \"../lib.nom\"\neval a\n";
        let folder = Folder::with(&[
            (name, "*\n"),
            ("project/lib.nom", "atom a\n"),
            ("project/src/user.nom", user),
        ]);
        if has_git {
            folder.write("project/.git/HEAD", "");
        }
        let project = folder.root.join("project");
        assert_eq!(
            run_in(&project, &["check"]).stderr,
            "checked 2 files: 0 errors, 0 warnings\n"
        );

        let mut client = Client::in_folders(&[&folder.uri("project")], capabilities::vscode());
        let uri = client.open_file(&folder, "project/lib.nom");
        assert_eq!(
            edits_by_uri(&client.rename(&uri, &position(0, 5), "c").unwrap()).len(),
            2
        );
        assert_eq!(
            run_in(&project, &["rename", "lib.nom:1:6", "c", "--write"]).stderr,
            "changed 2 names in 2 files\n"
        );
    }
}

#[test]
fn the_ignore_files_of_the_project_count_from_any_of_its_folders() {
    let folder = Folder::with(&[
        (".gitignore", "/src/a.nom\n*.lc\n"),
        (".ignore", "b.nom\n"),
        ("src/.gitignore", "!kept.lc\n"),
    ]);
    for name in ["a.nom", "b.nom", "c.nom", "gone.lc", "kept.lc"] {
        folder.write(&format!("src/{name}"), ")");
    }
    assert_eq!(checked(&folder, "", "src"), ["src/c.nom", "src/kept.lc"]);
    folder.write(".git/info/exclude", "c.nom\n");
    assert_eq!(checked(&folder, "src", "."), ["kept.lc"]);
}

#[test]
fn a_repository_inside_another_has_its_own_rules_of_git() {
    let folder = Folder::with(&[
        (".git/HEAD", ""),
        (".gitignore", "*.lc\n"),
        (".ignore", "b.nom\n"),
    ]);
    folder.write("inner/.git", "gitdir: ../.git/modules/inner\n");
    folder.write(".git/modules/inner/info/exclude", "c.nom\n");
    for name in ["outer.lc", "inner/a.lc", "inner/b.nom", "inner/c.nom"] {
        folder.write(name, ")");
    }
    assert_eq!(checked(&folder, "", "."), ["inner/a.lc"]);
}

#[test]
fn a_folder_with_no_files_to_check_says_so() {
    let folder = Folder::with(&[
        ("empty/notes.txt", ""),
        ("ignored/.gitignore", "*"),
        ("ignored/a.nom", ""),
        ("full/a.nom", ""),
    ]);
    for command in [&["check"][..], &["check", "--format", "json"], &["fmt"]] {
        let ran = folder.run(&[command, &["empty", "ignored", "full"]].concat());
        let warnings: Vec<&str> = ran
            .stderr
            .lines()
            .filter_map(|line| line.strip_prefix("warning: ")?.split(':').next())
            .collect();
        assert_eq!(
            warnings,
            ["no files to check in empty", "no files to check in ignored"]
        );
        assert_eq!((ran.status, ran.stdout.as_str()), (0, ""));
    }
}

#[test]
fn a_rename_warns_if_git_ignores_the_declaring_file() {
    let folder = Folder::with(&[(".git/HEAD", ""), ("project/lib.nom", "atom a\n")]);
    let mut client = Client::in_folders(&[&folder.uri("project")], capabilities::vscode());
    let uri = client.open_file(&folder, "project/lib.nom");
    client.rename(&uri, &position(0, 5), "c").unwrap();
    assert_eq!(client.heard_of("window/showMessage").count(), 0);

    folder.write(".gitignore", "*");
    client.rename(&uri, &position(0, 5), "c").unwrap();
    assert!(
        client
            .wait_to_hear("window/showMessage")
            .to_string()
            .contains("lib.nom is hidden or ignored")
    );
    assert!(
        folder
            .run(&["rename", "project/lib.nom:1:6", "c"])
            .stderr
            .contains("lib.nom is hidden or ignored")
    );
}

#[test]
fn the_server_follows_rules_that_lie_outside_its_folders() {
    let folder = Folder::with(&[
        (".gitignore", "a.nom"),
        ("project/a.nom", ")"),
        ("project/b.nom", ")"),
    ]);
    let mut client = Client::in_folders(&[&folder.uri("project")], capabilities::pushed());
    let [a, b] = ["project/a.nom", "project/b.nom"].map(|name| folder.uri(name));
    client.wait_for_codes(&a, &["syntax"]);
    client.wait_for_codes(&b, &["syntax"]);
    folder.write(".git/info/exclude", "");
    client.wait_for_codes(&a, &[]);
    folder.write(".git/info/exclude", "b.nom");
    client.wait_for_codes(&b, &[]);
}

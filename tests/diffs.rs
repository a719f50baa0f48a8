//! The diff that `nominal rename` prints is one that git applies.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::support::{BINARY, Folder};

/// Renames `a` to `c` from the folder `from`, applies the diff in the folder `to`, and gives what
/// went to stderr.
fn rename_and_apply(from: &Path, place: &str, to: &Path) -> String {
    let renamed = Command::new(BINARY)
        .args(["rename", place, "c"])
        .current_dir(from)
        .output()
        .unwrap();
    let mut git = Command::new("git")
        .arg("apply")
        .current_dir(to)
        .stdin(Stdio::piped())
        .spawn()
        .unwrap();
    git.stdin
        .take()
        .unwrap()
        .write_all(&renamed.stdout)
        .unwrap();
    assert!(
        git.wait().unwrap().success(),
        "{place}:\n{}",
        String::from_utf8_lossy(&renamed.stdout)
    );
    String::from_utf8(renamed.stderr).unwrap()
}

fn repository() -> Folder {
    let folder = Folder::with(&[
        ("src/lib.nom", "atom a\n"),
        ("user.nom", "import \"src/lib.nom\"\neval a\n"),
    ]);
    assert!(
        Command::new("git")
            .args(["init", "--quiet"])
            .current_dir(&folder.root)
            .status()
            .unwrap()
            .success()
    );
    folder
}

fn assert_renamed(folder: &Folder) {
    let texts =
        ["src/lib.nom", "user.nom"].map(|name| fs::read_to_string(folder.root.join(name)).unwrap());
    assert_eq!(texts, ["atom c\n", "import \"src/lib.nom\"\neval c\n"]);
}

#[test]
fn any_spelling_of_the_path_gives_a_diff_that_applies() {
    for path in [
        "src/lib.nom",
        "./src/lib.nom",
        "src/../src/lib.nom",
        "ROOT/src/lib.nom",
    ] {
        let folder = repository();
        let place = format!(
            "{}:1:6",
            path.replace("ROOT", folder.root.to_str().unwrap())
        );
        assert_eq!(rename_and_apply(&folder.root, &place, &folder.root), "");
        assert_renamed(&folder);
    }
}

#[test]
fn a_diff_that_leaves_the_current_folder_says_where_it_applies() {
    let folder = repository();
    let note = rename_and_apply(&folder.root.join("src"), "lib.nom:1:6", &folder.root);
    assert!(
        note.contains(&format!("start from {},", folder.root.display())),
        "{note}"
    );
    assert_renamed(&folder);
}

#[cfg(unix)]
#[test]
fn a_diff_names_the_file_behind_a_link() {
    let folder = repository();
    std::os::unix::fs::symlink("src/lib.nom", folder.root.join("alias.nom")).unwrap();
    rename_and_apply(&folder.root, "alias.nom:1:6", &folder.root);
    assert_renamed(&folder);
}

#[cfg(unix)]
#[test]
fn odd_names_encodings_and_line_ends_apply_too() {
    let texts: [&[u8]; 5] = [
        b"\xef\xbb\xbfatom a\n",
        b"atom a -- caf\xe9\n",
        b"atom a\r\neval 1\r\n",
        b"atom a\reval 1\r",
        b"atom a",
    ];
    for (name, text) in [
        "a b.nom",
        "é.nom",
        "q\"uo\\te.nom",
        "t\tab é.nom",
        "plain.nom",
    ]
    .into_iter()
    .zip(texts)
    {
        let folder = Folder::with(&[]);
        folder.write(name, text);
        rename_and_apply(&folder.root, &format!("{name}:1:6"), &folder.root);
        let mut renamed = text.to_vec();
        renamed[text.windows(3).position(|it| it == b"m a").unwrap() + 2] = b'c';
        assert_eq!(fs::read(folder.root.join(name)).unwrap(), renamed, "{name}");
    }
}

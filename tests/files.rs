//! Encodings, line ends and odd characters, and rewriting files without loss.

use std::fs;

use serde_json::{Value, json};

use crate::client::text::{ENCODINGS, apply, covered, edits_by_uri, position_of};
use crate::client::{Client, capabilities};
use crate::support::Folder;

const LINE_ENDS: [&str; 3] = ["\n", "\r\n", "\r"];
const NOM: &str = "-- café €\natom é, b\ndef t = (é, b)\neval (é <-> b) t\nassert é # t\n";
const LAM: &str = "-- café €\né = \\x. x\nk = \\x y.\n  x\nk é free\n";

/// The bytes of `text` in each encoding that a file may have.
fn encoded(text: &str) -> [Vec<u8>; 5] {
    let marked = format!("\u{feff}{text}");
    let utf16 = |bytes: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(bytes).collect();
    let windows_1252 = text
        .chars()
        .map(|c| {
            if c == '€' {
                0x80
            } else {
                u8::try_from(c).unwrap_or(b'?')
            }
        })
        .collect();
    [
        text.into(),
        marked.clone().into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        windows_1252,
    ]
}

fn in_every_form(text: &str) -> impl Iterator<Item = Vec<u8>> {
    LINE_ENDS
        .into_iter()
        .flat_map(|end| encoded(&text.replace('\n', end)))
}

fn read(folder: &Folder, name: &str) -> Vec<u8> {
    fs::read(folder.root.join(name)).unwrap()
}

fn file_count(folder: &Folder) -> usize {
    folder.root.read_dir().unwrap().count()
}

fn results(name: &str, bytes: impl AsRef<[u8]>) -> (Vec<Value>, String) {
    let folder = Folder::with(&[]);
    folder.write(name, bytes);
    (folder.check(name), folder.run(&["eval", name]).stdout)
}

#[test]
fn every_encoding_line_end_and_space_gives_the_same_results() {
    for (name, text, value) in [("main.nom", NOM, "(b, é)\n"), ("main.lam", LAM, "\\x. x\n")] {
        let clean = results(name, text);
        assert_eq!((clean.0.len(), clean.1.as_str()), (1, value));
        let spaced =
            ["\t", "\u{a0}", "\u{202f}"].map(|space| text.replace(' ', space).into_bytes());
        for bytes in in_every_form(text).chain(spaced) {
            assert_eq!(results(name, &bytes), clean, "{bytes:?}");
        }
    }
}

#[test]
fn snippets_are_the_same_with_every_line_end() {
    let folder = Folder::with(&[]);
    let shown = LINE_ENDS.map(|end| {
        folder.write("main.nom", NOM.replace('\n', end));
        folder
            .run(&["check"])
            .stdout
            .lines()
            .map(str::trim_end)
            .collect::<Vec<_>>()
            .join("\n")
    });
    assert!(shown[0].contains("5 | assert é # t"), "{}", shown[0]);
    assert_eq!([&shown[1], &shown[2]], [&shown[0]; 2]);
}

#[test]
fn composed_and_decomposed_accents_are_one_name() {
    for (name, text, place) in [
        ("main.nom", NOM, "main.nom:2:6"),
        ("main.lam", LAM, "main.lam:2:1"),
    ] {
        let mixed = text.replacen('é', "e\u{301}", 2);
        assert_eq!(results(name, &mixed).1, results(name, text).1);
        let folder = Folder::with(&[(name, &mixed)]);
        assert_eq!(folder.run(&["rename", place, "c", "--write"]).status, 0);
        assert_eq!(
            read(&folder, name),
            text.replace('é', "c")
                .replace("cafc", "cafe\u{301}")
                .as_bytes()
        );
    }
}

#[test]
fn a_look_alike_is_named() {
    for (name, text, sign) in [
        ("main.nom", "import “lib.nom”", '“'),
        ("main.nom", "eval ‘a’", '‘'),
        ("main.nom", "eval 2 − 1", '−'),
        ("main.nom", "eval 2 – 1", '–'),
        ("main.nom", "eval （1, 2)", '（'),
        ("main.lam", "\\x. “x”", '“'),
    ] {
        let (found, _) = results(name, text);
        let message = found[0]["message"].as_str().unwrap();
        assert!(
            found.len() == 1 && message.contains(sign),
            "{text}: {found:?}"
        );
        assert!(
            !"“‘".contains(sign) || message.contains("curly quote"),
            "{message}"
        );
    }
}

#[test]
fn the_command_counts_columns_in_characters() {
    let text = "atom 𝕒, b eval (𝕒, wrong)";
    for bytes in &encoded(text)[..4] {
        let (found, _) = results("main.nom", bytes);
        assert_eq!(
            json!([found[0]["column"], found[0]["end_column"]]),
            json!([20, 25])
        );
    }
}

#[test]
fn positions_are_right_in_each_negotiated_encoding() {
    let forms = [("", "\n"), ("", "\r"), ("\u{feff}", "\r\n")];
    for (encoding, (mark, end)) in ENCODINGS
        .into_iter()
        .flat_map(|encoding| forms.map(|form| (encoding, form)))
    {
        let text = format!("{mark}atom 𝕒, é, 𝕓{end}eval (\"𝕒é\", 𝕓, wrong){end}");
        let mut client = Client::in_folders(&[], capabilities::counting_in(encoding));
        let uri = "untitled:main.nom";
        assert_eq!(client.offer["positionEncoding"], encoding);
        client.open(uri, &text);
        let at = |offset: usize| position_of(&text, offset, encoding);
        let declaration =
            client.ask_at("definition", uri, &at(text.rfind('𝕓').unwrap()))[0]["range"].take();
        assert_eq!(declaration["start"], at(text.find('𝕓').unwrap()));
        assert_eq!(covered(&text, &declaration, encoding), "𝕓");

        let wrong = client.ask_about("diagnostic", uri)["items"][0]["range"].take();
        assert_eq!(covered(&text, &wrong, encoding), "wrong");
        client.edit(uri, wrong, "𝕒");
        assert!(client.pull_codes(uri).is_empty());
    }
}

#[test]
fn edits_to_closed_files_are_right_in_each_negotiated_encoding() {
    let folder = Folder::with(&[("lib.nom", "atom a")]);
    let mut closed = Vec::new();
    for end in LINE_ENDS {
        let text = format!("import \"lib.nom\" eval (\"𝕒é\", a){end}{end}eval (\"é𝕒\", a){end}");
        for bytes in &encoded(&text)[..4] {
            let name = format!("{}.nom", closed.len());
            folder.write(&name, bytes);
            closed.push((folder.uri(&name), text.clone()));
        }
    }
    for encoding in ENCODINGS {
        let mut client = Client::start(&folder, capabilities::counting_in(encoding));
        let uri = client.open_file(&folder, "lib.nom");
        let edits = edits_by_uri(
            &client
                .rename(&uri, &position_of("atom a", 5, encoding), "𝕔")
                .unwrap(),
        );
        for (uri, text) in &closed {
            assert_eq!(apply(text, &edits[uri], encoding), text.replace("a)", "𝕔)"));
        }
    }
}

#[test]
fn a_rename_keeps_the_encoding_and_line_ends() {
    for (before, after) in in_every_form(NOM).zip(in_every_form(&NOM.replace('b', "ü"))) {
        let folder = Folder::with(&[]);
        folder.write("main.nom", before);
        assert_eq!(
            folder
                .run(&["rename", "main.nom:2:9", "ü", "--write"])
                .status,
            0
        );
        assert_eq!((read(&folder, "main.nom"), file_count(&folder)), (after, 1));
    }
}

#[test]
fn formatting_keeps_the_encoding_and_line_ends() {
    let folder = Folder::with(&[]);
    let names = || (0..).map(|number| format!("{number}.nom"));
    let untidy = NOM.replace(", ", " ,").replace("t\nassert", "t assert");
    for (name, bytes) in names().zip(in_every_form(&untidy)) {
        folder.write(&name, bytes);
    }
    assert_eq!(folder.run(&["fmt"]).status, 0);
    for (name, bytes) in names().zip(in_every_form(NOM)) {
        assert_eq!(read(&folder, &name), bytes, "{name}");
    }
}

/// Each command must fail and change nothing, once `spoil` has been at `z.nom`, the last file that
/// they would write.
fn check_all_or_none(spoil: impl Fn(&Folder, &str), commands: &[&[&str]], reason: &str) {
    let lib = "atom   a\n";
    let user = "import \"a.nom\"\neval   a\n";
    let folder = Folder::with(&[("a.nom", lib), ("m.nom", user), ("z.nom", user)]);
    spoil(&folder, user);
    let contents = || ["a.nom", "m.nom", "z.nom"].map(|name| read(&folder, name));
    let before = contents();
    for command in commands {
        let ran = folder.run(command);
        assert!(
            ran.status == 2 && ran.stderr.contains("z.nom") && ran.stderr.contains(reason),
            "{ran:?}"
        );
        assert_eq!((contents(), file_count(&folder)), (before.clone(), 3));
    }
}

const RENAME: &[&str] = &["rename", "a.nom:1:8", "α", "--write"];

#[test]
fn a_read_only_file_stops_all_writing() {
    let protect = |folder: &Folder, _: &str| {
        let mut permissions = folder.root.join("z.nom").metadata().unwrap().permissions();
        permissions.set_readonly(true);
        fs::set_permissions(folder.root.join("z.nom"), permissions).unwrap();
    };
    check_all_or_none(protect, &[RENAME, &["fmt"]], "read-only");
}

#[test]
fn a_name_that_the_encoding_cannot_hold_stops_all_writing() {
    check_all_or_none(
        |folder, text| folder.write("z.nom", [text.as_bytes(), b"-- \xe9"].concat()),
        &[RENAME],
        "1252",
    );
}

#[test]
fn bytes_that_would_be_lost_stop_all_writing() {
    let spoil = |folder: &Folder, text: &str| {
        folder.write("z.nom", [&encoded(text)[1][..], b"-- \xff\n"].concat())
    };
    check_all_or_none(spoil, &[RENAME, &["fmt"]], "lost");
}

#[cfg(unix)]
#[test]
fn rewriting_replaces_a_file_in_one_step_and_keeps_its_mode_and_links() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    for (command, after) in [
        (
            &["rename", "link.nom:1:8", "b", "--write"][..],
            "atom   b\n",
        ),
        (&["fmt"], "atom a\n"),
    ] {
        let folder = Folder::with(&[("real/lib.nom", "atom   a\n")]);
        let real = folder.root.join("real/lib.nom");
        let link = folder.root.join("link.nom");
        fs::set_permissions(&real, fs::Permissions::from_mode(0o751)).unwrap();
        symlink("real/lib.nom", &link).unwrap();
        let reader = fs::File::open(&real).unwrap();
        assert_eq!(folder.run(command).status, 0);
        assert_eq!(std::io::read_to_string(reader).unwrap(), "atom   a\n");
        assert_eq!(fs::read_to_string(&real).unwrap(), after);
        assert_eq!(real.metadata().unwrap().permissions().mode() & 0o777, 0o751);
        assert!(link.is_symlink());
    }
}

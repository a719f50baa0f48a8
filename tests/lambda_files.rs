//! λ files and Elsa scripts on the disk, on the command line and over the protocol.

use serde_json::json;

use crate::client::text::{edits_by_uri, position};
use crate::client::{Client, capabilities, requests, strings};
use crate::support::Folder;

const SCRIPT: &str = "\
let I = \\x -> x
eval right : I a =~> a
eval wrong : I a =b> a
eval endless : (\\x -> x x) (\\x -> x x) =~> a
";

fn codes(folder: &Folder, path: &str) -> Vec<String> {
    strings(&folder.check(path).into(), "code")
}

#[test]
fn an_import_may_lack_its_extension() {
    let folder = Folder::with(&[
        ("main.lc", "import lib/first\ninclude \"lib/second\"\nk i"),
        ("lib/first.lam", "k = wrong"),
        ("lib/first.lc", "k = \\x y. x"),
        ("lib/second.lamb", "import \"third.txt\""),
        ("lib/second/a folder is no file", ""),
        ("lib/third.txt", "i = \\z. z\ni i"),
    ]);
    assert_eq!(folder.run(&["eval", "main.lc"]).stdout, "\\y. \\z. z\n");
}

#[test]
fn neither_language_imports_the_other() {
    let folder = Folder::with(&[
        ("a.lam", "import \"b.nom\"\nimport missing"),
        ("b.nom", "import \"a.lam\""),
    ]);
    assert_eq!(codes(&folder, "."), ["import"; 3]);
}

#[test]
fn the_further_extensions_are_read_only_when_named() {
    let folder = Folder::with(&[("a.lam", "\\x. x"), ("b.lambda", "("), ("c.LAMB", "(")]);
    assert_eq!(codes(&folder, "."), [""; 0]);
    assert_eq!(codes(&folder, "b.lambda"), ["syntax"]);
    assert_eq!(codes(&folder, "c.LAMB"), ["syntax"]);
}

#[test]
fn every_command_takes_switches() {
    let folder = Folder::with(&[("a.lam", "(\\fx.f(fx))2\n")]);
    let evaluated = folder.run(&["eval", "--dialect", "numerals,letters", "a.lam"]);
    assert_eq!(evaluated.stdout, "\\x. \\x1. x (x (x (x x1)))\n");

    for command in [
        &["check", "--deny-warnings"][..],
        &["test", "--deny-warnings"],
        &["doc", "a.lam"],
        &["graph", "a.lam", "2 2"],
        &["rename", "a.lam:1:3", "g"],
        &["fmt"],
    ] {
        let ran = folder.run(&[command, &["--dialect", "letters,numerals"]].concat());
        assert_eq!(ran.status, 0, "{command:?}: {ran:?}");
    }
    assert_eq!(folder.run(&["check", "--dialect", "numbers"]).status, 2);
}

#[test]
fn eval_prints_a_verdict_for_each_proof() {
    let folder = Folder::with(&[("homework.lc", SCRIPT)]);
    let ran = folder.run(&["eval", "--fuel", "100000", "homework.lc"]);
    let verdicts = "right: ok\nwrong: invalid-step\nendless: out-of-fuel\n";
    assert_eq!((ran.status, ran.stdout.as_str()), (1, verdicts));
}

#[test]
fn steps_part_their_reductions_and_end_with_the_budget() {
    let folder = Folder::with(&[
        ("a.lam", "(\\x. x) \\y. y\n\\z. z"),
        ("loop.lam", "(\\x. x x) (\\x. x x)"),
        ("a.nom", "eval 1"),
    ]);
    let ran = folder.run(&["eval", "--steps", "a.lam"]);
    assert_eq!(ran.stdout, "[(\\x. x) (\\y. y)]\n\\y. y\n\n\\z. z\n");

    let ran = folder.run(&["eval", "--steps", "--fuel", "5000", "loop.lam"]);
    assert!(
        ran.stdout
            .starts_with("[(\\x. x x) (\\x. x x)]\n[(\\x. x x)")
    );
    assert!(ran.status == 1 && ran.stderr.contains("out-of-fuel"));
    assert_eq!(folder.run(&["eval", "--steps", "a.nom"]).status, 2);
}

#[test]
fn a_rename_misses_no_file_that_searches_pass_over() {
    let folder = Folder::with(&[("lib.lam", "i = \\x. x"), ("user.lambda", "import lib\ni")]);
    let mut client = Client::start(&folder, capabilities::pushed());
    let lib = client.open_file(&folder, "lib.lam");
    let refusal = client.rename(&lib, &position(0, 0), "same").unwrap_err();
    assert!(refusal["message"].as_str().unwrap().contains("user.lambda"));

    let user = client.open_file(&folder, "user.lambda");
    let edit = client.rename(&lib, &position(0, 0), "same").unwrap();
    assert!(edits_by_uri(&edit).keys().eq([&lib, &user]));

    folder.run(&["rename", "--write", "lib.lam:1:1", "same"]);
    let renamed = std::fs::read_to_string(folder.root.join("user.lambda")).unwrap();
    assert_eq!(renamed, "import lib\nsame");
}

#[test]
fn a_rename_knows_the_switches_that_a_file_inherits() {
    let folder = Folder::with(&[
        ("lib.lam", r"k = \ab.ab"),
        ("main.lam", "-- nominal: letters\nimport lib\nk"),
    ]);
    folder.run(&["rename", "--write", "lib.lam:1:6", "q"]);
    assert_eq!(folder.run(&["eval", "main.lam"]).stdout, "\\q. \\b. q b\n");
}

#[test]
fn the_editor_follows_imports_switches_and_dialects() {
    let folder = Folder::with(&[("main.lam", "; remark\n#import \"lib\"\ni 2")]);
    let mut client = Client::start(&folder, capabilities::pushed());
    let main = client.open_file(&folder, "main.lam");
    client.wait_for_codes(&main, &["free-atom", "free-atom"]);

    folder.write("lib.lambda", "i = \\x. x");
    client.wait_for_codes(&main, &["free-atom"]);
    let definition = client.ask_at("definition", &main, &position(2, 0));
    assert!(
        definition.to_string().contains("lib.lambda"),
        "{definition}"
    );

    client.configure(json!({ "nominal": { "dialect": ["numerals"] } }));
    client.wait_for_codes(&main, &[]);
    assert_eq!(
        client.ask("nominal/dialect", requests::about(&main)),
        json!({ "isElsa": false, "lineComment": ";", "blockComment": null })
    );

    client.replace(&main, SCRIPT);
    client.wait_for_codes(&main, &["invalid-step", "out-of-fuel"]);
}

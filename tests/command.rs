//! The command line: what it prints where, and its exit statuses.

use std::process::{Command, Stdio};

use expect_test::expect;
use ide::Code;
use serde_json::json;

use crate::client::strings;
use crate::support::{BINARY, Folder, run_in};

fn sample() -> Folder {
    Folder::with(&[
        ("lib.nom", "atom a, b\ndef t = (a, b)\n"),
        (
            "clean.nom",
            "import \"lib.nom\"\neval (a <-> b) t\nunify a. ?X == b. b\n",
        ),
        ("wrong.nom", "import \"lib.nom\"\nassert a # t\n"),
        ("warned.lam", "(\\x. x) y\n"),
    ])
}

fn words(line: &str) -> Vec<&str> {
    line.split_whitespace().collect()
}

fn text_of(folder: &Folder, name: &str) -> String {
    std::fs::read_to_string(folder.root.join(name)).unwrap()
}

#[test]
fn exit_statuses() {
    let folder = sample();
    folder.write("notes.txt", "atom a");
    for (line, status) in [
        ("check clean.nom warned.lam", 0),
        ("check", 1),
        ("check wrong.nom clean.nom", 1),
        ("check warned.lam --deny-warnings", 1),
        ("check clean.nom --deny-warnings", 0),
        ("check --allow not-fresh", 0),
        ("check --deny-warnings --allow not-fresh", 1),
        (
            "check --deny-warnings --allow not-fresh --allow free-atom",
            0,
        ),
        ("check --deny-warnings --allow not-fresh,free-atom", 0),
        ("eval warned.lam", 0),
        ("eval wrong.nom", 1),
        ("rename lib.nom:1:6 b", 1),
        ("rename lib.nom:1:1 c", 1),
        ("rename lib.nom:9:1 c", 1),
        ("rename lib.nom:1:99 c", 1),
    ] {
        assert_eq!(folder.run(&words(line)).status, status, "{line}");
    }
    for line in [
        "",
        "frobnicate",
        "check --allow nonsense",
        "check --format xml",
        "check missing.nom",
        "check notes.txt",
        "eval",
        "eval .",
        "eval clean.nom --fuel -1",
        "rename lib.nom c",
        "rename lib.nom:0:1 c",
        "rename missing.nom:1:1 c",
        "fmt missing.nom",
        "explain nonsense",
        "completions nonsense",
    ] {
        let ran = folder.run(&words(line));
        assert!(
            ran.status == 2 && ran.stdout.is_empty() && !ran.stderr.is_empty(),
            "{line}: {ran:?}"
        );
    }
}

#[test]
fn json_has_the_documented_fields() {
    let mut found = sample().check("wrong.nom");
    assert!(found[0]["message"].take().as_str().unwrap().contains("`a`"));
    let related = found[0]["related"].take();
    let wanted = json!({
        "file": "wrong.nom", "line": 2, "column": 8, "end_line": 2, "end_column": 13,
        "severity": "error", "code": "not-fresh", "message": null, "related": null,
    });
    assert_eq!(found, [wanted]);
    let occurrence =
        json!({ "file": "lib.nom", "line": 2, "column": 10, "message": "`a` occurs free here" });
    assert_eq!(related.as_array().unwrap().last(), Some(&occurrence));
    assert_eq!(sample().check("warned.lam")[0]["severity"], "warning");
}

#[test]
fn a_person_gets_snippets_and_a_count() {
    let ran = sample().run(&["check", "--allow", "free-atom"]);
    for part in [
        "error[not-fresh]",
        "--> wrong.nom:2:8",
        "2 | assert a # t",
        "::: lib.nom:2:10",
    ] {
        assert!(ran.stdout.contains(part), "{}", ran.stdout);
    }
    assert_eq!(ran.stderr, "checked 4 files: 1 error, 0 warnings\n");
}

#[test]
fn a_search_honours_gitignore_but_a_named_file_is_checked() {
    let folder = Folder::with(&[
        (".gitignore", "build/\n*.lc\n"),
        ("src/.gitignore", "old.nom\n"),
    ]);
    for name in [
        "build/a.nom",
        "b.lc",
        ".hidden/c.nom",
        "src/old.nom",
        "src/new.nom",
        "src/deep/d.lam",
        "e.txt",
    ] {
        folder.write(name, ")");
    }
    let files = |path: &str| {
        strings(&folder.check(path).into(), "file")
            .join(" ")
            .replace('\\', "/")
    };
    assert_eq!(files("."), "src/deep/d.lam src/new.nom");
    assert_eq!(files("b.lc"), "b.lc");
    assert_eq!(
        folder.run(&["check", ".", "src", "src/new.nom"]).stderr,
        "checked 2 files: 2 errors, 0 warnings\n"
    );
}

#[test]
fn eval_prints_results_and_keeps_diagnostics_apart() {
    let folder = Folder::with(&[("main.nom", "eval 1 + 1\neval missing\neval [true]\n")]);
    let ran = folder.run(&["eval", "main.nom"]);
    assert_eq!((ran.status, ran.stdout.as_str()), (1, "2\n[true]\n"));
    assert!(ran.stderr.contains("error[unknown-name]"), "{ran:?}");
    assert_eq!(
        sample().run(&["eval", "clean.nom"]).stdout,
        "(b, a)\n?X := a\n"
    );
}

#[test]
fn fuel_bounds_each_item() {
    let count =
        "def count(n: Int): Int = if n == 0 then 0 else count(n - 1)\neval count(100000)\neval 0\n";
    let power = "two = \\f x. f (f x)\ntwo two two two (\\x. x)\n\\x. x\n";
    let folder = Folder::with(&[("main.nom", count), ("main.lam", power)]);
    for name in ["main.nom", "main.lam"] {
        let short = folder.run(&["eval", name, "--fuel", "1000"]);
        assert!(
            short.status == 1
                && short.stdout.lines().count() == 1
                && short.stderr.contains("out-of-fuel"),
            "{short:?}"
        );
        let lifted = folder.run(&["eval", name, "--fuel", "0"]);
        assert_eq!((lifted.status, lifted.stdout), (0, short.stdout.repeat(2)));
    }
}

#[test]
fn check_does_not_normalise() {
    let folder = Folder::with(&[("omega.lam", "(\\x. x x) (\\x. x x)\n")]);
    assert!(folder.check("omega.lam").is_empty());
    assert_eq!(folder.run(&["eval", "omega.lam"]).status, 1);
}

#[test]
fn quiet_prints_the_number_of_nodes() {
    let folder = Folder::with(&[
        ("main.lam", "two = \\f x. f (f x)\ntwo two\n"),
        ("main.nom", "eval (1, Some(2))"),
    ]);
    assert_eq!(folder.run(&["eval", "--quiet", "main.lam"]).stdout, "11\n");
    assert_eq!(folder.run(&["eval", "--quiet", "main.nom"]).stdout, "4\n");
}

#[test]
fn a_closed_pipe_is_quiet_and_hides_no_failure() {
    let folder = sample();
    folder.write("untidy.nom", "atom   a");
    for (line, status) in [
        ("eval clean.nom", 0),
        ("explain escape", 0),
        ("completions bash", 0),
        ("rename lib.nom:1:6 c", 0),
        ("check --format json", 1),
        ("fmt --check", 1),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = Command::new(BINARY)
            .args(words(line))
            .current_dir(&folder.root)
            .stdout(writer)
            .output()
            .unwrap();
        assert_eq!(
            (
                output.status.code(),
                String::from_utf8_lossy(&output.stderr)
            ),
            (Some(status), "".into()),
            "{line}"
        );
    }
}

#[test]
fn a_closed_standard_error_stops_no_work() {
    let folder = sample();
    folder.write("broken.nom", "atom   a\neval (\n");
    for (line, status, stdout) in [
        ("fmt", 1, ""),
        ("eval warned.lam", 0, "y\n"),
        ("rename lib.nom:1:6 b", 1, ""),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = Command::new(BINARY)
            .args(words(line))
            .current_dir(&folder.root)
            .stderr(writer)
            .output()
            .unwrap();
        assert_eq!(
            (output.status.code(), &output.stdout[..]),
            (Some(status), stdout.as_bytes()),
            "{line}"
        );
    }
    assert_eq!(text_of(&folder, "broken.nom"), "atom a\neval (\n");
}

#[test]
fn places_that_are_far_apart_get_a_snippet_each() {
    let folder = Folder::with(&[(
        "far.nom",
        &format!("atom a\ndef t = a{}assert a # t\n", "\n".repeat(100)),
    )]);
    expect![[r#"
        error[not-fresh]: `a` is not fresh for this term, whose support is {a}
           --> far.nom:102:8
            |
        102 | assert a # t
            |        ^^^^-
            |            |
            |            `a` is in the support of `t`
            |
           ::: far.nom:2:9
            |
          2 | def t = a
            |         - `a` occurs free here

    "#]]
    .assert_eq(&folder.run(&["check", "far.nom"]).stdout);
}

#[test]
fn rename_prints_a_diff_and_writes_only_when_told() {
    let folder = sample();
    expect![[r#"
        --- a/lib.nom
        +++ b/lib.nom
        @@ -1,2 +1,2 @@
         atom a, b
        -def t = (a, b)
        +def pair = (a, b)
        --- a/clean.nom
        +++ b/clean.nom
        @@ -1,3 +1,3 @@
         import "lib.nom"
        -eval (a <-> b) t
        +eval (a <-> b) pair
         unify a. ?X == b. b
        --- a/wrong.nom
        +++ b/wrong.nom
        @@ -1,2 +1,2 @@
         import "lib.nom"
        -assert a # t
        +assert a # pair
    "#]]
    .assert_eq(
        &folder
            .run(&words("rename lib.nom:2:5 pair"))
            .stdout
            .replace('\\', "/"),
    );
    assert_eq!(text_of(&folder, "lib.nom"), "atom a, b\ndef t = (a, b)\n");

    let ran = folder.run(&words("rename wrong.nom:2:12 pair --write"));
    assert_eq!(
        (ran.status, ran.stdout.as_str(), ran.stderr.as_str()),
        (0, "", "changed 3 names in 3 files\n")
    );
    assert_eq!(
        text_of(&folder, "lib.nom"),
        "atom a, b\ndef pair = (a, b)\n"
    );
    assert_eq!(folder.run(&["eval", "clean.nom"]).status, 0);
}

#[test]
fn a_refused_rename_shows_what_is_in_the_way() {
    let folder = sample();
    let ran = folder.run(&words("rename lib.nom:1:6 b --write"));
    assert!(
        ran.status == 1
            && ran.stderr.contains("cannot rename")
            && ran.stderr.contains("lib.nom:1:9"),
        "{ran:?}"
    );
    assert_eq!(text_of(&folder, "lib.nom"), "atom a, b\ndef t = (a, b)\n");
}

#[test]
fn rename_searches_the_whole_repository() {
    let user = "import \"../src/lib.nom\"\neval a\n";
    let folder = Folder::with(&[
        (".git/HEAD", ""),
        ("src/lib.nom", "atom a\n"),
        ("other/user.nom", user),
    ]);
    assert_eq!(
        run_in(
            &folder.root.join("src"),
            &words("rename lib.nom:1:6 c --write")
        )
        .status,
        0
    );
    assert_eq!(
        text_of(&folder, "other/user.nom"),
        user.replace("eval a", "eval c")
    );
}

#[test]
fn fmt_check_lists_the_files_that_fmt_changes() {
    let folder = Folder::with(&[
        ("tidy.nom", "atom a\n"),
        ("untidy.nom", "atom a ,b"),
        ("untidy.lam", "\\x.x   x"),
    ]);
    let ran = folder.run(&["fmt", "--check"]);
    assert_eq!(
        (ran.status, ran.stdout.as_str()),
        (1, "untidy.lam\nuntidy.nom\n")
    );
    assert_eq!(text_of(&folder, "untidy.nom"), "atom a ,b");
    assert_eq!(folder.run(&["fmt"]).status, 0);
    assert_eq!(text_of(&folder, "untidy.nom"), "atom a, b\n");
    let ran = folder.run(&["fmt", "--check"]);
    assert_eq!((ran.status, ran.stdout.as_str()), (0, ""));
}

#[test]
fn fmt_reports_only_the_syntax_of_the_files_that_it_is_given() {
    let folder = Folder::with(&[
        ("main.nom", "import \"lib.nom\"\neval   oops\neval (\n"),
        ("lib.nom", ")"),
    ]);
    let ran = folder.run(&["fmt", "main.nom"]);
    assert!(
        ran.status == 1
            && ran.stderr.matches("error").count() == 1
            && ran.stderr.contains("main.nom:3:"),
        "{ran:?}"
    );
    assert!(text_of(&folder, "main.nom").contains("eval oops"));
}

#[test]
fn version_and_help() {
    let folder = Folder::with(&[]);
    assert_eq!(
        folder.run(&["--version"]).stdout,
        format!("nominal {}\n", env!("CARGO_PKG_VERSION"))
    );
    let help = folder.run(&["--help"]);
    assert!(
        help.status == 0 && help.stdout.contains("Examples:"),
        "{help:?}"
    );
    for command in ["check", "eval", "rename", "fmt", "completions"] {
        assert!(help.stdout.contains(&format!("\n  {command} ")), "{help:?}");
        assert!(
            folder.run(&[command, "--help"]).stdout.contains("Example:"),
            "{command}"
        );
    }
}

#[test]
fn lsp_accepts_stdio() {
    let output = Command::new(BINARY)
        .args(["lsp", "--stdio"])
        .stdin(Stdio::null())
        .output()
        .unwrap();
    assert_eq!(
        (output.status.code(), output.stdout, output.stderr),
        (Some(1), Vec::new(), Vec::new())
    );
}

#[test]
fn completions_know_the_options() {
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let ran = Folder::with(&[]).run(&["completions", shell]);
        assert!(
            ran.status == 0 && ran.stdout.contains("deny-warnings"),
            "{shell}"
        );
    }
}

#[test]
fn no_color_turns_colour_off() {
    let folder = sample();
    let is_coloured = |variables: &[&str]| {
        let mut command = Command::new(BINARY);
        command
            .arg("check")
            .current_dir(&folder.root)
            .env_remove("NO_COLOR")
            .env_remove("CLICOLOR_FORCE");
        command
            .envs(variables.iter().map(|name| (name, "1")))
            .output()
            .unwrap()
            .stdout
            .contains(&0x1b)
    };
    assert!(!is_coloured(&[]));
    assert!(is_coloured(&["CLICOLOR_FORCE"]));
    assert!(!is_coloured(&["CLICOLOR_FORCE", "NO_COLOR"]));
}

#[test]
fn every_code_is_explained() {
    let folder = Folder::with(&[]);
    for code in Code::ALL.iter().map(|code| code.as_str()) {
        let text = folder.run(&["explain", code]).stdout;
        assert!(
            text.starts_with(&format!("# `{code}`"))
                && text.contains("```")
                && !text.contains("\n## "),
            "{text}"
        );
    }
}

#[test]
fn an_explanation_has_no_link_that_leads_nowhere() {
    let folder = Folder::with(&[]);
    for code in ide::Code::ALL {
        let text = folder.run(&["explain", code.as_str()]).stdout;
        assert!(!text.contains(".md#") && !text.contains("](#"), "{text}");
    }
    let limit = folder.run(&["explain", "limit"]).stdout;
    assert!(limit.contains("Limits (`docs/limits.md`) has"), "{limit}");
}

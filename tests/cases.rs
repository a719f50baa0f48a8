//! The inputs in `cases/`, each with its right answer.
//!
//! In a source file, `--! code` marks each error or warning on its line, `--= solvable` a verdict
//! of `unify`, and `--= 2` the number of answers to a `query`. In a λ file, `--=` gives a normal form.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::client::text::{apply, edits_by_uri, unmark};
use crate::client::{Client, REQUEST_FAILED, capabilities};
use crate::docs::stated_results;
use crate::support::{Folder, repository};

/// A case of `editor.toml`, written out.
struct EditorCase<'a> {
    title: &'a str,
    /// What `main.nom` starts with.
    prelude: &'a str,
    folder: Folder,
    /// By URI.
    texts: BTreeMap<String, String>,
    /// The URI and the position of each mark, by its number.
    marks: BTreeMap<usize, (String, Value)>,
}

fn check_sources(group: &str) {
    let cases = repository().join("tests/cases").join(group);
    let entries: Vec<_> = cases.read_dir().unwrap().flatten().collect();
    assert!(!entries.is_empty());

    for entry in entries {
        let name = entry.file_name().into_string().unwrap();
        let text = std::fs::read_to_string(entry.path()).unwrap();
        let folder = Folder::with(&[(&name, &text)]);
        folder.check_marked(&name);
        check_verdicts(&folder, &name, &text);
    }
}

fn check_verdicts(folder: &Folder, name: &str, text: &str) {
    let marks = text.split("--= ").skip(1);
    let verdicts: Vec<&str> = marks
        .filter_map(|it| it.split_whitespace().next())
        .collect();
    if verdicts.is_empty() {
        return;
    }

    let answers = folder.run(&["eval", name]).stdout;
    assert_eq!(answers.lines().count(), verdicts.len());
    for (number, (answer, verdict)) in (1..).zip(answers.lines().zip(verdicts)) {
        if let Ok(count) = verdict.parse::<usize>() {
            let answers = answer
                .split(" ; ")
                .filter(|_| !answer.starts_with("no derivation"));
            assert_eq!(answers.count(), count, "query {number}: {answer}");
            continue;
        }
        let is_solved = !answer.starts_with("no unifier");
        assert_eq!(
            is_solved,
            verdict == "solvable",
            "problem {number}: {answer}"
        );
    }
}

fn check_in_editor(group: &str) {
    let all: Value = toml::from_str(include_str!("cases/editor.toml")).unwrap();
    for (title, case) in all[group].as_object().unwrap() {
        let written = EditorCase::new(title, all["prelude"].as_str().unwrap(), case);
        match case["to"].as_str() {
            Some(new_name) => written.check_rename(new_name, &case["after"]),
            None => written.check_definition(),
        }
    }
}

impl<'a> EditorCase<'a> {
    fn new(title: &'a str, prelude: &'a str, fields: &Value) -> EditorCase<'a> {
        let mut case = EditorCase {
            title,
            prelude,
            folder: Folder::with(&[]),
            texts: BTreeMap::new(),
            marks: BTreeMap::new(),
        };

        for (name, marked) in fields.as_object().unwrap() {
            let is_file = name.contains('.');
            if !is_file {
                continue;
            }
            let (text, positions) = unmark(&case.whole_text(name, marked));
            let uri = case.folder.uri(name);
            for (number, position) in positions {
                case.marks.insert(number, (uri.clone(), position));
            }
            case.folder.write(name, &text);
            case.texts.insert(uri, text);
        }
        case
    }

    fn whole_text(&self, name: &str, text: &Value) -> String {
        let prelude = if name == "main.nom" { self.prelude } else { "" };
        [prelude, text.as_str().unwrap()].concat()
    }

    /// A client that has the file with the cursor open.
    fn client(&self) -> Client {
        let (uri, _) = &self.marks[&0];
        let mut client = Client::start(&self.folder, capabilities::vscode());
        client.open(uri, &self.texts[uri]);
        client
    }

    fn check_definition(&self) {
        let (uri, cursor) = &self.marks[&0];
        let targets = self.client().ask_at("definition", uri, cursor);

        let targets = targets.as_array().into_iter().flatten();
        let starts: Value = targets
            .map(|it| json!([it["uri"], it["range"]["start"]]))
            .collect();
        assert_eq!(starts, json!([self.marks[&1]]), "{}", self.title);
    }

    /// With no texts `after` it, the rename must be refused.
    fn check_rename(&self, new_name: &str, after: &Value) {
        let title = self.title;
        let (uri, cursor) = &self.marks[&0];
        let answer = self.client().rename(uri, cursor, new_name);
        let Some(after) = after.as_object() else {
            assert_eq!(answer.expect_err(title)["code"], REQUEST_FAILED, "{title}");
            return;
        };

        let mut got = BTreeMap::new();
        for (uri, edits) in edits_by_uri(&answer.expect(title)) {
            let edited = apply(&self.texts[&uri], &edits, "utf-16");
            got.insert(uri, edited);
        }
        let mut wanted = BTreeMap::new();
        for (name, text) in after {
            wanted.insert(self.folder.uri(name), self.whole_text(name, text));
        }
        assert_eq!(got, wanted, "{title}");
    }
}

#[test]
fn terms() {
    check_sources("terms");
}

#[test]
fn functions() {
    check_sources("functions");
}

#[test]
fn unknowns() {
    check_sources("unknowns");
}

#[test]
fn rules() {
    check_sources("rules");
}

#[test]
fn properties() {
    let typing = include_str!("cases/rules/typing.nom");
    for (name, text) in [
        (
            "properties/divergence.nom",
            include_str!("cases/properties/divergence.nom"),
        ),
        (
            "properties/lemmas.nom",
            include_str!("cases/properties/lemmas.nom"),
        ),
    ] {
        Folder::with(&[(name, text), ("rules/typing.nom", typing)]).check_marked(name);
    }
}

#[test]
fn faults() {
    check_sources("faults");
}

#[test]
fn lambda() {
    check_sources("lambda");
}

#[test]
fn dialects() {
    let cases = repository().join("tests/cases/dialects");
    let folder = Folder::with(&[]);
    let names: Vec<String> = cases
        .read_dir()
        .unwrap()
        .map(|it| it.unwrap().file_name().into_string().unwrap())
        .collect();
    for name in &names {
        folder.write(name, std::fs::read(cases.join(name)).unwrap());
    }

    assert!(!names.is_empty());
    for name in &names {
        folder.check_marked(name);
        let text = std::fs::read_to_string(cases.join(name)).unwrap();
        let stated = stated_results(&text);
        let stated = stated.iter().map(|it| it.split("  --!").next().unwrap());
        if !name.ends_with(".lc") {
            let printed = folder.run(&["eval", name]).stdout;
            assert!(printed.lines().eq(stated), "{name}: {printed}");
        }
    }
}

#[test]
fn definition() {
    check_in_editor("definition");
}

#[test]
fn rename() {
    check_in_editor("rename");
}

#[test]
fn patterns() {
    check_in_editor("patterns");
}

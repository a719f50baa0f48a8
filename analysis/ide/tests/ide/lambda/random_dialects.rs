//! Random programs in every dialect are read as they are meant, and no edit of ours changes that.

use fastrand::Rng;
use nominal_ide::{ActionKind, FileId, FilePosition, FileRange, NameKind, Severity, TextRange};

use super::model::BINDERS;
use super::styles::{DEFINED, random_program};
use super::{results, seeds};
use crate::fixture::{Fixture, size};
use crate::meaning::nameless;

/// Names that a dialect may read as something else.
const HAZARDS: [&str; 10] = [
    "print", "lambda", "import", "remark", "2", "xy", "fx", ":set", "/*", "New",
];

/// The results of the files, which must have no error.
fn values(fixture: &mut Fixture, files: usize) -> Vec<Option<Vec<String>>> {
    fixture.host.set_fuel(20_000);
    let snapshot = fixture.snapshot();
    let mut values = Vec::new();
    for &(_, file) in &fixture.files[..files] {
        let mut errors = snapshot.diagnostics(file);
        errors.retain(|it| it.code.severity() == Severity::Error);
        assert!(errors.is_empty(), "{errors:?} in\n{}", fixture.show(&[]));
        values.extend(
            results(&snapshot, file)
                .into_iter()
                .map(|it| Some(nameless(&it?))),
        );
    }
    values
}

fn random_file(rng: &mut Rng, fixture: &Fixture) -> FileId {
    fixture.files[rng.usize(..fixture.files.len())].1
}

fn random_offset(rng: &mut Rng, text: &str) -> usize {
    text.floor_char_boundary(rng.usize(..=text.len()))
}

#[test]
fn a_dialect_is_read_as_its_author_meant() {
    let mut compared = 0;
    for mut rng in seeds(1500) {
        let program = random_program(&mut rng);
        let read = values(&mut Fixture::new(&program.in_dialect), 1);
        let Some(plain) = program.plain else {
            continue;
        };

        let meant = values(&mut Fixture::new(&plain), 1);
        assert_eq!(read.len(), meant.len(), "{}", program.in_dialect);
        // A numeral and its definition need not run out of fuel at the same point.
        for (read, meant) in read.into_iter().zip(meant).filter_map(|(a, b)| a.zip(b)) {
            assert_eq!(read, meant, "{}", program.in_dialect);
            compared += 1;
        }
    }
    assert!(compared > 2000, "{compared}");
}

#[test]
fn formatting_keeps_values_and_comments() {
    let remarks = |text: &str| -> Vec<String> {
        let starts = text
            .match_indices("remark")
            .chain(text.match_indices(":set"));
        let lines = starts.filter_map(|(start, _)| text[start..].split(['\n', '*', '-']).next());
        lines.map(|line| line.trim_end().to_owned()).collect()
    };

    for mut rng in seeds(1000) {
        let text = random_program(&mut rng).in_dialect;
        let mut fixture = Fixture::new(&text);
        let before = values(&mut fixture, 3);
        for (_, file) in fixture.files.clone() {
            let edits = fixture.snapshot().format(file, None);
            fixture.apply(file, &edits.unwrap_or_else(|_| panic!("{text}")));
            assert_eq!(
                fixture.snapshot().format(file, None),
                Ok(Vec::new()),
                "{text}"
            );
        }

        let formatted = fixture.show(&[]);
        assert_eq!(values(&mut fixture, 3), before, "{text}\n{formatted}");
        assert_eq!(remarks(&formatted), remarks(&text));
    }
}

#[test]
fn a_rename_keeps_values_across_imports() {
    let mut done = 0;
    let mut in_two_files = 0;
    for mut rng in seeds(600) {
        let text = random_program(&mut rng).in_dialect;
        let mut fixture = Fixture::new(&text);
        let before = values(&mut fixture, 3);
        for attempt in 0..5 {
            let file = random_file(&mut rng, &fixture);
            let mut names = fixture.snapshot().highlights(file, None);
            names.retain(|it| matches!(it.kind, NameKind::BoundAtom | NameKind::Constant));
            let offset = rng.choice(names).unwrap().range.start();
            let new = match attempt {
                0 => "Unused",
                _ => rng
                    .choice([&BINDERS[..], &DEFINED, &HAZARDS].concat())
                    .unwrap(),
            };

            let story = format!("{new} at {offset:?} of {file:?} in\n{}", fixture.show(&[]));
            let renamed = fixture
                .snapshot()
                .rename(FilePosition { file, offset }, new)
                .map(|renamed| renamed.edits);
            assert!(attempt > 0 || renamed.is_ok(), "{renamed:?}: {story}");
            let edits = renamed.unwrap_or_default();
            for (&file, edits) in &edits {
                fixture.apply(file, edits);
            }
            done += usize::from(!edits.is_empty());
            in_two_files += usize::from(edits.len() > 1);
            assert_eq!(
                values(&mut fixture, 3),
                before,
                "{story}\n{}",
                fixture.show(&[])
            );
        }
    }
    assert!(
        done > 1500 && in_two_files > 200,
        "{done} done, {in_two_files} in two files"
    );
}

#[test]
fn a_rewrite_keeps_values() {
    let mut done = 0;
    for mut rng in seeds(600) {
        let text = random_program(&mut rng).in_dialect;
        let mut fixture = Fixture::new(&text);
        let before = values(&mut fixture, 3);
        let file = random_file(&mut rng, &fixture);
        let original = fixture.text(file).to_owned();

        for _ in 0..6 {
            let offset = size(random_offset(&mut rng, &original));
            let around = fixture.snapshot().selections(FilePosition { file, offset });
            let range = rng
                .choice(around)
                .filter(|_| rng.bool())
                .unwrap_or(TextRange::empty(offset));
            let mut actions = fixture
                .snapshot()
                .actions(FileRange { file, range }, &|_| None);
            // η changes a β-normal form.
            actions.retain(|it| it.kind != ActionKind::QuickFix && !it.title.starts_with('η'));
            for action in actions {
                fixture.apply(file, &action.edits);
                let after = values(&mut fixture, 3);
                assert_eq!(
                    after,
                    before,
                    "{}:\n{text}\n{}",
                    action.title,
                    fixture.text(file)
                );
                fixture.host.set_text(file, &original);
                fixture.link();
                done += 1;
            }
        }
    }
    assert!(done > 1500, "{done}");
}

#[test]
fn edits_give_what_a_fresh_start_does() {
    let typed = [
        "",
        "",
        "\n",
        ";",
        "\n; so",
        "/*",
        "*/",
        "{-",
        "-}",
        "let ",
        "\nlet ",
        " in ",
        " = ",
        "(",
        "lambda ",
        ":",
        "\n:q",
        "\neval p : ",
        " =b> ",
        "\nprint ",
        "\nimport \"main.lam\"\n",
        "\nimport base.lam\n",
        "\n-- nominal: letters\n",
        "\n-- nominal: forward\n",
        "\nid = ",
    ];
    let answers = |fixture: &mut Fixture| {
        fixture.host.set_fuel(20_000);
        let snapshot = fixture.snapshot();
        let files = fixture.files.iter();
        let answer = |&(_, file): &(String, FileId)| {
            (
                snapshot.diagnostics(file),
                snapshot.highlights(file, None),
                results(&snapshot, file),
            )
        };
        files.map(answer).collect::<Vec<_>>()
    };

    for mut rng in seeds(400) {
        let program = random_program(&mut rng);
        let start = program
            .plain
            .filter(|_| rng.bool())
            .unwrap_or(program.in_dialect);
        let mut fixture = Fixture::new(&start);
        for _ in 0..8 {
            answers(&mut fixture);
            let file = random_file(&mut rng, &fixture);
            let text = fixture.text(file);
            let start = random_offset(&mut rng, text);
            let end = text.floor_char_boundary(start + rng.choice([0, 0, 1, 4, 30]).unwrap());
            let range = TextRange::new(size(start), size(end));
            fixture.host.edit(file, range, rng.choice(typed).unwrap());
            fixture.link();

            let texts = fixture
                .files
                .iter()
                .map(|(name, file)| format!("//- {name}\n{}", fixture.text(*file)));
            let all: String = texts.collect();
            assert_eq!(
                answers(&mut fixture),
                answers(&mut Fixture::new(&all)),
                "{all}"
            );
        }
    }
}

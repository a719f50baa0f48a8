//! An edit costs the items that it reaches, and gives the answers of a fresh start.

use std::sync::{Arc, Mutex};

use expect_test::{Expect, expect};
use fastrand::Rng;
use nominal_ide::{Host, LineColumn, Source, TextRange, TextSize, Unit};

use crate::fixture::{Fixture, size};
use crate::programs::{lam, nom};

/// Replaces `old` by `new` among a thousand definitions, and counts the queries that run again.
fn check(old: &str, new: &str, expected: Expect) {
    let executed = Arc::new(Mutex::new(Vec::new()));
    let log = executed.clone();
    let host = Host::observed(move |query| {
        log.lock()
            .unwrap()
            .push(query.split('(').next().unwrap().to_owned())
    });
    let others: String = (0..1000)
        .map(|n| format!("def d{n} = Lam(x. App(Var(x), base))\n"))
        .collect();
    let text = format!(
        "atom a, b\ndef base = Var(b)\ndef edited = Lam(y. Var(a))\ndef user = App(edited, edited)\n\
         def size(t: Term): Int = 1\nassert forall (t: Term) upto 2. size(t) > 0\n{others}"
    );
    let mut fixture = Fixture::in_host(host, &text);
    let file = fixture.file();
    fixture.snapshot().diagnostics(file);
    executed.lock().unwrap().clear();

    let start = fixture.text(file).find(old).unwrap();
    fixture
        .host
        .edit(file, TextRange::at(size(start), TextSize::of(old)), new);
    fixture.snapshot().diagnostics(file);
    let mut executed = executed.lock().unwrap().clone();
    executed.sort();
    expected.assert_eq(
        &executed
            .chunk_by(|a, b| a == b)
            .map(|run| format!("{} {}", run.len(), run[0]))
            .collect::<Vec<_>>()
            .join(", "),
    );
}

#[test]
fn an_edit_reanalyses_its_item_and_only_the_users_that_it_changes() {
    check(
        "Lam(y. Var(a))",
        "Lam(y.  (Var(a)))",
        expect!["1 checked, 1 export, 1 outcome, 1 signature"],
    );
    check(
        "Lam(y. Var(a))",
        "Lam(y. Var(b))",
        expect!["1 checked, 1 export, 2 outcome, 1 signature"],
    );
    check(
        "Lam(y. Var(a))",
        "1",
        expect!["2 checked, 1 outcome, 1 signature"],
    );
}

#[test]
fn moving_text_reanalyses_nothing() {
    check(
        "def base",
        "atom c\ndef base",
        expect!["1 checked, 1 outcome"],
    );
    check(
        "def d500 ",
        "-- A comment.\ndef d500 ",
        expect!["1 checked, 1 outcome"],
    );
}

#[test]
fn a_property_is_searched_again_only_if_what_it_uses_changes() {
    check(
        "Int = 1",
        "Int =  1",
        expect![
            "1 checked, 1 export, 1 function_code, 1 outcome, 1 signature, 1 support, 1 written_support"
        ],
    );
    check(
        "Int = 1",
        "Int = 2",
        expect![
            "1 checked, 1 export, 1 function_code, 1 outcome, 1 search, 1 signature, 1 support, 1 written_support"
        ],
    );
}

#[test]
fn random_edits_give_the_answers_of_a_fresh_start() {
    const TYPED: [&str; 20] = [
        "", "", "(", ")", "\n", "\r", " ", "a", "x", "t", "def ", "let ", " in ", ";", " = ", "--",
        "atom ", "\"", "λ", "𝕒",
    ];
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let mut fixture = Fixture::new(&if seed % 2 == 0 {
            lam(&mut rng)
        } else {
            nom(&mut rng)
        });
        let mut undo = Vec::new();
        for _ in 0..30 {
            let file = rng.choice(&fixture.files).unwrap().1;
            let text = fixture.text(file).to_owned();
            let mut place = |most: usize| {
                let start = text.floor_char_boundary(rng.usize(..=text.len()));
                TextRange::new(
                    size(start),
                    size(text.floor_char_boundary(start + rng.usize(..most))),
                )
            };
            let (replaced, copied) = (place(4), place(60));
            match rng.u8(..5) {
                0 | 1 if let Some((file, text)) = undo.pop() => {
                    fixture.host.set_text(file, String::as_str(&text))
                }
                choice => {
                    fixture.host.edit(
                        file,
                        replaced,
                        if choice == 2 {
                            &text[copied]
                        } else {
                            rng.choice(TYPED).unwrap()
                        },
                    );
                    undo.push((file, text));
                }
            }
            fixture.link();
            if rng.u8(..4) > 0 {
                assert_same_as_fresh(&mut fixture);
            }
        }
    }
}

fn assert_same_as_fresh(edited: &mut Fixture) {
    let whole: String = edited
        .files
        .iter()
        .map(|(name, file)| format!("//- {name}\n{}", edited.text(*file)))
        .collect();
    let answers = [&mut Fixture::new(&whole), edited].map(|fixture| {
        fixture.host.set_fuel(20_000);
        let snapshot = fixture.snapshot();
        let of_file = |file| {
            (
                snapshot.diagnostics(file),
                snapshot.highlights(file, None),
                snapshot.folds(file),
                snapshot.repeated_definitions(file),
            )
        };
        snapshot.files().map(of_file).collect::<Vec<_>>()
    });
    assert_eq!(answers[0], answers[1], "{whole}");
}

#[test]
fn lines_and_columns_survive_edits_in_every_unit() {
    let (mut rng, mut source) = (Rng::with_seed(1), Source::default());
    let long = "é𝕒x".repeat(100);
    for _ in 0..1500 {
        let start = source
            .text()
            .floor_char_boundary(rng.usize(..=source.text().len()));
        let end = source
            .text()
            .floor_char_boundary(start + rng.usize(..2 + source.text().len() / 20));
        source.replace(
            TextRange::new(size(start), size(end)),
            rng.choice(["\r", "\n", "\r\n", "a", "𝕒", "", &long])
                .unwrap(),
        );
        let offset = source
            .text()
            .floor_char_boundary(rng.usize(..=source.text().len()));
        let (before, after) = source.text().split_at(offset);
        if before.ends_with('\r') && after.starts_with('\n') {
            continue;
        }
        let line = before.replace("\r\n", "\n").matches(['\r', '\n']).count() as u32;
        let last = before.rsplit(['\r', '\n']).next().unwrap();
        for (unit, column) in [
            (Unit::Utf8, last.len()),
            (Unit::Utf16, last.encode_utf16().count()),
            (Unit::Character, last.chars().count()),
        ] {
            let place = LineColumn {
                line,
                column: column as u32,
            };
            assert_eq!(
                (
                    source.line_column(size(offset), unit),
                    source.offset(place, unit)
                ),
                (place, size(offset))
            );
        }
    }
}

#[test]
fn an_edit_to_a_sort_reaches_the_sorts_that_hold_it() {
    let mut fixture = Fixture::new(
        "data Inner = Leaf($0Int$1) | Back(Outer) sort Many<A> = List<A> data Outer = Bind(Atom. Many<Inner>)
         def open(o: Outer): List<Inner> = match o { Bind(x. inner) -> inner }",
    );
    let file = fixture.file();
    let original = fixture.text(file).to_owned();
    assert_eq!(fixture.snapshot().diagnostics(file), []);
    fixture.host.edit(file, fixture.selection.range, "Atom");
    assert_eq!(
        fixture.snapshot().diagnostics(file)[0].code.as_str(),
        "may-escape"
    );
    fixture.host.set_text(file, &original);
    assert_eq!(fixture.snapshot().diagnostics(file), []);
}

//! An edit costs the items that it reaches, and gives the answers of a fresh start.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::sync::{Arc, Mutex};

use expect_test::{Expect, expect};
use fastrand::Rng;
use nominal_ide::{FileId, HintKind, Host, LineColumn, Source, TextRange, TextSize, Unit};

use crate::fixture::{Fixture, size};
use crate::programs::{lam, nom};

const AROUND_THE_EDIT: &str = "\
atom a, b
def base = Var(b)
def edited = Lam(y. Var(a))
def user = App(edited, edited)
def size(t: Term): Int = 1
assert forall (t: Term) upto 2. size(t) > 0
rel small(Term)
rule variable --- small(Var(_))
rule function small(M) --- small(Lam(x. M))
rel large(Term)
rule call --- large(App(_, _))
query small(?M)
query large(?M)
";

const TYPED: [&str; 20] = [
    "", "", "(", ")", "\n", "\r", " ", "a", "x", "t", "def ", "let ", " in ", ";", " = ", "--",
    "atom ", "\"", "λ", "𝕒",
];

/// Replaces `old` by `new` among a thousand definitions, and counts the queries that run again.
fn check(old: &str, new: &str, expected: Expect) {
    let mut text = AROUND_THE_EDIT.to_owned();
    for n in 0..1000 {
        text += &format!("def d{n} = Lam(x. App(Var(x), base))\n");
    }
    check_in(&text, old, new, expected);
}

/// The same among two thousand quoted definitions, and a thousand that are not.
fn check_quoted(old: &str, new: &str, expected: Expect) {
    let mut text = "notation App(M, N) = `M N` left 9\nnotation Lam(x. M) = `λx. M`\n".to_owned();
    text += "def base = `λx. x`\ndef edited = `λy. y base`\n";
    for n in 0..2000 {
        text += &format!("def d{n} = `λx. x base`\n");
    }
    for n in 0..1000 {
        text += &format!("def plain{n} = Lam(x. Var(x))\n");
    }
    check_in(&text, old, new, expected);
}

pub(crate) fn check_in(text: &str, old: &str, new: &str, expected: Expect) {
    let executed = Arc::new(Mutex::new(BTreeMap::new()));
    let log = executed.clone();
    let host = Host::observed(move |query| {
        let name = query.split('(').next().unwrap().to_owned();
        *log.lock().unwrap().entry(name).or_insert(0) += 1;
    });

    let mut fixture = Fixture::in_host(host, text);
    let file = fixture.file();
    fixture.snapshot().diagnostics(file);
    executed.lock().unwrap().clear();

    let start = fixture.text(file).find(old).unwrap();
    fixture
        .host
        .edit(file, TextRange::at(size(start), TextSize::of(old)), new);
    fixture.snapshot().diagnostics(file);

    let executed = executed.lock().unwrap();
    let counts = executed
        .iter()
        .map(|(query, count)| format!("{count} {query}\n"));
    expected.assert_eq(&counts.collect::<String>());
}

#[test]
fn an_edit_reanalyses_its_item_and_only_the_users_that_it_changes() {
    check(
        "Lam(y. Var(a))",
        "Lam(y.  (Var(a)))",
        expect![[r#"
        1 checked
        1 export
        1 inference
        1 outcome
        1 signature
    "#]],
    );
    check(
        "Lam(y. Var(a))",
        "Lam(y. Var(b))",
        expect![[r#"
        1 checked
        1 export
        1 inference
        2 outcome
        1 signature
    "#]],
    );
    check(
        "Lam(y. Var(a))",
        "1",
        expect![[r#"
        2 checked
        2 inference
        1 outcome
        1 signature
    "#]],
    );
}

#[test]
fn an_edit_in_a_quotation_reads_only_its_item_again() {
    check_quoted(
        "λy. y base",
        "λy. base y",
        expect![[r#"
        1 checked
        1 inference
        1 outcome
        1 quoted_body
    "#]],
    );
    check_quoted(
        "λy. y base`",
        "λy. (y",
        expect![[r#"
        1 checked
        1 quoted_body
    "#]],
    );
    check_quoted(
        "def edited",
        "def added = `λz. z`\ndef edited",
        expect![[r#"
            1 checked
            1 inference
            1 outcome
            1 quoted_body
        "#]],
    );
}

#[test]
fn a_changed_notation_reads_only_the_items_with_quotations_again() {
    check_quoted(
        "left 9",
        "left 8",
        expect![[r#"
        2 checked
        1 grammar_of
        1 inference
        1 linked_body
        1 notation_of
        1 outcome
        2002 quoted_body
    "#]],
    );
    check_quoted(
        "left 9",
        "left  9",
        expect![[r#"
        1 checked
        1 inference
        1 linked_body
        1 notation_of
        1 outcome
    "#]],
    );
}

#[test]
fn moving_text_reanalyses_nothing() {
    check(
        "def base",
        "atom c\ndef base",
        expect![[r#"
        1 checked
        1 inference
        1 outcome
    "#]],
    );
    check(
        "def d500 ",
        "-- A comment.\ndef d500 ",
        expect![[r#"
        1 checked
        1 inference
        1 outcome
    "#]],
    );
}

#[test]
fn a_property_is_searched_again_only_if_what_it_uses_changes() {
    check(
        "Int = 1",
        "Int =  1",
        expect![[r#"
            1 checked
            1 export
            1 function_code
            1 inference
            1 mentioned
            1 outcome
            1 signature
            1 sorts_and_uses
            1 support
            1 written_support
        "#]],
    );
    check(
        "Int = 1",
        "Int = 2",
        expect![[r#"
            1 checked
            1 export
            1 function_code
            1 inference
            1 mentioned
            1 outcome
            1 prepared
            1 search
            1 signature
            1 sorts_and_uses
            1 support
            1 written_support
        "#]],
    );
}

#[test]
fn random_edits_give_the_answers_of_a_fresh_start() {
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let program = if seed % 2 == 0 {
            lam(&mut rng)
        } else {
            nom(&mut rng)
        };
        let mut fixture = Fixture::new(&program);
        let mut undo = Vec::new();
        for _ in 0..30 {
            edit_or_undo(&mut rng, &mut fixture, &mut undo);
            // Sometimes several edits pile up before anything is asked.
            if rng.u8(..4) > 0 {
                assert_same_as_fresh(&mut fixture);
            }
        }
    }
}

fn edit_or_undo(rng: &mut Rng, fixture: &mut Fixture, undo: &mut Vec<(FileId, String)>) {
    let file = rng.choice(&fixture.files).unwrap().1;
    let text = fixture.text(file).to_owned();
    let replaced = random_range(rng, &text, 4);
    let copied = random_range(rng, &text, 60);

    let choice = rng.u8(..5);
    if choice < 2
        && let Some((file, earlier)) = undo.pop()
    {
        fixture.host.set_text(file, &earlier);
    } else {
        let new = if choice == 2 {
            &text[copied]
        } else {
            rng.choice(TYPED).unwrap()
        };
        fixture.host.edit(file, replaced, new);
        undo.push((file, text));
    }
    fixture.link();
}

fn random_range(rng: &mut Rng, text: &str, longest: usize) -> TextRange {
    let start = text.floor_char_boundary(rng.usize(..=text.len()));
    let end = text.floor_char_boundary(start + rng.usize(..longest));
    TextRange::new(size(start), size(end))
}

fn assert_same_as_fresh(edited: &mut Fixture) {
    let mut whole = String::new();
    for (name, file) in &edited.files {
        whole += &format!("//- {name}\n{}", edited.text(*file));
    }
    assert_eq!(
        answers(&mut Fixture::new(&whole)),
        answers(edited),
        "{whole}"
    );
}

fn answers(fixture: &mut Fixture) -> Vec<impl Debug + PartialEq + use<>> {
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
    snapshot.files().map(of_file).collect()
}

#[test]
fn lines_and_columns_survive_edits_in_every_unit() {
    let mut rng = Rng::with_seed(1);
    let mut source = Source::default();
    let long = "é𝕒x".repeat(100);
    for _ in 0..1500 {
        let replaced = random_range(&mut rng, source.text(), 2 + source.text().len() / 20);
        let new = rng
            .choice(["\r", "\n", "\r\n", "a", "𝕒", "", &long])
            .unwrap();
        source.replace(replaced, new);

        let offset = source
            .text()
            .floor_char_boundary(rng.usize(..=source.text().len()));
        assert_line_and_columns(&source, offset);
    }
}

fn assert_line_and_columns(source: &Source, offset: usize) {
    let (before, after) = source.text().split_at(offset);
    if before.ends_with('\r') && after.starts_with('\n') {
        return;
    }

    let line = before.replace("\r\n", "\n").matches(['\r', '\n']).count() as u32;
    let last = before.rsplit(['\r', '\n']).next().unwrap();
    let columns = [
        (Unit::Utf8, last.len()),
        (Unit::Utf16, last.encode_utf16().count()),
        (Unit::Character, last.chars().count()),
    ];
    for (unit, column) in columns {
        let column = column as u32;
        let place = LineColumn { line, column };
        assert_eq!(source.line_column(size(offset), unit), place);
        assert_eq!(source.offset(place, unit), size(offset));
    }
}

#[test]
fn an_edit_to_a_sort_reaches_the_sorts_that_hold_it() {
    let mut fixture = Fixture::new(
        "data Inner = Leaf($0Int$1) | Back(Outer)
         sort Many<A> = List<A>
         data Outer = Bind(Atom. Many<Inner>)
         def open(o: Outer): List<Inner> = match o { Bind(x. inner) -> inner }",
    );
    let file = fixture.file();
    let original = fixture.text(file).to_owned();
    assert_eq!(fixture.snapshot().diagnostics(file), []);

    fixture.host.edit(file, fixture.selection.range, "Atom");
    let found = fixture.snapshot().diagnostics(file);
    assert_eq!(found[0].code.as_str(), "may-escape");

    fixture.host.set_text(file, &original);
    assert_eq!(fixture.snapshot().diagnostics(file), []);
}

#[test]
fn a_body_is_lowered_again_when_a_link_changes_its_form() {
    let mut fixture = Fixture::new("atom a\neval supp(Var(a))\n");
    let file = fixture.file();
    let original = fixture.text(file).to_owned();
    let result = |fixture: &mut Fixture| fixture.hints(HintKind::Result)[0].label.clone();
    assert_eq!(result(&mut fixture), "⇒ [a]");

    fixture
        .host
        .set_text(file, &format!("{original}def supp(_t: Term): Int = 7"));
    assert_eq!(result(&mut fixture), "⇒ 7");

    fixture.host.set_text(file, &original);
    assert_eq!(result(&mut fixture), "⇒ [a]");
}

#[test]
fn an_edit_of_a_rule_reanalyses_it_and_runs_only_the_queries_of_its_relation() {
    check(
        "small(Var(_))",
        "small(App(_, _))",
        expect![[r#"
        1 checked
        1 export
        1 first_with_labels
        1 inference
        1 linked_body
        2 outcome
        1 relation_code
        1 rule_code
        1 written_support
    "#]],
    );
    check(
        "--- small(Var(_))",
        "------ small(Var(_))",
        expect![[r#"
        1 checked
        1 export
        1 first_with_labels
        1 inference
        1 linked_body
        2 outcome
        1 rule_code
        1 written_support
    "#]],
    );
}

//! A panic costs its own item, and no more.

use std::sync::{Arc, Mutex};

use nominal_ide::{FilePosition, HintKind, Host, Printed, TextRange, TextSize};

use crate::fixture::Fixture;

/// A fixture in which `query` panics for the first item of `text`, for as long as the cell that is returned says so.
fn failing(query: &str, text: &str) -> (Fixture, Arc<Mutex<String>>) {
    // Items are numbered in order, so a host with only that item shows what its query is called.
    let doomed = Arc::new(Mutex::new(String::new()));
    let (last, query) = (doomed.clone(), query.to_owned());
    let host = Host::observed(move |executed| {
        if executed.starts_with(&query) {
            *last.lock().unwrap() = executed;
        }
    });
    reported(&mut Fixture::in_host(host, text.lines().next().unwrap()));

    let wanted = doomed.clone();
    let host = Host::observed(move |executed| {
        let is_doomed = executed == *wanted.lock().unwrap();
        assert!(!is_doomed, "planted");
    });
    (Fixture::in_host(host, text), doomed)
}

fn reported(fixture: &mut Fixture) -> Vec<String> {
    let found = fixture.snapshot().diagnostics(fixture.file());
    found
        .iter()
        .map(|it| {
            format!(
                "{} {}",
                it.code.as_str(),
                &fixture.text(fixture.file())[it.range]
            )
        })
        .collect()
}

const TEXT: &str = "def bad = Lam(x. Var(x))\ndef user = App(bad, bad)\neval user\nassert 1 == 2\neval Lam(y. Var(y))\neval oops";

#[test]
fn a_panic_is_reported_once_and_the_other_items_go_on() {
    for query in ["checked", "outcome"] {
        let (mut fixture, _) = failing(query, TEXT);
        assert_eq!(
            reported(&mut fixture),
            [
                "internal bad",
                "assertion-failed 1 == 2",
                "unknown-name oops"
            ],
            "{query}"
        );

        let (snapshot, file) = (fixture.snapshot(), fixture.file());
        assert!(snapshot.diagnostics(file)[0].message.ends_with(": planted"));
        let hints = snapshot.inlay_hints(
            file,
            TextRange::up_to(TextSize::of(fixture.text(file))),
            &[HintKind::Result],
        );
        assert_eq!(
            hints
                .iter()
                .map(|hint| hint.label.as_str())
                .collect::<Vec<_>>(),
            ["⇒ Lam(y. Var(y))"]
        );
        assert_eq!(snapshot.repeated_definitions(file), []);
        let offset = snapshot.evaluated_items(file)[0].start();
        assert_eq!(
            snapshot.evaluate(FilePosition { file, offset }, Printed::Whole, |_| {}),
            Err(None)
        );
    }
}

#[test]
fn the_error_goes_when_its_cause_does() {
    let (mut fixture, doomed) = failing("checked", TEXT);
    assert_eq!(reported(&mut fixture).len(), 3);
    doomed.lock().unwrap().clear();
    let (file, edited) = (
        fixture.file(),
        fixture
            .text(fixture.file())
            .replacen("x. Var(x)", "z. Var(z)", 1),
    );
    fixture.host.set_text(file, &edited);
    assert_eq!(
        reported(&mut fixture),
        ["assertion-failed 1 == 2", "unknown-name oops"]
    );
}

#[test]
fn threads_that_wait_for_a_query_that_panics_go_on_too() {
    let (mut fixture, _) = failing(
        "outcome",
        &format!("def bad = 1\n{}eval oops", "eval bad\n".repeat(2000)),
    );
    fixture.snapshot().advance_all(&[fixture.file()]);
    assert_eq!(
        reported(&mut fixture),
        ["internal bad", "unknown-name oops"]
    );
}

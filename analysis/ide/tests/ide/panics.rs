//! A panic costs its own item, and no more.

use std::sync::{Arc, Mutex};

use nominal_ide::{
    FilePosition, FileRange, HintKind, Host, Printed, Stage, TextRange, TextSize, Unsearched,
};

use crate::fixture::Fixture;

const TEXT: &str = "\
def bad = Lam(x. Var(x))
def user = App(bad, bad)
eval user
assert 1 == 2
eval Lam(y. Var(y))
eval oops";

/// A fixture in which `query` panics for the first item of `text`, until the cell that comes with
/// it is cleared.
fn failing(query: &'static str, text: &str) -> (Fixture, Arc<Mutex<String>>) {
    // Items are numbered in order, so a host with only that item shows what its query is called.
    let doomed = Arc::new(Mutex::new(String::new()));
    let last = doomed.clone();
    let host = Host::observed(move |executed| {
        if executed.starts_with(query) {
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
    let file = fixture.file();
    let found = fixture.snapshot().diagnostics(file);
    let text = fixture.text(file);
    found
        .iter()
        .map(|it| format!("{} {}", it.code.as_str(), &text[it.range]))
        .collect()
}

#[test]
fn a_panic_is_reported_once_and_the_other_items_go_on() {
    for query in ["inference", "checked", "outcome"] {
        let (mut fixture, _) = failing(query, TEXT);
        let expected = [
            "internal bad",
            "assertion-failed 1 == 2",
            "unknown-name oops",
        ];
        assert_eq!(reported(&mut fixture), expected, "{query}");

        let snapshot = fixture.snapshot();
        let file = fixture.file();
        assert!(snapshot.diagnostics(file)[0].message.ends_with(": planted"));

        let whole = TextRange::up_to(TextSize::of(fixture.text(file)));
        let hints = snapshot.inlay_hints(
            FileRange { file, range: whole },
            &[HintKind::Result],
            Unsearched::Search,
        );
        let labels: Vec<&str> = hints.iter().map(|hint| hint.label.as_str()).collect();
        assert_eq!(labels, ["⇒ Lam(y. Var(y))"]);
        assert_eq!(snapshot.repeated_definitions(file), []);

        let offset = snapshot.evaluated_items(file)[0].start();
        let result = snapshot.evaluate(FilePosition { file, offset }, Printed::Whole, |_| {});
        assert_eq!(result, Err(None));
    }
}

#[test]
fn the_error_goes_when_its_cause_does() {
    let (mut fixture, doomed) = failing("checked", TEXT);
    assert_eq!(reported(&mut fixture).len(), 3);

    doomed.lock().unwrap().clear();
    let file = fixture.file();
    let edited = fixture.text(file).replacen("x. Var(x)", "z. Var(z)", 1);
    fixture.host.set_text(file, &edited);
    assert_eq!(
        reported(&mut fixture),
        ["assertion-failed 1 == 2", "unknown-name oops"]
    );
}

#[test]
fn threads_that_wait_for_a_query_that_panics_go_on_too() {
    let text = format!("def bad = 1\n{}eval oops", "eval bad\n".repeat(2000));
    let (mut fixture, _) = failing("outcome", &text);
    fixture
        .snapshot()
        .advance_all(&[fixture.file()], Stage::Properties);
    assert_eq!(
        reported(&mut fixture),
        ["internal bad", "unknown-name oops"]
    );
}

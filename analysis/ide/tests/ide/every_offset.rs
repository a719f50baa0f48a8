//! Every feature, at every offset of the examples and of truncated copies.
//!
//! There must be no panic, no range outside the text, and no edit that breaks the syntax.

use nominal_ide::{
    Code, FileId, FilePosition, FileRange, FocusChoice, HintKind, Language, Snapshot, TextEdit,
    TextRange, Unsearched,
};

use crate::fixture::{Fixture, size};

fn ask_all(snapshot: &Snapshot, language: Language, file: FileId, offset: usize) {
    let text = snapshot.source(file).text();
    let position = FilePosition {
        file,
        offset: size(offset),
    };
    let cursor = TextRange::empty(position.offset);

    let ranges = ranges_at(snapshot, position);
    for range in &ranges {
        let covered = text.get(range.start().into()..range.end().into());
        assert!(covered.is_some(), "at {offset}");
    }

    let kinds = [
        HintKind::Support,
        HintKind::Sort,
        HintKind::Result,
        HintKind::Freshness,
    ];
    snapshot.completions(position);
    snapshot.signature_help(position);
    snapshot.callable_at(position);
    snapshot.inlay_hints(
        FileRange {
            file,
            range: cursor,
        },
        &kinds,
        Unsearched::Search,
    );

    let errors = syntax_errors(language, text);
    let selection = *ranges.get(1).unwrap_or(&ranges[0]);
    for edits in changes_at(snapshot, position, selection) {
        let edited = TextEdit::apply(&edits, text);
        assert!(
            syntax_errors(language, &edited) <= errors,
            "{edits:?} gave text that does not parse:\n{edited}"
        );
    }
}

/// Every range that a feature gives for `position`. The growing selections come first.
fn ranges_at(snapshot: &Snapshot, position: FilePosition) -> Vec<TextRange> {
    let mut ranges = snapshot.selections(position);

    let mut places = snapshot.definition(position);
    places.extend(snapshot.type_definition(position));
    places.extend(snapshot.implementations(position));
    let references = snapshot.references(position, false);
    places.extend(references.iter().map(|it| it.place));
    places.retain(|place| place.file == position.file);
    ranges.extend(places.iter().map(|place| place.range));

    ranges.extend(snapshot.hover(position).map(|hover| hover.range));
    ranges.extend(snapshot.prepare_rename(position));

    let mut calls = snapshot.incoming_calls(position);
    calls.retain(|it| it.other.place.file == position.file);
    calls.extend(snapshot.outgoing_calls(position));
    ranges.extend(calls.into_iter().flat_map(|it| it.ranges));

    let cursor = TextRange::empty(position.offset);
    let highlights = snapshot.highlights(position.file, Some(cursor));
    ranges.extend(highlights.iter().map(|it| it.range));
    ranges
}

/// The edits of each code action, of a rename and of the formatter.
fn changes_at(
    snapshot: &Snapshot,
    position: FilePosition,
    selection: TextRange,
) -> Vec<Vec<TextEdit>> {
    let file = position.file;
    let cursor = TextRange::empty(position.offset);

    let mut changes = Vec::new();
    for range in [cursor, selection] {
        let actions = snapshot.actions(FileRange { file, range }, &|_| None);
        changes.extend(actions.into_iter().map(|action| action.edits));
    }
    if let Ok(nominal_ide::Renamed { edits, .. }) = snapshot.rename(position, "x") {
        changes.extend(edits.into_values());
    }
    changes.extend(snapshot.format(file, Some(cursor)));

    changes.retain(|edits| !edits.is_empty());
    changes
}

fn syntax_errors(language: Language, text: &str) -> usize {
    syntax::parse_file(&syntax::dialect_of(language, text), text)
        .filter(|(_, tree)| tree.error().is_some())
        .count()
}

fn try_example(name: &str) {
    let examples = concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples");
    let text = std::fs::read_to_string(format!("{examples}/{name}")).unwrap();
    let mut fixture = Fixture::new(&format!("//- {name}\n"));
    let file = fixture.file();
    let language = fixture.host.language(file);
    fixture.host.set_fuel(20_000);

    for (end, _) in text.char_indices() {
        let typed = &text[..end];
        fixture.host.set_text(file, typed);
        let snapshot = fixture.snapshot();
        for diagnostic in snapshot.diagnostics(file) {
            assert_ne!(diagnostic.code, Code::Internal, "in {typed}");
        }
        snapshot.outline(file);
        snapshot.folds(file);
        snapshot.repeated_definitions(file);

        if end % 16 == 0 {
            let position = FilePosition {
                file,
                offset: size(end),
            };
            let view = snapshot.live_view(file, Some(position), &FocusChoice::default());
            assert!(
                view.sections
                    .iter()
                    .all(|it| !it.html.contains("fault in nominal")),
                "in {typed}"
            );
        }

        let earlier = text.floor_char_boundary(end - end % 61);
        ask_all(&snapshot, language, file, end);
        ask_all(&snapshot, language, file, earlier);
    }

    fixture.host.set_text(file, &text);
    let snapshot = fixture.snapshot();
    for (offset, _) in text.char_indices() {
        ask_all(&snapshot, language, file, offset);
    }
}

#[test]
fn the_first_half_of_the_examples() {
    for name in ["laws.nom", "lambda.nom", "first_order.nom"] {
        try_example(name);
    }
}

#[test]
fn the_second_half_of_the_examples() {
    for name in ["system_f.nom", "pi.nom", "unification.nom", "church.lam"] {
        try_example(name);
    }
}

#[test]
fn the_longest_example() {
    try_example("ml.nom");
}

#[test]
fn the_homework() {
    try_example("homework.lc");
}

#[test]
fn examples_of_rules() {
    for name in ["lambda_rules.nom", "stlc_rules.nom"] {
        try_example(name);
    }
}

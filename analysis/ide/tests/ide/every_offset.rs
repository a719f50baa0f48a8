//! Every feature, at every offset of the examples and of truncated copies: no panic, no range outside the text, and no
//! edit that breaks the syntax.

use nominal_ide::{
    Code, FilePosition, FileRange, HintKind, Language, Snapshot, TextEdit, TextRange,
};

use crate::fixture::{Fixture, size};

fn ask_all(
    snapshot: &Snapshot,
    language: Language,
    position @ FilePosition { file, offset }: FilePosition,
) {
    let (text, cursor) = (snapshot.source(file).text(), TextRange::empty(offset));
    let mut ranges = snapshot.selections(position);
    let places = [
        Snapshot::definition,
        Snapshot::type_definition,
        Snapshot::implementations,
    ]
    .map(|find| find(snapshot, position));
    ranges.extend(places.concat().iter().map(|place| place.range));
    ranges.extend(
        snapshot
            .references(position, false)
            .iter()
            .map(|it| it.place.range),
    );
    ranges.extend(
        snapshot
            .hover(position)
            .map(|hover| hover.range)
            .into_iter()
            .chain(snapshot.prepare_rename(position)),
    );
    ranges.extend(
        [
            snapshot.incoming_calls(position),
            snapshot.outgoing_calls(position),
        ]
        .concat()
        .into_iter()
        .flat_map(|it| it.ranges),
    );
    ranges.extend(
        snapshot
            .highlights(file, Some(cursor))
            .iter()
            .map(|it| it.range),
    );
    assert!(
        ranges
            .iter()
            .all(|range| text.get(range.start().into()..range.end().into()).is_some()),
        "at {offset:?}"
    );

    _ = (
        snapshot.completions(position),
        snapshot.signature_help(position),
        snapshot.callable_at(position),
    );
    snapshot.inlay_hints(
        file,
        cursor,
        &[HintKind::Support, HintKind::Sort, HintKind::Result],
    );
    let actions = [cursor, ranges[ranges.len().min(2) - 1]]
        .map(|range| snapshot.actions(FileRange { file, range }, &|_| None));
    let renames = snapshot
        .rename(position, "x")
        .unwrap_or_default()
        .into_values();
    let errors = syntax_errors(language, text);
    let actions = actions.concat().into_iter().map(|action| action.edits);
    for edits in actions
        .chain(renames)
        .chain([snapshot.format(file, Some(cursor))])
        .filter(|edits| !edits.is_empty())
    {
        let edited = TextEdit::apply(&edits, text);
        assert!(
            syntax_errors(language, &edited) <= errors,
            "{edits:?} gave text that does not parse:\n{edited}"
        );
    }
}

fn syntax_errors(language: Language, text: &str) -> usize {
    syntax::parse_file(language, text)
        .filter(|(_, tree)| tree.error().is_some())
        .count()
}

fn try_example(name: &str) {
    let text = std::fs::read_to_string(format!(
        "{}/../../examples/{name}",
        env!("CARGO_MANIFEST_DIR")
    ))
    .unwrap();
    let mut fixture = Fixture::new(&format!("//- {name}\n"));
    let (file, offsets) = (
        fixture.file(),
        text.char_indices().map(|(offset, _)| offset),
    );
    let language = fixture.host.language(file);
    fixture.host.set_fuel(20_000);
    for end in offsets.clone() {
        fixture.host.set_text(file, &text[..end]);
        let snapshot = fixture.snapshot();
        assert!(
            snapshot
                .diagnostics(file)
                .iter()
                .all(|it| it.code != Code::Internal),
            "in {}",
            &text[..end]
        );
        _ = (
            snapshot.outline(file),
            snapshot.folds(file),
            snapshot.repeated_definitions(file),
        );
        ask_all(
            &snapshot,
            language,
            FilePosition {
                file,
                offset: size(end),
            },
        );
        ask_all(
            &snapshot,
            language,
            FilePosition {
                file,
                offset: size(text.floor_char_boundary(end - end.min(end % 61))),
            },
        );
    }
    fixture.host.set_text(file, &text);
    let snapshot = fixture.snapshot();
    offsets.for_each(|offset| {
        ask_all(
            &snapshot,
            language,
            FilePosition {
                file,
                offset: size(offset),
            },
        )
    });
}

#[test]
fn the_first_half_of_the_examples() {
    ["laws.nom", "lambda.nom", "first_order.nom"]
        .into_iter()
        .for_each(try_example);
}

#[test]
fn the_second_half_of_the_examples() {
    ["system_f.nom", "pi.nom", "unification.nom", "church.lam"]
        .into_iter()
        .for_each(try_example);
}

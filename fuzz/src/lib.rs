//! What the fuzz targets check. An input is source text, so any `.nom` or `.lam` file is a seed.

use std::hash::{DefaultHasher, Hash, Hasher};

use ide::{
    Code, FilePosition, FileRange, HintKind, Host, Language, Printed, Stage, TextEdit, TextRange,
    TextSize,
};

/// A few places in `text`, which follow from the text itself.
fn places<const N: usize>(text: &str) -> [TextSize; N] {
    let mut hasher = DefaultHasher::new();
    text.hash(&mut hasher);
    [(); N].map(|()| {
        hasher.write_u8(0);
        TextSize::new(text.floor_char_boundary(hasher.finish() as usize % (text.len() + 1)) as u32)
    })
}

/// The trees print back byte for byte, formatting is idempotent, and an edit gives what a fresh parse does.
pub fn parse(language: Language, text: &str) {
    let trees: Vec<_> = syntax::parse_file(language, text).collect();
    let leaves = trees.iter().flat_map(|(_, tree)| tree.root().leaves());
    assert_eq!(leaves.map(|token| token.text).collect::<String>(), text);

    let mut host = Host::default();
    let [fresh, edited] = [(); 2].map(|()| host.add_file(language));
    let [a, b, c] = places(text);
    let missing = TextRange::new(a.min(b), a.max(b));
    let stand_in = &text[TextRange::new(b.min(c), b.max(c))];
    host.set_text(fresh, text);
    host.set_text(
        edited,
        &TextEdit::apply(
            &[TextEdit {
                range: missing,
                text: stand_in.into(),
            }],
            text,
        ),
    );
    drop(host.snapshot());
    host.edit(
        edited,
        TextRange::at(missing.start(), TextSize::of(stand_in)),
        &text[missing],
    );

    let snapshot = host.snapshot();
    let [from_scratch, incremental] = [fresh, edited].map(|file| {
        snapshot.advance(file, Stage::Static);
        let found: Vec<_> = snapshot
            .diagnostics_so_far(file)
            .into_iter()
            .map(|it| (it.range, it.message))
            .collect();
        (found, snapshot.folds(file), snapshot.evaluated_items(file))
    });
    assert_eq!(incremental, from_scratch);

    let formatted = TextEdit::apply(&snapshot.format(fresh, None), text);
    assert!(syntax::format(language, &formatted, None).is_empty());
}

/// No feature panics, and every edit can be applied.
pub fn analyse(language: Language, text: &str) {
    let mut host = Host::default();
    let file = host.add_file(language);
    host.set_fuel(3_000);
    host.set_text(file, text);
    let snapshot = host.snapshot();
    assert!(
        snapshot
            .diagnostics(file)
            .iter()
            .all(|it| it.code != Code::Internal && it.range.end() <= TextSize::of(text))
    );
    let (all, kinds) = (
        TextRange::up_to(TextSize::of(text)),
        [HintKind::Support, HintKind::Sort, HintKind::Result],
    );
    _ = (
        snapshot.highlights(file, None),
        snapshot.inlay_hints(file, all, &kinds),
        snapshot.outline(file),
    );
    for offset in places::<4>(text) {
        let position = FilePosition { file, offset };
        _ = (
            snapshot.hover(position),
            snapshot.definition(position),
            snapshot.implementations(position),
        );
        _ = (
            snapshot.completions(position),
            snapshot.signature_help(position),
            snapshot.type_definition(position),
        );
        if snapshot
            .evaluated_items(file)
            .iter()
            .any(|item| item.contains(offset))
        {
            _ = snapshot.evaluate(position, Printed::NumberOfNodes, |_| {});
        }
        let selected = snapshot
            .selections(position)
            .into_iter()
            .take(2)
            .chain([TextRange::empty(offset)]);
        let actions =
            selected.flat_map(|range| snapshot.actions(FileRange { file, range }, &|_| None));
        let renames = ["x", "Var"].into_iter().flat_map(|name| {
            snapshot
                .rename(position, name)
                .unwrap_or_default()
                .into_values()
        });
        actions
            .map(|action| action.edits)
            .chain(renames)
            .for_each(|edits| _ = TextEdit::apply(&edits, text));
    }
}

//! What the fuzz targets check. An input is source text, so any `.nom` or `.lam` file is a seed.

mod quotations;

use std::hash::{DefaultHasher, Hash, Hasher};

use ide::{
    Code, FileId, FilePosition, FileRange, FocusChoice, HintKind, Host, Language, Printed,
    Snapshot, Stage, TextEdit, TextRange, TextSize,
};

pub use self::quotations::quote;

/// The trees print back byte for byte, an edit gives what a fresh parse does, and formatting is
/// idempotent.
pub fn parse(language: Language, text: &str) {
    let dialect = syntax::dialect_of(language, text);
    let trees: Vec<_> = syntax::parse_file(&dialect, text).collect();
    let leaves = trees.iter().flat_map(|(_, tree)| tree.root().leaves());
    assert_eq!(leaves.map(|token| token.text).collect::<String>(), text);

    let mut host = Host::default();
    let fresh = host.add_file(language);
    let edited = host.add_file(language);
    host.set_text(fresh, text);
    set_text_by_an_edit(&mut host, edited, text);

    let snapshot = host.snapshot();
    let from_scratch = static_diagnostics(&snapshot, fresh);
    assert_eq!(static_diagnostics(&snapshot, edited), from_scratch);
    assert_eq!(snapshot.folds(edited), snapshot.folds(fresh));
    assert_eq!(
        snapshot.evaluated_items(edited),
        snapshot.evaluated_items(fresh)
    );

    if let Ok(edits) = snapshot.format(fresh, None) {
        let formatted = TextEdit::apply(&edits, text);
        assert!(syntax::format(language, &formatted, None).is_ok_and(|it| it.is_empty()));
    }
}

/// Starts from `text` with one part replaced by another, and then edits that part back in.
fn set_text_by_an_edit(host: &mut Host, file: FileId, text: &str) {
    let [a, b, c] = places(text);
    let missing = TextRange::new(a.min(b), a.max(b));
    let stand_in = &text[TextRange::new(b.min(c), b.max(c))];
    let damage = TextEdit {
        range: missing,
        text: stand_in.into(),
    };
    host.set_text(file, &TextEdit::apply(&[damage], text));

    // A snapshot makes the host take in the damaged text, so that the edit has trees to reuse.
    drop(host.snapshot());
    let damaged = TextRange::at(missing.start(), TextSize::of(stand_in));
    host.edit(file, damaged, &text[missing]);
}

/// The place and the message of each diagnostic that needs no run.
fn static_diagnostics(snapshot: &Snapshot, file: FileId) -> Vec<(TextRange, String)> {
    snapshot.advance(file, Stage::Static);
    let found = snapshot.diagnostics_so_far(file);
    found.into_iter().map(|it| (it.range, it.message)).collect()
}

/// No feature panics, and every edit can be applied.
pub fn analyse(language: Language, text: &str) {
    let mut host = Host::default();
    let file = host.add_file(language);
    host.set_fuel(3_000);
    host.set_text(file, text);
    let snapshot = host.snapshot();

    let whole = TextRange::up_to(TextSize::of(text));
    for diagnostic in snapshot.diagnostics(file) {
        assert_ne!(diagnostic.code, Code::Internal);
        assert!(diagnostic.range.end() <= whole.end());
    }
    let kinds = [HintKind::Support, HintKind::Sort, HintKind::Result];
    snapshot.highlights(file, None);
    snapshot.inlay_hints(
        ide::FileRange { file, range: whole },
        &kinds,
        ide::Unsearched::Search,
    );
    snapshot.outline(file);
    snapshot.proofs(file);
    let paper = ide::Paper::Figures { width: 200 };
    assert!(snapshot.latex(file, paper).text.is_ascii());

    for offset in places::<4>(text) {
        let position = FilePosition { file, offset };
        ask_at(&snapshot, position);
        for edits in changes_at(&snapshot, position) {
            TextEdit::apply(&edits, text);
        }
    }
}

/// Uses each feature that changes no text. Any answer will do.
fn ask_at(snapshot: &Snapshot, position: FilePosition) {
    snapshot.hover(position);
    snapshot.definition(position);
    snapshot.implementations(position);
    snapshot.completions(position);
    snapshot.signature_help(position);
    snapshot.type_definition(position);
    snapshot.live_view(position.file, Some(position), &FocusChoice::default());

    let _end_or_failure = snapshot.trace(position, &mut |_| true);
    let items = snapshot.evaluated_items(position.file);
    if items.iter().any(|item| item.contains(position.offset)) {
        let _value_or_failure = snapshot.evaluate(position, Printed::NumberOfNodes, |_| {});
    }
}

/// The edits of each code action and of two renames.
fn changes_at(snapshot: &Snapshot, position: FilePosition) -> Vec<Vec<TextEdit>> {
    let mut ranges = snapshot.selections(position);
    ranges.truncate(2);
    ranges.push(TextRange::empty(position.offset));

    let mut changes = Vec::new();
    for range in ranges {
        let selection = FileRange {
            file: position.file,
            range,
        };
        for action in snapshot.actions(selection, &|_| None) {
            changes.push(action.edits);
        }
    }
    for name in ["x", "Var"] {
        if let Ok(ide::Renamed { edits, .. }) = snapshot.rename(position, name) {
            changes.extend(edits.into_values());
        }
    }
    changes
}

/// A few places in `text`, which follow from the text itself.
fn places<const N: usize>(text: &str) -> [TextSize; N] {
    let mut hasher = DefaultHasher::new();
    text.hash(&mut hasher);
    std::array::from_fn(|_| {
        hasher.write_u8(0);
        let offset = hasher.finish() as usize % (text.len() + 1);
        TextSize::new(text.floor_char_boundary(offset) as u32)
    })
}

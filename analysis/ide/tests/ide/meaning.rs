//! Renames, rewrites and the formatter keep every value α-equivalent, in random programs of both languages.

use fastrand::Rng;
use nominal_ide::{
    ActionKind, Code, FilePosition, FileRange, NameKind, Printed, Severity, TextRange,
};

use crate::fixture::{Fixture, size};
use crate::programs::{NAMES, lam, nom, nom_of_mixed_sorts};

/// More seeds make a longer search: `NOMINAL_SEEDS=100000 cargo test meaning`.
fn programs(usual: u64) -> impl Iterator<Item = (Rng, String)> {
    let seeds = std::env::var("NOMINAL_SEEDS").map_or(usual, |seeds| seeds.parse().unwrap());
    (0..seeds).map(|seed| {
        let mut rng = Rng::with_seed(seed);
        let program = if seed % 3 == 0 {
            lam(&mut rng)
        } else {
            nom(&mut rng)
        };
        (rng, program)
    })
}

/// Each result, with a de Bruijn level for each bound name. A term with no normal form has none.
fn values(fixture: &mut Fixture) -> Vec<Option<Vec<String>>> {
    fixture.host.set_fuel(20_000);
    let (snapshot, mut values) = (fixture.snapshot(), Vec::new());
    for &(_, file) in &fixture.files {
        let errors: Vec<_> = snapshot
            .diagnostics(file)
            .into_iter()
            .filter(|it| it.code.severity() == Severity::Error)
            .collect();
        assert!(errors.is_empty(), "{errors:?} in\n{}", fixture.show(&[]));
        for range in snapshot.evaluated_items(file) {
            let printed = snapshot.evaluate(
                FilePosition {
                    file,
                    offset: range.start(),
                },
                Printed::Whole,
                |_| {},
            );
            values.push(printed.ok().map(|text| nameless(&text)));
        }
    }
    values
}

/// In both languages a printed binder ends in a dot, and reaches to the bracket that closes round it.
fn nameless(printed: &str) -> Vec<String> {
    let spaced = printed
        .replace('(', " ( ")
        .replace(')', " ) ")
        .replace([',', '\\'], " ");
    let (mut binders, mut heights) = (Vec::new(), Vec::new());
    let word = |word| {
        match word {
            "(" => heights.push(binders.len()),
            ")" => binders.truncate(heights.pop().unwrap()),
            _ if let Some(binder) = str::strip_suffix(word, '.') => {
                binders.push(binder);
                return "λ".to_owned();
            }
            _ => {}
        }
        binders
            .iter()
            .rposition(|&binder| binder == word)
            .map_or(word.to_owned(), |level| level.to_string())
    };
    spaced.split_whitespace().map(word).collect()
}

#[test]
fn a_rename_keeps_every_value_and_an_unused_name_is_never_refused() {
    let (mut done, mut refused, mut moved) = (0, 0, 0);
    for (mut rng, program) in programs(1200) {
        let before = values(&mut Fixture::new(&program));
        for attempt in 0..8 {
            let mut fixture = Fixture::new(&program);
            let (snapshot, file) = (fixture.snapshot(), rng.choice(&fixture.files).unwrap().1);
            let names = snapshot
                .highlights(file, None)
                .into_iter()
                .filter(|it| NAMES.contains(&&fixture.text(file)[it.range]));
            let name = rng.choice(names.collect::<Vec<_>>()).unwrap();
            let (position, old) = (
                FilePosition {
                    file,
                    offset: name.range.start(),
                },
                fixture.text(file)[name.range].to_owned(),
            );
            let new = if attempt == 0 {
                "unused"
            } else {
                rng.choice(NAMES).unwrap()
            };
            let story = format!(
                "renaming to {new} in\n{}",
                fixture.show(&[FileRange {
                    file,
                    range: name.range
                }])
            );
            let Ok(edits) = snapshot.rename(position, new) else {
                assert_ne!(new, "unused", "refused {story}");
                refused += 1;
                continue;
            };
            let is_free_atom = |place: FileRange| {
                snapshot.highlights(place.file, Some(place.range))[0].kind == NameKind::FreeAtom
            };
            let renames_atom = snapshot
                .references(position, false)
                .iter()
                .any(|it| is_free_atom(it.place));
            drop(snapshot);
            edits
                .iter()
                .for_each(|(&file, edits)| fixture.apply(file, edits));
            let mut expected = before.clone();
            expected
                .iter_mut()
                .flatten()
                .flatten()
                .filter(|word| renames_atom && **word == old)
                .for_each(|word| *word = new.to_owned());
            let mut after = values(&mut fixture);
            // Atoms of two files may now be spelled alike, and then one is printed with a number.
            after
                .iter_mut()
                .flatten()
                .flatten()
                .filter(|word| **word == format!("{new}1"))
                .for_each(|word| *word = new.to_owned());
            assert_eq!(after, expected, "{story}\ngave\n{}", fixture.show(&[]));
            done += 1;
            moved += usize::from(edits.values().flatten().any(|edit| edit.text != new));
        }
    }
    assert!(
        done > 3000 && refused > 500 && moved > 500,
        "{done} done, {refused} refused, {moved} moved a binder"
    );
}

#[test]
fn rewrites_and_the_formatter_keep_every_value() {
    let mut titles = std::collections::BTreeSet::new();
    for (mut rng, program) in programs(600) {
        let mut original = Fixture::new(&program);
        let (before, snapshot, file) = (
            values(&mut original),
            original.snapshot(),
            original.files.last().unwrap().1,
        );
        let mut changes = vec![("Format".to_owned(), snapshot.format(file, None))];
        for _ in 0..4 {
            let offset = size(
                original
                    .text(file)
                    .floor_char_boundary(rng.usize(..original.text(file).len())),
            );
            let around = rng
                .choice(snapshot.selections(FilePosition { file, offset }))
                .unwrap();
            let actions = [TextRange::empty(offset), around]
                .map(|range| snapshot.actions(FileRange { file, range }, &|_| None));
            changes.extend(
                actions
                    .concat()
                    .into_iter()
                    .filter(|it| it.kind != ActionKind::QuickFix)
                    .map(|it| (it.title, it.edits)),
            );
        }
        changes.dedup();
        for (title, edits) in changes {
            let mut fixture = Fixture::new(&program);
            fixture.apply(file, &edits);
            let story = format!("{title} in\n{program}\ngave\n{}", fixture.show(&[]));
            let after =
                std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| values(&mut fixture)));
            let [mut after, mut before] = [after.expect(&story), before.clone()];
            if title.starts_with('η') {
                // η changes a β-normal form, but never its free names.
                after
                    .iter_mut()
                    .chain(&mut before)
                    .flatten()
                    .for_each(|words| words.retain(|word| NAMES.contains(&word.as_str())));
            }
            assert_eq!(after, before, "{story}");
            titles.insert(title.split(' ').next().unwrap().to_owned());
        }
    }
    let titles = Vec::from_iter(titles).join(" ");
    assert_eq!(
        titles,
        "Carry Contract Extract Format Give Inline Make Replace η-reduce"
    );
}

#[test]
fn a_program_that_passes_the_check_of_sorts_runs() {
    let (mut ran, mut rejected) = (0, 0);
    for seed in 0..3000 {
        let program = nom_of_mixed_sorts(&mut Rng::with_seed(seed));
        let mut fixture = Fixture::new(&program);
        let (snapshot, file) = (fixture.snapshot(), fixture.files[1].1);
        let found = snapshot.diagnostics(file);
        assert!(
            found.iter().all(|it| it.code != Code::Internal),
            "{found:?} in\n{program}"
        );
        rejected += found
            .iter()
            .filter(|it| it.message.starts_with("cannot substitute"))
            .count();
        let run = |range: &TextRange| {
            snapshot.evaluate(
                FilePosition {
                    file,
                    offset: range.start(),
                },
                Printed::Whole,
                |_| {},
            )
        };
        ran += snapshot.evaluated_items(file).iter().flat_map(run).count();
    }
    assert!(
        ran > 3000 && rejected > 100,
        "{ran} ran, and {rejected} substitutions were rejected"
    );
}

//! Renames, rewrites and the formatter keep every value α-equivalent, in random programs of both
//! languages.

use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;
use nominal_ide::{
    ActionKind, Code, FileId, FilePosition, FileRange, NameKind, Printed, Severity, Snapshot,
    TextEdit, TextRange,
};

use crate::fixture::{Fixture, size};
use crate::programs::{NAMES, lam, nom, nom_of_mixed_sorts};

/// The words of a result, with a de Bruijn level for each bound name. `None` if the run fails.
type Value = Option<Vec<String>>;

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

/// The value of each item that is evaluated. The program must have no error.
fn values(fixture: &mut Fixture) -> Vec<Value> {
    fixture.host.set_fuel(20_000);
    fixture.host.print_plain();
    let snapshot = fixture.snapshot();
    let mut values = Vec::new();
    for &(_, file) in &fixture.files {
        let mut errors = snapshot.diagnostics(file);
        errors.retain(|it| it.code.severity() == Severity::Error);
        assert!(errors.is_empty(), "{errors:?} in\n{}", fixture.show(&[]));

        for item in snapshot.evaluated_items(file) {
            values.push(run(&snapshot, file, item).map(|text| nameless(&text)));
        }
    }
    values
}

fn run(snapshot: &Snapshot, file: FileId, item: TextRange) -> Option<String> {
    let offset = item.start();
    let result = snapshot.evaluate(FilePosition { file, offset }, Printed::Whole, |_| {});
    result.ok()
}

/// A printed binder ends in a dot or is in square brackets, and reaches to the round bracket that
/// closes after it.
pub(crate) fn nameless(printed: &str) -> Vec<String> {
    let spaced = printed
        .replace('(', " ( ")
        .replace(')', " ) ")
        .replace('[', " [ ")
        .replace("].", " ] ")
        .replace([',', '\\'], " ");

    let mut binders = Vec::new();
    // How many binders were in scope at each open bracket.
    let mut heights = Vec::new();
    let mut words = Vec::new();
    let mut is_in_list = false;
    for word in spaced.split_whitespace() {
        if word == "[" || word == "]" {
            is_in_list = word == "[";
        } else if is_in_list || word.ends_with('.') {
            binders.push(word.trim_end_matches('.'));
            words.push("λ".to_owned());
            continue;
        }
        match word {
            "(" => heights.push(binders.len()),
            ")" => binders.truncate(heights.pop().unwrap()),
            _ => {}
        }
        let level = binders.iter().rposition(|&binder| binder == word);
        words.push(level.map_or(word.to_owned(), |level| level.to_string()));
    }
    words
}

#[test]
fn a_rename_keeps_every_value_and_an_unused_name_is_never_refused() {
    let mut done = 0;
    let mut refused = 0;
    let mut moved = 0;
    for (mut rng, program) in programs(1200) {
        let before = values(&mut Fixture::new(&program));
        for attempt in 0..8 {
            let mut fixture = Fixture::new(&program);
            let name = random_name(&mut rng, &mut fixture);
            let new = if attempt == 0 {
                "unused"
            } else {
                rng.choice(NAMES).unwrap()
            };
            match check_rename(fixture, name, new, &before) {
                Rename::Refused => refused += 1,
                Rename::Done { moved_a_binder } => {
                    done += 1;
                    moved += usize::from(moved_a_binder);
                }
            }
        }
    }
    assert!(
        done > 3000 && refused > 500 && moved > 500,
        "{done} done, {refused} refused, {moved} moved a binder"
    );
}

/// An occurrence of one of `NAMES`, in any file.
fn random_name(rng: &mut Rng, fixture: &mut Fixture) -> FileRange {
    let &(_, file) = rng.choice(&fixture.files).unwrap();
    let mut names = fixture.snapshot().highlights(file, None);
    names.retain(|it| NAMES.contains(&&fixture.text(file)[it.range]));
    let range = rng.choice(names).unwrap().range;
    FileRange { file, range }
}

/// How a rename ended.
enum Rename {
    Refused,
    Done { moved_a_binder: bool },
}

/// Renames `name`. The values must stay as `before`, but for the spelling of a renamed free atom.
fn check_rename(mut fixture: Fixture, name: FileRange, new: &str, before: &[Value]) -> Rename {
    let story = format!("renaming to {new} in\n{}", fixture.show(&[name]));
    let position = FilePosition {
        file: name.file,
        offset: name.range.start(),
    };
    let Ok(nominal_ide::Renamed { edits, .. }) = fixture.snapshot().rename(position, new) else {
        assert_ne!(new, "unused", "refused {story}");
        return Rename::Refused;
    };

    let mut expected = before.to_vec();
    if names_a_free_atom(&fixture.snapshot(), position) {
        respell(&mut expected, &fixture.text(name.file)[name.range], new);
    }

    for (&file, edits) in &edits {
        fixture.apply(file, edits);
    }
    let mut after = values(&mut fixture);
    // Atoms of two files may now be spelled alike, and then one is printed with a number.
    respell(&mut after, &format!("{new}1"), new);
    assert_eq!(after, expected, "{story}\ngave\n{}", fixture.show(&[]));

    let moved_a_binder = edits.values().flatten().any(|edit| edit.text != new);
    Rename::Done { moved_a_binder }
}

fn names_a_free_atom(snapshot: &Snapshot, position: FilePosition) -> bool {
    snapshot.references(position, false).iter().any(|it| {
        let highlights = snapshot.highlights(it.place.file, Some(it.place.range));
        highlights[0].kind == NameKind::FreeAtom
    })
}

fn respell(values: &mut [Value], old: &str, new: &str) {
    for word in values.iter_mut().flatten().flatten() {
        if word == old {
            *word = new.to_owned();
        }
    }
}

#[test]
fn rewrites_and_the_formatter_keep_every_value() {
    let mut titles = BTreeSet::new();
    for (mut rng, program) in programs(600) {
        let mut original = Fixture::new(&program);
        let before = values(&mut original);
        let &(_, file) = original.files.last().unwrap();
        for Rewrite { title, edits } in random_rewrites(&mut rng, &original.snapshot(), file) {
            let mut fixture = Fixture::new(&program);
            fixture.apply(file, &edits);
            let story = format!("{title} in\n{program}\ngave\n{}", fixture.show(&[]));

            let mut after = catch_unwind(AssertUnwindSafe(|| values(&mut fixture))).expect(&story);
            let mut expected = before.clone();
            if title.starts_with('η') {
                // η changes a β-normal form, but never its free names.
                keep_free_names(&mut after);
                keep_free_names(&mut expected);
            }
            assert_eq!(after, expected, "{story}");
            titles.insert(title.split(' ').next().unwrap().to_owned());
        }
    }

    let titles = Vec::from_iter(titles).join(" ");
    assert_eq!(
        titles,
        "Carry Contract Extract Format Give Inline Make Replace Split Write η-reduce"
    );
}

/// A change to one file that should keep its meaning.
#[derive(PartialEq)]
struct Rewrite {
    title: String,
    edits: Vec<TextEdit>,
}

/// Formatting, and every action but the quick fixes at four random places.
fn random_rewrites(rng: &mut Rng, snapshot: &Snapshot, file: FileId) -> Vec<Rewrite> {
    let text = snapshot.source(file).text();
    let mut rewrites = vec![Rewrite {
        title: "Format".to_owned(),
        edits: snapshot.format(file, None).unwrap(),
    }];
    for _ in 0..4 {
        let offset = size(text.floor_char_boundary(rng.usize(..text.len())));
        let selections = snapshot.selections(FilePosition { file, offset });
        let around = rng.choice(selections).unwrap();
        for range in [TextRange::empty(offset), around] {
            for action in snapshot.actions(FileRange { file, range }, &|_| None) {
                if action.kind != ActionKind::QuickFix {
                    rewrites.push(Rewrite {
                        title: action.title,
                        edits: action.edits,
                    });
                }
            }
        }
    }
    rewrites.dedup();
    rewrites
}

fn keep_free_names(values: &mut [Value]) {
    for words in values.iter_mut().flatten() {
        words.retain(|word| NAMES.contains(&word.as_str()));
    }
}

#[test]
fn a_program_that_passes_the_check_of_sorts_runs() {
    let mut ran = 0;
    let mut rejected = 0;
    for seed in 0..3000 {
        let program = nom_of_mixed_sorts(&mut Rng::with_seed(seed));
        let mut fixture = Fixture::new(&program);
        let snapshot = fixture.snapshot();
        let (_, file) = fixture.files[1];

        let found = snapshot.diagnostics(file);
        assert!(
            found.iter().all(|it| it.code != Code::Internal),
            "{found:?} in\n{program}"
        );
        rejected += found
            .iter()
            .filter(|it| it.message.starts_with("cannot substitute"))
            .count();

        for item in snapshot.evaluated_items(file) {
            if run(&snapshot, file, item).is_some() {
                ran += 1;
            }
        }
    }
    assert!(
        ran > 3000 && rejected > 100,
        "{ran} ran, and {rejected} substitutions were rejected"
    );
}

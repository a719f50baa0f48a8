//! λ files in their dialects, and Elsa scripts.

mod dialects;
mod editing;
mod imports;
mod model;
mod proofs;
mod random_dialects;
mod random_proofs;
mod steps;
mod styles;

use expect_test::Expect;
use nominal_ide::{FileId, FilePosition, Printed, Snapshot};

use crate::fixture::Fixture;

/// Text before any `//-` is `main.lam`.
fn in_lam(text: &str) -> String {
    if text.starts_with("//- ") {
        return text.to_owned();
    }
    format!("//- main.lam\n{text}")
}

/// The normal form of each bare term, unless it has none.
fn results(snapshot: &Snapshot, file: FileId) -> Vec<Option<String>> {
    let evaluate =
        |offset| snapshot.evaluate(FilePosition { file, offset }, Printed::Whole, |_| {});
    let items = snapshot.evaluated_items(file).into_iter();
    items.map(|item| evaluate(item.start()).ok()).collect()
}

/// Shows the diagnostics of the first file, and then its results or its verdicts.
fn check(text: &str, expected: Expect) {
    let mut fixture = Fixture::new(&in_lam(text));
    fixture.host.set_fuel(3_000_000);
    let file = fixture.file();
    let snapshot = fixture.snapshot();

    let mut lines = Vec::new();
    for it in snapshot.diagnostics(file) {
        let covered = &fixture.text(file)[it.range];
        lines.push(format!("{} «{covered}» {}", it.code.as_str(), it.message));
        for (place, message) in &it.related {
            lines.push(format!(
                "  «{}» {message}",
                &fixture.text(place.file)[place.range]
            ));
        }
    }
    for result in results(&snapshot, file) {
        lines.push(format!("= {}", result.as_deref().unwrap_or("nothing")));
    }
    for proof in snapshot.proofs(file) {
        lines.push(format!("{}: {}", proof.name, proof.fault.unwrap_or("ok")));
    }
    expected.assert_eq(&lines.join("\n"));
}

/// More seeds make a longer search: `NOMINAL_SEEDS=100000 cargo test lambda::random`.
fn seeds(usual: u64) -> impl Iterator<Item = fastrand::Rng> {
    let count = std::env::var("NOMINAL_SEEDS").map_or(usual, |seeds| seeds.parse().unwrap());
    (0..count).map(fastrand::Rng::with_seed)
}

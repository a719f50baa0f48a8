//! Parsing, analysing and editing, without the protocol.

use divan::Bencher;
use ide::{FileId, FilePosition, Host, Language, Printed, TextRange, TextSize};

use crate::programs::{FILES, TERM, definitions};

/// A host with this one file, whose diagnostics have been found.
pub(crate) fn open(language: Language, text: &str) -> (Host, FileId) {
    let mut host = Host::default();
    let file = host.add_file(language);
    host.set_text(file, text);
    host.snapshot().diagnostics(file);
    (host, file)
}

#[divan::bench(args = FILES, sample_count = 10)]
fn parse(bencher: Bencher, (language, count): (Language, usize)) {
    let text = definitions(language, count);
    let dialect = syntax::Dialect::plain(language);
    bencher.bench(|| syntax::parse_file(&dialect, &text).count());
}

#[divan::bench(args = FILES, sample_count = 10)]
fn analyse(bencher: Bencher, (language, count): (Language, usize)) {
    let text = definitions(language, count);
    bencher.bench_local(|| open(language, &text));
}

#[divan::bench(args = FILES)]
fn edit(bencher: Bencher, (language, count): (Language, usize)) {
    edit_a_name(bencher, language, &definitions(language, count));
}

/// A file that is not plain has its dialect found again at each edit.
#[divan::bench(args = [2_000])]
fn edit_in_a_dialect(bencher: Bencher, count: usize) {
    let text = format!("/* a comment */\n{}", definitions(Language::Lam, count));
    edit_a_name(bencher, Language::Lam, &text);
}

/// Breaks a name in the middle of `text`, or mends it, and gets all diagnostics.
pub(crate) fn edit_a_name(bencher: Bencher, language: Language, text: &str) {
    let (mut host, file) = open(language, text);
    let start = text[..text.len() / 2].rfind("base").unwrap();
    let name = TextRange::at(TextSize::new(start as u32), TextSize::of("base"));
    let mut words = ["oops", "base"].into_iter().cycle();
    bencher.bench_local(|| {
        host.edit(file, name, words.next().unwrap());
        host.snapshot().diagnostics(file)
    });
}

/// `?X1 == App(?X0, ?X0), ?X2 == App(?X1, ?X1), ..`, from the text to the printed answer.
#[divan::bench(args = [10_000], sample_count = 10)]
fn unify_doubling(bencher: Bencher, count: usize) {
    let equations: Vec<String> = (0..count)
        .map(|n| format!("?X{} == App(?X{n}, ?X{n})", n + 1))
        .collect();
    solve(bencher, &format!("{TERM}unify {}", equations.join(", ")));
}

/// Two terms under `count` distinct binders each, with an unknown at the bottom.
#[divan::bench(args = [500, 5_000], sample_count = 10)]
fn unify_binders(bencher: Bencher, count: usize) {
    let left: Vec<String> = (0..count).map(|n| format!("a{n}")).collect();
    let right: Vec<String> = (0..count).map(|n| format!("b{n}")).collect();
    let atoms = format!("atom {}, {}", left.join(", "), right.join(", "));
    let problem = format!("unify {}. ?X == {}. ?Y", left.join(". "), right.join(". "));
    solve(bencher, &format!("{atoms}\n{problem}"));
}

/// Times the way from `text` to the answer of its last item.
fn solve(bencher: Bencher, text: &str) {
    bencher.bench_local(|| {
        let (mut host, file) = open(Language::Nom, text);
        let end = FilePosition {
            file,
            offset: TextSize::of(text),
        };
        host.snapshot()
            .evaluate(end, Printed::Whole, |_| {})
            .unwrap()
    });
}

#[divan::bench(args = ["factorial", "nat5m", "tree2m"], sample_count = 5)]
fn normalise(bencher: Bencher, name: &str) {
    let inputs = concat!(env!("CARGO_MANIFEST_DIR"), "/../benches/inputs");
    let text = std::fs::read_to_string(format!("{inputs}/{name}.lam")).unwrap();
    let (mut host, file) = open(Language::Lam, &text);
    host.set_fuel(0);

    let snapshot = host.snapshot();
    let position = FilePosition {
        file,
        offset: snapshot.evaluated_items(file)[0].start(),
    };
    bencher.bench_local(|| {
        snapshot
            .evaluate(position, Printed::NumberOfNodes, |_| {})
            .unwrap()
    });
}

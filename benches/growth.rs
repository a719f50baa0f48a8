//! Shapes of workspace in which it is easy to do quadratic work.
//!
//! Ten times the items should take ten times as long.

use std::process::Command;

use divan::Bencher;
use ide::{FileId, HintKind, Host, Language, TextRange, TextSize};

use crate::editing::open;
use crate::programs::TERM;
use crate::round_trip::BINARY;

const COUNTS: [usize; 2] = [500, 5_000];
const BOTH: [(Language, usize); 4] = [
    (Language::Nom, 500),
    (Language::Nom, 5_000),
    (Language::Lam, 500),
    (Language::Lam, 5_000),
];

/// The lines numbered from 1 to `count`.
fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (1..=count).map(|n| line(n) + "\n").collect()
}

/// How the constants of a file compare.
#[derive(Clone, Copy)]
enum Constants {
    /// Each has a free atom of its own.
    Distinct,
    /// Each is the identity, with a binder of its own.
    Equivalent,
}

fn constants(language: Language, count: usize, kind: Constants) -> String {
    let leaf = match kind {
        Constants::Distinct => "a",
        Constants::Equivalent => "x",
    };
    match language {
        Language::Nom => {
            let constant = |n| format!("atom a{n} def d{n} = Lam(x{n}. Var({leaf}{n}))");
            TERM.to_owned() + &lines(count, constant)
        }
        Language::Lam => lines(count, |n| format!("d{n} = \\x{n}. {leaf}{n}")),
    }
}

fn evals(language: Language, count: usize) -> String {
    match language {
        Language::Nom => lines(count, |n| format!("eval d{n}")),
        Language::Lam => lines(count, |n| format!("d{n}")),
    }
}

fn whole_file_hints(bencher: Bencher, mut host: Host, file: FileId) {
    let snapshot = host.snapshot();
    let whole = TextRange::up_to(TextSize::of(snapshot.source(file).text()));
    bencher.bench_local(|| {
        snapshot.inlay_hints(
            ide::FileRange { file, range: whole },
            &[HintKind::Result],
            ide::Unsearched::Search,
        )
    });
}

/// Adds a file in which the path `previous.nom` leads to `previous`.
fn add_importer(host: &mut Host, previous: FileId, text: &str) -> FileId {
    let file = host.add_file(Language::Nom);
    host.set_text(file, &format!("import \"previous.nom\"\n{text}"));
    host.set_imports(file, vec![("previous.nom".to_owned(), Ok(previous))]);
    file
}

#[divan::bench(args = BOTH, sample_count = 10)]
fn hints_of_distinct_constants(bencher: Bencher, (language, count): (Language, usize)) {
    let text = constants(language, count, Constants::Distinct) + &evals(language, count);
    let (host, file) = open(language, &text);
    whole_file_hints(bencher, host, file);
}

#[divan::bench(args = BOTH, sample_count = 10)]
fn hints_of_equivalent_constants(bencher: Bencher, (language, count): (Language, usize)) {
    let text = constants(language, count, Constants::Equivalent) + &evals(language, count);
    let (host, file) = open(language, &text);
    whole_file_hints(bencher, host, file);
}

#[divan::bench(args = COUNTS, sample_count = 10)]
fn hints_of_imported_constants(bencher: Bencher, count: usize) {
    let text = constants(Language::Nom, count, Constants::Distinct);
    let (mut host, library) = open(Language::Nom, &text);
    let file = add_importer(&mut host, library, &evals(Language::Nom, count));
    whole_file_hints(bencher, host, file);
}

/// A `.lam` file that defines one name again before each term.
#[divan::bench(args = COUNTS, sample_count = 10)]
fn hints_of_redefined_constants(bencher: Bencher, count: usize) {
    let text = lines(count, |n| format!("d = \\x{n}. x{n}\nd"));
    let (host, file) = open(Language::Lam, &text);
    whole_file_hints(bencher, host, file);
}

/// Each definition wraps the one before. The first ends in the free atom `a`.
fn chain(language: Language, count: usize) -> String {
    match language {
        Language::Nom => {
            let link = |n| format!("def d{n} = Lam(x. d{})\nassert a # d{n}", n - 1);
            format!("{TERM}atom a, b\ndef d0 = App(Var(b), Var(a))\n") + &lines(count, link)
        }
        Language::Lam => {
            let link = |n| format!("d{n} = \\x. d{}", n - 1);
            "d0 = b (a)\n".to_owned() + &lines(count, link)
        }
    }
}

/// From the text to the diagnostics, and to the definitions that get a lens.
#[divan::bench(args = BOTH, sample_count = 10)]
fn chain_of_definitions(bencher: Bencher, (language, count): (Language, usize)) {
    let text = chain(language, count);
    bencher.bench_local(|| {
        let (mut host, file) = open(language, &text);
        host.snapshot().repeated_definitions(file)
    });
}

/// `nominal check` as a process, which prints each error with places at both ends of the file.
#[divan::bench(args = COUNTS, sample_count = 10)]
fn report_of_a_chain(bencher: Bencher, count: usize) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("chain.nom"), chain(Language::Nom, count)).unwrap();
    bencher.bench_local(|| {
        Command::new(BINARY)
            .arg("check")
            .arg(folder.path())
            .output()
            .unwrap()
    });
}

#[divan::bench(args = BOTH, sample_count = 10)]
fn edit_at_the_root_of_a_chain(bencher: Bencher, (language, count): (Language, usize)) {
    let text = chain(language, count);
    let (mut host, file) = open(language, &text);
    host.snapshot().repeated_definitions(file);

    let start = text.find("(a)").unwrap();
    let atom = TextRange::at(TextSize::new(start as u32), TextSize::of("(a)"));
    let mut atoms = ["(b)", "(a)"].into_iter().cycle();
    bencher.bench_local(|| {
        host.edit(file, atom, atoms.next().unwrap());
        let snapshot = host.snapshot();
        (
            snapshot.diagnostics(file),
            snapshot.repeated_definitions(file),
        )
    });
}

/// A sort that holds the one before, and a function that opens it.
fn sort_and_function(n: usize) -> String {
    let below = n - 1;
    format!(
        "data D{n} = C{n}(Atom. D{below})\n\
         def f{n}(d: D{n}, v: D0): D{below} = let C{n}(x. b) = d in b[x := v]"
    )
}

#[divan::bench(args = COUNTS, sample_count = 10)]
fn chain_of_sorts(bencher: Bencher, count: usize) {
    let text = format!("data D0 = V(Atom)\n{}", lines(count, sort_and_function));
    bencher.bench_local(|| open(Language::Nom, &text));
}

#[divan::bench(args = COUNTS, sample_count = 10)]
fn chain_of_imports(bencher: Bencher, count: usize) {
    bencher.bench_local(|| check_chain_of_imports(count));
}

/// Makes files that each import the one before, and counts their diagnostics.
fn check_chain_of_imports(count: usize) -> usize {
    let (mut host, mut file) = open(Language::Nom, "def d0 = 0");
    for n in 1..=count {
        file = add_importer(&mut host, file, &format!("def d{n} = d{} + 1", n - 1));
    }

    let snapshot = host.snapshot();
    snapshot
        .files()
        .map(|file| snapshot.diagnostics(file).len())
        .sum()
}

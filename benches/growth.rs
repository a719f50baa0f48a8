//! Shapes of workspace in which it is easy to do quadratic work. Ten times the items should take ten times as long.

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

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (1..=count).map(|n| line(n) + "\n").collect()
}

/// Constants that all differ, or else that are all α-equivalent.
fn constants(language: Language, count: usize, are_distinct: bool) -> String {
    let leaf = |n: usize| {
        if are_distinct {
            format!("a{n}")
        } else {
            format!("x{n}")
        }
    };
    match language {
        Language::Nom => {
            TERM.to_owned()
                + &lines(count, |n| {
                    format!("atom a{n} def d{n} = Lam(x{n}. Var({}))", leaf(n))
                })
        }
        Language::Lam => lines(count, |n| format!("d{n} = \\x{n}. {}", leaf(n))),
    }
}

fn evals(language: Language, count: usize) -> String {
    lines(count, |n| {
        if language == Language::Nom {
            format!("eval d{n}")
        } else {
            format!("d{n}")
        }
    })
}

fn whole_file_hints(bencher: Bencher, mut host: Host, file: FileId) {
    let snapshot = host.snapshot();
    let whole = TextRange::up_to(TextSize::of(snapshot.source(file).text()));
    bencher.bench_local(|| snapshot.inlay_hints(file, whole, &[HintKind::Result]));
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
    let (host, file) = open(
        language,
        &(constants(language, count, true) + &evals(language, count)),
    );
    whole_file_hints(bencher, host, file);
}

#[divan::bench(args = BOTH, sample_count = 10)]
fn hints_of_equivalent_constants(bencher: Bencher, (language, count): (Language, usize)) {
    let (host, file) = open(
        language,
        &(constants(language, count, false) + &evals(language, count)),
    );
    whole_file_hints(bencher, host, file);
}

#[divan::bench(args = COUNTS, sample_count = 10)]
fn hints_of_imported_constants(bencher: Bencher, count: usize) {
    let (mut host, library) = open(Language::Nom, &constants(Language::Nom, count, true));
    let file = add_importer(&mut host, library, &evals(Language::Nom, count));
    whole_file_hints(bencher, host, file);
}

/// A `.lam` file that defines one name again before each term.
#[divan::bench(args = COUNTS, sample_count = 10)]
fn hints_of_redefined_constants(bencher: Bencher, count: usize) {
    let (host, file) = open(
        Language::Lam,
        &lines(count, |n| format!("d = \\x{n}. x{n}\nd")),
    );
    whole_file_hints(bencher, host, file);
}

/// Each definition wraps the one before. The first ends in the free atom `a`.
fn chain(language: Language, count: usize) -> String {
    match language {
        Language::Nom => {
            let link = |n: usize| format!("def d{n} = Lam(x. d{})\nassert a # d{n}", n - 1);
            format!(
                "{TERM}atom a, b\ndef d0 = App(Var(b), Var(a))\n{}",
                lines(count, link)
            )
        }
        Language::Lam => format!(
            "d0 = b (a)\n{}",
            lines(count, |n| format!("d{n} = \\x. d{}", n - 1))
        ),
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
    let atom = TextRange::at(
        TextSize::new(text.find("(a)").unwrap() as u32),
        TextSize::of("(a)"),
    );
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

#[divan::bench(args = COUNTS, sample_count = 10)]
fn chain_of_sorts(bencher: Bencher, count: usize) {
    let link = |n: usize| {
        let below = n - 1;
        format!(
            "data D{n} = C{n}(Atom. D{below})\ndef f{n}(d: D{n}, v: D0): D{below} = let C{n}(x. b) = d in b[x := v]"
        )
    };
    let text = format!("data D0 = V(Atom)\n{}", lines(count, link));
    bencher.bench_local(|| open(Language::Nom, &text));
}

#[divan::bench(args = COUNTS, sample_count = 10)]
fn chain_of_imports(bencher: Bencher, count: usize) {
    bencher.bench_local(|| {
        let (mut host, mut file) = open(Language::Nom, "def d0 = 0");
        for n in 1..=count {
            file = add_importer(&mut host, file, &format!("def d{n} = d{} + 1", n - 1));
        }
        let snapshot = host.snapshot();
        snapshot
            .files()
            .map(|file| snapshot.diagnostics(file).len())
            .sum::<usize>()
    });
}

//! Quotations, beside the same terms with constructors in `editing`.

use divan::Bencher;
use ide::{FocusChoice, Language};

use crate::editing::{edit_a_name, open};
use crate::programs::{TERM, quoted_definitions};

const NOTATIONS: &str = "\
data Type = Base | Arrow(Type, Type)
notation Arrow(A, B) = `A → B` right 5
notation App(M, N) = `M N` left 9
notation Lam(x. M) = `λx. M`
atom a
";

#[divan::bench(args = [2_000, 20_000], sample_count = 10)]
fn analyse_quoted(bencher: Bencher, count: usize) {
    let text = quoted_definitions(count);
    bencher.bench_local(|| open(Language::Nom, &text));
}

#[divan::bench(args = [2_000, 20_000])]
fn edit_quoted(bencher: Bencher, count: usize) {
    edit_a_name(bencher, Language::Nom, &quoted_definitions(count));
}

#[divan::bench(args = [1_000, 10_000], sample_count = 10)]
fn quoted_applications(bencher: Bencher, count: usize) {
    read(bencher, &("a ".repeat(count) + "a"));
}

#[divan::bench(args = [1_000, 10_000], sample_count = 10)]
fn quoted_arrows(bencher: Bencher, count: usize) {
    read(bencher, &("Base → ".repeat(count) + "Base"));
}

#[divan::bench(args = [1_000, 10_000], sample_count = 10)]
fn quoted_binders(bencher: Bencher, count: usize) {
    let binders: String = (0..count).map(|n| format!("λx{n}. ")).collect();
    read(bencher, &(binders + "x0"));
}

/// Times the way from a file with this one `quotation` to all diagnostics.
fn read(bencher: Bencher, quotation: &str) {
    let text = format!("{TERM}{NOTATIONS}def long = `{quotation}`");
    bencher.bench_local(|| open(Language::Nom, &text));
}

#[divan::bench]
fn live_view(bencher: Bencher) {
    let (mut host, file) = open(Language::Nom, include_str!("../examples/stlc_rules.nom"));
    let snapshot = host.snapshot();
    bencher.bench_local(|| snapshot.live_view(file, None, &FocusChoice::default()));
}

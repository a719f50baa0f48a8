//! An Elsa script of the size and kind that courses set.

use divan::Bencher;
use ide::{Language, TextRange, TextSize};

use crate::editing::open;

const DEFINITIONS: &str = r"
let TRUE = \x y -> x
let FALSE = \x y -> y
let AND = \p q -> p q FALSE
let PAIR = \x y pick -> pick x y
let FIRST = \p -> p TRUE
let SECOND = \p -> p FALSE
let NEXT = \n f x -> f (n f x)
let PLUS = \m n -> m NEXT n
let TIMES = \m n -> m (PLUS n) N0
let SHIFT = \p -> PAIR (SECOND p) (NEXT (SECOND p))
let PREVIOUS = \n -> FIRST (n SHIFT (PAIR N0 N0))
let MINUS = \m n -> n PREVIOUS m
let ISZERO = \n -> n (\z -> FALSE) TRUE
let EQUAL = \m n -> AND (ISZERO (MINUS m n)) (ISZERO (MINUS n m))
let FIX = \f -> (\x -> f (x x)) (\x -> f (x x))
let FACTORIAL = FIX (\again n -> ISZERO n N1 (TIMES n (again (PREVIOUS n))))
";

/// About 200 lines, with 48 proofs that all hold.
fn script() -> String {
    let mut text = String::new();
    for n in 0..=24 {
        text += &format!(
            "let N{n} = \\f x -> {}x{}\n",
            "f (".repeat(n),
            ")".repeat(n)
        );
    }
    text += DEFINITIONS;

    for (n, factorial) in [(2, 2), (3, 6), (4, 24)] {
        for (m, operator) in [(0, "=~>"), (1, "=*>"), (2, "=~>"), (2, "=*>")] {
            let name = format!("{n}_{m}_{}", text.len());
            let are_equal = if m == n { "TRUE" } else { "FALSE" };
            text += &format!(
                "eval times{name} :\n  TIMES N{m} N{n}\n  =*> N{m} (PLUS N{n}) N0\n  {operator} N{}\n\
                 eval minus{name} :\n  MINUS N{n} N{m}\n  {operator} N{}\n\
                 eval equal{name} :\n  EQUAL N{m} N{n}\n  {operator} {are_equal}\n\
                 eval factorial{name} :\n  FACTORIAL N{n}\n  {operator} N{factorial}\n",
                m * n,
                n - m,
            );
        }
    }
    text
}

#[divan::bench(sample_count = 20)]
fn check_homework(bencher: Bencher) {
    let text = script();
    let (mut host, file) = open(Language::Lam, &text);
    assert!(host.snapshot().diagnostics(file).is_empty());
    bencher.bench_local(|| open(Language::Lam, &text));
}

/// Turns the last step from `=*>` to `=~>` and back.
#[divan::bench]
fn edit_homework(bencher: Bencher) {
    let text = script();
    let (mut host, file) = open(Language::Lam, &text);
    let offset = text.rfind('*').expect("the last step is `=*>`");
    let range = TextRange::at(TextSize::new(offset as u32), TextSize::new(1));
    let mut signs = ["~", "*"].into_iter().cycle();
    bencher.bench_local(|| {
        host.edit(file, range, signs.next().unwrap_or_default());
        host.snapshot().diagnostics(file)
    });
}

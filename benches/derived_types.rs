//! Comparison of derived types under many binders. `against_crates` has the race with other crates.

use divan::Bencher;
use kernel::{Abs, Atom, AtomSort, Nominal};

#[derive(PartialEq, Nominal)]
enum Term {
    Lam(Abs<Term>),
    Vars(Vec<Atom>),
    Located(Vec<Atom>, #[nominal(skip)] u32),
}

/// `λx1. .. λxn. bottom([x1, .., xn])`, with new binders.
fn nest(count: usize, bottom: fn(Vec<Atom>) -> Term) -> Term {
    let fresh = |_| Atom::fresh("x", AtomSort::DEFAULT);
    let binders: Vec<Atom> = (0..count).map(fresh).collect();

    let mut term = bottom(binders.clone());
    for &binder in binders.iter().rev() {
        term = Term::Lam(Abs::new(binder, term));
    }
    term
}

/// Each run has new terms, so it gains nothing from the one before.
fn compare(bencher: Bencher, binders: usize, bottom: fn(Vec<Atom>) -> Term) {
    bencher
        .with_inputs(|| (nest(binders, bottom), nest(binders, bottom)))
        .bench_refs(|(left, right)| assert!(left == right));
}

const BINDERS: [usize; 4] = [1, 10_000, 100_000, 1_000_000];

#[divan::bench(args = BINDERS, sample_count = 7)]
fn compare_nested(bencher: Bencher, binders: usize) {
    compare(bencher, binders, Term::Vars);
}

#[divan::bench(args = BINDERS, sample_count = 7)]
fn compare_nested_with_a_span(bencher: Bencher, binders: usize) {
    compare(bencher, binders, |atoms| Term::Located(atoms, 0));
}

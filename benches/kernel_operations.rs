//! Operations on values.

use divan::Bencher;
use kernel::{Atom, AtomSort, Constructor, Value};

/// `x. App(x, x. App(x, ..))` with new binders, and `bottom` free at the bottom.
fn nest(binders: usize, bottom: Atom) -> Value {
    let mut term = Value::from(bottom);
    for _ in 0..binders {
        let binder = Atom::fresh("x", AtomSort::DEFAULT);
        let body = Value::construct(Constructor::new("App", 0), [binder.into(), term]);
        term = Value::abstraction(binder, body);
    }
    term
}

#[divan::bench(args = [10, 10_000])]
fn alpha_equivalence(bencher: Bencher, binders: usize) {
    let a = Atom::new("a", AtomSort::DEFAULT);
    let left = nest(binders, a);
    let right = nest(binders, a);
    bencher.bench(|| left == right);
}

#[divan::bench(args = [10, 10_000])]
fn swap(bencher: Bencher, binders: usize) {
    let a = Atom::new("a", AtomSort::DEFAULT);
    let b = Atom::new("b", AtomSort::DEFAULT);
    let term = nest(binders, a);
    bencher.bench(|| term.swap(a, b));
}

//! Operations on values.

use divan::Bencher;
use kernel::{Atom, AtomSort, Constructor, Value};

/// `x. App(x, x. App(x, ..))` with new binders, and `bottom` free at the bottom.
fn nest(binders: usize, bottom: Atom) -> Value {
    (0..binders).fold(bottom.into(), |body, _| {
        let binder = Atom::fresh("x", AtomSort::DEFAULT);
        Value::abstraction(
            binder,
            Value::construct(Constructor::new("App", 0), [binder.into(), body]),
        )
    })
}

#[divan::bench(args = [10, 10_000])]
fn alpha_equivalence(bencher: Bencher, binders: usize) {
    let [left, right] = [(); 2].map(|()| nest(binders, Atom::new("a", AtomSort::DEFAULT)));
    bencher.bench(|| left == right);
}

#[divan::bench(args = [10, 10_000])]
fn swap(bencher: Bencher, binders: usize) {
    let [a, b] = ["a", "b"].map(|name| Atom::new(name, AtomSort::DEFAULT));
    let term = nest(binders, a);
    bencher.bench(|| term.swap(a, b));
}

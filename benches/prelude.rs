//! What the prelude costs at the start, and its functions on a long list.

use divan::Bencher;
use ide::{Host, Language};

use crate::editing::open;

const CALLS: [&str; 24] = [
    "length(ns)",
    "reverse(ns)",
    "concat([ns, ns])",
    "zip(ns, ns)",
    "nth(ns, 999999)",
    "take(1000000, ns)",
    "drop(999999, ns)",
    "ns",
    "map(fun n -> n + 1, ns)",
    "flat_map(fun n -> [n], ns)",
    "filter(fun n -> n >= 0, ns)",
    "all(fun n -> n >= 0, ns)",
    "any(fun n -> n < 0, ns)",
    "find(fun n -> n < 0, ns)",
    "fold(max, 0, ns)",
    "try_map(Some, ns)",
    "member(-1, ns)",
    "remove(0, ns)",
    "unique(ns)",
    "union(ns, ns)",
    "subset(ns, ns)",
    "lookup(-1, zip(ns, ns))",
    "keys(zip(ns, ns))",
    "sum(ns)",
];

/// All that the prelude adds to a start is part of this: a new host parses and links it.
#[divan::bench]
fn start_with_prelude(bencher: Bencher) {
    bencher.bench_local(|| open(Language::Nom, "eval length([1])"));
}

/// From the text to the whole result. `ns` alone is what building the list takes.
#[divan::bench(args = CALLS, sample_count = 3)]
fn list_of_a_million(bencher: Bencher, call: &str) {
    let text = format!("eval let ns = range(0, 1000000) in let _ = {call} in 0");
    bencher.bench_local(|| {
        let mut host = Host::default();
        host.set_fuel(0);
        let file = host.add_file(Language::Nom);
        host.set_text(file, &text);
        assert_eq!(host.snapshot().diagnostics(file), []);
    });
}

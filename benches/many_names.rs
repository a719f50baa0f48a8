//! Binders of many names, and simultaneous substitution. Each is one pass over the term, whose size
//! is the same for any number of names.

use divan::Bencher;
use kernel::{Atom, AtomSort, Constructor, Replacement, Value};

const NAMES: [usize; 4] = [1, 10, 100, 1000];
const LEAVES: usize = 1 << 16;

/// `count` atoms, and a balanced term whose leaves go through them in turn.
fn term(count: usize) -> (Vec<Atom>, Value) {
    let new_atom = |_| Atom::fresh("x", AtomSort::DEFAULT);
    let atoms: Vec<Atom> = (0..count).map(new_atom).collect();

    let leaves = atoms.iter().cycle().take(LEAVES);
    let mut level: Vec<Value> = leaves
        .map(|&atom| Value::construct(variable(), [atom.into()]))
        .collect();
    while level.len() > 1 {
        let apply = |pair: &[Value]| Value::construct(Constructor::new("App", 1), pair.to_vec());
        level = level.chunks(2).map(apply).collect();
    }
    (atoms, level.remove(0))
}

fn variable() -> Constructor {
    Constructor::new("Var", 0)
}

#[divan::bench(args = NAMES, sample_count = 20)]
fn open_names(bencher: Bencher, count: usize) {
    let (atoms, body) = term(count);
    let abstraction = Value::list_abstraction(atoms, body);
    bencher.bench(|| abstraction.open_list());
}

#[divan::bench(args = NAMES, sample_count = 20)]
fn substitute_names(bencher: Bencher, count: usize) {
    let (atoms, body) = term(count);
    let new = Value::construct(variable(), [Atom::new("a", AtomSort::DEFAULT).into()]);
    let replacement = |&atom: &Atom| Replacement::of_variable(variable(), atom, new.clone());
    bencher.bench(|| body.substitute_all(atoms.iter().map(replacement)));
}

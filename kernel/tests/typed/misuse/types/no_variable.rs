use nominal_kernel::{Atom, AtomSort, Nominal, Substitute};

#[derive(Clone, Nominal)]
enum Term {
    Var(Atom),
}

fn main() {
    let a = Atom::new("a", AtomSort::DEFAULT);
    let _ = Term::Var(a).substitute(a, &Term::Var(a));
}

use nominal_kernel::{Atom, Nominal};

#[derive(Nominal)]
#[nominal(variable)]
struct OnStruct(Atom);

#[derive(Nominal)]
enum OnField {
    Var(#[nominal(variable)] Atom),
}

#[derive(Nominal)]
enum OnVariant {
    #[nominal(skip)]
    Line(u32),
}

#[derive(Nominal)]
union Either {
    atom: Atom,
    number: u32,
}

fn main() {}

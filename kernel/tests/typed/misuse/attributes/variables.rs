use nominal_kernel::{Atom, Nominal};

#[derive(Nominal)]
enum NoField {
    #[nominal(variable)]
    Var,
}

#[derive(Nominal)]
enum OnlySkipped {
    #[nominal(variable)]
    Var(#[nominal(skip)] Atom),
}

#[derive(Nominal)]
enum TwoFields {
    #[nominal(variable)]
    Var(Atom, u32),
}

#[derive(Nominal)]
enum TwoVariables {
    #[nominal(variable)]
    Var(Atom),
    #[nominal(variable)]
    Meta(Atom),
}

fn main() {}

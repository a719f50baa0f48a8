use nominal_kernel::{Atom, Nominal};

struct Span;

#[derive(Nominal)]
struct NotNominal {
    name: Atom,
    span: Span,
}

#[derive(Nominal)]
struct InAContainer(Vec<Span>);

#[derive(Nominal)]
struct NotClone(#[nominal(skip)] Span);

#[derive(Nominal)]
enum NotAnAtom {
    #[nominal(variable)]
    Var(String),
}

fn main() {}

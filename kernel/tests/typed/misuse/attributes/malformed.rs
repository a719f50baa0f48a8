use nominal_kernel::{Atom, Nominal};

#[derive(Nominal)]
struct Unknown(#[nominal(ignore)] Atom);

#[derive(Nominal)]
struct Bare(#[nominal] Atom);

#[derive(Nominal)]
struct Empty(#[nominal()] Atom);

#[derive(Nominal)]
struct WithValue(#[nominal(skip = true)] Atom);

#[derive(Nominal)]
struct Twice(#[nominal(skip, skip)] Atom);

// The errors above bring no others with them.
#[derive(Nominal)]
struct User(Unknown, Bare);

fn main() {}

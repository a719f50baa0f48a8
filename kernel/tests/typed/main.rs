//! `#[derive(Nominal)]` and the types that go with it.

mod against_value;
mod calculus;
mod containers;
mod depth;
mod equality;
mod forms;
mod laws;
mod misuse;
mod substitution;

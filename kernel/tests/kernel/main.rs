//! The kernel's laws, as seeded property tests against naive models.

mod binders;
mod lambda;
mod laws;
mod model;
mod size;
mod unify;

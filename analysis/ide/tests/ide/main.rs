//! Tests of the analysis through its API.
//!
//! Most are data: source text with a `$0` cursor, and an expected text.

mod actions;
mod assistance;
mod counterexamples;
mod diagnostics;
mod documents;
mod escape;
mod every_offset;
mod fixture;
mod functions;
mod graphs;
mod habits;
mod holes;
mod incremental;
mod lambda;
mod list_binders;
mod meaning;
mod navigation;
mod notation;
mod panics;
mod patterns;
mod prelude;
mod programs;
mod properties;
mod quick;
mod rename;
mod rules;
mod search;
mod soundness;
mod substitution;
mod supply;
mod unknowns;

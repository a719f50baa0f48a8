//! What a program means: its checks, supports and values. Internal to `nominal`: this API may
//! change in any release.
//!
//! A [`Store`] takes changes, and hands out [`Semantics`], through which all questions are asked.
//! This layer knows nothing of editor features, and reads no file as text.

mod api;
mod check;
mod denotation;
mod flow;
mod freshness;
mod lambda_form;
mod naming;
mod numerals;
mod patterns;
mod print;
mod problem;
mod run;
mod settings;
mod steps;
mod store;
mod ties;
mod trails;

pub use api::{Cancellation, Semantics};
pub use check::Checked;
pub use denotation::{Denotations, HashedTerm, term_hash};
pub use engine::search::Tally;
pub use flow::{Flow, Origin};
pub use naming::{free_atom, show_atoms};
pub use numerals::church_number;
pub use patterns::{Blank, Example};
pub use print::{
    Binding, Equation, Formula, Gap, Piece, PieceKind, Quoting, ValuePrinter, Written, code,
};
pub use problem::{Code, Fix, Problem, Severity, has_error};
pub use run::{
    Answer, Derived, Drawn, DrawnNode, Outcome, Reduct, Reducts, Searched, Searcher, StepReason,
    Support, Unreached, beta_reducts, has_unknown,
};
pub use settings::DEFAULT_FUEL;
pub use steps::{Verdict, in_elsa_syntax};
pub use store::Store;
pub use ties::Ties;

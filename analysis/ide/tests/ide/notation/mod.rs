//! Notations and quotations.

mod editing;
mod mistakes;
mod printing;
mod round_trip;

/// For the `Term` that each fixture starts with.
const LAMBDA: &str = "notation App(M, N) = `M N` left 9\nnotation Lam(x. M) = `λx. M`\n";

/// A file with `LAMBDA`, and one that imports it and has `text`.
fn with_lambda(text: &str) -> String {
    let term = crate::fixture::TERM;
    format!("//- main.nom\nimport \"lambda.nom\"\n{text}\n//- lambda.nom\n{term}{LAMBDA}")
}

//! The forms of the λ-calculus, as a document sets them.

use syntax::Level;

use super::term::{Bit, Kind, TermId, sign};

pub(super) fn lambda(binder: TermId, body: TermId) -> Kind {
    let bits = vec![
        sign("λ"),
        Bit::Term(binder, Level::Primary),
        sign("."),
        Bit::Space,
        Bit::Term(body, Level::Open),
    ];
    Kind::Other(Level::Open, bits)
}

pub(super) fn apply(function: TermId, argument: TermId) -> Kind {
    let bits = vec![
        Bit::Term(function, Level::Application),
        Bit::Space,
        Bit::Term(argument, Level::Primary),
    ];
    Kind::Other(Level::Application, bits)
}

pub(super) fn recursive_let(binder: TermId, value: TermId, body: TermId) -> Kind {
    let mut bits = vec![
        sign("let"),
        Bit::Space,
        Bit::Term(binder, Level::Primary),
        Bit::Space,
        sign("="),
        Bit::Space,
    ];
    bits.extend([
        Bit::Term(value, Level::Open),
        Bit::Space,
        sign("in"),
        Bit::Part,
        Bit::Term(body, Level::Open),
    ]);
    Kind::Other(Level::Open, bits)
}

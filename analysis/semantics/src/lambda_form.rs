//! A λ-term as the kernel keeps it in a value.

use kernel::{Atom, Value, View};

/// The outermost form of such a value.
pub(crate) enum LambdaForm<'a> {
    Variable,
    Lambda(Atom, &'a Value),
    Apply(&'a Value, &'a Value),
    /// `let binder = value in body`, where the binder is bound in both.
    Let(Atom, &'a Value, &'a Value),
}

impl LambdaForm<'_> {
    pub(crate) fn of(term: &Value) -> LambdaForm<'_> {
        match term.view() {
            View::Abstraction(binder, body) => LambdaForm::Lambda(binder, body),
            View::Tuple([function, argument]) => LambdaForm::Apply(function, argument),
            View::Cons(cell, _)
                if let View::Abstraction(binder, pair) = cell.view()
                    && let View::Tuple([value, body]) = pair.view() =>
            {
                LambdaForm::Let(binder, value, body)
            }
            _ => LambdaForm::Variable,
        }
    }
}

//! The untyped λ-calculus with recursive `let`, and its β-normaliser.
//!
//! The normaliser is lazy and shares work, so it finds a normal form whenever there is one.
//!
//! ```
//! use nominal_kernel::lambda::Term;
//! use nominal_kernel::{Atom, AtomSort};
//!
//! let x = Atom::new("x", AtomSort::DEFAULT);
//! let y = Atom::new("y", AtomSort::DEFAULT);
//! let constant = Term::lambda(x, Term::lambda(y, Term::variable(x)));
//! let normal = Term::apply(constant, Term::variable(y)).normalize(|steps| steps < 1000).unwrap();
//! assert_eq!(normal.to_string(), r"\y1. y");
//! ```

mod cells;
mod compile;
mod heap;
mod machine;
mod meter;
mod normal_form;
mod print;
mod program;

use std::fmt;

use self::meter::Meter;
use crate::value::{Children, Head};
use crate::{Atom, Value, View};

pub use normal_form::NormalForm;

/// A λ-term, which may be open. Cloning shares it. `==` and `Hash` are α-equivalence.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Term(Value);

/// Why normalisation gave no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stopped {
    /// The caller said not to go on.
    Interrupted,
    /// A term needs its own value, so there is no normal form.
    Loops,
    /// The work or the result outgrew the few gigabytes that the normaliser can address.
    TooLarge,
}

impl Term {
    /// `atom`
    pub fn variable(atom: Atom) -> Term {
        Term(atom.into())
    }

    /// `\binder. body`
    pub fn lambda(binder: Atom, body: Term) -> Term {
        Term(Value::abstraction(binder, body.0))
    }

    /// `function argument`
    pub fn apply(function: Term, argument: Term) -> Term {
        let parts = Children::from_buf([function.0, argument.0]);
        Term(Value::node(Head::Tuple, parts))
    }

    /// `let binder = value in body`, where `binder` is bound in both.
    pub fn recursive_let(binder: Atom, value: Term, body: Term) -> Term {
        let bound = Value::abstraction(binder, Term::apply(value, body).0);
        Term(Value::cons(bound, false.into()))
    }

    /// This term as a value with the same support and the same α-equivalence. Its form may change
    /// between releases.
    pub fn as_value(&self) -> &Value {
        &self.0
    }

    /// The β-normal form.
    ///
    /// Every few thousand steps, `go_on` is given the number of steps so far, and stops the work by
    /// returning false. The count does not depend on the machine, and memory grows at most in
    /// proportion to it.
    pub fn normalize(&self, mut go_on: impl FnMut(u64) -> bool) -> Result<NormalForm, Stopped> {
        let mut meter = Meter::new(&mut go_on);
        let program = compile::compile(&self.0, &mut meter)?;
        machine::run(program, &mut meter)
    }
}

/// A variable is an atom, a λ an abstraction and an application a pair. A `let` is a cell that
/// holds `x. (s, t)`.
enum Form<'a> {
    Variable,
    Lambda(Atom, &'a Value),
    Apply(&'a Value, &'a Value),
    Let(Atom, &'a Value, &'a Value),
}

fn form(term: &Value) -> Form<'_> {
    match term.view() {
        View::Atom(_) => Form::Variable,
        View::Abstraction(binder, body) => Form::Lambda(binder, body),
        View::Tuple([function, argument]) => Form::Apply(function, argument),
        View::Cons(cell, _) => {
            if let Some((binder, pair)) = cell.as_abstraction()
                && let Form::Apply(value, body) = form(pair)
            {
                return Form::Let(binder, value, body);
            }
            unreachable!("`recursive_let` makes every cell")
        }
        _ => unreachable!("the constructors of `Term` make no other value"),
    }
}

impl fmt::Display for Stopped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Stopped::Interrupted => "normalisation was interrupted",
            Stopped::Loops => "this term has no normal form: a part of it needs its own value",
            Stopped::TooLarge => "this term needs more memory than the normaliser can address",
        })
    }
}

impl std::error::Error for Stopped {}

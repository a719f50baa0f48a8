//! The untyped λ-calculus with recursive `let`, and its β-normaliser.
//!
//! The normaliser is lazy and shares work, so it finds a normal form whenever there is one.
//!
//! ```
//! use nominal_kernel::lambda::Term;
//! use nominal_kernel::{Atom, AtomSort};
//!
//! let (x, y) = (Atom::new("x", AtomSort::DEFAULT), Atom::new("y", AtomSort::DEFAULT));
//! let constant = Term::lambda(x, Term::lambda(y, Term::variable(x)));
//! let normal = Term::apply(constant, Term::variable(y)).normalize(|steps| steps < 1000).unwrap();
//! assert_eq!(normal.to_string(), r"\y1. y");
//! ```

mod cells;
mod compile;
mod heap;
mod machine;
mod normal_form;
mod print;
mod program;

use std::fmt;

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

/// A variable is an atom, a λ an abstraction and an application a pair. A `let` is a cell that holds `x. (s, t)`.
enum Form<'a> {
    Variable,
    Lambda(Atom, &'a Value),
    Apply(&'a Value, &'a Value),
    Let(Atom, &'a Value, &'a Value),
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
        Term(Value::node(
            Head::Tuple,
            Children::from_buf([function.0, argument.0]),
        ))
    }

    /// `let binder = value in body`, where `binder` is bound in both.
    pub fn recursive_let(binder: Atom, value: Term, body: Term) -> Term {
        Term(Value::cons(
            Value::abstraction(binder, Term::apply(value, body).0),
            false.into(),
        ))
    }

    /// This term as a value with the same support and the same α-equivalence. Its form may change between releases.
    pub fn as_value(&self) -> &Value {
        &self.0
    }

    /// The β-normal form.
    ///
    /// Every few thousand steps, `go_on` is given the number of steps so far, and stops the work by returning false.
    /// The count does not depend on the machine, and memory grows at most in proportion to it.
    pub fn normalize(&self, mut go_on: impl FnMut(u64) -> bool) -> Result<NormalForm, Stopped> {
        let mut meter = Meter {
            steps: 0,
            next_report: REPORT_EVERY,
            go_on: &mut go_on,
        };
        let program = compile::compile(&self.0, &mut meter)?;
        machine::run(program, &mut meter)
    }
}

fn form(term: &Value) -> Form<'_> {
    match term.view() {
        View::Atom(_) => Form::Variable,
        View::Abstraction(binder, body) => Form::Lambda(binder, body),
        View::Tuple([function, argument]) => Form::Apply(function, argument),
        View::Cons(cell, _) => match cell
            .as_abstraction()
            .map(|(binder, pair)| (binder, form(pair)))
        {
            Some((binder, Form::Apply(value, body))) => Form::Let(binder, value, body),
            _ => unreachable!("`recursive_let` makes every cell"),
        },
        _ => unreachable!("the constructors of `Term` make no other value"),
    }
}

const REPORT_EVERY: u64 = 1 << 12;

struct Meter<'a> {
    steps: u64,
    next_report: u64,
    go_on: &'a mut dyn FnMut(u64) -> bool,
}

impl Meter<'_> {
    #[inline]
    fn spend(&mut self, steps: usize) -> Result<(), Stopped> {
        self.spend_checking(steps, || true)
    }

    #[inline(always)]
    fn spend_checking(&mut self, steps: usize, fits: impl FnOnce() -> bool) -> Result<(), Stopped> {
        self.steps += steps as u64;
        match self.steps < self.next_report {
            true => Ok(()),
            false if fits() => self.report(),
            false => Err(Stopped::TooLarge),
        }
    }

    #[cold]
    fn report(&mut self) -> Result<(), Stopped> {
        self.next_report = self.steps + REPORT_EVERY;
        if (self.go_on)(self.steps) {
            Ok(())
        } else {
            Err(Stopped::Interrupted)
        }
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

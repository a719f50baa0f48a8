//! Church numerals: `\f x. f (f x)` is 2.

use kernel::lambda::Term;
use kernel::{Atom, AtomSort, Value};

use crate::lambda_form::LambdaForm;

/// The number that `term` is the numeral of.
pub fn church_number(term: &Value) -> Option<u64> {
    let LambdaForm::Lambda(f, inner) = LambdaForm::of(term) else {
        return None;
    };
    let LambdaForm::Lambda(x, mut body) = LambdaForm::of(inner) else {
        return None;
    };

    let mut number = 0;
    while let LambdaForm::Apply(function, argument) = LambdaForm::of(body) {
        if function.as_atom() != Some(f) || f == x {
            return None;
        }
        number += 1;
        body = argument;
    }
    (body.as_atom() == Some(x)).then_some(number)
}

/// The numeral itself, unless it is too large to write out.
pub(crate) fn numeral(number: u64) -> Option<Term> {
    const LARGEST: u64 = 10_000;
    let [f, x] = binders();
    let apply_f = |argument, _| Term::apply(Term::variable(f), argument);
    let body = (number <= LARGEST).then(|| (0..number).fold(Term::variable(x), apply_f))?;
    Some(Term::lambda(f, Term::lambda(x, body)))
}

/// A term that reduces to the numeral, and has a few nodes for each binary digit.
pub(crate) fn compact_numeral(number: u64) -> Term {
    let [f, x] = binders();
    let apply = |function: Atom, argument: Term| Term::apply(Term::variable(function), argument);

    // Each power is `f` applied twice as often as the one before.
    let mut powers = vec![f];
    powers.resize_with(number.max(1).ilog2() as usize + 1, || {
        Atom::fresh("f", AtomSort::DEFAULT)
    });

    let mut body = Term::variable(x);
    for (digit, &power) in powers.iter().enumerate() {
        if number >> digit & 1 == 1 {
            body = apply(power, body);
        }
    }
    for pair in powers.windows(2).rev() {
        let twice = Term::lambda(x, apply(pair[0], apply(pair[0], Term::variable(x))));
        body = Term::recursive_let(pair[1], twice, body);
    }
    Term::lambda(f, Term::lambda(x, body))
}

fn binders() -> [Atom; 2] {
    ["f", "x"].map(|name| Atom::fresh(name, AtomSort::DEFAULT))
}

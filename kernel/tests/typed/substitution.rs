//! Substitution, on examples. Its laws are in `laws.rs`.

use std::rc::Rc;
use std::sync::Arc;

use nominal_kernel::{Abs, Atom, AtomSort, Nominal, Shared, Substitute};

use crate::calculus::{self, Type, atom};

type Term = calculus::Term<i64>;

#[test]
fn a_binder_in_the_way_keeps_its_spelling() {
    let [x, y] = ["x", "y"].map(atom);
    let constant = Abs::new(y, [Term::Var(x), Term::Var(y)]);
    let (binder, body) = constant.substitute(x, &Term::Var(y)).open();
    assert_eq!(body, [Term::Var(y), Term::Var(binder)]);
    assert_eq!(binder.name(), y.name());
}

#[test]
fn a_type_binder_does_not_capture_from_a_term() {
    let [x, y] = ["x", "y"].map(atom);
    let [a, b] = ["A", "B"].map(|name| Atom::new(name, AtomSort::new(1)));
    let identity = Term::Lam(Type::Var(a), Abs::new(y, Box::new(Term::Var(y))));

    let result = Term::TypeLam(Abs::new(a, Term::Var(x))).substitute(x, &identity);
    assert_eq!(result, Term::TypeLam(Abs::new(b, identity)));
}

#[test]
fn only_variables_of_the_replacements_type_are_replaced() {
    let [a, b] = ["a", "b"].map(atom);
    let places = (Term::Var(a), Type::Var(a), a);
    assert_eq!(
        places.substitute(a, &Term::Var(b)),
        (Term::Var(b), Type::Var(a), a)
    );
    assert_eq!(
        places.substitute(a, &Type::Var(b)),
        (Term::Var(a), Type::Var(b), a)
    );
    assert_eq!(places.substitute(a, &b), places.swap(a, b));
}

#[test]
fn the_replacement_may_be_behind_pointers() {
    let x = atom("x");
    let one = Term::Literal(1);
    let variable = Box::new(Term::Var(x));
    assert_eq!(*variable.substitute(x, &&one), one);
    assert_eq!(*variable.substitute(x, &Box::new(one.clone())), one);
    assert_eq!(*variable.substitute(x, &Rc::new(one.clone())), one);
    assert_eq!(
        *variable.substitute(x, &Arc::new(Shared::new(one.clone()))),
        one
    );
}

#[test]
fn generic_code_can_ask_for_it() {
    fn into_itself<T: Substitute>(term: &T, atom: Atom) -> T {
        term.substitute(atom, term)
    }

    let a = atom("a");
    let arrow = |ty: Type| Type::Arrow(Box::new(ty.clone()), Shared::new(ty));
    let once = arrow(Type::Var(a));
    assert_eq!(into_itself(&once, a), arrow(once));
}

#[test]
fn what_lacks_the_atom_stays_shared() {
    let [x, y, z] = ["x", "y", "z"].map(atom);
    // It has `x`, but only bound.
    let untouched = Shared::new((Abs::new(x, Term::Var(x)), y));
    let abs = Abs::new(x, (Term::Var(x), untouched.clone()));

    for (_, part) in [abs.open().1, abs.instantiate(&Term::Var(z))] {
        assert!(std::ptr::eq(&*part, &*untouched));
    }
}

//! A type checker and a normaliser for System F: `cargo run -p nominal-kernel --example system_f`.
//!
//! Terms and types have atoms of two sorts. No function here renames a variable or tests for
//! capture, but for the printer, which must choose spellings.

use std::fmt;

use nominal_kernel::{Abs, Atom, AtomSort, Nominal, Substitute};

const TERM_VARIABLE: AtomSort = AtomSort::new(0);
const TYPE_VARIABLE: AtomSort = AtomSort::new(1);

#[derive(Clone, Debug, PartialEq, Eq, Hash, Nominal)]
enum Type {
    #[nominal(variable)]
    Var(Atom),
    Arrow(Box<Type>, Box<Type>),
    Forall(Abs<Type>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Nominal)]
enum Term {
    #[nominal(variable)]
    Var(Atom),
    Lam(Type, Abs<Term>),
    App(Box<Term>, Box<Term>),
    TypeLam(Abs<Term>),
    TypeApp(Box<Term>, Type),
}

/// The variables in scope. Each was opened at a fresh atom, so none hides another.
#[derive(Default)]
struct Context {
    terms: Vec<(Atom, Type)>,
    types: Vec<Atom>,
}

impl Context {
    fn type_of(&mut self, term: &Term) -> Result<Type, String> {
        match term {
            Term::Var(x) => match self.terms.iter().find(|(y, _)| x == y) {
                Some((_, ty)) => Ok(ty.clone()),
                None => Err(format!("the variable {x} is not in scope")),
            },
            Term::Lam(parameter, abs) => {
                self.check_scope(parameter)?;
                let (x, body) = abs.open();
                self.terms.push((x, parameter.clone()));
                let result = self.type_of(&body);
                self.terms.pop();
                Ok(arrow(parameter.clone(), result?))
            }
            Term::App(function, argument) => {
                let given = self.type_of(argument)?;
                match self.type_of(function)? {
                    // This `==` is α-equivalence.
                    Type::Arrow(wanted, result) if *wanted == given => Ok(*result),
                    other => Err(format!(
                        "a term of type {other} cannot take one of type {given}"
                    )),
                }
            }
            Term::TypeLam(abs) => {
                let (a, body) = abs.open();
                self.types.push(a);
                let result = self.type_of(&body);
                self.types.pop();
                Ok(forall(a, result?))
            }
            Term::TypeApp(function, argument) => {
                self.check_scope(argument)?;
                match self.type_of(function)? {
                    Type::Forall(abs) => Ok(abs.instantiate(argument)),
                    other => Err(format!("a term of type {other} cannot take a type")),
                }
            }
        }
    }

    fn check_scope(&self, ty: &Type) -> Result<(), String> {
        match ty.support().iter().find(|a| !self.types.contains(a)) {
            Some(a) => Err(format!("the type {a} is not in scope")),
            None => Ok(()),
        }
    }
}

fn normal_form(term: &Term) -> Term {
    match term {
        Term::Var(_) => term.clone(),
        Term::Lam(parameter, abs) => {
            let (x, body) = abs.open();
            lam(x, parameter.clone(), normal_form(&body))
        }
        Term::TypeLam(abs) => {
            let (a, body) = abs.open();
            type_lam(a, normal_form(&body))
        }
        Term::App(function, argument) => match normal_form(function) {
            Term::Lam(_, abs) => normal_form(&abs.instantiate(argument)),
            stuck => app(stuck, normal_form(argument)),
        },
        Term::TypeApp(function, argument) => match normal_form(function) {
            Term::TypeLam(abs) => {
                // A type goes into a term. `instantiate` would do these two steps as one.
                let (a, body) = abs.open();
                normal_form(&body.substitute(a, argument))
            }
            stuck => type_app(stuck, argument.clone()),
        },
    }
}

/// Opens `abs` for printing: at its binder's spelling, with primes until no free atom has that.
fn open_readably<T: Nominal>(abs: &Abs<T>) -> (Atom, T) {
    let (fresh, body) = abs.open();
    let taken: Vec<String> = abs.support().iter().map(Atom::to_string).collect();

    let mut spelling = fresh.to_string();
    while taken.contains(&spelling) {
        spelling.push('\'');
    }
    let readable = Atom::fresh(spelling.as_str(), fresh.sort());
    (readable, body.swap(fresh, readable))
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Type::Var(a) => write!(f, "{a}"),
            Type::Arrow(from, to) => write!(f, "({from} → {to})"),
            Type::Forall(abs) => {
                let (a, body) = open_readably(abs);
                write!(f, "(∀{a}. {body})")
            }
        }
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Term::Var(x) => write!(f, "{x}"),
            Term::Lam(parameter, abs) => {
                let (x, body) = open_readably(abs);
                write!(f, "(λ{x}:{parameter}. {body})")
            }
            Term::App(function, argument) => write!(f, "({function} {argument})"),
            Term::TypeLam(abs) => {
                let (a, body) = open_readably(abs);
                write!(f, "(Λ{a}. {body})")
            }
            Term::TypeApp(function, argument) => write!(f, "{function}[{argument}]"),
        }
    }
}

fn arrow(from: Type, to: Type) -> Type {
    Type::Arrow(Box::new(from), Box::new(to))
}

fn forall(a: Atom, body: Type) -> Type {
    Type::Forall(Abs::new(a, body))
}

fn lam(x: Atom, parameter: Type, body: Term) -> Term {
    Term::Lam(parameter, Abs::new(x, body))
}

fn app(function: Term, argument: Term) -> Term {
    Term::App(Box::new(function), Box::new(argument))
}

fn type_lam(a: Atom, body: Term) -> Term {
    Term::TypeLam(Abs::new(a, body))
}

fn type_app(function: Term, argument: Type) -> Term {
    Term::TypeApp(Box::new(function), argument)
}

fn samples() -> Vec<Term> {
    let [x, y] = ["x", "y"].map(|name| Atom::new(name, TERM_VARIABLE));
    let [a, b] = ["A", "B"].map(|name| Atom::new(name, TYPE_VARIABLE));

    let identity = type_lam(a, lam(x, Type::Var(a), Term::Var(x)));
    let identity_type = forall(b, arrow(Type::Var(b), Type::Var(b)));
    let first = lam(x, Type::Var(a), lam(y, Type::Var(b), Term::Var(x)));
    let constant = type_lam(a, type_lam(b, first));
    let self_application = lam(x, Type::Var(a), app(Term::Var(x), Term::Var(x)));

    vec![
        // The argument's type equals the parameter's only up to α.
        app(type_app(identity.clone(), identity_type), identity),
        // The inner `B` must not capture the outer one.
        type_lam(b, type_app(constant, Type::Var(b))),
        type_lam(a, self_application.clone()),
        self_application,
    ]
}

fn report(term: &Term) -> String {
    match Context::default().type_of(term) {
        Ok(ty) => format!("{} : {ty}", normal_form(term)),
        Err(error) => format!("error: {error}"),
    }
}

fn main() {
    for term in samples() {
        println!("{term}\n  {}", report(&term));
    }
}

#[test]
fn the_samples_get_their_types() {
    let reports: Vec<String> = samples().iter().map(report).collect();
    let expected = [
        "(ΛA. (λx:A. x)) : (∀B. (B → B))",
        "(ΛB. (ΛB'. (λx:B. (λy:B'. x)))) : (∀B. (∀B'. (B → (B' → B))))",
        "error: a term of type A cannot take one of type A",
        "error: the type A is not in scope",
    ];
    assert_eq!(reports, expected);
}

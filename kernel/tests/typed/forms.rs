//! The declarations that the derive accepts.

use std::marker::PhantomData;
use std::path::PathBuf;

use nominal_kernel::{Abs, Atom, Nominal, Substitute};

use crate::calculus::atom;

#[test]
fn structs_of_each_form() {
    #[derive(Debug, PartialEq, Nominal)]
    struct Unit;
    #[derive(Debug, PartialEq, Nominal)]
    struct Pair(Atom, Unit);
    #[derive(Debug, PartialEq, Nominal)]
    struct Named {
        r#type: Atom,
        pair: Pair,
    }

    let [a, b] = ["a", "b"].map(atom);
    let named = |r#type, second| Named {
        r#type,
        pair: Pair(second, Unit),
    };
    assert_eq!(named(b, a).support(), [b, a]);
    assert_eq!(named(a, b).swap(a, b), named(b, a));
}

#[test]
fn enums_with_no_variants_or_with_discriminants() {
    #[derive(Debug, PartialEq, Nominal)]
    enum Never {}
    #[derive(Debug, PartialEq, Nominal)]
    enum Sign {
        Minus = -1,
        Plus = 1,
    }

    let a = atom("a");
    assert_eq!(None::<Never>.support(), []);
    assert_ne!(Abs::new(a, Sign::Minus), Abs::new(a, Sign::Plus));
}

#[test]
fn a_skipped_field_is_left_alone() {
    #[derive(Clone, Debug, PartialEq, Nominal)]
    enum Expr {
        #[nominal(variable)]
        Var {
            #[nominal(skip)]
            as_written: Atom,
            name: Atom,
        },
        Import(#[nominal(skip)] PathBuf),
    }

    let [a, b] = ["a", "b"].map(atom);
    let var = |as_written, name| Expr::Var { as_written, name };
    let import = Expr::Import("prelude".into());
    assert_eq!(var(a, b).support(), [b]);
    assert_eq!(var(a, a).swap(a, b), var(a, b));
    assert_eq!(Abs::new(a, var(a, a)).at(b), var(a, b));
    assert_eq!(var(a, b).substitute(a, &import), var(a, b));
    assert_eq!(var(a, b).substitute(b, &import), import);
}

#[test]
fn only_parameters_that_are_walked_must_be_nominal() {
    trait Phase {
        type Name;
        type Note;
    }
    struct Parsed;
    impl Phase for Parsed {
        type Name = Atom;
        type Note = PathBuf;
    }

    #[derive(Nominal)]
    struct Node<P, Span, Content = Atom, const N: usize = 1>
    where
        P: Phase,
    {
        names: (P::Name, Option<<P as Phase>::Name>),
        contents: [Content; N],
        #[nominal(skip)]
        place: (Span, P::Note),
        phase: PhantomData<P>,
    }

    let [a, b] = ["a", "b"].map(atom);
    let node: Node<Parsed, PathBuf> = Node {
        names: (a, Some(b)),
        contents: [a],
        place: ("span".into(), "note".into()),
        phase: PhantomData,
    };
    let swapped = node.swap(a, b);
    assert_eq!((swapped.names, swapped.contents), ((b, Some(a)), [b]));
    assert_eq!(swapped.place, node.place);
}

#[test]
fn a_type_that_holds_itself_asks_no_more_of_its_parameters() {
    #[derive(Clone, Debug, PartialEq, Nominal)]
    enum Expr<Span> {
        #[nominal(variable)]
        Var(Atom, #[nominal(skip)] Span),
        Lam(Abs<Expr<Span>>),
    }
    /// This one holds another instance of itself.
    #[derive(Nominal)]
    struct Alternating<A, B>(A, Option<Box<Alternating<B, A>>>);

    let [a, b] = ["a", "b"].map(atom);
    let lam = |body| Expr::Lam(Abs::new(a, Expr::Var(body, PathBuf::new())));
    assert_eq!(lam(b).support(), [b]);
    let list = Alternating(1, Some(Box::new(Alternating(b, None))));
    assert_eq!(list.support(), [b]);
}

#[derive(Clone, Debug, PartialEq, Nominal)]
enum Borrowing<'a> {
    #[nominal(variable)]
    Var(Atom),
    Text(&'a str),
    Lam(Abs<Self>),
}

#[test]
fn a_type_may_borrow() {
    let [a, b] = ["a", "b"].map(atom);
    let text = String::from("text");
    let abs = Abs::new(a, [Borrowing::Var(a), Borrowing::Text(&text)]);
    assert_eq!(abs.at(b), [Borrowing::Var(b), Borrowing::Text("text")]);
}

#[test]
fn what_borrows_for_good_can_be_substituted() {
    let [a, b] = ["a", "b"].map(atom);
    let constant = |body| Borrowing::Lam(Abs::new(a, body));
    let text = Borrowing::Text("text");
    assert_eq!(
        constant(Borrowing::Var(b)).substitute(b, &text),
        constant(text)
    );
}

#[test]
fn a_macro_may_write_the_type_and_an_alias_may_name_an_atom() {
    macro_rules! language {
        ($name:ident, $atom:ty, $($variant:ident($field:ty)),*) => {
            #[derive(Clone, Debug, PartialEq, Nominal)]
            enum $name {
                #[nominal(variable)]
                Var($atom),
                $($variant($field)),*
            }
        };
    }
    type Id = Atom;
    language!(Expr, Id, Not(Box<Expr>), Bit(bool));

    let a = atom("a");
    let not = |expr| Expr::Not(Box::new(expr));
    assert_eq!(
        not(Expr::Var(a)).substitute(a, &Expr::Bit(true)),
        not(Expr::Bit(true))
    );
}

/// Nothing is imported here, and the usual names mean other things.
mod other_names {
    use self::Option::*;

    #[derive(Clone, Debug, PartialEq, nominal_kernel::Nominal)]
    enum Option<Clone> {
        #[nominal(variable)]
        Some(nominal_kernel::Atom),
        None,
        Term(#[nominal(skip)] Clone),
    }

    #[test]
    fn the_derived_code_relies_on_no_name_in_scope() {
        let a = super::atom("a");
        let result = nominal_kernel::Substitute::substitute(&[Some(a), Term(1)], a, &None::<i32>);
        assert_eq!(result, [None, Term(1)]);
    }
}

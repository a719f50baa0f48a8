//! λ-terms with `nominal-kernel`.

use nominal_kernel::{Abs, Atom, AtomSort, Nominal, Shared, Substitute};

use crate::calculus::{Calculus, Form};

macro_rules! calculus {
    ($term:ident, $pointer:ident, $body:ty) => {
        #[derive(Clone, PartialEq, Nominal)]
        pub enum $term {
            #[nominal(variable)]
            Var(Atom),
            App($pointer<$term>, $pointer<$term>),
            Lam(Abs<$body>),
        }

        impl Calculus for $term {
            type Name = Atom;
            type Pointer = $pointer<Self>;
            type Abstraction = Abs<$body>;
            type Body = $body;

            fn fresh_name() -> Atom {
                Atom::fresh("x", AtomSort::DEFAULT)
            }

            fn pointer(self) -> Self::Pointer {
                $pointer::new(self)
            }

            fn var(name: Atom) -> Self {
                $term::Var(name)
            }

            fn app(function: Self::Pointer, argument: Self::Pointer) -> Self {
                $term::App(function, argument)
            }

            fn lam(name: Atom, body: Self) -> Self {
                $term::Lam(Abs::new(name, body.into()))
            }

            fn form(&self) -> Form<'_, Self> {
                match self {
                    $term::Var(_) => Form::Var,
                    $term::App(function, argument) => Form::App(function, argument),
                    $term::Lam(abstraction) => Form::Lam(abstraction),
                }
            }

            fn open(abstraction: &Self::Abstraction) -> (Atom, Self::Body) {
                abstraction.open()
            }

            fn beta(abstraction: &Self::Abstraction, argument: &Self) -> Self::Body {
                abstraction.instantiate(argument)
            }

            fn term_of(body: &Self::Body) -> &Self {
                body
            }

            fn put(&self, name: &Atom, replacement: &Self) -> Self {
                self.substitute(*name, replacement)
            }

            fn is_equivalent(&self, other: &Self) -> bool {
                self == other
            }
        }
    };
}

calculus!(BoxTerm, Box, Box<BoxTerm>);
// An `Abs` is shared already, so it needs no pointer inside.
calculus!(SharedTerm, Shared, SharedTerm);

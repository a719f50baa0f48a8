//! λ-terms with `unbound`.

use unbound::prelude::*;

use crate::calculus::{Calculus, Form};

macro_rules! calculus {
    ($term:ident, $pointer:ident :: $make:ident) => {
        #[derive(Clone, Alpha, Subst)]
        pub enum $term {
            Var(Name<$term>),
            App($pointer<$term>, $pointer<$term>),
            Lam(Bind<Name<$term>, $pointer<$term>>),
        }

        impl Calculus for $term {
            type Name = Name<Self>;
            type Pointer = $pointer<Self>;
            type Abstraction = Bind<Name<Self>, Self::Pointer>;
            type Body = Self::Pointer;

            fn fresh_name() -> Name<Self> {
                Name::new("x")
            }

            fn pointer(self) -> Self::Pointer {
                $pointer::$make(self)
            }

            fn var(name: Name<Self>) -> Self {
                $term::Var(name)
            }

            fn app(function: Self::Pointer, argument: Self::Pointer) -> Self {
                $term::App(function, argument)
            }

            fn lam(name: Name<Self>, body: Self) -> Self {
                $term::Lam(Bind::new(name, body.pointer()))
            }

            fn form(&self) -> Form<'_, Self> {
                match self {
                    $term::Var(_) => Form::Var,
                    $term::App(function, argument) => Form::App(function, argument),
                    $term::Lam(abstraction) => Form::Lam(abstraction),
                }
            }

            fn open(abstraction: &Self::Abstraction) -> (Name<Self>, Self::Body) {
                abstraction.unbind_ref()
            }

            fn beta(abstraction: &Self::Abstraction, argument: &Self) -> Self::Body {
                abstraction.instantiate(argument)
            }

            fn term_of(body: &Self::Body) -> &Self {
                body
            }

            fn put(&self, name: &Name<Self>, replacement: &Self) -> Self {
                self.subst(name, replacement)
            }

            fn is_equivalent(&self, other: &Self) -> bool {
                self.aeq(other)
            }
        }
    };
}

calculus!(BoxTerm, Box::new);
calculus!(SharedTerm, Shared::new);
calculus!(InternedTerm, Shared::intern);

//! λ-terms with `moniker`.
//!
//! Its derive needs `String` names, which it would clone at each variable, and draws warnings from
//! today's compiler. So the walks are written out, for names that cost nothing. It has no
//! substitution of its own.

use std::rc::Rc;

use moniker::{Binder, BoundTerm, FreeVar, OnBoundFn, OnFreeFn, Scope, ScopeState, Var};

use crate::calculus::{Calculus, Form};

#[derive(Clone)]
pub enum RcTerm {
    Var(Var<()>),
    App(Rc<RcTerm>, Rc<RcTerm>),
    Lam(Scope<Binder<()>, Rc<RcTerm>>),
}

/// Calls a method on each part of a term.
macro_rules! on_parts {
    ($term:ident.$method:ident($($argument:expr),*)) => {
        match $term {
            RcTerm::Var(variable) => variable.$method($($argument),*),
            RcTerm::App(function, argument) => {
                function.$method($($argument),*);
                argument.$method($($argument),*);
            }
            RcTerm::Lam(scope) => scope.$method($($argument),*),
        }
    };
}

impl BoundTerm<()> for RcTerm {
    fn term_eq(&self, other: &RcTerm) -> bool {
        match (self, other) {
            (RcTerm::Var(left), RcTerm::Var(right)) => left.term_eq(right),
            (RcTerm::App(f, x), RcTerm::App(g, y)) => f.term_eq(g) && x.term_eq(y),
            (RcTerm::Lam(left), RcTerm::Lam(right)) => left.term_eq(right),
            _ => false,
        }
    }

    fn close_term(&mut self, state: ScopeState, on_free: &impl OnFreeFn<()>) {
        on_parts!(self.close_term(state, on_free));
    }

    fn open_term(&mut self, state: ScopeState, on_bound: &impl OnBoundFn<()>) {
        on_parts!(self.open_term(state, on_bound));
    }

    fn visit_vars(&self, on_variable: &mut impl FnMut(&Var<()>)) {
        on_parts!(self.visit_vars(on_variable));
    }

    fn visit_mut_vars(&mut self, on_variable: &mut impl FnMut(&mut Var<()>)) {
        on_parts!(self.visit_mut_vars(on_variable));
    }
}

/// Goes under binders without opening them, and shares the variables that stay.
fn substitute(term: &Rc<RcTerm>, name: &FreeVar<()>, replacement: &Rc<RcTerm>) -> Rc<RcTerm> {
    match &**term {
        RcTerm::Var(variable) if variable == name => Rc::clone(replacement),
        RcTerm::Var(_) => Rc::clone(term),
        RcTerm::App(function, argument) => Rc::new(RcTerm::App(
            substitute(function, name, replacement),
            substitute(argument, name, replacement),
        )),
        RcTerm::Lam(scope) => Rc::new(RcTerm::Lam(Scope {
            unsafe_pattern: scope.unsafe_pattern.clone(),
            unsafe_body: substitute(&scope.unsafe_body, name, replacement),
        })),
    }
}

impl Calculus for RcTerm {
    type Name = FreeVar<()>;
    type Pointer = Rc<RcTerm>;
    type Abstraction = Scope<Binder<()>, Rc<RcTerm>>;
    type Body = Rc<RcTerm>;

    fn fresh_name() -> FreeVar<()> {
        FreeVar::fresh_unnamed()
    }

    fn pointer(self) -> Rc<RcTerm> {
        Rc::new(self)
    }

    fn var(name: FreeVar<()>) -> RcTerm {
        RcTerm::Var(Var::Free(name))
    }

    fn app(function: Rc<RcTerm>, argument: Rc<RcTerm>) -> RcTerm {
        RcTerm::App(function, argument)
    }

    fn lam(name: FreeVar<()>, body: RcTerm) -> RcTerm {
        RcTerm::Lam(Scope::new(Binder(name), body.pointer()))
    }

    fn form(&self) -> Form<'_, Self> {
        match self {
            RcTerm::Var(_) => Form::Var,
            RcTerm::App(function, argument) => Form::App(function, argument),
            RcTerm::Lam(abstraction) => Form::Lam(abstraction),
        }
    }

    fn open(scope: &Self::Abstraction) -> (FreeVar<()>, Rc<RcTerm>) {
        let (Binder(name), body) = scope.clone().unbind();
        (name, body)
    }

    fn beta(scope: &Self::Abstraction, argument: &RcTerm) -> Rc<RcTerm> {
        let (name, body) = RcTerm::open(scope);
        substitute(&body, &name, &argument.clone().pointer())
    }

    fn term_of(body: &Rc<RcTerm>) -> &RcTerm {
        body
    }

    fn put(&self, name: &FreeVar<()>, replacement: &RcTerm) -> RcTerm {
        let replacement = replacement.clone().pointer();
        Rc::unwrap_or_clone(substitute(&self.clone().pointer(), name, &replacement))
    }

    fn is_equivalent(&self, other: &RcTerm) -> bool {
        self.term_eq(other)
    }
}

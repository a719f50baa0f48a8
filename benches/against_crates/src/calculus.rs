//! What each library must give, and the algorithms that all of them then share.

use crate::input::Plain;

/// λ-terms in one library.
pub trait Calculus: Clone {
    type Name: Clone;
    /// How a term holds a part.
    type Pointer: std::ops::Deref<Target = Self> + Clone;
    type Abstraction;
    /// What an abstraction holds: a pointer, or the term itself.
    type Body;

    fn fresh_name() -> Self::Name;
    fn pointer(self) -> Self::Pointer;

    fn var(name: Self::Name) -> Self;
    fn app(function: Self::Pointer, argument: Self::Pointer) -> Self;
    fn lam(name: Self::Name, body: Self) -> Self;
    fn form(&self) -> Form<'_, Self>;

    fn open(abstraction: &Self::Abstraction) -> (Self::Name, Self::Body);
    /// A β-step, in the fastest way that the library has.
    fn beta(abstraction: &Self::Abstraction, argument: &Self) -> Self::Body;
    fn term_of(body: &Self::Body) -> &Self;

    fn put(&self, name: &Self::Name, replacement: &Self) -> Self;
    fn is_equivalent(&self, other: &Self) -> bool;
}

/// The outermost form of a term.
pub enum Form<'a, T: Calculus> {
    Var,
    App(&'a T::Pointer, &'a T::Pointer),
    Lam(&'a T::Abstraction),
}

/// Builds a term from the inside out, as a parser does.
pub fn build<T: Calculus>(term: &Plain, names: &[T::Name]) -> T {
    let part = |part: &Plain| build::<T>(part, names).pointer();
    match term {
        Plain::Var(name) => T::var(names[*name].clone()),
        Plain::App(function, argument) => T::app(part(function), part(argument)),
        Plain::Lam(name, body) => T::lam(names[*name].clone(), build(body, names)),
    }
}

/// Normal order by substitution, as in Lennart Augustsson's *λ-calculus cooked four ways*.
pub fn normal_form<T: Calculus>(term: &T) -> T {
    let term = weak_head_normal_form(term);
    match term.form() {
        Form::Var => term,
        Form::App(function, argument) => T::app(
            normal_form::<T>(function).pointer(),
            normal_form::<T>(argument).pointer(),
        ),
        Form::Lam(abstraction) => {
            let (name, body) = T::open(abstraction);
            T::lam(name, normal_form(T::term_of(&body)))
        }
    }
}

fn weak_head_normal_form<T: Calculus>(term: &T) -> T {
    let Form::App(function, argument) = term.form() else {
        return term.clone();
    };
    let function = weak_head_normal_form::<T>(function);
    match function.form() {
        Form::Lam(abstraction) => {
            weak_head_normal_form(T::term_of(&T::beta(abstraction, argument)))
        }
        Form::Var | Form::App(..) => T::app(function.pointer(), argument.clone()),
    }
}

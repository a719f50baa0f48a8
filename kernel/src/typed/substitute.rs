//! Capture-avoiding substitution.

use std::any::Any;
use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::Arc;

use super::free_atoms::FreeAtoms;
use super::renaming::Renaming;
use super::summary::Summary;
use super::{Mapper, Nominal, Shared};
use crate::Atom;

/// Putting an `N` for a variable. Every [`Nominal`] type that borrows nothing has this.
///
/// `N` is an enum that is `Clone` and has a `#[nominal(variable)]` variant, or else [`Atom`]. It
/// may be behind a `Box`, an `Rc`, an `Arc`, a [`Shared`] or a reference. If your nodes are like
/// `struct Expr { span: Span, kind: Kind }`, substitute a `Kind`: it gets the span of each
/// variable.
///
/// ```
/// use nominal_kernel::{Abs, Atom, AtomSort, Nominal, Substitute};
///
/// #[derive(Clone, Debug, PartialEq, Nominal)]
/// enum Type {
///     #[nominal(variable)]
///     Var(Atom),
///     Int,
/// }
///
/// #[derive(Clone, Debug, PartialEq, Nominal)]
/// enum Term {
///     #[nominal(variable)]
///     Var(Atom),
///     Lam(Type, Abs<Box<Term>>),
/// }
///
/// let x = Atom::new("x", AtomSort::new(0));
/// let t = Atom::new("t", AtomSort::new(1));
/// let identity = |ty: Type| Term::Lam(ty, Abs::new(x, Box::new(Term::Var(x))));
///
/// assert_eq!(identity(Type::Var(t)).substitute(t, &Type::Int), identity(Type::Int));
/// ```
#[diagnostic::on_unimplemented(
    message = "`{N}` cannot be substituted into `{Self}`",
    label = "this cannot replace a variable",
    note = "both must be `Nominal`, and the replacement must be an enum that is `Clone` and has a `#[nominal(variable)]` variant"
)]
pub trait Substitute<N = Self>: Nominal {
    /// `self[atom := replacement]`: replaces each variable of type `N` in which `atom` is free,
    /// however many other types it lies in. If `N` is [`Atom`], each free `atom` itself is
    /// replaced.
    ///
    /// Nothing is captured: a binder that is in the way gets a fresh atom that is spelled like it.
    /// If keys of a map become equal, one entry is kept, and it may be any of them.
    #[must_use = "this returns a copy, and leaves the value as it is"]
    fn substitute(&self, atom: Atom, replacement: &N) -> Self {
        self.__substitute(atom, replacement, atom)
    }

    /// Substitutes, and puts `elsewhere` for each free `atom` that is not in such a variable.
    #[doc(hidden)]
    fn __substitute(&self, atom: Atom, replacement: &N, elsewhere: Atom) -> Self;
}

#[diagnostic::do_not_recommend]
impl<T, N> Substitute<N> for T
where
    T: Nominal + 'static,
    N: HasVariable<Term: Nominal + Clone + 'static>,
{
    fn __substitute(&self, atom: Atom, replacement: &N, elsewhere: Atom) -> T {
        let replacement = replacement.__term();
        self.__map(&mut Substitution {
            atom,
            replacement,
            elsewhere,
            brought: OnceCell::new(),
            renaming: Renaming::default(),
        })
    }
}

/// A term that can be put for a variable, or a pointer to one.
pub trait HasVariable {
    /// The type that has the variable.
    type Term;

    /// This term, without the pointers to it.
    fn __term(&self) -> &Self::Term;
}

impl HasVariable for Atom {
    type Term = Atom;

    fn __term(&self) -> &Atom {
        self
    }
}

macro_rules! pointers_to_terms {
    ($($pointer:ty),*) => {$(
        impl<N: HasVariable> HasVariable for $pointer {
            type Term = N::Term;

            fn __term(&self) -> &N::Term {
                N::__term(self)
            }
        }
    )*};
}

pointers_to_terms!(&N, Box<N>, Rc<N>, Arc<N>, Shared<N>);

/// One substitution, on its way through one value.
struct Substitution<'a, N> {
    atom: Atom,
    replacement: &'a N,
    /// What `atom` becomes where it is not in a variable of type `N`: itself, or a fresh atom.
    elsewhere: Atom,
    /// The free atoms of the replacement, once a binder has asked for them.
    brought: OnceCell<FreeAtoms>,
    /// Stand-ins for the enclosing binders that clash. They are put in by this same pass, so that
    /// nested clashes do not each cost a copy.
    renaming: Renaming,
}

impl<N: Nominal + Clone + 'static> Substitution<'_, N> {
    /// Whether `binder` may capture what is put in, or would hide what is replaced.
    #[inline]
    fn clashes_with(&self, binder: Atom) -> bool {
        let find = || Summary::of(&[], self.replacement).free;
        binder == self.atom || self.brought.get_or_init(find).may_contain(binder)
    }

    /// Gives stand-ins to the binders that clash, and substitutes in their body.
    #[cold]
    fn under_stand_ins<T: Nominal + 'static>(&mut self, binders: &mut [Atom], body: &T) -> T {
        let mut renamed_here = Vec::new();
        for binder in binders {
            // A binder that hides a renamed one shares its stand-in, and hides it as before.
            if self.clashes_with(*binder) && self.renaming.stand_in(*binder).is_none() {
                self.renaming.insert(*binder, binder.fresh_copy());
                renamed_here.push(*binder);
            }
            *binder = self.renaming.atom(*binder);
        }

        let copy = body.__map(self);
        for binder in renamed_here {
            self.renaming.remove(binder);
        }
        copy
    }
}

impl<N: Nominal + Clone + 'static> Mapper<'static> for Substitution<'_, N> {
    #[inline]
    fn atom(&mut self, atom: Atom) -> Atom {
        match self.renaming.stand_in(atom) {
            Some(stand_in) => stand_in,
            None if atom == self.atom => self.elsewhere,
            None => atom,
        }
    }

    #[inline]
    fn variable<T: 'static>(&mut self, atom: Atom) -> Option<T> {
        if atom != self.atom || self.renaming.stand_in(atom).is_some() {
            return None;
        }

        // The cast succeeds just if `T` is `N`, which the compiler works out.
        let mut term: Option<T> = None;
        let slot: &mut Option<N> = (&mut term as &mut dyn Any).downcast_mut()?;
        *slot = Some(self.replacement.clone());
        term
    }

    #[inline]
    fn may_change(&self, binders: &[Atom], free: &FreeAtoms) -> bool {
        free.may_contain_despite(binders, self.atom) || self.renaming.may_change(binders, free)
    }

    #[inline]
    fn abstraction<T: Nominal + 'static>(&mut self, binders: &mut [Atom], body: &T) -> T {
        if binders.iter().any(|&binder| self.clashes_with(binder)) {
            self.under_stand_ins(binders, body)
        } else {
            body.__map(self)
        }
    }
}

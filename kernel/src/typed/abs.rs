//! Abstraction of one atom.

use std::fmt;
use std::hash::{Hash, Hasher};

use super::binding::{Binding, delegate_to_binding};
use super::swap::freshen;
use super::{Mapper, Nominal, Substitute, Visitor};
use crate::Atom;

/// `a. t`: a `T` with one atom bound in it. `==` and `Hash` are α-equivalence.
///
/// Cloning shares the body. To get at that, [open](Abs::open) the abstraction.
///
/// ```
/// use nominal_kernel::{Abs, Atom, AtomSort};
///
/// let [a, b, c] = ["a", "b", "c"].map(|name| Atom::new(name, AtomSort::DEFAULT));
/// let pair = Abs::new(a, (a, c));
///
/// assert_eq!(pair, Abs::new(b, (b, c)));
/// assert_ne!(pair, Abs::new(c, (c, c)));
/// assert_eq!(pair.at(b), (b, c));
///
/// let (fresh, body) = pair.open();
/// assert_eq!(body, (fresh, c));
/// ```
///
/// # Equality
///
/// Two abstractions are equal if their binders have one sort, and their bodies are equal at a fresh
/// atom, as a derived `PartialEq` would find. So skipped fields count.
///
/// **A `PartialEq` or a `Hash` of your own may differ from the derived one only on skipped
/// fields.** Under a binder, all others are compared by their structure. To ignore a span, both
/// skip it and make all spans equal:
///
/// ```
/// use nominal_kernel::{Abs, Atom, AtomSort, Nominal};
///
/// #[derive(Clone, Debug)]
/// struct Span(u32);
///
/// impl PartialEq for Span {
///     fn eq(&self, _: &Span) -> bool { true }
/// }
///
/// #[derive(Debug, PartialEq, Nominal)]
/// struct Use(Atom, #[nominal(skip)] Span);
///
/// let [a, b] = ["a", "b"].map(|name| Atom::new(name, AtomSort::DEFAULT));
/// assert_eq!(Abs::new(a, Use(a, Span(1))), Abs::new(b, Use(b, Span(2))));
/// ```
///
/// An abstraction always equals its clones, even if it holds a NaN.
pub struct Abs<T>(Binding<[Atom; 1], T>);

impl<T: Nominal> Abs<T> {
    /// `binder. body`, which takes `binder` out of the support of `body`.
    #[inline]
    pub fn new(binder: Atom, body: T) -> Abs<T> {
        Abs(Binding::new([binder], body))
    }

    /// Takes this apart at a fresh atom, which has the spelling and the sort of the binder.
    #[inline]
    pub fn open(&self) -> (Atom, T) {
        let fresh = self.binder().fresh_copy();
        (fresh, freshen(self.0.body(), self.binder(), fresh))
    }

    /// Takes both apart at one fresh atom, which has the spelling and the sort of this one's
    /// binder. The other binder should have that sort too.
    pub fn open_with<U: Nominal>(&self, other: &Abs<U>) -> (Atom, T, U) {
        let (fresh, body) = self.open();
        (fresh, body, freshen(other.0.body(), other.binder(), fresh))
    }

    /// `self @ atom`, the body with `atom` for the bound atom: `(x. t) @ a` is `(a x) t`.
    ///
    /// If `atom` is not fresh for the abstraction, the swap is done all the same, and the result
    /// depends on which binder this happens to carry.
    pub fn at(&self, atom: Atom) -> T {
        self.0.body().swap(atom, self.binder())
    }

    /// The body with `replacement` for the bound variable, as in a β-step. This is [`Abs::open`]
    /// and then [`Substitute::substitute`], in one pass. So where the bound atom is not in a
    /// variable of type `N`, a fresh atom is left.
    #[inline]
    pub fn instantiate<N>(&self, replacement: &N) -> T
    where
        T: Substitute<N>,
    {
        let binder = self.binder();
        let body = self.0.body();
        body.__substitute(binder, replacement, binder.fresh_copy())
    }
}

impl<T> Abs<T> {
    #[inline]
    fn binder(&self) -> Atom {
        self.0.binders()[0]
    }
}

impl<T: fmt::Debug> fmt::Debug for Abs<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.debug("Abs", &self.binder(), f)
    }
}

delegate_to_binding!(Abs);

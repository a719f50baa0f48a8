//! Nominal techniques for the user's own types.
//!
//! The derive gives a type two walks: one shows it to a [`Visitor`], and one copies it through a
//! [`Mapper`]. Each operation is a visitor or a mapper, in a module of its own.
//!
//! Binders keep their names, so making an abstraction never rewrites its body. That body is shared,
//! and lies beside a `Summary` of it, by which most walks can pass it by.

mod abs;
mod binding;
mod containers;
mod free_atoms;
mod levels;
mod list_abs;
mod renaming;
mod scalars;
mod shared;
mod substitute;
mod summary;
mod support;
mod swap;

use crate::{Atom, AtomSort};

pub use abs::Abs;
use free_atoms::FreeAtoms;
pub use list_abs::ListAbs;
pub use shared::Shared;
pub use substitute::{HasVariable, Substitute};
use summary::Summary;

/// Data that may hold atoms, and may bind them with [`Abs`] and [`ListAbs`].
///
/// Implement it only by [deriving it](macro@crate::Nominal): the methods that the derive writes are
/// hidden, and may change.
///
/// ```
/// use nominal_kernel::{Abs, Atom, AtomSort, Nominal};
///
/// let [a, b, c] = ["a", "b", "c"].map(|name| Atom::new(name, AtomSort::DEFAULT));
/// let value = (Abs::new(a, vec![a, c]), Some(b));
///
/// assert_eq!(value.support(), [c, b]);
/// assert!(value.is_fresh(a));
/// assert_eq!(value.swap(a, c), (Abs::new(c, vec![c, a]), Some(b)));
/// ```
///
/// With this trait in scope, `swap` on a `Vec` or an array may mean the method below. To exchange
/// two elements, write `list[..].swap(i, j)`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not implement `Nominal`",
    label = "the atoms in this type cannot be found",
    note = "derive `Nominal` for it, or, if it holds no atoms, mark the field `#[nominal(skip)]`"
)]
pub trait Nominal: Sized {
    /// `(a b) self`: exchanges two atoms everywhere, in binders too.
    #[must_use = "this returns a copy, and leaves the value as it is"]
    fn swap(&self, a: Atom, b: Atom) -> Self {
        swap::swap(self, a, b)
    }

    /// The atoms that occur free, in order of first occurrence. Fields count in the order of their
    /// declaration, and the elements of a container in that of its iterator.
    fn support(&self) -> Vec<Atom> {
        support::support(self)
    }

    /// `atom # self`: whether `atom` is outside the support.
    fn is_fresh(&self, atom: Atom) -> bool {
        support::is_fresh(self, atom)
    }

    /// The first atom of [`Atom::supply`] that has this sort and is outside the support. Unlike
    /// [`Atom::fresh`], it depends on the value alone, and is the same in every run.
    fn fresh_atom(&self, sort: AtomSort) -> Atom {
        support::fresh_atom(self, sort)
    }

    /// Shows each part to `visitor`, in order.
    #[doc(hidden)]
    fn __visit(&self, visitor: &mut impl Visitor);

    /// A copy whose atoms are as `mapper` says.
    #[doc(hidden)]
    fn __map<'data>(&self, mapper: &mut impl Mapper<'data>) -> Self
    where
        Self: 'data;
}

/// Looks at a value. Two values of one type that show it the same, and nothing opaque, are equal.
pub trait Visitor: Sized {
    /// An atom that is not in the place of a binder.
    fn atom(&mut self, atom: Atom);

    /// An abstraction, or a [`Shared`], which binds nothing. The summary is of the whole, in which
    /// the binders are not free.
    fn abstraction(&mut self, binders: &[Atom], body: &impl Nominal, summary: &Summary);

    /// A scalar, a length, or the number of a variant.
    fn number(&mut self, _: u64) {}

    /// A string.
    fn text(&mut self, _: &str) {}

    /// Something that only its own `==` can compare, such as a skipped field.
    fn opaque(&mut self) {}

    /// The elements of a set or a map, whose order may depend on the names of bound atoms.
    fn unordered(&mut self, visit_elements: impl FnOnce(&mut Self)) {
        visit_elements(self);
    }
}

/// Says what a copy has in place of each atom, for types that outlive `'data`.
///
/// Substitution asks for `'static`, as it must tell types apart. The others take any lifetime, so
/// one walk serves all, and a type that borrows lacks only substitution.
pub trait Mapper<'data>: Sized {
    /// The image of an atom that is not in the place of a binder.
    fn atom(&mut self, atom: Atom) -> Atom;

    /// What replaces the variable of type `T` that holds this atom, if anything does.
    fn variable<T: 'data>(&mut self, _: Atom) -> Option<T> {
        None
    }

    /// Whether an abstraction with these binders and free atoms must be copied, or else can be
    /// shared.
    fn may_change(&self, binders: &[Atom], free: &FreeAtoms) -> bool;

    /// Changes the binders of an abstraction in place, and copies its body.
    fn abstraction<T: Nominal + 'data>(&mut self, binders: &mut [Atom], body: &T) -> T {
        for binder in binders {
            *binder = self.atom(*binder);
        }
        body.__map(self)
    }
}

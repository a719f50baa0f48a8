//! Abstraction of a list of atoms.

use std::fmt;
use std::hash::{Hash, Hasher};

use super::binding::{Binding, delegate_to_binding};
use super::renaming::Renaming;
use super::{Mapper, Nominal, Visitor};
use crate::{Atom, AtomSort};

/// `[a, b, ..]. t`: a `T` with any number of atoms bound in it, as by a `letrec` or a function of
/// many parameters.
///
/// `==` and `Hash` are α-equivalence, as for [`Abs`](crate::Abs). The number and the order of the
/// binders matter.
///
/// ```
/// use nominal_kernel::{Atom, AtomSort, ListAbs};
///
/// let [a, b] = ["a", "b"].map(|name| Atom::new(name, AtomSort::DEFAULT));
/// let first = ListAbs::new([a, b], a);
///
/// assert_eq!(first, ListAbs::new([b, a], b));
/// assert_ne!(first, ListAbs::new([a, b], b));
///
/// let (fresh, body) = first.open();
/// assert_eq!(body, fresh[0]);
/// ```
pub struct ListAbs<T>(Binding<Vec<Atom>, T>);

impl<T: Nominal> ListAbs<T> {
    /// `[binders..]. body`. Of equal binders, the last one binds.
    pub fn new(binders: impl IntoIterator<Item = Atom>, body: T) -> ListAbs<T> {
        ListAbs(Binding::new(binders.into_iter().collect(), body))
    }

    /// How many atoms are bound.
    pub fn count(&self) -> usize {
        self.0.binders().len()
    }

    /// Takes this apart at distinct fresh atoms, which have the spellings and the sorts of the
    /// binders.
    pub fn open(&self) -> (Vec<Atom>, T) {
        let binders = self.0.binders().iter();
        let fresh: Vec<Atom> = binders.map(|binder| binder.fresh_copy()).collect();
        let body = self.body_at(&fresh);
        (fresh, body)
    }

    /// Takes both apart at the same fresh atoms, or gives `None` if their binders differ in number
    /// or in sort.
    pub fn open_with<U: Nominal>(&self, other: &ListAbs<U>) -> Option<(Vec<Atom>, T, U)> {
        if !self.sorts().eq(other.sorts()) {
            return None;
        }
        let (fresh, body) = self.open();
        let other_body = other.body_at(&fresh);
        Some((fresh, body, other_body))
    }

    fn sorts(&self) -> impl Iterator<Item = AtomSort> {
        self.0.binders().iter().map(|binder| binder.sort())
    }

    fn body_at(&self, fresh: &[Atom]) -> T {
        let mut renaming = Renaming::of(self.0.binders(), fresh);
        self.0.body().__map(&mut renaming)
    }
}

impl<T: fmt::Debug> fmt::Debug for ListAbs<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.debug("ListAbs", &self.0.binders(), f)
    }
}

delegate_to_binding!(ListAbs);

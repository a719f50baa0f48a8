//! A pointer that walks can pass by, as they can an abstraction.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Deref;

use super::binding::{Binding, delegate_to_binding};
use super::{Mapper, Nominal, Visitor};
use crate::Atom;
use crate::stack::deep;

/// An immutable, shared `T`, for use in place of `Box<T>` where terms are large.
///
/// It knows which atoms may be free in it, so opening and substitution copy only the paths to what
/// they change. Through a `Box`, an `Rc` or an `Arc` they copy everything down to the next binder.
/// It also lifts the [limit on depth](crate#depth).
///
/// ```
/// use nominal_kernel::{Atom, AtomSort, Shared, Substitute};
///
/// let [a, b] = ["a", "b"].map(|name| Atom::new(name, AtomSort::DEFAULT));
/// let before = (a, Shared::new(vec![b; 1000]));
/// let after = before.substitute(a, &b);
///
/// assert_eq!(after.0, b);
/// assert!(std::ptr::eq(&*before.1, &*after.1));
/// ```
pub struct Shared<T>(Binding<[Atom; 0], T>);

impl<T: Nominal> Shared<T> {
    /// Moves `value` to the heap.
    #[inline]
    pub fn new(value: T) -> Shared<T> {
        Shared(Binding::new([], value))
    }
}

impl<T: Nominal> From<T> for Shared<T> {
    fn from(value: T) -> Shared<T> {
        Shared::new(value)
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        self.0.body()
    }
}

impl<T: fmt::Debug> fmt::Debug for Shared<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        deep(|| T::fmt(self, f))
    }
}

impl<T: fmt::Display> fmt::Display for Shared<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        deep(|| T::fmt(self, f))
    }
}

delegate_to_binding!(Shared);

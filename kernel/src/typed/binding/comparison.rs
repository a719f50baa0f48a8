//! α-equivalence, and a hash that respects it.

use std::hash::{Hash, Hasher};
use std::sync::OnceLock;

use triomphe::Arc;

use super::canonical::Canonical;
use super::key::Key;
use super::{BinderList, Binding};
use crate::Atom;
use crate::stack::deep;
use crate::typed::Nominal;
use crate::typed::summary::Summary;

/// How a binding is compared and hashed.
///
/// It holds functions so that `==` need not ask for `T: Nominal`, which the standard derives could
/// not give to a generic type.
pub(super) enum Comparison<B, T> {
    ByKey(LazyKey<T>),
    /// By the body's own `==` and `Hash`, in a canonical copy. A key would lack what is opaque.
    ByCopy(fn(&Binding<B, T>) -> Binding<B, T>),
}

/// A key that is written for the first comparison, and kept for later ones.
pub(super) struct LazyKey<T> {
    write: fn(&[Atom], &T) -> Key,
    /// Boxed to keep each node small, as most are never compared.
    key: OnceLock<Box<Key>>,
}

impl<T> LazyKey<T> {
    fn kept(&self, owner: &Binding<impl BinderList, T>) -> &Key {
        let write = || Box::new((self.write)(owner.binders(), owner.body()));
        self.key.get_or_init(write)
    }
}

impl<B: BinderList, T: Nominal> Comparison<B, T> {
    #[inline]
    pub(super) fn suited_to(binders: &[Atom], summary: &Summary) -> Self {
        if summary.is_opaque || binders.is_empty() {
            Comparison::ByCopy(Binding::canonical)
        } else {
            Comparison::ByKey(LazyKey {
                write: Key::of,
                key: OnceLock::new(),
            })
        }
    }
}

impl<B: BinderList, T: Nominal> Binding<B, T> {
    /// This abstraction with its binders named after their depth. One that lies inside such a copy
    /// is left as it is, so nested binders cost one copy in all.
    fn canonical(&self) -> Self {
        let first = self.binders().first();
        if first.is_none_or(|binder| binder.is_canonical()) {
            return self.clone();
        }
        self.map(&mut Canonical::default())
    }
}

impl<B: BinderList, T: PartialEq> PartialEq for Binding<B, T> {
    fn eq(&self, other: &Self) -> bool {
        if Arc::ptr_eq(&self.0, &other.0) {
            return true;
        }
        // A `Shared` leaves all to the `==` of its content.
        if !self.binders().is_empty() && self.0.summary.shape != other.0.summary.shape {
            return false;
        }

        match (&self.0.comparison, &other.0.comparison) {
            (Comparison::ByKey(ours), Comparison::ByKey(theirs)) => {
                ours.kept(self) == theirs.kept(other)
            }
            _ if self.binders() == other.binders() => deep(|| self.body() == other.body()),
            (Comparison::ByCopy(copy), Comparison::ByCopy(_)) => {
                let ours = copy(self);
                let theirs = copy(other);
                ours.binders() == theirs.binders() && deep(|| ours.body() == theirs.body())
            }
            _ => false,
        }
    }
}

impl<B: BinderList, T: Hash> Hash for Binding<B, T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match &self.0.comparison {
            // To keep a new key would make a table of all subterms take quadratic memory.
            Comparison::ByKey(lazy) => match lazy.key.get() {
                Some(key) => key.hash(state),
                None => (lazy.write)(self.binders(), self.body()).hash(state),
            },
            Comparison::ByCopy(copy) => {
                let copy = copy(self);
                copy.binders().hash(state);
                deep(|| copy.body().hash(state));
            }
        }
    }
}

//! α-equivalence, and a hash that respects it.

use std::hash::{Hash, Hasher};
use std::sync::OnceLock;

use triomphe::Arc;

use super::canonical::canonical_copy;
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
    /// By a key, which is written when it is first needed.
    ByKey(fn(&[Atom], &T) -> Key, OnceLock<Box<Key>>),
    /// By the body's own `==` and `Hash`, in a canonical copy. A key would lack what is opaque.
    ByCopy(fn(&Binding<B, T>) -> Binding<B, T>),
}

impl<B: BinderList, T: Nominal> Comparison<B, T> {
    #[inline]
    pub(super) fn suited_to(binders: &[Atom], summary: &Summary) -> Self {
        if summary.is_opaque || binders.is_empty() {
            Comparison::ByCopy(Binding::canonical)
        } else {
            Comparison::ByKey(Key::of, OnceLock::new())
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
        let mut binders = self.0.binders.clone();
        let body = canonical_copy(binders.as_mut(), self.body());
        Binding::new(binders, body)
    }
}

/// What α-equivalent bindings have in common.
enum Nameless<'a, B, T> {
    Key(&'a Key),
    Copy(Binding<B, T>),
}

impl<B: BinderList, T> Binding<B, T> {
    fn nameless(&self) -> Nameless<'_, B, T> {
        match &self.0.comparison {
            Comparison::ByKey(write, key) => {
                Nameless::Key(key.get_or_init(|| Box::new(write(self.binders(), self.body()))))
            }
            Comparison::ByCopy(copy) => Nameless::Copy(copy(self)),
        }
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
        if matches!(self.0.comparison, Comparison::ByCopy(_)) && self.binders() == other.binders() {
            return deep(|| self.body() == other.body());
        }

        match (self.nameless(), other.nameless()) {
            (Nameless::Key(ours), Nameless::Key(theirs)) => ours == theirs,
            (Nameless::Copy(ours), Nameless::Copy(theirs)) => {
                ours.binders() == theirs.binders() && deep(|| ours.body() == theirs.body())
            }
            (Nameless::Key(_), Nameless::Copy(_)) | (Nameless::Copy(_), Nameless::Key(_)) => false,
        }
    }
}

impl<B: BinderList, T: Hash> Hash for Binding<B, T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self.nameless() {
            Nameless::Key(key) => key.hash(state),
            Nameless::Copy(copy) => {
                copy.binders().hash(state);
                deep(|| copy.body().hash(state));
            }
        }
    }
}

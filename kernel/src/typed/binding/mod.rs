//! What `Abs`, `ListAbs` and `Shared` all are: some binders and a shared body, equal up to α.

mod canonical;
mod comparison;
mod key;

use std::fmt;

use triomphe::Arc;

use self::comparison::Comparison;
use super::summary::Summary;
use super::{Mapper, Nominal, Visitor};
use crate::Atom;
use crate::stack::deep;

/// `binders. body`
///
/// Through the standard `Arc`, Clippy would see the lazy key, and warn of each `HashSet` of terms.
pub(super) struct Binding<B, T>(Arc<Node<B, T>>);

/// An array or a list of atoms.
pub(super) trait BinderList: AsRef<[Atom]> + AsMut<[Atom]> + Clone {
    const VARIES_IN_LENGTH: bool;
}

impl<const N: usize> BinderList for [Atom; N] {
    const VARIES_IN_LENGTH: bool = false;
}

impl BinderList for Vec<Atom> {
    const VARIES_IN_LENGTH: bool = true;
}

struct Node<B, T> {
    binders: B,
    /// Taken out only to be dropped.
    body: Option<T>,
    summary: Summary,
    comparison: Comparison<B, T>,
}

impl<B: BinderList, T> Binding<B, T> {
    #[inline]
    pub(super) fn binders(&self) -> &[Atom] {
        self.0.binders.as_ref()
    }

    #[inline]
    pub(super) fn body(&self) -> &T {
        let body = self.0.body.as_ref();
        body.expect("a node has its body until it is dropped")
    }
}

impl<B: BinderList, T: Nominal> Binding<B, T> {
    #[inline]
    pub(super) fn new(binders: B, body: T) -> Self {
        let summary = Summary::of(binders.as_ref(), &body);
        let comparison = Comparison::suited_to(binders.as_ref(), &summary);
        Binding(Arc::new(Node {
            binders,
            body: Some(body),
            summary,
            comparison,
        }))
    }

    #[inline]
    pub(super) fn visit(&self, visitor: &mut impl Visitor) {
        if B::VARIES_IN_LENGTH {
            visitor.number(self.binders().len() as u64);
        }
        visitor.abstraction(self.binders(), self.body(), &self.0.summary);
    }

    #[inline]
    pub(super) fn map<'data>(&self, mapper: &mut impl Mapper<'data>) -> Self
    where
        T: 'data,
    {
        if !mapper.may_change(self.binders(), &self.0.summary.free) {
            return self.clone();
        }
        let mut binders = self.0.binders.clone();
        let body = deep(|| mapper.abstraction(binders.as_mut(), self.body()));
        Binding::new(binders, body)
    }
}

impl<B, T> Clone for Binding<B, T> {
    #[inline]
    fn clone(&self) -> Self {
        Binding(Arc::clone(&self.0))
    }
}

impl<B: BinderList, T: fmt::Debug> Binding<B, T> {
    /// Writes `name(binders, body)`.
    pub(super) fn debug(
        &self,
        name: &str,
        binders: &dyn fmt::Debug,
        f: &mut fmt::Formatter<'_>,
    ) -> fmt::Result {
        deep(|| {
            f.debug_tuple(name)
                .field(binders)
                .field(self.body())
                .finish()
        })
    }
}

impl<B, T> Drop for Node<B, T> {
    fn drop(&mut self) {
        deep(|| self.body = None);
    }
}

/// Gives the traits of a [`Binding`] to a public type around one. Derives would put their bounds on
/// the wrong things.
macro_rules! delegate_to_binding {
    ($wrapper:ident) => {
        impl<T> Clone for $wrapper<T> {
            #[inline]
            fn clone(&self) -> Self {
                $wrapper(self.0.clone())
            }
        }

        impl<T: PartialEq> PartialEq for $wrapper<T> {
            fn eq(&self, other: &Self) -> bool {
                self.0 == other.0
            }
        }

        impl<T: Eq> Eq for $wrapper<T> {}

        impl<T: Hash> Hash for $wrapper<T> {
            fn hash<H: Hasher>(&self, state: &mut H) {
                self.0.hash(state);
            }
        }

        impl<T: Nominal> Nominal for $wrapper<T> {
            #[inline]
            fn __visit(&self, visitor: &mut impl Visitor) {
                self.0.visit(visitor);
            }

            #[inline]
            fn __map<'data>(&self, mapper: &mut impl Mapper<'data>) -> Self
            where
                Self: 'data,
            {
                $wrapper(self.0.map(mapper))
            }
        }
    };
}

pub(super) use delegate_to_binding;

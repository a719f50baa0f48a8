//! Abstractions of a list of atoms.
//!
//! `[x, y]. t` is stored as `x. y. t`, under a node that says how many of those binders belong
//! together. So swapping, support, α-equivalence and unification need no case for it.

use crate::swap::Freshening;
use crate::value::Head;
use crate::{Atom, Value, View};

/// The parts of an abstraction of a list of atoms.
#[derive(Clone, Copy, Debug)]
pub struct Binders<'a> {
    count: usize,
    /// The body, under one abstraction for each atom.
    nested: &'a Value,
}

impl Value {
    /// `[binders..]. body`. The number and the order of the binders matter, and of equal ones the
    /// last binds.
    pub fn list_abstraction(
        binders: impl IntoIterator<Item = Atom, IntoIter: DoubleEndedIterator>,
        body: Value,
    ) -> Value {
        let mut nested = body;
        let mut count = 0;
        for binder in binders.into_iter().rev() {
            nested = Value::abstraction(binder, nested);
            count += 1;
        }
        Value::node(Head::Binders(count), [nested].into_iter().collect())
    }

    /// Takes an abstraction of a list apart at distinct fresh atoms, spelled like its binders, in
    /// one pass. Any other value gives `None`.
    pub fn open_list(&self) -> Option<(Vec<Atom>, Value)> {
        let View::ListAbstraction(binders) = self.view() else {
            return None;
        };
        let mut freshening = Freshening::default();
        let fresh = binders.atoms().map(|it| freshening.add(it)).collect();
        Some((fresh, freshening.apply(binders.body())))
    }
}

impl<'a> Binders<'a> {
    pub(crate) fn new(count: usize, nested: &'a Value) -> Binders<'a> {
        Binders { count, nested }
    }

    /// How many atoms are bound.
    pub fn count(self) -> usize {
        self.count
    }

    /// The atoms that the value happens to bind: an α-equivalent value may show others.
    pub fn atoms(self) -> impl Iterator<Item = Atom> + 'a {
        self.layers().map(|(binder, _)| binder)
    }

    /// The value in which they are bound.
    pub fn body(self) -> &'a Value {
        self.layers().last().map_or(self.nested, |(_, body)| body)
    }

    /// Each binder, with what lies under it: the body, abstracted over each later binder in turn.
    pub fn layers(self) -> impl Iterator<Item = (Atom, &'a Value)> {
        let first = self.nested.as_abstraction();
        std::iter::successors(first, |(_, inner)| inner.as_abstraction()).take(self.count)
    }
}

//! Nominal terms with unknowns: unification, and the freshness that an equation needs.
//!
//! An unknown stands for any value and may be captured, so a swap waits on it. The solver shares
//! terms and delays permutations, in a union-find structure whose links carry them, and takes
//! polynomial time.
//!
//! ```
//! use nominal_kernel::unify::Problem;
//! use nominal_kernel::{Atom, AtomSort};
//!
//! let a = Atom::new("a", AtomSort::DEFAULT);
//! let b = Atom::new("b", AtomSort::DEFAULT);
//! let mut problem = Problem::default();
//! let x = problem.unknown("?X");
//! let y = problem.unknown("?Y");
//! let left = problem.abstraction(a, x);
//! let right = problem.abstraction(b, y);
//! problem.require_equal(left, right);
//! assert_eq!(problem.unify().unwrap().print(100), "?X := (a <-> b) ?Y, a # ?Y");
//! ```

mod answer;
mod equations;
mod freshness;
mod graph;
mod meter;
mod order;
mod outline;

use std::fmt;

use crate::value::Head;
use crate::{Atom, Constructor, Name, Permutation, Value};
use equations::{Unknowns, equate};
use graph::{Demand, Form, Graph, Suspension};
use meter::Meter;

pub use answer::Unifier;

/// A term of one [`Problem`]. Another problem would misread it, or panic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Term(usize);

/// Terms with unknowns, and the equations and freshness constraints that they must meet.
#[derive(Default)]
pub struct Problem {
    graph: Graph,
    equations: Vec<(Term, Term)>,
}

/// Why no solution was found. Terms are given as text, cut short if they are long.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Failure {
    /// These two would have to be equal.
    Clash(String, String),
    /// This unknown would have to contain itself.
    Cycle(Name),
    /// This atom would have to be fresh for this term.
    NotFresh(Atom, String),
    /// The caller said to stop, so there may or may not be a solution.
    Interrupted,
}

impl Problem {
    /// A new unknown. It differs from every other, whatever its name.
    pub fn unknown(&mut self, name: impl Into<Name>) -> Term {
        self.graph.add(Form::Unknown(name.into()))
    }

    /// A term with no unknowns.
    pub fn value(&mut self, value: &Value) -> Term {
        self.graph.add_value(value)
    }

    /// `constructor(fields..)`
    pub fn construct(
        &mut self,
        constructor: Constructor,
        fields: impl IntoIterator<Item = Term>,
    ) -> Term {
        let fields = fields.into_iter().collect();
        self.graph
            .add(Form::Node(Head::Construct(constructor), fields))
    }

    /// `(parts..)`
    pub fn tuple(&mut self, parts: impl IntoIterator<Item = Term>) -> Term {
        let parts = parts.into_iter().collect();
        self.graph.add(Form::Node(Head::Tuple, parts))
    }

    /// `first :: rest`
    pub fn cons(&mut self, first: Term, rest: Term) -> Term {
        self.graph.add(Form::Node(Head::Cons, [first, rest].into()))
    }

    /// `binder. body`
    pub fn abstraction(&mut self, binder: Atom, body: Term) -> Term {
        self.graph.add(Form::Abstraction(binder, body))
    }

    /// `[binders..]. body`
    pub fn list_abstraction(&mut self, binders: &[Atom], body: Term) -> Term {
        let mut nested = body;
        for &binder in binders.iter().rev() {
            nested = self.abstraction(binder, nested);
        }
        let head = Head::Binders(binders.len());
        self.graph.add(Form::Node(head, [nested][..].into()))
    }

    /// `(a b) term`
    pub fn swap(&mut self, a: Atom, b: Atom, term: Term) -> Term {
        let swapped = Suspension::new(Permutation::swap(a, b), term);
        self.graph.add_suspension(swapped)
    }

    /// Asks that two terms be α-equivalent.
    pub fn require_equal(&mut self, left: Term, right: Term) {
        self.equations.push((left, right));
    }

    /// Asks that `atom # term`.
    pub fn require_fresh(&mut self, atom: Atom, term: Term) {
        self.graph.demands.push(Demand { atom, term });
    }

    /// The most general unifier.
    pub fn unify(self) -> Result<Unifier, Failure> {
        self.unify_while(|_| true)
    }

    /// Like [`Problem::unify`], but often gives `go_on` the steps taken so far, and stops if it
    /// returns false.
    pub fn unify_while(self, mut go_on: impl FnMut(u64) -> bool) -> Result<Unifier, Failure> {
        self.solve(Unknowns::Solvable, &mut Meter::new(&mut go_on))
    }

    /// The weakest assumptions `a # ?X` under which the requirements hold of all values of the
    /// unknowns.
    pub fn assumptions_needed(self) -> Result<Vec<(Atom, Term)>, Failure> {
        self.assumptions_needed_while(|_| true)
    }

    /// Like [`Problem::assumptions_needed`], and can be stopped like [`Problem::unify_while`].
    pub fn assumptions_needed_while(
        self,
        mut go_on: impl FnMut(u64) -> bool,
    ) -> Result<Vec<(Atom, Term)>, Failure> {
        let unifier = self.solve(Unknowns::Arbitrary, &mut Meter::new(&mut go_on))?;
        Ok(unifier.freshness().to_vec())
    }

    fn solve(mut self, unknowns: Unknowns, meter: &mut Meter<'_>) -> Result<Unifier, Failure> {
        for (left, right) in self.equations {
            equate(&mut self.graph, left, right, unknowns, meter)?;
        }
        let freshness = freshness::propagate(&mut self.graph, meter)?;
        Unifier::new(self.graph, freshness, meter)
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Failure::Clash(left, right) => write!(f, "`{left}` clashes with `{right}`"),
            Failure::Cycle(unknown) => write!(f, "`{unknown}` would have to contain itself"),
            Failure::NotFresh(atom, term) => write!(f, "`{atom}` is not fresh for `{term}`"),
            Failure::Interrupted => f.write_str("the search for a unifier was interrupted"),
        }
    }
}

impl std::error::Error for Failure {}

//! Nominal techniques as a library: data with binders, in which nothing is ever captured by
//! accident.
//!
//! A [`Value`] is an immutable, shared tree of constructors, [`Atom`]s and abstractions. Every
//! value has swapping, support, freshness and capture-avoiding substitution, and its `==` and
//! `Hash` are α-equivalence. No operation is limited by the depth of a value. [`unify`] solves
//! equations with unknowns, and [`lambda`] normalises λ-terms. This crate knows nothing of source
//! text.
//!
//! ```
//! use nominal_kernel::{Atom, AtomSort, Constructor, Value};
//!
//! let var = Constructor::new("Var", 0);
//! let lam = Constructor::new("Lam", 0);
//! let a = Atom::new("a", AtomSort::DEFAULT);
//! let b = Atom::new("b", AtomSort::DEFAULT);
//! let variable = |atom: Atom| Value::construct(var, [atom.into()]);
//! let lambda = |atom: Atom, body: Value| Value::construct(lam, [Value::abstraction(atom, body)]);
//!
//! assert_eq!(lambda(a, variable(a)), lambda(b, variable(b)));
//!
//! let constant = lambda(b, variable(a));
//! assert_eq!(constant.support(), [a]);
//! assert!(b.is_fresh_for(&constant));
//! assert_eq!(constant.swap(a, b).to_string(), "Lam(a. Var(b))");
//! assert_eq!(constant.substitute(var, a, &variable(b)).to_string(), "Lam(b1. Var(b))");
//! ```

#![warn(missing_docs)]

mod alpha;
mod atom;
mod atom_set;
mod binders;
mod hash;
pub mod lambda;
mod name;
mod permutation;
mod print;
mod size;
mod spellings;
mod stack;
mod substitute;
mod support;
mod swap;
pub mod unify;
mod value;
mod work;

pub use atom::{Atom, AtomSort};
pub use binders::Binders;
pub use name::Name;
pub use permutation::Permutation;
pub use print::Printer;
pub use substitute::Replacement;
pub use value::{Constructor, Value, View};
pub use work::work_done;

//! Nominal techniques as a library: data with binders, in which nothing is ever captured by
//! accident. This is a λ-calculus:
//!
//! ```
//! use nominal_kernel::{Abs, Atom, AtomSort, Nominal, Substitute};
//!
//! #[derive(Clone, Debug, PartialEq, Eq, Hash, Nominal)]
//! enum Term {
//!     #[nominal(variable)]
//!     Var(Atom),
//!     App(Box<Term>, Box<Term>),
//!     Lam(Abs<Box<Term>>),
//! }
//!
//! fn eval(term: &Term) -> Term {
//!     let Term::App(function, argument) = term else { return term.clone() };
//!     match eval(function) {
//!         Term::Lam(abs) => {
//!             let (x, body) = abs.open();
//!             eval(&body.substitute(x, argument))
//!         }
//!         stuck => Term::App(Box::new(stuck), argument.clone()),
//!     }
//! }
//!
//! let [x, y, z] = ["x", "y", "z"].map(|name| Atom::new(name, AtomSort::DEFAULT));
//! let lam = |binder, body| Term::Lam(Abs::new(binder, Box::new(body)));
//!
//! // (λx. λy. x) y is λz. y, and not λy. y.
//! let constant = lam(x, lam(y, Term::Var(x)));
//! let result = eval(&Term::App(Box::new(constant), Box::new(Term::Var(y))));
//! assert_eq!(result, lam(z, Term::Var(y)));
//! assert_ne!(result, lam(y, Term::Var(y)));
//! assert_eq!(result.support(), [y]);
//! ```
//!
//! # Your own types
//!
//! | item | gives |
//! |---|---|
//! | [`Atom`], [`AtomSort`] | names, in as many sorts as the language has |
//! | [`#[derive(Nominal)]`](macro@Nominal) | the two traits below |
//! | [`Nominal`](trait@Nominal) | swapping, support, freshness and a fresh atom |
//! | [`Substitute`] | substitution that never captures, also through other types |
//! | [`Abs`], [`ListAbs`] | binders of one atom and of many, whose `==` and `Hash` are α-equivalence |
//! | [`Shared`] | a pointer for large terms |
//!
//! `examples/system_f.rs` has a type checker with two sorts of atoms, and a printer that chooses
//! names.
//!
//! # Depth
//!
//! Binders may nest to any depth that fits in memory: this crate's walks grow the stack, and so do
//! `==`, `Hash`, `Debug` and dropping at each [`Abs`], [`ListAbs`] and [`Shared`].
//!
//! The code that Rust writes for your type does not. It clones, compares, prints and drops a chain
//! without binders, such as a long application, by plain recursion. Below each binder it has at
//! least 256 KiB for that. For the `Term` above in a debug build, a chain of 400 is always safe,
//! and one of 3,000 on a thread of 2 MiB if binders do not nest deeply too. An optimised build
//! takes more; a larger enum, or a chain through `Vec`, takes fewer. With [`Shared`] in place of
//! `Box` there is no limit.
//!
//! # Cost
//!
//! | operation | time |
//! |---|---|
//! | `Abs::new` | the body, down to the next binders |
//! | cloning an `Abs` | constant |
//! | `open`, `instantiate`, `substitute` | one pass, which skips most of what lacks the atom |
//! | `swap`, `at`, `support` | one pass |
//! | `==`, `Hash` | one pass, however binders nest |
//!
//! - What a pass skips is an `Abs` or a `Shared`, which stays shared. One with more than a few
//!   dozen distinct atoms may be copied though it lacks the atom.
//! - A pass goes through a shared part once for each place that holds it. It builds each set and
//!   map anew, which is slow if their keys are terms that hold sets in turn.
//! - An abstraction that is compared keeps a few bytes for each node in it, and later comparisons
//!   need only those. But if it holds a skipped field, a float, a set or a map, each comparison may
//!   copy it.
//!
//! # Values without a type
//!
//! A [`Value`] is an immutable, shared tree of constructors, atoms and abstractions, for languages
//! that are not known until the program runs. Every value has swapping, support, freshness and
//! capture-avoiding substitution, and its `==` and `Hash` are α-equivalence. No operation is
//! limited by the depth of a value. [`unify`] solves equations with unknowns, and [`lambda`]
//! normalises λ-terms. This crate knows nothing of source text.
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
mod typed;
pub mod unify;
mod value;
mod work;

pub use atom::{Atom, AtomSort};
pub use binders::Binders;
pub use name::Name;
pub use permutation::Permutation;
pub use print::Printer;
pub use substitute::Replacement;
pub use typed::{Abs, ListAbs, Nominal, Shared, Substitute};
pub use value::{Constructor, Value, View};
pub use work::work_done;

/// Derives [`Nominal`](trait@Nominal), and with it [`Substitute`], for a struct or an enum.
///
/// | attribute | on | meaning |
/// |---|---|---|
/// | `#[nominal(variable)]` | one variant of an enum | Substitution replaces this variant. It holds one [`Atom`], and any other field is skipped. |
/// | `#[nominal(skip)]` | a field | The field is only cloned, and needs only `Clone`. No atom in it is seen. It still counts for [`==`](Abs#equality). |
///
/// Every other field must be `Nominal`, and so must each type parameter that such a field mentions.
/// Types may be generic and may hold each other. If several pass a span along as a parameter, give
/// them one that derives `Nominal` and skips its own fields. A type that borrows has all but
/// substitution.
///
/// ```
/// use std::collections::BTreeMap;
/// use std::path::PathBuf;
///
/// use nominal_kernel::{Atom, ListAbs, Nominal};
///
/// #[derive(Clone, Debug, PartialEq, Nominal)]
/// enum Expr<Literal> {
///     #[nominal(variable)]
///     Var { name: Atom, #[nominal(skip)] line: u32 },
///     Literal(Literal),
///     Import(#[nominal(skip)] PathBuf),
///     Record(BTreeMap<String, Expr<Literal>>),
///     LetRec(ListAbs<Block<Literal>>),
/// }
///
/// #[derive(Clone, Debug, PartialEq, Nominal)]
/// struct Block<Literal> {
///     definitions: Vec<Expr<Literal>>,
///     result: Expr<Literal>,
/// }
/// ```
///
/// The derived code calls this crate `nominal_kernel`. If your manifest renames it to `kernel`, put
/// `extern crate kernel as nominal_kernel;` at the root of your crate.
pub use nominal_kernel_derive::Nominal;

/// The manual's page, so that its code is tested.
#[cfg(doctest)]
#[doc = include_str!("../../docs/library.md")]
struct Manual;

/// What derived code calls. It is no part of the API, and changes without notice.
#[doc(hidden)]
pub mod __private {
    pub use crate::typed::{HasVariable, Mapper, Visitor};
}

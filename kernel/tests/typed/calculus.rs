//! A calculus with two sorts of atoms and every kind of binder, and random terms of it.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;
use std::hash::{BuildHasher, Hash};

use fastrand::Rng;
use nominal_kernel::{Abs, Atom, AtomSort, ListAbs, Nominal, Shared};
use rustc_hash::FxBuildHasher;

#[derive(Clone, Debug, PartialEq, Eq, Hash, Nominal)]
pub(crate) enum Type {
    #[nominal(variable)]
    Var(Atom),
    Arrow(Box<Type>, Shared<Type>),
    Forall(Abs<Type>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Nominal)]
pub(crate) enum Term<L> {
    #[nominal(variable)]
    Var(Atom),
    /// An atom that substitution of a term leaves alone.
    Label(Atom),
    Literal(L),
    App(Box<Term<L>>, Shared<Term<L>>),
    Lam(Type, Abs<Box<Term<L>>>),
    TypeLam(Abs<Term<L>>),
    LetRec(ListAbs<Block<L>>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Nominal)]
pub(crate) struct Block<L> {
    pub(crate) definitions: Vec<Term<L>>,
    pub(crate) result: Term<L>,
}

/// What a term may have at a leaf. It decides in which of the two ways terms are compared.
pub(crate) trait Literal: Nominal + Clone + Debug + Eq + Hash + 'static {
    fn random(source: &mut Source) -> Self;
}

impl Literal for i64 {
    fn random(source: &mut Source) -> i64 {
        source.rng.i64(0..2)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Nominal)]
pub(crate) struct Skipped(#[nominal(skip)] pub(crate) i64);

impl Literal for Skipped {
    fn random(source: &mut Source) -> Skipped {
        Skipped(i64::random(source))
    }
}

pub(crate) type Unordered = (BTreeSet<Atom>, BTreeMap<Atom, Abs<Atom>>);

impl Literal for Unordered {
    fn random(source: &mut Source) -> Unordered {
        let set = source.term_atoms().into_iter().collect();
        let keys = source.term_atoms().into_iter();
        let map = keys.map(|key| (key, Abs::new(source.term_atom(), source.term_atom())));
        (set, map.collect())
    }
}

pub(crate) fn atom(name: &str) -> Atom {
    Atom::new(name, AtomSort::DEFAULT)
}

pub(crate) fn hash(value: &impl Hash) -> u64 {
    FxBuildHasher.hash_one(value)
}

/// Random atoms and terms.
pub(crate) struct Source {
    rng: Rng,
    depth: u32,
    term_atoms: Vec<Atom>,
    type_atoms: Vec<Atom>,
}

/// Runs a law on small terms with few atoms, where coincidences are common, up to large ones with
/// more atoms than an abstraction keeps exact track of.
pub(crate) fn for_all(law: impl Fn(&mut Source)) {
    let seeds = std::env::var("NOMINAL_SEEDS").map_or(2000, |seeds| seeds.parse().unwrap());
    for seed in 0..seeds {
        let mut rng = Rng::with_seed(seed);
        let atoms = rng.choice([2, 3, 5, 12, 60]).unwrap();
        let type_sort = AtomSort::new(rng.choice([1, 15, 16, 1000]).unwrap());
        law(&mut Source {
            depth: rng.choice([1, 2, 3, 5, 7]).unwrap(),
            term_atoms: atoms_of_all_kinds(&mut rng, atoms, AtomSort::DEFAULT),
            type_atoms: atoms_of_all_kinds(&mut rng, atoms, type_sort),
            rng,
        });
    }
}

fn atoms_of_all_kinds(rng: &mut Rng, count: u32, sort: AtomSort) -> Vec<Atom> {
    let atoms = (0..count).map(|number| match rng.u8(..8) {
        0 => Atom::fresh("a0", sort),
        1 => Atom::scoped(number + 1, "a0", sort),
        2 => Atom::supply(number.into(), sort),
        3 => Atom::supply(u64::from(number) << 40, sort),
        4 => Atom::new(format!("a_long_name{number}").as_str(), sort),
        _ => Atom::new(format!("a{number}").as_str(), sort),
    });
    atoms.collect()
}

impl Source {
    pub(crate) fn term_atom(&mut self) -> Atom {
        *self.rng.choice(&self.term_atoms).unwrap()
    }

    pub(crate) fn type_atom(&mut self) -> Atom {
        *self.rng.choice(&self.type_atoms).unwrap()
    }

    /// Up to three, which may repeat.
    pub(crate) fn term_atoms(&mut self) -> Vec<Atom> {
        (0..self.rng.usize(..4)).map(|_| self.term_atom()).collect()
    }

    /// Atoms of one sort, which may repeat.
    pub(crate) fn atoms<const N: usize>(&mut self) -> [Atom; N] {
        match self.rng.u8(..3) {
            0 => [(); N].map(|()| self.type_atom()),
            _ => [(); N].map(|()| self.term_atom()),
        }
    }

    pub(crate) fn ty(&mut self) -> Type {
        self.type_within(self.depth.min(3))
    }

    pub(crate) fn term<L: Literal>(&mut self) -> Term<L> {
        self.term_within(self.depth)
    }

    fn type_within(&mut self, depth: u32) -> Type {
        let Some(depth) = depth.checked_sub(1) else {
            return Type::Var(self.type_atom());
        };
        match self.rng.u8(..3) {
            0 => Type::Var(self.type_atom()),
            1 => Type::Forall(Abs::new(self.type_atom(), self.type_within(depth))),
            _ => Type::Arrow(
                Box::new(self.type_within(depth)),
                Shared::new(self.type_within(depth)),
            ),
        }
    }

    fn term_within<L: Literal>(&mut self, depth: u32) -> Term<L> {
        let Some(depth) = depth.checked_sub(1) else {
            return match self.rng.u8(..6) {
                0 => Term::Literal(L::random(self)),
                1 => Term::Label(self.term_atom()),
                _ => Term::Var(self.term_atom()),
            };
        };
        let part = self.term_within(depth);
        match self.rng.u8(..10) {
            0 => self.term_within(0),
            1..4 => Term::Lam(self.ty(), Abs::new(self.term_atom(), Box::new(part))),
            4 => Term::TypeLam(Abs::new(self.type_atom(), part)),
            5 => {
                let count = self.rng.usize(..3);
                let block = Block {
                    definitions: (0..count).map(|_| self.term_within(depth / 2)).collect(),
                    result: part,
                };
                Term::LetRec(ListAbs::new(self.term_atoms(), block))
            }
            // The same abstractions, both under a binder and outside it.
            6 => {
                let under = Term::Lam(self.ty(), Abs::new(self.term_atom(), part.clone().into()));
                Term::App(Box::new(part), Shared::new(under))
            }
            _ => Term::App(Box::new(part), Shared::new(self.term_within(depth))),
        }
    }
}

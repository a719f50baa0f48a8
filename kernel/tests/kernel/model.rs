//! Random values, and the de Bruijn terms that they stand for.

use fastrand::Rng;
use nominal_kernel::{Atom, AtomSort, Constructor, Value, View};

pub(crate) fn atom(name: &str) -> Atom {
    Atom::new(name, AtomSort::DEFAULT)
}

pub(crate) fn random_atom(rng: &mut Rng) -> Atom {
    atom(["a", "b", "c", "a_long_name"][rng.usize(..4)])
}

/// Up to three, which may repeat.
pub(crate) fn random_atoms(rng: &mut Rng) -> Vec<Atom> {
    (0..rng.usize(..4)).map(|_| random_atom(rng)).collect()
}

pub(crate) fn constructor(name: &str) -> Constructor {
    Constructor::new(name, 0)
}

pub(crate) fn var(atom: Atom) -> Value {
    Value::construct(constructor("Var"), [atom.into()])
}

pub(crate) fn app(left: Value, right: Value) -> Value {
    Value::construct(constructor("App"), [left, right])
}

pub(crate) fn random_value(rng: &mut Rng, depth: u32) -> Value {
    match if depth == 0 { rng.u8(..3) } else { rng.u8(..14) } {
        0 | 1 => var(random_atom(rng)),
        2 => Value::from(rng.i64(0..2)),
        3..6 => Value::abstraction(random_atom(rng), random_value(rng, depth - 1)),
        6 => Value::list([random_value(rng, depth - 1), "text".into()]),
        7 | 8 => {
            let shared = random_value(rng, depth - 1);
            app(shared.clone(), Value::abstraction(random_atom(rng), shared))
        }
        9 | 10 => Value::list_abstraction(random_atoms(rng), random_value(rng, depth - 1)),
        _ => app(random_value(rng, depth - 1), random_value(rng, depth - 1)),
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum DeBruijn {
    Bound(usize),
    Free(Atom),
    Binder(Box<DeBruijn>),
    Binders(usize, Box<DeBruijn>),
    Node(String, Vec<DeBruijn>),
}

impl DeBruijn {
    pub(crate) fn of(value: &Value) -> DeBruijn {
        DeBruijn::under(&[], value)
    }

    fn under(binders: &[Atom], value: &Value) -> DeBruijn {
        let node = |head: &str, parts: &[Value]| {
            DeBruijn::Node(head.to_owned(), parts.iter().map(|part| DeBruijn::under(binders, part)).collect())
        };
        match value.view() {
            View::Atom(atom) => binders.iter().position(|b| *b == atom).map_or(DeBruijn::Free(atom), DeBruijn::Bound),
            View::Abstraction(atom, body) => {
                DeBruijn::Binder(DeBruijn::under(&[&[atom], binders].concat(), body).into())
            }
            View::ListAbstraction(list) => {
                let mut inner: Vec<Atom> = list.atoms().collect();
                inner.reverse();
                DeBruijn::Binders(list.count(), DeBruijn::under(&[&inner, binders].concat(), list.body()).into())
            }
            View::Construct(constructor, fields) => node(constructor.name().as_str(), fields),
            View::Cons(first, rest) => node("::", &[first.clone(), rest.clone()]),
            _ => node(&value.to_string(), &[]),
        }
    }

    pub(crate) fn replace(&self, old: &DeBruijn, new: &DeBruijn) -> DeBruijn {
        self.replace_all(&[(old.clone(), new.clone())])
    }

    /// Puts for each part the new term of the first pair whose old term it is.
    pub(crate) fn replace_all(&self, pairs: &[(DeBruijn, DeBruijn)]) -> DeBruijn {
        match self {
            _ if let Some((_, new)) = pairs.iter().find(|(old, _)| old == self) => new.clone(),
            DeBruijn::Binder(body) => DeBruijn::Binder(body.replace_all(pairs).into()),
            DeBruijn::Binders(count, body) => DeBruijn::Binders(*count, body.replace_all(pairs).into()),
            DeBruijn::Node(head, parts) => {
                DeBruijn::Node(head.clone(), parts.iter().map(|p| p.replace_all(pairs)).collect())
            }
            _ => self.clone(),
        }
    }

    pub(crate) fn free_atoms(&self, found: &mut Vec<Atom>) {
        match self {
            DeBruijn::Free(atom) if !found.contains(atom) => found.push(*atom),
            DeBruijn::Binder(body) | DeBruijn::Binders(_, body) => body.free_atoms(found),
            DeBruijn::Node(_, parts) => parts.iter().for_each(|part| part.free_atoms(found)),
            _ => {}
        }
    }
}

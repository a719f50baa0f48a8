//! Deep terms: no overflow of the stack, and no quadratic work.

use std::cell::Cell;
use std::hash::{Hash, Hasher};

use nominal_kernel::{Abs, Atom, AtomSort, ListAbs, Nominal, Shared, Substitute};

use crate::calculus::{atom, hash};

#[derive(Clone, Debug, PartialEq, Hash, Nominal)]
enum Term {
    #[nominal(variable)]
    Var(Atom),
    App(Box<Term>, Box<Term>),
    Lam(Abs<Box<Term>>),
    Direct(Abs<Term>),
    Many(ListAbs<Term>),
    Wrap(Shared<Term>),
    Tuple(Vec<Term>),
    Counted(#[nominal(skip)] Counted),
}

thread_local!(static USES: Cell<usize> = const { Cell::new(0) });

/// Counts how often it is cloned, compared or hashed.
#[derive(Debug)]
struct Counted;

impl Clone for Counted {
    fn clone(&self) -> Counted {
        USES.set(USES.get() + 1);
        Counted
    }
}

impl PartialEq for Counted {
    fn eq(&self, _: &Counted) -> bool {
        USES.set(USES.get() + 1);
        true
    }
}

impl Hash for Counted {
    fn hash<H: Hasher>(&self, _: &mut H) {
        USES.set(USES.get() + 1);
    }
}

fn uses_during<T>(work: impl FnOnce() -> T) -> usize {
    let before = USES.get();
    work();
    USES.get() - before
}

fn fresh_atoms(count: usize) -> Vec<Atom> {
    let atoms = (0..count).map(|_| Atom::fresh("x", AtomSort::DEFAULT));
    atoms.collect()
}

fn lam(binder: Atom, body: Term) -> Term {
    Term::Lam(Abs::new(binder, Box::new(body)))
}

/// `λx1. .. λxn. (x1, .., xn, bottom)`, with `wrap` for λ.
fn nest(binders: &[Atom], bottom: Term, wrap: impl Fn(Atom, Term) -> Term) -> Term {
    let parts = binders.iter().copied().map(Term::Var).chain([bottom]);
    let body = Term::Tuple(parts.collect());
    binders.iter().rfold(body, |body, &x| wrap(x, body))
}

/// Runs every operation on the terms that `make` builds around a given bottom. It avoids
/// `assert_eq!`, which would print them.
fn survives(make: impl Fn(Term) -> Term + Send) {
    let run = move || {
        let [a, b] = ["a", "b"].map(atom);
        let term = make(Term::Var(a));
        let other = make(Term::Var(b));

        assert!(term != other && term.clone().swap(a, b) == other);
        assert!(term.substitute(a, &Term::Var(b)) == other);
        assert_eq!(hash(&term), hash(&make(Term::Var(a))));
        assert_eq!(term.support(), [a]);
        assert!(!term.is_fresh(a));
        assert!(format!("{term:?}").contains("Var(a#0)"));

        let abs = Abs::new(a, term);
        let (x, body) = abs.open();
        assert!(Abs::new(x, body) == abs);
        assert!(make(Term::Counted(Counted)) == make(Term::Counted(Counted)));
        assert!(hash(&make(Term::Counted(Counted))) != hash(&other));
    };
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(2 << 20);
        thread.spawn_scoped(scope, run).unwrap();
    });
}

const DEEP: usize = 100_000;

#[test]
fn binders_nest_to_any_depth() {
    let direct = |x, body| Term::Direct(Abs::new(x, body));
    let many = |x, body| Term::Many(ListAbs::new([x], body));
    survives(|bottom| nest(&fresh_atoms(DEEP), bottom, lam));
    survives(|bottom| nest(&fresh_atoms(DEEP), bottom, direct));
    survives(|bottom| nest(&fresh_atoms(DEEP), bottom, many));
    survives(|bottom| nest(&vec![atom("x"); DEEP], bottom, lam));
}

#[test]
fn a_chain_of_shared_pointers_has_any_length() {
    survives(|bottom| (0..DEEP).fold(bottom, |term, _| Term::Wrap(Shared::new(term))));
}

fn chain(length: usize, bottom: Term) -> Term {
    let unit = || Box::new(Term::Tuple(Vec::new()));
    (0..length).fold(bottom, |term, _| Term::App(Box::new(term), unit()))
}

#[test]
fn chains_of_boxes_have_the_lengths_that_the_manual_states() {
    let x = atom("x");
    survives(|bottom| lam(x, chain(3000, bottom)));
    survives(|bottom| (0..300).fold(bottom, |term, _| lam(x, chain(400, term))));
}

#[test]
fn one_binder_may_have_very_many_names() {
    survives(|bottom| {
        let binders = fresh_atoms(DEEP);
        let body = nest(&binders, bottom, |_, body| body);
        let (fresh, body) = ListAbs::new(binders, body).open();
        Term::Many(ListAbs::new(fresh, body))
    });
}

#[test]
fn nested_binders_cost_one_pass() {
    let left = nest(&fresh_atoms(1000), Term::Counted(Counted), lam);
    let right = nest(&fresh_atoms(1000), Term::Counted(Counted), lam);
    // A copy of each side, and then one look.
    assert_eq!(uses_during(|| assert!(left == right)), 3);
    assert_eq!(uses_during(|| hash(&left)), 2);
    assert_eq!(
        uses_during(|| nest(&fresh_atoms(1000), Term::Counted(Counted), lam)),
        0
    );
}

#[test]
fn nested_binders_that_all_clash_cost_one_pass() {
    let a = atom("a");
    let binders = fresh_atoms(1000);
    let bottom = |term| Term::Tuple(vec![term, Term::Counted(Counted)]);
    let term = nest(&binders, bottom(Term::Var(a)), lam);
    let replacement = Term::Tuple(binders.iter().copied().map(Term::Var).collect());

    assert_eq!(uses_during(|| term.substitute(a, &replacement)), 1);
    let result = term.substitute(a, &replacement);
    assert!(result == nest(&fresh_atoms(1000), bottom(replacement), lam));
}

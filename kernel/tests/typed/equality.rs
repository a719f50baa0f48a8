//! What `==` and `Hash` make of sorts, skipped fields and floats.

use std::collections::HashSet;
use std::hash::{Hash, Hasher};

use nominal_kernel::{Abs, Atom, AtomSort, ListAbs, Nominal, Shared};

use crate::calculus::{Skipped, atom, hash};

#[test]
fn a_set_holds_one_of_each_class() {
    let [a, b] = ["a", "b"].map(atom);
    let twice = |x, y, body| Abs::new(x, Abs::new(y, body));
    let classes = HashSet::from([
        twice(a, b, a),
        twice(b, a, b),
        twice(a, a, a),
        twice(a, b, b),
    ]);
    assert_eq!(classes.len(), 2);
}

#[test]
fn a_shared_body_differs_if_it_is_bound_differently() {
    let [a, b, x] = ["a", "b", "x"].map(atom);
    let shared = Abs::new(x, a);
    assert_eq!(shared, Abs::new(b, a));
    assert_ne!(Abs::new(a, shared.clone()), Abs::new(b, shared));
}

#[test]
fn binders_of_different_sorts_differ() {
    let a = atom("a");
    let t = Atom::new("a", AtomSort::new(1));
    assert_ne!(Abs::new(a, a), Abs::new(t, t));
    assert_ne!(Abs::new(a, Skipped(0)), Abs::new(t, Skipped(0)));
    assert_ne!(Abs::new(a, Abs::new(a, ())), Abs::new(a, Abs::new(t, ())));
    assert_ne!(ListAbs::new([a, t], ()), ListAbs::new([t, a], ()));
}

#[test]
fn the_number_of_binders_counts_even_if_they_bind_nothing() {
    let a = atom("a");
    let t = Atom::new("t", AtomSort::new(1));
    let [none, one] = [vec![], vec![a]].map(|binders| ListAbs::new(binders, ()));
    assert_ne!(
        Abs::new(a, [none.clone(), one.clone()]),
        Abs::new(a, [one, none])
    );
    assert_ne!(
        hash(&ListAbs::new([a, t], None::<Option<()>>)),
        hash(&ListAbs::new([a], Some(None::<()>)))
    );
}

#[test]
fn lists_open_together_only_if_their_binders_match() {
    let [a, b] = ["a", "b"].map(atom);
    let t = Atom::new("t", AtomSort::new(1));
    let pair = ListAbs::new([a, b], a);
    assert_eq!(pair.open_with(&ListAbs::new([a], a)), None);
    assert_eq!(pair.open_with(&ListAbs::new([a, t], a)), None);

    let (fresh, first, both) = pair.open_with(&ListAbs::new([b, a], [a, b])).unwrap();
    assert_eq!((first, both), (fresh[0], [fresh[1], fresh[0]]));
}

#[test]
fn a_skipped_field_counts_as_it_does_outside_a_binder() {
    let [a, b] = ["a", "b"].map(atom);
    assert_eq!(Abs::new(a, (a, Skipped(1))), Abs::new(b, (b, Skipped(1))));
    assert_ne!(Abs::new(a, (a, Skipped(1))), Abs::new(b, (b, Skipped(2))));
    assert_ne!(Abs::new(a, (a, Skipped(1))), Abs::new(a, (a, Skipped(2))));
}

#[derive(Debug, Nominal)]
struct Located(Atom, #[nominal(skip)] u32);

impl PartialEq for Located {
    fn eq(&self, other: &Located) -> bool {
        self.0 == other.0
    }
}

impl Hash for Located {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

#[test]
fn ones_own_equality_may_leave_a_skipped_field_out() {
    let [a, b] = ["a", "b"].map(atom);
    let left = Abs::new(a, Abs::new(b, Located(a, 1)));
    let right = Abs::new(b, Abs::new(a, Located(b, 2)));
    assert_eq!(left, right);
    assert_eq!(hash(&left), hash(&right));
    assert_ne!(left, Abs::new(a, Abs::new(b, Located(b, 1))));
}

#[test]
fn floats_compare_as_numbers() {
    let [a, b] = ["a", "b"].map(atom);
    assert_eq!(Abs::new(a, 0.0), Abs::new(b, -0.0));
    assert_ne!(Abs::new(a, f64::NAN), Abs::new(a, f64::NAN));
}

#[test]
fn debug_shows_the_binders_and_no_pointer() {
    let a = atom("a");
    let value = (Abs::new(a, a), ListAbs::new([a], 1), Shared::new(2));
    assert_eq!(
        format!("{value:?}"),
        "(Abs(a#0, a#0), ListAbs([a#0], 1), 2)"
    );
}

#[test]
fn abstractions_can_be_compared_on_other_threads() {
    let [left, right] = ["a", "b"].map(|name| Abs::new(atom(name), Shared::new(atom(name))));
    std::thread::scope(|scope| {
        scope.spawn(|| assert_eq!(left, right));
        scope.spawn(|| assert_eq!(right, left));
    });
}

//! The standard types.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, LinkedList, VecDeque};
use std::fmt::Debug;
use std::marker::PhantomData;
use std::rc::Rc;
use std::sync::Arc;

use nominal_kernel::{Abs, Atom, AtomSort, Name, Nominal, Shared, Substitute};

use crate::calculus::atom;

/// Checks a container that `make` fills with two atoms.
#[track_caller]
fn holds_two<T: Nominal + PartialEq + Debug + 'static>(make: impl Fn(Atom, Atom) -> T) {
    let [a, b, c, z] = ["a", "b", "c", "z"].map(atom);
    assert_eq!(make(a, b).swap(a, z), make(z, b));
    assert_eq!(make(a, b).substitute(b, &c), make(a, c));
    assert_eq!(Abs::new(a, make(a, b)).support(), [b]);
    assert_eq!(Abs::new(b, make(a, b)).support(), [a]);

    // `a` comes before `b` in a sorted container, and `z` after it.
    assert_eq!(Abs::new(a, make(a, b)), Abs::new(z, make(z, b)));
    assert_ne!(Abs::new(a, make(a, b)), Abs::new(z, make(z, c)));
    assert_ne!(Abs::new(a, make(a, b)), Abs::new(z, make(a, b)));
}

#[test]
fn pointers() {
    holds_two(|a, b| (Box::new(a), Rc::new(b)));
    holds_two(|a, b| (Arc::new(a), Shared::new(b)));
    assert_eq!(format!("{:>3}", Shared::from(7)), "  7");
}

#[test]
fn sequences() {
    holds_two(|a, b| [a, b]);
    holds_two(|a, b| vec![a, b]);
    holds_two(|a, b| VecDeque::from([a, b]));
    holds_two(|a, b| LinkedList::from([a, b]));
    holds_two(|a, b| Box::<[Atom]>::from([a, b]));
    holds_two(|a, b| Rc::<[Atom]>::from([a, b]));
    holds_two(|a, b| Arc::<[Atom]>::from([a, b]));
}

#[test]
fn sets_and_maps() {
    holds_two(|a, b| HashSet::from([a, b]));
    holds_two(|a, b| BTreeSet::from([a, b]));
    holds_two(|a, b| HashMap::from([(a, Some(b)), (b, None)]));
    holds_two(|a, b| BTreeMap::from([(a, 1), (b, 2)]));
    holds_two(|a, b| HashSet::from([Abs::new(a, vec![a]), Abs::new(atom("x"), vec![a, b])]));

    let [a, b, z] = ["a", "b", "z"].map(atom);
    let heap = BinaryHeap::from([a, b]).swap(a, z);
    assert_eq!(heap.into_sorted_vec(), [b, z]);
}

#[test]
fn choices_ranges_and_tuples() {
    holds_two(|a, b| (Some(a), None::<Atom>, (b,)));
    holds_two(|a, b| [Ok(a), Err(b)]);
    holds_two(|a, b| a..b);
    holds_two(|a, b| (a, 1, 2, 3, 4, 5, 6, 7, 8, 9, (), b));
    holds_two(|a, b| (a, PhantomData::<dyn Debug>, b));
}

#[test]
fn support_is_in_order_of_first_occurrence() {
    let [a, b, c] = ["a", "b", "c"].map(atom);
    assert_eq!((Abs::new(a, [a, c]), vec![b, c], a).support(), [c, b, a]);
}

/// Checks that each value is kept by a swap, and is told from the others under a binder.
#[track_caller]
fn are_distinct<T: Nominal + Clone + PartialEq + Debug>(values: &[T]) {
    let [a, b] = ["a", "b"].map(atom);
    for (i, left) in values.iter().enumerate() {
        assert_eq!(&left.swap(a, b), left);
        for (j, right) in values.iter().enumerate() {
            let is_equal = Abs::new(a, left.clone()) == Abs::new(b, right.clone());
            assert_eq!(is_equal, i == j, "{left:?} and {right:?}");
        }
    }
}

#[test]
fn scalars() {
    are_distinct(&[false, true]);
    are_distinct(&['a', 'λ']);
    are_distinct(&[i8::MIN, -1, 0, i8::MAX]);
    are_distinct(&[0, 127, 128, 1 << 32, 1 << 33, u64::MAX]);
    are_distinct(&[0, 1 << 64, 1 << 100, -1, i128::MIN]);
    are_distinct(&[0.5, 1.5, f64::INFINITY]);
    are_distinct(&["", "a", "b", "a\0"]);
    are_distinct(&["a", "b"].map(String::from));
    are_distinct(&["a", "b"].map(Rc::<str>::from));
    are_distinct(&["a", "b"].map(Cow::from));
    are_distinct(&["a", "b", "a_long_name"].map(Name::from));
    are_distinct(&[0, 1].map(AtomSort::new));
}

#[test]
fn neighbours_do_not_run_together() {
    are_distinct(&[("ab", ""), ("a", "b"), ("", "ab")]);
    are_distinct(&[(vec![1], vec![]), (vec![], vec![1])]);
    are_distinct(&[None, Some(None), Some(Some(0))]);
    are_distinct(&[Ok(0), Err(0)]);
}

//! One budget limits and cancels every kind of work.

use std::cell::Cell;

use kernel::Value;
use kernel::lambda::{Stopped, Term};
use nominal_engine::{Budget, OutOfFuel, first_difference, normalize};

use crate::programs::{atom, budget, constructor, var};

#[test]
fn a_budget_ends_when_its_limit_is_passed_and_can_be_renewed() {
    let mut budget = budget(10);
    assert_eq!(budget.spend(10), Ok(()));
    budget.charge(1);
    assert_eq!(budget.spend(0), Err(OutOfFuel));

    budget.allow(5);
    assert_eq!(budget.spend(5), Ok(()));
    assert_eq!(budget.spend(1), Err(OutOfFuel));
    assert_eq!(budget.spent(), 17);
}

#[test]
fn long_work_is_polled_often_but_not_at_each_step() {
    let polls = Cell::new(0);
    let whole = Budget::new(0, || polls.set(polls.get() + 1));
    let mut part = whole.apart(u64::MAX);
    for _ in 0..1_000_000 {
        part.spend(1).unwrap();
    }
    assert!((100..200).contains(&polls.get()), "{polls:?}");
    assert_eq!(whole.spent(), 0);
}

#[test]
fn a_term_that_grows_for_ever_uses_up_the_budget() {
    let x = Term::variable(atom("x"));
    let thrice = Term::apply(Term::apply(x.clone(), x.clone()), x);
    let half = Term::lambda(atom("x"), thrice);

    let mut budget = budget(100_000);
    let mut progress = 0;
    let term = Term::apply(half.clone(), half);
    let result = normalize(&term, &mut budget, |steps| progress = steps);
    assert!(matches!(result, Err(Stopped::Interrupted)));
    assert!(budget.has_run_out());
    assert_eq!(progress, budget.spent());
}

#[test]
fn the_first_difference_is_found_unless_the_budget_ends() {
    let nested = |last: &str| {
        let wrap = |body: Value, _| {
            let bound = Value::abstraction(atom("x"), Value::tuple([var("x"), body]));
            Value::construct(constructor("Lam"), [bound])
        };
        (0..100).fold(var(last), wrap)
    };
    let found = first_difference(&nested("a"), &nested("b"), &mut budget(1_000_000));
    assert_eq!(found, Some([var("a"), var("b")]));
    assert_eq!(
        first_difference(&nested("a"), &nested("b"), &mut budget(10)),
        None
    );
    assert_eq!(
        first_difference(&var("a"), &var("b"), &mut budget(100)),
        None
    );
}

//! Values that are very deep, very wide in support, or very shared.

use nominal_kernel::{Atom, AtomSort, Printer, Value};

use crate::model::{app, atom, constructor, var};

#[test]
fn depth_is_no_limit() {
    let (a, b) = (atom("a"), atom("b"));
    let deep = |bottom| (0..300_000).fold(var(bottom), |t, _| Value::abstraction(atom("x"), app(var(atom("x")), t)));
    assert_eq!(deep(a).swap(a, b), deep(b));
    assert_eq!(deep(a).substitute(constructor("Var"), a, &var(atom("x"))).support(), [atom("x")]);
    assert_eq!(deep(a).size(), 1_200_002);
    assert!(deep(a).to_string().ends_with("))))"));
}

#[test]
fn a_value_doubled_a_hundred_times_stays_small() {
    let (a, b, c) = (atom("a"), atom("b"), atom("c"));
    let doubled = |bottom, binder| {
        (0..100).fold(var(bottom), |t, _| {
            app(Value::abstraction(binder, app(t.clone(), var(binder))), Value::abstraction(binder, t))
        })
    };
    assert_eq!(doubled(a, b).swap(a, b), doubled(b, c));
    assert_eq!(doubled(a, b).substitute(constructor("Var"), a, &var(b)), doubled(b, c));
    assert!(doubled(a, b) != doubled(c, b));
    assert!(doubled(a, b).size() > 1 << 100);
    assert!(Printer::new(100).print(&doubled(a, b)).ends_with("(cut short)"));
}

#[test]
fn supports_may_be_large() {
    let atoms: Vec<Atom> = (0..20_000).map(|_| Atom::fresh("x", AtomSort::DEFAULT)).collect();
    let list = Value::list(atoms.iter().map(|&atom| atom.into()));
    assert_eq!(list.support(), atoms);
    let closed = atoms.iter().fold(list, |body, &binder| Value::abstraction(binder, body));
    assert_eq!(closed.support(), []);
    assert!(closed.to_string().starts_with("x. x1. x2. "));
}

#[test]
fn a_comparison_with_a_limit_gives_up_but_never_errs() {
    let tower = |leaf: i64| (0..1000).fold(Value::from(leaf), |below, _| Value::tuple([below]));
    assert!(tower(1).is_identical_within(&tower(1), 100_000));
    assert!(!tower(1).is_identical_within(&tower(2), 100_000));
    let (left, right) = (tower(1), tower(1));
    let before = nominal_kernel::work_done();
    assert!(!left.is_identical_within(&right, 100) && nominal_kernel::work_done() - before < 200);
}

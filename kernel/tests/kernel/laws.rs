//! Swapping, support, α-equivalence and substitution.

use std::hash::{BuildHasher, RandomState};

use fastrand::Rng;
use nominal_kernel::{Atom, AtomSort, Permutation, Printer, Value};

use crate::model::{DeBruijn, app, atom, constructor, random_atom, random_value, var};

fn for_all(law: impl Fn([Atom; 4], [Value; 3])) {
    for seed in 0..4000 {
        let mut rng = Rng::with_seed(seed);
        let depth = [1, 2, 3, 8][seed as usize % 4];
        law([(); 4].map(|()| random_atom(&mut rng)), [(); 3].map(|()| random_value(&mut rng, depth)));
    }
}

fn subst(t: &Value, a: Atom, n: &Value) -> Value {
    t.substitute(constructor("Var"), a, n)
}

#[test]
fn the_four_swap_laws() {
    for_all(|[a, b, c, d], [t, ..]| {
        assert!(t.swap(a, a).is_identical(&t));
        assert!(t.swap(a, b).is_identical(&t.swap(b, a)));
        assert!(t.swap(a, b).swap(a, b).is_identical(&t));
        let ab = Permutation::swap(a, b);
        assert!(t.swap(c, d).swap(a, b).is_identical(&t.swap(a, b).swap(ab.apply(c), ab.apply(d))));
    });
}

#[test]
fn permutations_are_a_group_that_acts() {
    for_all(|[a, b, c, d], [t, ..]| {
        let (p, q) = (Permutation::swap(a, b).after(&Permutation::swap(b, c)), Permutation::swap(c, d));
        assert_eq!(t.permute(&p.after(&q)), t.swap(c, d).swap(b, c).swap(a, b));
        assert_eq!(t.permute(&q.after(&p)), t.swap(b, c).swap(a, b).swap(c, d));
        assert!(p.after(&p.inverse()).is_identity());
    });
    let cycle = Permutation::swap(atom("a"), atom("b")).after(&Permutation::swap(atom("b"), atom("c")));
    assert_eq!(cycle.to_string(), "(a <-> b) (b <-> c) ");
}

#[test]
fn every_operation_is_equivariant() {
    for_all(|[a, b, x, y], [t, n, _]| {
        let (on_atom, on) = (|atom| Permutation::swap(a, b).apply(atom), |value: &Value| value.swap(a, b));
        assert_eq!(on(&t).support(), t.support().into_iter().map(on_atom).collect::<Vec<_>>());
        assert_eq!(on_atom(x).is_fresh_for(&on(&t)), x.is_fresh_for(&t));
        assert_eq!(on(&t) == on(&n), t == n);
        let abstraction = Value::abstraction(x, t.clone());
        assert_eq!(on(&abstraction), Value::abstraction(on_atom(x), on(&t)));
        assert_eq!(abstraction.concrete(y).map(|v| on(&v)), on(&abstraction).concrete(on_atom(y)));
        assert_eq!(on(&subst(&t, x, &n)), subst(&on(&t), on_atom(x), &on(&n)));
        assert_eq!(on(&t.replace(x, &y.into())), on(&t).replace(on_atom(x), &on_atom(y).into()));
    });
}

#[test]
fn fresh_exactly_when_a_swap_with_a_new_atom_changes_nothing() {
    for_all(|[a, ..], [t, ..]| assert_eq!(a.is_fresh_for(&t), t.swap(a, Atom::fresh("new", AtomSort::DEFAULT)) == t));
}

#[test]
fn concretion_undoes_abstraction() {
    for_all(|[a, b, ..], [t, ..]| {
        let abstraction = Value::abstraction(a, t.clone());
        assert_eq!(abstraction.concrete(a), Some(t));
        assert_eq!(
            Value::abstraction(b, abstraction.concrete(b).unwrap()) == abstraction,
            b.is_fresh_for(&abstraction)
        );
        let (fresh, body) = abstraction.open().unwrap();
        assert_eq!(Value::abstraction(fresh, body), abstraction);
    });
}

#[test]
fn the_substitution_lemma() {
    for_all(|[a, b, ..], [t, m, n]| {
        if a != b && a.is_fresh_for(&n) {
            assert_eq!(subst(&subst(&t, a, &m), b, &n), subst(&subst(&t, b, &n), a, &subst(&m, b, &n)));
        }
    });
}

#[test]
fn all_agrees_with_de_bruijn_terms() {
    let hasher = RandomState::new();
    for_all(|[a, b, ..], [t, n, _]| {
        let model = DeBruijn::of(&t);
        for other in [n.clone(), t.swap(a, b), t.replace(a, &b.into()).replace(b, &a.into())] {
            let equal = model == DeBruijn::of(&other);
            assert_eq!(t == other, equal);
            if equal || t.size() < 200 {
                assert_eq!(hasher.hash_one(&t) == hasher.hash_one(&other), equal, "{t} and {other}");
            }
        }
        let mut free = Vec::new();
        model.free_atoms(&mut free);
        assert_eq!(t.support(), free);
        assert_eq!(DeBruijn::of(&subst(&t, a, &n)), model.replace(&DeBruijn::of(&var(a)), &DeBruijn::of(&n)));
        assert_eq!(DeBruijn::of(&t.replace(a, &b.into())), model.replace(&DeBruijn::Free(a), &DeBruijn::Free(b)));
    });
}

#[test]
fn printing_numbers_a_binder_only_where_it_must() {
    let (a, b, b1) = (atom("a"), atom("b"), atom("b1"));
    let t = Value::tuple([Value::abstraction(b, app(var(a), app(var(b), var(b1)))), Value::abstraction(b, var(b))]);
    assert_eq!(subst(&t, a, &var(b)).to_string(), "(b2. App(Var(b), App(Var(b2), Var(b1))), b. Var(b))");
    let mut printer = Printer::new(99).with_declared(|name| (name == "b").then(|| Atom::new("b", AtomSort::new(1))));
    assert_eq!(printer.print(&Value::abstraction(b, Value::list([b.into(), "\"\n".into()]))), r#"b1. [b1, "\"\n"]"#);
    assert_eq!(Printer::new(8).print(&t), "(b. App(Var… (cut short)");
}

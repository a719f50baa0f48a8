//! Lists of binders, simultaneous substitution and the supply.

use fastrand::Rng;
use nominal_kernel::unify::Problem;
use nominal_kernel::{Atom, AtomSort, Printer, Replacement, Value, View, work_done};

use crate::model::{DeBruijn, app, atom, constructor, random_atom, random_atoms, random_value, var};

#[test]
fn lists_of_binders_are_equal_just_when_their_de_bruijn_terms_are() {
    let mut rng = Rng::with_seed(1);
    let mut equal = 0;
    for _ in 0..50_000 {
        let mut random = || Value::list_abstraction(random_atoms(&mut rng), random_value(&mut rng, 1));
        let left = random();
        let right = random();
        assert_eq!(left == right, DeBruijn::of(&left) == DeBruijn::of(&right), "{left} and {right}");
        equal += usize::from(left == right);
    }
    assert!(equal > 200, "{equal}");
}

#[test]
fn opening_gives_distinct_fresh_atoms_that_bind_the_same_value_again() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..5_000 {
        let binders = random_atoms(&mut rng);
        let whole = Value::list_abstraction(binders.clone(), random_value(&mut rng, 4));
        let (fresh, body) = whole.open_list().unwrap();

        assert_eq!(Value::list(fresh.iter().map(|&it| it.into())).support().len(), binders.len());
        assert!(fresh.iter().all(|it| it.is_fresh_for(&whole) && !binders.contains(it)));
        assert_eq!(DeBruijn::of(&Value::list_abstraction(fresh, body)), DeBruijn::of(&whole));
    }
}

#[test]
fn simultaneous_substitution_agrees_with_de_bruijn_terms() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..20_000 {
        let value = random_value(&mut rng, 6);
        let mut replacements = Vec::new();
        let mut pairs = Vec::new();
        let mut replaced = Vec::new();
        for old in random_atoms(&mut rng) {
            let (replacement, pair) = if rng.bool() {
                let new = random_value(&mut rng, 2);
                (Replacement::of_variable(constructor("Var"), old, new.clone()), (var(old), new))
            } else {
                let new = Value::from(random_atom(&mut rng));
                (Replacement::of_atom(old, new.clone()), (old.into(), new))
            };
            replacements.push(replacement);
            if !replaced.contains(&old) {
                replaced.push(old);
                pairs.push((DeBruijn::of(&pair.0), DeBruijn::of(&pair.1)));
            }
        }

        let result = value.substitute_all(replacements.clone());
        assert_eq!(DeBruijn::of(&result), DeBruijn::of(&value).replace_all(&pairs), "{value} with {replacements:?}");
    }
}

fn balanced(atoms: &[Atom]) -> Value {
    match atoms {
        [only] => var(*only),
        _ => app(balanced(&atoms[..atoms.len() / 2]), balanced(&atoms[atoms.len() / 2..])),
    }
}

#[test]
fn the_work_on_many_names_is_that_of_one_pass() {
    let steps = |count: usize| {
        let atoms: Vec<Atom> = (0..count).map(|it| atom(&format!("x{it}"))).collect();
        // Each name lies at the bottom of a long spine, which a pass for each would go down.
        let bottom = app(balanced(&atoms), var(atom("a")));
        let spine = (0..count).fold(bottom, |below, _| app(below, 0.into()));
        let whole = Value::list_abstraction(atoms.clone(), spine.clone());

        let start = work_done();
        whole.open_list().unwrap();
        whole.substitute(constructor("Var"), atom("a"), &balanced(&atoms));
        spine.substitute_all(atoms.iter().map(|&it| Replacement::of_atom(it, atom("b").into())));
        work_done() - start
    };
    assert!(steps(4_000) < 6 * steps(1_000));
}

#[test]
fn a_doubled_value_stays_shared_under_lists_of_binders_that_would_capture() {
    let [a, b] = [atom("a"), atom("b")];
    let mut value = app(var(a), var(b));
    for _ in 0..60 {
        let bound = || Value::list_abstraction([b], value.clone());
        value = app(app(bound(), bound()), var(b));
    }
    assert_eq!(value.substitute(constructor("Var"), a, &var(b)).support(), [b]);
}

#[test]
fn lists_of_binders_print_and_unify() {
    let [a, b] = [atom("a"), atom("b")];
    let both = Value::list_abstraction([a, b], app(var(a), var(atom("c"))));
    assert_eq!(both.replace(atom("c"), &b.into()).to_string(), "[a, b1]. App(Var(a), Var(b))");
    assert_eq!(Value::list_abstraction([], Value::abstraction(a, var(a))).to_string(), "[]. a. Var(a)");
    assert_eq!(Printer::new(1).print(&both), "[a… (cut short)");

    let unify = |binders: &[Atom]| {
        let mut problem = Problem::default();
        let unknown = problem.unknown("?X");
        let left = problem.list_abstraction(binders, unknown);
        let right = problem.value(&both);
        problem.require_equal(left, right);
        problem.unify().map_or_else(|why| why.to_string(), |unifier| unifier.print(100))
    };
    assert_eq!(unify(&[b, a]), "?X := App(Var(b), Var(c))");
    assert_eq!(unify(&[a]), "`[a]. ?X` clashes with `[a, b]. App(Var(a), Var(c))`");
}

#[test]
fn each_atom_of_the_supply_is_its_own_and_prints_by_its_number() {
    let numbers = [0, 1, 1 << 38, (1 << 38) + 1, 1 << 39, u64::MAX];
    let supply = |number| Atom::supply(number, AtomSort::DEFAULT);
    for number in numbers {
        assert_eq!(supply(number).supply_number(), Some(number));
        assert_eq!(numbers.iter().filter(|&&other| supply(other) == supply(number)).count(), 1);
    }
    assert_ne!(supply(0), atom("x"));
    assert_ne!(supply(0), Atom::supply(0, AtomSort::new(1)));
    assert_eq!(atom("x").supply_number(), None);

    let free = app(var(supply(0)), var(atom("x")));
    let value = app(Value::abstraction(supply(0), free.clone()), free);
    assert_eq!(value.to_string(), "App(x1. App(Var(x1), Var(x)), App(Var(supply(0)), Var(x)))");
}

#[test]
fn a_caller_can_print_binders_under_names_that_capture_nothing() {
    let (a, b) = (atom("a"), atom("b"));
    let bound = Value::list_abstraction(vec![a], app(var(a), var(b)));
    let value = bound.substitute_all(vec![Replacement::of_atom(b, a.into())]);
    let View::ListAbstraction(binders) = value.view() else { panic!("{value}") };
    let [(binder, body)] = Vec::from_iter(binders.layers())[..] else { panic!("{value}") };

    let mut printer = Printer::new(100);
    printer.name_free_atoms(&value);
    let text = printer.under_binder(binder, body, |it| format!("λ{}. {}", it.print(&binder.into()), it.print(body)));
    assert_eq!(text, "λa1. App(Var(a1), Var(a))");
}

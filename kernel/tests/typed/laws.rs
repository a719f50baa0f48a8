//! The laws of swapping, support, concretion and substitution, on random terms.

use std::collections::HashSet;

use nominal_kernel::{Abs, Atom, ListAbs, Nominal, Substitute};

use crate::calculus::{Literal, Skipped, Source, Term, Unordered, for_all, hash};

/// Makes a test of each law, for terms with each kind of literal.
macro_rules! laws {
    ($($law:ident),* $(,)?) => {
        mod holds {$(
            #[test]
            fn $law() {
                super::for_all(super::$law::<i64>);
                super::for_all(super::$law::<super::Skipped>);
                super::for_all(super::$law::<super::Unordered>);
            }
        )*}
    };
}

laws!(
    the_four_swap_laws,
    every_operation_is_equivariant,
    fresh_exactly_when_a_swap_with_a_new_atom_changes_nothing,
    abstraction_takes_its_binders_out_of_the_support,
    the_computed_atom_is_the_first_fresh_one,
    abstractions_are_equal_when_they_agree_at_a_fresh_atom,
    concretion_undoes_abstraction,
    opening_undoes_abstraction_of_a_list,
    substitution_of_what_is_absent_or_the_same_changes_nothing,
    substitution_goes_under_a_fresh_binder,
    the_substitution_lemma,
    substitutions_of_a_type_and_of_a_term_commute,
    instantiation_is_opening_and_substitution,
);

/// A set's order is not equivariant, so supports are compared as sets.
fn support(value: &impl Nominal) -> HashSet<Atom> {
    value.support().into_iter().collect()
}

fn the_four_swap_laws<L: Literal>(source: &mut Source) {
    let [a, b, c, d] = source.atoms();
    let t = source.term::<L>();
    assert_eq!(t.swap(a, a), t);
    assert_eq!(t.swap(a, b), t.swap(b, a));
    assert_eq!(t.swap(a, b).swap(a, b), t);
    assert_eq!(
        t.swap(c, d).swap(a, b),
        t.swap(a, b).swap(c.swap(a, b), d.swap(a, b))
    );
}

fn every_operation_is_equivariant<L: Literal>(source: &mut Source) {
    let [a, b, x, y] = source.atoms();
    let t = source.term::<L>();
    let n = source.term::<L>();
    let abs = Abs::new(x, t.clone());
    let (t2, n2, abs2, x2, y2) = (t.clone(), n.clone(), abs.clone(), x, y).swap(a, b);

    assert_eq!(support(&t).swap(a, b), support(&t2));
    assert_eq!(t.is_fresh(x), t2.is_fresh(x2));
    assert_eq!(t == n, t2 == n2);
    assert_eq!(abs2, Abs::new(x2, t2.clone()));
    assert_eq!(abs.at(y).swap(a, b), abs2.at(y2));
    assert_eq!(t.substitute(x, &n).swap(a, b), t2.substitute(x2, &n2));
}

fn fresh_exactly_when_a_swap_with_a_new_atom_changes_nothing<L: Literal>(source: &mut Source) {
    let [a] = source.atoms();
    let t = source.term::<L>();
    assert_eq!(t.is_fresh(a), t.swap(a, Atom::fresh("new", a.sort())) == t);
    assert_eq!(t.is_fresh(a), !t.support().contains(&a));
}

fn abstraction_takes_its_binders_out_of_the_support<L: Literal>(source: &mut Source) {
    let [a, b] = source.atoms();
    let t = source.term::<L>();

    let mut rest = t.support();
    assert_eq!(rest.len(), support(&t).len());
    rest.retain(|&atom| atom != a);
    assert_eq!(Abs::new(a, t.clone()).support(), rest);
    rest.retain(|&atom| atom != b);
    assert_eq!(ListAbs::new([a, b], t).support(), rest);
}

fn the_computed_atom_is_the_first_fresh_one<L: Literal>(source: &mut Source) {
    let [a] = source.atoms();
    let t = source.term::<L>();
    let fresh = t.fresh_atom(a.sort());

    assert!(t.is_fresh(fresh));
    assert_eq!(fresh.sort(), a.sort());
    for earlier in 0..fresh.supply_number().unwrap() {
        assert!(!t.is_fresh(Atom::supply(earlier, a.sort())));
    }
}

fn abstractions_are_equal_when_they_agree_at_a_fresh_atom<L: Literal>(source: &mut Source) {
    let [a, b, c] = source.atoms();
    let s = source.term::<L>();
    for t in [s.clone(), s.swap(a, b), s.swap(a, c), source.term()] {
        let is_equal = s == t.swap(a, b) && (a == b || t.is_fresh(a));
        let left = Abs::new(a, s.clone());
        let right = Abs::new(b, t);
        assert_eq!(left == right, is_equal);
        assert_eq!(hash(&left) == hash(&right), is_equal);

        let (fresh, left_body, right_body) = left.open_with(&right);
        assert_eq!(left_body == right_body, is_equal);
        assert_eq!((left_body, right_body), (left.at(fresh), right.at(fresh)));
    }
}

fn concretion_undoes_abstraction<L: Literal>(source: &mut Source) {
    let [a, b] = source.atoms();
    let t = source.term::<L>();
    let abs = Abs::new(a, t.clone());
    assert_eq!(abs.at(a), t);
    assert_eq!(abs.at(b), t.swap(a, b));
    assert_eq!(Abs::new(b, abs.at(b)) == abs, abs.is_fresh(b));

    let (fresh, body) = abs.open();
    assert_eq!((fresh.name(), fresh.sort()), (a.name(), a.sort()));
    assert!(fresh != a && fresh != abs.open().0 && t.is_fresh(fresh));
    assert_eq!(Abs::new(fresh, body), abs);
}

fn opening_undoes_abstraction_of_a_list<L: Literal>(source: &mut Source) {
    let binders = source.term_atoms();
    let abs = ListAbs::new(binders.clone(), source.term::<L>());
    let (fresh, body) = abs.open();
    assert_eq!(abs.count(), binders.len());
    assert_eq!(support(&fresh).len(), binders.len());

    let again = ListAbs::new(fresh, body);
    assert_eq!(again, abs);
    assert_eq!(hash(&again), hash(&abs));
    let (_, left, right) = abs.open_with(&again).unwrap();
    assert_eq!(left, right);
}

fn substitution_of_what_is_absent_or_the_same_changes_nothing<L: Literal>(source: &mut Source) {
    let a = source.term_atom();
    let t = source.term::<L>();
    let n = source.term::<L>();
    let closed = Abs::new(a, t.clone());
    assert_eq!(closed.substitute(a, &n), closed);
    assert_eq!(t.substitute(a, &Term::<L>::Var(a)), t);
    assert_eq!(t.substitute(a, &a), t);
    assert!(support(&t.substitute(a, &n)).is_subset(&support(&(t, n))));
}

fn substitution_goes_under_a_fresh_binder<L: Literal>(source: &mut Source) {
    let a = source.term_atom();
    let n = source.term::<L>();
    let abs = Abs::new(source.term_atom(), source.term::<L>());
    let (x, body) = abs.open();
    assert_eq!(abs.substitute(a, &n), Abs::new(x, body.substitute(a, &n)));
}

fn the_substitution_lemma<L: Literal>(source: &mut Source) {
    let a = source.term_atom();
    let b = source.term_atom();
    let [t, m, n] = [(); 3].map(|()| source.term::<L>());
    if a != b && n.is_fresh(a) {
        assert_eq!(
            t.substitute(a, &m).substitute(b, &n),
            t.substitute(b, &n).substitute(a, &m.substitute(b, &n))
        );
    }
}

fn substitutions_of_a_type_and_of_a_term_commute<L: Literal>(source: &mut Source) {
    let x = source.term_atom();
    let a = source.type_atom();
    let [t, n] = [(); 2].map(|()| source.term::<L>());
    let ty = source.ty();
    assert_eq!(
        t.substitute(x, &n).substitute(a, &ty),
        t.substitute(a, &ty).substitute(x, &n.substitute(a, &ty))
    );
}

fn instantiation_is_opening_and_substitution<L: Literal>(source: &mut Source) {
    let abs = Abs::new(source.term_atom(), source.term::<L>());
    let n = source.term::<L>();
    let (x, body) = abs.open();
    let in_one_pass = abs.instantiate(&n);

    // Where the bound atom is not in a variable, each way leaves a fresh atom of its own.
    let mut left_over = in_one_pass.support();
    left_over.retain(|&atom| abs.is_fresh(atom) && n.is_fresh(atom));
    let y = left_over.pop().unwrap_or(x);
    assert_eq!((left_over, y.scope()), (vec![], None));
    assert_eq!(in_one_pass.swap(x, y), body.substitute(x, &n));
}

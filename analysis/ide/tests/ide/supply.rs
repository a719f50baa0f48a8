//! The supply of atoms, and the sort that `supp` lists.

use expect_test::expect;
use nominal_ide::HintKind;

use crate::diagnostics::{check, check_clean, results};
use crate::fixture::Fixture;
use crate::{actions, rename};

#[test]
fn the_supply_is_apart_from_all_other_atoms() {
    check_clean(
        "atom sort TyVar atom x
         assert supply(0) != x, supply(1) != supply(0), new y. y != supply(0)
         assert fresh([supply(0), supply(2)]) == supply(1), fresh(Lam(y. Var(supply(0)))) == supply(1)
         assert (fresh(Var(supply(0))): TyVar) == supply(0), map(supply, [0]) == [fresh(x)]
         assert supply(9223372036854775807) != supply(274877906943)
         def open(f: Atom. Term): Term = f @ (fresh(f))",
    );
    let printed = results("eval let y = supply(3) in App(Var(y), Lam(y. Var(y)))");
    assert_eq!(
        printed,
        [Some("App(Var(supply(3)), Lam(x. Var(x)))".to_owned())]
    );
}

#[test]
fn a_definition_that_uses_it_has_it_in_its_support() {
    check(
        "def next(t: Term): Atom = fresh(t)
         equivariant def f(t: Term): Term = Var(next(t))
         equivariant def g(ns: List<Int>): List<Atom> = map(supply, ns)
         def t = Var(supply(1))
         assert supply(1) # t
         eval supply(0 - 1)",
        expect![[r#"
            not-equivariant «f» `f` is not equivariant: its support is {supply(..)}
              «next» `supply(..)` is in the support of `next`
              «fresh(t)» this may be any atom of the supply
            not-equivariant «g» `g` is not equivariant: its support is {supply(..)}
              «supply» this may be any atom of the supply
            not-fresh «supply(1) # t» `supply(1)` is not fresh for this term, whose support is {supply(1)}
              «t» `supply(1)` is in the support of `t`
              «supply(1)» `supply(1)` occurs free here
            limit «supply(0 - 1)» there is no `supply(-1)`: the series starts at 0"#]],
    );
    rename::check(
        "x",
        "def f(x: Atom): Term = Lam(x. Lam($0y. Var(supply(0))))",
        expect![
            "`x` is not fresh here: the binder would capture it in `supply`: def f(x: Atom): Term = Lam(x. Lam(y. Var(«supply»(0))))"
        ],
    );
}

#[test]
fn a_property_is_tried_with_one_more_of_it_than_a_case_has_places() {
    check(
        "assert forall (x: Atom). x != supply(1)
         assert forall (x: Atom). x != supply(2)
         assert forall (t: Term) upto 3. fresh(t) != supply(2)
         assert forall (t: Term) upto 5. fresh(t) # t",
        expect![[r#"
            counterexample «x != supply(1)» this fails for x = supply(1)
             left: supply(1)
            right: supply(1)
            counterexample «fresh(t) != supply(2)» this fails for t = App(Var(supply(0)), Var(supply(1)))
             left: supply(2)
            right: supply(2)"#]],
    );
    // Equal atoms are another or one of three; two that differ are 1 + 3 + 3 + 3 × 2.
    let mut fixture = Fixture::new("assert forall (x: Atom, y: Atom). fresh((x, y)) != x");
    assert_eq!(
        fixture.hints(HintKind::Property)[0].label,
        "no counterexample in all 17 cases"
    );
}

#[test]
fn a_support_that_is_always_empty_for_its_sort_is_warned_of() {
    let types = "atom sort TyVar data Type = TVar(TyVar) atom α: TyVar\n";
    check(
        &format!("{types}assert supp(TVar(α)) == []"),
        expect![
            "no-effect «supp(TVar(α))» this `supp` lists `Atom`s, which `Type` cannot hold, so it is always `[]`: ask for another sort, as in `(supp(..): List<TyVar>)`"
        ],
    );
    check_clean(&format!(
        "{types}assert supp(TVar(α)) == [α], supp(1) == [], (supp(TVar(α)): List<Atom>) == []
         def f<A>(x: A, t: Term): List<Atom> = supp(x) ++ supp((t, α))"
    ));
    actions::check(
        "State",
        &format!("{types}eval length($0supp([TVar(α)]))"),
        expect![[r#"
            atom sort TyVar data Type = TVar(TyVar) atom α: TyVar
            eval length((supp([TVar(α)]): List<TyVar>))"#]],
    );
}

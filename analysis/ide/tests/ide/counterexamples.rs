//! What a counterexample shows, and the fix that keeps it.

use expect_test::{Expect, expect};

use crate::diagnostics::{check, codes};
use crate::fixture::Fixture;

/// The assertion that the fix adds must fail as the property does, and raise nothing else.
fn check_fix(text: &str, expected: Expect) {
    let mut fixture = Fixture::new(text);
    let file = fixture.file();
    let snapshot = fixture.snapshot();
    snapshot.diagnostics(file);
    let actions = snapshot.actions(fixture.selection, &|_| None);
    drop(snapshot);
    let Some(action) = actions
        .iter()
        .find(|it| it.title.starts_with("Add the counterexample"))
    else {
        return expected.assert_eq("not offered");
    };

    fixture.apply(file, &action.edits);
    expected.assert_eq(&fixture.show(&[]));
    let after = format!("//- main.nom\n{}", fixture.text(file));
    assert_eq!(codes(&after), ["assertion-failed", "counterexample"]);
}

#[test]
fn the_part_that_fails_is_named_with_its_sides() {
    check(
        "assert forall (m: Int, n: Int). m > 0 => m * m >= m and m + n > m and n == n",
        expect![[r#"
            counterexample «m > 0 => m * m >= m and m + n > m and n == n» this fails for m = 1, n = 0
            `m + n > m` is false
             left: 1
            right: 1
              «m + n > m» this is false"#]],
    );
    check(
        "assert forall (t: Term, x: Atom). new y. y # t and x # t",
        expect![[r#"
            counterexample «new y. y # t and x # t» this fails for t = Var(a), x = a
            `x # t` is false
             left: a
            right: Var(a)
              «x # t» this is false"#]],
    );
    check(
        "def body_of(t: Term): Option<Term> = match t { App(f, _) -> Some(f), _ -> None }
         def ok(t: Term): Bool = match body_of(t) { None -> true, Some(f) -> f == t }
         assert forall (t: Term). ok(t)",
        expect![[r#"
            counterexample «ok(t)» this fails for t = App(Var(a), Var(a))
            `f == t` is false
             left: Var(a)
            right: App(Var(a), Var(a))
              «f == t» this is false"#]],
    );
    check(
        "def kind(t: Term): Int = match t { Var(_) -> 0, _ -> 1 }
         assert forall (t: Term). match kind(t) { 0 -> t == t, _ -> false }",
        expect![[r#"
            counterexample «match kind(t) { 0 -> t == t, _ -> false }» this fails for t = Lam(x. Var(x))
            `kind(t)` is `1`
              «false» this is false"#]],
    );
    check(
        "def small(n: Int, t: Term): Bool = match t { App(f, _) -> n > 0 and small(n - 1, f), _ -> true }
         assert forall (t: Term). small(2 - 1, App(t, t))",
        expect![[r#"
            counterexample «small(2 - 1, App(t, t))» this fails for t = App(Var(a), Var(a))
            `2 - 1` is `1`
            `App(t, t)` is `App(App(Var(a), Var(a)), App(Var(a), Var(a)))`"#]],
    );
    check(
        "rel closed(Term) rule lam --- closed(Lam(_))
         assert forall (t: Term). t == t => closed(t)",
        expect![[r#"
            counterexample «t == t => closed(t)» this fails for t = Var(a)
            `closed(t)` is false
            no derivation: no rule concludes `closed(Var(a))`, as `lam` needs `Lam(?_1)` in place of `Var(a)`
              «closed(t)» this is false
              «closed(Lam(_))» this conclusion of `lam` nearly fits"#]],
    );
}

#[test]
fn a_made_up_atom_is_not_spelled_like_something_else() {
    check(
        "//- main.nom\natom sort K\natom a\ndef b = 1\nassert forall (α: K, β: K). α == β",
        expect![[r#"
            counterexample «α == β» this fails for α = a', β = b'
             left: a'
            right: b'"#]],
    );
}

#[test]
fn the_fix_adds_an_assertion_and_declares_its_atoms() {
    check_fix(
        "-- About it.\nassert forall (t: Term, x: Atom). $0x # t",
        expect![[r#"
            atom a
            assert let (t, x) = (Var(a), a) in x # t
            -- About it.
            assert forall (t: Term, x: Atom). x # t"#]],
    );
    check_fix(
        "atom a\nassert forall (M: Term, a: Term). $0M == a",
        expect![[r#"
            atom a
            atom b
            atom c
            assert let (M, a) = (Var(b), Var(c)) in M == a
            assert forall (M: Term, a: Term). M == a"#]],
    );
    check_fix(
        "//- main.nom\natom sort K\natom a, x\nassert forall (f: K. List<K>, ks: List<K>, n: Int). $0new k. length(f @ k) < 2 or n >= 0 or ks != []",
        expect![[r#"
            //- main.nom
            atom sort K
            atom a, x
            assert
              let (f, ks, n) = ((x1. [x1, x1]: K. List<K>), ([]: List<K>), -1) in
              new k. length(f @ k) < 2 or n >= 0 or ks != []
            assert forall (f: K. List<K>, ks: List<K>, n: Int). new k. length(f @ k) < 2 or n >= 0 or ks != []"#]],
    );
    check_fix(
        "assert forall (x: Atom). $0x != supply(1)",
        expect![[r#"
        assert let x = supply(1) in x != supply(1)
        assert forall (x: Atom). x != supply(1)"#]],
    );
    check_fix(
        "//- main.nom\nimport \"middle.nom\"\nassert forall (t: Alias). $0ok(t)
         //- middle.nom\nimport \"far.nom\"\nsort Alias = Far\ndef ok(_t: Far): Bool = false
         //- far.nom\ndata Far = Far",
        expect!["not offered"],
    );
}

#[test]
fn the_rules_that_derive_the_premises_are_named() {
    check(
        "data Nat = Z | S(Nat)
         rel even(Nat) rule Zero --- even(Z) rule Two even(n) --- even(S(S(n)))
         rel step(Nat, Nat) rule Slip --- step(S(S(S(S(n)))), S(n))
         assert forall (m: Nat, n: Nat). even(m) and m != Z => step(m, n) => n != S(Z)",
        expect![[r#"
            counterexample «even(m) and m != Z => step(m, n) => n != S(Z)» this fails for m = S(S(S(S(Z)))), n = S(Z)
            `n != S(Z)` is false
             left: S(Z)
            right: S(Z)
              «n != S(Z)» this is false
              «even(m)» this holds by `Two`, `Zero`
              «step(m, n)» this holds by `Slip`"#]],
    );
}

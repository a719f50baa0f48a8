//! Holes, and the actions that make and split them.

use expect_test::expect;
use nominal_ide::Completions;

use crate::actions;
use crate::diagnostics::check;
use crate::fixture::Fixture;

#[test]
fn a_hole_says_what_is_wanted_and_known() {
    check(
        "atom a
         def f(t: Term, n: Int): Term = match t {
           Lam(x. body) if a # body -> new y. Lam(y. _),
           Var(z) -> let w = fresh((t, z)) in if z != a then Var(_) else Var(w),
           _ -> if n == 0 then t else fold(_, t, [n]),
         }
         def g(b: List<Atom>. Term): Int = let (xs). body = b in length(xs) + _
         eval _",
        expect![[r#"
            hole «_» this hole wants `Term`
            in scope: `t: Term`, `n: Int`, `x: Atom`, `body: Term`, `y: Atom`
            known: `a # (x, body, y)`, `x # t`, `y # (t, x, body)`
            hole «_» this hole wants `Atom`
            in scope: `t: Term`, `n: Int`, `z: Atom`, `w: Atom`
            known: `a # z`, `w # (t, z)`
            hole «_» this hole wants `fun(Term, Int): Term`
            in scope: `t: Term`, `n: Int`
            unused «body» the binding `body` is never used
            hole «_» this hole wants `Int`
            in scope: `b: List<Atom>. Term`, `xs: List<Atom>`, `body: Term`
            known: `xs # b`
            hole «_» this hole may have any sort"#]],
    );
}

#[test]
fn a_run_stops_only_at_a_hole_that_it_reaches() {
    check(
        "def later: Int = _
         def f(n: Int): Int = if n == 0 then 0 else later
         assert f(0) == 1
         assert f(1) == 0
         assert forall (n: Int). f(n) == 0",
        expect![[r#"
            hole «_» this hole wants `Int`
            assertion-failed «f(0) == 1» the two sides are not α-equivalent
             left: 0
            right: 1
            hole «assert f(1) == 0» this stopped at a hole
              «_» here, in `later`
            hole «assert forall (n: Int). f(n) == 0» this stopped at a hole
            with n = 1
              «_» here, in `later`"#]],
    );
}

const TYPED: &str = "//- main.nom
data Type = Base data Term = Var(Atom) | Lam(Type, Atom. Term) | Fun(List<Atom>. Term) | App(Term, List<Term>)\n";

#[test]
fn missing_arms_name_their_variables_and_open_their_binders() {
    let add = |text: &str, expected| actions::check("Add", &format!("{TYPED}{text}"), expected);
    add(
        "def f(t: Term): Int = $0match t {\n  Var(_) -> 0,\n}",
        expect![[r#"
            //- main.nom
            data Type = Base data Term = Var(Atom) | Lam(Type, Atom. Term) | Fun(List<Atom>. Term) | App(Term, List<Term>)
            def f(t: Term): Int = match t {
              Var(_) -> 0,
              Lam(ty, x. body) -> _,
              Fun((xs). body) -> _,
              App(t1, ts) -> _,
            }"#]],
    );
    add(
        "def f(t: Term): Int = $0match t { Fun([_]. Var(_)) | App(_, []) | Var(_) | Lam(_, _) -> 0 }",
        expect![[r#"
            //- main.nom
            data Type = Base data Term = Var(Atom) | Lam(Type, Atom. Term) | Fun(List<Atom>. Term) | App(Term, List<Term>)
            def f(t: Term): Int = match t { Fun([_]. Var(_)) | App(_, []) | Var(_) | Lam(_, _) -> 0, Fun([x]. Lam(ty, x1. body)) -> _, Fun([x]. Fun((xs). body)) -> _, Fun([x]. App(t1, ts)) -> _, Fun((xs). body) -> _, App(t1, t2 :: ts) -> _ }"#]],
    );
}

#[test]
fn an_empty_match_completes_with_all_its_arms() {
    let snippet = |text: &str| {
        let mut fixture = Fixture::new(&format!("{TYPED}{text}"));
        let Some(Completions::Names { candidates, .. }) =
            fixture.snapshot().completions(fixture.cursor())
        else {
            panic!("no names in {text}");
        };
        candidates[0].snippet.clone().unwrap_or_default()
    };
    assert_eq!(
        snippet("def f(o: Option<Term>): Int = match o { $0 }"),
        "\n  None -> ${1:_},\n  Some(t) -> ${2:_},\n"
    );
    expect![[r#"
        [] -> ${1:_},
        t :: ts1 -> ${2:_},"#]]
    .assert_eq(&snippet(
        "def f(ts: List<Term>): Int = match ts {\n  $0\ndef g = 1",
    ));
    assert!(!snippet("def f(t: Term): Int = match t { $0 _ -> 0 }").contains("->"));
}

#[test]
fn a_variable_splits_into_cases() {
    actions::check(
        "Split",
        "def f($0t: Term): Int = _",
        expect![[r#"
        def f(t: Term): Int = match t {
          Var(x) -> _,
          App(t1, t2) -> _,
          Lam(x. body) -> _,
        }"#]],
    );
    actions::check(
        "Split `b`",
        "def f(b: Bool, t: Term): Int =\n  1 + $0_",
        expect![[r#"
            def f(b: Bool, t: Term): Int =
              1 + (match b {
                true -> _,
                false -> _,
              })"#]],
    );
    actions::check(
        "Split",
        "def f(t: Term): Int = match t {\n  App($0u, _) -> 1,\n  _ -> 0,\n}",
        expect![[r#"
            def f(t: Term): Int = match t {
              App(Var(x), _) -> 1,
              App(App(t1, t2), _) -> 1,
              App(Lam(x. body), _) -> 1,
              _ -> 0,
            }"#]],
    );
    actions::check(
        "Split",
        "def f(ns: List<Int>): List<Int> = match ns { _ :: $0rest -> rest, [] -> [] }",
        expect![
            "def f(ns: List<Int>): List<Int> = match ns { _ :: ([] as rest) -> rest, _ :: (n :: ns1 as rest) -> rest, [] -> [] }"
        ],
    );
    actions::check(
        "Split",
        "def f(b: Atom. Bool): Bool = match b { _. $0c -> c }",
        expect![
            "def f(b: Atom. Bool): Bool = match b { _. (true as c) -> c, _. (false as c) -> c }"
        ],
    );
    actions::check(
        "Split",
        "def f(t: Term): Int = match t { Var(_) -> 1, App(_, Var(_)) -> 2, $0u -> 0 }",
        expect![
            "def f(t: Term): Int = match t { Var(_) -> 1, App(_, Var(_)) -> 2, App(t1, t2) -> 0, Lam(x. body) -> 0 }"
        ],
    );
    actions::check("Split", "def f($0n: Int): Int = _", expect!["not offered"]);
}

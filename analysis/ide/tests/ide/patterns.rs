//! Guards, alternatives, `as`, capital variables, and variables that were meant as comparisons.

use expect_test::expect;

use crate::diagnostics::{check, check_clean, codes};
use crate::{actions, rename};

/// Each of `leaking` is some arms of a `match`, from which an atom may escape.
fn check_may_escape(leaking: &[&str]) {
    for arms in leaking {
        let text = format!("def f(t: Term): Term = match t {{ {arms}, _ -> t }}");
        assert_eq!(codes(&text), ["may-escape"], "{arms}");
    }
}

#[test]
fn a_guard_is_tried_on_each_way_of_matching() {
    check_clean(
        "atom a, b
         def has(t: Term): Bool = match t { App(Var(x), _) | App(_, Var(x)) if x == a -> true, _ -> false }
         assert has(App(Var(b), Var(a))), has(App(Var(a), Var(b))), not has(App(Var(b), Var(b)))
         def pick(p: ((Int, Int), (Int, Int)), total: Int): Option<(Int, Int)> = match p {
           ((m, _) | (_, m), (n, _) | (_, n)) if m + n == total -> Some((m, n)),
           _ -> None,
         }
         assert map(fun total -> pick(((1, 2), (10, 20)), total), [11, 12, 21, 22, 23])
           == [Some((1, 10)), Some((2, 10)), Some((1, 20)), Some((2, 20)), None]
         assert match App(Var(a), Var(b)) { App(Var(_) as f, _) as t -> App(f, Var(b)) == t, _ -> false }",
    );
}

#[test]
fn coverage_counts_alternatives_but_no_guard() {
    check_clean("def f(t: Term): Int = match t { Var(_) | App(_, _) as _whole -> 0, Lam(_) -> 1 }");
    check_clean("def f(p: (Bool, Bool)): Int = match p { (true | false, true) | (_, false) -> 0 }");
    check(
        "def f(t: Term): Int = match t { Var(_) | App(Var(_) | Lam(_), _) -> 0, Lam(_) -> 1 }
         def g(b: Bool): Int = match b { true -> 0, false if b -> 1 }
         def h(b: Bool): Int = match b { _ if b -> 0, true | false -> 1, _ if b -> 2 }",
        expect![[r#"
            missing-case «match t» no arm matches `App(App(_, _), _)`
            missing-case «match b» no arm matches `false`; an arm with a guard does not count
            unreachable-case «_» the arms above match all that this one does"#]],
    );
}

#[test]
fn alternatives_bind_the_same_names_alike() {
    check(
        "def f(t: Term): Int = match t { Var(x) | App(_, _) -> 0, _ -> 1 }
         def g(t: Term): Int = match t { Var(x) | App(x, _) -> 0, _ -> 1 }
         def h(t: Term): Int = match t { Var(x) | Lam(x. _) -> 0, _ -> 1 }
         def i(t: Term): Int = match t { Lam(x. Var(_) | _) -> 0, _ -> 1 }",
        expect![[r#"
            sort-mismatch «App(_, _)» this alternative does not bind `x`, but another does
            sort-mismatch «x» `x` is `Term` here, but `Atom` in an earlier alternative
            sort-mismatch «x. _» `x` is a new atom in one alternative and not in another: write an arm for each
            sort-mismatch «_» this alternative does not bind `x`, but another does; for alternatives under a binder, write `x. (p | q)`"#]],
    );
}

#[test]
fn guards_and_alternatives_take_part_in_escape_analysis() {
    check_clean(
        "def eta(t: Term): Term = match t { Lam(x. App(f, Var(y))) if x == y and x # f -> f, _ -> t }
         def size(t: Term): Int = match t { Lam(_. u) | App(u, _) -> 1 + size(u), _ -> 0 }
         assert size(Lam(x. App(Var(x), Var(x)))) == 2",
    );
    check_may_escape(&[
        "Lam(x. u) if x # u -> t, Lam(x. u) -> u",
        "App(u, _) | Lam(_. u) -> u",
        "Lam(_. u) | App(u, _) -> u",
        "Lam(x. (Var(_) as u)) -> u",
        "App(u, Lam(x. w)) | Lam(x. App(u, w)) if x # w -> u",
    ]);
    // An arm with a guard leaves its values to the later ones.
    let after_guard = "def f(t: Atom. Option<Term>): Option<Term> =
        match t { x. Some(_) if false -> None, x. other -> other }";
    assert_eq!(codes(after_guard), ["may-escape"]);
}

#[test]
fn an_arm_knows_that_the_guard_of_one_like_it_failed() {
    check_clean(
        "def f(t: Atom. Atom): List<Atom> = match t { x. c if c == x -> [], y. d -> [d] }
         def g(t: Term): Term = match t {
           Lam(x. body) -> match body { Var(y) if y == x -> t, Var(z) as same -> App(same, Var(z)), _ -> t },
           _ -> t,
         }
         def h(t: Term): Term = match t { Lam(x. u) if not x # u -> t, Lam(x. u) -> u, _ -> t }",
    );
    check_may_escape(&[
        "Lam(x. App(u, _)) if not x # u -> t, Lam(x. App(_, u)) -> u",
        "Lam(x. App(u, Var(_))) if not x # u -> t, Lam(x. App(u, _)) -> u",
        "Lam(x. u) if not x # u and u == t -> t, Lam(x. u) -> u",
        "Lam(x. Lam(y. u)) if not y # u -> t, Lam(y. Lam(x. u)) -> Lam(x. u)",
    ]);
}

#[test]
fn an_alternative_that_adds_nothing() {
    check(
        "def f(t: Term): Int = match t { Var(_) -> 0, App(Lam(_) | Lam(_. Var(_)), _) | Var(_) -> 1, _ | Lam(_) -> 2 }
         def g(p: (Bool, Int)): Int = match p { (true, _) -> 0, (true, 1 | 2) | (false, 1 | 3) -> 1, _ -> 2 }
         def h(p: (Int, Int)): Int = match p { (n, _) | (_, n) if n > 0 -> n, _ -> 0 }",
        expect![[r#"
            unreachable-case «Lam(_. Var(_))» the patterns before this alternative match all that it does
            unreachable-case «Var(_)» the patterns before this alternative match all that it does
            unreachable-case «Lam(_)» the patterns before this alternative match all that it does
            unreachable-case «(true, 1 | 2)» the patterns before this alternative match all that it does"#]],
    );
}

#[test]
fn a_variable_that_hides_an_atom_or_a_variable_of_its_sort() {
    check(
        "atom a
         def f(t: Term): Bool = match t { Var(a) -> true, _ -> false }
         def g(t: Term, u: Term): Bool = match t { App(u, _) -> u == t, _ -> u == t }
         def h(t: Term, x: Atom): Bool = match t { Var(x) -> true, _ -> x # t }",
        expect![[r#"
            hidden-name «a» this `a` is a new variable, which matches anything: to compare with the `a` outside, use a guard
              «a» it hides this `a`
            hidden-name «x» this `x` is a new variable, which matches anything: to compare with the `x` outside, use a guard
              «x» it hides this `x`"#]],
    );
    check_clean(
        "atom a def c = Var(a)
         def f(t: Term): Bool = match t { App(t, a) -> true, Lam(a. c) -> true, _ -> false }
         def g(t: Term, x: Atom): Term = match t { Var(x) -> Lam(x. t), _ -> Var(x) }",
    );
    actions::check(
        "Compare",
        "atom a def f(t: Term): Bool = match t { (Var($0a) | App(Var(a), _)) -> true, _ -> false }",
        expect![
            "atom a def f(t: Term): Bool = match t { (Var(a1) | App(Var(a1), _)) if a1 == a -> true, _ -> false }"
        ],
    );
}

#[test]
fn one_capital_names_a_variable_unless_a_constructor_has_it() {
    check_clean(
        "data Nat = Z | S(Nat)
         def f<A>(Γ: List<A>, A: Int, F: fun(Int): Int): Int = match Γ { [] -> F(A), T₁ :: Γ' -> f(Γ', A, F) }
         def is_zero(N: Nat): Bool = match N { Z -> true, S(N′) as M -> M == N′ }
         assert not is_zero(S(Z)), f([1], 2, fun N -> N + 1) == 3
         assert new X. let M = Var(X) in Lam(X. M) == Lam(Y. Var(Y)) and (X. M) @ X == M",
    );
    check(
        "data Nat = Z | S(Nat)
         def f(Z: Int): Int = Z
         def g = Lam(S. Var(S))
         def h(n: Nat): Bool = match n { Zero -> true, _ -> false }
         def i(Term: Int): Int = 1
         def j(ts: List<Term>): Int = match ts { _ :: Ms -> length(Ms), [] -> 0 }
         eval M",
        expect![[r#"
            duplicate «Z» `Z` is a constructor, so it cannot name a variable
              «Z» declared here
            duplicate «S» `S` is a constructor, so it cannot name a variable
              «S» declared here
            unknown-name «Zero» unknown constructor `Zero`
            syntax «Term» expected a name that starts without a capital, or is one capital, found `Term`
            unknown-name «Ms» unknown constructor `Ms`: a variable starts without a capital, or is one capital as in `M1`
            unknown-name «M» unknown constructor `M`"#]],
    );
}

#[test]
fn a_rename_keeps_variables_and_constructors_apart() {
    rename::check(
        "M",
        "def f($0t: Term): Term = match t { Lam(x. M) -> Lam(x. App(t, M)), _ -> t }",
        expect!["def f(M: Term): Term = match M { Lam(x. M1) -> Lam(x. App(M, M1)), _ -> M }"],
    );
    rename::check(
        "M",
        "data K = M1 def f($0t: Term): Term = let M = t in App(M, t)",
        expect!["data K = M1 def f(M: Term): Term = let M2 = M in App(M2, M)"],
    );
    rename::check(
        "Z",
        "data Nat = Z def f($0t: Term): Term = t",
        expect!["`Z` is a constructor here: data Nat = «Z» def f(t: Term): Term = t"],
    );
    rename::check(
        "M",
        "data Nat = $0Z def f(M: Term): Term = M",
        expect!["`M` is a variable here: data Nat = Z def f(«M»: Term): Term = M"],
    );
    rename::check(
        "M",
        "data Nat = $0Z def f(t: Term): Term = match t { M -> M }",
        expect!["`M` is a variable here: data Nat = Z def f(t: Term): Term = match t { «M» -> M }"],
    );
    rename::check(
        "M",
        "def f($0t: Term): Term = App(t, M)",
        expect!["`M` is used as a constructor here: def f(t: Term): Term = App(t, «M»)"],
    );
    rename::check(
        "M",
        "atom $0a",
        expect![
            "`M` will not do: this needs a name that starts with a letter that is no capital: atom a"
        ],
    );
    rename::check(
        "Body",
        "def f($0t: Term): Term = t",
        expect![
            "`Body` will not do: this needs a name that starts with a letter that is no capital, or is one capital: def f(t: Term): Term = t"
        ],
    );
}

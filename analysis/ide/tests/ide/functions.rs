//! Functions as arguments, and `?`.

use expect_test::expect;

use crate::diagnostics::{check, check_clean, codes};
use crate::{actions, rename};

#[test]
fn functions_run() {
    check_clean(
        r#"atom a, b
         def twice<A>(f: fun(A): A, x: A): A = f(f(x))
         def with_successor(k: fun(fun(Int): Int): Int): Int = k(fun n -> n + 1)
         def count(n: Int, f: fun(Int): Int): Int = if n == 0 then f(0) else count(n - 1, fun m -> f(m + 1))
         assert with_successor(fun g -> twice(g, 5)) == 7, count(10000, fun n -> n) == 10000
         assert map(fun (m, n) -> m - n, [(3, 1)]) == [2], fold(fun (m, (n, _)) -> m - n, 9, [(3, 1)]) == 6
         assert map(fun m -> map(fun n -> m * n, [1, 2]), [1, 10]) == [[1, 2], [10, 20]]
         assert map(Some, [1]) == [Some(1)], flat_map(supp, [Var(a), Var(b)]) == [a, b], fold(div, 100, [3, 2]) == 16
         assert map(fun x. t -> t[x := Var(b)], [a. Var(a)]) == [Var(b)]
         assert "a" ++ "b" ++ "" == "ab", fold(fun (s, t) -> s ++ t, "", ["x", "y"]) == "xy"
         assert false <=> true => true <=> false, (true ⇔ true), not (false <=> false => false)"#,
    );
}

#[test]
fn a_function_is_only_called_or_given() {
    check(
        "def id<A>(x: A): A = x
         def a(f: fun(Int): Int): Int = let g = f in g(1)
         def b(f: fun(Int): Int): Bool = f == id
         def c(f: fun(Int): Int): Int = id(f)
         def d(n: Int): fun(Int): Int = fun m -> m + n
         data Box = Box(fun(Int): Int)
         def e(fs: List<fun(Int): Int>): Int = length(fs)
         assert forall (f: fun(Int): Int). f(0) == 0
         eval map(if true then id else id, [1])
         eval fold(fun n -> n, 0, [1])
         eval map(max, [1])
         eval map(fun Some(n) -> n, [Some(1)])
         eval mapp(fun n -> n, Var, id)
         eval map([1], fun n -> n)
         eval let f = fun n -> n in f(1)
         eval 1 ++ 2",
        expect![[r#"
            sort-mismatch «f» `f` is a function, which is not a value: call it, as in `f(..)`
            sort-mismatch «f» `f` is a function, which is not a value: call it, as in `f(..)`
            sort-mismatch «f» `f` is a function, which is not a value: call it, as in `f(..)`
            sort-mismatch «fun(Int): Int» only a parameter of a function may have the sort of a function
            sort-mismatch «fun(Int): Int» only a parameter of a function may have the sort of a function
            sort-mismatch «fun(Int): Int» only a parameter of a function may have the sort of a function
            sort-mismatch «fun(Int): Int» only a parameter of a function may have the sort of a function
            sort-mismatch «if true then id else id» expected `fun(Int): _`: write `fun x -> ..`, or the name of a function or a constructor
            sort-mismatch «n» this `fun` must take 2 parameters, but takes 1
            sort-mismatch «max» expected `fun(Int): _`, found `fun(Int, Int): Int`
            missing-case «Some(n)» this pattern does not match `None`: use `match`
            unknown-name «mapp» unknown name `mapp`
            sort-mismatch «fun n -> n» `map` takes this function as argument 1
            sort-mismatch «fun n -> n» a `fun` is not a value: it may only be an argument where a function is wanted
            sort-mismatch «1 ++ 2» `++` joins lists or strings, not `Int`"#]],
    );
}

#[test]
fn a_binder_is_tied_to_a_parameter_that_turns_out_to_be_an_atom() {
    check_clean(
        "atom a
         def compose<A, B, C>(g: fun(B): C, f: fun(A): B, x: A): C = g(f(x))
         def body = Var(a)
         assert compose(fun x -> Lam(x. body), fun _ -> a, 0) == Lam(y. Var(y))
         assert compose(fun x -> Lam(x. body), fun n -> n + 1, 0) == Lam(y. body)",
    );
}

#[test]
fn the_parameter_of_a_fun_holds_what_its_call_does() {
    let text =
        "atom $0a, b eval map(fun t -> Lam(a. t), [Var(a)]) eval map(fun t -> Lam(a. t), [Var(b)])";
    rename::check(
        "c",
        text,
        expect![
            "atom c, b eval map(fun t -> Lam(c. t), [Var(c)]) eval map(fun t -> Lam(a. t), [Var(b)])"
        ],
    );
    rename::check(
        "a",
        "atom a eval map(fun t -> Lam($0x. t), [Var(a)])",
        expect![
            "`a` is not fresh here: the binder would capture it in `t`: atom a eval map(fun t -> Lam(x. «t»), [Var(a)])"
        ],
    );
    rename::check(
        "a",
        "atom a def f(g: fun(Int): Term): Term = Lam($0x. g(0))",
        expect![
            "`a` is not fresh here: the binder would capture it in `g`: atom a def f(g: fun(Int): Term): Term = Lam(x. «g»(0))"
        ],
    );
}

#[test]
fn what_a_fun_mentions_may_escape_through_its_call() {
    let codes_of = |result: &str| {
        codes(&format!(
            "def f(t: Term, ts: List<Term>): List<Term> = match t {{ Lam(x. u) -> {result}, _ -> [] }}"
        ))
    };
    for safe in [
        "map(fun s -> Lam(x. s), [u, u])",
        "flat_map(fun s -> if x # s then [s] else [], [u])",
        "or_else(try_map(fun s -> Some(s[x := t]), [u]), [])",
        "map(fun s -> App(s, s), ts)",
        "remove(Var(x), [u])",
    ] {
        assert_eq!(codes_of(safe), [""; 0], "{safe}");
    }
    for leaking in [
        "map(fun s -> s, [u])",
        "map(fun s -> App(s, Var(x)), ts)",
        "map(fun s -> s, [Var(x)])",
        "filter(fun s -> x # s, [u])",
        "fold(fun (_, _) -> [u], [], ts)",
    ] {
        assert_eq!(codes_of(leaking), ["may-escape"], "{leaking}");
    }
}

#[test]
fn a_question_mark_leaves_its_own_function() {
    check_clean(
        "def sum2(p: (Option<Int>, Option<Option<Int>>)): Option<Int> = Some(first(p)? + second(p)??)
         assert sum2((Some(1), Some(Some(2)))) == Some(3), sum2((Some(1), Some(None))) == None
         def each(os: List<Option<Int>>): List<Option<Int>> = map(fun o -> Some(o? + 1), os)
         assert each([None, Some(1)]) == [None, Some(2)]
         def constant = Some(nth([1], 1)? + 1)
         def under(t: Term, o: Option<Term>): Option<Term> =
           match t { Lam(x. u) if o? == t -> Some(Lam(x. App(u, o?))), _ -> Some(t) }
         assert constant == None, under(Lam(x. Var(x)), None) == None",
    );
    check(
        "def f(o: Option<Int>): Int = o? + o?
         def g(n: Int): Option<Int> = Some(n?)
         def h(os: List<Option<Int>>): Option<List<Int>> = Some(map(fun o -> o?, os))
         def i(o: Option<Int>): Option<Int> = o?
         eval Some(1)?",
        expect![[r#"
            sort-mismatch «o?» `?` gives up with `None`, but the enclosing `def` or `fun` must give `Int`
            sort-mismatch «n» expected `Option<Int>`, found `Int`
            sort-mismatch «o?» `?` gives up with `None`, but the enclosing `def` or `fun` must give `Int`
            sort-mismatch «o?» expected `Option<Int>`, found `Int`
            sort-mismatch «Some(1)?» `?` leaves the enclosing `def` or `fun`, and there is none: use `match`"#]],
    );
}

#[test]
fn no_action_moves_a_question_mark_or_takes_a_fun_out() {
    let refused = |title: &str, text: &str| actions::check(title, text, expect!["not offered"]);
    refused(
        "Inline",
        "def f(o: Option<Int>): Option<Int> = let $0n = o? in Some(1)",
    );
    refused(
        "Inline",
        "def c = Some(nth([1], 1)?) def f(n: Int): Option<Int> = Some(or_else($0c, n))",
    );
    refused(
        "Extract",
        "def f(o: Option<Int>): Option<Int> = Some(or_else($0Some(o?)$1, 1))",
    );
    refused("Extract", "eval map($0fun n -> n + 1$1, [1])");
    actions::check(
        "Extract",
        "def f(g: fun(Int): Option<Int>): List<Option<Int>> = $0map(fun n -> Some(g(n)?), [1])$1",
        expect![[r#"
            def extracted(g: fun(Int): Option<Int>): List<Option<Int>> = map(fun n -> Some(g(n)?), [1])
            def f(g: fun(Int): Option<Int>): List<Option<Int>> = extracted(g)"#]],
    );
}

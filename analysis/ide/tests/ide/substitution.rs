//! The sorts of a substitution: its replacement must fit, and should have something to replace.

use expect_test::expect;

use crate::diagnostics::{check, check_clean, codes, results};

const GENERIC: &str =
    "data T<L> = V(Atom) | Lit(L) | Two(T<L>, T<L>) atom a, b def ints: T<Int> = V(a)
    def texts: T<String> = V(a) def put<A>(t: A, n: T<Int>): A = t[a := n]
    def subst<L>(t: T<L>, n: T<L>): T<L> = t[a := n]\n";

#[test]
fn a_replacement_must_have_the_sort_arguments_of_each_place() {
    for text in [
        r#"eval ints[a := Lit("x")]"#,
        r#"eval match V(a)[a := Lit("x")] { Lit(n) -> n + 1, _ -> 0 }"#,
        r#"def c = V(a)[a := Lit("x")] eval match c { Lit(n) -> n + 1, _ -> 0 }"#,
        "eval (ints, [Some(x. texts)])[a := Lit(1)]",
        "data Box = Box(T<String>) eval Box(texts)[a := ints]",
        "data Deep<L> = D(Atom) | L(L) | In(Deep<List<L>>) eval D(a)[a := L(1)]",
        "def f<L>(t: T<L>): T<L> = t[a := ints]",
        r#"def n = (V(a)[a := Lit("x")], 1) eval let (t, _) = n in ints[a := t]"#,
    ] {
        assert_eq!(
            codes(&format!("{GENERIC}{text}")),
            ["sort-mismatch"],
            "{text}"
        );
    }
    check(
        &format!("{GENERIC}eval ints[a := texts] eval put(texts, ints)"),
        expect![[r#"
        sort-mismatch «texts» cannot substitute `T<String>`: it would take the place of `T<Int>`
        sort-mismatch «put(texts, ints)» `put` would substitute `T<Int>` for `T<String>`"#]],
    );
}

#[test]
fn a_generic_function_is_checked_at_each_call() {
    for text in [
        "def outer<B>(t: B): List<B> = put([t], ints) eval outer(texts)",
        "eval subst(Lit(ints), Lit(ints))",
        "def f<A>(t: A, k: Int): A = if k == 0 then t[a := ints] else g(t) \
         def g<B>(t: B): B = f(t, 0) eval g(texts)",
        "def f<A>(t: A): A = if g(1) then t[a := ints] else t \
         def g(_k: Int): Bool = f(texts) == texts",
        r#"def c = put(V(a), Lit(1)) eval c == Lit("x")"#,
    ] {
        assert_eq!(
            codes(&format!("{GENERIC}{text}")),
            ["sort-mismatch"],
            "{text}"
        );
    }
}

#[test]
fn a_replacement_that_fits_is_accepted() {
    let text = format!(
        "{GENERIC}eval (ints, texts)[a := V(b)] eval let n = V(b) in (ints[a := n], texts[a := n])
         eval put([ints], Lit(1)) eval subst(texts, Lit(\"x\")) \
         eval (Some(a), Some(1))[a := Some(b)]
         def grow<A>(t: A, k: Int): Bool = if k == 0 then t[a := ints] == t else grow([t], k - 1) \
         eval grow(ints, 2)"
    );
    check_clean(&text);
    let printed: Vec<String> = results(&text).into_iter().flatten().collect();
    assert_eq!(
        printed,
        [
            "(V(b), V(b))",
            "(V(b), V(b))",
            "[Lit(1)]",
            "Lit(\"x\")",
            "(Some(b), Some(1))",
            "true"
        ]
    );
}

#[test]
fn a_substitution_with_nothing_to_replace_is_reported() {
    let sorts = "atom sort Ty atom α: Ty atom a, b \
        data Type = TVar(Atom) | All(Atom. Type) | Pair(Atom, Type)
        data Mixed = M(Type, Term) data Poly<V> = P(V) | Q\n";
    check(
        &format!("{sorts}eval TVar(a)[a := Var(b)] eval Var(a)[α := α]"),
        expect![[r#"
        no-effect «TVar(a)[a := Var(b)]» this substitution has no effect: `Type` can hold no `Var(Atom)` to replace
        no-effect «Var(a)[α := α]» this substitution has no effect: `Term` can hold no free `Ty` to replace"#]],
    );
    for text in [
        "eval 1[a := b]",
        "eval a[a := Var(b)]",
        "eval (x. 1)[a := b]",
        "eval (P(α), a)[a := P(b)]",
    ] {
        assert_eq!(codes(&format!("{sorts}{text}")), ["no-effect"], "{text}");
    }
    check_clean(&format!(
        "{sorts}eval M(TVar(a), Var(b))[a := Var(b)] eval [][a := Var(b)] eval TVar(a)[a := b] \
         eval Var(b)[a := Var(a)]
         def f<A>(t: A): A = t[a := Var(b)] def g<V>(t: Poly<V>): Poly<V> = t[a := P(b)]"
    ));
}

//! What quotations mean, and how values print.

use expect_test::{Expect, expect};

use super::with_lambda;
use crate::diagnostics::{check_clean, results};

fn check(text: &str, expected: Expect) {
    check_clean(text);
    let lines: Vec<String> = results(text).into_iter().map(Option::unwrap).collect();
    expected.assert_eq(&lines.join("\n"));
}

#[test]
fn only_the_brackets_that_levels_need_are_printed() {
    check(
        &with_lambda(
            "atom f, y
eval `((f f) (f f))`
eval `(λx. (x f)) (λx. x)`
eval `(λy. f y)[f := y]`
eval (Var(f), [`f y`])",
        ),
        expect![[r#"
            `f f (f f)`
            `(λx. x f) λx. x`
            `λy1. y y1`
            (Var(f), [`f y`])"#]],
    );
}

#[test]
fn what_a_quotation_cannot_spell_is_spliced() {
    check(
        "//- main.nom
data E = Var(Atom) | Num(Int) | Sub(E, E) | Neg(E) | Box(E) | Stop
notation Num(n) = `n`
notation Sub(a, b) = `a-b` left 6
notation Neg(a) = `-a` right 8
notation Stop = `--`
atom e
eval Sub(Num(-1), Box(Sub(Var(e), Num(2))))
eval Sub(Num(1), Neg(Num(2)))",
        expect![[r#"
            `$(-1)-$(Box(`e-2`))`
            `1- -2`"#]],
    );
}

#[test]
fn a_dangling_else_gets_brackets() {
    check(
        "//- main.nom
data S = Skip | When(S, S) | If(S, S, S)
notation When(a, b) = `if a then b`
notation If(a, b, c) = `if a then b else c`
eval When(Skip, If(Skip, Skip, Skip))
eval If(Skip, When(Skip, Skip), Skip)",
        expect![[r#"
            `if Skip then (if Skip then Skip else Skip)`
            `if Skip then (if Skip then Skip) else Skip`"#]],
    );
}

#[test]
fn an_injection_may_bind_no_names() {
    check(
        "//- main.nom
data Type = Var(Atom) | Arrow(Type, Type)
sort Scheme = List<Atom>. Type
notation Arrow(A, B) = `A → B` right 5
notation ([]. T: Scheme) = `T`
atom a
def scheme: Scheme = `a → a`
def domain(s: Scheme): Option<Type> = match s { `A → _` -> Some(A), _ -> None }
assert scheme == []. Arrow(Var(a), Var(a))
eval domain(scheme)",
        expect!["Some(Var(a))"],
    );
}

#[test]
fn a_form_needs_no_brackets_before_what_it_cannot_take_in() {
    check(
        "//- main.nom
data E = Var(Atom)
data S = Assign(Atom, E) | Seq(S, S)
notation Assign(x, e) = `x := e`
notation Seq(s, t) = `s; t` right 1
atom x, y
assert `x := y; y := x` == Seq(Assign(x, Var(y)), Assign(y, Var(x)))
eval `x := y; y := x[x := $(Var(y))]`",
        expect!["`(x := y); y := y`"],
    );
}

#[test]
fn brackets_around_one_element_group() {
    check(
        "//- main.nom
data E = Nil | Tuple(List<E>)
notation Tuple(parts) = `(parts,…)`
assert `((Nil), ())` == Tuple([Nil, Tuple([])])
eval Tuple([Nil, Nil])
eval Tuple([Nil])",
        expect![[r#"
            `(Nil, Nil)`
            Tuple([Nil])"#]],
    );
}

#[test]
fn a_replacement_has_the_sort_of_the_variables() {
    check(
        "//- main.nom
data Value = Var(Atom) | Unit
data Program = Return(Value) | Bind(Program, Atom. Program) | Print(Value)
notation Return(V) = `V`
notation Print(V) = `print V`
notation Bind(M, x. N) = `M to x. N` right 1
rel step(Program, Program)
notation step(M, N) = `M --> N`
rule bind --- `V to x. N --> N[x := V]`
query `Unit to y. print y --> ?M`",
        expect!["?M := `print Unit`"],
    );
}

#[test]
fn the_expected_sort_chooses_a_generic_call() {
    check(
        &with_lambda(
            "notation lookup(x, Γ) = `Γ(x)`
def find(Γ: List<(Atom, Int)>): Option<Int> = new x. `$((x, 1) :: Γ)(x)`
eval find([])",
        ),
        expect!["Some(1)"],
    );
}

#[test]
fn the_sort_of_what_is_matched_chooses_the_reading_of_a_pattern() {
    check(
        "//- main.nom
data Type = One | Tensor(Type, Type)
data Term = Unit | Pair(Term, Term)
notation Tensor(A, B) = `A ⊗ B` left 7
notation Pair(M, N) = `M ⊗ N` left 7
def first(A: Type): Type = match A { `B ⊗ _` -> B, _ -> A }
def swap(M: Option<Term>): Term = match M { Some(`N ⊗ P`) -> `P ⊗ N`, _ -> Unit }
eval first(`One ⊗ One ⊗ One`)
eval swap(Some(`Unit ⊗ Unit ⊗ Unit`))",
        expect![[r#"
            `One ⊗ One`
            `Unit ⊗ (Unit ⊗ Unit)`"#]],
    );
}

#[test]
fn a_question_mark_after_a_name_needs_no_space() {
    check(
        "//- main.nom
data P = Stop | In(Atom, Atom. P)
notation In(c, x. P) = `c?x.P`
atom c
eval `c?x.Stop`",
        expect!["`c?x.Stop`"],
    );
}

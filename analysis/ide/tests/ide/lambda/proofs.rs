//! The verdicts on Elsa scripts, and their words.

use expect_test::{Expect, expect};

use super::check;
use crate::incremental::check_in as check_queries;

const DEFINITIONS: &str = r"
let I = \x -> x
let K = \x y -> x
let W = \x -> x x
let Y = \f -> (\x -> f (x x)) (\x -> f (x x))
let TWO = \f x -> f (f x)
let BIG = TWO TWO TWO TWO
";

/// `proofs` come after the `DEFINITIONS`.
fn check_proofs(proofs: &str, expected: Expect) {
    check(&format!("{DEFINITIONS}{proofs}"), expected);
}

#[test]
fn a_wrong_step_says_what_it_can_give() {
    check_proofs(
        r"conf a : (\x -> x) ((\y -> y y) z) =b> z",
        expect![[r#"
        invalid-step «=b>» from the term before it, `=b>` gives `(\y -> y y) z` or `(\x -> x) (z z)`
        a: invalid-step"#]],
    );
    check_proofs(
        r"conf a : (\x y -> x) a =b> \z -> a",
        expect![[r#"
        invalid-step «=b>» from the term before it, `=b>` gives `\y -> a`: `=a>` and `=d>` need steps of their own; `=*>` would be right
        a: invalid-step"#]],
    );
    check_proofs(
        r"conf a : \x -> f x =e> g",
        expect![[r#"
            invalid-step «=e>» from the term before it, `=e>` gives `f`; nothing defines or binds `g`
            a: invalid-step"#]],
    );
    check_proofs(
        "conf a : I (I a) =n> a",
        expect![[r#"
        invalid-step «=n>» from the term before it, `=n>` gives `(\x -> x) a`; `=*>` would be right
        a: invalid-step"#]],
    );
    check_proofs(
        r"conf a : K a =d> (\x z -> x) a",
        expect![[r#"
        invalid-step «=d>» with all definitions unfolded, the first term has `\y -> x` where the second has `\z -> x`: rename the binders in a step `=a>` of its own; `=*>` would be right
        a: invalid-step"#]],
    );
    check_proofs(
        r"conf a : \x -> y =a> \y -> y",
        expect![[r#"
        invalid-step «=a>» `=a>` only renames binders, and these terms are not α-equivalent: `y` is free only in the first
        a: invalid-step"#]],
    );
    check_proofs(
        "conf a : K a b =~> b",
        expect![[r#"
        invalid-step «=~>» this is not the normal form: the term before `=~>` normalises to `a`
        a: invalid-step"#]],
    );
    check_proofs(
        "conf a : K a b =~> I a",
        expect![[r#"
            invalid-step «=~>» the term after `=~>` must be normal, and has a redex, although both terms normalise to `a`
            a: invalid-step"#]],
    );
}

#[test]
fn a_wrong_step_says_which_binder_would_capture() {
    check_proofs(
        r"conf a : (\x y -> x) y =b> \z -> y",
        expect![[r#"
        invalid-step «=b>» the binder `y` would capture the `y` of the argument: first rename it with `=a>`; `=*>` would be right
          «y» this binder would capture it
        a: invalid-step"#]],
    );
    check_proofs(
        r"conf a : K y =n> \y -> y",
        expect![[r#"
        invalid-step «=n>» the binder `y` would capture the `y` of the argument: first rename it with `=a>`
          «K» the binder is in this definition
        a: invalid-step"#]],
    );
}

#[test]
fn a_wrong_step_says_which_operator_would_be_right() {
    check_proofs(
        r"conf a : I =b> \x -> x",
        expect![[r#"
        invalid-step «=b>» the term before `=b>` has no redex; `=d>` would be right
        a: invalid-step"#]],
    );
    check_proofs(
        r"conf a : a =b> (\x -> x) a",
        expect![[r#"
        invalid-step «=b>» the term before `=b>` has no redex; `<b=` would be right
        a: invalid-step"#]],
    );
    check_proofs(
        r"conf a : (\x -> x) a =d> a",
        expect![[r#"
        invalid-step «=d>» with all definitions unfolded, the first term has `(\x -> x) a` where the second has `a`; `=b>` would be right
        a: invalid-step"#]],
    );
}

#[test]
fn suffixes() {
    check_proofs(
        r"conf weak : I (\z -> I z) =n:w> \q -> I q
conf head : I (\z -> z (I z)) =n:h> \q -> q (I q)
conf strong : I (\z -> I z) =n:s> \q -> I q",
        expect![[r#"
            invalid-step «=n:s>» the term after `=n:s>` may have no redex; `=*>` would be right
              «I q» there is one here
            weak: ok
            head: ok
            strong: invalid-step"#]],
    );
}

#[test]
fn only_a_redex_that_is_not_blocked_keeps_an_eval_from_ending() {
    check_proofs(
        "eval blocked : (\\x y -> x) y\neval inside : (\\x y -> x) (I y)\neval named : f BIG",
        expect![[r#"
            not-normal «(\x y -> x) (I y)» this term can be reduced further: add steps, or write `conf` for `eval`
              «I y» this is a redex
            not-normal «f BIG» this term can be reduced further: add steps, or write `conf` for `eval`
              «BIG» the definition of this has a redex
            blocked: ok
            inside: not-normal
            named: not-normal"#]],
    );
}

#[test]
fn many_steps_are_decided_without_trying_all_orders() {
    check_proofs(
        r"conf huge : BIG I a =*> a
conf lazy : K a (W W) =*> (\y -> a) (W W)
conf inner : I (BIG I a) =*> I a
conf back : I a =*> I (I a)
conf loop : W W =*> a
conf endless : Y f =*> f (f ((\x -> f (x x)) (\x -> f (x x))))
conf never : Y f =*> f (f (W (\x -> f (x x))))",
        expect![[r#"
            invalid-step «=*>» no order of β-steps comes to this, although both terms normalise to `a`; `<*=` would be right
            invalid-step «=*>» no order of β-steps comes to this; nothing defines or binds `a`
            invalid-step «=*>» no order of β-steps comes to this
            huge: ok
            lazy: ok
            inner: ok
            back: invalid-step
            loop: invalid-step
            endless: ok
            never: invalid-step"#]],
    );
}

#[test]
fn a_step_that_cannot_be_decided_is_not_invalid() {
    check_proofs(
        r"conf grows : (\x -> x x x) (\x -> x x x) =*> I
conf strict : K a (Y f) =p*> a
conf normal : K a (Y f) =n*> a
conf none : W W =~> I",
        expect![[r#"
            out-of-fuel «=*>» this step was neither confirmed nor refuted within 3000000 steps, so the proof has no verdict
            out-of-fuel «=p*>» this step was neither confirmed nor refuted within 3000000 steps, so the proof has no verdict
            out-of-fuel «=~>» no normal form of the term before this step was found within 3000000 steps, so the proof has no verdict
            grows: out-of-fuel
            strict: out-of-fuel
            normal: ok
            none: out-of-fuel"#]],
    );
}

#[test]
fn every_error_is_reported_and_the_other_proofs_are_checked() {
    check(
        r"let a = b
let b = \x -> x
let b = \x -> y
let r = \x -> r
let c = \x. x
let d = \x -> x
eval p : a
eval q : b
eval s : d z =b> z
eval s : later
eval t : d \x -> x
eval u : (d =d> d
eval v : d =x> d
eval w : λx -> x
let later = \in -> in",
        expect![[r#"
            unknown-name «b» unknown name `b`: a `let` sees only those above it, so move its definition up
            duplicate «b» `b` is declared twice
              «b» first declared here
            unknown-name «y» unknown name `y`: a `let` may have no free name
            unknown-name «r» unknown name `r`: a `let` cannot use itself; for recursion, use a fixed-point combinator
            syntax «.» Elsa ends the binders of a function with `->`
            invalid-step «=b>» the term before `=b>` has no redex until a definition is unfolded with `=d>`; `=*>` would be right
            duplicate «s» two proofs are called `s`
              «s» the first is here
            syntax «\» a function that is an argument needs parentheses
            syntax «(» this `(` is never closed
            syntax «=x>» `=x>` is no step: Elsa's are `=a>`, `=b>`, `=d>`, `=e>`, `=n>`, `=p>`, `=*>`, `=n*>`, `=p*>` and `=~>`, and backwards such as `<b=`
            syntax «λx» Elsa has no `λ`: write a function as `\x -> ..`
            p: not checked, as it uses a definition that has an error
            q: not checked, as it uses a definition that has an error
            s: invalid-step
            s: duplicate
            t: syntax
            u: syntax
            v: syntax
            w: syntax"#]],
    );
}

#[test]
fn an_edit_checks_one_proof_again() {
    let mut text = format!("//- main.lam\n{DEFINITIONS}");
    for n in 0..200 {
        text += &format!("eval p{n} : K a{n} b =*> a{n}\n");
    }
    check_queries(
        &text,
        "=*> a70",
        "=~> a70",
        expect![[r#"
        1 checked
        1 verdict
    "#]],
    );
    // No proof uses this definition.
    check_queries(
        &text,
        r"\x -> x x",
        r"\z -> z z",
        expect![[r#"
        1 checked
        1 verdict
    "#]],
    );
}

#[test]
fn a_wrong_step_names_a_slip_or_the_normal_form() {
    check_proofs(
        "conf a : TWO I =*> TOW",
        expect![[r#"
            invalid-step «=*>» no order of β-steps comes to this: the term before `=*>` normalises to `\x -> x`; nothing defines or binds `TOW`
            a: invalid-step"#]],
    );
    check_proofs(
        "conf a : TWO TWO =~> TWO",
        expect![[r#"
        invalid-step «=~>» this is not the normal form: the term before `=~>` normalises to the Church numeral 4
        a: invalid-step"#]],
    );
    check_proofs(
        "conf a : TWO TWO =*> K (TWO TWO) I",
        expect![[r#"
        invalid-step «=*>» no order of β-steps comes to this, although both terms normalise to the Church numeral 4; `<*=` would be right
        a: invalid-step"#]],
    );
}

#[test]
fn a_slip_in_the_only_heading_leaves_no_proof_unchecked() {
    check(
        "eval a {- 5 points -} :\n  b\n  =~> c",
        expect![[r#"
            invalid-step «=~>» this is not the normal form: the term before `=~>` normalises to `b`; nothing defines or binds `c`
            a: invalid-step"#]],
    );
    check(
        "eval 1a\n  b\n  =~> c",
        expect![[r#"
        syntax «1a» a name must start with a letter
        line 1: syntax"#]],
    );
}

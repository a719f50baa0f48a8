//! The errors of declarations and quotations, and how far they reach.

use expect_test::expect;

use super::with_lambda;
use crate::diagnostics::{check, codes, results};

#[test]
fn a_bad_declaration_says_what_is_wrong() {
    check(
        "notation App(M, M) = `M M`
notation App(M, N) = `M ·`
notation Lam(x. M) = `x x M`
notation M = `M !`
notation [] = `∅`
notation Var(x) = `x…`
data Nothing = Nothing(Atom. Bool)
notation Nothing(x. true) = `x`
data A = OfB(B)
data B = OfA(A) | End
notation OfB(b) = `b`
notation OfA(a) = `a`",
        expect![[r#"
            notation «M» `M` is twice in this head
            notation «N» `N` is not in the template: each variable of the head is there once
            notation «x» `x` is twice in this template: each variable is there once
            notation «M» this is only a variable: a head is a constructor, a tuple, a list or a call, as in `App(M, N)`
            notation «[]» this may be any `List<_>`: state its sort, as in `([]: Context)`
            notation «…» `…` goes after a variable that is a list, as in `args,…` or `xs…`
            notation «`x`» a template that is just a hole cannot bind it
            notation «notation OfA(a) = `a`» this lets `A` stand for `B`, which stands for `A` already: injections may not form a circle"#]],
    );
}

#[test]
fn a_quotation_with_no_reading_says_where_it_got_stuck() {
    check(
        &with_lambda(
            "atom f
eval `λx f`
eval `f (f`
eval `f -> f`
eval `App(f, f)`
eval `f nothing`
def n: Int = `f f`",
        ),
        expect![[r#"
            notation «f» expected `.`, found `f` of sort `Atom`
            notation «`» this quotation ends too soon: expected `)` or something of sort `Term`
            notation «-» no notation in scope has the sign `->`: expected something of sort `Term` or the end
            notation «,» expected `)` or something of sort `Term`, found the sign `,`; an ordinary call goes in `$(..)`, as in `$(App(..))`
            unknown-name «nothing» unknown name `nothing`
            sort-mismatch «`f f`» expected `Int`, found `Term`"#]],
    );
}

#[test]
fn levels_and_ambiguities_are_explained() {
    check(
        "//- main.nom
data S = Skip | Same(S, S) | When(S, S) | If(S, S, S)
notation Same(a, b) = `a = b` 4
notation When(a, b) = `if a then b`
notation If(a, b, c) = `if a then b else c`
eval `Skip = Skip = Skip`
eval `if Skip then if Skip then Skip else Skip`",
        expect![[r#"
            notation «=» by the levels, `=` cannot come here without brackets: expected the end
            notation «if Skip then if Skip then Skip else Skip» this has two readings: `if Skip then (if Skip then Skip) else Skip` and `if Skip then (if Skip then Skip else Skip)`"#]],
    );
}

#[test]
fn a_half_typed_quotation_harms_only_its_own_item() {
    let whole = "`λx. (x $(App(Var(x), `x x`))) id`";
    for (end, _) in whole.char_indices().skip(1) {
        let typed = &whole[..end];
        let text = with_lambda(&format!(
            "def id = `λx. x`\ndef half = {typed}\neval `id id`"
        ));
        assert_eq!(codes(&text).len(), 1, "{typed}");
        assert_eq!(
            results(&text),
            [Some("`(λx. x) λx. x`".to_owned())],
            "{typed}"
        );
    }
}

#[test]
fn a_broken_notation_gives_no_errors_at_its_uses() {
    let text = "notation Ap(M, N) = `M · N` left 9\natom a\neval `a · a`";
    assert_eq!(codes(text), ["unknown-name"]);
}

#[test]
fn a_capture_in_a_quotation_is_seen() {
    let text = "def strip(t: Term): Term = match t { `λx. body` -> body, _ -> t }";
    assert_eq!(codes(&with_lambda(text)), ["may-escape"]);
}

#[test]
fn a_cure_is_spelled_for_the_inside_of_a_quotation() {
    check(
        &with_lambda(
            "def id = `λx. x`
def same(t: Term): Term = t
rel step(Term, Term)
notation step(M, N) = `M ⟶ N`
notation Var(x) = `x : A`
rule constant --- `id M ⟶ M`
rule unquoted --- M ⟶ M
eval `same(id)`
eval `id Var(id)`
eval `id A`",
        ),
        expect![[r#"
            hidden-name «id» this `id` is a variable of the rule, which matches anything: for the constant, write `$(id())`
              «id» it hides this `id`
            syntax «M» expected a conclusion such as `step(M, N)`, found `M`
            sort-mismatch «same» `same` is a function, which is not a value: call it, as in `$(same(..))`
            sort-mismatch «Var» `Var` takes 1 argument, but is given 0: in a quotation, write `$(Var(..))`
            notation «A» expected `⟶`, something of sort `Term` or the end, found the sign `A` of `x : A`, whose head has no such variable"#]],
    );
}

#[test]
fn a_letter_that_does_not_split_off_is_named() {
    check(
        "notation Lam(x. M) = `λ x. M`\neval `λy. y`",
        expect![
            "notation «.» expected the end, found the sign `.`; `λy` is one name, as no template has `λ` directly before a hole"
        ],
    );
}

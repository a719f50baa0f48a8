//! The editor's features inside quotations.

use expect_test::expect;
use nominal_ide::Snapshot;

use super::LAMBDA;
use crate::assistance::{complete, hover, signature};
use crate::{actions, navigation, rename};

fn after_lambda(text: &str) -> String {
    format!("{LAMBDA}{text}")
}

#[test]
fn a_name_leads_to_its_binder_and_a_sign_to_its_notation() {
    let go = Snapshot::definition;
    navigation::check(
        go,
        &after_lambda("eval `λx. λy. $0x y`"),
        expect![[r#"
        notation App(M, N) = `M N` left 9
        notation Lam(x. M) = `λx. M`
        eval `λ«x». λy. x y`"#]],
    );
    navigation::check(
        go,
        &after_lambda("eval `$0λx. x`"),
        expect![[r#"
        notation App(M, N) = `M N` left 9
        «notation Lam(x. M) = `λx. M`»
        eval `λx. x`"#]],
    );
}

#[test]
fn a_rename_moves_binders_and_avoids_signs() {
    rename::check(
        "y",
        &after_lambda("eval `λ$0x. λy. x y $(Var(y))`"),
        expect![[r#"
            notation App(M, N) = `M N` left 9
            notation Lam(x. M) = `λx. M`
            eval `λy. λy1. y y1 $(Var(y1))`"#]],
    );
    rename::check(
        "λz",
        &after_lambda("eval `λ$0x. x`"),
        expect![[r#"
        a quotation would split `λz`, as `λ` is a sign of a notation: notation App(M, N) = `M N` left 9
        «notation Lam(x. M) = `λx. M`»
        eval `λx. x`"#]],
    );
    rename::check(
        "to",
        "notation App(M, N) = `M to N`\natom $0a\neval `a to a`",
        expect![[r#"
            `to` is a sign of a notation, and so no name: «notation App(M, N) = `M to N`»
            atom a
            eval `a to a`"#]],
    );
    rename::check(
        "F",
        "notation App($0M, N) = `M N`",
        expect!["notation App(F, N) = `F N`"],
    );
}

#[test]
fn hovers_print_in_notation() {
    hover(
        &after_lambda("atom a\ndef $0t = Lam(x. App(Var(x), Var(a)))"),
        expect!["def t: Term = `λx. x a` | Support: `{a}`"],
    );
    hover(
        &after_lambda("eval `λx$0. x`"),
        expect![[r#"
        notation Lam(x. M) = `λx. M`
        Lam(Atom. Term): Term | Support: `{}`"#]],
    );
}

#[test]
fn a_derivation_keeps_the_names_of_its_binders() {
    hover(
        "//- main.nom
data Type = Base | Arrow(Type, Type)
data Term = Var(Atom) | Lam(Type, Atom. Term)
notation Lam(A, x. M) = `λx:A. M`
rel closed(List<Atom>, Term)
rule var member(x, xs) --- closed(xs, Var(x))
rule lam closed(x :: xs, M) --- closed(xs, `λx:A. M`)
$0query closed([], `λf:?A. λg:?B. f`)",
        expect![[r#"
            holds
              [lam] closed([], `λf:?A. λg:?B. f`)
              └─ [lam] closed([f], `λg:?B. f`)
                 └─ [var] closed([g, f], Var(f))"#]],
    );
}

#[test]
fn completion_and_signature_help_know_the_hole() {
    complete(
        &after_lambda("def id = `λx. x`\neval `λlong. id $0`"),
        expect!["long*  id*  λ${1:x}. ${2:M}*"],
    );
    signature(&after_lambda("eval `λx. $0`"), expect!["λx. M at M"]);
}

#[test]
fn a_term_becomes_a_quotation_and_back() {
    let quote = "Write as a quotation";
    actions::check(
        quote,
        &after_lambda("eval $0Lam(x. App(Var(x), Var(x)))"),
        expect![[r#"
            notation App(M, N) = `M N` left 9
            notation Lam(x. M) = `λx. M`
            eval `λx. x x`"#]],
    );
    let unquote = "Write with constructors";
    actions::check(
        unquote,
        &after_lambda("eval $0`λx. x x`"),
        expect![[r#"
        notation App(M, N) = `M N` left 9
        notation Lam(x. M) = `λx. M`
        eval Lam(x. App(Var(x), Var(x)))"#]],
    );
}

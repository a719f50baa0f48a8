//! Code actions: the rewrites and the quick fixes.

use expect_test::{Expect, expect};
use nominal_ide::{Code, Severity};

use crate::fixture::Fixture;

/// Applies the action whose title starts like this. A quick fix must leave no error, and no warning
/// but a hole's.
pub(crate) fn check(title: &str, text: &str, expected: Expect) {
    let mut fixture = Fixture::new(text);
    let file = fixture.file();
    let actions = fixture.snapshot().actions(fixture.selection, &|other| {
        let (name, _) = fixture.files.iter().find(|(_, file)| *file == other)?;
        Some(name.clone())
    });
    let Some(action) = actions.iter().find(|it| it.title.starts_with(title)) else {
        expected.assert_eq("not offered");
        return;
    };

    fixture.apply(file, &action.edits);
    expected.assert_eq(&fixture.show(&[]));

    let mut left = fixture.snapshot().diagnostics(file);
    if action.fixes.is_some() {
        left.retain(|it| it.code.severity() < Severity::Hint && it.code != Code::Hole);
        assert_eq!(left, []);
    }
}

fn check_lam(title: &str, text: &str, expected: Expect) {
    check(title, &format!("//- main.lam\n{text}"), expected);
}

#[test]
fn reduce() {
    check_lam(
        "Contract",
        r"($0\x. \y. \z. x y (\y. y)) y",
        expect![[r#"\y1. \z. y y1 (\y. y)"#]],
    );
    check_lam(
        "Contract",
        r"f (($0\x y. y x) (g h))",
        expect![[r#"f (\y. y (g h))"#]],
    );
    check_lam(
        "Contract",
        "($0\\x. x -- why\n  ) a",
        expect!["not offered"],
    );
    check_lam(
        "Contract",
        r"($0\x. x \y. y) f a",
        expect![[r"(f \y. y) a"]],
    );
    check_lam("η", r"\$0x. f g x", expect!["f g"]);
    check_lam("η", r"\f $0x. f x", expect![[r#"\f. f"#]]);
    check_lam("η", r"\$0x. x x", expect!["not offered"]);
}

#[test]
fn rename_binders() {
    check(
        "Give",
        "atom x1 eval Lam($0x. Var(x))",
        expect!["atom x1 eval Lam(x2. Var(x2))"],
    );
    check(
        "Make all",
        "atom a def t = Var(a) $0eval [Lam(x. Lam(x. Var(x))), Lam(a. t), Lam(a. Var(a))]",
        expect![
            "atom a def t = Var(a) eval [Lam(x. Lam(x1. Var(x1))), Lam(a. t), Lam(a1. Var(a1))]"
        ],
    );
    check_lam(
        "Make all",
        r"$0(\x. x) (\x. x y) (\y. y)",
        expect![[r#"(\x. x) (\x1. x1 y) (\y1. y1)"#]],
    );
}

#[test]
fn inline_captures_what_was_captured() {
    check(
        "Inline",
        "atom a def t = Var(a) eval Lam(a. $0t)",
        expect!["atom a def t = Var(a) eval Lam(a. Var(a))"],
    );
    check(
        "Inline",
        "atom a def t = Lam(x. Var(a)) def f(a: Int, x: Atom): Term = $0t",
        expect!["atom a def t = Lam(x. Var(a)) def f(a1: Int, x: Atom): Term = Lam(x1. Var(a))"],
    );
    check(
        "Inline",
        "def f(n: Int): Int = let $0m = n + 1 in let n = 2 in m * n",
        expect!["def f(n: Int): Int = let n1 = 2 in (n + 1) * n1"],
    );
    check_lam(
        "Inline",
        "k = \\z. y\n\\y. $0k y",
        expect![[r#"
        k = \z. y
        \y1. (\z. y) y1"#]],
    );
    check_lam(
        "Inline",
        "loop = \\x. loop x\n$0loop",
        expect!["not offered"],
    );
}

#[test]
fn inline_from_the_definition() {
    check(
        "Inline all",
        "def $0n = 1 + 2 def m = n * n eval [n]",
        expect!["def n = 1 + 2 def m = (1 + 2) * (1 + 2) eval [1 + 2]"],
    );
    check_lam(
        "Inline all",
        "let $0k = \\z. y in \\y. k (k y)",
        expect![[r#"let k = \z. y in \y1. (\z. y) ((\z. y) y1)"#]],
    );
    check_lam(
        "Inline",
        r"f (let $0i = \x. x in i i)",
        expect![[r#"f ((\x. x) (\x. x))"#]],
    );
    check_lam(
        "Inline",
        r"f (let a = b; $0i = a a; a = c in i a)",
        expect!["f (let a = b; a1 = c in a a a1)"],
    );
    check_lam(
        "Inline",
        r"f (let a = b; $0i = a a in i)",
        expect!["f (let a = b; in a a)"],
    );
    check_lam("Inline", r"f (let $0r = r a in r)", expect!["not offered"]);
}

#[test]
fn extract_makes_no_constant_that_fails() {
    check(
        "Extract",
        "def f(n: Int): Int = if n == 0 then 0 else $09223372036854775807 + 1$1",
        expect!["not offered"],
    );
    check(
        "Extract",
        "def g(n: Int): Int = g(n) eval if true then 0 else $0g(1)$1",
        expect!["not offered"],
    );
    check(
        "Extract",
        "def g(n: Int): Int = n\neval if true then 0 else $0g(1)$1",
        expect![[r#"
        def g(n: Int): Int = n
        def extracted = g(1)
        eval if true then 0 else extracted"#]],
    );
}

#[test]
fn extract() {
    check(
        "Extract",
        "def f<A, B>(x: A, y: B): List<A> = $0[x, x]$1",
        expect![[r#"
        def extracted<A>(x: A): List<A> = [x, x]
        def f<A, B>(x: A, y: B): List<A> = extracted(x)"#]],
    );
    check(
        "Extract",
        "-- The file.\n\n-- The item.\neval $01 + 2$1",
        expect![[r#"
        -- The file.

        def extracted = 1 + 2
        -- The item.
        eval extracted"#]],
    );
    check(
        "Extract",
        "-- Why.\neval App($0Lam(x. Var(x))$1, Lam(y. Var(y)))",
        expect![[r#"
        def extracted = Lam(x. Var(x))
        -- Why.
        eval App(extracted, Lam(y. Var(y)))"#]],
    );
    check(
        "Extract",
        "def f(t: Term): Term = Lam(x. $0App(t, Var(x))$1)",
        expect![[r#"
        def extracted(t: Term, x: Atom): Term = App(t, Var(x))
        def f(t: Term): Term = Lam(x. extracted(t, x))"#]],
    );
    check_lam(
        "Extract",
        "let a = b;\n    f = \\x. $0x a$1\nin f",
        expect![[r#"
        let a = b;
            extracted = \x. x a;
            f = \x. extracted x
        in f"#]],
    );
}

#[test]
fn fold_and_carry_out() {
    check(
        "Replace",
        "def i = Lam(x. Var(x)) eval App($0Lam(y. Var(y)), i)",
        expect!["def i = Lam(x. Var(x)) eval App(i, i)"],
    );
    check_lam(
        "Replace",
        "i = \\x. x\nf$0(\\y. y)$1c",
        expect![[r#"
        i = \x. x
        f i c"#]],
    );
    check(
        "Replace",
        "def i = j def j = $0Lam(x. Var(x))",
        expect!["not offered"],
    );
    check(
        "Carry",
        "atom a, b eval Lam(b. Var(a))$0[a := Var(b)]",
        expect!["atom a, b eval Lam(b1. Var(b))"],
    );
    check(
        "Carry",
        "atom a eval Lam(x. (a $0<-> x) App(Var(a), Var(x)))",
        expect!["atom a eval Lam(x. App(Var(x), Var(a)))"],
    );
    check(
        "Carry",
        "atom a eval (x. Var(x)) $0@ a",
        expect!["atom a eval Var(a)"],
    );
}

#[test]
fn fix_a_name() {
    check(
        "Declare",
        "-- Why.\ndef t = Var($0zz)",
        expect![[r#"
        atom zz
        -- Why.
        def t = Var(zz)"#]],
    );
    check(
        "Declare",
        "atom sort Ty data T = V(Ty)\neval V($0α)",
        expect![[r#"
        atom sort Ty data T = V(Ty)
        atom α: Ty
        eval V(α)"#]],
    );
    check(
        "Declare",
        "unify Lam($0x. ?X) == ?Y",
        expect![[r#"
        atom x
        unify Lam(x. ?X) == ?Y"#]],
    );
    check(
        "Import",
        "//- main.nom\neval $0one\n//- lib.nom\ndef one = 1",
        expect![[r#"
        //- main.nom
        import "lib.nom"
        eval one
        //- lib.nom
        def one = 1"#]],
    );
    check(
        "Change",
        "def count = 1 eval $0cuont + cuont",
        expect!["def count = 1 eval count + count"],
    );
    check_lam(
        "Change",
        "true = \\x y. x\n$0ture",
        expect![[r#"
        true = \x y. x
        true"#]],
    );
}

#[test]
fn add_what_is_missing() {
    check(
        "Add",
        "def f(t: Term): Int = match t { $0}",
        expect![
            "def f(t: Term): Int = match t { Var(x) -> _, App(t1, t2) -> _, Lam(x. body) -> _ }"
        ],
    );
    check(
        "Add",
        "def f(xs: List<Int>): Int = match xs {\n$0}",
        expect![[r#"
            def f(xs: List<Int>): Int = match xs {
              [] -> _,
              n :: ns -> _,
            }"#]],
    );
    check(
        "Add",
        "def f(t: Term): Int = $0match t { Var(_) -> 1 }",
        expect![
            "def f(t: Term): Int = match t { Var(_) -> 1, App(t1, t2) -> _, Lam(x. body) -> _ }"
        ],
    );
    check(
        "Add",
        "def f(t: Term): Term = $0match t {\n  Lam(_) -> t -- why\n}",
        expect![[r#"
            def f(t: Term): Term = match t {
              Lam(_) -> t, -- why
              Var(x) -> _,
              App(t1, t2) -> _,
            }"#]],
    );
    check(
        "Assume",
        "atom a, b assert $0a. ?X == b. ?X",
        expect!["atom a, b assert a # ?X, b # ?X |- a. ?X == b. ?X"],
    );
    check(
        "Assume",
        "atom a, b assert a # ?X |- $0a. ?X == b. ?X",
        expect!["atom a, b assert a # ?X, b # ?X |- a. ?X == b. ?X"],
    );
}

#[test]
fn cure_capture_and_escape() {
    check(
        "Bind the new",
        "atom a def f(t: Term): Term = Lam($0a. App(t, Var(a)))",
        expect!["atom a def f(t: Term): Term = Lam(a1. App(t, Var(a1)))"],
    );
    check(
        "Bind `x` again",
        "def f(t: Term): Term = match t { Lam(x. e) -> $0e, _ -> t }",
        expect!["def f(t: Term): Term = match t { Lam(x. e) -> Lam(x. e), _ -> t }"],
    );
    check(
        "Test that",
        "def f(t: Term): Term = match t { Lam(_. e) -> f($0e), _ -> t }",
        expect![
            "def f(t: Term): Term = match t { Lam(x1. e) -> let result1 = f(e) in if x1 # result1 then result1 else t, _ -> t }"
        ],
    );
}

#[test]
fn no_rewrite_turns_a_warning_of_escape_into_an_error() {
    check(
        "Carry",
        "atom a def f(c: Bool): Atom = if c then a else new x. x$0[x := x]",
        expect!["not offered"],
    );
    check(
        "Inline",
        "atom a def f(c: Bool): Atom = if c then a else new x. let $0y = x in y",
        expect!["not offered"],
    );
    check(
        "Carry",
        "eval new x. Lam(x. Var(x)$0[x := x])",
        expect!["eval new x. Lam(x. Var(x))"],
    );
}

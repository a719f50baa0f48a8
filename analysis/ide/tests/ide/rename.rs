//! Renames: what moves out of the way, and what is refused.

use expect_test::{Expect, expect};

use crate::fixture::Fixture;

/// Shows the files after the rename, or else the reason for its refusal and the place in the way.
pub(crate) fn check(new: &str, text: &str, expected: Expect) {
    let mut fixture = Fixture::new(text);
    let renamed = fixture.snapshot().rename(fixture.cursor(), new);
    match renamed {
        Ok(renamed) => {
            for (&file, edits) in &renamed.edits {
                fixture.apply(file, edits);
            }
            expected.assert_eq(&fixture.show(&[]));
        }
        Err(refusal) => {
            let files = fixture.show(refusal.place.as_slice());
            expected.assert_eq(&format!("{}: {files}", refusal.reason));
        }
    }
}

fn check_lam(new: &str, text: &str, expected: Expect) {
    check(new, &format!("//- main.lam\n{text}"), expected);
}

/// Shows the note of a rename, and the place that it is about.
fn check_note(new: &str, text: &str, expected: Expect) {
    let mut fixture = Fixture::new(text);
    let renamed = fixture.snapshot().rename(fixture.cursor(), new).unwrap();
    match renamed.note {
        Some(note) => {
            expected.assert_eq(&format!("{}\n{}", note.text, fixture.show(&[note.place])))
        }
        None => expected.assert_eq("no note"),
    }
}

#[test]
fn a_rename_says_what_else_it_moves() {
    check_note(
        "y",
        "eval $0x. y. (x, y)",
        expect![[r#"
        to keep the meaning, this also renames `y` to `y1`
        eval x. «y». (x, y)"#]],
    );
    check_note("z", "eval $0x. y. (x, y)", expect!["no note"]);
    // A tied binder is part of what was asked for.
    check_note("b", "atom $0a def t = Var(a) eval a. t", expect!["no note"]);
    check_note(
        "b",
        "atom $0a eval b. a eval b. (a, b)",
        expect![[r#"
        to keep the meaning, this also renames 2 binders: `b` to `b1`
        atom a eval «b». a eval b. (a, b)"#]],
    );
    check_note(
        "y",
        "eval $0x. (y. x, y. x, y. x, y. x)",
        expect![[r#"
        to keep the meaning, this also renames 4 binders: `y` to `y1`, `y` to `y2`, `y` to `y3`, …
        eval x. («y». x, y. x, y. x, y. x)"#]],
    );
    check_note(
        "g",
        "//- main.lam\n$0f = a\ng = b\nf g",
        expect![[r#"
        to keep the meaning, this also renames `g` to `g1`
        f = a
        «g» = b
        f g"#]],
    );
    check_note(
        "y",
        "//- main.lc\neval e :\n  \\$0x y -> x\n  =a> \\x z -> x",
        expect![[r#"
            to keep the meaning, this also renames `y` to `y1`
            //- main.lc
            eval e :
              \x «y» -> x
              =a> \x z -> x"#]],
    );
}

#[test]
fn what_is_in_the_way_moves() {
    check_lam("y", r"\$0x. \y. x y", expect![[r#"\y. \y1. y y1"#]]);
    check_lam(
        "g",
        "$0f = a\ng = b\nf g",
        expect![[r#"
        g = a
        g1 = b
        g g1"#]],
    );
    check_lam(
        "k",
        "k = a\nk $0z",
        expect![[r#"
        k1 = a
        k1 k"#]],
    );
    check(
        "a",
        "atom a eval Lam($0x. let t = Var(x) in Lam(a. t))",
        expect!["atom a eval Lam(a. let t = Var(a) in Lam(a1. t))"],
    );
    check(
        "x",
        "def f($0y: Atom, t: Term): Term = Lam(x. t)",
        expect!["def f(x: Atom, t: Term): Term = Lam(x1. t)"],
    );
    check(
        "n",
        "atom a def t = Var(a) def f($0a: Int): Term = Lam(a. t)",
        expect!["atom a def t = Var(a) def f(n: Int): Term = Lam(a1. t)"],
    );
    check(
        "Term",
        "def f<$0A>(x: A): A = x",
        expect!["def f<Term>(x: Term): Term = x"],
    );
}

#[test]
fn a_binder_keeps_its_sort() {
    check(
        "β",
        "atom sort Ty atom $0α: Ty data T = V(Ty) eval (α. α, α. V(α))",
        expect!["atom sort Ty atom β: Ty data T = V(Ty) eval (β. β, α. V(α))"],
    );
    check(
        "x",
        "atom sort Ty atom α: Ty eval $0α. α",
        expect![
            "only its name gives this `α` its sort: state the sort first: atom sort Ty atom α: Ty eval «α». α"
        ],
    );
    check(
        "α",
        "atom sort Ty atom α: Ty eval Lam($0x. Var(x))",
        expect![
            "`α` is already an atom of another sort: the binder would be ill-sorted: atom sort Ty atom α: Ty eval Lam(«x». Var(x))"
        ],
    );
}

#[test]
fn unknowns_tie_the_binders_above_them() {
    check(
        "c",
        "atom $0a unify Lam(a. ?X) == Lam(a. Var(a))",
        expect!["atom c unify Lam(c. ?X) == Lam(a. Var(a))"],
    );
    check(
        "?Z",
        "unify $0?X == App(?Y, ?Y), ?X == ?X\nunify ?X == ?Z",
        expect![[r#"
        unify ?Z == App(?Y, ?Y), ?Z == ?Z
        unify ?X == ?Z"#]],
    );
    check(
        "?Y",
        "unify $0?X == App(?Y, ?Y)",
        expect!["`?Y` is already bound beside it: unify ?X == App(«?Y», ?Y)"],
    );
}

#[test]
fn sorts_and_constructors() {
    check(
        "Tree",
        "data $0T = Leaf | Node(T, List<T>) def f(t: T): T = Leaf",
        expect!["data Tree = Leaf | Node(Tree, List<Tree>) def f(t: Tree): Tree = Leaf"],
    );
    check(
        "Tip",
        "data T = $0Leaf def f(t: T): T = match t { Leaf -> Leaf }",
        expect!["data T = Tip def f(t: T): T = match t { Tip -> Tip }"],
    );
    check(
        "Some",
        "data T = $0Leaf eval Some(1)",
        expect![
            "`Some` is not fresh here: this use of it would be captured: data T = Leaf eval «Some»(1)"
        ],
    );
    check(
        "Maybe",
        "eval $0Some(1)",
        expect!["`Some` is built in: eval Some(1)"],
    );
}

#[test]
fn refusals_give_the_place_in_the_way() {
    check(
        "y",
        "def f($0x: Int, y: Int): Int = x",
        expect!["`y` is already bound beside it: def f(x: Int, «y»: Int): Int = x"],
    );
    check(
        "b",
        "atom $0a def broken = Var(b",
        expect!["`b` is in text that does not parse: mend that first: atom a def broken = Var(«b»"],
    );
    check(
        "y",
        "def f(y: Atom): Term = Lam($0x. Var(x))",
        expect![
            "`y` already stands for an atom here: the binder would be tied to it: def f(«y»: Atom): Term = Lam(x. Var(x))"
        ],
    );
    check(
        "c",
        "//- a.nom\natom $0a\n//- b.nom\natom c\n//- c.nom\nimport \"a.nom\" import \"b.nom\" \
         eval c",
        expect![[r#"
        `c` is not fresh here: this use of it would be captured: //- a.nom
        atom a
        //- b.nom
        atom c
        //- c.nom
        import "a.nom" import "b.nom" eval «c»"#]],
    );
    check_lam(
        "y",
        "$0x y",
        expect!["`y` is not fresh here: this use of it would be captured: x «y»"],
    );
    check_lam(
        "a b",
        r"\$0x. x",
        expect![[
            r#"`a b` will not do: a name has no spaces, brackets or signs of the syntax: \x. x"#
        ]],
    );
}

#[test]
fn a_safe_rename_is_not_refused() {
    check(
        "c",
        "//- a.nom\natom $0a\n//- b.nom\nimport \"a.nom\" atom c eval c",
        expect![[r#"
        //- a.nom
        atom c
        //- b.nom
        import "a.nom" atom c eval c"#]],
    );
    check(
        "y",
        "def broken = (x eval Lam($0x. Var(x))",
        expect!["def broken = (x eval Lam(y. Var(y))"],
    );
    check_lam("-", r"\$0x->x", expect![[r#"\- ->-"#]]);
}

//! Definitions, references, equivalent terms, calls, and the structure of a file.

use expect_test::{Expect, expect};
use nominal_ide::{FilePosition, FileRange, Snapshot};

use crate::fixture::Fixture;

/// Shows the places that `feature` finds from the cursor, between `«»`.
pub(crate) fn check(
    feature: fn(&Snapshot, FilePosition) -> Vec<FileRange>,
    text: &str,
    expected: Expect,
) {
    let mut fixture = Fixture::new(text);
    let places = feature(&fixture.snapshot(), fixture.cursor());
    expected.assert_eq(&fixture.show(&places));
}

#[test]
fn definition() {
    let go = Snapshot::definition;
    check(
        go,
        "def i = Lam(x. Var(x)) def j = i eval Lam($0y. Var(y))",
        expect!["def «i» = Lam(x. Var(x)) def «j» = i eval Lam(y. Var(y))"],
    );
    check(
        go,
        "def i = Lam($0x. Var(x))",
        expect!["def i = Lam(«x». Var(x))"],
    );
    check(
        go,
        "atom a unify Lam($0a. ?X) == ?Y",
        expect!["atom «a» unify Lam(a. ?X) == ?Y"],
    );
    check(
        go,
        "unify ?X == App($0?X, ?Y)",
        expect!["unify «?X» == App(?X, ?Y)"],
    );
    check(
        go,
        "//- main.lam\nf = let i = \\x. x in $0\\y. y",
        expect![[r#"f = let «i» = \x. x in \y. y"#]],
    );
    check(
        go,
        "//- main.lam\ni = \\x. x\n\\$0y. (\\z. z) y",
        expect![[r#"
        i = \x. x
        \«y». (\z. z) y"#]],
    );
    check(
        go,
        "//- a.nom\nimport \"$0b.nom\"\n//- b.nom\natom b",
        expect![[r#"
        //- a.nom
        import "b.nom"
        //- b.nom
        «»atom b"#]],
    );
}

#[test]
fn type_definition() {
    check(
        Snapshot::type_definition,
        "atom sort V data T = A def f(x: List<(T, V)>): Bool = $0x == []",
        expect!["atom sort «V» data «T» = A def f(x: List<(T, V)>): Bool = x == []"],
    );
}

#[test]
fn references_take_in_tied_binders() {
    let find = |snapshot: &Snapshot, position| {
        snapshot
            .references(position, false)
            .iter()
            .map(|it| it.place)
            .collect()
    };
    check(
        find,
        "atom $0a def t = Var(a) eval (a. (a, t), a. a)",
        expect!["atom «a» def t = Var(«a») eval («a». («a», t), a. a)"],
    );
    check(
        find,
        "def f(t: Term): Term = match t { Lam(x. e) -> Lam(x. App(e, Var($0x))), _ -> t }",
        expect![
            "def f(t: Term): Term = match t { Lam(«x». e) -> Lam(«x». App(e, Var(«x»))), _ -> t }"
        ],
    );
    check(
        find,
        "//- main.lam\nf = $0x\n\\x. x f\nx = x",
        expect![[r#"
        f = «x»
        \x. x f
        x = x"#]],
    );
}

#[test]
fn implementations_are_the_equivalent_terms_of_all_files() {
    let files = "def $0i = Lam(x. Var(x))\n//- b.nom\nimport \"main.nom\" def j = Lam(y. Var(y)) \
        eval App(Lam(z. Var(z)), Lam(x. i))";
    check(
        Snapshot::implementations,
        files,
        expect![[r#"
        def i = Lam(x. Var(x))
        //- b.nom
        import "main.nom" def «j» = Lam(y. Var(y)) eval App(«Lam(z. Var(z))», Lam(x. i))"#]],
    );
    check(
        Snapshot::implementations,
        "//- a.lam\n$0k = \\x y. x\n//- b.lam\nf (\\a\\b. a) (\\a\\b. b)",
        expect![[r#"
        //- a.lam
        k = \x y. x
        //- b.lam
        f («\a\b. a») (\a\b. b)"#]],
    );

    let lenses = |it: &Snapshot, FilePosition { file, .. }| {
        it.repeated_definitions(file)
            .iter()
            .map(|&range| FileRange { file, range })
            .collect()
    };
    check(
        lenses,
        "//- main.lam\nt = \\x y. x\nf = \\x y. y\nzero = \\s z. z",
        expect![[r#"
        t = \x y. x
        «f» = \x y. y
        «zero» = \s z. z"#]],
    );
}

#[test]
fn call_hierarchy() {
    let text = "def f(n: Int): Int = g(n) def $0g(n: Int): Int = f(n) + h def h = 1 eval g(1)";
    let callers = |snapshot: &Snapshot, position| {
        let calls = snapshot.incoming_calls(position);
        calls.iter().map(|it| it.other.place).collect()
    };
    check(
        callers,
        text,
        expect!["def «f»(n: Int): Int = g(n) def g(n: Int): Int = f(n) + h def h = 1 «eval g(1)»"],
    );

    let callees = |snapshot: &Snapshot, position| {
        let calls = snapshot.outgoing_calls(position);
        calls.iter().map(|it| it.other.place).collect()
    };
    check(
        callees,
        text,
        expect!["def «f»(n: Int): Int = g(n) def g(n: Int): Int = f(n) + h def «h» = 1 eval g(1)"],
    );
}

#[test]
fn selections_grow() {
    let grow = |it: &Snapshot, at: FilePosition| {
        it.selections(at)
            .iter()
            .take(4)
            .map(|&range| FileRange {
                file: at.file,
                range,
            })
            .collect()
    };
    check(
        grow,
        "eval Lam(x. App(Var($0x), Var(x)))",
        expect!["eval Lam(«x. «App(«Var(«x»)», Var(x))»»)"],
    );
}

#[test]
fn outline_search_and_folds() {
    let mut fixture = Fixture::new(
        "-- one\n-- two\natom a, b\ndef size(t: Term): Int =\n  match t {\n    _ -> 1,\n  }\n",
    );
    let snapshot = fixture.snapshot();
    let file = fixture.file();
    let outline: Vec<_> = snapshot
        .outline(file)
        .into_iter()
        .map(|it| (it.name, it.kind, it.children.len()))
        .collect();
    let found: Vec<_> = snapshot
        .search_declarations("a")
        .into_iter()
        .map(|it| it.name)
        .collect();
    let folds: Vec<_> = snapshot
        .folds(file)
        .iter()
        .map(|it| (it.first_line, it.last_line, it.kind))
        .collect();
    expect![[r#"
        [("Term", Sort, 3), ("a", FreeAtom, 0), ("b", FreeAtom, 0), ("size", Function, 0)]
        ["a", "Var", "App", "Lam"]
        [(1, 2, Comment), (4, 7, Code), (5, 7, Code)]"#]]
    .assert_eq(&format!("{outline:?}\n{found:?}\n{folds:?}"));
}

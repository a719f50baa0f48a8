//! Hover, highlighting, inlay hints, completion and signature help.

use expect_test::{Expect, expect};
use nominal_ide::{Completions, HintKind};

use crate::fixture::{Fixture, insertion};

/// Shows the code, the facts and the documentation, with `|` between them.
pub(crate) fn hover(text: &str, expected: Expect) {
    let mut fixture = Fixture::new(text);
    let hover = fixture.snapshot().hover(fixture.cursor()).unwrap();

    let mut parts = vec![hover.code];
    parts.extend(hover.facts);
    parts.extend(hover.documentation);
    expected.assert_eq(&parts.join(" | "));
}

#[test]
fn hovers() {
    hover(
        "//- main.lam\ntwo = \\s z. s (s z)\nfour = two two\ntwo $0two",
        expect![[
            r#"two = \s. \z. s (s z) | Support: `{}` | That is the Church numeral 2. | The whole term normalises to `\z. \z1. z (z (z (z z1)))` | That is the Church numeral 4."#
        ]],
    );
    hover(
        "//- main.lam\ni = \\x. x\nf = \\y. y ($0\\w. w)",
        expect!["w | A bound atom: its name does not matter. | α-equivalent to `i`"],
    );
    hover(
        "atom a\ndef u = Lam(y. Var(a))\n-- Not this.\n\n-- A constant.\ndef $0t = Lam(x. Var(a))",
        expect![
            "def t: Term = Lam(x. Var(a)) | Support: `{a}` | α-equivalent to `u` | A constant."
        ],
    );
    hover(
        "atom a def $0f<A>(x: A): (A, Atom) = (x, a)",
        expect!["def f<A>(x: A): (A, Atom) | Support: `{a}`"],
    );
    hover(
        "atom a def $0t = App(Var(a), oops)",
        expect!["def t: Term | Support: at most `{a}`"],
    );
    hover(
        "atom a def t = Var(a) eval Lam($0a. t)",
        expect!["a: Atom | A bound atom, tied to the declared `a`: the binder captures it."],
    );
    hover(
        "atom a, b eval (a $0<-> b) Var(a)",
        expect!["(Var(b): Term) | Support: `{b}`"],
    );
    hover(
        "atom a, b unify Lam(a. $0?X) == Lam(b. Var(b))",
        expect![
            "?X: Term | An unknown: it stands for any term, and may be captured. | Unifier: `?X := Var(a)`"
        ],
    );
    hover(
        "ass$0ert forall (x: Bool, y: Option<Bool>). x or not x",
        expect![" | No counterexample in 6 cases, which are all that there are."],
    );
    hover(
        "def f(t: $0Term): Int = 1",
        expect!["data Term = Var(Atom) | App(Term, Term) | Lam(Atom. Term)"],
    );
    hover(
        "//- main.lam\ntwo = \\s z. s (s z)\nfour = \\s z. s (s (s (s z)))\n$0square = two two",
        expect![[
            r#"square = \z. \z1. z (z (z (z z1))) | Support: `{}` | α-equivalent to `four` | That is the Church numeral 4."#
        ]],
    );
    hover(
        "//- main.lam\n$0omega = (\\x. x x) (\\x. x x)",
        expect![
            "omega | Support: `{}` | No normal form was found within the editor's small budget."
        ],
    );
}

#[test]
fn a_large_value_is_laid_out_to_a_width() {
    let tree = "def tree(n: Int): Term = if n == 0 then Lam(x. Var(x)) else App(tree(n - 1), Lam(y. tree(n - 1)))";
    hover(
        &format!("{tree} def $0t = (tree(3), range(0, 40))"),
        expect![[r#"
            def t: (Term, List<Int>) =
              (
                App(
                  App(
                    App(Lam(x. Var(x)), Lam(y. Lam(x. Var(x)))),
                    Lam(y. App(Lam(x. Var(x)), Lam(y. Lam(x. Var(x)))))),
                  Lam(
                    y. App(
                      App(Lam(x. Var(x)), Lam(y. Lam(x. Var(x)))),
                      Lam(y. App(Lam(x. Var(x)), Lam(y. Lam(x. Var(x)))))))),
                [
                  0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18,
                  19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33, 34,
                  35, 36, 37, 38, 39]) | Support: `{}`"#]],
    );
    hover(
        &format!("{tree} ev$0al tree(2)"),
        expect![[r#"
        App(
          App(Lam(x. Var(x)), Lam(y. Lam(x. Var(x)))),
          Lam(y. App(Lam(x. Var(x)), Lam(y. Lam(x. Var(x)))))) | Sort: `Term` | Support: `{}`"#]],
    );
    hover(
        "//- main.lam\ntwo = \\s z. s (s z)\nf = \\x. pair (x left) (x right)\n$0two f (two f leaf)",
        expect![[r#"
            two = \s. \z. s (s z)

            -- The whole term normalises to
            pair
              (pair
                (pair (pair (leaf left) (leaf right) left)
                  (pair (leaf left) (leaf right) right) left)
                (pair (pair (leaf left) (leaf right) left)
                  (pair (leaf left) (leaf right) right) right) left)
              (pair
                (pair (pair (leaf left) (leaf right) left)
                  (pair (leaf left) (leaf right) right) left)
                (pair (pair (leaf left) (leaf right) left)
                  (pair (leaf left) (leaf right) right) right) right) | Support: `{}` | That is the Church numeral 2."#]],
    );
}

/// Shows the kind of each `a`.
fn kinds_of_a(text: &str, expected: Expect) {
    let mut fixture = Fixture::new(text);
    let snapshot = fixture.snapshot();
    let file = fixture.file();
    let kinds: Vec<_> = snapshot
        .highlights(file, None)
        .into_iter()
        .filter(|it| &fixture.text(file)[it.range] == "a")
        .map(|it| it.kind)
        .collect();
    expected.assert_eq(&format!("{kinds:?}"));
}

#[test]
fn highlighting_tells_bound_free_and_tied_apart() {
    kinds_of_a(
        "atom a def t = Var(a) eval (a. (t, a), a. a)",
        expect!["[FreeAtom, FreeAtom, TiedAtom, TiedAtom, BoundAtom, BoundAtom]"],
    );
}

#[test]
fn highlighting_tells_closing_from_capturing() {
    kinds_of_a(
        "def f(t: Atom. Atom): Atom. Atom = new a. a. t @ a",
        expect!["[BoundAtom, ClosingAtom, ClosingAtom]"],
    );
    kinds_of_a(
        "def f(t: Atom. Atom): Atom. Atom = match t { a. u -> a. u }",
        expect!["[BoundAtom, ClosingAtom]"],
    );
    kinds_of_a(
        "def f(a: Atom, u: Atom): Atom. Atom = a. u",
        expect!["[Variable, TiedAtom]"],
    );
    kinds_of_a(
        "eval a. let u = a in a. u",
        expect!["[BoundAtom, BoundAtom, TiedAtom]"],
    );
}

#[test]
fn a_result_is_not_said_to_equal_the_name_that_was_evaluated() {
    hints(
        HintKind::Result,
        "def sum = x. x def same = y. y eval sum eval (same) eval z. z",
        expect![
            "def sum = x. x def same = y. y eval sum«⇒ x. x = same» eval (same)«⇒ y. y = sum» eval z. z«⇒ z. z = sum = same»"
        ],
    );
    hints(
        HintKind::Result,
        "//- main.lam\nid = \\x. x\nid\nid id",
        expect![[r#"
            id = \x. x
            id«⇒ \x. x»
            id id«⇒ \x. x = id»"#]],
    );
}

/// Shows the hints of one kind in the text, between `«»`.
pub(crate) fn hints(kind: HintKind, text: &str, expected: Expect) {
    let mut fixture = Fixture::new(text);
    let edits: Vec<_> = fixture
        .hints(kind)
        .iter()
        .map(|hint| insertion(hint.offset, &format!("«{}»", hint.label)))
        .collect();
    fixture.apply(fixture.file(), &edits);
    expected.assert_eq(&fixture.show(&[]));
}

#[test]
fn inlay_hints() {
    hints(
        HintKind::Support,
        "atom a, b def t = Lam(a. App(Var(a), Var(b)))",
        expect!["atom a, b def t = Lam(a. App(Var(a), Var(b)))«supp = {b}»"],
    );
    hints(
        HintKind::Sort,
        "def t = let (n, xs) = (1, [true]) in Some(xs)",
        expect![
            "def t«: Option<List<Bool>>» = let (n«: Int», xs«: List<Bool>») = (1, [true]) in Some(xs)"
        ],
    );
    hints(
        HintKind::Result,
        "atom a eval 1 + 2 unify a. ?X == a. a",
        expect!["atom a eval 1 + 2«⇒ 3» unify a. ?X == a. a«⇒ ?X := a»"],
    );
    hints(
        HintKind::Result,
        "//- main.lam\nid = \\x. x\nid id\n(\\x. x x) (\\x. x x)",
        expect![[r#"
            id = \x. x
            id id«⇒ \x. x = id»
            (\x. x x) (\x. x x)«no normal form found within the editor's budget»"#]],
    );
    hints(
        HintKind::Property,
        "assert forall (t: Term) upto 3. t == t",
        expect!["assert forall (t: Term) upto 3. t == t«no counterexample up to size 3»"],
    );
    hints(
        HintKind::Property,
        "assert forall (x: Atom, y: Atom, z: Atom). x == x",
        expect![
            "assert forall (x: Atom, y: Atom, z: Atom). x == x«no counterexample in all 5 cases»"
        ],
    );
}

/// Shows the first few candidates, with a star on those of the expected sort.
pub(crate) fn complete(text: &str, expected: Expect) {
    let mut fixture = Fixture::new(text);
    let shown = match fixture.snapshot().completions(fixture.cursor()) {
        Some(Completions::Names { candidates, .. }) => {
            let mut shown = Vec::new();
            for candidate in candidates.into_iter().take(5) {
                let star = if candidate.fits { "*" } else { "" };
                shown.push(candidate.snippet.unwrap_or(candidate.label.into()) + star);
            }
            shown.join("  ")
        }
        Some(Completions::ImportPath(typed)) => {
            format!("a path from {:?}", &fixture.text(fixture.file())[typed])
        }
        None => "nothing".to_owned(),
    };
    expected.assert_eq(&shown);
}

#[test]
fn completion_knows_scope_and_sort() {
    complete(
        "atom a def t = Var(a) eval Lam(x. Var($0",
        expect!["x*  a*  supply($1)*  fresh($1)*  App($1, $3)"],
    );
    complete(
        "atom a def t = Var(a) eval App(t, $0)",
        expect!["App($1, $3)*  Lam(${1:x}. $2)*  Var($1)*  t*  a"],
    );
    complete(
        "def f(count: Int, other: Term): Int = 1 + o$0",
        expect![
            "count*  mod(${1:m}, ${2:n})*  other  or_else(${1:o}, ${2:default})  concat(${1:xss})"
        ],
    );
    complete(
        "def f(t: Term): Int = match t { $0",
        expect![[r#"

              Var(x) -> ${1:_},
              App(t1, t2) -> ${2:_},
              Lam(x. body) -> ${3:_},
            *  App($1, $3)*  Lam(${1:x}. $2)*  Var($1)*  None"#]],
    );
    complete("def f(t: T$0", expect!["Term  Atom  Int  String  List<$1>"]);
    complete(
        "atom a\nas$0",
        expect!["assert $0  assert forall (${1:t}: ${2:Term}). $0"],
    );
    complete("def $0", expect!["nothing"]);
    complete("-- V$0", expect!["nothing"]);
    complete("import \"lib/$0", expect![[r#"a path from "lib/""#]]);
    complete(
        "//- main.lam\nearly = a\nf = \\each. e$0\nelse = b",
        expect!["each  early  let ${1:x} = $2 in $0"],
    );
}

#[test]
fn completion_sees_a_scope_that_a_bracket_closes() {
    complete(
        "def f(o: Option<Int>): Int = match o { Some(n) -> $0, None -> 0 }",
        expect!["n*  f(${1:o})*  div(${1:m}, ${2:n})*  length(${1:xs})*  max(${1:m}, ${2:n})*"],
    );
    complete(
        "eval Lam(y. Var( $0 ))",
        expect!["y*  supply($1)*  fresh($1)*  App($1, $3)  Lam(${1:x}. $2)"],
    );
    complete(
        "def f(t: Term): Term = let u = $0 in t",
        expect!["t  App($1, $3)  Lam(${1:x}. $2)  Var($1)  f(${1:t})"],
    );
    complete(
        "//- main.lam\nf = (\\y. y $0)",
        expect!["y  f  let ${1:x} = $2 in $0"],
    );
    complete(
        "//- main.lam\nf = (\\y. y) $0",
        expect!["f  let ${1:x} = $2 in $0"],
    );
}

#[test]
fn completion_knows_which_keyword_is_due() {
    complete("eval if true th$0", expect!["then"]);
    complete("eval let u = Var(a) $0", expect!["in  and  or"]);
    complete("eval if true then 1 el$0", expect!["else"]);
    complete("atom a eval (a <-> a) Va$0", expect!["Var($1)"]);
    complete("assert for$0", expect!["forall (${1:t}: ${2:Term}). $0"]);
    complete("assert forall (t: Term) u$0", expect!["upto"]);
    complete("equivariant $0", expect!["def"]);
    complete("import $0", expect!["nothing"]);
}

/// Shows the signature and its active parameter.
pub(crate) fn signature(text: &str, expected: Expect) {
    let mut fixture = Fixture::new(text);
    let Some(help) = fixture.snapshot().signature_help(fixture.cursor()) else {
        expected.assert_eq("nothing");
        return;
    };
    let active = &help.label[help.parameters[help.active]];
    expected.assert_eq(&format!("{} at {active}", help.label));
}

#[test]
fn signature_help() {
    signature(
        "def f(n: Int, t: (Int, Term)): Int = n eval f(1, $0",
        expect!["def f(n: Int, t: (Int, Term)): Int at t: (Int, Term)"],
    );
    signature(
        "eval App(Lam($0), Var(a))",
        expect!["Lam(Atom. Term): Term at Atom. Term"],
    );
    signature(
        "def f(t: Term): Int = match t { App(l, $0",
        expect!["App(Term, Term): Term at Term"],
    );
    signature("eval Var(a)$0", expect!["nothing"]);
}

#[test]
fn a_result_is_named_by_the_definitions_that_are_visible_there() {
    let text = "//- main.lam
i = \\x. x
i i
let j = \\y. y; i = \\p q. p in j j
k = \\z. z
k k
i = \\p q. q
k k
late = \\w. w";
    let hints = Fixture::new(text).hints(HintKind::Result);
    let labels: Vec<&str> = hints.iter().map(|hint| hint.label.as_str()).collect();
    assert_eq!(
        labels,
        [
            r"⇒ \x. x = i",
            r"⇒ \y. y = j",
            r"⇒ \z. z = i = k",
            r"⇒ \z. z = k"
        ]
    );
}

//! The diagnostics and the results of a file, and the checks of them that other modules share.

use expect_test::{Expect, expect};
use nominal_ide::{Diagnostic, FilePosition, Printed, Severity, Stage};

use crate::fixture::Fixture;

/// Shows each diagnostic of the first file with the text under it, and its related places.
pub(crate) fn check(text: &str, expected: Expect) {
    let mut fixture = Fixture::new(text);
    let file = fixture.file();
    let mut lines = Vec::new();
    for it in fixture.snapshot().diagnostics(file) {
        let covered = &fixture.text(file)[it.range];
        lines.push(format!("{} «{covered}» {}", it.code.as_str(), it.message));
        for (place, message) in &it.related {
            let covered = &fixture.text(place.file)[place.range];
            lines.push(format!("  «{covered}» {message}"));
        }
    }
    expected.assert_eq(&lines.join("\n"));
}

pub(crate) fn check_clean(text: &str) {
    assert_eq!(errors_and_warnings(text), [], "{text}");
}

/// The code of each error and warning.
pub(crate) fn codes(text: &str) -> Vec<&'static str> {
    let found = errors_and_warnings(text);
    found.iter().map(|it| it.code.as_str()).collect()
}

fn errors_and_warnings(text: &str) -> Vec<Diagnostic> {
    let mut fixture = Fixture::new(text);
    let mut found = fixture.snapshot().diagnostics(fixture.file());
    found.retain(|it| it.code.severity() < Severity::Hint);
    found
}

/// The printed result of each item that is evaluated, or `None` where it fails.
pub(crate) fn results(text: &str) -> Vec<Option<String>> {
    let mut fixture = Fixture::new(text);
    let snapshot = fixture.snapshot();
    let file = fixture.file();

    let mut results = Vec::new();
    for item in snapshot.evaluated_items(file) {
        let offset = item.start();
        let result = snapshot.evaluate(FilePosition { file, offset }, Printed::Whole, |_| {});
        results.push(result.ok());
    }
    results
}

#[test]
fn a_broken_declaration_gives_no_errors_at_its_uses() {
    for text in [
        "def f(x: Int y: Int): Int = x\neval f(1, 2)",
        "def size<X(l: List<X>): Int = 0\neval size([1])",
        "data T = V(Atom) | A(T T)\ndef f(t: T): T = match t { A(l, r) -> A(r, l), V(_) -> t }",
        "data T = V(Atom | A(T, T) | L(Atom. T)\neval L(x. A(V(x), V(x)))",
        "data T = V | A(T, T) L(Atom. T)\neval L(x. A(V, V))",
        "data T = V(Atom, | W\ndef f(t: T): Int = match t { W -> 1 }\neval f(W)",
        "atom a b\neval (a, b)",
        "sort Env = List<(Atom Term)>\ndef e: Env = [(x. x, 1)]\neval e",
        "//- main.lam\nid x = [x]\nid id",
        "//- main.lam\nlet rec f = \\x. f x; g = f in g",
        "//- main.lam\nlet a = \\x. x)\n    b = c\nin \\z. z",
    ] {
        assert_eq!(codes(text), ["syntax"], "{text}");
        assert!(results(text).iter().all(Option::is_none), "{text}");
    }
    assert_eq!(
        codes("data T = V(Atomm) | A(T, T) def f(t: T, x: Atom): T = t[x := t]"),
        ["unknown-name"]
    );
    assert_eq!(
        codes("def f(x: Int): Int = (x\neval f(true)"),
        ["syntax", "sort-mismatch"]
    );
}

#[test]
fn operands_and_branches_that_are_wrong_alike_are_one_mistake() {
    for text in [
        r#"eval "a" + "b""#,
        r#"eval "a" < "b""#,
        "def f(b: Bool): Term = match b { true -> 1, false -> 2 }",
    ] {
        assert_eq!(codes(text), ["sort-mismatch"], "{text}");
    }
    assert_eq!(codes(r#"eval "a" + true"#).len(), 2);
}

#[test]
fn a_bracket_that_is_never_closed_is_reported_where_it_opens() {
    check(
        "eval match 1 { 1 -> Some(1, _ -> None }",
        expect!["syntax «(» this `(` is never closed"],
    );
    check(
        "eval if true then [Some(1) else []",
        expect!["syntax «[» this `[` is never closed"],
    );
    check(
        "eval Some(1 2)",
        expect!["syntax «2» expected `,` or `)`, found `2`"],
    );
}

#[test]
fn a_binding_in_the_first_column_belongs_to_a_let_that_has_an_in() {
    assert_eq!(
        results("//- main.lam\nlet a = \\x. x\nb = a\nc = b\nin c"),
        [Some(r"\x. x".to_owned())]
    );
    assert_eq!(
        results("//- main.lam\nf = let a = \\x. x\nb = let c = a in c\nin b\nf"),
        [Some(r"\x. x".to_owned())]
    );
    let half_typed = "//- main.lam\nf = let a = \\x. x\nb = let c = \\y. y in c\nb";
    assert_eq!(codes(half_typed), ["syntax"]);
    assert_eq!(results(half_typed), [Some(r"\y. y".to_owned())]);

    // An `in` far below turns all these definitions into bindings, which end with its term.
    let bindings = "b = a\n".repeat(20);
    let mut fixture = Fixture::new(&format!("//- main.lam\nlet a = a\n{bindings}$0\na"));
    let file = fixture.file();
    assert_eq!(fixture.snapshot().diagnostics(file), []);

    fixture.host.edit(file, fixture.selection.range, "in b");
    let mut after = fixture.snapshot().diagnostics(file);
    after.retain(|it| it.code.severity() < Severity::Hint);
    let messages: Vec<String> = after.into_iter().map(|it| it.message).collect();
    assert_eq!(messages, ["`a` is free"]);
}

#[test]
fn a_hidden_atom_does_not_print_as_the_one_that_hides_it() {
    let text =
        "//- main.nom\nimport \"lib.nom\" atom a eval t eval (t, a)\n//- lib.nom\natom a def t = a";
    assert_eq!(
        results(text),
        ["a1", "(a1, a)"].map(|it| Some(it.to_owned()))
    );
}

#[test]
fn names() {
    check(
        "eval (zz, zz, Nope) def f(x: Int, x: Gone): Int = x",
        expect![[r#"
        unknown-name «zz» unknown name `zz`
        unknown-name «Nope» unknown constructor `Nope`
        unused «x» the parameter `x` is never used
        duplicate «x» `x` is declared twice
          «x» first declared here
        unknown-name «Gone» unknown sort `Gone`"#]],
    );
    check(
        "def f(n: Int): Int = c def c = f(1) sort A = List<A> eval c",
        expect![[r#"
        unused «n» the parameter `n` is never used
        cyclic-definition «c» `c` depends on itself
          «f» through `f`
        cyclic-definition «A» `A` depends on itself"#]],
    );
    check(
        "def f(n: Int): Int = let m = 1 in 2 def x = Lam(x. Var(x))",
        expect![[r#"
        unused «n» the parameter `n` is never used
        unused «m» the binding `m` is never used"#]],
    );
    check(
        "//- m.nom\nimport \"a.nom\" import \"b.nom\" eval x. x eval x\n//- a.nom\natom x\n\
         //- b.nom\natom x",
        expect![[r#"
        ambiguous-name «x» two imports bring `x`
          «x» one is declared here
          «x» one is declared here"#]],
    );
    check(
        "//- a.nom\nimport \"b.nom\" import \"c.nom\" import \"no\" eval gone\n//- b.nom\n\
         import \"a.nom\"\n//- c.nom\n",
        expect![[r#"
        import «"b.nom"» importing `b.nom` leads back to this file
        unused «"c.nom"» nothing from `c.nom` is used
        import «"no"» cannot import `no`: no such file"#]],
    );
    check(
        "//- main.lam\n\\xy. x\nlambda z\nlet a = q; b = q in a",
        expect![[r#"
            free-atom «x» `x` is free: `\xy` binds the one name `xy`; write `\x y` to bind each letter; or, to read each letter as a name, add the comment `nominal: letters`
            free-atom «lambda» `lambda` is free: write `\` or `λ` to start a function
            free-atom «z» `z` is free
            free-atom «q» `q` is free
            unused «b» the binding `b` is never used"#]],
    );
}

#[test]
fn sorts() {
    check(
        "def f(n: Int): Int = n eval f eval f(1, 2) eval 1 + true eval Lam(1, 2)",
        expect![[r#"
            sort-mismatch «f» `f` is a function, which is not a value: call it, as in `f(..)`
            sort-mismatch «f(1, 2)» `f` takes 1 argument, but is given 2
            sort-mismatch «true» expected `Int`, found `Bool`
            sort-mismatch «Lam(1, 2)» `Lam` takes an abstraction: write a dot after the binder, as in `x. body`"#]],
    );
    check(
        "data T = A(Int. Int) | B(List) def g<A>(x: A): Int = x",
        expect![[r#"
        sort-mismatch «Int» `Int` is not an atom sort
        sort-mismatch «List» `List` takes 1 sort argument, but is given 0
        sort-mismatch «x» expected `Int`, found `A`"#]],
    );
    check_clean(
        "def none = [] assert 1 :: none == [1], [true] ++ none == [true], -9223372036854775808 < 0",
    );
    check_clean(
        "sort Pair<A> = (A, A) def twice<A>(x: A): Pair<A> = (x, x) \
         assert twice(twice(1)) == ((1, 1), (1, 1))",
    );
}

#[test]
fn patterns() {
    check(
        "def f(p: (Bool, List<Int>)): Int = match p { (true, _) -> 1, (_, []) -> 2, \
         (true, [_]) -> 3 }",
        expect![[r#"
        missing-case «match p» no arm matches `(false, _ :: _)`
        unreachable-case «(true, [_])» the arms above match all that this one does"#]],
    );
    check(
        "eval let Some(x) = Some(1) in x eval match 1 { 0 -> 0 }",
        expect![[r#"
        missing-case «Some(x)» this pattern does not match `None`: use `match`
        missing-case «match 1» no arm matches `_`"#]],
    );
}

#[test]
fn failures_say_why() {
    check(
        "atom a, b def inner = Var(a) def outer = Lam(b. inner) assert a # outer",
        expect![[r#"
        not-fresh «a # outer» `a` is not fresh for this term, whose support is {a}
          «outer» `a` is in the support of `outer`
          «inner» `a` is in the support of `inner`
          «a» `a` occurs free here"#]],
    );
    check(
        "assert Lam(x. Lam(y. Var(x))) == Lam(x. Lam(y. Var(y)))",
        expect![[r#"
            assertion-failed «Lam(x. Lam(y. Var(x))) == Lam(x. Lam(y. Var(y)))» the two sides are not α-equivalent
             left: Lam(x. Lam(y. Var(x)))
            right: Lam(x. Lam(y. Var(y)))
            they first differ at `Var(x)` and `Var(y)`, with `x` and `y` bound"#]],
    );
    check(
        "atom a assert Lam(a. Var(a)) == Lam(x. Var(a)) assert a = a",
        expect![[r#"
            assertion-failed «Lam(a. Var(a)) == Lam(x. Var(a))» the two sides are not α-equivalent
             left: Lam(a. Var(a))
            right: Lam(x. Var(a))
            they first differ at `Var(a1)` and `Var(a)`, with `a1` bound
            syntax «=» expected `==`, found `=`"#]],
    );
    check(
        "atom a def f(x: Atom): Bool = x == a equivariant def g(x: Atom): Bool = f(x) \
         assert not g(a)",
        expect![[r#"
        not-equivariant «g» `g` is not equivariant: its support is {a}
          «f» `a` is in the support of `f`
          «a» `a` occurs free here"#]],
    );
    check(
        "atom a, b assert forall (t: Term). t[a := Var(b)][b := Var(a)] == t",
        expect![[r#"
        counterexample «t[a := Var(b)][b := Var(a)] == t» this fails for t = Var(b)
         left: Var(a)
        right: Var(b)"#]],
    );
    check(
        "def f(n: Int): Int = n * n eval f(9999999999)",
        expect![[r#"
        limit «eval f(9999999999)» integer overflow: an `Int` has 64 bits
          «n * n» here, in `f`"#]],
    );
    check(
        "atom a, b assert a. ?X == b. ?X, a # (a <-> b) ?Y",
        expect![[r#"
        needs-freshness «a. ?X == b. ?X, a # (a <-> b) ?Y» this needs the assumptions `a # ?X, b # ?X, b # ?Y`
        capture «a» this binder captures the `a` in `?X`
          «?X» `a` may be free in this
        capture «b» this binder captures the `b` in `?X`
          «?X» `b` may be free in this"#]],
    );
}

#[test]
fn capture() {
    check(
        "atom a def t = Var(a) eval Lam(a. t) def f(u: Term): Term = Lam(a. u)",
        expect![[r#"
        capture «a» this binder captures the `a` in `t`
          «t» `a` may be free in this
        may-capture «a» `a` is a declared atom, so this binder captures it if `u` holds it
          «u» `a` may be free in this"#]],
    );
    check_clean(
        "atom a def f(n: Int): (Int, Term) = (n, Lam(a. if n > 0 then Var(a) else Var(a)))",
    );
    check_clean("atom a def f(t: Term): Term = if a # t then Lam(a. t) else t");
}

#[test]
fn escape() {
    check(
        "def f(t: Term): Term = match t { Lam(x. App(l, r)) -> let u = l in App(u, t), _ -> t }",
        expect![[r#"
            may-escape «u» `x` may escape: the result may have it in its support
              «x» this atom is new, and means nothing outside"#]],
    );
    check(
        "def f(g: Atom. Term): Term = new x. g @ x",
        expect![[r#"
        may-escape «x» `x` may escape: the result may have it in its support
          «x» this atom is new, and means nothing outside"#]],
    );
    check(
        "eval new x. if true then [Some(x)] else []",
        expect![[r#"
        escape «x» `x` escapes: it is part of the result
          «x» this atom is new, and means nothing outside"#]],
    );
    check_clean(
        "def f(t: Term): Term = match t { Lam(x. e) -> match x # e { true -> e, false -> t }, \
         _ -> t }",
    );
    check_clean(
        "def f(t: Term): Term = match t { Lam(x. e) -> new z. Lam(z. (x <-> z) e), _ -> t }",
    );
    check_clean(
        "def f(s: Term, t: Term): Term = match (s, t) { (Lam(x. e), u) -> App(Lam(x. e), u), \
         _ -> t }",
    );
    check_clean(
        "def f(t: Term): Option<Atom> = match t { Lam(x. Var(y)) -> if x == y then None \
         else Some(y), _ -> None }",
    );
    check_clean(
        "def f(t: Term): Option<Term> = match t { Lam(x. e) -> match f(e) { \
         Some(g) -> Some(Lam(x. g)), None -> None }, _ -> None }",
    );
}

#[test]
fn results_read_back() {
    let found = results(
        "atom a, b atom sort Ty atom x: Ty
         eval Lam(b. Var(a))[a := Var(b)] eval (\"\\n\", -1, [Some(a)]) \
         eval (a <-> b) Lam(a. Var(a))
         unify a :: ?T == ?L, b # ?L unify ?X == App(?X, ?X) unify a. ?X == b. Var(a) \
         unify Var(a) == Var(a)",
    );
    let printed: Vec<String> = found.into_iter().map(Option::unwrap).collect();
    expect![[r#"
        Lam(b1. Var(b))
        ("\n", -1, [Some(a)])
        Lam(b. Var(b))
        ?L := a :: ?T, b # ?T
        no unifier: `?X` would have to contain itself
        no unifier: `a` is not fresh for `Var(a)`
        holds"#]]
    .assert_eq(&printed.join("\n"));
}

#[test]
fn quick_diagnostics_do_not_wait_for_a_search() {
    let mut fixture =
        Fixture::new("def spin(n: Int): Bool = spin(n) assert forall (n: Int). spin(n) eval oops");
    fixture.host.set_fuel(0);
    let snapshot = fixture.snapshot();
    let file = fixture.file();
    snapshot.advance(file, Stage::Static);
    snapshot.advance(file, Stage::Run);
    assert_eq!(snapshot.diagnostics_so_far(file).len(), 1);

    let search = std::thread::spawn(move || snapshot.unless_cancelled(|it| it.diagnostics(file)));
    fixture.host.set_text(file, "");
    assert_eq!(search.join().unwrap(), None);
}

#[test]
fn a_message_from_a_run_uses_the_names_of_the_source() {
    check(
        "def keep(_y: Atom, t: Term): Term = t
         def open(t: Term): Term = match t { Lam(α. body) -> keep(α, body), _ -> t }
         def twice(t: Term): Bool = match t { Lam(α. body) -> (y. body) @ α == body, _ -> true }
         eval open(Lam(x. Var(x))) eval twice(Lam(x. Var(x)))",
        expect![[r#"
            escape «eval open(Lam(x. Var(x)))» the new atom `α` escapes: it is free in the result `Var(α)`
              «α» here, in `open`
            concretion-not-fresh «eval twice(Lam(x. Var(x)))» `α` is not fresh for `y. Var(α)`, so the result depends on its binder's name
              «(y. body) @ α» here, in `twice`"#]],
    );
}

#[test]
fn a_long_trail_shows_its_two_ends() {
    let chain: String = (1..40)
        .map(|n| format!("def d{n} = Lam(x. App(d{}, d{}))\n", n - 1, n.max(2) - 2))
        .collect();
    let asserts = "assert a # d39 assert a # d22 assert a # d20 assert a # d3";
    let mut fixture = Fixture::new(&format!("atom a def d0 = Var(a)\n{chain}{asserts}"));

    let mut trails = Vec::new();
    for diagnostic in fixture.snapshot().diagnostics(fixture.file()) {
        let trail: Vec<&str> = diagnostic
            .related
            .iter()
            .map(|(place, _)| &fixture.text(place.file)[place.range])
            .collect();
        trails.push(trail.join(" "));
    }
    expect![[r#"
        d39 d38 d36 d34 d32 d30 d8 d6 d4 d2 d0 a
        d22 d20 d18 d16 d14 d12 d8 d6 d4 d2 d0 a
        d20 d18 d16 d14 d12 d10 d8 d6 d4 d2 d0 a
        d3 d2 d0 a"#]]
    .assert_eq(&trails.join("\n"));
}

//! Rules and queries: their answers, their explanations, and each editor feature on them.

use expect_test::{Expect, expect};
use nominal_ide::{HintKind, Snapshot};

use crate::diagnostics::{self, results};
use crate::fixture::Fixture;
use crate::{actions, assistance, navigation, rename};

const STEP: &str = "atom a, b
def id = Lam(x. Var(x))
rel step(Term, Term)
rule beta --- step(App(Lam(x. M), N), M[x := N])
rule left step(M, M') --- step(App(M, N), App(M', N))
rule eta --- step(Lam(x. App(M, Var(x))), M)
";

fn with_step(text: &str) -> String {
    format!("{STEP}{text}")
}

/// Shows the line of each query.
fn answers(text: &str, expected: Expect) {
    let lines = results(text).into_iter();
    let lines: Vec<String> = lines.map(|it| it.unwrap_or("(none)".into())).collect();
    expected.assert_eq(&lines.join("\n"));
}

#[test]
fn answers_have_their_constraints_and_no_two_are_alike() {
    answers(
        &with_step(
            "query step(App(id, id), id)
            query upto 3 step(App(App(id, Var(a)), ?X), ?N)
            query step(Lam(a. App(?X, Var(a))), ?N), ?N == ?X
            query Lam(a. ?X) == Lam(b. ?Y)
            query ?X != Var(a), b # ?X
            query upto 5 ?X == a or ?X == b or ?X == a",
        ),
        expect![[r#"
            holds
            ?N := App(Var(a), ?X)
            ?N := ?X, a # ?X
            ?Y := (a <-> b) ?X, b # ?X
            b # ?X, ?X != Var(a)
            ?X := a ; ?X := b"#]],
    );
}

#[test]
fn functions_run_on_partial_values() {
    answers(
        "atom a, b
        def first(ts: List<Term>): Option<Term> = Some(App(nth(ts, 0)?, Var(a)))
        query first(Var(b) :: ?Rest) == Some(?M)
        query upto 9 ?L ++ ?R == [a, b]
        query map(fun x -> App(Var(x), ?M), [a]) == [App(?N, ?N)]
        query App(Var(a), ?X)[a := Var(b)] == App(?Y, Var(b)), a # ?X
        query ?N * ?N == 49, ?N < 0",
        expect![[r#"
            ?M := App(Var(b), Var(a))
            ?L := [], ?R := [a, b] ; ?L := [a], ?R := [b] ; ?L := [a, b], ?R := []
            ?M := Var(a), ?N := Var(a)
            ?X := Var(b), ?Y := Var(b)
            ?N := -7"#]],
    );
}

#[test]
fn lists_of_binders_and_generic_relations() {
    answers(
        "//- main.nom
        data T = V(Atom) | P(T, T) | Fun(List<Atom>. T) | Call(T, List<T>)
        atom a, b
        rel step(T, T)
        rule call length(xs) == length(ns) --- step(Call(Fun((xs). M), ns), M[xs := ns])
        rule flip --- step(Fun([x, y]. M), Fun([y, x]. M))
        query step(Call(Fun([x, y]. P(V(y), V(x))), [V(a), V(b)]), ?N)
        query step(Call(Fun([x, y]. V(x)), [V(a)]), ?N)
        query step(Fun([x, y]. P(V(x), V(a))), ?N)

        rel among<A>(A, List<A>)
        rule here --- among(x, x :: _)
        rule there among(x, xs) --- among(x, _ :: xs)
        query upto 9 among(?N, [1, 2]), among(?X, [a, b]), ?X != a",
        expect![[r#"
            ?N := P(V(b), V(a))
            no derivation: rule `call` comes closest, but its premise `length(xs) == length(ns)` fails with `xs = [?_1, ?_2]`, `ns = [V(a)]`: `2` is not `1`. `call` was to conclude `step(Call(Fun([x, y]. V(x)), [V(a)]), ?N)`
            ?N := Fun([y, x]. P(V(x), V(a)))
            ?N := 1, ?X := b ; ?N := 2, ?X := b"#]],
    );
}

#[test]
fn a_replacement_of_no_stated_sort_is_a_term() {
    answers(
        "atom a
        rel instance(Term, Term)
        rule any --- instance(Lam(x. M), M[x := t])
        assert instance(Lam(x. App(Var(x), Var(a))), App(Lam(y. Var(y)), Var(a)))
        query instance(Lam(x. App(Var(x), Var(a))), ?N)",
        expect!["?N := App(?_1, Var(a))"],
    );
}

#[test]
fn an_error_counts_only_if_the_other_premises_hold() {
    diagnostics::check(
        "rel before(Int, Int) rule r n != 0, div(6, n) == k --- before(n, k)
        rel after(Int, Int) rule r div(6, n) == k, n != 0 --- after(n, k)
        rel bare(Int, Int) rule r div(6, n) == k --- bare(n, k)
        assert not before(0, 1), not after(0, 1), after(2, 3)
        assert not bare(0, 1)",
        expect![[r#"
            limit «assert not bare(0, 1)» division by 0
              «div(6, n)» here, in `r`"#]],
    );
}

#[test]
fn no_derivation_names_the_rule_the_premise_and_the_values() {
    answers(
        &with_step(
            "rel empty(Term)
            rel loops(Term) rule again loops(M) --- loops(M)
            rel normal(Term) rule stuck not step(M, _) --- normal(M)
            rel apart(Atom, Term) rule fresh x # M --- apart(x, M)
            rel same(Term, Term) rule refl --- same(M, M)
            query step(Var(a), ?N)
            query step(App(Var(a), id), ?N)
            query step(App(id, Var(a)), Var(b))
            query step(Lam(a. App(Var(a), Var(a))), ?N)
            query empty(id)
            query loops(id)
            query normal(App(id, id))
            query apart(a, App(Var(b), Var(a)))
            query same(?M, App(?M, id))
            query step(App(id, id), ?N), ?N != id",
        ),
        expect![[r#"
            no derivation: no rule concludes `step(Var(a), ?N)`, as none of `beta`, `left`, `eta` takes `Var(a)` as argument 1
            no derivation: rule `left` comes closest, but its premise `step(M, M')` fails: no rule concludes `step(Var(a), ?M')`, as none of `beta`, `left`, `eta` takes `Var(a)` as argument 1. `left` was to conclude `step(App(Var(a), Lam(x. Var(x))), App(?M', Lam(x. Var(x))))`
            no derivation: rule `beta` comes closest, but its conclusion `step(App(Lam(x. M), N), M[x := N])` fails with `M = Var(x)`, `N = Var(a)`: `Var(a)` is not `Var(b)`. `beta` was to conclude `step(App(Lam(x. Var(x)), Var(a)), Var(b))`
            no derivation: no rule concludes `step(Lam(a. App(Var(a), Var(a))), ?N)`, as with `eta`, `a` is not fresh for `Var(a)` (`eta` binds `x`, which implies that it is fresh for the whole conclusion)
            no derivation: no rule concludes `empty(Lam(x. Var(x)))`, as `empty` has no rules
            no derivation: rule `again` comes closest, but its premise `loops(M)` fails: `loops(Lam(x. Var(x)))` could be derived only from itself. `again` was to conclude `loops(Lam(x. Var(x)))`
            no derivation: rule `stuck` comes closest, but its premise `not step(M, _)` fails with `M = App(Lam(x. Var(x)), Lam(x. Var(x)))`. `stuck` was to conclude `normal(App(Lam(x. Var(x)), Lam(x. Var(x))))`
            no derivation: rule `fresh` comes closest, but its premise `x # M` fails with `x = a`, `M = App(Var(b), Var(a))`: `a` is not fresh for `App(Var(b), Var(a))`. `fresh` was to conclude `apart(a, App(Var(b), Var(a)))`
            no derivation: no rule concludes `same(?M, App(?M, Lam(x. Var(x))))`, as with `refl`, `?M` would have to be `App(?M, Lam(x. Var(x)))`, which holds it
            no derivation: `?N != id` fails: both sides are `Lam(x. Var(x))`"#]],
    );
}

#[test]
fn a_failed_assertion_points_to_the_premise_or_to_the_rule() {
    diagnostics::check(
        &with_step(
            "assert named: step(App(App(id, Var(a)), id), App(Var(b), id))
            assert not exists (N: Term). step(App(id, id), N)",
        ),
        expect![[r#"
            assertion-failed «step(App(App(id, Var(a)), id), App(Var(b), id))» no derivation: rule `beta` comes closest, but its conclusion `step(App(Lam(x. M), N), M[x := N])` fails with `M = Var(x)`, `N = Var(a)`: `Var(a)` is not `Var(b)`. `beta` was to conclude `step(App(Lam(x. Var(x)), Var(a)), Var(b))`, for `left`
              «step(App(Lam(x. M), N), M[x := N])» this conclusion of `beta` fails
            assertion-failed «not exists (N: Term). step(App(id, id), N)» what this denies holds, with N := Lam(x. Var(x)), by rule `beta`
              «beta» this rule derives it"#]],
    );
}

#[test]
fn mistakes_in_rules() {
    diagnostics::check(
        &with_step(
            "rule typo step(N, N1) --- step(App(M, N), App(M, N'))
            rule beta --- step(id, id)
            rule step(M,N) --- step(M, N)
            rule leak --- step(Lam(x. _), Var(x))
            rule sorts --- step(Var(M), M)
            rule unknown --- step(?M, ?M)
            rel odd(Term) rule flip not odd(M) --- odd(App(M, _))
            query odd(M)",
        ),
        expect![[r#"
            unused «N1» the variable `N1` occurs only here, and `N'` only in the conclusion
            duplicate «beta» `step` has two rules called `beta`
              «beta» the first is here
            syntax «step(M,N)» this is read as the label: put one before it, as in `rule beta`
            escape «x» `x` escapes: the rule uses it as a binder, so it is fresh for the conclusion, and the rule can never apply. For an atom that outlives the rule, write `f @ x`
            sort-mismatch «M» expected `Term`, found `Atom`
            misplaced-unknown «?M» a rule has no unknowns: its variables are written with no `?`, as in `M`
            cyclic-definition «odd(M)» `odd` depends on itself through `not`, so no least relation is closed under its rules
            unknown-name «M» unknown constructor `M`: for an unknown, write `?M`"#]],
    );
}

#[test]
fn quick_fixes() {
    actions::check(
        "Write",
        "rel r(Term, Term) rule typo r(N, $0N1) --- r(App(M, N), App(M, N'))",
        expect!["rel r(Term, Term) rule typo r(N, N') --- r(App(M, N), App(M, N'))"],
    );
    actions::check(
        "Write",
        "def id = Lam(x. Var(x)) rel r(Term, Term) rule c --- r($0id, id)",
        expect!["def id = Lam(x. Var(x)) rel r(Term, Term) rule c --- r(id(), id())"],
    );
}

#[test]
fn definitions_and_rules_of_a_relation() {
    let definition = |text, expected| navigation::check(Snapshot::definition, text, expected);
    definition(
        "rel r(Term) rule l r($0M) --- r(App(M, M))",
        expect!["rel r(Term) rule l r(M) --- r(App(«M», M))"],
    );
    definition(
        "rel r(Term) rule l r(N), r($0N) --- r(_)",
        expect!["rel r(Term) rule l r(«N»), r(N) --- r(_)"],
    );
    definition(
        "atom x rel r(Term) rule l r(Var($0x)) --- r(Lam(x. _))",
        expect!["atom x rel r(Term) rule l r(Var(x)) --- r(Lam(«x». _))"],
    );
    definition(
        "eval exists (t: Term). t == $0t",
        expect!["eval exists («t»: Term). t == t"],
    );
    navigation::check(
        Snapshot::implementations,
        "rel $0r(Term) rel s(Term) rule one --- r(_) rule two r(M) --- s(M) rule three --- r(_)",
        expect![
            "rel r(Term) rel s(Term) rule «one» --- r(_) rule two r(M) --- s(M) rule «three» --- r(_)"
        ],
    );
}

#[test]
fn renames() {
    let rule = "rel r(Term) rule l r($0M), (let t = N in t == M) --- r(App(M, N))";
    rename::check(
        "L",
        rule,
        expect!["rel r(Term) rule l r(L), (let t = N in t == L) --- r(App(L, N))"],
    );
    rename::check(
        "N",
        rule,
        expect![
            "`N` is another variable of this rule: rel r(Term) rule l r(M), (let t = N in t == M) --- r(App(M, «N»))"
        ],
    );
    rename::check(
        "t",
        rule,
        expect!["rel r(Term) rule l r(t), (let t1 = N in t1 == t) --- r(App(t, N))"],
    );
    rename::check(
        "s",
        "rel $0r(Term) rule l r(M) --- r(App(M, M)) query r(?M)",
        expect!["rel s(Term) rule l s(M) --- s(App(M, M)) query s(?M)"],
    );
    rename::check(
        "b",
        "atom $0a rel r(Atom) rule l --- r(a) query r(a)",
        expect!["atom b rel r(Atom) rule l --- r(a) query r(b)"],
    );

    let labels = "rel r(Term) rule $0one --- r(_) rule two --- r(_)";
    rename::check(
        "T-One",
        labels,
        expect!["rel r(Term) rule T-One --- r(_) rule two --- r(_)"],
    );
    rename::check(
        "two",
        labels,
        expect![
            "another rule of this relation is called `two`: rel r(Term) rule one --- r(_) rule «two» --- r(_)"
        ],
    );
    rename::check(
        "two",
        "assert $0one: true assert two: true",
        expect!["another assertion is called `two`: assert one: true assert «two»: true"],
    );
}

#[test]
fn hovers() {
    let hover = |text, expected| assistance::hover(&with_step(text), expected);
    hover(
        "$0query upto 2 step(App(App(id, id), id), ?N)",
        expect![[r#"
            ?N := App(Lam(x. Var(x)), Lam(x. Var(x)))
              [left] step(App(App(Lam(x. Var(x)), Lam(x. Var(x))), Lam(x. Var(x))), App(Lam(x. Var(x)), Lam(x. Var(x))))
              └─ [beta] step(App(Lam(x. Var(x)), Lam(x. Var(x))), Lam(x. Var(x)))"#]],
    );
    hover(
        "$0assert exists (N: Term). step(App(id, id), N)",
        expect![[r#"
            N := Lam(x. Var(x))
              [beta] step(App(Lam(x. Var(x)), Lam(x. Var(x))), Lam(x. Var(x)))"#]],
    );
    hover(
        "assert not $0step(id, id)",
        expect!["rel step(Term, Term) | 3 rules: `beta`, `left`, `eta` | Support: `{}`"],
    );
    hover(
        "rule $0drop --- step(App(Lam(x. M), N), M)",
        expect!["rel step(Term, Term) | Rule `drop` of `step`. | It implies `x # N, x # M`."],
    );
    hover(
        "rule under step(M, N) --- step(Lam($0x. M), Lam(x. N))",
        expect![
            "x: Atom | A name of the rule: it differs from its other names, and is fresh for its conclusion."
        ],
    );
}

#[test]
fn hints() {
    assistance::hints(
        HintKind::Freshness,
        STEP,
        expect![[r#"
        atom a, b
        def id = Lam(x. Var(x))
        rel step(Term, Term)
        rule beta --- step(App(Lam(x. M), N), M[x := N])«where x # N»
        rule left step(M, M') --- step(App(M, N), App(M', N))
        rule eta --- step(Lam(x. App(M, Var(x))), M)«where x # M»
    "#]],
    );
    assistance::hints(
        HintKind::Result,
        "rel small(Int) rule one --- small(1) rule two --- small(2)\nquery upto 9 small(?N)",
        expect![[r#"
            rel small(Int) rule one --- small(1) rule two --- small(2)
            query upto 9 small(?N)«⇒ ?N := 1 ; ?N := 2»"#]],
    );
}

#[test]
fn completion_and_signature_help() {
    assistance::complete(
        &with_step("rule l step(M, N) --- ste$0"),
        expect!["step(${1:Term}, ${2:Term})"],
    );
    assistance::complete(
        &with_step("rule l step(body, bo$0) --- step(body, N)"),
        expect!["body*"],
    );
    assistance::signature(
        &with_step("rule l --- step(M, $0"),
        expect!["rel step(Term, Term) at Term"],
    );
}

#[test]
fn rules_are_under_their_relation_and_can_be_searched_for() {
    let mut fixture = Fixture::new(&with_step("assert best: true"));
    let snapshot = fixture.snapshot();
    let mut shown = Vec::new();
    for entry in snapshot.outline(fixture.file()) {
        let children: Vec<&str> = entry.children.iter().map(|it| it.name.as_str()).collect();
        shown.push(format!("{} {children:?}", entry.name));
    }
    let found = snapshot.search_declarations("be").into_iter();
    shown.extend(found.map(|it| format!("found {}", it.name)));
    expect![[r#"
        Term ["Var", "App", "Lam"]
        a []
        b []
        id []
        step ["beta", "left", "eta"]
        best []
        found beta
        found best"#]]
    .assert_eq(&shown.join("\n"));
}

#[test]
fn slips_of_a_new_user() {
    diagnostics::check(
        &with_step(
            "data Type = P | Q
            rule trans step(M, N), step(N, P) --- step(M, N)
            query step(id, ?N), not step(?N, _)
            assert lemma: true
            assert other: true
            assert lemma: forall (t: Term). t == t",
        ),
        expect![[r#"
            sort-mismatch «P» expected `Term`, found `Type`: `P` is a constructor, and no variable of the rule
            hole «_» this hole wants `Term`: in a query, write an unknown `?X`, or `not exists (x: ..). ..` for none
            in scope: `?N: Term`
            duplicate «lemma» two assertions are called `lemma`
              «lemma» the first is here"#]],
    );
}

#[test]
fn a_helper_that_fails_some_steps_in_is_shown_with_the_values_that_it_was_given() {
    diagnostics::check(
        "rel member(Int, List<Int>)
        rule here --- member(x, x :: _)
        rule there member(x, xs) --- member(x, _ :: xs)
        rel small(Int)
        rule listed member(n + 1, ns), ns == [1, 2] --- small(n)
        assert small(7)",
        expect![[r#"
            assertion-failed «small(7)» no derivation: rule `listed` comes closest, but its premise `member(n + 1, ns)` fails with `n = 7`, `ns = [1, 2]`: no rule concludes `member(8, [])`, as none of `here`, `there` takes `[]` as argument 2. `listed` was to conclude `small(7)`
              «member(n + 1, ns)» this premise of `listed` fails"#]],
    );
}

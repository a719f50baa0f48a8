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
        expect![[""]],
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
        expect![[""]],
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
        expect![[""]],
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
        expect![[""]],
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
        expect![[""]],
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
        expect![[""]],
    );
}

#[test]
fn a_failed_assertion_points_to_the_premise_or_to_the_rule() {
    diagnostics::check(
        &with_step(
            "assert named: step(App(App(id, Var(a)), id), App(Var(b), id))
            assert not exists (N: Term). step(App(id, id), N)",
        ),
        expect![[""]],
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
        expect![[""]],
    );
}

#[test]
fn quick_fixes() {
    actions::check(
        "Write",
        "rel r(Term, Term) rule typo r(N, $0N1) --- r(App(M, N), App(M, N'))",
        expect![[""]],
    );
    actions::check(
        "Write",
        "def id = Lam(x. Var(x)) rel r(Term, Term) rule c --- r($0id, id)",
        expect![[""]],
    );
}

#[test]
fn definitions_and_rules_of_a_relation() {
    let definition = |text, expected| navigation::check(Snapshot::definition, text, expected);
    definition("rel r(Term) rule l r($0M) --- r(App(M, M))", expect![[""]]);
    definition("rel r(Term) rule l r(N), r($0N) --- r(_)", expect![[""]]);
    definition(
        "atom x rel r(Term) rule l r(Var($0x)) --- r(Lam(x. _))",
        expect![[""]],
    );
    definition("eval exists (t: Term). t == $0t", expect![[""]]);
    navigation::check(
        Snapshot::implementations,
        "rel $0r(Term) rel s(Term) rule one --- r(_) rule two r(M) --- s(M) rule three --- r(_)",
        expect![[""]],
    );
}

#[test]
fn renames() {
    let rule = "rel r(Term) rule l r($0M), (let t = N in t == M) --- r(App(M, N))";
    rename::check("L", rule, expect![[""]]);
    rename::check("N", rule, expect![[""]]);
    rename::check("t", rule, expect![[""]]);
    rename::check(
        "s",
        "rel $0r(Term) rule l r(M) --- r(App(M, M)) query r(?M)",
        expect![[""]],
    );
    rename::check(
        "b",
        "atom $0a rel r(Atom) rule l --- r(a) query r(a)",
        expect![[""]],
    );

    let labels = "rel r(Term) rule $0one --- r(_) rule two --- r(_)";
    rename::check("T-One", labels, expect![[""]]);
    rename::check("two", labels, expect![[""]]);
}

#[test]
fn hovers() {
    let hover = |text, expected| assistance::hover(&with_step(text), expected);
    hover(
        "$0query upto 2 step(App(App(id, id), id), ?N)",
        expect![[""]],
    );
    hover(
        "$0assert exists (N: Term). step(App(id, id), N)",
        expect![[""]],
    );
    hover("assert not $0step(id, id)", expect![[""]]);
    hover("rule $0drop --- step(App(Lam(x. M), N), M)", expect![[""]]);
    hover(
        "rule under step(M, N) --- step(Lam($0x. M), Lam(x. N))",
        expect![[""]],
    );
}

#[test]
fn hints() {
    assistance::hints(HintKind::Freshness, STEP, expect![[""]]);
    assistance::hints(
        HintKind::Result,
        "rel small(Int) rule one --- small(1) rule two --- small(2)\nquery upto 9 small(?N)",
        expect![[""]],
    );
}

#[test]
fn completion_and_signature_help() {
    assistance::complete(&with_step("rule l step(M, N) --- ste$0"), expect![[""]]);
    assistance::complete(
        &with_step("rule l step(body, bo$0) --- step(body, N)"),
        expect![[""]],
    );
    assistance::signature(&with_step("rule l --- step(M, $0"), expect![[""]]);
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
    expect![[""]].assert_eq(&shown.join("\n"));
}

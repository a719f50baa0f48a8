//! The search for a counterexample.

use expect_test::{Expect, expect};
use nominal_ide::HintKind;

use crate::diagnostics::{check, check_clean, codes};
use crate::fixture::Fixture;

/// Sorts `S0` to `S{depth}`, each of which has one value, made of four of the one before.
fn tower(depth: usize) -> String {
    let level = |n: usize| format!("data S{} = S{0}(S{n}, S{n}, S{n}, S{n})\n", n + 1);
    format!(
        "data S0 = S0\n{}",
        (0..depth).map(level).collect::<String>()
    )
}

/// Shows what the search says of each property that it could not refute.
fn check_summaries(text: &str, expected: Expect) {
    let hints = Fixture::new(text).hints(HintKind::Property);
    let labels: Vec<_> = hints.into_iter().map(|hint| hint.label).collect();
    expected.assert_eq(&labels.join("\n"));
}

#[test]
fn the_search_reaches_a_large_smallest_value_and_crosses_gaps() {
    for property in [
        "assert forall (s: S4). false",
        "assert forall (s: S7, t: Term). false",
        "assert forall (s: Option<S5>). s == None",
        "assert forall (s: List<S4>). match s { [_, _, _] -> false, _ -> true }",
    ] {
        assert_eq!(
            codes(&format!("{}{property}", tower(7))),
            ["counterexample"],
            "{property}"
        );
    }
    check_summaries(
        &format!(
            "{}data Never = Never(Never) data Few = One | No(Never, Few) \
             assert forall (s: Option<S4>, f: Few). true",
            tower(4)
        ),
        expect!["no counterexample in all 2 cases"],
    );
}

#[test]
fn a_search_that_tries_nothing_says_so() {
    let pairs: String = (0..60)
        .map(|n| format!("sort P{} = (P{n}, P{n})\n", n + 1))
        .collect();
    check(
        &format!(
            "{}sort P0 = Bool {pairs} data Never = Never(Never)
             assert forall (_n: Never). false assert forall (_s: S4) upto 9. false
             assert forall (_s: S60). false assert forall (_p: P60). false",
            tower(60)
        ),
        expect![[r#"
            vacuous «assert forall (_n: Never). false» no case exists: the sort of a parameter has no values
            vacuous «assert forall (_s: S4) upto 9. false» no case is as small as 9: the smallest has size 341
            out-of-fuel «assert forall (_s: S60). false» the search ran out of fuel: no size was searched to its end
            out-of-fuel «assert forall (_p: P60). false» the search ran out of fuel: no size was searched to its end"#]],
    );
    assert_eq!(
        codes(&format!(
            "{}assert forall (s: Option<S60>). s == None",
            tower(60)
        )),
        ["out-of-fuel"]
    );
    assert_eq!(
        codes("data Bad = Bad(Missing) assert forall (b: Bad). false"),
        ["unknown-name"]
    );
}

#[test]
fn the_numbers_and_strings_that_a_property_mentions_are_tried() {
    for text in [
        r#"assert forall (s: String). s != "c""#,
        r#"assert forall (s: String) upto 1. s != "λ""#,
        r#"assert forall (s: String, t: Term). s != "a rather long name, this one""#,
        r#"assert forall (p: (String, String)). match p { ("left", "right") -> false, _ -> true }"#,
        "def key = \"secret\" def opens(s: String): Bool = s == key assert forall (s: List<String>).
           match s { [_, s] -> not opens(s), _ -> true }",
        "assert forall (m: Int, n: Int). m != 1000000 or n != -77777",
        "assert forall (t: Term, n: Int). n <= 123456",
    ] {
        assert_eq!(codes(text), ["counterexample"], "{text}");
    }
    check_clean("assert forall (n: Int) upto 5. n < 100");
    // Large numbers take too long here, or overflow.
    check_clean(
        "def count(n: Int): Int = if n <= 0 then 0 else count(n - 1)
         assert forall (n: Int, m: Int). count(n) * m != 9223372036854775807",
    );
}

#[test]
fn made_up_atoms_are_not_spelled_like_the_names_of_the_property() {
    check(
        "assert forall (t: Term, a: Atom). t != Var(a)",
        expect![[r#"
            counterexample «t != Var(a)» this fails for t = Var(b), a = b
             left: Var(b)
            right: Var(b)"#]],
    );
    check(
        "assert forall (t: Term, x: Atom, a: Atom). t != Lam(y. Var(x)) or x == a",
        expect![[r#"
            counterexample «t != Lam(y. Var(x)) or x == a» this fails for t = Lam(z. Var(b)), x = b, a = c
            `x == a` is false
             left: b
            right: c
              «x == a» this is false"#]],
    );
}

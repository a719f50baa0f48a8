//! Goals with unknowns: the assumptions that they need, and their budget.

use expect_test::expect;

use crate::diagnostics::{check, check_clean, results};
use crate::fixture::Fixture;

#[test]
fn an_unknown_needs_no_assumption_about_an_atom_that_its_sort_cannot_hold() {
    check_clean(
        "atom a, b atom sort Ty atom α: Ty
         assert a # (?N: Int) assert α # (?M: Term) assert (a <-> b) (?S: List<String>) == ?S
         assert a. (?N: Int) == b. ?N",
    );
    check(
        "atom a assert a # ((?N: Int), (?M: Term), ?X)",
        expect![
            "needs-freshness «a # ((?N: Int), (?M: Term), ?X)» this needs the assumptions `a # ?M, a # ?X`"
        ],
    );
    let answers = results(
        "atom a, b unify a # (?N: Int) unify (a <-> b) ((?N: Int), ?M) == (?N, (?M: Term))",
    );
    assert_eq!(
        answers,
        ["holds", "a # ?M, b # ?M"].map(|it| Some(it.to_owned()))
    );
}

/// Two terms under 300 binders each, with as many unknowns below.
///
/// Each unknown needs a constraint for each binder.
fn quadratic_problem(keyword: &str) -> String {
    let atoms = format!("{}, {}", numbered("a", ", "), numbered("b", ", "));
    let unknowns = numbered("?X", ", ");
    let left = format!("{}. [{unknowns}]", numbered("a", ". "));
    let right = format!("{}. [{unknowns}]", numbered("b", ". "));
    format!("atom {atoms} {keyword} {left} == {right}")
}

fn numbered(name: &str, separator: &str) -> String {
    let names: Vec<String> = (0..300).map(|n| format!("{name}{n}")).collect();
    names.join(separator)
}

#[test]
fn the_solver_obeys_the_budget() {
    for (keyword, with_more_fuel) in [("unify", &[][..]), ("assert", &["needs-freshness"])] {
        let mut fixture = Fixture::new(&quadratic_problem(keyword));
        for (fuel, expected) in [(5000, &["out-of-fuel"][..]), (0, with_more_fuel)] {
            fixture.host.set_fuel(fuel);
            let mut codes: Vec<_> = fixture
                .snapshot()
                .diagnostics(fixture.file())
                .iter()
                .map(|it| it.code.as_str())
                .collect();
            codes.retain(|&code| code != "capture");
            assert_eq!(codes, expected, "{keyword} with {fuel}");
        }
    }
}

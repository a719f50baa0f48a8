//! The prelude: what its functions give, and how it stands to a user's own names.

use expect_test::expect;
use nominal_ide::{FileId, FilePosition, FileRange, PRELUDE, TextRange};

use crate::diagnostics::{check, check_clean, codes};
use crate::fixture::{Fixture, size};
use crate::rename;

#[test]
fn its_text_is_a_formatted_program_with_nothing_to_report() {
    let mut fixture = Fixture::new(&format!("//- main.nom\n{PRELUDE}"));
    let snapshot = fixture.snapshot();
    assert_eq!(snapshot.diagnostics(fixture.file()), []);
    assert_eq!(snapshot.format(fixture.file(), None), Ok(Vec::new()));
}

#[test]
fn each_function_gives_what_it_says() {
    check_clean(
        "def ns = [3, 1, 3, 2] def none: List<Int> = []
         assert length(ns) == 4, reverse(ns) == [2, 3, 1, 3], concat([ns, [], [0]]) == ns ++ [0]
         assert zip(ns, [true]) == [(3, true)], zip(none, ns) == []
         assert map(fun n -> nth(ns, n), [-1, 0, 3, 4]) == [None, Some(3), Some(2), None]
         assert map(fun n -> take(n, ns), [-1, 1, 9]) == [[], [3], ns]
         assert map(fun n -> drop(n, ns), [-1, 3, 9]) == [ns, [2], []]
         assert range(-1, 2) == [-1, 0, 1], range(2, 2) == [], range(3, 2) == []
         assert flat_map(fun n -> [n, -n], [1, 2]) == [1, -1, 2, -2], filter(fun n -> n > 2, ns) == [3, 3]
         assert all(fun n -> n > 0, ns), not all(fun n -> div(1, n) > 0, [2, 0]), all(fun _ -> false, none)
         assert any(fun n -> div(1, n) > 0, [1, 0]), not any(fun n -> n > 3, ns)
         assert find(fun n -> n < 3, ns) == Some(1), find(fun n -> n < 0, ns) == None
         assert fold(fun (m, n) -> m * 10 + n, 9, ns) == 93132
         assert try_map(fun n -> nth(ns, n), [0, 1]) == Some([3, 1]), try_map(fun n -> nth(ns, n), [0, 7]) == None
         assert member(x. x, [y. y]), not member(0, ns), remove(3, ns) == [1, 2], unique(ns) == [3, 1, 2]
         assert union(ns, [4, 1]) == [3, 1, 2, 4], subset(ns, [1, 2, 2, 3, 4]), not subset([0], ns)
         assert lookup(3, zip(ns, range(0, 4))) == Some(0), lookup(0, [(1, 2)]) == None, keys([(1, true)]) == [1]
         assert first((1, true)) == 1, second((1, true)), is_some(Some(1)), not is_some(nth(ns, 9))
         assert or_else(Some(1), 2) == 1, or_else(None, 2) == 2, min(1, 2) == 1, max(1, 2) == 2, sum(ns) == 9
         assert div(-7, 2) == -4, mod(-7, 2) == 1, div(7, -2) == -4, mod(7, -2) == -1
         assert mod(-9223372036854775808, -1) == 0",
    );
}

/// The evaluator has primitives for these, which a copy under other names does not get.
#[test]
fn the_functions_that_are_run_in_one_step_agree_with_their_text() {
    let mut copy = PRELUDE.to_owned();
    for name in [
        "div", "mod", "unique", "length", "sum", "reverse", "range", "zip",
    ] {
        for bracket in ['(', '<'] {
            copy = copy.replace(
                &format!("{name}{bracket}"),
                &format!("slow_{name}{bracket}"),
            );
        }
    }
    check_clean(&format!(
        "{copy}
         assert forall (m: Int, n: Int) upto 40. n != 0 => (div(m, n), mod(m, n)) == (slow_div(m, n), slow_mod(m, n))
         assert forall (m: Int, n: Int) upto 20. range(m, n) == slow_range(m, n)
         assert forall (ms: List<Int>, ns: List<Int>) upto 7.
           (length(ns), sum(ns), reverse(ns), zip(ms, ns))
             == (slow_length(ns), slow_sum(ns), slow_reverse(ns), slow_zip(ms, ns))
         assert forall (ts: List<Term>) upto 8. unique(ts) == slow_unique(ts)"
    ));
}

#[test]
fn what_goes_wrong_in_it_is_reported_where_it_is_used() {
    check(
        "eval 1 + div(1, 0)
         eval mod(1, 0)
         eval div(-9223372036854775808, -1)
         eval sum([9223372036854775807, 1])
         eval fold(div, 1, [0])
         eval range(0, 9223372036854775807)",
        expect![[r#"
            limit «div(1, 0)» division by 0
            limit «mod(1, 0)» division by 0
            limit «div(-9223372036854775808, -1)» integer overflow: an `Int` has 64 bits
            limit «sum([9223372036854775807, 1])» integer overflow: an `Int` has 64 bits
            limit «div» division by 0
            out-of-fuel «eval range(0, 9223372036854775807)» this did not end within 50000000 steps; `--fuel` or the editor setting allows more"#]],
    );
}

#[test]
fn a_declaration_or_an_import_hides_it_in_silence() {
    check_clean(
        "//- main.nom\nimport \"lib.nom\" atom first def map = 3
         assert length(true), map == 3, keys([(first, 1)]) == [first]
         //- lib.nom\ndef length(b: Bool): Bool = b",
    );
    assert_eq!(
        codes("import \"gone.nom\" assert length(true), fresh(1, 2)"),
        ["import"]
    );
}

#[test]
fn the_editor_shows_it_and_changes_nothing_in_it() {
    let mut fixture = Fixture::new("eval $0length([1])");
    let snapshot = fixture.snapshot();
    let hover = snapshot.hover(fixture.cursor()).unwrap();
    assert_eq!(hover.code, "def length<A>(xs: List<A>): Int");
    assert_eq!(
        hover.documentation.as_deref(),
        Some("How many elements `xs` has.")
    );

    let file = FileId::PRELUDE;
    let offset = size(PRELUDE.find("length<").unwrap());
    let range = TextRange::at(offset, size("length".len()));
    assert_eq!(
        snapshot.definition(fixture.cursor()),
        [FileRange { file, range }]
    );
    let inside = FilePosition { file, offset };
    assert!(
        snapshot
            .references(inside, false)
            .iter()
            .any(|it| it.place.file == fixture.file())
    );
    assert_eq!(snapshot.search_declarations("length"), []);

    let offset = size(PRELUDE.find("xs: List").unwrap());
    assert!(
        snapshot
            .prepare_rename(FilePosition { file, offset })
            .is_err()
    );
    rename::check(
        "size",
        "eval $0length([1])",
        expect!["`length` is in the prelude, which cannot be changed: eval length([1])"],
    );
    rename::check(
        "length",
        "def $0size(t: Term): Int = 1 eval size(Lam(x. Var(x)))",
        expect!["def length(t: Term): Int = 1 eval length(Lam(x. Var(x)))"],
    );
    rename::check(
        "sum",
        "def f($0n: Int): Int = n + sum([1])",
        expect![
            "`sum` is not fresh here: this use of it would be captured: def f(n: Int): Int = n + «sum»([1])"
        ],
    );
}

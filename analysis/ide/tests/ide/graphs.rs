//! Reduction graphs.

use expect_test::{Expect, expect};
use nominal_ide::{GraphFormat, Picture};

use crate::fixture::Fixture;

const BETA: &str = "\
notation App(M, N) = `M N` left 9
notation Lam(x. M) = `λx. M`
rel step(Term, Term)
rule β --- step(`(λx. M) N`, `M[x := N]`)
rule left step(M, M') --- step(`M N`, `M' N`)
rule right step(N, N') --- step(`M N`, `M N'`)
";

fn draw(
    text: &str,
    relation: Option<&str>,
    most: usize,
    format: GraphFormat,
) -> Result<Picture, String> {
    let mut fixture = Fixture::new(text);
    fixture.host.set_fuel(100_000);
    fixture
        .snapshot()
        .graph(fixture.cursor(), relation, most, format)
}

fn check(text: &str, relation: Option<&str>, expected: Expect) {
    let picture = draw(text, relation, 3, GraphFormat::Dot);
    expected.assert_eq(&picture.map_or_else(|why| why, |it| it.text));
}

#[test]
fn terms_that_are_equivalent_share_a_node() {
    check(
        &format!("{BETA}$0eval `(λx. x) ((λy. y) λz. z)`"),
        None,
        expect![[r#"
            digraph reduction {
              node [shape=box, style=rounded];
              n0 [label="(λx. x) ((λy. y) (λz. z))"];
              n1 [label="(λy. y) (λz. z)"];
              n2 [label="λz. z", peripheries=2];
              n0 -> n1 [label="β"];
              n1 -> n2 [label="β"];
            }
        "#]],
    );
    check(
        "//- main.lam\n$0(\\x. x x) (\\y. y y)",
        None,
        expect![[r#"
        digraph reduction {
          node [shape=box, style=rounded];
          n0 [label="(λx. x x) (λy. y y)"];
          n0 -> n0 [label="β"];
        }
    "#]],
    );
}

#[test]
fn a_function_takes_steps_and_the_limit_is_told() {
    let functions = "def up(n: Int): Option<Int> = Some(n + 1)
def down(n: Int): List<Int> = range(0, n)
$0eval 2";
    check(
        functions,
        Some("up"),
        expect![[r#"
        digraph reduction {
          node [shape=box, style=rounded];
          label="stopped at 3 terms";
          n0 [label="2"];
          n1 [label="3"];
          n2 [label="4", style="rounded,dashed"];
          n0 -> n1;
          n1 -> n2;
        }
    "#]],
    );
    check(
        functions,
        Some("down"),
        expect![[r#"
        digraph reduction {
          node [shape=box, style=rounded];
          n0 [label="2"];
          n1 [label="0", peripheries=2];
          n2 [label="1"];
          n0 -> n1;
          n0 -> n2;
          n2 -> n1;
        }
    "#]],
    );
    check(
        functions,
        None,
        expect!["choose with `--relation` among `up`, `down`"],
    );
    check(
        functions,
        Some("length"),
        expect![
            "`length` cannot reduce this term: that needs a relation `(Int, Int)`, or a function from `Int` to an `Option` or a `List` of it"
        ],
    );
}

#[test]
fn a_step_that_runs_out_of_fuel_is_no_normal_form() {
    let text = "def step(n: Int): Option<Int> = step(n + 1)\n$0eval 0";
    let picture = draw(text, None, 3, GraphFormat::Dot).unwrap();
    assert!(picture.trouble.is_some() && !picture.text.contains("peripheries"));
}

#[test]
fn an_svg_has_each_term_and_step_and_escapes_their_text() {
    let text = r#"def step(s: String): List<String> = [s, "<&>", ""]
$0eval "a""#;
    let svg = draw(text, None, 9, GraphFormat::Svg).unwrap().text;
    let count = |class: &str| svg.matches(&format!("<g class=\"{class}")).count();
    assert_eq!([count("node"), count("edge")], [3, 7]);
    assert!(svg.contains("&lt;&amp;&gt;") && !svg.contains("NaN"));
}

#[test]
fn a_dense_graph_and_a_long_one_are_laid_out() {
    let edges = |step: &str, most: usize| {
        let text = format!("def step(n: Int): List<Int> = {step}\n$0eval 99");
        let svg = draw(&text, None, most, GraphFormat::Svg).unwrap().text;
        svg.matches("<path d=\"M0 0l").count()
    };
    assert_eq!(edges("range(0, n)", 100), 4950);
    assert_eq!(edges("[n + 1, 99]", 1000), 1999);
}

//! Typeset documents, and the live view.

use expect_test::{Expect, expect};
use nominal_ide::{FocusChoice, LiveView, Paper};

use crate::fixture::Fixture;

const TYPING: &str = "//- main.nom
-- Types.
data Type = Base | Arrow(Type, Type)
data Term = Var(Atom) | App(Term, Term) | Lam(Type, Atom. Term)
notation Base = `ι`
notation Arrow(A, B) = `A → B` right 5
notation App(M, N) = `M N` left 9
notation Lam(A, x. M) = `λx:A. M`
rel of(List<(Atom, Type)>, Term, Type)
notation of(Γ, M, A) = `Γ ⊢ M : A`
rule T-Var lookup(x, Γ) == Some(A) --- `Γ ⊢ x : A`
rule T-Lam `$((x, A) :: Γ) ⊢ M : B` --- `Γ ⊢ λx:A. M : A → B`
rule T-App `Γ ⊢ M : A → B`, `Γ ⊢ N : A` --- `Γ ⊢ M N : B`
";

const AWKWARD: &str = include_str!("../../../../tests/cases/documents/awkward.nom");

/// The text of `html`, with a line for each block, row and formula of a rule.
fn text_of(html: &str) -> String {
    let mut text = String::new();
    for part in html.split('<').skip(1) {
        let (tag, content) = part.split_once('>').unwrap();
        match tag.split(' ').next().unwrap() {
            "div" | "p" | "tr" | "pre" | "g" => text.push('\n'),
            "mspace" | "td" | "/math" | "/b" => text.push(' '),
            _ => {}
        }
        text += content;
    }
    let lines = text
        .lines()
        .map(|it| Vec::from_iter(it.split_whitespace()).join(" "));
    Vec::from_iter(lines.filter(|it| !it.is_empty())).join("\n")
}

fn view(text: &str, choice: &FocusChoice) -> LiveView {
    let mut fixture = Fixture::new(text);
    let snapshot = fixture.snapshot();
    // The view waits for no search.
    snapshot.diagnostics(fixture.file());
    snapshot.live_view(fixture.file(), Some(fixture.cursor()), choice)
}

fn check(text: &str, expected: Expect) {
    let sections = view(text, &FocusChoice::default()).sections;
    expected.assert_eq(&text_of(&String::from_iter(
        sections.into_iter().map(|it| it.html),
    )));
}

fn check_focus(text: &str, expected: Expect) {
    let focus = view(text, &FocusChoice::default()).focus.unwrap();
    expected.assert_eq(&text_of(&focus.html));
}

#[test]
fn sorts_are_grammars_and_rules_go_with_their_relation() {
    check(
        TYPING,
        expect![[r#"
        Types.
        Type A, B ::= ι Base
        | A → B Arrow
        Term M, N ::= x Var
        | M N App
        | λx:A. M Lam
        Γ ⊢ M : A of(List⟨(Atom, Type)⟩, Term, Type)
        lookup(x, Γ) = Some(A)
        Γ ⊢ x : A T-Var
        ((x, A) :: Γ) ⊢ M : B
        Γ ⊢ λx:A. M : A → B T-Lam
        Γ ⊢ M : A → B Γ ⊢ N : A
        Γ ⊢ M N : B T-App"#]],
    );
}

#[test]
fn functions_are_equations_and_items_have_their_results() {
    check(
        "notation App(M, N) = `M N` left 9
-- The size of `M`.
def size(M: Term): Int = match M { Var(_) -> 1, `M N` -> size(M) + size(N), _ -> 0 }
eval size(Lam(x. Var(x)))
--= 0
assert positive: forall (t: Term) upto 2. size(t) >= 0
def half = `(",
        expect![[r#"
            Term M, N ::= x Var
            | M N App
            | Lam(x. M)
            The size of M .
            size : Term → Int
            size(Var(_)) = 1
            size(M N) = size(M) + size(N)
            size(M) = 0
            size(Lam(x. x)) ⇓ 0
            Lemma (positive).
            ∀t:Term. size(t) ≥ 0
            Tested: no counterexample up to size 2.
            def half = `(
            This quotation is never closed: its further lines must be indented."#]],
    );
}

#[test]
fn a_query_shows_its_derivation_or_the_closest_attempt() {
    check_focus(
        &format!("{TYPING}$0query of([], `λx:ι. x`, ?T)"),
        expect![[r#"
            ?T := ι → ι
            [(x, ι)] ⊢ x : ι T-Var
            [] ⊢ λx:ι. x : ι → ι T-Lam"#]],
    );
    check_focus(
        &format!("{TYPING}$0query of([], `λx:ι. x x`, ?T)"),
        expect![[r#"
            lookup(x, Γ) = Some(A)
            [(x, ι)] ⊢ x : ?A → ?B T-Var
            [(x, ι)] ⊢ x x : ?B T-App
            [] ⊢ λx:ι. x x : ι → ?B T-Lam
            No derivation: rule T-Var comes closest, but its premise lookup(x, Γ) == Some(A) fails with Γ = [(x, ι )], A = ?A → ?B : Some(ι ) is not Some(?A → ?B ). T-Var was to conclude $([(x, ι)]) ⊢ x : ?A → ?B , for T-Lam &gt; T-App."#]],
    );
}

#[test]
fn a_counterexample_shows_the_derivations_of_its_premises() {
    let lemma = "$0assert forall (M: Term, A: Type). of([], M, A) => A == Base";
    check_focus(
        &format!("{TYPING}{lemma}"),
        expect![[r#"
        Counterexample. M = λx:ι. x, A = ι → ι
        [(x, ι)] ⊢ x : ι T-Var
        [] ⊢ λx:ι. x : ι → ι T-Lam"#]],
    );
}

#[test]
fn a_click_on_a_term_adds_its_reducts() {
    let text = "//- main.lam\n$0(\\x. x x x) (\\x. x x x)";
    let nodes = |expanded: Vec<usize>| {
        let choice = FocusChoice {
            expanded,
            most_nodes: 2,
            relation: None,
        };
        view(text, &choice)
            .focus
            .unwrap()
            .html
            .matches("data-node=")
            .count()
    };
    assert_eq!(
        [nodes(vec![]), nodes(vec![1]), nodes(vec![1, 2, 99])],
        [2, 3, 4]
    );
}

#[test]
fn every_link_leads_somewhere() {
    let text = format!("{TYPING}query of([], `λx:ι. x`, ?T)");
    let mut fixture = Fixture::new(&text);
    let page = fixture.snapshot().html_page(fixture.file(), "title");
    let links = page
        .split("href=\"#")
        .skip(1)
        .map(|it| it.split('"').next().unwrap());
    let links: Vec<&str> = links.collect();
    assert!(
        links.contains(&"rule-of-T-Lam") && links.contains(&"con-Arrow"),
        "{links:?}"
    );
    for id in links {
        assert_eq!(page.matches(&format!(" id=\"{id}\"")).count(), 1, "{id}");
    }

    let places = view(&text, &FocusChoice::default()).places;
    let (_, place) = places.iter().find(|(id, _)| id == "rule-of-T-Lam").unwrap();
    assert_eq!(&fixture.text(fixture.file())[place.range], "T-Lam");
}

#[test]
fn the_users_text_stays_text() {
    let mut fixture = Fixture::new(&format!("//- main.nom\n{AWKWARD}"));
    let snapshot = fixture.snapshot();
    assert_eq!(snapshot.diagnostics(fixture.file()), []);

    let page = snapshot.html_page(fixture.file(), "<i>");
    assert!(page.contains("&lt;/script&gt;") && page.contains("&lt;/math&gt;"));
    assert!(!page.contains("<script") && !page.contains("<i>") && !page.contains("<b>_"));

    let latex = snapshot
        .latex(
            fixture.file(),
            Paper::Standalone {
                title: r"\input{z}",
            },
        )
        .text;
    assert!(latex.is_ascii() && !latex.contains(r"\input"), "{latex}");
    assert!(
        latex
            .replace('\n', " ")
            .contains(r"100\% a\&b a\_b \#1 \$x\$"),
        "{latex}"
    );
    assert_eq!(latex.matches(r"\end{document}").count(), 1);
}

#[test]
fn latex_names_each_figure_and_tells_what_it_cannot_set() {
    let mut fixture = Fixture::new(&format!("{TYPING}-- 猫\nquery of([], `λx:ι. x`, ?T)"));
    let latex = fixture
        .snapshot()
        .latex(fixture.file(), Paper::Figures { width: 345 });
    let names = latex
        .text
        .lines()
        .filter_map(|it| it.strip_prefix(r"\nominalDefine"));
    expect![[r#"
        {sort}{Type}{%
        {grammar}{Type}{%
        {sort}{Term}{%
        {grammar}{Term}{%
        {rule}{of/T-Var}{%
        {rule}{of/T-Lam}{%
        {rule}{of/T-App}{%
        {rel}{of}{%
        {query}{1}{%"#]]
    .assert_eq(&Vec::from_iter(names).join("\n"));
    assert_eq!(latex.missing, ['猫']);
    assert!(!latex.text.contains(r"\documentclass"));
}

#[test]
fn a_large_derivation_folds_and_says_what_it_leaves_out() {
    let text = "rel down(Int)
rule zero --- down(0)
rule more n > 0, down(n - 1) --- down(n)
$0query down(1000)";
    let html = view(text, &FocusChoice::default()).focus.unwrap().html;
    assert!(html.contains(r#"<details class="fold">"#));
    assert!(html.contains("601 inferences further from the root are left out"));
}

#[test]
fn a_document_says_nothing_that_the_source_does_not() {
    check(
        "notation App(M, N) = `M N` left 9
notation Lam(x. M) = `λx. M`
notation f(M, N) = `M ⇓ N`
atom x, y
def f(M: Term, N: Term): Term = match M { `N _` -> N, _ -> N }
eval `λz. z`[y := Var(x)]",
        expect![[r#"
            Term M, N ::= x Var
            | M N App
            | λx. M Lam
            x, y : Atom
            f : Term × Term → Term
            N _ ⇓ _ = N
            M ⇓ N = N
            (λz. z)[y := x] ⇝ λz. z"#]],
    );
    let capture = "atom x, y, x₁ eval Lam(x. App(Var(y), Var(x₁)))[y := Var(x)]";
    let sections = view(capture, &FocusChoice::default()).sections;
    assert!(sections.last().unwrap().html.contains(">x1</mi>"));
}

#[test]
fn a_sort_that_has_lost_its_name_is_still_set() {
    let text = "//- main.nom\ndata = A | B\nrel r(Bool)\nrule x --- r(B == A)";
    assert_eq!(view(text, &FocusChoice::default()).sections.len(), 2);
}

#[test]
fn latex_draws_ascii_signs_and_tells_of_those_that_come_out_alike() {
    let text = "notation App(M, N) = `|- M -->* N ⊢`";
    let mut fixture = Fixture::new(text);
    let latex = fixture
        .snapshot()
        .latex(fixture.file(), Paper::Figures { width: 345 });
    assert!(latex.text.contains(r"{\longrightarrow}^{*}"));
    assert_eq!(latex.alike, [["|-", "⊢"]]);
}

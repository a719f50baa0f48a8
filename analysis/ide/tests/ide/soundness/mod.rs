//! The search for derivations, against a separate checker and against functions.
//!
//! Inputs are random, and so is the order of the rules and of their premises.

mod checker;
mod functions;
mod plain;

use std::collections::BTreeSet;

use fastrand::Rng;
use nominal_ide::{Code, FilePosition, Printed};

use self::checker::Derivation;
use self::functions::{reducts, type_of};
use self::plain::{Plain, node};
use crate::fixture::Fixture;

const DECLARATIONS: &str = "//- main.nom
data Type = Base | Arrow(Type, Type)
data Term = Var(Atom) | App(Term, Term) | Lam(Type, Atom. Term)
atom a, b, c
rel of(List<(Atom, Type)>, Term, Type)
rel step(Term, Term)
rel alike(Term, Term)
rel free(Atom, Term)
";

/// A label, the premises and the conclusion.
const RULES: &[(&str, &[&str], &str)] = &[
    ("T-Var", &["lookup(x, Γ) == Some(A)"], "of(Γ, Var(x), A)"),
    (
        "T-Lam",
        &["of((x, A) :: Γ, M, B)"],
        "of(Γ, Lam(A, x. M), Arrow(A, B))",
    ),
    (
        "T-App",
        &["of(Γ, M, Arrow(A, B))", "of(Γ, N, A)"],
        "of(Γ, App(M, N), B)",
    ),
    ("beta", &[], "step(App(Lam(_, x. M), N), M[x := N])"),
    ("eta", &[], "step(Lam(_, x. App(M, Var(x))), M)"),
    ("left", &["step(M, M')"], "step(App(M, N), App(M', N))"),
    ("right", &["step(N, N')"], "step(App(M, N), App(M, N'))"),
    (
        "under",
        &["step(M, M')"],
        "step(Lam(A, x. M), Lam(A, x. M'))",
    ),
    ("variables", &[], "alike(Var(x), Var(x))"),
    (
        "calls",
        &["alike(M, M')", "alike(N, N')"],
        "alike(App(M, N), App(M', N'))",
    ),
    (
        "functions",
        &["A == B", "(new x. alike(f @ x, g @ x))"],
        "alike(Lam(A, f), Lam(B, g))",
    ),
    ("here", &[], "free(x, Var(x))"),
    ("function", &["free(x, M)"], "free(x, App(M, _))"),
    ("argument", &["free(x, N)"], "free(x, App(_, N))"),
    ("body", &["free(y, M)"], "free(y, Lam(_, x. M))"),
];

const CONTEXT: &str = "[(a, Base), (b, Arrow(Base, Base)), (c, Arrow(Base, Arrow(Base, Base))), (a, Arrow(Base, Base))]";

fn shuffled_rules(rng: &mut Rng) -> String {
    let mut rules = RULES.to_vec();
    rng.shuffle(&mut rules);
    let mut text = DECLARATIONS.to_owned();
    for (label, premises, conclusion) in rules {
        let mut premises = premises.to_vec();
        rng.shuffle(&mut premises);
        text += &format!("rule {label} {} --- {conclusion}\n", premises.join(", "));
    }
    text
}

/// Three names are all there is, so that binders shadow and capture.
fn random_term(rng: &mut Rng, depth: u32) -> String {
    let atom = rng.choice(["a", "b", "c"]).unwrap();
    match rng.u8(..if depth == 0 { 1 } else { 6 }) {
        0 => format!("Var({atom})"),
        1 | 2 => {
            let [left, right] = [(); 2].map(|()| random_term(rng, depth - 1));
            format!("App({left}, {right})")
        }
        _ => {
            let sort = rng.choice(["Base", "Base", "Arrow(Base, Base)"]).unwrap();
            format!("Lam({sort}, {atom}. {})", random_term(rng, depth - 1))
        }
    }
}

/// The conclusion of each answer to `goal`. Its derivation must pass the checker.
fn derive(rng: &mut Rng, most: usize, goal: &str) -> Vec<Plain> {
    let program = format!("{}$0query upto {most} {goal}", shuffled_rules(rng));
    let mut fixture = Fixture::new(&program);
    let snapshot = fixture.snapshot();
    let printed = snapshot.evaluate(fixture.cursor(), Printed::WithDerivations, |_| {});
    let printed = printed.expect(&program);
    if printed.starts_with("no derivation: ") {
        return Vec::new();
    }

    let mut conclusions = Vec::new();
    for answer in printed.split("\n\n") {
        let lines: Vec<&str> = answer.lines().collect();
        let derivation = Derivation::read(&lines[1..]);
        assert!(derivation.is_valid(), "{answer}\nin\n{program}");
        conclusions.push(derivation.conclusion);
    }
    conclusions
}

fn random_inputs(count: u64) -> impl Iterator<Item = (Rng, String)> {
    (0..count).map(|seed| {
        let mut rng = Rng::with_seed(seed);
        let term = random_term(&mut rng, 4);
        (rng, term)
    })
}

#[test]
fn typing_agrees_with_a_function() {
    let mut typable = 0;
    for (mut rng, text) in random_inputs(1000) {
        let (context, term) = (Plain::read(CONTEXT), Plain::read(&text));
        let expected = type_of(&context, &term).map(|it| node("of", &[&context, &term, &it]));
        let found = derive(&mut rng, 9, &format!("of({CONTEXT}, {text}, ?T)"));
        assert_eq!(found, Vec::from_iter(expected), "{text}");
        typable += found.len();
    }
    assert!((200..800).contains(&typable), "{typable}");
}

#[test]
fn reduction_agrees_with_a_function() {
    let mut steps = 0;
    for (mut rng, text) in random_inputs(1000) {
        let term = Plain::read(&text);
        let expected = reducts(&term).into_iter();
        let expected: Vec<Plain> = expected.map(|it| node("step", &[&term, &it])).collect();
        let mut found = derive(&mut rng, 99, &format!("step({text}, ?N)"));
        found.sort();
        assert_eq!(found, expected, "{text}");
        steps += found.len();
    }
    assert!(steps > 500, "{steps}");
}

#[test]
fn alpha_equivalence_agrees_with_de_bruijn_indices() {
    let mut respelled = 0;
    for (mut rng, left) in random_inputs(1000) {
        // Swapping two names changes a term just if one of them is free.
        let swap = |text: &str, one: &str, other: &str| {
            text.replace(one, "\0")
                .replace(other, one)
                .replace('\0', other)
        };
        let right = swap(&swap(&left, " a.", " b."), "(a)", "(b)");
        let is_alike = Plain::read(&left) == Plain::read(&right);
        let found = derive(&mut rng, 9, &format!("alike({left}, {right})"));
        assert_eq!(found.len(), usize::from(is_alike), "{left} and {right}");
        respelled += usize::from(is_alike && left != right);
    }
    assert!((100..800).contains(&respelled), "{respelled}");
}

#[test]
fn free_variables_agree_with_a_function() {
    for (mut rng, text) in random_inputs(1000) {
        let found = derive(&mut rng, 9, &format!("free(?X, {text})"));
        let mut atoms: Vec<Plain> = found.iter().map(|it| it.view().1[0].clone()).collect();
        atoms.sort();
        assert_eq!(
            atoms,
            Vec::from_iter(Plain::read(&text).free_atoms()),
            "{text}"
        );
    }
}

#[test]
fn programs_that_are_found_from_their_types_have_them() {
    let context = Plain::read(CONTEXT);
    for seed in 0..10 {
        for sort in ["Base", "Arrow(Arrow(Base, Base), Arrow(Base, Base))"] {
            let goal = format!("of({CONTEXT}, ?M, {sort})");
            let found = derive(&mut Rng::with_seed(seed), 40, &goal);
            let terms: BTreeSet<&Plain> = found.iter().map(|it| &it.view().1[1]).collect();
            assert_eq!(terms.len(), 40);
            for term in terms {
                assert_eq!(type_of(&context, term), Some(Plain::read(sort)));
            }
        }
    }
}

#[test]
fn a_small_budget_gives_the_right_truth_or_none() {
    let (mut decided, mut undecided) = (0, 0);
    for (mut rng, text) in random_inputs(1000) {
        let rules = shuffled_rules(&mut rng);
        let goal = format!("eval exists (T: Type). of({CONTEXT}, {text}, T)");
        let mut fixture = Fixture::new(&format!("{rules}$0{goal}"));
        fixture.host.set_fuel(rng.u64(1..1000));
        let position: FilePosition = fixture.cursor();
        let snapshot = fixture.snapshot();

        if let Ok(truth) = snapshot.evaluate(position, Printed::Whole, |_| {}) {
            let expected = type_of(&Plain::read(CONTEXT), &Plain::read(&text)).is_some();
            assert_eq!(truth, expected.to_string(), "{text}");
            decided += 1;
        } else {
            let found = snapshot.diagnostics(position.file);
            assert!(found.iter().any(|it| it.code == Code::OutOfFuel), "{text}");
            undecided += 1;
        }
    }
    assert!(
        decided > 100 && undecided > 100,
        "{decided} and {undecided}"
    );
}

#[test]
fn the_checker_rejects_what_does_not_follow() {
    let wrong: [&[&str]; 4] = [
        // The substitution captures.
        &["[beta] step(App(Lam(Base, a. Lam(Base, b. Var(a))), Var(b)), Lam(Base, b. Var(b)))"],
        // The name is not fresh for the conclusion.
        &["[eta] step(Lam(Base, a. App(Var(a), Var(a))), Var(a))"],
        &[
            "[body] free(a, Lam(Base, a. Var(a)))",
            "└─ [here] free(a, Var(a))",
        ],
        // A premise is missing.
        &["[T-Lam] of([], Lam(Base, a. Var(a)), Arrow(Base, Base))"],
    ];
    for lines in wrong {
        assert!(!Derivation::read(lines).is_valid(), "{lines:?}");
    }
}

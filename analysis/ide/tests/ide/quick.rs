//! The quick machine, which runs the cases of properties, agrees with the plain evaluator.
//!
//! Where it wrongly says that a claim is false, a debug build panics. So `e != value`, which it must
//! find false, shows a mistake in either direction.

use fastrand::Rng;
use nominal_ide::{Code, FilePosition, Printed, TextRange};

use crate::diagnostics::{check_clean, codes};
use crate::fixture::{Fixture, size};
use crate::programs::nom;

/// Adds to `main.nom` a false property for each `eval` that has a value. Gives how many.
fn compare_evals(text: &str) -> usize {
    let mut fixture = Fixture::new(&text.replace("//- main.nom\n", "//- main.nom\n$0"));
    let file = fixture.file();
    let snapshot = fixture.snapshot();
    let mut properties = Vec::new();
    for item in snapshot.evaluated_items(file) {
        let offset = item.start();
        let result = snapshot.evaluate(
            FilePosition { file, offset },
            Printed::NumberOfNodes,
            |_| {},
        );
        if let (Ok(_), Some(expr)) = (result, fixture.text(file)[item].strip_prefix("eval")) {
            let name = format!("plain_value_{}", properties.len());
            properties.push(format!(
                "\ndef {name} = {expr}\nassert forall (_unit: Bool). ({expr}\n) != {name}"
            ));
        }
    }
    drop(snapshot);

    let end = size(fixture.text(file).len());
    fixture
        .host
        .edit(file, TextRange::empty(end), &properties.concat());
    let mut found = fixture.snapshot().diagnostics(file);
    assert!(
        found.iter().all(|it| it.code != Code::Internal),
        "{found:?}"
    );
    found.retain(|it| it.code == Code::Counterexample && it.range.start() >= end);
    assert_eq!(found.len(), properties.len(), "{}", fixture.show(&[]));
    properties.len()
}

#[test]
fn on_random_programs() {
    let seeds = std::env::var("NOMINAL_SEEDS").map_or(400, |seeds| seeds.parse().unwrap());
    let compared: usize = (0..seeds)
        .map(|seed| compare_evals(&nom(&mut Rng::with_seed(seed))))
        .sum();
    assert!(compared as u64 > seeds, "{compared}");
}

#[test]
fn on_each_form() {
    let text = r#"
        atom a, b, c
        data Shape = Dot | Line(Int) | Box(Int, Int) | Many(List<Atom>. Term)
        def area(s: Shape): Int = match s { Dot | Line(0) -> 0, Line(n) | Box(n, 1) | Box(1, n) -> n, Box(m, n) -> m * n, Many(_) -> -1 }
        def pick(p: (Shape, Shape)): Int = match p { (Line(n) | Box(n, _), Line(m) | Box(_, m)) if n < m -> n, _ -> 0 }
        def either(s: Shape): Int = match s { (Box(n, _) | Box(_, n)) as whole if n > 2 -> n + area(whole), _ -> 0 }
        def both(m: Int, n: Int): (Int, Int) = match (m, n) { (0, _) -> (n, n), pair -> pair }
        def halves(n: Int): Option<Int> = if mod(n, 2) == 0 then Some(div(n, 2)) else None
        def quarter(n: Int): Option<Int> = Some(halves(halves(n)?)?)
        def flip(s: Shape): Shape = match s { Many([x, y]. t) -> Many([y, x]. t), Many((xs). t) -> Many((reverse(xs)). t), _ -> s }
        def nest(n: Int, t: Term): Term = if n == 0 then t else Lam(x. nest(n - 1, App(t, Var(x))))
        def depth(t: Term, seen: List<Atom>): Int = match t { Lam(x. u) -> depth(u, x :: seen), _ -> length(unique(seen)) }
        def alike(s: Atom. Term, t: Atom. Term): Bool = match (s, t) { (x. m, y. n) -> x != y and m == n[y := x] }
        rel even(Int)
        rule zero --- even(0)
        rule more n > 0, even(n - 2) --- even(n)
        eval map(area, [Dot, Line(0), Line(3), Box(4, 1), Box(1, 5), Box(2, 3)])
        eval [pick((Box(1, 0), Box(0, 2))), pick((Line(3), Line(2))), either(Box(1, 3)), either(Box(5, 3))]
        eval (both(0, 1), both(1, 2), quarter(8), quarter(6), map(fun n -> Some(halves(n)? + 1), [1, 2]))
        eval (flip(Many([a, b]. App(Var(a), Var(c)))), flip(Many([a, b, c]. Var(a))), flip(Many([]. Var(a))))
        eval (nest(45, Var(a))[a := nest(40, Var(b))], depth(nest(70, Var(a)), []))
        eval (Lam(b. App(Var(a), Var(b)))[a := Var(b)], App(Var(a), Var(b))[a := Var(b), b := Var(a)], (a, b)[[a, b] := [b, c]])
        eval ((a <-> b) Lam(a. App(Var(a), Var(b))), (a. Var(a)) @ b, a # Lam(a. Var(a)), a # Var(a), alike(a. Var(a), a. Var(a)))
        eval (supp(App(Var(c), Lam(a. App(Var(a), Var(b))))), fresh((supply(0), a, supply(2))) == (supply(1): Atom))
        eval ("ab" ++ "c", [1] ++ [2], sum(range(0, 5)), zip([a, b], [1, 2, 3]), 3 <= 3, 9223372036854775807 - 1, -5)
        eval (let k = 2 in filter(fun n -> even(n * k + 1) or n > k, [0, 1, 3]), not even(3), exists (n: Int). n == 4 and even(n))
    "#;
    assert_eq!(compare_evals(text), 10);
}

#[test]
fn on_the_examples() {
    for text in [
        include_str!("../../../../examples/first_order.nom"),
        include_str!("../../../../examples/ml.nom"),
        include_str!("../../../../examples/pi.nom"),
        include_str!("../../../../examples/system_f.nom"),
    ] {
        assert!(compare_evals(&format!("//- main.nom\n{text}")) > 0);
    }
}

#[test]
fn on_the_cases_themselves() {
    check_clean(
        "rel alike(Term, Term)
         rule var --- alike(Var(x), Var(x))
         rule app alike(M, M'), alike(N, N') --- alike(App(M, N), App(M', N'))
         rule lam new x. alike(f @ x, g @ x) --- alike(Lam(f), Lam(g))
         assert forall (s: Term, t: Term). alike(s, t) <=> s == t
         assert forall (t: Term, u: Term, x: Atom, y: Atom). alike(t[x := u], ((x <-> y) t)[y := u]) or not y # t
         assert forall (t: Term, x: Atom). x # t <=> not member(x, supp(t))",
    );
}

#[test]
fn an_error_in_a_large_case_is_reported_by_the_plain_evaluator() {
    let text = "def deep(t: Term): Term = match t {
          App(App(App(Lam(x. Lam(y. Lam(z. body))), _), _), _) -> if y # body and z # body then Lam(y. Lam(z. body)) else t,
          _ -> t,
        }
        assert forall (_s: Term, t: Term). deep(t) == deep(t)";
    assert_eq!(codes(text), ["may-escape", "escape"]);
}

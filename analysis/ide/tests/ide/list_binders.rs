//! Binders of many names, and simultaneous substitution.

use expect_test::expect;
use fastrand::Rng;

use crate::diagnostics::{self, results};
use crate::{actions, rename};

const DATA: &str = "//- main.nom
data T = V(Atom) | P(T, T) | L(Atom. T) | F(List<Atom>. T) atom a, b, c\n";

fn check(text: &str, expected: expect_test::Expect) {
    diagnostics::check(&format!("{DATA}{text}"), expected);
}

fn check_clean(text: &str) {
    diagnostics::check_clean(&format!("{DATA}{text}"));
}

/// A term with de Bruijn indices. A list of `n` binders takes `n` of them.
#[derive(Clone, PartialEq)]
enum Model {
    Free(&'static str),
    Bound(usize),
    Pair(Box<Model>, Box<Model>),
    Binders(usize, Box<Model>),
}

impl Model {
    fn substitute(&self, pairs: &[(&str, Model)]) -> Model {
        match self {
            Model::Free(name) if let Some((_, new)) = pairs.iter().find(|(old, _)| old == name) => {
                new.clone()
            }
            Model::Free(_) | Model::Bound(_) => self.clone(),
            Model::Pair(left, right) => Model::Pair(
                left.substitute(pairs).into(),
                right.substitute(pairs).into(),
            ),
            Model::Binders(count, body) => Model::Binders(*count, body.substitute(pairs).into()),
        }
    }

    /// Its text, with each binder named after its depth.
    fn text(&self, depth: usize) -> String {
        match self {
            Model::Free(name) => format!("V({name})"),
            Model::Bound(index) => format!("V(v{})", depth - 1 - index),
            Model::Pair(left, right) => format!("P({}, {})", left.text(depth), right.text(depth)),
            Model::Binders(count, body) => {
                let names: Vec<String> =
                    (depth..depth + count).map(|it| format!("v{it}")).collect();
                format!("F([{}]. {})", names.join(", "), body.text(depth + count))
            }
        }
    }
}

fn names(rng: &mut Rng) -> Vec<&'static str> {
    (0..rng.usize(..4))
        .map(|_| rng.choice(["a", "b", "c"]).unwrap())
        .collect()
}

/// The text of a term under `binders`, and its model.
fn term(rng: &mut Rng, binders: &[&str], depth: u32) -> (String, Model) {
    match if depth == 0 { 0 } else { rng.u8(..5) } {
        0 => {
            let name = rng.choice(["a", "b", "c"]).unwrap();
            let index = binders.iter().rev().position(|it| *it == name);
            (
                format!("V({name})"),
                index.map_or(Model::Free(name), Model::Bound),
            )
        }
        1 | 2 => {
            let (left, left_model) = term(rng, binders, depth - 1);
            let (right, right_model) = term(rng, binders, depth - 1);
            (
                format!("P({left}, {right})"),
                Model::Pair(left_model.into(), right_model.into()),
            )
        }
        form => {
            let names = names(rng);
            let (body, model) = term(rng, &[binders, &names].concat(), depth - 1);
            let list = format!("[{}]", names.join(", "));
            let head = if form == 3 { list } else { format!("({list})") };
            (
                format!("F({head}. {body})"),
                Model::Binders(names.len(), model.into()),
            )
        }
    }
}

#[test]
fn programs_agree_with_de_bruijn_terms() {
    let mut rng = Rng::with_seed(7);
    let mut text =
        "def call(f: T, ts: List<T>): T = match f { F((xs). t) -> t[xs := ts], _ -> f }\n"
            .to_owned();
    let mut equal = 0;
    for _ in 0..1500 {
        let (left, left_model) = term(&mut rng, &[], 1);
        let (right, right_model) = term(&mut rng, &[], 1);
        equal += usize::from(left_model == right_model);
        text += &format!(
            "assert ({left} == {right}) == {}\n",
            left_model == right_model
        );

        let (operand, model) = term(&mut rng, &[], 4);
        let atoms = names(&mut rng);
        let (texts, models): (Vec<String>, Vec<Model>) =
            atoms.iter().map(|_| term(&mut rng, &[], 2)).unzip();
        let mut pairs: Vec<(&str, Model)> = atoms.iter().copied().zip(models).collect();
        let expected = model.substitute(&pairs).text(0);
        let (atoms, texts) = (atoms.join(", "), texts.join(", "));
        text += &format!("assert {operand}[[{atoms}] := ([{texts}]: List<T>)] == {expected}\n");

        // Of equal binders it is the last that binds.
        pairs.reverse();
        let expected = model.substitute(&pairs).text(0);
        text += &format!("assert call(F([{atoms}]. {operand}), [{texts}]) == {expected}\n");
    }
    assert!(equal > 20, "{equal}");
    check_clean(&text);
}

#[test]
fn values_print_and_unify() {
    let text = "eval F([b, c]. P(V(a), V(b)))[a := V(b)]
        eval F([]. L(x. V(x)))
        eval P(V(a), V(b))[a := b, [b] := [V(c)],]
        unify F([a, b]. ?X) == F([b, a]. P(V(a), ?Y))
        unify F(([a, a]). ?X) == F([x, y]. V(y))
        unify F([a]. ?X) == F([a, b]. ?X)";
    let results: Vec<String> = results(&format!("{DATA}{text}"))
        .into_iter()
        .flatten()
        .collect();
    expect![[r#"
        F([b1, c]. P(V(b), V(b1)))
        F([]. L(x. V(x)))
        P(V(b), V(c))
        ?X := P(V(b), (a <-> b) ?Y)
        ?X := V(a)
        no unifier: `[a]. ?X` clashes with `[a, b]. ?X`"#]]
    .assert_eq(&results.join("\n"));
}

#[test]
fn mistakes() {
    check(
        "def f(xs: List<Atom>, t: T): T = F(xs. t)
         def g(t: T): Int = match t { F(xs. _) -> length(xs), _ -> 0 }
         def h(t: List<Atom>. T): Int = match t { []. _ -> 0, [_]. V(_) -> 1 }
         data U = U(List<Int>. T)
         eval V(a)[[a] := V(b)]
         eval V(a)[[a, b] := [V(b)]]
         eval 1[a := V(b), b := V(a)]
         assert F([x, y]. P(V(x), V(y))) == F([x, y]. P(V(x), V(x)))
         unify F([x]. ?X) == F([a]. V(a))",
        expect![[r#"
            sort-mismatch «xs» expected `List<Atom>. T`, but `xs.` binds one name: write `(xs).` to bind a list
            sort-mismatch «xs» expected `List<Atom>. T`, but `xs.` binds one name: write `(xs).` to bind a list
            missing-case «match t» no arm matches `[_]. P(_, _)`, among others
            sort-mismatch «List<Int>» `Int` is not an atom sort
            sort-mismatch «V(b)» expected `List<_>`, found `T`
            length-mismatch «V(a)[[a, b] := [V(b)]]» this substitution has 2 atoms, but 1 replacement
            no-effect «a := V(b)» this substitution has no effect: `Int` can hold no `V(Atom)` to replace
            no-effect «b := V(a)» this substitution has no effect: `Int` can hold no `V(Atom)` to replace
            assertion-failed «F([x, y]. P(V(x), V(y))) == F([x, y]. P(V(x), V(x)))» the two sides are not α-equivalent
             left: F([x, y]. P(V(x), V(y)))
            right: F([x, y]. P(V(x), V(x)))
            they first differ at `V(y)` and `V(x)`, with `y` and `x` bound
            misplaced-unknown «x» `x` is above an unknown, so it must be a declared atom"#]],
    );
    let text = format!("{DATA}def f(xs: List<Atom>, t: T): T = F($0xs. t)");
    actions::check(
        "Write",
        &text,
        expect![[r#"
        //- main.nom
        data T = V(Atom) | P(T, T) | L(Atom. T) | F(List<Atom>. T) atom a, b, c
        def f(xs: List<Atom>, t: T): T = F((xs). t)"#]],
    );
}

#[test]
fn a_list_is_not_bound_by_its_name_alone() {
    check(
        "def f(xs: List<Atom>, t: T): T = F([xs]. t)
         def g(xs: List<Atom>, t: T): T = P(F((xs). t), F([xs]. V(xs)))
         def h(t: T): T = match t { F(xs. u) -> F(xs. u), _ -> t }",
        expect![[r#"
            hidden-name «xs» this `xs` is one new atom: to bind the list `xs`, write `(xs). ..`
              «xs» it hides this `xs`
            sort-mismatch «xs» expected `List<Atom>. T`, but `xs.` binds one name: write `(xs).` to bind a list
            sort-mismatch «xs» expected `List<Atom>. T`, but `xs.` binds one name: write `(xs).` to bind a list"#]],
    );
}

#[test]
fn the_atoms_of_a_list_must_not_escape() {
    check_clean(
        "def f(t: T, y: Atom): T = match t {
           F([x, z]. u) -> P(F([z, x]. u), u[x := t, z := t]),
           F((xs). u) -> P(F((y :: xs ++ xs). u), u[xs := map(fun _ -> t, xs)]),
           _ -> t,
         }",
    );
    check(
        "def f(t: T): List<Atom> = match t { F((xs). _) -> xs, _ -> [] }
         def g(t: T): T = match t { F([x, y]. u) -> L(x. u), _ -> t }
         def h(t: T): List<T> = match t { F((xs). _) -> map(fun x -> V(x), xs), _ -> [] }
         def i(t: T): List<Atom> = match t { F((xs). _) -> drop(1, xs), _ -> [] }
         def j(t: T): List<T> = match t { F((xs). _) -> map(V, xs), _ -> [] }
         assert i(F([x]. V(x))) == []
         eval i(F([x, y]. V(x)))",
        expect![[r#"
            escape «xs» an atom of `xs` escapes: it is part of the result
              «xs» this atom is new, and means nothing outside
            may-escape «u» `y` may escape: the result may have it in its support
              «y» this atom is new, and means nothing outside
            may-escape «x» an atom of `xs` may escape: the result may have it in its support
              «xs» this atom is new, and means nothing outside
            may-escape «xs» an atom of `xs` may escape: the result may have it in its support
              «xs» this atom is new, and means nothing outside
            escape «eval i(F([x, y]. V(x)))» the new atom `y` escapes: it is free in the result `[y]`
              «xs» here, in `i`"#]],
    );
    let text = format!("{DATA}def f(t: T): T = match t {{ F((xs). u) -> $0u, _ -> t }}");
    actions::check(
        "Bind",
        &text,
        expect![[r#"
        //- main.nom
        data T = V(Atom) | P(T, T) | L(Atom. T) | F(List<Atom>. T) atom a, b, c
        def f(t: T): T = match t { F((xs). u) -> F((xs). u), _ -> t }"#]],
    );
}

#[test]
fn each_name_of_a_list_is_a_binder_with_ties() {
    let with_data = |text: &str| format!("{DATA}{text}");
    check(
        "def t = V(b) eval F([a, b]. t)\ndef f(u: T): T = F([x, a]. u)",
        expect![[r#"
            capture «b» this binder captures the `b` in `t`
              «t» `b` may be free in this
            may-capture «a» `a` is a declared atom, so this binder captures it if `u` holds it
              «u» `a` may be free in this"#]],
    );
    rename::check(
        "d",
        &with_data("def t = V($0b) eval F([a, b]. P(t, F([b]. V(b))))"),
        expect![[r#"
            //- main.nom
            data T = V(Atom) | P(T, T) | L(Atom. T) | F(List<Atom>. T) atom a, d, c
            def t = V(d) eval F([a, d]. P(t, F([b]. V(b))))"#]],
    );
    rename::check(
        "y",
        &with_data("eval F([$0x, y]. P(V(x), V(y)))"),
        expect![[r#"
            //- main.nom
            data T = V(Atom) | P(T, T) | L(Atom. T) | F(List<Atom>. T) atom a, b, c
            eval F([y, y1]. P(V(y), V(y1)))"#]],
    );
    rename::check(
        "b",
        &with_data("def t = V(b) eval F([$0x]. t)"),
        expect![[r#"
            `b` is not fresh here: the binder would capture it in `t`: //- main.nom
            data T = V(Atom) | P(T, T) | L(Atom. T) | F(List<Atom>. T) atom a, b, c
            def t = V(b) eval F([x]. «t»)"#]],
    );
}

#[test]
fn a_property_tries_each_list_of_binders_once() {
    let text = "//- main.nom\nassert forall (t: List<Atom>. Atom) upto 3. true";
    let mut fixture = crate::fixture::Fixture::new(text);
    // With n binders the body is one of them or is free: 1 + 2 + 3 + 4.
    let hints = fixture.hints(nominal_ide::HintKind::Property);
    assert_eq!(
        hints[0].details,
        ["No counterexample in 10 cases, among them all up to size 3."]
    );
    check(
        "assert forall (t: T). match t { F([_, y]. V(z)) -> y != z, _ -> true }",
        expect![[r#"
            counterexample «match t { F([_, y]. V(z)) -> y != z, _ -> true }» this fails for t = F([x, u]. V(u))
            `y != z` is false
             left: u
            right: u
              «y != z» this is false"#]],
    );
}

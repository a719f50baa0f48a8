//! `may-escape` is given wherever an atom can escape, and not in the safe code that people write.

use crate::diagnostics::{check_clean, codes};

const PRELUDE: &str = "atom a
    data Result<A> = Ok(A) | Err(String)
    def step(t: Term): Option<Term> = Some(t)
    def infer(t: Term): Result<Term> = Ok(t)
    def both(t: Term): Option<Result<Term>> = Some(Ok(t))
    def same(t: Term): Term = t
    def drop(x: Atom, t: Term): Term = t[x := a]\n";

/// A function with this result, which gives `arm` for `Lam(x. b)`.
fn opening(sort: &str, arm: &str) -> String {
    format!("{PRELUDE}def f(t: Term, d: {sort}): {sort} = match t {{ Lam(x. b) -> {arm}, _ -> d }}")
}

fn check_safe(sort: &str, arms: &[&str]) {
    for arm in arms {
        check_clean(&opening(sort, arm));
    }
}

fn check_warned(sort: &str, arms: &[&str]) {
    for arm in arms {
        assert_eq!(codes(&opening(sort, arm)), ["may-escape"], "{arm}");
    }
}

#[test]
fn an_arm_gets_only_what_the_earlier_ones_left() {
    check_safe(
        "Option<Term>",
        &[
            "match step(b) { Some(c) -> Some(Lam(x. c)), none -> none }",
            "let r = step(b) in match r { Some(c) -> Some(Lam(x. c)), _ -> r }",
            "let r = step(b) in match r { None -> r, Some(c) -> Some(Lam(x. c)) }",
            "match step(b) { Some(c) -> Some(Lam(x. c)), _ -> step(b) }",
            "match step(b) { Some(Var(_)) -> d, Some(App(_, _)) -> d, Some(Lam(_. _)) -> d, \
             none -> none }",
            "match (step(b), step(b)) { (Some(_), Some(_)) -> d, (Some(_), none) -> none, \
             (none, _) -> none }",
        ],
    );
    check_safe(
        "Result<Term>",
        &[
            "match infer(b) { Ok(c) -> Ok(Lam(x. c)), e -> e }",
            "match both(b) { Some(Ok(_)) -> d, Some(e) -> e, None -> d }",
        ],
    );
    check_safe("List<Term>", &["match [b] { _ :: _ -> d, empty -> empty }"]);
    check_warned(
        "Option<Term>",
        &[
            "match step(b) { None -> d, some -> some }",
            "match step(b) { Some(Var(_)) -> d, other -> other }",
            "match (step(b), step(b)) { (Some(_), Some(_)) -> d, (other, _) -> other }",
            "match (step(b), 1) { (Some(_), 0) -> d, (other, _) -> other }",
            "let r = step(b) in match r { Some(_) -> r, _ -> d }",
        ],
    );
}

#[test]
fn a_guard_counts_through_names_parts_and_repeated_calls() {
    check_safe(
        "Term",
        &[
            "let ok = x # b in if ok then b else d",
            "let bad = not x # b in let worse = bad or t == d in if worse then d else b",
            "let c = b in if x # c then b else d",
            "let c = b in if x # b then c else d",
            "let y = x in if y # b then b else d",
            "let c = same(b) in if x # b then c else d",
            "if x # same(b) then same(b) else d",
            "let c = same(b) in if x # same(b) then c else d",
            "match b { App(g, _) -> if x # b then g else d, _ -> d }",
            "match (b, b) { (App(Lam(y. g), _), _) -> if x # b then Lam(y. g) else d, _ -> d }",
            "match x # b { false -> d, _ -> b }",
        ],
    );
    check_warned(
        "Term",
        &[
            "let ok = x # b in if ok then d else b",
            "if x # t then b else d",
            "if x # same(b) then b else d",
            "if x # same(t) then same(b) else d",
            "if x # Lam(x. b) then b else d",
            "match b { App(g, _) -> if x # g then b else d, _ -> d }",
            "match b { App(g, h) -> if x # g then h else d, _ -> d }",
            "match b { Lam(y. g) -> if x # b and y # b then g else d, _ -> d }",
            "App(if x # b then b else d, b)",
        ],
    );
}

#[test]
fn guards_on_all_the_parts_count_for_the_whole() {
    check_safe(
        "Term",
        &[
            "match b { Var(y) -> if x != y then b else d, _ -> d }",
            "match b { App(g, h) -> if x # g then (if x # h then b else d) else d, _ -> d }",
            "match b { Lam(_. g) -> match g { Var(y) -> if y == x then d else b, _ -> d }, \
             _ -> d }",
        ],
    );
    check_warned(
        "Term",
        &[
            "match b { App(g, h) -> if x # g or x # h then b else d, _ -> d }",
            "match b { Var(y) -> if y != a then b else d, _ -> d }",
            "match b { App(g, h) -> App(g, h), _ -> if x # d then b else d }",
            "App(match b { Var(y) -> if x != y then b else d, _ -> d }, b)",
        ],
    );
}

#[test]
fn a_swap_with_a_fresh_atom_takes_the_atom_out() {
    check_safe(
        "Term",
        &[
            "if a # b then (x <-> a) b else d",
            "if a # b then (a <-> x) b else d",
        ],
    );
    check_warned(
        "Term",
        &[
            "(x <-> a) b",
            "if x # b then (x <-> a) b else d",
            "if a # b then (x <-> a) App(b, d) else d",
        ],
    );
}

#[test]
fn an_alias_of_the_atom_is_the_atom() {
    check_safe(
        "Term",
        &[
            "let y = x in Lam(y. b)",
            "let (y, c) = (x, b) in Lam(y. App(c, Var(x)))",
            "let y = x in b[y := d]",
            "let y = x in drop(y, b)",
            "new z. let y = x in Lam(z. (y <-> z) b)",
        ],
    );
    check_warned(
        "Term",
        &[
            "let y = x in Var(y)",
            "let y = a in Lam(y. b)",
            "new z. let y = x in (y <-> z) Var(z)",
        ],
    );
}

#[test]
fn a_substitution_clears_the_atom_only_if_it_replaces_it_everywhere() {
    let open = |sorts: &str, sort: &str| {
        codes(&format!(
            "{sorts} def f(g: Atom. {sort}, n: {sort}): {sort} = let x. b = g in b[x := n]"
        ))
    };
    for (sorts, sort) in [
        ("data C = Get(Atom) | Set(Atom, C)", "C"),
        (
            "data P = V(Atom) | Send(Channel, P) data Channel = Named(Atom)",
            "P",
        ),
        ("data P = V(Atom) | Many(List<Atom>)", "P"),
        ("data T<L> = V(Atom) | Lit(L, L)", "T<Atom>"),
    ] {
        assert_eq!(open(sorts, sort), ["may-escape"], "{sorts}");
    }
    for (sorts, sort) in [
        (
            "sort Name = Atom data C = Get(Name) | Local(Name. C) | Block(List<C>)",
            "C",
        ),
        ("atom sort Place data C = Get(Atom) | Set(Place, C)", "C"),
        ("data T<V> = Free(V) | Pair(T<V>, T<V>)", "T<Atom>"),
        ("data T<L> = V(Atom) | Lit(L)", "T<Int>"),
    ] {
        assert_eq!(open(sorts, sort), [""; 0], "{sorts}");
    }
    check_clean(
        "data C = Get(Atom) | Set(Atom, C) def f(g: Atom. C, y: Atom): C = let x. b = g in \
         b[x := y]",
    );
}

#[test]
fn a_concretion_that_is_not_fresh_lets_the_binder_out() {
    check_warned(
        "Term",
        &[
            "new y. (y. d) @ a",
            "(x. b) @ a",
            "new y. let g = y. d in g @ a",
            "new y. match Lam(y. d) { Lam(g) -> g @ a, _ -> d }",
            "new y. Lam(x. (y. b) @ x)",
        ],
    );
    check_safe(
        "Term",
        &[
            "new y. (y. Var(y)) @ a",
            "if a # d then new y. (y. d) @ a else d",
            "if a # t then (x. b) @ a else d",
            "new y. Lam(y. (x. b) @ y)",
            "Lam(z. (x. b) @ z)",
        ],
    );
}

#[test]
fn the_same_guards_excuse_a_capture() {
    check_clean("atom a def f(t: Term): Term = let ok = a # t in if ok then Lam(a. t) else t");
    check_clean(
        "atom a def f(t: Term): Term = match t { App(g, _) -> if a # t then Lam(a. g) else t, \
         _ -> t }",
    );
    assert_eq!(
        codes("atom a def f(t: Term, u: Term): Term = if a # u then Lam(a. t) else t"),
        ["may-capture"]
    );
}

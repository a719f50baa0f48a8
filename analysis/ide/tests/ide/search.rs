//! The search among larger cases: what it finds, how small it makes that, and what a pass rests on.

use expect_test::{Expect, expect};
use nominal_ide::{FilePosition, HintKind, Status, TestResult, TextRange};

use crate::diagnostics::{check, check_clean, codes};
use crate::fixture::{Fixture, size};

/// A typed calculus in which a step under `Snd` makes it `Fst`. No term below size 9 shows that.
const FAULTY: &str = "//- main.nom
data Type = Unit | Arrow(Type, Type) | Prod(Type, Type)
data Term = Var(Atom) | Lam(Type, Atom. Term) | App(Term, Term) | One | Pair(Term, Term) | Fst(Term) | Snd(Term)
def type_of(g: List<(Atom, Type)>, t: Term): Option<Type> = match t {
  Var(x) -> lookup(x, g),
  Lam(A, x. body) -> Some(Arrow(A, type_of((x, A) :: g, body)?)),
  App(f, arg) -> match type_of(g, f)? {
    Arrow(A, B) if type_of(g, arg) == Some(A) -> Some(B),
    _ -> None,
  },
  One -> Some(Unit),
  Pair(l, r) -> Some(Prod(type_of(g, l)?, type_of(g, r)?)),
  Fst(p) -> match type_of(g, p)? { Prod(A, _) -> Some(A), _ -> None },
  Snd(p) -> match type_of(g, p)? { Prod(_, B) -> Some(B), _ -> None },
}
def step(t: Term): Option<Term> = match t {
  App(Lam(_, x. body), arg) -> Some(body[x := arg]),
  Fst(Pair(l, _)) -> Some(l),
  Snd(Pair(_, r)) -> Some(r),
  Snd(App(f, arg)) -> Some(Fst(step(App(f, arg))?)),
  _ -> None,
}
def keeps(t: Term): Bool = match step(t) { Some(u) -> type_of([], u) == type_of([], t), None -> true }
";

const RULES: &str = "//- main.nom
data Nat = Z | S(Nat)
data Tree = Leaf | Node(Tree, Nat, Tree)
rel depth(Tree, Nat)
rule leaf --- depth(Leaf, Z)
rule node depth(L, n), depth(R, n) --- depth(Node(L, _, R), S(n))
rule never 1 == 2 --- depth(Leaf, S(Z))
";

/// What a search with this seed finds for the last item, when it is over or has met the premise
/// `enough` times.
fn search(fixture: &mut Fixture, seed: u64, threads: usize, enough: u64) -> TestResult {
    let snapshot = fixture.snapshot();
    let mut search = snapshot
        .start_search(last_item(fixture), seed, threads)
        .unwrap();
    snapshot.advance_search(&mut search, &|progress| progress.tally.met_premise < enough);
    snapshot.finish_search(&mut search).unwrap()
}

fn last_item(fixture: &Fixture) -> FilePosition {
    let file = fixture.file();
    let offset = size(fixture.text(file).rfind("assert").unwrap());
    FilePosition { file, offset }
}

fn check_pass(text: &str, expected: Expect) {
    let mut fixture = Fixture::new(text);
    let position = last_item(&fixture);
    let result = fixture.snapshot().test_result(position).unwrap();
    assert_eq!(result.status, Status::Passed, "{}", result.message);
    let hint = fixture.hints(HintKind::Property).pop().unwrap();
    expected.assert_eq(&format!("«{}»\n{}", hint.label, result.message));
}

#[test]
fn a_premise_guides_the_search_wherever_it_stands() {
    for property in [
        "assert forall (t: Term). type_of([], t) != None => keeps(t)",
        "assert forall (t: Term, A: Type). type_of([], t) == Some(A) => keeps(t)",
        "assert forall (t: Term). match type_of([], t) { None -> true, Some(_) -> keeps(t) }",
        "assert forall (t: Term). if is_some(type_of([], t)) then keeps(t) else true",
        "assert forall (t: Term). type_of([], t) == None or keeps(t)",
        "assert forall (t: Term). not (is_some(type_of([], t)) and not keeps(t))",
        "def safe(t: Term): Bool = is_some(type_of([], t)) => keeps(t) assert forall (t: Term). safe(t)",
        "def safe(t: Term): Option<Bool> = let _ = type_of([], t)? in Some(keeps(t))
         assert forall (t: Term). safe(t) != Some(false)",
        "rel typed(Term) rule checked type_of([], M) == Some(_) --- typed(M)
         assert forall (t: Term). typed(t) => keeps(t)",
    ] {
        assert_eq!(
            codes(&format!("{FAULTY}{property}")),
            ["counterexample"],
            "{property}"
        );
    }
}

#[test]
fn a_relation_builds_what_meets_it() {
    let property = "assert forall (t: Tree, n: Nat). depth(t, n) => n != S(S(S(Z)))";
    let found = search(
        &mut Fixture::new(&format!("{RULES}{property}")),
        0,
        1,
        100_000,
    );
    let tree = &found.counterexample.unwrap()[0].1;
    assert_eq!(
        [tree.matches("Leaf").count(), tree.matches('S').count()],
        [8, 0]
    );
}

#[test]
fn long_lists_and_large_numbers_are_tried() {
    for property in [
        "assert forall (bs: List<Bool>). length(bs) < 20",
        "assert forall (m: Int, n: Int). m > 1000 and n > m => false",
        "assert forall (m: Int, n: Int). m > 500 => m + n != 0",
    ] {
        assert_eq!(codes(property), ["counterexample"], "{property}");
    }
}

#[test]
fn upto_means_those_sizes_and_nothing_else() {
    let property = "assert forall (t: Term) upto 6. type_of([], t) != None => keeps(t)";
    check_pass(
        &format!("{FAULTY}{property}"),
        expect![[r#"
        «no counterexample up to size 6»
        no counterexample in 3193 cases, among them all up to size 6
        51 met the premise, the largest of size 6
        no case reached the arm `Snd(App(f, arg))` of `step`, on line 19"#]],
    );
}

#[test]
fn what_is_found_is_shrunk_whatever_the_seed() {
    let numbers = "//- main.nom
        data Tree = Leaf | Node(Tree, Int, Tree)
        def total(t: Tree): Int = match t { Leaf -> 0, Node(l, n, r) -> total(l) + n + total(r) }
        def left_depth(t: Tree): Int = match t { Leaf -> 0, Node(l, _, _) -> 1 + left_depth(l) }
        assert forall (t: Tree, names: List<String>).
          left_depth(t) < 3 or total(t) < 40 or not member(\"key\", names)";
    for seed in 0..6 {
        let found = search(&mut Fixture::new(numbers), seed, 2, u64::MAX)
            .counterexample
            .unwrap();
        let tree = &found[0].1;
        let words = tree
            .split([' ', ','])
            .filter_map(|it| it.parse::<i64>().ok());
        assert_eq!(tree.matches("Node").count(), 3, "{tree}");
        assert_eq!(words.map(i64::abs).sum::<i64>(), 40, "{tree}");
        assert_eq!(found[1].1, r#"["key"]"#);
    }

    let typed = format!("{FAULTY}assert forall (t: Term). type_of([], t) != None => keeps(t)");
    for seed in 0..6 {
        let found = search(&mut Fixture::new(&typed), seed, 1, u64::MAX)
            .counterexample
            .unwrap();
        let constructors = found[0].1.matches(char::is_uppercase).count();
        // Shrinking may end a little above the smallest, where no single part can go.
        assert!(constructors <= 12, "{found:?}");
    }
}

#[test]
fn a_truth_value_that_does_not_matter_is_false() {
    let property = "assert forall (bs: List<Bool>). length(bs) >= 16 => nth(bs, 2) == Some(false)";
    let found = search(&mut Fixture::new(property), 0, 1, u64::MAX);
    assert_eq!(
        found.counterexample.unwrap()[0].1,
        format!("[false, false, true{}]", ", false".repeat(13))
    );
}

#[test]
fn a_seed_finds_the_same_however_the_threads_run() {
    let text = format!("{FAULTY}assert forall (t: Term). type_of([], t) != None => keeps(t)");
    let found = || {
        search(&mut Fixture::new(&text), 7, 3, u64::MAX)
            .counterexample
            .unwrap()
    };
    let first = found();
    for _ in 0..3 {
        assert_eq!(found(), first);
    }
}

#[test]
fn a_search_goes_on_after_an_edit_elsewhere_and_ends_with_one_of_its_own() {
    let text = "def other = 1\ndef double(n: Int): Int = n + n\nassert forall (t: Term, n: Int). double(n) != 1 or t == t";
    let mut fixture = Fixture::new(text);
    let position = last_item(&fixture);
    let mut search = fixture.snapshot().start_search(position, 1, 2).unwrap();
    fixture
        .snapshot()
        .advance_search(&mut search, &|progress| progress.tally.cases < 50_000);

    let mut replace = |old: &str, new: &str| {
        let start = size(fixture.text(position.file).find(old).unwrap());
        fixture
            .host
            .edit(position.file, TextRange::at(start, size(old.len())), new);
        fixture.snapshot()
    };
    replace("other = 1", "other = 2");
    let snapshot = replace("n + n", "n  +  (n)");
    snapshot.advance_search(&mut search, &|_| false);
    assert!(
        snapshot
            .finish_search(&mut search)
            .unwrap()
            .tally
            .unwrap()
            .cases
            > 50_000
    );
    drop(snapshot);

    assert_eq!(
        replace("n  +  (n)", "2 * n").finish_search(&mut search),
        None
    );
}

#[test]
fn typing_an_item_above_or_below_does_not_end_a_search() {
    let mut fixture = Fixture::new("//- main.nom\n\n\nassert forall (n: Int). n + 0 == n\n\n");
    let position = last_item(&fixture);
    let mut search = fixture.snapshot().start_search(position, 1, 1).unwrap();

    let typed = "assert 1 == 1";
    for start in [fixture.text(position.file).len(), 0] {
        for index in 0..typed.len() {
            let cursor = TextRange::empty(size(start + index));
            fixture
                .host
                .edit(position.file, cursor, &typed[index..=index]);
            let result = fixture.snapshot().finish_search(&mut search);
            assert!(result.is_some(), "{}", fixture.text(position.file));
        }
    }
}

#[test]
fn what_a_longer_search_finds_becomes_the_diagnostic() {
    let mut fixture = Fixture::new(&format!(
        "{FAULTY}assert forall (t: Term). type_of([], t) != None => keeps(t)"
    ));
    fixture.host.set_fuel(3000);
    let file = fixture.file();
    let is_refuted = |fixture: &mut Fixture| {
        let diagnostics = fixture.snapshot().diagnostics(file);
        diagnostics
            .iter()
            .any(|it| it.code.as_str() == "counterexample")
    };
    assert!(!is_refuted(&mut fixture));
    assert_eq!(search(&mut fixture, 1, 1, u64::MAX).status, Status::Failed);
    assert!(is_refuted(&mut fixture));
}

#[test]
fn a_case_that_never_ends_is_set_aside() {
    let even = "//- main.nom
        data Nat = Z | S(Nat)
        def is_even(n: Nat): Bool = match n { Z -> true, S(Z) -> is_even(n), S(S(m)) -> is_even(m) }\n";
    let with = |property: &str| format!("{even}{property}");
    assert_eq!(
        codes(&with("assert forall (n: Nat). is_even(n) => n != S(S(Z))")),
        ["counterexample"]
    );
    check(
        &with("assert forall (n: Nat) upto 6. is_even(n)"),
        expect![[r#"
            out-of-fuel «assert forall (n: Nat) upto 6. is_even(n)» this did not end within 50000000 steps; `--fuel` or the editor setting allows more
            with n = S(Z)
            The search set 3 cases aside, and found no counterexample in 3 cases, among them all up to size 1"#]],
    );

    check(
        &with("assert forall (_b: Bool). is_even(S(Z))"),
        expect![[r#"
        out-of-fuel «assert forall (_b: Bool). is_even(S(Z))» this did not end within 50000000 steps; `--fuel` or the editor setting allows more
        with _b = false
        The search set 2 cases aside"#]],
    );

    // The smallest term that loops is too large to come by size.
    check(
        "def run(t: Term): Term = match t {
           App(f, arg) -> match run(f) { Lam(x. body) -> run(body[x := arg]), g -> App(g, arg) },
           _ -> t,
         }
         assert forall (_u: Term, _v: Term, t: Term). run(t) == run(t)",
        expect![[r#"
            out-of-fuel «assert forall (_u: Term, _v: Term, t: Term). run(t) == run(t)» this did not end within 50000000 steps; `--fuel` or the editor setting allows more
            with _u = Var(a), _v = Var(a), t = App(Lam(x. App(Var(x), Var(x))), Lam(x. App(Var(x), Var(x))))
            The search set 100 cases aside, and found no counterexample in 52054 cases, among them all up to size 8"#]],
    );
}

#[test]
fn a_case_that_only_takes_long_is_no_warning() {
    let count = "def count(n: Int): Int = if n <= 0 then 0 else count(n - 1)\n";
    check_clean(&format!(
        "{count}assert forall (t: Term, n: Int). count(n) == 0 or n == 3000000 or t == t"
    ));
    check_pass(
        &format!("{count}assert forall (b: Bool). count(1000000) == 0 or b"),
        expect![[r#"
            «no counterexample in all 2 cases»
            no counterexample in 2 cases, which are all that there are"#]],
    );
    assert_eq!(
        codes(&format!(
            "{count}assert forall (b: Bool). count(1000000) == 0 and b"
        )),
        ["counterexample"]
    );
}

#[test]
fn a_premise_that_no_case_meets_is_vacuous() {
    let never = "def never(t: Term): Option<Term> = if t != t then Some(t) else None\n";
    for property in [
        "assert forall (t: Term) upto 4. t != t => false",
        "assert forall (t: Term) upto 4. t == t => t != t => true",
        "assert forall (t: Term) upto 4. match never(t) { None -> true, Some(u) -> u == t }",
        "assert forall (t: Term) upto 4. not is_some(never(t)) or t != t",
        "def ok(t: Term): Bool = t != t => false assert forall (t: Term) upto 4. ok(t) and ok(App(t, t))",
        "assert forall (t: Term). is_some(never(t)) => false",
        "def ok(t: Term): Option<Bool> = Some(never(t)? == t)
         assert forall (t: Term) upto 4. ok(t) != Some(false)",
    ] {
        assert_eq!(
            codes(&format!("{never}{property}")),
            ["vacuous"],
            "{property}"
        );
    }
    check(
        "assert forall (b: Bool). b != b => false",
        expect![
            "vacuous «assert forall (b: Bool). b != b => false» no case meets the premise, of all 2 cases"
        ],
    );

    for property in [
        "assert forall (t: Term) upto 4. t == t or t != t",
        "assert forall (t: Term) upto 4. if t != t then false else true",
        "assert forall (t: Term) upto 4. match never(t) { None -> true, Some(_) -> false }",
        "assert forall (t: Term) upto 4. not (t != t and t == t)",
        "assert forall (t: Term) upto 4. t == t => match never(t) { None -> true, Some(u) -> u == t }",
        "assert forall (t: Term) upto 4. (t != t => false) and t == t",
        "def ok(o: Option<Term>): Option<Bool> = Some(o? == o?)
         assert forall (t: Term) upto 4. ok(Some(t)) != Some(false) and ok(None) != Some(false)",
        "def every(ts: List<Term>): Bool = match ts { [] -> true, t :: rest -> (t != t => false) and every(rest) }
         assert forall (ts: List<Term>) upto 4. every(ts)",
    ] {
        check_clean(&format!("{never}{property}"));
    }
}

#[test]
fn a_pass_says_what_it_rests_on() {
    check_pass(
        &format!("{RULES}assert forall (t: Tree, n: Nat) upto 8. depth(t, n) => depth(t, n)"),
        expect![[r#"
            «no counterexample up to size 8»
            no counterexample in 19 cases, among them all up to size 8
            4 met the premise, the largest of size 8
            no case reached the rule `never`"#]],
    );
    check_pass(
        "//- main.nom\nimport \"lib.nom\" assert forall (b: Bool). sign(1) == 1 or b
         //- lib.nom\ndef sign(n: Int): Int = match n { 0 -> 0, _ -> 1 }",
        expect![[r#"
            «no counterexample in all 2 cases»
            no counterexample in 2 cases, which are all that there are
            no case reached the arm `0` of the imported `sign`, on line 1 of its file"#]],
    );
    check_pass(
        "assert forall (x: Atom, y: Atom). x != y => y != x",
        expect![[r#"
            «no counterexample in 1 case»
            no counterexample in 2 cases, which are all that there are
            1 met the premise, the largest of size 0"#]],
    );

    let mut fixture = Fixture::new(&format!(
        "{FAULTY}assert forall (t: Term). type_of([], t) != None => type_of([], Pair(t, t)) != None"
    ));
    let tally = search(&mut fixture, 0, 1, 5000).tally.unwrap();
    assert!(
        tally.exhaustive_size >= Some(5) && tally.largest > 20,
        "{tally:?}"
    );
    assert!(tally.cases > tally.met_premise, "{tally:?}");
}

#[test]
fn only_what_no_property_reaches_is_faded() {
    let mut fixture = Fixture::new(
        "def sign(n: Int): Int = match n { 0 -> 0, 100 -> 1, _ if n < 0 -> -1, _ -> 1 }
         def unused(b: Bool): Int = match b { true -> 1, false -> 0 }
         assert forall (n: Int) upto 3. n >= 0 => sign(n) >= 0
         assert forall (n: Int) upto 3. n < 0 => sign(n) < 0",
    );
    let file = fixture.file();
    let snapshot = fixture.snapshot();
    snapshot.diagnostics(file);
    let faded: Vec<&str> = snapshot
        .unreached(file)
        .iter()
        .map(|it| &fixture.text(file)[it.range])
        .collect();
    assert_eq!(faded, ["100 -> 1"]);
}

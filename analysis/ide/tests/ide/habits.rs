//! The habits of other languages: each gets one error that shows our way, and its corrections.

use expect_test::{Expect, expect};
use nominal_ide::{ActionKind, Diagnostic, FileRange, Severity};

use crate::diagnostics::check_clean;
use crate::fixture::Fixture;

const DECLARED: &str = "atom a, b def id(t: Term): Term = t def yes = true\n";

fn errors(fixture: &mut Fixture) -> Vec<Diagnostic> {
    let mut found = fixture.snapshot().diagnostics(fixture.file());
    found.retain(|it| it.code.severity() == Severity::Error);
    found
}

/// Shows the one error of each text, and the text after each correction. A `✓` marks those that
/// leave no error.
fn check(texts: &[&str], expected: Expect) {
    let mut shown = String::new();
    for text in texts {
        let whole = format!("{DECLARED}{text}");
        let mut fixture = Fixture::new(&whole);
        let file = fixture.file();
        let found = errors(&mut fixture);
        let [error] = &found[..] else {
            panic!("{text} has {found:#?}");
        };
        let covered = &fixture.text(file)[error.range];
        shown += &format!("{} «{covered}» {}\n", error.code.as_str(), error.message);

        let range = error.range;
        let actions = fixture
            .snapshot()
            .actions(FileRange { file, range }, &|_| None);
        for action in actions.iter().filter(|it| it.kind == ActionKind::QuickFix) {
            let mut mended = Fixture::new(&whole);
            mended.apply(file, &action.edits);
            let mark = if errors(&mut mended).is_empty() {
                "✓"
            } else {
                "✗"
            };
            let text = mended.show(&[]).replace(DECLARED, "").replace('\n', "⏎");
            shown += &format!("  {mark} {text}\n");
        }
    }
    expected.assert_eq(&shown);
}

#[test]
fn lambdas() {
    check(
        &[
            "eval Lam(λx. Var(x))",
            "def k: Term = λx. λy. Var(x)",
            "eval λx. Var(x)",
            "def f(t: Term): Bool = match t { Lam(λx. body) -> x # body, _ -> true }",
            "eval Lam(λ x. Var(x))",
            "eval Lam(λx y. Var(x))",
            "eval Lam(λx: Term. Var(x))",
            r"eval Lam(\x. Var(x))",
            r"eval Lam(\lambda x. Var(x))",
            "def i: Term = x. Var(x)",
            r"eval map(\n -> n + 1, [1])",
            r"eval fold(\m n -> m + n, 0, [1])",
            "eval fold(fun m n -> m + n, 0, [1])",
            "eval map(n. n + 1, [1])",
            r"eval map(\n. n + 1, [1])",
            "eval map(λn. n + 1, [1])",
        ],
        expect![[r#"
            unknown-name «λx» `λx` is one name: a binder is `x. body` with no `λ`, inside its constructor as in `Lam(x. body)`
              ✓ eval Lam(x. Var(x))
            unknown-name «λx» `λx` is one name: a binder is `x. body` with no `λ`, inside its constructor as in `Lam(x. body)`
              ✓ def k: Term = Lam(x. Lam(y. Var(x)))
            unknown-name «λx» `λx` is one name: a binder is `x. body` with no `λ`, inside its constructor as in `Lam(x. body)`
              ✓ eval x. Var(x)
            unknown-name «λx» `λx` is one name: a binder is `x. body` with no `λ`, inside its constructor as in `Lam(x. body)`
              ✓ def f(t: Term): Bool = match t { Lam(x. body) -> x # body, _ -> true }
            syntax «λ x.» there is no `λ` here: a binder is `x. body`, inside its constructor as in `Lam(x. body)`
              ✓ eval Lam(x. Var(x))
            syntax «λx y.» there is no `λ` here: a binder is `x. body`, inside its constructor as in `Lam(x. body)`
            syntax «λx:» there is no `λ` here: a binder is `x. body`, inside its constructor as in `Lam(x. body)`
            syntax «\x.» there is no `\` here: a binder is `x. body`, inside its constructor as in `Lam(x. body)`
              ✓ eval Lam(x. Var(x))
            syntax «\lambda x.» there is no `\` here: a binder is `x. body`, inside its constructor as in `Lam(x. body)`
              ✓ eval Lam(x. Var(x))
            sort-mismatch «x. Var(x)» expected `Term`, found `Atom. _`: a binder goes inside a constructor, as in `Lam(x. ..)`
              ✓ def i: Term = Lam(x. Var(x))
            syntax «\n ->» there is no `\` here: a function is `fun x -> body`
              ✓ eval map(fun n -> n + 1, [1])
            syntax «\m n ->» there is no `\` here: a function is `fun x -> body`
              ✓ eval fold(fun (m, n) -> m + n, 0, [1])
            syntax «m n» several parameters go in brackets: write `fun (m, n) ->`
              ✓ eval fold(fun (m, n) -> m + n, 0, [1])
            sort-mismatch «n. n + 1» expected `fun(Int): _`: write `fun x -> ..`, or the name of a function or a constructor
            syntax «\n.» there is no `\` here: a binder is `x. body`, inside its constructor as in `Lam(x. body)`, and a function is `fun x -> body`
              ✓ eval map(fun n -> n + 1, [1])
              ✗ eval map(n. n + 1, [1])
            unknown-name «λn» `λn` is one name: a function is `fun n -> body`
              ✓ eval map(fun n -> n + 1, [1])
        "#]],
    );
}

#[test]
fn operators() {
    check(
        &[
            "assert yes ==> yes",
            "assert (yes <==> yes)",
            "assert a /= b",
            "assert a <> b",
            "assert a === a",
            "assert yes&&yes",
            "assert yes || yes",
            r"assert yes /\ yes",
            "assert not (!yes)",
            "eval match 1 { 1 || 2 -> 0, _ -> 1 }",
            "eval 7 / 2",
            "eval 7 % 2",
            r"assert \forall (t: Term). t == t",
            r"assert yes \implies yes",
            r"def f(\Gamma : Int): Int = 1",
        ],
        expect![[r#"
            syntax «==>» `==>` is no operator: write `=>`
              ✓ assert yes => yes
            syntax «<==>» `<==>` is no operator: write `<=>`
              ✓ assert (yes <=> yes)
            syntax «/=» `/=` is no operator: write `!=`
              ✓ assert a != b
            syntax «<>» `<>` is no operator: write `!=`
              ✓ assert a != b
            syntax «===» `===` is no operator: write `==`
              ✓ assert a == a
            syntax «&&» `&&` is no operator: write `and`
              ✓ assert yes and yes
            syntax «||» `||` is no operator: write `or`
              ✓ assert yes or yes
            syntax «/\» `/\` is no operator: write `and`
              ✓ assert yes and yes
            syntax «!» `!` is no operator: write `not`
              ✓ assert not (not yes)
            syntax «||» `||` is no operator: write `|`
              ✓ eval match 1 { 1 | 2 -> 0, _ -> 1 }
            syntax «/» `/` is no operator: write `div(m, n)`, and start a comment with `--`
            syntax «%» `%` is no operator: write `mod(m, n)`
            syntax «\forall» `\forall` only names a sign: write `∀` or `forall`
              ✓ assert ∀ (t: Term). t == t
            syntax «\implies» `\implies` only names a sign: write `⇒`
              ✓ assert yes ⇒ yes
            syntax «\Gamma» `\Gamma` only names a sign: write `Γ`
              ✓ def f(Γ : Int): Int = 1
        "#]],
    );
}

#[test]
fn substitutions_binders_and_projections() {
    check(
        &[
            "eval Var(a)[Var(b)/a]",
            "eval Var(a)[App(Var(a), Var(b)) / a, Var(a)/b]",
            "eval [Var(b)/a]Var(a)",
            "eval Var(a)[a -> Var(b)]",
            "eval (x, y). Var(x)",
            "eval [first((a, b))]. Var(a)",
            "def f(p: (Int, Int)): Int = p.0 + 1",
            "def f(p: (Int, Bool)): Bool = p.1 == true",
            "def f(p: (Int, Int, Int)): Int = p.2",
            "def p = (1, 2) eval p.0 * 2 == 2",
            "eval (1, 2).0",
        ],
        expect![[r#"
            syntax «[Var(b)/a]» a substitution names the atom first: write `[a := Var(b)]`
              ✓ eval Var(a)[a := Var(b)]
            syntax «[App(Var(a), Var(b)) / a, Var(a)/b]» a substitution names the atom first: write `[a := App(Var(a), Var(b)), b := Var(a)]`
              ✓ eval Var(a)[a := App(Var(a), Var(b)), b := Var(a)]
            syntax «[Var(b)/a]» a substitution comes after its term: write `t[a := Var(b)]`
            syntax «->» a substitution is `t[a := n]`: write `:=`, not `->`
              ✓ eval Var(a)[a := Var(b)]
            syntax «(x, y)» several binders go in square brackets, as in `[x, y]. body`
              ✓ eval [x, y]. Var(x)
            syntax «[first((a, b))]» `[x, y]. body` takes names: to bind what an expression gives, write `(atoms). body`
              ✓ eval ([first((a, b))]). Var(a)
            sort-mismatch «p.0» a tuple has no numbered fields: write `first(p)` or `second(p)` for a pair, or `let (x, y, ..) = p in ..`
              ✓ def f(p: (Int, Int)): Int = first(p) + 1
            sort-mismatch «p.1» a tuple has no numbered fields: write `first(p)` or `second(p)` for a pair, or `let (x, y, ..) = p in ..`
              ✓ def f(p: (Int, Bool)): Bool = second(p) == true
              ✗ def f(p: (Int, Bool)): Bool = first(p) == true
            sort-mismatch «p.2» a tuple has no numbered fields: write `first(p)` or `second(p)` for a pair, or `let (x, y, ..) = p in ..`
            sort-mismatch «p.0» a tuple has no numbered fields: write `first(p)` or `second(p)` for a pair, or `let (x, y, ..) = p in ..`
              ✓ def p = (1, 2) eval first(p) * 2 == 2
            syntax «.0» a tuple has no numbered fields: write `first(p)`, `second(p)` or `let (x, y) = p in ..`
        "#]],
    );
}

#[test]
fn arguments_side_by_side() {
    check(
        &[
            "data Ty = Base | Arrow Ty Ty\ndef t = Arrow(Base, Base)",
            "data Ty = Base | All (Atom. Ty) | Many List<Ty> (Atom. Ty)",
            "data Colour = Red Green | Blue",
            "data Ty = Base | Arrow of Ty * Ty",
            "eval id Var(a)",
            "eval App (Var a) (Var(b))",
            "eval App Var(a) (id(Var(b)))",
            "def f(t: Term): Term = App(t t)",
            "assert a # Var b",
            "def f(t: Term): Bool = match t { App f g -> f == g, _ -> false }",
        ],
        expect![[r#"
            syntax «Arrow Ty Ty» a constructor's fields go in brackets, as in `Arrow(Ty, Ty)`, and `|` parts the constructors
              ✓ data Ty = Base | Arrow(Ty, Ty)⏎def t = Arrow(Base, Base)
            syntax «Many List<Ty> (Atom. Ty)» a constructor's fields go in brackets, as in `Many(List<Ty>, Atom. Ty)`, and `|` parts the constructors
              ✓ data Ty = Base | All (Atom. Ty) | Many(List<Ty>, Atom. Ty)
            syntax «Red Green» a constructor's fields go in brackets, as in `Red(Green)`, and `|` parts the constructors
              ✗ data Colour = Red(Green) | Blue
              ✓ data Colour = Red | Green | Blue
            syntax «of» a constructor's fields go in brackets, as in `Arrow(A, B)`
            syntax «id Var(a)» arguments go in brackets: write `id(Var(a))`
              ✓ eval id(Var(a))
            syntax «Var a» arguments go in brackets: write `Var(a)`, or add the missing comma
              ✗ eval App (Var(a)) (Var(b))
              ✗ eval App (Var, a) (Var(b))
            syntax «App Var(a) (id(Var(b)))» arguments go in brackets: write `App(Var(a), id(Var(b)))`
              ✓ eval App(Var(a), id(Var(b)))
            syntax «t t» arguments go in brackets: write `t(t)`, or add the missing comma
              ✗ def f(t: Term): Term = App(t(t))
              ✓ def f(t: Term): Term = App(t, t)
            syntax «Var b» arguments go in brackets: write `Var(b)`, or start a comment with `--`
              ✓ assert a # Var(b)
              ✗ assert a -- Var b
            syntax «App f g» arguments go in brackets: write `App(f, g)`
              ✓ def f(t: Term): Bool = match t { App(f, g) -> f == g, _ -> false }
        "#]],
    );
}

#[test]
fn arms() {
    check(
        &[
            "eval case yes of { true -> 1, false -> 0 }",
            "eval case (yes, 1) of { (_, n) -> n }",
            "eval case yes of\n  true -> 1\n  false -> 0",
            "eval match yes with\n  | true -> 1\n  | false -> 0",
            "def f(ns: List<Int>, n: Int): Int = match ns {\n  [] -> n\n  [m] -> m,\n  _ -> 0,\n}",
            "def f(ns: List<Int>): Int = match ns {\n  m :: _ -> max(m, 0)\n  [] -> 0\n}",
            "def f(p: (Int, Int), n: Int): Int = match p {\n  (0, _) -> n\n  (m, _) -> m,\n}",
            "def f(p: (Int, Int), n: Int): Int = match p { (0, _) -> n (m, _) if m > 0 -> m, _ -> 0 }",
            "eval match [(1, 2)] {\n  [] -> 0\n  (m, _) :: _ -> m,\n}",
            "eval match yes { true -> 1 false -> 0 }",
            "eval match yes { true => 1, false -> 0 }",
            "eval match yes { true -> 1 | false -> 0 }",
            "def f(t: Term): Bool = match t { App(x, x) -> x == t, _ -> false }",
            "def f(t: Term): Bool = match t { App(x, x) if yes or yes -> true, _ -> false }",
            "def f(t: Term): Bool = match (t, t) { (Lam(x. s), Lam(x. u)) -> s == u, _ -> false }",
        ],
        expect![[r#"
            syntax «case» there is no `case .. of`: write `match t { pattern -> result, .. }`
              ✓ eval match yes { true -> 1, false -> 0 }
            syntax «case» there is no `case .. of`: write `match t { pattern -> result, .. }`
              ✓ eval match (yes, 1) { (_, n) -> n }
            syntax «case» there is no `case .. of`: write `match t { pattern -> result, .. }`
            syntax «with» `match` has no `with`: write `match t { pattern -> result, .. }`
            syntax «[» a comma is missing before this arm
              ✓ def f(ns: List<Int>, n: Int): Int = match ns {⏎  [] -> n,⏎  [m] -> m,⏎  _ -> 0,⏎}
            syntax «[» a comma is missing before this arm
              ✓ def f(ns: List<Int>): Int = match ns {⏎  m :: _ -> max(m, 0),⏎  [] -> 0⏎}
            syntax «(» a comma is missing before this arm
              ✓ def f(p: (Int, Int), n: Int): Int = match p {⏎  (0, _) -> n,⏎  (m, _) -> m,⏎}
            syntax «(» a comma is missing before this arm
              ✓ def f(p: (Int, Int), n: Int): Int = match p { (0, _) -> n, (m, _) if m > 0 -> m, _ -> 0 }
            syntax «(» a comma is missing before this arm
              ✓ eval match [(1, 2)] {⏎  [] -> 0,⏎  (m, _) :: _ -> m,⏎}
            syntax «false» a comma is missing before this arm
              ✓ eval match yes { true -> 1, false -> 0 }
            syntax «=>» an arm is `pattern -> result`: write `->`, not `=>`
              ✓ eval match yes { true -> 1, false -> 0 }
            syntax «|» arms are parted by commas, not `|`
            duplicate «x» `x` is twice in this pattern: to ask for equal parts, give one another name, as in `(x, x1) if x == x1 -> ..`
              ✓ def f(t: Term): Bool = match t { App(x, x1) if x1 == x -> x == t, _ -> false }
            duplicate «x» `x` is twice in this pattern: to ask for equal parts, give one another name, as in `(x, x1) if x == x1 -> ..`
              ✓ def f(t: Term): Bool = match t { App(x, x1) if x1 == x and (yes or yes) -> true, _ -> false }
            duplicate «x» `x` is twice in this pattern: to open two abstractions at one atom, write `(x. s, other)`, and use `other @ x`
        "#]],
    );
}

#[test]
fn patterns_and_function_sorts() {
    check(
        &[
            "def f(t: Term): Bool = match t { Var(x) when x == a -> true, _ -> false }",
            "def f(t: Term): Term = match t { Lam(_) -> t, w@Var(_) -> w, _ -> t }",
            "eval match [1] { [] -> 0, (n:_) -> n }",
            "eval map(fun (n: Int) -> n, [1])",
            "eval let n: Int = 1 in n",
            "def f(g: Term -> Term): Term = g(Var(a))",
        ],
        expect![[r#"
            syntax «when» a guard is `pattern if condition -> result`
              ✓ def f(t: Term): Bool = match t { Var(x) if x == a -> true, _ -> false }
            syntax «@» to name what a pattern matches, write `pattern as name`
            syntax «:» the pattern of a list is `first :: rest`
              ✓ eval match [1] { [] -> 0, (n::_) -> n }
            syntax «:» a pattern states no sort: state that of the value, as in `(e: T)`
            syntax «:» a pattern states no sort: state that of the value, as in `(e: T)`
            syntax «->» the sort of a function is `fun(A): B`, or `fun(A, B): C`
        "#]],
    );
}

#[test]
fn items_and_comments() {
    check(
        &[
            "type Env = List<(Atom, Term)>\ndef empty: Env = []",
            "type Ty = Base | Arrow(Ty, Ty)\ndef t = Arrow(Base, Base)",
            "// the data of a term\n/// def\ndef t = Var(a)",
            "def t = Var(a) // a variable",
            "# the data of a term\ndef t = Var(a)",
            "# data comes next\ndata Unit = Unit",
            "def n = 1 # the answer",
            "def n = 1 # answer",
            "data Unit = Unit\n# Terms\ndef t = Var(a)",
            "def n = 1\n# Terms\ndef t = Var(a)",
            "assert a == a\n# Terms, mostly\ndef t = Var(a)",
            "def t = Var(a) eval t # a variable",
        ],
        expect![[r#"
            syntax «type» there is no `type`: another name for a sort is `sort T = ..`, and a sort with constructors is `data T = A | B(..)`
              ✓ sort Env = List<(Atom, Term)>⏎def empty: Env = []
            syntax «type» there is no `type`: a sort with constructors is `data T = A | B(..)`
              ✓ data Ty = Base | Arrow(Ty, Ty)⏎def t = Arrow(Base, Base)
            syntax «//» a comment starts with `--`, not `//`
              ✓ -- the data of a term⏎-- def⏎def t = Var(a)
            syntax «//» a comment starts with `--`, not `//`
              ✓ def t = Var(a) -- a variable
            syntax «#» a comment starts with `--`, not `#`
              ✓ -- the data of a term⏎def t = Var(a)
            syntax «#» a comment starts with `--`, not `#`
              ✓ -- data comes next⏎data Unit = Unit
            syntax «#» a comment starts with `--`, not `#`
              ✓ def n = 1 -- the answer
            unknown-name «answer» a comment starts with `--`: `#` says that an atom is fresh
              ✓ def n = 1 -- answer
            syntax «#» a comment starts with `--`: `#` says that an atom is fresh
              ✓ data Unit = Unit⏎-- Terms⏎def t = Var(a)
            unknown-name «Terms» a comment starts with `--`: `#` says that an atom is fresh
              ✓ def n = 1⏎-- Terms⏎def t = Var(a)
            syntax «#» a comment starts with `--`: `#` says that an atom is fresh
              ✓ assert a == a⏎-- Terms, mostly⏎def t = Var(a)
            syntax «a variable» arguments go in brackets: write `a(variable)`, or start a comment with `--`
              ✗ def t = Var(a) eval t # a(variable)
              ✓ def t = Var(a) eval t -- a variable
        "#]],
    );
}

#[test]
fn what_only_looks_like_a_habit_keeps_its_meaning() {
    check_clean(
        "atom a, of def type = 1 def case(x: Atom): Atom = x def t = Lam(λx. Var(λx))
         def f(p: (Int, Int)): Atom. Int = p.0
         assert case(of) == of, a\n# t, (a) # t and true, (a) # if true then t else t def u = type",
    );
}

#[test]
fn rules_of_other_tools() {
    check(
        &[
            "assert exists M. id(M) == M",
            "rel r(Term): Bool",
            "rel r(t: Term)",
            "rel r(Term) rule one r(App(M, N)) :- r(M), r(N).",
            "rel r(Term) rule all forall (x: Atom). x # M --- r(M)",
            "rel r(Term, Term) rule r(M, N) --- r(N, M)",
            "rel r(Term) rule\n  r(M)\n  ---\n  r(App(M, M))",
            "rel r(Term) rule twice\n  r(M)\n  =====\n  r(App(M, M))",
            "rel r(Term) rule twice\n  r(M)\n  ----- (T-Twice)\n  r(App(M, M))",
            "rel r(Term) rule both\n  r(M)\n  r(N)\n  ---\n  r(App(M, N))",
            "rel r(Term) rule implies r(M) => r(App(M, M))",
            r"assert \exists (t: Term). t == t",
            "rel r(Term)\nr(App(M, N)) :- r(M), r(N).",
            "rel r(List<Term>) rule any --- r(Ms)",
            "eval 1.5",
        ],
        expect![[r#"
            syntax «exists M» `exists` needs the sorts of its variables, in brackets: `exists (M: Term). ..`
            syntax «: Bool» a relation has no result: it holds or not. What it gives is one more argument
            syntax «t» the arguments of a relation have no names: write only their sorts
            syntax «:-» the premises come first, then a bar, then the conclusion: `rule label p, q --- r(x)`
            syntax «forall» `forall` can only start an `assert`: here, write `not exists (..). not p`, or `new x. p` for all atoms that are fresh
            syntax «r(M,» a rule starts with a label, as in `rule beta`
            syntax «r(M)» a rule starts with a label, as in `rule beta`
            syntax «=====» the bar of a rule is drawn with dashes: `---`
              ✓ rel r(Term) rule twice⏎  r(M)⏎  ---⏎  r(App(M, M))
            syntax «(T-Twice)» nothing stands beside the bar: the label goes after `rule`, and a side condition among the premises
            syntax «r» premises have commas between them
              ✓ rel r(Term) rule both⏎  r(M),⏎  r(N)⏎  ---⏎  r(App(M, N))
            syntax «)» a rule needs a bar of three or more dashes before its conclusion: `---`
            syntax «\exists» `\exists` only names a sign: write `∃`
              ✓ assert ∃ (t: Term). t == t
            syntax «:-» the premises come first, then a bar, then the conclusion: `rule label p, q --- r(x)`
            unknown-name «Ms» unknown constructor `Ms`: a variable starts without a capital, or is one capital as in `M1`
            syntax «1.5» there are no fractions: every number is an `Int`
        "#]],
    );
}

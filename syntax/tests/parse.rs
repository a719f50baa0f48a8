//! The parsers: the trees that they build, how they recover, and their limits.

use expect_test::{Expect, expect};
use nominal_syntax::{Element, Language, Node, dialect_of, parse_file};

/// The tokens of `node`, with `‹›` around each node that has other than one part.
fn shape(node: Node<'_>) -> String {
    let mut parts = Vec::new();
    for element in node.elements() {
        match element {
            Element::Node(child) => parts.push(shape(child)),
            Element::Token(token) if token.kind.is_trivia() => {}
            Element::Token(token) => parts.push(token.text.to_owned()),
        }
    }
    match parts.as_slice() {
        [only] => only.clone(),
        parts => format!("‹{}›", parts.join(" ")),
    }
}

/// Shows the shape of each item on a line, followed by the offset and the message of its error.
fn check(language: Language, text: &str, expected: Expect) {
    let mut lines = String::new();
    for (start, tree) in parse_file(&dialect_of(language, text), text) {
        lines += &shape(tree.root());
        if let Some(error) = tree.error() {
            let offset = u32::from(start + error.range.start());
            lines += &format!("  ! {offset}: {}", error.message);
        }
        lines.push('\n');
    }
    expected.assert_eq(&lines);
}

/// The text of all the tokens.
fn printed(language: Language, text: &str) -> String {
    let mut printed = String::new();
    for (_, tree) in parse_file(&dialect_of(language, text), text) {
        printed.extend(tree.root().leaves().map(|leaf| leaf.text));
    }
    printed
}

#[test]
fn precedence() {
    let text = "eval not a # x. y :: z ++ w or p => q  eval (a <-> b) f @ c[a := 1] + -2 * 3  \
         eval 1 + if p then 2 else 3 + 4
        def e: List<List<A>>= []  assert a # ?X |- a. ?X == ?X";
    check(
        Language::Nom,
        text,
        expect![[r#"
            ‹eval ‹‹‹not ‹a # ‹x . ‹y :: z ++ w›››› or p› => q››
            ‹eval ‹‹( a <-> b ) ‹f ‹@ c› ‹[ ‹a := 1› ]››› + ‹‹- 2› * 3›››
            ‹eval ‹1 + ‹if p then 2 else ‹3 + 4››››
            ‹def e ‹: ‹List < ‹List < A >› >›› = ‹[ ]››
            ‹assert ‹‹a # ?X› |-› ‹‹a . ?X› == ?X››
        "#]],
    );
}

#[test]
fn how_far_functions_patterns_and_lists_of_binders_reach() {
    check(
        Language::Nom,
        "eval f(fun (x, M) -> x <=> y => z, [x, y]. (xs). t[a := b, c := d]?)
eval match t { A :: B | C as x if c -> _ }",
        expect![[r#"
            ‹eval ‹f ( ‹fun ‹( x , M )› -> ‹x <=> y => z›› , ‹[ x , y ] . ‹( xs ) . ‹t ‹[ ‹a := b› , ‹c := d› ]› ?››› )››
            ‹eval ‹match t { ‹‹‹‹A :: B› | C› as x› ‹if c› -> _› }››
        "#]],
    );
}

#[test]
fn half_typed_functions_patterns_and_lists_of_binders() {
    check(
        Language::Nom,
        "eval f(fun x ->\neval [x, y].\neval match t { A | -> 1 }\neval match t { A if -> 1 }
eval match t { A as -> 1 }\neval t[a := b, c]\ndef f(g: fun(Int)\neval 1",
        expect![[r#"
            ‹eval ‹f ( ‹fun x -> ‹››››  ! 6: this `(` is never closed
            ‹eval ‹[ x , y ] . ‹›››  ! 27: expected an expression after `.`
            ‹eval ‹match t { ‹‹A | ‹›› -> 1› }››  ! 48: expected a pattern, found `->`
            ‹eval ‹match t { ‹A ‹if ‹›› -> 1› }››  ! 75: expected an expression, found `->`
            ‹eval ‹match t { ‹‹A as› -> 1› }››  ! 102: expected a name, found `->`
            ‹eval ‹t ‹[ ‹a := b› , ‹c ‹›› ]›››  ! 125: expected `:=`, found `]`
            ‹def f ‹( ‹g : ‹fun ‹( Int )› ‹›››› ‹››  ! 132: this `(` is never closed
            ‹eval 1›
        "#]],
    );
}

#[test]
fn a_half_typed_item_leaves_its_neighbours_whole() {
    let text = "def a = App(Var(a), Lam(x. \ndef b =\ndata T = A(, | B\n\
        def f(sort: Int): Int = sort\nimport “x”\neval 1 < 2 < 3 eval 1";
    check(
        Language::Nom,
        text,
        expect![[r#"
            ‹def a = ‹App ( ‹Var ( a )› , ‹Lam ( ‹x . ‹›››››  ! 23: this `(` is never closed
            ‹def b = ‹››  ! 34: expected an expression after `=`
            ‹data T = ‹A ( ‹› , ‹›› | B›  ! 46: this `(` is never closed
            ‹def f ‹( ‹sort : Int› )› ‹: Int› = ‹› sort›  ! 59: expected a name, found the keyword `sort`
            ‹import ‹“ x ”››  ! 89: `“` (U+201C) is a curly quote: write `"`
            ‹eval ‹1 < 2 < 3››  ! 108: comparisons do not chain: join them with `and`
            ‹eval 1›
        "#]],
    );
}

#[test]
fn a_half_typed_keyword_is_an_item_of_its_own() {
    let text = "eval 1\n\nde\neval 2\nde f\neval 3\nx\neval 4 d\neval 5 +\nd\nass";
    check(
        Language::Nom,
        text,
        expect![[r#"
        ‹eval 1›
        de  ! 8: expected an item, such as `def`, `data` or `assert`, found `de`
        ‹eval 2 ‹de f››  ! 18: expected an item, such as `def`, `data` or `assert`, found `de`
        ‹eval 3 x›  ! 30: expected an item, such as `def`, `data` or `assert`, found `x`
        ‹eval 4 d›  ! 39: expected an item, such as `def`, `data` or `assert`, found `d`
        ‹eval ‹5 + d››
        ass  ! 52: expected an item, such as `def`, `data` or `assert`, found `ass`
    "#]],
    );
}

#[test]
fn lambda_layout() {
    let text = "2 = \\f\\x f (f x)\n+ := λm n ->\nm\n  n; a\n(b\nc)\nlet x = y\nz;\nw = x\nin x\n\
        f = let a = b in a\n";
    check(
        Language::Lam,
        text,
        expect![[r#"
        ‹2 = ‹\ f ‹\ x ‹f ‹( ‹f x› )›››››
        ‹‹+ := ‹λ m n -> ‹m n››› ;›
        a
        ‹( ‹b c› )›
        ‹let ‹x = ‹y z›› ;›
        ‹w = x›
        ‹in x›
        ‹f = ‹let ‹a = b› in a››
    "#]],
    );
}

#[test]
fn lambda_recovery() {
    check(
        Language::Lam,
        "a = (b\nc = \\x.\nd = let e = f\nlambda x. x;\nlet g = h\ni = j\nlambda x. x\n𝜆x. x\n",
        expect![[r#"
            ‹a = ‹( b››  ! 4: this `(` is never closed
            ‹c = ‹\ x . ‹›››  ! 13: expected a term after `.`
            ‹d = ‹let ‹e = ‹f ‹lambda x . x››› ; ‹›››  ! 19: this `let` has no `in`
            ‹let ‹g = h››
            ‹i = j›
            ‹lambda x . x›
            ‹𝜆x ‹. x››  ! 70: `𝜆` (U+1D706) is a mathematical lambda: write `λ`
        "#]],
    );
}

#[test]
fn any_text_prints_back() {
    let pieces = "def |data |atom |sort |assert |forall |eval |let |in |match |if |new |x|T|?X|\
        (|)|[|]|{|}|<|>=|.|,|;|=|\\|->|<->|::|\"|--|\n|\r| |é|1|@|#";
    let pieces: Vec<&str> = pieces.split('|').collect();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..20_000 {
        let text: String = (0..random.usize(..24))
            .map(|_| pieces[random.usize(..pieces.len())])
            .collect();
        for language in [Language::Nom, Language::Lam] {
            assert_eq!(printed(language, &text), text);
            for (_, tree) in parse_file(&dialect_of(language, &text), &text) {
                if let Some(error) = tree.error() {
                    assert!(tree.root().range().contains_range(error.range), "{text:?}");
                }
            }
        }
    }
}

#[test]
fn nesting_has_a_limit_and_chains_do_not() {
    let deep = format!("eval {}1{}", "L(x. ".repeat(9000), ")".repeat(9000));
    assert_eq!(verdicts(Language::Nom, &deep), [Verdict::Parsed]);

    let brackets = format!("eval {} eval 1", "(".repeat(1_000_000));
    assert_eq!(
        verdicts(Language::Nom, &brackets),
        [Verdict::PastTheLimit, Verdict::Parsed]
    );

    let lets = format!("eval {}1", "let x = 1 + 1 in ".repeat(50_000));
    assert_eq!(verdicts(Language::Nom, &lets), [Verdict::Parsed]);

    let binders = format!("{}x\ny = y", "\\x.".repeat(10_001));
    assert_eq!(
        verdicts(Language::Lam, &binders),
        [Verdict::PastTheLimit, Verdict::Parsed]
    );

    let arguments = "x ".repeat(300_000);
    assert_eq!(verdicts(Language::Lam, &arguments), [Verdict::Parsed]);
}

/// How the parse of an item ended.
#[derive(Debug, PartialEq)]
enum Verdict {
    Parsed,
    PastTheLimit,
    Broken,
}

/// The verdict on each item of `text`, which must print back.
fn verdicts(language: Language, text: &str) -> Vec<Verdict> {
    assert_eq!(printed(language, text), text);
    parse_file(&dialect_of(language, text), text)
        .map(|(_, tree)| match tree.error() {
            None => Verdict::Parsed,
            Some(error) if error.kind == nominal_syntax::ErrorKind::PastLimit => {
                Verdict::PastTheLimit
            }
            Some(_) => Verdict::Broken,
        })
        .collect()
}

#[test]
fn labels_bars_and_exists() {
    check(
        Language::Nom,
        "rule ∀R--- r(M) --- a comment
        rule T-App p(\"---\"), -- no --- bar
          n - -1 == m ─── r(M)
        eval exists(x) and exists (x: Atom). p or q
        assert named: ∃ (x: Atom, y: Atom). x # y",
        expect![[r#"
            ‹rule ∀R --- ‹r ( M )››
            ‹rule T-App ‹p ( "---" )› , ‹‹n - ‹- 1›› == m› ─── ‹r ( M )››
            ‹eval ‹‹exists ( x )› and ‹exists ‹( ‹x : Atom› )› . ‹p or q››››
            ‹assert ‹named :› ‹∃ ‹( ‹x : Atom› , ‹y : Atom› )› . ‹x # y›››
        "#]],
    );
}

#[test]
fn a_half_typed_rule_leaves_its_neighbours_whole() {
    check(
        Language::Nom,
        "rule\nrule a p(M\nrule b p(M) ---\nrule c --- r(M), r(N)\nrel r\nquery upto\nrule d --- r(M)",
        expect![[r#"
            rule  ! 0: expected a label such as `beta` after `rule`
            ‹rule a ‹p ( M››  ! 13: this `(` is never closed
            ‹rule b ‹p ( M )› ---›  ! 28: expected a conclusion such as `step(M, N)` after `---`
            ‹rule c --- ‹r ( M )› ‹, r ( N )››  ! 47: a rule has one conclusion: write a rule for each
            ‹rel r›  ! 58: expected the sorts of the arguments in brackets after `r`
            ‹query upto ‹››  ! 66: expected a number of answers after `upto`
            ‹rule d --- ‹r ( M )››
        "#]],
    );
}

#[test]
fn a_quotation_holds_no_comments_and_ends_before_the_first_column() {
    let text =
        "notation A(x) = `x --> y` left 3\neval `a\n  $(f(`b`)) -- c`\neval `a $(\neval `b\neval 1";
    check(
        Language::Nom,
        text,
        expect![[r#"
        ‹notation ‹A ( x )› = `x --> y` left 3›
        ‹eval ‹` a
           ‹$( ‹f ( ‹` b `› )› )›  -- c `››
        ‹eval ‹` a  ‹$( ‹››››  ! 64: this quotation is never closed: its further lines must be indented
        ‹eval ‹` b››  ! 75: this quotation is never closed: its further lines must be indented
        ‹eval 1›
    "#]],
    );
}

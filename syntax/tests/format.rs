//! The formatter: its layout, and the laws that every result obeys.

mod random;

use expect_test::{Expect, expect};
use fastrand::Rng;
use nominal_syntax::Language::{self, Lam, Nom};
use nominal_syntax::{
    Element, Node, TextRange, TextSize, TokenKind, Tree, dialect_of, format, parse_file,
};

/// Formats `text`, or the range between two `$0`, or the place of one.
fn check(language: Language, marked: &str, expected: Expect) {
    let text = marked.replace("$0", "");
    expected.assert_eq(&lawfully_formatted(language, &text, marked_range(marked)));
}

fn marked_range(marked: &str) -> Option<TextRange> {
    let (before, rest) = marked.split_once("$0")?;
    let inside = rest.split_once("$0").map_or("", |(inside, _)| inside);
    Some(TextRange::at(TextSize::of(before), TextSize::of(inside)))
}

/// Formats `text`, which must keep its meaning and its comments. A second pass changes nothing.
fn lawfully_formatted(language: Language, text: &str, range: Option<TextRange>) -> String {
    let result = formatted(language, text, range);
    let story = format!("{text:?} became {result:?}");
    assert_eq!(
        meaning(language, text),
        meaning(language, &result),
        "{story}"
    );
    assert_eq!(
        comments(language, text),
        comments(language, &result),
        "{story}"
    );
    if range.is_none() {
        assert_eq!(format(language, &result, None).unwrap(), [], "{story}");
    }
    result
}

fn formatted(language: Language, text: &str, range: Option<TextRange>) -> String {
    let mut result = String::new();
    let mut copied = 0;
    for edit in format(language, text, range).unwrap() {
        assert_ne!(edit.text, text[edit.range]);
        result.extend([&text[copied..edit.range.start().into()], &edit.text]);
        copied = edit.range.end().into();
    }
    result + &text[copied..]
}

/// What formatting must keep of each item: its shape, and whether it has documentation.
///
/// A broken item must keep its whole text and its error.
fn meaning(language: Language, text: &str) -> Vec<String> {
    parse_file(&dialect_of(language, text), text)
        .filter(|(_, tree)| !tree.root().trimmed_range().is_empty())
        .map(|(start, tree)| item_meaning(text, start, &tree))
        .collect()
}

fn item_meaning(text: &str, start: TextSize, tree: &Tree) -> String {
    let root = tree.root();
    match tree.error() {
        Some(error) => format!("{:?} {error:?}", &text[root.range() + start]),
        None => format!(
            "{:?} {:?} {}",
            root.kind(),
            is_documented(root),
            shape(root)
        ),
    }
}

/// Whether the last comment above `item` is on the line before it. `None` if there is no comment.
fn is_documented(item: Node<'_>) -> Option<bool> {
    let above: Vec<_> = item
        .leaves()
        .take_while(|token| token.kind.is_trivia())
        .collect();
    let last_comment = above
        .iter()
        .rposition(|token| token.kind == TokenKind::Comment)?;
    let line_ends = above[last_comment..]
        .iter()
        .filter(|token| token.text.ends_with(['\n', '\r']));
    Some(line_ends.count() == 1)
}

/// The nodes and tokens of `item` in order, without trivia, trailing commas and a bar's width.
fn shape(item: Node<'_>) -> String {
    let mut parts = Vec::new();
    for element in item.descendants() {
        match element {
            Element::Node(node) => {
                let children = node.elements().filter_map(Element::node).count();
                parts.push(format!("{:?}/{children}", node.kind()));
            }
            Element::Token(token) if token.kind.is_trivia() => {}
            Element::Token(token) if token.kind == TokenKind::RuleBar => parts.push("---".into()),
            Element::Token(token) => {
                let is_closing = matches!(token.text, ")" | "]" | "}" | ">");
                if is_closing && parts.last().is_some_and(|last| last == ",") {
                    parts.pop();
                }
                parts.push(token.text.to_owned());
            }
        }
    }
    parts.join(" ")
}

/// Each comment, and how many tokens other than commas come before it.
fn comments(language: Language, text: &str) -> Vec<(usize, String)> {
    let mut placed = Vec::new();
    let mut tokens = 0;
    for (_, tree) in parse_file(&dialect_of(language, text), text) {
        for token in tree.root().leaves() {
            match token.kind {
                TokenKind::Comment => placed.push((tokens, token.text.trim_end().to_owned())),
                TokenKind::Whitespace | TokenKind::Comma => {}
                _ => tokens += 1,
            }
        }
    }
    placed
}

#[test]
fn spaces_and_spellings() {
    let text = "import\"a.nom\" atom sort  T atom a ,b:T sort S < A , >=( A,T . List<List<A>> ) \
        data D=|A|B( Int, )
        equivariant def f < A > ( x : A , ) : List<A>= [ x , ] eval - - 1 - - 2 \
        eval ( a<->b ) f @ c [ a:=1 ]
        assert a#?X,b#?X|-a . ?X==b . ?X assert|-(1:Int)==(1,) \
        assert∀(t:T)upto 3 .И a,(b:T,). a♯t⇒(a↔b)t≈t
        eval match x{-1::_ . [ ]->not true,(y,\"s\")->g( )}";
    check(
        Nom,
        text,
        expect![[r#"
        import "a.nom"
        atom sort T
        atom a, b : T
        sort S<A> = (A, T. List<List<A>>)
        data D = | A | B(Int)
        equivariant def f<A>(x: A): List<A> = [x]
        eval - -1 - -2
        eval (a <-> b) f @ c[a := 1]
        assert a # ?X, b # ?X |- a. ?X == b. ?X
        assert |- (1: Int) == (1)
        assert ∀ (t: T) upto 3. И a, (b: T). a ♯ t ⇒ (a ↔ b) t ≈ t
        eval match x { -1 :: _. [] -> not true, (y, "s") -> g() }
    "#]],
    );
}

#[test]
fn a_match_breaks_when_it_is_long_or_was_broken() {
    let text = "def step(t: Term): Option<Term> = match t { \
        App(Lam(x. body), arg) -> Some(body[x := arg]), \
        App(f, arg) -> match step(f) { Some(g) -> Some(App(g, arg)), None -> None }, _ -> None }
        eval match t {\n\nA -> 1,\n\n\nB -> 2 }\neval match t { A -> 1, B -> 2, }";
    check(
        Nom,
        text,
        expect![[r#"
        def step(t: Term): Option<Term> = match t {
          App(Lam(x. body), arg) -> Some(body[x := arg]),
          App(f, arg) -> match step(f) { Some(g) -> Some(App(g, arg)), None -> None },
          _ -> None,
        }
        eval match t {
          A -> 1,

          B -> 2,
        }
        eval match t { A -> 1, B -> 2 }
    "#]],
    );
}

#[test]
fn long_declarations() {
    let variants = "Variable(Atom) | Application(Term, Term) | Abstraction(Atom. Term) | \
        Let(Term, Atom. Term)";
    let text = format!(
        "data Term = | {variants} data Term = {variants}
        def substitute_everywhere(the_term: Term, the_variable: Atom, the_replacement: Term): \
        List<(Atom, Term, Option<Term>)> = []
        def primes = [{}] atom {}z",
        "101, ".repeat(30),
        "name, ".repeat(20),
    );
    check(
        Nom,
        &text,
        expect![[r#"
        data Term =
          | Variable(Atom)
          | Application(Term, Term)
          | Abstraction(Atom. Term)
          | Let(Term, Atom. Term)
        data Term
          = Variable(Atom)
          | Application(Term, Term)
          | Abstraction(Atom. Term)
          | Let(Term, Atom. Term)
        def substitute_everywhere(
          the_term: Term,
          the_variable: Atom,
          the_replacement: Term,
        ): List<(Atom, Term, Option<Term>)> = []
        def primes = [
          101, 101, 101, 101, 101, 101, 101, 101, 101, 101, 101, 101, 101, 101, 101, 101, 101, 101, 101,
          101, 101, 101, 101, 101, 101, 101, 101, 101, 101, 101,
        ]
        atom name, name, name, name, name, name, name, name, name, name, name, name, name, name, name, name,
          name, name, name, name, z
    "#]],
    );
}

#[test]
fn long_expressions() {
    let call = "some_function(first_argument, second_argument)";
    let text = format!(
        "def a = if {call} then 1 else if {call} then [{call}, {call}] else 3
        def b = let x = {call} in let y = {call} in x + y
        def c = App({call}, Lam(x. App({call}, {call})))
        assert forall (t: Term). {call} and {call} and {call}
        assert a # {call}, b # {call} |- a # ?X"
    );
    check(
        Nom,
        &text,
        expect![[r#"
        def a =
          if some_function(first_argument, second_argument) then 1
          else if some_function(first_argument, second_argument) then [
            some_function(first_argument, second_argument),
            some_function(first_argument, second_argument),
          ]
          else 3
        def b =
          let x = some_function(first_argument, second_argument) in
          let y = some_function(first_argument, second_argument) in
          x + y
        def c =
          App(
            some_function(first_argument, second_argument),
            Lam(
              x. App(
                some_function(first_argument, second_argument),
                some_function(first_argument, second_argument),
              ),
            ),
          )
        assert forall (t: Term).
          some_function(first_argument, second_argument)
            and some_function(first_argument, second_argument)
            and some_function(first_argument, second_argument)
        assert a # some_function(first_argument, second_argument),
          b # some_function(first_argument, second_argument)
          |- a # ?X
    "#]],
    );
}

#[test]
fn functions_guards_and_lists_of_binders() {
    check(
        Nom,
        "def f(g:fun( Int,Int ):Int,M:List<Atom>.Term):Option<Int>=match M{[x,y].(A|B)as N if x#N->g(_,1) ?,(xs).t->t[xs:=ns,a:=b]}
eval fold(fun(m,n)->[ x , y ].( xs ).m<=>n,0,[])",
        expect![[r#"
            def f(g: fun(Int, Int): Int, M: List<Atom>. Term): Option<Int> = match M {
              [x, y]. (A | B) as N if x # N -> g(_, 1)?,
              (xs). t -> t[xs := ns, a := b],
            }
            eval fold(fun (m, n) -> [x, y]. (xs). m <=> n, 0, [])
        "#]],
    );
    check(
        Nom,
        "eval match t { Application(the_function, the_argument) | Pair(the_function, the_argument) | Sequence(the_function, the_argument) if the_function == the_argument -> 1,
Fun((xs). body) if length(the_parameters_of_it) == length(the_arguments_of_it) and all(is_value, the_arguments_of_it) -> Some(body), _ -> 0 }
eval map(fun the_element -> Application(the_function_to_apply, the_element, and_some_more_arguments), elements)
eval the_body_of_the_function[the_first_parameter := the_first_argument, the_second_parameter := the_second_argument]",
        expect![[r#"
            eval match t {
              Application(the_function, the_argument)
                | Pair(the_function, the_argument)
                | Sequence(the_function, the_argument)
                if the_function == the_argument -> 1,
              Fun((xs). body)
                if length(the_parameters_of_it) == length(the_arguments_of_it)
                  and all(is_value, the_arguments_of_it) -> Some(body),
              _ -> 0,
            }
            eval map(
              fun the_element -> Application(the_function_to_apply, the_element, and_some_more_arguments),
              elements,
            )
            eval the_body_of_the_function[
              the_first_parameter := the_first_argument,
              the_second_parameter := the_second_argument,
            ]
        "#]],
    );
}

#[test]
fn comments_above_items_stay_attached_or_detached() {
    check(
        Nom,
        "\n\n  -- title  \n\n\n -- about a\n atom a\n\n\n\natom b\n-- loose\n\natom c\n\n\n\
         -- end\n\n",
        expect![[r#"
            -- title

            -- about a
            atom a

            atom b
            -- loose

            atom c

            -- end
        "#]],
    );
}

#[test]
fn comments_inside_items() {
    let text = "def f( -- why\nx: Int): Int = -- how\nmatch x {\n-- zero\n0 -> 1 -- one\n\
        , _ -> 2 -- two\n-- no more\n}
        eval [ -- none\n] eval 1 + -- and\n2";
    check(
        Nom,
        text,
        expect![[r#"
            def f(  -- why
              x: Int,
            ): Int =  -- how
              match x {
                -- zero
                0 -> 1,  -- one
                _ -> 2,  -- two
                -- no more
              }
            eval [  -- none
            ]
            eval 1 +  -- and
              2
        "#]],
    );
}

#[test]
fn trailing_comments_stay_lined_up() {
    let text =
        "eval 1      -- a\neval  22    -- b\n\neval 1+2+3  -- c\neval 4      -- d\natom a -- e\n";
    check(
        Nom,
        text,
        expect![[r#"
        eval 1          -- a
        eval 22         -- b

        eval 1 + 2 + 3  -- c
        eval 4          -- d
        atom a  -- e
    "#]],
    );
    check(
        Nom,
        &format!(
            "eval  f(first_argument, second_argument) -- {}",
            "long ".repeat(14)
        ),
        expect![[r#"
        eval f(first_argument, second_argument)  -- long long long long long long long long long long long long long long
    "#]],
    );
}

#[test]
fn broken_items_are_left_alone() {
    check(
        Nom,
        "eval  1\n\n\ndef  a = f( 1 ,\neval  2  def  = eval  3",
        expect![[r#"
        eval 1


        def  a = f( 1 ,
        eval 2  def  = eval 3
    "#]],
    );
    check(
        Lam,
        "a  =  ( x\nb  =  y;  c = ) ;\n  d  =  z",
        expect![[r#"
        a  =  ( x
        b = y;  c = ) ;
          d = z
    "#]],
    );
    check(
        Lam,
        "let\na  = x\nb  = )\nin  a",
        expect![[r#"
        let
        a  = x
        b  = )
        in a
    "#]],
    );
}

#[test]
fn only_items_in_the_range_change() {
    check(
        Nom,
        "eval  1\n$0eval  2\neval  3\n$0eval  4\n",
        expect![[r#"
        eval  1
        eval 2
        eval 3
        eval  4
    "#]],
    );
    check(
        Nom,
        "eval  1\neval  2$0",
        expect![[r#"
        eval  1
        eval 2
    "#]],
    );
    check(
        Lam,
        "let a  = x;\nb  =$0 y;\nc  = z in  c\n",
        expect![[r#"
        let a  = x;
            b = y;
        c  = z in  c
    "#]],
    );
}

#[test]
fn line_ends_and_the_byte_order_mark_are_kept() {
    for language in [Nom, Lam] {
        for line_end in ["\n", "\r\n", "\r"] {
            let text = "\u{feff} -- a\neval  x -- b\n\n\neval  y".replace('\n', line_end);
            let expected = "\u{feff}-- a\neval x  -- b\n\neval y\n".replace('\n', line_end);
            assert_eq!(lawfully_formatted(language, &text, None), expected);
        }
        assert_eq!(
            lawfully_formatted(language, "\u{feff} \n", None),
            "\u{feff}"
        );
        assert_eq!(lawfully_formatted(language, "", None), "");
    }
}

#[test]
fn lambda_spellings() {
    check(
        Lam,
        "id=\\ x .x;k:=λx y.x\n2 = \\f \\x f( f x )\n+ = \\m n->\\f x→\n  m f(n f x) # sum\nƛl⇒l",
        expect![[r#"
        id = \x. x;
        k := λx y. x
        2 = \f\x f (f x)
        + = \m n -> \f x → m f (n f x)  # sum
        ƛ l ⇒ l
    "#]],
    );
}

#[test]
fn lambda_lets() {
    let text = "let a=x;b=y\n-- about c\n  c=z in let d=let e=a;f=b in e in d\n\
        g = \\x. let a = x\n b = x in a";
    check(
        Lam,
        text,
        expect![[r#"
        let a = x;
            b = y
            -- about c
            c = z
        in let d = let e = a; f = b in e
        in d
        g = \x.
          let a = x
              b = x
          in a
    "#]],
    );
}

#[test]
fn long_lambda_terms() {
    let arguments = "(some argument) ".repeat(8);
    let text = format!(
        "f {arguments}\ng = fix (\\g. \\x. x {arguments})\nh = f ({arguments}) x\n{}x",
        "\\name. ".repeat(20)
    );
    check(
        Lam,
        &text,
        expect![[r#"
        f (some argument) (some argument) (some argument) (some argument) (some argument) (some argument)
          (some argument) (some argument)
        g = fix (\g. \x.
          x (some argument) (some argument) (some argument) (some argument) (some argument) (some argument)
            (some argument) (some argument))
        h =
          f
            ((some argument) (some argument) (some argument) (some argument) (some argument) (some argument)
              (some argument) (some argument)) x
        \name. \name. \name. \name. \name. \name. \name. \name. \name. \name. \name. \name. \name. \name.
          \name. \name. \name. \name. \name. \name. x
    "#]],
    );
}

#[test]
fn large_inputs() {
    let nested =
        |open: &str, core: &str, close: &str| open.repeat(9_000) + core + &close.repeat(9_000);
    let expressions = [
        nested("Some(", "1", ")"),
        nested("(", "1", " + 1)"),
        nested("x. ", "x", ""),
        nested("- ", "x", ""),
        nested("new x. ", "x", ""),
        nested("(a <-> b) ", "x", ""),
        nested("match x { _ -> ", "x", "}"),
        nested("if x then ", "x", " else x"),
        nested("x[a := ", "x", "]"),
        format!("f({})", "x, ".repeat(300_000)),
        "let x = 1 in ".repeat(50_000) + "x",
        "1\ndef x=1".to_owned() + &" def x=1".repeat(50_000),
    ];
    let terms = [
        nested("f (", "x", ")"),
        nested("(", "f", " x)"),
        nested("\\x.", "x", ""),
        nested("\\x ", "x", ""),
        nested("f (\\x. -- c\n", "x", ")"),
        nested("let x = ", "x", " in x"),
        "x ".repeat(300_000),
        format!("let {} in x", "x=y;".repeat(50_000)),
        format!("(let {} in x)", "x=y;".repeat(50_000)),
        "x=y # c\n".repeat(50_000),
    ];

    for expression in expressions {
        check_large(Nom, &format!("eval  {expression}"));
    }
    for term in terms {
        check_large(Lam, &term);
    }
}

/// `text` parses, and its indentation does not grow with its depth.
fn check_large(language: Language, text: &str) {
    let start = &text[..40];
    for (_, tree) in parse_file(&dialect_of(language, text), text) {
        assert!(tree.error().is_none(), "{start}");
    }
    let result = lawfully_formatted(language, text, None);
    assert!(result.len() < 30 * text.len(), "{start}");
}

#[test]
fn random_programs_keep_their_meaning() {
    for seed in 0..3_000 {
        let mut rng = Rng::with_seed(seed);
        let (language, text) = random::program(&mut rng);
        lawfully_formatted(language, &text, None);

        let a = TextSize::new(rng.u32(..=text.len() as u32));
        let b = TextSize::new(rng.u32(..=text.len() as u32));
        let range = TextRange::new(a.min(b), a.max(b));
        lawfully_formatted(language, &text, Some(range));
    }
}

#[test]
fn the_bar_is_as_wide_as_its_rule() {
    check(
        Nom,
        "rel  of(Context,Term,Type)
rule refl ----- steps(M,M)
rule T-App
of(Γ,M,Arrow(A,B)),of(Γ,N,A)
---
          of(Γ,App(M,N),B)
rule axiom
  ───
  of(Γ,True,Boolean)
rule noted
  p(M), -- why
  q(M)
  ---
  r(M) -- so
rule long first_of_the_premises(M, N), second_of_the_premises(N, L), third_of_the_premises(L, K), \
the_fourth(K) --- r(M)
query upto  2 of([],?M,?T),exists(x:Atom).x#?M
assert  named :true",
        expect![[r#"
            rel of(Context, Term, Type)
            rule refl --- steps(M, M)
            rule T-App
              of(Γ, M, Arrow(A, B)), of(Γ, N, A)
              ----------------------------------
              of(Γ, App(M, N), B)
            rule axiom
              ────────────────────
              of(Γ, True, Boolean)
            rule noted
              p(M),  -- why
              q(M)
              -----
              r(M)  -- so
            rule long
              first_of_the_premises(M, N),
              second_of_the_premises(N, L),
              third_of_the_premises(L, K),
              the_fourth(K)
              -----------------------------
              r(M)
            query upto 2 of([], ?M, ?T), exists (x: Atom). x # ?M
            assert named: true
        "#]],
    );
}

#[test]
fn the_inside_of_a_quotation_and_lined_up_notations_stay() {
    let text =
        "notation A      =   `a  b`   left   1\nnotation B( x ) = `x`\neval f( `a   $( g( 1 ) )` )";
    check(
        Nom,
        text,
        expect![[r#"
        notation A      = `a  b` left 1
        notation B(x) = `x`
        eval f(`a   $( g( 1 ) )`)
    "#]],
    );
}

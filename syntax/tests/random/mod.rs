//! Random programs, laid out at random.

use fastrand::Rng;
use nominal_syntax::Language::{self, Lam, Nom};

/// A few items. Some programs have a token or two lost or replaced.
pub(crate) fn program(rng: &mut Rng) -> (Language, String) {
    let (language, grammar) = if rng.bool() { (Nom, NOM) } else { (Lam, LAM) };
    let mut tokens = Vec::new();
    for _ in 0..rng.usize(1..5) {
        derive(rng, grammar, "ITEM", 7, &mut tokens);
    }

    let faults = rng.usize(..8).saturating_sub(4);
    for _ in 0..faults {
        let from = rng.usize(..tokens.len());
        let to = rng.usize(..tokens.len());
        tokens[to] = ["", "\"", ")", tokens[from]][rng.usize(..4)];
    }
    (language, scatter(rng, &tokens))
}

/// Symbols and their alternatives, which lie between ` / `. The first leads to no recursion.
type Grammar = &'static [(&'static str, &'static str)];

const NOM: Grammar = &[
    (
        "ITEM",
        "eval EXPR / import \"a\" / atom sort T / atom NAME , NAME : SORT / \
         sort T < A , B > = SORT / unify EXPRS",
    ),
    (
        "ITEM",
        "data T = CTORS / data T < A > = | CTORS / def NAME = EXPR / \
         equivariant def f PARAMS : SORT = EXPR",
    ),
    (
        "ITEM",
        "assert EXPRS / assert EXPRS |- EXPRS / assert ⊢ EXPR / assert forall PARAMS upto 3 . EXPR",
    ),
    (
        "ITEM",
        "query EXPRS / query upto 3 EXPRS / rel r < A > ( SORT , SORT COMMA ) / \
         rule LABEL BAR r ( EXPRS ) / rule LABEL EXPRS BAR r ( EXPRS COMMA ) / assert NAME : EXPRS",
    ),
    (
        "ITEM",
        "notation C = QUOTED / notation C ( NAME , NAME COMMA ) = QUOTED left 3 / \
         notation ( [ ] : SORT ) = QUOTED 2 / rule LABEL EXPRS BAR QUOTED",
    ),
    ("QUOTED", "`x-->y` / ` λx. -- x ` / `M $( EXPR ) N`"),
    ("LABEL", "beta / T-App / ∀R"),
    ("BAR", "--- / ---------- / ────"),
    (
        "CTORS",
        "A / B ( SORT , SORT COMMA ) / A | CTORS / Constructor ( SORT ) | CTORS",
    ),
    (
        "PARAMS",
        "( NAME : SORT COMMA ) / ( NAME : SORT , NAME : SORT )",
    ),
    (
        "SORT",
        "T / List < SORT COMMA > / Atom . SORT / ( SORT , SORT ) / ( SORT COMMA ) / \
         List < Atom > . SORT / fun ( SORT , SORT COMMA ) : SORT",
    ),
    (
        "EXPRS",
        "EXPR / EXPR , EXPRS / NAME , 1 , 2 , 3 , 4 , 5 , 6 , 7 , EXPRS",
    ),
    (
        "EXPR",
        "NAME / ATOM / ATOM / EXPR + EXPR / ATOM :: ATOM ++ EXPR / ( ATOM ≈ ATOM ) and EXPR / \
         - EXPR",
    ),
    (
        "EXPR",
        "NAME . EXPR / if EXPR then EXPR else EXPR / let PATTERN = EXPR in EXPR / \
         И a , ( b : SORT COMMA ) . EXPR / exists PARAMS . EXPR / ∃ PARAMS . EXPR",
    ),
    (
        "EXPR",
        "( EXPR <-> EXPR ) EXPR / ATOM @ NAME / ATOM [ EXPR := EXPR ] / \
         match EXPR { ARMS COMMA } / ( not EXPR )",
    ),
    (
        "EXPR",
        "[ NAME , NAME COMMA ] . EXPR / ( EXPR ) . EXPR / f ( fun PATTERN -> EXPR , EXPR ) / \
         ATOM [ EXPR := EXPR , EXPR := EXPR COMMA ] / ATOM ? / _ / ( EXPR <=> EXPR )",
    ),
    (
        "ATOM",
        "NAME / ?X / \"s\" / f ( ) / [ ] / C ( EXPRS COMMA ) / ( EXPRS COMMA ) / \
         [ EXPRS COMMA ] / ( EXPR : SORT ) / QUOTED",
    ),
    (
        "ARMS",
        "PATTERN -> EXPR / PATTERN → EXPR , ARMS / PATTERN if EXPR -> EXPR , ARMS",
    ),
    (
        "PATTERN",
        "_ / NAME / - 1 / C ( PATTERN , PATTERN COMMA ) / ( PATTERN ) / [ ] / \
         PATTERN :: PATTERN / x . PATTERN",
    ),
    (
        "PATTERN",
        "PATTERN | PATTERN / ( PATTERN as NAME ) / [ NAME , _ COMMA ] . PATTERN / ( NAME ) . PATTERN / \
         `x-->y` / `M $( PATTERN ) N`",
    ),
    ("COMMA", " / ,"),
    ("NAME", "x / α₁ / M' / a_rather_long_name_for_a_thing"),
];

const LAM: Grammar = &[
    (
        "ITEM",
        "\n TERM / \n NAME = TERM / NAME := TERM ; / \n let BINDINGS in TERM / TERM ;",
    ),
    (
        "BINDINGS",
        "NAME = TERM / NAME = TERM ; BINDINGS / NAME = TERM BINDINGS / \n NAME = TERM BINDINGS / ",
    ),
    (
        "TERM",
        "NAME / TERM TERM / NAME TERM / ( TERM ) / ( TERM ) TERM / let BINDINGS in TERM",
    ),
    (
        "TERM",
        "\\ NAME . TERM / λ NAME NAME -> TERM / ƛ NAME ⇒ TERM / \\ NAME TERM",
    ),
    ("NAME", "x / - / : / nil? / a_rather_long_name_for_a_thing"),
];

/// Adds the tokens of a random derivation of `symbol`. A symbol with no rule is a token.
fn derive(
    rng: &mut Rng,
    grammar: Grammar,
    symbol: &'static str,
    depth: u32,
    tokens: &mut Vec<&'static str>,
) {
    let rules = grammar.iter().filter(|(name, _)| *name == symbol);
    let alternatives: Vec<_> = rules
        .flat_map(|(_, alternatives)| alternatives.split(" / "))
        .collect();
    if alternatives.is_empty() {
        tokens.push(symbol);
        return;
    }

    let chosen = if depth == 0 {
        0
    } else {
        rng.usize(..alternatives.len())
    };
    for symbol in alternatives[chosen]
        .split(' ')
        .filter(|symbol| !symbol.is_empty())
    {
        derive(rng, grammar, symbol, depth.saturating_sub(1), tokens);
    }
}

/// Joins `tokens` with spaces, and here and there with line ends and comments.
fn scatter(rng: &mut Rng, tokens: &[&str]) -> String {
    const GAPS: &[&str] = &[
        "",
        "\t",
        "\n",
        "\n  ",
        "\n\n\n ",
        " -- a\n ",
        "     -- b \n",
        "\n-- c\n ",
        "\n\n -- d\n\n-- e\n",
    ];

    let rarity = [2, 8, 50][rng.usize(..3)];
    let opening = ["", "", "\u{feff}", "\n -- f\n"][rng.usize(..4)];
    let mut text = opening.to_owned();
    for &token in tokens {
        text += token;
        if token == "\n" {
            continue;
        }
        if rng.usize(..rarity) == 0 {
            text += GAPS[rng.usize(..GAPS.len())];
        } else {
            text += " ";
        }
    }

    let line_end = ["\n", "\r\n", "\r"][rng.usize(..3)];
    text.replace('\n', line_end)
}

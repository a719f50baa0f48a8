//! Random values, printed under random notations, read back α-equivalent.

use fastrand::Rng;

use crate::diagnostics::{codes, results};

const DATA: &str = "//- main.nom
data Type = Base | Arrow(Type, Type) | Size(Int)
data Term = Var(Atom) | Unit | Num(Int) | Neg(Term) | App(Term, Term) | Add(Term, Term)
  | If(Term, Term, Term) | Lam(Type, Atom. Term) | Let(Term, Atom. Term) | Typed(Term, Type)
  | Call(Term, List<Term>) | Fun(List<Atom>. Term)
atom a, b, in1, λa
";

/// Each head with its holes.
const HEADS: [(&str, &[&str]); 14] = [
    ("Base", &[]),
    ("Arrow(A, B)", &["A", "B"]),
    ("Size(n)", &["n"]),
    ("Unit", &[]),
    ("Num(n)", &["n"]),
    ("Neg(M)", &["M"]),
    ("App(M, N)", &["M", "N"]),
    ("Add(M, N)", &["M", "N"]),
    ("If(L, M, N)", &["L", "M", "N"]),
    ("Lam(A, x. M)", &["x", "A", "M"]),
    ("Let(M, x. N)", &["x", "M", "N"]),
    ("Typed(M, A)", &["M", "A"]),
    ("Call(M, args)", &["M", "args,…"]),
    ("Fun((xs). M)", &["xs…", "M"]),
];

/// Some are the start of others, or are spelled like a name or a number of the values.
const SIGNS: [&str; 22] = [
    "+", "-", "->", ">", "--", "→", ".", ":", ":=", "[", "]", "(", ")", "⟨", ",", "|", "if", "in1",
    "b", "λ", "0", "?",
];

const NAMES: [&str; 4] = ["a", "b", "in1", "λa"];

fn notation(rng: &mut Rng, head: &str, holes: &[&str]) -> String {
    let mut holes = holes.to_vec();
    if rng.u8(..4) == 0 {
        rng.shuffle(&mut holes);
    }

    let mut parts = Vec::new();
    for (index, &hole) in holes.iter().enumerate() {
        if rng.u8(..6) < if index == 0 { 2 } else { 5 } {
            parts.push(rng.choice(SIGNS).unwrap());
        }
        parts.push(hole);
    }
    if holes.is_empty() || rng.u8(..4) == 0 {
        parts.push(rng.choice(SIGNS).unwrap());
    }

    let mut template = String::new();
    for part in parts {
        let is_word = |c: char| c.is_ascii_alphanumeric();
        let would_join = template.ends_with(is_word) && part.starts_with(char::is_alphanumeric);
        if would_join || (template.ends_with('λ') && SIGNS.contains(&part)) || rng.bool() {
            template.push(' ');
        }
        template += part;
    }
    let level = match rng.choice(["left", "right", "", "none"]).unwrap() {
        "none" => String::new(),
        side => format!("{side} {}", rng.u8(..4)),
    };
    format!("notation {head} = `{template}` {level}\n")
}

fn sort(rng: &mut Rng, depth: u32) -> String {
    match rng.u8(..if depth == 0 { 2 } else { 4 }) {
        0 => "Base".to_owned(),
        1 => format!("Size({})", rng.i8(-1..3)),
        _ => format!("Arrow({}, {})", sort(rng, depth - 1), sort(rng, depth - 1)),
    }
}

fn term(rng: &mut Rng, depth: u32) -> String {
    let [x, y] = [(); 2].map(|()| rng.choice(NAMES).unwrap());
    if depth == 0 || rng.u8(..6) == 0 {
        return match rng.u8(..4) {
            0 => "Unit".to_owned(),
            1 => format!("Num({})", rng.i8(-1..3)),
            _ => format!("Var({x})"),
        };
    }

    let [l, m, n] = [(); 3].map(|()| term(rng, depth - 1));
    match rng.u8(..11) {
        0 => format!("Neg({m})"),
        1 => format!("App({m}, {n})"),
        2 => format!("Add({m}, {n})"),
        3 => format!("If({l}, {m}, {n})"),
        4 => format!("Lam({}, {x}. {m})", sort(rng, 2)),
        5 => format!("Let({m}, {x}. {n})"),
        6 => format!("Typed({m}, {})", sort(rng, 2)),
        7 => format!("Call({l}, [{}])", [m, n][..rng.usize(..3)].join(", ")),
        8 => format!("Fun([{}]. {m})", ["c", y][..rng.usize(..3)].join(", ")),
        // This puts a free atom under a binder that is spelled alike.
        _ => format!("Lam(Base, {x}. {m})[{y} := Var({x})]"),
    }
}

/// More seeds make a longer search: `NOMINAL_SEEDS=100000 cargo test round_trip`.
#[test]
fn a_printed_value_reads_back() {
    let seeds = std::env::var("NOMINAL_SEEDS").map_or(2000, |seeds| seeds.parse().unwrap());
    let mut printed = 0;
    let mut quoted = 0;
    for seed in 0..seeds {
        let mut rng = Rng::with_seed(seed);
        let mut file = DATA.to_owned();
        for (head, holes) in HEADS {
            for _ in 0..rng.choice([0, 1, 1, 1, 1, 2]).unwrap() {
                file += &notation(&mut rng, head, holes);
            }
        }
        if !codes(&file).is_empty() {
            continue;
        }

        let terms = [(); 8].map(|()| term(&mut rng, 3));
        let evals: String = terms.iter().map(|it| format!("eval {it}\n")).collect();
        for (term, text) in terms.iter().zip(results(&format!("{file}{evals}"))) {
            let text = text.unwrap();
            let claim = format!("{file}assert ({text}: Term) == {term}");
            assert_eq!(codes(&claim), [""; 0], "seed {seed}:\n{claim}");
            printed += 1;
            quoted += usize::from(text.starts_with('`'));
        }
    }
    assert!(
        printed > 5000 && quoted > printed / 3,
        "{quoted} of {printed} were quotations"
    );
}

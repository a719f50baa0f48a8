//! Files of random λ-terms, in which each definition uses `base` and perhaps some earlier ones.

use fastrand::Rng;
use ide::Language;

pub(crate) const TERM: &str = "data Term = Var(Atom) | App(Term, Term) | Lam(Atom. Term)\n";

/// The language of each file that is measured, and its number of definitions.
pub(crate) const FILES: [(Language, usize); 4] = [
    (Language::Nom, 2_000),
    (Language::Nom, 20_000),
    (Language::Lam, 2_000),
    (Language::Lam, 20_000),
];

/// In `.lam` the definitions are the bindings of one `let`, as in real programs.
pub(crate) fn definitions(language: Language, count: usize) -> String {
    let mut rng = Rng::with_seed(0);
    let terms = (0..count).map(|earlier| (earlier, term(language, &mut rng, 12, 0, earlier)));
    match language {
        Language::Nom => terms.fold(
            format!("{TERM}def base = Lam(x. Var(x))\n"),
            |text, (n, term)| text + &format!("def d{n} = App(base, {term})\n"),
        ),
        Language::Lam => {
            terms.fold("let base = \\x. x;\n".to_owned(), |text, (n, term)| {
                text + &format!("    d{n} = base {term};\n")
            }) + "in base\n"
        }
    }
}

fn term(language: Language, rng: &mut Rng, size: usize, depth: usize, earlier: usize) -> String {
    let is_nom = language == Language::Nom;
    if size <= 1 && earlier > 0 && rng.u8(..10) == 0 {
        format!("d{}", rng.usize(..earlier))
    } else if size <= 1 {
        let variable = format!("x{}", rng.usize(..depth));
        if is_nom {
            format!("Var({variable})")
        } else {
            variable
        }
    } else if depth == 0 || rng.u8(..20) < 7 {
        let body = term(language, rng, size - 1, depth + 1, earlier);
        if is_nom {
            format!("Lam(x{depth}. {body})")
        } else {
            format!("(\\x{depth}. {body})")
        }
    } else {
        let left = rng.usize(1..size);
        let [function, argument] =
            [left, size - left].map(|size| term(language, rng, size, depth, earlier));
        if is_nom {
            format!("App({function}, {argument})")
        } else {
            format!("({function} {argument})")
        }
    }
}

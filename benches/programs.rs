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
    let mut text = match language {
        Language::Nom => format!("{TERM}def base = Lam(x. Var(x))\n"),
        Language::Lam => "let base = \\x. x;\n".to_owned(),
    };
    for n in 0..count {
        let term = term(language, &mut rng, 12, 0, n);
        text += &match language {
            Language::Nom => format!("def d{n} = App(base, {term})\n"),
            Language::Lam => format!("    d{n} = base {term};\n"),
        };
    }
    if language == Language::Lam {
        text += "in base\n";
    }
    text
}

/// The same terms as in `.nom`, in notation.
pub(crate) fn quoted_definitions(count: usize) -> String {
    let mut rng = Rng::with_seed(0);
    let mut text =
        format!("{TERM}notation App(M, N) = `M N` left 9\nnotation Lam(x. M) = `\\x. M`\n");
    text += "def base = `\\x. x`\n";
    for n in 0..count {
        let term = term(Language::Lam, &mut rng, 12, 0, n);
        text += &format!("def d{n} = `base {term}`\n");
    }
    text
}

/// A term of `size` leaves and binders, under `depth` binders and after `earlier` definitions.
fn term(language: Language, rng: &mut Rng, size: usize, depth: usize, earlier: usize) -> String {
    if size <= 1 {
        if earlier > 0 && rng.u8(..10) == 0 {
            return format!("d{}", rng.usize(..earlier));
        }
        let level = rng.usize(..depth);
        return match language {
            Language::Nom => format!("Var(x{level})"),
            Language::Lam => format!("x{level}"),
        };
    }

    if depth == 0 || rng.u8(..20) < 7 {
        let body = term(language, rng, size - 1, depth + 1, earlier);
        return match language {
            Language::Nom => format!("Lam(x{depth}. {body})"),
            Language::Lam => format!("(\\x{depth}. {body})"),
        };
    }

    let function_size = rng.usize(1..size);
    let function = term(language, rng, function_size, depth, earlier);
    let argument = term(language, rng, size - function_size, depth, earlier);
    match language {
        Language::Nom => format!("App({function}, {argument})"),
        Language::Lam => format!("({function} {argument})"),
    }
}

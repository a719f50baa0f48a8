//! Random well-sorted programs over six names, so that shadowing and capture are the rule.

mod quotations;
mod rules;
mod terms;

use fastrand::Rng;

/// The last cannot name a declaration of `.nom`.
pub(crate) const NAMES: [&str; 6] = ["a", "b", "x", "y", "t", "M"];

/// What a name stands for.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Atom,
    /// A list of atoms.
    Atoms,
    Term,
    Int,
    /// Takes an atom and a term.
    Function,
    /// A constant, as a rule sees it: it must be called.
    Constant,
    /// A name of a rule, outside its binder.
    RuleName,
    /// Declared, but not yet safe to use.
    Later,
}

/// Writes random terms that use only the names in scope.
struct Writer<'a> {
    rng: &'a mut Rng,
    /// The declarations and binders around the term, the innermost last.
    scope: Vec<(&'static str, Kind)>,
    /// What a `Lit` may hold here. If nothing, no `Lit` is written.
    literals: &'static [&'static str],
    /// Whether some terms are written in notation.
    quotes: bool,
}

const TERM: &str =
    "data Term = Var(Atom) | App(Term, Term) | Lam(Atom. Term) | Fun(List<Atom>. Term)\n";
const GENERIC_TERM: &str = "data Term<L> = Var(Atom) | App(Term<L>, Term<L>) | Lam(Atom. Term<L>) \
    | Fun(List<Atom>. Term<L>) | Lit(L)\n";
const APPLY: &str = "def apply<A, B>(value: A, f: fun(A): B): B = f(value)\n";

/// What the terms of a `.nom` program are like.
struct Flavour {
    /// What a `Lit` may hold. If nothing, the program is not generic.
    literals: &'static [&'static str],
    /// The sort of terms, in a function that is not generic.
    sort: &'static str,
    /// The function that each `eval` applies to its term, if any.
    consumer: &'static str,
    /// If there are any, some terms are quotations.
    notations: &'static str,
}

const PLAIN: Flavour = Flavour {
    literals: &[],
    sort: "Term",
    consumer: "",
    notations: "",
};
const QUOTED: Flavour = Flavour {
    notations: quotations::NOTATIONS,
    ..PLAIN
};
const BOOLEANS: Flavour = Flavour {
    literals: &["true", "false"],
    sort: "Term<Bool>",
    ..PLAIN
};
const MIXED: Flavour = Flavour {
    literals: &["1", "2", "3", "true"],
    sort: "Term<Int>",
    consumer: "sum",
    notations: "",
};

/// A library, and a main file that imports it.
///
/// In a third of them the terms and the functions are generic, and another third has quotations.
pub(crate) fn nom(rng: &mut Rng) -> String {
    let flavour = rng.choice([&PLAIN, &BOOLEANS, &QUOTED]).unwrap();
    program(rng, flavour)
}

/// A generic program whose literals have two sorts, so that it may be ill-sorted.
///
/// It adds up the literals of its results.
pub(crate) fn nom_of_mixed_sorts(rng: &mut Rng) -> String {
    let sum = "def sum(t: Term<Int>): Int =
        match t { Var(_) -> 0, App(f, g) -> sum(f) + sum(g), Lam(_. b) -> sum(b), \
        Fun((_). b) -> sum(b), \
        Lit(n) -> n + 0 }\n";
    program(rng, &MIXED) + sum
}

/// Four declarations, of which two are in the library, and three `eval` items. A third of them
/// end with a relation and its queries.
fn program(rng: &mut Rng, flavour: &Flavour) -> String {
    let mut names = NAMES;
    rng.shuffle(&mut names[..5]);
    let declared = &names[..4];
    let mut writer = Writer {
        rng,
        scope: declared.iter().map(|&name| (name, Kind::Later)).collect(),
        literals: flavour.literals,
        quotes: !flavour.notations.is_empty(),
    };

    let is_generic = !flavour.literals.is_empty();
    let data = if is_generic { GENERIC_TERM } else { TERM };
    let mut text = format!("//- lib.nom\n{data}{APPLY}{}", flavour.notations);
    for (index, &name) in declared.iter().enumerate() {
        if index == 2 {
            text += "//- main.nom\nimport \"lib.nom\"\n";
        }
        let choice = if index == 0 { 0 } else { writer.rng.u8(..5) };
        let (item, kind) = match choice {
            0 | 1 => (format!("atom {name}"), Kind::Atom),
            2 | 3 => (format!("def {name} = {}", writer.term(2)), Kind::Term),
            _ => (writer.function(name, flavour.sort), Kind::Function),
        };
        writer.scope[index] = (name, kind);
        text += &format!("{item}\n");
    }

    for _ in 0..3 {
        text += &format!("eval {}({})\n", flavour.consumer, writer.term(4));
    }
    if writer.rng.u8(..3) == 0 {
        text += &writer.relation(flavour.sort);
    }
    text
}

/// A `.lam` file of five definitions and terms.
pub(crate) fn lam(rng: &mut Rng) -> String {
    let mut writer = Writer {
        rng,
        scope: Vec::new(),
        literals: &[],
        quotes: false,
    };
    let mut text = "//- main.lam\n".to_owned();
    for _ in 0..5 {
        text += &match writer.rng.u8(..5) {
            0 | 1 => format!("{} = {}\n", writer.name(), writer.lambda(2)),
            2 => format!(
                "let {} = {};\n  {} = {}\nin {}\n",
                writer.name(),
                writer.lambda(2),
                writer.name(),
                writer.lambda(1),
                writer.lambda(3)
            ),
            _ => format!("{}\n", writer.lambda(4)),
        };
    }
    text
}

impl Writer<'_> {
    fn name(&mut self) -> &'static str {
        NAMES[self.rng.usize(..NAMES.len())]
    }

    /// Three names that differ.
    fn three_names(&mut self) -> [&'static str; 3] {
        let mut names = NAMES;
        self.rng.shuffle(&mut names);
        [names[0], names[1], names[2]]
    }

    /// A name whose innermost binding is of this kind.
    fn visible(&mut self, kind: Kind) -> Option<&'static str> {
        let meaning = |name: &str| {
            self.scope
                .iter()
                .rfind(|(other, _)| *other == name)
                .map(|&(_, kind)| kind)
        };
        let names: Vec<_> = NAMES
            .into_iter()
            .filter(|name| meaning(name) == Some(kind))
            .collect();
        self.rng.choice(names)
    }

    /// The definition of a function over terms of `sort`. With literals, half of them are generic.
    fn function(&mut self, name: &str, sort: &str) -> String {
        let [atom, term, _] = self.three_names();
        let parameters = [(atom, Kind::Atom), (term, Kind::Term)];
        let is_generic = !self.literals.is_empty() && self.rng.bool();
        if !is_generic {
            let body = self.under(&parameters, 3);
            return format!("def {name}({atom}: Atom, {term}: {sort}): {sort} = {body}");
        }

        // A generic function can use no literal, nor a definition that may hold one.
        let hidden = self.scope.iter().filter(|(_, kind)| *kind != Kind::Atom);
        let mut names: Vec<_> = hidden.map(|&(name, _)| (name, Kind::Later)).collect();
        names.extend(parameters);
        let literals = std::mem::take(&mut self.literals);
        let body = self.under(&names, 3);
        self.literals = literals;
        format!("def {name}<L>({atom}: Atom, {term}: Term<L>): Term<L> = {body}")
    }

    /// A term in the scope of these further names.
    fn under(&mut self, names: &[(&'static str, Kind)], depth: u32) -> String {
        self.scope.extend(names);
        let term = self.term(depth);
        self.scope.truncate(self.scope.len() - names.len());
        term
    }
}

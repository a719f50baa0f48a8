//! Random well-sorted programs over five names, so that shadowing and capture are the rule.

use fastrand::Rng;

use crate::fixture::TERM;

pub(crate) const NAMES: [&str; 5] = ["a", "b", "x", "y", "t"];

/// What a name stands for.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Atom,
    Term,
    Int,
    /// Takes an atom and a term.
    Function,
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
}

const GENERIC_TERM: &str =
    "data Term<L> = Var(Atom) | App(Term<L>, Term<L>) | Lam(Atom. Term<L>) | Lit(L)\n";

/// What the terms of a `.nom` program are like.
struct Flavour {
    /// What a `Lit` may hold. If nothing, the program is not generic.
    literals: &'static [&'static str],
    /// The sort of terms, in a function that is not generic.
    sort: &'static str,
    /// The function that each `eval` applies to its term, if any.
    consumer: &'static str,
}

const PLAIN: Flavour = Flavour {
    literals: &[],
    sort: "Term",
    consumer: "",
};
const BOOLEANS: Flavour = Flavour {
    literals: &["true", "false"],
    sort: "Term<Bool>",
    consumer: "",
};
const MIXED: Flavour = Flavour {
    literals: &["1", "2", "3", "true"],
    sort: "Term<Int>",
    consumer: "sum",
};

/// A library, and a main file that imports it.
///
/// In half of them the terms and the functions are generic.
pub(crate) fn nom(rng: &mut Rng) -> String {
    let flavour = if rng.bool() { &BOOLEANS } else { &PLAIN };
    program(rng, flavour)
}

/// A generic program whose literals have two sorts, so that it may be ill-sorted.
///
/// It adds up the literals of its results.
pub(crate) fn nom_of_mixed_sorts(rng: &mut Rng) -> String {
    let sum = "def sum(t: Term<Int>): Int =
        match t { Var(_) -> 0, App(f, g) -> sum(f) + sum(g), Lam(_. b) -> sum(b), \
        Lit(n) -> n + 0 }\n";
    program(rng, &MIXED) + sum
}

/// Four declarations, of which two are in the library, and three `eval` items.
fn program(rng: &mut Rng, flavour: &Flavour) -> String {
    let mut names = NAMES;
    rng.shuffle(&mut names);
    let declared = &names[..4];
    let mut writer = Writer {
        rng,
        scope: declared.iter().map(|&name| (name, Kind::Later)).collect(),
        literals: flavour.literals,
    };

    let is_generic = !flavour.literals.is_empty();
    let data = if is_generic { GENERIC_TERM } else { TERM };
    let mut text = format!("//- lib.nom\n{data}");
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
    text
}

/// A `.lam` file of five definitions and terms.
pub(crate) fn lam(rng: &mut Rng) -> String {
    let mut writer = Writer {
        rng,
        scope: Vec::new(),
        literals: &[],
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

    /// Two names that differ.
    fn two_names(&mut self) -> (&'static str, &'static str) {
        let first = self.rng.usize(..5);
        (NAMES[first], NAMES[(first + self.rng.usize(1..5)) % 5])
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
        let (atom, term) = self.two_names();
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

    /// A `.nom` term.
    fn term(&mut self, depth: u32) -> String {
        let atom = self.visible(Kind::Atom);
        let other = self.visible(Kind::Atom);
        let (x, y) = self.two_names();
        let below = depth.saturating_sub(1);
        let forms = if depth == 0 { 3 } else { 20 };

        match (self.rng.u8(..forms), atom.zip(other)) {
            (0 | 1, _) if let Some(term) = self.visible(Kind::Term) => term.to_owned(),
            (2, _) if !self.literals.is_empty() => {
                format!("Lit({})", self.rng.choice(self.literals).unwrap())
            }
            (0..3, Some((atom, _))) => format!("Var({atom})"),
            (0..3, None) => format!("Lam({x}. Var({x}))"),
            (3..6, _) => format!("App({}, {})", self.term(below), self.term(below)),
            (6, Some((a, b))) => format!("({a} <-> {b}) ({})", self.term(below)),
            (7, Some((a, _))) => format!("({})[{a} := {}]", self.term(below), self.term(below)),
            (8 | 9, _) => format!(
                "(let {x} = {} in {})",
                self.term(below),
                self.under(&[(x, Kind::Term)], below)
            ),
            (10, Some((a, _))) => format!(
                "(let {x} = {a} in {})",
                self.under(&[(x, Kind::Atom)], below)
            ),
            (11, _) => format!("(let {x} = 1 in {})", self.under(&[(x, Kind::Int)], below)),
            (12, _) => {
                let scrutinee = self.term(below);
                let body = self.under(&[(x, Kind::Atom), (y, Kind::Term)], below);
                format!("(match {scrutinee} {{ Lam({x}. {y}) -> Lam({x}. {body}), {y} -> {y} }})")
            }
            (13, _) => format!(
                "(new {x}. Lam({x}. {}))",
                self.under(&[(x, Kind::Atom)], below)
            ),
            (14 | 15, Some((a, _))) if let Some(function) = self.visible(Kind::Function) => {
                format!("{function}({a}, {})", self.term(below))
            }
            // An atom that would escape, in a branch that never runs.
            (16, _) => {
                let leaks = [
                    format!("Var({x}[{x} := {x}])"),
                    format!("Var({x})[{x} := Var({x})]"),
                    format!("let {y} = {x} in Var({y})"),
                ];
                let leak = self.rng.choice(leaks).unwrap();
                format!("(if true then {} else new {x}. {leak})", self.term(below))
            }
            _ => format!("Lam({x}. {})", self.under(&[(x, Kind::Atom)], below)),
        }
    }

    /// A `.lam` term.
    fn lambda(&mut self, depth: u32) -> String {
        let below = depth.saturating_sub(1);
        let form = if depth == 0 { 0 } else { self.rng.u8(..10) };
        match form {
            0 => self.name().to_owned(),
            1..3 => format!("\\{}. {}", self.name(), self.lambda(below)),
            3 => format!("λ{} {}.{}", self.name(), self.name(), self.lambda(below)),
            4 => format!(
                "(let {} = {}; {} = {} in {})",
                self.name(),
                self.lambda(below),
                self.name(),
                self.lambda(0),
                self.lambda(below)
            ),
            5 | 6 => format!(
                "(\\{}. {})({})",
                self.name(),
                self.lambda(below),
                self.lambda(below)
            ),
            _ => format!("({}) {}", self.lambda(below), self.lambda(below)),
        }
    }
}

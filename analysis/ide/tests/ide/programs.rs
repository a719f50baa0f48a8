//! Random well-sorted programs over five names, so that shadowing and capture are the rule.

use fastrand::Rng;

use crate::fixture::TERM;

pub(crate) const NAMES: [&str; 5] = ["a", "b", "x", "y", "t"];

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

struct Writer<'a> {
    rng: &'a mut Rng,
    scope: Vec<(&'static str, Kind)>,
    /// What a `Lit` may hold here. If nothing, no `Lit` is written.
    literals: &'static [&'static str],
}

const GENERIC_TERM: &str =
    "data Term<L> = Var(Atom) | App(Term<L>, Term<L>) | Lam(Atom. Term<L>) | Lit(L)\n";

/// A library, and a main file that imports it. In half of them the terms and the functions are generic.
pub(crate) fn nom(rng: &mut Rng) -> String {
    let literals: &[&str] = if rng.bool() { &["true", "false"] } else { &[] };
    program(rng, literals, "")
}

/// A generic program whose literals have two sorts, so that it may be ill-sorted. It adds up those of its results.
pub(crate) fn nom_of_mixed_sorts(rng: &mut Rng) -> String {
    let sum = "def sum(t: Term<Int>): Int =
        match t { Var(_) -> 0, App(f, g) -> sum(f) + sum(g), Lam(_. b) -> sum(b), Lit(n) -> n + 0 }\n";
    program(rng, &["1", "2", "3", "true"], "sum") + sum
}

/// Each `eval` applies `consumer` to a term.
fn program(rng: &mut Rng, literals: &'static [&'static str], consumer: &str) -> String {
    let is_generic = !literals.is_empty();
    let mut names = NAMES;
    rng.shuffle(&mut names);
    let mut it = Writer {
        scope: names[..4].iter().map(|&name| (name, Kind::Later)).collect(),
        rng,
        literals,
    };
    let mut text = format!(
        "//- lib.nom\n{}",
        if is_generic { GENERIC_TERM } else { TERM }
    );
    for (index, &name) in names[..4].iter().enumerate() {
        if index == 2 {
            text.push_str("//- main.nom\nimport \"lib.nom\"\n");
        }
        let (item, kind) = match if index == 0 { 0 } else { it.rng.u8(..5) } {
            0 | 1 => (format!("atom {name}"), Kind::Atom),
            2 | 3 => (format!("def {name} = {}", it.term(2)), Kind::Term),
            _ => {
                let (atom, term) = it.two_names();
                let (generics, sort) = match is_generic {
                    true if it.rng.bool() => ("<L>", "Term<L>"),
                    true if consumer.is_empty() => ("", "Term<Bool>"),
                    true => ("", "Term<Int>"),
                    false => ("", "Term"),
                };
                // A generic function can use no literal, nor a definition that may hold one.
                let hidden = it
                    .scope
                    .iter()
                    .filter(|(_, kind)| !generics.is_empty() && *kind != Kind::Atom);
                let mut names: Vec<_> = hidden.map(|&(name, _)| (name, Kind::Later)).collect();
                names.extend([(atom, Kind::Atom), (term, Kind::Term)]);
                it.literals = if generics.is_empty() { literals } else { &[] };
                let body = it.under(&names, 3);
                it.literals = literals;
                (
                    format!("def {name}{generics}({atom}: Atom, {term}: {sort}): {sort} = {body}"),
                    Kind::Function,
                )
            }
        };
        it.scope[index].1 = kind;
        text.push_str(&format!("{item}\n"));
    }
    (0..3).fold(text, |text, _| {
        format!("{text}eval {consumer}({})\n", it.term(4))
    })
}

pub(crate) fn lam(rng: &mut Rng) -> String {
    let mut it = Writer {
        scope: Vec::new(),
        rng,
        literals: &[],
    };
    let mut text = "//- main.lam\n".to_owned();
    for _ in 0..5 {
        text.push_str(&match it.rng.u8(..5) {
            0 | 1 => format!("{} = {}\n", it.name(), it.lambda(2)),
            2 => format!(
                "let {} = {};\n  {} = {}\nin {}\n",
                it.name(),
                it.lambda(2),
                it.name(),
                it.lambda(1),
                it.lambda(3)
            ),
            _ => format!("{}\n", it.lambda(4)),
        });
    }
    text
}

impl Writer<'_> {
    fn name(&mut self) -> &'static str {
        NAMES[self.rng.usize(..NAMES.len())]
    }

    fn two_names(&mut self) -> (&'static str, &'static str) {
        let first = self.rng.usize(..5);
        (NAMES[first], NAMES[(first + self.rng.usize(1..5)) % 5])
    }

    fn visible(&mut self, kind: Kind) -> Option<&'static str> {
        let meaning = |name: &str| {
            self.scope
                .iter()
                .rfind(|(other, _)| *other == name)
                .map(|it| it.1)
        };
        let names: Vec<_> = NAMES
            .into_iter()
            .filter(|name| meaning(name) == Some(kind))
            .collect();
        self.rng.choice(names)
    }

    fn under(&mut self, names: &[(&'static str, Kind)], depth: u32) -> String {
        self.scope.extend(names);
        let term = self.term(depth);
        self.scope.truncate(self.scope.len() - names.len());
        term
    }

    fn term(&mut self, depth: u32) -> String {
        let (atom, other, (x, y)) = (
            self.visible(Kind::Atom),
            self.visible(Kind::Atom),
            self.two_names(),
        );
        let below = depth.saturating_sub(1);
        match (
            if depth == 0 {
                self.rng.u8(..3)
            } else {
                self.rng.u8(..20)
            },
            atom.zip(other),
        ) {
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
                let (scrutinee, body) = (
                    self.term(below),
                    self.under(&[(x, Kind::Atom), (y, Kind::Term)], below),
                );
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
                let leak = self
                    .rng
                    .choice([
                        "Var(#[# := #])",
                        "Var(#)[# := Var(#)]",
                        "let @ = # in Var(@)",
                    ])
                    .unwrap();
                format!(
                    "(if true then {} else new {x}. {})",
                    self.term(below),
                    leak.replace('#', x).replace('@', y)
                )
            }
            _ => format!("Lam({x}. {})", self.under(&[(x, Kind::Atom)], below)),
        }
    }

    fn lambda(&mut self, depth: u32) -> String {
        let below = depth.saturating_sub(1);
        match if depth == 0 { 0 } else { self.rng.u8(..10) } {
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

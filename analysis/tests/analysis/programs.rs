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
}

/// A library, and a main file that imports it.
pub(crate) fn nom(rng: &mut Rng) -> String {
    let mut names = NAMES;
    rng.shuffle(&mut names);
    let mut it = Writer { scope: names[..4].iter().map(|&name| (name, Kind::Later)).collect(), rng };
    let mut text = format!("//- lib.nom\n{TERM}");
    for (index, &name) in names[..4].iter().enumerate() {
        if index == 2 {
            text.push_str("//- main.nom\nimport \"lib.nom\"\n");
        }
        let (item, kind) = match if index == 0 { 0 } else { it.rng.u8(..5) } {
            0 | 1 => (format!("atom {name}"), Kind::Atom),
            2 | 3 => (format!("def {name} = {}", it.term(2)), Kind::Term),
            _ => {
                let (atom, term) = it.two_names();
                let body = it.under(&[(atom, Kind::Atom), (term, Kind::Term)], 3);
                (format!("def {name}({atom}: Atom, {term}: Term): Term = {body}"), Kind::Function)
            }
        };
        it.scope[index].1 = kind;
        text.push_str(&format!("{item}\n"));
    }
    (0..3).fold(text, |text, _| format!("{text}eval {}\n", it.term(4)))
}

pub(crate) fn lam(rng: &mut Rng) -> String {
    let mut it = Writer { scope: Vec::new(), rng };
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
        let meaning = |name: &str| self.scope.iter().rfind(|(other, _)| *other == name).map(|it| it.1);
        let names: Vec<_> = NAMES.into_iter().filter(|name| meaning(name) == Some(kind)).collect();
        self.rng.choice(names)
    }

    fn under(&mut self, names: &[(&'static str, Kind)], depth: u32) -> String {
        self.scope.extend(names);
        let term = self.term(depth);
        self.scope.truncate(self.scope.len() - names.len());
        term
    }

    fn term(&mut self, depth: u32) -> String {
        let (atom, other, (x, y)) = (self.visible(Kind::Atom), self.visible(Kind::Atom), self.two_names());
        let below = depth.saturating_sub(1);
        match (if depth == 0 { self.rng.u8(..3) } else { self.rng.u8(..19) }, atom.zip(other)) {
            (0 | 1, _) if let Some(term) = self.visible(Kind::Term) => term.to_owned(),
            (0..3, Some((atom, _))) => format!("Var({atom})"),
            (0..3, None) => format!("Lam({x}. Var({x}))"),
            (3..6, _) => format!("App({}, {})", self.term(below), self.term(below)),
            (6, Some((a, b))) => format!("({a} <-> {b}) ({})", self.term(below)),
            (7, Some((a, _))) => format!("({})[{a} := {}]", self.term(below), self.term(below)),
            (8 | 9, _) => format!("(let {x} = {} in {})", self.term(below), self.under(&[(x, Kind::Term)], below)),
            (10, Some((a, _))) => format!("(let {x} = {a} in {})", self.under(&[(x, Kind::Atom)], below)),
            (11, _) => format!("(let {x} = 1 in {})", self.under(&[(x, Kind::Int)], below)),
            (12, _) => {
                let (scrutinee, body) = (self.term(below), self.under(&[(x, Kind::Atom), (y, Kind::Term)], below));
                format!("(match {scrutinee} {{ Lam({x}. {y}) -> Lam({x}. {body}), {y} -> {y} }})")
            }
            (13, _) => format!("(new {x}. Lam({x}. {}))", self.under(&[(x, Kind::Atom)], below)),
            (14 | 15, Some((a, _))) if let Some(function) = self.visible(Kind::Function) => {
                format!("{function}({a}, {})", self.term(below))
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
            5 | 6 => format!("(\\{}. {})({})", self.name(), self.lambda(below), self.lambda(below)),
            _ => format!("({}) {}", self.lambda(below), self.lambda(below)),
        }
    }
}

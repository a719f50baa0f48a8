//! Random terms of each form.

use super::{Kind, Writer};

impl Writer<'_> {
    /// A `.nom` term.
    pub(super) fn term(&mut self, depth: u32) -> String {
        if self.quotes && self.rng.bool() {
            return self.quotation(depth);
        }
        self.unquoted(depth)
    }

    /// A term that is no quotation, though its parts may be.
    pub(super) fn unquoted(&mut self, depth: u32) -> String {
        let atom = self.visible(Kind::Atom);
        let other = self.visible(Kind::Atom);
        let [x, y, _] = self.three_names();
        let below = depth.saturating_sub(1);
        let forms = if depth == 0 { 3 } else { 31 };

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
            (17..21, _) => self.with_many_names(below),
            (21..24, _) => self.with_function(below),
            (24..27, _) => self.with_patterns(below),
            (27, _) => self.with_exists(below),
            _ => format!("Lam({x}. {})", self.under(&[(x, Kind::Atom)], below)),
        }
    }

    /// An atom, of the supply if none has a name here.
    pub(super) fn atom(&mut self) -> &'static str {
        match self.visible(Kind::Atom) {
            Some(atom) if self.rng.u8(..8) > 0 => atom,
            _ => "supply(0)",
        }
    }

    /// A list of atoms.
    fn atoms(&mut self) -> String {
        match self.visible(Kind::Atoms) {
            Some(atoms) if self.rng.u8(..4) > 0 => atoms.to_owned(),
            _ => format!("[{}, {}]", self.atom(), self.atom()),
        }
    }

    /// A term that binds or replaces several atoms at once, or computes one.
    fn with_many_names(&mut self, below: u32) -> String {
        let [x, y, z] = self.three_names();
        let (a, b, atoms) = (self.atom(), self.atom(), self.atoms());
        let form = self.rng.u8(..9);
        if form < 2 {
            let body = self.under(&[(x, Kind::Atom), (y, Kind::Atom)], below);
            return format!("Fun([{x}, {y}]. {body})");
        }

        let term = self.term(below);
        match form {
            2 => format!("Fun(({atoms}). {term})"),
            3 => {
                let body = self.under(&[(x, Kind::Atoms), (y, Kind::Term)], below);
                format!("(match {term} {{ Fun(({x}). {y}) -> Fun(({x}). {body}), {y} -> {y} }})")
            }
            4 => {
                let names = [(x, Kind::Atom), (y, Kind::Atom), (z, Kind::Term)];
                let body = self.under(&names, below);
                let arm = format!("Fun([{x}, {y}]. {z}) -> Fun([{y}, {x}]. {body})");
                format!("(match {term} {{ {arm}, {z} -> {z} }})")
            }
            5 => format!(
                "({term})[{a} := {}, {b} := {}]",
                self.term(below),
                self.term(0)
            ),
            6 => {
                let body = self.under(&[(x, Kind::Atom)], below);
                format!("({term})[{atoms} := map(fun {x} -> {body}, {atoms})]")
            }
            7 => {
                let body = self.under(&[(x, Kind::Atoms)], below);
                format!("App({term}, let {x} = {atoms} in {body})")
            }
            _ => {
                let body = self.under(&[(x, Kind::Atom)], below);
                format!("(let {x} = fresh({term}) in {body})")
            }
        }
    }

    /// A term that gives a function as an argument.
    fn with_function(&mut self, below: u32) -> String {
        let [x, y, _] = self.three_names();
        let a = self.atom();
        let term = self.term(below);
        match self.rng.u8(..5) {
            0 => format!(
                "apply({term}, fun {x} -> {})",
                self.under(&[(x, Kind::Term)], below)
            ),
            1 => {
                let body = self.under(&[(x, Kind::Term), (y, Kind::Atom)], below);
                format!("fold(fun ({x}, {y}) -> {body}, {term}, {})", self.atoms())
            }
            2 => format!("fold(App, {term}, map(Var, {}))", self.atoms()),
            3 => {
                let body = self.under(&[(x, Kind::Atom), (y, Kind::Term)], below);
                let abstraction = format!("([{a}]). {term}");
                let arms = format!("[{x}]. {y} -> Lam({x}. {body}), _ -> _");
                format!("apply({abstraction}, fun {y} -> match {y} {{ {arms} }})")
            }
            _ => {
                let [option, rest] = [(); 2].map(|()| self.under(&[(x, Kind::Atom)], below));
                let place = self.rng.u8(..2);
                let body = format!("Some(App(nth([{option}], {place})?, {rest}))");
                format!("or_else(apply({a}, fun {x} -> {body}), {term})")
            }
        }
    }

    /// A `match` with guards, alternatives or `as`.
    fn with_patterns(&mut self, below: u32) -> String {
        let [x, y, z] = self.three_names();
        let term = self.term(below);
        let (pattern, names, opened) = match self.rng.u8(..4) {
            0 => (format!("Var({x}) as {y}"), [Kind::Atom, Kind::Term], ""),
            1 => (
                format!("App(Var({x}), {y}) | App({y}, Var({x}))"),
                [Kind::Atom, Kind::Term],
                "",
            ),
            2 => (
                format!("App(App(_, {x}) | {x}, _) as {y}"),
                [Kind::Term, Kind::Term],
                "",
            ),
            _ => (
                format!("Lam({x}. {y}) | App(Lam({x}. {y}), _)"),
                [Kind::Atom, Kind::Term],
                x,
            ),
        };

        self.scope.extend([(x, names[0]), (y, names[1])]);
        let guard = match self.rng.u8(..4) {
            0 => String::new(),
            1 => format!(" if {} # {y}", self.atom()),
            2 => format!(r#" if {} # {y} <=> "a" ++ "b" != "ab""#, self.atom()),
            _ => format!(" if {y} != {}", self.term(below.min(1))),
        };
        let mut body = self.term(below);
        self.scope.truncate(self.scope.len() - 2);

        if !opened.is_empty() {
            body = format!("Lam({opened}. {body})");
        }
        format!("(match {term} {{ {pattern}{guard} -> {body}, {z} -> {z} }})")
    }

    /// A `.lam` term.
    pub(super) fn lambda(&mut self, depth: u32) -> String {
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

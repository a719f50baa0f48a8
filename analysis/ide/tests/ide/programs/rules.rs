//! A random relation, and queries of it.

use super::{Kind, NAMES, Writer};

impl Writer<'_> {
    /// `image(a, t, u)`, which gives one `u` for each `a` and `t`, and two queries.
    pub(super) fn relation(&mut self, sort: &str) -> String {
        let mut text = format!("rel image(Atom, {sort}, {sort})\n");
        if self.quotes {
            text += "notation image(a, M, N) = `a ⊢ M ⇓ N`\n";
        }
        text += &self.rule_for_a_function();
        text += &self.rule_for_the_rest();
        for unknown in ["?R", "?M"] {
            let (atom, term) = (self.atom(), self.term(2));
            text += &format!("query image({atom}, {term}, {unknown})\n");
        }
        text
    }

    fn rule_for_a_function(&mut self) -> String {
        let [a, body, image, name, other, _] = self.all_names();
        let variables = [
            (a, Kind::Atom),
            (body, Kind::Term),
            (image, Kind::Term),
            (name, Kind::Atom),
            (other, Kind::RuleName),
        ];
        let result = self.in_rule(&variables);
        if self.quotes {
            return format!(
                "rule function `{a} ⊢ {body} ⇓ {image}` --- \
                 `{a} ⊢ λ{name}. {body} ⇓ λ{name}. $({result})`\n"
            );
        }
        format!(
            "rule function image({a}, {body}, {image}) --- \
             image({a}, Lam({name}. {body}), Lam({name}. {result}))\n"
        )
    }

    fn rule_for_the_rest(&mut self) -> String {
        let [a, term, image, name, other, local] = self.all_names();
        let variables = [
            (a, Kind::Atom),
            (term, Kind::Term),
            (image, Kind::Later),
            (name, Kind::RuleName),
            (other, Kind::RuleName),
            (local, Kind::Later),
        ];
        let result = self.in_rule(&variables);
        format!(
            "rule rest {term} != Lam({local}), {image} == {result} --- \
             image({a}, {term}, {image})\n"
        )
    }

    fn all_names(&mut self) -> [&'static str; 6] {
        let mut names = NAMES;
        self.rng.shuffle(&mut names);
        names
    }

    /// A term of a rule with these variables. Of the declarations, it sees only what it can call.
    fn in_rule(&mut self, variables: &[(&'static str, Kind)]) -> String {
        let declared = self.scope.clone();
        for (_, kind) in &mut self.scope {
            *kind = match kind {
                Kind::Function => Kind::Function,
                Kind::Term => Kind::Constant,
                _ => Kind::Later,
            };
        }
        self.scope.extend(variables);
        let term = self.rule_term(&[], 3);
        self.scope = declared;
        term
    }

    /// A term in the scope of these further names. It binds only the names of the rule and locals.
    fn rule_term(&mut self, names: &[(&'static str, Kind)], depth: u32) -> String {
        self.scope.extend(names);
        let term = self.rule_form(depth);
        self.scope.truncate(self.scope.len() - names.len());
        term
    }

    fn rule_form(&mut self, depth: u32) -> String {
        let [x, y, _] = self.three_names();
        let a = self.atom();
        let below = depth.saturating_sub(1);
        match self.rng.u8(..if depth == 0 { 4 } else { 12 }) {
            0 if let Some(constant) = self.visible(Kind::Constant) => format!("{constant}()"),
            0..3 if let Some(term) = self.visible(Kind::Term) => term.to_owned(),
            0..4 => format!("Var({a})"),
            4 | 5 if let Some(name) = self.visible(Kind::RuleName) => {
                let body = self.rule_term(&[(name, Kind::Atom)], below);
                if self.quotes {
                    return format!("`λ{name}. $({body})`");
                }
                format!("Lam({name}. {body})")
            }
            6 if let Some(function) = self.visible(Kind::Function) => {
                format!("{function}({a}, {})", self.rule_form(below))
            }
            7 => {
                let value = self.rule_form(below);
                let body = self.rule_term(&[(x, Kind::Term)], below);
                format!("(let {x} = {value} in {body})")
            }
            8 => {
                let body = self.rule_term(&[(x, Kind::Atom)], below);
                format!("(new {x}. Lam({x}. {body}))")
            }
            9 => {
                let value = self.rule_form(below);
                let body = self.rule_term(&[(x, Kind::Atom), (y, Kind::Term)], below);
                format!("(match {value} {{ Lam({x}. {y}) -> Lam({x}. {body}), {y} -> {y} }})")
            }
            form => {
                let [left, right] = [(); 2].map(|()| self.rule_form(below));
                if form == 10 {
                    return format!("({left})[{a} := {right}]");
                }
                format!("App({left}, {right})")
            }
        }
    }

    /// A term that asks whether some atom makes two terms equal.
    pub(super) fn with_exists(&mut self, below: u32) -> String {
        let x = self.name();
        let left = self.under(&[(x, Kind::Atom)], below.min(1));
        let right = self.under(&[(x, Kind::Atom)], 0);
        let [yes, no] = [(); 2].map(|()| self.term(below));
        format!("(if exists ({x}: Atom). ({left}) == {right} then {yes} else {no})")
    }
}

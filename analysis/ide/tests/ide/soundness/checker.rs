//! Checks a derivation one inference at a time, against the rules as they read on paper.

use super::functions::lookup;
use super::plain::{Plain, node};

#[derive(Clone, Debug)]
pub(super) struct Derivation {
    pub(super) label: String,
    pub(super) conclusion: Plain,
    pub(super) premises: Vec<Derivation>,
}

impl Derivation {
    /// Reads a tree as `nominal eval --derivations` draws it.
    pub(super) fn read(lines: &[&str]) -> Derivation {
        let indent = |line: &str| line.chars().position(|c| c == '[').unwrap();
        let (_, root) = lines[0].split_once('[').unwrap();
        let (label, conclusion) = root.split_once("] ").unwrap();
        let premises = lines[1..].chunk_by(|_, next| indent(next) > indent(lines[1]));
        Derivation {
            label: label.to_owned(),
            conclusion: Plain::read(conclusion),
            premises: premises.map(Derivation::read).collect(),
        }
    }

    pub(super) fn is_valid(&self) -> bool {
        let mut given: Vec<Plain> = self
            .premises
            .iter()
            .map(|it| it.conclusion.clone())
            .collect();
        // The premises of each rule are shuffled, and no rule has more than two.
        let follows_as_given = follows(&self.label, &given, &self.conclusion);
        given.reverse();
        (follows_as_given || follows(&self.label, &given, &self.conclusion))
            && self.premises.iter().all(Derivation::is_valid)
    }
}

fn follows(label: &str, premises: &[Plain], conclusion: &Plain) -> bool {
    let needed = match conclusion.view() {
        ("of", [context, term, sort]) => typing(label, context, term, sort, premises),
        ("step", [from, to]) => reduction(label, from, to, premises),
        ("alike", [left, right]) => equivalence(label, left, right, premises),
        ("free", [atom, term]) => occurrence(label, atom, term, premises),
        _ => None,
    };
    needed.is_some_and(|it| it == premises)
}

/// The atom at which a rule opened the binder of `conclusion`. If the premise does not show it,
/// any fresh one will do.
fn name(premises: &[Plain], conclusion: &[&Plain]) -> Plain {
    let conclusion = node("", conclusion);
    let old = conclusion.free_atoms();
    let mut atoms = premises.iter().flat_map(Plain::free_atoms);
    atoms
        .find(|it| !old.contains(it))
        .unwrap_or_else(|| conclusion.fresh_atom())
}

// Each of these gives the premises that the rule `label` needs for its conclusion, or `None` if it
// does not fit. What only the premises mention is read from those that are `given`.

fn typing(
    label: &str,
    context: &Plain,
    term: &Plain,
    sort: &Plain,
    given: &[Plain],
) -> Option<Vec<Plain>> {
    match (label, term.view(), sort.view()) {
        ("T-Var", ("Var", [x]), _) if lookup(x, context).as_ref() == Some(sort) => Some(vec![]),
        ("T-Lam", ("Lam", [annotation, scope]), ("Arrow", [from, to])) if annotation == from => {
            let x = name(given, &[context, term]);
            let mut entries = vec![node("tuple", &[&x, from])];
            entries.extend_from_slice(context.view().1);
            let longer = Plain::Node("[".to_owned(), entries);
            Some(vec![node("of", &[&longer, &scope.open(&x), to])])
        }
        ("T-App", ("App", [function, argument]), _) => {
            let from = given.get(1)?.view().1.last()?;
            Some(vec![
                node("of", &[context, function, &node("Arrow", &[from, sort])]),
                node("of", &[context, argument, from]),
            ])
        }
        _ => None,
    }
}

fn reduction(label: &str, from: &Plain, to: &Plain, given: &[Plain]) -> Option<Vec<Plain>> {
    match (label, from.view(), to.view()) {
        ("beta", ("App", [function, argument]), _) => match function.view() {
            ("Lam", [_, scope]) if scope.instantiate(argument) == *to => Some(vec![]),
            _ => None,
        },
        ("eta", ("Lam", [_, scope]), _) => {
            let x = node("", &[from, to]).fresh_atom();
            (scope.open(&x) == node("App", &[to, &node("Var", &[&x])])).then(Vec::new)
        }
        ("left", ("App", [m, n]), ("App", [m1, n1])) if n == n1 => {
            Some(vec![node("step", &[m, m1])])
        }
        ("right", ("App", [m, n]), ("App", [m1, n1])) if m == m1 => {
            Some(vec![node("step", &[n, n1])])
        }
        ("under", ("Lam", [a, f]), ("Lam", [b, g])) if a == b => {
            let x = name(given, &[from, to]);
            Some(vec![node("step", &[&f.open(&x), &g.open(&x)])])
        }
        _ => None,
    }
}

fn equivalence(label: &str, left: &Plain, right: &Plain, given: &[Plain]) -> Option<Vec<Plain>> {
    match (label, left.view(), right.view()) {
        ("variables", ("Var", [x]), ("Var", [y])) if x == y => Some(vec![]),
        ("calls", ("App", [m, n]), ("App", [m1, n1])) => {
            Some(vec![node("alike", &[m, m1]), node("alike", &[n, n1])])
        }
        ("functions", ("Lam", [a, f]), ("Lam", [b, g])) if a == b => {
            let x = name(given, &[left, right]);
            Some(vec![node("alike", &[&f.open(&x), &g.open(&x)])])
        }
        _ => None,
    }
}

fn occurrence(label: &str, atom: &Plain, term: &Plain, given: &[Plain]) -> Option<Vec<Plain>> {
    let part = match (label, term.view()) {
        ("here", ("Var", [x])) if x == atom => return Some(vec![]),
        ("function", ("App", [function, _])) => function.clone(),
        ("argument", ("App", [_, argument])) => argument.clone(),
        ("body", ("Lam", [_, scope])) => scope.open(&name(given, &[atom, term])),
        _ => return None,
    };
    Some(vec![node("free", &[atom, &part])])
}

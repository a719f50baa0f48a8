//! λ-terms and Elsa's rules, written as plainly as can be, with none of the product's code.

use std::collections::{HashSet, VecDeque};
use std::fmt;

use fastrand::Rng;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Term {
    Name(String),
    Lambda(String, Box<Term>),
    Apply(Box<Term>, Box<Term>),
}

use Term::{Apply, Lambda, Name};

pub(super) const BINDERS: [&str; 4] = ["x", "y", "z", "f"];

/// A term of about this `size`, whose free names are among the `known`.
pub(super) fn random_term(rng: &mut Rng, size: usize, known: &[&str]) -> Term {
    if size <= 1 && !known.is_empty() {
        return Name(known[rng.usize(..known.len())].to_owned());
    }
    if size <= 1 || rng.u8(..5) < 2 {
        let binder = rng.choice(BINDERS).unwrap();
        let body = random_term(rng, size.saturating_sub(1), &[known, &[binder; 2]].concat());
        return lambda(binder, body);
    }
    let left = rng.usize(1..size);
    let function = random_term(rng, left, known);
    apply(function, random_term(rng, size - left, known))
}

fn lambda(binder: &str, body: Term) -> Term {
    Lambda(binder.to_owned(), Box::new(body))
}

fn apply(function: Term, argument: Term) -> Term {
    Apply(Box::new(function), Box::new(argument))
}

impl Term {
    pub(super) fn size(&self) -> usize {
        match self {
            Name(_) => 1,
            Lambda(_, body) => 1 + body.size(),
            Apply(function, argument) => function.size() + argument.size(),
        }
    }

    /// A text that is the same for α-equivalent terms.
    pub(super) fn nameless(&self) -> String {
        self.nameless_under(&[])
    }

    fn nameless_under(&self, binders: &[&str]) -> String {
        match self {
            Name(name) => match binders.iter().rposition(|it| it == name) {
                Some(level) => level.to_string(),
                None => name.clone(),
            },
            Lambda(binder, body) => {
                format!("λ{}", body.nameless_under(&[binders, &[binder]].concat()))
            }
            Apply(f, a) => format!(
                "({} {})",
                f.nameless_under(binders),
                a.nameless_under(binders)
            ),
        }
    }

    fn has_free(&self, wanted: &str) -> bool {
        match self {
            Name(name) => name == wanted,
            Lambda(binder, body) => binder != wanted && body.has_free(wanted),
            Apply(function, argument) => function.has_free(wanted) || argument.has_free(wanted),
        }
    }

    /// None if a binder would capture, and may not be renamed.
    pub(super) fn substitute(&self, name: &str, value: &Term, renames: bool) -> Option<Term> {
        Some(match self {
            _ if !self.has_free(name) => self.clone(),
            Name(_) => value.clone(),
            Apply(f, a) => apply(
                f.substitute(name, value, renames)?,
                a.substitute(name, value, renames)?,
            ),
            Lambda(binder, body) if !value.has_free(binder) => {
                lambda(binder, body.substitute(name, value, renames)?)
            }
            Lambda(..) if !renames => return None,
            Lambda(binder, body) => {
                let mut names = (1..).map(|n| format!("v{n}"));
                let fresh = names.find(|it| !value.has_free(it) && !body.has_free(it))?;
                let body = body.substitute(binder, &Name(fresh.clone()), true)?;
                lambda(&fresh, body.substitute(name, value, true)?)
            }
        })
    }

    /// What the contraction of this very term gives. The inner None is for a blocked redex.
    fn contracted(&self, renames: bool) -> Option<Option<Term>> {
        let Apply(function, argument) = self else {
            return None;
        };
        let Lambda(binder, body) = &**function else {
            return None;
        };
        Some(body.substitute(binder, argument, renames))
    }

    /// Each term that `step` makes of one of its children, from the left.
    fn inside(&self, step: &dyn Fn(&Term) -> Vec<Term>) -> Vec<Term> {
        match self {
            Name(_) => Vec::new(),
            Lambda(binder, body) => step(body)
                .into_iter()
                .map(|it| lambda(binder, it))
                .collect(),
            Apply(f, a) => {
                let left = step(f).into_iter().map(|it| apply(it, (**a).clone()));
                let right = step(a).into_iter().map(|it| apply((**f).clone(), it));
                left.chain(right).collect()
            }
        }
    }

    pub(super) fn beta(&self, renames: bool) -> Vec<Term> {
        let own = self.contracted(renames).flatten().into_iter();
        own.chain(self.inside(&|it| it.beta(renames))).collect()
    }

    /// The first is the step of normal order.
    pub(super) fn outermost(&self, renames: bool) -> Vec<Term> {
        match self.contracted(renames) {
            Some(own) => Vec::from_iter(own),
            None => self.inside(&|it| it.outermost(renames)),
        }
    }

    /// The first is the step of applicative order.
    pub(super) fn innermost(&self, renames: bool) -> Vec<Term> {
        let mut steps = self.inside(&|it| it.innermost(renames));
        steps.extend(self.contracted(renames).flatten());
        steps
    }

    pub(super) fn eta(&self) -> Vec<Term> {
        let mut steps = self.inside(&Term::eta);
        if let Lambda(binder, body) = self
            && let Apply(function, argument) = &**body
            && **argument == Name(binder.clone())
            && !function.has_free(binder)
        {
            steps.push((**function).clone());
        }
        steps
    }

    /// Whether `step`s lead to `goal`. None if that takes too long to find out.
    pub(super) fn reaches(&self, goal: &Term, step: impl Fn(&Term) -> Vec<Term>) -> Option<bool> {
        let goal = goal.nameless();
        let mut seen = HashSet::from([self.nameless()]);
        let mut queue = VecDeque::from([self.clone()]);
        while !seen.contains(&goal) {
            let Some(term) = queue.pop_front() else {
                return Some(false);
            };
            if seen.len() > 300 || term.size() > 150 {
                return None;
            }
            queue.extend(
                step(&term)
                    .into_iter()
                    .filter(|it| seen.insert(it.nameless())),
            );
        }
        Some(true)
    }
}

/// In Elsa's syntax.
impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Name(name) => write!(f, "{name}"),
            Lambda(binder, body) => write!(f, "(\\{binder} -> {body})"),
            Apply(function, argument) => write!(f, "({function} {argument})"),
        }
    }
}

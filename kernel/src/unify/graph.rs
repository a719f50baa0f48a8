//! Shared terms, merged into classes of terms that are equal up to a permutation.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::meter::Meter;
use super::{Failure, Term};
use crate::value::{Head, Node};
use crate::{Atom, Name, Permutation, Value};

/// The terms of a problem, as a union-find structure. A [`Term`] is an index into it.
#[derive(Default)]
pub(super) struct Graph {
    pub(super) forms: Vec<Form>,
    /// What each term has been made equal to. A term with no link is the root of its class.
    links: Vec<Option<Suspension>>,
    /// The term of each value that has been added, so that a shared value is one term.
    ground_terms: FxHashMap<*const Node, Term>,
    /// These wait until all equations are solved.
    pub(super) demands: Vec<Demand>,
}

/// The outermost layer of a term.
#[derive(Clone)]
pub(super) enum Form {
    Unknown(Name),
    /// A term with no unknowns, which is taken apart only as far as an equation needs.
    Ground(Value),
    Abstraction(Atom, Term),
    Node(Head, SmallVec<[Term; 2]>),
    /// A swap, which is linked to its operand from the start.
    Link,
}

/// A permutation that waits on a term.
#[derive(Clone)]
pub(super) struct Suspension {
    pub(super) permutation: Permutation,
    pub(super) term: Term,
}

/// The constraint `atom # term`.
#[derive(Clone, Copy)]
pub(super) struct Demand {
    pub(super) atom: Atom,
    pub(super) term: Term,
}

/// What it costs, in time and in memory, to keep one freshness constraint.
pub(super) const STEPS_PER_DEMAND: usize = 4;

impl Suspension {
    pub(super) fn new(permutation: Permutation, term: Term) -> Suspension {
        Suspension { permutation, term }
    }

    /// `term`, with nothing that waits on it.
    pub(super) fn identity(term: Term) -> Suspension {
        Suspension::new(Permutation::identity(), term)
    }
}

impl Form {
    pub(super) fn children(&self) -> &[Term] {
        match self {
            Form::Abstraction(_, body) => std::slice::from_ref(body),
            Form::Node(_, children) => children,
            Form::Unknown(_) | Form::Ground(_) | Form::Link => &[],
        }
    }
}

impl Graph {
    pub(super) fn add(&mut self, form: Form) -> Term {
        self.forms.push(form);
        self.links.push(None);
        Term(self.forms.len() - 1)
    }

    pub(super) fn add_suspension(&mut self, suspension: Suspension) -> Term {
        let term = self.add(Form::Link);
        self.link(term, suspension);
        term
    }

    pub(super) fn add_value(&mut self, value: &Value) -> Term {
        let Some(node) = value.as_node() else {
            return self.add(Form::Ground(value.clone()));
        };
        if let Some(&known) = self.ground_terms.get(&Arc::as_ptr(node)) {
            return known;
        }

        let term = self.add(Form::Ground(value.clone()));
        self.ground_terms.insert(Arc::as_ptr(node), term);
        term
    }

    /// Records that `term` equals `target`.
    pub(super) fn link(&mut self, term: Term, target: Suspension) {
        self.links[term.0] = Some(target);
    }

    /// `term` as a permutation of the root of its class. Shortens the path for the next time.
    pub(super) fn find(
        &mut self,
        term: Term,
        meter: &mut Meter<'_>,
    ) -> Result<Suspension, Failure> {
        let mut path: SmallVec<[(Term, Permutation); 4]> = SmallVec::new();
        let mut root = term;
        while let Some(link) = &self.links[root.0] {
            path.push((root, link.permutation.clone()));
            root = link.term;
        }

        let mut found = Suspension::identity(root);
        for (step, permutation) in path.into_iter().rev() {
            found.permutation = permutation.after(&found.permutation);
            self.link(step, found.clone());
            meter.spend(1)?;
        }
        meter.spend(1)?;
        Ok(found)
    }

    /// The form of `term`, in which only an atom or a literal is still `Ground`.
    pub(super) fn outermost(&mut self, term: Term) -> Form {
        let form = self.forms[term.0].clone();
        let Form::Ground(value) = &form else {
            return form;
        };

        if let Some((binder, body)) = value.as_abstraction() {
            Form::Abstraction(binder, self.add_value(body))
        } else if let Some(node) = value.as_node() {
            let children = node.children.iter().map(|child| self.add_value(child));
            Form::Node(node.head.clone(), children.collect())
        } else {
            form
        }
    }
}

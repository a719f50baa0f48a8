//! Looking at a term: its outermost form, and its parts.

use kernel::{Atom, Value, View};

use super::{Head, Heap, Term, Terms, UnknownId};

impl Heap {
    /// `term` with its outermost form in view. That is a value, a node that is no permutation, or
    /// else an unknown with no value, perhaps under one permutation.
    #[inline]
    pub(in crate::rules) fn resolve(&mut self, term: Term) -> Term {
        let term = self.follow(term);
        match term {
            Term::Node(node) if matches!(self.nodes[node as usize].head, Head::Permuted(_)) => {
                self.push_permutation(term)
            }
            _ => term,
        }
    }

    /// Goes from an unknown to its value, as often as that can be done.
    #[inline]
    pub(super) fn follow(&mut self, mut term: Term) -> Term {
        let mut links = 0;
        while let Term::Unknown(unknown) = term
            && let Some(binding) = self.cell(unknown).binding
        {
            term = binding;
            links += 1;
        }
        self.steps += links / 4;
        term
    }

    /// The head of a `resolved` term, or the unknown that keeps it from having one.
    #[inline(always)]
    pub(in crate::rules) fn head(&self, resolved: Term) -> Result<Head, UnknownId> {
        match resolved {
            Term::Unknown(unknown) => Err(unknown),
            Term::Known(index) => Ok(Head::of_value(&self.values[index as usize])),
            Term::Node(index) => {
                let node = &self.nodes[index as usize];
                if let Head::Permuted(_) = node.head
                    && let Term::Unknown(unknown) = self.cells[node.children.start as usize]
                {
                    return Err(unknown);
                }
                Ok(node.head)
            }
        }
    }

    /// The head of any term, or the unknown that keeps it from having one.
    #[inline]
    pub(in crate::rules) fn head_of(&mut self, term: Term) -> Result<Head, UnknownId> {
        let resolved = self.resolve(term);
        self.head(resolved)
    }

    /// The atom that `term`, which has an atom sort, is.
    pub(in crate::rules) fn atom(&mut self, term: Term) -> Result<Atom, UnknownId> {
        let resolved = self.resolve(term);
        self.head(resolved)?;
        let atom = self.as_value(resolved).and_then(Value::as_atom);
        Ok(atom.expect("the term has an atom sort"))
    }

    #[inline]
    pub(in crate::rules) fn as_value(&self, term: Term) -> Option<&Value> {
        match term {
            Term::Known(index) => Some(&self.values[index as usize]),
            Term::Unknown(_) | Term::Node(_) => None,
        }
    }

    /// The child at `index` of a `resolved` term.
    #[inline]
    pub(in crate::rules) fn child(&mut self, resolved: Term, index: usize) -> Term {
        match resolved {
            Term::Node(node) => {
                self.cells[self.nodes[node as usize].children.start as usize + index]
            }
            Term::Known(value) => self.known(child_of(&self.values[value as usize], index)),
            Term::Unknown(_) => unreachable!("an unknown has no children"),
        }
    }

    pub(in crate::rules) fn children(&mut self, resolved: Term) -> Terms {
        let count = match resolved {
            Term::Unknown(_) => 0,
            Term::Node(node) => self.nodes[node as usize].children.count as usize,
            Term::Known(value) => match self.values[value as usize].view() {
                View::Construct(_, parts) | View::Tuple(parts) => parts.len(),
                View::Cons(..) | View::Abstraction(..) => 2,
                View::ListAbstraction(_) => 1,
                _ => 0,
            },
        };
        (0..count)
            .map(|index| self.child(resolved, index))
            .collect()
    }

    /// The binder and the body of a term that is known to be an abstraction.
    pub(in crate::rules) fn binder_and_body(&mut self, abstraction: Term) -> (Atom, Term) {
        let resolved = self.resolve(abstraction);
        let binder = self.child(resolved, 0);
        let binder = self.atom(binder).expect("a binder is never unknown");
        (binder, self.child(resolved, 1))
    }

    /// The elements that a list is known to start with, and the rest: `[]`, or an unknown.
    pub(in crate::rules) fn spine(&mut self, mut list: Term) -> (Vec<Term>, Term) {
        let mut elements = Vec::new();
        loop {
            self.steps += 1;
            list = self.resolve(list);
            if self.head(list) != Ok(Head::Cons) {
                return (elements, list);
            }
            elements.push(self.child(list, 0));
            list = self.child(list, 1);
        }
    }

    /// The truth value that `term` is, or the unknown that keeps it from being one.
    #[inline]
    pub(in crate::rules) fn truth(&mut self, term: Term) -> Result<bool, UnknownId> {
        Ok(term == Term::TRUE || self.head_of(term)? == Head::Bool(true))
    }
}

#[inline]
fn child_of(value: &Value, index: usize) -> Value {
    match value.view() {
        View::Construct(_, parts) | View::Tuple(parts) => parts[index].clone(),
        View::Cons(first, rest) => [first, rest][index].clone(),
        View::Abstraction(binder, _) if index == 0 => binder.into(),
        View::Abstraction(_, body) => body.clone(),
        View::ListAbstraction(binders) => {
            let atoms: Vec<Atom> = binders.atoms().collect();
            let bind = |body: Value, atom: Atom| Value::abstraction(atom, body);
            atoms.into_iter().rfold(binders.body().clone(), bind)
        }
        _ => unreachable!("no other value has children"),
    }
}

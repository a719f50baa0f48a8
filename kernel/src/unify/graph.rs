//! Shared terms, merged into classes of terms that are equal up to a permutation.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::answer::describe;
use super::meter::Meter;
use super::{Failure, Term};
use crate::value::{Head, Node};
use crate::{Atom, Name, Permutation, Value};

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
pub(super) struct Suspension(pub(super) Permutation, pub(super) Term);

#[derive(Default)]
pub(super) struct Graph {
    pub(super) forms: Vec<Form>,
    /// What each term has been made equal to. A term with no link is the root of its class.
    links: Vec<Option<Suspension>>,
    ground_terms: FxHashMap<*const Node, Term>,
    /// The constraints `atom # term`, which wait until all equations are solved.
    pub(super) demands: Vec<(Atom, Term)>,
}

/// What it costs, in time and in memory, to keep one freshness constraint.
pub(super) const STEPS_PER_DEMAND: usize = 4;

/// `left == permutation · right`
type Equation = (Term, Permutation, Term);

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
        self.links[term.0] = Some(suspension);
        term
    }

    pub(super) fn add_value(&mut self, value: &Value) -> Term {
        let address = value.as_node().map(Arc::as_ptr);
        address
            .and_then(|address| self.ground_terms.get(&address).copied())
            .unwrap_or_else(|| {
                let term = self.add(Form::Ground(value.clone()));
                self.ground_terms
                    .extend(address.map(|address| (address, term)));
                term
            })
    }

    /// `term` as a permutation of the root of its class. Shortens the path for the next time.
    pub(super) fn find(
        &mut self,
        term: Term,
        meter: &mut Meter<'_>,
    ) -> Result<Suspension, Failure> {
        let mut path: SmallVec<[(Term, Permutation); 4]> = SmallVec::new();
        let mut root = term;
        while let Some(Suspension(permutation, next)) = &self.links[root.0] {
            path.push((root, permutation.clone()));
            root = *next;
        }
        let mut found = Suspension(Permutation::identity(), root);
        for (step, permutation) in path.into_iter().rev() {
            found.0 = permutation.after(&found.0);
            self.links[step.0] = Some(found.clone());
            meter.spend(1)?;
        }
        meter.spend(1)?;
        Ok(found)
    }

    /// Each step merges two classes or ends a branch, so this stops even if the terms have become cyclic.
    pub(super) fn equate(
        &mut self,
        left: Term,
        right: Term,
        may_instantiate: bool,
        meter: &mut Meter<'_>,
    ) -> Result<(), Failure> {
        let mut equations: Vec<Equation> = vec![(left, Permutation::identity(), right)];
        while let Some((left, permutation, right)) = equations.pop() {
            let Suspension(on_left, left) = self.find(left, meter)?;
            let Suspension(on_right, right) = self.find(right, meter)?;
            let permutation = on_left.inverse().after(&permutation).after(&on_right);
            if left == right {
                // `t == π · t` exactly when `t` holds none of the atoms that `π` moves.
                meter.spend(STEPS_PER_DEMAND * permutation.len())?;
                self.demands
                    .extend(permutation.moved().map(|atom| (atom, left)));
                continue;
            }
            let right_gives_way = match (&self.forms[left.0], &self.forms[right.0]) {
                (Form::Unknown(_), _) if may_instantiate => false,
                (_, Form::Unknown(_)) if may_instantiate => true,
                (left_form, _) => {
                    let is_ground = matches!(left_form, Form::Ground(_));
                    if !self.decompose((left, permutation.clone(), right), &mut equations) {
                        let sides = [
                            Suspension(on_left.clone(), left),
                            Suspension(on_left.after(&permutation), right),
                        ];
                        let [left, right] = sides.map(|side| describe(self, side, meter));
                        return Err(Failure::Clash(left?, right?));
                    }
                    is_ground
                }
            };
            if right_gives_way {
                self.links[right.0] = Some(Suspension(permutation.inverse(), left));
            } else {
                self.links[left.0] = Some(Suspension(permutation, right));
            }
        }
        Ok(())
    }

    /// Replaces an equation by those of its parts, or returns false if its sides differ at the top.
    fn decompose(
        &mut self,
        (left, permutation, right): Equation,
        equations: &mut Vec<Equation>,
    ) -> bool {
        match (self.outermost(left), self.outermost(right)) {
            (Form::Ground(left), Form::Ground(right)) => left == right.permute(&permutation),
            (Form::Abstraction(a, s), Form::Abstraction(b, t)) => {
                let facing = permutation.apply(b);
                if a == facing {
                    equations.push((s, permutation, t));
                } else {
                    self.demands.push((permutation.inverse().apply(a), t));
                    equations.push((s, Permutation::swap(a, facing).after(&permutation), t));
                }
                a.sort() == b.sort()
            }
            (Form::Node(left_head, lefts), Form::Node(right_head, rights)) => {
                equations.extend(
                    lefts
                        .iter()
                        .zip(&rights)
                        .rev()
                        .map(|(&s, &t)| (s, permutation.clone(), t)),
                );
                left_head == right_head && lefts.len() == rights.len()
            }
            _ => false,
        }
    }

    /// The form of `term`, in which only an atom or a literal is still `Ground`.
    fn outermost(&mut self, term: Term) -> Form {
        let form = self.forms[term.0].clone();
        let Form::Ground(value) = &form else {
            return form;
        };
        match (value.as_abstraction(), value.as_node()) {
            (Some((binder, body)), _) => Form::Abstraction(binder, self.add_value(body)),
            (_, Some(node)) => Form::Node(
                node.head.clone(),
                node.children.iter().map(|c| self.add_value(c)).collect(),
            ),
            _ => form,
        }
    }
}

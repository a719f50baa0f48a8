//! Reading a solved graph: as values, or as text.

use rustc_hash::FxHashMap;

use super::graph::{Form, Graph, Suspension};
use super::meter::Meter;
use super::outline::outline;
use super::{Failure, Term};
use crate::print::CUT_SHORT;
use crate::stack::deep;
use crate::{Atom, Name, Printer, Value, work_done};

/// A most general unifier: what the solved unknowns stand for, and what must be fresh for the
/// others.
pub struct Unifier {
    forms: Vec<Form>,
    /// Each term as a permutation of the root of its class.
    roots: Vec<Suspension>,
    freshness: Vec<(Atom, Term)>,
}

impl Unifier {
    pub(super) fn new(
        mut graph: Graph,
        freshness: Vec<(Atom, Term)>,
        meter: &mut Meter<'_>,
    ) -> Result<Unifier, Failure> {
        let roots = (0..graph.forms.len())
            .map(|index| graph.find(Term(index), meter))
            .collect::<Result<_, _>>()?;
        Ok(Unifier {
            forms: graph.forms,
            roots,
            freshness,
        })
    }

    /// The constraints `a # ?X` on the unknowns that are left unsolved.
    pub fn freshness(&self) -> &[(Atom, Term)] {
        &self.freshness
    }

    /// Keeps only the constraints for which `is_needed` holds. A caller that knows an unknown's
    /// sort can drop those on atoms that it cannot hold.
    pub fn retain_freshness(&mut self, mut is_needed: impl FnMut(Atom, Term) -> bool) {
        self.freshness
            .retain(|&(atom, unknown)| is_needed(atom, unknown));
    }

    /// The value of `term` under this unifier, given values for the unknowns that are left
    /// unsolved.
    pub fn instantiate(&self, term: Term, unsolved: impl Fn(Term) -> Value) -> Value {
        self.value_of(term, &unsolved, &mut FxHashMap::default())
    }

    fn value_of(
        &self,
        term: Term,
        unsolved: &impl Fn(Term) -> Value,
        known: &mut FxHashMap<Term, Value>,
    ) -> Value {
        let Suspension {
            permutation,
            term: root,
        } = &self.roots[term.0];
        if !known.contains_key(root) {
            let value = deep(|| match &self.forms[root.0] {
                Form::Unknown(_) | Form::Link => unsolved(*root),
                Form::Ground(value) => value.clone(),
                Form::Abstraction(binder, body) => {
                    Value::abstraction(*binder, self.value_of(*body, unsolved, known))
                }
                Form::Node(head, children) => {
                    let children = children
                        .iter()
                        .map(|&child| self.value_of(child, unsolved, known));
                    Value::node(head.clone(), children.collect())
                }
            });
            known.insert(*root, value);
        }
        known[root].permute(permutation)
    }

    /// Such as `?X := (a <-> b) ?Y, b # ?Y`, or `holds`. After about `limit` bytes it is cut short,
    /// and says so.
    pub fn print(&self, limit: usize) -> String {
        self.print_with(limit, |_, value, room| Printer::new(room).print(value))
    }

    /// Like [`Unifier::print`], in another syntax. `print_value` is given an unknown, a value that
    /// stands for it, and the bytes that are left. In that value, an unsolved unknown is a leaf
    /// that a [`Printer`] prints by its name.
    pub fn print_with(
        &self,
        limit: usize,
        mut print_value: impl FnMut(Name, &Value, usize) -> String,
    ) -> String {
        // A short text may stand for large permutations that cancel, so the work has a limit too.
        let steps = (limit as u64).saturating_mul(128).max(10_000_000);
        let deadline = work_done().saturating_add(steps);
        let find = |term: Term| {
            if work_done() > deadline {
                return None;
            }
            Some(self.roots[term.0].clone())
        };

        let mut text = String::new();
        for (start, term) in self.clauses() {
            let Form::Unknown(name) = self.forms[term.0] else {
                continue;
            };
            if text.len() > limit || work_done() > deadline {
                if !text.ends_with(CUT_SHORT) {
                    text.extend([", ", CUT_SHORT]);
                }
                return text;
            }

            let room = limit - text.len();
            let value = outline(Suspension::identity(term), &self.forms, room, find);
            if !text.is_empty() {
                text.push_str(", ");
            }
            text.push_str(&start);
            text.push_str(&print_value(name, &value, room));
        }

        if text.is_empty() {
            "holds".to_owned()
        } else {
            text
        }
    }

    /// The solutions, then the constraints: the start of each as text, and the term that ends it.
    fn clauses(&self) -> impl Iterator<Item = (String, Term)> {
        let terms = (0..self.forms.len()).map(Term);
        let solutions = terms.filter_map(|term| match self.forms[term.0] {
            Form::Unknown(name) if self.roots[term.0].term != term => {
                Some((format!("{name} := "), term))
            }
            _ => None,
        });
        let constraints = self
            .freshness
            .iter()
            .map(|&(atom, unknown)| (format!("{atom} # "), unknown));
        solutions.chain(constraints)
    }
}

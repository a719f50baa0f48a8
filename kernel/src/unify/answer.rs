//! Reading a solved graph: as values, or as text.

use rustc_hash::FxHashMap;

use super::graph::{Form, Graph, Suspension};
use super::meter::Meter;
use super::{Failure, Term};
use crate::print::CUT_SHORT;
use crate::stack::deep;
use crate::{Atom, Permutation, Printer, Value, work_done};

/// A most general unifier: what the solved unknowns stand for, and what must be fresh for the others.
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

    /// Keeps only the constraints for which `is_needed` holds. A caller that knows an unknown's sort can drop those on
    /// atoms that it cannot hold.
    pub fn retain_freshness(&mut self, mut is_needed: impl FnMut(Atom, Term) -> bool) {
        self.freshness
            .retain(|&(atom, unknown)| is_needed(atom, unknown));
    }

    /// The value of `term` under this unifier, given values for the unknowns that are left unsolved.
    pub fn instantiate(&self, term: Term, unsolved: impl Fn(Term) -> Value) -> Value {
        self.value_of(term, &unsolved, &mut FxHashMap::default())
    }

    fn value_of(
        &self,
        term: Term,
        unsolved: &impl Fn(Term) -> Value,
        known: &mut FxHashMap<Term, Value>,
    ) -> Value {
        let Suspension(permutation, root) = &self.roots[term.0];
        if !known.contains_key(root) {
            let value = deep(|| match &self.forms[root.0] {
                Form::Unknown(_) | Form::Link => unsolved(*root),
                Form::Ground(value) => value.clone(),
                Form::Abstraction(binder, body) => {
                    Value::abstraction(*binder, self.value_of(*body, unsolved, known))
                }
                Form::Node(head, children) => Value::node(
                    head.clone(),
                    children
                        .iter()
                        .map(|&c| self.value_of(c, unsolved, known))
                        .collect(),
                ),
            });
            known.insert(*root, value);
        }
        known[root].permute(permutation)
    }

    /// Such as `?X := (a <-> b) ?Y, b # ?Y`, or `holds`. After about `limit` bytes it is cut short, and says so.
    pub fn print(&self, limit: usize) -> String {
        // A short text may stand for large permutations that cancel, so the work has a limit too.
        let deadline =
            work_done().saturating_add((limit as u64).saturating_mul(128).max(10_000_000));
        let mut text = String::new();
        let solved = self
            .forms
            .iter()
            .enumerate()
            .filter_map(|(index, form)| match form {
                Form::Unknown(name) if self.roots[index].1 != Term(index) => {
                    Some((format!("{name} := "), Term(index)))
                }
                _ => None,
            });
        for (start, term) in solved.chain(
            self.freshness
                .iter()
                .map(|(atom, unknown)| (format!("{atom} # "), *unknown)),
        ) {
            if text.len() > limit || work_done() > deadline {
                return if text.ends_with(CUT_SHORT) {
                    text
                } else {
                    text + ", " + CUT_SHORT
                };
            }
            let room = limit - text.len();
            let find = |term: Term| (work_done() <= deadline).then(|| self.roots[term.0].clone());
            let mut outline = Outline {
                forms: &self.forms,
                find,
                room,
            };
            let outline = outline.of(Suspension(Permutation::identity(), term));
            text.extend([
                if text.is_empty() { "" } else { ", " },
                &start,
                &Printer::new(room).print(&outline),
            ]);
        }
        if text.is_empty() {
            "holds".to_owned()
        } else {
            text
        }
    }
}

/// The start of a term in a graph that may be cyclic, for a message.
pub(super) fn describe(
    graph: &mut Graph,
    term: Suspension,
    meter: &mut Meter<'_>,
) -> Result<String, Failure> {
    const ROOM: usize = 80;
    let forms = std::mem::take(&mut graph.forms);
    let outline = Outline {
        forms: &forms,
        find: |term| graph.find(term, meter).ok(),
        room: ROOM,
    }
    .of(term);
    graph.forms = forms;
    meter.spend(0)?;
    Ok(Printer::new(ROOM).print(&outline))
}

/// Unfolds as many nodes of a term as could be printed in `room` bytes, or until `find` gives up.
struct Outline<'a, Find> {
    forms: &'a [Form],
    find: Find,
    room: usize,
}

impl<Find: FnMut(Term) -> Option<Suspension>> Outline<'_, Find> {
    fn of(&mut self, Suspension(outer, term): Suspension) -> Value {
        let found = if self.room == 0 {
            None
        } else {
            (self.find)(term)
        };
        let Some(Suspension(inner, root)) = found else {
            return Value::verbatim(CUT_SHORT.to_owned());
        };
        self.room -= 1;
        let permutation = outer.after(&inner);
        deep(|| match &self.forms[root.0] {
            Form::Unknown(name) => {
                let text = format!("{permutation}{name}");
                self.room = self.room.saturating_sub(text.len() - 1);
                Value::verbatim(text)
            }
            Form::Ground(value) => {
                self.room = self
                    .room
                    .saturating_sub(value.as_node().map_or(0, |node| usize::from(node.size) - 1));
                value.permute(&permutation)
            }
            Form::Abstraction(binder, body) => Value::abstraction(
                permutation.apply(*binder),
                self.of(Suspension(permutation.clone(), *body)),
            ),
            Form::Node(head, children) => Value::node(
                head.clone(),
                children
                    .iter()
                    .map(|&c| self.of(Suspension(permutation.clone(), c)))
                    .collect(),
            ),
            Form::Link => unreachable!("a swap is never the root of its class"),
        })
    }
}

//! The answer that a solved branch gives to a query.

use kernel::{Atom, Value};

use super::painter::{Painter, Style, is_invented};
use crate::rules::findings::{Answer, Constraint, Derivation};
use crate::rules::search::Search;
use crate::rules::search::constraints::Trial;
use crate::rules::search::goal::Task;
use crate::rules::terms::{Demand, Head, Term, UnknownId};

impl Search<'_> {
    /// With at most this many `inferences` of its derivation.
    pub(in crate::rules) fn answer(&mut self, inferences: usize) -> Answer {
        let mark = self.mark();
        let mut painter = Painter::new(self, Style::Answer);
        let mut answer = painter.answer();
        answer.derivation = painter.derivation(inferences, None);
        self.undo(&mark);
        answer
    }

    /// Two answers have equal keys if they are alike up to α and the names of unknowns.
    pub(in crate::rules) fn key_of_answer(&mut self) -> Value {
        let mark = self.mark();
        let before = kernel::work_done();
        let answer = Painter::new(self, Style::Key).answer();
        self.undo(&mark);

        let pair = |sign: &str, left: Value, right: Value| Value::tuple([sign.into(), left, right]);
        let constraints = answer
            .constraints
            .into_iter()
            .map(|constraint| match constraint {
                Constraint::Fresh { atom, term } => pair("#", atom, term),
                Constraint::Differ(left, right) => pair("!=", left, right),
            });
        let mut parts: Vec<Value> = constraints.collect();
        parts.sort_by_cached_key(|part| format!("{part:?}"));
        for (name, value) in answer.bindings {
            parts.push(pair(":=", name.as_str().into(), value));
        }
        let key = Value::list(parts);
        self.heap.steps += kernel::work_done() - before;
        key
    }
}

impl Painter<'_, '_> {
    fn answer(&mut self) -> Answer {
        let first = self.search.steps[0];
        let frame = self.search.frames[first.frame as usize];
        let mut bindings = Vec::new();
        for &variable in first.rule.map_or(&[][..], |query| &query.variables) {
            let term = self.search.heap.slot(frame.slots, variable);
            let term = term.expect("the unknowns of a query are made first");
            let value = self.paint(term);
            if self.search.heap.resolve(term) != term {
                bindings.push((
                    self.search
                        .host
                        .sorts()
                        .name_of(frame.function.id, variable),
                    value,
                ));
            }
        }

        let suspended = self.suspended_constraints();
        let mut constraints = self.freshness_constraints();
        constraints.extend(suspended);
        Answer {
            bindings,
            constraints,
            derivation: Derivation::default(),
        }
    }

    fn freshness_constraints(&mut self) -> Vec<Constraint> {
        let mut constraints = Vec::new();
        for unknown in self.unknowns.clone() {
            let mut atoms: Vec<Atom> = self.search.heap.fresh_atoms(unknown).collect();
            atoms.reverse();
            for atom in atoms {
                if self.matters(atom, unknown) && self.search.may_hold(unknown, atom.sort()) {
                    constraints.push(Constraint::Fresh {
                        atom: self.atom(atom).into(),
                        term: self.paint(Term::Unknown(unknown)),
                    });
                }
            }
        }
        constraints
    }

    /// Those that bear on the unknowns of the answer. To paint one may bring in more unknowns.
    fn suspended_constraints(&mut self) -> Vec<Constraint> {
        let waiting = self.search.waiting().into_iter();
        let mut left: Vec<Task<'_>> = waiting.map(|(_, it)| it.goal.task).collect();
        let mut constraints = Vec::new();
        loop {
            let count = left.len();
            left.retain(|&task| {
                let constraint = match task {
                    Task::Differ(left, right) => self.difference(left, right),
                    Task::Fresh { atom, term } => self.freshness_of_unknown(atom, term),
                    _ => None,
                };
                let is_left = constraint.is_none();
                if let Some(new) = constraint.filter(|new| !constraints.contains(new)) {
                    constraints.push(new);
                }
                is_left
            });
            if left.len() == count {
                return constraints;
            }
        }
    }

    fn freshness_of_unknown(&mut self, atom: Term, term: Term) -> Option<Constraint> {
        let unknown = self.search.heap.atom(atom).err()?;
        let is_closed = self.search.is_plain(term) && self.search.heap.atoms_in(&[term]).is_empty();
        if is_closed || !self.has_painted(unknown) {
            return None;
        }
        Some(Constraint::Fresh {
            atom: self.paint(atom),
            term: self.paint(term),
        })
    }

    /// `left != right`, unless what the answer does not show can always make it hold.
    fn difference(&mut self, left: Term, right: Term) -> Option<Constraint> {
        let Trial::Depends(on) = self.search.try_equal(left, right) else {
            return None;
        };
        if !on.unknowns.iter().any(|&it| self.has_painted(it)) {
            return None;
        }
        for &demand in &on.demands {
            if let Demand::Value(unknown) = demand
                && !self.has_painted(unknown)
                && self.search.has_endless_values(unknown)
            {
                return None;
            }
        }

        let (mut left, mut right) = self.narrowest_sides(left, right);
        if self.search.heap.head(left).is_ok() && self.search.heap.head(right).is_err() {
            std::mem::swap(&mut left, &mut right);
        }
        if let Err(unknown) = self.search.heap.head(left)
            && self.search.is_plain(right)
            && self
                .search
                .heap
                .atoms_in(&[right])
                .iter()
                .any(|&it| !self.matters(it, unknown))
        {
            return None;
        }
        Some(Constraint::Differ(self.paint(left), self.paint(right)))
    }

    /// Whether a reader can tell which atom `atom` is, where `unknown` stands.
    fn matters(&self, atom: Atom, unknown: UnknownId) -> bool {
        !is_invented(atom)
            || self.visible.contains(&atom)
            || self.covered.contains(&(unknown, atom))
    }

    /// Leaves out the outer layers of two terms, for as long as they can differ in one part only.
    fn narrowest_sides(&mut self, mut left: Term, mut right: Term) -> (Term, Term) {
        loop {
            let heap = &mut self.search.heap;
            left = heap.resolve(left);
            right = heap.resolve(right);
            let (Ok(Head::Construct(_) | Head::Tuple | Head::Cons), Ok(_)) =
                (heap.head(left), heap.head(right))
            else {
                return (left, right);
            };

            let mut parts: Vec<(Term, Term)> = heap
                .children(left)
                .into_iter()
                .zip(heap.children(right))
                .collect();
            parts.retain(|&(left, right)| {
                !matches!(self.search.try_equal(left, right), Trial::Holds)
            });
            let [only] = parts[..] else {
                return (left, right);
            };
            (left, right) = only;
        }
    }
}

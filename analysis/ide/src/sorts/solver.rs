//! Unification of sorts.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Head, Sort};
use crate::deep;

#[derive(Default)]
pub(super) struct Solver {
    variables: Vec<Variable>,
    solved: usize,
}

struct Variable {
    solution: Option<Sort>,
    is_atom: bool,
}

impl Solver {
    pub(super) fn any(&mut self) -> Sort {
        self.variable(false)
    }

    pub(super) fn any_atom(&mut self) -> Sort {
        self.variable(true)
    }

    fn variable(&mut self, is_atom: bool) -> Sort {
        self.variables.push(Variable {
            solution: None,
            is_atom,
        });
        Sort::new(Head::Variable(self.variables.len() as u32 - 1), [])
    }

    /// `sort`, solved as far as its head.
    pub(super) fn shallow(&mut self, sort: &Sort) -> Sort {
        let solution_of = |solver: &Solver, sort: &Sort| match sort.head() {
            Head::Variable(index) => solver.variables[*index as usize].solution.clone(),
            _ => None,
        };
        let end = std::iter::successors(Some(sort.clone()), |sort| solution_of(self, sort)).last();
        let (end, mut step) = (end.unwrap_or_else(Sort::error), sort.clone());
        while let (&Head::Variable(index), Some(next)) = (step.head(), solution_of(self, &step)) {
            self.variables[index as usize].solution = Some(end.clone());
            step = next;
        }
        end
    }

    pub(super) fn is_atom(&mut self, sort: &Sort) -> bool {
        match *self.shallow(sort).head() {
            Head::Variable(index) => self.variables[index as usize].is_atom,
            ref head => matches!(head, Head::Atom(_)),
        }
    }

    pub(super) fn unify(&mut self, left: &Sort, right: &Sort) -> bool {
        left == right || self.unify_once(left, right, &mut FxHashSet::default())
    }

    fn unify_once(
        &mut self,
        left: &Sort,
        right: &Sort,
        done: &mut FxHashSet<(Sort, Sort)>,
    ) -> bool {
        let (left, right) = (self.shallow(left), self.shallow(right));
        match (left.head(), right.head()) {
            _ if left == right => true,
            (&Head::Variable(index), _) => self.solve(index, &left, right.clone()),
            (_, &Head::Variable(index)) => self.solve(index, &right, left.clone()),
            (Head::Error, _) | (_, Head::Error) => true,
            (a, b) if a != b || left.arguments().len() != right.arguments().len() => false,
            _ if !done.insert((left.clone(), right.clone())) => true,
            _ => deep(|| {
                left.arguments()
                    .iter()
                    .zip(right.arguments())
                    .all(|(a, b)| self.unify_once(a, b, done))
            }),
        }
    }

    /// Like `unify`, for a value of `sort` that is put in a `place`. What is unsolved in `sort` stays so: the value
    /// has no part of that sort, and may fit other places too.
    pub(super) fn fit(&mut self, sort: &Sort, place: &Sort) -> bool {
        let mut unvisited = vec![(sort.clone(), place.clone())];
        let mut seen = FxHashSet::default();
        while let Some((sort, place)) = unvisited.pop() {
            let [sort, place] = [sort, place].map(|it| self.shallow(&it));
            if matches!(sort.head(), Head::Variable(_) | Head::Error) && !self.is_atom(&sort) {
                continue;
            }
            if sort.head() == place.head() && sort.arguments().len() == place.arguments().len() {
                let parts = sort
                    .arguments()
                    .iter()
                    .cloned()
                    .zip(place.arguments().iter().cloned());
                unvisited.extend(parts.filter(|pair| seen.insert(pair.clone())));
            } else if !self.unify(&sort, &place) {
                return false;
            }
        }
        true
    }

    /// How many variables have been solved.
    pub(super) fn solved(&self) -> usize {
        self.solved
    }

    /// `sort`, solved as far as it can be yet.
    pub(super) fn so_far(&mut self, sort: &Sort) -> Sort {
        self.resolve(sort, &mut FxHashMap::default(), &mut |variable, _| {
            variable.clone()
        })
    }

    fn solve(&mut self, index: u32, variable: &Sort, solution: Sort) -> bool {
        let is_atom = self.variables[index as usize].is_atom;
        match *solution.head() {
            Head::Variable(other) => self.variables[other as usize].is_atom |= is_atom,
            Head::Atom(_) | Head::Error => {}
            _ if is_atom || self.occurs(variable, &solution) => return false,
            _ => {}
        }
        self.variables[index as usize].solution = Some(solution);
        self.solved += 1;
        true
    }

    fn occurs(&mut self, variable: &Sort, within: &Sort) -> bool {
        if !within.has_variable() {
            return false;
        }
        let (mut unvisited, mut seen) = (vec![within.clone()], FxHashSet::default());
        while let Some(sort) = unvisited.pop().map(|sort| self.shallow(&sort)) {
            if sort == *variable {
                return true;
            }
            unvisited.extend(
                sort.arguments()
                    .iter()
                    .filter(|it| it.has_variable() && seen.insert((*it).clone()))
                    .cloned(),
            );
        }
        false
    }

    /// Makes each undetermined atom sort `Atom`.
    pub(super) fn default_atoms(&mut self) {
        for variable in self
            .variables
            .iter_mut()
            .filter(|variable| variable.is_atom)
        {
            variable.solution.get_or_insert_with(Sort::atom);
        }
    }

    /// `sort` solved all through, with `open` for each variable that is left.
    pub(super) fn resolve(
        &mut self,
        sort: &Sort,
        known: &mut FxHashMap<Sort, Sort>,
        open: &mut impl FnMut(&Sort, bool) -> Sort,
    ) -> Sort {
        let sort = if sort.has_variable() {
            self.shallow(sort)
        } else {
            return sort.clone();
        };
        if !sort.has_variable() {
            return sort;
        }
        known.get(&sort).cloned().unwrap_or_else(|| {
            let resolved = match sort.head() {
                Head::Variable(index) => open(&sort, self.variables[*index as usize].is_atom),
                head => deep(|| {
                    Sort::new(
                        head.clone(),
                        sort.arguments()
                            .iter()
                            .map(|it| self.resolve(it, known, open)),
                    )
                }),
            };
            known.insert(sort, resolved.clone());
            resolved
        })
    }

    /// `sort` for a message.
    pub(super) fn describe(&mut self, sort: &Sort) -> String {
        if self.is_atom(sort) && self.shallow(sort).has_variable() {
            return "an atom".to_owned();
        }
        let mut open = |variable: &Sort, is_atom: bool| {
            if is_atom {
                Sort::atom()
            } else {
                variable.clone()
            }
        };
        format!(
            "`{}`",
            self.resolve(sort, &mut FxHashMap::default(), &mut open)
        )
    }
}

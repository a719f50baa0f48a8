//! Unification of sorts.

use rustc_hash::{FxHashMap, FxHashSet};
use syntax::deep;

use super::sort::{Head, Sort};

/// The sorts that are not yet known, and what has been found out about them.
#[derive(Default)]
pub(super) struct Solver {
    variables: Vec<Variable>,
    solved: usize,
}

/// What is known of one `Head::Variable`.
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

    /// How many variables have been solved.
    pub(super) fn solved(&self) -> usize {
        self.solved
    }

    /// `sort`, solved as far as its head.
    pub(super) fn shallow(&mut self, sort: &Sort) -> Sort {
        let mut end = sort;
        while let Some(solution) = self.solution_of(end) {
            end = solution;
        }
        let end = end.clone();

        // Each variable on the way now leads straight to the end.
        let mut step = sort.clone();
        while let Head::Variable(index) = *step.head()
            && let Some(solution) = &mut self.variables[index as usize].solution
        {
            step = std::mem::replace(solution, end.clone());
        }
        end
    }

    pub(super) fn is_atom(&mut self, sort: &Sort) -> bool {
        match *self.shallow(sort).head() {
            Head::Variable(index) => self.variables[index as usize].is_atom,
            Head::Atom(_) => true,
            _ => false,
        }
    }

    pub(super) fn unify(&mut self, left: &Sort, right: &Sort) -> bool {
        left == right || self.unify_once(left, right, &mut FxHashSet::default())
    }

    /// Like `unify`, for a value of `sort` that is put in a `place`. What is unsolved in `sort`
    /// stays so: the value has no part of that sort, and may fit other places too.
    pub(super) fn fit(&mut self, sort: &Sort, place: &Sort) -> bool {
        let mut unvisited = vec![(sort.clone(), place.clone())];
        let mut seen = FxHashSet::default();

        while let Some((sort, place)) = unvisited.pop() {
            let sort = self.shallow(&sort);
            let place = self.shallow(&place);
            if matches!(sort.head(), Head::Variable(_) | Head::Error) && !self.is_atom(&sort) {
                continue;
            }
            if !have_one_shape(&sort, &place) {
                if !self.unify(&sort, &place) {
                    return false;
                }
                continue;
            }

            for (part, place) in sort.arguments().iter().zip(place.arguments()) {
                let pair = (part.clone(), place.clone());
                if seen.insert(pair.clone()) {
                    unvisited.push(pair);
                }
            }
        }
        true
    }

    /// Makes each undetermined atom sort `Atom`.
    pub(super) fn default_atoms(&mut self) {
        for variable in &mut self.variables {
            if variable.is_atom && variable.solution.is_none() {
                variable.solution = Some(Sort::atom());
            }
        }
    }

    /// `sort`, solved as far as it can be yet.
    pub(super) fn so_far(&mut self, sort: &Sort) -> Sort {
        self.close(sort, |variable, _| variable.clone())
    }

    /// `sort` solved all through, with `open` for each variable that is left. That is told
    /// whether the variable stands for an atom sort.
    pub(super) fn close(&mut self, sort: &Sort, mut open: impl FnMut(&Sort, bool) -> Sort) -> Sort {
        self.resolve(sort, &mut FxHashMap::default(), &mut open)
    }

    /// Solves each of `sorts` as far as it can be, and what they share only once.
    pub(super) fn resolve_all<'a>(&mut self, sorts: impl Iterator<Item = &'a mut Sort>) {
        let mut known = FxHashMap::default();
        for sort in sorts {
            if sort.has_variable() {
                *sort = self.resolve(sort, &mut known, &mut |variable, _| variable.clone());
            }
        }
    }

    /// `sort` for a message.
    pub(super) fn describe(&mut self, sort: &Sort) -> String {
        if self.is_atom(sort) && self.shallow(sort).has_variable() {
            return "an atom".to_owned();
        }
        let shown = self.close(sort, |variable, is_atom| {
            if is_atom {
                return Sort::atom();
            }
            variable.clone()
        });
        format!("`{shown}`")
    }

    fn variable(&mut self, is_atom: bool) -> Sort {
        let index = self.variables.len() as u32;
        let solution = None;
        self.variables.push(Variable { solution, is_atom });
        Sort::new(Head::Variable(index), [])
    }

    fn solution_of(&self, sort: &Sort) -> Option<&Sort> {
        match *sort.head() {
            Head::Variable(index) => self.variables[index as usize].solution.as_ref(),
            _ => None,
        }
    }

    /// `done` holds the pairs that were met before, since a part may be shared many times.
    fn unify_once(
        &mut self,
        left: &Sort,
        right: &Sort,
        done: &mut FxHashSet<(Sort, Sort)>,
    ) -> bool {
        let left = self.shallow(left);
        let right = self.shallow(right);
        if left == right {
            return true;
        }

        match (left.head(), right.head()) {
            (&Head::Variable(index), _) => return self.solve(index, &left, right),
            (_, &Head::Variable(index)) => return self.solve(index, &right, left),
            (Head::Error, _) | (_, Head::Error) => return true,
            _ => {}
        }
        if !have_one_shape(&left, &right) {
            return false;
        }
        if !done.insert((left.clone(), right.clone())) {
            return true;
        }

        let mut pairs = left.arguments().iter().zip(right.arguments());
        deep(|| pairs.all(|(left, right)| self.unify_once(left, right, done)))
    }

    fn solve(&mut self, index: u32, variable: &Sort, solution: Sort) -> bool {
        let is_atom = self.variables[index as usize].is_atom;
        match *solution.head() {
            Head::Variable(other) => self.variables[other as usize].is_atom |= is_atom,
            Head::Atom(_) | Head::Error => {}
            Head::Function => return false,
            _ => {
                if is_atom || self.occurs(variable, &solution) {
                    return false;
                }
            }
        }

        self.variables[index as usize].solution = Some(solution);
        self.solved += 1;
        true
    }

    fn occurs(&mut self, variable: &Sort, within: &Sort) -> bool {
        if !within.has_variable() {
            return false;
        }

        let mut unvisited = vec![within.clone()];
        let mut seen = FxHashSet::default();
        while let Some(sort) = unvisited.pop() {
            let sort = self.shallow(&sort);
            if sort == *variable {
                return true;
            }
            for part in sort.arguments() {
                if part.has_variable() && seen.insert(part.clone()) {
                    unvisited.push(part.clone());
                }
            }
        }
        false
    }

    fn resolve(
        &mut self,
        sort: &Sort,
        known: &mut FxHashMap<Sort, Sort>,
        open: &mut impl FnMut(&Sort, bool) -> Sort,
    ) -> Sort {
        if !sort.has_variable() {
            return sort.clone();
        }
        let sort = self.shallow(sort);
        if !sort.has_variable() {
            return sort;
        }
        if let Some(resolved) = known.get(&sort) {
            return resolved.clone();
        }

        let resolved = match sort.head() {
            Head::Variable(index) => open(&sort, self.variables[*index as usize].is_atom),
            head => deep(|| {
                let parts = sort.arguments().iter();
                let parts = parts.map(|part| self.resolve(part, known, open));
                Sort::new(head.clone(), parts)
            }),
        };
        known.insert(sort, resolved.clone());
        resolved
    }
}

fn have_one_shape(left: &Sort, right: &Sort) -> bool {
    left.head() == right.head() && left.arguments().len() == right.arguments().len()
}

//! Every value of some sorts that has a given size, once for each α-class.
//!
//! Atoms outside the property's support are interchangeable, so they are taken in a fixed order: an atom is one that
//! is in use, or the next one. Strings can only be compared, so they are those that are mentioned, and those of `a`
//! and `b`.

use std::ops::ControlFlow;

use kernel::{Atom, AtomSort, Value, work_done};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::invented::InventedNames;
use super::literals::Literals;
use super::shapes::{Bounds, Build, Shape, ShapeId, Shapes};
use crate::deep;

const STEPS_PER_CASE: u64 = 16;
/// Each step of building a case holds a frame of the stack until the case has been tried.
const MOST_STEPS_IN_A_CASE: usize = 200_000;

#[derive(Clone, Copy)]
enum Step {
    Fill(ShapeId, usize),
    Build(Build),
}

/// One value for each of the sorts.
pub(super) struct Case<'a> {
    pub(super) values: &'a [Value],
    /// What it took to make.
    pub(super) steps: u64,
    /// Whether it is here only because a literal is favoured.
    pub(super) has_favourite: bool,
}

/// Why not all cases of a size were visited.
pub(super) enum Stop<T> {
    Visitor(T),
    /// The next case is too large to build, or too hard to find.
    GaveUp,
}

type Visit<'v, T> = dyn FnMut(Case<'_>) -> ControlFlow<T> + 'v;
type Flow<T> = ControlFlow<Stop<T>>;

pub(super) struct Enumeration<'a> {
    shapes: Shapes<'a>,
    literals: &'a Literals,
    /// Whether each of the literals also counts as having size 1.
    favours_literals: bool,
    favourites_in_use: usize,
    /// The support, and then the other atoms in use.
    free: Vec<Atom>,
    support_size: usize,
    binders: Vec<Atom>,
    free_names: InventedNames,
    binder_names: InventedNames,
    steps: Vec<Step>,
    steps_taken: usize,
    values: Vec<Value>,
    work_seen: u64,
}

impl<'a> Enumeration<'a> {
    /// No atom that is made up gets one of the names that are `taken`. After a stop, it is of no more use.
    pub(super) fn new(
        shapes: Shapes<'a>,
        literals: &'a Literals,
        support: &[Atom],
        taken: &FxHashSet<String>,
    ) -> Enumeration<'a> {
        Enumeration {
            shapes,
            literals,
            favours_literals: false,
            favourites_in_use: 0,
            free: support.to_vec(),
            support_size: support.len(),
            binders: Vec::new(),
            free_names: InventedNames::for_free_atoms(taken),
            binder_names: InventedNames::for_binders(taken),
            steps: Vec::new(),
            steps_taken: 0,
            values: Vec::new(),
            work_seen: 0,
        }
    }

    pub(super) fn favouring_literals(self) -> Enumeration<'a> {
        Enumeration {
            favours_literals: true,
            ..self
        }
    }

    /// The sizes of the cases, if there are any.
    pub(super) fn bounds(&self) -> Option<Bounds> {
        self.shapes.bounds(self.shapes.root)
    }

    /// Visits the cases of this size, until one ends the search.
    pub(super) fn each<T>(&mut self, size: usize, visit: &mut Visit<'_, T>) -> Flow<T> {
        if self
            .bounds()
            .is_some_and(|bounds| bounds.least > MOST_STEPS_IN_A_CASE)
        {
            return ControlFlow::Break(Stop::GaveUp);
        }
        if self.shapes.is_inhabited(self.shapes.root, size) {
            self.work_seen = work_done();
            self.then(&[Step::Fill(self.shapes.root, size)], visit)?;
        }
        self.check_effort()
    }

    fn check_effort<T>(&self) -> Flow<T> {
        if self.shapes.has_given_up() || self.steps_taken > MOST_STEPS_IN_A_CASE {
            return ControlFlow::Break(Stop::GaveUp);
        }
        ControlFlow::Continue(())
    }

    /// Takes `steps`, last first, and then those that wait, in every way. Leaves the state as it found it.
    fn then<T>(&mut self, steps: &[Step], visit: &mut Visit<'_, T>) -> Flow<T> {
        self.check_effort()?;
        self.steps.extend_from_slice(steps);
        let Some(step) = self.steps.pop() else {
            let steps = STEPS_PER_CASE + std::mem::take(&mut self.shapes.effort) + work_done()
                - self.work_seen;
            let flow = visit(Case {
                values: &self.values,
                steps,
                has_favourite: self.favourites_in_use > 0,
            });
            self.work_seen = work_done();
            return flow.map_break(Stop::Visitor);
        };
        self.steps_taken += 1;
        deep(|| match step {
            Step::Fill(shape, size) => self.fill(shape, size, visit),
            Step::Build(build) => self.build(build, visit),
        })?;
        self.steps_taken -= 1;
        self.steps.push(step);
        self.steps.truncate(self.steps.len() - steps.len());
        ControlFlow::Continue(())
    }

    fn with<T>(&mut self, value: Value, visit: &mut Visit<'_, T>) -> Flow<T> {
        self.values.push(value);
        self.then(&[], visit)?;
        self.values.pop();
        ControlFlow::Continue(())
    }

    fn fill<T>(&mut self, id: ShapeId, size: usize, visit: &mut Visit<'_, T>) -> Flow<T> {
        match self.shapes.shape(id) {
            Shape::Pending(_) | Shape::Nothing => self.then(&[], visit)?,
            Shape::Bool => {
                self.with(false.into(), visit)?;
                self.with(true.into(), visit)?;
            }
            Shape::Int => self.fill_number(size, visit)?,
            Shape::String => self.fill_string(size, visit)?,
            Shape::Atom(sort) => self.fill_atom(sort, visit)?,
            Shape::Both(first, rest) => {
                for part in self.shapes.shares(first, rest, size) {
                    if self.shapes.fits(first, rest, part, size) {
                        self.then(
                            &[Step::Fill(rest, size - part), Step::Fill(first, part)],
                            visit,
                        )?;
                    }
                }
            }
            Shape::Abstraction(sort, body) => {
                self.binders
                    .push(Atom::fresh(self.binder_names.get(self.binders.len()), sort));
                self.then(
                    &[Step::Build(Build::Abstraction), Step::Fill(body, size)],
                    visit,
                )?;
                self.binders.pop();
            }
            Shape::Choice(choices) => {
                for &(own, build, parts) in choices.iter() {
                    if size >= own && self.shapes.is_inhabited(parts, size - own) {
                        self.then(&[Step::Build(build), Step::Fill(parts, size - own)], visit)?;
                    }
                }
            }
        }
        ControlFlow::Continue(())
    }

    fn fill_number<T>(&mut self, size: usize, visit: &mut Visit<'_, T>) -> Flow<T> {
        self.fill_favourites(
            size,
            self.literals.numbers.iter().map(|&number| number.into()),
            visit,
        )?;
        self.with((size as i64).into(), visit)?;
        if size > 0 {
            self.with((-(size as i64)).into(), visit)?;
        }
        ControlFlow::Continue(())
    }

    fn fill_string<T>(&mut self, size: usize, visit: &mut Visit<'_, T>) -> Flow<T> {
        let mentioned = self.literals.strings.iter();
        self.fill_favourites(size, self.literals.large_strings().map(Value::from), visit)?;
        for text in mentioned
            .filter(|text| text.chars().count() == size && text.contains(|c| c != 'a' && c != 'b'))
        {
            self.with(text.as_str().into(), visit)?;
        }
        for bits in 0..1_u64 << size.min(63) {
            let text: String = (0..size)
                .map(|index| {
                    if index < 64 && bits >> index & 1 == 1 {
                        'b'
                    } else {
                        'a'
                    }
                })
                .collect();
            self.shapes.effort += size as u64;
            self.with(text.as_str().into(), visit)?;
        }
        ControlFlow::Continue(())
    }

    fn fill_favourites<T>(
        &mut self,
        size: usize,
        values: impl Iterator<Item = Value>,
        visit: &mut Visit<'_, T>,
    ) -> Flow<T> {
        if self.favours_literals && size == 1 {
            self.favourites_in_use += 1;
            for value in values {
                self.with(value, visit)?;
            }
            self.favourites_in_use -= 1;
        }
        ControlFlow::Continue(())
    }

    fn fill_atom<T>(&mut self, sort: AtomSort, visit: &mut Visit<'_, T>) -> Flow<T> {
        let in_use = self
            .free
            .iter()
            .chain(&self.binders)
            .filter(|atom| atom.sort() == sort);
        for atom in in_use.copied().collect::<SmallVec<[Atom; 8]>>() {
            self.with(atom.into(), visit)?;
        }
        let next = Atom::fresh(
            self.free_names.get(self.free.len() - self.support_size),
            sort,
        );
        self.free.push(next);
        self.with(next.into(), visit)?;
        self.free.pop();
        ControlFlow::Continue(())
    }

    fn build<T>(&mut self, build: Build, visit: &mut Visit<'_, T>) -> Flow<T> {
        let (count, binder) = match build {
            Build::Construct(_, count) | Build::Tuple(count) => (count, None),
            Build::Nil => (0, None),
            Build::Cons => (2, None),
            Build::Abstraction => (1, self.binders.pop()),
        };
        let parts: SmallVec<[Value; 4]> = self.values.drain(self.values.len() - count..).collect();
        let value = match (build, binder) {
            (Build::Construct(constructor, _), _) => {
                Value::construct(constructor, parts.iter().cloned())
            }
            (Build::Tuple(_), _) => Value::tuple(parts.iter().cloned()),
            (Build::Cons, _) => Value::cons(parts[0].clone(), parts[1].clone()),
            (_, Some(binder)) => Value::abstraction(binder, parts[0].clone()),
            _ => Value::list([]),
        };
        self.with(value, visit)?;
        self.values.extend(parts);
        self.binders.extend(binder);
        ControlFlow::Continue(())
    }
}

//! Every value of some sorts that has a given size, once for each α-class.
//!
//! Atoms outside the property's support are interchangeable, so they are taken in a fixed order: an
//! atom is one that is in use, or the next one. Strings can only be compared, so they are those
//! that are mentioned, and those of `a` and `b`.

use std::ops::ControlFlow;

use kernel::{Atom, AtomSort, Value, work_done};
use smallvec::SmallVec;

use super::Property;
use super::invented::InventedNames;
use super::literals::Literals;
use super::shape::{Bounds, Build, Shape, ShapeId};
use super::shapes::Shapes;
use super::supply::Variations;
use crate::deep;

const STEPS_PER_CASE: u64 = 16;
/// Each step of building a case holds a frame of the stack until the case has been tried.
const MOST_STEPS_IN_A_CASE: usize = 200_000;

/// Builds cases depth first, and undoes each step on the way back. After a [`Stop`], it is of no
/// more use.
pub(super) struct Enumeration<'a> {
    shapes: Shapes<'a>,
    literals: &'a Literals,
    /// Whether each of the literals also counts as having size 1.
    favours_literals: bool,
    favourites_in_use: usize,
    /// The support, and then the other atoms in use.
    free: Vec<Atom>,
    support_size: usize,
    /// The sorts whose supply the property uses.
    supplies: &'a [AtomSort],
    /// How many places for atoms the case has so far.
    places: u64,
    /// The atoms of the abstractions that are being built, outermost first.
    binders: Vec<Atom>,
    free_names: InventedNames,
    binder_names: InventedNames,
    /// What is left to do for this case, the next step last.
    waiting: Vec<Step>,
    steps_taken: usize,
    /// What the steps so far have made.
    values: Vec<Value>,
    /// The kernel's work, when the last case had been tried.
    work_counted: u64,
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

/// A part of the building of a case.
#[derive(Clone, Copy)]
enum Step {
    Fill {
        shape: ShapeId,
        size: usize,
    },
    Build(Build),
    /// Binds the innermost binder in the last value.
    Abstract,
    /// Binds this many of the innermost binders in it, as a list.
    AbstractList(usize),
}

/// Takes each case in turn, and may end the enumeration with a result.
type Visit<'v, T> = dyn FnMut(Case<'_>) -> ControlFlow<T> + 'v;
/// Whether the enumeration goes on, and if not, why.
type Flow<T> = ControlFlow<Stop<T>>;

impl<'a> Enumeration<'a> {
    pub(super) fn new(
        shapes: Shapes<'a>,
        literals: &'a Literals,
        property: &Property<'a>,
    ) -> Enumeration<'a> {
        Enumeration {
            shapes,
            literals,
            favours_literals: false,
            favourites_in_use: 0,
            free: property.support.to_vec(),
            support_size: property.support.len(),
            supplies: property.supplies,
            places: 0,
            binders: Vec::new(),
            free_names: InventedNames::for_free_atoms(property.taken_names),
            binder_names: InventedNames::for_binders(property.taken_names),
            waiting: Vec::new(),
            steps_taken: 0,
            values: Vec::new(),
            work_counted: 0,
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
        let least = self.bounds().map_or(0, |bounds| bounds.least);
        if least > MOST_STEPS_IN_A_CASE {
            return ControlFlow::Break(Stop::GaveUp);
        }

        let shape = self.shapes.root;
        if self.shapes.is_inhabited(shape, size) {
            self.work_counted = work_done();
            self.then(&[Step::Fill { shape, size }], visit)?;
        }
        self.check_effort()
    }

    fn check_effort<T>(&self) -> Flow<T> {
        if self.shapes.budget.has_run_out() || self.steps_taken > MOST_STEPS_IN_A_CASE {
            return ControlFlow::Break(Stop::GaveUp);
        }
        ControlFlow::Continue(())
    }

    /// Takes `steps`, last first, and then those that wait, in every way. Leaves the state as it
    /// found it.
    fn then<T>(&mut self, steps: &[Step], visit: &mut Visit<'_, T>) -> Flow<T> {
        self.check_effort()?;
        self.waiting.extend_from_slice(steps);
        let Some(step) = self.waiting.pop() else {
            return self.visit_case(visit);
        };

        self.steps_taken += 1;
        deep(|| match step {
            Step::Fill { shape, size } => self.fill(shape, size, visit),
            Step::Build(build) => self.build(build, visit),
            Step::Abstract => self.abstract_last(visit),
            Step::AbstractList(count) => self.abstract_list(count, visit),
        })?;
        self.steps_taken -= 1;

        self.waiting.push(step);
        self.waiting.truncate(self.waiting.len() - steps.len());
        ControlFlow::Continue(())
    }

    fn visit_case<T>(&mut self, visit: &mut Visit<'_, T>) -> Flow<T> {
        let mut visit_values = |values: &[Value]| {
            let to_find = self.shapes.budget.take_spent();
            let to_build = work_done() - self.work_counted;
            let flow = visit(Case {
                values,
                steps: STEPS_PER_CASE + to_find + to_build,
                has_favourite: self.favourites_in_use > 0,
            });
            self.work_counted = work_done();
            flow.map_break(Stop::Visitor)
        };
        if self.supplies.is_empty() {
            return visit_values(&self.values);
        }

        let (support, invented) = self.free.split_at(self.support_size);
        let mut atoms = invented.to_vec();
        atoms.retain(|atom| self.supplies.contains(&atom.sort()));
        let mut variations = Variations {
            case: &self.values,
            reach: self.places + 1,
            taken: support.to_vec(),
            replacements: Vec::new(),
        };
        variations.each(&atoms, &mut visit_values)
    }

    /// Goes on with `value` as the next one.
    fn with<T>(&mut self, value: Value, visit: &mut Visit<'_, T>) -> Flow<T> {
        self.values.push(value);
        self.then(&[], visit)?;
        self.values.pop();
        ControlFlow::Continue(())
    }

    fn fill<T>(&mut self, id: ShapeId, size: usize, visit: &mut Visit<'_, T>) -> Flow<T> {
        let fill = |shape: ShapeId, size: usize| Step::Fill { shape, size };
        match self.shapes.shape(id) {
            Shape::Pending(_) | Shape::Nothing => self.then(&[], visit)?,
            Shape::Bool => {
                self.with(false.into(), visit)?;
                self.with(true.into(), visit)?;
            }
            Shape::Int => self.fill_number(size, visit)?,
            Shape::String => self.fill_string(size, visit)?,
            Shape::Atom(sort) => {
                self.places += 1;
                self.fill_atom(sort, visit)?;
                self.places -= 1;
            }
            Shape::Both { first, rest } => {
                for share in self.shapes.shares(first, rest, size) {
                    if self.shapes.fits(first, rest, share, size) {
                        self.then(&[fill(rest, size - share), fill(first, share)], visit)?;
                    }
                }
            }
            Shape::Abstraction { binder, body } => {
                self.add_binder(binder);
                self.then(&[Step::Abstract, fill(body, size)], visit)?;
                self.binders.pop();
            }
            Shape::ListAbstraction { binders, body } => {
                let outer = self.binders.len();
                for count in 0..=size {
                    if self.shapes.is_inhabited(body, size - count) {
                        self.then(
                            &[Step::AbstractList(count), fill(body, size - count)],
                            visit,
                        )?;
                    }
                    self.add_binder(binders);
                }
                self.binders.truncate(outer);
            }
            Shape::Choice(alternatives) => {
                for alternative in alternatives.iter() {
                    if self.shapes.can_build(alternative, size) {
                        let parts = fill(alternative.parts, size - alternative.size);
                        self.then(&[Step::Build(alternative.build), parts], visit)?;
                    }
                }
            }
        }
        ControlFlow::Continue(())
    }

    fn add_binder(&mut self, sort: AtomSort) {
        let name = self.binder_names.get(self.binders.len());
        self.binders.push(Atom::fresh(name, sort));
    }

    fn fill_number<T>(&mut self, size: usize, visit: &mut Visit<'_, T>) -> Flow<T> {
        let favourites = self.literals.numbers.iter().map(|&number| number.into());
        self.fill_favourites(size, favourites, visit)?;

        let magnitude = size as i64;
        self.with(magnitude.into(), visit)?;
        if magnitude > 0 {
            self.with((-magnitude).into(), visit)?;
        }
        ControlFlow::Continue(())
    }

    fn fill_string<T>(&mut self, size: usize, visit: &mut Visit<'_, T>) -> Flow<T> {
        let literals = self.literals;
        self.fill_favourites(size, literals.large_strings().map(Value::from), visit)?;

        for text in &literals.strings {
            if text.chars().count() == size && text.contains(|c| c != 'a' && c != 'b') {
                self.with(text.as_str().into(), visit)?;
            }
        }
        for bits in 0..1_u64 << size.min(63) {
            self.shapes.budget.charge(size as u64);
            self.with(word(bits, size).as_str().into(), visit)?;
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
        let all = self.free.iter().chain(&self.binders).copied();
        let in_use: SmallVec<[Atom; 8]> = all.filter(|atom| atom.sort() == sort).collect();
        for atom in in_use {
            self.with(atom.into(), visit)?;
        }

        let name = self.free_names.get(self.free.len() - self.support_size);
        let next = Atom::fresh(name, sort);
        self.free.push(next);
        self.with(next.into(), visit)?;
        self.free.pop();
        ControlFlow::Continue(())
    }

    fn build<T>(&mut self, build: Build, visit: &mut Visit<'_, T>) -> Flow<T> {
        let count = match build {
            Build::Construct { fields: count, .. } | Build::Tuple { parts: count } => count,
            Build::Nil => 0,
            Build::Cons => 2,
        };
        let parts: SmallVec<[Value; 4]> = self.values.drain(self.values.len() - count..).collect();

        let value = match build {
            Build::Construct { constructor, .. } => {
                Value::construct(constructor, parts.iter().cloned())
            }
            Build::Tuple { .. } => Value::tuple(parts.iter().cloned()),
            Build::Nil => Value::list([]),
            Build::Cons => Value::cons(parts[0].clone(), parts[1].clone()),
        };
        self.with(value, visit)?;

        self.values.extend(parts);
        ControlFlow::Continue(())
    }

    fn abstract_last<T>(&mut self, visit: &mut Visit<'_, T>) -> Flow<T> {
        let binder = self.binders.pop().expect("an abstraction has a binder");
        let body = self.values.pop().expect("an abstraction has a body");
        self.with(Value::abstraction(binder, body.clone()), visit)?;
        self.values.push(body);
        self.binders.push(binder);
        ControlFlow::Continue(())
    }

    fn abstract_list<T>(&mut self, count: usize, visit: &mut Visit<'_, T>) -> Flow<T> {
        let binders = self.binders.split_off(self.binders.len() - count);
        let body = self.values.pop().expect("an abstraction has a body");
        self.with(
            Value::list_abstraction(binders.clone(), body.clone()),
            visit,
        )?;
        self.values.push(body);
        self.binders.extend(binders);
        ControlFlow::Continue(())
    }
}

/// The word of this length that has `b` where `bits` has a one, and else `a`.
fn word(bits: u64, length: usize) -> String {
    let is_set = |index: usize| index < 64 && bits >> index & 1 == 1;
    let letter = |index: usize| if is_set(index) { 'b' } else { 'a' };
    (0..length).map(letter).collect()
}

//! Every value of some sorts that has a given size, once for each α-class.
//!
//! Atoms outside the property's support are interchangeable, so they are taken in a fixed order: an atom is one that
//! is in use, or the next one. The size of an `Int` is its magnitude, and that of a `String` its length.

use std::ops::ControlFlow;
use std::rc::Rc;

use kernel::{Atom, AtomSort, Constructor, Value, work_done};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::db::Db;
use crate::deep;
use crate::sorts::{Head, Sort, variants};

/// An entry in a large table costs this much, in time and in memory.
const STEPS_TO_REMEMBER: u64 = 128;
const STEPS_PER_CASE: u64 = 16;

/// An index into `Enumeration::shapes`.
type ShapeId = usize;

#[derive(Clone)]
enum Shape {
    /// Not looked at yet: a recursive sort may unfold for ever.
    Pending(Sort),
    Nothing,
    Atom(AtomSort),
    Bool,
    Int,
    String,
    /// Two runs of values, one after the other.
    Both(ShapeId, ShapeId),
    Abstraction(AtomSort, ShapeId),
    /// Each alternative's own size, how it is built, and its parts.
    Choice(Rc<[(usize, Build, ShapeId)]>),
}

#[derive(Clone, Copy)]
enum Build {
    Construct(Constructor, usize),
    Tuple(usize),
    Nil,
    Cons,
    Abstraction,
}

#[derive(Clone, Copy)]
enum Step {
    Fill(ShapeId, usize),
    Build(Build),
}

/// Is given a case and the steps that it took to make.
type Visit<'v, T> = dyn FnMut(&[Value], u64) -> ControlFlow<T> + 'v;

pub(super) struct Enumeration<'db> {
    db: &'db dyn Db,
    shapes: Vec<Shape>,
    shape_of: FxHashMap<Sort, ShapeId>,
    inhabited: FxHashMap<(ShapeId, usize), bool>,
    root: ShapeId,
    /// The support, and then the other atoms in use.
    free: Vec<Atom>,
    support_size: usize,
    binders: Vec<Atom>,
    steps: Vec<Step>,
    values: Vec<Value>,
    effort: u64,
    work_seen: u64,
}

impl<'db> Enumeration<'db> {
    pub(super) fn new(db: &'db dyn Db, sorts: &[Sort], support: &[Atom]) -> Enumeration<'db> {
        let (shape_of, inhabited, binders, steps, values) = Default::default();
        let (shapes, free, support_size) = (vec![Shape::Nothing], support.to_vec(), support.len());
        let mut it = Enumeration {
            db,
            shapes,
            shape_of,
            inhabited,
            root: 0,
            free,
            support_size,
            binders,
            steps,
            values,
            effort: 0,
            work_seen: 0,
        };
        it.root = it.run_of(sorts);
        it
    }

    /// Visits the cases of this size, until one ends the search.
    pub(super) fn each<T>(&mut self, size: usize, visit: &mut Visit<'_, T>) -> Option<T> {
        if !self.is_inhabited(self.root, size) {
            return None;
        }
        self.work_seen = work_done();
        self.then(&[Step::Fill(self.root, size)], visit).break_value()
    }

    fn add(&mut self, shape: Shape) -> ShapeId {
        self.shapes.push(shape);
        self.shapes.len() - 1
    }

    fn of(&mut self, sort: &Sort) -> ShapeId {
        self.shape_of.get(sort).copied().unwrap_or_else(|| {
            let id = self.add(Shape::Pending(sort.clone()));
            self.shape_of.insert(sort.clone(), id);
            id
        })
    }

    fn run_of(&mut self, sorts: &[Sort]) -> ShapeId {
        let shapes: Vec<ShapeId> = sorts.iter().map(|sort| self.of(sort)).collect();
        shapes.into_iter().rev().reduce(|rest, first| self.add(Shape::Both(first, rest))).unwrap_or(0)
    }

    fn shape(&mut self, id: ShapeId) -> Shape {
        if let Shape::Pending(sort) = self.shapes[id].clone() {
            let parts = sort.arguments();
            self.shapes[id] = match (sort.head(), sort.as_atom_sort()) {
                (_, Some(atoms)) => Shape::Atom(atoms),
                (Head::Bool, _) => Shape::Bool,
                (Head::Int, _) => Shape::Int,
                (Head::String, _) => Shape::String,
                (Head::Abstraction, _) if let Some(atoms) = parts[0].as_atom_sort() => {
                    Shape::Abstraction(atoms, self.of(&parts[1]))
                }
                (Head::Tuple, _) => Shape::Choice([(0, Build::Tuple(parts.len()), self.run_of(parts))].into()),
                (Head::List, _) => Shape::Choice(
                    [(0, Build::Nil, 0), (1, Build::Cons, self.run_of(&[parts[0].clone(), sort.clone()]))].into(),
                ),
                _ => {
                    let variants = variants(self.db, &sort).into_iter();
                    let choices = variants
                        .map(|it| (1, Build::Construct(it.constructor, it.fields.len()), self.run_of(&it.fields)));
                    Shape::Choice(choices.collect())
                }
            };
        }
        self.shapes[id].clone()
    }

    fn is_inhabited(&mut self, id: ShapeId, size: usize) -> bool {
        self.effort += 1;
        if let Some(&known) = self.inhabited.get(&(id, size)) {
            return known;
        }
        self.db.unwind_if_revision_cancelled();
        let is_inhabited = deep(|| match self.shape(id) {
            Shape::Pending(_) | Shape::Nothing | Shape::Atom(_) | Shape::Bool => size == 0,
            Shape::Int | Shape::String => true,
            Shape::Both(first, rest) => (0..=size).any(|part| self.fits(first, rest, part, size)),
            Shape::Abstraction(_, body) => self.is_inhabited(body, size),
            Shape::Choice(choices) => {
                choices.iter().any(|&(own, _, parts)| size >= own && self.is_inhabited(parts, size - own))
            }
        });
        self.inhabited.insert((id, size), is_inhabited);
        self.effort += STEPS_TO_REMEMBER;
        is_inhabited
    }

    fn fits(&mut self, first: ShapeId, rest: ShapeId, part: usize, size: usize) -> bool {
        self.is_inhabited(first, part) && self.is_inhabited(rest, size - part)
    }

    /// Takes `steps`, last first, and then those that wait, in every way. Leaves the state as it found it.
    fn then<T>(&mut self, steps: &[Step], visit: &mut Visit<'_, T>) -> ControlFlow<T> {
        self.steps.extend_from_slice(steps);
        let Some(step) = self.steps.pop() else {
            let effort = STEPS_PER_CASE + std::mem::take(&mut self.effort) + work_done() - self.work_seen;
            let flow = visit(&self.values, effort);
            self.work_seen = work_done();
            return flow;
        };
        deep(|| match step {
            Step::Fill(shape, size) => self.fill(shape, size, visit),
            Step::Build(build) => self.build(build, visit),
        })?;
        self.steps.push(step);
        self.steps.truncate(self.steps.len() - steps.len());
        ControlFlow::Continue(())
    }

    fn with<T>(&mut self, value: Value, visit: &mut Visit<'_, T>) -> ControlFlow<T> {
        self.values.push(value);
        self.then(&[], visit)?;
        self.values.pop();
        ControlFlow::Continue(())
    }

    fn fill<T>(&mut self, id: ShapeId, size: usize, visit: &mut Visit<'_, T>) -> ControlFlow<T> {
        match self.shape(id) {
            Shape::Pending(_) | Shape::Nothing => self.then(&[], visit),
            Shape::Bool => [false, true].into_iter().try_for_each(|truth| self.with(truth.into(), visit)),
            Shape::Int => [size as i64, -(size as i64)]
                .into_iter()
                .take(1 + size.min(1))
                .try_for_each(|n| self.with(n.into(), visit)),
            Shape::String => (0..1_u64 << size.min(63)).try_for_each(|bits| {
                let text: String =
                    (0..size).map(|index| if index < 64 && bits >> index & 1 == 1 { 'b' } else { 'a' }).collect();
                self.effort += size as u64;
                self.with(text.as_str().into(), visit)
            }),
            Shape::Atom(sort) => {
                let in_use = self.free.iter().chain(&self.binders).filter(|atom| atom.sort() == sort);
                let in_use: SmallVec<[Atom; 8]> = in_use.copied().collect();
                in_use.into_iter().try_for_each(|atom| self.with(atom.into(), visit))?;
                self.free.push(Atom::fresh(self.next_free_name(), sort));
                self.with(self.free[self.free.len() - 1].into(), visit)?;
                self.free.pop();
                ControlFlow::Continue(())
            }
            Shape::Both(first, rest) => (0..=size).try_for_each(|part| match self.fits(first, rest, part, size) {
                true => self.then(&[Step::Fill(rest, size - part), Step::Fill(first, part)], visit),
                false => ControlFlow::Continue(()),
            }),
            Shape::Abstraction(sort, body) => {
                self.binders.push(Atom::fresh(["x", "y", "z"][self.binders.len() % 3], sort));
                self.then(&[Step::Build(Build::Abstraction), Step::Fill(body, size)], visit)?;
                self.binders.pop();
                ControlFlow::Continue(())
            }
            Shape::Choice(choices) => choices.iter().try_for_each(|&(own, build, parts)| {
                match size >= own && self.is_inhabited(parts, size - own) {
                    true => self.then(&[Step::Build(build), Step::Fill(parts, size - own)], visit),
                    false => ControlFlow::Continue(()),
                }
            }),
        }
    }

    fn build<T>(&mut self, build: Build, visit: &mut Visit<'_, T>) -> ControlFlow<T> {
        let (count, binder) = match build {
            Build::Construct(_, count) | Build::Tuple(count) => (count, None),
            Build::Nil => (0, None),
            Build::Cons => (2, None),
            Build::Abstraction => (1, self.binders.pop()),
        };
        let parts: SmallVec<[Value; 4]> = self.values.drain(self.values.len() - count..).collect();
        let value = match (build, binder) {
            (Build::Construct(constructor, _), _) => Value::construct(constructor, parts.iter().cloned()),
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

    fn next_free_name(&self) -> &'static str {
        let (support, others) = self.free.split_at(self.support_size);
        let is_unused = |name: &&str| support.iter().all(|atom| atom.name().as_str() != *name);
        ["a", "b", "c", "d", "e", "p", "q", "r", "s"].into_iter().filter(is_unused).nth(others.len()).unwrap_or("w")
    }
}

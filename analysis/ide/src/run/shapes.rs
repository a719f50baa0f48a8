//! The ways to build a value of some sorts, and the sizes that such values have.
//!
//! A constructor and a list cell have size 1, an `Int` its magnitude, and a `String` its length.

use std::ops::RangeInclusive;
use std::rc::Rc;

use kernel::{AtomSort, Constructor};
use rustc_hash::FxHashMap;

use crate::components::each_component;
use crate::db::Db;
use crate::deep;
use crate::sorts::{Head, Sort, variants};

/// An entry in a large table costs this much, in time and in memory.
const STEPS_TO_REMEMBER: u64 = 128;
/// A recursive sort may unfold for ever, so only this many shapes are looked at before the search.
const MOST_MEASURED: usize = 20_000;
const UNBOUNDED: usize = usize::MAX;

/// An index into `Shapes::shapes`.
pub(super) type ShapeId = usize;

#[derive(Clone)]
pub(super) enum Shape {
    /// Not looked at yet.
    Pending(Sort),
    /// A run of no values.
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
pub(super) enum Build {
    Construct(Constructor, usize),
    Tuple(usize),
    Nil,
    Cons,
    Abstraction,
}

/// No value is smaller than `least`, or larger than `most`.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub(super) least: usize,
    pub(super) most: usize,
}

pub(super) struct Shapes<'db> {
    db: &'db dyn Db,
    /// A run of one value of each of the sorts.
    pub(super) root: ShapeId,
    shapes: Vec<Shape>,
    shape_of: FxHashMap<Sort, ShapeId>,
    /// A shape with no values has none.
    bounds: Vec<Option<Bounds>>,
    inhabited: FxHashMap<(ShapeId, usize), bool>,
    /// The steps taken since this was last cleared. Past `most_effort`, no answer can be trusted.
    pub(super) effort: u64,
    most_effort: u64,
}

impl<'db> Shapes<'db> {
    pub(super) fn new(db: &'db dyn Db, sorts: &[Sort], most_effort: u64) -> Shapes<'db> {
        let mut shapes = Shapes {
            db,
            root: 0,
            shapes: vec![Shape::Nothing],
            shape_of: FxHashMap::default(),
            bounds: Vec::new(),
            inhabited: FxHashMap::default(),
            effort: 0,
            most_effort,
        };
        shapes.root = shapes.run_of(sorts);
        shapes.measure();
        shapes
    }

    pub(super) fn has_given_up(&self) -> bool {
        self.effort > self.most_effort
    }

    pub(super) fn has_numbers(&self) -> bool {
        self.shapes.iter().any(|shape| matches!(shape, Shape::Int))
    }

    pub(super) fn has_strings(&self) -> bool {
        self.shapes
            .iter()
            .any(|shape| matches!(shape, Shape::String))
    }

    pub(super) fn bounds(&self, id: ShapeId) -> Option<Bounds> {
        self.bounds.get(id).copied().unwrap_or(Some(Bounds {
            least: 0,
            most: UNBOUNDED,
        }))
    }

    pub(super) fn shape(&mut self, id: ShapeId) -> Shape {
        if let Shape::Pending(sort) = self.shapes[id].clone() {
            self.shapes[id] = self.unfold(&sort);
        }
        self.shapes[id].clone()
    }

    pub(super) fn is_inhabited(&mut self, id: ShapeId, size: usize) -> bool {
        self.effort += 1;
        if self.has_given_up()
            || !self
                .bounds(id)
                .is_some_and(|it| (it.least..=it.most).contains(&size))
        {
            return false;
        }
        if let Some(&known) = self.inhabited.get(&(id, size)) {
            return known;
        }
        self.db.unwind_if_revision_cancelled();
        self.effort += STEPS_TO_REMEMBER;
        let is_inhabited = deep(|| match self.shape(id) {
            Shape::Pending(_) | Shape::Nothing | Shape::Atom(_) | Shape::Bool => size == 0,
            Shape::Int | Shape::String => true,
            Shape::Both(first, rest) => self
                .shares(first, rest, size)
                .any(|part| self.fits(first, rest, part, size)),
            Shape::Abstraction(_, body) => self.is_inhabited(body, size),
            Shape::Choice(choices) => choices
                .iter()
                .any(|&(own, _, parts)| size >= own && self.is_inhabited(parts, size - own)),
        });
        self.inhabited.insert((id, size), is_inhabited);
        is_inhabited
    }

    /// The sizes that `first` may have, if it and `rest` have `size` together.
    pub(super) fn shares(
        &self,
        first: ShapeId,
        rest: ShapeId,
        size: usize,
    ) -> RangeInclusive<usize> {
        match (self.bounds(first), self.bounds(rest)) {
            (Some(first), Some(rest)) => {
                first.least.max(size.saturating_sub(rest.most))
                    ..=first.most.min(size.saturating_sub(rest.least))
            }
            _ => RangeInclusive::new(1, 0),
        }
    }

    pub(super) fn fits(&mut self, first: ShapeId, rest: ShapeId, part: usize, size: usize) -> bool {
        self.is_inhabited(first, part) && self.is_inhabited(rest, size - part)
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
        shapes
            .into_iter()
            .rev()
            .reduce(|rest, first| self.add(Shape::Both(first, rest)))
            .unwrap_or(0)
    }

    fn unfold(&mut self, sort: &Sort) -> Shape {
        let parts = sort.arguments();
        match (sort.head(), sort.as_atom_sort()) {
            (_, Some(atoms)) => Shape::Atom(atoms),
            (Head::Bool, _) => Shape::Bool,
            (Head::Int, _) => Shape::Int,
            (Head::String, _) => Shape::String,
            (Head::Abstraction, _) if let Some(atoms) = parts[0].as_atom_sort() => {
                Shape::Abstraction(atoms, self.of(&parts[1]))
            }
            (Head::Tuple, _) => {
                Shape::Choice([(0, Build::Tuple(parts.len()), self.run_of(parts))].into())
            }
            (Head::List, _) => {
                let cell = self.run_of(&[parts[0].clone(), sort.clone()]);
                Shape::Choice([(0, Build::Nil, 0), (1, Build::Cons, cell)].into())
            }
            _ => {
                let variants = variants(self.db, sort).into_iter();
                let choices = variants.map(|it| {
                    (
                        1,
                        Build::Construct(it.constructor, it.fields.len()),
                        self.run_of(&it.fields),
                    )
                });
                Shape::Choice(choices.collect())
            }
        }
    }

    /// Finds the bounds of the shapes. One that is still pending may have any size.
    fn measure(&mut self) {
        let mut next = 0;
        while next < self.shapes.len().min(MOST_MEASURED) {
            self.shape(next);
            next += 1;
        }
        let shapes = &self.shapes;
        let ids: Vec<ShapeId> = (0..shapes.len()).collect();
        let mut bounds: Vec<Option<Bounds>> = vec![None; shapes.len()];
        each_component(
            &ids,
            |id| shapes[id].parts().into_iter(),
            |members| {
                let mut has_shrunk = true;
                while std::mem::take(&mut has_shrunk) {
                    for &id in members.iter().rev() {
                        let new = shapes[id].bounds(&bounds);
                        has_shrunk |= new.map(|it| it.least) != bounds[id].map(|it| it.least);
                        bounds[id] = new;
                    }
                }
            },
        );

        // Values are as large as one likes only by a cycle through shapes that have values.
        let inhabited: Vec<ShapeId> = ids.into_iter().filter(|&id| bounds[id].is_some()).collect();
        each_component(
            &inhabited,
            |id| shapes[id].parts().into_iter(),
            |members| {
                let is_cycle =
                    members.len() > 1 || shapes[members[0]].parts().contains(&members[0]);
                for &id in members.iter() {
                    let new = shapes[id].bounds(&bounds);
                    bounds[id] = new.map(|it| {
                        if is_cycle {
                            Bounds {
                                most: UNBOUNDED,
                                ..it
                            }
                        } else {
                            it
                        }
                    });
                }
            },
        );
        self.bounds = bounds;
    }
}

impl Shape {
    fn parts(&self) -> Vec<ShapeId> {
        match self {
            Shape::Pending(_)
            | Shape::Nothing
            | Shape::Atom(_)
            | Shape::Bool
            | Shape::Int
            | Shape::String => Vec::new(),
            Shape::Both(first, rest) => vec![*first, *rest],
            Shape::Abstraction(_, body) => vec![*body],
            Shape::Choice(choices) => choices.iter().map(|&(_, _, parts)| parts).collect(),
        }
    }

    /// Its bounds, from those of its parts.
    fn bounds(&self, known: &[Option<Bounds>]) -> Option<Bounds> {
        match self {
            Shape::Nothing | Shape::Atom(_) | Shape::Bool => Some(Bounds::exactly(0)),
            Shape::Pending(_) | Shape::Int | Shape::String => Some(Bounds {
                least: 0,
                most: UNBOUNDED,
            }),
            Shape::Both(first, rest) => Some(known[*first]?.plus(known[*rest]?)),
            Shape::Abstraction(_, body) => known[*body],
            Shape::Choice(choices) => choices
                .iter()
                .filter_map(|&(own, _, parts)| Some(known[parts]?.plus(Bounds::exactly(own))))
                .reduce(|a, b| Bounds {
                    least: a.least.min(b.least),
                    most: a.most.max(b.most),
                }),
        }
    }
}

impl Bounds {
    fn exactly(size: usize) -> Bounds {
        Bounds {
            least: size,
            most: size,
        }
    }

    fn plus(self, other: Bounds) -> Bounds {
        Bounds {
            least: self.least.saturating_add(other.least),
            most: self.most.saturating_add(other.most),
        }
    }
}

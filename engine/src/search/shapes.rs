//! The shapes of some sorts, unfolded as far as they are needed, and the sizes at which each has a
//! value.

use std::ops::RangeInclusive;

use la_arena::Arena;
use rustc_hash::FxHashMap;

use super::shape::{AllBounds, Alternative, Bounds, Build, Shape, ShapeId, measure};
use super::sorts::{SortId, Sorts, Structure};
use crate::budget::Budget;
use crate::deep;

/// An entry in a large table costs this much, in time and in memory.
const STEPS_TO_REMEMBER: u64 = 128;
/// A recursive sort may unfold for ever, so only this many shapes are looked at before the search.
const MOST_MEASURED: usize = 20_000;

/// The shapes that one search has met.
pub(super) struct Shapes<'a> {
    sorts: &'a mut dyn Sorts,
    /// A run of one value of each of the sorts.
    pub(super) root: ShapeId,
    nothing: ShapeId,
    shapes: Arena<Shape>,
    shape_of: FxHashMap<SortId, ShapeId>,
    bounds: AllBounds,
    inhabited: FxHashMap<(ShapeId, usize), bool>,
    /// For finding one case. Once it has run out, no answer can be trusted.
    pub(super) budget: Budget<'a>,
}

impl<'a> Shapes<'a> {
    pub(super) fn new(sorts: &'a mut dyn Sorts, wanted: &[SortId], budget: Budget<'a>) -> Self {
        let mut arena = Arena::new();
        let nothing = arena.alloc(Shape::Nothing);
        let mut shapes = Shapes {
            sorts,
            root: nothing,
            nothing,
            shapes: arena,
            shape_of: FxHashMap::default(),
            bounds: AllBounds::new(),
            inhabited: FxHashMap::default(),
            budget,
        };
        shapes.root = shapes.run_of(wanted);

        let mut next = 0;
        while next < shapes.shapes.len().min(MOST_MEASURED) {
            shapes.shape(ShapeId::from_raw((next as u32).into()));
            next += 1;
        }
        shapes.bounds = measure(&shapes.shapes);
        shapes
    }

    pub(super) fn has_numbers(&self) -> bool {
        self.shapes.values().any(|it| matches!(it, Shape::Int))
    }

    pub(super) fn has_strings(&self) -> bool {
        self.shapes.values().any(|it| matches!(it, Shape::String))
    }

    /// A shape with no values has none.
    pub(super) fn bounds(&self, id: ShapeId) -> Option<Bounds> {
        match self.bounds.get(id) {
            Some(&measured) => measured,
            None => Some(Bounds::ANY),
        }
    }

    /// A shape, which is not pending.
    pub(super) fn shape(&mut self, id: ShapeId) -> Shape {
        if let Shape::Pending(sort) = self.shapes[id] {
            self.shapes[id] = self.unfold(sort);
        }
        self.shapes[id].clone()
    }

    /// Whether the shape has a value of this size.
    pub(super) fn is_inhabited(&mut self, id: ShapeId, size: usize) -> bool {
        if self.budget.spend(1).is_err() || !self.bounds(id).is_some_and(|it| it.contains(size)) {
            return false;
        }
        if let Some(&known) = self.inhabited.get(&(id, size)) {
            return known;
        }

        self.budget.charge(STEPS_TO_REMEMBER);
        let is_inhabited = deep(|| match self.shape(id) {
            Shape::Pending(_) | Shape::Nothing | Shape::Atom(_) | Shape::Bool => size == 0,
            Shape::Int | Shape::String => true,
            Shape::Both { first, rest } => self
                .shares(first, rest, size)
                .any(|share| self.fits(first, rest, share, size)),
            Shape::Abstraction { body, .. } => self.is_inhabited(body, size),
            Shape::ListAbstraction { body, .. } => {
                self.is_inhabited(body, size) || (size > 0 && self.is_inhabited(id, size - 1))
            }
            Shape::Choice(alternatives) => alternatives.iter().any(|it| self.can_build(it, size)),
        });
        self.inhabited.insert((id, size), is_inhabited);
        is_inhabited
    }

    pub(super) fn can_build(&mut self, alternative: &Alternative, size: usize) -> bool {
        size >= alternative.size && self.is_inhabited(alternative.parts, size - alternative.size)
    }

    /// The sizes that `first` may have, if it and `rest` have `size` together.
    pub(super) fn shares(
        &self,
        first: ShapeId,
        rest: ShapeId,
        size: usize,
    ) -> RangeInclusive<usize> {
        let (Some(first), Some(rest)) = (self.bounds(first), self.bounds(rest)) else {
            return RangeInclusive::new(1, 0);
        };
        let least = first.least.max(size.saturating_sub(rest.most));
        let most = first.most.min(size.saturating_sub(rest.least));
        least..=most
    }

    /// Whether `first` can have `share` of `size`, and `rest` what is left.
    pub(super) fn fits(
        &mut self,
        first: ShapeId,
        rest: ShapeId,
        share: usize,
        size: usize,
    ) -> bool {
        self.is_inhabited(first, share) && self.is_inhabited(rest, size - share)
    }

    fn of(&mut self, sort: SortId) -> ShapeId {
        let known = self.shape_of.entry(sort);
        *known.or_insert_with(|| self.shapes.alloc(Shape::Pending(sort)))
    }

    fn run_of(&mut self, sorts: &[SortId]) -> ShapeId {
        let mut shapes: Vec<ShapeId> = sorts.iter().map(|&sort| self.of(sort)).collect();
        let mut rest = shapes.pop().unwrap_or(self.nothing);
        for first in shapes.into_iter().rev() {
            rest = self.shapes.alloc(Shape::Both { first, rest });
        }
        rest
    }

    fn unfold(&mut self, sort: SortId) -> Shape {
        match self.sorts.structure(sort) {
            Structure::Atom(atoms) => Shape::Atom(atoms),
            Structure::Bool => Shape::Bool,
            Structure::Int => Shape::Int,
            Structure::String => Shape::String,
            Structure::Abstraction { binder, body } => Shape::Abstraction {
                binder,
                body: self.of(body),
            },
            Structure::ListAbstraction { binders, body } => Shape::ListAbstraction {
                binders,
                body: self.of(body),
            },
            Structure::Tuple(parts) => {
                let tuple = self.alternative(0, Build::Tuple { parts: parts.len() }, &parts);
                Shape::Choice([tuple].into())
            }
            Structure::List { element } => {
                let empty = self.alternative(0, Build::Nil, &[]);
                let cell = self.alternative(1, Build::Cons, &[element, sort]);
                Shape::Choice([empty, cell].into())
            }
            Structure::Data(variants) => {
                let alternatives = variants.into_iter().map(|variant| {
                    let build = Build::Construct {
                        constructor: variant.constructor,
                        fields: variant.fields.len(),
                    };
                    self.alternative(1, build, &variant.fields)
                });
                Shape::Choice(alternatives.collect())
            }
        }
    }

    fn alternative(&mut self, size: usize, build: Build, parts: &[SortId]) -> Alternative {
        Alternative {
            size,
            build,
            parts: self.run_of(parts),
        }
    }
}

//! The ways to build a value, and the sizes that such values have.
//!
//! A constructor, a list cell and each of a list of binders have size 1, an `Int` its magnitude,
//! and a `String` its length.

use std::rc::Rc;

use kernel::{AtomSort, Constructor};
use la_arena::{Arena, ArenaMap, Idx};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::sorts::SortId;

/// One of the shapes that a search has met.
pub(super) type ShapeId = Idx<Shape>;

/// A way to build a run of values.
#[derive(Clone)]
pub(super) enum Shape {
    /// Not looked at yet.
    Pending(SortId),
    /// A run of no values.
    Nothing,
    Atom(AtomSort),
    Bool,
    Int,
    String,
    /// Two runs of values, one after the other.
    Both {
        first: ShapeId,
        rest: ShapeId,
    },
    Abstraction {
        binder: AtomSort,
        body: ShapeId,
    },
    ListAbstraction {
        binders: AtomSort,
        body: ShapeId,
    },
    Choice(Rc<[Alternative]>),
}

/// One of the ways of a [`Shape::Choice`].
#[derive(Clone, Copy)]
pub(super) struct Alternative {
    /// What it adds to the size of its parts.
    pub(super) size: usize,
    pub(super) build: Build,
    pub(super) parts: ShapeId,
}

/// How to make one value of the last few.
#[derive(Clone, Copy)]
pub(super) enum Build {
    Construct {
        constructor: Constructor,
        fields: usize,
    },
    Tuple {
        parts: usize,
    },
    Nil,
    Cons,
}

/// No value is smaller than `least`, or larger than `most`.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub(super) least: usize,
    pub(super) most: usize,
}

/// The bounds of each shape. One with no values has none.
pub(super) type AllBounds = ArenaMap<ShapeId, Option<Bounds>>;

/// Finds the bounds of all `shapes`. One that is still pending may have any size.
pub(super) fn measure(shapes: &Arena<Shape>) -> AllBounds {
    let mut bounds: AllBounds = shapes.iter().map(|(id, _)| (id, None)).collect();
    for members in components(shapes, |_| true) {
        let mut has_shrunk = true;
        while std::mem::take(&mut has_shrunk) {
            for &id in &members {
                let new = shapes[id].bounds(&bounds);
                has_shrunk |= new.map(|it| it.least) != bounds[id].map(|it| it.least);
                bounds[id] = new;
            }
        }
    }

    // Values are as large as one likes only by a cycle through shapes that have values.
    for members in components(shapes, |id| bounds[id].is_some()) {
        let is_cycle = members.len() > 1 || shapes[members[0]].parts().contains(&members[0]);
        for id in members {
            bounds[id] = shapes[id].bounds(&bounds);
            if is_cycle && let Some(bounds) = &mut bounds[id] {
                bounds.most = usize::MAX;
            }
        }
    }
    bounds
}

/// The shapes that count, in groups that lead to each other, each group after those that it needs.
fn components(shapes: &Arena<Shape>, counts: impl Fn(ShapeId) -> bool) -> Vec<Vec<ShapeId>> {
    let node = |id: ShapeId| NodeIndex::from(id.into_raw().into_u32());
    let mut graph: DiGraph<ShapeId, ()> = DiGraph::new();
    for (id, _) in shapes.iter() {
        graph.add_node(id);
    }
    for (id, shape) in shapes.iter().filter(|&(id, _)| counts(id)) {
        for part in shape.parts() {
            graph.add_edge(node(id), node(part), ());
        }
    }

    let mut components = Vec::new();
    for nodes in kosaraju_scc(&graph) {
        let mut members: Vec<ShapeId> = nodes.into_iter().map(|node| graph[node]).collect();
        // A part mostly comes after its whole, so in this order the bounds settle in few rounds.
        members.sort_by(|one, other| other.cmp(one));
        if counts(members[0]) {
            components.push(members);
        }
    }
    components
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
            Shape::Both { first, rest } => vec![*first, *rest],
            Shape::Abstraction { body, .. } | Shape::ListAbstraction { body, .. } => vec![*body],
            Shape::Choice(alternatives) => alternatives.iter().map(|it| it.parts).collect(),
        }
    }

    /// Its bounds, from those of its parts.
    fn bounds(&self, known: &AllBounds) -> Option<Bounds> {
        match self {
            Shape::Nothing | Shape::Atom(_) | Shape::Bool => Some(Bounds::exactly(0)),
            Shape::Pending(_) | Shape::Int | Shape::String => Some(Bounds::ANY),
            Shape::Both { first, rest } => Some(known[*first]?.plus(known[*rest]?)),
            Shape::Abstraction { body, .. } => known[*body],
            Shape::ListAbstraction { body, .. } => Some(known[*body]?.plus(Bounds::ANY)),
            Shape::Choice(alternatives) => alternatives
                .iter()
                .filter_map(|it| Some(known[it.parts]?.plus(Bounds::exactly(it.size))))
                .reduce(Bounds::or),
        }
    }
}

impl Bounds {
    pub(super) const ANY: Bounds = Bounds {
        least: 0,
        most: usize::MAX,
    };

    fn exactly(size: usize) -> Bounds {
        Bounds {
            least: size,
            most: size,
        }
    }

    pub(super) fn contains(self, size: usize) -> bool {
        (self.least..=self.most).contains(&size)
    }

    fn plus(self, other: Bounds) -> Bounds {
        Bounds {
            least: self.least.saturating_add(other.least),
            most: self.most.saturating_add(other.most),
        }
    }

    fn or(self, other: Bounds) -> Bounds {
        Bounds {
            least: self.least.min(other.least),
            most: self.most.max(other.most),
        }
    }
}

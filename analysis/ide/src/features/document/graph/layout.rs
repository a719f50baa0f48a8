//! Where the boxes and the arrows of a graph go. The `dagre` crate finds that.
//!
//! Its time grows quickly with the rows that arrows cross. In a graph where those are too many, it
//! gets only the first arrow to each box, and the others take the direct way.

use dagre::graph::GraphOptions;
use dagre::layout::types::LabelPos;
use dagre::{EdgeLabel, LayoutOptions, NodeLabel, Ranker};
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{DfsPostOrder, Walker};
use syntax::deep;

/// The most rows that all arrows together may cross, and still be led around the boxes.
const MOST_CROSSED_ROWS: usize = 6000;

/// The best rows for more arrows take too long to find.
const MOST_RANKED_WELL: usize = 200;

pub(super) const MARGIN: f64 = 8.0;

/// A place, or a width and a height.
#[derive(Clone, Copy, Default)]
pub(super) struct Point {
    pub(super) x: f64,
    pub(super) y: f64,
}

/// An arrow between two boxes, and the size of its label.
pub(super) struct Arrow {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) label: Point,
}

/// The middle of each box, and the way of each arrow.
pub(super) struct Layout {
    pub(super) middles: Vec<Point>,
    pub(super) routes: Vec<Route>,
}

/// The points that an arrow bends at, and the middle of its label.
pub(super) struct Route {
    pub(super) points: Vec<Point>,
    pub(super) label: Point,
}

type Dagre = dagre::graph::Graph<NodeLabel, EdgeLabel>;

/// Every box can be reached from the first, and the first arrow to a box is from an earlier one.
pub(super) fn lay_out(sizes: &[Point], arrows: &[Arrow]) -> Layout {
    let rows = rows(sizes.len(), arrows);
    let crossed = arrows.iter().map(|it| rows[it.from].abs_diff(rows[it.to]));
    let is_dense = crossed.sum::<usize>() > MOST_CROSSED_ROWS;

    // The ends of each arrow that dagre gets, the upper one first.
    let mut is_reached = vec![false; sizes.len()];
    is_reached[0] = true;
    let ends = |&Arrow { from, to, .. }: &Arrow| {
        let is_first = !std::mem::replace(&mut is_reached[to], true);
        match (is_dense, rows[from] <= rows[to]) {
            (true, _) => is_first.then_some((from, to)),
            (false, true) => Some((from, to)),
            (false, false) => Some((to, from)),
        }
    };
    let ends: Vec<Option<(usize, usize)>> = arrows.iter().map(ends).collect();
    let placed = run_dagre(sizes, arrows, &ends);

    let middle = |index: usize| placed.node(&index.to_string()).map(|it| point(it.x, it.y));
    let middles: Vec<Point> = (0..sizes.len())
        .map(|it| middle(it).unwrap_or_default())
        .collect();
    let route = |(index, arrow): (usize, &Arrow)| {
        let led = ends[index].and_then(|ends| led_route(&placed, index, arrow, ends));
        led.unwrap_or_else(|| direct_route(arrow, &middles, sizes))
    };
    let routes = arrows.iter().enumerate().map(route).collect();
    Layout { middles, routes }
}

/// A row for each box, such that only the arrows that close a circle lead up.
fn rows(count: usize, arrows: &[Arrow]) -> Vec<usize> {
    let mut graph: DiGraph<(), (), usize> = DiGraph::default();
    for _ in 0..count {
        graph.add_node(());
    }
    graph.extend_with_edges(arrows.iter().map(|it| (it.from, it.to)));

    let order: Vec<NodeIndex<usize>> = DfsPostOrder::new(&graph, NodeIndex::new(0))
        .iter(&graph)
        .collect();
    let mut rows = vec![0; count];
    let mut is_placed = vec![false; count];
    for &node in order.iter().rev() {
        is_placed[node.index()] = true;
        for next in graph.neighbors(node).filter(|it| !is_placed[it.index()]) {
            rows[next.index()] = rows[next.index()].max(rows[node.index()] + 1);
        }
    }
    rows
}

fn run_dagre(sizes: &[Point], arrows: &[Arrow], ends: &[Option<(usize, usize)>]) -> Dagre {
    let mut graph = Dagre::with_options(GraphOptions {
        directed: true,
        multigraph: true,
        compound: true,
    });
    for (index, size) in sizes.iter().enumerate() {
        let label = NodeLabel {
            width: size.x,
            height: size.y,
            ..NodeLabel::default()
        };
        graph.set_node(index.to_string(), Some(label));
    }
    for (index, arrow) in arrows.iter().enumerate() {
        let Some((upper, lower)) = ends[index] else {
            continue;
        };
        let label = EdgeLabel {
            width: arrow.label.x,
            height: arrow.label.y,
            labelpos: LabelPos::Right,
            label_offset: 2.0,
            ..EdgeLabel::default()
        };
        graph.set_edge(
            upper.to_string(),
            lower.to_string(),
            Some(label),
            Some(&index.to_string()),
        );
    }

    let ranker = if arrows.len() > MOST_RANKED_WELL {
        Ranker::TightTree
    } else {
        Ranker::NetworkSimplex
    };
    let options = LayoutOptions {
        nodesep: 24.0,
        ranksep: 30.0,
        edgesep: 14.0,
        marginx: MARGIN,
        marginy: MARGIN,
        ranker,
        ..LayoutOptions::default()
    };
    deep(|| dagre::layout(&mut graph, Some(options)));
    graph
}

fn led_route(
    placed: &Dagre,
    index: usize,
    arrow: &Arrow,
    (upper, lower): (usize, usize),
) -> Option<Route> {
    let edge = placed.edge(
        &upper.to_string(),
        &lower.to_string(),
        Some(&index.to_string()),
    )?;
    let mut points: Vec<Point> = edge
        .points
        .iter()
        .map(|it| Point { x: it.x, y: it.y })
        .collect();
    if upper != arrow.from {
        points.reverse();
    }
    let label = point(edge.x, edge.y);
    Some(Route { points, label })
}

/// From the bottom of one box to that of the other, by a bend below both.
fn direct_route(arrow: &Arrow, middles: &[Point], sizes: &[Point]) -> Route {
    const BEND: f64 = 30.0;
    let bottom = |index: usize, shift: f64| Point {
        x: middles[index].x + shift,
        y: middles[index].y + sizes[index].y / 2.0,
    };
    let (start, end) = (bottom(arrow.from, MARGIN), bottom(arrow.to, -MARGIN));
    let label = Point {
        x: start.x.midpoint(end.x),
        y: start.y.max(end.y) + BEND,
    };
    let points = vec![start, label, end];
    Route { points, label }
}

fn point(x: Option<f64>, y: Option<f64>) -> Point {
    Point {
        x: x.unwrap_or_default(),
        y: y.unwrap_or_default(),
    }
}

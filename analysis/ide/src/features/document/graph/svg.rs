//! A graph as a picture. The `dagre` crate lays it out.
//!
//! It has no styles, only attributes, so it shows the same alone and under a strict content policy.

use dagre::graph::GraphOptions;
use dagre::{EdgeLabel, LayoutOptions, NodeLabel, Point, Ranker};
use semantics::{PieceKind, Semantics, StepReason};
use syntax::deep;

use super::{Edge, Graph, Node, State};
use crate::features::document::anchors::Anchors;
use crate::features::document::html::{binding_attributes, escaped};
use crate::features::document::lines::{Line, Space, lines, spaced, text_width};

const FONT_SIZE: f64 = 15.0;
const LABEL_SIZE: f64 = 12.0;
const LINE_HEIGHT: f64 = 20.0;
const PADDING: f64 = 10.0;
const MARGIN: f64 = 8.0;
const FONTS: &str = "'Latin Modern Roman', 'STIX Two Text', Cambria, 'DejaVu Serif', serif";

/// The pixels for each unit of estimated width. Some fonts are wider than TeX's.
const UNIT: f64 = 0.58 * FONT_SIZE;
const WIDEST_LINE: f32 = 48.0;
const MOST_LINES: usize = 8;

/// The best ranks of a larger graph take too long to find.
const MOST_RANKED_WELL: usize = 200;

type Layout = dagre::graph::Graph<NodeLabel, EdgeLabel>;

/// A whole file, on white.
pub(super) fn file(sema: &Semantics, graph: &Graph, anchors: &mut Anchors<'_>) -> String {
    let (mut content, mut size) = content(sema, graph, anchors);
    if let Some(caption) = graph.caption() {
        size.y += LINE_HEIGHT;
        size.x = size.x.max(2.0 * MARGIN + label_width(&caption));
        let caption = escaped(&caption);
        content += &format!(
            r#"<text x="{MARGIN}" y="{:.1}" font-size="{LABEL_SIZE}" text-anchor="start">{caption}</text>"#,
            size.y - MARGIN
        );
    }
    let paper = r#"<rect width="100%" height="100%" fill="white"/>"#;
    element(&format!("{paper}\n{content}"), size) + "\n"
}

/// An element for a page, in the colour of its text.
pub(in crate::features::document) fn inline(
    sema: &Semantics,
    graph: &Graph,
    anchors: &mut Anchors<'_>,
) -> String {
    let (content, size) = content(sema, graph, anchors);
    element(&content, size)
}

fn element(content: &str, Point { x, y }: Point) -> String {
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"graph\" width=\"{x:.0}\" height=\"{y:.0}\" \
         viewBox=\"0 0 {x:.0} {y:.0}\" font-family=\"{FONTS}\" font-size=\"{FONT_SIZE}\" \
         text-anchor=\"middle\" fill=\"currentColor\">\n{content}</svg>"
    )
}

/// The edges and the nodes, and the size that they take.
fn content(sema: &Semantics, graph: &Graph, anchors: &mut Anchors<'_>) -> (String, Point) {
    let layout = lay_out(sema, graph);
    let mut size = Point { x: 0.0, y: 0.0 };
    let mut reach = |x: f64, y: f64| {
        size.x = size.x.max(x + MARGIN);
        size.y = size.y.max(y + MARGIN);
    };

    let mut content = String::new();
    for edge in &graph.edges {
        let Some(placed) = layout.edge(&edge.from.to_string(), &edge.to.to_string(), None) else {
            continue;
        };
        for point in &placed.points {
            reach(point.x, point.y);
        }
        reach(
            placed.x.unwrap_or_default() + placed.width / 2.0,
            placed.y.unwrap_or_default(),
        );
        content += &arrow(sema, edge, placed, anchors);
    }
    for (index, node) in graph.nodes.iter().enumerate() {
        if let Some(placed) = layout.node(&index.to_string()) {
            let middle = Point {
                x: placed.x.unwrap_or_default(),
                y: placed.y.unwrap_or_default(),
            };
            reach(
                middle.x + placed.width / 2.0,
                middle.y + placed.height / 2.0,
            );
            content += &term(index, node, middle, placed);
        }
    }
    (content, size)
}

fn lay_out(sema: &Semantics, graph: &Graph) -> Layout {
    let mut layout = Layout::with_options(GraphOptions {
        directed: true,
        multigraph: true,
        compound: true,
    });
    for (index, node) in graph.nodes.iter().enumerate() {
        let lines = lines_of(node);
        let widest = lines.iter().map(Line::width).fold(0.0, f32::max);
        let label = NodeLabel {
            width: f64::from(widest) * UNIT + 2.0 * PADDING,
            height: lines.len() as f64 * LINE_HEIGHT + PADDING,
            ..NodeLabel::default()
        };
        layout.set_node(index.to_string(), Some(label));
    }
    for edge in &graph.edges {
        let width = edge
            .labels(sema)
            .iter()
            .map(|(label, _)| label_width(label) + LABEL_SIZE / 2.0)
            .sum();
        let label = EdgeLabel {
            width,
            height: LABEL_SIZE,
            labelpos: dagre::layout::types::LabelPos::Right,
            label_offset: 2.0,
            ..EdgeLabel::default()
        };
        layout.set_edge(
            edge.from.to_string(),
            edge.to.to_string(),
            Some(label),
            None,
        );
    }

    let options = LayoutOptions {
        nodesep: 24.0,
        ranksep: 30.0,
        edgesep: 14.0,
        marginx: MARGIN,
        marginy: MARGIN,
        ranker: if graph.edges.len() > MOST_RANKED_WELL {
            Ranker::TightTree
        } else {
            Ranker::NetworkSimplex
        },
        ..LayoutOptions::default()
    };
    deep(|| dagre::layout(&mut layout, Some(options)));
    layout
}

fn label_width(label: &str) -> f64 {
    f64::from(text_width(label)) * UNIT * LABEL_SIZE / FONT_SIZE
}

fn lines_of(node: &Node) -> Vec<Line<'_>> {
    let mut lines = lines(&node.formula, WIDEST_LINE);
    if lines.len() > MOST_LINES {
        lines.truncate(MOST_LINES);
        lines[MOST_LINES - 1].is_cut = true;
    }
    lines
}

/// A normal form has two frames, and a term with steps that are not shown a dashed one.
fn term(index: usize, node: &Node, middle: Point, placed: &NodeLabel) -> String {
    let frame = |inset: f64, more: &str| {
        let width = placed.width - 2.0 * inset;
        let height = placed.height - 2.0 * inset;
        let corner = format!(
            r#"x="{:.1}" y="{:.1}" rx="{}""#,
            middle.x - width / 2.0,
            middle.y - height / 2.0,
            7.0 - inset
        );
        format!(
            r#"<rect {corner} width="{width:.1}" height="{height:.1}" fill="none" stroke="currentColor" pointer-events="all"{more}/>"#
        )
    };
    let dashed = r#" stroke-dasharray="4 3""#;
    let (attributes, mut inside) = match node.state {
        State::Normal => (
            r#"class="node formula normal""#,
            frame(0.0, "") + &frame(2.5, ""),
        ),
        State::Expanded => (r#"class="node formula""#, frame(0.0, "")),
        State::Unexpanded => (
            r#"class="node formula unexpanded" tabindex="0""#,
            frame(0.0, dashed),
        ),
        State::Unknown => (r#"class="node formula""#, frame(0.0, dashed)),
    };

    let lines = lines_of(node);
    let top = middle.y - lines.len() as f64 * LINE_HEIGHT / 2.0;
    for (number, line) in (0..).zip(&lines) {
        let y = top + LINE_HEIGHT * (f64::from(number) + 0.75);
        inside += &format!(
            r#"<text x="{:.1}" y="{y:.1}">{}</text>"#,
            middle.x,
            text(line)
        );
    }
    format!("<g {attributes} data-node=\"{index}\">{inside}</g>\n")
}

fn text(line: &Line<'_>) -> String {
    let mut text = String::new();
    for (space, piece) in spaced(line.pieces) {
        if space != Space::None {
            text.push(' ');
        }
        let spelling = escaped(&piece.text);
        text += &match piece.kind {
            PieceKind::Variable => format!(
                r#"<tspan font-style="italic"{}>{spelling}</tspan>"#,
                binding_attributes(piece)
            ),
            _ => spelling,
        };
    }
    if line.is_cut { text + " …" } else { text }
}

fn arrow(sema: &Semantics, edge: &Edge, placed: &EdgeLabel, anchors: &mut Anchors<'_>) -> String {
    let [first, .., before_last, last] = &placed.points[..] else {
        return String::new();
    };
    // It bends at each inner point, between the middles of the two stretches there.
    let mut path = format!("M{:.1} {:.1}", first.x, first.y);
    for stretch in placed.points.windows(3) {
        let [from, bend, to] = [&stretch[0], &stretch[1], &stretch[2]];
        let middle = |other: &Point| {
            format!(
                "{:.1} {:.1}",
                bend.x.midpoint(other.x),
                bend.y.midpoint(other.y)
            )
        };
        path += &format!(
            " L{} Q{:.1} {:.1} {}",
            middle(from),
            bend.x,
            bend.y,
            middle(to)
        );
    }
    let angle = (last.y - before_last.y)
        .atan2(last.x - before_last.x)
        .to_degrees();
    let end = format!("{:.1} {:.1}", last.x, last.y);

    let mut labels = Vec::new();
    for (label, rule) in edge.labels(sema) {
        labels.push(match rule.and_then(|it| anchors.link_item(it)) {
            Some(id) => format!(r##"<a href="#{id}">{}</a>"##, escaped(label)),
            None => escaped(label),
        });
    }
    let place = format!(
        r#"x="{:.1}" y="{:.1}""#,
        placed.x.unwrap_or_default(),
        placed.y.unwrap_or_default() + LABEL_SIZE / 3.0
    );
    format!(
        "<g class=\"edge\">{}<path d=\"{path} L{end}\" fill=\"none\" stroke=\"currentColor\"/>\
         <path d=\"M0 0l-8 3.2l2 -3.2l-2 -3.2z\" transform=\"translate({end}) rotate({angle:.1})\"/>\
         <text {place} font-size=\"{LABEL_SIZE}\">{}</text></g>\n",
        tooltip(sema, edge),
        labels.join(", ")
    )
}

/// All the rules of the step, from the root of its derivation on.
fn tooltip(sema: &Semantics, edge: &Edge) -> String {
    let Some(StepReason::Rules(rules)) = edge.reasons.first() else {
        return String::new();
    };
    let labels: Vec<&str> = rules.iter().map(|&it| sema.outline(it).name()).collect();
    format!("<title>{}</title>", escaped(&labels.join(", ")))
}

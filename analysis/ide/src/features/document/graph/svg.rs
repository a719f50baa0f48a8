//! A graph as a picture.
//!
//! It has no styles, only attributes, so it shows the same alone and under a strict content policy.

use semantics::{PieceKind, Semantics, StepReason};

use super::layout::{Arrow, MARGIN, Point, Route, lay_out};
use super::{Edge, Graph, Node, State};
use crate::features::document::anchors::Anchors;
use crate::features::document::html::{binding_attributes, escaped};
use crate::features::document::lines::{Line, Space, lines, spaced, text_width};

const FONT_SIZE: f64 = 15.0;
const LABEL_SIZE: f64 = 12.0;
const LINE_HEIGHT: f64 = 20.0;
const PADDING: f64 = 10.0;
const FONTS: &str = "'Latin Modern Roman', 'STIX Two Text', Cambria, 'DejaVu Serif', serif";

/// The pixels for each unit of estimated width. Some fonts are wider than TeX's.
const UNIT: f64 = 0.58 * FONT_SIZE;
const WIDEST_LINE: f32 = 48.0;
const MOST_LINES: usize = 8;

const FRAME: &str = r#"fill="none" stroke="currentColor" pointer-events="all""#;

/// It keeps a label clear of the arrows behind it. On a page, a style gives it the paper's colour.
const HALO: &str = r#"stroke="white" stroke-width="4" paint-order="stroke""#;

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
    let sizes: Vec<Point> = graph.nodes.iter().map(size_of_node).collect();
    let arrows: Vec<Arrow> = graph.edges.iter().map(|it| arrow_for(sema, it)).collect();
    let layout = lay_out(&sizes, &arrows);

    let mut whole = Point::default();
    let mut reach = |middle: Point, size: Point| {
        whole.x = whole.x.max(middle.x + size.x / 2.0 + MARGIN);
        whole.y = whole.y.max(middle.y + size.y / 2.0 + MARGIN);
    };
    let mut content = String::new();
    for (index, route) in layout.routes.iter().enumerate() {
        for &point in &route.points {
            reach(point, Point::default());
        }
        reach(route.label, arrows[index].label);
        content += &arrow(sema, &graph.edges[index], route, anchors);
    }
    for (index, node) in graph.nodes.iter().enumerate() {
        reach(layout.middles[index], sizes[index]);
        content += &term(index, node, layout.middles[index], sizes[index]);
    }
    (content, whole)
}

fn size_of_node(node: &Node) -> Point {
    let lines = lines_of(node);
    let widest = lines.iter().map(Line::width).fold(0.0, f32::max);
    Point {
        x: f64::from(widest) * UNIT + 2.0 * PADDING,
        y: lines.len() as f64 * LINE_HEIGHT + PADDING,
    }
}

fn arrow_for(sema: &Semantics, edge: &Edge) -> Arrow {
    let labels = edge.labels(sema).into_iter();
    let width = labels
        .map(|(label, _)| label_width(label) + LABEL_SIZE / 2.0)
        .sum();
    Arrow {
        from: edge.from,
        to: edge.to,
        label: Point {
            x: width,
            y: LABEL_SIZE,
        },
    }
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
fn term(index: usize, node: &Node, middle: Point, size: Point) -> String {
    let frame = |inset: f64, more: &str| {
        let width = size.x - 2.0 * inset;
        let height = size.y - 2.0 * inset;
        let corner = format!(
            r#"x="{:.1}" y="{:.1}" rx="{}""#,
            middle.x - width / 2.0,
            middle.y - height / 2.0,
            7.0 - inset
        );
        format!(r#"<rect {corner} width="{width:.1}" height="{height:.1}" {FRAME}{more}/>"#)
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
        let place = if lines.len() == 1 {
            format!(r#"x="{:.1}""#, middle.x)
        } else {
            let left = middle.x - size.x / 2.0 + PADDING + FONT_SIZE * line.indent as f64;
            format!(r#"x="{left:.1}" text-anchor="start""#)
        };
        inside += &format!(r#"<text {place} y="{y:.1}">{}</text>"#, text(line));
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

fn arrow(sema: &Semantics, edge: &Edge, route: &Route, anchors: &mut Anchors<'_>) -> String {
    let [first, .., before_last, last] = &route.points[..] else {
        return String::new();
    };
    // It bends at each inner point, between the middles of the two stretches there.
    let mut path = format!("M{:.1} {:.1}", first.x, first.y);
    for stretch in route.points.windows(3) {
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
        route.label.x,
        route.label.y + LABEL_SIZE / 3.0
    );
    format!(
        "<g class=\"edge\">{}<path d=\"{path} L{end}\" fill=\"none\" stroke=\"currentColor\"/>\
         <path d=\"M0 0l-8 3.2l2 -3.2l-2 -3.2z\" transform=\"translate({end}) rotate({angle:.1})\"/>\
         <text {place} {HALO} font-size=\"{LABEL_SIZE}\">{}</text></g>\n",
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

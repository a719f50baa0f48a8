//! A graph in Graphviz's language.

use semantics::{Piece, Semantics};

use super::{Graph, State};

pub(super) fn dot(sema: &Semantics, graph: &Graph) -> String {
    let mut lines = vec![
        "digraph reduction {".to_owned(),
        "  node [shape=box, style=rounded];".to_owned(),
    ];
    if let Some(caption) = graph.caption() {
        lines.push(format!("  label={};", quoted(&caption)));
    }
    for (index, node) in graph.nodes.iter().enumerate() {
        let mark = match node.state {
            State::Normal => ", peripheries=2",
            State::Expanded => "",
            State::Unexpanded | State::Unknown => ", style=\"rounded,dashed\"",
        };
        lines.push(format!(
            "  n{index} [label={}{mark}];",
            quoted(&Piece::join(&node.formula))
        ));
    }
    for edge in &graph.edges {
        let labels: Vec<&str> = edge
            .labels(sema)
            .into_iter()
            .map(|(label, _)| label)
            .collect();
        let label = match labels[..] {
            [] => String::new(),
            _ => format!(" [label={}]", quoted(&labels.join(", "))),
        };
        lines.push(format!("  n{} -> n{}{label};", edge.from, edge.to));
    }
    lines.join("\n") + "\n}\n"
}

/// Graphviz reads escapes and entities in a label.
fn quoted(text: &str) -> String {
    let escaped = text
        .replace('\\', r"\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;");
    format!("\"{}\"", escaped.replace(char::is_control, " "))
}

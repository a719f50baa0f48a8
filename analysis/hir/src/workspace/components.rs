//! The strongly connected components of a graph.

use std::hash::Hash;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use rustc_hash::FxHashMap;

/// Each component comes after all those that it has an edge to. Edges that leave `nodes` are
/// ignored.
pub(super) fn components<Node, Edges>(
    nodes: &[Node],
    edges: impl Fn(Node) -> Edges,
) -> Vec<Vec<Node>>
where
    Node: Copy + Eq + Hash,
    Edges: Iterator<Item = Node>,
{
    let mut graph: DiGraph<Node, ()> = DiGraph::with_capacity(nodes.len(), nodes.len());
    let indices: FxHashMap<Node, _> = nodes.iter().map(|&it| (it, graph.add_node(it))).collect();
    for (from, &node) in graph.node_indices().zip(nodes) {
        for target in edges(node) {
            if let Some(&to) = indices.get(&target) {
                graph.add_edge(from, to, ());
            }
        }
    }

    // Unlike petgraph's `tarjan_scc`, this does not recurse, so no chain is too long for it.
    let components = kosaraju_scc(&graph).into_iter();
    components
        .map(|members| members.into_iter().map(|index| graph[index]).collect())
        .collect()
}

//! The strongly connected components of a graph, by Tarjan's algorithm without recursion.

use std::hash::Hash;

use rustc_hash::FxHashMap;

/// The number of a node whose component is complete.
const DONE: usize = usize::MAX;
/// The number of a node that the search has yet to reach.
const UNSEEN: usize = usize::MAX - 1;

/// Gives `visit` each component, after all those that it has an edge to. Edges that leave `nodes` are ignored.
pub(crate) fn each_component<Node, Edges>(
    nodes: &[Node],
    edges: impl Fn(Node) -> Edges,
    mut visit: impl FnMut(&mut [Node]),
) where
    Node: Copy + Eq + Hash,
    Edges: Iterator<Item = Node>,
{
    let mut numbers: FxHashMap<Node, usize> = nodes.iter().map(|&node| (node, UNSEEN)).collect();
    let mut open = Vec::new();
    let mut path = Vec::new();
    for &root in nodes {
        let mut entering = Some(root).filter(|root| numbers[root] == UNSEEN);
        loop {
            if let Some(node) = entering.take() {
                numbers.insert(node, open.len());
                path.push((node, open.len(), edges(node)));
                open.push(node);
            }
            let Some((node, lowest, unfollowed)) = path.last_mut() else {
                break;
            };
            if let Some(next) = unfollowed.next() {
                match numbers.get(&next) {
                    Some(&UNSEEN) => entering = Some(next),
                    Some(&number) => *lowest = number.min(*lowest),
                    None => {}
                }
                continue;
            }

            let number = numbers[node];
            let lowest = *lowest;
            path.pop();
            if lowest == number {
                visit(&mut open[number..]);
                numbers.extend(open.drain(number..).map(|member| (member, DONE)));
            } else if let Some((_, outer, _)) = path.last_mut() {
                *outer = lowest.min(*outer);
            }
        }
    }
}

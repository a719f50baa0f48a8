//! Selections that grow from the cursor outwards.

use hir::FilePosition;
use semantics::Semantics;
use syntax::{Node, TextRange, TextSize, Tree};

/// Clients read the answer by recursion, so it must not be as deep as a term can be.
const MOST_LEVELS: usize = 48;

pub(crate) fn selections(sema: &Semantics, position: FilePosition) -> Vec<TextRange> {
    let text = sema.file(position.file).source().text();
    let mut outermost_first = vec![TextRange::up_to(TextSize::of(text))];
    if let Some((item, offset)) = sema.item_at(position) {
        let item_start = position.offset - offset;
        for range in ranges_around(&sema.tree(item), offset) {
            outermost_first.push(range + item_start);
        }
    }

    outermost_first.dedup();
    outermost_first
        .into_iter()
        .rev()
        .take(MOST_LEVELS)
        .collect()
}

/// The nodes and the token that touch `offset`, outermost first.
fn ranges_around(tree: &Tree, offset: TextSize) -> Vec<TextRange> {
    let nodes: Vec<Node<'_>> = tree.root().covering(TextRange::empty(offset)).collect();
    let mut ranges: Vec<TextRange> = nodes.iter().map(|node| node.trimmed_range()).collect();
    ranges.retain(|range| range.contains_inclusive(offset));

    if let Some(innermost) = nodes.last() {
        let tokens = innermost.tokens().map(|token| token.range);
        ranges.extend(tokens.filter(|it| it.contains_inclusive(offset)).last());
    }
    ranges
}

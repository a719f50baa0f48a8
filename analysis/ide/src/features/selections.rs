//! Selections that grow from the cursor outwards.

use std::cmp::Reverse;

use hir::FilePosition;
use hir::body::Body;
use semantics::Semantics;
use syntax::{Node, TextRange, TextSize, Tree};

/// Clients read the answer by recursion, so it must not be as deep as a term can be.
const MOST_LEVELS: usize = 48;

pub(crate) fn selections(sema: &Semantics, position: FilePosition) -> Vec<TextRange> {
    let text = sema.file(position.file).source().text();
    let mut outermost_first = vec![TextRange::up_to(TextSize::of(text))];
    if let Some((item, offset)) = sema.item_at(position) {
        let item_start = position.offset - offset;
        let mut ranges = ranges_around(&sema.tree(item), offset);
        add_quoted(sema.body(item), offset, &mut ranges);
        for range in ranges {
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

/// The tree has the text of a quotation as one token, whose phrases only the body knows.
fn add_quoted(body: &Body, offset: TextSize, ranges: &mut Vec<TextRange>) {
    let Some(quotation) = body.quotation_around(TextRange::empty(offset)) else {
        return;
    };
    ranges.retain(|it| it.contains_range(quotation.range));

    let exprs = body
        .exprs_around(TextRange::empty(offset))
        .map(|it| body[it].range);
    let patterns = body.patterns.values().map(|it| it.range);
    let name = body.occurrence_at(offset).map(|it| it.range);
    let mut phrases: Vec<TextRange> = exprs.chain(patterns).chain(name).collect();
    phrases.sort_by_key(|it| Reverse(it.len()));
    for phrase in phrases
        .into_iter()
        .filter(|it| it.contains_inclusive(offset))
    {
        if ranges
            .last()
            .is_some_and(|outer| outer.contains_range(phrase))
        {
            ranges.push(phrase);
        }
    }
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

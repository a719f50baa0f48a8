//! A cursor in a quotation, which is most often half typed.

use hir::notation::{Expected, Fit, Question};
use hir::{FilePosition, Item};
use semantics::Semantics;
use syntax::notation::{QuotedKind, QuotedToken, Unknowns, quoted_tokens};
use syntax::{Element, Node, NodeKind, TextRange, TextSize, TokenKind, Tree};

use super::cursor::item_being_typed;

/// What is known at a cursor that is between the backticks of a quotation, and in no `$(..)`.
pub(crate) struct QuotedCursor {
    pub(crate) item: Item,
    /// What has been typed of a word, from the start of the item.
    pub(crate) word: TextRange,
    /// Where the quotation starts.
    pub(crate) start: TextSize,
    pub(crate) is_pattern: bool,
    /// What may come in the place of the word. None if the text before it has no reading.
    pub(crate) expected: Option<Expected>,
}

impl QuotedCursor {
    pub(crate) fn at(sema: &Semantics, position: FilePosition) -> Option<QuotedCursor> {
        let (item, offset) = item_being_typed(sema, position)?;
        if !sema.outline(item).has_quotations {
            return None;
        }
        let tree = sema.tree(item);
        let quotation = innermost_open(&tree, offset).filter(|it| it.kind() != NodeKind::Splice)?;

        let grammar = sema.grammar(item);
        let mut tokens = quoted_tokens(quotation, &grammar.signs, Unknowns::Allowed);
        tokens.retain(|token| token.range.start() < offset);
        let typed = tokens.pop_if(|last| offset <= last.range.end() && is_word(last));

        let start = quotation.range().start();
        let read = sema
            .body(item)
            .quotations()
            .iter()
            .find(|it| it.range.start() == start);
        let is_pattern = quotation.kind() == NodeKind::QuotationPattern;
        let question = Question {
            tokens: &tokens,
            fits: &vec![Fit::Any; tokens.len()],
            sort: read.and_then(|it| it.sort.as_ref()),
            is_pattern,
        };
        Some(QuotedCursor {
            item,
            word: TextRange::new(typed.map_or(offset, |it| it.range.start()), offset),
            start,
            is_pattern,
            expected: grammar.expected_after(question),
        })
    }

    /// The text of the word. The cursor may be in the blank space past the item.
    pub(crate) fn prefix<'a>(&self, sema: &'a Semantics) -> &'a str {
        if self.word.is_empty() {
            ""
        } else {
            &sema.text(self.item)[self.word]
        }
    }
}

/// Where the ordinary text that leads up to `offset` starts: after the last backtick or `$(`.
pub(crate) fn start_of_ordinary_text(tree: &Tree, offset: TextSize) -> TextSize {
    let leaves = tree
        .root()
        .leaves()
        .take_while(|it| it.range.end() <= offset);
    let marks = leaves.filter(|it| {
        matches!(
            it.kind,
            TokenKind::Backtick | TokenKind::SpliceOpen | TokenKind::Quoted
        )
    });
    marks.last().map(|it| it.range.end()).unwrap_or_default()
}

/// The innermost quotation or splice that is open at `offset`.
fn innermost_open(tree: &Tree, offset: TextSize) -> Option<Node<'_>> {
    let is_open = |node: &Node<'_>| {
        let (opener, closer) = match node.kind() {
            NodeKind::Quotation | NodeKind::QuotationPattern => ("`", TokenKind::Backtick),
            NodeKind::Splice => ("$(", TokenKind::CloseParen),
            _ => return false,
        };
        let is_closed = node
            .tokens()
            .skip(1)
            .any(|it| it.kind == closer && it.range.start() < offset);
        node.range().start() + TextSize::of(opener) <= offset && !is_closed
    };
    let nodes = tree.root().descendants().filter_map(Element::node);
    nodes
        .take_while(|it| it.range().start() < offset)
        .filter(is_open)
        .last()
}

/// Whether more typing could make another token of it.
fn is_word(token: &QuotedToken<'_>) -> bool {
    match token.kind {
        QuotedKind::Operand(kind) => matches!(
            kind,
            TokenKind::Name | TokenKind::Upper | TokenKind::Unknown
        ),
        QuotedKind::Sign(_) => token.text.starts_with(|c: char| c.is_ascii_alphabetic()),
        QuotedKind::Stray => true,
        QuotedKind::Splice => false,
    }
}

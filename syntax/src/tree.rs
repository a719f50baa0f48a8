//! One item's tree, and borrowed views of it. Ranges count from the start of the item.
//!
//! The views walk rowan's green tree directly: they allocate nothing, and unlike rowan's cursors never recurse.

use rowan::{GreenNode, GreenNodeData, NodeOrToken, TextRange, TextSize};

use crate::{Context, Kind};

pub struct Tree {
    green: GreenNode,
    error: Option<SyntaxError>,
    next_context: Context,
    nesting: u32,
    has_read_far: bool,
}

/// The first thing wrong in an item. What follows from it is not reported.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub range: TextRange,
    pub message: String,
    /// Whether the item is past a limit, rather than malformed.
    pub is_limit: bool,
}

impl Tree {
    pub(crate) fn new(
        green: GreenNode,
        error: Option<SyntaxError>,
        next_context: Context,
        nesting: u32,
        has_read_far: bool,
    ) -> Tree {
        Tree {
            green,
            error,
            next_context,
            nesting,
            has_read_far,
        }
    }

    pub fn root(&self) -> Node<'_> {
        Node {
            green: &self.green,
            start: TextSize::new(0),
        }
    }

    pub fn error(&self) -> Option<&SyntaxError> {
        self.error.as_ref()
    }

    /// The context in which the next item starts.
    pub fn next_context(&self) -> Context {
        self.next_context
    }

    /// Whether any later edit may change this tree, and not just one within [`crate::LOOKAHEAD_ITEMS`].
    pub fn has_read_far(&self) -> bool {
        self.has_read_far
    }
}

impl Drop for Tree {
    /// rowan drops a tree by recursion, so a deep one gets a stack to match.
    fn drop(&mut self) {
        const STACK_PER_LEVEL: usize = 8 << 10;
        if self.nesting > 16 {
            let green =
                std::mem::replace(&mut self.green, GreenNode::new(Kind::BlankItem.raw(), []));
            let needed = self.nesting as usize * STACK_PER_LEVEL;
            stacker::maybe_grow(needed, needed, || drop(green));
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Node<'a> {
    green: &'a GreenNodeData,
    start: TextSize,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub range: TextRange,
}

#[derive(Clone, Copy, Debug)]
pub enum Element<'a> {
    Node(Node<'a>),
    Token(Token<'a>),
}

impl<'a> Node<'a> {
    pub fn kind(self) -> Kind {
        Kind::from_raw(self.green.kind())
    }

    /// Only an item's root has white space or comments at its edges.
    pub fn range(self) -> TextRange {
        TextRange::at(self.start, self.green.text_len())
    }

    /// The children, with white space and comments.
    pub fn elements(self) -> impl Iterator<Item = Element<'a>> {
        let mut next = self.start;
        self.green.children().map(move |child| {
            let range = TextRange::at(next, child.text_len());
            next = range.end();
            match child {
                NodeOrToken::Node(green) => Element::Node(Node {
                    green,
                    start: range.start(),
                }),
                NodeOrToken::Token(token) => Element::Token(Token {
                    kind: Kind::from_raw(token.kind()),
                    text: token.text(),
                    range,
                }),
            }
        })
    }

    /// The child nodes that the grammar gives this node: all but skipped text.
    pub fn nodes(self) -> impl Iterator<Item = Node<'a>> {
        self.elements().filter_map(|element| match element {
            Element::Node(node) if node.kind() != Kind::Skipped => Some(node),
            _ => None,
        })
    }

    /// The child tokens, without white space and comments.
    pub fn tokens(self) -> impl Iterator<Item = Token<'a>> {
        self.elements().filter_map(|element| match element {
            Element::Token(token) if !token.kind.is_trivia() => Some(token),
            _ => None,
        })
    }

    pub fn node(self, kind: Kind) -> Option<Node<'a>> {
        self.nodes().find(|node| node.kind() == kind)
    }

    pub fn token(self, kind: Kind) -> Option<Token<'a>> {
        self.tokens().find(|token| token.kind == kind)
    }

    /// Everything below this node, in source order, a node before its children.
    pub fn descendants(self) -> impl Iterator<Item = Element<'a>> {
        let mut open = vec![self.elements()];
        std::iter::from_fn(move || {
            loop {
                let Some(element) = open.last_mut()?.next() else {
                    open.pop();
                    continue;
                };
                if let Element::Node(node) = element {
                    open.push(node.elements());
                }
                return Some(element);
            }
        })
    }

    /// Every token below this node. Their texts, joined, are the node's text.
    pub fn leaves(self) -> impl Iterator<Item = Token<'a>> {
        self.descendants().filter_map(|element| match element {
            Element::Token(token) => Some(token),
            Element::Node(_) => None,
        })
    }

    /// This node and those below it that cover `range`, outermost first.
    pub fn covering(self, range: TextRange) -> impl Iterator<Item = Node<'a>> {
        std::iter::successors(Some(self), move |node| {
            let reached = node
                .nodes()
                .take_while(|child| child.start <= range.start());
            reached
                .filter(|child| child.range().contains_range(range))
                .last()
        })
    }

    /// The range without white space and comments at its edges.
    pub fn trimmed_range(self) -> TextRange {
        let ranges = self.elements().filter_map(|element| match element {
            Element::Node(node) => Some(node.range()),
            Element::Token(token) => (!token.kind.is_trivia()).then_some(token.range),
        });
        ranges
            .reduce(TextRange::cover)
            .unwrap_or(TextRange::empty(self.start))
    }
}

//! One item's tree, and untyped views of it. Ranges count from the start of the item.
//!
//! The views walk rowan's green tree directly: they allocate nothing, and unlike rowan's cursors
//! never recurse.

use rowan::{GreenNode, GreenNodeData, NodeOrToken, SyntaxKind, TextRange, TextSize};

use crate::vocabulary::TokenKind;

/// The lossless tree of one item, with the comments above it and the rest of its last line.
pub struct Tree {
    pub(crate) green: GreenNode,
    pub(crate) error: Option<SyntaxError>,
    pub(crate) next_context: Context,
    /// The most brackets and binders that are open at once.
    pub(crate) nesting: u32,
    pub(crate) has_read_far: bool,
    pub(crate) has_clue: bool,
}

/// All that the parser carries from one item to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Context {
    TopLevel,
    /// Among the bindings of a top-level `let` of `.lam`. Real programs are one such `let`, so each
    /// binding is an item.
    InLet,
}

/// The first thing wrong in an item. What follows from it is not reported.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub range: TextRange,
    pub message: String,
    pub kind: ErrorKind,
    pub corrections: Vec<Correction>,
}

/// Why the text of an item cannot be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    Malformed,
    /// A λ file has a token that fits nowhere, and may belong to a form that is not read.
    UnknownForm,
    PastLimit,
    /// The notations in scope give a quotation no reading, or two.
    Notation,
}

/// A change to the text of an item that mends a mistake.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Correction {
    pub title: String,
    /// Each range, and what to put in its place.
    pub edits: Vec<(TextRange, String)>,
}

impl Correction {
    /// Puts `text` in the place of `range`, and is called after that text.
    pub fn write(range: TextRange, text: impl Into<String>) -> Correction {
        let text = text.into();
        Correction {
            title: format!("Write `{text}`"),
            edits: vec![(range, text)],
        }
    }

    /// Puts a missing comma at `offset`.
    pub(crate) fn add_comma(offset: TextSize) -> Correction {
        Correction {
            title: "Add the comma".to_owned(),
            edits: vec![(TextRange::empty(offset), ",".to_owned())],
        }
    }

    /// Makes the text at `range` the argument of `name`.
    pub fn wrap(range: TextRange, name: &str) -> Correction {
        Correction {
            title: format!("Put it in `{name}(..)`"),
            edits: vec![
                (TextRange::empty(range.start()), format!("{name}(")),
                (TextRange::empty(range.end()), ")".to_owned()),
            ],
        }
    }
}

/// A node of a tree. [`crate::ast`] gives its kind, and names its children.
#[derive(Clone, Copy, Debug)]
pub struct Node<'a> {
    green: &'a GreenNodeData,
    start: TextSize,
}

/// A leaf of a tree.
#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: TokenKind,
    pub text: &'a str,
    pub range: TextRange,
}

/// A child of a node.
#[derive(Clone, Copy, Debug)]
pub enum Element<'a> {
    Node(Node<'a>),
    Token(Token<'a>),
}

impl Tree {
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

    /// Whether any later edit may change this tree, and not just one within
    /// [`crate::LOOKAHEAD_ITEMS`].
    pub fn has_read_far(&self) -> bool {
        self.has_read_far
    }

    /// Whether the item has something that a dialect may read otherwise. A file in whose plain
    /// reading no item has is plain.
    pub fn has_clue(&self) -> bool {
        self.has_clue
    }
}

/// rowan compares by recursion, which a deep tree has no stack for.
impl PartialEq for Tree {
    fn eq(&self, other: &Tree) -> bool {
        fn outline(element: Element<'_>) -> (u16, TextRange, &str) {
            match element {
                Element::Node(node) => (node.raw_kind(), node.range(), ""),
                Element::Token(token) => (token.kind as u16, token.range, token.text),
            }
        }

        let own = self.root().descendants().map(outline);
        self.error == other.error
            && self.root().raw_kind() == other.root().raw_kind()
            && own.eq(other.root().descendants().map(outline))
    }
}

impl Eq for Tree {}

/// rowan drops a tree by recursion, so a deep one gets a stack to match.
impl Drop for Tree {
    fn drop(&mut self) {
        const SHALLOW: u32 = 16;
        const STACK_PER_LEVEL: usize = 8 << 10;
        if self.nesting > SHALLOW {
            let green = std::mem::replace(&mut self.green, GreenNode::new(SyntaxKind(0), []));
            let needed = self.nesting as usize * STACK_PER_LEVEL;
            stacker::maybe_grow(needed, needed, || drop(green));
        }
    }
}

impl<'a> Node<'a> {
    pub(crate) fn raw_kind(self) -> u16 {
        self.green.kind().0
    }

    /// Only an item's root has white space or comments at its edges.
    pub fn range(self) -> TextRange {
        TextRange::at(self.start, self.green.text_len())
    }

    /// The range without white space and comments at its edges.
    pub fn trimmed_range(self) -> TextRange {
        self.elements()
            .filter(|element| !element.token().is_some_and(|it| it.kind.is_trivia()))
            .map(Element::range)
            .reduce(TextRange::cover)
            .unwrap_or(TextRange::empty(self.start))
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
                    kind: TokenKind::ALL[usize::from(token.kind().0)],
                    text: token.text(),
                    range,
                }),
            }
        })
    }

    /// The child tokens, without white space and comments.
    pub fn tokens(self) -> impl Iterator<Item = Token<'a>> {
        let tokens = self.elements().filter_map(Element::token);
        tokens.filter(|token| !token.kind.is_trivia())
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
        self.descendants().filter_map(Element::token)
    }
}

impl<'a> Element<'a> {
    pub fn node(self) -> Option<Node<'a>> {
        match self {
            Element::Node(node) => Some(node),
            Element::Token(_) => None,
        }
    }

    pub fn token(self) -> Option<Token<'a>> {
        match self {
            Element::Node(_) => None,
            Element::Token(token) => Some(token),
        }
    }

    pub fn range(self) -> TextRange {
        match self {
            Element::Node(node) => node.range(),
            Element::Token(token) => token.range,
        }
    }
}

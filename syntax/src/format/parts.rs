//! A node's children, each with the comments and line ends before it.

use rowan::TextRange;

use crate::ast::NodeKind;
use crate::tree::{Element, Node};
use crate::vocabulary::TokenKind;

/// A child other than white space, a comment or a comma.
pub(super) struct Part<'a> {
    pub(super) gap: Gap<'a>,
    pub(super) element: Element<'a>,
}

/// The kind of a part, which may be a token or a node.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum PartKind {
    Token(TokenKind),
    Node(NodeKind),
}

/// What lies between two parts. A comma counts as part of it, so that it can move ahead of the
/// comments.
#[derive(Default)]
pub(super) struct Gap<'a> {
    pub(super) has_comma: bool,
    pub(super) comments: Vec<Comment<'a>>,
    /// How many line ends follow the last comment, or the part before.
    pub(super) line_ends: usize,
    /// How wide the last white space is.
    pub(super) spaces: usize,
}

impl Gap<'_> {
    pub(super) fn is_on_one_line(&self) -> bool {
        let is_inline = |it: &Comment<'_>| it.line_ends == 0 && !it.text.contains(['\n', '\r']);
        self.line_ends == 0 && self.comments.iter().all(is_inline)
    }
}

/// A comment in a gap.
pub(super) struct Comment<'a> {
    pub(super) text: &'a str,
    /// How many line ends come before it: none if it trails code.
    pub(super) line_ends: usize,
}

/// The parts of `node`, and the gap after the last.
pub(super) fn split(node: Node<'_>) -> (Vec<Part<'_>>, Gap<'_>) {
    let mut parts = Vec::new();
    let mut gap = Gap::default();
    let mut line_ends_in_a_row = 0;
    for element in node.elements() {
        match element {
            Element::Token(token) if token.kind == TokenKind::Whitespace => {
                if token.text.ends_with(['\n', '\r']) {
                    line_ends_in_a_row += 1;
                }
                gap.spaces = token.text.chars().count();
                gap.line_ends = gap.line_ends.max(line_ends_in_a_row);
                continue;
            }
            Element::Token(token) if token.kind == TokenKind::Comment => {
                gap.comments.push(Comment {
                    text: token.text.trim_end(),
                    line_ends: std::mem::take(&mut gap.line_ends),
                });
            }
            Element::Token(token) if token.kind == TokenKind::Comma => gap.has_comma = true,
            _ => parts.push(Part {
                gap: std::mem::take(&mut gap),
                element,
            }),
        }
        line_ends_in_a_row = 0;
    }
    (parts, gap)
}

/// The parts on either side of one child, and that child.
pub(super) struct Around<'p, 'a> {
    pub(super) before: &'p [Part<'a>],
    pub(super) child: &'p Part<'a>,
    pub(super) after: &'p [Part<'a>],
}

/// Divides `parts` at a named child, given by its range.
pub(super) fn around<'p, 'a>(parts: &'p [Part<'a>], child: Option<TextRange>) -> Around<'p, 'a> {
    let index = parts
        .iter()
        .position(|part| Some(part.element.range()) == child)
        .expect("an item with no syntax error has all its children");
    Around {
        before: &parts[..index],
        child: &parts[index],
        after: &parts[index + 1..],
    }
}

impl<'a> Part<'a> {
    pub(super) fn kind(&self) -> PartKind {
        match self.element {
            Element::Node(node) => PartKind::Node(node.kind()),
            Element::Token(token) => PartKind::Token(token.kind),
        }
    }

    pub(super) fn is_token(&self, kind: TokenKind) -> bool {
        self.kind() == PartKind::Token(kind)
    }

    pub(super) fn is_node(&self, kind: NodeKind) -> bool {
        self.kind() == PartKind::Node(kind)
    }

    /// The text of a token.
    pub(super) fn spelling(&self) -> Option<&'a str> {
        self.element.token().map(|token| token.text)
    }

    pub(super) fn starts_line(&self) -> bool {
        self.gap.line_ends > 0
    }

    pub(super) fn follows_comment(&self) -> bool {
        !self.gap.comments.is_empty()
    }

    pub(super) fn is_short(&self) -> bool {
        are_short(std::slice::from_ref(self))
    }
}

/// Whether `parts` are too little to be worth more than one line. How they are laid out now makes
/// no difference.
pub(super) fn are_short(parts: &[Part<'_>]) -> bool {
    use TokenKind::{Comma, Comment, IfKw, LetKw, MatchKw, Whitespace};
    const SHORT: usize = 20;
    if parts.iter().skip(1).take(SHORT).any(Part::follows_comment) {
        return false;
    }

    let tokens = parts.iter().flat_map(|part| {
        let below = part.element.node().into_iter().flat_map(Node::leaves);
        part.element.token().into_iter().chain(below)
    });
    let mut length = 0;
    for token in tokens.filter(|token| !matches!(token.kind, Whitespace | Comma)) {
        length += token.text.chars().take(SHORT + 1).count();
        if length > SHORT || matches!(token.kind, Comment | MatchKw | IfKw | LetKw) {
            return false;
        }
    }
    true
}

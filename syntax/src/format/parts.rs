//! A node's children, each with the comments and line ends before it.

use crate::{Element, Kind, Node};

/// A child other than white space, a comment or a comma.
pub(super) struct Part<'a> {
    pub(super) gap: Gap<'a>,
    pub(super) element: Element<'a>,
}

/// What lies between two parts. A comma counts as part of it, so that it can move ahead of the comments.
#[derive(Default)]
pub(super) struct Gap<'a> {
    pub(super) has_comma: bool,
    pub(super) comments: Vec<Comment<'a>>,
    /// How many line ends follow the last comment, or the part before.
    pub(super) line_ends: usize,
}

pub(super) struct Comment<'a> {
    pub(super) text: &'a str,
    /// How many line ends come before it: none if it trails code.
    pub(super) line_ends: usize,
}

/// The parts of `node`, and the gap after the last.
pub(super) fn split(node: Node<'_>) -> (Vec<Part<'_>>, Gap<'_>) {
    let (mut parts, mut gap, mut line_ends_in_a_row) = (Vec::new(), Gap::default(), 0);
    for element in node.elements() {
        match element {
            Element::Token(token) if token.kind == Kind::Whitespace => {
                line_ends_in_a_row += usize::from(token.text.ends_with(['\n', '\r']));
                gap.line_ends = gap.line_ends.max(line_ends_in_a_row);
                continue;
            }
            Element::Token(token) if token.kind == Kind::Comment => {
                let line_ends = std::mem::take(&mut gap.line_ends);
                gap.comments.push(Comment {
                    text: token.text.trim_end(),
                    line_ends,
                });
            }
            Element::Token(token) if token.kind == Kind::Comma => gap.has_comma = true,
            _ => parts.push(Part {
                gap: std::mem::take(&mut gap),
                element,
            }),
        }
        line_ends_in_a_row = 0;
    }
    (parts, gap)
}

impl<'a> Part<'a> {
    pub(super) fn kind(&self) -> Kind {
        match self.element {
            Element::Node(node) => node.kind(),
            Element::Token(token) => token.kind,
        }
    }

    /// The text of a token.
    pub(super) fn spelling(&self) -> Option<&'a str> {
        match self.element {
            Element::Node(_) => None,
            Element::Token(token) => Some(token.text),
        }
    }

    pub(super) fn starts_line(&self) -> bool {
        self.gap.line_ends > 0
    }

    pub(super) fn follows_comment(&self) -> bool {
        !self.gap.comments.is_empty()
    }
}

/// Whether `parts` are too little to be worth more than one line. How they are laid out now makes no difference.
pub(super) fn are_short(parts: &[Part<'_>]) -> bool {
    const SHORT: usize = 20;
    let mut length = 0;
    let mut fits = |kind, text: &str| {
        if !matches!(kind, Kind::Whitespace | Kind::Comma) {
            length += text.chars().take(SHORT + 1).count();
        }
        length <= SHORT
            && !matches!(
                kind,
                Kind::Comment | Kind::MatchKw | Kind::IfKw | Kind::LetKw
            )
    };
    parts
        .iter()
        .skip(1)
        .take(SHORT)
        .all(|part| !part.follows_comment())
        && parts.iter().all(|part| match part.element {
            Element::Node(node) => node.leaves().all(|token| fits(token.kind, token.text)),
            Element::Token(token) => fits(token.kind, token.text),
        })
}

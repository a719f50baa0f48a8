//! The pieces that both languages build their layouts from. The `pretty` crate then chooses the
//! line breaks.

use std::cell::Cell;

use pretty::{Arena, DocAllocator, DocBuilder};

use super::parts::{self, Comment, Gap, Part};
use super::{COMMENT_PADDING, WIDTH, with_line_feeds};
use crate::comments::is_command;
use crate::deep;
use crate::tree::{Element, Node};
use crate::vocabulary::TokenKind;

/// Text with the places where its lines may break.
pub(super) type Doc<'a> = DocBuilder<'a, Arena<'a>>;

/// A language's layout of one node, given its parts.
///
/// It makes nearly each node a group. That also bounds the recursion of `pretty`, which stops at
/// one.
pub(super) type Style = for<'a> fn(&Layout<'a>, Node<'a>, &[Part<'a>]) -> Doc<'a>;

const INDENT: usize = 2;
/// Deeper code is indented no further, or its size would grow with the square of its depth.
const MAX_INDENTATION: usize = 40;

/// The code of an item, from its first token, which is taken to stand after `margin` spaces, to its
/// last.
pub(super) fn render(style: Style, item: Node<'_>, parts: &[Part<'_>], margin: usize) -> String {
    let arena = Arena::new();
    let layout = Layout {
        style,
        arena: &arena,
        indentation: Cell::new(0),
    };
    let doc = layout.indented_by(margin, || style(&layout, item, parts));
    let code = (arena.text(" ".repeat(margin)) + doc)
        .pretty(WIDTH)
        .to_string();

    // `pretty` indents blank lines too.
    let lines: Vec<&str> = code[margin..]
        .split('\n')
        .map(|line| line.trim_end_matches(' '))
        .collect();
    lines.join("\n")
}

/// What goes before a part, unless a comment there ends the line.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Join {
    Tight,
    Space,
    /// Nothing, or a new line if the enclosing group does not fit on one.
    TightOrLine,
    /// A space, or a new line if the enclosing group does not fit on one.
    SpaceOrLine,
    /// A new line, after a blank one if there was any.
    Line,
}

impl Join {
    /// How to join `parts` that take a line each or share one: once broken by the user, they stay
    /// so.
    pub(super) fn keeping_lines<'p, 'a: 'p>(parts: impl IntoIterator<Item = &'p Part<'a>>) -> Join {
        if parts.into_iter().any(Part::starts_line) {
            Join::Line
        } else {
            Join::SpaceOrLine
        }
    }
}

/// Makes the documents of one item.
pub(super) struct Layout<'a> {
    style: Style,
    arena: &'a Arena<'a>,
    indentation: Cell<usize>,
}

impl<'a> Layout<'a> {
    /// A part without the gap before it.
    pub(super) fn bare(&self, part: &Part<'a>) -> Doc<'a> {
        match part.element {
            Element::Token(token) if token.kind == TokenKind::Quoted => {
                self.verbatim(token.text.to_owned())
            }
            Element::Token(token) => self.arena.text(token.text),
            Element::Node(node) => deep(|| (self.style)(self, node, &parts::split(node).0)),
        }
    }

    /// A part with the gap before it.
    pub(super) fn joined(&self, join: Join, part: &Part<'a>) -> Doc<'a> {
        self.gap(join, &part.gap) + self.bare(part)
    }

    /// The first part, then what `next` makes of each later one and the one before it.
    pub(super) fn sequence(
        &self,
        parts: &[Part<'a>],
        next: impl Fn(&Part<'a>, &Part<'a>) -> Doc<'a>,
    ) -> Doc<'a> {
        self.bare(&parts[0]) + self.concat(parts.windows(2).map(|pair| next(&pair[0], &pair[1])))
    }

    pub(super) fn text(&self, text: &'a str) -> Doc<'a> {
        self.arena.text(text)
    }

    /// Text whose further lines keep their own indentation, and count for no width.
    pub(super) fn verbatim(&self, text: String) -> Doc<'a> {
        let Some(end) = text.find(['\n', '\r']) else {
            return self.arena.text(text);
        };
        let further = with_line_feeds(&text[end..]);
        self.arena.text(text[..end].to_owned()) + self.unmeasured(&further)
    }

    pub(super) fn concat(&self, docs: impl IntoIterator<Item = Doc<'a>>) -> Doc<'a> {
        self.arena.concat(docs)
    }

    /// A part on this line if all of it fits, and otherwise indented on the next.
    pub(super) fn hanging(&self, part: &Part<'a>) -> Doc<'a> {
        self.indented(|| self.joined(Join::SpaceOrLine, part))
            .group()
    }

    /// A part on this line if its start fits. A chain of binders fills lines this way, with no
    /// staircase.
    pub(super) fn flowing(&self, join: Join, part: &Part<'a>) -> Doc<'a> {
        self.indented(|| self.gap(join, &part.gap)).group() + self.bare(part)
    }

    pub(super) fn indented(&self, inside: impl FnOnce() -> Doc<'a>) -> Doc<'a> {
        self.indented_by(INDENT, inside)
    }

    pub(super) fn indented_by(&self, step: usize, inside: impl FnOnce() -> Doc<'a>) -> Doc<'a> {
        let outer = self.indentation.get();
        let inner = (outer + step).min(MAX_INDENTATION);
        self.indentation.set(inner);
        let doc = inside();
        self.indentation.set(outer);
        doc.nest((inner - outer) as isize)
    }

    /// A comma, if the enclosing group does not fit on one line.
    pub(super) fn trailing_comma(&self) -> Doc<'a> {
        self.arena.text(",").flat_alt(self.arena.nil())
    }

    /// A closing bracket. The comments before it are indented like the elements, and its gap's
    /// comma is left out.
    pub(super) fn closer(&self, join: Join, closer: &Part<'a>) -> Doc<'a> {
        let join = if closer.follows_comment() {
            Join::Line
        } else {
            join
        };
        self.indented(|| self.comments(&closer.gap)) + self.space(join) + self.bare(closer)
    }

    pub(super) fn gap(&self, join: Join, gap: &Gap<'a>) -> Doc<'a> {
        let comma = if gap.has_comma {
            self.arena.text(",")
        } else {
            self.arena.nil()
        };
        let lines = || self.comments(gap) + self.line_ends(gap.line_ends);
        let space = match join {
            Join::Line => lines(),
            _ if gap.comments.is_empty() => self.space(join),
            _ if gap.is_on_one_line() => self.inline_comments(gap, join),
            Join::Tight | Join::Space => self.indented(lines),
            Join::TightOrLine | Join::SpaceOrLine => lines(),
        };
        comma + space
    }

    /// Block comments that have code after them on their line stay there.
    fn inline_comments(&self, gap: &Gap<'a>, join: Join) -> Doc<'a> {
        let comment = |it: &Comment<'a>| self.arena.space() + self.arena.text(it.text);
        let after = if join == Join::Tight {
            Join::Tight
        } else {
            Join::Space
        };
        self.concat(gap.comments.iter().map(comment)) + self.space(after)
    }

    fn comments(&self, gap: &Gap<'a>) -> Doc<'a> {
        self.concat(gap.comments.iter().map(|comment| {
            let before = match comment.line_ends {
                0 => self.unmeasured(COMMENT_PADDING),
                // A command is one only in the first column.
                _ if is_command(comment.text) => self.unmeasured("\n"),
                count => self.line_ends(count),
            };
            before + self.unmeasured(&with_line_feeds(comment.text))
        }))
    }

    /// Text that counts for no width: code is not broken to make room for a comment.
    fn unmeasured(&self, text: &str) -> Doc<'a> {
        let text = self.arena.alloc(pretty::Doc::OwnedText(text.into()));
        DocBuilder(self.arena, pretty::Doc::RenderLen(0, text).into())
    }

    fn space(&self, join: Join) -> Doc<'a> {
        match join {
            Join::Tight => self.arena.nil(),
            Join::Space => self.arena.space(),
            Join::TightOrLine => self.line_end().flat_alt(self.arena.nil()),
            Join::SpaceOrLine => self.line_end().flat_alt(self.arena.space()),
            Join::Line => self.line_end(),
        }
    }

    fn line_ends(&self, in_source: usize) -> Doc<'a> {
        if in_source > 1 {
            self.line_end() + self.line_end()
        } else {
            self.line_end()
        }
    }

    /// `pretty` indents a new line like whatever follows it, so something empty follows it at this
    /// indentation.
    pub(super) fn line_end(&self) -> Doc<'a> {
        self.arena.hardline() + self.unmeasured("")
    }
}

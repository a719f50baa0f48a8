//! Lays out a printed value over several lines, for reading.
//!
//! The text may have been cut short anywhere, so this goes by its brackets and does not parse it.

use pretty::{Arena, DocAllocator, DocBuilder};

use crate::lexer::lex;
use crate::vocabulary::{Language, TokenKind};

/// Deeper brackets are indented no further.
const MOST_INDENTED: usize = 16;
const INDENT: isize = 2;
/// What is in brackets is never broken if it is no longer than this.
const SHORT: usize = 12;

type Doc<'a> = DocBuilder<'a, Arena<'a>>;

/// The inside of a bracket that is open, or the whole text.
struct Group<'a> {
    opener: &'a str,
    /// Where the opener is in the text.
    start: usize,
    /// Between two of them, a line may break.
    parts: Vec<Doc<'a>>,
    /// The length of the longest part.
    longest: usize,
    part_start: usize,
}

/// `text`, which is one line, with line breaks and indentation so that it fits `width` if it can.
/// Only white space changes.
pub fn lay_out(language: Language, text: &str, width: usize) -> String {
    let arena = Arena::new();
    let mut open = vec![Group::new(&arena, "", 0)];
    let mut previous = TokenKind::End;
    for token in lex(language, text) {
        let spelling = &text[token.start..token.end];
        let depth = open.len() - 1;
        let may_break = match language {
            Language::Nom => previous == TokenKind::Comma,
            Language::Lam => true,
        };

        if token.kind.is_opener() {
            open.push(Group::new(&arena, spelling, token.start));
        } else if token.kind.is_closer() && depth > 0 {
            close(&mut open, language, spelling, token.end);
        } else if token.kind == TokenKind::Whitespace && may_break {
            open[depth].end_part(token.start);
            open[depth].parts.push(arena.nil());
        } else if token.kind == TokenKind::Quoted && !spelling.contains('"') {
            // Its further lines must be indented.
            let words = spelling.split(' ').map(|word| arena.text(word));
            open[depth].add(filled(words.collect()).nest(INDENT));
        } else {
            open[depth].add(arena.text(spelling));
        }
        previous = token.kind;
    }
    while open.len() > 1 {
        close(&mut open, language, "", text.len());
    }

    let whole = open.remove(0);
    let doc = match language {
        Language::Nom => arena.intersperse(whole.parts, arena.line()),
        Language::Lam => filled(whole.parts).nest(INDENT),
    };
    doc.group().pretty(width).to_string()
}

/// Ends the innermost group with `closer`, which ends at `end`, and adds it to the one around.
fn close<'a>(open: &mut Vec<Group<'a>>, language: Language, closer: &'a str, end: usize) {
    let Some(mut group) = open.pop() else {
        return;
    };
    group.end_part(end);
    let arena = group.parts[0].0;
    let indent = if open.len() <= MOST_INDENTED {
        INDENT
    } else {
        0
    };

    let inside = if end - group.start <= SHORT {
        arena.intersperse(group.parts, arena.space())
    } else if language == Language::Lam {
        filled(group.parts).nest(indent)
    } else {
        // Short elements of a list share lines, and all else takes one each.
        let parts = if group.opener == "[" && group.longest <= SHORT {
            filled(group.parts)
        } else {
            arena.intersperse(group.parts, arena.line())
        };
        (arena.line_() + parts).nest(indent)
    };
    if let Some(outer) = open.last_mut() {
        outer.add((arena.text(group.opener) + inside + arena.text(closer)).group());
    }
}

/// Each part stays on the line of the one before, if all of it fits.
fn filled(parts: Vec<Doc<'_>>) -> Doc<'_> {
    let arena = parts[0].0;
    let mut parts = parts.into_iter();
    let first = parts.next();
    arena.concat(
        first
            .into_iter()
            .chain(parts.map(|part| (arena.line() + part).group())),
    )
}

impl<'a> Group<'a> {
    fn new(arena: &'a Arena<'a>, opener: &'a str, start: usize) -> Group<'a> {
        Group {
            opener,
            start,
            parts: vec![arena.nil()],
            longest: 0,
            part_start: start,
        }
    }

    fn add(&mut self, doc: Doc<'a>) {
        let last = self.parts.len() - 1;
        self.parts[last] += doc;
    }

    fn end_part(&mut self, end: usize) {
        self.longest = self.longest.max(end - self.part_start);
        self.part_start = end;
    }
}

//! The spaces in a formula, how wide it is likely to be, and where it breaks.
//!
//! Widths are estimates, in halves of an em: about one for a letter.

use semantics::{Gap, Piece, PieceKind};
use syntax::deep;
use syntax::notation::{closes_bracket, opens_bracket};

/// A formula with more lines is cut short.
const MOST_LINES: usize = 36;

/// So is one with more pieces.
const MOST_PIECES: usize = 3000;

/// The width of one step of indentation.
const INDENT: f32 = 2.0;

/// Deeper lines are indented no further.
pub(super) const MOST_INDENTED: usize = 6;

/// One line of a formula.
pub(super) struct Line<'a> {
    pub(super) indent: usize,
    pub(super) pieces: &'a [Piece],
    /// Whether the rest of the formula is left out.
    pub(super) is_cut: bool,
}

/// The space before a piece, by TeX's names.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Space {
    None,
    Thin,
    Medium,
    Thick,
    /// Before the condition of an equation.
    Wide,
}

/// Each piece of a line, with the space before it.
pub(super) fn spaced(pieces: &[Piece]) -> impl Iterator<Item = (Space, &Piece)> {
    let earlier = std::iter::once(None).chain(pieces.iter().map(Some));
    earlier.zip(pieces).map(|(previous, piece)| {
        let space = match previous {
            Some(_) if piece.gap == Gap::None => Space::None,
            Some(_) if piece.gap == (Gap::Part { depth: 0 }) => Space::Wide,
            Some(previous) if is_punctuation(previous) => Space::Thin,
            Some(previous) if is_operator(previous) || is_operator(piece) => Space::Thick,
            Some(_) => Space::Medium,
            None => Space::None,
        };
        (space, piece)
    })
}

fn is_punctuation(piece: &Piece) -> bool {
    piece.kind == PieceKind::Sign && matches!(piece.text.as_str(), "," | "." | ";")
}

fn is_operator(piece: &Piece) -> bool {
    let is_symbol = !piece
        .text
        .starts_with(|c: char| c.is_alphabetic() || opens_bracket(c) || closes_bracket(c));
    piece.kind == PieceKind::Keyword || (piece.kind == PieceKind::Sign && is_symbol)
}

pub(super) fn width(pieces: &[Piece]) -> f32 {
    let each = |(space, piece): (Space, &Piece)| {
        let before = match space {
            Space::None => 0.0,
            Space::Thin => 0.35,
            Space::Medium => 0.45,
            Space::Thick => 0.55,
            Space::Wide => 2.0,
        };
        before + text_width(&piece.text)
    };
    spaced(pieces).map(each).sum()
}

pub(super) fn text_width(text: &str) -> f32 {
    let each = |c: char| match c {
        '.' | ',' | ':' | ';' | '\'' | '|' | '!' | '·' | 'i' | 'j' | 'l' | 'ι' => 0.6,
        'f' | 'r' | 't' | 's' | ' ' | '-' => 0.8,
        'm' | 'w' => 1.6,
        'M' | 'W' => 2.1,
        '⟵'..='⟿' => 3.3,
        '←'..='⇿' | '…' | '\u{2e80}'.. => 2.0,
        _ if opens_bracket(c) || closes_bracket(c) => 0.8,
        _ if c.is_uppercase() => 1.55,
        _ if c.is_alphanumeric() => 1.08,
        _ => 1.55,
    };
    text.chars().map(each).sum()
}

impl Line<'_> {
    pub(super) fn width(&self) -> f32 {
        INDENT * self.indent as f32 + width(self.pieces)
    }
}

/// The lines of `formula`, each at most `most` wide if it can be.
pub(super) fn lines(formula: &[Piece], most: f32) -> Vec<Line<'_>> {
    let mut lines = Vec::new();
    break_up(
        &formula[..formula.len().min(MOST_PIECES)],
        0,
        0,
        most,
        &mut lines,
    );
    let is_cut = lines.len() > MOST_LINES || formula.len() > MOST_PIECES;
    let mut lines = without_scraps(formula, lines, most);
    lines.truncate(MOST_LINES);
    if let Some(last) = lines.last_mut() {
        last.is_cut = is_cut;
    }
    lines
}

/// Puts each short line on the one before, if that is at least as deep and has room. Else each
/// `y)` of `f (f (f x y) y) y` would have a line.
fn without_scraps<'a>(formula: &'a [Piece], lines: Vec<Line<'a>>, most: f32) -> Vec<Line<'a>> {
    let mut joined: Vec<Line<'a>> = Vec::new();
    let mut start = 0;
    for line in lines {
        let end = start + line.pieces.len();
        let is_scrap = width(line.pieces) < most / 8.0
            && line
                .pieces
                .first()
                .is_some_and(|it| matches!(it.gap, Gap::Space { .. }));
        let has_room = |last: &&mut Line<'_>| {
            last.indent >= line.indent && last.width() + width(line.pieces) < most
        };
        match joined.last_mut().filter(|_| is_scrap).filter(has_room) {
            Some(last) => last.pieces = &formula[start - last.pieces.len()..end],
            None => joined.push(line),
        }
        start = end;
    }
    joined
}

/// The width of the widest of them.
pub(super) fn broken_width(formula: &[Piece], most: f32) -> f32 {
    lines(formula, most)
        .iter()
        .map(Line::width)
        .fold(0.0, f32::max)
}

/// Breaks at the outermost gaps from the depth `floor` on, and then further in as far as is needed.
fn break_up<'a>(
    pieces: &'a [Piece],
    indent: usize,
    floor: u32,
    most: f32,
    lines: &mut Vec<Line<'a>>,
) {
    let indent = indent.min(MOST_INDENTED);
    let room = |indent: usize| most - INDENT * indent as f32;
    let breaks = (1..pieces.len()).filter_map(|index| Some((index, break_before(pieces, index)?)));
    let breaks: Vec<(usize, (u32, bool))> =
        breaks.filter(|&(_, (depth, _))| depth >= floor).collect();
    let outermost = breaks.iter().map(|&(_, rank)| rank).min();
    let Some((depth, is_plain)) =
        outermost.filter(|_| width(pieces) > room(indent) && lines.len() <= MOST_LINES)
    else {
        let is_cut = false;
        return lines.push(Line {
            indent,
            pieces,
            is_cut,
        });
    };

    let ends = breaks
        .iter()
        .filter(|&&(_, rank)| rank == (depth, is_plain));
    let ends = ends.map(|&(index, _)| index).chain([pieces.len()]);
    let mut start = 0;
    if !is_plain {
        for end in ends {
            let is_arm = pieces[start].text == "|";
            deep(|| {
                break_up(
                    &pieces[start..end],
                    indent + usize::from(is_arm),
                    depth,
                    most,
                    lines,
                )
            });
            start = end;
        }
        return;
    }

    // What is too long even for a line of its own may as well start on this one.
    let mut last = 0;
    let indent_at = |start: usize| indent + usize::from(start > 0);
    for end in ends {
        let is_short = width(&pieces[start..last]) < room(indent) / 3.0;
        let must_break_anyway = is_short && width(&pieces[last..end]) > room(indent + 1);
        if last > start && width(&pieces[start..end]) > room(indent_at(start)) && !must_break_anyway
        {
            deep(|| {
                break_up(
                    &pieces[start..last],
                    indent_at(start),
                    depth + 1,
                    most,
                    lines,
                )
            });
            start = last;
        }
        last = end;
    }
    deep(|| break_up(&pieces[start..], indent_at(start), depth + 1, most, lines));
}

/// If a line may start with the piece at `index`: its depth, and whether it is a plain space.
fn break_before(pieces: &[Piece], index: usize) -> Option<(u32, bool)> {
    let previous = &pieces[index - 1];
    // A word before a symbol, as in `true ⟶ M`, is its operand.
    let is_operand = previous.kind == PieceKind::Keyword && is_operator(&pieces[index]);
    let follows_operator = is_operator(previous) && !is_punctuation(previous) && !is_operand;
    match pieces[index].gap {
        Gap::Part { depth } => Some((depth, false)),
        // An operator starts its line.
        Gap::Space { .. } if follows_operator => None,
        Gap::Space { .. } if matches!(pieces[index].text.as_str(), "in" | "of") => None,
        Gap::Space { depth } => (depth < u32::MAX).then_some((depth, true)),
        Gap::None => None,
    }
}

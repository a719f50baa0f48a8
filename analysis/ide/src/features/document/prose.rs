//! The comments above an item as paragraphs. They have no markup but backticks and indentation.

use hir::Item;
use semantics::{Formula, Gap, Piece, PieceKind, Semantics};
use syntax::notation::{QuotedKind, Unknowns};
use syntax::{TextSize, TokenKind, comments};

/// Some lines of comment that belong together.
pub(super) enum Paragraph {
    Text(Vec<Inline>),
    /// Indented lines, which keep their layout.
    Display(Vec<String>),
}

/// A part of a paragraph or a message.
pub(super) enum Inline {
    Text(String),
    Code(String),
    Math(Formula),
}

pub(super) fn paragraphs(sema: &Semantics, item: Item) -> Vec<Paragraph> {
    let is_indented = |line: &&str| line.starts_with("  ") || line.starts_with('\t');
    let lines = comment_lines(sema, item);
    let mut paragraphs = Vec::new();
    for block in lines.split(|line| line.is_empty()) {
        let is_list = block.iter().any(|line| is_bullet(line));
        // The indented lines of a list go on with its last item.
        let belong_together = |one: &&str, next: &&str| {
            !is_bullet(next) && (is_list || is_indented(one) == is_indented(next))
        };
        for run in block.chunk_by(belong_together) {
            paragraphs.push(if is_indented(&run[0]) && !is_bullet(run[0]) {
                Paragraph::Display(run.iter().map(|&line| line.to_owned()).collect())
            } else {
                let words: Vec<&str> = run.iter().map(|line| line.trim_start()).collect();
                Paragraph::Text(inlines(sema, item, &words.join(" ")))
            });
        }
    }
    paragraphs
}

fn is_bullet(line: &str) -> bool {
    line.trim_start().starts_with("- ") || line.trim_start().starts_with("* ")
}

/// Without their dashes. An empty one stands for a blank line or a ruler.
fn comment_lines(sema: &Semantics, item: Item) -> Vec<&str> {
    let outline = sema.outline(item);
    let mut above = sema.text(item);
    if !outline.range.is_empty() {
        above = &above[..outline.range.start().into()];
    }

    let mut lines = Vec::new();
    let mut line_ends = 0;
    for token in sema.dialect(item).lex(above) {
        let text = &above[token.start..token.end];
        if token.kind == TokenKind::Comment && !comments::is_command(text) {
            // It repeats the result of the item before.
            let is_expectation = text.starts_with("--=") || text.starts_with("--!");
            for words in comments::comment_lines(text) {
                let is_ruler = words.chars().all(|c| matches!(c, '-' | '=' | '─' | ' '));
                lines.push(if is_ruler || is_expectation {
                    ""
                } else {
                    words
                });
            }
            line_ends = 0;
        } else if text.ends_with(['\n', '\r']) {
            line_ends += 1;
            if line_ends == 2 {
                lines.push("");
            }
        }
    }
    lines
}

/// `text`, in which what is between backticks is code, or mathematics if it is in the notation of
/// `item`.
pub(super) fn inlines(sema: &Semantics, item: Item, text: &str) -> Vec<Inline> {
    let mut inlines = Vec::new();
    let mut rest = text;
    while let Some((before, after)) = rest.split_once('`')
        && let Some((code, after)) = after.split_once('`')
    {
        inlines.push(Inline::Text(before.to_owned()));
        inlines.push(
            as_formula(sema, item, code)
                .map_or_else(|| Inline::Code(code.to_owned()), Inline::Math),
        );
        rest = after;
    }
    inlines.push(Inline::Text(rest.to_owned()));
    inlines
}

/// `code` as mathematics, if it has only short names and signs of the user's.
fn as_formula(sema: &Semantics, item: Item, code: &str) -> Option<Formula> {
    let grammar = sema.grammar(item);
    let mut tokens = Vec::new();
    grammar
        .signs
        .tokenize(code, TextSize::new(0), Unknowns::Allowed, &mut tokens);

    let mut formula = Vec::new();
    let mut end = TextSize::new(0);
    for token in tokens {
        let mut piece = match token.kind {
            QuotedKind::Sign(_) | QuotedKind::Operand(TokenKind::Int) => Piece::sign(token.text),
            QuotedKind::Operand(TokenKind::Name | TokenKind::Upper | TokenKind::Unknown)
                if token.text.chars().filter(|c| c.is_alphabetic()).count() == 1 =>
            {
                Piece::new(PieceKind::Variable, token.text)
            }
            QuotedKind::Stray if token.text == "#" || !token.text.is_ascii() => {
                Piece::sign(token.text)
            }
            _ => return None,
        };
        if token.range.start() > end {
            piece.gap = Gap::Space { depth: 0 };
        }
        end = token.range.end();
        formula.push(piece);
    }
    Some(formula).filter(|it| !it.is_empty() && !grammar.notations.is_empty())
}

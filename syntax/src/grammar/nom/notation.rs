//! The grammar of `.nom`: notations and quotations.

use super::expr::expr;
use crate::ast::NodeKind;
use crate::notation::{Opening, extent, plain_length};
use crate::parser::Parser;
use crate::vocabulary::TokenKind;

pub(super) fn notation(p: &mut Parser<'_>) -> NodeKind {
    p.bump();
    expr(p);
    p.expect(TokenKind::Equals);
    if p.at(TokenKind::Quoted) {
        report_if_unclosed(p, "template");
    }
    p.expect_as(TokenKind::Quoted, "a template between backticks");

    if p.at(TokenKind::Name) && matches!(p.text_of(p.current()), "left" | "right") {
        p.bump();
        p.expect_as(TokenKind::Int, "a level, such as `5`");
    } else if !p.eat(TokenKind::Int) && !p.at_item_end() && !p.starts_line() {
        p.expected("`left`, `right` or a level");
    }
    NodeKind::NotationItem
}

/// The parts of a quotation, which is the current token. `inner` parses what is in a `$(..)`.
pub(super) fn quotation(p: &mut Parser<'_>, inner: fn(&mut Parser<'_>)) {
    let is_closed = report_if_unclosed(p, "quotation");
    let inside = &p.text_of(p.current())[1..];
    let mut rest = &inside[..inside.len() - usize::from(is_closed)];

    p.in_parts(|p| {
        p.take_part(TokenKind::Backtick, 1);
        loop {
            let plain = plain_length(rest);
            p.take_part(TokenKind::QuotedText, plain);
            let Some(after) = rest[plain..].strip_prefix("$(") else {
                break;
            };

            let splice = extent(Opening::Bracket, after);
            let closer = usize::from(splice.is_closed);
            let mark = p.mark();
            p.take_part(TokenKind::SpliceOpen, "$(".len());
            p.parse_part(splice.length - closer, inner);
            p.take_part(TokenKind::CloseParen, closer);
            p.finish(mark, NodeKind::Splice);
            rest = &after[splice.length..];
        }
        p.take_part(TokenKind::Backtick, usize::from(is_closed));
    });
}

/// Says whether the current token, a `what`, has its second backtick.
fn report_if_unclosed(p: &mut Parser<'_>, what: &str) -> bool {
    let whole = p.current();
    let is_closed = extent(Opening::Backtick, &p.text_of(whole)[1..]).is_closed;
    if !is_closed {
        let mut backtick = whole;
        backtick.end = whole.start + 1;
        let message = format!("this {what} is never closed: its further lines must be indented");
        p.error_at(backtick, message);
    }
    is_closed
}

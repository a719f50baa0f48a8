//! The grammar of `.nom`: patterns.

use super::notation::quotation;
use super::{at_binders, at_capital_binder, list, string, variable};
use crate::ast::NodeKind;
use crate::parser::Parser;
use crate::vocabulary::TokenKind;

pub(super) fn pattern(p: &mut Parser<'_>) {
    if !starts_pattern(p.kind()) {
        return p.missing(NodeKind::MissingPattern, "a pattern");
    }
    let mark = p.mark();
    alternative(p);
    if p.at(TokenKind::Bar) {
        while p.eat(TokenKind::Bar) {
            alternative(p);
        }
        p.finish(mark, NodeKind::OrPattern);
    }
    if p.eat(TokenKind::AsKw) {
        variable(p);
        p.finish(mark, NodeKind::AsPattern);
    }
}

/// A pattern with no `|` or `as` outside brackets.
fn alternative(p: &mut Parser<'_>) {
    if !starts_pattern(p.kind()) {
        return p.missing(NodeKind::MissingPattern, "a pattern");
    }
    let mark = p.mark();
    operand(p);
    if p.at(TokenKind::ColonColon) {
        while p.eat(TokenKind::ColonColon) {
            operand(p);
        }
        p.finish(mark, NodeKind::ConsPattern);
    }
}

pub(super) fn starts_pattern(kind: TokenKind) -> bool {
    use TokenKind::*;
    matches!(
        kind,
        Underscore
            | Name
            | Upper
            | Int
            | Minus
            | String
            | Quoted
            | TrueKw
            | FalseKw
            | OpenParen
            | OpenBracket
    )
}

fn operand(p: &mut Parser<'_>) {
    let first = p.kind();
    if !starts_pattern(first) {
        return p.missing(NodeKind::MissingPattern, "a pattern");
    }
    let mark = p.mark();
    let kind = match first {
        TokenKind::Underscore | TokenKind::Name => {
            p.bump();
            if p.at(TokenKind::Dot) {
                under_binders(p, NodeKind::AbstractionPattern)
            } else if first == TokenKind::Name {
                NodeKind::NamePattern
            } else {
                NodeKind::WildcardPattern
            }
        }
        TokenKind::Upper if at_capital_binder(p) => {
            p.bump();
            under_binders(p, NodeKind::AbstractionPattern)
        }
        TokenKind::Upper => {
            p.bump();
            if p.at(TokenKind::OpenParen) {
                list(p, TokenKind::CloseParen, Some("a pattern"), pattern);
            }
            NodeKind::ConstructorPattern
        }
        TokenKind::OpenParen if at_binders(p, TokenKind::CloseParen) => {
            p.bracketed(
                TokenKind::CloseParen,
                "`)`, or `[x, y].` for several names",
                binder,
            );
            under_binders(p, NodeKind::ListAbstractionPattern)
        }
        TokenKind::OpenBracket if at_binders(p, TokenKind::CloseBracket) => {
            list(p, TokenKind::CloseBracket, None, binder);
            under_binders(p, NodeKind::ListAbstractionPattern)
        }
        TokenKind::OpenParen => {
            list(p, TokenKind::CloseParen, Some("a pattern"), pattern);
            NodeKind::TuplePattern
        }
        TokenKind::OpenBracket => {
            list(p, TokenKind::CloseBracket, None, pattern);
            NodeKind::ListPattern
        }
        TokenKind::Quoted => {
            quotation(p, pattern);
            NodeKind::QuotationPattern
        }
        TokenKind::String => {
            string(p);
            NodeKind::LiteralPattern
        }
        _ => {
            p.bump();
            if first == TokenKind::Minus {
                p.expect_as(TokenKind::Int, "a number");
            }
            NodeKind::LiteralPattern
        }
    };
    p.finish(mark, kind);
}

fn binder(p: &mut Parser<'_>) {
    if !p.eat(TokenKind::Underscore) {
        variable(p);
    }
}

/// The dot and the body of a pattern of this `kind`.
fn under_binders(p: &mut Parser<'_>, kind: NodeKind) -> NodeKind {
    p.expect(TokenKind::Dot);
    p.nested(alternative);
    kind
}

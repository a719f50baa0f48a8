//! The grammar of `.nom`: patterns.

use super::{list, string};
use crate::Kind;
use crate::parser::Parser;

pub(super) fn pattern(p: &mut Parser<'_>) {
    if !starts_pattern(p.kind()) {
        return p.missing("a pattern");
    }
    let mark = p.mark();
    operand(p);
    if p.at(Kind::ColonColon) {
        while p.eat(Kind::ColonColon) {
            operand(p);
        }
        p.finish(mark, Kind::ConsPattern);
    }
}

pub(super) fn starts_pattern(kind: Kind) -> bool {
    use Kind::*;
    matches!(
        kind,
        Underscore
            | Name
            | Upper
            | Int
            | Minus
            | String
            | TrueKw
            | FalseKw
            | OpenParen
            | OpenBracket
    )
}

fn operand(p: &mut Parser<'_>) {
    let first = p.kind();
    if !starts_pattern(first) {
        return p.missing("a pattern");
    }
    let mark = p.mark();
    let kind = match first {
        Kind::Underscore | Kind::Name => {
            p.bump();
            if p.eat(Kind::Dot) {
                p.nested(pattern);
                Kind::AbstractionPattern
            } else if first == Kind::Name {
                Kind::NamePattern
            } else {
                Kind::WildcardPattern
            }
        }
        Kind::Upper => {
            p.bump();
            if p.at(Kind::OpenParen) {
                list(p, Kind::CloseParen, Some("a pattern"), pattern);
            }
            Kind::ConstructorPattern
        }
        Kind::OpenParen => {
            list(p, Kind::CloseParen, Some("a pattern"), pattern);
            Kind::TuplePattern
        }
        Kind::OpenBracket => {
            list(p, Kind::CloseBracket, None, pattern);
            Kind::ListPattern
        }
        Kind::String => {
            string(p);
            Kind::LiteralPattern
        }
        _ => {
            p.bump();
            if first == Kind::Minus {
                p.expect(Kind::Int, "a number");
            }
            Kind::LiteralPattern
        }
    };
    p.finish(mark, kind);
}

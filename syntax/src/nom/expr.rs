//! The grammar of `.nom`: expressions. Chains are flat nodes, so a long one is not a deep tree.

use super::pattern::{pattern, starts_pattern};
use super::{list, name, sort, sorted_name, string};
use crate::Kind;
use crate::parser::{Mark, Parser};

/// How tightly a form binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Implies,
    Or,
    And,
    Not,
    Compare,
    List,
    Sum,
    Product,
    Operand,
}

/// An infix operator's level, and that of its operands.
fn infix(kind: Kind) -> Option<(Level, Level)> {
    use Kind::*;
    Some(match kind {
        Implies => (Level::Implies, Level::Or),
        OrKw => (Level::Or, Level::And),
        AndKw => (Level::And, Level::Not),
        EqualEqual | NotEqual | Hash | Less | LessEqual | Greater | GreaterEqual => {
            (Level::Compare, Level::List)
        }
        ColonColon | PlusPlus => (Level::List, Level::Sum),
        Plus | Minus => (Level::Sum, Level::Product),
        Star => (Level::Product, Level::Operand),
        _ => return None,
    })
}

pub(super) fn expr(p: &mut Parser<'_>) {
    expr_from(p, Level::Implies);
}

fn starts_expr(kind: Kind) -> bool {
    use Kind::*;
    (starts_pattern(kind) && kind != Underscore)
        || matches!(kind, Unknown | IfKw | LetKw | NewKw | MatchKw | NotKw)
}

fn expr_from(p: &mut Parser<'_>, loosest: Level) {
    if !starts_expr(p.kind()) {
        return p.missing("an expression");
    }
    let mark = p.mark();
    if p.at(Kind::NotKw) {
        if loosest > Level::Not {
            p.error_at(
                p.current(),
                "put this `not` and its operand in brackets".to_owned(),
            );
        }
        p.bump();
        p.nested(|p| expr_from(p, Level::Not));
        p.finish(mark, Kind::Prefix);
    } else {
        operand(p, mark);
    }
    while let Some(levels @ (level, operands)) =
        infix(p.kind()).filter(|(level, _)| *level >= loosest)
    {
        loop {
            p.bump();
            expr_from(p, operands);
            if infix(p.kind()) != Some(levels) {
                break;
            }
            if level == Level::Compare {
                p.error_at(
                    p.current(),
                    "comparisons do not chain: join them with `and`".to_owned(),
                );
            }
        }
        p.finish(mark, Kind::Chain);
    }
}

fn operand(p: &mut Parser<'_>, mark: Mark) {
    let kind = match p.kind() {
        Kind::IfKw => conditional(p),
        Kind::LetKw => bindings(p),
        Kind::NewKw => new(p),
        Kind::Minus => {
            p.bump();
            p.nested(|p| expr_from(p, Level::Operand));
            Kind::Prefix
        }
        Kind::Name => named(p),
        Kind::OpenParen => parenthesised(p),
        _ => primary(p),
    };
    p.finish(mark, kind);
    let open_ended = matches!(
        kind,
        Kind::If | Kind::Let | Kind::New | Kind::Prefix | Kind::Abstraction | Kind::Swap
    );
    if !open_ended && matches!(p.kind(), Kind::At | Kind::OpenBracket) {
        while matches!(p.kind(), Kind::At | Kind::OpenBracket) {
            suffix(p);
        }
        p.finish(mark, Kind::Postfix);
    }
}

fn conditional(p: &mut Parser<'_>) -> Kind {
    p.nested(|p| {
        while p.eat(Kind::IfKw) {
            expr(p);
            p.expect(Kind::ThenKw, "`then`");
            expr(p);
            p.expect(Kind::ElseKw, "`else`");
        }
        expr(p);
    });
    Kind::If
}

fn bindings(p: &mut Parser<'_>) -> Kind {
    p.nested(|p| {
        while p.eat(Kind::LetKw) {
            equation(p, Kind::Equals, "`=`", Kind::Binding);
            p.expect(Kind::InKw, "`in`");
        }
        expr(p);
    });
    Kind::Let
}

/// A pattern, a sign and an expression: a `let` binding or an arm.
fn equation(p: &mut Parser<'_>, sign: Kind, spelling: &str, kind: Kind) {
    if !starts_pattern(p.kind()) {
        return p.expected("a pattern");
    }
    let mark = p.mark();
    pattern(p);
    p.expect(sign, spelling);
    expr(p);
    p.finish(mark, kind);
}

fn new(p: &mut Parser<'_>) -> Kind {
    p.bump();
    loop {
        match p.kind() {
            Kind::Name => p.leaf(Kind::Param),
            Kind::OpenParen => {
                let mark = p.mark();
                p.bracketed(Kind::CloseParen, "`)`", |p| {
                    sorted_name(p);
                    p.eat(Kind::Comma);
                });
                p.finish(mark, Kind::Param);
            }
            _ => name(p),
        }
        if !p.eat(Kind::Comma) {
            break;
        }
    }
    p.expect(Kind::Dot, "`.`");
    p.nested(expr);
    Kind::New
}

fn named(p: &mut Parser<'_>) -> Kind {
    p.bump();
    if p.eat(Kind::Dot) {
        p.nested(|p| expr_from(p, Level::List));
        Kind::Abstraction
    } else if p.at(Kind::OpenParen) {
        list(p, Kind::CloseParen, None, expr);
        Kind::Call
    } else {
        Kind::Reference
    }
}

fn parenthesised(p: &mut Parser<'_>) -> Kind {
    let kind = p.bracketed(Kind::CloseParen, "`,` or `)`", |p| {
        expr(p);
        if p.eat(Kind::SwapArrow) {
            expr(p);
            return Kind::Swap;
        }
        if p.eat(Kind::Colon) {
            sort(p);
            return Kind::Ascription;
        }
        let mut kind = Kind::Paren;
        while p.eat(Kind::Comma) && !p.at(Kind::CloseParen) {
            expr(p);
            kind = Kind::Tuple;
        }
        kind
    });
    if kind == Kind::Swap {
        p.nested(|p| expr_from(p, Level::Operand));
    }
    kind
}

fn primary(p: &mut Parser<'_>) -> Kind {
    match p.kind() {
        Kind::Upper => {
            p.bump();
            if p.at(Kind::OpenParen) {
                list(p, Kind::CloseParen, None, expr);
            }
            Kind::Construct
        }
        Kind::OpenBracket => {
            list(p, Kind::CloseBracket, None, expr);
            Kind::List
        }
        Kind::MatchKw => {
            p.bump();
            p.nested(expr);
            if p.at(Kind::OpenBrace) {
                list(p, Kind::CloseBrace, None, |p| {
                    equation(p, Kind::Arrow, "`->`", Kind::Arm)
                });
            } else {
                p.expected("`{`");
            }
            Kind::Match
        }
        Kind::String => {
            string(p);
            Kind::Literal
        }
        first => {
            p.bump();
            if first == Kind::Unknown {
                Kind::Reference
            } else {
                Kind::Literal
            }
        }
    }
}

fn suffix(p: &mut Parser<'_>) {
    let mark = p.mark();
    if !p.eat(Kind::At) {
        p.bracketed(Kind::CloseBracket, "`]`", |p| {
            expr(p);
            p.expect(Kind::Assign, "`:=`");
            expr(p);
        });
        return p.finish(mark, Kind::Substitution);
    }
    match p.kind() {
        Kind::Name | Kind::Unknown => p.leaf(Kind::Reference),
        Kind::OpenParen => {
            let operand = p.mark();
            let kind = parenthesised(p);
            p.finish(operand, kind);
        }
        _ => p.missing("a name or an expression in brackets"),
    }
    p.finish(mark, Kind::Concretion);
}

//! The grammar of `.nom`: expressions. Chains are flat nodes, so a long one is not a deep tree.

use super::notation::quotation;
use super::pattern::{pattern, starts_pattern};
use super::{
    at_binders, at_capital_binder, at_variable, binder, is_variable, list, params, sort,
    sorted_name, string, variable,
};
use crate::ast::NodeKind;
use crate::parser::{Mark, Parser};
use crate::vocabulary::{Grouping, Level, Operator, TokenKind};

pub(super) fn expr(p: &mut Parser<'_>) {
    expr_from(p, Level::Implies);
}

pub(super) fn starts_expr(kind: TokenKind) -> bool {
    use TokenKind::*;
    starts_pattern(kind)
        || matches!(
            kind,
            Unknown | IfKw | LetKw | NewKw | ExistsKw | FunKw | MatchKw | NotKw
        )
}

/// An expression with no operator that is looser than `loosest`.
fn expr_from(p: &mut Parser<'_>, loosest: Level) {
    if !starts_expr(p.kind()) {
        return p.missing(NodeKind::MissingExpr, "an expression");
    }

    let mark = p.mark();
    if p.at(TokenKind::NotKw) {
        if loosest > Level::Not {
            p.error_at(p.current(), "put this `not` and its operand in brackets");
        }
        p.bump();
        p.nested(|p| expr_from(p, Level::Not));
        p.finish(mark, NodeKind::Not);
    } else {
        operand(p, mark);
    }

    while let Some(level) = operator_level(p)
        && level >= loosest
    {
        chain(p, level);
        p.finish(mark, NodeKind::Chain);
    }
}

fn operator_level(p: &Parser<'_>) -> Option<Level> {
    Operator::of(p.kind()).map(Operator::level)
}

/// A run of operators of one level, each with the operand after it.
fn chain(p: &mut Parser<'_>, level: Level) {
    loop {
        p.bump();
        expr_from(p, level.tighter());
        if operator_level(p) != Some(level) {
            return;
        }
        if level.grouping() == Grouping::Never {
            p.unexpected("comparisons do not chain: join them with `and`");
        }
    }
}

fn operand(p: &mut Parser<'_>, mark: Mark) {
    use NodeKind::{
        AbstractAll, Abstraction, Exists, Fun, If, Let, ListAbstraction, Negate, New, Swap,
    };
    let kind = match p.kind() {
        TokenKind::IfKw => conditional(p),
        TokenKind::LetKw => bindings(p),
        TokenKind::NewKw => new(p),
        TokenKind::FunKw => function(p),
        TokenKind::Minus => negation(p),
        TokenKind::ExistsKw => exists(p),
        TokenKind::Name if at_exists(p) => exists(p),
        TokenKind::Name => named(p),
        TokenKind::Underscore if p.is_in_rule && p.after(p.current()).kind == TokenKind::Dot => {
            named(p)
        }
        TokenKind::Upper if at_capital_binder(p) => named(p),
        TokenKind::OpenParen => match parenthesised(p) {
            NodeKind::Paren if p.at(TokenKind::Dot) => under_binders(p, AbstractAll),
            kind => kind,
        },
        TokenKind::OpenBracket if at_binders(p, TokenKind::CloseBracket) => {
            list(p, TokenKind::CloseBracket, None, binder);
            under_binders(p, ListAbstraction)
        }
        _ => primary(p),
    };
    p.finish(mark, kind);

    // A suffix after one of these belongs to the expression that it ends in.
    let is_open_ended = matches!(
        kind,
        If | Let | New | Exists | Fun | Negate | Abstraction | ListAbstraction | AbstractAll | Swap
    );
    if !is_open_ended && at_suffix(p) {
        while at_suffix(p) {
            suffix(p);
        }
        p.finish(mark, NodeKind::Postfix);
    }
}

fn at_suffix(p: &Parser<'_>) -> bool {
    matches!(
        p.kind(),
        TokenKind::At | TokenKind::OpenBracket | TokenKind::Question
    )
}

fn function(p: &mut Parser<'_>) -> NodeKind {
    p.bump();
    p.nested(|p| {
        pattern(p);
        p.expect(TokenKind::Arrow);
        expr(p);
    });
    NodeKind::Fun
}

fn negation(p: &mut Parser<'_>) -> NodeKind {
    p.bump();
    p.nested(|p| expr_from(p, Level::Operand));
    NodeKind::Negate
}

fn conditional(p: &mut Parser<'_>) -> NodeKind {
    p.nested(|p| {
        while p.eat(TokenKind::IfKw) {
            expr(p);
            p.expect(TokenKind::ThenKw);
            expr(p);
            p.expect(TokenKind::ElseKw);
        }
        expr(p);
    });
    NodeKind::If
}

fn bindings(p: &mut Parser<'_>) -> NodeKind {
    p.nested(|p| {
        while p.eat(TokenKind::LetKw) {
            equation(p, TokenKind::Equals, NodeKind::Binding);
            p.expect(TokenKind::InKw);
        }
        expr(p);
    });
    NodeKind::Let
}

/// A pattern, a sign and an expression: a `let` binding or an arm.
fn equation(p: &mut Parser<'_>, sign: TokenKind, kind: NodeKind) {
    if !starts_pattern(p.kind()) {
        return p.expected("a pattern");
    }
    let mark = p.mark();
    pattern(p);
    if kind == NodeKind::Arm && p.at(TokenKind::IfKw) {
        let guard = p.mark();
        p.bump();
        expr(p);
        p.finish(guard, NodeKind::Guard);
    }
    p.expect(sign);
    expr(p);
    p.finish(mark, kind);
}

fn new(p: &mut Parser<'_>) -> NodeKind {
    p.bump();
    loop {
        match p.kind() {
            _ if at_variable(p) => p.leaf(NodeKind::Param),
            TokenKind::OpenParen => {
                let mark = p.mark();
                p.bracketed(TokenKind::CloseParen, "`)`", |p| {
                    sorted_name(p);
                    p.eat(TokenKind::Comma);
                });
                p.finish(mark, NodeKind::Param);
            }
            _ => variable(p),
        }
        if !p.eat(TokenKind::Comma) {
            break;
        }
    }
    p.expect(TokenKind::Dot);
    p.nested(expr);
    NodeKind::New
}

/// Anywhere but before `(name:`, `exists` is a name like any other.
fn at_exists(p: &Parser<'_>) -> bool {
    if p.text_of(p.current()) != "exists" {
        return false;
    }
    let open = p.after(p.current());
    let name = p.after(open);
    open.kind == TokenKind::OpenParen
        && is_variable(p, name)
        && p.after(name).kind == TokenKind::Colon
}

fn exists(p: &mut Parser<'_>) -> NodeKind {
    p.bump_as(TokenKind::ExistsKw);
    if p.at(TokenKind::OpenParen) {
        params(p);
    } else {
        p.expected("variables in brackets, such as `(t: Term)`");
    }
    p.expect(TokenKind::Dot);
    p.nested(expr);
    NodeKind::Exists
}

/// An abstraction, a call or a name.
fn named(p: &mut Parser<'_>) -> NodeKind {
    p.bump();
    if p.at(TokenKind::Dot) {
        under_binders(p, NodeKind::Abstraction)
    } else if p.at(TokenKind::OpenParen) {
        list(p, TokenKind::CloseParen, None, expr);
        NodeKind::Call
    } else {
        NodeKind::Reference
    }
}

/// The dot and the body of an abstraction of this `kind`.
fn under_binders(p: &mut Parser<'_>, kind: NodeKind) -> NodeKind {
    p.expect(TokenKind::Dot);
    p.nested(|p| expr_from(p, Level::List));
    kind
}

/// A swap, an ascription, a tuple, or an expression in brackets.
fn parenthesised(p: &mut Parser<'_>) -> NodeKind {
    let kind = p.bracketed(TokenKind::CloseParen, "`,` or `)`", |p| {
        expr(p);
        if p.eat(TokenKind::SwapArrow) {
            expr(p);
            return NodeKind::Swap;
        }
        if p.eat(TokenKind::Colon) {
            sort(p);
            return NodeKind::Ascription;
        }
        let mut kind = NodeKind::Paren;
        while p.eat(TokenKind::Comma) && !p.at(TokenKind::CloseParen) {
            expr(p);
            kind = NodeKind::Tuple;
        }
        kind
    });
    if kind == NodeKind::Swap {
        p.nested(|p| expr_from(p, Level::Operand));
    }
    kind
}

fn primary(p: &mut Parser<'_>) -> NodeKind {
    match p.kind() {
        TokenKind::Upper => {
            p.bump();
            if p.at(TokenKind::OpenParen) {
                list(p, TokenKind::CloseParen, None, expr);
            }
            NodeKind::Construct
        }
        TokenKind::OpenBracket => {
            list(p, TokenKind::CloseBracket, None, expr);
            NodeKind::List
        }
        TokenKind::MatchKw => {
            p.bump();
            p.nested(expr);
            if p.at(TokenKind::OpenBrace) {
                list(p, TokenKind::CloseBrace, None, |p| {
                    equation(p, TokenKind::Arrow, NodeKind::Arm)
                });
            } else {
                p.expected("`{`");
            }
            NodeKind::Match
        }
        TokenKind::String => {
            string(p);
            NodeKind::Literal
        }
        TokenKind::Quoted => {
            quotation(p, expr);
            NodeKind::Quotation
        }
        TokenKind::Underscore => {
            p.bump();
            NodeKind::Hole
        }
        TokenKind::Unknown => {
            p.bump();
            NodeKind::Reference
        }
        _ => {
            p.bump();
            NodeKind::Literal
        }
    }
}

fn suffix(p: &mut Parser<'_>) {
    if p.at(TokenKind::Question) {
        return p.leaf(NodeKind::Try);
    }
    let mark = p.mark();
    if !p.eat(TokenKind::At) {
        list(
            p,
            TokenKind::CloseBracket,
            Some("`atom := replacement`"),
            pair,
        );
        return p.finish(mark, NodeKind::Substitution);
    }
    match p.kind() {
        TokenKind::Name | TokenKind::Unknown => p.leaf(NodeKind::Reference),
        TokenKind::Underscore => p.leaf(NodeKind::Hole),
        TokenKind::Upper if at_variable(p) => p.leaf(NodeKind::Construct),
        TokenKind::OpenParen => {
            let operand = p.mark();
            let kind = parenthesised(p);
            p.finish(operand, kind);
        }
        TokenKind::Quoted => {
            let operand = p.mark();
            quotation(p, expr);
            p.finish(operand, NodeKind::Quotation);
        }
        _ => p.missing(NodeKind::MissingExpr, "a name or an expression in brackets"),
    }
    p.finish(mark, NodeKind::Concretion);
}

fn pair(p: &mut Parser<'_>) {
    if !starts_expr(p.kind()) {
        return p.expected("an expression");
    }
    let mark = p.mark();
    expr(p);
    p.expect(TokenKind::Assign);
    expr(p);
    p.finish(mark, NodeKind::Pair);
}

//! The grammar of `.nom`: items and sorts.
//!
//! After an error the grammar carries on with what it can, so a half-typed item still has most of
//! its tree.

mod expr;
mod notation;
mod pattern;
mod rule;

use crate::ast::NodeKind;
use crate::lexer::{Lexeme, Zone};
use crate::parser::Parser;
use crate::text::{is_capital_variable, unquote};
use crate::tree::{Context, Tree};
use crate::vocabulary::TokenKind;

/// Parses one item.
pub(super) fn item(mut p: Parser<'_>) -> Tree {
    let kind = match p.kind() {
        TokenKind::ImportKw => import(&mut p),
        TokenKind::AtomKw => atoms(&mut p),
        TokenKind::SortKw => alias(&mut p),
        TokenKind::DataKw => data(&mut p),
        TokenKind::EquivariantKw | TokenKind::DefKw => def(&mut p),
        TokenKind::AssertKw => assertion(&mut p),
        TokenKind::EvalKw => evaluation(&mut p),
        TokenKind::UnifyKw => unification(&mut p),
        TokenKind::RelKw => rule::relation(&mut p),
        TokenKind::RuleKw => rule::rule(&mut p),
        TokenKind::QueryKw => rule::query(&mut p),
        TokenKind::NotationKw => notation::notation(&mut p),
        _ if at_type(&p) => foreign_type(&mut p),
        _ => NodeKind::BlankItem,
    };

    p.resume();
    let is_before_item = p.kind().starts_item()
        || at_type(&p)
        || (kind != NodeKind::BlankItem && at_half_typed_keyword(&p));
    if !p.at(TokenKind::End) && (p.has_failed() || !is_before_item) {
        use NodeKind::{AssertItem, EvalItem, PropertyItem, QueryItem, UnifyItem};
        let may_compare = matches!(
            kind,
            AssertItem | PropertyItem | UnifyItem | EvalItem | QueryItem
        );
        if may_compare && p.at(TokenKind::Equals) {
            p.expected("`==`");
        } else {
            p.expected("an item, such as `def`, `data` or `assert`");
        }
        p.skip_while(|p| !p.at_item_end());
    }
    p.finish_item(kind, Context::TopLevel)
}

/// Inside an unfinished item: whether the current token starts the next one, and is not a keyword
/// used as a name.
pub(super) fn at_boundary(p: &Parser<'_>) -> bool {
    use TokenKind::*;
    let keyword = p.current();
    if !keyword.kind.starts_item() {
        return at_type(p);
    }

    let next = p.after(Lexeme {
        next: Zone::Plain,
        ..keyword
    });
    let is_used_as_name = matches!(next.kind, Colon | Comma | Dot | Equals | End)
        || next.kind.is_closer()
        || (next.kind.starts_item() && !matches!(keyword.kind, AtomKw | EquivariantKw))
        || (next.kind == OpenParen && next.start == keyword.end);
    p.starts_line() || !is_used_as_name
}

/// Whether a line holds only the start of a keyword such as `def`. That is an item of its own, so the
/// one above keeps its results while the next is typed.
fn at_half_typed_keyword(p: &Parser<'_>) -> bool {
    let word = p.current();
    let next = p.after(word);
    let mut keywords = TokenKind::ALL.iter().filter(|kind| kind.starts_item());
    p.in_first_column(word)
        && (next.kind == TokenKind::End || p.in_first_column(next))
        && keywords.any(|keyword| keyword.spelling().starts_with(p.text_of(word)))
}

/// Whether a line starts with `type T`, as a sort is declared in other languages.
fn at_type(p: &Parser<'_>) -> bool {
    let word = p.current();
    word.kind == TokenKind::Name
        && p.text_of(word) == "type"
        && p.after(word).kind == TokenKind::Upper
        && (p.starts_line() || p.in_first_column(word))
}

/// `type T = ..` is read as what it was meant to be, so that its uses give no more errors.
fn foreign_type(p: &mut Parser<'_>) -> NodeKind {
    let mut token = p.after(p.current());
    let mut has_constructors = false;
    while !(has_constructors
        || token.kind == TokenKind::End
        || token.kind.starts_item()
        || p.text_of(token) == "type")
    {
        let next = p.after(token);
        has_constructors = token.kind == TokenKind::Bar
            || (token.kind == TokenKind::Upper && next.kind == TokenKind::OpenParen);
        token = next;
    }

    if has_constructors {
        p.should_be(
            "data",
            "there is no `type`: a sort with constructors is `data T = A | B(..)`",
        );
        data(p)
    } else {
        let message = "there is no `type`: another name for a sort is `sort T = ..`, \
                       and a sort with constructors is `data T = A | B(..)`";
        p.should_be("sort", message);
        alias(p)
    }
}

fn evaluation(p: &mut Parser<'_>) -> NodeKind {
    p.bump();
    expr::expr(p);
    NodeKind::EvalItem
}

fn unification(p: &mut Parser<'_>) -> NodeKind {
    p.bump();
    goals(p);
    NodeKind::UnifyItem
}

fn import(p: &mut Parser<'_>) -> NodeKind {
    p.bump();
    if p.at(TokenKind::String) {
        string(p);
    } else {
        p.expected("a path in quotes");
    }
    NodeKind::ImportItem
}

fn string(p: &mut Parser<'_>) {
    if unquote(p.text_of(p.current())).is_none() {
        let message =
            r#"unknown escape: a string may hold `\n`, `\r`, `\t`, `\\`, `\"` and `\u{..}`"#;
        p.error_at(p.current(), message);
    }
    p.bump();
}

fn name(p: &mut Parser<'_>) {
    if p.at(TokenKind::Upper) {
        p.expected("a name that starts without a capital");
    } else {
        p.expect_as(TokenKind::Name, "a name");
    }
}

/// Whether `token` may name a parameter, a binder or the variable of a pattern.
fn is_variable(p: &Parser<'_>, token: Lexeme) -> bool {
    match token.kind {
        TokenKind::Upper => is_capital_variable(p.text_of(token)),
        kind => kind == TokenKind::Name,
    }
}

fn at_variable(p: &Parser<'_>) -> bool {
    !p.at(TokenKind::End) && is_variable(p, p.current())
}

/// Whether the current token is one capital that is a binder.
fn at_capital_binder(p: &Parser<'_>) -> bool {
    at_variable(p) && p.after(p.current()).kind == TokenKind::Dot
}

fn binder(p: &mut Parser<'_>) {
    if !(p.is_in_rule && p.eat(TokenKind::Underscore)) {
        variable(p);
    }
}

fn variable(p: &mut Parser<'_>) {
    if at_variable(p) {
        p.bump();
    } else if p.at(TokenKind::Upper) {
        p.expected("a name that starts without a capital, or is one capital");
    } else {
        p.expected("a name");
    }
}

fn upper(p: &mut Parser<'_>) {
    p.expect_as(TokenKind::Upper, "a name that starts with a capital");
}

fn atoms(p: &mut Parser<'_>) -> NodeKind {
    p.bump();
    if p.eat(TokenKind::SortKw) {
        upper(p);
        return NodeKind::AtomSortItem;
    }
    name(p);
    while p.at(TokenKind::Comma) || (p.at(TokenKind::Name) && !p.starts_line()) {
        p.expect(TokenKind::Comma);
        name(p);
    }
    if p.eat(TokenKind::Colon) {
        sort(p);
    }
    NodeKind::AtomItem
}

fn sort_head(p: &mut Parser<'_>) {
    p.bump();
    upper(p);
    generics(p);
    p.expect(TokenKind::Equals);
}

fn alias(p: &mut Parser<'_>) -> NodeKind {
    sort_head(p);
    sort(p);
    NodeKind::AliasItem
}

fn data(p: &mut Parser<'_>) -> NodeKind {
    p.bar_ends_brackets = true;
    sort_head(p);
    p.eat(TokenKind::Bar);
    loop {
        if p.at(TokenKind::Upper) {
            let mark = p.mark();
            p.bump();
            if p.at(TokenKind::OpenParen) {
                list(p, TokenKind::CloseParen, Some("a sort"), sort);
            }
            p.finish(mark, NodeKind::Variant);
        } else {
            p.expected("a constructor, which starts with a capital");
        }
        // The later constructors are still declared, so that their uses give no more errors.
        if p.at(TokenKind::Upper) {
            p.expected("`|`");
            continue;
        }
        if p.has_failed() {
            p.skip_while(|p| !p.at_item_end() && !p.at(TokenKind::Bar));
        }
        if !p.eat(TokenKind::Bar) {
            return NodeKind::DataItem;
        }
    }
}

fn def(p: &mut Parser<'_>) -> NodeKind {
    p.eat(TokenKind::EquivariantKw);
    if !p.expect(TokenKind::DefKw) {
        return NodeKind::BlankItem;
    }
    name(p);
    generics(p);
    let is_function = p.at(TokenKind::OpenParen);
    if is_function {
        params(p);
    }
    if p.at(TokenKind::Colon) {
        let mark = p.mark();
        p.bump();
        sort(p);
        p.finish(mark, NodeKind::Annotation);
    } else if is_function {
        p.expected("`:` and the sort of the result");
    }
    p.expect(TokenKind::Equals);
    expr::expr(p);
    NodeKind::DefItem
}

fn property(p: &mut Parser<'_>) -> NodeKind {
    if p.at(TokenKind::OpenParen) {
        params(p);
    } else {
        p.expected("parameters in brackets, such as `(t: Term)`");
    }
    if p.eat(TokenKind::UptoKw) {
        p.expect_as(TokenKind::Int, "a size");
    }
    p.expect(TokenKind::Dot);
    expr::expr(p);
    NodeKind::PropertyItem
}

fn assertion(p: &mut Parser<'_>) -> NodeKind {
    p.bump();
    if matches!(p.kind(), TokenKind::Name | TokenKind::Upper)
        && p.after(p.current()).kind == TokenKind::Colon
    {
        let mark = p.mark();
        p.bump();
        p.bump();
        p.finish(mark, NodeKind::AssertionName);
    }
    if p.eat(TokenKind::ForallKw) {
        return property(p);
    }
    if p.at_item_end() {
        p.missing(NodeKind::MissingExpr, "an expression");
        return NodeKind::AssertItem;
    }
    let mark = p.mark();
    if !p.at(TokenKind::Turnstile) {
        goals(p);
    }
    if p.eat(TokenKind::Turnstile) {
        p.finish(mark, NodeKind::Assumptions);
        goals(p);
    }
    NodeKind::AssertItem
}

fn goals(p: &mut Parser<'_>) {
    expr::expr(p);
    while p.eat(TokenKind::Comma) {
        expr::expr(p);
    }
}

fn generics(p: &mut Parser<'_>) {
    if p.at(TokenKind::Less) {
        let mark = p.mark();
        list(p, TokenKind::Greater, Some("a sort parameter"), upper);
        p.finish(mark, NodeKind::Generics);
    }
}

fn params(p: &mut Parser<'_>) {
    let mark = p.mark();
    list(p, TokenKind::CloseParen, Some("a parameter"), |p| {
        if !at_variable(p) {
            return variable(p);
        }
        let mark = p.mark();
        sorted_name(p);
        p.finish(mark, NodeKind::Param);
    });
    p.finish(mark, NodeKind::Params);
}

fn sorted_name(p: &mut Parser<'_>) {
    variable(p);
    p.expect_as(TokenKind::Colon, "`:` and a sort");
    sort(p);
}

fn sort(p: &mut Parser<'_>) {
    match p.kind() {
        TokenKind::Upper => {
            let mark = p.mark();
            p.bump();
            if p.at(TokenKind::Less) {
                list(p, TokenKind::Greater, Some("a sort"), sort);
            }
            p.finish(mark, NodeKind::NamedSort);
            if p.eat(TokenKind::Dot) {
                p.nested(sort);
                p.finish(mark, NodeKind::AbstractionSort);
            }
        }
        TokenKind::OpenParen => {
            let mark = p.mark();
            list(p, TokenKind::CloseParen, Some("a sort"), sort);
            p.finish(mark, NodeKind::TupleSort);
        }
        TokenKind::FunKw => function_sort(p),
        _ => p.missing(NodeKind::MissingSort, "a sort"),
    }
}

fn function_sort(p: &mut Parser<'_>) {
    let mark = p.mark();
    p.bump();
    if p.at(TokenKind::OpenParen) {
        let parameters = p.mark();
        list(p, TokenKind::CloseParen, Some("a sort"), sort);
        p.finish(parameters, NodeKind::ParameterSorts);
    } else {
        p.expected("the sorts of the parameters, as in `fun(A, B): C`");
    }
    p.expect_as(TokenKind::Colon, "`:` and the sort of the result");
    p.nested(sort);
    p.finish(mark, NodeKind::FunctionSort);
}

/// At `[` or `(`: whether names follow, then `closer`, and then a dot.
fn at_binders(p: &Parser<'_>, closer: TokenKind) -> bool {
    let mut token = p.after(p.current());
    while is_variable(p, token) || token.kind == TokenKind::Underscore {
        token = p.after(token);
        if token.kind != TokenKind::Comma {
            break;
        }
        token = p.after(token);
    }
    token.kind == closer && p.after(token).kind == TokenKind::Dot
}

/// A bracketed list, which may end in a comma. `needs` names its element if it may not be empty.
fn list(p: &mut Parser<'_>, closer: TokenKind, needs: Option<&str>, element: fn(&mut Parser<'_>)) {
    let wanted = match closer {
        TokenKind::CloseParen => "`,` or `)`",
        TokenKind::CloseBracket => "`,` or `]`",
        TokenKind::CloseBrace => "`,` or `}`",
        _ => "`,` or `>`",
    };
    p.bracketed(closer, wanted, |p| {
        let closes = |p: &Parser<'_>| {
            p.at(closer) || (closer == TokenKind::Greater && p.at(TokenKind::GreaterEqual))
        };
        if let Some(what) = needs
            && closes(p)
        {
            p.expected(what);
        }
        while !closes(p) {
            element(p);
            if !p.eat(TokenKind::Comma) {
                break;
            }
        }
    });
}

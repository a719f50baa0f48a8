//! The grammar of `.nom`: relations, rules and queries.

use super::expr::{expr, starts_expr};
use super::notation::quotation;
use super::{generics, goals, list, name, sort};
use crate::ast::NodeKind;
use crate::parser::Parser;
use crate::vocabulary::TokenKind;

pub(super) fn relation(p: &mut Parser<'_>) -> NodeKind {
    p.bump();
    name(p);
    generics(p);
    if !p.at(TokenKind::OpenParen) {
        p.expected("the sorts of the arguments in brackets");
        return NodeKind::RelationItem;
    }

    let mark = p.mark();
    list(p, TokenKind::CloseParen, Some("a sort"), |p| {
        if p.after(p.current()).kind == TokenKind::Colon && !p.at_item_end() {
            let message = "the arguments of a relation have no names: write only their sorts";
            p.error_at(p.current(), message);
            p.bump();
            p.bump();
        }
        sort(p);
    });
    p.finish(mark, NodeKind::ParameterSorts);
    NodeKind::RelationItem
}

pub(super) fn query(p: &mut Parser<'_>) -> NodeKind {
    p.bump();
    if p.eat(TokenKind::UptoKw) {
        if p.at(TokenKind::Int) && p.text_of(p.current()).bytes().all(|digit| digit == b'0') {
            p.error_at(p.current(), "a query asks for at least 1 answer");
        }
        p.expect_as(TokenKind::Int, "a number of answers");
    }
    goals(p);
    NodeKind::QueryItem
}

pub(super) fn rule(p: &mut Parser<'_>) -> NodeKind {
    p.is_in_rule = true;
    p.bump();
    if p.at(TokenKind::Label) && p.starts_line() && is_like_call(p.text_of(p.current())) {
        p.error_at(p.current(), "a rule starts with a label, as in `rule beta`");
    }
    p.expect_as(TokenKind::Label, "a label such as `beta`");

    if !p.at(TokenKind::RuleBar) && !p.at_item_end() {
        premises(p);
    }
    if p.at_item_end() {
        let message = "a rule needs a bar of three or more dashes before its conclusion: `---`";
        p.error_at(p.previous(), message);
        return NodeKind::RuleItem;
    }
    if p.eat(TokenKind::RuleBar) {
        conclusion(p);
    }
    NodeKind::RuleItem
}

/// On a line below `rule`, such a label is meant as a premise.
fn is_like_call(label: &str) -> bool {
    label.starts_with(char::is_alphabetic) && label.contains('(')
}

/// It reads up to the bar, whatever is wrong before that.
fn premises(p: &mut Parser<'_>) {
    loop {
        expr(p);
        if p.eat(TokenKind::Comma) {
            continue;
        }
        if p.at(TokenKind::RuleBar) || p.at_item_end() {
            return;
        }
        if !(starts_expr(p.kind()) && p.starts_line()) {
            break;
        }
        if !has_bar_ahead(p) {
            let message = "a rule needs a bar of three or more dashes before its conclusion: `---`";
            p.error_at(p.current(), message);
        }
        p.lacks_comma("premises have commas between them");
    }

    p.expected(if p.at(TokenKind::Equals) {
        "`==`"
    } else {
        "`,` or the rule's bar, `---`"
    });
    p.skip_while(|p| !p.at_item_end() && !p.at(TokenKind::RuleBar));
}

/// It does not matter once the rule has an error.
fn has_bar_ahead(p: &Parser<'_>) -> bool {
    let mut token = p.current();
    while !(p.has_failed() || token.kind == TokenKind::End || token.kind.starts_item()) {
        if token.kind == TokenKind::RuleBar {
            return true;
        }
        token = p.after(token);
    }
    false
}

fn conclusion(p: &mut Parser<'_>) {
    let is_call = p.at(TokenKind::Name) && p.after(p.current()).kind == TokenKind::OpenParen;
    if !is_call && !p.at(TokenKind::Quoted) {
        return p.expected("a conclusion such as `step(M, N)`");
    }
    let mark = p.mark();
    if is_call {
        p.bump();
        list(p, TokenKind::CloseParen, None, expr);
        p.finish(mark, NodeKind::Call);
    } else {
        quotation(p, expr);
        p.finish(mark, NodeKind::Quotation);
    }
    p.finish(mark, NodeKind::Conclusion);

    if p.at(TokenKind::Comma) {
        p.error_at(
            p.current(),
            "a rule has one conclusion: write a rule for each",
        );
    }
}

//! The grammar of an Elsa script. Layout means nothing in it: a keyword starts each item.

use crate::ast::NodeKind;
use crate::parser::Parser;
use crate::tree::{Context, Tree};
use crate::vocabulary::TokenKind;

/// Parses one item.
pub(super) fn item(mut p: Parser<'_>) -> Tree {
    let kind = match p.kind() {
        TokenKind::LetKw => {
            definition(&mut p);
            NodeKind::DefinitionItem
        }
        TokenKind::EvalKw | TokenKind::ConfKw => {
            proof(&mut p);
            NodeKind::ProofItem
        }
        _ => NodeKind::BlankItem,
    };

    p.resume();
    if !p.at_item_end() {
        p.expected("`let`, `eval` or `conf` in this Elsa script");
        p.skip_while(|p| !p.at_item_end());
    }
    p.finish_item(kind, Context::TopLevel)
}

/// Whether the current token starts an item.
pub(super) fn at_boundary(p: &Parser<'_>) -> bool {
    use TokenKind::{ConfKw, EvalKw, LetKw};
    matches!(p.current().kind, LetKw | EvalKw | ConfKw)
}

fn definition(p: &mut Parser<'_>) {
    p.bump();
    if !p.at(TokenKind::Name) {
        return p.expected("a name to define");
    }

    let mark = p.mark();
    p.bump();
    if p.at(TokenKind::Name) {
        let name = p.text_of(p.previous());
        let parameter = p.text_of(p.current());
        let message = format!("a `let` takes no parameters: write `{name} = \\{parameter} -> ..`");
        p.error_at(p.current(), message);
        p.skip_while(|p| p.at(TokenKind::Name));
    }
    p.expect(TokenKind::Equals);
    term(p);
    p.finish(mark, NodeKind::Definition);
}

fn proof(p: &mut Parser<'_>) {
    p.bump();
    p.expect_as(TokenKind::Name, "a name for the proof");
    p.expect(TokenKind::Colon);
    term(p);

    while !p.at_item_end() {
        if p.eat(TokenKind::Step) {
            term(p);
        } else {
            p.expected("a step, such as `=b>`");
            p.skip_while(|p| !p.at_item_end() && !p.at(TokenKind::Step));
        }
    }
}

fn starts_term(p: &Parser<'_>) -> bool {
    use TokenKind::{Backslash, Name, OpenParen};
    matches!(p.kind(), Name | OpenParen | Backslash)
}

fn term(p: &mut Parser<'_>) {
    if !starts_term(p) {
        return p.missing(NodeKind::MissingTerm, "a term");
    }

    let mark = p.mark();
    let head = p.current();
    operand(p);
    if starts_term(p) {
        while starts_term(p) {
            argument(p);
        }
        p.finish(mark, NodeKind::Apply);
    }

    // To Elsa, `λ` is a letter like any other.
    let is_at_dot = p.at(TokenKind::Dot) || p.text_of(p.current()) == ".";
    if is_at_dot && p.text_of(head).starts_with('λ') {
        p.error_at(head, "Elsa has no `λ`: write a function as `\\x -> ..`");
    }
}

fn argument(p: &mut Parser<'_>) {
    let first = p.current();
    operand(p);
    if first.kind == TokenKind::Backslash {
        p.lacks_brackets(first, "a function that is an argument needs parentheses");
    }
}

fn operand(p: &mut Parser<'_>) {
    let mark = p.mark();
    let kind = match p.kind() {
        TokenKind::OpenParen => {
            p.bracketed(TokenKind::CloseParen, "`)`", term);
            NodeKind::TermParen
        }
        TokenKind::Backslash => {
            p.bump();
            binders(p);
            p.nested(term);
            NodeKind::Lambda
        }
        _ => {
            p.bump();
            NodeKind::TermName
        }
    };
    p.finish(mark, kind);
}

fn binders(p: &mut Parser<'_>) {
    while p.eat(TokenKind::Name) {}
    if matches!(p.text_of(p.current()), "." | "→") {
        p.should_be(" ->", "Elsa ends the binders of a function with `->`");
        p.bump();
    } else {
        p.expect_as(TokenKind::Dot, "`->`");
    }
}

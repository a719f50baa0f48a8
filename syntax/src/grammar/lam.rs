//! The grammar of `.lam`.

use crate::ast::NodeKind;
use crate::lexer::Lexeme;
use crate::parser::Parser;
use crate::text::look_alike;
use crate::tree::{Context, Tree};
use crate::vocabulary::TokenKind;

/// Whether a token in the first column ends a term that is complete.
#[derive(Clone, Copy, PartialEq)]
enum Layout {
    Ends,
    Free,
}

/// Parses one item.
pub(super) fn item(mut p: Parser<'_>, context: Context) -> Tree {
    if context == Context::InLet || p.at(TokenKind::LetKw) {
        return part_of_let(p, context);
    }
    let kind = if starts_binding(&p) {
        binding(&mut p, Layout::Ends);
        NodeKind::DefinitionItem
    } else if starts_operand(&p) {
        term(&mut p, Layout::Ends);
        NodeKind::TermItem
    } else {
        if !p.at(TokenKind::End) && !p.at(TokenKind::Semicolon) {
            p.expected("a definition or a term");
            p.leaf(NodeKind::Skipped);
        }
        NodeKind::BlankItem
    };
    end_item(p, kind)
}

/// Inside an unfinished item: whether the current token is a `;`, or starts a definition in the
/// first column.
pub(super) fn at_boundary(p: &Parser<'_>) -> bool {
    let token = p.current();
    token.kind == TokenKind::Semicolon || (p.in_first_column(token) && is_binding(p, token))
}

fn is_binding(p: &Parser<'_>, token: Lexeme) -> bool {
    token.kind == TokenKind::Name && p.after(token).kind == TokenKind::Equals
}

fn at_binding(p: &Parser<'_>) -> bool {
    p.at(TokenKind::Name) && is_binding(p, p.current())
}

/// Also `f x = y` and `rec f = y`, which are mistakes, but ones that plainly bind `f`.
fn starts_binding(p: &Parser<'_>) -> bool {
    const MOST_NAMES: usize = 16;
    let later = std::iter::successors(Some(p.after(p.current())), |&token| Some(p.after(token)));
    let mut ahead = later
        .take(MOST_NAMES)
        .skip_while(|&token| token.kind == TokenKind::Name && !p.in_first_column(token));
    p.at(TokenKind::Name)
        && ahead
            .next()
            .is_some_and(|token| token.kind == TokenKind::Equals)
}

fn end_item(mut p: Parser<'_>, kind: NodeKind) -> Tree {
    p.resume();
    // A token that can start no item is this item's mistake, even in the first column.
    let goes_on = |p: &Parser<'_>| {
        let starts_item = matches!(
            p.kind(),
            TokenKind::Name | TokenKind::Backslash | TokenKind::OpenParen | TokenKind::LetKw
        );
        !(p.at_item_end() || starts_item && p.in_first_column(p.current()))
    };
    if goes_on(&p) {
        p.expected(if at_binding(&p) {
            "`;`, or the next definition in the first column"
        } else {
            "the end of the term"
        });
        p.skip_while(goes_on);
    }
    p.eat(TokenKind::Semicolon);
    p.finish_item(kind, Context::TopLevel)
}

/// One binding of a top-level `let`, or its body.
fn part_of_let(mut p: Parser<'_>, context: Context) -> Tree {
    if context == Context::TopLevel {
        p.bump();
    }
    while p.eat(TokenKind::InKw) {
        if !p.eat(TokenKind::LetKw) {
            term(&mut p, Layout::Ends);
            return end_item(p, NodeKind::LetBodyItem);
        }
    }
    if !starts_binding(&p) {
        p.expected("a binding, such as `x = y`");
        return end_binding(p, false);
    }
    let flush_left = p.in_first_column(p.current());
    binding(&mut p, Layout::Free);
    end_binding(p, flush_left)
}

/// `flush_left` says whether the binding started in the first column.
fn end_binding(mut p: Parser<'_>, flush_left: bool) -> Tree {
    p.resume();
    let goes_on = |p: &Parser<'_>| !p.at_item_end() && !p.at(TokenKind::InKw) && !at_binding(p);
    if goes_on(&p) {
        p.expected("`;` or `in`");
        p.skip_while(goes_on);
    }
    p.eat(TokenKind::Semicolon);
    // After `;`, text that is no binding is a mistake inside the `let`, unless it starts in the
    // first column.
    let indented = !p.at(TokenKind::End) && !p.in_first_column(p.current());
    if indented || p.at(TokenKind::InKw) || at_next_binding(&mut p, flush_left) {
        return p.finish_item(NodeKind::BindingItem, Context::InLet);
    }
    p.error_at(
        p.previous(),
        "expected `in` and a term after the bindings of `let`",
    );
    p.finish_item(NodeKind::BindingItem, Context::TopLevel)
}

/// `name =` in the first column ends a half-typed `let`, unless something shows that the `let` goes
/// on.
fn at_next_binding(p: &mut Parser<'_>, flush_left: bool) -> bool {
    let is_announced = matches!(p.previous().kind, TokenKind::Semicolon | TokenKind::LetKw);
    if !p.in_first_column(p.current()) {
        return starts_binding(p);
    }
    at_binding(p) && (flush_left || is_announced || finds_in(p))
}

/// Whether an `in` for this `let` comes later. Giving up among other open `let`s keeps parsing
/// linear.
fn finds_in(p: &mut Parser<'_>) -> bool {
    const MOST_OPEN: u32 = 8;
    p.has_read_far = true;

    let mut token = p.current();
    let mut open = 1;
    while token.kind != TokenKind::End && (1..=MOST_OPEN).contains(&open) {
        match token.kind {
            TokenKind::LetKw => open += 1,
            TokenKind::InKw => open -= 1,
            _ => {}
        }
        token = p.after(token);
    }
    open == 0
}

fn binding(p: &mut Parser<'_>, layout: Layout) {
    let mark = p.mark();
    if !at_binding(p) && p.text_of(p.current()) == "rec" {
        p.error_at(p.current(), "every binding may use itself: leave out `rec`");
        p.leaf(NodeKind::Skipped);
    }
    p.bump();
    if p.at(TokenKind::Name) {
        let name = p.text_of(p.previous());
        let parameter = p.text_of(p.current());
        p.error_at(
            p.current(),
            format!("a definition takes no parameters: write `{name} = \\{parameter}. ..`"),
        );
        p.skip_while(|p| p.at(TokenKind::Name));
    }
    p.bump();
    term(p, layout);
    p.finish(mark, NodeKind::Definition);
}

fn starts_operand(p: &Parser<'_>) -> bool {
    match p.kind() {
        TokenKind::Name => !at_binding(p),
        kind => matches!(
            kind,
            TokenKind::Backslash | TokenKind::OpenParen | TokenKind::LetKw
        ),
    }
}

fn term(p: &mut Parser<'_>, layout: Layout) {
    if !starts_operand(p) {
        return p.missing(NodeKind::MissingTerm, "a term");
    }

    let mark = p.mark();
    let head = p.current();
    operand(p, layout);
    let mut is_application = false;
    while (layout == Layout::Free || !p.in_first_column(p.current())) && starts_operand(p) {
        operand(p, layout);
        is_application = true;
    }
    if is_application {
        p.finish(mark, NodeKind::Apply);
    }
    if p.at(TokenKind::Dot) {
        explain_dot(p, head);
    }
}

/// A dot with no `\` before it is most often another way of writing λ.
fn explain_dot(p: &mut Parser<'_>, head: Lexeme) {
    let text = p.text_of(head);
    if text == "lambda" {
        p.error_at(
            head,
            "`lambda` is an ordinary name here: write `\\` or `λ` to start a function",
        );
    } else if let Some(message) = text.chars().next().and_then(look_alike) {
        p.error_at(head, message);
    }
}

fn operand(p: &mut Parser<'_>, layout: Layout) {
    let mark = p.mark();
    let kind = match p.kind() {
        TokenKind::OpenParen => {
            p.bracketed(TokenKind::CloseParen, "`)`", |p| term(p, Layout::Free));
            NodeKind::TermParen
        }
        TokenKind::Backslash => {
            p.bump();
            binders(p, layout);
            p.nested(|p| term(p, layout));
            NodeKind::Lambda
        }
        TokenKind::LetKw => {
            p.nested(|p| local_let(p, layout));
            NodeKind::TermLet
        }
        _ => {
            p.bump();
            NodeKind::TermName
        }
    };
    p.finish(mark, kind);
}

fn binders(p: &mut Parser<'_>, layout: Layout) {
    if !p.at(TokenKind::Name) || p.at_item_end() {
        p.expected("a name to bind");
        p.eat(TokenKind::Dot);
        return;
    }
    p.bump();

    // Further names are binders only if a dot follows them.
    let second = p.current();
    let mut ahead = second;
    while ahead.kind == TokenKind::Name {
        if ahead != second && layout == Layout::Ends && p.in_first_column(ahead) {
            break;
        }
        ahead = p.after(ahead);
    }
    if ahead.kind == TokenKind::Dot {
        while p.eat(TokenKind::Name) {}
        p.bump();
    }
}

fn local_let(p: &mut Parser<'_>, layout: Layout) {
    while p.at(TokenKind::LetKw) {
        let keyword = p.current();
        p.bump();
        let mut flush_left = false;
        while at_next_binding(p, flush_left) {
            flush_left = p.in_first_column(p.current());
            binding(p, Layout::Free);
            p.eat(TokenKind::Semicolon);
        }
        if !p.eat(TokenKind::InKw) {
            if p.at_item_end() {
                p.error_at(keyword, "this `let` has no `in`");
            }
            return p.missing(NodeKind::MissingTerm, "a binding or `in`");
        }
    }
    term(p, layout);
}

//! The grammar of a λ file, in any dialect but Elsa's.

use crate::ast::NodeKind;
use crate::dialect::{PRINT_WORDS, Unindented};
use crate::lexer::{Lexeme, ends_in_indentation};
use crate::parser::Parser;
use crate::text::look_alike;
use crate::tree::{Context, Tree};
use crate::vocabulary::TokenKind;

/// Whether a token in the first column ends a term that is complete.
#[derive(Clone, Copy, PartialEq)]
enum Layout {
    Ends,
    Free,
    /// Free, and the term is a binding's. The name before the next `=` ends it.
    InBinding,
}

/// Parses one item.
pub(super) fn item(mut p: Parser<'_>, context: Context) -> Tree {
    // Whether a `let` is a definition depends on all that follows it.
    p.has_read_far = p.dialect.has_let_definitions;
    if context == Context::TopLevel && p.stop_at_hash_import() {
        p.bump();
        return p.finish_item(NodeKind::LamImportItem, context);
    }
    if context == Context::InLet || (p.at(TokenKind::LetKw) && !at_let_definition(&p)) {
        return part_of_let(p, context);
    }

    let kind = if p.at(TokenKind::LetKw) || starts_binding(&p) {
        definition(&mut p);
        NodeKind::DefinitionItem
    } else if p.eat(TokenKind::ImportKw) {
        p.expect_as(TokenKind::String, "a path");
        NodeKind::LamImportItem
    } else if starts_operand(&p) {
        bare_term(&mut p);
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

/// Inside an unfinished item: whether the current token is a `;`, or starts an import or a
/// definition on a new line.
pub(super) fn at_boundary(p: &Parser<'_>) -> bool {
    match p.current().kind {
        TokenKind::Semicolon | TokenKind::ImportKw => true,
        TokenKind::Name => at_flush_binding(p),
        TokenKind::LetKw => ends_in_indentation(p.before(p.current())) && at_let_definition(p),
        _ => false,
    }
}

/// The layout of the items of one `kind`.
fn layout_of(p: &Parser<'_>, kind: Unindented) -> Layout {
    if p.dialect.unindented >= kind {
        Layout::Free
    } else {
        Layout::Ends
    }
}

fn definition(p: &mut Parser<'_>) {
    if p.eat(TokenKind::LetKw) && !starts_binding(p) {
        return p.expected("a binding, such as `x = y`");
    }
    binding(p, layout_of(p, Unindented::Definitions));
}

fn bare_term(p: &mut Parser<'_>) {
    let layout = layout_of(p, Unindented::DefinitionsAndTerms);
    let word = p.text_of(p.current());
    if PRINT_WORDS.contains(&word) && p.dialect.has_word(word) {
        p.read_as(TokenKind::EvalKw);
    }
    term(p, layout);
}

/// Whether the current token is a `let` that no `in` closes.
fn at_let_definition(p: &Parser<'_>) -> bool {
    p.dialect.has_let_definitions
        && p.current().kind == TokenKind::LetKw
        && !has_in_from(p, p.after(p.current()))
}

fn at_binding(p: &Parser<'_>) -> bool {
    p.at(TokenKind::Name) && p.after(p.current()).kind == TokenKind::Equals
}

/// `f = ..` or `f x y = ..`
fn starts_binding(p: &Parser<'_>) -> bool {
    if p.current().kind != TokenKind::Name {
        return false;
    }
    let mut ahead = p.after(p.current());
    while ahead.kind == TokenKind::Name && !p.in_first_column(ahead) {
        ahead = p.after(ahead);
    }
    ahead.kind == TokenKind::Equals
}

fn at_flush_binding(p: &Parser<'_>) -> bool {
    p.in_first_column(p.current()) && starts_binding(p)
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
    // A term that ends in `;` may be the last line of a definition that only `;` ends.
    p.has_clue |= p.eat(TokenKind::Semicolon) && kind != NodeKind::DefinitionItem;
    p.finish_item(kind, Context::TopLevel)
}

/// One binding of a top-level `let`, or its body.
fn part_of_let(mut p: Parser<'_>, context: Context) -> Tree {
    if context == Context::TopLevel {
        p.bump();
    }
    while p.eat(TokenKind::InKw) {
        if !p.eat(TokenKind::LetKw) {
            let layout = layout_of(&p, Unindented::DefinitionsAndTerms);
            term(&mut p, layout);
            return end_item(p, NodeKind::LetBodyItem);
        }
    }
    if !starts_binding(&p) {
        p.expected("a binding, such as `x = y`");
        return end_binding(p, false);
    }
    let flush_left = p.in_first_column(p.current());
    binding(&mut p, Layout::InBinding);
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
    p.has_clue = true;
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
    if is_announced || !p.in_first_column(p.current()) {
        return starts_binding(p);
    }
    at_binding(p) && (flush_left || finds_in(p))
}

fn finds_in(p: &mut Parser<'_>) -> bool {
    p.has_read_far = true;
    has_in_from(p, p.current())
}

/// Whether an `in` closes the `let` that is open at `token`. Giving up among other open `let`s keeps
/// parsing linear.
fn has_in_from(p: &Parser<'_>, mut token: Lexeme) -> bool {
    const MOST_OPEN: u32 = 8;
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
    let follows_let = p.previous().kind == TokenKind::LetKw;
    if follows_let && !at_binding(p) && p.text_of(p.current()) == "rec" {
        p.error_at(p.current(), "every binding may use itself: leave out `rec`");
        p.leaf(NodeKind::Skipped);
    }
    while p.eat(TokenKind::Name) {}
    p.bump();
    term(p, layout);
    p.finish(mark, NodeKind::Definition);
}

fn starts_operand(p: &Parser<'_>) -> bool {
    match p.kind() {
        TokenKind::Name => !at_binding(p),
        kind => matches!(
            kind,
            TokenKind::Backslash | TokenKind::OpenParen | TokenKind::LetKw | TokenKind::EvalKw
        ),
    }
}

/// Whether a term starts here, rather than the next item.
fn starts_term(p: &Parser<'_>, layout: Layout) -> bool {
    starts_operand(p) && (layout == Layout::InBinding || !p.at_item_end())
}

fn term(p: &mut Parser<'_>, layout: Layout) {
    if !starts_term(p, layout) {
        return p.missing(NodeKind::MissingTerm, "a term");
    }

    let mark = p.mark();
    let head = p.current();
    operand(p, layout);
    let mut is_application = false;
    while (layout != Layout::Ends || !p.in_first_column(p.current())) && starts_term(p, layout) {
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
    if let Some(message) = p.text_of(head).chars().next().and_then(look_alike) {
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
            binding(p, Layout::InBinding);
            p.eat(TokenKind::Semicolon);
        }
        if !p.eat(TokenKind::InKw) {
            p.has_clue = true;
            if p.at_item_end() {
                p.error_at(keyword, "this `let` has no `in`");
            }
            return p.missing(NodeKind::MissingTerm, "a binding or `in`");
        }
    }
    term(p, layout);
}

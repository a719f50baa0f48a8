//! The grammar of `.lam`.

use crate::lexer::Lexeme;
use crate::parser::Parser;
use crate::{Context, Kind, Tree, look_alike};

/// Whether a token in the first column ends a term that is complete.
#[derive(Clone, Copy, PartialEq)]
enum Layout {
    Ends,
    Free,
}

pub(crate) fn item(mut p: Parser<'_>, context: Context) -> Tree {
    if context == Context::InLet || p.at(Kind::LetKw) {
        return part_of_let(p, context);
    }
    let kind = if starts_binding(&p) {
        binding(&mut p, Layout::Ends);
        Kind::DefinitionItem
    } else if starts_operand(&p) {
        term(&mut p, Layout::Ends);
        Kind::TermItem
    } else {
        if !p.at(Kind::End) && !p.at(Kind::Semicolon) {
            p.expected("a definition or a term");
            p.leaf(Kind::Skipped);
        }
        Kind::BlankItem
    };
    end_item(p, kind)
}

/// Inside an unfinished item: whether the current token is a `;`, or starts a definition in the first column.
pub(crate) fn at_boundary(p: &Parser<'_>) -> bool {
    let token = p.current();
    token.kind == Kind::Semicolon || (p.in_first_column(token) && is_binding(p, token))
}

fn is_binding(p: &Parser<'_>, token: Lexeme) -> bool {
    token.kind == Kind::Name && p.after(token).kind == Kind::Equals
}

fn at_binding(p: &Parser<'_>) -> bool {
    p.at(Kind::Name) && is_binding(p, p.current())
}

/// Also `f x = y` and `rec f = y`, which are mistakes, but ones that plainly bind `f`.
fn starts_binding(p: &Parser<'_>) -> bool {
    const MOST_NAMES: usize = 16;
    let later = std::iter::successors(Some(p.after(p.current())), |&token| Some(p.after(token)));
    let mut ahead = later
        .take(MOST_NAMES)
        .skip_while(|&token| token.kind == Kind::Name && !p.in_first_column(token));
    p.at(Kind::Name) && ahead.next().is_some_and(|token| token.kind == Kind::Equals)
}

fn end_item(mut p: Parser<'_>, kind: Kind) -> Tree {
    p.resume();
    // A token that can start no item is this item's mistake, even in the first column.
    let goes_on = |p: &Parser<'_>| {
        let starts_item = matches!(
            p.kind(),
            Kind::Name | Kind::Backslash | Kind::OpenParen | Kind::LetKw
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
    p.eat(Kind::Semicolon);
    p.finish_item(kind, Context::TopLevel)
}

/// One binding of a top-level `let`, or its body.
fn part_of_let(mut p: Parser<'_>, context: Context) -> Tree {
    if context == Context::TopLevel {
        p.bump();
    }
    while p.eat(Kind::InKw) {
        if !p.eat(Kind::LetKw) {
            term(&mut p, Layout::Ends);
            return end_item(p, Kind::LetBodyItem);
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

fn end_binding(mut p: Parser<'_>, flush_left: bool) -> Tree {
    p.resume();
    let goes_on = |p: &Parser<'_>| !p.at_item_end() && !p.at(Kind::InKw) && !at_binding(p);
    if goes_on(&p) {
        p.expected("`;` or `in`");
        p.skip_while(goes_on);
    }
    p.eat(Kind::Semicolon);
    // After `;`, text that is no binding is a mistake inside the `let`, unless it starts in the first column.
    let indented = !p.at(Kind::End) && !p.in_first_column(p.current());
    if indented || p.at(Kind::InKw) || at_next_binding(&mut p, flush_left) {
        return p.finish_item(Kind::BindingItem, Context::InLet);
    }
    p.error_at(
        p.previous(),
        "expected `in` and a term after the bindings of `let`".to_owned(),
    );
    p.finish_item(Kind::BindingItem, Context::TopLevel)
}

/// `name =` in the first column ends a half-typed `let`, unless something shows that the `let` goes on.
fn at_next_binding(p: &mut Parser<'_>, flush_left: bool) -> bool {
    let is_announced = matches!(p.previous().kind, Kind::Semicolon | Kind::LetKw);
    match p.in_first_column(p.current()) {
        false => starts_binding(p),
        true => at_binding(p) && (flush_left || is_announced || finds_in(p)),
    }
}

/// Whether an `in` for this `let` comes later. Giving up among other open `let`s keeps parsing linear.
fn finds_in(p: &mut Parser<'_>) -> bool {
    const MOST_OPEN: u32 = 8;
    p.has_read_far = true;
    let (mut token, mut open) = (p.current(), 1);
    while token.kind != Kind::End && (1..=MOST_OPEN).contains(&open) {
        open = open + u32::from(token.kind == Kind::LetKw) - u32::from(token.kind == Kind::InKw);
        token = p.after(token);
    }
    open == 0
}

fn binding(p: &mut Parser<'_>, layout: Layout) {
    let mark = p.mark();
    if !at_binding(p) && p.text_of(p.current()) == "rec" {
        p.error_at(
            p.current(),
            "every binding may use itself: leave out `rec`".to_owned(),
        );
        p.leaf(Kind::Skipped);
    }
    p.bump();
    if p.at(Kind::Name) {
        let [name, parameter] = [p.previous(), p.current()].map(|token| p.text_of(token));
        p.error_at(
            p.current(),
            format!("a definition takes no parameters: write `{name} = \\{parameter}. ..`"),
        );
        p.skip_while(|p| p.at(Kind::Name));
    }
    p.bump();
    term(p, layout);
    p.finish(mark, Kind::Binding);
}

fn starts_operand(p: &Parser<'_>) -> bool {
    match p.kind() {
        Kind::Name => !at_binding(p),
        kind => matches!(kind, Kind::Backslash | Kind::OpenParen | Kind::LetKw),
    }
}

fn term(p: &mut Parser<'_>, layout: Layout) {
    if !starts_operand(p) {
        return p.missing("a term");
    }
    let (mark, head) = (p.mark(), p.current());
    operand(p, layout);
    let mut is_application = false;
    while (layout == Layout::Free || !p.in_first_column(p.current())) && starts_operand(p) {
        operand(p, layout);
        is_application = true;
    }
    if is_application {
        p.finish(mark, Kind::Apply);
    }
    if p.at(Kind::Dot) {
        explain_dot(p, head);
    }
}

/// A dot with no `\` before it is most often another way of writing λ.
fn explain_dot(p: &mut Parser<'_>, head: Lexeme) {
    let text = p.text_of(head);
    if text == "lambda" {
        p.error_at(
            head,
            "`lambda` is an ordinary name here: write `\\` or `λ` to start a function".to_owned(),
        );
    } else if let Some(message) = text.chars().next().and_then(look_alike) {
        p.error_at(head, message);
    }
}

fn operand(p: &mut Parser<'_>, layout: Layout) {
    let mark = p.mark();
    let kind = match p.kind() {
        Kind::OpenParen => {
            p.bracketed(Kind::CloseParen, "`)`", |p| term(p, Layout::Free));
            Kind::Paren
        }
        Kind::Backslash => {
            p.bump();
            binders(p, layout);
            p.nested(|p| term(p, layout));
            Kind::Lambda
        }
        Kind::LetKw => {
            p.nested(|p| local_let(p, layout));
            Kind::Let
        }
        _ => {
            p.bump();
            Kind::Reference
        }
    };
    p.finish(mark, kind);
}

fn binders(p: &mut Parser<'_>, layout: Layout) {
    if !p.at(Kind::Name) || p.at_item_end() {
        p.expected("a name to bind");
        p.eat(Kind::Dot);
        return;
    }
    p.bump();
    let mut ahead = p.current();
    let mut names = 0;
    while ahead.kind == Kind::Name
        && !(names > 0 && layout == Layout::Ends && p.in_first_column(ahead))
    {
        ahead = p.after(ahead);
        names += 1;
    }
    if ahead.kind == Kind::Dot {
        (0..=names).for_each(|_| p.bump());
    }
}

fn local_let(p: &mut Parser<'_>, layout: Layout) {
    while p.at(Kind::LetKw) {
        let keyword = p.current();
        p.bump();
        let mut flush_left = false;
        while at_next_binding(p, flush_left) {
            flush_left = p.in_first_column(p.current());
            binding(p, Layout::Free);
            p.eat(Kind::Semicolon);
        }
        if !p.eat(Kind::InKw) {
            if p.at_item_end() {
                p.error_at(keyword, "this `let` has no `in`".to_owned());
            }
            return p.missing("a binding or `in`");
        }
    }
    term(p, layout);
}

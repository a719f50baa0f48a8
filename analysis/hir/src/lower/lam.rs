//! `.lam` trees to bodies.

use syntax::ast::{self, AstNode};
use syntax::{TextRange, TextSize, Token, deep};

use super::builder::Builder;
use crate::body::{Expr, ExprId, ItemKind, LocalId, LocalKind};
use crate::name::Namespace;
use crate::outline::DeclKind;

pub(super) fn item(builder: &mut Builder<'_>, item: ast::LamItem<'_>) -> ItemKind {
    if let Some(definition) = item.definition() {
        if let Some(name) = definition.name() {
            builder.declare(name, DeclKind::Constant);
        }
        return ItemKind::Def {
            is_equivariant: false,
            is_function: false,
            sort: None,
            value: last_term(builder, definition.value(), definition.range()),
        };
    }

    match item.term() {
        Some(value) => ItemKind::Eval {
            value: term(builder, value),
        },
        None => ItemKind::Blank,
    }
}

/// The term that ends the phrase at `parent`, or a gap at that end.
fn last_term(builder: &mut Builder<'_>, node: Option<ast::Term<'_>>, parent: TextRange) -> ExprId {
    match node {
        Some(node) => term(builder, node),
        None => builder.expr(Expr::Missing, TextRange::empty(parent.end())),
    }
}

fn term(builder: &mut Builder<'_>, node: ast::Term<'_>) -> ExprId {
    let range = node.range();
    deep(|| match node {
        ast::Term::TermName(node) => {
            let kind = match node.name() {
                Some(name) => Expr::Name(builder.refer(Namespace::Value, name)),
                None => Expr::Missing,
            };
            builder.expr(kind, range)
        }
        ast::Term::TermParen(node) => last_term(builder, node.inner(), range),
        ast::Term::Apply(node) => application(builder, node),
        ast::Term::Lambda(node) => lambda(builder, node),
        ast::Term::TermLet(node) => recursive_let(builder, node),
        ast::Term::MissingTerm(_) => builder.expr(Expr::Missing, range),
    })
}

/// `f a b` is `(f a) b`.
fn application(builder: &mut Builder<'_>, node: ast::Apply<'_>) -> ExprId {
    let mut operands = node.operands();
    let Some(head) = operands.next() else {
        return builder.expr(Expr::Missing, node.range());
    };

    let mut function = term(builder, head);
    for operand in operands {
        let argument = term(builder, operand);
        let range = TextRange::new(node.range().start(), operand.range().end());
        function = builder.expr(Expr::Apply { function, argument }, range);
    }
    function
}

/// `\x y. e` is `\x. \y. e`.
fn lambda(builder: &mut Builder<'_>, node: ast::Lambda<'_>) -> ExprId {
    let range = node.range();
    let mut binders = Vec::new();
    for name in node.binders() {
        binders.push(bind_until(builder, name, LocalKind::Lambda, range.end()));
    }

    let mut body = last_term(builder, node.body(), range);
    for (index, &binder) in binders.iter().enumerate().rev() {
        builder.leave_scope();
        let range = nested_range(builder, index, binder, range);
        body = builder.expr(Expr::Lambda { binder, body }, range);
    }
    body
}

/// `let x = a; y = b in e` is `let x = a in let y = b in e`.
fn recursive_let(builder: &mut Builder<'_>, node: ast::TermLet<'_>) -> ExprId {
    let range = node.range();
    let mut bindings = Vec::new();
    for definition in node.definitions() {
        let Some(name) = definition.name() else {
            continue;
        };
        let binder = bind_until(builder, name, LocalKind::Recursive, range.end());
        let value = last_term(builder, definition.value(), definition.range());
        bindings.push((binder, value));
    }

    let mut body = last_term(builder, node.body(), range);
    for (index, &(binder, value)) in bindings.iter().enumerate().rev() {
        builder.leave_scope();
        let range = nested_range(builder, index, binder, range);
        let kind = Expr::RecursiveLet {
            binder,
            value,
            body,
        };
        body = builder.expr(kind, range);
    }
    body
}

/// Binds `name` in a new scope, which reaches from it to `end`.
fn bind_until(
    builder: &mut Builder<'_>,
    name: Token<'_>,
    kind: LocalKind,
    end: TextSize,
) -> LocalId {
    builder.enter_scope(TextRange::new(name.range.end(), end));
    builder.bind(name, kind)
}

/// The first binder of a phrase stands for the `whole` of it, and each other for the rest.
fn nested_range(
    builder: &Builder<'_>,
    index: usize,
    binder: LocalId,
    whole: TextRange,
) -> TextRange {
    if index == 0 {
        return whole;
    }
    TextRange::new(builder.body[binder].range.start(), whole.end())
}

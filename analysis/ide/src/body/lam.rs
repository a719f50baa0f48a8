//! `.lam` trees to bodies.

use syntax::{Node, NodeKind, TextRange, TokenKind};

use super::builder::Builder;
use super::{DeclKind, Expr, ExprId, ItemKind, LocalKind, Namespace};
use crate::deep;

pub(super) fn item(b: &mut Builder, root: Node<'_>) -> ItemKind {
    match root.nodes().next() {
        None => ItemKind::Blank,
        Some(binding) if binding.kind() == NodeKind::Definition => {
            binding
                .token(TokenKind::Name)
                .into_iter()
                .for_each(|name| b.declare(name, DeclKind::Constant));
            let value = part(b, binding);
            ItemKind::Def {
                is_equivariant: false,
                is_function: false,
                sort: None,
                value,
            }
        }
        Some(_) => ItemKind::Eval {
            value: part(b, root),
        },
    }
}

/// The term that ends `parent`.
fn part(b: &mut Builder, parent: Node<'_>) -> ExprId {
    match parent
        .nodes()
        .last()
        .filter(|node| node.kind() != NodeKind::Definition)
    {
        Some(node) => deep(|| term(b, node)),
        None => b.expr(Expr::Missing, TextRange::empty(parent.range().end())),
    }
}

fn term(b: &mut Builder, node: Node<'_>) -> ExprId {
    let range = node.range();
    let from = |start| TextRange::new(start, range.end());
    match (node.kind(), node.token(TokenKind::Name)) {
        (NodeKind::TermName, Some(name)) => {
            let target = b.refer(Namespace::Value, name);
            b.expr(Expr::Name(target), range)
        }
        (NodeKind::TermParen, _) => part(b, node),
        (NodeKind::Apply, _) => {
            let mut applied = None;
            for operand in node.nodes() {
                let (argument, range) = (
                    deep(|| term(b, operand)),
                    TextRange::new(range.start(), operand.range().end()),
                );
                applied = Some(applied.map_or(argument, |function| {
                    b.expr(Expr::Apply(function, argument), range)
                }));
            }
            applied.unwrap_or_else(|| b.expr(Expr::Missing, range))
        }
        (NodeKind::Lambda, _) => {
            let names = node.tokens().filter(|token| token.kind == TokenKind::Name);
            let binders: Vec<_> = names
                .map(|name| b.bind(name, LocalKind::Lambda, from(name.range.end())))
                .collect();
            let body = part(b, node);
            binders
                .iter()
                .enumerate()
                .rfold(body, |body, (index, &binder)| {
                    b.unbind(binder);
                    b.expr(
                        Expr::Lambda(binder, body),
                        if index == 0 {
                            range
                        } else {
                            from(b.body[binder].range.start())
                        },
                    )
                })
        }
        (NodeKind::TermLet, _) => {
            let mut bindings = Vec::new();
            for binding in node
                .nodes()
                .filter(|child| child.kind() == NodeKind::Definition)
            {
                if let Some(name) = binding.token(TokenKind::Name) {
                    bindings.push((
                        b.bind(name, LocalKind::Recursive, from(name.range.end())),
                        part(b, binding),
                    ));
                }
            }
            let body = part(b, node);
            bindings
                .iter()
                .enumerate()
                .rfold(body, |body, (index, &(binder, value))| {
                    b.unbind(binder);
                    let range = if index == 0 {
                        range
                    } else {
                        from(b.body[binder].range.start())
                    };
                    b.expr(Expr::RecursiveLet(binder, value, body), range)
                })
        }
        _ => b.expr(Expr::Missing, range),
    }
}

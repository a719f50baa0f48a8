//! Lowers rules and queries.

use syntax::TokenKind;
use syntax::ast::{self, AstNode};

use super::expr::{expr, exprs};
use crate::body::{Expr, ItemKind, Query, Ref, Rule};
use crate::lower::builder::Builder;

/// The text of a premise is cut short after about this many bytes.
const LONGEST_TEXT: usize = 200;

pub(super) fn rule(builder: &mut Builder<'_>, node: ast::RuleItem<'_>) -> ItemKind {
    builder.start_rule();
    if let Some(label) = node.label() {
        builder.label(label);
    }

    let mut premises: Vec<ast::Expr<'_>> = node.premises().collect();
    let mut conclusion = node.conclusion().and_then(|it| it.judgement());
    // A rule that lacks its bar still belongs to its relation, which must not run without it.
    if node.bar().is_none() {
        conclusion =
            premises.pop_if(|last| matches!(last, ast::Expr::Call(_) | ast::Expr::Quotation(_)));
    }
    let written = premises
        .iter()
        .chain(&conclusion)
        .map(|&it| text(it))
        .collect();

    // It comes first, so that a variable is bound at its first place there.
    let conclusion = conclusion.map(|node| expr(builder, Some(node)));
    if let Some(Expr::Call {
        callee: Ref::Global(relation),
        ..
    }) = conclusion.map(|it| &builder.body[it].kind)
        && let Some(outline) = &mut builder.outline.rule
    {
        outline.relation = Some(*relation);
    } else if let Some(quoted) = conclusion.map(|it| &builder.body[it])
        && builder.quoting.is_some()
        && builder.outline.error.is_none()
        && builder
            .body
            .quotations()
            .first()
            .is_some_and(|it| it.range.contains_range(quoted.range))
    {
        let message = "a conclusion is a judgement: it needs the notation of a relation";
        builder.fail(quoted.range, message.to_owned());
    }

    ItemKind::Rule(Box::new(Rule {
        premises: exprs(builder, premises.into_iter()),
        conclusion,
        written,
    }))
}

pub(super) fn query(builder: &mut Builder<'_>, node: ast::QueryItem<'_>) -> ItemKind {
    ItemKind::Query(Box::new(Query {
        count: node
            .count()
            .map_or(1, |it| it.text.parse().unwrap_or(usize::MAX)),
        goals: exprs(builder, node.goals()),
        written: node.goals().map(text).collect(),
    }))
}

/// On one line, and with no comments.
fn text(node: ast::Expr<'_>) -> String {
    let mut text = String::new();
    let mut follows_gap = false;
    for token in node.node().leaves() {
        if token.kind.is_trivia() {
            follows_gap = true;
            continue;
        }
        if text.len() > LONGEST_TEXT {
            text.push_str(" …");
            break;
        }
        let is_tight = text.ends_with(['(', '['])
            || matches!(token.kind, TokenKind::CloseParen | TokenKind::CloseBracket);
        if std::mem::take(&mut follows_gap) && !is_tight {
            text.push(' ');
        }
        if token.kind == TokenKind::QuotedText {
            let lines: Vec<&str> = token.text.split(['\n', '\r']).collect();
            text += lines[0];
            for line in lines[1..]
                .iter()
                .map(|it| it.trim_start())
                .filter(|it| !it.is_empty())
            {
                text.extend([" ", line]);
            }
        } else {
            text.push_str(token.text);
        }
    }
    text
}

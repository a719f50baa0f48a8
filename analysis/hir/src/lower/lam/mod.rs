//! `.lam` trees to bodies.

mod names;

use syntax::ast::{self, AstNode};
use syntax::comments::hash_import_path;
use syntax::{Step, TextRange, TextSize, Token, deep, unquote};

use super::builder::Builder;
use crate::body::{Expr, ExprId, ItemKind, LocalId, LocalKind, Proof, ProofStep};
use crate::outline::{DeclKind, Import};

pub(super) fn item(builder: &mut Builder<'_>, item: ast::LamItem<'_>) -> ItemKind {
    if let ast::LamItem::LamImportItem(node) = item {
        builder.outline.import = import(node).map(Box::new);
        return ItemKind::Import;
    }
    if let ast::LamItem::ProofItem(node) = item {
        return proof(builder, node);
    }

    if let Some(definition) = item.definition() {
        if let Some(name) = definition.name() {
            builder.declare(name, DeclKind::Constant);
        }
        return ItemKind::Def {
            is_equivariant: false,
            is_function: false,
            sort: None,
            value: value_of(builder, definition),
        };
    }

    match item.term() {
        Some(value) => ItemKind::Eval {
            value: term(builder, value),
        },
        None => ItemKind::Blank,
    }
}

fn import(node: ast::LamImportItem<'_>) -> Option<Import> {
    let (start, written) = match (node.path(), node.line()) {
        (Some(path), _) => (path.range.start(), path.text),
        (None, line) => {
            let (offset, written) = hash_import_path(line?.text)?;
            (line?.range.start() + TextSize::new(offset as u32), written)
        }
    };
    Some(Import {
        path: unquote(written).unwrap_or_else(|| written.trim_matches('"').to_owned()),
        range: TextRange::at(start, TextSize::of(written)),
        is_optional: node.line().is_some(),
    })
}

fn proof(builder: &mut Builder<'_>, node: ast::ProofItem<'_>) -> ItemKind {
    if let Some(name) = node.name() {
        builder.label(name);
    }
    let mut terms = node.terms();
    let first = last_term(builder, terms.next(), node.range());

    let mut steps = Vec::new();
    for (operator, next) in node.steps().zip(terms) {
        steps.extend(Step::parse(operator.text).map(|step| ProofStep {
            step,
            range: operator.range,
            term: term(builder, next),
        }));
    }
    ItemKind::Proof(Box::new(Proof {
        first,
        steps,
        must_end_normal: node.conf().is_none(),
    }))
}

/// `f x y = e` gives `f` the value `\x y. e`.
fn value_of(builder: &mut Builder<'_>, node: ast::Definition<'_>) -> ExprId {
    // A parameter with the name of a definition may have been meant as that.
    for parameter in node.parameters() {
        builder.mention_value(parameter);
    }
    let range = node.range();
    let start = node.parameters().next().map(|first| first.range.start());
    let range = TextRange::new(start.unwrap_or(range.start()), range.end());
    function(builder, node.parameters(), node.value(), range)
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
        ast::Term::TermName(_) => application(builder, [node], range),
        ast::Term::TermParen(node) => last_term(builder, node.inner(), range),
        ast::Term::Apply(node) => application(builder, node.operands(), range),
        ast::Term::Lambda(node) => function(builder, node.binders(), node.body(), range),
        ast::Term::TermLet(node) => recursive_let(builder, node),
        ast::Term::MissingTerm(_) => builder.expr(Expr::Missing, range),
    })
}

/// `f a b` is `(f a) b`. A word among the `operands` may stand for any number of them.
fn application<'a>(
    builder: &mut Builder<'_>,
    operands: impl IntoIterator<Item = ast::Term<'a>>,
    whole: TextRange,
) -> ExprId {
    let mut applied: Option<(ExprId, TextSize)> = None;
    let mut apply = |builder: &mut Builder<'_>, argument: ExprId, range: TextRange| {
        applied = Some(match applied {
            Some((function, start)) => {
                let kind = Expr::Apply { function, argument };
                (builder.expr(kind, range.cover_offset(start)), start)
            }
            None => (argument, range.start()),
        });
    };

    for operand in operands {
        let ast::Term::TermName(word) = operand else {
            let argument = term(builder, operand);
            apply(builder, argument, operand.range());
            continue;
        };
        let Some(word) = word.name() else {
            continue;
        };
        if word.range != whole && names::is_print_word(builder, word) {
            continue;
        }
        for name in names::in_word(builder, word) {
            let argument = names::operand(builder, name);
            apply(builder, argument, name.range);
        }
    }
    match applied {
        Some((expr, _)) => expr,
        None => builder.expr(Expr::Missing, whole),
    }
}

/// `\x y. e` is `\x. \y. e`.
fn function<'a>(
    builder: &mut Builder<'_>,
    words: impl Iterator<Item = Token<'a>>,
    body: Option<ast::Term<'_>>,
    range: TextRange,
) -> ExprId {
    let mut binders = Vec::new();
    for word in words {
        for name in names::in_word(builder, word) {
            binders.push(bind_until(builder, name, LocalKind::Lambda, range.end()));
        }
    }

    let mut body = last_term(builder, body, range);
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
        let value = value_of(builder, definition);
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

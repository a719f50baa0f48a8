//! `.nom` trees to bodies.

mod expr;
mod literal;
mod notation;
mod pattern;
mod quotation;
mod rule;
mod sort;

use syntax::ast::{self, AstNode};
use syntax::{TextRange, Token, unquote};

use self::expr::{expr, exprs};
use self::sort::{sort, sorts};
use super::builder::Builder;
use crate::body::{ItemKind, LocalKind, Parameter, Variant};
use crate::outline::{DeclKind, Import};

pub(super) fn item(builder: &mut Builder<'_>, item: ast::Item<'_>) -> ItemKind {
    match item {
        ast::Item::ImportItem(node) => import(builder, node),
        ast::Item::AtomSortItem(node) => {
            declare(builder, node.name(), DeclKind::AtomSort);
            ItemKind::AtomSort
        }
        ast::Item::AtomItem(node) => {
            for name in node.names() {
                builder.declare(name, DeclKind::Atom);
            }
            let sort = node.sort().map(|node| sort(builder, Some(node)));
            ItemKind::Atoms { sort }
        }
        ast::Item::AliasItem(node) => {
            sort_parameters(builder, node.generics(), node.range());
            declare(builder, node.name(), DeclKind::Alias);
            let sort = sort(builder, node.sort());
            ItemKind::Alias { sort }
        }
        ast::Item::DataItem(node) => data(builder, node),
        ast::Item::DefItem(node) => definition(builder, node),
        ast::Item::EvalItem(node) => ItemKind::Eval {
            value: expr(builder, node.value()),
        },
        ast::Item::AssertItem(node) => {
            assertion_name(builder, node.name());
            let facts = node.assumptions().into_iter().flat_map(|it| it.facts());
            let assumptions = exprs(builder, facts);
            let goals = exprs(builder, node.goals());
            ItemKind::Assert { assumptions, goals }
        }
        ast::Item::PropertyItem(node) => {
            assertion_name(builder, node.name());
            builder.body.parameters =
                parameters(builder, node.params(), LocalKind::Parameter, node.range());
            let upto = node.size().map(|it| it.text.parse().unwrap_or(usize::MAX));
            let claim = expr(builder, node.claim());
            ItemKind::Property { upto, claim }
        }
        ast::Item::UnifyItem(node) => ItemKind::Unify {
            goals: exprs(builder, node.goals()),
        },
        ast::Item::RelationItem(node) => {
            sort_parameters(builder, node.generics(), node.range());
            declare(builder, node.name(), DeclKind::Relation);
            let arguments = sorts(builder, node.sorts().into_iter().flat_map(|it| it.sorts()));
            ItemKind::Relation { arguments }
        }
        ast::Item::RuleItem(node) => rule::rule(builder, node),
        ast::Item::QueryItem(node) => rule::query(builder, node),
        ast::Item::NotationItem(node) => notation::notation(builder, node),
        ast::Item::BlankItem(_) => ItemKind::Blank,
    }
}

fn import(builder: &mut Builder<'_>, node: ast::ImportItem<'_>) -> ItemKind {
    let Some(token) = node.path() else {
        return ItemKind::Blank;
    };
    let Some(path) = unquote(token.text) else {
        return ItemKind::Blank;
    };

    let range = token.range;
    builder.outline.import = Some(Box::new(Import {
        path,
        range,
        is_optional: false,
    }));
    ItemKind::Import
}

fn data(builder: &mut Builder<'_>, node: ast::DataItem<'_>) -> ItemKind {
    sort_parameters(builder, node.generics(), node.range());
    let parameters = builder.body.sort_parameters.len() as u32;
    declare(builder, node.name(), DeclKind::Data { parameters });

    let mut variants = Vec::new();
    for variant in node.variants() {
        let Some(name) = variant.name() else {
            continue;
        };
        let kind = DeclKind::Constructor {
            variant: variants.len() as u32,
        };
        variants.push(Variant {
            name: builder.declare(name, kind),
            fields: sorts(builder, variant.fields()),
        });
    }
    ItemKind::Data {
        variants: variants.into(),
    }
}

fn definition(builder: &mut Builder<'_>, node: ast::DefItem<'_>) -> ItemKind {
    sort_parameters(builder, node.generics(), node.range());
    builder.body.parameters =
        parameters(builder, node.params(), LocalKind::Parameter, node.range());

    let is_function = node.params().is_some();
    let kind = if is_function {
        DeclKind::Function
    } else {
        DeclKind::Constant
    };
    declare(builder, node.name(), kind);

    ItemKind::Def {
        is_equivariant: node.equivariant().is_some(),
        is_function,
        sort: node.annotation().map(|it| sort(builder, it.sort())),
        value: expr(builder, node.value()),
    }
}

fn assertion_name(builder: &mut Builder<'_>, node: Option<ast::AssertionName<'_>>) {
    if let Some(name) = node.and_then(|it| it.name()) {
        builder.label(name);
    }
}

fn declare(builder: &mut Builder<'_>, name: Option<Token<'_>>, kind: DeclKind) {
    if let Some(name) = name {
        builder.declare(name, kind);
    }
}

/// Binds the sort parameters for the rest of the `item`.
fn sort_parameters(builder: &mut Builder<'_>, node: Option<ast::Generics<'_>>, item: TextRange) {
    let Some(node) = node else {
        return;
    };
    builder.enter_scope(TextRange::new(node.range().end(), item.end()));

    let mut locals = Vec::new();
    for (index, name) in (0..).zip(node.names()) {
        locals.push(builder.bind(name, LocalKind::SortParameter { index }));
    }
    builder.body.sort_parameters = locals.into();
}

/// If there is a `node`, opens a scope for the rest of `whole`, and binds the parameters in it.
fn parameters(
    builder: &mut Builder<'_>,
    node: Option<ast::Params<'_>>,
    kind: LocalKind,
    whole: TextRange,
) -> Box<[Parameter]> {
    let Some(node) = node else {
        return Box::default();
    };
    builder.enter_scope(TextRange::new(node.range().end(), whole.end()));

    let mut parameters = Vec::new();
    for parameter in node.params() {
        let Some(name) = parameter.name() else {
            continue;
        };
        let sort = sort(builder, parameter.sort());
        let local = builder.bind(name, kind);
        parameters.push(Parameter { local, sort });
    }
    parameters.into()
}

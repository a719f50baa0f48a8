//! Lowers written sorts.

use syntax::ast::{self, AstNode};
use syntax::{TextRange, deep};

use crate::body::{SortExpr, SortExprId};
use crate::lower::builder::Builder;
use crate::name::Namespace;

pub(super) fn sort(builder: &mut Builder<'_>, node: Option<ast::Sort<'_>>) -> SortExprId {
    match node {
        Some(node) => deep(|| present_sort(builder, node)),
        None => builder.sort(SortExpr::Missing, TextRange::default()),
    }
}

pub(super) fn sorts<'a>(
    builder: &mut Builder<'_>,
    nodes: impl Iterator<Item = ast::Sort<'a>>,
) -> Box<[SortExprId]> {
    nodes.map(|node| sort(builder, Some(node))).collect()
}

fn present_sort(builder: &mut Builder<'_>, node: ast::Sort<'_>) -> SortExprId {
    let kind = match node {
        ast::Sort::NamedSort(node) => {
            let arguments = sorts(builder, node.arguments());
            match node.name() {
                Some(name) => SortExpr::Named {
                    name: builder.refer(Namespace::Sort, name),
                    arguments,
                },
                None => SortExpr::Missing,
            }
        }
        ast::Sort::AbstractionSort(node) => {
            let binder = sort(builder, node.binder());
            match node.body() {
                Some(body) => SortExpr::Abstraction {
                    binder,
                    body: sort(builder, Some(body)),
                },
                None => SortExpr::Missing,
            }
        }
        ast::Sort::TupleSort(node) => {
            let parts = sorts(builder, node.parts());
            match *parts {
                [] => SortExpr::Missing,
                [bracketed] => return bracketed,
                _ => SortExpr::Tuple { parts },
            }
        }
        ast::Sort::FunctionSort(node) => match node.parameters() {
            Some(parameters) => SortExpr::Function {
                parameters: sorts(builder, parameters.sorts()),
                result: sort(builder, node.result()),
            },
            None => SortExpr::Missing,
        },
        ast::Sort::MissingSort(_) => SortExpr::Missing,
    };
    builder.sort(kind, node.range())
}

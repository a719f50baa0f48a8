//! Lowers patterns, and binds their variables in the current scope.

use syntax::ast::{self, AstNode};
use syntax::{TextRange, TextSize, deep};

use super::literal::literal;
use crate::body::{LocalKind, Pattern, PatternId};
use crate::lower::builder::Builder;

/// Opens `scope`, and binds the pattern's variables in it as locals of the kind `variable`.
pub(super) fn enter_pattern(
    builder: &mut Builder<'_>,
    node: Option<ast::Pattern<'_>>,
    variable: LocalKind,
    scope: TextRange,
) -> PatternId {
    builder.enter_scope(scope);
    pattern_or_gap(builder, node, variable, scope.start())
}

fn pattern_or_gap(
    builder: &mut Builder<'_>,
    node: Option<ast::Pattern<'_>>,
    variable: LocalKind,
    gap: TextSize,
) -> PatternId {
    match node {
        Some(node) => deep(|| pattern(builder, node, variable)),
        None => builder.pattern(Pattern::Wildcard, TextRange::empty(gap)),
    }
}

fn patterns<'a>(
    builder: &mut Builder<'_>,
    nodes: impl Iterator<Item = ast::Pattern<'a>>,
    variable: LocalKind,
) -> Vec<PatternId> {
    nodes
        .map(|node| deep(|| pattern(builder, node, variable)))
        .collect()
}

fn pattern(builder: &mut Builder<'_>, node: ast::Pattern<'_>, variable: LocalKind) -> PatternId {
    let range = node.range();
    let kind = match node {
        ast::Pattern::WildcardPattern(_) | ast::Pattern::MissingPattern(_) => None,
        ast::Pattern::NamePattern(node) => node
            .name()
            .map(|name| Pattern::Bind(builder.bind(name, variable))),
        ast::Pattern::LiteralPattern(node) => node
            .literal()
            .map(|token| Pattern::Literal(literal(builder, token, node.minus().is_some()))),
        ast::Pattern::ConstructorPattern(node) => {
            let fields = patterns(builder, node.fields(), variable).into();
            node.name().map(|name| Pattern::Construct {
                constructor: builder.refer_to_constructor(name),
                fields,
            })
        }
        ast::Pattern::AbstractionPattern(node) => node.binder().map(|name| Pattern::Abstraction {
            binder: builder.bind(name, LocalKind::New(None)),
            body: pattern_or_gap(builder, node.body(), variable, range.end()),
        }),
        ast::Pattern::TuplePattern(node) => {
            let parts = patterns(builder, node.parts(), variable);
            if let [bracketed] = parts[..] {
                return bracketed;
            }
            let parts = parts.into();
            Some(Pattern::Tuple { parts })
        }
        ast::Pattern::ListPattern(node) => {
            let elements = patterns(builder, node.elements(), variable);
            let nil = builder.pattern(Pattern::Nil, range);
            return cons_patterns(builder, &elements, nil, range);
        }
        ast::Pattern::ConsPattern(node) => {
            let mut heads = patterns(builder, node.parts(), variable);
            match heads.pop() {
                Some(last) => return cons_patterns(builder, &heads, last, range),
                None => None,
            }
        }
    };
    builder.pattern(kind.unwrap_or(Pattern::Wildcard), range)
}

/// `heads[0] :: heads[1] :: … :: last`, written at `whole`.
fn cons_patterns(
    builder: &mut Builder<'_>,
    heads: &[PatternId],
    last: PatternId,
    whole: TextRange,
) -> PatternId {
    let mut tail = last;
    for (index, &head) in heads.iter().enumerate().rev() {
        let start = if index == 0 {
            whole.start()
        } else {
            builder.body[head].range.start()
        };
        let range = TextRange::new(start, whole.end());
        tail = builder.pattern(Pattern::Cons { head, tail }, range);
    }
    tail
}

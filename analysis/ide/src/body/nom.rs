//! `.nom` trees to bodies. The flat chains of the tree become nested expressions.

use syntax::{Element, Node, NodeKind, TextRange, TextSize, Token, TokenKind, unquote};

use super::builder::Builder;
use super::{
    DeclKind, Expr, ExprId, Ids, ItemKind, Literal, LocalId, LocalKind, MentionId, Namespace,
    Operator,
};
use super::{Operands, Pattern, PatternId, Ref, SortExpr, SortId, Spanned};
use crate::deep;

pub(super) fn item(b: &mut Builder, root: Node<'_>) -> ItemKind {
    let declare = |b: &mut Builder, token: TokenKind, kind: DeclKind| {
        root.tokens()
            .filter(|name| name.kind == token)
            .for_each(|name| b.declare(name, kind));
    };
    let is_header = |kind| {
        matches!(
            kind,
            NodeKind::Generics | NodeKind::Params | NodeKind::Annotation | NodeKind::Assumptions
        )
    };
    let mut parts = root.nodes().filter(|node| !is_header(node.kind()));
    header(b, root);
    match root.kind() {
        NodeKind::ImportItem => match root
            .token(TokenKind::String)
            .and_then(|path| Some((unquote(path.text)?, path.range)))
        {
            Some((path, range)) => ItemKind::Import { path, range },
            None => ItemKind::Blank,
        },
        NodeKind::AtomSortItem => {
            declare(b, TokenKind::Upper, DeclKind::AtomSort);
            ItemKind::AtomSort
        }
        NodeKind::AtomItem => {
            declare(b, TokenKind::Name, DeclKind::Atom);
            ItemKind::Atoms {
                sort: parts.next().map(|node| sort(b, Some(node))),
            }
        }
        NodeKind::AliasItem => {
            declare(b, TokenKind::Upper, DeclKind::Alias);
            ItemKind::Alias {
                sort: sort(b, parts.next()),
            }
        }
        NodeKind::DataItem => {
            declare(
                b,
                TokenKind::Upper,
                DeclKind::Data {
                    parameters: b.body.sort_parameters().len() as u32,
                },
            );
            let variants = parts.zip(0..).filter_map(|(node, variant)| {
                b.declare(
                    node.token(TokenKind::Upper)?,
                    DeclKind::Constructor { variant },
                );
                Some(node.nodes().map(|field| sort(b, Some(field))).collect())
            });
            ItemKind::Data {
                variants: variants.collect(),
            }
        }
        NodeKind::DefItem => {
            let is_function = root.node(NodeKind::Params).is_some();
            declare(
                b,
                TokenKind::Name,
                if is_function {
                    DeclKind::Function
                } else {
                    DeclKind::Constant
                },
            );
            let sort = root
                .node(NodeKind::Annotation)
                .map(|annotation| sort(b, annotation.nodes().next()));
            let is_equivariant = root.token(TokenKind::EquivariantKw).is_some();
            ItemKind::Def {
                is_equivariant,
                is_function,
                sort,
                value: expr(b, parts.next()),
            }
        }
        NodeKind::EvalItem => ItemKind::Eval {
            value: expr(b, parts.next()),
        },
        NodeKind::AssertItem => {
            let assumptions = exprs(
                b,
                root.node(NodeKind::Assumptions)
                    .into_iter()
                    .flat_map(Node::nodes),
            )
            .to_vec();
            ItemKind::Assert {
                assumptions,
                goals: exprs(b, parts).to_vec(),
            }
        }
        NodeKind::PropertyItem => {
            let upto = root
                .token(TokenKind::Int)
                .map(|size| size.text.parse().unwrap_or(usize::MAX));
            ItemKind::Property {
                upto,
                claim: expr(b, parts.next()),
            }
        }
        NodeKind::UnifyItem => ItemKind::Unify {
            goals: exprs(b, parts).to_vec(),
        },
        _ => ItemKind::Blank,
    }
}

/// Binds an item's sort parameters and parameters.
fn header(b: &mut Builder, root: Node<'_>) {
    let after = |node: Node<'_>| TextRange::new(node.range().end(), root.range().end());
    if let Some(generics) = root.node(NodeKind::Generics) {
        for name in generics
            .tokens()
            .filter(|token| token.kind == TokenKind::Upper)
        {
            b.bind(name, LocalKind::SortParameter, after(generics));
        }
    }
    if let Some(parameters) = root.node(NodeKind::Params) {
        for (name, node) in parameters
            .nodes()
            .filter_map(|node| Some((node.token(TokenKind::Name)?, node)))
        {
            let sort = sort(b, node.nodes().next());
            b.bind(name, LocalKind::Parameter(sort), after(parameters));
        }
    }
}

fn sort(b: &mut Builder, node: Option<Node<'_>>) -> SortId {
    let mut parts: Ids<SortId> = node
        .iter()
        .flat_map(|node| node.nodes())
        .map(|part| deep(|| sort(b, Some(part))))
        .collect();
    let kind = match (
        node.map(Node::kind),
        node.and_then(|node| node.token(TokenKind::Upper)),
        &parts[..],
    ) {
        (Some(NodeKind::NamedSort), Some(name), _) => {
            SortExpr::Named(b.refer(Namespace::Sort, name), parts)
        }
        (Some(NodeKind::AbstractionSort), _, &[binder, body]) => {
            SortExpr::Abstraction(binder, body)
        }
        (Some(NodeKind::TupleSort), _, [_]) => return parts.remove(0),
        (Some(NodeKind::TupleSort), _, [_, ..]) => SortExpr::Tuple(parts),
        _ => SortExpr::Missing,
    };
    b.body.sorts.push(Spanned {
        kind,
        range: node.map(Node::range).unwrap_or_default(),
    });
    SortId(b.body.sorts.len() as u32 - 1)
}

fn exprs<'a>(b: &mut Builder, nodes: impl Iterator<Item = Node<'a>>) -> Operands {
    nodes.map(|node| expr(b, Some(node))).collect()
}

fn expr(b: &mut Builder, node: Option<Node<'_>>) -> ExprId {
    match node {
        Some(node) => deep(|| present_expr(b, node)),
        None => b.expr(Expr::Missing, TextRange::empty(b.body.range.end())),
    }
}

fn present_expr(b: &mut Builder, node: Node<'_>) -> ExprId {
    let (mut parts, first) = (node.nodes(), node.tokens().next());
    let kind = match (node.kind(), first) {
        (NodeKind::Paren, _) => return expr(b, parts.next()),
        (NodeKind::If, _) => return conditional(b, node),
        (NodeKind::Let, _) => return bindings(b, node),
        (NodeKind::New, _) => return new(b, node),
        (NodeKind::Chain, _) => return chain(b, node),
        (NodeKind::Postfix, _) => return postfix(b, node),
        (NodeKind::Reference, Some(name))
            if name.kind == TokenKind::Unknown && !b.is_local(name) =>
        {
            Expr::Name(Ref::Local(b.bind(name, LocalKind::Unknown, b.body.range)))
        }
        (NodeKind::Reference, Some(name)) => Expr::Name(b.refer(Namespace::Value, name)),
        (NodeKind::Call, Some(name)) => {
            Expr::Call(b.refer(Namespace::Value, name), exprs(b, parts).into())
        }
        (NodeKind::Construct, Some(name)) => Expr::Construct(constructor(b, name), exprs(b, parts)),
        (NodeKind::Literal, Some(token)) => Expr::Literal(literal(b, token, false)),
        (NodeKind::Tuple, _) => Expr::Tuple(exprs(b, parts)),
        (NodeKind::List, _) => Expr::List(exprs(b, parts)),
        (NodeKind::Ascription, _) => Expr::Ascribe(expr(b, parts.next()), sort(b, parts.next())),
        (NodeKind::Swap, _) => Expr::Swap(
            expr(b, parts.next()),
            expr(b, parts.next()),
            expr(b, parts.next()),
        ),
        (NodeKind::Not, _) => Expr::Not(expr(b, parts.next())),
        (NodeKind::Negate, _) => match node
            .node(NodeKind::Literal)
            .and_then(|operand| operand.token(TokenKind::Int))
        {
            Some(digits) => Expr::Literal(literal(b, digits, true)),
            None => Expr::Negate(expr(b, parts.next())),
        },
        (NodeKind::Abstraction, Some(name)) => {
            let outer = b.meaning(Namespace::Value, name);
            let binder = b.bind(
                name,
                LocalKind::Binder(outer),
                TextRange::new(name.range.end(), node.range().end()),
            );
            let body = expr(b, parts.next());
            b.unbind(binder);
            Expr::Abstraction(binder, body)
        }
        (NodeKind::Match, _) => {
            let source = expr(b, parts.next());
            let arms = parts.map(|arm| {
                let mut sides = arm.nodes();
                let left = sides.next();
                let scope = TextRange::new(left.unwrap_or(arm).range().end(), arm.range().end());
                let (pattern, bound) = whole_pattern(
                    b,
                    left,
                    LocalKind::Variable {
                        source,
                        is_let: false,
                    },
                    scope,
                );
                let result = expr(b, sides.next());
                bound.rev().for_each(|local| b.unbind(local));
                (pattern, result)
            });
            Expr::Match(source, arms.collect())
        }
        _ => Expr::Missing,
    };
    b.expr(kind, node.range())
}

fn constructor(b: &mut Builder, name: Token<'_>) -> MentionId {
    match b.refer(Namespace::Constructor, name) {
        Ref::Global(mention) => mention,
        Ref::Local(_) => unreachable!("no local is a constructor"),
    }
}

fn literal(b: &mut Builder, token: Token<'_>, is_negative: bool) -> Literal {
    match token.kind {
        TokenKind::String => Literal::String(unquote(token.text).unwrap_or_default().into()),
        TokenKind::TrueKw | TokenKind::FalseKw => Literal::Bool(token.kind == TokenKind::TrueKw),
        _ => {
            let number = token
                .text
                .parse::<i128>()
                .map(|number| if is_negative { -number } else { number });
            Literal::Int(
                number
                    .ok()
                    .and_then(|number| number.try_into().ok())
                    .unwrap_or_else(|| {
                        b.past_limit(
                            token.range,
                            "this number does not fit in the 64 bits of an `Int`",
                        );
                        0
                    }),
            )
        }
    }
}

/// The ranges from each `keyword` of `node` to its end.
fn tails(node: Node<'_>, keyword: TokenKind) -> Vec<TextRange> {
    let keywords = node.tokens().filter(|token| token.kind == keyword);
    keywords
        .map(|token| TextRange::new(token.range.start(), node.range().end()))
        .collect()
}

fn conditional(b: &mut Builder, node: Node<'_>) -> ExprId {
    let mut parts = node.nodes();
    let tails = tails(node, TokenKind::IfKw).into_iter();
    let branches: Vec<_> = tails
        .map(|range| (expr(b, parts.next()), expr(b, parts.next()), range))
        .collect();
    let last = expr(b, parts.next());
    branches
        .into_iter()
        .rfold(last, |rest, (condition, then, range)| {
            b.expr(Expr::If(condition, then, rest), range)
        })
}

fn bindings(b: &mut Builder, node: Node<'_>) -> ExprId {
    let mut lowered = Vec::new();
    for (binding, range) in node
        .nodes()
        .filter(|part| part.kind() == NodeKind::Binding)
        .zip(tails(node, TokenKind::LetKw))
    {
        let source = expr(b, binding.nodes().nth(1));
        let scope = TextRange::new(binding.range().end(), range.end());
        let variable = LocalKind::Variable {
            source,
            is_let: true,
        };
        lowered.push((
            whole_pattern(b, binding.nodes().next(), variable, scope),
            source,
            range,
        ));
    }
    let body = expr(
        b,
        node.nodes()
            .last()
            .filter(|part| part.kind() != NodeKind::Binding),
    );
    lowered
        .into_iter()
        .rfold(body, |body, ((pattern, bound), source, range)| {
            bound.rev().for_each(|local| b.unbind(local));
            b.expr(Expr::Let(pattern, source, body), range)
        })
}

fn new(b: &mut Builder, node: Node<'_>) -> ExprId {
    let mut atoms = Vec::new();
    for part in node.nodes().filter(|part| part.kind() == NodeKind::Param) {
        if let Some(name) = part.token(TokenKind::Name) {
            let sort = part
                .nodes()
                .next()
                .map(|annotation| sort(b, Some(annotation)));
            atoms.push(b.bind(
                name,
                LocalKind::New(sort),
                TextRange::new(part.range().end(), node.range().end()),
            ));
        }
    }
    let body = expr(
        b,
        node.nodes()
            .last()
            .filter(|part| part.kind() != NodeKind::Param),
    );
    atoms.into_iter().rfold(body, |body, atom| {
        b.unbind(atom);
        b.expr(Expr::New(atom, body), node.range())
    })
}

fn chain(b: &mut Builder, node: Node<'_>) -> ExprId {
    let operators: Vec<Operator> = node.tokens().map(|token| operator(token.kind)).collect();
    let mut operands: Vec<(ExprId, TextRange)> = node
        .nodes()
        .map(|part| (expr(b, Some(part)), part.range()))
        .collect();
    let mut join =
        |operator, (left, from): (ExprId, TextRange), (right, to): (ExprId, TextRange)| {
            (
                b.expr(Expr::Binary(operator, left, right), from.cover(to)),
                from.cover(to),
            )
        };
    if matches!(
        operators[0],
        Operator::Implies | Operator::Cons | Operator::Append
    ) {
        let last = operands.remove(operands.len() - 1);
        operands
            .into_iter()
            .zip(operators)
            .rfold(last, |right, (left, operator)| join(operator, left, right))
            .0
    } else {
        let first = operands.remove(0);
        operands
            .into_iter()
            .zip(operators)
            .fold(first, |left, (right, operator)| join(operator, left, right))
            .0
    }
}

fn operator(kind: TokenKind) -> Operator {
    match kind {
        TokenKind::Implies => Operator::Implies,
        TokenKind::OrKw => Operator::Or,
        TokenKind::AndKw => Operator::And,
        TokenKind::EqualEqual => Operator::Equal,
        TokenKind::NotEqual => Operator::NotEqual,
        TokenKind::Hash => Operator::Fresh,
        TokenKind::Less => Operator::Less,
        TokenKind::LessEqual => Operator::LessEqual,
        TokenKind::Greater => Operator::Greater,
        TokenKind::GreaterEqual => Operator::GreaterEqual,
        TokenKind::ColonColon => Operator::Cons,
        TokenKind::PlusPlus => Operator::Append,
        TokenKind::Plus => Operator::Add,
        TokenKind::Minus => Operator::Subtract,
        _ => Operator::Multiply,
    }
}

fn postfix(b: &mut Builder, node: Node<'_>) -> ExprId {
    let mut parts = node.nodes();
    let operand = expr(b, parts.next());
    parts.fold(operand, |operand, suffix| {
        let mut parts = suffix.nodes();
        let kind = match (suffix.kind(), expr(b, parts.next())) {
            (NodeKind::Concretion, atom) => Expr::Concrete(operand, atom),
            (_, atom) => Expr::Substitute(operand, atom, expr(b, parts.next())),
        };
        b.expr(
            kind,
            TextRange::new(node.range().start(), suffix.range().end()),
        )
    })
}

/// A pattern, and the locals that it has brought into scope.
fn whole_pattern(
    b: &mut Builder,
    node: Option<Node<'_>>,
    variable: LocalKind,
    scope: TextRange,
) -> (PatternId, impl DoubleEndedIterator<Item = LocalId> + use<>) {
    let first = b.body.locals.len() as u32;
    let pattern = match node {
        Some(node) => pattern(b, node, variable, scope),
        None => add_pattern(b, Pattern::Wildcard, TextRange::empty(scope.start())),
    };
    (pattern, (first..b.body.locals.len() as u32).map(LocalId))
}

fn add_pattern(b: &mut Builder, kind: Pattern, range: TextRange) -> PatternId {
    b.body.patterns.push(Spanned { kind, range });
    PatternId(b.body.patterns.len() as u32 - 1)
}

fn pattern(b: &mut Builder, node: Node<'_>, variable: LocalKind, scope: TextRange) -> PatternId {
    let first = node.elements().next().and_then(|first| {
        if let Element::Token(token) = first {
            Some(token)
        } else {
            None
        }
    });
    let binder = first
        .filter(|_| node.kind() == NodeKind::AbstractionPattern)
        .map(|x| b.bind(x, LocalKind::New(None), scope));
    let mut parts: Ids<PatternId> = node
        .nodes()
        .map(|part| deep(|| pattern(b, part, variable, scope)))
        .collect();
    let kind = match (node.kind(), first, binder) {
        (NodeKind::NamePattern, Some(name), _) => Pattern::Bind(b.bind(name, variable, scope)),
        (NodeKind::ConstructorPattern, Some(name), _) => {
            Pattern::Construct(constructor(b, name), parts)
        }
        (NodeKind::AbstractionPattern, _, Some(binder)) => Pattern::Abstraction(binder, parts[0]),
        (NodeKind::LiteralPattern, Some(first), _) => {
            match node
                .tokens()
                .last()
                .filter(|last| last.kind != TokenKind::Minus)
            {
                Some(last) => Pattern::Literal(literal(b, last, first.kind == TokenKind::Minus)),
                None => Pattern::Wildcard,
            }
        }
        (NodeKind::TuplePattern, ..) if parts.len() == 1 => return parts[0],
        (NodeKind::TuplePattern, ..) => Pattern::Tuple(parts),
        (NodeKind::ListPattern | NodeKind::ConsPattern, ..) => {
            if node.kind() == NodeKind::ListPattern {
                parts.push(add_pattern(b, Pattern::Nil, node.range()));
            }
            return cons_patterns(b, &parts, node.range().start(), node.range().end());
        }
        _ => Pattern::Wildcard,
    };
    add_pattern(b, kind, node.range())
}

fn cons_patterns(
    b: &mut Builder,
    parts: &[PatternId],
    start: TextSize,
    end: TextSize,
) -> PatternId {
    let (firsts, last) = (&parts[..parts.len() - 1], parts[parts.len() - 1]);
    firsts
        .iter()
        .enumerate()
        .rfold(last, |rest, (index, &first)| {
            let start = if index == 0 {
                start
            } else {
                b.body[first].range.start()
            };
            add_pattern(b, Pattern::Cons([first, rest]), TextRange::new(start, end))
        })
}

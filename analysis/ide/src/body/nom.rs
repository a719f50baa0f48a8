//! `.nom` trees to bodies. The flat chains of the tree become nested expressions.

use syntax::{Element, Kind, Node, TextRange, TextSize, Token, unquote};

use super::builder::Builder;
use super::{
    DeclKind, Expr, ExprId, Ids, ItemKind, Literal, LocalId, LocalKind, MentionId, Namespace,
    Operator,
};
use super::{Operands, Pattern, PatternId, Ref, SortExpr, SortId, Spanned};
use crate::deep;

pub(super) fn item(b: &mut Builder, root: Node<'_>) -> ItemKind {
    let declare = |b: &mut Builder, token: Kind, kind: DeclKind| {
        root.tokens()
            .filter(|name| name.kind == token)
            .for_each(|name| b.declare(name, kind));
    };
    let is_header = |kind| {
        matches!(
            kind,
            Kind::Generics | Kind::Params | Kind::Annotation | Kind::Assumptions
        )
    };
    let mut parts = root.nodes().filter(|node| !is_header(node.kind()));
    header(b, root);
    match root.kind() {
        Kind::ImportItem => match root
            .token(Kind::String)
            .and_then(|path| Some((unquote(path.text)?, path.range)))
        {
            Some((path, range)) => ItemKind::Import { path, range },
            None => ItemKind::Blank,
        },
        Kind::AtomSortItem => {
            declare(b, Kind::Upper, DeclKind::AtomSort);
            ItemKind::AtomSort
        }
        Kind::AtomItem => {
            declare(b, Kind::Name, DeclKind::Atom);
            ItemKind::Atoms {
                sort: parts.next().map(|node| sort(b, Some(node))),
            }
        }
        Kind::AliasItem => {
            declare(b, Kind::Upper, DeclKind::Alias);
            ItemKind::Alias {
                sort: sort(b, parts.next()),
            }
        }
        Kind::DataItem => {
            declare(
                b,
                Kind::Upper,
                DeclKind::Data {
                    parameters: b.body.sort_parameters().len() as u32,
                },
            );
            let variants = parts.zip(0..).filter_map(|(node, variant)| {
                b.declare(node.token(Kind::Upper)?, DeclKind::Constructor { variant });
                Some(node.nodes().map(|field| sort(b, Some(field))).collect())
            });
            ItemKind::Data {
                variants: variants.collect(),
            }
        }
        Kind::DefItem => {
            let is_function = root.node(Kind::Params).is_some();
            declare(
                b,
                Kind::Name,
                if is_function {
                    DeclKind::Function
                } else {
                    DeclKind::Constant
                },
            );
            let sort = root
                .node(Kind::Annotation)
                .map(|annotation| sort(b, annotation.nodes().next()));
            let is_equivariant = root.token(Kind::EquivariantKw).is_some();
            ItemKind::Def {
                is_equivariant,
                is_function,
                sort,
                value: expr(b, parts.next()),
            }
        }
        Kind::EvalItem => ItemKind::Eval {
            value: expr(b, parts.next()),
        },
        Kind::AssertItem => {
            let assumptions = exprs(
                b,
                root.node(Kind::Assumptions)
                    .into_iter()
                    .flat_map(Node::nodes),
            )
            .to_vec();
            ItemKind::Assert {
                assumptions,
                goals: exprs(b, parts).to_vec(),
            }
        }
        Kind::PropertyItem => {
            let upto = root
                .token(Kind::Int)
                .map(|size| size.text.parse().unwrap_or(usize::MAX));
            ItemKind::Property {
                upto,
                claim: expr(b, parts.next()),
            }
        }
        Kind::UnifyItem => ItemKind::Unify {
            goals: exprs(b, parts).to_vec(),
        },
        _ => ItemKind::Blank,
    }
}

/// Binds an item's sort parameters and parameters.
fn header(b: &mut Builder, root: Node<'_>) {
    let after = |node: Node<'_>| TextRange::new(node.range().end(), root.range().end());
    if let Some(generics) = root.node(Kind::Generics) {
        for name in generics.tokens().filter(|token| token.kind == Kind::Upper) {
            b.bind(name, LocalKind::SortParameter, after(generics));
        }
    }
    if let Some(parameters) = root.node(Kind::Params) {
        for (name, node) in parameters
            .nodes()
            .filter_map(|node| Some((node.token(Kind::Name)?, node)))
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
        node.and_then(|node| node.token(Kind::Upper)),
        &parts[..],
    ) {
        (Some(Kind::NamedSort), Some(name), _) => {
            SortExpr::Named(b.refer(Namespace::Sort, name), parts)
        }
        (Some(Kind::AbstractionSort), _, &[binder, body]) => SortExpr::Abstraction(binder, body),
        (Some(Kind::TupleSort), _, [_]) => return parts.remove(0),
        (Some(Kind::TupleSort), _, [_, ..]) => SortExpr::Tuple(parts),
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
        (Kind::Paren, _) => return expr(b, parts.next()),
        (Kind::If, _) => return conditional(b, node),
        (Kind::Let, _) => return bindings(b, node),
        (Kind::New, _) => return new(b, node),
        (Kind::Chain, _) => return chain(b, node),
        (Kind::Postfix, _) => return postfix(b, node),
        (Kind::Reference, Some(name)) if name.kind == Kind::Unknown && !b.is_local(name) => {
            Expr::Name(Ref::Local(b.bind(name, LocalKind::Unknown, b.body.range)))
        }
        (Kind::Reference, Some(name)) => Expr::Name(b.refer(Namespace::Value, name)),
        (Kind::Call, Some(name)) => {
            Expr::Call(b.refer(Namespace::Value, name), exprs(b, parts).into())
        }
        (Kind::Construct, Some(name)) => Expr::Construct(constructor(b, name), exprs(b, parts)),
        (Kind::Literal, Some(token)) => Expr::Literal(literal(b, token, false)),
        (Kind::Tuple, _) => Expr::Tuple(exprs(b, parts)),
        (Kind::List, _) => Expr::List(exprs(b, parts)),
        (Kind::Ascription, _) => Expr::Ascribe(expr(b, parts.next()), sort(b, parts.next())),
        (Kind::Swap, _) => Expr::Swap(
            expr(b, parts.next()),
            expr(b, parts.next()),
            expr(b, parts.next()),
        ),
        (Kind::Prefix, Some(not)) if not.kind == Kind::NotKw => Expr::Not(expr(b, parts.next())),
        (Kind::Prefix, _) => match node
            .node(Kind::Literal)
            .and_then(|operand| operand.token(Kind::Int))
        {
            Some(digits) => Expr::Literal(literal(b, digits, true)),
            None => Expr::Negate(expr(b, parts.next())),
        },
        (Kind::Abstraction, Some(name)) => {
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
        (Kind::Match, _) => {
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
        Kind::String => Literal::String(unquote(token.text).unwrap_or_default().into()),
        Kind::TrueKw | Kind::FalseKw => Literal::Bool(token.kind == Kind::TrueKw),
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
fn tails(node: Node<'_>, keyword: Kind) -> Vec<TextRange> {
    let keywords = node.tokens().filter(|token| token.kind == keyword);
    keywords
        .map(|token| TextRange::new(token.range.start(), node.range().end()))
        .collect()
}

fn conditional(b: &mut Builder, node: Node<'_>) -> ExprId {
    let mut parts = node.nodes();
    let tails = tails(node, Kind::IfKw).into_iter();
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
        .filter(|part| part.kind() == Kind::Binding)
        .zip(tails(node, Kind::LetKw))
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
            .filter(|part| part.kind() != Kind::Binding),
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
    for part in node.nodes().filter(|part| part.kind() == Kind::Param) {
        if let Some(name) = part.token(Kind::Name) {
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
            .filter(|part| part.kind() != Kind::Param),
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

fn operator(kind: Kind) -> Operator {
    match kind {
        Kind::Implies => Operator::Implies,
        Kind::OrKw => Operator::Or,
        Kind::AndKw => Operator::And,
        Kind::EqualEqual => Operator::Equal,
        Kind::NotEqual => Operator::NotEqual,
        Kind::Hash => Operator::Fresh,
        Kind::Less => Operator::Less,
        Kind::LessEqual => Operator::LessEqual,
        Kind::Greater => Operator::Greater,
        Kind::GreaterEqual => Operator::GreaterEqual,
        Kind::ColonColon => Operator::Cons,
        Kind::PlusPlus => Operator::Append,
        Kind::Plus => Operator::Add,
        Kind::Minus => Operator::Subtract,
        _ => Operator::Multiply,
    }
}

fn postfix(b: &mut Builder, node: Node<'_>) -> ExprId {
    let mut parts = node.nodes();
    let operand = expr(b, parts.next());
    parts.fold(operand, |operand, suffix| {
        let mut parts = suffix.nodes();
        let kind = match (suffix.kind(), expr(b, parts.next())) {
            (Kind::Concretion, atom) => Expr::Concrete(operand, atom),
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
        .filter(|_| node.kind() == Kind::AbstractionPattern)
        .map(|x| b.bind(x, LocalKind::New(None), scope));
    let mut parts: Ids<PatternId> = node
        .nodes()
        .map(|part| deep(|| pattern(b, part, variable, scope)))
        .collect();
    let kind = match (node.kind(), first, binder) {
        (Kind::NamePattern, Some(name), _) => Pattern::Bind(b.bind(name, variable, scope)),
        (Kind::ConstructorPattern, Some(name), _) => {
            Pattern::Construct(constructor(b, name), parts)
        }
        (Kind::AbstractionPattern, _, Some(binder)) => Pattern::Abstraction(binder, parts[0]),
        (Kind::LiteralPattern, Some(first), _) => {
            match node.tokens().last().filter(|last| last.kind != Kind::Minus) {
                Some(last) => Pattern::Literal(literal(b, last, first.kind == Kind::Minus)),
                None => Pattern::Wildcard,
            }
        }
        (Kind::TuplePattern, ..) if parts.len() == 1 => return parts[0],
        (Kind::TuplePattern, ..) => Pattern::Tuple(parts),
        (Kind::ListPattern | Kind::ConsPattern, ..) => {
            if node.kind() == Kind::ListPattern {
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

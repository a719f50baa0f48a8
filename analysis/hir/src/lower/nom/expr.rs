//! Lowers expressions. The flat chains of the tree become nested expressions.

use syntax::ast::{self, AstNode};
use syntax::{Grouping, Operator, TextRange, Token, TokenKind, deep};

use super::literal::literal;
use super::parameters;
use super::pattern::enter_pattern;
use super::quotation::quoted_expr;
use super::sort::sort;
use crate::body::{Arm, Children, Expr, ExprId, LocalId, LocalKind, Pair, Ref};
use crate::lower::builder::Builder;
use crate::name::Namespace;

pub(super) fn expr(builder: &mut Builder<'_>, node: Option<ast::Expr<'_>>) -> ExprId {
    match node {
        Some(node) => deep(|| present_expr(builder, node)),
        None => builder.expr(Expr::Missing, TextRange::empty(builder.outline.range.end())),
    }
}

pub(super) fn exprs<'a>(
    builder: &mut Builder<'_>,
    nodes: impl Iterator<Item = ast::Expr<'a>>,
) -> Box<[ExprId]> {
    // Gathered on the stack first, so that the box is allocated once and at its size.
    let exprs: Children<ExprId> = nodes.map(|node| expr(builder, Some(node))).collect();
    exprs[..].into()
}

fn present_expr(builder: &mut Builder<'_>, node: ast::Expr<'_>) -> ExprId {
    let kind = match node {
        // One node of these forms stands for any number of expressions.
        ast::Expr::Paren(node) => return expr(builder, node.inner()),
        ast::Expr::If(node) => return conditional(builder, node),
        ast::Expr::Let(node) => return bindings(builder, node),
        ast::Expr::New(node) => return new_atoms(builder, node),
        ast::Expr::Chain(node) => return chain(builder, node),
        ast::Expr::Postfix(node) => return postfix(builder, node),
        ast::Expr::Quotation(node) => return quoted_expr(builder, node),

        ast::Expr::Reference(node) => node.name().map_or(Expr::Missing, |it| named(builder, it)),
        ast::Expr::Call(node) => call(builder, node),
        ast::Expr::Construct(node) => construct(builder, node),
        ast::Expr::Literal(node) => match node.literal() {
            Some(token) => Expr::Literal(literal(builder, token, false)),
            None => Expr::Missing,
        },
        ast::Expr::Tuple(node) => Expr::Tuple {
            parts: exprs(builder, node.parts()),
        },
        ast::Expr::List(node) => Expr::List {
            elements: exprs(builder, node.elements()),
        },
        ast::Expr::Ascription(node) => Expr::Ascribe {
            inner: expr(builder, node.inner()),
            sort: sort(builder, node.sort()),
        },
        ast::Expr::Swap(node) => Expr::Swap {
            left: expr(builder, node.left()),
            right: expr(builder, node.right()),
            operand: expr(builder, node.operand()),
        },
        ast::Expr::Not(node) => Expr::Not(expr(builder, node.operand())),
        ast::Expr::Negate(node) => negation(builder, node),
        ast::Expr::Abstraction(node) => abstraction(builder, node),
        ast::Expr::ListAbstraction(node) => list_abstraction(builder, node),
        ast::Expr::AbstractAll(node) => Expr::AbstractAll {
            atoms: expr(builder, node.atoms()),
            body: expr(builder, node.body()),
        },
        ast::Expr::Match(node) => match_expr(builder, node),
        ast::Expr::Fun(node) => function(builder, node),
        ast::Expr::Exists(node) => exists(builder, node),
        ast::Expr::Hole(node) => match node.node().tokens().next() {
            Some(name) => named(builder, name),
            None => Expr::Hole,
        },
        ast::Expr::MissingExpr(_) => Expr::Missing,
    };
    builder.expr(kind, node.range())
}

/// A name that starts without a capital, an unknown, or `_`.
pub(super) fn named(builder: &mut Builder<'_>, name: Token<'_>) -> Expr {
    if name.kind == TokenKind::Unknown {
        return Expr::Name(builder.unknown(name));
    }
    if builder.is_in_rule() {
        return Expr::Name(Ref::Local(builder.rule_variable(name)));
    }
    if name.kind == TokenKind::Underscore {
        return Expr::Hole;
    }
    Expr::Name(builder.refer(Namespace::Value, name))
}

fn call(builder: &mut Builder<'_>, node: ast::Call<'_>) -> Expr {
    let Some(name) = node.name() else {
        return Expr::Missing;
    };
    let callee = builder.refer_to_function(name);
    if builder.is_in_rule() {
        return call_in_rule(builder, callee, node);
    }
    let arguments = exprs(builder, node.arguments());
    Expr::Call { callee, arguments }
}

/// In a rule, `c()` is the constant or the atom `c`.
fn call_in_rule(builder: &mut Builder<'_>, callee: Ref, node: ast::Call<'_>) -> Expr {
    let is_value = builder
        .decl(callee)
        .is_some_and(|decl| !decl.kind.is_callable());
    if is_value && node.arguments().next().is_none() {
        return Expr::Name(callee);
    }

    let mut arguments = Vec::new();
    for (index, argument) in node.arguments().enumerate() {
        if let ast::Expr::Reference(reference) = argument
            && let Some(name) = reference.name().filter(|it| it.kind == TokenKind::Name)
            && builder.is_given_as_function(callee, index, name)
        {
            let function = Expr::Name(builder.refer_to_function(name));
            arguments.push(builder.expr(function, name.range));
        } else {
            arguments.push(expr(builder, Some(argument)));
        }
    }
    let arguments = arguments.into();
    Expr::Call { callee, arguments }
}

fn exists(builder: &mut Builder<'_>, node: ast::Exists<'_>) -> Expr {
    let variables = parameters(builder, node.params(), LocalKind::Witness, node.range());
    let body = expr(builder, node.body());
    if node.params().is_some() {
        builder.leave_scope();
    }
    Expr::Exists { variables, body }
}

fn construct(builder: &mut Builder<'_>, node: ast::Construct<'_>) -> Expr {
    let Some(name) = node.name() else {
        return Expr::Missing;
    };
    if node.open_paren().is_none() {
        return bare_capital(builder, name);
    }
    if builder.is_variable(name) {
        return Expr::Call {
            callee: builder.refer(Namespace::Value, name),
            arguments: exprs(builder, node.fields()),
        };
    }
    Expr::Construct {
        constructor: builder.refer_to_constructor(name),
        fields: exprs(builder, node.fields()),
    }
}

/// A name that starts with a capital, and has no brackets after it.
pub(super) fn bare_capital(builder: &mut Builder<'_>, name: Token<'_>) -> Expr {
    if builder.is_variable(name) || (builder.is_in_rule() && builder.is_pattern_variable(name)) {
        return named(builder, name);
    }
    Expr::Construct {
        constructor: builder.refer_to_constructor(name),
        fields: Box::default(),
    }
}

/// A minus before digits is part of the number.
fn negation(builder: &mut Builder<'_>, node: ast::Negate<'_>) -> Expr {
    if let Some(ast::Expr::Literal(operand)) = node.operand()
        && let Some(token) = operand.literal()
        && token.kind == TokenKind::Int
    {
        return Expr::Literal(literal(builder, token, true));
    }
    Expr::Negate(expr(builder, node.operand()))
}

fn abstraction(builder: &mut Builder<'_>, node: ast::Abstraction<'_>) -> Expr {
    let Some(name) = node.binder() else {
        return Expr::Missing;
    };
    let binder = enter_binder(builder, name, node.range());
    let body = expr(builder, node.body());
    leave_binder(builder, binder);
    Expr::Abstraction { binder, body }
}

fn list_abstraction(builder: &mut Builder<'_>, node: ast::ListAbstraction<'_>) -> Expr {
    let binders = node
        .binders()
        .map(|name| enter_binder(builder, name, node.range()));
    let binders: Box<[LocalId]> = binders.collect();
    let body = expr(builder, node.body());
    for &binder in &binders {
        leave_binder(builder, binder);
    }
    Expr::ListAbstraction { binders, body }
}

/// Binds `name` for the rest of the abstraction at `whole`, unless it is a name of the rule.
fn enter_binder(builder: &mut Builder<'_>, name: Token<'_>, whole: TextRange) -> LocalId {
    let rest = TextRange::new(name.range.end(), whole.end());
    enter_binder_in(builder, name, rest, Box::default())
}

/// The same for a `scope` with these `gaps`.
pub(super) fn enter_binder_in(
    builder: &mut Builder<'_>,
    name: Token<'_>,
    scope: TextRange,
    gaps: Box<[TextRange]>,
) -> LocalId {
    if builder.is_in_rule() && !builder.is_bound_within_rule(name) {
        return builder.rule_variable(name);
    }
    let outer = builder.meaning(Namespace::Value, name);
    builder.enter_scope_with_gaps(scope, gaps);
    builder.bind(name, LocalKind::Binder(outer))
}

pub(super) fn leave_binder(builder: &mut Builder<'_>, binder: LocalId) {
    if builder.body[binder].kind != LocalKind::RuleVariable {
        builder.leave_scope();
    }
}

fn match_expr(builder: &mut Builder<'_>, node: ast::Match<'_>) -> Expr {
    let scrutinee = expr(builder, node.scrutinee());
    let variable = LocalKind::Variable {
        source: scrutinee,
        is_let: false,
    };

    let mut arms = Vec::new();
    for arm in node.arms() {
        let end = arm.range().end();
        let start = arm.pattern().map_or(end, |pattern| pattern.range().end());
        let pattern = enter_pattern(builder, arm.pattern(), variable, TextRange::new(start, end));
        let guard = arm.guard().map(|guard| expr(builder, guard.condition()));
        let result = expr(builder, arm.result());
        builder.mention_what_unused_locals_hide();
        builder.leave_scope();
        arms.push(Arm {
            pattern,
            guard,
            result,
        });
    }

    let arms = arms.into();
    Expr::Match { scrutinee, arms }
}

fn function(builder: &mut Builder<'_>, node: ast::Fun<'_>) -> Expr {
    let end = node.range().end();
    let start = node.pattern().map_or(end, |pattern| pattern.range().end());
    let scope = TextRange::new(start, end);
    let pattern = enter_pattern(builder, node.pattern(), LocalKind::FunParameter, scope);
    let result = expr(builder, node.body());
    builder.leave_scope();
    Expr::Fun(Arm {
        pattern,
        guard: None,
        result,
    })
}

/// The range from `keyword` to the end of the phrase at `whole`.
fn from_keyword(keyword: Token<'_>, whole: TextRange) -> TextRange {
    TextRange::new(keyword.range.start(), whole.end())
}

fn conditional(builder: &mut Builder<'_>, node: ast::If<'_>) -> ExprId {
    let mut branches = Vec::new();
    for branch in node.branches() {
        let condition = expr(builder, branch.condition);
        let then = expr(builder, branch.result);
        branches.push((branch.keyword, condition, then));
    }

    let mut otherwise = expr(builder, node.otherwise());
    for (keyword, condition, then) in branches.into_iter().rev() {
        let kind = Expr::If {
            condition,
            then,
            otherwise,
        };
        otherwise = builder.expr(kind, from_keyword(keyword, node.range()));
    }
    otherwise
}

fn bindings(builder: &mut Builder<'_>, node: ast::Let<'_>) -> ExprId {
    let mut bindings = Vec::new();
    for (keyword, binding) in node.keywords().zip(node.bindings()) {
        let source = expr(builder, binding.value());
        let variable = LocalKind::Variable {
            source,
            is_let: true,
        };
        let scope = TextRange::new(binding.range().end(), node.range().end());
        let pattern = enter_pattern(builder, binding.pattern(), variable, scope);
        bindings.push((keyword, pattern, source));
    }

    let mut result = expr(builder, node.body());
    for (keyword, pattern, source) in bindings.into_iter().rev() {
        builder.leave_scope();
        let arm = Arm {
            pattern,
            guard: None,
            result,
        };
        let range = from_keyword(keyword, node.range());
        result = builder.expr(Expr::Let { source, arm }, range);
    }
    result
}

fn new_atoms(builder: &mut Builder<'_>, node: ast::New<'_>) -> ExprId {
    let mut atoms = Vec::new();
    for atom in node.atoms() {
        let Some(name) = atom.name() else {
            continue;
        };
        let sort = atom.sort().map(|node| sort(builder, Some(node)));
        builder.enter_scope(TextRange::new(atom.range().end(), node.range().end()));
        atoms.push(builder.bind(name, LocalKind::New(sort)));
    }

    let mut body = expr(builder, node.body());
    for atom in atoms.into_iter().rev() {
        builder.leave_scope();
        body = builder.expr(Expr::New { atom, body }, node.range());
    }
    body
}

/// An operand of a chain. Its range includes its brackets, which the expression's own does not.
#[derive(Clone, Copy)]
struct Operand {
    expr: ExprId,
    range: TextRange,
}

fn chain(builder: &mut Builder<'_>, node: ast::Chain<'_>) -> ExprId {
    let operators: Vec<Operator> = node.operators().collect();
    let mut operands = Vec::new();
    for operand in node.operands() {
        operands.push(Operand {
            expr: expr(builder, Some(operand)),
            range: operand.range(),
        });
    }

    // All operators of a chain are of one level.
    let grouping = operators.first().map(|it| it.level().grouping());
    let whole = if grouping == Some(Grouping::Right) {
        group_right(builder, &operands, &operators)
    } else {
        group_left(builder, &operands, &operators)
    };
    whole.unwrap_or_else(|| builder.expr(Expr::Missing, node.range()))
}

fn group_left(
    builder: &mut Builder<'_>,
    operands: &[Operand],
    operators: &[Operator],
) -> Option<ExprId> {
    let (first, rest) = operands.split_first()?;
    let mut left = *first;
    for (&operator, &right) in operators.iter().zip(rest) {
        left = binary(builder, left, operator, right);
    }
    Some(left.expr)
}

fn group_right(
    builder: &mut Builder<'_>,
    operands: &[Operand],
    operators: &[Operator],
) -> Option<ExprId> {
    let (last, rest) = operands.split_last()?;
    let mut right = *last;
    for (&left, &operator) in rest.iter().zip(operators).rev() {
        right = binary(builder, left, operator, right);
    }
    Some(right.expr)
}

fn binary(builder: &mut Builder<'_>, left: Operand, operator: Operator, right: Operand) -> Operand {
    let range = left.range.cover(right.range);
    let kind = Expr::Binary {
        operator,
        left: left.expr,
        right: right.expr,
    };
    let expr = builder.expr(kind, range);
    Operand { expr, range }
}

fn postfix(builder: &mut Builder<'_>, node: ast::Postfix<'_>) -> ExprId {
    let mut operand = expr(builder, node.operand());
    for suffix in node.suffixes() {
        let kind = match suffix {
            ast::Suffix::Try(_) => Expr::Try(operand),
            ast::Suffix::Concretion(suffix) => Expr::Concrete {
                abstraction: operand,
                atom: expr(builder, suffix.atom()),
            },
            ast::Suffix::Substitution(suffix) => Expr::Substitute {
                operand,
                pairs: suffix.pairs().map(|it| pair(builder, it)).collect(),
            },
        };
        let range = TextRange::new(node.range().start(), suffix.range().end());
        operand = builder.expr(kind, range);
    }
    operand
}

fn pair(builder: &mut Builder<'_>, node: ast::Pair<'_>) -> Pair {
    Pair {
        atom: expr(builder, node.atom()),
        replacement: expr(builder, node.replacement()),
    }
}

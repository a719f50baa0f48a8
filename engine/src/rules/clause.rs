//! A rule as the search uses it: the patterns of its conclusion and of its calls, worked out once.

use std::sync::Arc;

use super::relation::{Rule, RuleName};
use super::terms::{Head, Span};
use crate::deep;
use crate::language::{Expr, ExprId, Primitive, RelationCall, Variable};

/// A rule, ready for use.
#[derive(PartialEq, Eq)]
pub(super) struct Clause {
    pub(super) rule: Arc<Rule>,
    /// The parts of a pattern are neighbours in here.
    shapes: Vec<Shape>,
    /// The arguments of the conclusion.
    conclusion: Span,
    /// The variables that the patterns of the conclusion leave without a term.
    pub(super) other_variables: Vec<Variable>,
    /// The index of each argument that must have a certain head, with that head.
    pub(super) heads: Vec<(usize, Head)>,
    pub(super) premises: Vec<Premise>,
    /// How many calls of relations it has.
    pub(super) calls: usize,
}

/// A pattern, or a part of one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    /// The first place of a variable in the conclusion.
    First(Variable),
    /// A variable that has its term already.
    Again(Variable),
    /// One of the rule's names, which is no list.
    Name(RuleName),
    /// The expression is a value, with this head.
    Value(ExprId, Head),
    Nil,
    Node {
        head: Head,
        parts: Span,
    },
    /// The one part is the body.
    Abstraction {
        name: RuleName,
        parts: Span,
    },
    /// The expression is no pattern.
    Computed(ExprId),
}

/// One premise of a clause.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Premise {
    Call { call: RelationCall, arguments: Span },
    Other(ExprId),
}

impl Shape {
    /// The head that a term must have to fit, if there is one.
    pub(super) fn head(self) -> Option<Head> {
        match self {
            Shape::Value(_, head) | Shape::Node { head, .. } => Some(head),
            Shape::Nil => Some(Head::Nil),
            Shape::Abstraction { .. } => Some(Head::Abstraction),
            Shape::First(_) | Shape::Again(_) | Shape::Name(_) | Shape::Computed(_) => None,
        }
    }
}

impl Clause {
    pub(super) fn new(rule: Arc<Rule>) -> Clause {
        let mut compiler = Compiler {
            rule: &rule,
            shapes: Vec::new(),
            is_set: vec![false; rule.function.variables as usize],
        };
        let conclusion = compiler.all(&rule.conclusion);
        let mut other_variables = rule.variables.clone();
        other_variables.extend(
            rule.names
                .iter()
                .filter(|it| it.is_list)
                .map(|it| it.variable),
        );
        other_variables.retain(|it| !compiler.is_set[it.0 as usize]);

        compiler.is_set.fill(true);
        let premises = rule
            .premises
            .iter()
            .map(|&it| compiler.premise(it))
            .collect();
        let shapes = compiler.shapes;
        let arguments = shapes[conclusion.range()].iter().enumerate();
        let heads = arguments.filter_map(|(index, it)| Some((index, it.head()?)));
        let is_call = |expr: &&Expr| matches!(expr, Expr::Relation { .. });
        let calls = rule.function.exprs.values().filter(is_call).count();
        Clause {
            heads: heads.collect(),
            calls,
            shapes,
            conclusion,
            other_variables,
            premises,
            rule,
        }
    }

    #[inline]
    pub(super) fn shapes(&self, span: Span) -> &[Shape] {
        &self.shapes[span.range()]
    }

    #[inline]
    pub(super) fn conclusion(&self) -> &[Shape] {
        self.shapes(self.conclusion)
    }

    /// Whether its patterns are too few to be nested deeply.
    #[inline]
    pub(super) fn is_shallow(&self) -> bool {
        const FEW: usize = 128;
        self.shapes.len() < FEW
    }
}

/// Makes the shapes of one rule, in the order in which a search goes through them.
struct Compiler<'a> {
    rule: &'a Rule,
    shapes: Vec<Shape>,
    /// For each variable, whether an earlier shape gives it a term.
    is_set: Vec<bool>,
}

impl Compiler<'_> {
    fn premise(&mut self, expr: ExprId) -> Premise {
        match &self.rule.function.exprs[expr] {
            Expr::Relation { call, arguments } => Premise::Call {
                call: *call,
                arguments: self.all(arguments),
            },
            _ => Premise::Other(expr),
        }
    }

    fn all(&mut self, exprs: &[ExprId]) -> Span {
        let shapes: Vec<Shape> = exprs.iter().map(|&it| deep(|| self.shape(it))).collect();
        self.store(&shapes)
    }

    fn store(&mut self, shapes: &[Shape]) -> Span {
        let start = self.shapes.len();
        self.shapes.extend(shapes);
        Span::from(start, &self.shapes)
    }

    fn shape(&mut self, expr: ExprId) -> Shape {
        let (primitive, operands) = match &self.rule.function.exprs[expr] {
            Expr::Variable(_) if let Some(name) = self.name_at(expr) => return Shape::Name(name),
            &Expr::Variable(variable) => {
                let was_set = std::mem::replace(&mut self.is_set[variable.0 as usize], true);
                return if was_set {
                    Shape::Again(variable)
                } else {
                    Shape::First(variable)
                };
            }
            Expr::Value(exact) => return Shape::Value(expr, Head::of_value(&exact.value)),
            Expr::Primitive {
                primitive,
                operands,
            } => (*primitive, operands),
            _ => return Shape::Computed(expr),
        };

        let head = match primitive {
            Primitive::Construct(constructor) => Head::Construct(constructor),
            Primitive::Tuple => Head::Tuple,
            Primitive::Cons => Head::Cons,
            Primitive::List => return self.list(operands),
            Primitive::Abstract if let Some(name) = self.name_at(operands[1]) => {
                let parts = self.all(&operands[..1]);
                return Shape::Abstraction { name, parts };
            }
            _ => return Shape::Computed(expr),
        };
        let parts = self.all(operands);
        Shape::Node { head, parts }
    }

    fn list(&mut self, elements: &[ExprId]) -> Shape {
        let elements: Vec<Shape> = elements.iter().map(|&it| deep(|| self.shape(it))).collect();
        elements
            .into_iter()
            .rfold(Shape::Nil, |rest, first| Shape::Node {
                head: Head::Cons,
                parts: self.store(&[first, rest]),
            })
    }

    fn name_at(&self, expr: ExprId) -> Option<RuleName> {
        let mut names = self.rule.names.iter().copied();
        names.find(|name| {
            !name.is_list && self.rule.function.exprs[expr] == Expr::Variable(name.variable)
        })
    }
}

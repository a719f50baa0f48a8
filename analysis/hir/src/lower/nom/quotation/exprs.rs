//! Makes an expression of the reading of a quotation.

use syntax::ast::{self, AstNode};
use syntax::{Operator, TextRange, Token, TokenKind, deep};

use super::scopes::Reach;
use super::{Fitting, Quote, Use, mention_words, sort_of_literal, splices};
use crate::body::{Expr, ExprId, LocalId, LocalKind, Pair, SortExpr};
use crate::lower::builder::Builder;
use crate::lower::nom::expr::{bare_capital, enter_binder_in, expr, leave_binder, named};
use crate::lower::nom::literal::literal;
use crate::name::Namespace;
use crate::notation::{Child, Filling, PhraseId, PhraseKind, Role, Shape};
use crate::sorts::{LooseKind, Sort};

pub(in crate::lower::nom) fn quoted_expr(
    builder: &mut Builder<'_>,
    node: ast::Quotation<'_>,
) -> ExprId {
    let Some(quoting) = builder.quoting else {
        mention_words(builder, node.node());
        return unread(builder, node);
    };

    let mut quote = Quote::new(quoting, node.node());
    if !quote.read(builder, false) {
        let missing = unread(builder, node);
        if quote.expected.is_none() {
            quote.note_loose(builder, LooseKind::Expr(missing), quote.range, None, true);
        }
        return missing;
    }

    quote.declare_in_order(builder);
    let root = quote.reading.root();
    let index = builder.quoted().quotations.len() - 1;
    let whole = Speller {
        builder,
        quote: &quote,
    }
    .fitted(root, quote.expected, true);
    builder.quoted().quotations[index].depends_on_sort = builder.body.is_implied(whole)
        || matches!(builder.body[whole].kind, Expr::Substitute { .. });
    builder.make_whole(whole, quote.range);
    whole
}

/// The names in the splices of a quotation that has no reading still mean what they do.
fn unread(builder: &mut Builder<'_>, node: ast::Quotation<'_>) -> ExprId {
    for splice in splices(node.node()) {
        expr(builder, splice.expr());
    }
    builder.expr(Expr::Missing, node.range())
}

/// The walk through one reading.
struct Speller<'s, 'b> {
    builder: &'s mut Builder<'b>,
    quote: &'s Quote<'s>,
}

/// What the holes of a shape are filled from.
#[derive(Clone, Copy)]
enum Source<'a> {
    Use(&'a Use<'a>),
    /// The one hole of an injection.
    Injected(ExprId),
}

impl Speller<'_, '_> {
    /// The expression for `phrase`, injected as far as is needed where `wanted` is.
    fn fitted(&mut self, phrase: PhraseId, wanted: Option<&Sort>, is_whole: bool) -> ExprId {
        let phrase = self.quote.ungrouped(phrase);
        if self.quote.reading.phrase(phrase).kind == PhraseKind::Substitution {
            return deep(|| self.substitution(phrase, wanted));
        }
        let (expr, own) = self.unfitted(phrase);
        // Nothing else could give these a sort.
        if self.builder.is_nameless(expr) {
            return expr;
        }

        let range = self.quote.range_of(phrase);
        match self
            .quote
            .fitting(self.builder, range, own.as_ref(), wanted)
        {
            Fitting::AsItIs => expr,
            Fitting::Injected(route) => route
                .injections()
                .fold(expr, |inner, it| self.injected(&it.head, inner)),
            Fitting::Loose => {
                let is_whole = is_whole && wanted.is_none();
                self.quote.note_loose(
                    self.builder,
                    LooseKind::Expr(expr),
                    range,
                    own.as_ref(),
                    is_whole,
                );
                expr
            }
        }
    }

    fn injected(&mut self, head: &Shape, inner: ExprId) -> ExprId {
        let range = self.builder.body[inner].range;
        self.shape(head, Source::Injected(inner), range)
    }

    /// The expression for a phrase that is no group, and its sort if that is known.
    fn unfitted(&mut self, phrase: PhraseId) -> (ExprId, Option<Sort>) {
        let quote = self.quote;
        match quote.reading.phrase(phrase).kind {
            PhraseKind::Notation(index) => {
                let children = quote.reading.children(phrase);
                let used = Use {
                    notation: &quote.quoting.grammar.notations[index],
                    children: &children,
                    range: quote.range_of(phrase),
                };
                quote.note_signs(self.builder, phrase, &children, used.notation);
                let expr = deep(|| self.shape(&used.notation.head, Source::Use(&used), used.range));
                self.builder.make_written(expr, used.range);
                (expr, Some(used.notation.sort.clone()))
            }
            PhraseKind::Substitution => (deep(|| self.substitution(phrase, None)), None),
            PhraseKind::Operand | PhraseKind::Group => {
                let index = quote.reading.phrase(phrase).tokens.start;
                match quote.tokens[index].as_operand() {
                    Some(token) => self.operand(token),
                    None => (
                        expr(
                            self.builder,
                            quote.splice_at(index).and_then(|it| it.expr()),
                        ),
                        None,
                    ),
                }
            }
        }
    }

    fn operand(&mut self, token: Token<'_>) -> (ExprId, Option<Sort>) {
        let builder = &mut *self.builder;
        let (kind, sort) = match token.kind {
            TokenKind::Name => (
                named(builder, token),
                self.quote.sort_of_name(builder, token, false),
            ),
            TokenKind::Upper => (
                bare_capital(builder, token),
                self.quote.sort_of_name(builder, token, false),
            ),
            TokenKind::Unknown | TokenKind::Underscore => (named(builder, token), None),
            kind => (
                Expr::Literal(literal(builder, token, false)),
                sort_of_literal(kind),
            ),
        };
        (builder.expr(kind, token.range), sort)
    }

    fn substitution(&mut self, phrase: PhraseId, wanted: Option<&Sort>) -> ExprId {
        let children = self.quote.reading.children(phrase);
        let operand = self.fitted(children[0].phrase, wanted, false);
        let (sides, _) = children[1..].as_chunks();
        let pairs = sides
            .iter()
            .map(|[atom, replacement]| self.pair(atom, replacement))
            .collect();
        self.builder.expr(
            Expr::Substitute { operand, pairs },
            self.quote.range_of(phrase),
        )
    }

    fn pair(&mut self, atom: &Child, replacement: &Child) -> Pair {
        let (atom, _) = self.unfitted(atom.phrase);
        let phrase = self.quote.ungrouped(replacement.phrase);
        let (mut replacement, _) = self.unfitted(phrase);

        let range = self.quote.range_of(phrase);
        match self.quote.fitting(self.builder, range, None, None) {
            Fitting::AsItIs => {}
            Fitting::Injected(route) => {
                replacement = route
                    .injections()
                    .fold(replacement, |inner, it| self.injected(&it.head, inner));
            }
            Fitting::Loose => {
                let place = LooseKind::Replacement { atom, replacement };
                self.quote
                    .note_loose(self.builder, place, range, None, false);
            }
        }
        Pair { atom, replacement }
    }

    /// `whole` is the range of a part that has no holes.
    fn shape(&mut self, shape: &Shape, source: Source<'_>, whole: TextRange) -> ExprId {
        let mut all = |shapes: &[Shape]| -> Box<[ExprId]> {
            shapes
                .iter()
                .map(|it| self.shape(it, source, whole))
                .collect()
        };
        let mut binders = None;
        let kind = match (shape, source) {
            (Shape::Hole(_), Source::Injected(inner)) => return inner,
            (Shape::Hole(hole), Source::Use(used)) => return self.hole(used, *hole),
            (Shape::Literal(literal), _) => Expr::Literal(literal.clone()),
            (
                Shape::Construct {
                    constructor,
                    name,
                    fields,
                },
                _,
            ) => Expr::Construct {
                fields: all(fields),
                constructor: self
                    .builder
                    .imply(Namespace::Constructor, name, constructor.link()),
            },
            (
                Shape::Call {
                    callee,
                    name,
                    arguments,
                },
                _,
            ) => Expr::Call {
                arguments: all(arguments),
                callee: self.builder.imply_call(name, *callee, whole.start()),
            },
            (Shape::Tuple(parts), _) => Expr::Tuple { parts: all(parts) },
            (Shape::Nil, _) => Expr::List {
                elements: Box::default(),
            },
            (Shape::Cons(first, rest), _) => Expr::Binary {
                operator: Operator::Cons,
                left: self.shape(first, source, whole),
                right: self.shape(rest, source, whole),
            },
            (Shape::Ascribed(inner, sort), _) => Expr::Ascribe {
                inner: self.shape(inner, source, whole),
                sort: self.builder.sort(SortExpr::Given(sort.clone()), whole),
            },
            // The one hole of an injection is no binder, so this binds nothing.
            (
                Shape::Abstraction(_, body)
                | Shape::ListAbstraction(_, body)
                | Shape::AbstractAll(_, body),
                Source::Injected(_),
            ) => Expr::ListAbstraction {
                binders: Box::default(),
                body: self.shape(body, source, whole),
            },
            (
                Shape::Abstraction(_, body)
                | Shape::ListAbstraction(_, body)
                | Shape::AbstractAll(_, body),
                Source::Use(used),
            ) => {
                let names = shape.binders().iter().flat_map(|&hole| used.in_hole(hole));
                binders = names
                    .map(|it| self.quote.range_of(it.phrase))
                    .reduce(TextRange::cover);
                self.abstraction(shape, body, used)
            }
        };
        self.implied(kind, binders, whole)
    }

    /// An expression that covers its children and its `binders`, or else `whole`.
    fn implied(&mut self, kind: Expr, binders: Option<TextRange>, whole: TextRange) -> ExprId {
        let ranges = kind
            .children()
            .into_iter()
            .map(|it| self.builder.body[it].range);
        let range = ranges
            .chain(binders)
            .reduce(TextRange::cover)
            .unwrap_or(whole);
        self.builder.implied_expr(kind, range)
    }

    fn hole(&mut self, used: &Use<'_>, hole: usize) -> ExprId {
        let mut children = used.in_hole(hole);
        if used.notation.holes[hole].filling == Filling::One
            && let Some(only) = children.next()
        {
            return self.fitted(only.phrase, used.wanted(only), false);
        }

        let mut elements: Vec<ExprId> = children
            .map(|it| self.fitted(it.phrase, used.wanted(it), false))
            .collect();
        let has_rest = used
            .in_hole(hole)
            .next_back()
            .is_some_and(|it| it.role == Role::Rest);
        let Some(mut right) = elements.pop_if(|_| has_rest) else {
            let elements = elements.into();
            return self.implied(
                Expr::List { elements },
                None,
                TextRange::empty(used.range.start()),
            );
        };
        for left in elements.into_iter().rev() {
            let operator = Operator::Cons;
            right = self.implied(
                Expr::Binary {
                    operator,
                    left,
                    right,
                },
                None,
                used.range,
            );
        }
        right
    }

    fn abstraction(&mut self, shape: &Shape, body: &Shape, used: &Use<'_>) -> Expr {
        if let Shape::AbstractAll(hole, _) = *shape
            && !used.has_only_names(hole)
        {
            return Expr::AbstractAll {
                atoms: self.hole(used, hole),
                body: self.shape(body, Source::Use(used), used.range),
            };
        }

        let mut binders: Vec<LocalId> = Vec::new();
        for &hole in shape.binders() {
            let reach = Reach::of(self.quote, used, hole);
            let sort = used.notation.holes[hole].written_sort();
            for child in used.in_hole(hole) {
                let name = self.quote.binder(self.builder, child.phrase);
                let (range, gaps) = reach.scope(self.quote.range_of(child.phrase));
                let binder = enter_binder_in(self.builder, name, range, gaps);
                if self.builder.body[binder].kind != LocalKind::RuleVariable {
                    self.builder.findings.sorts.insert(binder, sort.clone());
                }
                binders.push(binder);
            }
        }
        let body = self.shape(body, Source::Use(used), used.range);
        for &binder in &binders {
            leave_binder(self.builder, binder);
        }

        match (shape, &binders[..]) {
            (Shape::Abstraction(..), &[binder]) => Expr::Abstraction { binder, body },
            _ => Expr::ListAbstraction {
                binders: binders.into(),
                body,
            },
        }
    }
}

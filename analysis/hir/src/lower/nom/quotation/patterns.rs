//! Makes a pattern of the reading of a quotation.

use syntax::ast::{self, AstNode};
use syntax::{TextRange, Token, TokenKind, deep};

use super::{Fitting, Quote, Use, mention_words, sort_of_literal, splices};
use crate::body::{LocalId, LocalKind, Pattern, PatternId};
use crate::lower::nom::literal::literal;
use crate::lower::nom::pattern::Lowering;
use crate::name::Namespace;
use crate::notation::{Filling, PhraseId, PhraseKind, Role, Shape};
use crate::sorts::{LooseKind, Sort};

pub(in crate::lower::nom) fn quoted_pattern(
    lowering: &mut Lowering<'_, '_>,
    node: ast::QuotationPattern<'_>,
) -> PatternId {
    let Some(quoting) = lowering.builder.quoting else {
        mention_words(lowering.builder, node.node());
        return unread(lowering, node);
    };

    let mut quote = Quote::new(quoting, node.node());
    if !quote.read(lowering.builder, true) {
        // Its names are still variables, and not what they would mean outside.
        for name in quote.tokens.iter().filter_map(|it| it.as_operand()) {
            if name.kind == TokenKind::Name
                || (name.kind == TokenKind::Upper && lowering.builder.is_pattern_variable(name))
            {
                lowering.bind_variable(name);
            }
        }
        let gap = unread(lowering, node);
        if quote.expected.is_none() {
            quote.note_loose(
                lowering.builder,
                LooseKind::Pattern(gap),
                quote.range,
                None,
                true,
            );
        }
        return gap;
    }

    let root = quote.reading.root();
    let whole = Speller {
        lowering,
        quote: &quote,
    }
    .fitted(root, quote.expected, true);
    lowering.builder.body.patterns[whole].range = quote.range;
    whole
}

fn unread(lowering: &mut Lowering<'_, '_>, node: ast::QuotationPattern<'_>) -> PatternId {
    for splice in splices(node.node()) {
        lowering.pattern_or_gap(splice.pattern(), splice.range().end());
    }
    lowering.builder.pattern(Pattern::Wildcard, node.range())
}

/// The walk through one reading.
struct Speller<'s, 'a, 'b> {
    lowering: &'s mut Lowering<'a, 'b>,
    quote: &'s Quote<'s>,
}

/// What the holes of a shape are filled from.
#[derive(Clone, Copy)]
enum Source<'a> {
    Use(&'a Use<'a>),
    /// The one hole of an injection.
    Injected(PatternId),
}

impl Speller<'_, '_, '_> {
    /// The pattern for `phrase`, injected as far as is needed where `wanted` is.
    fn fitted(&mut self, phrase: PhraseId, wanted: Option<&Sort>, is_whole: bool) -> PatternId {
        let phrase = self.quote.ungrouped(phrase);
        let range = self.quote.range_of(phrase);
        let (pattern, own) = self.unfitted(phrase);
        let builder = &mut *self.lowering.builder;
        if builder.body[pattern].kind == Pattern::Wildcard {
            return pattern;
        }

        match self.quote.fitting(builder, range, own.as_ref(), wanted) {
            Fitting::AsItIs => pattern,
            Fitting::Injected(route) => {
                let injections = route.injections();
                injections.fold(pattern, |inner, it| {
                    self.shape(&it.head, Source::Injected(inner), range)
                })
            }
            Fitting::Loose => {
                let is_whole = is_whole && wanted.is_none();
                self.quote.note_loose(
                    builder,
                    LooseKind::Pattern(pattern),
                    range,
                    own.as_ref(),
                    is_whole,
                );
                pattern
            }
        }
    }

    /// The pattern for a phrase that is no group, and its sort if that is known.
    fn unfitted(&mut self, phrase: PhraseId) -> (PatternId, Option<Sort>) {
        let quote = self.quote;
        let range = quote.range_of(phrase);
        if let PhraseKind::Notation(index) = quote.reading.phrase(phrase).kind {
            let children = quote.reading.children(phrase);
            let used = Use {
                notation: &quote.quoting.grammar.notations[index],
                children: &children,
                range,
            };
            quote.note_signs(self.lowering.builder, phrase, &children, used.notation);
            let pattern = deep(|| self.shape(&used.notation.head, Source::Use(&used), range));
            return (pattern, Some(used.notation.sort.clone()));
        }

        let index = quote.reading.phrase(phrase).tokens.start;
        let Some(token) = quote.tokens[index].as_operand() else {
            let inner = quote.splice_at(index).and_then(|it| it.pattern());
            return (self.lowering.pattern_or_gap(inner, range.end()), None);
        };
        let (kind, sort) = self.operand(token);
        (self.lowering.builder.pattern(kind, range), sort)
    }

    fn operand(&mut self, token: Token<'_>) -> (Pattern, Option<Sort>) {
        let builder = &mut *self.lowering.builder;
        match token.kind {
            TokenKind::Underscore => (Pattern::Wildcard, None),
            TokenKind::Unknown => (self.refuse(token.range, "a pattern has no unknowns"), None),
            TokenKind::Upper if !builder.is_pattern_variable(token) => {
                let constructor = builder.refer_to_constructor(token);
                let fields = Box::default();
                (
                    Pattern::Construct {
                        constructor,
                        fields,
                    },
                    self.quote.sort_of_name(builder, token, true),
                )
            }
            TokenKind::Name | TokenKind::Upper => {
                (Pattern::Bind(self.lowering.bind_variable(token)), None)
            }
            kind => (
                Pattern::Literal(literal(builder, token, false)),
                sort_of_literal(kind),
            ),
        }
    }

    fn refuse(&mut self, range: TextRange, message: &str) -> Pattern {
        self.lowering.builder.fail(range, message.to_owned());
        Pattern::Wildcard
    }

    /// Each part has the range of the `whole` phrase.
    fn shape(&mut self, shape: &Shape, source: Source<'_>, whole: TextRange) -> PatternId {
        let mut all = |shapes: &[Shape]| -> Box<[PatternId]> {
            shapes
                .iter()
                .map(|it| self.shape(it, source, whole))
                .collect()
        };
        let kind = match (shape, source) {
            (Shape::Hole(_), Source::Injected(inner)) => return inner,
            (Shape::Hole(hole), Source::Use(used)) => return self.hole(used, *hole),
            (Shape::Ascribed(inner, _), _) => return self.shape(inner, source, whole),
            (Shape::Literal(literal), _) => Pattern::Literal(literal.clone()),
            (
                Shape::Construct {
                    constructor,
                    name,
                    fields,
                },
                _,
            ) => Pattern::Construct {
                fields: all(fields),
                constructor: self.lowering.builder.imply(
                    Namespace::Constructor,
                    name,
                    constructor.link(),
                ),
            },
            (Shape::Tuple(parts), _) => Pattern::Tuple { parts: all(parts) },
            (Shape::Nil, _) => Pattern::Nil,
            (Shape::Cons(first, rest), _) => Pattern::Cons {
                head: self.shape(first, source, whole),
                tail: self.shape(rest, source, whole),
            },
            (Shape::Abstraction(hole, body), Source::Use(used)) => Pattern::Abstraction {
                binder: self.binders(used, &[*hole])[0],
                body: self.shape(body, source, whole),
            },
            (Shape::ListAbstraction(_, body) | Shape::AbstractAll(_, body), Source::Use(used)) => {
                let binders = self.list_of_binders(used, shape.binders());
                Pattern::ListAbstraction {
                    binders: self.lowering.builder.pattern(binders, whole),
                    body: self.shape(body, source, whole),
                }
            }
            // The one hole of an injection is no binder, so this binds nothing.
            (
                Shape::Abstraction(_, body)
                | Shape::ListAbstraction(_, body)
                | Shape::AbstractAll(_, body),
                Source::Injected(_),
            ) => Pattern::ListAbstraction {
                binders: (self.lowering.builder).pattern(Pattern::NewAtoms(Box::default()), whole),
                body: self.shape(body, source, whole),
            },
            (Shape::Call { .. }, _) => self.refuse(
                whole,
                "this would need a call of a function, which a pattern cannot make",
            ),
        };
        self.lowering.builder.pattern(kind, whole)
    }

    fn hole(&mut self, used: &Use<'_>, hole: usize) -> PatternId {
        let children = used.in_hole(hole);
        let mut parts: Vec<PatternId> = children
            .map(|it| self.fitted(it.phrase, used.wanted(it), false))
            .collect();
        let ends_in_list = used.notation.holes[hole].filling == Filling::One
            || used
                .in_hole(hole)
                .next_back()
                .is_some_and(|it| it.role == Role::Rest);

        let builder = &mut *self.lowering.builder;
        let last = parts.pop_if(|_| ends_in_list);
        let last = last.unwrap_or_else(|| builder.pattern(Pattern::Nil, used.range));
        parts.into_iter().rfold(last, |tail, head| {
            builder.pattern(Pattern::Cons { head, tail }, used.range)
        })
    }

    fn binders(&mut self, used: &Use<'_>, holes: &[usize]) -> Box<[LocalId]> {
        let children = holes.iter().flat_map(|&hole| used.in_hole(hole));
        let bind = |phrase: PhraseId| {
            let name = self.quote.binder(self.lowering.builder, phrase);
            self.lowering.bind(name, LocalKind::New(None))
        };
        children.map(|it| it.phrase).map(bind).collect()
    }

    fn list_of_binders(&mut self, used: &Use<'_>, holes: &[usize]) -> Pattern {
        if holes.iter().all(|&hole| used.has_only_names(hole)) {
            return Pattern::NewAtoms(self.binders(used, holes));
        }
        let mut children = used.in_hole(holes[0]);
        match (children.next(), children.next()) {
            (Some(only), None)
                if self.quote.reading.phrase(only.phrase).kind == PhraseKind::Operand =>
            {
                let name = self.quote.binder(self.lowering.builder, only.phrase);
                Pattern::NewList(self.lowering.bind(name, LocalKind::NewList))
            }
            _ => self.refuse(
                used.range,
                "a pattern names each of these binders, or all at once as in `xs…`",
            ),
        }
    }
}

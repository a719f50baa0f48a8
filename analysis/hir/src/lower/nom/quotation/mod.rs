//! Lowers quotations. This file reads one; `exprs` and `patterns` spell out the reading.

mod exprs;
mod patterns;
mod scopes;

use std::sync::Arc;

use syntax::ast::{self, AstNode};
use syntax::notation::{QuotedKind, QuotedToken, possible_names, quoted_tokens};
use syntax::{Element, Node, TextRange, TextSize, Token, TokenKind};

pub(super) use self::exprs::quoted_expr;
pub(super) use self::patterns::quoted_pattern;
use crate::body::{Quotation, Sign};
use crate::item::Link;
use crate::lower::builder::Builder;
use crate::lower::quoting::{Loose, Quoting};
use crate::name::Namespace;
use crate::notation::{
    Child, Failure, Fit, Notation, PhraseId, PhraseKind, Question, Reading, Role, Route, Shape,
    may_be_same,
};
use crate::sorts::{LooseKind, LoosePlace, Sort, constructor_of, signature};

/// A quotation and its tokens.
struct Quote<'a> {
    quoting: Quoting<'a>,
    range: TextRange,
    tokens: Vec<QuotedToken<'a>>,
    splices: Vec<ast::Splice<'a>>,
    /// The sort that is expected of it, if that is settled. It may be open.
    expected: Option<&'a Sort>,
    /// Empty until it is read.
    reading: Reading,
}

/// One use of a notation.
struct Use<'a> {
    notation: &'a Notation,
    children: &'a [Child],
    range: TextRange,
}

/// How a phrase comes to have the sort that its place wants.
enum Fitting {
    AsItIs,
    Injected(Arc<Route>),
    /// Inference has yet to tell.
    Loose,
}

/// In the first step: asks the file about each word that may turn out to be a name.
fn mention_words(builder: &mut Builder<'_>, node: Node<'_>) {
    for text in node.tokens().filter(|it| it.kind == TokenKind::QuotedText) {
        for word in possible_names(text.text) {
            builder.mention_quoted(word);
        }
    }
    builder.note_quotation();
}

fn splices(node: Node<'_>) -> impl Iterator<Item = ast::Splice<'_>> {
    node.elements()
        .filter_map(Element::node)
        .filter_map(ast::Splice::cast)
}

impl<'a> Quote<'a> {
    fn new(quoting: Quoting<'a>, node: Node<'a>) -> Quote<'a> {
        let mut quote = Quote {
            quoting,
            range: node.range(),
            tokens: quoted_tokens(node, &quoting.grammar.signs, quoting.unknowns),
            splices: splices(node).collect(),
            expected: quoting.learned.expected.get(&node.range().start()),
            reading: Reading::default(),
        };
        // The parser knows a spliced binder by its name.
        for index in 0..quote.tokens.len() {
            if quote.tokens[index].kind == QuotedKind::Splice
                && let Some(name) = quote.name_at(index)
            {
                quote.tokens[index].text = name.text;
            }
        }
        quote
    }

    /// Says whether it has one reading. If not, that is reported.
    fn read(&mut self, builder: &mut Builder<'_>, is_pattern: bool) -> bool {
        let sort = self.expected.filter(|it| !it.is_open());
        let inside = |splice: &ast::Splice<'_>| {
            let end = splice
                .close()
                .map_or(splice.range().end(), |it| it.range.start());
            TextRange::new(splice.range().start() + TextSize::of("$("), end)
        };
        builder.quoted().quotations.push(Quotation {
            range: self.range,
            splices: self.splices.iter().map(inside).collect(),
            sort: sort.cloned(),
            depends_on_sort: false,
        });

        let fits: Vec<Fit> = self
            .tokens
            .iter()
            .map(|it| self.fit(builder, it, is_pattern))
            .collect();
        let question = Question {
            tokens: &self.tokens,
            fits: &fits,
            sort,
            is_pattern,
        };
        let grammar = self.quoting.grammar;
        match grammar.read(question) {
            Ok(reading) => self.reading = reading,
            Err(failure) => {
                let is_stuck = matches!(failure, Failure::Stuck(_));
                builder.findings.has_ambiguity |= !is_stuck;
                let (range, message) = grammar.explain(question, self.range, &failure);
                let text: String = self.tokens.iter().map(|it| it.text).collect();
                if is_stuck && grammar.may_lack_notation_for(&text) {
                    builder.fail_silently(range, message);
                } else {
                    builder.fail(range, message);
                }
                return false;
            }
        }
        true
    }

    fn fit(&self, builder: &Builder<'_>, token: &QuotedToken<'_>, is_pattern: bool) -> Fit {
        let Some(token) = token.as_operand() else {
            return Fit::Any;
        };
        let binds = is_pattern || builder.is_in_rule();
        match token.kind {
            TokenKind::Name if is_pattern => Fit::Any,
            TokenKind::Name | TokenKind::Upper => {
                match self.sort_of_name(builder, token, is_pattern) {
                    Some(sort) => Fit::Sort(sort),
                    None if binds || builder.has_meaning(token) => Fit::Any,
                    None => Fit::Undeclared,
                }
            }
            kind => sort_of_literal(kind).map_or(Fit::Any, Fit::Sort),
        }
    }

    /// The sort that `name` is known to have here, before any inference.
    fn sort_of_name(
        &self,
        builder: &Builder<'_>,
        name: Token<'_>,
        is_pattern: bool,
    ) -> Option<Sort> {
        let Quoting { db, may_ask, .. } = self.quoting;
        if let Some(local) = builder.local_called(name.text).filter(|_| !is_pattern) {
            let mut parameters = builder.body.parameters.iter().zip(self.quoting.parameters);
            let stated = parameters
                .find(|(it, _)| it.local == local)
                .map(|(_, sort)| sort);
            let sort = builder.findings.sorts.get(&local).or(stated)?;
            return Some(sort.clone()).filter(|it| !it.has_error() && it.as_function().is_none());
        }

        if name.kind == TokenKind::Upper {
            let link = builder.link_of(Namespace::Constructor, name.text)?;
            let (signature, variant) = constructor_of(db, link)?;
            return variant.fields.is_empty().then(|| signature.sort.clone());
        }
        let decl = builder
            .link_of(Namespace::Value, name.text)
            .and_then(Link::decl)?;
        if builder.is_in_rule() || is_pattern || decl.kind.is_callable() || !may_ask(decl.item) {
            return None;
        }
        Some(signature(db, decl.item).sort.clone()).filter(|it| !it.is_open())
    }

    /// The name that the token at `index` is, or that is alone in its `$(..)`.
    fn name_at(&self, index: usize) -> Option<Token<'a>> {
        let token = match self.splice_at(index) {
            Some(splice) => {
                let inner = splice.node().elements().find_map(Element::node)?;
                let mut leaves = inner.leaves();
                leaves.next().filter(|_| leaves.next().is_none())?
            }
            None => self.tokens[index].as_operand()?,
        };
        matches!(
            token.kind,
            TokenKind::Name | TokenKind::Upper | TokenKind::Underscore
        )
        .then_some(token)
    }

    fn splice_at(&self, index: usize) -> Option<ast::Splice<'a>> {
        let start = self.tokens[index].range.start();
        let place = self
            .splices
            .binary_search_by_key(&start, |it| it.range().start());
        Some(self.splices[place.ok()?])
    }

    /// The name that `phrase`, in the hole of a binder, binds. What is no name is reported.
    fn binder(&self, builder: &mut Builder<'_>, phrase: PhraseId) -> Token<'a> {
        let range = self.range_of(phrase);
        let name = self.name_at(self.reading.phrase(phrase).tokens.start);
        let is_variable =
            |it: &Token<'_>| it.kind != TokenKind::Upper || syntax::is_capital_variable(it.text);
        name.filter(is_variable).unwrap_or_else(|| {
            let message = "a binder is a name that starts without a capital, or is one capital";
            builder.fail(range, message.to_owned());
            Token {
                kind: TokenKind::Underscore,
                text: "_",
                range,
            }
        })
    }

    fn range_of(&self, phrase: PhraseId) -> TextRange {
        let tokens = &self.reading.phrase(phrase).tokens;
        self.tokens[tokens.start]
            .range
            .cover(self.tokens[tokens.end - 1].range)
    }

    /// `phrase` without the brackets that group it.
    fn ungrouped(&self, mut phrase: PhraseId) -> PhraseId {
        while self.reading.phrase(phrase).kind == PhraseKind::Group {
            phrase = self.reading.children(phrase)[0].phrase;
        }
        phrase
    }

    /// Records the tokens of `phrase` that are in none of its `children` as signs of `notation`.
    fn note_signs(
        &self,
        builder: &mut Builder<'_>,
        phrase: PhraseId,
        children: &[Child],
        notation: &Notation,
    ) {
        let whole = self.reading.phrase(phrase).tokens.clone();
        let taken = children
            .iter()
            .map(|it| self.reading.phrase(it.phrase).tokens.clone());
        let quoted = builder.quoted();
        let first = quoted.signs.len();
        let mut next = whole.start;
        for taken in taken.chain(std::iter::once(whole.end..whole.end)) {
            for token in &self.tokens[next..taken.start] {
                quoted.signs.push(Sign {
                    range: token.range,
                    notation: notation.item,
                });
            }
            next = taken.end;
        }
        quoted.uses.push(Sign {
            range: quoted
                .signs
                .get(first)
                .map_or(self.range_of(phrase), |it| it.range),
            notation: notation.item,
        });
    }

    /// How the phrase at `range`, whose sort is `own`, fits where `wanted` is. None is not known.
    fn fitting(
        &self,
        builder: &mut Builder<'_>,
        range: TextRange,
        own: Option<&Sort>,
        wanted: Option<&Sort>,
    ) -> Fitting {
        let Quoting {
            db,
            grammar,
            learned,
            ..
        } = self.quoting;
        let routes: Vec<Arc<Route>> = match (own, wanted) {
            (_, Some(wanted)) if wanted.has_error() => return Fitting::AsItIs,
            (Some(own), Some(wanted)) if may_be_same(own, wanted) && !own.is_open() => {
                return Fitting::AsItIs;
            }
            (Some(own), Some(wanted)) if !own.is_open() => {
                grammar.routes_into(db, wanted).from(own).cloned().collect()
            }
            (_, Some(wanted)) if grammar.routes_into(db, wanted).is_empty() => {
                return Fitting::AsItIs;
            }
            _ => match learned.routes.get(&range) {
                Some(routes) => routes.clone(),
                None => return Fitting::Loose,
            },
        };

        if let [one, other, ..] = &routes[..] {
            let [one, other] = [one, other].map(|route| spelled(route));
            let message = format!(
                "this has two readings: `{one}` and `{other}`; write the one that is meant in `$(..)`"
            );
            builder.fail(range, message);
        }
        routes
            .into_iter()
            .next()
            .map_or(Fitting::AsItIs, Fitting::Injected)
    }

    fn note_loose(
        &self,
        builder: &mut Builder<'_>,
        kind: LooseKind,
        range: TextRange,
        own: Option<&Sort>,
        is_whole: bool,
    ) {
        let own = own.filter(|it| it.is_ground()).cloned();
        builder.findings.loose.push(Loose {
            place: LoosePlace { kind, own },
            range,
            quotation: is_whole.then(|| self.range.start()),
        });
    }

    /// Binds the unknowns, and the variables of a rule, where they are first written. The head of a
    /// notation may have them in another order.
    fn declare_in_order(&self, builder: &mut Builder<'_>) {
        for token in self.tokens.iter().filter_map(|it| it.as_operand()) {
            builder.declare_if_new(token);
        }
    }
}

impl Use<'_> {
    fn in_hole(&self, hole: usize) -> impl DoubleEndedIterator<Item = &Child> {
        self.children.iter().filter(move |it| it.hole == hole)
    }

    /// Whether the binders of `hole` are all written out.
    fn has_only_names(&self, hole: usize) -> bool {
        self.in_hole(hole).all(|it| it.role == Role::Binder)
    }

    /// The sort that `child` is to have, unless the notation leaves it open.
    fn wanted(&self, child: &Child) -> Option<&Sort> {
        let hole = &self.notation.holes[child.hole];
        let sort = if child.role == Role::Rest {
            &hole.sort
        } else {
            hole.written_sort()
        };
        Some(sort).filter(|it| !it.is_open())
    }
}

fn sort_of_literal(kind: TokenKind) -> Option<Sort> {
    match kind {
        TokenKind::Int => Some(Sort::int()),
        TokenKind::String => Some(Sort::string()),
        TokenKind::TrueKw | TokenKind::FalseKw => Some(Sort::bool()),
        _ => None,
    }
}

/// Such as `Value(Var(..))`.
fn spelled(route: &Route) -> String {
    route
        .injections()
        .fold("..".to_owned(), |inner, injection| {
            match injection.head.without_ascription() {
                Shape::Construct { name, .. } | Shape::Call { name, .. } => {
                    format!("{name}({inner})")
                }
                _ => format!("({inner}: {})", injection.into),
            }
        })
}

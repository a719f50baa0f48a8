//! Chooses how a term is written: by which notation, or as what token.

use hir::Db;
use hir::notation::{Filling, Grammar, Notation, Shape, may_be_same};
use syntax::TextSize;
use syntax::notation::{QuotedKind, Unknowns};

use super::piece::{Piece, PieceKind};
use super::term::{Kind, Known, TermId, Terms};

/// What is being printed for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Medium {
    /// Text that reads back. An injection around a variable is left out only if `trusts_variables`.
    Source { trusts_variables: bool },
    /// A document, which has no backticks and no `$(..)`.
    Paper,
}

/// The notations, and the terms to print by them.
#[derive(Clone, Copy)]
pub(super) struct Speller<'a> {
    pub(super) db: &'a dyn Db,
    pub(super) grammar: &'a Grammar,
    pub(super) terms: &'a Terms,
    pub(super) medium: Medium,
}

/// How a term is written.
pub(super) enum Way<'a> {
    /// With the terms for the holes.
    Notation(&'a Notation, Vec<TermId>),
    Substitution(TermId, &'a [(TermId, TermId)]),
    Token(Piece, QuotedKind),
    Splice,
}

impl<'a> Speller<'a> {
    /// What `term` is an injection of, or else itself.
    pub(super) fn without_injections(self, mut term: TermId) -> TermId {
        let whole = term;
        let mut innermost = term;
        while let Some(inner) = self.injected(term) {
            term = inner;
            // A reader finds the injections by the sorts at their two ends.
            let ends = self.terms[whole]
                .sort
                .as_ref()
                .zip(self.terms[term].sort.as_ref());
            let is_unique = ends.is_some_and(|(wide, narrow)| {
                self.grammar.routes_into(self.db, wide).from(narrow).count() == 1
            });
            let is_plain_to_see = match self.medium {
                // A bare `_` would seem to match anything.
                Medium::Paper => {
                    !matches!(&self.terms[term].kind, Kind::Name(name, _) if name.text == "_")
                }
                Medium::Source { .. } => is_unique && self.has_own_sort(term),
            };
            if is_plain_to_see {
                innermost = term;
            }
        }
        innermost
    }

    /// What `term` injects, if the first notation that fits it is an injection.
    fn injected(self, term: TermId) -> Option<TermId> {
        if let Some((notation, holes)) = self.notation_for(term, |_| true) {
            return notation.is_injection().then(|| holes[0]);
        }
        let Kind::Construct {
            constructor,
            fields,
            ..
        } = &self.terms[term].kind
        else {
            return None;
        };
        let [only] = fields[..] else {
            return None;
        };
        let atoms = self.terms[only]
            .sort
            .as_ref()
            .filter(|it| it.as_atom_sort().is_some())?;
        let routes = self
            .grammar
            .routes_into(self.db, self.terms[term].sort.as_ref()?);
        let is_this = |shape: &Shape| match shape {
            Shape::Construct {
                constructor: it, ..
            } => Some(*it) == *constructor,
            _ => false,
        };
        routes
            .from(atoms)
            .any(|route| is_this(&route.innermost.head))
            .then_some(only)
    }

    fn has_own_sort(self, term: TermId) -> bool {
        match &self.terms[term].kind {
            Kind::Name(name, Known::Nothing) => {
                self.medium
                    == Medium::Source {
                        trusts_variables: true,
                    }
                    && !name.text.starts_with(['?', '_'])
            }
            _ => true,
        }
    }

    pub(super) fn way(self, term: TermId) -> Way<'a> {
        if let Some((notation, holes)) = self.notation_for(term, |it| !it.is_injection()) {
            return Way::Notation(notation, holes);
        }
        let piece = match &self.terms[term].kind {
            Kind::Substitute(operand, pairs) => return Way::Substitution(*operand, pairs),
            Kind::Name(piece, _) | Kind::Literal(_, piece) => piece.clone(),
            Kind::Construct {
                constructor,
                name,
                fields,
            } if fields.is_empty() => {
                let decl = constructor.and_then(|it| it.link().decl());
                Piece::new(PieceKind::Constructor, name.clone()).of(decl)
            }
            _ => return Way::Splice,
        };

        let mut tokens = Vec::new();
        self.grammar.signs.tokenize(
            &piece.text,
            TextSize::new(0),
            Unknowns::Allowed,
            &mut tokens,
        );
        match tokens[..] {
            [only] if only.as_operand().is_some() => {
                let kind = only.kind;
                Way::Token(piece, kind)
            }
            _ => Way::Splice,
        }
    }

    /// The first notation that `is_wanted` and whose head fits `term`, with the terms for its
    /// holes.
    fn notation_for(
        self,
        term: TermId,
        is_wanted: impl Fn(&Notation) -> bool,
    ) -> Option<(&'a Notation, Vec<TermId>)> {
        let sort = self.terms[term].sort.as_ref();
        let mut holes = Vec::new();
        let notation = self.grammar.notations.iter().find(|notation| {
            let has_sort = match sort {
                Some(sort) if notation.head.callee().is_none() => {
                    sort.is_ground() && may_be_same(sort, &notation.sort)
                }
                _ => notation.head.callee().is_some(),
            };
            has_sort && is_wanted(notation) && {
                holes.resize(notation.holes.len(), term);
                self.fits(notation, &notation.head, term, &mut holes)
            }
        })?;
        Some((notation, holes))
    }

    fn fits(self, notation: &Notation, shape: &Shape, term: TermId, holes: &mut [TermId]) -> bool {
        let mut all_fit = |shapes: &[&Shape], terms: &[TermId]| {
            shapes.len() == terms.len()
                && shapes
                    .iter()
                    .zip(terms)
                    .all(|(shape, &term)| self.fits(notation, shape, term, holes))
        };
        match (shape, &self.terms[term].kind) {
            (&Shape::Hole(hole), _) => {
                holes[hole] = term;
                let is_empty = matches!(self.terms[term].kind, Kind::Nil);
                let needs_element = match notation.holes[hole].filling {
                    Filling::One => false,
                    Filling::Adjacent => true,
                    Filling::Separated { .. } => notation.parts.len() == 1,
                };
                !(is_empty && needs_element)
            }
            (Shape::Ascribed(inner, _), _) => all_fit(&[inner], &[term]),
            (Shape::Literal(wanted), Kind::Literal(literal, _)) => wanted == literal,
            (
                Shape::Construct {
                    constructor: wanted,
                    ..
                },
                Kind::Construct {
                    constructor,
                    fields,
                    ..
                },
            ) => Some(*wanted) == *constructor && all_fit(&shape.parts(), fields),
            (
                Shape::Call { callee: wanted, .. },
                Kind::Call {
                    callee, arguments, ..
                },
            ) => Some(*wanted) == *callee && all_fit(&shape.parts(), arguments),
            (Shape::Tuple(_), Kind::Tuple(parts)) => all_fit(&shape.parts(), parts),
            (Shape::Nil, Kind::Nil) => true,
            (Shape::Cons(..), &Kind::Cons(first, rest)) => all_fit(&shape.parts(), &[first, rest]),
            (Shape::Abstraction(hole, inner), &Kind::Abstraction(binder, body)) => {
                all_fit(&[&Shape::Hole(*hole), inner], &[binder, body])
            }
            (Shape::ListAbstraction(wanted, inner), &Kind::ListAbstraction(binders, body)) => {
                let wanted: Vec<Shape> = wanted.iter().map(|&hole| Shape::Hole(hole)).collect();
                all_fit(&Vec::from_iter(&wanted), &self.terms.elements(binders).0)
                    && all_fit(&[inner], &[body])
            }
            (Shape::AbstractAll(hole, inner), &Kind::ListAbstraction(binders, body)) => {
                (notation.holes[*hole].is_binder || self.medium == Medium::Paper)
                    && all_fit(&[&Shape::Hole(*hole), inner], &[binders, body])
            }
            (Shape::AbstractAll(hole, inner), &Kind::AbstractAll(atoms, body)) => {
                all_fit(&[&Shape::Hole(*hole), inner], &[atoms, body])
            }
            _ => false,
        }
    }
}

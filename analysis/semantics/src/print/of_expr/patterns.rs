//! Makes terms of patterns.

use hir::Constructor;
use hir::MentionId;
use hir::body::{Pattern, PatternId};
use hir::sorts::{Head, Sort, variants};
use syntax::{Level, TextRange, deep};

use super::{ExprTerms, of_literal};
use crate::print::piece::{Piece, PieceKind};
use crate::print::term::{Bit, Kind, Known, TermId, sign};

impl ExprTerms<'_> {
    pub(in crate::print) fn pattern(&mut self, id: PatternId, sort: Option<&Sort>) -> TermId {
        let pattern = &self.linked.body[id];
        let part = |index: usize| sort.and_then(|it| it.arguments().get(index));
        let kind = match pattern.kind {
            Pattern::Bind(local) | Pattern::NewList(local) => return self.local(local),
            Pattern::NewAtoms(ref atoms) => return self.locals(atoms),
            Pattern::Wildcard => Kind::Name(Piece::new(PieceKind::Variable, "_"), Known::Nothing),
            Pattern::Literal(ref literal) => of_literal(literal),
            Pattern::Nil => Kind::Nil,
            Pattern::Construct {
                constructor,
                ref fields,
            } => {
                let sorts = self.field_sorts(constructor, sort);
                let fields = self.patterns(fields, |index| sorts.get(index));
                self.construct(constructor, fields)
            }
            Pattern::Tuple { ref parts } => Kind::Tuple(self.patterns(parts, part)),
            Pattern::Cons { head, tail } => {
                let both = self.patterns(&[head, tail], |index| [part(0), sort][index]);
                Kind::Cons(both[0], both[1])
            }
            Pattern::Abstraction { binder, body } => {
                Kind::Abstraction(self.local(binder), deep(|| self.pattern(body, part(1))))
            }
            Pattern::ListAbstraction { binders, body } => {
                let both = self.patterns(&[binders, body], part);
                match self.linked.body[binders].kind {
                    Pattern::NewList(_) => Kind::AbstractAll(both[0], both[1]),
                    _ => Kind::ListAbstraction(both[0], both[1]),
                }
            }
            Pattern::Or { .. } | Pattern::As { .. } => {
                self.transparent(&pattern.kind, pattern.range, sort)
            }
        };
        self.terms.add(kind, sort)
    }

    fn patterns<'s>(
        &mut self,
        ids: &[PatternId],
        sort_of: impl Fn(usize) -> Option<&'s Sort>,
    ) -> Vec<TermId> {
        let numbered = ids.iter().enumerate();
        numbered
            .map(|(index, &id)| deep(|| self.pattern(id, sort_of(index))))
            .collect()
    }

    /// A pattern with `|` or `as`.
    fn transparent(&mut self, pattern: &Pattern, range: TextRange, sort: Option<&Sort>) -> Kind {
        if let Some(source) = self.source {
            return Kind::Other(
                Level::Open,
                vec![Bit::Piece(Piece::new(PieceKind::Sign, &source[range]))],
            );
        }
        let mut bits = Vec::new();
        for inner in self.patterns(&pattern.children(), |_| sort) {
            if !bits.is_empty() {
                bits.extend([Bit::Space, sign("|"), Bit::Space]);
            }
            bits.push(Bit::Term(inner, Level::Open));
        }
        for &whole in pattern.locals() {
            bits.extend([
                Bit::Space,
                sign("as"),
                Bit::Space,
                Bit::Term(self.local(whole), Level::Primary),
            ]);
        }
        Kind::Other(Level::Open, bits)
    }

    fn field_sorts(&self, constructor: MentionId, sort: Option<&Sort>) -> Vec<Sort> {
        let constructor = Constructor::of(self.linked.link(constructor));
        let all = sort
            .filter(|it| *it.head() != Head::Error)
            .map(|it| variants(self.linked.db, it));
        let variant = all
            .into_iter()
            .flatten()
            .find(|it| Some(it.constructor) == constructor);
        variant.map(|it| it.fields).unwrap_or_default()
    }
}

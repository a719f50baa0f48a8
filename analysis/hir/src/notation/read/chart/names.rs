//! The names that a quotation binds, and the holes that an operand fits.

use syntax::TokenKind;
use syntax::notation::QuotedKind;

use super::{Chart, Partial, Wish};
use crate::notation::grammar::FormKind;
use crate::notation::read::binders::Scope;
use crate::notation::read::{Fit, Role};

impl Chart<'_> {
    /// The scope in a `hole` of `partial`.
    pub(in crate::notation::read) fn scope_in(&mut self, partial: Partial, hole: usize) -> Scope {
        let mut scope = self.goals[partial.goal].wish.scope;
        let FormKind::Notation(index) = self.form_of(partial).kind else {
            return scope;
        };
        let holes = &self.grammar.notations[index].holes;
        if holes[hole].binders.is_empty() || self.question.is_pattern {
            return scope;
        }
        if let Some((_, inner)) = partial.inner.filter(|&(last, _)| last == hole) {
            return inner;
        }

        let children = self.reading.children_up_to(partial.last);
        self.steps += children.len();
        for &binder in &holes[hole].binders {
            for child in children
                .iter()
                .filter(|it| it.hole == binder && it.role == Role::Binder)
            {
                let index = self.reading.phrase(child.phrase).tokens.start;
                let name = self.question.tokens[index].text;
                scope = self
                    .binders
                    .bind(scope, index, name, holes[binder].written_sort());
            }
        }
        scope
    }

    /// Whether the next token is an operand that meets `wish`.
    pub(super) fn fits(&mut self, wish: Wish) -> bool {
        let token = self.question.tokens[self.at];
        let category = &self.grammar.categories[wish.category];
        let mut bound = None;
        let mut late: &[_] = &[];
        match token.kind {
            QuotedKind::Operand(TokenKind::Name | TokenKind::Upper) => {
                bound = self.binders.sort_of(wish.scope, token.text);
                late = self.binders.late_sorts(token.text);
            }
            QuotedKind::Operand(_) | QuotedKind::Splice => {}
            QuotedKind::Sign(_) | QuotedKind::Stray => return false,
        }

        late.iter().any(|sort| category.takes(sort))
            || match (bound, &self.question.fits[self.at]) {
                (Some(sort), _) | (None, Fit::Sort(sort)) => category.takes(sort),
                (None, Fit::Any) => true,
                (None, Fit::Undeclared) => late.is_empty(),
            }
    }
}

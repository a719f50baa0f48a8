//! What can come next in a quotation, for an error and for completion.

use smol_str::SmolStr;
use syntax::notation::SignId;

use super::chart::Chart;
use crate::notation::grammar::{ANY, FormKind, Step};
use crate::sorts::Sort;

/// All the ways to go on from some tokens.
#[derive(Default)]
pub struct Expected {
    /// Those that go on with a form which is under way.
    pub signs: Vec<SignId>,
    /// The sorts of the phrases that may start here.
    pub sorts: Vec<Sort>,
    pub wants_binder: bool,
    pub may_end: bool,
    /// A notation whose sign is the last token, and the hole that comes next in it.
    pub hole: Option<(usize, usize)>,
    /// The names that the quotation binds here, innermost first.
    pub bound: Vec<(SmolStr, Sort)>,
}

impl Chart<'_> {
    pub(super) fn expected(mut self) -> Option<Expected> {
        self.is_open_ended = true;
        self.read_tokens().ok()?;
        let grammar = self.grammar;
        let mut expected = Expected {
            may_end: self.whole.is_some(),
            ..Expected::default()
        };

        let mut innermost = None;
        let mut signs = Vec::new();
        let mut categories = Vec::new();
        for partial in std::mem::take(&mut self.partials) {
            let own = self.goals[partial.goal].wish.category;
            if partial.last.is_none() {
                categories.push(own);
                continue;
            }
            let state = &grammar.states[partial.state];
            let form = &grammar.forms[state.form];
            // A substitution may follow anything, so it would be in every list.
            let is_noise = form.kind == FormKind::Substitution
                && grammar.states[form.start].edges[0].to == partial.state;
            for edge in state.edges.iter().filter(|_| !is_noise) {
                if let FormKind::Notation(notation) = form.kind
                    && !matches!(edge.step, Step::Sign(_))
                    && self.follows_sign(partial)
                {
                    expected.hole = Some((notation, edge.hole));
                }
                match edge.step {
                    Step::Sign(sign) => signs.push(sign),
                    Step::Binder => expected.wants_binder = true,
                    Step::Operand => categories.push(ANY),
                    Step::Rest => {}
                    Step::Phrase(want) => {
                        categories.push(want.category.unwrap_or(own));
                        innermost = innermost.max(self.scope_in(partial, edge.hole));
                    }
                }
            }
        }

        signs.sort_by_key(|sign| sign.0);
        signs.dedup();
        expected.signs = signs;
        categories.sort_unstable();
        categories.dedup();
        expected.sorts = categories
            .iter()
            .map(|&it| grammar.categories[it].sort.clone())
            .collect();
        let bound = self.binders.all_in(innermost);
        expected.bound = bound
            .map(|(name, sort)| (name.clone(), sort.clone()))
            .collect();
        Some(expected)
    }
}

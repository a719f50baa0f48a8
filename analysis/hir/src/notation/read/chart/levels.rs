//! Which phrases the levels allow in a hole, and whether it is worth finishing one.

use syntax::deep;

use super::{Chart, GoalId, Next, ROOT, goes_on};
use crate::notation::grammar::{CLOSED, Edge, Form, Step, Want};

/// How far a level reaches.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::notation::read) enum Limits {
    AcrossSorts,
    /// A form is no bar if it could not have taken in what follows. So the `∀` of `Γ, f:∀a. a, x:A`
    /// needs no brackets, and nor does the first assignment of `x := 1; y := x`.
    WithinSort,
    /// To find out whether it is the levels that leave no reading.
    None,
}

impl Chart<'_> {
    pub(super) fn limit(&self, want: Want, level: u32) -> u32 {
        match self.limits {
            Limits::None => 0,
            Limits::WithinSort if want.is_narrower => 0,
            Limits::WithinSort | Limits::AcrossSorts => level,
        }
    }

    /// The lowest level among `form` and the forms that it ends with, whose own is `inner`.
    pub(super) fn level_of(&self, form: &Form, inner: u32) -> u32 {
        if !form.ends_with_hole {
            CLOSED
        } else if form.leads_back || self.limits == Limits::AcrossSorts {
            form.level.min(inner)
        } else if form.level > 0 {
            form.level
        } else {
            // It was given no level, and needs none. Only a substitution binds tighter.
            CLOSED - 1
        }
    }

    pub(super) fn is_high_enough(&self, edge: &Edge, level: u32) -> bool {
        matches!(edge.step, Step::Phrase(want) if level >= self.limit(want, want.least_at_end))
    }

    /// Whether `next` can come after a phrase for `goal` that ends at this `level`.
    pub(super) fn may_follow(&mut self, goal: GoalId, level: u32, next: Next) -> bool {
        if next == Next::Anything || (goal == ROOT && next == Next::End) {
            return true;
        }
        if let Some(&known) = self.may_follow.get(&(goal, level, next)) {
            return known;
        }

        // Forms that are just a list may wait for each other in a circle.
        self.may_follow.insert((goal, level, next), true);
        let answer = (0..self.goals[goal].waiting.len()).any(|index| {
            let (partial, edge) = self.goals[goal].waiting[index];
            let state = &self.grammar.states[edge.to];
            let outer_level = self.level_of(self.form_of(partial), level);
            self.is_high_enough(edge, level)
                && (goes_on(state, next)
                    || (state.is_final
                        && deep(|| self.may_follow(partial.goal, outer_level, next))))
        });
        self.may_follow.insert((goal, level, next), answer);
        answer
    }
}

//! What the earlier arms of a `match` leave for a later one. After `Some(t)`, a variable can only
//! be `None`.
//!
//! Each earlier pattern here is one alternative: it has no `|` or `as` at its top.

use engine::Budget;
use hir::body::PatternId;
use hir::sorts::{Sort, can_hold};
use hir::{AtomSort, Linked};
use syntax::deep;

use crate::patterns::{Alternative, Form};
use crate::settings::budget;

/// Compares the patterns of one item.
pub(super) struct Leftovers<'a> {
    linked: Linked<'a>,
    budget: Budget<'a>,
}

/// A later arm's own pattern at some place in a value. `None` is a wildcard.
type Own = Option<PatternId>;

/// The values that are left at some place.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Left {
    Nothing,
    WithoutAtoms,
    WithAtoms,
}

/// Past this many steps in one item, earlier arms are taken to leave everything.
const MOST_STEPS: u64 = 1_000_000;

impl<'a> Leftovers<'a> {
    pub(super) fn new(linked: Linked<'a>) -> Leftovers<'a> {
        let budget = budget(linked.db, MOST_STEPS);
        Leftovers { linked, budget }
    }

    /// Whether a value of `sort` that matches `own`, and none of `earlier`, may hold an atom of
    /// `atoms`.
    pub(super) fn can_hold(
        &mut self,
        sort: &Sort,
        own: PatternId,
        earlier: &[PatternId],
        atoms: AtomSort,
    ) -> bool {
        self.left(sort, self.own(own), earlier, atoms) == Left::WithAtoms
    }

    /// For each child of `own`, the patterns that it is known not to match when `own` matches and
    /// none of `earlier` does.
    pub(super) fn of_children(
        &mut self,
        own: PatternId,
        earlier: &[PatternId],
    ) -> Vec<Vec<PatternId>> {
        let kind = &self.linked.body[own].kind;
        if kind.is_transparent() {
            return vec![earlier.to_vec(); kind.children().len()];
        }
        match Form::of(self.linked, own) {
            Some(form) => self.of_fields(&form, &self.own_children(own), earlier),
            None => Vec::new(),
        }
    }

    fn of_fields(
        &mut self,
        form: &Form,
        own: &[Own],
        earlier: &[PatternId],
    ) -> Vec<Vec<PatternId>> {
        let mut fields = vec![Vec::new(); own.len()];
        for &pattern in earlier {
            if !self.take_step() {
                break;
            }
            if Form::of(self.linked, pattern).as_ref() != Some(form) {
                continue;
            }

            // An earlier pattern failed at some field. If only one can fail, it was that one.
            let parts = self.linked.body[pattern].kind.children();
            let mut doubtful = (0..parts.len()).filter(|&it| !self.covers(parts[it], own[it]));
            if let Some(index) = doubtful.next()
                && doubtful.next().is_none()
            {
                fields[index].extend(self.linked.body.alternatives(parts[index]));
            }
        }
        fields
    }

    fn left(&mut self, sort: &Sort, own: Own, earlier: &[PatternId], atoms: AtomSort) -> Left {
        let all = if can_hold(self.linked.db, sort, atoms) {
            Left::WithAtoms
        } else {
            Left::WithoutAtoms
        };
        let own_form = own.and_then(|own| Form::of(self.linked, own));
        if !self.take_step() || (earlier.is_empty() && own_form.is_none()) {
            return all;
        }
        if earlier.iter().any(|&pattern| self.covers(pattern, own)) {
            return Left::Nothing;
        }
        let Some(alternatives) = Alternative::all_of(self.linked.db, sort) else {
            return all;
        };

        let mut most = Left::Nothing;
        for alternative in alternatives {
            let own_parts = match (own, &own_form) {
                (Some(own), Some(form)) if *form == alternative.form => self.own_children(own),
                (_, Some(_)) => continue,
                (_, None) => vec![None; alternative.parts.len()],
            };
            most = most.max(self.left_of(&alternative, &own_parts, earlier, atoms));
        }
        most
    }

    /// Like `left`, for the values of one form.
    fn left_of(
        &mut self,
        alternative: &Alternative,
        own: &[Own],
        earlier: &[PatternId],
        atoms: AtomSort,
    ) -> Left {
        let form = &alternative.form;
        if earlier.iter().any(|&it| self.takes_all(it, form, own)) {
            return Left::Nothing;
        }

        let earlier = self.of_fields(form, own, earlier);
        let mut fields = Vec::new();
        for (index, sort) in alternative.parts.iter().enumerate() {
            fields.push(deep(|| self.left(sort, own[index], &earlier[index], atoms)));
        }

        if fields.contains(&Left::Nothing) {
            return Left::Nothing;
        }
        fields.into_iter().max().unwrap_or(Left::WithoutAtoms)
    }

    /// Whether `pattern` matches all that `form` with these parts does.
    fn takes_all(&mut self, pattern: PatternId, form: &Form, own: &[Own]) -> bool {
        self.take_step()
            && Form::of(self.linked, pattern).as_ref() == Some(form)
            && self.children_cover(pattern, own)
    }

    /// Whether `pattern` surely matches all that `own` does.
    fn covers(&mut self, pattern: PatternId, own: Own) -> bool {
        if !self.take_step() {
            return false;
        }
        if self.linked.body[pattern].kind.is_transparent() {
            let alternatives = self.linked.body.alternatives(pattern);
            return alternatives.into_iter().any(|it| self.covers(it, own));
        }
        let Some(form) = Form::of(self.linked, pattern) else {
            return true;
        };

        if let Some(own) = own
            && let Some(own_form) = Form::of(self.linked, own)
        {
            return own_form == form && self.children_cover(pattern, &self.own_children(own));
        }
        Form::is_only_one(self.linked, pattern) && self.children_cover(pattern, &[])
    }

    /// Where `own` is too short, it is filled with wildcards.
    fn children_cover(&mut self, pattern: PatternId, own: &[Own]) -> bool {
        let children = self.linked.body[pattern].kind.children();
        let mut children = children.into_iter().enumerate();
        deep(|| {
            children.all(|(index, child)| self.covers(child, own.get(index).copied().flatten()))
        })
    }

    fn own_children(&self, own: PatternId) -> Vec<Own> {
        let children = self.linked.body[own].kind.children();
        children.into_iter().map(|child| self.own(child)).collect()
    }

    /// One with several alternatives is taken to match anything.
    fn own(&self, pattern: PatternId) -> Own {
        match self.linked.body.alternatives(pattern)[..] {
            [only] => Some(only),
            _ => None,
        }
    }

    fn take_step(&mut self) -> bool {
        self.budget.spend(1).is_ok()
    }
}

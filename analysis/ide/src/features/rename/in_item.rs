//! The part of a rename that lies in one item: whether the new name is fresh, and the edits.

use hir::Item;
use hir::body::{LocalId, LocalKind, Occurrence, Ref};
use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use syntax::Language;

use super::make_way::{Plan, make_way};
use super::{Refusal, Rename};
use crate::common::fresh_names::FreshNames;
use crate::common::symbol::User;

impl Rename<'_> {
    /// `head` is the item's name for what is renamed, if it has one.
    pub(super) fn in_item(&mut self, item: Item, head: Option<Ref>) -> Result<(), Refusal> {
        let request = self.request;
        if head.is_some() {
            self.check_no_sign(item)?;
        }
        if let Some(Ref::Local(local)) = head {
            self.check_no_sibling(item, local)?;
            self.check_not_free(item, Some(local))?;
        } else if self.takes_new_name_from_outside(item) {
            self.check_not_free(item, None)?;
        }
        let plan = make_way(self, item, head)?;

        if let Some(name) = head {
            for occurrence in request
                .symbol
                .occurrences_in(self.sema, User { item, name })
            {
                self.replace(item, occurrence.range, &request.spelling);
            }
        }
        if !plan.moved.is_empty() || !plan.followers.is_empty() {
            self.carry_out(item, &plan);
        }
        Ok(())
    }

    /// Refuses if the scope of `local`, or else the whole item, uses the new name for something
    /// from outside it.
    pub(super) fn check_not_free(&self, item: Item, local: Option<LocalId>) -> Result<(), Refusal> {
        let linked = self.sema.linked(item);
        let ties = self.sema.ties(item);
        let new = &self.request.new;
        let scope = match local {
            Some(local) => linked.body.scope_of(local),
            None => linked.outline.range,
        };
        let is_reached = |it: &&Occurrence| {
            it.is_written() && local.is_none_or(|local| linked.body.is_in_scope(local, it.range))
        };

        for occurrence in linked.body.occurrences_in(scope).iter().filter(is_reached) {
            let name = occurrence.target;
            let is_new = *linked.name_of(name) == new.name && linked.key_of(name) == *new;
            let is_outside = match ties.head(name) {
                Ref::Local(other) => local.is_some_and(|local| other < local),
                Ref::Global(_) => true,
            };
            if is_new && is_outside {
                let reason = format!(
                    "`{}` is not fresh here: this use of it would be captured",
                    new.name
                );
                return Err(self.refusal(item, occurrence.range, reason));
            }
        }
        Ok(())
    }

    /// Whether the file of `item` declares the new name itself.
    pub(super) fn has_own_new(&self, item: Item) -> bool {
        self.sema
            .file(self.sema.file_of(item))
            .declares(&self.request.new)
    }

    /// Whether an item of `.nom` mentions the new name, and its file does not declare that.
    fn takes_new_name_from_outside(&self, item: Item) -> bool {
        let outline = self.sema.outline(item);
        outline.language == Language::Nom
            && outline
                .mentions
                .values()
                .any(|it| it.key == self.request.new)
            && !self.has_own_new(item)
    }

    /// Refuses if the new name is bound by the same pattern, list of parameters or rule as `local`.
    fn check_no_sibling(&self, item: Item, local: LocalId) -> Result<(), Refusal> {
        let body = self.sema.body(item);
        let new = &self.request.new;
        for (id, other) in body.locals.iter() {
            if other.is_called(new) && body.scope_of(id) == body.scope_of(local) {
                let reason = if other.kind == LocalKind::RuleVariable {
                    format!("`{}` is another variable of this rule", new.name)
                } else {
                    format!("`{}` is already bound beside it", new.name)
                };
                return Err(self.refusal(item, other.range, reason));
            }
        }
        Ok(())
    }

    /// Gives the followers the new name, and the locals that move a fresh one each.
    fn carry_out(&mut self, item: Item, plan: &Plan) {
        let body = self.sema.body(item);
        let mut names: FxHashMap<Ref, SmolStr> = FxHashMap::default();
        for &follower in &plan.followers {
            names.insert(follower, self.request.spelling.clone());
        }

        let mut fresh = FreshNames::new(self.sema, item);
        for local in body.local_ids().filter(|local| plan.moved.contains(local)) {
            let mut name = fresh.for_local(&body[local]);
            if name == self.request.new.name {
                name = fresh.for_local(&body[local]);
            }
            self.note_move(item, body[local].range, &body[local].name, &name);
            names.insert(Ref::Local(local), name);
        }

        let ties = self.sema.ties(item);
        for occurrence in &body.occurrences {
            if let Some(name) = names.get(&ties.head(occurrence.target)) {
                self.replace(item, occurrence.range, name);
            }
        }
    }
}

//! What an edit would make of an item. How a quotation is read depends on all that is around it, so
//! a code action tries its text out.

use hir::sorts::{Inference, infer_detached};
use hir::{Item, Linked, Trial};

use super::Semantics;
use crate::print::Written;

impl Semantics {
    /// Whether `item`, with this whole `text`, would have no error of syntax, notation, name or
    /// sort.
    pub fn would_be_sound(&self, item: Item, text: &str) -> bool {
        self.try_out(item, text, |_, _| true)
    }

    /// Whether it would also spell the same terms as it does now.
    pub fn would_mean_the_same(&self, item: Item, text: &str) -> bool {
        self.try_out(item, text, |linked, inference| {
            Written::new(linked, inference).meaning() == self.written(item).meaning()
        })
    }

    fn try_out(
        &self,
        item: Item,
        text: &str,
        passes: impl FnOnce(Linked<'_>, &Inference) -> bool,
    ) -> bool {
        self.settle_sorts(item);
        let resolve = |key: &_| self.workspace.resolve(item, key);
        let Some(trial) = Trial::new(&self.db, item, text, resolve) else {
            return false;
        };
        let linked = trial.linked(&self.db);
        let mut names = linked
            .body
            .occurrences
            .iter()
            .filter(|it| it.target.local().is_none());
        let is_known = |name| linked.decl(name).is_some() || linked.builtin(name).is_some();
        if linked.outline.error.is_some() || !names.all(|it| is_known(it.target)) {
            return false;
        }
        let inference = infer_detached(linked, &|_| false);
        inference.errors.is_empty() && passes(linked, &inference)
    }
}

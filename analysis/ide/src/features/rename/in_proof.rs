//! The rename of a binder in a proof. Steps compare the names of binders, so it carries on through
//! the other terms.

use hir::Item;
use hir::body::{LocalId, Ref};
use rustc_hash::FxHashSet;

use super::make_way::make_way;
use super::{Refusal, Rename};
use crate::common::fresh_names::FreshNames;

impl Rename<'_> {
    pub(super) fn in_proof(&mut self, item: Item, binder: LocalId) -> Result<(), Refusal> {
        let sema = self.sema;
        let body = sema.body(item);
        let request = self.request;
        let renamed = sema.same_binders(item, &[binder]);

        let mut capturers = FxHashSet::default();
        for local in body.local_ids().filter(|it| renamed.contains(it)) {
            self.check_not_free(item, Some(local))?;
            capturers.extend(make_way(self, item, Some(Ref::Local(local)))?.moved);
        }
        let moved = sema.same_binders(item, &Vec::from_iter(capturers));
        let fresh = FreshNames::new(sema, item).numbered(request.new.namespace, &request.new.name);
        for local in body.local_ids().filter(|it| moved.contains(it)) {
            self.note_move(item, body[local].range, &body[local].name, &fresh);
        }

        for occurrence in &body.occurrences {
            match occurrence.target {
                Ref::Local(local) if renamed.contains(&local) => {
                    self.replace(item, occurrence.range, &request.spelling);
                }
                Ref::Local(local) if moved.contains(&local) => {
                    self.replace(item, occurrence.range, &fresh);
                }
                Ref::Local(_) | Ref::Global(_) => {}
            }
        }
        Ok(())
    }
}

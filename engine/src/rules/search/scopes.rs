//! Parts of a search that need only one solution, and what happens when a branch has no goal left.
//!
//! A ground goal shares no unknown with the others. So it is derived on its own, and its other
//! derivations are never tried. Likewise one set of values is enough to show that the constraints
//! of an answer can be met.

use super::agenda::Lists;
use super::choices::Mark;
use super::goal::Task;
use super::{Search, Solving, Stop};

/// Where the search stood when it began on a part that needs only one solution.
#[derive(Clone, Copy)]
struct Entrance {
    choices: usize,
    cuts: u64,
}

/// A ground goal that is being derived on its own.
#[derive(Clone, Copy)]
pub(super) struct Scope {
    entrance: Entrance,
    /// The goals that are set aside meanwhile.
    others: Lists,
    cost: u64,
    outer: Option<u32>,
}

/// A search for values that meet the constraints which are left over.
#[derive(Clone, Copy)]
pub(super) struct Witnessing {
    entrance: Entrance,
    /// The branch as it was, with its unknowns still open.
    mark: Mark,
}

impl<'s> Search<'s> {
    pub(super) fn enter_scope(&mut self) {
        let scope = Scope {
            entrance: self.entrance(),
            others: self.agenda.set_aside(),
            cost: self.branch.cost,
            outer: self.branch.scope,
        };
        self.branch.scope = Some(self.scopes.len() as u32);
        self.scopes.push(scope);
    }

    pub(super) fn start_witnessing(&mut self) {
        if !self.branch.is_witnessing {
            self.witnessing = Some(Witnessing {
                entrance: self.entrance(),
                mark: self.mark(),
            });
            self.branch.is_witnessing = true;
        }
    }

    /// All that is left are constraints that can be met, and what has halted or depends on that.
    pub(super) fn finish(&mut self) -> Solving<'s> {
        if let (true, Some(witnessing)) = (self.branch.is_witnessing, self.witnessing) {
            self.undo(&witnessing.mark);
            self.drop_choices_since(witnessing.entrance);
        }

        let waiting = self.waiting();
        let halt = waiting.iter().find_map(|(_, it)| match it.goal.task {
            Task::Halted { halt, .. } => Some(halt as usize),
            _ => None,
        });
        let Some(index) = self.branch.scope else {
            let Some(halt) = halt else {
                return Err(Stop::Solved);
            };
            self.halt.get_or_insert_with(|| self.halts[halt].clone());
            return Err(Stop::Dropped);
        };

        let scope = self.scopes[index as usize];
        if halt.is_none() {
            for (constraint, _) in waiting {
                self.agenda.end(constraint);
            }
            self.drop_choices_since(scope.entrance);
            self.branch.cost = self.branch.cost.min(scope.cost);
            // What failed on the way to a goal that holds explains nothing.
            self.branch.progress = self.branch.progress.max(self.failures.most_progress());
        }
        self.agenda.bring_back(scope.others);
        self.branch.scope = scope.outer;
        Ok(())
    }

    fn entrance(&self) -> Entrance {
        Entrance {
            choices: self.choices.len(),
            cuts: self.deepening.cuts,
        }
    }

    fn drop_choices_since(&mut self, entrance: Entrance) {
        self.choices.truncate(entrance.choices);
        self.deepening.cuts = entrance.cuts;
    }
}

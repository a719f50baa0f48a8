//! `!=` and `#` as constraints, and whether some values meet those that are left over.

use kernel::{Atom, AtomSort};
use smallvec::SmallVec;

use super::agenda::{Need, Suspension};
use super::goal::{Origin, Task};
use super::{Failure, Search, Solving, Stop};
use crate::rules::findings::Why;
use crate::rules::terms::{Cause, Clash, Demand, Heap, Term, UnknownId};

/// What is known of an equation or a freshness, with nothing added to the branch.
pub(super) enum Trial {
    Holds,
    Fails,
    Depends(Dependence),
}

/// What an undecided equation or freshness would ask.
pub(super) struct Dependence {
    /// It is never empty.
    pub(super) demands: SmallVec<[Demand; 4]>,
    /// The unknowns that it asks it of, and those that it would make them equal to.
    pub(super) unknowns: SmallVec<[UnknownId; 4]>,
}

impl<'s> Search<'s> {
    pub(super) fn try_equal(&mut self, left: Term, right: Term) -> Trial {
        self.trial(|heap| heap.unify(left, right))
    }

    pub(super) fn try_fresh(&mut self, atom: Atom, term: Term) -> Trial {
        self.trial(|heap| heap.require_fresh(atom, term, Cause::BINDER))
    }

    fn trial(&mut self, require: impl FnOnce(&mut Heap) -> Result<(), Clash>) -> Trial {
        let mark = self.heap.mark();
        let time = self.heap.time();
        let outcome = require(&mut self.heap);
        if self.heap.time() == time {
            return if outcome.is_ok() {
                Trial::Holds
            } else {
                Trial::Fails
            };
        }

        let demands = self.open_demands(time);
        let mut unknowns = SmallVec::new();
        for &(Demand::Value(unknown) | Demand::Freshness(unknown, _)) in &demands {
            unknowns.push(unknown);
            let value = self.heap.head_of(Term::Unknown(unknown));
            unknowns.extend(value.err().filter(|&other| other != unknown));
        }
        // What was only found out about ground terms is worth keeping.
        if !self.heap.demands_since(time).is_empty() {
            self.heap.undo(&mark);
        }

        match outcome {
            Err(_) => Trial::Fails,
            Ok(()) if demands.is_empty() => Trial::Holds,
            Ok(()) => Trial::Depends(Dependence { demands, unknowns }),
        }
    }

    /// What has been asked of unknowns since `time`, but for the freshness that goes without saying.
    pub(super) fn open_demands(&mut self, time: usize) -> SmallVec<[Demand; 4]> {
        let mut demands = self.heap.demands_since(time);
        demands.retain(|demand| match *demand {
            Demand::Value(_) => true,
            Demand::Freshness(unknown, atom) => {
                let is_rigid = self.heap.rigid_index(unknown).is_some();
                self.may_hold(unknown, atom.sort()) && !(is_rigid && self.invented.contains(&atom))
            }
        });
        demands
    }

    /// Whether the sort of `unknown` lets it hold an atom of this sort.
    pub(super) fn may_hold(&mut self, unknown: UnknownId, atoms: AtomSort) -> bool {
        let key = (self.heap.source(unknown), atoms);
        if let Some(&known) = self.can_hold.get(&key) {
            return known;
        }
        let sort = self.sort_of(unknown);
        let can_hold = sort.is_none_or(|sort| self.host.sorts().can_hold(sort, atoms));
        self.can_hold.insert(key, can_hold);
        can_hold
    }

    pub(super) fn require_difference(
        &mut self,
        left: Term,
        right: Term,
        at: Origin,
    ) -> Solving<'s> {
        match self.try_equal(left, right) {
            Trial::Fails => {}
            Trial::Holds => return Err(Stop::Failed(Failure::Same(left))),
            Trial::Depends(on) => self.wait(
                Task::Differ(left, right).at(at),
                Need::Nothing,
                &on.unknowns,
            ),
        }
        Ok(())
    }

    pub(super) fn require_freshness(&mut self, atom: Term, term: Term, at: Origin) -> Solving<'s> {
        match self.heap.atom(atom) {
            Ok(atom) => {
                let cause = self.cause(at, Why::Stated);
                self.heap.require_fresh(atom, term, cause)?;
            }
            Err(unknown) => self.wait(Task::Fresh { atom, term }.at(at), Need::Nothing, &[unknown]),
        }
        Ok(())
    }

    /// Whether a constraint says that `unknown` is not `literal`.
    pub(super) fn excludes(&mut self, unknown: UnknownId, literal: Term) -> bool {
        let watchers: Vec<u32> = self.heap.watchers_of(unknown).collect();
        self.heap.steps += watchers.len() as u64;
        watchers.into_iter().any(|index| {
            let task = self.agenda.live(index).map(|it| it.goal.task);
            let Some(Task::Differ(left, right)) = task else {
                return false;
            };
            self.heap.resolve(left) == Term::Unknown(unknown)
                && matches!(self.try_equal(right, literal), Trial::Holds)
        })
    }

    /// An unknown whose values must be tried, to know that the constraints among `waiting` can all
    /// be met.
    ///
    /// One that would fail only if an unknown with endless values took a certain one needs no trial.
    /// There are finitely many constraints, so some value escapes them all.
    pub(super) fn unknown_to_witness(
        &mut self,
        waiting: &[(u32, Suspension<'s>)],
    ) -> Solving<'s, Option<(UnknownId, Origin)>> {
        let mut first = None;
        for (_, suspension) in waiting {
            let origin = suspension.goal.origin;
            self.blame = origin;
            let doubtful = match suspension.goal.task {
                Task::Differ(left, right) => self.doubt_difference(left, right)?,
                Task::Fresh { atom, term } => self.heap.atom(atom).err().filter(|&unknown| {
                    self.heap.rigid_index(unknown).is_some() || self.heap.occurs(unknown, term)
                }),
                _ => None,
            };
            first = first.or(doubtful.map(|unknown| (unknown, origin)));
        }
        Ok(first)
    }

    fn doubt_difference(&mut self, left: Term, right: Term) -> Solving<'s, Option<UnknownId>> {
        let on = match self.try_equal(left, right) {
            Trial::Fails => return Ok(None),
            Trial::Holds => return Err(Stop::Failed(Failure::Same(left))),
            Trial::Depends(on) => on,
        };
        let can_escape = on.demands.iter().any(|demand| match *demand {
            Demand::Value(unknown) => self.has_endless_values(unknown),
            Demand::Freshness(..) => false,
        });
        Ok((!can_escape).then_some(on.unknowns[0]))
    }
}

//! Why a query has no derivation.
//!
//! A search only counts its failures, and notes which came after the most progress. It is
//! deterministic, so a replay can stop at that one, and look at the branch as it then was.

use std::cmp::Reverse;

use kernel::Value;

use super::painter::{Painter, Style};
use crate::budget::Budget;
use crate::deep;
use crate::language::{FunctionId, Variable};
use crate::rules::clause::{Clause, Shape};
use crate::rules::findings::{Explanation, Mismatch, Nearest, Reason, Why};
use crate::rules::search::goal::{Call, Origin, Step};
use crate::rules::search::{Event, Failure, Search, Strategy};
use crate::rules::terms::{Cause, Clash, Head, Term};

/// How far a branch has got. To finish a part of a derivation counts for more than to go deep.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::rules::search) struct Progress {
    /// The rules that it has used which call no relation.
    pub(in crate::rules::search) axioms: u32,
    pub(in crate::rules::search) goals: u64,
}

/// The failures of a search so far.
#[derive(Default)]
pub(in crate::rules::search) struct Failures<'s> {
    count: u64,
    /// The number of the one that came after the most progress.
    closest: u64,
    most_progress: Progress,
    /// In a replay, the number of the one to stop at.
    wanted: Option<u64>,
    found: Option<Failure<'s>>,
}

/// What it takes to come to the closest failure of a search again.
#[derive(Clone, Copy)]
pub(in crate::rules) struct Replay {
    strategy: Strategy,
    failure: u64,
    steps: u64,
}

impl<'s> Failures<'s> {
    /// True if this is the failure to stop at.
    #[inline]
    pub(in crate::rules::search) fn note(
        &mut self,
        failure: Failure<'s>,
        progress: Progress,
    ) -> bool {
        if self.found.is_some() {
            return true;
        }
        self.count += 1;
        if progress > self.most_progress {
            self.most_progress = progress;
            self.closest = self.count;
        }
        if self.wanted == Some(self.count) {
            self.found = Some(failure);
        }
        self.found.is_some()
    }

    pub(in crate::rules::search) fn most_progress(&self) -> Progress {
        self.most_progress
    }
}

impl Replay {
    /// The search has been paid for, so the replay has a budget of its own.
    pub(in crate::rules) fn explain<'s>(
        self,
        start: impl FnOnce(Strategy) -> Search<'s>,
        inferences: usize,
        budget: &Budget<'_>,
    ) -> Option<Box<Explanation>> {
        let mut search = start(self.strategy);
        search.failures.wanted = Some(self.failure);
        let steps = self.steps.saturating_mul(2).max(budget.limit());
        if search.run(steps, steps) != Ok(Event::Ended) {
            return None;
        }
        let failure = search.failures.found?;
        Some(Box::new(
            Painter::new(&mut search, Style::Explanation).explanation(failure, inferences),
        ))
    }
}

impl<'s> Search<'s> {
    pub(in crate::rules) fn replay(&self) -> Replay {
        Replay {
            strategy: self.strategy,
            failure: self.failures.closest,
            steps: self.spent(),
        }
    }

    /// In how many heads `term` agrees with `shape`, a part of the conclusion of `clause`.
    fn agreement(&mut self, clause: &Clause, shape: Shape, term: Term) -> usize {
        let term = self.heap.resolve(term);
        if shape
            .head()
            .is_none_or(|head| self.heap.head(term) != Ok(head))
        {
            return 0;
        }
        let (Shape::Node { parts, .. } | Shape::Abstraction { parts, .. }) = shape else {
            return 1;
        };
        // The body of an abstraction is its last child.
        let pairs = clause
            .shapes(parts)
            .iter()
            .rev()
            .zip(self.heap.children(term).into_iter().rev());
        1 + pairs
            .map(|(&part, child)| deep(|| self.agreement(clause, part, child)))
            .sum::<usize>()
    }

    /// The indices of the arguments of `call` that have another head than `clause` needs.
    fn contradictions(&mut self, clause: &Clause, call: &Call<'s>) -> Vec<usize> {
        let needed = clause.heads.iter();
        let unmet = needed.filter(|&&(index, head)| self.contradicts(call, index, head));
        unmet.map(|&(index, _)| index).collect()
    }

    /// The clause whose conclusion agrees most with the subject of `call`, and then with the rest.
    fn nearest_clause(&mut self, call: &Call<'s>) -> Option<&'s Clause> {
        call.relation.clauses.iter().rev().max_by_key(|clause| {
            let mut each = Vec::new();
            for (index, &shape) in clause.conclusion().iter().enumerate() {
                each.push(self.agreement(clause, shape, self.argument(call, index)));
            }
            let contradictions = self.contradictions(clause, call).len();
            (
                each[call.relation.subject],
                Reverse(contradictions),
                each.iter().sum::<usize>(),
            )
        })
    }

    /// The premise to blame when no rule concludes `call`. That a relation which only helps has come
    /// to the end of a list says less than the premise that first called it.
    fn first_call_of_helper(&self, call: &Call<'s>, mut at: Origin) -> Origin {
        let concludes_it = |step: &Step<'s>| {
            step.call
                .is_some_and(|it| it.relation.id == call.relation.id)
        };
        let failed = at;
        while concludes_it(&self.steps[at.step as usize]) {
            at = self.steps[at.step as usize].parent;
        }
        if at.step == 0 { failed } else { at }
    }
}

impl<'s> Painter<'_, 's> {
    fn explanation(&mut self, failure: Failure<'s>, inferences: usize) -> Explanation {
        let mut at = self.search.blame;
        // A `#` may be found to fail long after it was stated.
        if let Failure::Clash(Clash::NotFresh { cause, .. }) = failure
            && let Some(&(Some(origin), Why::Stated)) = self.search.causes.get(cause.0 as usize)
        {
            at = origin;
        }

        let failed_step = at.step;
        if let Failure::NoRule(call) = failure {
            at = self.search.first_call_of_helper(&call, at);
        }

        let step = self.search.steps[at.step as usize];
        let conclusion = step.call.map(|call| self.judgement(call));
        let variables = self.variables(step.frame);
        Explanation {
            path: self.path_to(at),
            conclusion,
            part: at.part,
            variables,
            reason: self.reason(failure, at),
            is_reason_deeper: at.step != failed_step,
            rival: self.rival(step, at),
            attempt: self.derivation(inferences, Some(at.step)),
        }
    }

    fn path_to(&self, at: Origin) -> Vec<FunctionId> {
        let mut path = Vec::new();
        let mut index = at.step;
        while index != 0 {
            let step = self.search.steps[index as usize];
            path.extend(step.rule.map(|rule| rule.function.id));
            index = step.parent.step;
        }
        path.reverse();
        path
    }

    /// Those that have a value, be it partial.
    fn variables(&mut self, frame: u32) -> Vec<(Variable, Value)> {
        let frame = self.search.frames[frame as usize];
        let mut variables = Vec::new();
        for variable in (0..frame.slots.count).map(Variable) {
            if let Some(term) = self.search.heap.slot(frame.slots, variable)
                && self.search.heap.head_of(term).is_ok()
            {
                variables.push((variable, self.paint(term)));
            }
        }
        variables
    }

    fn reason(&mut self, failure: Failure<'s>, at: Origin) -> Reason {
        match failure {
            Failure::Clash(clash) => self
                .mismatch(clash, at)
                .map_or(Reason::False, Reason::Mismatch),
            Failure::NoRule(call) => Reason::NoRule {
                goal: self.judgement(call),
                nearest: self.nearest(&call, at),
            },
            Failure::Repeats(call) => Reason::Repeats(self.judgement(call)),
            Failure::Holds(call) => Reason::Holds(self.judgement(call)),
            Failure::Same(term) => Reason::Same(self.paint(term)),
            Failure::False => Reason::False,
        }
    }

    fn nearest(&mut self, call: &Call<'s>, at: Origin) -> Nearest {
        let clauses = &call.relation.clauses;
        let mut common: Vec<usize> = (0..call.arguments.count as usize).collect();
        for clause in clauses {
            let contradictions = self.search.contradictions(clause, call);
            common.retain(|index| contradictions.contains(index));
        }
        if let (Some(&index), [_, _, ..]) = (common.first(), &clauses[..]) {
            return Nearest::NoneTakes(index);
        }

        let nearest = self.search.nearest_clause(call);
        let misfit = nearest.and_then(|clause| self.misfit(clause, call, at));
        misfit.map_or(Nearest::Nothing, |(rule, mismatch)| {
            Nearest::Rule(rule, mismatch)
        })
    }

    /// A rule such as `--- steps(M, M)`, which the goal of `step` fails only below its heads. It is
    /// worth telling of if the rule of `step` would take any goal.
    fn rival(&mut self, step: Step<'s>, at: Origin) -> Option<(FunctionId, Mismatch)> {
        let call = step.call?;
        let (own, others): (Vec<&Clause>, Vec<&Clause>) =
            call.relation.clauses.iter().partition(|it| {
                step.rule
                    .is_some_and(|rule| rule.function.id == it.rule.function.id)
            });
        if !own.first()?.heads.is_empty() {
            return None;
        }
        others.into_iter().find_map(|clause| {
            let is_near = self.search.contradictions(clause, &call).is_empty();
            if is_near {
                self.misfit(clause, &call, at)
            } else {
                None
            }
        })
    }

    /// Why the conclusion of `clause` does not fit `call`, if it does not.
    fn misfit(
        &mut self,
        clause: &'s Clause,
        call: &Call<'s>,
        parent: Origin,
    ) -> Option<(FunctionId, Mismatch)> {
        let mark = self.search.mark();
        let painted = self.unknowns.len();
        let (used, at) = self.search.start_step(clause, call, None, parent);
        let clash = self.search.conclude(&used, call, at).err();
        let mismatch = clash.and_then(|clash| self.mismatch_of_terms(clash, at));
        self.search.undo(&mark);
        self.forget_unknowns_since(painted);
        Some((clause.rule.function.id, mismatch?))
    }

    /// That `true` is not `false` needs no saying.
    fn mismatch(&mut self, clash: Clash, at: Origin) -> Option<Mismatch> {
        if let Clash::Differ(left, _) = clash
            && matches!(self.search.heap.head_of(left), Ok(Head::Bool(_)))
        {
            return None;
        }
        self.mismatch_of_terms(clash, at)
    }

    fn mismatch_of_terms(&mut self, clash: Clash, at: Origin) -> Option<Mismatch> {
        Some(match clash {
            Clash::Differ(left, right) => Mismatch::Differ {
                name: self.name_on_one_side(left, right, at),
                left: self.paint(left),
                right: self.paint(right),
            },
            Clash::Occurs(unknown, term) => Mismatch::Occurs {
                unknown: self.paint(Term::Unknown(unknown)),
                term: self.paint(term),
            },
            Clash::NotFresh { atom, term, cause } => Mismatch::NotFresh {
                atom: self.atom(atom).into(),
                term: self.paint(term),
                why: self.why(cause),
            },
            Clash::TooLong => return None,
        })
    }

    fn why(&self, cause: Cause) -> Why {
        let found = self.search.causes.get(cause.0 as usize);
        found.map_or(Why::Binder, |&(_, why)| why)
    }

    /// A name of the rule at `at` that keeps two terms from being equal, though they have one form.
    fn name_on_one_side(&mut self, left: Term, right: Term, at: Origin) -> Option<Variable> {
        let step = self.search.steps[at.step as usize];
        let slots = self.search.frames[step.frame as usize].slots;
        let heap = &mut self.search.heap;
        if heap.head_of(left) != heap.head_of(right) {
            return None;
        }

        let lefts = heap.atoms_in(&[left]);
        let rights = heap.atoms_in(&[right]);
        let mut names = step.rule?.names.iter().map(|name| name.variable);
        names.find(|&name| {
            let atoms = heap.atoms_in(heap.slot(slots, name).as_slice());
            atoms
                .iter()
                .any(|it| lefts.contains(it) != rights.contains(it))
        })
    }
}

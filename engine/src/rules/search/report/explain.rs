//! Why a query has no derivation.
//!
//! A search only counts its failures, and notes which came after the most progress. It is
//! deterministic, so a replay can stop at that one, and look at the branch as it then was.

use kernel::Value;

use super::painter::{Painter, Style};
use crate::budget::Budget;
use crate::deep;
use crate::language::{Expr, ExprId, Function, FunctionId, Primitive, Variable};
use crate::rules::findings::{Explanation, Mismatch, Reason, Why};
use crate::rules::relation::{Rule, written_head};
use crate::rules::search::conclusion::Computed;
use crate::rules::search::goal::{Call, Origin};
use crate::rules::search::{Event, Failure, Search, Strategy};
use crate::rules::terms::{Cause, Clash, Head, Term};

/// The failures of a search so far.
#[derive(Default)]
pub(in crate::rules::search) struct Failures<'s> {
    count: u64,
    /// The number of the one that came after the most progress.
    closest: u64,
    most_progress: u64,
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
    pub(in crate::rules::search) fn note(&mut self, failure: Failure<'s>, progress: u64) -> bool {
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

    pub(in crate::rules::search) fn most_progress(&self) -> u64 {
        self.most_progress
    }
}

impl Replay {
    /// The search has been paid for, so the replay has a budget of its own.
    pub(in crate::rules) fn explain<'s>(
        self,
        start: impl FnOnce(Strategy) -> Search<'s>,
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
            Painter::new(&mut search, Style::Explanation).explanation(failure),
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

    /// How much of the text of `expr`, a part of a conclusion, `term` agrees with.
    fn agreement(&mut self, function: &Function, expr: ExprId, term: Term) -> usize {
        let term = self.heap.resolve(term);
        let Some(head) = written_head(function, expr).filter(|&it| self.heap.head(term) == Ok(it))
        else {
            return 0;
        };
        let parts = match &function.exprs[expr] {
            Expr::Primitive { operands, .. } if head == Head::Abstraction => {
                vec![(operands[0], self.heap.child(term, 1))]
            }
            Expr::Primitive {
                primitive,
                operands,
            } if *primitive != Primitive::List => operands
                .iter()
                .copied()
                .zip(self.heap.children(term))
                .collect(),
            _ => Vec::new(),
        };
        let below = parts
            .into_iter()
            .map(|(expr, term)| deep(|| self.agreement(function, expr, term)));
        1 + below.sum::<usize>()
    }

    /// The rule whose conclusion agrees most with the subject of `call`, and then with the rest.
    fn closest_rule(&mut self, call: Call<'s>) -> Option<&'s Rule> {
        let rules = call.relation.rules.iter().rev();
        let closest = rules.max_by_key(|rule| {
            let mut each = Vec::new();
            let mut contradictions = 0;
            for (index, &expr) in rule.conclusion.iter().enumerate() {
                let argument = self.argument(call, index);
                let agreement = self.agreement(&rule.function, expr, argument);
                let has_heads = written_head(&rule.function, expr).is_some()
                    && self.heap.head_of(argument).is_ok();
                contradictions += usize::from(has_heads && agreement == 0);
                each.push(agreement);
            }
            (
                each[call.relation.subject],
                std::cmp::Reverse(contradictions),
                each.iter().sum::<usize>(),
            )
        });
        closest.map(|rule| &**rule)
    }
}

impl<'s> Painter<'_, 's> {
    fn explanation(&mut self, failure: Failure<'s>) -> Explanation {
        let mut at = self.search.blame;
        // A `#` may be found to fail long after it was stated.
        if let Failure::Clash(Clash::NotFresh { cause, .. }) = failure
            && let Some(&(Some(origin), Why::Stated)) = self.search.causes.get(cause.0 as usize)
        {
            at = origin;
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
                closest: self.closest(call, at),
            },
            Failure::Repeats(call) => Reason::Repeats(self.judgement(call)),
            Failure::Holds(call) => Reason::Holds(self.judgement(call)),
            Failure::Same(term) => Reason::Same(self.paint(term)),
            Failure::False => Reason::False,
        }
    }

    fn closest(&mut self, call: Call<'s>, parent: Origin) -> Option<(FunctionId, Mismatch)> {
        let rule = self.search.closest_rule(call)?;
        let at = self.search.start_step(rule, call, None, parent);
        let clash = self
            .search
            .conclude(rule, call, at, &mut Computed::new())
            .err()?;
        Some((rule.function.id, self.mismatch_of_terms(clash, at)?))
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

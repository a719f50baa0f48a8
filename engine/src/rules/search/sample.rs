//! Random derivations, from which the search for counterexamples takes values that meet a premise.

use std::ops::Range;

use fastrand::Rng;
use kernel::{Value, View};
use rustc_hash::FxHashMap;

use super::Search;
use super::choices::{Alternative, Fork};
use super::goal::Origin;
use crate::deep;
use crate::language::{ExprId, Function};
use crate::rules::definitions::Instance;
use crate::rules::terms::{Head, Source, Term, Terms, UnknownId};
use crate::rules::{Operand, Sampling, as_blank, blank};

/// A choice is given up when this many of its ways have failed.
const MOST_WAYS: usize = 5;

/// How many of endless values take part in a draw.
const FIRST_VALUES: u32 = 6;

/// What makes the choices of one search.
pub(super) struct Dice {
    rng: Rng,
    /// After this many choices, or this deep in the derivation, it ends as soon as it can.
    most_throws: u32,
    most_depth: u32,
}

impl<'s> Search<'s> {
    /// Asks for a random derivation of `expr`. Gives the unknown for each blank.
    pub(in crate::rules) fn pose_sample(
        &mut self,
        function: &'s Function,
        expr: ExprId,
        operands: &[Operand<'s>],
        sampling: &Sampling<'_>,
    ) -> Vec<UnknownId> {
        let mut rng = Rng::with_seed(sampling.seed);
        self.dice = Some(Dice {
            most_throws: sampling.size,
            most_depth: rng.u32(..=2 + sampling.size / 2),
            rng,
        });
        self.keep_derivations();
        self.is_traced = false;

        let at = self.first_step(function, Instance::OPEN, None);
        let sorts = sampling.blanks.iter();
        let blanks: Vec<UnknownId> = sorts
            .map(|&sort| self.heap.new_unknown(Source::Part(sort)))
            .collect();
        let mut terms = Terms::new();
        for operand in operands {
            terms.push(match operand {
                Operand::Value(value) => self.import_partial(value, &blanks),
                Operand::Closure(_) => self.import(operand),
            });
        }
        self.pose(expr, &terms, at);
        blanks
    }

    fn import_partial(&mut self, value: &Value, blanks: &[UnknownId]) -> Term {
        if let Some(index) = as_blank(value) {
            return Term::Unknown(blanks[index]);
        }
        let whole = self.heap.known(value.clone());
        if matches!(value.view(), View::Atom(_)) {
            return whole;
        }

        let children = self.heap.children(whole);
        let mut imported = Terms::new();
        for &child in &children {
            let child = self.heap.value_of(child);
            imported.push(deep(|| self.import_partial(&child, blanks)));
        }
        if imported.iter().all(|it| matches!(it, Term::Known(_))) {
            return whole;
        }
        self.heap.node(Head::of_value(value), &imported)
    }

    /// What the `blanks` have become. An unknown that is left is a blank again, and keeps its
    /// number if it had one. What was asked of it is forgotten.
    pub(in crate::rules) fn filled(&mut self, blanks: &[UnknownId]) -> Vec<Value> {
        let mut numbers: FxHashMap<UnknownId, usize> = blanks.iter().copied().zip(0..).collect();
        let fill = |&unknown: &UnknownId| self.with_blanks(Term::Unknown(unknown), &mut numbers);
        blanks.iter().map(fill).collect()
    }

    fn with_blanks(&mut self, term: Term, numbers: &mut FxHashMap<UnknownId, usize>) -> Value {
        if self.heap.unknown_in(term).is_none() {
            return self.heap.value_of(term);
        }
        let term = self.heap.resolve(term);
        match self.heap.head(term) {
            Err(unknown) => {
                let next = numbers.len();
                blank(*numbers.entry(unknown).or_insert(next))
            }
            Ok(head) => {
                let children = self.heap.children(term).into_iter();
                let children = children.map(|child| deep(|| self.with_blanks(child, numbers)));
                head.build(children.collect())
            }
        }
    }

    /// With dice, a few ways of `fork` in a random order. A ground goal is still decided in full.
    pub(super) fn perhaps_drawn(&mut self, mut fork: Fork<'s>, origin: Origin) -> Fork<'s> {
        let (Some(dice), None) = (&self.dice, self.branch.scope) else {
            return fork;
        };
        let may_grow =
            self.branch.throws < dice.most_throws && self.is_within(origin, dice.most_depth);
        self.branch.throws += 1;

        let mut drawn = Vec::new();
        for index in indices_of(&fork) {
            let way = self.alternative_at(&mut fork, index);
            let parts = match (&fork, way) {
                (_, Alternative::Rule { clause, .. }) => clause.calls,
                (Fork::Values(split), _) => split.parts_at(index),
                _ => 0,
            };
            drawn.push((self.throw(parts, may_grow), way));
            if matches!(fork, Fork::Rules { candidates: [], .. }) {
                break;
            }
        }

        drawn.sort_by_key(|&(rank, _)| rank);
        let ways = drawn.into_iter().take(MOST_WAYS).map(|(_, way)| way);
        Fork::Drawn(ways.collect())
    }

    /// A random rank for a way that brings this many new `parts`. The least goes first.
    fn throw(&mut self, parts: usize, may_grow: bool) -> usize {
        let dice = self.dice.as_mut().expect("only dice are thrown");
        let luck = usize::from(dice.rng.u8(..));
        if may_grow { luck } else { luck + 200 * parts }
    }

    /// Whether at most `depth` steps are below `origin`.
    fn is_within(&self, origin: Origin, depth: u32) -> bool {
        let parent = |&step: &u32| Some(self.steps[step as usize].parent.step);
        let below = std::iter::successors(Some(origin.step), parent);
        below.take(depth as usize + 1).any(|step| step == 0)
    }
}

/// The indices of the ways of `fork` that take part in a draw.
fn indices_of(fork: &Fork<'_>) -> Range<u32> {
    0..match fork {
        Fork::Rules { candidates, .. } => candidates.len() as u32,
        Fork::Either(_) | Fork::Truth(_) | Fork::Literal { .. } => 2,
        Fork::Values(split) => split.count().unwrap_or(FIRST_VALUES),
        Fork::Drawn(ways) => ways.len() as u32,
    }
}

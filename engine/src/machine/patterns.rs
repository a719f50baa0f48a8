//! Matching a value against a pattern.
//!
//! No test looks at an atom, so binders are opened only once the whole pattern is known to match.
//! With alternatives it may match in several ways, which are numbered from 0.

use kernel::{Value, View};
use la_arena::Arena;

use crate::budget::Budget;
use crate::deep;
use crate::language::{Pattern, PatternId, Variable};

/// The patterns of some code, and what pays for going through them.
pub(super) struct Matcher<'a, 'b> {
    pub(super) patterns: &'a Arena<Pattern>,
    pub(super) budget: &'a mut Budget<'b>,
}

impl Matcher<'_, '_> {
    /// In how many ways `value` matches `pattern`.
    pub(super) fn ways(&mut self, pattern: PatternId, value: &Value) -> u64 {
        self.budget.charge(1);
        match (&self.patterns[pattern], value.view()) {
            (Pattern::Any | Pattern::Bind(_), _) => 1,
            (Pattern::Equal(literal), _) => u64::from(literal.value == *value),
            (
                Pattern::Construct {
                    constructor,
                    fields,
                },
                View::Construct(found, values),
            ) if *constructor == found => self.ways_of_all(fields.iter().zip(values)),
            (Pattern::Tuple(parts), View::Tuple(values)) => {
                self.ways_of_all(parts.iter().zip(values))
            }
            (Pattern::Cons { first, rest }, View::Cons(first_value, rest_value)) => {
                self.ways_of_all([(first, first_value), (rest, rest_value)])
            }
            (Pattern::Open { body, .. }, View::Abstraction(_, value)) => {
                self.ways_of_part(*body, value)
            }
            (Pattern::OpenEach { atoms, .. }, View::ListAbstraction(binders))
                if atoms.len() != binders.count() =>
            {
                0
            }
            (
                Pattern::OpenList { body, .. } | Pattern::OpenEach { body, .. },
                View::ListAbstraction(binders),
            ) => {
                self.budget.charge(binders.count() as u64);
                self.ways_of_part(*body, binders.body())
            }
            (Pattern::Either(alternatives), _) => {
                let each = alternatives.iter().map(|&it| self.ways_of_part(it, value));
                each.fold(0, u64::saturating_add)
            }
            (Pattern::Named { inner, .. }, _) => self.ways_of_part(*inner, value),
            (
                Pattern::Construct { .. }
                | Pattern::Tuple(_)
                | Pattern::Cons { .. }
                | Pattern::Open { .. }
                | Pattern::OpenList { .. }
                | Pattern::OpenEach { .. },
                _,
            ) => 0,
        }
    }

    /// Gives the variables of `pattern` the values in `frame` that they have when `value` matches
    /// it in this `way`.
    pub(super) fn bind(
        &mut self,
        pattern: PatternId,
        value: &Value,
        way: u64,
        frame: &mut [Value],
    ) {
        let slot = |variable: &Variable| variable.0 as usize;
        let patterns = self.patterns;
        below(patterns, || match &patterns[pattern] {
            Pattern::Any | Pattern::Equal(_) => {}
            Pattern::Bind(variable) => frame[slot(variable)] = value.clone(),
            Pattern::Construct { fields: parts, .. } | Pattern::Tuple(parts) => {
                if let View::Construct(_, values) | View::Tuple(values) = value.view() {
                    self.bind_all(parts.iter().zip(values), way, frame);
                }
            }
            Pattern::Cons { first, rest } => {
                if let View::Cons(first_value, rest_value) = value.view() {
                    self.bind_all([(first, first_value), (rest, rest_value)], way, frame);
                }
            }
            Pattern::Open { atom, body } => {
                if let Some((new, opened)) = value.open() {
                    frame[slot(atom)] = new.into();
                    self.bind(*body, &opened, way, frame);
                }
            }
            Pattern::OpenList { atoms, body } => {
                if let Some((new, opened)) = value.open_list() {
                    frame[slot(atoms)] = Value::list(new.into_iter().map(Value::from));
                    self.bind(*body, &opened, way, frame);
                }
            }
            Pattern::OpenEach { atoms, body } => {
                if let Some((new, opened)) = value.open_list() {
                    for (atom, new) in atoms.iter().zip(new) {
                        frame[slot(atom)] = new.into();
                    }
                    self.bind(*body, &opened, way, frame);
                }
            }
            Pattern::Either(alternatives) => self.bind_either(alternatives, value, way, frame),
            Pattern::Named { inner, whole } => {
                frame[slot(whole)] = value.clone();
                self.bind(*inner, value, way, frame);
            }
        });
    }

    #[inline]
    fn ways_of_part(&mut self, part: PatternId, value: &Value) -> u64 {
        below(self.patterns, || self.ways(part, value))
    }

    #[inline]
    fn ways_of_all<'v>(
        &mut self,
        parts: impl IntoIterator<Item = (&'v PatternId, &'v Value)>,
    ) -> u64 {
        let mut ways: u64 = 1;
        for (&part, value) in parts {
            ways = ways.saturating_mul(self.ways_of_part(part, value));
            if ways == 0 {
                break;
            }
        }
        ways
    }

    /// The way of each part is one digit of `way`.
    #[inline]
    fn bind_all<'v>(
        &mut self,
        parts: impl IntoIterator<Item = (&'v PatternId, &'v Value)>,
        mut way: u64,
        frame: &mut [Value],
    ) {
        for (&part, value) in parts {
            let mut digit = 0;
            if way > 0 {
                let base = self.ways(part, value);
                digit = way % base;
                way /= base;
            }
            self.bind(part, value, digit, frame);
        }
    }

    fn bind_either(
        &mut self,
        alternatives: &[PatternId],
        value: &Value,
        mut way: u64,
        frame: &mut [Value],
    ) {
        for &alternative in alternatives {
            let ways = self.ways(alternative, value);
            if way < ways {
                return self.bind(alternative, value, way, frame);
            }
            way -= ways;
        }
    }
}

/// Goes one level down a pattern. Only code with many patterns can have a deep one.
#[inline]
fn below<T>(patterns: &Arena<Pattern>, level: impl FnOnce() -> T) -> T {
    const FEW: usize = 256;
    if patterns.len() < FEW {
        level()
    } else {
        deep(level)
    }
}

//! Matching a value against a pattern.
//!
//! No test looks at an atom, so binders are opened only once the whole pattern is known to match.

use kernel::{Value, View};
use la_arena::Arena;

use crate::budget::Budget;
use crate::deep;
use crate::language::{Pattern, PatternId};

pub(super) fn matches(
    patterns: &Arena<Pattern>,
    pattern: PatternId,
    value: &Value,
    budget: &mut Budget<'_>,
) -> bool {
    budget.charge(1);
    let mut part_matches =
        |part: PatternId, value: &Value| below(patterns, || matches(patterns, part, value, budget));

    match (&patterns[pattern], value.view()) {
        (Pattern::Any | Pattern::Bind(_), _) => true,
        (Pattern::Equal(literal), _) => literal.value == *value,
        (
            Pattern::Construct {
                constructor,
                fields,
            },
            View::Construct(found, values),
        ) => {
            let mut pairs = fields.iter().zip(values);
            *constructor == found && pairs.all(|(&field, value)| part_matches(field, value))
        }
        (Pattern::Tuple(parts), View::Tuple(values)) => {
            let mut pairs = parts.iter().zip(values);
            pairs.all(|(&part, value)| part_matches(part, value))
        }
        (Pattern::Cons { first, rest }, View::Cons(first_value, rest_value)) => {
            part_matches(*first, first_value) && part_matches(*rest, rest_value)
        }
        (Pattern::Open { body, .. }, View::Abstraction(_, value)) => part_matches(*body, value),
        (
            Pattern::Construct { .. }
            | Pattern::Tuple(_)
            | Pattern::Cons { .. }
            | Pattern::Open { .. },
            _,
        ) => false,
    }
}

/// Gives the variables of `pattern`, which `value` matches, their values in `frame`.
pub(super) fn bind(
    patterns: &Arena<Pattern>,
    pattern: PatternId,
    value: &Value,
    frame: &mut [Value],
) {
    below(patterns, || match &patterns[pattern] {
        Pattern::Any | Pattern::Equal(_) => {}
        Pattern::Bind(variable) => frame[variable.0 as usize] = value.clone(),
        Pattern::Construct { fields: parts, .. } | Pattern::Tuple(parts) => {
            if let View::Construct(_, values) | View::Tuple(values) = value.view() {
                for (&part, value) in parts.iter().zip(values) {
                    bind(patterns, part, value, frame);
                }
            }
        }
        Pattern::Cons { first, rest } => {
            if let View::Cons(first_value, rest_value) = value.view() {
                bind(patterns, *first, first_value, frame);
                bind(patterns, *rest, rest_value, frame);
            }
        }
        Pattern::Open { atom, body } => {
            if let Some((new, opened)) = value.open() {
                frame[atom.0 as usize] = new.into();
                bind(patterns, *body, &opened, frame);
            }
        }
    });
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

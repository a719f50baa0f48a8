//! Operations on whole lists. Each pays as it goes, since a list may be as long as the budget.

use kernel::{Value, work_done};
use rustc_hash::FxHashSet;

use super::Halt;
use super::primitives::number;
use crate::budget::Budget;
use crate::language::Place;

pub(super) fn length(list: &Value, budget: &mut Budget<'_>) -> Value {
    let count = list.elements().count();
    budget.charge(count as u64);
    (count as i64).into()
}

pub(super) fn sum(list: &Value, place: Place, budget: &mut Budget<'_>) -> Result<Value, Halt> {
    let mut sum: i64 = 0;
    for element in list.elements() {
        budget.charge(1);
        sum = sum
            .checked_add(number(element))
            .ok_or(Halt::Overflow(place))?;
    }
    Ok(sum.into())
}

pub(super) fn range(from: i64, below: i64, budget: &mut Budget<'_>) -> Result<Value, Halt> {
    from_the_end((from..below).rev().map(Value::from), budget)
}

pub(super) fn reverse(list: &Value, budget: &mut Budget<'_>) -> Result<Value, Halt> {
    from_the_end(list.elements().cloned(), budget)
}

pub(super) fn zip(left: &Value, right: &Value, budget: &mut Budget<'_>) -> Result<Value, Halt> {
    let sides: Vec<(&Value, &Value)> = left.elements().zip(right.elements()).collect();
    let pair = |(left, right): (&Value, &Value)| Value::tuple([left.clone(), right.clone()]);
    from_the_end(sides.into_iter().rev().map(pair), budget)
}

pub(super) fn unique(list: &Value, budget: &mut Budget<'_>) -> Result<Value, Halt> {
    const STEPS_PER_ELEMENT: u64 = 3;
    let start = work_done();
    let mut seen = FxHashSet::default();
    let mut firsts = Vec::new();
    for element in list.elements() {
        if seen.insert(element) {
            firsts.push(element.clone());
        }
        budget.charge(STEPS_PER_ELEMENT);
        take_step(start, budget)?;
    }
    Ok(Value::list(firsts))
}

/// The list of `elements`, which come last one first.
fn from_the_end(
    elements: impl Iterator<Item = Value>,
    budget: &mut Budget<'_>,
) -> Result<Value, Halt> {
    let start = work_done();
    let mut list = Value::list([]);
    for element in elements {
        list = Value::cons(element, list);
        take_step(start, budget)?;
    }
    Ok(list)
}

/// The machine charges for the kernel's work since `start` only afterwards, but it counts already.
fn take_step(start: u64, budget: &mut Budget<'_>) -> Result<(), Halt> {
    budget.spend(1)?;
    if budget.spent().saturating_add(work_done() - start) > budget.limit() {
        return Err(Halt::OutOfFuel);
    }
    Ok(())
}

//! β-normal forms, on a budget.

use kernel::lambda::{NormalForm, Stopped, Term};

use crate::budget::Budget;

/// The normal form of `term`. `on_progress` is given the steps so far, every few thousand.
pub fn normalize(
    term: &Term,
    budget: &mut Budget<'_>,
    mut on_progress: impl FnMut(u64),
) -> Result<NormalForm, Stopped> {
    let mut go_on = budget.meter();
    term.normalize(|steps| {
        let may_go_on = go_on(steps);
        on_progress(steps);
        may_go_on
    })
}

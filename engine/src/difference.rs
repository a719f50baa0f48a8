//! Where two values first differ.

use kernel::{Atom, Replacement, Value, View};

use crate::budget::Budget;

/// The innermost parts of two unequal values that hold their first difference.
///
/// There are none if that is the whole, or if it is too far down to find within the budget. Binders
/// on the way are opened at one new atom, which the parts may hold.
pub fn first_difference(
    left: &Value,
    right: &Value,
    budget: &mut Budget<'_>,
) -> Option<[Value; 2]> {
    let whole = [left.clone(), right.clone()];
    let mut found = budget.charge_for(|| differing_parts(&whole))?;
    while budget.spend(0).is_ok() {
        match budget.charge_for(|| differing_parts(&found)) {
            Some(parts) => found = parts,
            None => return Some(found),
        }
    }
    None
}

/// The first pair of parts that differ, one level down.
fn differing_parts([left, right]: &[Value; 2]) -> Option<[Value; 2]> {
    // `Var(a)` says more than `a` does.
    if matches!(left.view(), View::Construct(_, [only]) if only.as_atom().is_some()) {
        return None;
    }

    let mut pairs = paired_parts(left, right);
    // If all the others are equal, the last is known to differ.
    let last = pairs.pop()?;
    let earlier = pairs.into_iter().find(|[left, right]| left != right);
    Some(earlier.unwrap_or(last))
}

/// The parts of two values side by side, if they have the same outermost form.
fn paired_parts(left: &Value, right: &Value) -> Vec<[Value; 2]> {
    let pair = |(left, right): (&Value, &Value)| [left.clone(), right.clone()];
    match (left.view(), right.view()) {
        (View::Construct(one, lefts), View::Construct(other, rights)) if one == other => {
            lefts.iter().zip(rights).map(pair).collect()
        }
        (View::Tuple(lefts), View::Tuple(rights)) => lefts.iter().zip(rights).map(pair).collect(),
        (View::Cons(left_first, left_rest), View::Cons(right_first, right_rest)) => {
            vec![
                pair((left_first, right_first)),
                pair((left_rest, right_rest)),
            ]
        }
        (View::Abstraction(binder, _), View::Abstraction(..)) => {
            let common = Atom::fresh(binder.name(), binder.sort());
            match (left.concrete(common), right.concrete(common)) {
                (Some(left), Some(right)) => vec![[left, right]],
                _ => Vec::new(),
            }
        }
        (View::ListAbstraction(lefts), View::ListAbstraction(rights))
            if lefts.count() == rights.count() =>
        {
            Vec::from_iter(opened_alike(left, right))
        }
        _ => Vec::new(),
    }
}

/// The bodies of two abstractions of equally long lists, at the same new atoms.
fn opened_alike(left: &Value, right: &Value) -> Option<[Value; 2]> {
    let (common, left) = left.open_list()?;
    let (own, right) = right.open_list()?;
    let pairs = own.into_iter().zip(common);
    let replacements = pairs.map(|(own, common)| Replacement::of_atom(own, common.into()));
    Some([left, right.substitute_all(replacements)])
}

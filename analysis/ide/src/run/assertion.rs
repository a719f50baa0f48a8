//! `assert`: whether each goal holds, and if not, why.

use kernel::{Atom, Printer, Value, View};

use super::judgement;
use super::machine::{Halt, LONGEST_SHOWN, Machine, atom, show};
use crate::binding::show_atoms;
use crate::body::{Expr, ExprId, Operator};
use crate::check::holds_unknown;
use crate::diagnostic::{Code, Problem};

pub(super) fn check(
    machine: &mut Machine<'_>,
    assumptions: &[ExprId],
    goals: &[ExprId],
) -> Result<(), Halt> {
    let holds = holds_unknown(machine.linked.body);
    let (open, closed): (Vec<ExprId>, Vec<ExprId>) =
        goals.iter().partition(|goal| holds[goal.index()]);
    for goal in closed {
        let failure = failure(machine, goal)?;
        machine.problems.extend(failure);
    }
    judgement::check(machine, assumptions, &open)
}

fn failure(machine: &mut Machine<'_>, goal: ExprId) -> Result<Option<Problem>, Halt> {
    let body = machine.linked.body;
    let failed = |message: String| Problem::new(Code::AssertionFailed, body[goal].range, message);
    Ok(match body[goal].kind {
        Expr::Binary(Operator::Fresh, left, right) => {
            let (atom, term) = (atom(&machine.evaluate(left)?), machine.evaluate(right)?);
            (!atom.is_fresh_for(&term)).then(|| {
                let message = format!(
                    "`{atom}` is not fresh for this term, whose support is {}",
                    show_atoms(&term.support())
                );
                Problem::new(Code::NotFresh, body[goal].range, message)
                    .free_atom(atom, body[right].range)
            })
        }
        Expr::Binary(Operator::Equal, left, right) => {
            let (left, right) = (machine.evaluate(left)?, machine.evaluate(right)?);
            (left != right).then(|| {
                failed(format!(
                    "the two sides are not α-equivalent\n{}",
                    difference(&left, &right)
                ))
            })
        }
        Expr::Binary(Operator::NotEqual, left, right) => {
            let (left, right) = (machine.evaluate(left)?, machine.evaluate(right)?);
            (left == right).then(|| {
                failed(format!(
                    "the two sides are α-equivalent: both are `{}`",
                    show([&left])[0]
                ))
            })
        }
        _ => matches!(machine.evaluate(goal)?.view(), View::Bool(false))
            .then(|| failed("this assertion is false".to_owned())),
    })
}

/// Shows two values that differ, and the first place where they do.
pub(super) fn difference(left: &Value, right: &Value) -> String {
    let [whole_left, whole_right] = show([left, right]);
    let mut text = format!(" left: {whole_left}\nright: {whole_right}");
    if let Some((left_part, right_part)) = first_difference(left, right) {
        let mut printer = Printer::new(LONGEST_SHOWN);
        // The free atoms are named first, so that they keep their names.
        printer.print(&Value::tuple([left.clone(), right.clone()]));
        text.push_str(&format!(
            "\nthey first differ at `{}` and `{}`",
            printer.print(&left_part),
            printer.print(&right_part)
        ));
        let atoms = Value::tuple([left_part, right_part]).support().into_iter();
        let bound = atoms
            .filter(|atom| atom.is_fresh_for(left) && atom.is_fresh_for(right))
            .take(4);
        let bound: Vec<String> = bound
            .map(|atom| format!("`{}`", printer.print(&atom.into())))
            .collect();
        text.extend((!bound.is_empty()).then(|| format!(", with {} bound", bound.join(" and "))));
    }
    text
}

/// The innermost constructors that hold the first difference, unless that is the whole or is too far down to find.
fn first_difference(left: &Value, right: &Value) -> Option<(Value, Value)> {
    const MOST_WORK: u64 = 5_000_000;
    let (start, mut pair, mut found) = (kernel::work_done(), (left.clone(), right.clone()), None);
    while kernel::work_done() - start < MOST_WORK {
        let parts: Vec<(Value, Value)> = match (pair.0.view(), pair.1.view()) {
            (View::Construct(a, lefts), View::Construct(b, rights)) if a == b => {
                lefts.iter().cloned().zip(rights.to_vec()).collect()
            }
            (View::Tuple(lefts), View::Tuple(rights)) => {
                lefts.iter().cloned().zip(rights.to_vec()).collect()
            }
            (View::Cons(a, b), View::Cons(c, d)) => {
                vec![(a.clone(), c.clone()), (b.clone(), d.clone())]
            }
            (View::Abstraction(binder, _), View::Abstraction(..)) => {
                let common = Atom::fresh(binder.name(), binder.sort());
                pair.0
                    .concrete(common)
                    .zip(pair.1.concrete(common))
                    .into_iter()
                    .collect()
            }
            _ => Vec::new(),
        };
        let is_variable =
            matches!(pair.0.view(), View::Construct(_, [only]) if only.as_atom().is_some());
        let last = parts.len().saturating_sub(1);
        // If all the others are equal, the last part is known to differ.
        let differing = parts
            .into_iter()
            .enumerate()
            .find(|(index, (left, right))| *index == last || left != right);
        let Some((_, part)) = differing.filter(|_| !is_variable) else {
            return found;
        };
        (found, pair) = (Some(part.clone()), part);
    }
    None
}

//! Values in messages. In one message, different atoms have different names.

use engine::{Budget, first_difference};
use hir::Linked;
use hir::body::ExprId;
use hir::sorts::Sort;
use kernel::{Atom, Value};

use crate::print::{ValuePrinter, code};

/// A value is cut short after about this many characters.
const LONGEST_SHOWN: usize = 200;

/// The search for where two values differ gives up after this many steps.
const MOST_STEPS_TO_DIFFERENCE: u64 = 5_000_000;

const MOST_BOUND_ATOMS_NAMED: usize = 4;

/// The value of `expr`, as code.
pub(super) fn show(linked: Linked<'_>, expr: ExprId, value: &Value) -> String {
    code(&printer(linked).print(value, sort_of(linked, expr)))
}

/// An atom and a value that holds it, as code. An atom that was made while running is spelled like
/// the binder that it was opened from, so it is given the name that is `written` for it here.
pub(super) fn show_with_atom(
    linked: Linked<'_>,
    atom: Atom,
    written: &str,
    value: &Value,
) -> (String, String) {
    let is_invented = atom.scope().is_none() && atom.supply_number().is_none();
    let shown = if is_invented && written != "_" {
        Atom::fresh(written, atom.sort())
    } else {
        atom
    };
    let mut printer = printer(linked);
    let name = printer.print(&shown.into(), None);
    (
        code(&name),
        code(&printer.print(&value.swap(atom, shown), None)),
    )
}

/// The `values` of two `sides` of an operator, a line for each.
pub(super) fn show_sides(linked: Linked<'_>, sides: [ExprId; 2], values: [&Value; 2]) -> String {
    let mut printer = printer(linked);
    let left = printer.print(values[0], sort_of(linked, sides[0]));
    let right = printer.print(values[1], sort_of(linked, sides[1]));
    format!(" left: {left}\nright: {right}")
}

/// The same for two values that differ, with the first place where they do.
pub(super) fn show_difference(
    linked: Linked<'_>,
    sides: [ExprId; 2],
    [left, right]: [&Value; 2],
    budget: &Budget<'_>,
) -> String {
    let mut text = show_sides(linked, sides, [left, right]);

    let mut budget = budget.apart(MOST_STEPS_TO_DIFFERENCE);
    let Some([left_part, right_part]) = first_difference(left, right, &mut budget) else {
        return text;
    };

    // The free atoms are named first, so that they keep their names.
    let mut printer = printer(linked);
    printer.name_free_atoms(&Value::tuple([left.clone(), right.clone()]));
    let left_text = code(&printer.print(&left_part, None));
    let right_text = code(&printer.print(&right_part, None));
    text += &format!("\nthey first differ at {left_text} and {right_text}");

    let mut bound = Value::tuple([left_part, right_part]).support();
    bound.retain(|atom| atom.is_fresh_for(left) && atom.is_fresh_for(right));
    let mut names = Vec::new();
    for &atom in bound.iter().take(MOST_BOUND_ATOMS_NAMED) {
        names.push(code(&printer.print(&atom.into(), None)));
    }
    if !names.is_empty() {
        text += &format!(", with {} bound", names.join(" and "));
    }
    text
}

fn printer(linked: Linked<'_>) -> ValuePrinter<'_> {
    ValuePrinter::new(linked.db, linked.item, LONGEST_SHOWN)
}

fn sort_of(linked: Linked<'_>, expr: ExprId) -> Option<&Sort> {
    Some(linked.inference().of_expr(expr))
}

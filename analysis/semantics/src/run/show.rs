//! Values in messages. In one message, different atoms have different names.

use engine::{Budget, first_difference};
use kernel::{Atom, Printer, Value};

/// A value is cut short after about this many characters.
const LONGEST_SHOWN: usize = 200;

/// The search for where two values differ gives up after this many steps.
const MOST_STEPS_TO_DIFFERENCE: u64 = 5_000_000;

const MOST_BOUND_ATOMS_NAMED: usize = 4;

pub(super) fn show(value: &Value) -> String {
    Printer::new(LONGEST_SHOWN).print(value)
}

/// An atom and a value that holds it. An atom that was made while running is spelled like the
/// binder that it was opened from, so it is given the name that is `written` for it here.
pub(super) fn show_with_atom(atom: Atom, written: &str, value: &Value) -> (String, String) {
    let is_invented = atom.scope().is_none() && atom.supply_number().is_none();
    let shown = if is_invented && written != "_" {
        Atom::fresh(written, atom.sort())
    } else {
        atom
    };
    show_both(&shown.into(), &value.swap(atom, shown))
}

pub(super) fn show_sides(left: &Value, right: &Value) -> String {
    let (left, right) = show_both(left, right);
    format!(" left: {left}\nright: {right}")
}

/// Two values that differ, and the first place where they do.
pub(super) fn show_difference(left: &Value, right: &Value, budget: &Budget<'_>) -> String {
    let mut text = show_sides(left, right);

    let mut budget = budget.apart(MOST_STEPS_TO_DIFFERENCE);
    let Some([left_part, right_part]) = first_difference(left, right, &mut budget) else {
        return text;
    };

    // The free atoms are named first, so that they keep their names.
    let mut printer = Printer::new(LONGEST_SHOWN);
    printer.print(&Value::tuple([left.clone(), right.clone()]));
    let left_text = printer.print(&left_part);
    let right_text = printer.print(&right_part);
    text += &format!("\nthey first differ at `{left_text}` and `{right_text}`");

    let mut bound = Value::tuple([left_part, right_part]).support();
    bound.retain(|atom| atom.is_fresh_for(left) && atom.is_fresh_for(right));
    let mut names = Vec::new();
    for &atom in bound.iter().take(MOST_BOUND_ATOMS_NAMED) {
        names.push(format!("`{}`", printer.print(&atom.into())));
    }
    if !names.is_empty() {
        text += &format!(", with {} bound", names.join(" and "));
    }
    text
}

fn show_both(first: &Value, second: &Value) -> (String, String) {
    let mut printer = Printer::new(LONGEST_SHOWN);
    let first = printer.print(first);
    (first, printer.print(second))
}

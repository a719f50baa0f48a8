//! What can be wrong with the declaration of a notation.

use hir::Linked;
use hir::notation::{Mistake, grammar_of, notation_of};

use super::{Checked, forgive_if_guessed};
use crate::problem::{Code, Problem, has_error};

pub(super) fn check(linked: Linked<'_>, checked: &mut Checked) {
    let Linked { db, item, .. } = linked;
    match notation_of(db, item) {
        // A misspelt constructor would seem to be a variable that the template lacks.
        Err(_) if has_error(&checked.problems) => {}
        Err(Mistake::At(range, message)) => {
            checked
                .problems
                .push(Problem::new(Code::Notation, *range, message));
        }
        Err(Mistake::Elsewhere) => {
            let errors = linked.inference().errors.iter();
            checked.problems.extend(errors.map(Problem::of_sorts));
            forgive_if_guessed(linked, &[Code::SortMismatch], checked);
            checked.is_sound = false;
        }
        Ok(_) => {
            let mut rejected = grammar_of(db, item.notations(db)).rejected.iter();
            if let Some((_, objection)) = rejected.find(|(it, _)| *it == item) {
                checked.problems.push(Problem::new(
                    Code::Notation,
                    linked.outline.range,
                    objection,
                ));
            }
        }
    }
}

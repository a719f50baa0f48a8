//! `query`: its answers, in the form of `unify`'s.

use engine::rules::{Answer, Constraint, End, Wanted};
use hir::Linked;
use hir::body::{Body, LocalId, LocalKind, Query};
use hir::sorts::Sort;
use kernel::{Name, Value, View};

use super::explain;
use super::runner::Runner;
use crate::print::ValuePrinter;

/// A value in an answer is cut short after about this many characters.
const LONGEST_VALUE: usize = 100_000;

/// The line that a query prints. It has none if the search halts before its first answer.
pub(super) fn run(runner: &mut Runner<'_>, query: &Query) -> Option<String> {
    let wanted = Wanted {
        answers: query.count,
        inferences: 0,
    };
    let findings = runner.ask(&unknowns(runner.linked.body), &query.goals, wanted);
    match findings.end {
        End::None(why) => {
            let told = explain::tell(runner.linked, why.as_deref(), &query.written);
            return Some(format!("no derivation: {}", told.text));
        }
        End::Halted(halt) => runner.report_halt(halt, ""),
        End::Enough | End::NoMore => {}
    }

    let answers: Vec<String> = findings
        .answers
        .iter()
        .map(|it| show_answer(runner.linked, it))
        .collect();
    Some(answers.join(" ; ")).filter(|line| !line.is_empty())
}

pub(super) fn unknowns(body: &Body) -> Vec<LocalId> {
    let locals = body.local_ids();
    locals
        .filter(|&it| body[it].kind == LocalKind::Unknown)
        .collect()
}

/// The sort of the unknown, or the variable of an `exists`, that has this `name`.
pub(super) fn sort_of_local(linked: Linked<'_>, name: Name) -> Option<&Sort> {
    let mut locals = linked.body.locals.iter();
    let (local, _) = locals.find(|(_, it)| {
        it.name == name.as_str() && matches!(it.kind, LocalKind::Unknown | LocalKind::Witness)
    })?;
    Some(linked.inference().of_local(local))
}

pub(super) fn show_answer(linked: Linked<'_>, answer: &Answer) -> String {
    let mut printer = ValuePrinter::new(linked.db, linked.item, LONGEST_VALUE);
    let mut parts = Vec::new();
    for (name, value) in &answer.bindings {
        parts.push(format!(
            "{name} := {}",
            printer.print(value, sort_of_local(linked, *name))
        ));
    }
    for constraint in &answer.constraints {
        let (left, sign, right) = match constraint {
            Constraint::Fresh { atom, term } => (atom, "#", term),
            Constraint::Differ(left, right) => (left, "!=", right),
        };
        parts.push(format!(
            "{} {sign} {}",
            operand(&mut printer, left),
            operand(&mut printer, right)
        ));
    }

    if parts.is_empty() {
        return "holds".to_owned();
    }
    parts.join(", ")
}

fn operand(printer: &mut ValuePrinter<'_>, value: &Value) -> String {
    let text = printer.print(value, None);
    match value.view() {
        View::Abstraction(..) | View::ListAbstraction(_) => format!("({text})"),
        _ => text,
    }
}

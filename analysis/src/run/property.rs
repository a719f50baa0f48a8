//! `assert forall`: a search for a smallest counterexample.

use std::ops::ControlFlow;

use kernel::{Printer, Value, View};

use super::compile::{Code as Program, compile};
use super::enumerate::Enumeration;
use super::machine::{Halt, Machine};
use super::{assertion, may_run};
use crate::binding::written_support;
use crate::body::{Expr, ExprId, ItemKind, Operator};
use crate::check::checked;
use crate::db::{Db, Item, Linked};
use crate::diagnostic::{Code, Problem, counted};

const ENOUGH_CASES: usize = 10_000;
/// Each case has the item's budget, and the whole search this many times as much.
const BUDGETS_PER_SEARCH: u64 = 4;

#[derive(Default, PartialEq, Eq)]
pub(crate) struct Search {
    /// How far it looked without finding a counterexample.
    pub(crate) summary: Option<String>,
    pub(crate) problems: Vec<Problem>,
}

enum End {
    Counterexample(Vec<Value>),
    Halted(Halt, Vec<Value>),
    SearchTooLong,
}

#[salsa::tracked]
pub(crate) fn search(db: &dyn Db, item: Item) -> Search {
    let linked = Linked::new(db, item);
    let ItemKind::Property { upto, claim } = linked.body.kind else { return Search::default() };
    let inference = &checked(db, item).inference;
    let sorts: Vec<_> = linked.body.parameters().map(|(parameter, _)| inference.of_local(parameter).clone()).collect();
    if !may_run(db, item) || sorts.iter().any(|sort| sort.has_error()) {
        return Search::default();
    }
    let (mut machine, code) = (Machine::new(linked), compile(linked, claim));
    let mut values = Enumeration::new(db, &sorts, written_support(db, item));
    let (mut cases, mut largest, mut end, mut is_complete) = (0, None, None, false);
    for size in 0..=upto.unwrap_or(usize::MAX) {
        // Sizes are sums of smaller ones, so after a gap this long there are no more values.
        is_complete = size > 2 * largest.unwrap_or(0) + 256;
        if is_complete || (upto.is_none() && cases >= ENOUGH_CASES) {
            break;
        }
        let before = cases;
        end = values.each(size, &mut |arguments, steps| {
            try_case(&mut machine, &code, arguments, steps)?;
            cases += 1;
            ControlFlow::Continue(())
        });
        if end.is_some() {
            cases = before;
            break;
        }
        largest = if cases > before { Some(size) } else { largest };
    }
    let tried = counted(cases, "case");
    let summary = match (is_complete, largest) {
        (true, _) => format!("no counterexample in all {tried}"),
        (_, Some(size)) => format!("no counterexample in {tried}, up to size {size}"),
        (_, None) => "no case was tried".to_owned(),
    };
    let has_failed = matches!(end, Some(End::Counterexample(_) | End::Halted(..)));
    match end {
        Some(End::Counterexample(arguments)) => counterexample(&mut machine, claim, &arguments),
        Some(End::Halted(halt, arguments)) => {
            machine.report(halt);
            let case = show_case(linked, &arguments);
            machine
                .problems
                .last_mut()
                .into_iter()
                .for_each(|problem| problem.message.push_str(&format!("\nwith {case}")));
        }
        Some(End::SearchTooLong) if upto.is_some() || largest.is_none() => {
            let message = format!("the search ran out of fuel: {summary}");
            machine.problems.push(Problem::new(Code::OutOfFuel, linked.body.range, message));
        }
        Some(End::SearchTooLong) | None => {}
    }
    Search { summary: (!has_failed).then_some(summary), problems: machine.problems }
}

fn try_case(machine: &mut Machine<'_>, code: &Program, arguments: &[Value], steps: u64) -> ControlFlow<End> {
    machine.spent += steps;
    if machine.spent > machine.fuel.saturating_mul(BUDGETS_PER_SEARCH) {
        return ControlFlow::Break(End::SearchTooLong);
    }
    machine.deadline = machine.spent.saturating_add(machine.fuel);
    match machine.run(code, arguments) {
        Ok(truth) if matches!(truth.view(), View::Bool(true)) => ControlFlow::Continue(()),
        Ok(_) => ControlFlow::Break(End::Counterexample(arguments.to_vec())),
        Err(halt) => ControlFlow::Break(End::Halted(halt, arguments.to_vec())),
    }
}

fn counterexample(machine: &mut Machine<'_>, claim: ExprId, arguments: &[Value]) {
    let linked = machine.linked;
    let mut message = format!("this fails for {}", show_case(linked, arguments));
    let mut conclusion = claim;
    while let Expr::Binary(Operator::Implies, _, right) = linked.body[conclusion].kind {
        conclusion = right;
    }
    if let Expr::Binary(Operator::Equal, left, right) = linked.body[conclusion].kind {
        machine.deadline = machine.spent.saturating_add(machine.fuel);
        if let [Ok(left), Ok(right)] = [left, right].map(|side| machine.run(&compile(linked, side), arguments)) {
            message.push_str(&format!("\n{}", assertion::difference(&left, &right)));
        }
    }
    machine.problems.push(Problem::new(Code::Counterexample, linked.body[claim].range, message));
}

fn show_case(linked: Linked<'_>, arguments: &[Value]) -> String {
    let (body, mut printer) = (linked.body, Printer::new(1000));
    let bindings = body
        .parameters()
        .zip(arguments)
        .map(|((it, _), value)| format!("{} = {}", body[it].name, printer.print(value)));
    bindings.collect::<Vec<_>>().join(", ")
}

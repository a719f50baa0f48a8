//! `assert forall`: a search for a smallest counterexample.

use std::ops::ControlFlow;

use kernel::{Atom, Printer, Value, View};
use rustc_hash::FxHashSet;

use super::compile::{Code as Program, compile};
use super::enumerate::{Case, Enumeration, Stop};
use super::literals::Literals;
use super::machine::{Halt, Machine};
use super::shapes::{Bounds, Shapes};
use super::{assertion, may_run};
use crate::binding::written_support;
use crate::body::{Body, Expr, ExprId, ItemKind, Operator};
use crate::check::checked;
use crate::db::{Db, Item, Linked};
use crate::diagnostic::{Code, Problem, counted};
use crate::sorts::has_unknown_contents;

const ENOUGH_CASES: usize = 10_000;
/// Each case has the item's budget, and the whole search this many times as much.
const BUDGETS_PER_SEARCH: u64 = 4;
/// A case that is tried for its literals has only this part of a budget.
const LITERAL_CASES_PER_BUDGET: u64 = 100;

#[derive(Default, PartialEq, Eq)]
pub(crate) struct Search {
    /// How far it looked without finding a counterexample.
    pub(crate) summary: Option<String>,
    pub(crate) problems: Vec<Problem>,
}

/// What ends a search before its last size.
enum End {
    Counterexample(Vec<Value>),
    Halted(Halt, Vec<Value>),
    /// The cases so far have used up the budget.
    SearchTooLong,
    /// The next case is too large to build.
    GaveUp,
}

/// A search under way.
struct Searcher<'db> {
    machine: Machine<'db>,
    claim: Program,
    /// The cases of the sizes that are finished, and the largest size that had any.
    cases: usize,
    largest: Option<usize>,
    /// Whether no larger case exists.
    is_complete: bool,
    /// The cases that were tried for their literals, and those of them that gave no answer.
    literal_cases: usize,
    set_aside: usize,
}

#[salsa::tracked]
pub(crate) fn search(db: &dyn Db, item: Item) -> Search {
    let linked = Linked::new(db, item);
    let ItemKind::Property { upto, claim } = linked.body.kind else {
        return Search::default();
    };
    let inference = &checked(db, item).inference;
    let sorts: Vec<_> = linked
        .body
        .parameters()
        .map(|(parameter, _)| inference.of_local(parameter).clone())
        .collect();
    if !may_run(db, item)
        || sorts
            .iter()
            .any(|sort| sort.has_error() || has_unknown_contents(db, sort))
    {
        return Search::default();
    }
    let mut searcher = Searcher {
        machine: Machine::new(linked),
        claim: compile(linked, claim),
        cases: 0,
        largest: None,
        is_complete: false,
        literal_cases: 0,
        set_aside: 0,
    };
    let most_effort = searcher.machine.fuel.saturating_mul(BUDGETS_PER_SEARCH);
    let shapes = Shapes::new(db, &sorts, most_effort);
    let literals = Literals::of(db, item, &shapes);
    let support = written_support(db, item);
    let taken = names_in_use(linked.body, support);

    let mut cases = Enumeration::new(shapes, &literals, support, &taken);
    let Some(bounds) = cases.bounds() else {
        return vacuous(
            linked.body,
            "no case exists: the sort of a parameter has no values".to_owned(),
        );
    };
    if let Some(upto) = upto.filter(|&upto| upto < bounds.least) {
        return vacuous(
            linked.body,
            format!(
                "no case is as small as {upto}: the smallest has size {}",
                bounds.least
            ),
        );
    }
    let mut end = searcher.try_by_size(&mut cases, bounds, upto).break_value();
    if upto.is_none()
        && matches!(end, None | Some(End::SearchTooLong | End::GaveUp))
        && literals.has_large()
    {
        let cases = Enumeration::new(
            Shapes::new(db, &sorts, most_effort),
            &literals,
            support,
            &taken,
        );
        end = searcher
            .try_literals(cases.favouring_literals(), bounds)
            .or(end);
    }
    searcher.finish(end, upto, claim)
}

fn vacuous(body: &Body, message: String) -> Search {
    Search {
        summary: None,
        problems: vec![Problem::new(Code::Vacuous, body.range, message)],
    }
}

/// The names that a reader of the property would take to mean something else than a made-up atom.
fn names_in_use(body: &Body, support: &[Atom]) -> FxHashSet<String> {
    let locals = body.locals.iter().map(|local| local.name.to_string());
    let mentions = body
        .mentions
        .iter()
        .map(|mention| mention.key.name.to_string());
    locals
        .chain(mentions)
        .chain(support.iter().map(Atom::to_string))
        .collect()
}

impl Searcher<'_> {
    fn try_by_size(
        &mut self,
        cases: &mut Enumeration<'_>,
        bounds: Bounds,
        upto: Option<usize>,
    ) -> ControlFlow<End> {
        let budget = self.machine.fuel.saturating_mul(BUDGETS_PER_SEARCH);
        for size in bounds.least..=bounds.most.min(upto.unwrap_or(usize::MAX)) {
            if upto.is_none() && self.cases >= ENOUGH_CASES {
                break;
            }
            let mut count = 0;
            let flow = cases.each(size, &mut |case| {
                count += 1;
                self.spend_on(&case, budget)?;
                self.try_case(case.values, self.machine.fuel)
            });
            flow.map_break(|stop| {
                if let Stop::Visitor(end) = stop {
                    end
                } else {
                    End::GaveUp
                }
            })?;
            self.cases += count;
            self.largest = if count > 0 { Some(size) } else { self.largest };
            self.is_complete = size == bounds.most;
        }
        ControlFlow::Continue(())
    }

    /// Tries the small cases that hold a mentioned number or string, however large that is.
    fn try_literals(&mut self, mut cases: Enumeration<'_>, bounds: Bounds) -> Option<End> {
        let budget = self.machine.spent.saturating_add(self.machine.fuel / 2);
        let stop = (bounds.least..=bounds.most).try_for_each(|size| {
            cases.each(size, &mut |case| {
                self.spend_on(&case, budget)?;
                if self.literal_cases >= ENOUGH_CASES {
                    return ControlFlow::Break(End::SearchTooLong);
                }
                if !case.has_favourite {
                    return ControlFlow::Continue(());
                }
                self.literal_cases += 1;
                // That a large number takes too long, or overflows, says nothing against the property.
                match self.try_case(case.values, self.machine.fuel / LITERAL_CASES_PER_BUDGET) {
                    ControlFlow::Break(End::Halted(Halt::OutOfFuel | Halt::Overflow(..), _)) => {
                        self.set_aside += 1
                    }
                    flow => flow?,
                }
                ControlFlow::Continue(())
            })
        });
        match stop.break_value()? {
            Stop::GaveUp | Stop::Visitor(End::SearchTooLong) => None,
            Stop::Visitor(end) => Some(end),
        }
    }

    fn spend_on(&mut self, case: &Case<'_>, budget: u64) -> ControlFlow<End> {
        self.machine.deadline = budget;
        match self.machine.spend(case.steps) {
            Ok(()) => ControlFlow::Continue(()),
            Err(_) => ControlFlow::Break(End::SearchTooLong),
        }
    }

    fn try_case(&mut self, arguments: &[Value], fuel: u64) -> ControlFlow<End> {
        self.machine.deadline = self.machine.spent.saturating_add(fuel);
        match self.machine.run(&self.claim, arguments) {
            Ok(truth) if matches!(truth.view(), View::Bool(true)) => ControlFlow::Continue(()),
            Ok(_) => ControlFlow::Break(End::Counterexample(arguments.to_vec())),
            Err(halt) => ControlFlow::Break(End::Halted(halt, arguments.to_vec())),
        }
    }

    fn summary(&self) -> String {
        let tried = counted(self.cases, "case");
        let mut summary = match self.largest {
            Some(_) if self.is_complete => format!("no counterexample in all {tried}"),
            Some(size) => format!("no counterexample in {tried}, up to size {size}"),
            None => "no size was searched to its end".to_owned(),
        };
        if self.literal_cases > 0 {
            summary += &format!("; {} more with its literals", self.literal_cases);
        }
        if self.set_aside > 0 {
            summary += &format!(", of which {} gave no answer", self.set_aside);
        }
        summary
    }

    fn finish(mut self, end: Option<End>, upto: Option<usize>, claim: ExprId) -> Search {
        let linked = self.machine.linked;
        let has_failed = matches!(end, Some(End::Counterexample(_) | End::Halted(..)));
        let summary = self.summary();
        match end {
            Some(End::Counterexample(arguments)) => {
                counterexample(&mut self.machine, claim, &arguments)
            }
            Some(End::Halted(halt, arguments)) => {
                self.machine.report(halt);
                if let Some(problem) = self.machine.problems.last_mut() {
                    problem.message += &format!("\nwith {}", show_case(linked, &arguments));
                }
            }
            Some(End::SearchTooLong) if upto.is_none() && self.largest.is_some() => {}
            Some(End::SearchTooLong | End::GaveUp) => {
                let message = format!("the search ran out of fuel: {summary}");
                self.machine.problems.push(Problem::new(
                    Code::OutOfFuel,
                    linked.body.range,
                    message,
                ));
            }
            None if self.largest.is_none() => {
                return vacuous(linked.body, "no case could be built".to_owned());
            }
            None => {}
        }
        Search {
            summary: (!has_failed).then_some(summary),
            problems: self.machine.problems,
        }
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
        if let [Ok(left), Ok(right)] =
            [left, right].map(|side| machine.run(&compile(linked, side), arguments))
        {
            message.push_str(&format!("\n{}", assertion::difference(&left, &right)));
        }
    }
    machine.problems.push(Problem::new(
        Code::Counterexample,
        linked.body[claim].range,
        message,
    ));
}

fn show_case(linked: Linked<'_>, arguments: &[Value]) -> String {
    let (body, mut printer) = (linked.body, Printer::new(1000));
    let bindings = body
        .parameters()
        .zip(arguments)
        .map(|((it, _), value)| format!("{} = {}", body[it].name, printer.print(value)));
    bindings.collect::<Vec<_>>().join(", ")
}
